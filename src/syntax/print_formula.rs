//! Curves as text, whether they are expanded or kept as formulas.

use std::fmt;

use super::print::multi_text;
use crate::arithmetic::circuit::{Circuit, Gate};
use crate::arithmetic::field::Field;
use crate::curve::{Curve, Written};

/// The deepest and the longest formula that is written out from its operations.
const DEEPEST: usize = 200;
const LONGEST: usize = 1 << 20;
pub(crate) const TOO_LONG: &str = "a formula that is too long to print";

/// The expanded polynomial, such as `-x^3 + y^2`. A curve that uses definitions, was built by operations, or is past the
/// limits on expansions prints as its formula, unless it is small.
impl fmt::Display for Curve {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let is_plain = |written: &Written| written.definitions.is_none();
        let is_tried = self.formula().is_none_or(|f| f.written.as_ref().is_some_and(is_plain));
        match is_tried.then(|| self.expanded(&self.field)) {
            Some(Ok(terms)) => terms.fmt(out),
            _ => out.pad(&self.brief()),
        }
    }
}

impl Curve {
    /// A text that reads back as this curve, without expanding a formula. There is none if it would be too long.
    pub(crate) fn written(&self) -> Option<Written> {
        let text = match self.formula() {
            Some(formula) if formula.written.is_some() => return formula.written.clone(),
            Some(formula) => circuit_text(&formula.circuit, &self.variables, &self.field)?,
            None => self.expanded(&self.field).ok()?.to_string(),
        };
        Some(Written { text, definitions: None })
    }

    /// The same for a reader, on one line and without the definitions.
    pub(crate) fn brief(&self) -> String {
        self.written().map_or(TOO_LONG.into(), |written| written.text.split_whitespace().collect::<Vec<_>>().join(" "))
    }
}

/// The formula of a circuit, unless it is too long.
pub(crate) fn circuit_text(f: &Circuit, names: &[String], k: &Field) -> Option<String> {
    let mut room = LONGEST;
    written_out(f, names, DEEPEST, &mut room, k)
}

fn written_out(f: &Circuit, names: &[String], depth: usize, room: &mut usize, k: &Field) -> Option<String> {
    let mut operand = |n: usize, names: &[String], binds: u8| {
        let text = written_out(&f.operands()[n], names, depth.checked_sub(1)?, room, k)?;
        Some(if binding(&f.operands()[n], &text) < binds { format!("({text})") } else { text })
    };
    let text = match f.gate() {
        Gate::Polynomial(terms) => multi_text(terms, names, true, k),
        Gate::Sum => format!("{} + {}", operand(0, names, 0)?, operand(1, names, 0)?).replace("+ -", "- "),
        Gate::Difference => format!("{} - {}", operand(0, names, 0)?, operand(1, names, 1)?),
        Gate::Product => format!("{}*{}", operand(0, names, 1)?, operand(1, names, 1)?),
        Gate::Quotient => format!("{}/{}", operand(0, names, 1)?, operand(1, names, 2)?),
        Gate::Power(exponent) => format!("{}^{exponent}", operand(0, names, 2)?),
        Gate::Composition => {
            let mut images = (1..f.operands().len()).map(|n| operand(n, names, 2)).collect::<Option<Vec<_>>>()?;
            images.extend(names.iter().skip(images.len()).cloned());
            operand(0, &images, 0)?
        }
    };
    *room = room.checked_sub(text.len())?;
    Some(text)
}

/// How tightly a text holds together: 0 for a sum, 1 for a product, and 2 for a name or a natural number.
fn binding(f: &Circuit, text: &str) -> u8 {
    match f.gate() {
        _ if text.chars().all(char::is_alphabetic) || text.chars().all(char::is_numeric) => 2,
        Gate::Product | Gate::Power(_) | Gate::Quotient => 1,
        _ => u8::from(!text.contains(['+', '-'])),
    }
}
