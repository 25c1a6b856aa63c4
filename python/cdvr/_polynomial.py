"""Polynomials in one variable, and those in several that jobs give."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from importlib import import_module
from typing import TYPE_CHECKING, Any

from . import _native, _sage
from ._number import Number, compact, native_number, numbers
from ._options import LabelledList, Options, valuation
from ._text import latex, package, text

if TYPE_CHECKING:
    from typing_extensions import Unpack

    from ._field import Field


def written(coefficients: Sequence[object]) -> str:
    return " + ".join(f"({compact(term)})*x^{power}" for power, term in enumerate(coefficients)) or "0"


@dataclass(frozen=True)
class Root:
    """A simple root if `count` is 1. Otherwise a ball with so many roots, which the digits do not part."""

    value: Number
    count: int


class Polynomial:
    """A polynomial in one variable, which stays exact if it is given so. Make one with `Field.polynomial`."""

    __slots__ = ("_native", "_source", "certainty", "field")

    def __init__(self, field: Field, terms: Any, certainty: str = "proved") -> None:
        self.field = field
        self.certainty = certainty
        if isinstance(terms, Polynomial):
            terms = terms._source
        elif package(terms) == "numpy":
            terms = terms.tolist()
        self._source: str | list[Any] = list(terms) if isinstance(terms, (list, tuple)) else text(terms)
        self._native = self._read(self._source)

    def _read(self, source: str | list[Any]) -> _native.Polynomial:
        field = self.field._native
        if isinstance(source, str):
            return _native.Polynomial.read(field, source)
        kinds = set(map(type, source))
        if kinds == {Number}:
            return _native.Polynomial.of_numbers(field, [term._native for term in source])
        if kinds <= {int}:
            try:
                return _native.Polynomial.of_integers(field, source)
            except OverflowError:
                pass
        return _native.Polynomial.read(field, written(source))

    def _other(self, other: object) -> _native.Polynomial:
        return (other if isinstance(other, Polynomial) else Polynomial(self.field, other))._native

    @property
    def coefficients(self) -> list[Number]:
        """Its coefficients to N digits, the constant one first."""
        return numbers(self._native.coefficients())

    @property
    def degree(self) -> int:
        """Its degree, which is 0 for the zero polynomial too."""
        return max(len(self._native.coefficients()) - 1, 0)

    @property
    def is_exact(self) -> bool:
        """Whether its jobs can give all N digits."""
        return self._native.is_exact()

    def __call__(self, point: object) -> Number:
        return Number(self._native.evaluate(native_number(self.field._native, point)))

    def derivative(self) -> Polynomial:
        """The derivative."""
        return Polynomial(self.field, numbers(self._native.derivative()))

    def div_rem(self, divisor: object) -> tuple[Polynomial, Polynomial]:
        """The quotient and the remainder."""
        quotient, remainder = self._native.div_rem(self._other(divisor))
        return Polynomial(self.field, numbers(quotient)), Polynomial(self.field, numbers(remainder))

    def roots(self, **options: Unpack[Options]) -> LabelledList[Root]:
        """The roots in the field."""
        roots, certainty = self._native.roots(options)
        return LabelledList([Root(Number(value), count) for value, count in roots], certainty)

    def factor(self, **options: Unpack[Options]) -> Factorization:
        """The monic irreducible factors."""
        return factorization(self.field, self._native.factor(options))

    def gcd(self, other: object, **options: Unpack[Options]) -> Polynomial:
        """The monic greatest common divisor."""
        coefficients, certainty = self._native.gcd(self._other(other), options)
        return Polynomial(self.field, numbers(coefficients), certainty)

    def resultant(self, other: object, **options: Unpack[Options]) -> Number:
        """The resultant."""
        return Number(*self._native.resultant(self._other(other), options))

    def discriminant(self, **options: Unpack[Options]) -> Number:
        """The discriminant."""
        return Number(*self._native.discriminant(options))

    def newton_polygon(self) -> list[tuple[Fraction | float, int]]:
        """Each valuation of the roots over the algebraic closure, and how many have it."""
        return [(valuation(size), count) for size, count in self._native.newton_polygon()]

    def to_sage(self) -> Any:
        """The same balls in Sage, as a polynomial in x."""
        return _sage.polynomial_ring(self.field.to_sage(), "x")([term.to_sage() for term in self.coefficients])

    def __pari__(self) -> Any:
        return import_module("cypari2").Pari().Polrev([term.__pari__() for term in self.coefficients])

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Polynomial):
            return NotImplemented
        return (self.field, self.coefficients) == (other.field, other.coefficients)

    def __hash__(self) -> int:
        return hash(tuple(self.coefficients))

    def _text(self) -> str:
        return self._source if isinstance(self._source, str) else written(self._source)

    def __reduce__(self) -> tuple[object, ...]:
        return Polynomial, (self.field, self._text(), self.certainty)

    def __str__(self) -> str:
        return written(self.coefficients)

    def __repr__(self) -> str:
        return f"{self.field!r}.polynomial({self._text()!r})"

    def _repr_latex_(self) -> str:
        return f"${latex(str(self))}$"


@dataclass(frozen=True)
class Factor:
    """An irreducible factor, and e and f of the extension that a root of it generates."""

    polynomial: Polynomial
    multiplicity: int
    ramification_index: int
    residue_degree: int


@dataclass(frozen=True)
class Factorization:
    """The factors by increasing degrees, and how certain their multiplicities are."""

    factors: list[Factor]
    certainty: str


def factorization(field: Field, found: _native._Factors) -> Factorization:
    factors, certainty = found
    return Factorization([Factor(Polynomial(field, numbers(terms)), m, e, f) for terms, m, e, f in factors], certainty)


@dataclass(frozen=True)
class Multivariate:
    """A polynomial in several variables: the exponents and the coefficient of each term, the leading one first."""

    field: Field
    variables: tuple[str, ...]
    terms: tuple[tuple[tuple[int, ...], Number], ...]

    def to_sage(self, order: str = "degrevlex") -> Any:
        """The same balls in Sage, which drops a coefficient that has no digit."""
        ring = _sage.polynomial_ring(self.field.to_sage(), len(self.variables), self.variables, order=order)
        return ring({exponents: coefficient.to_sage() for exponents, coefficient in self.terms})

    def __str__(self) -> str:
        def term(exponents: tuple[int, ...], coefficient: Number) -> str:
            powers = zip(self.variables, exponents, strict=True)
            return f"({compact(coefficient)})" + "".join(f"*{name}^{power}" for name, power in powers if power)

        return " + ".join(term(*pair) for pair in self.terms) or "0"

    def _repr_latex_(self) -> str:
        return f"${latex(str(self))}$"


def multivariate(field: Field, variables: Sequence[str], terms: _native._Terms) -> Multivariate:
    return Multivariate(field, tuple(variables), tuple((tuple(exponents), Number(value)) for exponents, value in terms))
