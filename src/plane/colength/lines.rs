//! The zeros of an ideal in characteristic 0, projected to a line. The simple ones are counted there.

use crate::arithmetic::factor::squarefree;
use crate::arithmetic::field::{Elem, Field};
use crate::arithmetic::poly::{Poly, Poly2};
use crate::error::Result;
use crate::plane::points::check_degree;

/// The points on up to so many lines are found and computed in. For more, that costs far more than a few resultants.
const FEW_LINES: usize = 4;
/// So many shears are tried, unless they would make the degree of a resultant so many times higher.
const SHEARS: u64 = 2;
const SHEAR_GROWTH: u64 = 4;

/// The vertical lines that may hold a zero of an ideal, once x + `shear`·y is put in for x.
pub(super) struct Lines {
    pub(super) shear: Elem,
    /// The number of zeros of length 1 that are counted without being found.
    pub(super) simple: u64,
    /// All other zeros lie above the roots of this polynomial, and none of those does.
    pub(super) others: Poly,
}

impl Lines {
    /// The lines of the shear that leaves the fewest. The `members` lie in the ideal, and the first two are coprime.
    pub(super) fn fewest(generators: &[Poly2], members @ [f, g, _]: [&Poly2; 3], k: &Field) -> Result<Self> {
        let mut best = Self::new(generators, members, Elem::ZERO, k)?;
        // Symmetric curves put several points on a line, and a shear parts them.
        for shear in (1..=SHEARS).map(|n| k.integer(n)) {
            if best.others.degree() > FEW_LINES && f.degree() * g.degree() <= SHEAR_GROWTH * f.resultant_degree_bound(g)
            {
                let lines = Self::new(generators, members, shear, k)?;
                best = std::cmp::min_by_key(best, lines, |lines| lines.others.degree());
            }
        }
        Ok(best)
    }

    /// Above a simple root of the resultant where f keeps its degree n in y, f and g have one common zero, of length 1.
    /// There, the resultant of f and g + t·h is the product of g + t·h over the n roots of f. Only the factor of that zero
    /// can vanish for all t, and it does just when h vanishes at the zero. So t = 0, 1, …, n decide.
    fn new(generators: &[Poly2], members: [&Poly2; 3], shear: Elem, k: &Field) -> Result<Self> {
        let [f, g, third] = members.map(|f| f.sheared(&shear, k));
        let (mut f, mut g) = (f?, g?);
        // Of two polynomials without y, the resultant is 1 whatever their zeros.
        if f.degree_y() == 0 {
            std::mem::swap(&mut f, &mut g);
        }
        let resultant = |h: &Poly2| -> Result<Poly> {
            check_degree(f.resultant_degree_bound(h))?;
            f.resultant(h, k)
        };
        let (mut simple, mut others, filter) = (Poly::one(), Poly::one(), resultant(&third?)?);
        for (part, exponent) in squarefree(&resultant(&g)?, k)? {
            let part = part.gcd(&filter, k)?;
            others = others.mul(&part, k);
            if exponent == 1 {
                simple = part.div_exact(&part.gcd(&f.rows()?.pop().unwrap_or_default(), k)?, k);
            }
        }
        if simple.degree() <= FEW_LINES {
            return Ok(Self { shear, simple: 0, others });
        }
        others = others.div_exact(&simple, k);
        for h in generators.iter().filter(|h| !members[..2].contains(h)) {
            let h = h.sheared(&shear, k)?;
            for t in 1..=f.degree_y() {
                simple = simple.gcd(&resultant(&g.add(&h.scale(&k.integer(t), k), k))?, k)?;
            }
        }
        Ok(Self { shear, simple: simple.degree() as u64, others })
    }
}
