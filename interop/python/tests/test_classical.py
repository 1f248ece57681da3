"""Flexes, duals, parametrised curves, the resolution of one curve, and real branches."""

import pickle
import random

import pytest

import imult


def test_the_flexes_of_a_cubic_are_nine_and_three_are_real():
    found = imult.flexes("y^2 - x^3 - x - 1", decimals=True)
    assert (found.count, {orbit.contact for orbit in found.orbits}, found.lines) == (9, {3}, None)
    points = [point for orbit in found.orbits for point in orbit.decimals]
    assert sum(all(c.imag == 0 for c in point) for point in points) == 3
    assert pickle.loads(pickle.dumps(found)) == found


def test_a_hermitian_curve_is_not_reflexive():
    found = imult.flexes("x*(y^3 + y - x^4)", field="GF(3)")
    assert (found.count, found.lines, [contact for _, contact in found.generic_contacts]) == (28, "x", [3])


def test_a_dual_leaves_lines_out():
    with pytest.warns(UserWarning, match="the dual of a line is a point"):
        found = imult.dual("u*(u^2 + 2*v^2 - 1)")
    assert found == imult.Dual("2*u^2 + v^2 - 2", 2, ("u", "v"), "u")
    with pytest.raises(imult.InputError, match="repeated component"):
        imult.dual("(y - x^2)^2")


def test_duals_agree_with_elimination_in_sage(sage):
    rng = random.Random(1)
    for field in ["QQ", "GF(2)", "GF(3)", "GF(32003)"]:
        scope = sage(f"R.<a,b,x,y> = {field}[]")
        ring, a, b, x, y = (scope[name] for name in "Rabxy")
        done = 0
        while done < 3:
            f = a * b + sum(rng.randint(1, 5) * a ** rng.randint(0, 2) * b ** rng.randint(0, 2) for _ in range(3))
            u, v = f.derivative(a), f.derivative(b)
            w = -a * u - b * v
            if f.degree() < 2 or [e for _, e in f.factor()] != [1] or w % f == 0:
                continue
            (expected,) = ring.ideal(f, x * w - u, y * w - v).saturation(w)[0].elimination_ideal([a, b]).gens()
            found = ring(imult.dual(str(f(x, y, 0, 0)), field=field).curve)
            assert found * expected.lc() == expected * found.lc(), f
            done += 1


def test_a_pair_is_a_parametrisation():
    (t,) = imult.Field().variables("t")
    x, y = imult.Field().variables("x", "y")
    for branch in ["(t^4, t^6 + t^7)", ("t^4", "t^6 + t^7"), (t**4, t**6 + t**7)]:
        assert imult.branches(branch).orbits[0].semigroup == (4, 6, 13)
        assert imult.intersection_multiplicity(branch, y**2 - x**3) == 13
    # A long polynomial is passed on as definitions.
    long = sum(t**n for n in range(3, 40))
    assert imult.intersection_multiplicity((t**2, long * long), (t, 0)) == 6
    with pytest.warns(UserWarning, match="degree 2"):
        assert imult.singularity((t**4, t**6)).name == "A2"
    for bad in [(t, t, t), (1, 2), (x, x**2), ("s", "t")]:
        with pytest.raises(imult.InputError):
            imult.genus(bad)


def test_parametrisations_of_sage_and_sympy(sage, need):
    for ring in ["K[]", "FunctionField(K)"]:
        scope = sage(f"K.<i> = GF(9, modulus=[1, 0, 1])\nR.<t> = {ring}\nP.<u,v> = K[]")
        t, i, u, v = (scope[name] for name in "tiuv")
        assert imult.intersection_multiplicity((t / (1 + t), i * t**2), v - i * u**2) == 3
    t = need("sympy").Symbol("t")
    assert imult.dual(((1 - t**2) / (1 + t**2), 2 * t / (1 + t**2))).curve == "x^2 + y^2 - 1"


def test_one_curve_is_resolved():
    found = imult.explain("y^2 - (x - 1)^3", point=(1, 0))
    assert (found.delta, found.branches, found.blowups) == (1, 1, 3)
    assert [(node.multiplicity, node.satellite) for node in found.nodes] == [(2, False), (1, False), (1, True)]
    assert found.svg.startswith("<svg") and pickle.loads(pickle.dumps(found)) == found


def test_real_branches():
    assert [imult.branches(f).real for f in ["x^2 - y^4", "x^2 + y^4", "x - 1"]] == [2, 0, 0]
    assert [orbit.real for orbit in imult.branches("x^3 - 2*y^3").orbits] == [1]
    assert imult.branches("x^2 - y^4", field="GF(7)").real is None
