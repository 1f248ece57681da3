//! Roots such as √2 and I, and the field that they generate.
//!
//! Each root is one complex number, the principal one. A tower has one embedding in the complex numbers, that of
//! the decimals of `points`. So a root is found among the factors of tⁿ − c over the tower so far, by its argument,
//! and relations such as √2·√3 = √6 come out right by themselves.

use std::collections::HashMap;
use std::f64::consts::PI;

use super::construct::constant_names;
use super::print::elem_text;
use crate::arithmetic::factor::factor;
use crate::arithmetic::field::{Elem, Field, Int};
use crate::arithmetic::poly::Poly;
use crate::error::{Error, Result, excerpt};
use crate::limits::{Limit, MAX_FIELD_DEGREE};
use crate::plane::points::argument;

/// Far above the error of an argument, and far below the angle between two roots.
const ANGLE: f64 = 1e-9;
/// The most roots whose values a note lists.
const LISTED: usize = 8;

/// How the name of a generator starts that stands for any root of its modulus: `rootof1`, or `rootof1_2` if the text
/// gives it the index 2.
pub(super) const ANY_ROOT: &str = "rootof";

/// A root that was taken of a monic polynomial.
pub(super) struct Conjugate {
    pub(super) polynomial: Poly,
    pub(super) index: Option<usize>,
    /// What else the text says about which root it means.
    pub(super) selector: String,
    pub(super) value: Elem,
}

/// A field that grows with the roots that a text takes.
pub(super) struct Roots {
    pub(super) field: Field,
    /// Names that no new generator may have, beside those of the field.
    pub(super) taken: Vec<String>,
    /// By radicand, index, and whether a real root is meant.
    found: HashMap<(Elem, u64, bool), Elem>,
    /// The roots that were taken by their polynomials.
    pub(super) conjugates: Vec<Conjugate>,
    /// The first few roots, as `sqrt(8) = 2*sqrt2`.
    values: Vec<String>,
}

impl Roots {
    pub(super) fn new(field: Field) -> Self {
        Self { field, taken: Vec::new(), found: HashMap::new(), conjugates: Vec::new(), values: Vec::new() }
    }

    /// Which field the roots have made, if there were any.
    pub(super) fn note(&self) -> Option<String> {
        let doubt =
            if self.conjugates.is_empty() { "" } else { "; decimals may be those of another root of its modulus" };
        (!self.values.is_empty())
            .then(|| format!("the field is {}, in which {}{doubt}", self.field, self.values.join(", ")))
    }

    /// Lists a root in the [`note`](Self::note).
    pub(super) fn record(&mut self, shown: &str, root: &Elem) {
        if self.values.len() < LISTED {
            self.values.push(format!("{shown} = {}", excerpt(&elem_text(root, &self.field))));
        }
    }

    /// √−1, whose generator is called `name` if it needs one.
    pub(super) fn imaginary_unit(&mut self, name: &str) -> Result<Elem> {
        self.named_root(&self.field.neg(&Elem::ONE), 2, true, Some(name))
    }

    /// The principal root. If `real`, an odd root of a negative number is the real one; otherwise it is refused.
    /// [`Error::Invalid`] says why a root is ambiguous.
    pub(super) fn root(&mut self, c: &Elem, index: u64, real: bool) -> Result<Elem> {
        self.named_root(c, index, real, None)
    }

    fn named_root(&mut self, c: &Elem, index: u64, real: bool, name: Option<&str>) -> Result<Elem> {
        if c.is_zero() || index == 1 {
            return Ok(c.clone());
        }
        let key = (c.clone(), index, real || index.is_multiple_of(2) || self.field.characteristic() > 0);
        if let Some(root) = self.found.get(&key) {
            return Ok(root.clone());
        }
        // A root of a square may lie in the largest field; past that, even factoring would take too long.
        if index.saturating_mul(self.field.degree() as u64) > 2 * MAX_FIELD_DEGREE as u64 {
            return Err(Limit::FieldDegree.into());
        }
        let radicand = if name.is_some() { "-1".into() } else { excerpt(&elem_text(c, &self.field)) };
        let shown = match index {
            2 => format!("sqrt({radicand})"),
            3 => format!("cbrt({radicand})"),
            _ => format!("({radicand})^(1/{index})"),
        };
        let is_embedded = !self.field.levels().iter().any(|level| level.name.starts_with(ANY_ROOT));
        let root = match self.field.characteristic() {
            0 if is_embedded => self.complex_root(c, index, real, name)?,
            _ => self.any_root(c, index, name, &shown)?,
        };
        self.record(&shown, &root);
        Ok(self.found.entry(key).or_insert(root).clone())
    }

    fn complex_root(&mut self, c: &Elem, index: u64, real: bool, name: Option<&str>) -> Result<Elem> {
        let (angle, is_real) = argument(c, &self.field)?;
        if angle.abs() < PI - ANGLE {
            return self.root_at(c, index, angle / index as f64, name);
        }
        let problem = if !is_real {
            "imult cannot tell on which side of the negative axis this number lies: take the root of its negative"
        } else if index.is_multiple_of(2) {
            return self.root_at(c, index, PI / index as f64, name);
        } else if real {
            let root = self.root_at(&self.field.neg(c), index, 0.0, name)?;
            return Ok(self.field.neg(&root));
        } else {
            "this may be the real root or, as in Sage, a complex one: take the root of the positive number"
        };
        Err(Error::Invalid(problem.into()))
    }

    /// The root whose argument is `angle`. The embedding gives a new generator the root of its modulus that lies
    /// furthest to the right, and so the principal one if the modulus has it.
    fn root_at(&mut self, c: &Elem, index: u64, angle: f64, name: Option<&str>) -> Result<Elem> {
        for (modulus, _) in factor(&self.binomial(c, index), &self.field)? {
            let (field, root) = self.extended(&modulus, c, index, name)?;
            let turn = (argument(&root, &field)?.0 - angle).abs();
            let root = match turn {
                ..ANGLE => root,
                _ if index.is_multiple_of(2) && (turn - PI).abs() < ANGLE => field.neg(&root),
                _ => continue,
            };
            self.field = field;
            return Ok(root);
        }
        Err(Error::Invalid("this number is too close to the negative axis: take the root of its negative".into()))
    }

    /// A finite field has no principal root, nor has one with a `RootOf`. Where all are conjugate, the choice changes nothing.
    fn any_root(&mut self, c: &Elem, index: u64, name: Option<&str>, shown: &str) -> Result<Elem> {
        let factors = factor(&self.binomial(c, index), &self.field)?;
        if let [(modulus, _)] = &factors[..] {
            let (field, root) = self.extended(modulus, c, index, name)?;
            self.field = field;
            return Ok(root);
        }
        let k = &self.field;
        let linear = factors.iter().filter(|factor| factor.0.degree() == 1).take(2);
        let roots: Vec<_> =
            linear.map(|(f, _)| excerpt(&elem_text(&k.neg(&k.div(f.coefficient(0), f.leading())), k))).collect();
        let examples = if roots.is_empty() { String::new() } else { format!(", such as {}", roots.join(" or ")) };
        Err(Error::Invalid(format!("{shown} has several values over {k}: write the one you mean{examples}")))
    }

    fn binomial(&self, c: &Elem, index: u64) -> Poly {
        Poly::one().raised(index as usize).sub(&Poly::constant(c.clone()), &self.field)
    }

    /// The field with a root of the irreducible `modulus`, which is a root of `c`.
    fn extended(&self, modulus: &Poly, c: &Elem, index: u64, name: Option<&str>) -> Result<(Field, Elem)> {
        let k = &self.field;
        if modulus.degree() == 1 {
            return Ok((k.clone(), k.neg(&k.div(modulus.coefficient(0), modulus.leading()))));
        }
        if modulus.degree() * k.degree() > MAX_FIELD_DEGREE {
            return Err(Limit::FieldDegree.into());
        }
        let telling = match (index, c.as_int().and_then(Int::to_i64)) {
            (2, Some(-1)) => Some("I".into()),
            (2, Some(n)) => Some(format!("sqrt{}{}", if n < 0 { "m" } else { "" }, n.unsigned_abs())),
            (3, Some(n @ 1..)) => Some(format!("cbrt{n}")),
            _ => None,
        };
        let mut names = name.map(String::from).into_iter().chain(telling).chain((1..).map(|n| format!("root{n}")));
        let is_free = |name: &String| !self.taken.contains(name) && constant_names(k).all(|known| known != name);
        let field = k.adjoin(&names.find(is_free).unwrap_or_default(), modulus.coefficients());
        let root = field.generator();
        Ok((field, root))
    }
}

/// The root of a rational number, if it is rational: positive, or negative if that is the `real` one.
pub(super) fn rational_root(c: &Elem, index: u64, real: bool) -> Option<Elem> {
    let (numerator, denominator) = c.as_ratio()?;
    if numerator.is_negative() && (!real || index.is_multiple_of(2)) {
        return None;
    }
    let exact = |n: &Int| {
        let root = Int::from(n.to_big().nth_root(index.try_into().ok()?));
        (root.pow(index) == *n).then_some(root)
    };
    Some(Elem::ratio(&exact(numerator)?, &exact(denominator)?))
}
