"""Sage's curves, polynomials, points and fields as text, and the replacement for Sage's method.

Nothing here reads what Sage prints for a ring: that omits the modulus of a finite field.
"""

import functools
import math
from collections.abc import Callable
from typing import Any

from sage.rings.finite_rings.finite_field_base import FiniteField
from sage.rings.integer_ring import ZZ
from sage.rings.number_field.number_field_base import NumberField
from sage.rings.polynomial.multi_polynomial import MPolynomial
from sage.rings.polynomial.polynomial_element import Polynomial
from sage.rings.polynomial.polynomial_quotient_ring import PolynomialQuotientRing_generic
from sage.rings.rational_field import QQ
from sage.structure.element import Element, coercion_model

from . import _native
from ._errors import InputError, LimitError, UnsupportedError
from ._text import Inputs, comes_from, free_name, polynomial_text, univariate_text


def convert(inputs: Inputs) -> None:
    """Replaces Sage's objects by text, over the smallest field that holds them all."""
    curves = [_equation(curve) for curve in inputs.curves]
    rings = [curve.parent() for curve in curves if _is_polynomial(curve)]
    if inputs.variables is None and rings:
        orders = {ring.variable_names() for ring in rings if ring.ngens() > 1}
        if len(orders) != 1:
            raise InputError("the curves must lie in one ring with two or three variables, or else give variables=")
        inputs.variables = list(orders.pop())
    scalars = [c for c in [*curves, *inputs.coordinates] if isinstance(c, Element) and not _is_polynomial(c)]
    given = [inputs.field] if comes_from("sage", inputs.field) else []
    field = _common_field([*(ring.base_ring() for ring in rings), *(c.parent() for c in scalars), *given])
    text, element_text = _describe(field, set(inputs.variables or ()))
    if not isinstance(inputs.field, str):
        if given and given[0] not in (ZZ, field):
            raise InputError(f"the curves and the point do not lie over {given[0]}")
        inputs.field = text
    elif field is not QQ and not _native.canonical_field(inputs.field).startswith(_native.canonical_field(text)):
        raise InputError(f"{inputs.field} is not written as an extension of the curves' own field, {text}")

    def coefficient(c: Any) -> str:
        try:
            return element_text(field(c))
        except ZeroDivisionError:
            raise InputError(f"{c} has no value in {field}") from None

    def to_text(value: Any) -> Any:
        if not _is_polynomial(value):
            return coefficient(value) if isinstance(value, Element) else value
        terms = (([e] if isinstance(value, Polynomial) else e, coefficient(c)) for e, c in value.dict().items())
        return polynomial_text(terms, value.parent().variable_names())

    inputs.curves = [to_text(curve) for curve in curves]
    inputs.coordinates[:] = [to_text(c) for c in inputs.coordinates]


def _is_polynomial(value: object) -> bool:
    return isinstance(value, MPolynomial | Polynomial)


def _is_plane_curve(scheme: Any) -> bool:
    return len(scheme.defining_polynomials()) == 1 and scheme.ambient_space().dimension_relative() == 2


def _equation(curve: Any) -> Any:
    if not hasattr(curve, "defining_polynomials"):
        return curve
    if not _is_plane_curve(curve):
        raise InputError(f"this is not a curve with one equation in a plane: {curve}")
    return curve.defining_polynomials()[0]


def _common_field(rings: list[Any]) -> Any:
    # Rational numbers go into every field, though Sage has no coercion to a finite one.
    others = [ring for ring in rings if ring is not ZZ and ring is not QQ]
    try:
        return coercion_model.common_parent(*others) if others else QQ
    except TypeError:
        raise InputError(f"Sage has no common field for {' and '.join(map(str, dict.fromkeys(others)))}") from None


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


_originals: dict[type[Any], Any] = {}


def patch(multiplicity: Callable[[Any, Any, Any], int | float]) -> None:
    from sage.schemes.affine.affine_subscheme import AlgebraicScheme_subscheme_affine
    from sage.schemes.projective.projective_subscheme import AlgebraicScheme_subscheme_projective

    for cls in (AlgebraicScheme_subscheme_affine, AlgebraicScheme_subscheme_projective):
        original = _originals.setdefault(cls, cls.intersection_multiplicity)
        cls.intersection_multiplicity = _replacement(original, multiplicity)


def unpatch() -> None:
    while _originals:
        cls, original = _originals.popitem()
        cls.intersection_multiplicity = original


def _replacement(original: Any, multiplicity: Callable[[Any, Any, Any], int | float]) -> Any:
    @functools.wraps(original)
    def intersection_multiplicity(self: Any, X: Any, P: Any) -> Any:
        plane = self.ambient_space()
        curves = hasattr(X, "defining_polynomials") and X.ambient_space() == plane
        if not (curves and _is_plane_curve(self) and _is_plane_curve(X) and plane.base_ring().is_field()):
            return original(self, X, P)
        try:
            answer = multiplicity(self, X, plane(P))
        except (InputError, UnsupportedError, LimitError, TypeError):
            return original(self, X, P)
        # Code written for Sage's method expects its errors in these two cases.
        if answer == 0:
            raise TypeError(f"(={P}) must be a point in the intersection of this subscheme and (={X})")
        if answer == math.inf:
            raise TypeError(f"the intersection of this subscheme with (={X}) must be proper and finite")
        return ZZ(answer)

    return intersection_multiplicity
