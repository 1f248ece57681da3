"""SymPy's expressions, equations and polynomials as text."""

from typing import Any

import sympy

from ._errors import InputError, UnsupportedError
from ._text import Inputs, free_name, rational_text, univariate_text


def convert(inputs: Inputs) -> None:
    """Replaces SymPy's objects by text. Algebraic numbers in them make the field."""
    _take_from_polys(inputs)
    values = [_expression(value) for value in [*inputs.curves, *inputs.coordinates]]
    expressions = [value for value in values if isinstance(value, sympy.Basic)]
    _check_names(expressions)
    constants = list(dict.fromkeys(c for expression in expressions for c in _irrationals(expression)))
    known: dict[Any, str] = {}
    if constants:
        if inputs.field not in (None, "QQ"):
            raise InputError(f"with a given field, write {constants[0]} in terms of its generator")
        taken = {symbol.name for expression in expressions for symbol in expression.free_symbols}
        # A letter in a string must not turn into the generator.
        mixed = any(isinstance(value, str) for value in [*values, inputs.point])
        name = free_name("a_0" if mixed else "a", taken | set(inputs.variables or ()))
        inputs.field, known = _number_field(constants, name)
    texts = [_text(value, known) if isinstance(value, sympy.Basic) else value for value in values]
    count = len(inputs.curves)
    inputs.curves, inputs.coordinates[:] = texts[:count], texts[count:]


def _take_from_polys(inputs: Inputs) -> None:
    """A Poly knows the order of its variables, and its characteristic."""
    polys = [curve for curve in inputs.curves if isinstance(curve, sympy.Poly)]
    for p in {poly.domain.characteristic() for poly in polys if poly.domain.is_FiniteField}:
        if not sympy.isprime(p):
            raise UnsupportedError(f"modulus={p} means the integers modulo {p}, which are no field")
        inputs.field = inputs.field or f"GF({p})"
        if not str(inputs.field).startswith(f"GF({p})"):
            raise InputError(f"a curve over GF({p}) does not lie over {inputs.field}")
    equations = inputs.equations(inputs.curves)
    orders = {poly.gens for poly in equations if isinstance(poly, sympy.Poly) and len(poly.gens) > 1}
    if inputs.variables is None and orders:
        if len(orders) > 1:
            raise InputError("the polynomials have different generators: give variables=")
        inputs.variables = [str(symbol) for symbol in orders.pop()]


def _check_names(expressions: list[Any]) -> None:
    """Symbols of one name differ by their assumptions, or by being a Dummy. In text they would be merged."""
    named: dict[str, Any] = {}
    for symbol in {symbol for expression in expressions for symbol in expression.free_symbols}:
        if named.setdefault(symbol.name, symbol) != symbol:
            raise InputError(f"two different symbols are named {symbol.name}: use one, or rename the other")


def _expression(value: Any) -> Any:
    if isinstance(value, sympy.Poly):
        return value.as_expr()
    return value.lhs - value.rhs if isinstance(value, sympy.Equality) else value


def _irrationals(expression: Any) -> list[Any]:
    """The numbers outside Q from which sums, products and powers build the expression."""
    if expression.is_Symbol or expression.is_Rational:
        return []
    if expression.is_Add or expression.is_Mul or (expression.is_Pow and expression.exp.is_Integer):
        return [c for part in expression.args for c in _irrationals(part)]
    if expression.has(sympy.Float):
        raise InputError(f"{expression} is not exact: use sympy.Rational")
    if not getattr(expression, "is_number", False):
        raise InputError(f"{expression} is not a polynomial")
    return [expression]


def _number_field(constants: list[Any], name: str) -> tuple[str, dict[Any, str]]:
    """The field that the constants generate, and the text of each in it."""

    def text(highest_first: list[Any]) -> str:
        return univariate_text((rational_text(int(c.numerator), int(c.denominator)) for c in highest_first[::-1]), name)

    try:
        modulus, _, images = sympy.primitive_element(constants, ex=True, polys=True)
    except sympy.polys.polyerrors.NotAlgebraic as error:
        raise UnsupportedError(f"coefficients must be algebraic numbers: {error}") from None
    return f"QQ[{name}]/{text(modulus.all_coeffs())}", dict(zip(constants, map(text, images), strict=True))


def _text(expression: Any, known: dict[Any, str]) -> str:
    if expression.is_Symbol:
        if not expression.name.replace("{", "").replace("}", "").isidentifier():
            raise InputError(f"the symbol {expression.name!r} needs a plain name, such as x or x_1")
        return str(expression.name)
    if expression.is_Rational:
        return f"({rational_text(expression.p, expression.q)})"
    if expression in known:
        return known[expression]
    operator = "+" if expression.is_Add else "*" if expression.is_Mul else "^"
    return f"({operator.join(_text(part, known) for part in expression.args)})"
