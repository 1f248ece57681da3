//! `imult colength F G H…`: the dimension of the ring modulo any number of polynomials.

use clap::Args;
use serde_json::Value;

use super::answer::Object;
use super::failure::Status;
use super::options::{At, Common};
use super::session::Session;
use super::session::family::{self, Ask, Role};
use crate::arithmetic::field::Elem;
use crate::arithmetic::poly::Poly2;
use crate::curve::{Curve, Point};
use crate::error::Result;
use crate::germs::colength::{colength, colength_basis};
use crate::germs::resolution::setting::chart_variables;
use crate::multiplicity::Multiplicity;
use crate::plane::colength::{affine_colength, affine_colength_basis, check_is_affine};
use crate::syntax::poly2_text;

pub(super) const EXAMPLES: &str = "\
Examples:
  imult colength 'x^3' 'x*y' 'y^2 - x^2'             4, at the origin
  imult colength 'x^3' 'x*y' 'y^2 - x^2' --basis     with the monomials 1, x, y, y^2
  imult colength 'x^2 = x' 'x*y' 'y^2 = y' --all     3, over the whole affine plane";

#[derive(Args)]
pub(super) struct Colength {
    /// Polynomials or equations, such as 'y^2 = x^3', or @FILE to read one
    #[arg(required = true, value_name = "F")]
    curves: Vec<String>,
    #[command(flatten)]
    at: At,
    /// The sum over all points of the affine plane, conjugate ones included
    #[arg(long, conflicts_with = "at")]
    all: bool,
    /// Also list monomials that are a basis of the quotient
    #[arg(long)]
    basis: bool,
    #[command(flatten)]
    common: Common,
}

impl Colength {
    pub(super) fn run(&self) -> Status {
        self.common.run(|session| {
            let texts: Vec<_> = self.curves.iter().map(|text| text.trim_start()).collect();
            if !self.basis
                && let Some(family) = session.family(&texts, (!self.all).then_some(&self.at))?
            {
                if self.all {
                    check_is_affine(family.variables())?;
                }
                let ask = Ask::new("colength", "colength", "colength", Role::Needed);
                return Ok(family::report(&family, &[ask], session)?);
            }
            if self.all {
                let curves = session.curve_list(&texts)?;
                return Ok(self.report(&curves, None, session)?.into());
            }
            let (curves, point) = session.curve_list_at(&texts, &self.at)?;
            Ok(self.report(&curves, Some(&point), session)?.into())
        })
    }

    fn report(&self, curves: &[Curve], point: Option<&Point>, session: &Session) -> Result<String> {
        let options = &session.options();
        let (length, basis) = if self.basis {
            let basis = match point {
                Some(point) => colength_basis(curves, point, options)?,
                None => affine_colength_basis(curves, options)?,
            };
            let length =
                basis.as_ref().map_or(Multiplicity::Infinite, |basis| Multiplicity::Finite(basis.len() as u64));
            (length, basis.map(|basis| monomials(&basis, &curves[0], point)))
        } else {
            (point.map_or_else(|| affine_colength(curves, options), |point| colength(curves, point, options))?, None)
        };
        if !self.common.json {
            let basis = basis.filter(|basis| !basis.is_empty()).map(|basis| basis.join(", ") + "\n");
            return Ok(format!("{length}\n{}", basis.unwrap_or_default()));
        }
        let mut object = Object::new();
        object.multiplicity("colength", Some(&length.into()));
        if self.basis {
            object.add("basis", Value::from(basis));
        }
        object.warnings(&session.warnings);
        Ok(object.finish())
    }
}

/// The monomials as text, in the variables of the point's chart.
fn monomials(basis: &[[u64; 2]], curve: &Curve, point: Option<&Point>) -> Vec<String> {
    let variables = chart_variables(&curve.variables, point.unwrap_or(&Point::origin(&curve.field)));
    let text = |&[i, j]: &[u64; 2]| {
        poly2_text(&Poly2::monomial(Elem::ONE, i, j), [&variables[0], &variables[1]], &curve.field)
    };
    basis.iter().map(text).collect()
}
