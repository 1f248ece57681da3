//! The tangent cone, which for a power is too large to expand.

use crate::arithmetic::circuit::Circuit;
use crate::arithmetic::field::{Elem, Field};
use crate::arithmetic::poly::{MultiPoly, Poly2};
use crate::curve::{Curve, Point, whole_plane};
use crate::error::Result;
use crate::germs::formula::Local;
use crate::limits::Limit;

/// Above this degree of a number field, dividing a tangent cone by its first coefficient makes it far longer.
const MONIC_CONE_DEGREE: usize = 8;

/// The terms of least degree in coordinates centred at the point, up to a constant factor: a product of powers of forms.
pub(crate) struct Cone(Vec<(Poly2, u64)>);

impl From<Poly2> for Cone {
    fn from(form: Poly2) -> Self {
        Self(vec![(form, 1)])
    }
}

impl Cone {
    /// It fails on the zero polynomial.
    pub(crate) fn new(curve: &Curve, point: &Point, k: &Field) -> Result<Self> {
        let (chart, at) = point.in_chart()?;
        match curve.terms_in(chart) {
            Some(f) if f.is_zero() => Err(whole_plane()),
            Some(f) => f.lowest_form_at(&at, k).map(Self::from),
            None => Self::of_factors(&Local::new(&[curve], point, k)?),
        }
    }

    pub(super) fn of_factors(local: &Local) -> Result<Self> {
        let mut forms = Vec::new();
        for factor in &local.factors[0] {
            let form = Some(local.lowest_form(factor)?).filter(|form| !form.is_zero()).ok_or_else(whole_plane)?;
            if form.degree() > 0 {
                forms.push((readable(&form, &local.k), u64::try_from(factor.exponent).map_err(|_| Limit::Answer)?));
            }
        }
        Ok(Self(forms))
    }

    /// The multiplicity of the curve.
    pub(crate) fn degree(&self) -> Result<u64> {
        let add = |sum: u64, (form, exponent): &(Poly2, u64)| sum.checked_add(form.degree().checked_mul(*exponent)?);
        Ok(self.0.iter().try_fold(0, add).ok_or(Limit::Answer)?)
    }

    /// The cone with no exponent above `most`. With 2, it has the same tangents, and the same repeated ones.
    pub(crate) fn form(&self, most: u64, k: &Field) -> Result<Poly2> {
        match &self.0[..] {
            [(form, 1)] => Ok(form.clone()),
            _ => Ok(self.circuit(most, k)?.expand(k)?.into_poly2()),
        }
    }

    /// The cone as a curve over `field`, which is `k` without its context.
    pub(super) fn into_curve(mut self, variables: [String; 2], field: &Field, k: &Field) -> Result<Curve> {
        match self.0[..] {
            [(_, 1)] => Ok(Curve::affine(field.clone(), variables, self.0.swap_remove(0).0)),
            _ => Curve::from_circuit(self.circuit(u64::MAX, k)?, &variables, None, k),
        }
    }

    fn circuit(&self, most: u64, k: &Field) -> Result<Circuit> {
        let power =
            |(form, n): &(Poly2, u64)| Ok(Circuit::new(MultiPoly::from_poly2(form, k)?, k).pow(most.min(*n), k));
        let product = self.0.iter().map(power).collect::<Result<Vec<_>>>()?.into_iter().reduce(|a, b| a.mul(&b));
        Ok(product.unwrap_or_else(|| Circuit::constant(Elem::ONE, k)))
    }
}

/// The multiple of a tangent cone that reads best.
pub(super) fn readable(cone: &Poly2, k: &Field) -> Poly2 {
    if k.characteristic() > 0 || k.degree() <= MONIC_CONE_DEGREE { cone.unit_normal(k) } else { cone.primitive(k) }
}
