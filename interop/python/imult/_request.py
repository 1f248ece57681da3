"""The arguments of a call, reduced to text."""

from dataclasses import dataclass
from typing import Any

from ._errors import InputError
from ._text import Inputs, comes_from, plain_text


@dataclass(frozen=True)
class Request:
    """What `src/request.rs` reads."""

    curves: list[str]
    point: str | list[str] | None
    field: str
    variables: list[str] | None
    dialect: str
    method: str
    backend: str
    timeout: float | None


def request(
    curves: list[Any],
    point: Any,
    field: Any,
    variables: Any,
    dialect: str,
    backend: str,
    timeout: float | None,
    method: str = "blowup",
) -> Request:
    if timeout is not None and not timeout > 0:
        raise InputError("the timeout must be a positive number of seconds")
    if isinstance(variables, str):
        variables = variables.replace(",", " ").split()
    if isinstance(point, dict | set | frozenset):
        raise TypeError("a point is a sequence of coordinates, in the order of the variables")
    inputs = Inputs(
        curves,
        point if point is None or isinstance(point, str) else list(point),
        field,
        None if variables is None else [str(name) for name in variables],
    )
    if not any(isinstance(curve, str) for curve in curves):
        # The converters write every product out, and in this dialect a name is never split.
        dialect = "sage"
    if any(comes_from("sage", value) for value in [*curves, *inputs.coordinates, field]):
        from . import _sage

        _sage.convert(inputs)
    if any(comes_from("sympy", value) for value in [*inputs.curves, *inputs.coordinates]):
        from . import _sympy

        _sympy.convert(inputs)
    if not isinstance(inputs.field, str | None):
        raise TypeError("a field is a string, such as 'GF(7)', or a field of Sage")
    return Request(
        [plain_text(curve) for curve in inputs.curves],
        [plain_text(c) for c in inputs.point] if isinstance(inputs.point, list) else inputs.point,
        "QQ" if inputs.field is None else inputs.field,
        inputs.variables,
        dialect,
        method,
        backend,
        None if timeout is None else float(timeout),
    )
