"""Exact intersection multiplicities of plane curves, for Python and Sage.

>>> import imult
>>> imult.intersection_multiplicity("y^2 - x^3", "y^2 - x^3 - x^2")
4

The functions share the arguments that `intersection_multiplicity` describes. Each releases the GIL, stops at
Ctrl-C, and returns a value that can be pickled.
"""

from . import _native
from ._census import (
    components,
    is_absolutely_irreducible,
    is_irreducible,
    singularities,
    total_delta,
    total_milnor,
    total_tjurina,
)
from ._classical import Dual, Flexes, FlexOrbit, dual, flexes
from ._counts import l_polynomial, number_of_points, rational_places
from ._divisors import adjoints, riemann_roch, weierstrass_semigroup
from ._errors import Error, InputError, LimitError, UnsupportedError
from ._family import Family
from ._files import Combination, Row, batch, check, tally
from ._local import branches, colength, colength_basis, explain, intersection_multiplicity, singularity, tjurina, verify
from ._objects import Field, Formula, Number, Polynomial
from ._plane import affine_colength, affine_colength_basis, genus, plot, points, singular_points
from ._rational import Parametrization, parametrize
from ._results import (
    BlowupNode,
    Branch,
    Branches,
    BranchOrbit,
    Component,
    Exceptions,
    Explanation,
    Generic,
    Genus,
    IntersectionOrbit,
    Intersections,
    Jump,
    Picture,
    Resolution,
    ResolutionNode,
    Singularity,
    SingularOrbit,
    SingularPoints,
    Verification,
)

__all__ = [
    "BACKENDS",
    "BlowupNode",
    "Branch",
    "BranchOrbit",
    "Branches",
    "Combination",
    "Component",
    "Dual",
    "Error",
    "Exceptions",
    "Explanation",
    "Family",
    "Field",
    "FlexOrbit",
    "Flexes",
    "Formula",
    "Generic",
    "Genus",
    "InputError",
    "IntersectionOrbit",
    "Intersections",
    "Jump",
    "LimitError",
    "Number",
    "Parametrization",
    "Picture",
    "Polynomial",
    "Resolution",
    "ResolutionNode",
    "Row",
    "SingularOrbit",
    "SingularPoints",
    "Singularity",
    "UnsupportedError",
    "Verification",
    "adjoints",
    "affine_colength",
    "affine_colength_basis",
    "batch",
    "branches",
    "check",
    "colength",
    "colength_basis",
    "components",
    "dual",
    "explain",
    "flexes",
    "genus",
    "intersection_multiplicity",
    "is_absolutely_irreducible",
    "is_irreducible",
    "l_polynomial",
    "number_of_points",
    "parametrize",
    "patch_sage",
    "plot",
    "points",
    "rational_places",
    "riemann_roch",
    "singular_points",
    "singularities",
    "singularity",
    "tally",
    "tjurina",
    "total_delta",
    "total_milnor",
    "total_tjurina",
    "unpatch_sage",
    "verify",
    "weierstrass_semigroup",
]

__version__: str = _native.VERSION

BACKENDS: tuple[str, ...] = ("flint", "builtin") if _native.HAS_FLINT else ("builtin",)
"""The backends that are compiled in. The first is the default."""


def patch_sage() -> None:
    """Make Sage's own `C.intersection_multiplicity(D, P)` and `C.genus()` use imult for plane curves.

    Other schemes, other fields and the genus of a reducible curve stay with Sage. The first method still raises
    TypeError at a point that is off either curve or on a shared component. `unpatch_sage` undoes this.
    """
    from . import _patch

    _patch.patch()


def unpatch_sage() -> None:
    """Give Sage its own methods back. This does nothing if it already has them."""
    from . import _patch

    _patch.unpatch()
