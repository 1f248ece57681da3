//! The generic value of an invariant, with what its proof assumed.

use super::edge::Assumptions;
use super::equation::Equation;
use super::family::{Centred, Family};
use super::polygon;
use super::values::Values;
use crate::arithmetic::poly::MultiPoly;
use crate::curve::whole_plane;
use crate::error::{Error, Result};
use crate::germs::blowup;
use crate::multiplicity::Multiplicity;
use crate::options::Options;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Invariant {
    Intersection,
    Multiplicity,
    Milnor,
}

/// The value that an invariant of a [`Family`] has for almost all values of the parameters. It is the value over
/// the field of fractions in them, and it is proved. [`Family`] has an example.
#[derive(Clone, Debug)]
pub struct Generic {
    pub(super) family: Family,
    pub(super) invariant: Invariant,
    value: Multiplicity,
    /// Where none of these vanishes, centring the family centres the member.
    pub(super) frame: Vec<MultiPoly>,
    pub(super) assumed: Assumptions<MultiPoly>,
    /// The centred curves whose intersection multiplicity is the value, if it is one.
    pub(super) pair: Option<[Equation; 2]>,
}

impl Generic {
    /// The generic value.
    pub fn value(&self) -> Multiplicity {
        self.value
    }
}

impl Family {
    /// Returns how many times the two curves meet at the point, for almost all values of the parameters.
    ///
    /// # Errors
    /// There must be two curves. The work may reach a [`Limit`](crate::Limit).
    pub fn intersection_multiplicity(&self, options: &Options) -> Result<Generic> {
        self.generic(Invariant::Intersection, options)
    }

    /// Returns the generic multiplicity of the one curve at the point. A member that is zero has an infinite one.
    ///
    /// # Errors
    /// There must be one curve, other than zero. The work may reach a [`Limit`](crate::Limit).
    pub fn multiplicity(&self, options: &Options) -> Result<Generic> {
        self.generic(Invariant::Multiplicity, options)
    }

    /// Returns the generic Milnor number of the one curve at the point. It is 0 at a point off the curve.
    ///
    /// # Errors
    /// As for [`multiplicity`](Self::multiplicity).
    pub fn milnor(&self, options: &Options) -> Result<Generic> {
        self.generic(Invariant::Milnor, options)
    }

    fn generic(&self, invariant: Invariant, options: &Options) -> Result<Generic> {
        let (wanted, count) = (1 + usize::from(invariant == Invariant::Intersection), self.curve_count());
        if count != wanted {
            let wanted = ["one curve", "two curves"][wanted - 1];
            return Err(Error::Invalid(format!("this invariant of a family takes {wanted}, not {count}")));
        }
        self.check_has_point()?;
        let k = &self.field.with_context(options.start());
        let mut generic = Generic {
            family: self.clone(),
            invariant,
            value: Multiplicity::Infinite,
            frame: Vec::new(),
            assumed: Assumptions::default(),
            pair: None,
        };
        if self.parameters.is_empty() && invariant == Invariant::Intersection {
            return Ok(Generic { value: self.value_at(invariant, &Values::new(Vec::new(), k.clone()))?, ..generic });
        }
        let Centred { curves, assumed } = self.centred(k)?;
        generic.frame = assumed;
        let f = &curves[0];
        let pair = match (invariant, f.order()) {
            (Invariant::Intersection, _) => [f.clone(), curves[1].clone()],
            (_, None) => return Err(whole_plane()),
            (Invariant::Milnor, Some(1..)) => f.partials(k)?,
            (_, Some(order)) => {
                generic.assumed.steps.push(self.witness(f.form(order), k)?);
                return Ok(Generic { value: Multiplicity::Finite(order), ..generic });
            }
        };
        (generic.value, generic.assumed) = polygon::multiplicity(&pair, self.parameters.len().max(1), k)?;
        Ok(Generic { pair: Some(pair), ..generic })
    }

    /// The invariant of one member, by the engine for plain curves.
    pub(super) fn value_at(&self, invariant: Invariant, values: &Values) -> Result<Multiplicity> {
        let k = &values.field;
        let (chart, at) = self.point_at(values)?.in_chart()?;
        let curves: Vec<_> = self.curves_at(values)?.iter().map(|f| f.in_chart(chart).into_owned()).collect();
        let f = &curves[0];
        match invariant {
            Invariant::Intersection => blowup::multiplicity(f, &curves[1], &at, k),
            _ if f.is_zero() => Ok(Multiplicity::Infinite),
            _ if !f.evaluate(&at, k)?.is_zero() => Ok(Multiplicity::Finite(0)),
            Invariant::Milnor => blowup::multiplicity(&f.derivative_x(k), &f.derivative_y(k), &at, k),
            Invariant::Multiplicity => Ok(Multiplicity::Finite(f.lowest_form_at(&at, k)?.degree())),
        }
    }
}
