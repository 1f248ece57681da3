"""Runs a user's file for `imult check --run`, and records the calls that it makes on curves.

The environment names the job, a JSON file, and the record, which gets one JSON object a line. A call is recorded as a
script that makes it again from plain polynomials, with the result as Sage prints it.
"""

from __future__ import annotations

import ast
import contextlib
import functools
import importlib
import json
import os
import pkgutil
import re
import sys
import types
from collections.abc import Callable, Iterator
from typing import Any

# The modules whose classes define the recorded methods. Subclasses elsewhere inherit them.
MODULES = (
    "schemes.curves.curve",
    "schemes.curves.affine_curve",
    "schemes.curves.projective_curve",
    "schemes.curves.point",
    "schemes.affine.affine_point",
    "schemes.affine.affine_subscheme",
    "schemes.projective.projective_point",
    "schemes.projective.projective_subscheme",
    "schemes.plane_conics.con_field",
    "rings.polynomial.multi_polynomial_ideal",
)
# A modular Sage has a module `sage.all__sagemath_NAME` for each part. The curves need these first.
FIRST_PARTS = ("schemes", "singular")
PLAIN_ORDERS = ("lex", "deglex", "degrevlex", "invlex", "neglex", "negdeglex", "negdegrevlex")


def sage(module: str) -> Any:
    return importlib.import_module(f"sage.{module}")


def is_a(value: object, module: str, name: str) -> bool:
    return isinstance(value, getattr(sage(module), name))


def note(**fields: object) -> None:
    with open(os.environ["IMULT_RECORD"], "a", encoding="utf-8") as record:
        record.write(json.dumps(fields) + "\n")


class NoCurveError(Exception):
    """Why a call cannot be written as one on plane curves over an exact field."""


class Script:
    """Statements that declare one field and one plane or ring, and expressions for what lies in them."""

    def __init__(self) -> None:
        self.statements: list[str] = []
        self.field: Any = None
        self.names: tuple[str, ...] = ()

    def declare_field(self, field: Any) -> None:
        rationals = sage("rings.rational_field").QQ
        is_finite = is_a(field, "rings.finite_rings.finite_field_base", "FiniteField")
        if field is rationals or field is sage("rings.integer_ring").ZZ:
            self.statements.append(f"imult_field = {'QQ' if field is rationals else 'ZZ'}")
            return
        if is_finite and field.degree() == 1:
            self.statements.append(f"imult_field = GF({field.order()})")
            return
        if is_a(field, "rings.fraction_field", "FractionField_generic") and hasattr(field.ring(), "variable_names"):
            self.declare_field(field.base_ring())
            names = ", ".join(field.variable_names())
            self.statements.append(f"imult_line.<{names}> = imult_field[]")
            self.statements.append("imult_field = Frac(imult_line)")
            self.statements.extend(f"{name} = imult_field({name})" for name in field.variable_names())
            return
        if is_finite:
            base, modulus, form = field.prime_subfield(), field.modulus(), f"GF({field.order()}, modulus=%s)"
        elif is_a(field, "rings.number_field.number_field_base", "NumberField"):
            base, modulus = field.base_field(), field.relative_polynomial()
            form = "NumberField(%s)" if base is rationals else "imult_field.extension(%s)"
        else:
            raise NoCurveError(f"the coefficients lie in {field}, which is not Q, a number field or a finite field")
        self.declare_field(base)
        self.statements.append("imult_line.<imult_t> = imult_field[]")
        modulus = modulus.change_variable_name("imult_t")
        self.statements.append(f"imult_field.<{field.variable_name()}> = {form % modulus}")

    def declare(self, parent: Any, constructor: str) -> None:
        """Declares the ring or the plane, unless an earlier argument has."""
        if self.field is None:
            self.field, self.names = parent.base_ring(), parent.variable_names()
            self.declare_field(self.field)
            self.statements.append(f"imult_space.<{', '.join(self.names)}> = {constructor}")
        elif parent.variable_names() != self.names or not self.field.has_coerce_map_from(parent.base_ring()):
            raise NoCurveError("the arguments do not lie in one plane over one field")

    def number(self, value: Any) -> str:
        if self.field is None or not self.field.has_coerce_map_from(sage("structure.element").parent(value)):
            raise NoCurveError(f"the argument {value} does not lie in the field of the curve")
        return str(self.field(value))

    def polynomials(self, values: Any) -> str:
        return ", ".join(f"{value.change_ring(self.field)}" for value in values)

    def ideal(self, ideal: Any) -> str:
        ring = ideal.ring()
        if not is_a(ring, "rings.polynomial.multi_polynomial_ring_base", "MPolynomialRing_base"):
            raise NoCurveError(f"the ideal lies in {ring}, which is not a ring of polynomials")
        order = ring.term_order()
        name = order.name()
        if name not in PLAIN_ORDERS:
            if order.is_global() == order.is_local():
                raise NoCurveError("the term order is neither global nor local")
            name = "degrevlex" if order.is_global() else "negdegrevlex"
        self.declare(ring, f"PolynomialRing(imult_field, {ring.ngens()}, order='{name}')")
        return f"imult_space.ideal([{self.polynomials(ideal.gens())}])"

    def scheme(self, scheme: Any) -> str:
        space = scheme.ambient_space()
        is_affine = is_a(space, "schemes.affine.affine_space", "AffineSpace_generic")
        is_projective = is_a(space, "schemes.projective.projective_space", "ProjectiveSpace_ring")
        if not (is_affine or is_projective) or space.dimension_relative() != 2:
            raise NoCurveError(f"this is no plane curve: it lies in {space}")
        self.declare(space, f"{'Affine' if is_affine else 'Projective'}Space(imult_field, 2)")
        if scheme is space:
            return "imult_space"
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
        target = self.expression(receiver, is_receiver=True)
        values = [*map(self.expression, arguments)]
        values += [f"{keyword}={self.expression(value)}" for keyword, value in keywords.items()]
        return "; ".join([*self.statements, f"print({target}.{name}({', '.join(values)}))"])


class Runner:
    """Runs the inputs in order, and knows the place in the file that is running."""

    def __init__(self, job: dict[str, Any]) -> None:
        self.job = job
        self.place: dict[str, Any] = {"line": 1}
        self.lines: list[int] = [1]
        self.code: types.CodeType | None = None
        self.names = sage_names()
        self.session = types.ModuleType("__main__")

    def line_at(self, number: int | None) -> int:
        return self.lines[min(max(number or 1, 1), len(self.lines)) - 1]

    def recording(self, name: str, original: Any) -> Callable[..., Any]:
        @functools.wraps(original)
        def method(receiver: Any, *arguments: Any, **keywords: Any) -> Any:
            result = original.__get__(receiver, type(receiver))(*arguments, **keywords)
            # What Sage asks of itself is no claim of the user's.
            caller = sys._getframe(1).f_globals.get("__name__") or ""
            if not caller.startswith("sage.") or caller == "sage.misc.call":
                self.record(receiver, name, arguments, keywords, result)
            return result

        return method

    def record(
        self, receiver: Any, name: str, arguments: tuple[Any, ...], keywords: dict[str, Any], result: Any
    ) -> None:
        frame: types.FrameType | None = sys._getframe()
        while frame is not None and frame.f_code is not self.code:
            frame = frame.f_back
        place = self.place if frame is None else {**self.place, "line": self.line_at(frame.f_lineno)}
        try:
            note(call=name, script=Script().call(receiver, name, arguments, keywords), printed=f"{result}\n", **place)
        except NoCurveError as reason:
            note(call=name, reason=brief(reason), **place)
        except Exception as error:  # The user's code must go on as it would without us.
            note(call=name, reason=f"the arguments could not be written down: {brief(error)}", **place)

    def patch(self) -> None:
        for module in MODULES:
            with contextlib.suppress(ImportError):
                for owner in vars(sage(module)).values():
                    if isinstance(owner, type) and owner.__module__ == f"sage.{module}":
                        for name in set(self.job["methods"]) & set(vars(owner)):
                            setattr(owner, name, self.recording(name, vars(owner)[name]))

    def start_session(self, is_sage: bool) -> None:
        self.session = sys.modules["__main__"] = types.ModuleType("__main__")
        vars(self.session).update(self.names if is_sage else {}, __file__=self.job["file"])
        with contextlib.suppress(ImportError):
            sage("repl.user_globals").set_globals(vars(self.session))

    def execute(self, source: dict[str, Any]) -> None:
        code, self.lines = source["code"], source["lines"] or [1]
        if source["is_interactive"]:
            code = without_magics(code)
        if source["preparse"]:
            self.lines = list(lines_after_preparsing(code, self.lines)) or [1]
            code = sage("repl.preparse").preparse(code)
        tree = ast.parse(code, self.job["file"])
        if source["is_interactive"]:
            # This keeps the value of an expression as `_`.
            self.code = compile(ast.Interactive(tree.body), self.job["file"], "single", dont_inherit=True)
        else:
            self.code = compile(tree, self.job["file"], "exec", dont_inherit=True)
        exec(self.code, vars(self.session))

    def failed(self, error: BaseException) -> None:
        number, trace = getattr(error, "lineno", None), error.__traceback__
        while trace is not None and trace.tb_frame.f_code is not self.code:
            trace = trace.tb_next
        line = self.line_at(number if trace is None else trace.tb_lineno)
        note(**{**self.place, "line": line}, reason=f"Sage raises {type(error).__name__}: {brief(error)}")

    def run(self) -> None:
        asks = re.compile(rf"\.\s*({'|'.join(self.job['methods'])})\s*\(")
        for n, source in enumerate(self.job["inputs"]):
            if n == 0 or source["starts_session"]:
                self.start_session(source["preparse"] or source["is_interactive"])
            self.place, self.code = {"line": (source["lines"] or [1])[0], "id": source["id"]}, None
            try:
                self.execute(source)
            except BaseException as error:
                is_exit = isinstance(error, SystemExit) and not error.code
                # A slip at a prompt is no fault of the session, unless it costs a query.
                matters = not source["is_interactive"] or (asks.search(source["code"]) and not source["expects_error"])
                if matters and not is_exit:
                    self.failed(error)


def brief(message: object) -> str:
    text = " ".join(str(message).split())
    return text if len(text) <= 200 else text[:200] + "..."


def without_magics(code: str) -> str:
    """The code that IPython's commands would run, where they only time it or load it."""
    code = re.sub(r"\A\s*?%%(time|sage)\b.*", "", code)
    if code.lstrip().startswith("%%"):
        return ""
    code = re.sub(r"(?m)^([ \t]*)%time[ \t]+", r"\1", code)
    code = re.sub(r"(?m)^([ \t]*)%(?:runfile|attach)[ \t]+['\"]?([^'\"\n]+)['\"]?", r"\1load('\2')", code)
    return re.sub(r"(?m)^([ \t]*)[%!][A-Za-z].*", r"\1pass", code)


def lines_after_preparsing(code: str, lines: list[int]) -> Iterator[int]:
    """The preparser joins a line that ends in a backslash, outside strings, with the next."""
    skeleton, literals = sage("repl.preparse").strip_string_literals(code)[:2]
    at = 0
    for line in (skeleton.replace("\\\n", "\0") % literals).split("\n"):
        yield from lines[at : at + 1]
        at += 1 + line.count("\0")


def sage_names() -> dict[str, Any]:
    """What `from sage.all import *` gives. A modular Sage gets a `sage.all` of the parts that are installed."""
    names: dict[str, Any] = {}
    try:
        exec("from sage.all import *", names)
    except ImportError:
        package = importlib.import_module("sage")
        parts = [module.name for module in pkgutil.iter_modules(package.__path__)]
        for part in [f"all__sagemath_{name}" for name in FIRST_PARTS] + parts:
            if part.startswith("all__sagemath_"):
                with contextlib.suppress(ImportError):
                    exec(f"from sage.{part} import *", names)
        if "PolynomialRing" not in names:
            raise
        whole = sys.modules["sage.all"] = types.ModuleType("sage.all")
        vars(whole).update(names)
        vars(package)["all"] = whole
    if "var" in names:
        with contextlib.suppress(ImportError):
            names["x"] = sage("symbolic.ring").SR.var("x")
    return names


def main() -> None:
    note(started=True)
    with open(os.environ["IMULT_JOB"], encoding="utf-8") as file:
        job = json.load(file)
    try:
        runner = Runner(job)
    except ImportError as error:
        note(reason=f"{sys.executable} has no Sage ({error}): `pip install passagemath-standard` adds it")
    else:
        runner.patch()
        sys.argv = [job["file"]]
        sys.path.insert(0, os.getcwd())
        runner.run()
    note(ended=True)


if __name__ == "__main__":
    main()
