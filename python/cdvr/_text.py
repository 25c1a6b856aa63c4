"""The objects of Python and of other packages as text, which the library reads exactly. No package is imported here."""

from __future__ import annotations

import re
from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from numbers import Rational, Real
from operator import index
from typing import Any

from ._native import Error

INEXACT = "a floating-point number has no p-adic digits; give an int, a Fraction or text such as '1/3'"


def package(value: object) -> str:
    return type(value).__module__.partition(".")[0]


def decimal(integer: int) -> str:
    # `str` refuses integers of over 4300 digits.
    return format(Decimal(integer), "f")


def text(value: Any) -> str:
    """A number, a polynomial or an equation."""
    if isinstance(value, str):
        return value
    if isinstance(value, Fraction):
        return f"{decimal(value.numerator)}/{decimal(value.denominator)}"
    origin = package(value)
    if origin == "sympy" and value.is_Relational:
        return f"{text(value.lhs)} {'=' if value.rel_op == '==' else value.rel_op} {text(value.rhs)}"
    if origin == "sympy" and value.is_Poly:
        return text(value.as_expr())
    if origin == "sage" and hasattr(value, "precision_absolute") and hasattr(value.parent(), "prime"):
        return sage_padic(value)
    if origin in ("cdvr", "cypari2", "sage", "sympy"):
        written = str(value)
        if re.search(r"\d\.", written):
            raise Error(INEXACT)
        return written
    if isinstance(value, complex) or isinstance(value, Real) and not isinstance(value, Rational):
        raise Error(INEXACT)
    return decimal(index(value))


def sage_padic(number: Any) -> str:
    """Sage has several ways to print one, and the library reads this."""
    parent = number.parent()
    if parent.absolute_degree() > 1:
        return str(number)
    precision = number.precision_absolute()
    return "0" if str(precision) == "+Infinity" else f"{number.lift()} + O({parent.prime()}^{precision})"


def rows_of(value: Any) -> Sequence[Sequence[Any]]:
    """The rows of a matrix of lists, NumPy, sympy, Sage or cypari2."""
    if package(value) == "cypari2":
        return [list(row) for row in value.mattranspose()]
    if package(value) == "sage":
        return [list(row) for row in value.rows()]
    rows: Sequence[Sequence[Any]] = value.tolist() if hasattr(value, "tolist") else value
    return rows


def variables_of(equations: Sequence[Any]) -> list[str] | None:
    """The variables in the order of a ring of Sage's, if the polynomials have one."""
    for equation in equations:
        if package(equation) == "sage" and hasattr(equation, "monomials"):
            return list(equation.parent().variable_names())
    return None


def latex(written: str) -> str:
    return re.sub(r"\^(-?\d+)", r"^{\1}", written).replace("*", r" \cdot ").replace("pi", r"\pi ")
