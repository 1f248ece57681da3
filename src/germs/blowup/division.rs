//! Division of one curve by the other, form by form from the lowest. It can be put down and taken up again.
//!
//! While the tangent cone of f divides that of g, subtracting a multiple of f raises the order of g and changes no
//! multiplicity. So g = h·f + r comes down to r, and fⁿ against f + r to rⁿ, with no blowup at all.

use std::borrow::Cow;

use super::elimination::{Elimination, Next};
use super::height::with_rational;
use super::jet::EXACT;
use super::laurent::LaurentPoly;
use super::strip::Strip;
use crate::arithmetic::field::Field;
use crate::arithmetic::poly::{Poly, Poly2, Term};
use crate::error::Result;
use crate::limits::{Limit, dense_bits};

/// The most coefficients in the forms of a curve, and in those of the quotient and the remainder.
const MOST_PLACES: u64 = 1 << 20;
/// A remainder is worth a fresh start if its order has risen by so much (benchmark: `multiple` in the search for
/// cliffs).
const GAIN_WORTH_KEEPING: u64 = 6;

/// A form of degree n is taken at (1, y), as row n less the order of its curve.
pub(super) struct Division {
    divisor: Poly2,
    cone: LaurentPoly,
    orders: [u64; 2],
    forms: Elimination<'static>,
    /// The forms of the remainder so far, once one is no multiple of the cone.
    remainder: Vec<Term>,
    /// A form whose test was cut off.
    undecided: Option<Next>,
    /// The coefficients in all forms so far.
    places: u64,
}

pub(super) enum Outcome {
    /// The remainder shares no tangent with the divisor, so the multiplicity is the product of their orders.
    Settled(u64),
    /// The divisor and the remainder, which meet as the curves did.
    Remainder([Poly2; 2]),
    /// The order has hardly risen.
    Fruitless,
}

impl Division {
    /// For curves through the origin with integer coordinates. The one of lower order divides.
    pub(super) fn new(mut curves: [&Poly2; 2], k: &Field) -> Result<Self> {
        curves.sort_by_key(|f| (f.order(), f.terms().len()));
        let [f, g] = curves;
        // A rational leading coefficient spares each step an inverse.
        let leading = f.lowest_form().last().map(|term| &term.c).filter(|c| c.level() > 0);
        let divisor = leading.map_or_else(|| Ok(f.clone()), |c| with_rational(f, c, k))?;
        let forms = [&divisor, g].into_iter().flat_map(|f| f.terms().chunk_by(|a, b| a.degree() == b.degree()));
        if forms.map(LaurentPoly::span).fold(0, u64::saturating_add) > 2 * MOST_PLACES {
            return Err(Limit::WorkingSize.into());
        }
        let orders = [f, g].map(|f| f.order().unwrap_or(0));
        let [f, g] = [(&divisor, orders[0]), (g, orders[1])].map(|(f, order)| {
            let terms = f.terms().iter().map(|term| Term { i: term.degree() - order, ..term.clone() }).collect();
            Cow::Owned(Strip { terms, precision: EXACT })
        });
        let (cone, forms) = (LaurentPoly::of(divisor.lowest_form()), Elimination::new([f, g], 1 << 40));
        Ok(Self { divisor, cone, orders, forms, remainder: Vec::new(), undecided: None, places: 0 })
    }

    /// Computes one more form, and cancels it if it is the lowest and a multiple of the cone.
    pub(super) fn step(&mut self, k: &Field) -> Result<Option<Outcome>> {
        let (level, form) = match self.undecided.take().map_or_else(|| self.forms.next(k), Ok)? {
            Next::Row(level, form) => (level, form),
            Next::End => {
                let remainder = Poly2::from_distinct(std::mem::take(&mut self.remainder));
                return Ok(Some(Outcome::Remainder([std::mem::take(&mut self.divisor), remainder])));
            }
            Next::TooCostly | Next::TooWide => return Err(Limit::WorkingSize.into()),
        };
        self.places += form.poly.len() as u64;
        dense_bits(self.places.saturating_mul(form.poly.leading().bits()).saturating_mul(k.degree() as u64))?;
        if self.places > MOST_PLACES {
            return Err(Limit::WorkingSize.into());
        }
        let degree = self.orders[1] + level;
        if self.remainder.is_empty() {
            // The powers of y and of x in each.
            let axes = |degree: u64, row: &LaurentPoly| {
                [row.offset as u64, degree - row.offset as u64 - row.poly.degree() as u64]
            };
            let (ours, theirs) = (axes(self.orders[0], &self.cone), axes(degree, &form));
            let may_divide = ours[0] <= theirs[0] && ours[1] <= theirs[1];
            if let Some(poly) = may_divide.then(|| form.poly.checked_div(&self.cone.poly, k)).flatten() {
                self.forms.push(level, &Poly::one(), LaurentPoly { offset: form.offset - self.cone.offset, poly }, k);
                return Ok(None);
            }
            let keep = |_: &_| self.undecided = Some(Next::Row(level, form.clone()));
            let shares_an_axis = (0..2).any(|axis| ours[axis].min(theirs[axis]) > 0);
            if !shares_an_axis && form.poly.is_coprime(&self.cone.poly, k).inspect_err(keep)? {
                return Ok(Some(self.orders[0].checked_mul(degree).map_or(Outcome::Fruitless, Outcome::Settled)));
            }
            if level < GAIN_WORTH_KEEPING {
                return Ok(Some(Outcome::Fruitless));
            }
        }
        let places = (form.offset as u64..).zip(form.poly.into_coefficients());
        self.remainder.extend(places.map(|(j, c)| Term { i: degree - j, j, c }));
        Ok(None)
    }
}
