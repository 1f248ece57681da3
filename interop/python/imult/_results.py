"""The answers, as immutable values that can be compared and pickled."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ._native import OrbitRow, SingularityRow


@dataclass(frozen=True)
class Orbit:
    """A set of conjugate points, given by one of them."""

    degree: int
    """The number of points."""
    field: str
    """The field of `point`, as the argument `field` takes it."""
    point: tuple[str, ...]
    """Three projective coordinates, as the argument `point` takes them."""


@dataclass(frozen=True)
class IntersectionOrbit(Orbit):
    """Conjugate points where two curves meet."""

    multiplicity: int
    """The intersection multiplicity at each of the points."""


@dataclass(frozen=True)
class Intersections:
    """Where two curves meet in the projective plane, apart from their common component."""

    orbits: tuple[IntersectionOrbit, ...]
    common_component: str | None

    @property
    def total(self) -> int:
        """The number of intersections, counted with multiplicity."""
        return sum(orbit.degree * orbit.multiplicity for orbit in self.orbits)


@dataclass(frozen=True)
class Branch:
    """The branches of a singularity that share one multiplicity sequence."""

    count: int
    multiplicity_sequence: tuple[tuple[int, int], ...]
    """Each multiplicity with the number of times in a row that it occurs."""
    characteristic_exponents: tuple[int, ...] | None
    """(4, 6, 7) for x = t^4, y = t^6 + t^7; None in positive characteristic."""


@dataclass(frozen=True)
class Singularity:
    """The invariants of one curve at a point."""

    multiplicity: int
    """0 off the curve, and 1 at a smooth point."""
    milnor: int | float
    delta: int | float
    """`math.inf` just when a repeated component passes through the point."""
    branches: int | None
    """The number of branches over the algebraic closure; None on a repeated component."""
    name: str | None
    """The name of a simple singularity, such as A2 or E8."""
    tangent_cone: str
    branch_types: tuple[Branch, ...]


@dataclass(frozen=True)
class SingularOrbit(Orbit):
    """Conjugate singular points of a curve."""

    singularity: Singularity
    """The invariants at each of the points."""


@dataclass(frozen=True)
class SingularPoints:
    """The singular points of a projective curve, apart from those of its repeated components."""

    orbits: tuple[SingularOrbit, ...]
    repeated_component: str | None


@dataclass(frozen=True, repr=False)
class Explanation:
    """The blowups behind a multiplicity, in each format. It prints as text, and a notebook shows its picture."""

    multiplicity: int | float
    text: str
    json: str
    dot: str
    latex: str
    svg: str

    def __repr__(self) -> str:
        return self.text.rstrip()

    def _repr_svg_(self) -> str:
        return self.svg


def to_count(value: int | None) -> int | float:
    return math.inf if value is None else value


def to_orbit(row: OrbitRow) -> tuple[int, str, tuple[str, ...]]:
    degree, field, point = row
    return degree, field, tuple(point)


def to_singularity(row: SingularityRow) -> Singularity:
    multiplicity, milnor, delta, branches, name, cone, kinds = row
    types = tuple(Branch(n, tuple(runs), None if powers is None else tuple(powers)) for n, runs, powers in kinds)
    return Singularity(multiplicity, to_count(milnor), to_count(delta), branches, name, cone, types)
