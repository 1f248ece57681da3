"""Counts over finite fields. The expected values are theorems, or those of Sage."""

import pytest

import imult


def test_a_hermitian_curve_is_maximal():
    f = "y^3 + y - x^4"
    assert imult.number_of_points(f, field="GF(9)") == imult.rational_places(f, field="GF(9)") == 28
    # (1 + 3t)^6
    assert imult.l_polynomial(f, field="GF(9)") == (1, 18, 135, 540, 1215, 1458, 729)


@pytest.mark.parametrize(
    ("f", "field", "error", "cause"),
    [
        ("y - x^2", "QQ", imult.InputError, "finite field"),
        ("y - x^2", "GF(5)(t)", imult.InputError, "finite field"),
        ("x*y", "GF(5)", imult.InputError, "reducible"),
        ("x^4 + y^4 + 1", "GF(10007)", imult.LimitError, "zeta limit"),
    ],
)
def test_errors_name_their_cause(f, field, error, cause):
    with pytest.raises(error, match=cause):
        imult.l_polynomial(f, field=field)


@pytest.mark.parametrize("field", ["GF(3)", "GF(4, 'a')", "GF(5)"])
def test_answers_are_those_of_sage(sage, field):
    curve = sage(f"P.<x,y,z> = ProjectiveSpace({field}, 2)\nC = Curve(y^2*z^3 + x*y*z^3 + x^5 + x^4*z + x^2*z^3)")["C"]
    assert [imult.number_of_points(curve)] == curve.count_points(1)
    assert imult.rational_places(curve) == len(curve.function_field().places(1))
    assert list(imult.l_polynomial(curve)) == curve.function_field().L_polynomial().list()


@pytest.mark.parametrize("field", ["GF(5).algebraic_closure()", "Frac(GF(5)['t'])"])
def test_an_infinite_field_of_sage_is_refused(sage, field):
    with pytest.raises(imult.Error):
        imult.number_of_points(sage(f"R.<x,y> = {field}[]\nf = y - x^2")["f"])
