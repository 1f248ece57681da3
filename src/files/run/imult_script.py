"""A call in Sage, written as a script that makes it again from plain polynomials."""

from __future__ import annotations

import importlib
from typing import Any

# These stand for a smooth curve, though their equation may be singular at infinity.
SMOOTH_MODELS = ("HyperellipticCurve_generic", "CyclicCover_generic")
GENERA = ("genus", "geometric_genus")
# The arguments of these are the degree of an extension, or the name of a variable.
COUNTS = ("count_points", "number_of_rational_points", "number_of_rational_places", "L_polynomial")
PLAIN_ORDERS = ("lex", "deglex", "degrevlex", "invlex", "neglex", "negdeglex", "negdegrevlex")


def sage(module: str) -> Any:
    return importlib.import_module(f"sage.{module}")


def is_a(value: object, module: str, name: str) -> bool:
    return isinstance(value, getattr(sage(module), name))


def is_kind_of(value: object, *names: str) -> bool:
    """As `is_a`, for classes whose modules a modular Sage may lack."""
    return any(kind.__name__ in names for kind in type(value).__mro__)


def lists_finite_curve(value: Any) -> bool:
    """Whether `rational_points` gives the points of a plane curve over a finite field."""
    if not is_kind_of(value, "AlgebraicScheme_subscheme") or is_kind_of(value, *SMOOTH_MODELS):
        return False
    space = value.ambient_space()
    is_plane = is_kind_of(space, "AffineSpace_finite_field", "ProjectiveSpace_finite_field")
    return is_plane and space.dimension_relative() == 2 and len(value.defining_polynomials()) == 1


class NoCurveError(Exception):
    """Why a call cannot be written as one on plane curves over an exact field."""


class Script:
    """Statements that declare one field and one plane or ring, and expressions for what lies in them."""

    def __init__(self) -> None:
        self.statements: list[str] = []
        self.field: Any = None
        self.names: tuple[str, ...] = ()
        self.space = ""
        self.order = "degrevlex"
        # Whether the field is QQbar or AA, of which only the rational numbers can be written.
        self.is_closure = False
        # Whether elements of the field print as codes that look like integers, as under `repr='int'`.
        self.prints_codes = False

    def declare_field(self, field: Any) -> None:
        rationals = sage("rings.rational_field").QQ
        is_finite = is_a(field, "rings.finite_rings.finite_field_base", "FiniteField")
        if field is rationals or field is sage("rings.integer_ring").ZZ:
            self.statements.append(f"imult_field = {'QQ' if field is rationals else 'ZZ'}")
            return
        is_residues = is_a(field, "rings.finite_rings.integer_mod_ring", "IntegerModRing_generic")
        if (is_finite or is_residues) and field.order().is_prime():
            if str(field.one()) != "1":
                raise NoCurveError("this prime field prints its elements as logarithms")
            self.statements.append(f"imult_field = GF({field.order()})")
            return
        if is_a(field, "rings.abc", "AlgebraicField_common"):
            self.statements.append(
                f"imult_field = {'AA' if is_a(field, 'rings.abc', 'AlgebraicRealField') else 'QQbar'}"
            )
            self.is_closure = True
            return
        if is_kind_of(field, "RationalFunctionField"):
            field = field.field()
        if is_a(field, "rings.fraction_field", "FractionField_generic") and hasattr(field.ring(), "variable_names"):
            self.declare_field(field.base_ring())
            names = ", ".join(field.variable_names())
            self.statements.append(f"imult_line.<{names}> = imult_field[]")
            self.statements.append("imult_field = Frac(imult_line)")
            self.statements.extend(f"{name} = imult_field({name})" for name in field.variable_names())
            return
        prints_codes = is_finite and str(field.gen()).isdigit()
        if is_finite:
            # The reader treats every such `repr` alike.
            notation = ", repr='int'" if prints_codes else ""
            base, modulus, form = field.prime_subfield(), field.modulus(), f"GF({field.order()}, modulus=%s{notation})"
        elif is_a(field, "rings.number_field.number_field_base", "NumberField"):
            base, modulus = field.base_field(), field.relative_polynomial()
            form = "NumberField(%s)" if base is rationals else "imult_field.extension(%s)"
        elif is_kind_of(field, "PolynomialQuotientRing_field"):
            base, modulus, form = field.base_ring(), field.modulus(), "imult_field.extension(%s)"
        else:
            raise NoCurveError(f"the coefficients lie in {field}, which is not Q, a number field or a finite field")
        self.declare_field(base)
        self.statements.append("imult_line.<imult_t> = imult_field[]")
        modulus = self.exact(modulus.change_variable_name("imult_t"))
        self.statements.append(f"imult_field.<{field.variable_name()}> = {form % modulus}")
        self.prints_codes = prints_codes

    def declare(self, field: Any, names: tuple[str, ...], space: str) -> None:
        """Declares the ring or the plane, unless an earlier argument has. `space` makes it from `imult_ring`."""
        if self.field is None:
            self.field, self.names, self.space = field, names, space
            self.declare_field(field)
        elif names != self.names or not self.field.has_coerce_map_from(field):
            raise NoCurveError("the arguments do not lie in one plane over one field")

    def exact(self, value: Any) -> Any:
        """A number or a polynomial, in a form that prints exactly."""
        # Singular prints the coefficients of its own polynomials, and knows no codes.
        if self.prints_codes and not is_kind_of(value, "MPolynomial_libsingular"):
            if not is_kind_of(value, "FiniteField_givaroElement"):
                raise NoCurveError("the field has a `repr` under which Sage prints these coefficients as codes")
            return value.polynomial()
        if not self.is_closure:
            return value
        rationals = sage("rings.rational_field").QQ
        try:
            return value.change_ring(rationals) if hasattr(value, "monomials") else rationals(value)
        except (TypeError, ValueError):
            raise NoCurveError(f"a coefficient in {self.field} is not rational; a number field names it") from None

    def number(self, value: Any) -> str:
        if self.field is None or not self.field.has_coerce_map_from(sage("structure.element").parent(value)):
            raise NoCurveError(f"the argument {value} does not lie in the field of the curve")
        return str(self.exact(self.field(value)))

    def polynomials(self, values: Any) -> str:
        return ", ".join(f"{self.exact(value.change_ring(self.field))}" for value in values)

    def ideal(self, ideal: Any) -> str:
        ring = ideal.ring()
        if not is_a(ring, "rings.polynomial.multi_polynomial_ring_base", "MPolynomialRing_base"):
            raise NoCurveError(f"the ideal lies in {ring}, which is not a ring of polynomials")
        order = ring.term_order()
        if order.name() in PLAIN_ORDERS:
            self.order = order.name()
        elif order.is_global() == order.is_local():
            raise NoCurveError("the term order is neither global nor local")
        elif order.is_local():
            self.order = "negdegrevlex"
        self.declare(ring.base_ring(), ring.variable_names(), "imult_ring")
        return f"imult_space.ideal([{self.polynomials(ideal.gens())}])"

    def plane_model(self, field: Any, names: tuple[str, ...], coefficients: list[Any]) -> str:
        """The affine curve with these coefficients of the powers of y, which are polynomials in x."""
        ring = sage("rings.polynomial.polynomial_ring_constructor").PolynomialRing(field, names)
        x, y = ring.gens()
        self.declare(field, names, "AffineSpace(imult_ring)")
        equation = sum(ring(c) * x**i * y**j for j, row in enumerate(coefficients) for i, c in enumerate(row.list()))
        return f"Curve([{self.polynomials([equation])}], imult_space)"

    def function_field(self, field: Any) -> str:
        line, constants = field.base_field(), field.constant_base_field()
        if not is_kind_of(line, "RationalFunctionField"):
            raise NoCurveError("this function field is a tower, and has no one equation")
        names = (line.variable_name(), field.variable_name() if field is not line else "imult_y")
        if field is line:
            return self.plane_model(constants, names, [line.zero().numerator(), line.one().numerator()])
        if hasattr(field, "exact_constant_field") and field.divisor_group().zero().dimension() > 1:
            raise NoCurveError("the equation splits over a larger field, and Sage gives the genus of one component")
        denominator = sage("arith.functions").lcm([c.denominator() for c in field.polynomial()])
        return self.plane_model(constants, names, [(c * denominator).numerator() for c in field.polynomial().list()])

    def receiver(self, value: Any, method: str) -> str:
        if is_kind_of(value, "FunctionField"):
            return self.function_field(value) + (".function_field()" if method in COUNTS else "")
        if is_kind_of(value, "HyperellipticCurve_generic") and method == "count_points":
            self.declare(value.base_ring(), ("imult_x", "imult_y"), "imult_ring")
            self.statements.append("imult_line.<imult_t> = imult_field[]")
            f, h = (self.exact(f.change_variable_name("imult_t")) for f in value.hyperelliptic_polynomials())
            return f"HyperellipticCurve(imult_line({f}), imult_line({h}))"
        if is_kind_of(value, *SMOOTH_MODELS) and method in ("is_singular", "is_smooth", *COUNTS):
            raise NoCurveError("Sage answers for the smooth model of this curve, and not for its equation")
        if is_kind_of(value, "HyperellipticCurve_generic") and method in GENERA:
            f, h = value.hyperelliptic_polynomials()
            names = ("imult_x", "imult_y") if {"x", "y"} & set(f.base_ring().gens_dict_recursive()) else ("x", "y")
            return self.plane_model(f.base_ring(), names, [-f, f.parent()(h), f.parent().one()])
        return self.expression(value, is_receiver=True)

    def scheme(self, scheme: Any) -> str:
        space = scheme.ambient_space()
        is_affine = is_a(space, "schemes.affine.affine_space", "AffineSpace_generic")
        is_projective = is_a(space, "schemes.projective.projective_space", "ProjectiveSpace_ring")
        if not (is_affine or is_projective) or space.dimension_relative() != 2:
            raise NoCurveError(f"this is no plane curve: it lies in {space}")
        constructor = "AffineSpace" if is_affine else "ProjectiveSpace"
        self.declare(space.base_ring(), space.variable_names(), f"{constructor}(imult_ring)")
        if scheme is space:
            return "imult_space"
        # Sage keeps one space for each list of names, and gives it the ring of the latest curve.
        rings = [space.coordinate_ring(), *(equation.parent() for equation in scheme.defining_polynomials())]
        if not all(ring.term_order().is_global() for ring in rings):
            self.order = "negdegrevlex"
        equations = self.polynomials(scheme.defining_polynomials())
        is_curve = is_a(scheme, "schemes.curves.curve", "Curve_generic")
        return f"Curve([{equations}], imult_space)" if is_curve else f"imult_space.subscheme([{equations}])"

    def expression(self, value: Any, is_receiver: bool = False) -> str:
        if value is None or isinstance(value, bool):
            return repr(value)
        if isinstance(value, (list, tuple)):
            return f"[{', '.join(map(self.number, value))}]"
        if is_a(value, "rings.ideal", "Ideal_generic"):
            return self.ideal(value)
        if is_a(value, "schemes.generic.morphism", "SchemeMorphism_point"):
            home = value.codomain()
            return f"{self.scheme(home if is_receiver else home.ambient_space())}({', '.join(map(self.number, value))})"
        if is_a(value, "schemes.generic.scheme", "Scheme"):
            return self.scheme(value)
        if value is self.field:
            return "imult_field"
        raise NoCurveError(f"the argument {value} is not a curve, a point or the field of the curve")

    def call(self, receiver: Any, name: str, arguments: tuple[Any, ...], keywords: dict[str, Any]) -> str:
        target = self.receiver(receiver, name)
        write = repr if name in COUNTS else self.expression
        values = [*map(write, arguments)]
        values += [f"{keyword}={write(value)}" for keyword, value in keywords.items()]
        ring = f"PolynomialRing(imult_field, {len(self.names)}, order='{self.order}')"
        space = [f"imult_ring.<{', '.join(self.names)}> = {ring}", f"imult_space = {self.space}"]
        return "; ".join([*self.statements, *space, f"print({target}.{name}({', '.join(values)}))"])
