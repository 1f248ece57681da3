//! Division of one curve by the other, form by form from the lowest. It can be put down and taken up again.
//!
//! While the tangent cone of f divides that of g, subtracting a multiple of f raises the order of g and changes no
//! multiplicity. So g = h·f + r comes down to r, and fⁿ against f + r to rⁿ, with no blowup at all.

use std::collections::BTreeMap;
use std::time::Instant;

use super::height::with_rational;
use super::row::{Factor, Row, Sum};
use crate::arithmetic::field::{Elem, Field};
use crate::arithmetic::poly::{Poly2, Term};
use crate::error::Result;
use crate::limits::{Limit, dense_bits};

/// The most coefficients in the forms of one curve.
const MOST_PLACES: u64 = 1 << 20;

/// A curve's forms by their degree, each at (1, y). None is zero.
type Forms = BTreeMap<u64, Row>;

pub(super) struct Division {
    divisor: BTreeMap<u64, Factor>,
    remainder: Forms,
    /// The order that the remainder began with.
    first_order: u64,
}

impl Division {
    /// For curves through the origin with integer coordinates. The one of lower order divides.
    pub(super) fn new(curves: &[Poly2; 2], k: &Field) -> Result<Self> {
        let mut curves = curves.each_ref();
        curves.sort_by_key(|f| (f.order(), f.terms().len()));
        let [f, g] = curves;
        // A rational leading coefficient spares each step an inverse.
        let leading = f.lowest_form().last().map(|term| &term.c).filter(|c| c.level() > 0);
        let scaled = leading.map(|c| with_rational(f, c, k)).transpose()?;
        let (divisor, first_order) = (forms(scaled.as_ref().unwrap_or(f))?, g.order().unwrap_or(0));
        let divisor = divisor.into_iter().map(|(degree, form)| (degree, Factor::new(form, k))).collect();
        Ok(Self { divisor, remainder: forms(g)?, first_order })
    }

    /// Divides until it is time to `pause`. Returns whether it has ended.
    pub(super) fn resume(&mut self, pause: Option<Instant>, k: &Field) -> Result<bool> {
        while pause.is_none_or(|pause| Instant::now() < pause) {
            if !self.step(k)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Cancels the lowest form of the remainder, if the divisor's divides it.
    fn step(&mut self, k: &Field) -> Result<bool> {
        let (Some((&m, Factor { row: cone, .. })), Some((&n, lowest))) =
            (self.divisor.first_key_value(), self.remainder.first_key_value())
        else {
            return Ok(false);
        };
        let power_of_x = |degree: u64, form: &Row| degree - form.offset as u64 - form.poly.degree() as u64;
        let may_divide = lowest.offset >= cone.offset && power_of_x(n, lowest) >= power_of_x(m, cone);
        let Some(quotient) = may_divide.then(|| lowest.poly.checked_div(&cone.poly, k)).flatten() else {
            return Ok(false);
        };
        let offset = lowest.offset - cone.offset;
        self.remainder.pop_first();
        let denominator = Elem::Int(k.clear_denominators(quotient.coefficients()).1);
        let quotient = Factor::new(Row { offset, poly: quotient.scale(&k.neg(&denominator), k) }, k);
        if !denominator.is_one() {
            self.remainder.values_mut().for_each(|form| form.poly = form.poly.scale(&denominator, k));
        }
        for (degree, form) in self.divisor.iter().skip(1) {
            k.check()?;
            let (degree, offset) = (degree + n - m, form.row.offset + offset);
            let old = self.remainder.remove(&degree).unwrap_or(Row { offset, ..Row::default() });
            within_places(old.offset.abs_diff(offset))?;
            let new = Sum::new(old, k).plus(form, &quotient, k).into_row();
            if !new.poly.is_zero() {
                self.remainder.insert(degree, new);
            }
        }
        let places = within_places(self.remainder.values().map(|form| form.poly.len() as u64).sum())?;
        dense_bits(places.saturating_mul(quotient.row.poly.leading().bits()) * k.degree() as u64)?;
        Ok(true)
    }

    /// By how much the order of the remainder has risen.
    pub(super) fn gain(&self) -> u64 {
        self.remainder.first_key_value().map_or(u64::MAX, |(order, _)| order - self.first_order)
    }

    /// The divisor and the remainder, which meet as the curves did.
    pub(super) fn into_curves(self) -> [Poly2; 2] {
        let divisor = self.divisor.into_iter().map(|(degree, form)| (degree, form.row)).collect();
        [divisor, self.remainder].map(|forms| {
            Poly2::from_distinct(forms.into_iter().flat_map(|(degree, Row { offset, poly })| {
                (offset as u64..).zip(poly.into_coefficients()).map(move |(j, c)| Term { i: degree - j, j, c })
            }))
        })
    }
}

fn forms(f: &Poly2) -> Result<Forms> {
    let forms = || f.terms().chunk_by(|a, b| a.degree() == b.degree());
    within_places(forms().map(Row::span).fold(0, u64::saturating_add))?;
    Ok(forms().map(|form| (form[0].degree(), Row::of(form))).collect())
}

fn within_places(places: u64) -> Result<u64> {
    if places > MOST_PLACES { Err(Limit::WorkingSize.into()) } else { Ok(places) }
}
