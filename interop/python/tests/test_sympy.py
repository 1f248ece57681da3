"""SymPy's objects as input."""

import pytest

import imult
from imult import intersection_multiplicity


@pytest.fixture
def sympy(need):
    return need("sympy")


def test_expressions_and_equations(sympy):
    x, y, x2, x3 = sympy.symbols("x y x2 x3")
    assert intersection_multiplicity(sympy.Eq(y**2, x**3), y**2 - x**5 / 3) == 6
    assert intersection_multiplicity(y - (2 * x - 1) ** 3, "y", (sympy.Rational(1, 2), 0)) == 3
    assert intersection_multiplicity(x2 - x3**2, x2) == 2
    assert intersection_multiplicity(x - 1, y**2, (0, 1), variables=(y, x)) == 2


def test_polys_bring_their_ring(sympy):
    x, y = sympy.symbols("x y")
    assert intersection_multiplicity(sympy.Poly(x - 1, y, x), y**2, (0, 1)) == 2
    assert intersection_multiplicity(sympy.Poly(y - x**2, x, y, modulus=3), y - 3 * x) == 2


def test_algebraic_numbers_make_the_field(sympy):
    x, y, a = sympy.symbols("x y a")
    root = sympy.sqrt(2)
    assert intersection_multiplicity(y - (x**2 - 2) ** 3, y, (root, 0)) == 3
    assert intersection_multiplicity(y - (x - root) ** 3, y, (-root, 0)) == 0
    assert intersection_multiplicity(x**2 + y**2 + x**5, y - sympy.I * x) == 5
    assert intersection_multiplicity(y - sympy.sqrt(6) * a + a**2, y - root * a, (0, 0)) == 1
    assert (
        intersection_multiplicity(
            y - (x - sympy.sqrt(6)) ** 2, y, ((root + sympy.sqrt(3)) ** 2 / 2 - sympy.S(5) / 2, 0)
        )
        == 2
    )
    assert intersection_multiplicity(x**2 + y**2 + x**5, y - a * x, field="QQ[a]/(a^2+1)") == 5


def test_what_is_not_exact_is_refused(sympy):
    x, y = sympy.symbols("x y")
    for curve in (0.1 * x, sympy.sin(x), sympy.sqrt(x), 1 / x, sympy.pi * x, sympy.Symbol("x+y"), sympy.Eq(x, x)):
        with pytest.raises(imult.Error):
            intersection_multiplicity(curve, y)


def test_what_text_would_confuse_is_refused(sympy):
    x, y = sympy.symbols("x y")
    with pytest.raises(imult.UnsupportedError, match="modulo 9"):
        intersection_multiplicity(sympy.Poly(y - x**2, x, y, modulus=9), y - 3 * x)
    with pytest.raises(imult.InputError, match="two different symbols"):
        intersection_multiplicity(y - x**2, y - sympy.Symbol("x", positive=True))
