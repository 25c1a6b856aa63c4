"""The standard systems, expanded as msolve needs them."""

import math
from collections.abc import Iterator, Sequence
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


def system(name: str) -> str:
    """The text of a system with a name such as eco-9. Katsura-n has one variable more than n."""
    families = {"Katsura": katsura, "cyclic": cyclic, "eco": eco, "noon": noon, "reimer": reimer}
    family, size = name.split("-")
    names = [f"x{index}" for index in range(int(size) + (family == "Katsura"))]
    equations = families[family](flint.fmpz_mpoly_ctx.get(names).gens())
    return ",".join(names) + "\n0\n" + ",\n".join(map(str, equations)) + "\n"


def standard() -> Iterator[tuple[str, str]]:
    """Names and texts."""
    for name in ("Katsura-8", "cyclic-6", "eco-9", "eco-10", "noon-5", "reimer-5"):
        yield name, system(name)
