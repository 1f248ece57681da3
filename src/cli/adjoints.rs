//! `imult adjoints F`: a basis of the adjoint curves.

use clap::Args;

use super::answer::basis;
use super::failure::Status;
use super::options::{Common, curve_argument};
use crate::adjoints;

pub(super) const EXAMPLES: &str = "\
Examples:
  imult adjoints 'y^2 = x^7 - 1'                          1, x, x^2: the differentials x^n*dx/y
  imult adjoints '(x^2 + y^2)^2 = x^2 - y^2' --degree 2   the conics through the three nodes
  imult adjoints 'y^2 + y = x^5' --field 'GF(2)' --json

Each line is one polynomial A. For a curve F of degree d, the default degree is d - 3. Then there are
as many as the genus, and the A*dx/(dF/dy) are a basis of the holomorphic differentials.";

#[derive(Args)]
pub(super) struct Adjoints {
    /// A polynomial or an equation, such as 'y^2 = x^3', or @FILE to read one
    #[arg(allow_hyphen_values = true, value_parser = curve_argument)]
    f: String,
    /// The degree of the adjoints [default: 3 less than the curve's]
    #[arg(long, value_name = "N")]
    degree: Option<u64>,
    #[command(flatten)]
    common: Common,
}

impl Adjoints {
    pub(super) fn run(&self) -> Status {
        self.common.run(|session| {
            let [f] = session.curves([&self.f])?;
            let found = adjoints(&f, self.degree, &session.options())?;
            Ok(basis(&found, self.common.json.then_some("adjoints"), &session.warnings))
        })
    }
}
