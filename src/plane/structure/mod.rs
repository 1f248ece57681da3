//! What the few terms or the short formula of a curve show, at a cost that does not follow its degree
//! (`docs/mathematics/high-degree.md`).
//!
//! Each routine tests the hypotheses of a theorem, and gives `None` where they fail.

mod cover;
mod lattice;
mod roots;
mod separated;
mod shape;
mod substitution;
mod torus;

pub(super) use cover::Cover;
pub(super) use lattice::{Lattice, Vector, convex_hull, cross, difference, lattice_length, positions, reduced};
pub(super) use roots::{as_power, distinct_factors, multiple_roots};
pub(super) use separated::Separated;
pub(super) use shape::Shape;
pub(super) use substitution::{Substituted, straightened};
pub(super) use torus::{Binomial, InTorus};

use crate::error::{Error, Result};
use crate::limits::Limit;

/// Below this degree the general routes take about as long as the tests for a structure (benchmark: `giants`).
pub(super) const STRUCTURED_DEGREE: u64 = 16;
/// The work that the blowups of a sparse curve may take, which is some seconds. A wild point may need far more.
pub(super) const BLOWUP_WORK: u64 = 1 << 32;
/// Up to this degree the arithmetic genus fits in 63 bits.
pub(super) const HIGHEST_DEGREE: u64 = 1 << 32;

/// A route whose numbers or polynomials grow too large has no result, and the next one is tried.
pub(super) fn in_reach<T>(found: Result<Option<T>>) -> Result<Option<T>> {
    use Limit::{Constant, Elimination, Expansion, Exponent, Index, WorkingSize};
    match found {
        Err(Error::Limit(Constant | Elimination | Expansion | Exponent | Index | WorkingSize)) => Ok(None),
        other => other,
    }
}
