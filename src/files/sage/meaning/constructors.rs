//! Sage's constructors of fields, rings, spaces and hyperelliptic curves.

use std::rc::Rc;

use super::algebra::{Base, Extent, MAX_VARIABLES, Order, Ring};
use super::geometry::Space;
use super::interpreter::Interpreter;
use super::value::{Arguments, Outcome, Unknown, Value, required};
use crate::arithmetic::context::Context;
use crate::arithmetic::field::{Field, Int};
use crate::arithmetic::poly::{MultiPoly, Poly};
use crate::error::Error;
use crate::families::MAX_PARAMETERS;
use crate::files::sage::text::ast::{Name, Operator};
use crate::files::sage::text::lines::is_letter;
use crate::syntax::{cyclotomic_field, extension, galois_field, prime_field, prime_power};

/// An algebraic extension of `field`, with a generator that is not known.
pub(super) fn larger(field: Field, reason: Unknown) -> Base {
    Base { extent: Extent::Larger, generator: Err(reason), ..Base::new(field, Default::default()) }
}

/// GF(pⁿ) with Sage's default modulus. Where that is not known, neither is the generator.
pub(super) fn default_galois_field(p: u64, n: u32, name: &str, context: &Context) -> Base {
    match galois_field(p, n, name) {
        Ok((field, generator)) => Base::new(field.with_context(context.clone()), generator),
        Err(_) => {
            let reason =
                format!("the default modulus of GF({p}^{n}) is not known, so neither is `{name}`: give `modulus=`");
            larger(Field::prime(p).with_context(context.clone()), Unknown::because(reason))
        }
    }
}

fn field_value(base: Base) -> Value {
    Value::Ring(Ring::new(base, Vec::new()))
}

/// The field of fractions of `ring`, whose variables become parameters.
pub(super) fn fraction_field(ring: &Rc<Ring>) -> Outcome {
    let base = &ring.over_fractions().base;
    if ring.names.is_empty() {
        return Ok(Value::Ring(ring.over_fractions()));
    }
    if ring.symbolic || ring.names.len() > MAX_PARAMETERS || !base.parameters.is_empty() {
        return Err(Unknown::unread("this field of fractions"));
    }
    Ok(field_value(Base { parameters: ring.names.clone(), ..(**base).clone() }))
}

fn order(name: Option<&Value>) -> Order {
    match name.map(Value::as_string).transpose().as_ref().map(Option::as_deref) {
        Ok(None) => Order::default(),
        Ok(Some("negdegrevlex" | "negdeglex" | "neglex" | "ds" | "Ds" | "ls")) => Order::Local,
        Ok(Some(name @ ("lex" | "deglex" | "degrevlex" | "invlex" | "degneglex" | "dp" | "Dp" | "lp"))) => {
            Order::Global(name.into())
        }
        Ok(Some(name)) => Order::Other(Unknown::unread(format_args!("the term order `{name}`"))),
        Err(cause) => Order::Other(cause.within("the term order is not known")),
    }
}

impl Interpreter {
    /// The names in `'x,y'`, `['x', 'y']` or symbolic variables. With a count, `'x'` is x0, x1 and `'xy'` is x, y.
    pub(super) fn names(&mut self, given: &[Value], count: Option<usize>) -> Outcome<Vec<String>> {
        let mut names = Vec::new();
        for value in self.spread(given)? {
            match &value {
                Value::Element(element) => names.push(element.ring.names[element.as_variable()?].clone()),
                _ => names.extend(value.as_string()?.split(',').map(|name| name.trim().to_owned())),
            }
        }
        if names.len().max(count.unwrap_or(0)) > MAX_VARIABLES {
            return Err(Unknown::because(format!("a ring has more than {MAX_VARIABLES} variables")));
        }
        if let ([only], Some(count @ 2..), [Value::Text(_)]) = (&names[..], count, given) {
            let letters = only.chars().count() == count && only.chars().all(char::is_alphabetic);
            names = if letters {
                only.chars().map(String::from).collect()
            } else {
                (0..count).map(|n| format!("{only}{n}")).collect()
            };
        }
        let valid = |(n, name): (usize, &String)| {
            name.starts_with(char::is_alphabetic)
                && name.len() <= 256
                && name.chars().all(is_letter)
                && !names[..n].contains(name)
        };
        if names.is_empty() || count.is_some_and(|count| count != names.len()) || !names.iter().enumerate().all(valid) {
            return Err(Error::Invalid("the names of the variables are not valid".into()).into());
        }
        Ok(names)
    }

    fn generator_name(&mut self, given: Option<&Value>, default: &str) -> Outcome<String> {
        given.map_or(Ok(default.into()), |name| Ok(self.names(std::slice::from_ref(name), Some(1))?.remove(0)))
    }

    pub(super) fn coefficients<'a>(&self, ring: &'a Value) -> Outcome<&'a Rc<Base>> {
        match ring.as_ring()? {
            ring if ring.names.is_empty() && !ring.symbolic => Ok(&ring.base),
            _ => Err(Unknown::unread("a ring of coefficients that has variables")),
        }
    }

    /// The extension of `base` by a root of `modulus`: a polynomial in one variable, or a list of coefficients.
    fn adjoin(&mut self, base: &Rc<Base>, name: &str, modulus: &Value) -> Outcome<Base> {
        let constants = Ring::new(base.clone(), Vec::new());
        let modulus: Poly = match modulus {
            Value::Element(f) => {
                self.spend(f.poly.degree())?;
                let dense = f.ring.over(base).convert(f)?.poly.to_univariate(f.poly.width().saturating_sub(1))?;
                dense.ok_or_else(|| Unknown::because("the defining polynomial has several variables"))?
            }
            _ => {
                let all = self.sequence(modulus)?;
                all.iter().map(|c| constants.convert(&self.element(c)?)?.as_constant()).collect::<Outcome<_>>()?
            }
        };
        if base.extent == Extent::Larger || !base.parameters.is_empty() {
            return Err(Unknown::unread("an extension of this field"));
        }
        let degree = (modulus.len() * base.field.degree()) as u64;
        self.spend(64 * degree * degree.min(1 << 10) / 4)?;
        let (field, generator) = extension(&base.field, name, &modulus)?;
        Ok(Base { embedding: base.embedding, prints_codes: base.prints_codes, ..Base::new(field, generator) })
    }

    pub(super) fn finite_field(&mut self, arguments: &Arguments) -> Outcome {
        if arguments.positional.len() > 3 {
            return Err(Unknown::unread("this call of `GF`"));
        }
        let [order, name, modulus, notation] = arguments.bind(["order", "name|names", "modulus", "repr"])?;
        let (p, n) = match &self.spread(std::slice::from_ref(required(order)?))?[..] {
            [p, n] => (prime_field(&p.as_int()?)?.characteristic(), n.as_i64()?.try_into().unwrap_or(0)),
            [order] => prime_power(&order.as_int()?)?,
            _ => (0, 0),
        };
        if n == 0 {
            return Err(Error::Invalid("no field has this order".into()).into());
        }
        let prints_codes = notation.is_some_and(|notation| !notation.as_string().is_ok_and(|text| text == "poly"));
        if prints_codes && n == 1 {
            return Err(Unknown::unread("`repr` for a prime field"));
        }
        Ok(field_value(Base { prints_codes, ..self.galois(p, n, name, modulus)? }))
    }

    fn galois(&mut self, p: u64, n: u32, name: Option<&Value>, modulus: Option<&Value>) -> Outcome<Base> {
        // The search for a Conway polynomial grows with the order of the field.
        let bits = u64::from(n) * u64::from(p.ilog2() + 1);
        self.spend(if n == 1 {
            64
        } else if bits <= 32 || modulus.is_some() {
            1 << 13
        } else {
            1 << 20
        })?;
        let name = self.generator_name(name, &format!("z{n}"))?;
        let prime = default_galois_field(p, 1, &name, &self.context);
        Ok(match modulus.filter(|modulus| !modulus.as_string().is_ok_and(|text| text == "conway")) {
            // The generator is then a primitive root, and not 1.
            None if n == 1 && modulus.is_some() => {
                Base { generator: Err(Unknown::unread("the generator of a prime field with this modulus")), ..prime }
            }
            None => default_galois_field(p, n, &name, &self.context),
            Some(Value::Text(_)) => {
                larger(prime.field, Unknown::because(format!("Sage chooses the modulus of `{name}`")))
            }
            Some(modulus) => match self.adjoin(&Rc::new(prime), &name, modulus)? {
                base if base.field.degree() == n as usize => base,
                _ => return Err(Error::Invalid("the degree of the modulus does not fit the order".into()).into()),
            },
        })
    }

    /// `Integers(p)`, which is a field for a prime.
    pub(super) fn residue_ring(&mut self, modulus: &Int) -> Outcome {
        self.galois(prime_field(modulus)?.characteristic(), 1, None, None).map(field_value)
    }

    /// `NumberField(f, 'a')` and `base.extension(f, 'a')`.
    pub(super) fn extension_field(&mut self, base: Option<&Rc<Base>>, arguments: &Arguments) -> Outcome {
        let [modulus, name, embedding] = arguments.bind(["polynomial|modulus|poly", "name|names", "embedding"])?;
        let base = match (base, required(modulus)?) {
            (Some(base), _) if !base.parameters.is_empty() => {
                return Err(Unknown::unread("an extension of this field"));
            }
            (Some(base), Value::Int { value, .. }) if base.field.height() == 0 && base.extent == Extent::Exact => {
                let order = [Value::integer(base.field.characteristic()), Value::integer(value.clone())];
                let order = self.tuple(order);
                return self.finite_field(&Arguments::of([order].into_iter().chain(name.cloned()).collect()));
            }
            (Some(base), Value::Element(_)) if base.extent != Extent::Integers => base.clone(),
            (None, Value::Element(f)) => f.ring.over_fractions().base.clone(),
            (_, other) => return Err(other.mismatch("a polynomial over a field")),
        };
        let name = self.generator_name(name, "a")?;
        let field = self.adjoin(&base, &name, required(modulus)?)?;
        Ok(self.embedded(field, embedding))
    }

    fn embedded(&self, field: Base, embedding: Option<&Value>) -> Value {
        field_value(Base { embedding: embedding.map_or(field.embedding, |_| self.line), ..field })
    }

    pub(super) fn quadratic_field(&mut self, arguments: &Arguments) -> Outcome {
        let [square, name, embedding] = arguments.bind(["D", "name|names", "embedding"])?;
        let name = self.generator_name(name, "a")?;
        let constant = self.unary(crate::files::sage::text::ast::Unary::Minus, required(square)?)?;
        let modulus = self.list([constant, Value::count(0), Value::count(1)]);
        let field = self.adjoin(&self.integers.over_fractions().base, &name, &modulus)?;
        Ok(self.embedded(field, embedding))
    }

    pub(super) fn cyclotomic(&mut self, arguments: &Arguments) -> Outcome {
        let [order, name, embedding] = arguments.bind(["n", "name|names", "embedding"])?;
        let order = required(order)?.as_i64()?.max(0).unsigned_abs();
        let name = self.generator_name(name, &format!("zeta{order}"))?;
        self.spend(16 * order.min(1 << 14))?;
        let (field, generator) = cyclotomic_field(order, &name)?;
        Ok(self.embedded(Base::new(field.with_context(self.context.clone()), generator), embedding))
    }

    /// `QQ['x,y']`, and `QQ[I]`.
    pub(super) fn bracket_ring(&mut self, ring: &Rc<Ring>, index: &Value) -> Outcome {
        let base = self.coefficients(&Value::Ring(ring.clone()))?.clone();
        if let Value::Element(number) = index
            && number.ring.is_numbers()
            && ring.is_numbers()
            && base.extent == Extent::Exact
            && base.field == Field::rationals()
            && number.ring.field().characteristic() == 0
            && number.ring.base.generator.as_ref().ok() == number.poly.as_constant().as_ref()
        {
            return Ok(Value::Ring(number.ring.clone()));
        }
        Ok(Value::Ring(Ring::new(base, self.names(std::slice::from_ref(index), None)?)))
    }

    /// The ring over `base` with the names and the count that `given` holds, in any order.
    fn ring(&mut self, base: &Rc<Base>, given: &[Option<&Value>], extra: usize) -> Outcome<Rc<Ring>> {
        let (counts, names): (Vec<&Value>, Vec<_>) =
            given.iter().flatten().partition(|one| matches!(one, Value::Int { .. }));
        let count = counts.first().map(|count| count.as_i64()).transpose()?;
        let count = count.map(|count| usize::try_from(count).unwrap_or(0).saturating_add(extra));
        // `R.<x,y> = PolynomialRing(QQ, 'u,v')` is an error, unless the names agree.
        let default = Value::text("x");
        let mut all = Vec::new();
        for one in if names.is_empty() { vec![&default] } else { names } {
            all.push(self.names(std::slice::from_ref(one), count)?);
        }
        all.dedup();
        match all.pop() {
            Some(names) if all.is_empty() => Ok(Ring::new(base.clone(), names)),
            _ => Err(Error::Invalid("the variables are named twice, differently".into()).into()),
        }
    }

    pub(super) fn polynomial_ring(&mut self, arguments: &Arguments) -> Outcome {
        if arguments.positional.len() > 3 {
            return Err(Unknown::unread("this call of `PolynomialRing`"));
        }
        let [base, first, second, names, term_order] = arguments.bind(["base_ring", "", "", "name|names", "order"])?;
        let ring = self.ring(self.coefficients(required(base)?)?, &[first, second, names], 0)?;
        // Another implementation converts polynomials by the position of their variables, and not by name.
        let is_other = |(keyword, value): &(Name, Value)| {
            &**keyword == "implementation" && !value.as_string().is_ok_and(|text| text == "singular")
        };
        if ring.names.len() > 1 && arguments.keywords.iter().any(is_other) {
            return Err(Unknown::unread("this `implementation` of a ring in several variables"));
        }
        Ok(Value::Ring(self.reordered(&ring, term_order)))
    }

    pub(super) fn reordered(&mut self, ring: &Ring, name: Option<&Value>) -> Rc<Ring> {
        let order = match order(name) {
            Order::Other(cause) => Order::Other(cause.at(self.line)),
            known => known,
        };
        self.spaces.has_other_order |= !matches!(order, Order::Global(_));
        ring.with_order(order)
    }

    pub(super) fn space(&mut self, arguments: &Arguments, projective: bool) -> Outcome {
        let [first, second, names] = arguments.bind(["n", "R", "names"])?;
        let (base, dimension) = match (required(first)?, second) {
            (Value::Ring(ring), None) if !ring.names.is_empty() && !ring.symbolic => {
                let ring = match names {
                    Some(names) => ring.with_names(self.names(std::slice::from_ref(names), Some(ring.names.len()))?),
                    None => ring.clone(),
                };
                return Ok(Value::Space(self.spaces.of(ring, projective)));
            }
            (dimension @ Value::Int { .. }, base) => {
                (base.cloned().unwrap_or(Value::Ring(self.integers.clone())), dimension)
            }
            (base, dimension) => (base.known()?.clone(), required(dimension)?),
        };
        let dimension = Value::integer(dimension.as_int()?);
        let ring = self.ring(self.coefficients(&base)?, &[Some(&dimension), names], usize::from(projective))?;
        Ok(Value::Space(Space { ring, projective }))
    }

    /// The model y² + h(x)·y = f(x). Sage refuses it unless its genus is the one that the degrees suggest.
    pub(super) fn hyperelliptic_curve(&mut self, arguments: &Arguments) -> Outcome {
        let [f, h] = arguments.bind(["f", "h"])?;
        let (f, h) = (self.element(required(f)?)?, self.element(h.unwrap_or(&Value::count(0)))?);
        let line = f.ring.join(&h.ring)?;
        if line.symbolic || line.names.len() != 1 || f.degree().max(2 * h.degree()) < 3 {
            return Err(Unknown::unread("this hyperelliptic curve"));
        }
        let ring = line.over_fractions().with_names(vec!["x".into(), "y".into()]).with_order(Default::default());
        let (f, h) = (ring.import(&line.convert(&f)?, &[Some(0)])?, ring.import(&line.convert(&h)?, &[Some(0)])?);
        let y = ring.element(MultiPoly::variable(1));
        let factor = self.on_elements(Operator::Add, &y, &h)?;
        let left = self.on_elements(Operator::Multiply, &factor, &y)?;
        let equation = self.on_elements(Operator::Subtract, &left, &f)?;
        self.hazards += 1;
        Ok(Value::Model(Space { ring, projective: false }.curve(&[equation])?))
    }
}
