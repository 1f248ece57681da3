//! Many more terms of a branch that is already told from all the others, by Newton's iteration on the curve itself.

use super::series::{Puiseux, series};
use crate::arithmetic::field::Field;
use crate::arithmetic::poly::series::Root;
use crate::arithmetic::poly::{Poly2, Term};
use crate::error::Result;
use crate::limits::dense_length;

/// Raises the precision of a branch of `f` to `wanted`. The monomial coordinate is the second if `is_swapped`.
/// [`Root`] says what `parting` and `loss` are.
pub(super) fn extend(
    branch: &mut Puiseux,
    f: &Poly2,
    is_swapped: bool,
    [parting, loss]: [u64; 2],
    wanted: u64,
    k: &Field,
) -> Result<()> {
    let e = branch.e;
    let mut terms = Vec::new();
    for term in f.jet((loss + wanted).div_ceil(e)) {
        let (i, j) = if is_swapped { (term.j, term.i) } else { (term.i, term.j) };
        terms.push(Term { i: i * e, j, c: k.mul(&term.c, &k.pow(&branch.c, i)?) });
    }
    dense_length(loss + wanted)?;
    let (f, y) = (Poly2::from_distinct(terms), branch.y.rows()?.pop().unwrap_or_default());
    let mut root = Root::new(&f, y, [branch.precision, parting, loss].map(|n| n as usize), k)?;
    root.lift(wanted as usize, k)?;
    (branch.y, branch.precision) = (series((0..).zip(root.y.into_coefficients())), wanted.max(branch.precision));
    Ok(())
}
