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
from ._errors import Error, InputError, LimitError, UnsupportedError
from ._family import Family
from ._files import Combination, Row, batch, check, tally
from ._local import branches, colength, colength_basis, explain, intersection_multiplicity, singularity, tjurina, verify
from ._objects import Field, Formula, Number, Polynomial
from ._plane import affine_colength, affine_colength_basis, genus, plot, points, singular_points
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
    "Error",
    "Exceptions",
    "Explanation",
    "Family",
    "Field",
    "Formula",
    "Generic",
    "Genus",
    "InputError",
    "IntersectionOrbit",
    "Intersections",
    "Jump",
    "LimitError",
    "Number",
    "Picture",
    "Polynomial",
    "Row",
    "SingularOrbit",
    "SingularPoints",
    "Singularity",
    "UnsupportedError",
    "Verification",
    "affine_colength",
    "affine_colength_basis",
    "batch",
    "branches",
    "check",
    "colength",
    "colength_basis",
    "components",
    "explain",
    "genus",
    "intersection_multiplicity",
    "is_absolutely_irreducible",
    "is_irreducible",
    "patch_sage",
    "plot",
    "points",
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
