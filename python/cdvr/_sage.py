"""Fields and numbers in Sage, which is imported only when one is asked for."""

from __future__ import annotations

import ast
import operator
import re
from collections.abc import Callable
from functools import cache
from importlib import import_module
from typing import Any

from . import _native

OPERATORS: dict[type, Callable[[Any, Any], Any]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
}


def sage(module: str, name: str) -> Any:
    return getattr(import_module(f"sage.{module}"), name)


def polynomial_ring(base: object, *arguments: object, **keywords: object) -> Any:
    return sage("rings.polynomial.polynomial_ring_constructor", "PolynomialRing")(base, *arguments, **keywords)


def prime_of(size: int, degree: int) -> int:
    return size if degree == 1 else int(round(size ** (1 / degree)))


@cache
def field(name: str) -> tuple[Any, dict[str, Any]]:
    """The field with this name, and its generators by their names."""
    native = _native.Field.named(name)
    digits, modulus = native.digits(), [*native.polynomial(), 1]
    rationals = sage("rings.rational_field", "QQ")
    integers = sage("rings.integer_ring", "ZZ")
    size, rest = re.findall(r"^.(\d*)(.*):", name)[0]
    if rest == "t":
        residues = rationals
        if size and len(modulus) == 1:
            residues = sage("rings.finite_rings.finite_field_constructor", "GF")(int(size))
        elif size:
            residues = sage("rings.finite_rings.finite_field_constructor", "GF")(int(size), "a", modulus=modulus)
        series = sage("rings.laurent_series_ring", "LaurentSeriesRing")(residues, "t", default_prec=digits)
        return series, {"t": series.gen(), "a": series(residues.gen())}
    if "pi" in rest:
        raise _native.Error("the numbers of a ramified field do not convert to Sage")
    prime = int(size) if rest else prime_of(int(size), max(len(modulus) - 1, 1))
    if len(modulus) == 1:
        return sage("rings.padics.factory", "Qp")(prime, digits), {}
    unramified = sage("rings.padics.factory", "Qq")(
        prime ** (len(modulus) - 1), digits, names="a", modulus=polynomial_ring(integers, "a")(modulus)
    )
    return unramified, {"a": unramified.gen()}


def evaluate(node: ast.expr, parent: Any, generators: dict[str, Any]) -> Any:
    """The value of a text that the library has written. A long sum is a deep tree, so its left side is not recursed on."""
    pending = []
    while isinstance(node, ast.BinOp) and not isinstance(node.op, ast.Pow):
        pending.append(node)
        node = node.left
    if isinstance(node, ast.BinOp):
        value = evaluate(node.left, parent, generators) ** ast.literal_eval(node.right)
    elif isinstance(node, ast.UnaryOp):
        value = -evaluate(node.operand, parent, generators)
    elif isinstance(node, ast.Name):
        value = generators[node.id]
    else:
        value = parent(ast.literal_eval(node))
    for step in reversed(pending):
        value = OPERATORS[type(step.op)](value, evaluate(step.right, parent, generators))
    return value


def number(value: _native.Number) -> Any:
    parent, generators = field(value.field().name())
    precision = value.absolute_precision()
    centre = value.text(True).rpartition(" + O(")[0] or "0"
    known = evaluate(ast.parse(centre.replace("^", "**"), mode="eval").body, parent, generators)
    return known if precision is None else known.add_bigoh(precision)
