"""Numbers."""

from __future__ import annotations

from fractions import Fraction
from importlib import import_module
from typing import TYPE_CHECKING, Any

from . import _native, _sage
from ._text import latex, text

if TYPE_CHECKING:
    from ._field import Field


def native_number(field: _native.Field, value: object) -> _native.Number:
    """A `Number` stays in its own field, so that mixing two is an error."""
    return value._native if isinstance(value, Number) else field.parse(text(value))


def restored(field: str, written: str) -> Number:
    return Number(_native.Field.named(field).parse(written))


class Number:
    """A ball: some known digits, and an error O(π^k). Make one by calling a `Field`.

    `==` says that two balls are the same, and `overlaps` that they may hold the same number. One that a job has given has
    that job's `certainty`.
    """

    __slots__ = ("_native", "certainty")

    def __init__(self, native: _native.Number, certainty: str = "proved") -> None:
        self._native = native
        self.certainty = certainty

    def _other(self, value: object) -> _native.Number:
        return native_number(self._native.field(), value)

    @property
    def field(self) -> Field:
        """The field that it belongs to."""
        from ._field import Field

        return Field._of(self._native.field())

    def valuation(self) -> int | None:
        """The valuation, or None if the number may be zero."""
        return self._native.valuation()

    def absolute_precision(self) -> int | None:
        """The k of its error, or None for the exact zero."""
        return self._native.absolute_precision()

    def relative_precision(self) -> int:
        """The number of its significant digits."""
        return self._native.relative_precision()

    def with_precision(self, precision: int) -> Number:
        """The number plus O(π^precision)."""
        return Number(self._native.with_precision(precision))

    def overlaps(self, other: object) -> bool:
        """Whether the two balls have a point in common."""
        return (self - other).valuation() is None

    def sqrt(self) -> Number:
        """A square root."""
        return self.nth_root(2)

    def nth_root(self, n: int) -> Number:
        """An n-th root."""
        return Number(self._native.nth_root(n))

    def log(self) -> Number:
        """The p-adic logarithm, with log p = 0."""
        return Number(self._native.log())

    def exp(self) -> Number:
        """The p-adic exponential."""
        return Number(self._native.exp())

    def teichmuller(self) -> Number:
        """The root of unity that has the same residue."""
        return Number(self._native.teichmuller())

    def rational_reconstruction(self) -> Fraction | None:
        """The simplest fraction in a ball of Q_p, if it is short enough to be the only one."""
        fraction = self._native.fraction()
        return None if fraction is None else Fraction(*fraction)

    def to_sage(self) -> Any:
        """The same ball in Sage."""
        return _sage.number(self._native)

    def __pari__(self) -> Any:
        return import_module("cypari2").Pari()(self._pari_text())

    def _pari_text(self) -> str:
        field = self._native.field()
        name = field.name()
        if field.polynomial() or "[" in name:
            raise _native.Error("the numbers of an extension do not convert to PARI")
        written = self._native.text(True)
        return f"Mod(1, {name[1:].partition('t')[0]})*({written})" if name[0] == "F" else written

    def __add__(self, other: object) -> Number:
        return Number(self._native.add(self._other(other)))

    def __sub__(self, other: object) -> Number:
        return Number(self._native.subtract(self._other(other)))

    def __rsub__(self, other: object) -> Number:
        return Number(self._other(other).subtract(self._native))

    def __mul__(self, other: object) -> Number:
        return Number(self._native.multiply(self._other(other)))

    def __truediv__(self, other: object) -> Number:
        return Number(self._native.divide(self._other(other)))

    def __rtruediv__(self, other: object) -> Number:
        return Number(self._other(other).divide(self._native))

    __radd__ = __add__
    __rmul__ = __mul__

    def __neg__(self) -> Number:
        return 0 - self

    def __pow__(self, exponent: int) -> Number:
        return Number(self._native.pow(exponent))

    def __eq__(self, other: object) -> bool:
        return self._native == other._native if isinstance(other, Number) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._native.text(True))

    def __reduce__(self) -> tuple[object, ...]:
        return restored, (self._native.field().name(), self._native.text(True)), (None, {"certainty": self.certainty})

    def __str__(self) -> str:
        return self._native.text(False)

    def __repr__(self) -> str:
        return f"{self.field!r}({self._native.text(True)!r})"

    def _repr_latex_(self) -> str:
        return f"${latex(str(self))}$"


def numbers(natives: list[_native.Number]) -> list[Number]:
    return [Number(native) for native in natives]


def compact(value: object) -> str:
    """The short text of a `Number`, and the exact text of anything else."""
    return value._native.text(True) if isinstance(value, Number) else text(value)
