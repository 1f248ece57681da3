"""Sage's curves, polynomials, points and fields as text.

Nothing here reads what Sage prints for a ring: that omits the modulus of a finite field.
"""

from collections.abc import Callable, Sequence
from typing import Any

from sage.rings.finite_rings.finite_field_base import FiniteField
from sage.rings.fraction_field import FractionField_generic
from sage.rings.integer_ring import ZZ
from sage.rings.number_field.number_field_base import NumberField
from sage.rings.polynomial.multi_polynomial import MPolynomial
from sage.rings.polynomial.polynomial_element import Polynomial
from sage.rings.polynomial.polynomial_quotient_ring import PolynomialQuotientRing_generic
from sage.rings.rational_field import QQ
from sage.structure.element import Element, coercion_model

from . import _native
from ._errors import InputError, UnsupportedError
from ._text import Inputs, comes_from, free_name, polynomial_text, univariate_text


def convert(inputs: Inputs) -> None:
    """Replaces Sage's objects by text, over the smallest field that holds them all."""
    curves = [_equation(curve) for curve in inputs.curves]
    rings = [curve.parent() for curve in curves if _is_polynomial(curve)]
    planes = [curve.parent() for curve in inputs.equations(curves) if _is_polynomial(curve)]
    if inputs.variables is None and planes:
        orders = {ring.variable_names() for ring in planes if ring.ngens() > 1}
        if len(orders) != 1:
            raise InputError("the curves must lie in one ring with two or three variables, or else give variables=")
        inputs.variables = list(orders.pop())
    scalars = [c for c in [*curves, *inputs.coordinates] if isinstance(c, Element) and not _is_polynomial(c)]
    given = [inputs.field] if comes_from("sage", inputs.field) else []
    field = _common_field([*(ring.base_ring() for ring in rings), *(c.parent() for c in scalars), *given])
    letters = [name for n in inputs.traced if _is_polynomial(curves[n]) for name in curves[n].parent().variable_names()]
    taken = {*(inputs.variables or ()), *inputs.parameters, *letters}
    if isinstance(field, FractionField_generic) and _is_polynomial(field.ring().gen()):
        text, element_text = _describe_fractions(field, taken, inputs.parameters)
    else:
        text, element_text = _describe(field, taken)
    if not isinstance(inputs.field, str):
        if given and given[0] not in (ZZ, field):
            raise InputError(f"the curves and the point do not lie over {given[0]}")
        inputs.field = text
    elif field is not QQ and not _native.field_and_generators(inputs.field)[0].startswith(
        _native.field_and_generators(text)[0]
    ):
        raise InputError(f"{inputs.field} is not written as an extension of the curves' own field, {text}")

    def coefficient(c: Any) -> str:
        try:
            return element_text(field(c))
        except ZeroDivisionError:
            raise InputError(f"{c} has no value in {field}") from None

    def to_text(value: Any) -> Any:
        if _is_polynomial(value):
            return _polynomial(value, coefficient, value.parent().variable_names())
        return coefficient(value) if isinstance(value, Element) else value

    inputs.curves = [to_text(curve) for curve in curves]
    inputs.coordinates[:] = [to_text(c) for c in inputs.coordinates]


def as_quotient(value: Any) -> tuple[Any, Any]:
    """The numerator and the denominator of a rational function. Any other value has the denominator 1."""
    is_fraction = not _is_polynomial(value) and callable(getattr(value, "numerator", None))
    return (value.numerator(), value.denominator()) if is_fraction and _is_polynomial(value.numerator()) else (value, 1)


def _polynomial(f: Any, coefficient: Callable[[Any], str], names: Sequence[str]) -> str:
    terms = (([e] if isinstance(f, Polynomial) else e, coefficient(c)) for e, c in f.dict().items())
    return polynomial_text(terms, names)


def _is_polynomial(value: object) -> bool:
    return isinstance(value, MPolynomial | Polynomial)


def is_plane_curve(scheme: Any) -> bool:
    return len(scheme.defining_polynomials()) == 1 and scheme.ambient_space().dimension_relative() == 2


def _equation(curve: Any) -> Any:
    if not hasattr(curve, "defining_polynomials"):
        return curve
    if not is_plane_curve(curve):
        raise InputError(f"this is not a curve with one equation in a plane: {curve}")
    return curve.defining_polynomials()[0]


def _common_field(rings: list[Any]) -> Any:
    # Rational numbers go into every field, though Sage has no coercion to a finite one.
    others = [ring for ring in rings if ring is not ZZ and ring is not QQ]
    try:
        return coercion_model.common_parent(*others) if others else QQ
    except TypeError:
        raise InputError(f"Sage has no common field for {' and '.join(map(str, dict.fromkeys(others)))}") from None


def _describe_fractions(field: Any, taken: set[str], parameters: list[str]) -> tuple[str, Callable[[Any], str]]:
    """As `_describe`, for the constants of a field of rational functions. Its variables join `parameters`."""
    names = []
    for wanted in field.variable_names():
        names.append(wanted if wanted in parameters else free_name(wanted, taken))
        taken.add(names[-1])
    parameters.extend(name for name in names if name not in parameters)
    text, constant_text = _describe(_common_field([field.base_ring()]), taken)

    def element_text(c: Any) -> str:
        parts = (_polynomial(field.ring()(f), constant_text, names) for f in (c.numerator(), c.denominator()))
        return "(({})/({}))".format(*parts) if c else "0"

    return text, element_text


def _describe(field: Any, taken: set[str]) -> tuple[str, Callable[[Any], str]]:
    """The text of a field, and the function that writes its elements. Its generators' names join `taken`."""
    if field is QQ:
        return "QQ", str
    p = int(field.characteristic())
    if 0 < p < 2**63 and ZZ(p).is_prime() and field.cardinality() == p:
        return f"GF({p})", lambda c: str(int(c))
    if isinstance(field, FiniteField) and p < 2**63:
        base, modulus = field.prime_subfield(), field.modulus()
    elif isinstance(field, NumberField):
        base, modulus = field.base_field(), field.relative_polynomial()
    elif isinstance(field, PolynomialQuotientRing_generic) and field.base_ring().is_field():
        base, modulus = field.base_ring(), field.modulus()
    else:
        raise UnsupportedError(
            f"imult needs polynomials and points over QQ, a number field, or a finite field of characteristic below "
            f"2^63, not over {field}"
        )
    below, base_text = _describe(base, taken)
    name = free_name(field.variable_name(), taken)
    taken.add(name)

    def element_text(c: Any) -> str:
        return univariate_text(map(base_text, (c.polynomial() if isinstance(field, FiniteField) else c).list()), name)

    return f"{below}[{name}]/{univariate_text(map(base_text, modulus.list()), name)}", element_text
