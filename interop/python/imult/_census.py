"""What the singular points and the components of one projective curve add up to.

The keywords are as for `intersection_multiplicity`.
"""

from collections.abc import Iterable

from . import _native, _results
from ._request import Backend, Dialect, request


def singularities(
    f: object,
    *,
    field: object = None,
    variables: str | Iterable[object] | None = None,
    dialect: Dialect = "auto",
    backend: Backend = "auto",
    timeout: float | None = None,
) -> str:
    """Return the types of all singular points over the algebraic closure, or "smooth", or "nonreduced".

    >>> singularities("(x^2 + y^2 - 2*x)^2 - x^2 - y^2")
    'A1+2A2'
    """
    asked = request([f], None, field, variables, dialect, backend, timeout)
    return _native.singularities(asked)


def total_delta(
    f: object,
    *,
    field: object = None,
    variables: str | Iterable[object] | None = None,
    dialect: Dialect = "auto",
    backend: Backend = "auto",
    timeout: float | None = None,
) -> int | float:
    """Return the sum of the delta invariants of all `singularities`; `math.inf` if a component is repeated.

    >>> total_delta("y^2 - x^5")
    6
    """
    asked = request([f], None, field, variables, dialect, backend, timeout)
    return _results.to_count(_native.total(asked, "delta"))


def total_milnor(
    f: object,
    *,
    field: object = None,
    variables: str | Iterable[object] | None = None,
    dialect: Dialect = "auto",
    backend: Backend = "auto",
    timeout: float | None = None,
) -> int | float:
    """Return the sum of the Milnor numbers of all `singularities`.

    >>> total_milnor("x^5 + x^2*y^2 + y^5")
    11
    """
    asked = request([f], None, field, variables, dialect, backend, timeout)
    return _results.to_count(_native.total(asked, "milnor"))


def total_tjurina(
    f: object,
    *,
    field: object = None,
    variables: str | Iterable[object] | None = None,
    dialect: Dialect = "auto",
    backend: Backend = "auto",
    timeout: float | None = None,
) -> int | float:
    """Return the sum of the Tjurina numbers of all `singularities`.

    >>> total_tjurina("x^5 + x^2*y^2 + y^5")
    10
    """
    asked = request([f], None, field, variables, dialect, backend, timeout)
    return _results.to_count(_native.total(asked, "tjurina"))


def is_irreducible(
    f: object,
    *,
    field: object = None,
    variables: str | Iterable[object] | None = None,
    dialect: Dialect = "auto",
    backend: Backend = "auto",
    timeout: float | None = None,
) -> bool:
    """Return whether the polynomial is irreducible over the field, which a power is not.

    >>> is_irreducible("x^2 + y^2")
    True
    """
    asked = request([f], None, field, variables, dialect, backend, timeout)
    return _native.is_irreducible(asked, False)


def is_absolutely_irreducible(
    f: object,
    *,
    field: object = None,
    variables: str | Iterable[object] | None = None,
    dialect: Dialect = "auto",
    backend: Backend = "auto",
    timeout: float | None = None,
) -> bool:
    """Return whether the polynomial is irreducible over the algebraic closure.

    >>> is_absolutely_irreducible("x^2 + y^2")
    False
    """
    asked = request([f], None, field, variables, dialect, backend, timeout)
    return _native.is_irreducible(asked, True)


def components(
    f: object,
    *,
    field: object = None,
    variables: str | Iterable[object] | None = None,
    dialect: Dialect = "auto",
    backend: Backend = "auto",
    timeout: float | None = None,
) -> int:
    """Return how many distinct components the curve has over the algebraic closure.

    >>> components("x^2 + y^2")
    2
    """
    asked = request([f], None, field, variables, dialect, backend, timeout)
    return _native.components(asked)
