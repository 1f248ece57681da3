"""The examples of releases 0.1.0 and 0.2.0, which must hold as they stand."""

import math
from pathlib import Path

import imult


def test_the_manual():
    assert imult.intersection_multiplicity("y^2 - x^3", "y^2 - x^3 - x^2") == 4
    assert imult.intersection_multiplicity("y - (x^2+1)^3", "y", "(i, 0)", field="QQ[i]/(i^2+1)") == 3
    assert imult.intersection_multiplicity("x*y", "x") == math.inf


def test_the_docstrings():
    assert imult.intersection_multiplicity("y*z - x^2", "z", (0, 1, 0), field="GF(7)") == 2
    assert imult.explain("y^2 - x^3", "y").multiplicity == 3
    assert [(orbit.point, orbit.multiplicity) for orbit in imult.points("y - x^2", "y").orbits] == [
        (("0", "0", "1"), 2)
    ]
    cusp = imult.singularity("y^2 - x^3")
    assert (cusp.name, cusp.milnor, cusp.delta, cusp.branches) == ("A2", 2, 1, 1)
    (orbit,) = imult.singular_points("y - x^3").orbits
    assert (orbit.point, orbit.singularity.name) == (("0", "1", "0"), "A2")


def test_results_are_built_from_their_old_attributes():
    branch = imult.Branch(1, ((2, 1), (1, 1)), (2, 3))
    assert imult.singularity("y^2 - x^3") == imult.Singularity(2, 2, 1, 1, "A2", "y^2", (branch,))


def test_the_manual_of_0_2():
    found = imult.Family("y^2 - x^3 - (t^2-2)*x^2", field="QQ(t)").milnor()
    assert (found.value, found.exceptions.jumps) == (1, (imult.Jump(where="t^2-2", degree=2, value=2),))
    klein = imult.genus("x^3*y + y^3*z + z^3*x")
    assert (klein.genus, klein.delta) == (3, 0)
    assert imult.affine_colength(["x^2 - x", "x*y", "y^2 - y"]) == 3
    rows = imult.check(Path(__file__).parents[3] / "tests/released/ovals.csv")
    assert [(row.line, row.value, row.verdict) for row in rows] == [(2, 1, "ok"), (3, 0, "ok"), (4, 1, "wrong")]
