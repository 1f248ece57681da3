//! Calls: of procedures, of the functions that are followed, and of those that are not.

use std::rc::Rc;

use super::ast::Type;
use super::library::{self, Effect};
use super::ordering::Ordering;
use super::output::{Piece, Printed};
use super::session::Session;
use super::value::{Data, Fault, Ideal, Likeness, Outcome, Value};
use crate::arithmetic::field::{Field, is_prime};
use crate::arithmetic::poly::MultiPoly;

impl Session {
    /// Whether `name(..)` is a call, and no indexed name.
    pub(super) fn is_function(&self, name: &str) -> bool {
        self.find(name).is_some_and(|variable| matches!(variable.value.data, Data::Proc(_)))
    }

    pub(super) fn function(&mut self, name: &str, arguments: Vec<Value>) -> Value {
        self.charge(|| 10);
        match self.find(name).map(|variable| (variable.value.data.clone(), variable.written)) {
            Some((Data::Proc(proc), written)) => {
                let Some(reason) = self.names.forgotten_since(name, written) else {
                    return self.call(&proc, arguments);
                };
                return self.unknown_call(name, Some(reason));
            }
            Some((Data::Unknown(reason), _)) => return self.unknown_call(name, Some(reason)),
            _ => {}
        }
        if library::is_query(name) {
            return self.query(name, &arguments);
        }
        match (name, Type::named(name), &arguments[..]) {
            ("list", ..) => self.list(&arguments),
            ("ASSUME", _, [_, Value { data: Data::Claim(index, claim), .. }]) => {
                self.entries[*index].claim = Some((*claim).into());
                Data::NOTHING.into()
            }
            ("print", _, [_]) => {
                self.print(&arguments);
                Data::NOTHING.into()
            }
            ("printf", ..) => {
                let text = self.function("sprintf", arguments);
                self.function("print", vec![text])
            }
            ("execute", ..) => self.execute(&arguments),
            _ => match library::effect(name) {
                Effect::Any => self.unknown_call(name, None),
                effect => {
                    let mut value = self.apply(&arguments, |session, arguments| session.harmless(name, arguments));
                    if effect == Effect::Prints || effect == Effect::LibraryScalar {
                        self.printed.push(Printed::Anything);
                    }
                    if let (Data::Unknown(reason), Effect::Scalar | Effect::LibraryScalar) = (&value.data, effect) {
                        value.data = Data::Scalar(reason.clone());
                    }
                    value
                }
            },
        }
    }

    /// A function that changes no variable.
    fn harmless(&mut self, name: &str, arguments: &[Value]) -> Outcome {
        let data: Vec<_> = arguments.iter().map(|argument| &argument.data).collect();
        match (name, &data[..]) {
            ("ERROR", _) => Err(Fault::Fails("it calls `ERROR`".into())),
            ("load", _) => {
                self.has_libraries = true;
                Ok(Data::NOTHING)
            }
            ("monitor", _) => Ok(Data::NOTHING),
            ("string", _) => {
                Data::text(data.iter().map(|part| part.to_pieces()).collect::<Outcome<Vec<_>>>()?.concat())
            }
            ("sprintf", [Data::Text(format), values @ ..]) => sprintf(format, values),
            ("int", [n @ (Data::Int(_) | Data::Answer(_))]) | ("bigint", [n @ Data::Answer(_)]) => Ok((*n).clone()),
            ("bigint", [Data::Int(n) | Data::Bigint(n)]) => Ok(Data::Bigint(n.clone())),
            ("intvec", _) => Ok(self.converted(Type::Intvec, arguments).data),
            ("size", [Data::List(list)]) => Ok(Data::count(list.entries.len())),
            ("size", [Data::Intvec(ints)]) => Ok(Data::count(ints.len())),
            ("size", [Data::Poly(f)]) => Ok(Data::count(f.terms().len())),
            ("size", [Data::Ideal(ideal)]) => {
                Ok(Data::count(ideal.generators(Likeness::Listed)?.iter().filter(|f| !f.is_zero()).count()))
            }
            ("ncols", [Data::Ideal(ideal)]) => Ok(Data::count(ideal.generators(Likeness::Listed)?.len())),
            ("prime", [n]) => {
                let below = (2..=n.to_small()?.max(2).unsigned_abs()).rev().find(|&p| is_prime(p));
                Ok(Data::Int(below.unwrap_or(2).into()))
            }
            ("nvars", [Data::Ring(id)]) => {
                Ok(Data::count(self.rings[*id].ring.clone().map_err(Fault::Unknown)?.variables.len()))
            }
            ("std" | "groebner" | "slimgb", _) => self.standard_basis(name, arguments),
            ("subst", [whole, pairs @ ..]) => self.subst(whole, pairs),
            _ => self.in_ring(name, arguments, &data),
        }
    }

    fn in_ring(&self, name: &str, arguments: &[Value], data: &[&Data]) -> Outcome {
        match (name, data) {
            ("ideal", _) => Data::joined(arguments, &self.ring()?.field),
            ("poly", [f]) => f.to_poly(&self.ring()?.field).map(Data::Poly),
            ("number", [Data::Poly(f)]) if f.width() == 0 => Ok(Data::Number(f.as_constant().unwrap_or_default())),
            ("number", [c]) if !matches!(c, Data::Poly(_)) => c.to_number(&self.ring()?.field).map(Data::Number),
            ("var" | "par", [n]) => {
                let (ring, position) = (self.ring()?, usize::try_from(n.to_small()? - 1).unwrap_or(usize::MAX));
                let found = if name == "var" {
                    ring.variables.get(position)
                } else {
                    ring.parameters.get(position).map(|p| &p.0)
                };
                found
                    .and_then(|found| ring.generator(found))
                    .unwrap_or_else(|| Err(Fault::Fails(format!("`{name}` is out of range"))))
            }
            ("maxideal", [Data::Int(n)]) if n.is_one() => {
                let generators = (0..self.ring()?.variables.len()).map(|n| Rc::new(MultiPoly::variable(n))).collect();
                Ok(Data::Ideal(Rc::new(Ideal { generators, likeness: Likeness::Listed, standard: true })))
            }
            ("diff", [whole, variable]) => {
                let k = &self.ring()?.field;
                let n = as_variable(variable)?;
                each_polynomial(whole, Likeness::Listed, k, |f| Ok(f.derivative(n, k)))
            }
            ("jacob", [f]) => {
                let ring = self.ring()?;
                let f = f.to_poly(&ring.field)?;
                let partials = (0..ring.variables.len()).map(|n| Rc::new(f.derivative(n, &ring.field)));
                Data::ideal(partials.collect(), Likeness::Listed)
            }
            ("jet", [whole, degree]) => {
                let (k, degree) = (&self.ring()?.field, degree.to_small()?);
                let kept =
                    |f: &MultiPoly| f.terms().iter().filter(|term| term.0.degree() as i64 <= degree).cloned().collect();
                each_polynomial(whole, Likeness::Listed, k, |f| Ok(MultiPoly::new(kept(f), k)))
            }
            _ => Err(Fault::Beyond(format!("the value of `{name}` is not computed here"))),
        }
    }

    /// Fails if a setting cuts standard bases short.
    pub(super) fn unbounded(&self) -> Outcome<()> {
        let in_force =
            |ring: Option<_>| self.bounds.range((ring, String::new())..).next().filter(|(key, _)| key.0 == ring);
        in_force(None)
            .or(in_force(self.current.clone().ok()))
            .map_or(Ok(()), |(_, reason)| Err(Fault::Unknown(reason.clone())))
    }

    fn standard_basis(&mut self, name: &str, arguments: &[Value]) -> Outcome {
        if self.talkative {
            self.printed.push(Printed::Anything);
        }
        let ring = self.ring()?;
        self.unbounded()?;
        let is_global = ring.ordering == Ordering::Global;
        if name == "slimgb" && !is_global {
            return Err(Fault::Fails("`slimgb` needs a global ordering".into()));
        }
        let ideal = match arguments {
            [_] => Data::joined(arguments, &ring.field)?,
            [Value { data: Data::Ideal(basis), .. }, more]
                if basis.standard && name == "std" && !matches!(more.data, Data::Intvec(_)) =>
            {
                Data::joined(arguments, &ring.field)?
            }
            _ => {
                arguments.iter().try_for_each(|argument| argument.data.known())?;
                return Err(Fault::Beyond(format!("this form of `{name}` is not read")));
            }
        };
        let ideal = ideal.to_ideal(&ring.field)?;
        let likeness = ideal.likeness.max(if is_global { Likeness::SameIdeal } else { Likeness::SameLocally });
        Ok(Data::Ideal(Rc::new(Ideal { generators: ideal.generators.clone(), likeness, standard: true })))
    }
}

/// The position of the variable that `data` is.
pub(super) fn as_variable(data: &Data) -> Outcome<usize> {
    data.known()?;
    match data {
        Data::Poly(f) if f.width() > 0 && **f == MultiPoly::variable(f.width() - 1) => Ok(f.width() - 1),
        _ => Err(Fault::Beyond("only a variable of the ring is read here".into())),
    }
}

/// Applies `operation` to a polynomial, or to the generators of an ideal if they are as like Singular's as `needed`.
pub(super) fn each_polynomial(
    whole: &Data,
    needed: Likeness,
    k: &Field,
    mut operation: impl FnMut(&MultiPoly) -> Outcome<MultiPoly>,
) -> Outcome {
    match whole {
        Data::Ideal(ideal) => {
            let images = ideal.generators(needed)?.iter().map(|f| operation(f).map(Rc::new));
            Data::ideal(images.collect::<Outcome<_>>()?, ideal.likeness)
        }
        _ => Ok(operation(&*whole.to_poly(k)?)?.into()),
    }
}

/// Fills in each `%s`.
fn sprintf(format: &[Piece], values: &[&Data]) -> Outcome {
    let unread = || Fault::Beyond("only `%s` is read in a format".into());
    let [Piece::Text(format)] = format else { return Err(unread()) };
    if format.matches('%').count() != values.len() || format.matches("%s").count() != values.len() {
        return Err(unread());
    }
    let mut pieces = Vec::new();
    for (n, text) in format.split("%s").enumerate() {
        pieces.push(Piece::Text(text.to_owned()));
        pieces.extend(values.get(n).map_or(Ok(Vec::new()), |value| value.to_pieces())?);
    }
    Data::text(pieces)
}
