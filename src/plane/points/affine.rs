//! The common zeros of two coprime polynomials in the affine plane, by one projection.
//!
//! The resultant projects them to a line, and each irreducible factor of it is an orbit of fibres. Over Q the
//! points of most fibres are [`lifted`](super::lifted) from primes. The rest is exact arithmetic. Where a
//! fibre holds one point, a subresultant gives that point and the factor's exponent is its multiplicity,
//! with no division in the field of the orbit. A crowded fibre is split by factoring if its field is
//! small. Otherwise the work starts again with another projection, for as long as the field offers one.

use super::check_degree;
use super::lifted::Lifter;
use super::root::Root;
use super::zero::Zero;
use crate::arithmetic::factor::factor;
use crate::arithmetic::field::{Elem, Field};
use crate::arithmetic::poly::{Poly, Poly2, adjoin_root};
use crate::error::Result;

/// Up to this degree over the prime field, a gcd in the fibre costs less than the subresultants.
const DIRECT_GCD_DEGREE: usize = 4;
/// Up to this many points in an orbit of fibres, factoring costs less than another projection.
const DIRECT_SPLIT_POINTS: usize = 16;
/// Both of those are so many times higher where the other fibres are lifted, and need no exact subresultant.
const LIFTED_FACTOR: usize = 4;

/// The vertical lines on which two curves meet.
pub(super) struct Fibres<'a> {
    curves: [&'a Poly2; 2],
    /// The coefficients of 1, y, y², … of both curves; the one of lower degree comes first.
    rows: [Vec<Poly>; 2],
    /// Those of index 1, 2, …, as far as they have been needed.
    subresultants: Vec<Vec<Poly>>,
    /// Whether this projection must do, whatever it costs.
    is_last: bool,
    k: &'a Field,
}

impl<'a> Fibres<'a> {
    pub(super) fn new(f: &'a Poly2, g: &'a Poly2, is_last: bool, k: &'a Field) -> Result<Self> {
        let mut rows = [f.rows()?, g.rows()?];
        rows.sort_by_key(Vec::len);
        Ok(Self { curves: [f, g], rows, subresultants: Vec::new(), is_last, k })
    }

    /// The zeros, or `None` if another projection is the better way. The arguments are the fields of a search.
    pub(super) fn zeros(
        &mut self,
        third: Option<&Poly2>,
        total: Option<u64>,
        is_plain: bool,
    ) -> Result<Option<Vec<Zero>>> {
        let ([f, g], k) = (self.curves, self.k);
        check_degree(f.resultant_degree_bound(g))?;
        // If one curve never runs off along a vertical line, the resultant has no roots but those of the zeros.
        let whole = match total.filter(|_| self.rows.iter().any(|rows| rows[rows.len() - 1].is_constant())) {
            Some(total) => f.resultant_of_degree(g, total, k)?,
            None => f.resultant(g, k)?,
        };
        let mut resultant = whole.clone();
        // Of two polynomials without y, the resultant is 1 whatever their zeros.
        if let Some(h) = third.filter(|h| g.degree_y() + h.degree_y() > 0 && !resultant.is_constant()) {
            check_degree(g.resultant_degree_bound(h))?;
            resultant = resultant.gcd(&g.resultant(h, k)?, k)?;
        }
        // A curve that is linear in y gives y in a shorter form than primes would.
        let is_linear = self.rows.iter().any(|rows| rows.len() == 2);
        let lifts = !is_plain && !is_linear && third.is_none() && k.characteristic() == 0 && k.height() == 0;
        let lifter = lifts.then(|| Lifter::new(f, g, &whole, k)).transpose()?;
        // Large orbits come first, as they are the ones that may ask for another projection.
        k.context().report("factoring", 0, 1);
        let (mut factors, mut zeros) = (factor(&resultant, k)?, Vec::new());
        factors.sort_by_key(|(p, _)| std::cmp::Reverse(p.degree()));
        for (done, (p, exponent)) in (0..).zip(&factors) {
            k.context().report("orbits", done, factors.len() as u64);
            if let Some(lifter) = lifter.as_ref().filter(|_| p.degree() > 1)
                && let Some(fibre) = lifter.fibre(p, *exponent)?
            {
                zeros.extend(lifter.orbits(&fibre, *exponent)?.into_iter().map(|(orbit, n)| Zero::lifted(orbit, n, k)));
                continue;
            }
            let allowance = if lifts { LIFTED_FACTOR } else { 1 };
            let Some(found) = self.over(p, third.is_none().then_some(*exponent), allowance)? else { return Ok(None) };
            zeros.extend(found);
        }
        Ok(Some(zeros))
    }

    /// The zeros above a root of `p`, which divides the resultant with this `exponent`.
    fn over(&mut self, p: &Poly, exponent: Option<usize>, allowance: usize) -> Result<Option<Vec<Zero>>> {
        self.k.check()?;
        let root = Root::new(p, self.k);
        let (field, is_last) = (&root.field, self.is_last);
        let affordable =
            |count: usize| is_last || p.degree() == 1 || p.degree() * count <= allowance * DIRECT_SPLIT_POINTS;

        // The exponent is the sum of the multiplicities in the fibre, unless both curves run off to its end.
        let escapes = self.rows.iter().all(|rows| root.is_zero_of(&rows[rows.len() - 1]));
        let sum = exponent.filter(|_| !escapes);
        if escapes && !affordable(1) {
            return Ok(None);
        }
        let gcd = if escapes || p.degree() == 1 || field.degree() <= allowance * DIRECT_GCD_DEGREE {
            let gcd = root.values(&self.rows[0])?.gcd(&root.values(&self.rows[1])?, field)?;
            gcd.coefficients().iter().map(|c| root.polynomial_for(c)).collect()
        } else {
            self.gcd_by_subresultants(&root)?
        };
        if gcd.len() <= 1 {
            return Ok(Some(Vec::new()));
        }
        if let Some([y, z]) = only_root(&gcd, &root)? {
            let coordinates = [z.raised(1), y, z].map(|c| root.value(&c));
            return Ok(Some(vec![Zero { field: root.field, coordinates, multiplicity: sum.map(|sum| sum as u64) }]));
        }
        if !affordable(gcd.len() - 1) {
            return Ok(None);
        }
        let factors = factor(&root.values(&gcd)?, field)?;
        let zeros = factors.iter().map(|(q, order)| {
            // Conjugates share the sum alike, and each point takes at least its order in the gcd.
            let multiplicity = sum.and_then(|sum| match factors.len() {
                1 => Some(sum / q.degree()),
                _ => (sum == gcd.len() - 1).then_some(*order),
            });
            let (field, y) = adjoin_root(q, field);
            Zero { field, coordinates: [root.x.clone(), y, Elem::ONE], multiplicity: multiplicity.map(|n| n as u64) }
        });
        Ok(Some(zeros.collect()))
    }

    /// Polynomials in x whose values at the root are the coefficients of the gcd in its fibre. The last value
    /// is not zero. One of the curves keeps its degree in y there.
    fn gcd_by_subresultants(&mut self, root: &Root<'_>) -> Result<Vec<Poly>> {
        let [lower, upper] = &self.rows;
        for j in 1..lower.len() - 1 {
            if self.subresultants.len() < j {
                self.subresultants.push(self.curves[0].subresultant(self.curves[1], j, self.k)?);
            }
            if !root.is_zero_of(&self.subresultants[j - 1][j]) {
                return Ok(self.subresultants[j - 1].clone());
            }
        }
        // No gcd of lower degree is left, so the first curve either keeps its degree or contains the whole line.
        Ok(if root.is_zero_of(&lower[lower.len() - 1]) { upper } else { lower }.clone())
    }
}

/// The numerator and denominator of b, if the coefficients `c` are at the root those of a multiple of (y − b)ⁿ,
/// and n is below any positive characteristic.
fn only_root(c: &[Poly], root: &Root<'_>) -> Result<Option<[Poly; 2]>> {
    let (n, k) = (c.len() - 1, root.k);
    if k.modular().is_some_and(|ring| ring.p() <= n as u64) {
        return Ok(None);
    }
    let times = |n: usize, c: &Poly| c.scale(&k.integer(n as u64), k);
    let (numerator, denominator) = (Poly::ZERO.sub(&c[n - 1], k), times(n, &c[n]));
    // By the binomial theorem, (n − i + 1)·c[i − 1] = −b·i·c[i].
    for i in (1..n).rev() {
        k.check()?;
        let (left, right) = (times(n - i + 1, &c[i - 1]).mul(&denominator, k), times(i, &c[i]).mul(&numerator, k));
        if !root.is_zero_of(&left.add(&right, k)) {
            return Ok(None);
        }
    }
    Ok(Some([numerator, denominator]))
}
