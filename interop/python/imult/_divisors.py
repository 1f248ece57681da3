"""Adjoints, Weierstrass semigroups and Riemann-Roch spaces of an absolutely irreducible curve.

The keywords are as for `intersection_multiplicity`.
"""

import operator
from collections.abc import Iterable

from . import _native
from ._errors import InputError
from ._request import Backend, Dialect, request


def adjoints(
    f: object,
    degree: int | None = None,
    *,
    field: object = None,
    variables: str | Iterable[object] | None = None,
    dialect: Dialect = "auto",
    backend: Backend = "auto",
    timeout: float | None = None,
) -> tuple[str, ...]:
    """Return a basis of the adjoint curves of this degree, or by default of 3 less than the curve's.

    Those of the default degree, times dx/(df/dy), are a basis of the holomorphic differentials.

    >>> adjoints("y^2 - x^7 + 1")
    ('1', 'x', 'x^2')
    """
    if degree is not None and not 0 <= operator.index(degree) < 2**64:
        raise InputError("the degree must be a natural number below 2^64")
    return tuple(_native.adjoints(request([f], None, field, variables, dialect, backend, timeout), degree))


def weierstrass_semigroup(
    f: object,
    point: str | Iterable[object] | None = None,
    *,
    field: object = None,
    variables: str | Iterable[object] | None = None,
    dialect: Dialect = "auto",
    backend: Backend = "auto",
    timeout: float | None = None,
) -> tuple[int, ...]:
    """Return the minimal generators of the pole orders of functions with no other pole, at a point with one branch.

    >>> weierstrass_semigroup("x^3*y + y^3 + x", (0, 0), field="GF(8)")
    (3, 5, 7)
    """
    return tuple(_native.weierstrass_semigroup(request([f], point, field, variables, dialect, backend, timeout)))


def riemann_roch(
    f: object,
    divisor: str,
    *,
    field: object = None,
    variables: str | Iterable[object] | None = None,
    dialect: Dialect = "auto",
    backend: Backend = "auto",
    timeout: float | None = None,
) -> tuple[str, ...]:
    """Return a basis of the functions whose divisor is at least minus this one, as quotients of polynomials.

    The divisor is a text such as "3*(0, 1) - (0 : 1 : 0) + (0, 0) branch 2 + (a, 1) over QQ[a]/(a^2-2)".

    >>> riemann_roch("y^2 - x^3 - 1", "(0, 1) + (0, -1)")
    ('1', '1/x')
    """
    if not isinstance(divisor, str):
        raise TypeError("a divisor is a string, such as '3*(0, 1) - (0 : 1 : 0)'")
    return tuple(_native.riemann_roch(request([f], None, field, variables, dialect, backend, timeout), divisor))
