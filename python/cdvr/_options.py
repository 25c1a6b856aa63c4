"""What goes in and out of a job besides numbers."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from math import inf, lcm
from typing import Generic, TypedDict, TypeVar

T = TypeVar("T")


class Options(TypedDict, total=False):
    """The keywords of a job.

    `progress` is called about twenty times a second with a stage, the steps done and their total; if it raises, the job
    stops. `method` names a change of ordering, and `check=False` trusts its input. `widest` limits the working rings, in
    bits, and `memory` the estimate of memory, in MiB. `insist` goes past the limits on work. `valuation` is the least one
    of a search, or None for any. `seed` asks for a random point.
    """

    progress: Callable[[str, int, int], object] | None
    method: str
    check: bool
    widest: int | None
    memory: int | None
    insist: bool
    valuation: int | None
    seed: int | None


@dataclass(frozen=True)
class Order:
    """A monomial order with parameters. The others are the texts "lex", "grlex" and "grevlex"."""

    name: str
    numbers: tuple[int, ...] = ()
    denominator: int = 1

    @staticmethod
    def tropical(weights: Iterable[int | Fraction]) -> Order:
        """The tropical order of a point with these valuations."""
        fractions = [Fraction(weight) for weight in weights]
        denominator = lcm(*(weight.denominator for weight in fractions))
        return Order("tropical", tuple(int(weight * denominator) for weight in fractions), denominator)

    @staticmethod
    def weighted(weights: Sequence[int]) -> Order:
        """Grevlex with a positive weight for each variable."""
        return Order("weighted", tuple(weights))

    @staticmethod
    def block(sizes: Sequence[int]) -> Order:
        """Grevlex on one block of variables after another."""
        return Order("block", tuple(sizes))


def native_order(order: str | Order) -> tuple[str, list[int], int]:
    return (order, [], 1) if isinstance(order, str) else (order.name, list(order.numbers), order.denominator)


def valuation(fraction: tuple[int, int] | None) -> Fraction | float:
    return inf if fraction is None else Fraction(*fraction)


@dataclass(frozen=True)
class Labelled(Generic[T]):
    """A value and its certainty: "proved", "modular" or "assumed". It is true if the value is."""

    value: T
    certainty: str

    def __bool__(self) -> bool:
        return bool(self.value)


class LabelledList(list[T]):
    """A list with a `certainty`: "proved", "modular" or "assumed"."""

    def __init__(self, items: Iterable[T] = (), certainty: str = "proved") -> None:
        super().__init__(items)
        self.certainty = certainty
