"""Curves that depend on parameters."""

from collections.abc import Iterable

from . import _native, _results
from ._request import Backend, Dialect, request
from ._results import Generic


class Family:
    """One curve or two, and a point, whose coefficients are fractions in some parameters.

    The arguments are as for `intersection_multiplicity`. Each method returns the generic value, and where it fails.

    >>> found = Family("y - x^2", "y - t*x^2 + x^5", parameters="t").intersection_multiplicity()
    >>> found.value, found.exceptions.jumps
    (2, (Jump(where='t-1', degree=1, value=5),))
    """

    def __init__(
        self,
        *curves: object,
        point: str | Iterable[object] | None = None,
        parameters: str | Iterable[object] | None = None,
        field: object = None,
        variables: str | Iterable[object] | None = None,
        dialect: Dialect = "auto",
        backend: Backend = "auto",
        timeout: float | None = None,
    ) -> None:
        self._request = request(list(curves), point, field, variables, dialect, backend, timeout, parameters=parameters)

    def intersection_multiplicity(self) -> Generic:
        """Return how many times the two curves meet at the point."""
        return _results.to_generic(_native.generic(self._request, "intersection_multiplicity"))

    def multiplicity(self) -> Generic:
        """Return the multiplicity of the one curve at the point."""
        return _results.to_generic(_native.generic(self._request, "multiplicity"))

    def milnor(self) -> Generic:
        """Return the Milnor number of the one curve at the point."""
        return _results.to_generic(_native.generic(self._request, "milnor"))
