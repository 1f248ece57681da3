//! Curves that are kept as formulas, at one point (`docs/mathematics/formulas.md`).
//!
//! [`Local`] takes them apart into the factors that pass through the point. [`by_jets`] then answers any question that the
//! lowest terms decide, and `deepening` finds out how many of those it takes.

mod deepening;
mod jets;
#[cfg(test)]
mod tests;

pub(crate) use deepening::{Numbers, Trial, deepening, first_answer};
pub(crate) use jets::{Finding, by_jets, expansion_route, jet_route};

use crate::arithmetic::circuit::{Along, Circuit, Order, Program, Size};
use crate::arithmetic::field::{Elem, Field};
use crate::arithmetic::poly::{MultiPoly, Poly2};
use crate::curve::{Curve, Point};
use crate::error::Result;
use crate::germs::blowup;
use crate::germs::resolution::embedded::Embedded;
use crate::limits::Limit;
use crate::multiplicity::Multiplicity;

/// Curves at a point, without the factors that are known to miss it.
pub(crate) struct Local {
    pub(crate) program: Program,
    /// Those of each curve.
    pub(crate) factors: Vec<Vec<Factor>>,
    /// Whether a factor was left out.
    pub(crate) has_units: bool,
    pub(crate) at: [Elem; 2],
    /// A [metered](Field::metered) field.
    pub(crate) k: Field,
}

pub(crate) struct Factor {
    /// Its step in the program.
    pub(crate) step: usize,
    pub(crate) exponent: u128,
    /// Its terms, if it is small.
    pub(crate) terms: Option<Poly2>,
    /// Whether its value at the point is proved to be zero. Only a quotient or a huge number can leave that open.
    pub(crate) vanishes: bool,
}

impl Local {
    pub(crate) fn new(curves: &[&Curve], point: &Point, k: &Field) -> Result<Self> {
        let (chart, at) = point.in_chart()?;
        let circuits = curves.iter().map(|curve| curve.circuit_in(chart, k)).collect::<Result<Vec<_>>>()?;
        Self::of_circuits(&circuits, at, k)
    }

    pub(crate) fn of_circuits(circuits: &[Circuit], at: [Elem; 2], k: &Field) -> Result<Self> {
        let (program, k) = (Program::new(&circuits.iter().collect::<Vec<_>>(), k)?, k.metered());
        let shown: Vec<_> = program.outputs.iter().map(|&output| program.factors(output)).collect();
        let all = program.part(&shown.iter().flatten().map(|factor| factor.0).collect::<Vec<_>>());
        let mut values = all.run(&Along::point(&at, &k))?.into_iter().map(|value| Order::of(&value));
        let mut factors: Vec<Vec<_>> = Vec::new();
        for of_curve in shown {
            let kept = of_curve.into_iter().zip(&mut values).filter(|(_, order)| *order != Order::Is(0));
            let factor = |((step, exponent), order)| {
                let terms = program.part(&[step]).expand_if(Size::is_small, &k)?.map(MultiPoly::into_poly2);
                Ok(Factor { step, exponent, terms, vanishes: order != Order::AtLeast(0) })
            };
            factors.push(kept.map(factor).collect::<Result<_>>()?);
        }
        let has_units = factors.iter().map(Vec::len).sum::<usize>() < all.outputs.len();
        Ok(Self { program, factors, has_units, at, k })
    }

    /// The program whose outputs are the products of each curve's factors. They differ from the curves by units.
    pub(crate) fn equations(&self) -> Result<Program> {
        let (mut program, mut outputs) = (self.program.clone(), Vec::new());
        for factors in &self.factors {
            let power = |factor: &Factor| Ok((factor.step, u64::try_from(factor.exponent).map_err(|_| Limit::Answer)?));
            outputs.push(match &factors[..] {
                [Factor { step, exponent: 1, .. }] => *step,
                _ => program.push_product(factors.iter().map(power).collect::<Result<Vec<_>>>()?),
            });
        }
        Ok(program.part(&outputs))
    }

    /// Whether two factors are the same curve through the point, as far as their steps show.
    pub(crate) fn are_one_curve(&self, f: &Factor, g: &Factor) -> bool {
        f.vanishes && self.program.are_proportional(f.step, g.step, &self.k)
    }

    /// Whether the first curve passes through the point.
    pub(crate) fn holds_point(&self) -> Result<bool> {
        let factors = &self.factors[0];
        factors.iter().try_fold(factors.iter().any(|f| f.vanishes), |holds, f| {
            Ok(holds || self.lowest_form(f)?.order() != Some(0))
        })
    }

    /// Whether the factors of the first curve show a repeated component through the point.
    pub(crate) fn shows_repeated_factor(&self) -> Result<bool> {
        let (factors, k) = (&self.factors[0], &self.k);
        for (n, f) in factors.iter().enumerate() {
            if f.vanishes && f.exponent > 1 || factors[..n].iter().any(|g| self.are_one_curve(f, g)) {
                return Ok(true);
            }
            let Some(terms) = &f.terms else { continue };
            for other in factors[..n].iter().flat_map(|g| &g.terms) {
                if blowup::multiplicity(terms, other, &self.at, k)? == Multiplicity::Infinite {
                    return Ok(true);
                }
            }
            if terms.is_zero() || Embedded::shape(terms, &self.at, k)?.0.is_none() {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The terms of least degree of a factor at the point. They are zero only if the factor is.
    pub(crate) fn lowest_form(&self, factor: &Factor) -> Result<Poly2> {
        by_jets(&self.program.part(&[factor.step]), &self.at, &self.k, |jets, at, k| {
            Ok(match &jets[0] {
                jet if !jet.terms.is_zero() => {
                    let form = jet.terms.lowest_form_at(at, k)?;
                    Finding::Decided(form.clone(), form.degree() + 1)
                }
                jet if jet.is_exact() => Finding::Decided(Poly2::ZERO, 0),
                _ => Finding::Unclear,
            })
        })
    }
}
