//! `imult riemann-roch F --divisor D`: a basis of the functions whose poles a divisor bounds.

use clap::Args;

use super::answer::basis;
use super::failure::Status;
use super::options::{Common, curve_argument};
use super::session::curve_text;
use crate::files::Fault;
use crate::{Parser, riemann_roch};

pub(super) const EXAMPLES: &str = "\
Examples:
  imult riemann-roch 'y^2 = x^3 + 1' --divisor '4*(0:1:0)'                     1, x, y, x^2
  imult riemann-roch 'y^2 = x^3 + 1' --divisor '3*(0, 1) - (2, 3)'             a pole and a zero
  imult riemann-roch 'y^2 = x^3 + 1' --divisor '(1, a) over QQ[a]/(a^2-2)'     two conjugate points
  imult riemann-roch 'y^2 = x^3 + x^2' --divisor '2*(0, 0) branch 1'           one branch of a node

Each line is one function. `imult points` prints points in this way, and `imult branches` numbers the branches.";

#[derive(Args)]
pub(super) struct RiemannRoch {
    /// A polynomial or an equation, such as 'y^2 = x^3', or @FILE to read one
    #[arg(allow_hyphen_values = true, value_parser = curve_argument)]
    f: String,
    /// A sum of points with integer coefficients, such as '3*(0, 1) - (0:1:0)', or @FILE to read one
    #[arg(long, value_name = "D", allow_hyphen_values = true)]
    divisor: String,
    #[command(flatten)]
    common: Common,
}

impl RiemannRoch {
    pub(super) fn run(&self) -> Status {
        self.common.run(|session| {
            let [f] = session.curves([&self.f])?;
            let is_closed = session.plane()?.is_closed();
            let parser = Parser::new(f.field()).algebraically_closed(is_closed).options(&session.options());
            let divisor = parser.divisor(&curve_text(&self.divisor)?);
            let divisor = divisor.map_err(|error| Fault { error, part: Some("the divisor".into()) })?;
            let found = riemann_roch(&f, &divisor, &session.options())?;
            Ok(basis(&found, self.common.json.then_some("basis"), &session.warnings))
        })
    }
}
