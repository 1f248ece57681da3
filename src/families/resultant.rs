//! The condition under which two polynomials in z, coprime over the field of fractions, get a common root.

use std::collections::BTreeMap;

use super::gcd::{coefficients, coprime_factors};
use super::laurent::Laurent;
use crate::arithmetic::field::Field;
use crate::arithmetic::poly::{MultiPoly, Sum};
use crate::error::Result;
use crate::limits::Limit;

/// Euclid's algorithm takes gcds of coefficients, which are quick in up to so many variables. It also takes the pairs with
/// few terms for their degree, which it crosses in few steps.
const EUCLID_PARAMETERS: usize = 2;
/// The most rows of Sylvester's matrix, and the most products of terms in its expansion: about a second.
const MOST_ROWS: u64 = 32;
const MOST_PRODUCTS: usize = 1 << 22;

/// Polynomials in the parameters, one of which vanishes wherever the pair has a common root and the first keeps its degree.
/// The variable number `z` follows the parameters, and divides neither polynomial.
pub(super) fn common_root(pair: &[MultiPoly; 2], z: usize, k: &Field) -> Result<Vec<MultiPoly>> {
    let (mut ours, mut theirs) =
        (coprime_factors(vec![pair[0].clone()], k)?, coprime_factors(vec![pair[1].clone()], k)?);
    ours.retain(|f| f.degree_in(z) > 0);
    let mut conditions: Vec<_> = theirs.extract_if(.., |g| g.degree_in(z) == 0).collect();
    for (f, g) in ours.iter().flat_map(|f| theirs.iter().map(move |g| (f, g))) {
        let occurring = (0..z).filter(|&n| f.degree_in(n) + g.degree_in(n) > 0).count();
        let (f, g) = (coefficients(f, z, k)?, coefficients(g, z, k)?);
        let rows = degree(&f) + degree(&g);
        let suits_euclid = occurring <= EUCLID_PARAMETERS || rows > MOST_ROWS.min(2 * (f.len() + g.len()) as u64);
        conditions.push(if suits_euclid { by_euclid(f, g, k)? } else { by_minors(&f, &g, k)? });
    }
    Ok(conditions)
}

type Coefficients = BTreeMap<u64, MultiPoly>;

fn degree(f: &Coefficients) -> u64 {
    f.last_key_value().map_or(0, |term| *term.0)
}

/// A polynomial in the parameters that is a combination of f and g, at least where f keeps its degree.
fn by_euclid(f: Coefficients, g: Coefficients, k: &Field) -> Result<MultiPoly> {
    let [f, g] = [f, g].map(|f| f.into_iter().map(|(n, c)| (n.into(), c)).collect::<Laurent<_>>());
    Ok(Laurent::euclid(&f, &g, k)?[0].leading())
}

/// The determinant of Sylvester's matrix up to its sign, by minors on ever more of its first columns. That divides
/// nowhere, and one factor of each product is a given coefficient.
fn by_minors(f: &Coefficients, g: &Coefficients, k: &Field) -> Result<MultiPoly> {
    let [m, n] = [f, g].map(degree);
    let rows: Vec<_> =
        (0..n).map(|shift| (f, shift, shift + m)).chain((0..m).map(|shift| (g, shift, shift + n))).collect();
    // Each minor goes by the set of its rows, as bits.
    let (mut minors, mut products) = (BTreeMap::from([(0_u64, MultiPoly::constant(k.integer(1_u64)))]), 0);
    for column in 0..m + n {
        // A row that ends here and is left out would be zero in the complementary minor.
        let ended = (0..).zip(&rows).filter(|(_, row)| row.2 <= column).fold(0, |set, (bit, _)| set | 1 << bit);
        let mut larger = BTreeMap::<_, Sum>::new();
        for (bit, &(row, shift, _)) in (0..).zip(&rows) {
            let Some(entry) = column.checked_sub(shift).and_then(|power| row.get(&power)) else { continue };
            let signed = [entry.clone(), entry.neg(k)];
            for (set, minor) in minors.iter().filter(|(set, _)| *set >> bit & 1 == 0 && !(*set | 1 << bit) & ended == 0)
            {
                products += entry.terms().len() * minor.terms().len().max(1);
                if products > MOST_PRODUCTS {
                    return Err(Limit::Expansion.into());
                }
                let term = minor.mul(&signed[(set >> bit).count_ones() as usize % 2], k)?;
                larger.entry(set | 1 << bit).or_default().push(term, k)?;
            }
        }
        minors = larger.into_iter().map(|(set, sum)| Ok((set, sum.finish(k)?))).collect::<Result<_>>()?;
    }
    Ok(minors.into_values().next().unwrap_or_default())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arithmetic::poly::{Monomial, Poly, Poly2};
    use crate::arithmetic::random::Random;
    use crate::testing::{fields, random_poly2};

    #[test]
    fn the_minors_give_the_resultant() {
        let random = &mut Random::new(1);
        for k in &fields() {
            for _ in 0..10 {
                let [f, g] = [5, 3].map(|degree| random_poly2(k, random, 6, 0, degree));
                let rows = |f: &Poly2| {
                    let terms = f.terms().iter().map(|t| (Monomial::new([t.i, t.j]).unwrap(), t.c.clone()));
                    coefficients(&MultiPoly::new(terms.collect(), k), 1, k).unwrap()
                };
                if f.degree_y() > 0 && g.degree_y() > 0 {
                    let found = by_minors(&rows(&f), &rows(&g), k).unwrap().to_univariate(0).unwrap().unwrap();
                    let expected = f.resultant(&g, k).unwrap();
                    assert!(found == expected || found == Poly::ZERO.sub(&expected, k), "{f:?} and {g:?}");
                }
            }
        }
    }
}
