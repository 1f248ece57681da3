//! A curve that is kept as its formula.

use std::sync::{Arc, OnceLock};

use super::{Curve, Equation, Expanded};
use crate::arithmetic::circuit::{Circuit, Program, Size};
use crate::arithmetic::context::Context;
use crate::arithmetic::field::{Elem, Field};
use crate::arithmetic::poly::{Monomial, MultiPoly, Term};
use crate::error::{Error, Result};
use crate::limits::Limit;

/// From this degree on, a blowup of the terms may take longer than all the work on a formula.
const FACTORED_DEGREE: u64 = 1 << 12;

#[derive(Debug)]
pub(crate) struct Formula {
    /// In the curve's variables. In three, it is plainly homogeneous.
    pub(crate) circuit: Circuit,
    pub(crate) written: Option<Written>,
    expansion: OnceLock<Expanded>,
}

/// The text that a formula was read from.
#[derive(Clone, Debug)]
pub(crate) struct Written {
    pub(crate) text: String,
    pub(crate) definitions: Option<Arc<str>>,
}

impl Formula {
    /// `curve` is the one that holds this formula. A failure is not kept, since it may come from a timeout.
    pub(super) fn expanded(&self, curve: &Curve, k: &Field) -> Result<&Expanded> {
        if let Some(known) = self.expansion.get() {
            return Ok(known);
        }
        let found = Expanded::new(self.circuit.expand(k)?, &curve.variables, &curve.field)?;
        Ok(self.expansion.get_or_init(|| found))
    }

    pub(super) fn takes_the_steps_of(&self, other: &Self, k: &Field) -> bool {
        self.circuit.address() == other.circuit.address()
            || Program::new(&[&self.circuit, &other.circuit], k).is_ok_and(|both| both.outputs[0] == both.outputs[1])
    }
}

impl Curve {
    /// The curve in the plane with these variables: two, or three if it is homogeneous. A small one is expanded.
    pub(crate) fn from_circuit(f: Circuit, variables: &[String], written: Option<Written>, k: &Field) -> Result<Self> {
        let field = k.with_context(Context::default());
        let terms = match f.expand_if(Size::is_modest, k)? {
            None if variables.len() == 3 && !f.is_plainly_homogeneous(k)? => {
                Some(f.expand(k).map_err(not_homogeneous)?)
            }
            terms => terms,
        };
        if let Some(terms) = terms {
            return Ok(Self::from(Expanded::new(terms, variables, &field)?).expanded_from(Some(f)));
        }
        let formula = Formula { circuit: f, written, expansion: OnceLock::new() };
        Ok(Self { field, variables: variables.to_vec(), equation: Equation::Formula(Arc::new(formula)) })
    }

    /// Notes the formula that the terms come from.
    pub(crate) fn expanded_from(mut self, formula: Option<Circuit>) -> Self {
        if let Equation::Terms { source, .. } = &mut self.equation {
            *source = formula.filter(|f| f.as_polynomial().is_none());
        }
        self
    }

    /// The curve as the formula that it was expanded from, if that is of high degree and has a power as a factor. In
    /// characteristic p such a power may have few terms, but blowups would fill them in.
    pub(crate) fn with_its_powers(&self, k: &Field) -> Result<Option<Self>> {
        let Equation::Terms { source: Some(circuit), degree: FACTORED_DEGREE.., .. } = &self.equation else {
            return Ok(None);
        };
        if self.variables.len() == 3 && !circuit.is_plainly_homogeneous(k)? {
            return Ok(None);
        }
        let program = Program::new(&[circuit], k)?;
        let formula = Formula { circuit: circuit.clone(), written: None, expansion: OnceLock::new() };
        let has_power = program.factors(program.outputs[0]).iter().any(|&(_, exponent)| exponent > 1);
        let (field, variables) = (self.field.clone(), self.variables.clone());
        Ok(has_power.then(|| Self { field, variables, equation: Equation::Formula(Arc::new(formula)) }))
    }

    /// The formula that the curve is kept as or was expanded from, with a third variable set to 1.
    pub(crate) fn affine_source(&self, k: &Field) -> Result<Option<Program>> {
        let source = match &self.equation {
            Equation::Terms { source, .. } => source.as_ref(),
            Equation::Formula(formula) => Some(&formula.circuit),
        };
        let images = || [Circuit::variable(0, k), Circuit::variable(1, k), Circuit::constant(Elem::ONE, k)];
        source.map(|f| Program::new(&[&f.compose(&images())], k)).transpose()
    }

    /// The polynomial in the curve's variables.
    pub(crate) fn circuit(&self, k: &Field) -> Result<Circuit> {
        let (affine, degree) = match &self.equation {
            Equation::Formula(formula) => return Ok(formula.circuit.clone()),
            Equation::Terms { affine, degree, .. } => (affine, degree),
        };
        let exponents = |term: &Term| [term.i, term.j, degree - term.degree()].into_iter().take(self.variables.len());
        let terms = affine.terms().iter().map(|term| Ok((Monomial::new(exponents(term))?, term.c.clone())));
        Ok(Circuit::new(MultiPoly::new(terms.collect::<Result<_>>()?, k), k))
    }

    /// The equation in a chart, as [`Expanded::in_chart`] has it.
    pub(crate) fn circuit_in(&self, chart: usize, k: &Field) -> Result<Circuit> {
        let form = match self.formula() {
            Some(formula) if self.variables.len() == 3 => Some(formula.circuit.clone()),
            Some(formula) if chart == 2 => return Ok(formula.circuit.clone()),
            Some(formula) => formula.circuit.homogenised(k)?,
            None => None,
        };
        let Some(form) = form else {
            return Ok(Circuit::new(MultiPoly::from_poly2(&self.expanded(k)?.in_chart(chart), k)?, k));
        };
        let mut images = vec![Circuit::variable(0, k), Circuit::variable(1, k)];
        images.insert(chart, Circuit::constant(Elem::ONE, k));
        Ok(form.compose(&images))
    }

    /// The factors that the formula shows, each with its exponent; or else the whole curve. There is at least one, and
    /// none is constant unless it is alone.
    pub(crate) fn factors(&self, k: &Field) -> Result<Vec<(Expanded, u64)>> {
        let Some(formula) = self.formula() else { return Ok(vec![(self.expanded(k)?, 1)]) };
        let program = Program::new(&[&formula.circuit], k)?;
        let (steps, exponents): (Vec<_>, Vec<_>) = program.factors(program.outputs[0]).into_iter().unzip();
        if exponents == [1] {
            return Ok(vec![(self.expanded(k)?, 1)]);
        }
        let mut factors = Vec::new();
        for (f, exponent) in program.part(&steps).expand(k)?.into_iter().zip(exponents) {
            let f = Expanded::new(f, &self.variables, &self.field)?;
            if f.affine.is_zero() {
                return Ok(vec![(f, 1)]);
            }
            if f.degree > 0 {
                factors.push((f, u64::try_from(exponent).map_err(|_| Limit::Index)?));
            }
        }
        if factors.is_empty() {
            factors.push((Expanded::new(MultiPoly::constant(Elem::ONE), &self.variables, &self.field)?, 1));
        }
        Ok(factors)
    }

    /// A curve with the same components, the same repeated ones, and the same invariants at every other point.
    ///
    /// There a repeated factor is a unit, which changes nothing but a wild Milnor number. A p-th power leaves that too.
    pub(crate) fn with_low_powers(&self, k: &Field) -> Result<Expanded> {
        let mut factors = self.factors(k)?;
        let degree = factors.iter().filter(|factor| factor.1 == 1).map(|factor| factor.0.degree).sum::<u64>();
        let period = Some(k.characteristic()).filter(|p| (1..=degree.saturating_mul(degree)).contains(p));
        for (_, exponent) in factors.iter_mut().filter(|factor| factor.1 > 2) {
            *exponent = 2 + period.map_or(0, |p| (*exponent - 2) % p);
        }
        Expanded::product(factors, k)
    }
}

impl Expanded {
    /// The product of powers of curves in one plane. There is at least one.
    pub(crate) fn product(mut factors: Vec<(Self, u64)>, k: &Field) -> Result<Self> {
        if let [(_, 1)] = factors[..] {
            return Ok(factors.swap_remove(0).0);
        }
        let (mut product, mut lines) = (MultiPoly::constant(Elem::ONE), 0);
        for (f, exponent) in &factors {
            product = product.mul(&MultiPoly::from_poly2(&f.affine, k)?.pow(*exponent, k)?, k)?;
            lines += f.lines_at_infinity() * exponent;
        }
        Ok(factors[0].0.with_equation(product.into_poly2(), lines))
    }
}

fn not_homogeneous(error: Error) -> Error {
    match error {
        Error::Limit(Limit::Expansion | Limit::Exponent | Limit::Constant) => Error::Invalid(
            "a curve in three variables must be homogeneous, but this formula adds terms of different degrees, and is too \
             large to see whether they cancel"
                .into(),
        ),
        other => other,
    }
}
