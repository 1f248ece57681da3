"""Exact intersection multiplicities of plane curves, for Python and Sage.

>>> import imult
>>> imult.intersection_multiplicity("y^2 - x^3", "y^2 - x^3 - x^2")
4

The functions share the arguments that `intersection_multiplicity` describes. Each releases the GIL, stops at
Ctrl-C, and returns a value that can be pickled.
"""

from collections.abc import Iterable
from typing import Literal

from . import _native, _request, _results
from ._errors import Error, InputError, LimitError, UnsupportedError
from ._results import (
    Branch,
    Explanation,
    IntersectionOrbit,
    Intersections,
    Singularity,
    SingularOrbit,
    SingularPoints,
)

__all__ = [
    "BACKENDS",
    "Branch",
    "Error",
    "Explanation",
    "InputError",
    "IntersectionOrbit",
    "Intersections",
    "LimitError",
    "SingularOrbit",
    "SingularPoints",
    "Singularity",
    "UnsupportedError",
    "explain",
    "intersection_multiplicity",
    "patch_sage",
    "points",
    "singular_points",
    "singularity",
    "unpatch_sage",
]

__version__: str = _native.VERSION

BACKENDS: tuple[str, ...] = ("flint", "builtin") if _native.HAS_FLINT else ("builtin",)
"""The backends that are compiled in. The first is the default."""

_Dialect = Literal["auto", "singular", "sage"]
_Backend = Literal["auto", "flint", "builtin"]


def intersection_multiplicity(
    f: object,
    g: object,
    point: str | Iterable[object] | None = None,
    *,
    field: object = None,
    variables: str | Iterable[object] | None = None,
    dialect: _Dialect = "auto",
    method: Literal["blowup", "fulton", "resultant", "puiseux"] = "blowup",
    backend: _Backend = "auto",
    timeout: float | None = None,
) -> int | float:
    """Return how many times the curves `f` and `g` meet at `point`, over the algebraic closure.

    The answer is an int, which is 0 off either curve, or `math.inf` on a shared component.

    Args:
        f, g: Strings; Sage's plane curves or polynomials; or SymPy's expressions, equations or polynomials.
        point: Two affine or three projective coordinates, as a sequence, a point of Sage, or a string such as
            "1/2,3" or "0:1:0". The default is the origin.
        field: A string such as "GF(7)" or "QQ[a]/(a^2+1)", or a field of Sage. The default is the field of the
            curves and the point, or else QQ.
        variables: The variables in the order of the coordinates. The default is those of the curves' ring,
            or else x, y (and z) where the names fit, or else the names in natural order.
        dialect: The rules by which strings are read.
        method: The algorithm. All give the same answer, and blowup is by far the fastest.
        backend: The factoriser; see `BACKENDS`.
        timeout: The seconds allowed for the computation.

    Raises:
        InputError: The input is malformed, or the curves and the point are not in one plane.
        UnsupportedError: imult does not have this field, or the method does not apply.
        LimitError: The timeout or another limit was reached.

    >>> intersection_multiplicity("y*z - x^2", "z", (0, 1, 0), field="GF(7)")
    2
    >>> intersection_multiplicity("x*y", "x*(y - 1)")
    inf
    """
    request = _request.request([f, g], point, field, variables, dialect, backend, timeout, method)
    return _results.to_count(_native.intersection_multiplicity(request))


def explain(
    f: object,
    g: object,
    point: str | Iterable[object] | None = None,
    *,
    field: object = None,
    variables: str | Iterable[object] | None = None,
    dialect: _Dialect = "auto",
    backend: _Backend = "auto",
    timeout: float | None = None,
) -> Explanation:
    """Return the blowups behind `intersection_multiplicity`, which describes the arguments.

    >>> explain("y^2 - x^3", "y").multiplicity
    3
    """
    multiplicity, texts = _native.explain(_request.request([f, g], point, field, variables, dialect, backend, timeout))
    return Explanation(_results.to_count(multiplicity), *texts)


def points(
    f: object,
    g: object,
    *,
    field: object = None,
    variables: str | Iterable[object] | None = None,
    dialect: _Dialect = "auto",
    backend: _Backend = "auto",
    timeout: float | None = None,
) -> Intersections:
    """Return every intersection of two curves in the projective plane, as orbits of conjugate points.

    The arguments are as for `intersection_multiplicity`.

    >>> [(orbit.point, orbit.multiplicity) for orbit in points("y - x^2", "y").orbits]
    [(('0', '0', '1'), 2)]
    """
    orbits, common = _native.points(_request.request([f, g], None, field, variables, dialect, backend, timeout))
    return Intersections(tuple(IntersectionOrbit(*_results.to_orbit(row), n) for row, n in orbits), common)


def singularity(
    f: object,
    point: str | Iterable[object] | None = None,
    *,
    field: object = None,
    variables: str | Iterable[object] | None = None,
    dialect: _Dialect = "auto",
    backend: _Backend = "auto",
    timeout: float | None = None,
) -> Singularity:
    """Return the invariants of one curve at a point. The arguments are as for `intersection_multiplicity`.

    >>> cusp = singularity("y^2 - x^3")
    >>> cusp.name, cusp.milnor, cusp.delta, cusp.branches
    ('A2', 2, 1, 1)
    """
    request = _request.request([f], point, field, variables, dialect, backend, timeout)
    return _results.to_singularity(_native.singularity(request))


def singular_points(
    f: object,
    *,
    field: object = None,
    variables: str | Iterable[object] | None = None,
    dialect: _Dialect = "auto",
    backend: _Backend = "auto",
    timeout: float | None = None,
) -> SingularPoints:
    """Return every singular point of a curve in the projective plane, with its invariants.

    The arguments are as for `intersection_multiplicity`.

    >>> [(orbit.point, orbit.singularity.name) for orbit in singular_points("y - x^3").orbits]
    [(('0', '1', '0'), 'A2')]
    """
    rows, repeated = _native.singular_points(_request.request([f], None, field, variables, dialect, backend, timeout))
    orbits = tuple(SingularOrbit(*_results.to_orbit(row), _results.to_singularity(found)) for row, found in rows)
    return SingularPoints(orbits, repeated)


def patch_sage() -> None:
    """Make Sage's own `C.intersection_multiplicity(D, P)` use imult for plane curves.

    Other schemes and other fields stay with Sage. The method still raises TypeError at a point that is off either
    curve or on a shared component. `unpatch_sage` undoes this.
    """
    from . import _sage

    _sage.patch(intersection_multiplicity)


def unpatch_sage() -> None:
    """Give Sage its own method back. This does nothing if it already has it."""
    from . import _sage

    _sage.unpatch()
