//! The equation of a real curve, which can be traced at any place and scale.
//!
//! It is moved to each window exactly, and only then rounded. So a unit circle is as round at x = 10⁹ as at
//! the origin.

use num_traits::float::FloatCore;

use super::{FARTHEST, Place, finest, refusal};
use crate::arithmetic::field::{Elem, Field, Int};
use crate::arithmetic::poly::{Poly2, Term};
use crate::curve::Expanded;
use crate::error::Result;
use crate::options::Options;
use crate::render::locus::{Locus, MAX_DEGREE, MAX_SWEPT_DEGREE, Path, Window};
use crate::render::real::Embedding;

/// Above this degree an equation is left where it is: it is sparse, and moving it would fill it with terms that cancel.
const MAX_MOVED_DEGREE: u64 = 60;

/// The affine equation of a curve over a real field.
pub(super) struct Equation {
    /// It has no repeated factor.
    pub(super) f: Poly2,
    pub(super) k: Field,
    pub(super) embedding: Embedding,
}

impl Equation {
    /// Fails unless the field is real and the curve small enough to trace. The whole plane is drawn as nothing.
    pub(super) fn new(curve: &Expanded, options: &Options) -> Result<Self> {
        let k = curve.field.with_context(options.start());
        let embedding = Embedding::of(&k).ok_or_else(|| refusal("a finite field has no real points"))?;
        if (1..=k.height()).any(|height| embedding.value(&k.subfield(height).generator()).is_none()) {
            return Err(refusal("the field is not real"));
        }
        let f = &curve.affine;
        if f.degree() > MAX_DEGREE || f.degree_x().min(f.degree_y()) > MAX_SWEPT_DEGREE {
            return Err(refusal(&format!(
                "a curve may have degree up to {MAX_DEGREE}, and up to {MAX_SWEPT_DEGREE} in one of its variables"
            )));
        }
        let f =
            if f.is_zero() { Poly2::monomial(Elem::ONE, 0, 0) } else { f.exact_quotient(&f.repeated_part(&k)?, &k)? };
        Ok(Self { f, k, embedding })
    }

    /// The paths within `window`, as positions in the unit square. Rounding is least at `focus`, if that is in view,
    /// and the trace passes closely through the `turns`.
    pub(super) fn trace(&self, window: Window, focus: Option<Place>, turns: &[Place]) -> Result<Vec<Path>> {
        self.k.check()?;
        let focus = focus.filter(|&focus| window.holds(focus));
        let (origin, exponents) = if self.f.degree() <= MAX_MOVED_DEGREE {
            let origin = focus.unwrap_or(window.nearest([0.0; 2]));
            (origin, window.radii().map(|radius| radius.log2().ceil() as i64 + 1))
        } else {
            let is_sparser = |&focus: &Place| {
                let is_short = focus.iter().all(|&c| f64::from(c as f32) == c);
                is_short && self.moved(focus, [0; 2]).is_ok_and(|f| f.terms().len() < self.f.terms().len())
            };
            (focus.filter(is_sparser).unwrap_or_default(), [0; 2])
        };
        let locus = Locus::of_reduced(&self.moved(origin, exponents)?, &self.k, &self.embedding);
        self.k.check()?;
        let locus = locus.ok_or_else(|| refusal("a coefficient is too large to draw"))?;
        let moved = Window([0, 1].map(|n| window.0[n].map(|end| (end - origin[n]) / (exponents[n] as f64).exp2())));
        // A hair more, so that a line along the edge of the window is found.
        let moved = Window::around(moved.centre(), moved.radii().map(|radius| radius * (1.0 + 1e-8)));
        let turns = turns.iter().filter(|&&turn| window.holds(turn));
        Ok(locus.trace_through(moved, &turns.map(|&turn| window.locate(turn)).collect::<Vec<_>>()))
    }

    /// The equation about `origin`, with two to the `exponents` as units, and about 1 as its largest coefficient.
    pub(super) fn moved(&self, origin: Place, exponents: [i64; 2]) -> Result<Poly2> {
        let terms = self.f.translated(&origin.map(exactly), &self.k)?.into_terms();
        let exponent = |term: &Term| term.i as i64 * exponents[0] + term.j as i64 * exponents[1];
        let largest = terms.iter().map(|term| magnitude(&term.c) + exponent(term)).max().unwrap_or(0);
        let scaled = |term: Term| Term { c: self.k.mul(&term.c, &dyadic(1, exponent(&term) - largest)), ..term };
        Ok(Poly2::from_distinct(terms.into_iter().map(scaled)))
    }

    /// The distance from `place` beyond which the highest terms outweigh all others; `None` for lines through it.
    pub(super) fn scale_at(&self, place: Place) -> Result<Option<f64>> {
        let top = self.f.degree();
        let f = self.moved(if top <= MAX_MOVED_DEGREE { place } else { [0.0; 2] }, [0; 2])?;
        let (lower, highest) = f.terms().split_at(f.terms().partition_point(|term| term.degree() < top));
        let highest = highest.iter().map(|term| magnitude(&term.c)).max().unwrap_or(0);
        let scales =
            lower.iter().map(|term| ((magnitude(&term.c) - highest) as f64 / (top - term.degree()) as f64).exp2());
        Ok(scales.reduce(f64::max).filter(|scale| (finest(place)..FARTHEST).contains(scale)))
    }

    /// Where the curve meets the lines of slope ±1 through `centre`. A branch that never turns crosses one of them.
    pub(super) fn on_diagonals(&self, centre: Place, radius: f64) -> Result<Vec<Place>> {
        if self.f.degree() > MAX_MOVED_DEGREE {
            return Ok(Vec::new());
        }
        let exponent = radius.log2().round();
        let f = self.moved(centre, [exponent as i64; 2])?;
        let mut places = Vec::new();
        for slope in [1.0, -1.0] {
            let along = restricted(&f, [Elem::ONE, exactly(slope)], &self.k)?;
            let steps = self.embedding.roots(&along).into_iter().map(|t| t * exponent.exp2());
            places.extend(steps.filter(|t| t.abs() < FARTHEST).map(|t| [centre[0] + t, centre[1] + slope * t]));
        }
        Ok(places)
    }
}

/// The coefficients of f(at, bt) as a polynomial in t.
pub(super) fn restricted(f: &Poly2, [a, b]: [Elem; 2], k: &Field) -> Result<Vec<Elem>> {
    let mut coefficients = vec![Elem::ZERO; f.degree() as usize + 1];
    for term in f.terms() {
        k.add_mul(&mut coefficients[term.degree() as usize], &term.c, &k.mul(&k.pow(&a, term.i)?, &k.pow(&b, term.j)?));
    }
    Ok(coefficients)
}

/// The rational number that a finite float stands for.
fn exactly(value: f64) -> Elem {
    let (mantissa, exponent, sign) = value.integer_decode();
    dyadic(i64::from(sign) * mantissa as i64, exponent.into())
}

fn dyadic(mantissa: i64, exponent: i64) -> Elem {
    let shifted = |n: i64, by: i64| Int::from(num_bigint::BigInt::from(n) << by.max(0));
    Elem::ratio(&shifted(mantissa, exponent), &shifted(1, -exponent))
}

/// About the binary logarithm of the largest rational number in an element.
fn magnitude(c: &Elem) -> i64 {
    let mut largest = None;
    c.for_each_ratio(&mut |numerator, denominator| {
        if !numerator.is_zero() {
            largest = largest.max(Some(numerator.bits() as i64 - denominator.bits() as i64));
        }
    });
    largest.unwrap_or(0)
}
