//! The branches at a point in each format.

mod graph;
mod layout;
pub(crate) mod listing;

use std::fmt;

use serde_json::{Value, json};

use crate::germs::branches::{BranchOrbit, Branches};
use crate::render::formula::rising_terms;
use crate::render::tree::TreeFormat;

impl Branches {
    /// The branches in `format`, ending in a newline. Text and JSON list them, and the other formats draw the dual graph
    /// of the resolution.
    ///
    /// ```
    /// use imult::{Field, Options, Parser, Point, TreeFormat, branches};
    ///
    /// let field = Field::rationals();
    /// let cusp = Parser::new(&field).curve("y^2 = x^3")?;
    /// let found = branches(&cusp, &Point::origin(&field), 0, &Options::default())?;
    /// assert!(found.render(TreeFormat::Dot).contains("e1 -- e3"));
    /// # Ok::<(), imult::Error>(())
    /// ```
    pub fn render(&self, format: TreeFormat) -> String {
        match format {
            TreeFormat::Text => listing::text(self),
            TreeFormat::Json => format!("{}\n", self.json()),
            TreeFormat::Dot => graph::dot(self),
            TreeFormat::Latex => graph::latex(self),
            TreeFormat::Svg => graph::svg(self),
        }
    }

    pub(crate) fn json(&self) -> Value {
        let orbit = |orbit: &BranchOrbit| {
            let ([x, y], invariants) = (orbit.coordinates(), orbit.invariants());
            json!({
                "degree": orbit.degree(),
                "real": orbit.real(),
                "field": orbit.field().to_string(),
                "parameter": orbit.parameter(),
                "x": x,
                "y": y,
                "precision": orbit.precision(),
                "semigroup": invariants.semigroup(),
                "conductor": invariants.conductor(),
                "delta": invariants.delta(),
                "multiplicity_sequence": invariants.multiplicity_sequence(),
                "characteristic_exponents": invariants.characteristic_exponents(),
                "puiseux_pairs": invariants.puiseux_pairs(),
            })
        };
        json!({
            "variables": self.variables,
            "branches": self.orbits().iter().map(orbit).collect::<Value>(),
            "intersections": self.intersections(),
            "contacts": self.contacts(),
            "delta": self.delta(),
            "real": self.real(),
        })
    }
}

impl fmt::Display for Branches {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(listing::text(self).trim_end())
    }
}

impl BranchOrbit {
    /// The two coordinates along the branch, as polynomials in the [`parameter`](Self::parameter) over the
    /// [`field`](Self::field), lowest terms first. They are right below the [`precision`](Self::precision).
    ///
    /// At a projective point they are the coordinates that remain when its last one that is not zero is set to 1.
    pub fn coordinates(&self) -> [String; 2] {
        self.series.each_ref().map(|series| match series.is_zero() {
            true => "0".into(),
            false => rising_terms(series, [self.parameter(), ""], self.field()).collect(),
        })
    }
}
