//! Resultants of polynomials in any number of variables: the conditions under which two get a common root.

use std::collections::BTreeMap;

use super::gcd::{coefficients, coprime_factors, leading};
use super::laurent::Laurent;
use crate::arithmetic::field::Field;
use crate::arithmetic::poly::{Monomial, MultiPoly, Poly, Poly2, Sum, Term};
use crate::error::Result;
use crate::limits::{Limit, dense_length};

/// Euclid's algorithm takes gcds of coefficients, which are quick in up to so many variables. It also takes the pairs with
/// few terms for their degree, which it crosses in few steps.
const EUCLID_PARAMETERS: usize = 2;
/// The most rows of Sylvester's matrix, and the most products of terms in its expansion: about a second.
const MOST_ROWS: u64 = 32;
const MOST_PRODUCTS: usize = 1 << 22;
/// Up to this degree a dense resultant is quick, however many variables are packed into it.
const SHORT_PACKING: u64 = 1 << 14;
/// The most products that a dense resultant may take modulo one prime, and modulo all that it needs: some minutes.
const MOST_DENSE_PRODUCTS: [u64; 2] = [1 << 30, 1 << 38];
const BITS_PER_PRIME: u64 = 30;

/// A polynomial without `variable` that vanishes wherever f and g both do. They are coprime, and not zero.
pub(super) fn eliminant(f: &MultiPoly, g: &MultiPoly, variable: usize, k: &Field) -> Result<MultiPoly> {
    match [f, g].into_iter().find(|f| f.degree_in(variable) == 0) {
        Some(free) => Ok(free.clone()),
        None => resultant(f, g, variable, k),
    }
}

/// The determinant of Sylvester's matrix, up to its sign. Neither polynomial is zero.
pub(super) fn resultant(f: &MultiPoly, g: &MultiPoly, variable: usize, k: &Field) -> Result<MultiPoly> {
    let (m, n) = (f.degree_in(variable), g.degree_in(variable));
    if m == 0 || n == 0 {
        return if m == 0 { f.pow(n, k) } else { g.pow(m, k) };
    }
    let packing = Packing::new([f, g], variable);
    if packing.places.len() > EUCLID_PARAMETERS && packing.length > SHORT_PACKING && m + n <= MOST_ROWS {
        return by_minors(&coefficients(f, variable, k)?, &coefficients(g, variable, k)?, k);
    }
    let [f, g] = packing.packed([f, g], k)?;
    packing.unpacked(&f.resultant(&g, k)?, k)
}

/// The leading coefficient of the j-th subresultant, for j below both degrees in `variable`.
pub(super) fn principal_subresultant(
    f: &MultiPoly,
    g: &MultiPoly,
    j: usize,
    variable: usize,
    k: &Field,
) -> Result<MultiPoly> {
    if j as u64 >= g.degree_in(variable) {
        return leading(g, variable, k);
    }
    let packing = Packing::new([f, g], variable);
    let [f, g] = packing.packed([f, g], k)?;
    packing.unpacked(&f.subresultant(&g, j, k)?[j], k)
}

/// Kronecker's substitution of powers of one variable for all but the one that is eliminated.
struct Packing {
    variable: usize,
    /// Each other variable that occurs, with its power, which exceeds the degree of the resultant in those before it.
    places: Vec<(usize, u64)>,
    length: u64,
}

impl Packing {
    fn new([f, g]: [&MultiPoly; 2], variable: usize) -> Self {
        let (mut places, mut length) = (Vec::new(), 1_u64);
        for other in (0..f.width().max(g.width())).filter(|&other| other != variable) {
            let bound = f.degree_in(other) * g.degree_in(variable) + g.degree_in(other) * f.degree_in(variable);
            if bound > 0 {
                places.push((other, length));
                length = length.saturating_mul(bound + 1);
            }
        }
        Self { variable, places, length }
    }

    fn packed(&self, pair: [&MultiPoly; 2], k: &Field) -> Result<[Poly2; 2]> {
        dense_length(self.length).map_err(|_| Limit::Discriminant)?;
        let term = |(power, c): &(Monomial, _)| {
            let i = self.places.iter().map(|&(other, weight)| power.exponent(other) * weight).sum();
            Term { i, j: power.exponent(self.variable), c: Clone::clone(c) }
        };
        let [f, g] = pair.map(|f| Poly2::from_distinct(f.terms().iter().map(term)));
        let products = f.resultant_degree_bound(&g).saturating_mul(f.degree_y() * g.degree_y());
        let bits = |f: &Poly2| f.terms().iter().map(|term| term.c.bits()).max().unwrap_or(0);
        let primes = (bits(&f) * g.degree_y()).saturating_add(bits(&g) * f.degree_y()) / BITS_PER_PRIME;
        let in_all = products.saturating_mul(if k.characteristic() == 0 { primes } else { 1 });
        let is_small = products <= MOST_DENSE_PRODUCTS[0] && in_all <= MOST_DENSE_PRODUCTS[1];
        if is_small { Ok([f, g]) } else { Err(Limit::Discriminant.into()) }
    }

    fn unpacked(&self, f: &Poly, k: &Field) -> Result<MultiPoly> {
        let mut terms = Vec::new();
        for (mut packed, c) in (0_u64..).zip(f.coefficients()).filter(|term| !term.1.is_zero()) {
            let mut exponents = vec![0; self.places.last().map_or(0, |place| place.0 + 1)];
            for &(other, weight) in self.places.iter().rev() {
                (exponents[other], packed) = (packed / weight, packed % weight);
            }
            terms.push((Monomial::new(exponents)?, c.clone()));
        }
        Ok(MultiPoly::new(terms, k))
    }
}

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
