//! The singular points of a reduced curve over a finite field, counted.

use super::{Derivatives, Discriminant, Tally};
use crate::arithmetic::factor::{factor, squarefree};
use crate::arithmetic::field::Field;
use crate::arithmetic::poly::{Poly, Poly2};
use crate::error::Result;

/// Up to this degree, factoring a part of the discriminant costs less than a subresultant.
const FACTORED_DEGREE: usize = 16;

/// What the discriminant and the blowups show of a curve over a finite field.
pub(crate) struct DeltaCount {
    /// Over the whole projective plane.
    pub(crate) total: Tally,
    /// The squarefree parts of the discriminant.
    pub(crate) parts: Vec<Part>,
}

/// The roots of the discriminant that have one multiplicity.
pub(crate) struct Part {
    pub(crate) polynomial: Poly,
    pub(crate) exponent: usize,
    /// The factor whose roots have a singular point above them.
    pub(crate) singular: Poly,
}

impl DeltaCount {
    /// `f` has positive degree in y.
    pub(crate) fn new(f: &Poly2, k: &Field) -> Result<Self> {
        let Discriminant { polar, resultant } = Discriminant::new(f, k)?;
        let multiple = squarefree(&resultant, k)?;
        let is_large = |(part, exponent): &(Poly, usize)| *exponent > 1 && part.degree() > FACTORED_DEGREE;
        // Off the roots of this polynomial, f has at most one multiple root on a line, and that is double.
        let mut crowded = Poly::ZERO;
        if k.characteristic() != 2 && multiple.iter().any(is_large) && polar == f.derivative_y(k) {
            crowded = match polar.degree_y() {
                0 => Poly::ZERO,
                1 => polar.rows()?.swap_remove(1),
                _ => f.subresultant(&polar, 1, k)?.swap_remove(1),
            };
        }
        let (derivatives, mut total, mut parts) = (Derivatives::new(f, k)?, Tally::at_infinity(f, k)?, Vec::new());
        for (polynomial, exponent) in multiple {
            let mut singular = Poly::one();
            if exponent > 1 {
                let rest = polynomial.gcd(&crowded, k)?;
                // There the curve is y² = xᵉ in suitable local coordinates.
                singular = polynomial.div_exact(&rest, k);
                total += Tally::double_points(exponent - 1, singular.degree());
                for (p, _) in factor(&rest, k)? {
                    let tally = derivatives.tally(&p, k)?;
                    total += tally;
                    if tally.delta > 0 {
                        singular = singular.mul(&p, k);
                    }
                }
            }
            parts.push(Part { polynomial, exponent, singular });
        }
        Ok(Self { total, parts })
    }

    /// The number of roots of the discriminant: with their multiplicities, and without.
    pub(crate) fn roots(&self) -> [usize; 2] {
        let degrees = self.parts.iter().map(|part| (part.polynomial.degree(), part.exponent));
        degrees.fold([0, 0], |[all, distinct], (degree, exponent)| [all + degree * exponent, distinct + degree])
    }
}
