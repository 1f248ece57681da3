"""Counts of points and places over a finite field.

The keywords are as for `intersection_multiplicity`.
"""

from collections.abc import Iterable

from . import _native
from ._request import Backend, Dialect, request


def number_of_points(
    f: object,
    *,
    field: object = None,
    variables: str | Iterable[object] | None = None,
    dialect: Dialect = "auto",
    backend: Backend = "auto",
    timeout: float | None = None,
) -> int:
    """Return the number of points of the projective closure over its finite field. The curve may be reducible.

    >>> number_of_points("y^2 = x^3 + x^2", field="GF(7)")
    7
    """
    asked = request([f], None, field, variables, dialect, backend, timeout)
    return _native.number_of_points(asked)


def rational_places(
    f: object,
    *,
    field: object = None,
    variables: str | Iterable[object] | None = None,
    dialect: Dialect = "auto",
    backend: Backend = "auto",
    timeout: float | None = None,
) -> int:
    """Return the number of places of degree 1, which are the points of the smooth model over the finite field.

    >>> rational_places("y^2 = x^3 + x^2", field="GF(7)")
    8
    """
    asked = request([f], None, field, variables, dialect, backend, timeout)
    return _native.rational_places(asked)


def l_polynomial(
    f: object,
    *,
    field: object = None,
    variables: str | Iterable[object] | None = None,
    dialect: Dialect = "auto",
    backend: Backend = "auto",
    timeout: float | None = None,
) -> tuple[int, ...]:
    """Return the numerator of the zeta function of the smooth model, as its coefficients from degree 0 up.

    >>> l_polynomial("x^3*y + y^3 + x", field="GF(2)")
    (1, 0, 0, 5, 0, 0, 8)
    """
    asked = request([f], None, field, variables, dialect, backend, timeout)
    return tuple(_native.l_polynomial(asked))
