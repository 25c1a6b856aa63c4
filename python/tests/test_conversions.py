"""To and from the real NumPy, sympy, cypari2 and Sage."""

import cypari2
import numpy
import passagemath_flint  # noqa: F401
import passagemath_modules  # noqa: F401
import passagemath_pari  # noqa: F401
import pytest
import sympy
from sage.matrix.constructor import matrix
from sage.rings.padics.factory import Qp
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ

import cdvr

K = cdvr.Field("Q7:20")
pari = cypari2.Pari()
ROWS = [[1, 2, 3], [4, 5, 6]]


def test_matrices_come_in_exactly() -> None:
    for rows in (numpy.array(ROWS), sympy.Matrix(ROWS), matrix(QQ, ROWS), pari("[1, 2, 3; 4, 5, 6]")):
        assert K.matrix(rows) == K.matrix(ROWS) and K.matrix(rows).is_exact
    assert K.matrix(ROWS).to_sage() == matrix(Qp(7, 20), ROWS)
    assert pari(K.matrix(ROWS)) == pari("[1, 2, 3; 4, 5, 6]")


def test_floats_are_refused() -> None:
    for value in (numpy.float64(0.5), sympy.Float(0.5), pari("0.5")):
        with pytest.raises(cdvr.Error, match="floating"):
            K(value)


def test_numbers_keep_their_precision() -> None:
    ball = K("3/7 + O(7^4)")
    assert K(ball.to_sage()) == K(pari(ball)) == ball
    assert K(Qp(7, 20, print_mode="terse")(10, 5)) == K("10 + O(7^5)")
    with pytest.raises(cdvr.Error):
        K(Qp(5, 20)(3))


@pytest.mark.parametrize(("name", "text"), [("F7t:8", "1/(t - t^2)"), ("Qt:5", "1/(2 + 3*t)"), ("F9t:4", "1/(1 - a*t)")])
def test_series_go_to_sage_and_back(name: str, text: str) -> None:
    number = cdvr.Field(name)(text)
    assert number.field(number.to_sage()) == number


def test_polynomials_and_systems() -> None:
    ring = PolynomialRing(QQ, "y,x")
    y, x = ring.gens()
    system = K.system([x**2 - 2, y - 3 * x])
    assert system.variables == ["y", "x"] and system.is_exact
    for point in system.solve().points:
        assert all(polynomial(*point.to_sage()) == 0 for polynomial in system.basis("lex").to_sage())
    u = sympy.Symbol("u")
    assert len(K.system([sympy.Eq(u**2, 2)]).solve().points) == 2
    for polynomial in (u**2 - 2, sympy.Poly(u**2 - 2), pari("x^2 - 2"), PolynomialRing(QQ, "z")([-2, 0, 1])):
        assert K.polynomial(polynomial) == K.polynomial([-2, 0, 1])
    assert K.polynomial([-2, 0, 1]).to_sage().degree() == pari(K.polynomial([-2, 0, 1])).poldegree() == 2
