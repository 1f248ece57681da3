//! A curve near the origin, as far as it is known.

use std::borrow::Cow;

use crate::arithmetic::poly::{Poly2, Shift, Term};
use crate::error::Result;

/// The precision of something that is known in full.
pub(super) const EXACT: u64 = u64::MAX;

/// The powers of x and of y at which a curve is cut; see [`Jet`].
pub(super) type Precision = [u64; 2];

/// The precision to try next, where this one has shown too little.
pub(super) fn further(precision: u64) -> u64 {
    precision.saturating_add(precision / 3 + 2)
}

/// A power series of which only the lowest terms may be known.
///
/// The true series is a constant multiple of `terms` plus unknown terms, whose exponents all lie on or
/// above the segment from (`precision[0]`, 0) to (0, `precision[1]`).
#[derive(Clone, Debug)]
pub(super) struct Jet<'a> {
    /// In no particular order.
    pub(super) terms: Cow<'a, [Term]>,
    pub(super) precision: Precision,
}

impl<'a> Jet<'a> {
    /// About `budget` of the lowest terms of `f`.
    pub(super) fn at_origin(f: &'a Poly2, budget: u64) -> Self {
        let n = f.terms().get(budget as usize).map_or(EXACT, Term::degree);
        Self { terms: Cow::Borrowed(f.jet(n)), precision: [n; 2] }
    }

    /// The terms of total degree below n of `f` at the point that `shifts` move to the origin.
    pub(super) fn translated(f: &Poly2, shifts: &[Option<Shift<'_>>; 2], n: u64) -> Result<Self> {
        let n = if n > f.degree() { EXACT } else { n };
        Ok(Self { terms: f.shift_both(shifts, n)?.into(), precision: [n; 2] })
    }

    pub(super) fn is_exact(&self) -> bool {
        self.precision == [EXACT; 2]
    }

    /// The least total degree among the known terms.
    pub(super) fn order(&self) -> Option<u64> {
        self.terms.iter().map(Term::degree).min()
    }

    /// The order along the y-axis, or as much of it as is in sight. The terms are sorted by rows.
    pub(super) fn contact(&self) -> u64 {
        self.terms.first().filter(|term| term.i == 0).map_or(self.precision[1], |term| term.j)
    }

    /// Every term is known whose weight is below this, where x weighs p and y weighs q.
    pub(super) fn known_weight(&self, p: u64, q: u64) -> u128 {
        let along =
            |precision, weight| if precision == EXACT { u128::MAX } else { u128::from(precision) * u128::from(weight) };
        along(self.precision[0], p).min(along(self.precision[1], q))
    }
}
