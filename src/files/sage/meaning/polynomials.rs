//! Methods of polynomials: substitution, derivatives and homogenization.

use std::rc::Rc;

use super::algebra::{Element, Extent, MAX_VARIABLES, Ring};
use super::geometry::Ideal;
use super::interpreter::Interpreter;
use super::memory::Shape;
use super::value::{Arguments, Outcome, Unknown, Value};
use crate::arithmetic::poly::{Monomial, MultiPoly};

impl Interpreter {
    /// `R({(2, 0): 1, (0, 3): -1})`, from the dictionary's keys and values in turn.
    pub(super) fn polynomial_of_terms(&mut self, ring: &Rc<Ring>, items: &[Value]) -> Outcome {
        let mut terms = Vec::new();
        for pair in items.chunks(2) {
            let exponents = self.spread(&pair[..1])?.into_iter().map(|n| n.as_int().ok()?.to_u64());
            let exponents = exponents.collect::<Option<Vec<_>>>().filter(|all| all.len() == ring.names.len());
            let monomial =
                Monomial::new(exponents.ok_or_else(|| Unknown::because("a key is not a list of exponents"))?)?;
            terms.push((monomial, ring.convert(&self.element(&pair[1])?)?.as_constant()?));
        }
        Ok(Value::Element(ring.element(MultiPoly::new(terms, ring.field()))))
    }

    pub(super) fn compose(&mut self, f: &Element, images: &[Element]) -> Outcome {
        if images.iter().chain([f]).any(|one| one.denominator.is_some()) {
            // Each term takes a gcd.
            self.spend(f.weight().saturating_mul(f.poly.degree()).saturating_pow(2))?;
        }
        let image = f.at(images).inspect_err(|_| self.charge(1 << 16))?;
        self.charge(image.weight().saturating_mul(f.poly.degree().min(f.weight())) / 4 + f.weight());
        Ok(Value::Element(image))
    }

    /// `f.subs(x=1)` and `f.subs({x: 1})`, which replace all at once.
    pub(super) fn substitute(&mut self, f: &Element, arguments: &Arguments) -> Outcome {
        let mut changes: Vec<_> =
            arguments.keywords.iter().map(|(name, value)| (name.to_string(), value.clone())).collect();
        match &arguments.positional[..] {
            [] => {}
            [Value::Container(id)] if self.memory.shape(*id) == Shape::Dictionary && changes.is_empty() => {
                for pair in self.memory.items(*id)?.chunks(2) {
                    let variable = self.element(&pair[0])?;
                    let name = &variable.ring.names[variable.as_variable()?];
                    if !f.ring.symbolic && f.ring.position(name).is_none() {
                        return Err(Unknown::unread("a substitution for a variable of another ring"));
                    }
                    changes.push((name.clone(), pair[1].clone()));
                }
            }
            [other, ..] => return Err(other.mismatch("a dictionary")),
        }
        if f.ring.names.is_empty()
            || changes.iter().any(|(name, _)| f.ring.base.parameters.contains(name))
            || changes.iter().any(|(name, _)| f.ring.field().levels().iter().any(|level| level.name == *name))
        {
            return Err(Unknown::unread("a substitution in the coefficients"));
        }
        let mut images = f.ring.generators()?;
        for (name, value) in changes {
            if let Some(n) = f.ring.position(&name) {
                images[n] = self.element(&value)?;
            }
        }
        let is_foreign = |image: &Element| !image.ring.names.is_empty() && !image.ring.is_same(&f.ring);
        if !f.ring.base.parameters.is_empty() && images.iter().any(is_foreign) {
            return Err(Unknown::unread("a substitution from another ring over a field of functions"));
        }
        // In Singular's rings the result stays in the ring if the images can be taken there.
        let is_singulars = f.ring.names.len() > 1 && !f.ring.symbolic && f.ring.base.extent != Extent::Larger;
        if is_singulars && images.iter().all(|image| f.ring.covers(&image.ring)) {
            images = images.iter().map(|image| f.ring.convert(image)).collect::<Outcome<_>>()?;
        }
        self.compose(f, &images)
    }

    pub(super) fn polynomial_method(
        &mut self,
        f: &Element,
        name: &str,
        arguments: &Arguments,
    ) -> Outcome<Option<Value>> {
        let gradient = || (0..f.ring.names.len()).map(|n| f.derivative(n));
        let ordered = !f.ring.symbolic && !f.ring.names.is_empty();
        Ok(Some(match (name, &arguments.positional[..]) {
            ("subs" | "substitute", _) => self.substitute(f, arguments)?,
            ("homogenize", _) if ordered && f.ring.names.len() > 1 => {
                Value::Element(self.homogenize(f, arguments.bind(["var"])?[0])?)
            }
            _ if !arguments.keywords.is_empty() => return Ok(None),
            ("derivative" | "diff" | "differentiate", given) => Value::Element(self.differentiate(f, given)?),
            ("expand", []) => Value::Element(f.clone()),
            ("gradient", []) if ordered => {
                self.spend(f.weight() * f.ring.names.len() as u64)?;
                self.list(gradient().map(Value::Element))
            }
            ("jacobian_ideal", []) if f.ring.names.len() <= 4 => {
                Value::Ideal(Ideal::new(&f.ring, &gradient().collect::<Vec<_>>())?)
            }
            ("degree" | "total_degree", []) if ordered && !f.poly.is_zero() && f.ring.has_plain_degree() => {
                Value::integer(f.degree())
            }
            ("polynomial", [base @ Value::Ring(_)]) if f.ring.symbolic && f.ring.names.len() == 1 => {
                Value::Element(Ring::new(self.coefficients(base)?.clone(), f.ring.names.clone()).convert(f)?)
            }
            _ => return Ok(None),
        }))
    }

    /// The derivative by variables, each of which a count may follow.
    fn differentiate(&mut self, f: &Element, given: &[Value]) -> Outcome<Element> {
        let mut orders: Vec<(Option<usize>, i64)> = Vec::new();
        for value in self.spread(given)? {
            match (&value, orders.last_mut()) {
                (Value::Int { .. }, Some(last)) => last.1 = value.as_i64()?,
                _ => {
                    let variable = self.element(&value)?;
                    let place = f.ring.position(&variable.ring.names[variable.as_variable()?]);
                    if place.is_none() && !f.ring.symbolic {
                        return Err(Unknown::because(
                            "the variable of the derivative is not one of the polynomial's ring",
                        ));
                    }
                    orders.push((place, 1));
                }
            }
        }
        match (given, f.ring.names.len()) {
            ([], 1) => orders.push((Some(0), 1)),
            ([], _) => return Err(Unknown::because("the derivative needs a variable")),
            _ => {}
        }
        let mut result = f.clone();
        for (variable, count) in orders {
            for _ in 0..count {
                self.spend(1 + result.weight())?;
                result = result.derivative(variable.unwrap_or(f.ring.names.len()));
            }
        }
        Ok(result)
    }

    fn homogenize(&mut self, f: &Element, variable: Option<&Value>) -> Outcome<Element> {
        if !f.ring.has_plain_degree() || f.ring.names.len() >= MAX_VARIABLES {
            return Err(Unknown::unread("homogenizing under this term order"));
        }
        if f.is_homogeneous() {
            return Ok(f.clone());
        }
        let name = self.names(&[variable.cloned().unwrap_or(Value::text("h"))], Some(1))?.remove(0);
        match f.ring.position(&name) {
            Some(n) => f.homogenized(n),
            None => {
                f.ring.with_names([&f.ring.names[..], &[name]].concat()).convert(f)?.homogenized(f.ring.names.len())
            }
        }
    }
}
