"""The standard systems, expanded as msolve needs them."""

import math
from collections.abc import Callable, Iterator, Sequence
from typing import Any

import flint

# Polynomials of python-flint, which has no type annotations.
Polynomials = Sequence[Any]


def katsura(x: Polynomials) -> Polynomials:
    n = len(x) - 1
    u = {index: x[abs(index)] for index in range(-n, n + 1)}
    return [sum(u.values()) - 1] + [sum(u[i] * u.get(k - i, 0) for i in u) - x[k] for k in range(n)]


def cyclic(x: Polynomials) -> Polynomials:
    twice = [*x, *x]
    return [sum(math.prod(twice[i : i + k]) for i in range(len(x))) for k in range(1, len(x))] + [math.prod(x) - 1]


def eco(x: Polynomials) -> Polynomials:
    u = [1, *x[:-1]]
    return [x[-1] * sum(a * b for a, b in zip(u, u[k:], strict=False)) - k for k in range(1, len(x))] + [sum(u)]


def noon(x: Polynomials) -> Polynomials:
    return [10 * y * (sum(other**2 for other in x) - y**2) - 11 * y + 10 for y in x]


def reimer(x: Polynomials) -> Polynomials:
    return [sum(2 * (-1) ** i * y**k for i, y in enumerate(x)) - 1 for k in range(2, len(x) + 2)]


def standard() -> Iterator[tuple[str, str]]:
    """Names and texts."""
    systems: list[tuple[str, Callable[[Polynomials], Polynomials], int]] = [
        ("Katsura-8", katsura, 9),
        ("cyclic-6", cyclic, 6),
        ("eco-9", eco, 9),
        ("eco-10", eco, 10),
        ("noon-5", noon, 5),
        ("reimer-5", reimer, 5),
    ]
    for name, family, count in systems:
        names = [f"x{index}" for index in range(count)]
        equations = family(flint.fmpz_mpoly_ctx.get(names).gens())
        yield name, ",".join(names) + "\n0\n" + ",\n".join(map(str, equations)) + "\n"
