"""Questions about curves in the whole plane."""

import warnings
from collections.abc import Iterable, Sequence

from . import _native, _results
from ._errors import InputError
from ._request import Backend, Dialect, checked_window, listed, request
from ._results import Component, Genus, IntersectionOrbit, Intersections, Picture, SingularOrbit, SingularPoints


def points(
    f: object,
    g: object,
    *,
    decimals: bool = False,
    field: object = None,
    variables: str | Iterable[object] | None = None,
    dialect: Dialect = "auto",
    backend: Backend = "auto",
    timeout: float | None = None,
) -> Intersections:
    """Return every intersection of two curves in the projective plane, as orbits of conjugate points.

    With `decimals`, each orbit also has its points as complex numbers. The other arguments are as for
    `intersection_multiplicity`.

    >>> [(orbit.point, orbit.multiplicity) for orbit in points("y - x^2", "y").orbits]
    [(('0', '0', '1'), 2)]
    """
    orbits, common = _native.points(request([f, g], None, field, variables, dialect, backend, timeout), decimals)
    found = tuple(IntersectionOrbit(**_results.to_orbit(row), multiplicity=n) for row, n in orbits)
    return Intersections(found, common)


def singular_points(
    f: object,
    *,
    decimals: bool = False,
    field: object = None,
    variables: str | Iterable[object] | None = None,
    dialect: Dialect = "auto",
    backend: Backend = "auto",
    timeout: float | None = None,
) -> SingularPoints:
    """Return every singular point of a curve in the projective plane, with its invariants.

    The arguments are as for `points`.

    >>> [(orbit.point, orbit.singularity.name) for orbit in singular_points("y - x^3").orbits]
    [(('0', '1', '0'), 'A2')]
    """
    rows, repeated = _native.singular_points(request([f], None, field, variables, dialect, backend, timeout), decimals)
    orbits = tuple(SingularOrbit(**_results.to_orbit(row), singularity=_results.to_singularity(at)) for row, at in rows)
    return SingularPoints(orbits, repeated)


def plot(
    f: object,
    g: object = None,
    *,
    point: str | Iterable[object] | None = None,
    window: Sequence[Sequence[float]] | None = None,
    field: object = None,
    variables: str | Iterable[object] | None = None,
    dialect: Dialect = "auto",
    backend: Backend = "auto",
    timeout: float | None = None,
) -> Picture:
    """Return a picture of one real curve with its singular points, or of two with their intersections.

    A `point` of one curve is marked. The `window` is the least and greatest x, and then y, as in ((-2, 2), (-1, 1)).
    The other arguments are as for `intersection_multiplicity`.

    >>> "cusp" in plot("y^2 - x^3").svg
    True
    """
    if g is not None and point is not None:
        raise InputError("a point is marked on one curve, not on two")
    asked = request([f] if g is None else [f, g], point, field, variables, dialect, backend, timeout)
    return Picture(_native.plot(asked, point is not None, checked_window(window)))


def genus(
    f: object,
    *,
    field: object = None,
    variables: str | Iterable[object] | None = None,
    dialect: Dialect = "auto",
    backend: Backend = "auto",
    timeout: float | None = None,
) -> Genus:
    """Return the genus of a projective plane curve, or of the closure of an affine one, with its components.

    A curve with several components over the algebraic closure gets a warning. The arguments are as for
    `intersection_multiplicity`.

    >>> klein = genus("x^3*y + y^3*z + z^3*x")
    >>> klein.genus, klein.delta
    (3, 0)
    """
    *numbers, components, warning = _native.genus(request([f], None, field, variables, dialect, backend, timeout))
    if warning is not None:
        warnings.warn(warning, stacklevel=2)
    geometric, arithmetic, degree, delta = numbers
    return Genus(geometric, arithmetic, degree, delta, tuple(Component(*row) for row in components))


def affine_colength(
    generators: Iterable[object],
    *,
    field: object = None,
    variables: str | Iterable[object] | None = None,
    dialect: Dialect = "auto",
    backend: Backend = "auto",
    timeout: float | None = None,
) -> int | float:
    """Return the dimension of the polynomial ring modulo an ideal, which is the sum of `colength` over all points.

    >>> affine_colength(["x^2 - x", "x*y", "y^2 - y"])
    3
    """
    asked = request(listed(generators), None, field, variables, dialect, backend, timeout)
    return _results.to_count(_native.colength(asked, False))


def affine_colength_basis(
    generators: Iterable[object],
    *,
    field: object = None,
    variables: str | Iterable[object] | None = None,
    dialect: Dialect = "auto",
    backend: Backend = "auto",
    timeout: float | None = None,
) -> tuple[tuple[int, int], ...] | None:
    """Return the exponents of monomials that `affine_colength` counts; None for infinitely many.

    >>> sorted(affine_colength_basis(["x^2 - 2", "y - 1"]))
    [(0, 0), (1, 0)]
    """
    asked = request(listed(generators), None, field, variables, dialect, backend, timeout)
    return _results.to_monomials(_native.colength_basis(asked, False))
