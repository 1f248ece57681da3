"""The flexes of a curve, and its dual."""

from collections.abc import Iterable
from dataclasses import dataclass

from . import _native
from ._request import Backend, Dialect, request
from ._results import Orbit, to_orbit


@dataclass(frozen=True)
class FlexOrbit(Orbit):
    """Conjugate points, with a flex at each. A singular point is listed once for each branch that is a flex."""

    contact: int
    """How often the tangent meets the branch: 3 at an ordinary flex."""
    multiplicity: int
    """That of the branch: 1 if it is smooth."""
    generic_contact: int
    """The contact at almost all points of the branch's component: 2, or a power of the characteristic."""


@dataclass(frozen=True)
class Flexes:
    """The flexes of a projective curve."""

    orbits: tuple[FlexOrbit, ...]
    generic_contacts: tuple[tuple[str, int], ...]
    """The union of the components that have one generic contact, and that contact."""
    lines: str | None
    """The union of the components that are lines, which have no flexes."""

    @property
    def count(self) -> int:
        """The number of flexes over the algebraic closure, whatever their contacts."""
        return sum(orbit.degree for orbit in self.orbits)


@dataclass(frozen=True)
class Dual:
    """The curve whose points are the coefficients of the tangents of another."""

    curve: str
    degree: int
    variables: tuple[str, ...]
    """The variables of `curve`, in the order of the coordinates."""
    lines: str | None
    """The union of the given curve's components that are lines. Their duals are points, and are left out."""


def flexes(
    f: object,
    *,
    decimals: bool = False,
    field: object = None,
    variables: str | Iterable[object] | None = None,
    dialect: Dialect = "auto",
    backend: Backend = "auto",
    timeout: float | None = None,
) -> Flexes:
    """Return every flex of a curve in the projective plane, with its contact. The arguments are as for `points`.

    >>> [(orbit.point, orbit.contact) for orbit in flexes("y - x^4").orbits]
    [(('0', '0', '1'), 4)]
    """
    rows, parts, lines = _native.flexes(request([f], None, field, variables, dialect, backend, timeout), decimals)
    orbits = (FlexOrbit(**to_orbit(row), contact=n, multiplicity=m, generic_contact=q) for row, n, m, q in rows)
    return Flexes(tuple(orbits), tuple(parts), lines)


def dual(
    f: object,
    *,
    field: object = None,
    variables: str | Iterable[object] | None = None,
    dialect: Dialect = "auto",
    backend: Backend = "auto",
    timeout: float | None = None,
) -> Dual:
    """Return the dual of a projective plane curve, or of the closure of an affine one.

    Components that are lines are left out, with a warning. The arguments are as for `intersection_multiplicity`.

    >>> dual("y^2 - x^3").curve
    '4*x^3 + 27*y^2'
    """
    curve, degree, names, lines = _native.dual(request([f], None, field, variables, dialect, backend, timeout))
    return Dual(curve, degree, tuple(names), lines)
