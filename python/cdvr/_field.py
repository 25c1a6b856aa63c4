"""Fields."""

from __future__ import annotations

from collections.abc import Sequence
from operator import index
from typing import Any

from . import _native, _sage
from ._matrix import Matrix
from ._number import Number, compact
from ._polynomial import Polynomial
from ._results import ExtensionPoint
from ._system import System
from ._text import decimal


class Field:
    """A field and its number of digits, by a name such as "Q7:20", "Q9:20", "F7t:32", "Qt:8" or "Q3[pi^2+3]:40".

    Calling it makes a `Number` of an int, a Fraction, a text, or a number of Sage, cypari2 or sympy.
    """

    __slots__ = ("_native",)

    def __init__(self, name: str) -> None:
        self._native = _native.Field.named(name)

    @classmethod
    def _of(cls, native: _native.Field) -> Field:
        field = cls.__new__(cls)
        field._native = native
        return field

    @classmethod
    def padic(cls, prime: int, digits: int) -> Field:
        """Q_p."""
        try:
            return cls._of(_native.Field.padic(prime, digits))
        except OverflowError:
            return cls(f"Q{decimal(index(prime))}:{digits}")

    @classmethod
    def unramified(cls, residues: int, digits: int) -> Field:
        """The unramified extension of Q_p with so many residues."""
        return cls(f"Q{residues}:{digits}")

    @classmethod
    def series(cls, residues: int, terms: int) -> Field:
        """F_q((t))."""
        return cls(f"F{residues}t:{terms}")

    @classmethod
    def rational_series(cls, terms: int) -> Field:
        """Q((t))."""
        return cls(f"Qt:{terms}")

    @property
    def name(self) -> str:
        """The name that makes it."""
        return self._native.name()

    @property
    def digits(self) -> int:
        """N, the significant digits of a number."""
        return self._native.digits()

    def with_digits(self, digits: int) -> Field:
        """The same field with another N."""
        return Field(f"{self.name.rpartition(':')[0]}:{digits}")

    def extended_by(self, point: ExtensionPoint) -> Field:
        """The field of a solution over this p-adic one. Over an extension, its `a` and `pi` are new numbers."""
        return Field._of(self._native.extended_by_steps(point.unramified_polynomial, point.eisenstein_polynomial))

    def __call__(self, value: object) -> Number:
        return Number(self._native.parse(compact(value)))

    def matrix(self, rows: object) -> Matrix:
        """A matrix of a text, of lists of rows, or of one of NumPy, Sage, cypari2 or sympy. Exact input stays exact."""
        return Matrix(self, rows)

    def polynomial(self, terms: object) -> Polynomial:
        """A polynomial in one variable: a text, its coefficients from the constant on, or one of Sage, cypari2 or sympy."""
        return Polynomial(self, terms)

    def system(self, equations: object, variables: Sequence[object] | None = None) -> System:
        """A system of a text, or of a list of equations. The first variable is the largest."""
        return System(self, equations, variables)

    def to_sage(self) -> Any:
        """The same field in Sage."""
        return _sage.field(self.name)[0]

    def __eq__(self, other: object) -> bool:
        return self._native == other._native if isinstance(other, Field) else NotImplemented

    def __hash__(self) -> int:
        return hash(self.name)

    def __reduce__(self) -> tuple[object, ...]:
        return Field, (self.name,)

    def __repr__(self) -> str:
        return f"cdvr.Field({self.name!r})"
