"""What the jobs on systems give."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from importlib import import_module
from typing import TYPE_CHECKING, Any

from . import _native
from ._matrix import Matrix
from ._number import Number, numbers
from ._options import Options, Order
from ._polynomial import Multivariate, Polynomial
from ._text import latex

if TYPE_CHECKING:
    from typing_extensions import Unpack

    from ._field import Field

SAGE_ORDERS: dict[object, str] = {"lex": "lex", "grlex": "deglex"}


@dataclass(frozen=True)
class Point:
    """A solution, or a cluster of `count` of them. A coordinate is found by its variable's name, or by its place."""

    variables: tuple[str, ...]
    coordinates: tuple[Number, ...]
    count: int
    is_certified: bool
    is_cluster: bool

    def __getitem__(self, variable: str | int) -> Number:
        if isinstance(variable, str):
            return dict(zip(self.variables, self.coordinates, strict=True))[variable]
        return self.coordinates[variable]

    def to_sage(self) -> tuple[Any, ...]:
        """The coordinates in Sage."""
        return tuple(coordinate.to_sage() for coordinate in self.coordinates)

    def __pari__(self) -> Any:
        return import_module("cypari2").Pari()([coordinate.__pari__() for coordinate in self.coordinates])

    def _repr_latex_(self) -> str:
        return f"$({latex(', '.join(map(str, self.coordinates)))})$"


@dataclass(frozen=True)
class Solutions:
    """The solutions in Kⁿ. There are `degree` over the algebraic closure, of which at least `outside` are not in Kⁿ."""

    points: list[Point]
    degree: int
    outside: int
    certainty: str
    digits_lost: int


@dataclass(frozen=True)
class Search:
    """The certified solutions of a search, and the boxes that hold any others."""

    points: list[Point]
    open_boxes: list[list[Number]]
    is_cut_short: bool
    certainty: str


@dataclass(frozen=True)
class ConjugateClass:
    """e·f conjugate solutions."""

    multiplicity: int
    ramification_index: int
    residue_degree: int


@dataclass(frozen=True)
class ExtensionPoint:
    """One solution of a class, in the field of two exact polynomials: one for `a`, and an Eisenstein one for `pi`.

    Each variable has its value as text, its coordinates over K on the a^i·pi^j with i running fastest and, on a tame
    branch, the numerators over e of its characteristic exponents.
    """

    conjugates: ConjugateClass
    unramified_polynomial: str | None
    eisenstein_polynomial: str | None
    texts: dict[str, str]
    coordinates: dict[str, list[Number]]
    characteristic_exponents: dict[str, list[int] | None]


@dataclass(frozen=True)
class HilbertSeries:
    """h(t)/(1 − t)^dimension, where h has the coefficients `numerator`. The unit ideal has no dimension."""

    numerator: list[int]
    dimension: int | None
    degree: int


@dataclass(frozen=True)
class Basis:
    """A reduced Gröbner basis, with the dimension and the degree of its variety and the series of its leading monomials."""

    polynomials: list[Multivariate]
    order: str | Order
    hilbert_series: HilbertSeries
    certainty: str
    dimension: int | None
    degree: int
    digits_lost: int
    method: str

    def to_sage(self) -> list[Any]:
        """The polynomials in Sage."""
        return [polynomial.to_sage(SAGE_ORDERS.get(self.order, "degrevlex")) for polynomial in self.polynomials]

    def __str__(self) -> str:
        return ",\n".join(map(str, self.polynomials))

    def _repr_latex_(self) -> str:
        return r"$\begin{array}{l} " + r" \\ ".join(latex(str(row)) for row in self.polynomials) + r" \end{array}$"


@dataclass(frozen=True)
class TateBasis:
    """A reduced basis in a Tate algebra. The error of a constant term also bounds the terms that are left out."""

    polynomials: list[Multivariate]
    is_flat: bool
    hilbert_series: HilbertSeries
    digits: int
    certainty: str

    def to_sage(self) -> list[Any]:
        """The known terms, as polynomials in Sage."""
        return [polynomial.to_sage() for polynomial in self.polynomials]


@dataclass(frozen=True)
class NormalForm:
    """What is left of a polynomial modulo an ideal."""

    polynomial: Multivariate
    is_member: bool
    certainty: str


@dataclass(frozen=True)
class InitialIdeal:
    """The grevlex basis of an initial ideal, whose coefficients have one digit."""

    polynomials: list[Multivariate]
    is_on_tropical_variety: bool
    certainty: str


@dataclass(frozen=True)
class Parametrization:
    """For each root of `polynomial`, the solution whose coordinates are the `numerators` over the `denominator` there."""

    form: list[Number]
    polynomial: Polynomial
    denominator: Polynomial
    numerators: list[Polynomial]
    certainty: str


class Congruences(Iterator[list[Number]]):
    """The solutions modulo π^N, as an iterator over disjoint boxes."""

    def __init__(self, field: Field, boxes: _native.Boxes) -> None:
        self._field = field
        self._boxes = boxes

    def __next__(self) -> list[Number]:
        box = self._boxes.next({})
        if box is None:
            raise StopIteration
        return numbers(box)

    def total(self, **options: Unpack[Options]) -> int:
        """The number of all the solutions."""
        return self._boxes.total(options)

    def generators(self, **options: Unpack[Options]) -> tuple[list[Number], Matrix] | None:
        """For linear congruences, one solution and generators of the differences; or None if there is no solution."""
        found = self._boxes.generators(options)
        return None if found is None else (numbers(found[0]), Matrix._of(self._field, found[1]))
