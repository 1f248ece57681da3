"""The answers, as immutable values that can be compared and pickled."""

from __future__ import annotations

import dataclasses
import json
import math
from dataclasses import dataclass
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from ._objects import Number
from ._rendering import Format, Rendered

if TYPE_CHECKING:
    from ._native import ExceptionsRow, GenericRow, OrbitRow, Renderer, SingularityRow


@dataclass(frozen=True)
class Orbit:
    """A set of conjugate points, given by one of them."""

    degree: int
    """The number of points."""
    field: str
    """The field of `point`, as the argument `field` takes it."""
    point: tuple[str, ...]
    """Three projective coordinates, as the argument `point` takes them."""
    # A value that is built from the attributes above alone equals a computed one.
    coordinates: tuple[Fraction | Number, ...] = dataclasses.field(default=(), compare=False, repr=False, kw_only=True)
    """The same as values. In GF(p), a fraction is a residue."""
    decimals: tuple[tuple[complex, ...], ...] | None = dataclasses.field(
        default=None, compare=False, repr=False, kw_only=True
    )
    """Each of the points in decimals, if they were asked for. There are none in positive characteristic."""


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
    """The name of a simple or unimodal singularity, such as A2, E8 or X9."""
    tangent_cone: str
    branch_types: tuple[Branch, ...]
    # A value that is built from the attributes above alone equals a computed one.
    tjurina: int | float | None = dataclasses.field(default=None, compare=False)
    """None where it was not asked for and may take long."""
    equisingular_tjurina: int | None = dataclasses.field(default=None, compare=False)
    """None on a repeated component, and where the characteristic is too small."""
    ordinary: bool | None = dataclasses.field(default=None, compare=False)
    log_canonical_threshold: Fraction | None = dataclasses.field(default=None, compare=False)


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


@dataclass(frozen=True)
class BlowupNode:
    """An infinitely near point, standing for all its conjugates; or a chain of like points."""

    parent: int | None
    """The index of the point whose blowup shows this one."""
    chart: str | None
    point: tuple[str, ...]
    field: str
    conjugates: int
    points: int
    multiplicities: tuple[int, int]
    contribution: int
    f: str
    """This and `g` are the strict transforms."""
    g: str


@dataclass(frozen=True)
class Verification:
    """What a second method says of an answer."""

    agrees: bool | None
    """None if no other method finished."""
    method: str | None
    message: str


@dataclass(frozen=True, repr=False)
class Picture:
    """A plot of real curves. A notebook shows it."""

    svg: str

    def _repr_svg_(self) -> str:
        return self.svg


@dataclass(frozen=True, repr=False)
class Explanation(Rendered):
    """The blowups behind a multiplicity, in each format. It prints as text, and a notebook shows its picture."""

    multiplicity: int | float
    text: Format = Format()
    json: Format = Format()
    dot: Format = Format()
    latex: Format = Format()
    svg: Format = Format()

    @property
    def nodes(self) -> tuple[BlowupNode, ...]:
        """The points that both curves pass through, each followed by its descendants."""
        return _nodes(self.json, BlowupNode)


@dataclass(frozen=True)
class ResolutionNode:
    """A point that is blown up to resolve one curve, standing for all its conjugates; or a chain of like points."""

    parent: int | None
    """The index of the point whose blowup shows this one."""
    chart: str | None
    point: tuple[str, ...]
    field: str
    conjugates: int
    points: int
    multiplicity: int
    contribution: int
    """What the node adds to delta."""
    satellite: bool
    branches: int
    """How many branches the blowup of one such point resolves."""
    f: str
    """The strict transform."""


@dataclass(frozen=True, repr=False)
class Resolution(Rendered):
    """The blowups that resolve one curve, in each format. It prints as text, and a notebook shows its picture."""

    delta: int
    branches: int
    blowups: int
    text: Format = Format()
    json: Format = Format()
    dot: Format = Format()
    latex: Format = Format()
    svg: Format = Format()

    @property
    def nodes(self) -> tuple[ResolutionNode, ...]:
        """The points, each followed by its descendants."""
        return _nodes(self.json, ResolutionNode)


@dataclass(frozen=True)
class BranchOrbit:
    """A branch, standing for all its conjugates."""

    degree: int
    """The number of conjugates."""
    field: str
    parameter: str
    x: str
    y: str
    precision: int
    """The least power of the parameter whose coefficient is not given."""
    semigroup: tuple[int, ...]
    conductor: int
    delta: int
    multiplicity_sequence: tuple[tuple[int, int], ...]
    """Each multiplicity with the number of times in a row that it occurs."""
    characteristic_exponents: tuple[int, ...]
    puiseux_pairs: tuple[tuple[int, int], ...]
    # A value that is built from the attributes above alone equals a computed one.
    real: int | None = dataclasses.field(default=None, compare=False)
    """How many of the conjugates are real; None unless the curve is over QQ."""


@dataclass(frozen=True, repr=False)
class Branches(Rendered):
    """The branches of a curve at a point. It prints as text, and a notebook shows the dual graph."""

    orbits: tuple[BranchOrbit, ...]
    intersections: tuple[tuple[int | None, ...], ...]
    """A row for each branch over the algebraic closure, orbit after orbit, with None on the diagonal."""
    contacts: tuple[tuple[int | None, ...], ...]
    """How many blowups it takes to part each two branches."""
    delta: int
    text: Format = Format()
    json: Format = Format()
    dot: Format = Format()
    latex: Format = Format()
    svg: Format = Format()
    real: int | None = dataclasses.field(default=None, compare=False, kw_only=True)
    """How many of the branches are real; None unless the curve is over QQ."""


@dataclass(frozen=True)
class Component:
    """The conjugates of one irreducible component over the algebraic closure."""

    count: int
    degree: int
    genus: int


@dataclass(frozen=True)
class Genus:
    """The genus of a projective plane curve, and of its components."""

    genus: int
    """The arithmetic genus less `delta`. For r components it is the sum of their genera less r - 1."""
    arithmetic_genus: int
    degree: int
    delta: int
    components: tuple[Component, ...]

    @property
    def is_absolutely_irreducible(self) -> bool:
        return sum(component.count for component in self.components) == 1


@dataclass(frozen=True)
class Jump:
    """An irreducible polynomial in the parameter, and the value at its roots."""

    where: str
    degree: int
    value: Any
    """As the value of a `Row`. It is None if the member lacks the quantity."""


@dataclass(frozen=True)
class Exceptions:
    """Where a generic value fails."""

    jumps: tuple[Jump, ...] | None
    """All of them if there is one parameter, and None if there are several."""
    undefined: tuple[str, ...]
    """The factors of the denominators."""
    conditions: tuple[str, ...]
    """The generic value holds wherever none of these polynomials vanishes."""


@dataclass(frozen=True)
class Generic:
    """The value for almost all members of a family."""

    value: Any
    """As the value of a `Row`: for a count, an integer or `math.inf`."""
    exceptions: Exceptions
    at_infinity: Any = dataclasses.field(default=None, repr=False)
    """For a quantity of whole projective curves with one parameter, the value for their limit at infinity."""


def to_count(value: int | None) -> int | float:
    return math.inf if value is None else value


def to_orbit(row: OrbitRow) -> dict[str, Any]:
    """The arguments of `Orbit`."""
    degree, field, point, values, decimals = row
    lists = [tuple(Fraction(int(n, 16), int(d, 16)) for n, d in value) for value in values]
    coordinates = tuple(Number(field, text, c) if any(c[1:]) else c[0] for text, c in zip(point, lists, strict=True))
    points = None if decimals is None else tuple(tuple(complex(*c) for c in one) for one in decimals)
    return {"degree": degree, "field": field, "point": tuple(point), "coordinates": coordinates, "decimals": points}


def to_singularity(row: SingularityRow) -> Singularity:
    multiplicity, milnor, delta, branches, name, cone, kinds, (tau, equisingular, ordinary, threshold) = row
    types = tuple(Branch(n, tuple(runs), None if powers is None else tuple(powers)) for n, runs, powers in kinds)
    finer = None if tau is None else to_count(*tau), equisingular, ordinary, Fraction(*threshold) if threshold else None
    return Singularity(multiplicity, to_count(milnor), to_count(delta), branches, name, cone, types, *finer)


def to_branches(render: Renderer) -> Branches:
    found = json.loads(render("json"))
    orbits = tuple(BranchOrbit(**{key: _frozen(value) for key, value in orbit.items()}) for orbit in found["branches"])
    intersections, contacts = _frozen(found["intersections"]), _frozen(found["contacts"])
    return Branches(orbits, intersections, contacts, found["delta"], *[render] * 5, real=found["real"])


def to_monomials(exponents: list[list[int]] | None) -> tuple[tuple[int, int], ...] | None:
    return None if exponents is None else tuple((i, j) for i, j in exponents)


def to_exceptions(row: ExceptionsRow) -> Exceptions:
    jumps, undefined, conditions = row
    listed = None if jumps is None else tuple(Jump(*jump) for jump in jumps)
    return Exceptions(listed, tuple(undefined), tuple(conditions))


def to_generic(row: GenericRow) -> Generic:
    return Generic(row[0], to_exceptions(row[1]), row[2])


def _nodes(tree: str, kind: type[Any]) -> tuple[Any, ...]:
    names = [field.name for field in dataclasses.fields(kind)]
    return tuple(kind(*(_frozen(node[name]) for name in names)) for node in json.loads(tree)["nodes"])


def _frozen(value: Any) -> Any:
    return tuple(map(_frozen, value)) if isinstance(value, list) else value
