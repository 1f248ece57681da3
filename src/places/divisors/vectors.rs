//! Sparse vectors over a field.

use crate::arithmetic::field::{Elem, Field};
use crate::error::Result;
use crate::limits::dense_length;

/// The entries that are not zero, each after its index, in rising order.
pub(super) type Vector = Vec<(usize, Elem)>;

/// In characteristic 0, the least multiples of these vectors with integer coordinates. Their sums need no gcds.
pub(super) fn integral(mut vectors: Vec<Vector>, k: &Field) -> Vec<Vector> {
    for vector in &mut vectors {
        let common = k.common_denominator(vector.iter().map(|(_, c)| c));
        if !common.is_one() {
            vector.iter_mut().for_each(|(_, c)| *c = c.cleared(&common));
        }
    }
    vectors
}

/// The sum of these multiples of the `vectors`.
pub(super) fn combination(vectors: &[Vector], multiples: &[(usize, Elem)], k: &Field) -> Vector {
    let mut sum = std::collections::BTreeMap::new();
    for (vector, factor) in multiples {
        vectors[*vector].iter().for_each(|(index, c)| k.add_mul(sum.entry(*index).or_default(), c, factor));
    }
    sum.into_iter().filter(|(_, c): &(usize, Elem)| !c.is_zero()).collect()
}

/// The coordinates over `k` of an element of its extension `field`.
pub(super) fn coordinates(c: &Elem, field: &Field, k: &Field) -> impl Iterator<Item = Elem> + use<> {
    let (only, all) = match c.level() > k.height() {
        true => (None, k.elements(field.coordinates(c))),
        false => (Some(c.clone()), Vec::new()),
    };
    only.into_iter().chain(all).chain(std::iter::repeat(Elem::ZERO)).take(field.degree() / k.degree())
}

/// Refuses a matrix that is too large to hold.
pub(super) fn check_size(rows: usize, columns: usize) -> Result<()> {
    Ok(dense_length((rows as u64).saturating_mul(columns as u64)).map(drop)?)
}
