//! The common zeros of two coprime polynomials in the affine plane.
//!
//! The resultant projects them to a line, and each irreducible factor of it is an orbit of fibres. Where a
//! fibre holds one point, a subresultant gives that point and the factor's exponent is its multiplicity,
//! with no division in the field of the orbit. A crowded fibre is split by factoring if its field is
//! small. Otherwise the work starts again with another projection, for as long as the field offers one.

use super::{Root, Zero};
use crate::arithmetic::factor::factor;
use crate::arithmetic::field::{Elem, Field};
use crate::arithmetic::poly::{Poly, Poly2, adjoin_root};
use crate::error::Result;
use crate::limits::{Limit, MAX_ELIMINATION_DEGREE};

/// Up to this degree over the prime field, a gcd in the fibre costs less than the subresultants.
const DIRECT_GCD_DEGREE: usize = 4;
/// Up to this many points in an orbit of fibres, factoring costs less than another projection.
const DIRECT_SPLIT_POINTS: usize = 16;
/// A finite field may have no projection that separates the points, so only so many are tried.
const FINITE_PROJECTIONS: u64 = 5;

/// Refuses a curve or a resultant whose degree is past the limit.
pub(crate) fn check_degree(degree: u64) -> Result<(), Limit> {
    if degree <= MAX_ELIMINATION_DEGREE { Ok(()) } else { Err(Limit::Elimination) }
}

/// One point of each orbit of common zeros of `f` and `g`.
///
/// With a `third` polynomial, orbits on which it does not vanish may be left out, and no multiplicity is given.
pub(crate) fn common_zeros(f: &Poly2, g: &Poly2, third: Option<&Poly2>, k: &Field) -> Result<Vec<Zero>> {
    let last = k.modular().map(|ring| ring.p().min(FINITE_PROJECTIONS - 1));
    let mut attempt = 0;
    loop {
        let projection = match attempt {
            0 => Projection::Sheared(Elem::ZERO),
            1 => Projection::Transposed,
            _ => {
                check_degree(f.degree() * g.degree())?;
                Projection::Sheared(k.integer(attempt - 1))
            }
        };
        let (f, g) = (projection.apply(f, k)?, projection.apply(g, k)?);
        let third = third.map(|h| projection.apply(h, k)).transpose()?;
        if let Some(zeros) = Fibres::new(&f, &g, last == Some(attempt), k)?.zeros(third.as_ref())? {
            return Ok(zeros.into_iter().map(|zero| projection.undo(zero)).collect());
        }
        attempt += 1;
    }
}

/// New coordinates, of which the second is to be eliminated.
enum Projection {
    /// (x + ty, y).
    Sheared(Elem),
    /// (y, x).
    Transposed,
}

impl Projection {
    fn apply(&self, f: &Poly2, k: &Field) -> Result<Poly2> {
        match self {
            Self::Sheared(t) => f.sheared(&k.neg(t), k),
            Self::Transposed => Ok(f.transposed()),
        }
    }

    fn undo(&self, mut zero: Zero) -> Zero {
        let [x, y, _] = &mut zero.coordinates;
        match self {
            Self::Sheared(t) => zero.field.sub_mul(x, t, y),
            Self::Transposed => std::mem::swap(x, y),
        }
        zero
    }
}

/// The vertical lines on which two curves meet.
struct Fibres<'a> {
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
    fn new(f: &'a Poly2, g: &'a Poly2, is_last: bool, k: &'a Field) -> Result<Self> {
        check_degree(f.resultant_degree_bound(g))?;
        let mut rows = [f.rows()?, g.rows()?];
        rows.sort_by_key(Vec::len);
        Ok(Self { curves: [f, g], rows, subresultants: Vec::new(), is_last, k })
    }

    /// The zeros, or `None` if another projection is the better way.
    fn zeros(&mut self, third: Option<&Poly2>) -> Result<Option<Vec<Zero>>> {
        let ([f, g], k) = (self.curves, self.k);
        let mut resultant = f.resultant(g, k)?;
        // Of two polynomials without y, the resultant is 1 whatever their zeros.
        if let Some(h) = third.filter(|h| g.degree_y() + h.degree_y() > 0 && !resultant.is_constant()) {
            check_degree(g.resultant_degree_bound(h))?;
            resultant = resultant.gcd(&g.resultant(h, k)?, k)?;
        }
        let mut zeros = Vec::new();
        if !resultant.is_constant() {
            // Large orbits come first, as they are the ones that may ask for another projection.
            let mut factors = factor(&resultant, k)?;
            factors.sort_by_key(|(p, _)| std::cmp::Reverse(p.degree()));
            for (p, exponent) in factors {
                let Some(found) = self.over(&p, third.is_none().then_some(exponent))? else { return Ok(None) };
                zeros.extend(found);
            }
        }
        Ok(Some(zeros))
    }

    /// The zeros above a root of `p`, which divides the resultant with this `exponent`.
    fn over(&mut self, p: &Poly, exponent: Option<usize>) -> Result<Option<Vec<Zero>>> {
        self.k.check()?;
        let root = Root::new(p, self.k);
        let (field, is_last) = (&root.field, self.is_last);
        let affordable = |count: usize| is_last || p.degree() == 1 || p.degree() * count <= DIRECT_SPLIT_POINTS;

        // The exponent is the sum of the multiplicities in the fibre, unless both curves run off to its end.
        let escapes = self.rows.iter().all(|rows| root.is_zero_of(&rows[rows.len() - 1]));
        let sum = exponent.filter(|_| !escapes);
        if escapes && !affordable(1) {
            return Ok(None);
        }
        let gcd = if escapes || p.degree() == 1 || field.degree() <= DIRECT_GCD_DEGREE {
            let gcd = root.values(&self.rows[0])?.gcd(&root.values(&self.rows[1])?, field)?;
            gcd.coefficients().iter().map(|c| Poly::new(c.coefficients(self.k.height() + 1).to_vec())).collect()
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
