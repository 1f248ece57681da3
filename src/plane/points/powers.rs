//! The intersections of products of powers. The factors give the points, and their exponents the multiplicities.

use super::{Intersections, find};
use crate::arithmetic::field::Field;
use crate::curve::Expanded;
use crate::error::{Error, Result};
use crate::germs::blowup;
use crate::limits::Limit;

/// `None` if no factor is repeated, or if the curves share a component.
pub(super) fn intersections(factors: [Vec<(Expanded, u64)>; 2], k: &Field) -> Result<Option<Intersections>> {
    if factors.iter().flatten().all(|factor| factor.1 == 1) {
        return Ok(None);
    }
    let [ours, theirs] = &factors;
    let each_once = |all: &[(Expanded, u64)]| Expanded::product(all.iter().map(|(f, _)| (f.clone(), 1)).collect(), k);
    let mut found = find(&each_once(ours)?, &each_once(theirs)?, false, k)?;
    if found.common_component.is_some() {
        return Ok(None);
    }
    let degree =
        |all: &[(Expanded, u64)]| all.iter().try_fold(0_u64, |sum, (f, n)| sum.checked_add(f.degree.checked_mul(*n)?));
    let degrees = degree(ours).zip(degree(theirs)).filter(|(m, n)| m.checked_mul(*n).is_some());
    found.degrees = degrees.ok_or(Limit::Answer)?.into();
    for (orbit, multiplicity) in &mut found.orbits {
        let ((chart, at), field) = (orbit.point().in_chart()?, orbit.field().with_context(k.context().clone()));
        *multiplicity = 0;
        for ((f, m), (g, n)) in ours.iter().flat_map(|f| theirs.iter().map(move |g| (f, g))) {
            let count = blowup::multiplicity(&f.in_chart(chart), &g.in_chart(chart), &at, &field)?.finite();
            *multiplicity += m * n * count.ok_or_else(|| Error::Internal("two factors share a component".into()))?;
        }
    }
    found.checked().map(Some)
}
