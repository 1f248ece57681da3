//! Families of curves seen from a point: the branch points of one curve, and the images of the intersections of two.

use super::equation::Equation;
use super::gcd::{coefficients, gcd_of_all, leading, quotient};
use super::open_set::OpenSet;
use super::resultant::resultant;
use super::roots::{Roots, deflated};
use super::values::Values;
use super::view;
use crate::arithmetic::field::Field;
use crate::arithmetic::poly::{MultiPoly, Poly, Poly2};
use crate::error::Result;

/// A reduced curve as a tame cover of the x-line.
///
/// By Zariski's criterion, the singularities stay the same as long as no branch points collide.
#[derive(Clone, Debug)]
pub(super) struct Cover {
    /// In other coordinates, if that makes the cover tame or simpler.
    equation: Equation,
    /// The degree of the vertical lines that are components.
    vertical: u64,
    pub(super) branch_points: Roots,
}

impl Cover {
    /// The `equation` is such a cover. It assumes in `open` that no further vertical line splits off.
    pub(super) fn new(equation: Equation, degree: u64, open: &mut OpenSet, k: &Field) -> Result<Self> {
        let (x, y) = (open.x, open.x + 1);
        let n = equation.degree_y();
        let f = equation.after_parameters(x, k)?;
        let rows: Vec<_> = coefficients(&f, y, k)?.into_values().collect();
        let content = gcd_of_all(&rows, k)?;
        open.common_factor(&rows.iter().map(|row| quotient(row, &content, k)).collect::<Result<Vec<_>>>()?, k)?;
        // A curve g(x, yᵐ) has the branch points of y·g(x, y), and perhaps one at infinity (the superelliptic benchmarks).
        let (simpler, step) = deflated(&f, y, k)?;
        let branch_points = match n {
            0 => Roots::new(&f, degree, x, k)?,
            _ => {
                let degree = if step > 1 { u64::MAX } else { (2 * n - 1) * (degree - n) + n * (n - 1) };
                // The derivative counts as having one degree less, even if the characteristic takes more.
                let derivative = simpler.derivative(y, k);
                let lost = leading(&simpler, y, k)?.pow(simpler.degree_in(y) - 1 - derivative.degree_in(y), k)?;
                Roots::new(&resultant(&simpler, &derivative, y, k)?.mul(&lost, k)?, degree, x, k)?
            }
        };
        Ok(Self { equation, vertical: content.degree_in(x), branch_points })
    }

    /// Whether the member at a root of `p` is proved to have the singularities of its reduction at `values`.
    ///
    /// The criterion holds for a reduction modulo a large prime as it does for a specialisation.
    pub(super) fn reduces_well(&self, p: &Poly, values: &Values, k: &Field) -> Result<bool> {
        let (f, small) = (self.equation.specialised(values)?, &values.field);
        let content = f.rows()?.iter().try_fold(Poly::ZERO, |content, row| content.gcd(row, small))?;
        Ok(f.degree_y() == self.equation.degree_y()
            && content.degree() as u64 == self.vertical
            && self.branch_points.collisions(p, values, k)?.is_some())
    }
}

/// Two curves without a common component, seen from a point that is not on both.
#[derive(Clone, Debug)]
pub(super) struct Shadow {
    /// In coordinates in which that point is (0 : 1 : 0).
    pair: [Equation; 2],
    /// The value there of a curve that misses it.
    off_centre: MultiPoly,
    /// The lines from the point to the intersections.
    pub(super) images: Roots,
}

impl Shadow {
    /// The views from three points that are not on a line. Any two intersections look distinct in one of them.
    pub(super) fn three(pair: &[(Equation, u64)], open: &mut OpenSet, k: &Field) -> Result<Vec<Self>> {
        let mut views = Vec::new();
        for n in 0_u64.. {
            views.extend(Self::from_centre(pair, n, open, k)?);
            if views.len() == 3 {
                break;
            }
        }
        Ok(views)
    }

    fn from_centre(pair: &[(Equation, u64)], n: u64, open: &mut OpenSet, k: &Field) -> Result<Option<Self>> {
        k.check()?;
        let (x, y) = (open.x, open.x + 1);
        let moved = |(f, degree): &(Equation, u64)| view::from_centre((f, *degree), n, x, k);
        let (f, g) = (moved(&pair[0])?, moved(&pair[1])?);
        let Some((missing, _)) = [&f, &g].into_iter().zip(pair).find(|(f, given)| f.degree_in(y) == given.1) else {
            return Ok(None);
        };
        let off_centre = leading(missing, y, k)?;
        open.avoid(off_centre.clone());
        let images = Roots::new(&resultant(&f, &g, y, k)?, pair[0].1 * pair[1].1, x, k)?;
        Ok(Some(Self { pair: [Equation::collected(&f, x, k)?, Equation::collected(&g, x, k)?], off_centre, images }))
    }

    /// Whether the members at a root of `p` are proved to meet as their reductions at `values` do.
    ///
    /// The generic intersections all look distinct. So it suffices that each collision of images is one of points.
    pub(super) fn reduces_well(&self, p: &Poly, values: &Values, k: &Field) -> Result<bool> {
        let Some(collisions) = self.images.collisions(p, values, k)? else { return Ok(false) };
        if collisions.is_at_infinity || values.of(&self.off_centre)?.is_zero() {
            return Ok(false);
        }
        let [f, g]: [Poly2; 2] = [self.pair[0].specialised(values)?, self.pair[1].specialised(values)?];
        let small = &values.field;
        match f.degree_y().min(g.degree_y()) {
            0 => Ok(false),
            1 => {
                let linear = if f.degree_y() == 1 { &f } else { &g };
                linear.rows()?[1].is_coprime(&collisions.finite, small)
            }
            _ => f.subresultant(&g, 1, small)?[1].is_coprime(&collisions.finite, small),
        }
    }
}
