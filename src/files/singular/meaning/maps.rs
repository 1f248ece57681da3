//! Ring homomorphisms: `subst`, maps, `imap` and `fetch`.

use std::rc::Rc;

use super::RingId;
use super::functions::each_polynomial;
use super::ring::{Ring, as_variable};
use super::session::Session;
use super::value::{Data, Fault, Ideal, Likeness, Outcome, Value};
use crate::arithmetic::field::Elem;
use crate::arithmetic::poly::MultiPoly;
use crate::files::singular::text::ast::{Expression, Reference, Type};

impl Session {
    fn substitute(&mut self, f: &MultiPoly, images: &[MultiPoly], ring: &Ring) -> Outcome<MultiPoly> {
        let image = f.substitute(images, &ring.field);
        let terms = image.as_ref().map_or(u64::MAX, |image| (image.terms().len() + f.terms().len()) as u64);
        self.charge(|| terms.saturating_mul(1 + terms.isqrt()));
        Ok(image?)
    }

    /// `subst(whole, x, f, y, g, ...)`, which substitutes one pair after another.
    pub(super) fn subst(&mut self, whole: &Data, pairs: &[&Data]) -> Outcome {
        let ring = self.ring()?;
        pairs.iter().try_for_each(|data| data.known())?;
        if pairs.is_empty() || pairs.len() % 2 == 1 {
            return Err(Fault::Fails("`subst` needs pairs of a variable and its image".into()));
        }
        let (mut whole, mut introduced) = (whole.clone(), vec![false; ring.variables.len()]);
        for pair in pairs.chunks(2) {
            let (n, image) = (as_variable(pair[0])?, pair[1].to_poly(&ring.field)?);
            if introduced.get(n) == Some(&true) {
                self.warn(
                    true,
                    "`subst` takes its pairs one after another, so a later one also acts on an earlier image",
                );
            }
            introduced.iter_mut().enumerate().for_each(|(m, seen)| *seen |= image.degree_in(m) > 0);
            let images: Vec<_> = (0..n).map(MultiPoly::variable).chain([MultiPoly::clone(&image)]).collect();
            // Other generators of the ideal may vanish for a value of a parameter.
            let needed = if n < ring.variables.len() { Likeness::SameIdeal } else { Likeness::Listed };
            whole = each_polynomial(&whole, needed, &ring.field, |f| self.substitute(f, &images, &ring))?;
        }
        Ok(whole)
    }

    /// `substitute(whole, variables, images)`, which substitutes all at once.
    pub(super) fn substitute_all(&mut self, whole: &Data, variables: &Ideal, images: &Data) -> Outcome {
        let ring = self.ring()?;
        let (images, mut all) =
            (images.to_ideal(&ring.field)?, Vec::from_iter((0..ring.variables.len()).map(MultiPoly::variable)));
        for (variable, image) in
            variables.generators(Likeness::Listed)?.iter().zip(images.generators(Likeness::Listed)?)
        {
            all[ring.position(&Data::Poly(variable.clone()))?] = MultiPoly::clone(image);
        }
        each_polynomial(whole, Likeness::SameIdeal, &ring.field, |f| self.substitute(f, &all, &ring))
    }

    /// The right side of `map m = r, f, g`.
    pub(super) fn map(&mut self, expressions: &[Expression]) -> Value {
        let values = self.values(expressions);
        self.apply(&values, |session, values| match (expressions[0].as_reference(), values) {
            (_, [Value { data: map @ Data::Map(_), .. }]) => Ok(map.clone()),
            (Some(source), [Value { data: Data::Ring(_), .. }, images @ ..]) if source.arguments.is_empty() => {
                let k = &session.ring()?.field;
                let images = Data::joined(images, k)?.to_ideal(k)?;
                let images = images.generators(Likeness::Listed)?.iter().map(|f| MultiPoly::clone(f)).collect();
                Ok(Data::Map(Rc::new((source.name.to_string(), images))))
            }
            _ => Err(values.first().map_or(&Data::NOTHING, |value| &value.data).is_not("a ring with images")),
        })
    }

    /// `imap(r, f)`, `fetch(r, f)` or `m(f)`, where `f` is a name in another ring; `None` for any other call.
    pub(super) fn change_of_ring(&mut self, reference: &Reference) -> Option<Value> {
        let name = &*reference.name;
        let (map, source, object) = match (name, &reference.arguments[..]) {
            ("imap" | "fetch", [arguments]) if arguments.len() == 2 => {
                (None, self.evaluate(&arguments[0]), &arguments[1])
            }
            ("imap" | "fetch", _) => {
                return Some(Data::Unknown(self.because(format!("this form of `{name}` is not read"))).into());
            }
            (_, [arguments]) if arguments.len() == 1 && self.find(name)?.kind == Type::Map => {
                let map = self.lookup(name);
                let source = if let Data::Map(map) = &map.data { self.lookup(&map.0) } else { map.clone() };
                (Some(map), source, &arguments[0])
            }
            _ => return None,
        };
        let object =
            self.foreign(&source.data, object).unwrap_or_else(|fault| Data::Unknown(self.reason(fault)).into());
        let operands: Vec<_> = [source, object].into_iter().chain(map).collect();
        Some(self.apply(&operands, |session, operands| {
            let Data::Ring(id) = operands[0].data else { return Err(operands[0].data.is_not("a ring")) };
            let (from, to) = (session.ring_of(id)?, session.ring()?);
            session.notes.merge(&from.notes);
            let image = |(n, variable): (usize, &String)| match operands.get(2).map(|map| &map.data) {
                Some(Data::Map(map)) => Ok(map.1.get(n).cloned()),
                _ if name == "imap" => {
                    to.generator(variable).map(|image| Ok(MultiPoly::clone(&*image?.to_poly(&to.field)?))).transpose()
                }
                _ if n >= to.variables.len() && !to.parameters.is_empty() => {
                    Err(Fault::Beyond("`fetch` is not read here".into()))
                }
                _ => Ok((n < to.variables.len()).then(|| MultiPoly::variable(n))),
            };
            let images = from.variables.iter().enumerate().map(image).collect::<Outcome<Vec<_>>>()?;
            session.carry(&operands[1].data, &images, &from, &to)
        }))
    }

    pub(super) fn ring_of(&self, id: RingId) -> Outcome<Rc<Ring>> {
        self.rings[id].ring.clone().map_err(Fault::Unknown)
    }

    /// The variable of the ring `source` that `object` names.
    fn foreign(&mut self, source: &Data, object: &Expression) -> Outcome<Value> {
        let Data::Ring(id) = *source else { return Err(source.is_not("a ring")) };
        let not_a_name = || Fault::Fails("a map applies to a name, not to an expression".into());
        let reference = object.as_reference().filter(|r| r.arguments.is_empty() || self.families.contains(&*r.name));
        let [name] = &self.spell(reference.ok_or_else(not_a_name)?)?[..] else { return Err(not_a_name()) };
        let variable = self.names.find(name, Some((id, self.rings[id].since))).ok_or_else(|| self.undefined(name))?;
        Ok(self.read(name, &variable.clone()))
    }

    /// The image of a value. A variable without an image goes to 0.
    fn carry(&mut self, data: &Data, images: &[Option<MultiPoly>], from: &Ring, to: &Ring) -> Outcome {
        self.charge(|| data.weight());
        match data {
            Data::Number(c) => Ok(Data::Number(coefficient(c, from, to)?)),
            Data::List(list) if list.entries.iter().all(|entry| !matches!(entry.data, Data::List(_))) => {
                let carry = |entry: &Value| {
                    let data = if entry.data.is_in_ring() {
                        self.carry(&entry.data, images, from, to)?
                    } else {
                        entry.data.clone()
                    };
                    Ok(Value { data, notes: entry.notes.clone() })
                };
                Data::list(list.entries.iter().map(carry).collect::<Outcome<_>>()?)
            }
            Data::Poly(_) | Data::Ideal(_) => {
                let count = from.variables.len();
                let ideal = data.to_ideal(&from.field)?;
                let has_parameters = ideal.generators.iter().chain(&ideal.denominators).any(|f| f.width() > count);
                if has_parameters && !have_same_parameters(from, to) {
                    return Err(Fault::Beyond("the map between these two fields is not read".into()));
                }
                let parameters = (0..from.parameters.len()).map(|n| MultiPoly::variable(to.variables.len() + n));
                let all: Vec<_> =
                    images.iter().map(|image| image.clone().unwrap_or_default()).chain(parameters).collect();
                // An ideal that is the same over Q need not be the same modulo a prime.
                let alike = from.field.characteristic() == to.field.characteristic();
                each_polynomial(data, if alike { Likeness::SameIdeal } else { Likeness::Listed }, &from.field, |f| {
                    if let Some(n) = (0..images.len()).find(|&n| images[n].is_none() && f.degree_in(n) > 0) {
                        self.warn(
                            true,
                            format!("`{}` has no image in the new ring, so Singular sends it to 0", from.variables[n]),
                        );
                    }
                    let terms = f.terms().iter().map(|(monomial, c)| Ok((monomial.clone(), coefficient(c, from, to)?)));
                    let f = MultiPoly::new(terms.collect::<Outcome<_>>()?, &to.field);
                    self.substitute(&f, &all, to)
                })
            }
            _ => Err(data.is_not("a number, a polynomial, an ideal or a list of them")),
        }
    }
}

fn have_same_parameters(from: &Ring, to: &Ring) -> bool {
    to.is_function_field
        && from.field == to.field
        && from.parameters.iter().map(|p| &p.0).eq(to.parameters.iter().map(|p| &p.0))
}

/// The image of a coefficient, where the map between the fields leaves no choice.
fn coefficient(c: &Elem, from: &Ring, to: &Ring) -> Outcome<Elem> {
    let k = &to.field;
    let values = |ring: &Ring| {
        ring.parameters.iter().map(|(name, value)| (name.clone(), value.clone().ok())).collect::<Vec<_>>()
    };
    let has_values = from.parameters.iter().any(|parameter| parameter.1.is_ok());
    if from.field == *k && from.is_galois == to.is_galois && (!has_values || values(from) == values(to)) {
        return Ok(c.clone());
    }
    match c.as_ratio() {
        Some((numerator, denominator))
            if !has_values && [0, k.characteristic()].contains(&from.field.characteristic()) && !to.is_galois =>
        {
            let denominator = Some(k.integer(denominator.clone())).filter(|c| !c.is_zero());
            let denominator =
                denominator.ok_or_else(|| Fault::Beyond("the characteristic divides a denominator".into()))?;
            Ok(k.div(&k.integer(numerator.clone()), &denominator))
        }
        _ => Err(Fault::Beyond("the map between these two fields is not read".into())),
    }
}
