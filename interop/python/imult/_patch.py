"""Replacements for Sage's methods on plane curves."""

import functools
import math
import warnings
from typing import Any

from sage.rings.integer_ring import ZZ
from sage.schemes.affine.affine_subscheme import AlgebraicScheme_subscheme_affine
from sage.schemes.curves.curve import Curve_generic
from sage.schemes.projective.projective_subscheme import AlgebraicScheme_subscheme_projective

from . import _local, _plane
from ._errors import InputError, LimitError, UnsupportedError
from ._sage import is_plane_curve

# What imult cannot take stays with Sage.
_REFUSALS = (InputError, UnsupportedError, LimitError, TypeError)

_originals: dict[tuple[type[Any], str], Any] = {}


def patch() -> None:
    for cls, name, replacement in (
        (AlgebraicScheme_subscheme_affine, "intersection_multiplicity", _intersection_multiplicity),
        (AlgebraicScheme_subscheme_projective, "intersection_multiplicity", _intersection_multiplicity),
        (Curve_generic, "geometric_genus", _geometric_genus),
    ):
        original = _originals.setdefault((cls, name), getattr(cls, name))
        setattr(cls, name, functools.wraps(original)(replacement(original)))


def unpatch() -> None:
    while _originals:
        (cls, name), original = _originals.popitem()
        setattr(cls, name, original)


def _intersection_multiplicity(original: Any) -> Any:
    def intersection_multiplicity(self: Any, X: Any, P: Any) -> Any:
        plane = self.ambient_space()
        curves = hasattr(X, "defining_polynomials") and X.ambient_space() == plane
        if not (curves and is_plane_curve(self) and is_plane_curve(X) and plane.base_ring().is_field()):
            return original(self, X, P)
        try:
            with warnings.catch_warnings():
                # Over a field of rational functions the generic value is all that Sage's method is asked for.
                warnings.simplefilter("ignore")
                answer = _local.intersection_multiplicity(self, X, plane(P))
        except _REFUSALS:
            return original(self, X, P)
        if answer not in (0, math.inf):
            return ZZ(answer)
        # Code written for Sage's method expects its errors in these two cases. The projective ones name a chart.
        if isinstance(self, AlgebraicScheme_subscheme_projective):
            return original(self, X, P)
        if answer == 0:
            raise TypeError(f"(={P}) must be a point in the intersection of this subscheme and (={X})")
        raise TypeError(f"the intersection of this subscheme and (={X}) must be proper and finite")

    return intersection_multiplicity


def _geometric_genus(original: Any) -> Any:
    def geometric_genus(self: Any) -> Any:
        if not (is_plane_curve(self) and self.base_ring().is_field()):
            return original(self)
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore")
                found = _plane.genus(self)
        except _REFUSALS:
            return original(self)
        return ZZ(found.genus) if found.is_absolutely_irreducible else original(self)

    return geometric_genus
