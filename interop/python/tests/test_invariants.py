"""The invariants, families and files. The expected values are those of Singular, or of the textbooks."""

import math
import pickle
import time
from fractions import Fraction

import pytest

import imult


def test_a_singularity_has_its_finer_invariants():
    found = imult.singularity("x^5 + x^2*y^2 + y^5", tjurina=True)
    assert (found.milnor, found.tjurina, found.equisingular_tjurina, found.name) == (11, 10, 10, "T(2,5,5)")
    assert (found.ordinary, found.log_canonical_threshold) == (False, Fraction(1, 2))
    assert imult.singularity("y^2", tjurina=True).tjurina == imult.tjurina("y^2") == math.inf


def test_branches():
    found = imult.branches("((y^2 - x^3)^2 - 4*x^5*y - x^7) * (x^2 + y^2)", terms=0)
    assert [(orbit.degree, orbit.semigroup) for orbit in found.orbits] == [(1, (4, 6, 13)), (2, (1,))]
    assert found.intersections == ((None, 4, 4), (4, None, 1), (4, 1, None)) and found.delta == 17
    with pytest.raises(imult.InputError, match="repeated"):
        imult.branches("y^2")


def test_colengths():
    generators = ["x^3 + x", "x*y", "y^2"]
    assert (imult.colength(generators), imult.colength(generators, ("I", 0)), imult.affine_colength(generators)) == (
        2,
        1,
        4,
    )
    assert (imult.colength(["x*y"]), imult.colength_basis(["x*y"])) == (math.inf, None)
    with pytest.raises(TypeError, match="list"):
        imult.colength("x")


def test_the_genus_warns_of_components():
    with pytest.warns(UserWarning, match="components") as caught:
        found = imult.genus("x^2 + y^2")
    assert (found.genus, found.components, caught[0].filename) == (-1, (imult.Component(2, 1, 0),), __file__)


def test_families():
    curves = "y^2 - (t^2+t+3)*x^5 + x^7", "y - (t^2-7)*x - 7*x^2"
    found = imult.Family(*curves, field="QQ(t)").intersection_multiplicity()
    assert (found.value, found.exceptions.jumps) == (2, (imult.Jump("t^2-7", 2, 4),))
    with pytest.warns(UserWarning, match="4 where t\\^2-7"):
        assert imult.intersection_multiplicity(*curves, parameters="t") == 2
    moving = imult.Family("y - x^2", "y - 2*x/t + 1/t^2", point=("1/t", "1/t^2"), parameters=["t"])
    assert moving.intersection_multiplicity() == imult.Generic(2, imult.Exceptions((), ("t",), ("t",)))
    with pytest.raises(imult.UnsupportedError, match="parameter"):
        imult.genus("y^2 - x^3 - t", field="QQ(t)")


def test_families_in_the_whole_plane():
    hesse = imult.Family("x^3 + y^3 + z^3 - 3*t*x*y*z", parameters="t")
    assert hesse.genus().exceptions.jumps == (imult.Jump("t-1", 1, -2), imult.Jump("t^2+t+1", 2, -2))
    assert (hesse.singularities().value, hesse.singularities().at_infinity) == ("smooth", "3A1")
    assert "A general member" in hesse.plot().svg
    touching = imult.Family("y - x^2", "y - t", parameters="t").intersection_pattern()
    assert (touching.value, touching.exceptions.jumps) == (((1, 2),), (imult.Jump("t", 1, ((2, 1),)),))
    assert imult.Family("x^4 + y^5 + t*x^2*y^3", parameters="t").quantity("tjurina").exceptions.jumps[0].value == 12
    assert imult.Family("y^2 - x^3 - t*x", point="affine", parameters="t").milnor().value == 2
    assert imult.Family("x^2 + t*(y^2 + 1)", parameters="t").genus().exceptions.jumps[0].value is None


def test_files(tmp_path):
    session = tmp_path / "session.log"
    session.write_text("> ring r = (0,t),(x,y),ds;\n> vdim(std(ideal(y2-x3, y-tx)));\n3\n")
    (row,) = imult.check(session)
    assert (row.line, row.value, row.claimed_value, row.verdict) == (2, 2, 3, "wrong")
    assert row.exceptions.jumps == (imult.Jump("t", 1, 3),) and pickle.loads(pickle.dumps(row)) == row
    curves = tmp_path / "curves.txt"
    curves.write_text("y^3 - x^7\nx +* y\n")
    good, bad = imult.batch(curves, quantity="semigroup", jobs=1)
    assert (good.value, good.error, bad.value, bad.line) == ((3, 7), None, None, 2) and bad.error
    assert imult.check(tmp_path / "missing")[0].verdict == "unchecked"


def test_a_census(tmp_path):
    curves = tmp_path / "curves.txt"
    curves.write_text("y^2 - x^3\ny - x^3\nx^2*y\n")
    rows = imult.batch(curves, quantity="singularities,genus")
    assert [(row.line, row.value) for row in rows] == [
        (1, "A2"),
        (1, 0),
        (2, "A2"),
        (2, 0),
        (3, "nonreduced"),
        (3, None),
    ]
    assert imult.tally(curves, quantity="singularities,genus") == [
        imult.Combination(2, {"singularities": "A2", "genus": 0}),
        imult.Combination(1, {"singularities": "nonreduced", "genus": "error"}),
    ]
    with pytest.raises(imult.InputError):
        imult.tally(tmp_path / "missing")
    assert imult.is_irreducible("x^2 + y^2") and not imult.is_irreducible("x^2 + y^2", field="CC")
    assert (imult.total_delta("x^2*y"), imult.components("x^2*y")) == (float("inf"), 2)


def test_the_timeout_holds_in_a_large_number_field():
    start = time.monotonic()
    with pytest.raises(imult.LimitError, match="^time limit"):
        imult.points("x^40 + y^39 + a*x*y + 1", "(x + a*y + 1)^40 - x", field="QQ[a]/(a^200 - a - 1)", timeout=0.5)
    assert time.monotonic() - start < 5
