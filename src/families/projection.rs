//! Families of curves seen from a point: the branch points of one curve, and the images of the intersections of two.

use num_integer::Integer;

use super::equation::Equation;
use super::gcd::{coefficients, gcd_of_all, leading, quotient};
use super::open_set::OpenSet;
use super::resultant::resultant;
use super::ring::Coefficient;
use super::roots::{Roots, deflated};
use super::values::Values;
use crate::arithmetic::field::Field;
use crate::arithmetic::poly::{Monomial, MultiPoly, Poly, Poly2};
use crate::error::Result;

/// A reduced curve as a cover of the x-line, whose degree is below the characteristic.
///
/// Such a cover is tame. By Zariski's criterion, the singularities stay the same as long as no branch points collide.
#[derive(Clone, Debug)]
pub(super) struct Cover {
    /// With x and y exchanged, if that makes the cover tame or simpler.
    equation: Equation,
    /// The degree of the vertical lines that are components.
    vertical: u64,
    pub(super) branch_points: Roots,
}

impl Cover {
    /// `None` if neither axis gives a tame cover. It assumes in `open` that no further vertical line splits off.
    pub(super) fn new(f: &Equation, degree: u64, open: &mut OpenSet, k: &Field) -> Result<Option<Self>> {
        let (x, y) = (open.x, open.x + 1);
        let views = [f.clone(), f.map_exponents(|i, j| (j, i))].into_iter();
        let tame = views.filter(|f| !(1..=f.degree_y()).contains(&k.characteristic()));
        let sheets = |f: &Equation| f.degree_y() / f.terms().iter().fold(0, |step, term| term.1.gcd(&step)).max(1);
        let Some(equation) = tame.min_by_key(sheets) else { return Ok(None) };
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
                Roots::new(&resultant(&simpler, &simpler.derivative(y, k), y, k)?, degree, x, k)?
            }
        };
        Ok(Some(Self { equation, vertical: content.degree_in(x), branch_points }))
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
    ///
    /// The points are (s² : 1 : s). Where the field has too few values for s, it is a polynomial in a parameter.
    pub(super) fn three(pair: &[(Equation, u64)], open: &mut OpenSet, k: &Field) -> Result<Vec<Self>> {
        let size = Some(k.characteristic().saturating_pow(k.degree() as u32)).filter(|&size| size > 0);
        let mut views = Vec::new();
        for n in 0_u64.. {
            let digits = std::iter::successors(Some(n), |rest| Some(rest / size?).filter(|&rest| rest > 0));
            let term = |(power, rest)| Ok((Monomial::new([power])?, k.nth_element(size.map_or(rest, |q| rest % q))));
            let s = MultiPoly::new((0..).zip(digits).map(term).collect::<Result<_>>()?, k);
            views.extend(Self::from_centre(pair, &s, open, k)?);
            if views.len() == 3 {
                break;
            }
        }
        Ok(views)
    }

    fn from_centre(pair: &[(Equation, u64)], s: &MultiPoly, open: &mut OpenSet, k: &Field) -> Result<Option<Self>> {
        k.check()?;
        let (x, y) = (open.x, open.x + 1);
        let mut images: Vec<_> = (0..y + 2).map(MultiPoly::variable).collect();
        let sy = s.mul(&images[y], k)?;
        (images[x], images[y + 1]) = (images[x].add(&s.mul(&sy, k)?, k)?, MultiPoly::one().add(&sy, k)?);
        let moved = |(f, degree): &(Equation, u64)| f.homogeneous(x, *degree, k)?.substitute(&images, k);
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
