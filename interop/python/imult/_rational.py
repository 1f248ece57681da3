"""Parametrisations of curves of genus 0."""

from collections.abc import Iterable
from dataclasses import dataclass

from . import _native
from ._request import Backend, Dialect, request


@dataclass(frozen=True)
class Parametrization:
    """A birational map from the line onto a curve."""

    coordinates: tuple[str, ...]
    """A rational function for each variable of the curve. For three variables they are polynomials."""
    parameter: str
    field: str
    """That of the curve, or a quadratic extension of it."""
    reason: str | None
    """Why the field was extended, if it was."""
    is_field_minimal: bool
    """Whether it is proved that no smaller field will do. Only over a number field can that stay open."""


def parametrize(
    f: object,
    *,
    field: object = None,
    variables: str | Iterable[object] | None = None,
    dialect: Dialect = "auto",
    backend: Backend = "auto",
    timeout: float | None = None,
) -> Parametrization:
    """Return rational functions that run once through a curve of genus 0.

    The arguments are as for `intersection_multiplicity`.

    >>> parametrize("y^2 = x^3 + x^2").coordinates
    ('t^2 - 1', 't^3 - t')
    >>> parametrize("x^2 + y^2 = 3").field
    'QQ[a]/(a^2+1)'
    """
    row = _native.parametrize(request([f], None, field, variables, dialect, backend, timeout))
    return Parametrization(tuple(row[0]), *row[1:])
