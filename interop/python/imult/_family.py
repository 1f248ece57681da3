"""Curves that depend on parameters."""

from collections.abc import Iterable, Sequence

from . import _native, _results
from ._errors import InputError
from ._request import Backend, Dialect, checked_window, request
from ._results import Generic, Picture

# Without a point, these are about the whole projective plane. Any other quantity is then taken at the origin.
_OF_THE_PLANE = frozenset(
    [
        "genus",
        "arithmetic_genus",
        "degree",
        "singularities",
        "total_delta",
        "total_milnor",
        "components",
        "is_absolutely_irreducible",
        "is_singular",
        "is_smooth",
        "intersection_pattern",
    ]
)


class Family:
    """Some curves, and perhaps a point, whose coefficients are fractions in some parameters.

    The arguments are as for `intersection_multiplicity`. Each method returns the generic value, and where it fails.
    With `point="affine"`, a colength or a Milnor or Tjurina number is the sum over the affine plane.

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
        self._is_affine = isinstance(point, str) and point == "affine"
        self._has_point = point is not None and not self._is_affine
        point = point if self._has_point else None
        self._request = request(list(curves), point, field, variables, dialect, backend, timeout, parameters=parameters)

    def quantity(self, name: str) -> Generic:
        """Return a quantity that `batch` knows, such as "delta", "tjurina" or "colength", or else "degree"."""
        return _results.to_generic(_native.generic(self._request, name, self._is_whole(name)))

    def intersection_multiplicity(self) -> Generic:
        """Return how many times the two curves meet at the point."""
        return self.quantity("intersection_multiplicity")

    def multiplicity(self) -> Generic:
        """Return the multiplicity of the one curve at the point."""
        return self.quantity("multiplicity")

    def milnor(self) -> Generic:
        """Return the Milnor number of the one curve at the point."""
        return self.quantity("milnor")

    def genus(self) -> Generic:
        """Return the genus of the one projective curve. It is None for a member with a repeated component.

        >>> Family("y^2 = x^3 + t*x + 1", parameters="t").genus().exceptions.jumps
        (Jump(where='4*t^3+27', degree=3, value=0),)
        """
        return self.quantity("genus")

    def singularities(self) -> Generic:
        """Return the types of all singular points of the one projective curve, such as "A1+2A2"."""
        return self.quantity("singularities")

    def intersection_pattern(self) -> Generic:
        """Return each multiplicity with which the two projective curves meet, and how many points have it."""
        return self.quantity("intersection_pattern")

    def plot(self, name: str = "singularities", *, window: Sequence[Sequence[float]] | None = None) -> Picture:
        """Draw a general member beside the real ones at which this quantity jumps. `window` is as for `plot`."""
        return Picture(_native.plot_family(self._request, name, self._is_whole(name), checked_window(window)))

    def _is_whole(self, name: str) -> bool:
        if self._is_affine and name in _OF_THE_PLANE:
            raise InputError(f"`{name}` of a family is about the projective plane: leave out the point")
        return self._is_affine or (name in _OF_THE_PLANE and not self._has_point)
