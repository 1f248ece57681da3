"""The arguments of a call, reduced to text."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Literal

from . import _objects
from ._errors import InputError
from ._text import Inputs, comes_from, plain_text

Dialect = Literal["auto", "singular", "sage"]
Backend = Literal["auto", "flint", "builtin"]


@dataclass(frozen=True)
class Request:
    """What `src/request.rs` reads."""

    curves: list[str]
    point: str | list[str] | None
    field: str | None
    variables: list[str] | None
    parameters: list[str]
    definitions: str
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
    parameters: Any = None,
) -> Request:
    if isinstance(point, dict | set | frozenset):
        raise TypeError("a point is a sequence of coordinates, in the order of the variables")
    parts = [_parts(curve) for curve in curves]
    curves = [part for group in parts for part in group]
    is_traced = [len(group) > 1 for group in parts for _ in group]
    inputs = Inputs(
        curves,
        point if point is None or isinstance(point, str) else list(point),
        field,
        _names(variables),
        _names(parameters) or [],
        [],
        {n for n, is_part in enumerate(is_traced) if is_part},
    )
    if not any(isinstance(curve, str | _objects.Formula) for curve in curves):
        # The converters write every product out, and in this dialect a name is never split.
        dialect = "sage"
    _objects.convert(inputs)
    if any(comes_from("sage", value) for value in [*curves, *inputs.coordinates, field]):
        from . import _sage

        _sage.convert(inputs)
    if any(comes_from("sympy", value) for value in [*inputs.curves, *inputs.coordinates]):
        from . import _sympy

        _sympy.convert(inputs)
    if not isinstance(inputs.field, str | None):
        raise TypeError("a field is a string, such as 'GF(7)', a Field, or a field of Sage")
    texts = map(plain_text, inputs.curves)
    return Request(
        [_joined([next(texts) for _ in group]) for group in parts],
        [plain_text(c) for c in inputs.point] if isinstance(inputs.point, list) else inputs.point,
        inputs.field,
        inputs.variables,
        inputs.parameters,
        "\n".join(inputs.definitions),
        dialect,
        method,
        backend,
        checked_timeout(timeout),
    )


def _parts(curve: Any) -> list[Any]:
    """An equation alone, or the numerator and the denominator of each coordinate of a parametrisation."""
    if not isinstance(curve, tuple):
        return [curve]
    if len(curve) != 2:
        raise InputError(f"a parametrisation has two coordinates, not {len(curve)}")
    if not any(comes_from("sage", coordinate) for coordinate in curve):
        return [curve[0], 1, curve[1], 1]
    from . import _sage

    return [*_sage.as_quotient(curve[0]), *_sage.as_quotient(curve[1])]


def _joined(parts: list[str]) -> str:
    if len(parts) == 1:
        return parts[0]
    x, y = (above if below == "1" else f"({above})/({below})" for above, below in (parts[:2], parts[2:]))
    return f"({x}, {y})"


def checked_timeout(timeout: float | None) -> float | None:
    if timeout is not None and not timeout > 0:
        raise InputError("the timeout must be a positive number of seconds")
    return None if timeout is None else float(timeout)


def listed(generators: Any) -> list[Any]:
    """The generators of an ideal, which may be one of Sage."""
    if isinstance(generators, str):
        raise TypeError("the generators are a list of polynomials, not one string")
    is_ideal = comes_from("sage", generators) and hasattr(generators, "ring") and hasattr(generators, "gens")
    found = list(generators.gens() if is_ideal else generators)
    if not found:
        raise InputError("there must be at least one generator")
    return found


def _names(names: Any) -> list[str] | None:
    if isinstance(names, str):
        return names.replace(",", " ").split()
    return None if names is None else [str(name) for name in names]


def checked_window(window: Sequence[Sequence[float]] | None) -> list[list[float]] | None:
    ranges = None if window is None else [[float(end) for end in ends] for ends in window]
    if ranges is not None and [len(ends) for ends in ranges] != [2, 2]:
        raise InputError("a window is two pairs of numbers")
    return ranges
