//! Polynomials, fields and points as text that every dialect reads back.

use std::fmt::{self, Write};

use crate::arithmetic::field::{Elem, Field};
use crate::arithmetic::poly::{MultiPoly, Poly, Poly2};
use crate::curve::{Expanded, Point};
use crate::families::{Condition, Exceptions};
use crate::places::rational::Parametrization;
use crate::plane::Orbit;

impl Orbit {
    /// The three coordinates of the [`point`](Self::point), as text.
    pub fn coordinates(&self) -> [String; 3] {
        [0, 1, 2].map(|n| elem_text(&self.point().coordinates[n], self.field()))
    }
}

impl Parametrization {
    /// A rational function for each variable of the curve, as text. For three variables they are polynomials.
    pub fn coordinates(&self) -> Vec<String> {
        let text = |f: &Poly| poly_text(f, self.parameter(), self.field());
        let bracketed =
            |text: String, signs: &[char]| if text[1..].contains(signs) { format!("({text})") } else { text };
        let fraction = |[numerator, denominator]: &[Poly; 2]| match *denominator == Poly::one() {
            true => text(numerator),
            false => {
                let below = text(denominator);
                let below =
                    if below.starts_with('-') { format!("({below})") } else { bracketed(below, &['+', '-', '*', '/']) };
                format!("{}/{below}", bracketed(text(numerator), &['+', '-', '/']))
            }
        };
        self.fractions.iter().map(fraction).collect()
    }
}

/// One line for each variable, such as `x = t^2`.
impl fmt::Display for Parametrization {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let lines = self.variables.iter().zip(self.coordinates()).map(|(name, value)| format!("{name} = {value}"));
        out.write_str(&lines.collect::<Vec<_>>().join("\n"))
    }
}

/// An element, without spaces, such as `1/2*a^2-1`. Generators go by the names of their levels.
pub(crate) fn elem_text(c: &Elem, k: &Field) -> String {
    let mut sum = SumText::new(k, false);
    sum.push(c, &[]);
    sum.finish()
}

/// A polynomial in one variable, from its highest term down.
pub(crate) fn poly_text(f: &Poly, variable: &str, k: &Field) -> String {
    univariate_text(f.coefficients(), variable, SumText::new(k, true))
}

/// A polynomial in any variables, from its highest total degree down.
pub(super) fn multi_text(f: &MultiPoly, names: &[String], spaced: bool, k: &Field) -> String {
    let mut terms: Vec<_> = f.terms().iter().collect();
    terms.sort_by_key(|term| term.0.degree());
    let mut sum = SumText::new(k, spaced);
    for (monomial, c) in terms.into_iter().rev() {
        sum.push(c, &names.iter().map(String::as_str).zip(monomial.exponents()).collect::<Vec<_>>());
    }
    sum.finish()
}

/// A polynomial in two variables, from its highest total degree down.
pub(crate) fn poly2_text(f: &Poly2, [x, y]: [&str; 2], k: &Field) -> String {
    let mut sum = SumText::new(k, true);
    for term in f.terms().chunk_by(|a, b| a.degree() == b.degree()).rev().flatten() {
        sum.push(&term.c, &[(x, term.i), (y, term.j)]);
    }
    sum.finish()
}

fn univariate_text(coefficients: &[Elem], variable: &str, mut sum: SumText<'_>) -> String {
    for (n, c) in coefficients.iter().enumerate().rev() {
        sum.push(c, &[(variable, n as u64)]);
    }
    sum.finish()
}

/// A sum that is being written.
struct SumText<'a> {
    text: String,
    k: &'a Field,
    /// Whether signs stand between spaces, and residues are the nearest to zero.
    spaced: bool,
}

impl<'a> SumText<'a> {
    fn new(k: &'a Field, spaced: bool) -> Self {
        Self { text: String::new(), k, spaced }
    }

    /// Adds `c` times the powers.
    fn push(&mut self, c: &Elem, powers: &[(&str, u64)]) {
        let Elem::Algebraic { level, coefficients } = c else { return self.push_rational(c, powers) };
        let several = coefficients.iter().filter(|c| !c.is_zero()).count() > 1;
        if several && powers.iter().any(|power| power.1 > 0) {
            return self.push_product(false, Some(format!("({})", elem_text(c, self.k))), powers);
        }
        let generator = self.k.levels()[*level as usize - 1].name.as_str();
        for (n, c) in coefficients.iter().enumerate().rev() {
            self.push(c, &[&[(generator, n as u64)], powers].concat());
        }
    }

    fn push_rational(&mut self, c: &Elem, powers: &[(&str, u64)]) {
        let negative = match self.k.characteristic() {
            0 => c.as_ratio().is_some_and(|(numerator, _)| numerator.is_negative()),
            p => self.spaced && c.residue() > p / 2,
        };
        let size = if negative { &self.k.neg(c) } else { c };
        let factor = match size.as_ratio() {
            Some((numerator, denominator)) if !denominator.is_one() => Some(format!("{numerator}/{denominator}")),
            Some((n, _)) if n.is_zero() => return,
            Some((n, _)) if !n.is_one() => Some(n.to_string()),
            _ => None,
        };
        self.push_product(negative, factor, powers);
    }

    fn push_product(&mut self, negative: bool, factor: Option<String>, powers: &[(&str, u64)]) {
        self.text += match (self.text.is_empty(), self.spaced, negative) {
            (true, _, false) => "",
            (true, _, true) | (false, false, true) => "-",
            (false, false, false) => "+",
            (false, true, false) => " + ",
            (false, true, true) => " - ",
        };
        let start = self.text.len();
        self.text.extend(factor);
        for &(name, exponent) in powers.iter().filter(|power| power.1 > 0) {
            if self.text.len() > start {
                self.text.push('*');
            }
            self.text += name;
            if exponent > 1 {
                // Writing to a string cannot fail.
                let _ = write!(self.text, "^{exponent}");
            }
        }
        if self.text.len() == start {
            self.text.push('1');
        }
    }

    fn finish(self) -> String {
        if self.text.is_empty() { "0".into() } else { self.text }
    }
}

/// `QQ` or `GF(p)`, and then `[a]/(modulus)` for each extension.
impl fmt::Display for Field {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut text = match self.characteristic() {
            0 => "QQ".into(),
            p => format!("GF({p})"),
        };
        for level in self.levels() {
            let integral = Poly::new(level.modulus.clone()).primitive(self);
            let modulus = univariate_text(integral.coefficients(), &level.name, SumText::new(self, false));
            write!(text, "[{}]/({modulus})", level.name)?;
        }
        out.pad(&text)
    }
}

/// `(1/2, a+1)`, or `(0 : 1 : 0)` for a projective point.
impl fmt::Display for Point {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let coordinates: Vec<_> = self.coordinates.iter().map(|c| elem_text(c, &self.field)).collect();
        out.pad(&format!("({})", coordinates.join(if coordinates.len() == 2 { ", " } else { " : " })))
    }
}

/// The expanded polynomial, such as `-x^3 + y^2`.
impl fmt::Display for Expanded {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (x, y) = (self.variables[0].as_str(), self.variables[1].as_str());
        let Some(z) = self.variables.get(2) else { return out.pad(&poly2_text(&self.affine, [x, y], &self.field)) };
        let mut sum = SumText::new(&self.field, true);
        for term in self.affine.terms().chunk_by(|a, b| a.degree() == b.degree()).rev().flatten() {
            sum.push(&term.c, &[(x, term.i), (y, term.j), (z, self.degree - term.degree())]);
        }
        out.pad(&sum.finish())
    }
}

/// The polynomial without spaces, from its highest total degree down.
impl fmt::Display for Condition {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(&multi_text(&self.polynomial, &self.parameters, false, &self.field))
    }
}

impl Condition {
    /// The product, such as `a*(4*a^3+27*b^2)`.
    pub(crate) fn product(conditions: &[Self]) -> String {
        let factor = |condition: &Self| match condition.to_string() {
            text if conditions.len() > 1 && text.contains(['+', '-']) => format!("({text})"),
            text => text,
        };
        if conditions.is_empty() { "1".into() } else { conditions.iter().map(factor).collect::<Vec<_>>().join("*") }
    }
}

impl<T: fmt::Display> Exceptions<T> {
    /// One phrase for each exception, such as `4 where t^2-7 = 0`.
    pub(crate) fn phrases(&self) -> Vec<String> {
        let mut phrases: Vec<_> = match self.jumps() {
            Some(jumps) => jumps.iter().map(|(condition, value)| format!("{value} where {condition} = 0")).collect(),
            None if self.conditions() == self.undefined() => Vec::new(),
            None => vec![format!("possibly different where {} = 0", Condition::product(self.conditions()))],
        };
        phrases.extend(self.undefined().iter().map(|condition| format!("undefined where {condition} = 0")));
        phrases
    }
}

impl<T: fmt::Display> fmt::Display for Exceptions<T> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(&if self.is_empty() { "no exceptions".into() } else { self.phrases().join("; ") })
    }
}
