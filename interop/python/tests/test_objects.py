"""Fields, polynomials and formulas as objects, and results as values."""

import dataclasses
import math
import pickle
from fractions import Fraction

import pytest

import imult
from imult import Field, Formula, Polynomial


def test_an_iterated_map_is_never_expanded():
    x, y = Field().variables("x y")
    step, u, v = 3 * y**2 - x, x, y
    for _ in range(5000):
        u, v = v, step(u, v)
    again = pickle.loads(pickle.dumps(u - x))
    # The linear part has order 4, and the first resonant terms are cubic.
    assert imult.intersection_multiplicity(again, v - y) == 13
    assert "operations" in repr(again)


def test_operators_mean_what_the_text_does():
    x, y = Field().variables("x", "y")
    f = -((x / 2 - y) ** 2) + Fraction(1, 3) * (x**3).derivative(x) * y - (1 - x)(y, x) * x**5
    assert imult.points(f, "x - 1") == imult.points("-(x/2 - y)^2 + x^2*y - (1 - y)*x^5", "x - 1")
    cusp = Polynomial.from_terms([x, y], {(0, 2): 1, (3, 0): -1})
    assert imult.singularity(cusp * (1 + x + y) ** 10**9).name == "A2"
    assert imult.intersection_multiplicity(x**3 * 2**2, y) == 3


def test_fields_and_points_need_no_text():
    (t,) = Field().variables("t")
    field = Field().extension(t**2 - 2)
    (x, y), (root,) = field.variables("x y"), field.generators
    assert imult.intersection_multiplicity(x**2 + y**2 - 4, x + y - 2 * root, (root, 2 / root)) == 2
    x, y = Field.finite(9, "b").variables("x y")
    (b,) = Field.finite(9, "b").generators
    assert imult.intersection_multiplicity(x**3 - b**3 + y, y, (b, 0)) == 3
    x, y = Field.finite(7).variables("x y")
    assert imult.intersection_multiplicity(y - x**7 + 1, y, (1, 0)) == 7


def test_coordinates_come_back_as_values_that_go_in_again():
    x, y = Field().variables("x y")
    f, g = (y**2 - 2) ** 2 + 2 * x - 1, 2 * x - 1
    (orbit,) = imult.points(f, g, decimals=True).orbits
    half, root, one = orbit.coordinates
    assert (half, root.coefficients, one) == (Fraction(1, 2), (0, 1), 1)
    assert imult.intersection_multiplicity(f, g, (half, root)) == orbit.multiplicity == 2
    assert sorted(point[1].real for point in orbit.decimals) == pytest.approx([-math.sqrt(2), math.sqrt(2)])


def test_mistakes_are_refused():
    (x, y), (u, _), (s, _) = Field().variables("x y"), Field().variables("u v"), Field.finite(5).variables("x y")
    for mistake in [lambda: x + u, lambda: x + s, lambda: x**-1, lambda: x(y), lambda: x.derivative(x + y)]:
        with pytest.raises(imult.InputError):
            mistake()
    with pytest.raises(imult.InputError, match="not a polynomial"):
        imult.singularity(x / y)
    with pytest.raises(imult.InputError, match="are mixed"):
        imult.singularity(s, field="GF(53)")


def test_formulas_share_their_definitions():
    definitions = "z[0] = x; z[n+1] = z[n]^2 + y"
    assert imult.intersection_multiplicity(Formula("z[31] - z[30]", definitions), Formula("z[0]", definitions)) == 31


def test_a_format_is_written_when_it_is_asked_for():
    tree = imult.explain("y^2 - x^3", "y^2 + x^3")
    assert [node.multiplicities for node in tree.nodes] == [(2, 2), (1, 1), (1, 1)]
    assert not isinstance(vars(tree)["svg"], str)
    assert pickle.loads(pickle.dumps(tree)) == tree == imult.Explanation(*dataclasses.astuple(tree))
    assert tree.svg.startswith("<") and isinstance(vars(tree)["svg"], str)


def test_plots_and_second_opinions():
    assert "1 drawn, 1 out of view" in imult.plot("y - x^2", "y - x", window=((0.5, 2), (0, 2))).svg
    assert imult.plot("y^2 - x^3", point=(1, 1)) != imult.plot("y^2 - x^3")
    assert imult.verify("x*y", "x", math.inf).agrees
    assert imult.verify("y^2 - x^3", "y", 4).message.endswith("it finds 3")
