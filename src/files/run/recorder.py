"""Runs a user's file for `imult check --run`, and records the calls that it makes on curves.

The environment names the job, a JSON file, and the record, which gets one JSON object a line. A call is recorded as a
script, with the result as Sage prints it.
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

from imult_script import NoCurveError, Script, lists_finite_curve, sage

# The methods are recorded on these classes and on all that Sage derives from them.
BASES = (
    ("schemes.generic.scheme", "Scheme"),
    ("schemes.generic.morphism", "SchemeMorphism"),
    ("rings.polynomial.multi_polynomial_ideal", "MPolynomialIdeal"),
    ("rings.function_field.function_field", "FunctionField"),
)
# A modular Sage has a module `sage.all__sagemath_NAME` for each part. The curves need these first.
FIRST_PARTS = ("schemes", "singular")


def note(**fields: object) -> None:
    with open(os.environ["IMULT_RECORD"], "a", encoding="utf-8") as record:
        record.write(json.dumps(fields) + "\n")


def is_sages_own(frame: types.FrameType) -> bool:
    """Whether the code is part of Sage. What Sage asks of itself is no claim of the user's."""
    # Compiled code has no frame of its own, so that of a `Call` shows.
    if frame.f_globals is globals():
        return True
    module = frame.f_globals.get("__name__") or ""
    return module.startswith("sage.") and module != "sage.misc.call" and frame.f_code.co_filename != "<string>"


class Call:
    """A method whose results are handed to `record`. It has the attributes of the method, such as `clear_cache`."""

    def __init__(self, method: Any, record: Callable[[tuple[Any, ...], dict[str, Any], Any], None]) -> None:
        self.__wrapped__, self.imult_record = method, record

    def __call__(self, *arguments: Any, **keywords: Any) -> Any:
        result = self.__wrapped__(*arguments, **keywords)
        self.imult_record(arguments, keywords, result)
        return result

    def __getattr__(self, name: str) -> Any:
        return getattr(self.__wrapped__, name)

    def __reduce__(self) -> tuple[Any, ...]:
        return functools.partial, (self.__wrapped__,)


class Recorded:
    """Takes the place of a method in its class. A cached method stores itself in the object at its first use, and would
    then hide any attribute of the class that has no `__set__`."""

    def __init__(self, name: str, original: Any, runner: Runner) -> None:
        self.name, self.original, self.runner = name, original, runner

    def __get__(self, instance: Any, owner: type) -> Any:
        # Through `super`, the method of a base class is meant.
        is_first = next((vars(kind)[self.name] for kind in owner.__mro__ if self.name in vars(kind)), None) is self
        stored = vars(instance) if instance is not None and is_first else {}
        method = stored[self.name] if self.name in stored else self.original.__get__(instance, owner)
        if is_sages_own(sys._getframe(1)) or not callable(method):
            return method
        receiver = () if instance is None else (instance,)
        return Call(method, lambda arguments, *rest: self.runner.record(self.name, receiver + arguments, *rest))

    def __set__(self, instance: Any, value: Any) -> None:
        vars(instance)[self.name] = value

    def __delete__(self, instance: Any) -> None:
        vars(instance).pop(self.name, None)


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

    def record(self, name: str, arguments: tuple[Any, ...], keywords: dict[str, Any], result: Any) -> None:
        """Notes a call, whose first argument is the object."""
        frame: types.FrameType | None = sys._getframe()
        while frame is not None and frame.f_code is not self.code:
            frame = frame.f_back
        place = self.place if frame is None else {**self.place, "line": self.line_at(frame.f_lineno)}
        try:
            if name == "rational_points":
                if arguments[1:] or keywords or not lists_finite_curve(arguments[0]):
                    return
                result = list(result)
            elif name == "count_points":
                # An elliptic curve gives a single count without its list.
                result = result if isinstance(result, list) else [result]
                arguments, keywords = (arguments[0], len(result)), {}
            script = Script().call(arguments[0], name, arguments[1:], keywords)
            note(call=name, script=script, printed=f"{result}\n", **place)
        except NoCurveError as reason:
            note(call=name, reason=brief(reason), **place)
        except Exception as error:  # The user's code must go on as it would without us.
            note(call=name, reason=f"the arguments could not be written down: {brief(error)}", **place)

    def patch(self, kind: type) -> None:
        """Records the methods that Sage gives this class, and the classes that are derived from it so far."""
        for owner in (owner for owner in kind.__mro__ if str(owner.__module__).startswith("sage.")):
            for name in set(self.job["methods"]) & set(vars(owner)):
                if not isinstance(vars(owner)[name], Recorded) and not owner.__module__.startswith("sage.categories"):
                    # A compiled class cannot be changed.
                    with contextlib.suppress(TypeError):
                        setattr(owner, name, Recorded(name, vars(owner)[name], self))
        derived: type
        for derived in type.__subclasses__(kind):
            self.patch(derived)

    def patch_all(self) -> None:
        for module, name in BASES:
            with contextlib.suppress(ImportError):
                base = getattr(sage(module), name)
                self.patch(base)
                # Sage loads most classes only when they are first used.
                base.__init_subclass__ = classmethod(self.patch)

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
            # This is what `sage FILE` does, but for moving the numbers to lines of their own at the top.
            code = sage("repl.preparse").preparse_file(code, numeric_literals=False)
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
    """The preparser joins a line that ends in a backslash, outside strings, with the next. `load f` takes two."""
    skeleton, literals = sage("repl.preparse").strip_string_literals(code)[:2]
    at = 0
    for line in (skeleton.replace("\\\n", "\0") % literals).split("\n"):
        yield from lines[at : at + 1] * (2 if re.match(r"\s*(load|attach) [^(]", line) else 1)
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
    # The preparser writes `sage.repl.load.load` for `load f`.
    with contextlib.suppress(ImportError):
        exec("import sage.repl.load", names)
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
        runner.patch_all()
        sys.argv = [job["file"]]
        sys.path.insert(0, os.getcwd())
        runner.run()
    note(ended=True)


if __name__ == "__main__":
    main()
