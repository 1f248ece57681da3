"""The real Sage: its objects as input, its answers as the reference, and the patch of its method."""

import math
import random

import pytest

import imult

FIELDS = [
    "QQ",
    "QuadraticField(-1)",
    "NumberField(2*t^3 - 3, 'a')",
    "CyclotomicField(5)",
    "GF(2)",
    "GF(32003)",
    "GF(9)",
    "GF(9, 'i', modulus=t^2 + 1)",
    "GF(2^17, 'b')",
    "GF(1009^2, 'c')",
]


def make_field(sage, text):
    return sage(f"t = polygen(ZZ)\nK = {text}")["K"]


def element(field, rng):
    return field(rng.randint(-3, 3)) + rng.randint(-2, 2) * field.gen() ** rng.randint(1, 3)


def tangent_pair(field, u, v, rng):
    """Two curves through u = v = 0 with a tangent in common. Neither is a constant."""
    tangent = v - element(field, rng) * u

    def curve(degree):
        monomials = [u**i * v ** (degree + 1 - i) for i in rng.sample(range(degree + 2), 2)]
        return tangent**degree + sum(element(field, rng) * monomial for monomial in monomials)

    return curve(rng.randint(1, 2)), curve(rng.randint(1, 2))


@pytest.fixture
def patched(sage):
    imult.patch_sage()
    yield
    imult.unpatch_sage()


@pytest.mark.parametrize("name", FIELDS)
@pytest.mark.parametrize("projective", [False, True])
def test_answers_are_those_of_sage(sage, name, projective):
    field, rng, answers = make_field(sage, name), random.Random(name), []
    scope = sage("A.<x,y> = AffineSpace(K, 2)\nP.<u,v,w> = ProjectiveSpace(K, 2)", K=field)
    x, y, plane = scope["x"], scope["y"], scope["P" if projective else "A"]
    while len(answers) < 5:
        a, b = element(field, rng), element(field, rng)
        pair, point = tangent_pair(field, x - a, y - b, rng), [a, b]
        if pair[0].is_constant() or pair[1].is_constant():
            continue
        if projective:
            # The line at infinity becomes u = 0.
            u, v, w = plane.gens()
            pair = [sum(c * v**i * w**j * u ** (f.degree() - i - j) for (i, j), c in f.dict().items()) for f in pair]
            point = [1, a, b]
        first, second = (scope["Curve"](f, plane) for f in pair)
        if first.intersection(second).dimension() == 0:
            answers.append(first.intersection_multiplicity(second, plane(point)))
            assert imult.intersection_multiplicity(first, second, plane(point)) == answers[-1], pair
            assert imult.intersection_multiplicity(*pair, point) == answers[-1], pair
    assert max(answers) > 1


# Sage's own method is no reference here: it answers 0 where a generator has the name of a variable.
MORE_FIELDS = [
    "NumberField(2*t^3 - 3, 'x')",
    "NumberField([t^2 - 2, 3*t^2 - 5], 'a,b')",
    "GF(4, 'a')['b'].quotient(t^3 + t + 1, 'b')",
    "Zmod(7)",
]


@pytest.mark.parametrize("name", FIELDS + MORE_FIELDS)
def test_the_true_modulus_is_used(sage, name):
    """The point is on the first curve only if imult multiplies as Sage does."""
    field, rng = make_field(sage, name), random.Random(name)
    x, y = sage("R.<x,y> = K[]", K=field)["R"].gens()
    c = field.gen() + field.base_ring().gen() * element(field, rng)
    assert imult.intersection_multiplicity(y - x**7, (x - c) ** 3, (c, c**7)) == 3
    assert imult.intersection_multiplicity(y - x**7, (x - c) ** 3, (c, c**7 + 1)) == 0


def test_rings_and_points_are_brought_together(sage):
    scope = sage("R.<y,x> = ZZ[]\nK.<i> = QuadraticField(-1)\nf = y - (x^2 + 1)^2\nF = GF(2)")
    f, y, x = scope["f"], scope["y"], scope["x"]
    assert imult.intersection_multiplicity(f, y, (0, scope["i"])) == 2
    assert imult.intersection_multiplicity(f, "y", (0, 1), field=scope["F"]) == 4
    assert imult.intersection_multiplicity(f, y, (0, 1), field="GF(2)") == 4
    assert imult.intersection_multiplicity(x * y, x) == math.inf
    assert imult.singularity(y**2 - x**3).name == "A2"


def test_orbits_over_a_number_field_can_be_asked_again(sage):
    scope = sage("K.<a> = QuadraticField(2)\nR.<x,y> = K[]\nf = y - (x^2 - a)^2")
    (orbit,) = imult.points(scope["f"], scope["y"]).orbits
    assert imult.intersection_multiplicity(scope["f"], scope["y"], orbit.point, field=orbit.field) == 2
    with pytest.raises(imult.InputError, match="extension"):
        imult.intersection_multiplicity(scope["f"], scope["y"], field="QQ[a]/(a^2+1)")


@pytest.mark.parametrize(
    ("code", "error"),
    [
        ("R.<x,y> = RR[]\nf, g = x, y", imult.UnsupportedError),
        ("R.<x,y> = Zmod(8)[]\nf, g = x, y", imult.UnsupportedError),
        ("R.<x,y> = RR['t'].fraction_field()[]\nf, g = x, y", imult.UnsupportedError),
        ("A.<x,y,z> = AffineSpace(QQ, 3)\nf, g = A.subscheme(x), A.subscheme(y)", imult.InputError),
        ("f, g = QQ['x,y'].gen(0), QQ['y,x'].gen(0)", imult.InputError),
        ("f, g = GF(3)['x,y'].gen(0), GF(5)['x,y'].gen(1)", imult.InputError),
    ],
)
def test_other_rings_and_schemes_are_refused(sage, code, error):
    scope = sage(code)
    with pytest.raises(error):
        imult.intersection_multiplicity(scope["f"], scope["g"])


# Sage's own method refuses this pair for its shared component, which misses the origin.
SHARED = "A.<x,y> = AffineSpace(QQ, 2)\nC, D = Curve((x-1)*(y-x^2)), Curve((x-1)*y)\n"


def test_the_patch_is_undone(sage, patched):
    imult.patch_sage()
    scope = sage(SHARED + "n, m = C.intersection_multiplicity(D, A(0, 0)), C(0, 0).intersection_multiplicity(D)")
    assert scope["n"] == scope["m"] == 2 and scope["n"].parent() is scope["ZZ"]
    imult.unpatch_sage()
    with pytest.raises(TypeError, match="proper and finite"):
        sage(SHARED + "C.intersection_multiplicity(D, A(0, 0))")


@pytest.mark.parametrize(("point", "message"), [("2, 4", "must be a point in"), ("1, 5", "proper and finite")])
def test_the_patch_keeps_sages_errors(sage, patched, point, message):
    texts = []
    for _ in ("patched", "unpatched"):
        with pytest.raises(TypeError, match=message) as caught:
            sage(SHARED + f"C.intersection_multiplicity(D, A({point}))")
        texts.append(str(caught.value))
        imult.unpatch_sage()
    assert texts[0] == texts[1]


def test_the_patch_gives_the_genus_where_sage_takes_too_long(sage, patched):
    """The curve of the points of period 5 has genus 14, by Bousch's formula."""
    code = "R.<x,c> = QQ[]\nf = x\nfor _ in range(5): f = f^2 + c\nC = Curve((f - x) // (x^2 + c - x))\n"
    scope = sage(code + "genera = [C.genus(), C.geometric_genus(), C.projective_closure().geometric_genus()]")
    assert scope["genera"] == [14] * 3 and scope["genera"][0].parent() is scope["ZZ"]


def test_ideals_and_families_go_in_as_they_are(sage):
    scope = sage(
        "R.<x,y> = QQ[]\nJ = R.ideal(x^3 + x, x*y, y^2)\nK.<t> = Frac(GF(7)['t'])\nS.<u,v> = K[]\nf = v - u^2/t"
    )
    assert imult.affine_colength(scope["J"]) == scope["J"].vector_space_dimension() == 4
    found = imult.Family(scope["f"], "v - u^2 - u^5").intersection_multiplicity()
    assert (found.value, [jump.value for jump in found.exceptions.jumps], found.exceptions.undefined) == (
        2,
        [5],
        ("t",),
    )


@pytest.mark.parametrize(
    "code",
    [
        "S.<x,y,z> = ProjectiveSpace(GF(7), 2)\nC, D, P = Curve(z*(y*z - x^2)), Curve(z*y), S(0, 0, 1)",
        "S.<x,y,z> = AffineSpace(QQ, 3)\nC, D, P = S.subscheme([y - x^2, z]), S.subscheme([y]), S(0, 0, 0)",
        "S.<x,y> = AffineSpace(QQ['t'].fraction_field(), 2)\nC, D, P = S.subscheme(y - x^2), S.subscheme(y), S(0, 0)",
    ],
)
def test_the_patch_takes_plane_curves_and_leaves_the_rest(sage, patched, code):
    assert sage(code + "\nn = C.intersection_multiplicity(D, P)")["n"] == 2
