"""Systems of polynomials."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from . import _native, _sage
from ._number import native_number, numbers
from ._options import LabelledList, Options, Order, native_order, valuation
from ._polynomial import Factorization, Multivariate, Polynomial, factorization, multivariate
from ._results import (
    Basis,
    Congruences,
    ConjugateClass,
    ExtensionPoint,
    HilbertSeries,
    InitialIdeal,
    NormalForm,
    Parametrization,
    Point,
    Search,
    Solutions,
    TateBasis,
)
from ._text import package, text, variables_of

if TYPE_CHECKING:
    from typing_extensions import Unpack

    from ._field import Field


def listed(polynomials: Any) -> list[Any]:
    if isinstance(polynomials, Basis):
        return polynomials.polynomials
    if package(polynomials) == "sage" and hasattr(polynomials, "gens"):
        return list(polynomials.gens())
    is_vector = package(polynomials) == "cypari2" and polynomials.type() in ("t_VEC", "t_COL")
    return list(polynomials) if is_vector or isinstance(polynomials, (list, tuple)) else [polynomials]


def characteristic(field: Field) -> int:
    size = field.name[1:].partition("t")[0]
    return _sage.prime_of(int(size), max(len(field._native.polynomial()), 1)) if field.name[0] == "F" else 0


class System:
    """Equations and inequations in named variables, which stay exact if they are given so. Make one with `Field.system`."""

    __slots__ = ("_native", "_text", "field")

    def __init__(self, field: Field, equations: object, variables: Sequence[object] | None = None) -> None:
        self.field = field
        given = listed(equations)
        if variables is None and given and isinstance(given[0], Multivariate):
            variables = given[0].variables
        names = variables_of(given) if variables is None else [str(variable) for variable in variables]
        header = "" if names is None else f"{', '.join(names)}\n{characteristic(field)}\n"
        self._text = header + ",\n".join(map(text, given))
        self._native = _native.System.read(field._native, self._text)

    @property
    def variables(self) -> list[str]:
        """The names of the variables, the largest first."""
        return self._native.variables()

    @property
    def notes(self) -> list[str]:
        """What the reader chose where the text left it a choice."""
        return self._native.notes()

    @property
    def is_exact(self) -> bool:
        """Whether its jobs can give all N digits."""
        return self._native.is_exact()

    def _point(self, point: _native._Point) -> Point:
        coordinates, count, is_certified, is_cluster = point
        return Point(tuple(self.variables), tuple(numbers(coordinates)), count, is_certified, is_cluster)

    def _polynomials(self, polynomials: list[_native._Terms]) -> list[Multivariate]:
        return [multivariate(self.field, self.variables, terms) for terms in polynomials]

    def _basis(self, basis: _native.Basis, order: str | Order) -> Basis:
        polynomials = [multivariate(self.field, basis.variables(), terms) for terms in basis.polynomials()]
        return Basis(polynomials, order, HilbertSeries(*basis.hilbert_series()), *basis.report())

    def solve(self, **options: Unpack[Options]) -> Solutions:
        """The solutions in Kⁿ, if there are finitely many over the algebraic closure."""
        points, degree, outside, certainty, digits_lost = self._native.solve(options)
        return Solutions([self._point(point) for point in points], degree, outside, certainty, digits_lost)

    def solve_everywhere(self, **options: Unpack[Options]) -> LabelledList[ExtensionPoint]:
        """One solution of each conjugate class, in the field that it generates."""
        found, certainty = self._native.solve_everywhere(options)
        points = LabelledList[ExtensionPoint]([], certainty)
        for conjugates, unramified, eisenstein, coordinates in found:
            named = list(zip(self.variables, coordinates, strict=True))
            texts = {name: value[0] for name, value in named}
            balls = {name: numbers(value[1]) for name, value in named}
            exponents = {name: value[2] for name, value in named}
            points.append(ExtensionPoint(ConjugateClass(*conjugates), unramified, eisenstein, texts, balls, exponents))
        return points

    def search(self, **options: Unpack[Options]) -> Search:
        """The integral solutions, or those of the option `valuation`, digit by digit."""
        points, boxes, is_cut_short, certainty = self._native.search(options)
        return Search([self._point(point) for point in points], list(map(numbers, boxes)), is_cut_short, certainty)

    def congruences(self, **options: Unpack[Options]) -> Congruences:
        """All the solutions modulo π^N."""
        return Congruences(self.field, self._native.congruences(options))

    def point(self, **options: Unpack[Options]) -> Point | None:
        """One integral point of a variety of any dimension, or None if it is proved to have none."""
        point = self._native.point(False, options)
        return None if point is None else self._point(point)

    def projective_point(self, **options: Unpack[Options]) -> Point | None:
        """The same in a weighted projective space."""
        point = self._native.point(True, options)
        return None if point is None else self._point(point)

    def refine(self, start: Sequence[object], **options: Unpack[Options]) -> Point:
        """The solution that Newton's method reaches from a start."""
        return self._point(self._native.refine([native_number(self.field._native, value) for value in start], options))

    def basis(self, order: str | Order = "grevlex", **options: Unpack[Options]) -> Basis:
        """The reduced Gröbner basis."""
        return self._basis(self._native.basis(native_order(order), options), order)

    def change_ordering(self, source: str | Order, target: str | Order, **options: Unpack[Options]) -> Basis:
        """The basis for `target`, of polynomials that are a Gröbner basis for `source`."""
        return self._basis(self._native.change_ordering(native_order(source), native_order(target), options), target)

    def matrix_f5(self, **options: Unpack[Options]) -> Basis:
        """The grevlex basis by Matrix-F5 alone."""
        return self._basis(self._native.matrix_f5(options), "grevlex")

    def eliminate(self, variables: Sequence[object], **options: Unpack[Options]) -> Basis:
        """The grevlex basis of the polynomials of the ideal in which these variables do not occur."""
        return self._basis(self._native.eliminate([str(name) for name in variables], options), "grevlex")

    def _reduce(self, polynomials: object, is_integral: bool, options: Options) -> list[NormalForm]:
        forms = self._native.reduce(",".join(map(text, listed(polynomials))) + ",", is_integral, options)
        return [NormalForm(multivariate(self.field, self.variables, form[0]), form[1], form[2]) for form in forms]

    def reduce(self, polynomials: object, **options: Unpack[Options]) -> list[NormalForm]:
        """The normal form of each polynomial modulo the ideal, and whether it is a member."""
        return self._reduce(polynomials, False, options)

    def reduce_integral(self, polynomials: object, **options: Unpack[Options]) -> list[NormalForm]:
        """The same over the integers of the field, modulo π^N."""
        return self._reduce(polynomials, True, options)

    def _tate(self, weights: Sequence[int], is_integral: bool, options: Options) -> TateBasis:
        series, is_flat, hilbert, digits, certainty = self._native.tate_basis(list(weights), is_integral, options)
        return TateBasis(self._polynomials(series), is_flat, HilbertSeries(*hilbert), digits, certainty)

    def tate_basis(self, weights: Sequence[int] = (), **options: Unpack[Options]) -> TateBasis:
        """The reduced basis in the Tate algebra of the polydisc where each valuation is at least its weight."""
        return self._tate(weights, False, options)

    def integral_tate_basis(self, weights: Sequence[int] = (), **options: Unpack[Options]) -> TateBasis:
        """The same over the integers of the field, modulo π^N."""
        return self._tate(weights, True, options)

    def initial_ideal(self, weights: Sequence[int | Fraction], **options: Unpack[Options]) -> InitialIdeal:
        """The initial ideal at a point with these valuations."""
        polynomials, is_on, certainty = self._native.initial_ideal(native_order(Order.tropical(weights)), options)
        return InitialIdeal(self._polynomials(polynomials), is_on, certainty)

    def valuations(self, **options: Unpack[Options]) -> LabelledList[tuple[tuple[Fraction | float, ...], int]]:
        """Each vector of valuations of the solutions over the algebraic closure, and how many have it."""
        vectors, certainty = self._native.valuations(options)
        return LabelledList([(tuple(map(valuation, vector)), count) for vector, count in vectors], certainty)

    def conjugate_classes(self, **options: Unpack[Options]) -> LabelledList[ConjugateClass]:
        """The classes of the solutions outside Kⁿ."""
        classes, certainty = self._native.conjugate_classes(options)
        return LabelledList([ConjugateClass(*found) for found in classes], certainty)

    def factor(self, **options: Unpack[Options]) -> Factorization:
        """The factors of its only polynomial, which is in one variable."""
        return factorization(self.field, self._native.factor(options))

    def parametrization(self, **options: Unpack[Options]) -> Parametrization:
        """A rational univariate representation of all the solutions."""
        (form, *parts), certainty = self._native.parametrization(options)
        polynomial, denominator, *numerators = (Polynomial(self.field, numbers(part)) for part in parts)
        return Parametrization(numbers(form), polynomial, denominator, numerators, certainty)

    def __eq__(self, other: object) -> bool:
        return (self.field, self._text) == (other.field, other._text) if isinstance(other, System) else NotImplemented

    def __hash__(self) -> int:
        return hash((self.field, self._text))

    def __reduce__(self) -> tuple[object, ...]:
        return System, (self.field, self._text)

    def __repr__(self) -> str:
        return f"{self.field!r}.system({self._text!r})"
