"""Adjoints, Weierstrass semigroups and Riemann-Roch spaces."""

import doctest
import re
from pathlib import Path

import pytest

import imult


def test_the_conics_through_the_nodes_of_a_lemniscate_are_circles_through_the_origin():
    assert imult.adjoints("(x^2 + y^2)^2 - x^2 + y^2", 2) == ("x", "y", "x^2 + y^2")


def test_the_semigroup_of_a_hermitian_curve_is_the_same_at_each_rational_point():
    for point in ("0:1:0", (0, 0), ("1", "2")):
        assert imult.weierstrass_semigroup("y^3 + y - x^4", point, field="GF(9)") == (3, 4)


def test_a_point_of_order_six_gives_a_principal_divisor():
    dimensions = [len(imult.riemann_roch("y^2 - x^3 - 1", f"{n}*(2, 3) - {n}*(0:1:0)")) for n in range(1, 8)]
    assert dimensions == [0, 0, 0, 0, 0, 1, 0]


def test_bad_input_is_refused():
    with pytest.raises(imult.InputError, match="reducible"):
        imult.adjoints("x^4 - y^4")
    with pytest.raises(imult.InputError, match="natural number"):
        imult.adjoints("x^4 + y^4 - 1", -1)
    with pytest.raises(imult.InputError, match="not on the curve"):
        imult.riemann_roch("y^2 - x^3 - 1", "(1, 1)")
    with pytest.raises(TypeError, match="a divisor is a string"):
        imult.riemann_roch("y^2 - x^3 - 1", {(0, 1): 2})


def test_the_code_of_the_manual(sage, need):
    manual = (Path(__file__).parents[3] / "docs" / "places.md").read_text(encoding="utf-8")
    blocks = re.findall(r"^```sage\n(.*?)^```", manual, re.MULTILINE | re.DOTALL)
    preparse = need("sage.repl.preparse").preparse
    text = re.sub(r"^sage: (.*)", lambda line: ">>> " + preparse(line[1]), "".join(blocks), flags=re.MULTILINE)
    result = doctest.DocTestRunner().run(doctest.DocTestParser().get_doctest(text, sage(""), "places.md", None, 0))
    assert result.attempted and not result.failed


def test_conjugate_branches_are_several_places_over_a_closed_field():
    assert len(imult.riemann_roch("x^2 + y^2 + x^3", "(0, 0)")) == 3
    with pytest.raises(imult.InputError, match="branch"):
        imult.riemann_roch("x^2 + y^2 + x^3", "(0, 0)", field="CC")
