//! Calls: of procedures, of the functions that are followed, and of those that are not.

use std::rc::Rc;

use super::expansion::Holder;
use super::library::{self, Effect};
use super::session::Session;
use super::value::{Data, Fault, Ideal, Likeness, Outcome, Value};
use crate::arithmetic::field::{Field, is_prime};
use crate::arithmetic::poly::{Monomial, MultiPoly};
use crate::files::singular::claims::Ordering;
use crate::files::singular::text::ast::Type;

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
        if !library::is_uncompared(name) {
            return self.standard_function(name, arguments);
        }
        let reason = self.because(format!("the file shows a result of `{name}`, which is not compared"));
        let entry = self.record(self.call_line.unwrap_or(self.line), Some(name), &[], |_| Err(Fault::Unknown(reason)));
        self.output.ledger.keep_only_if_shown(entry);
        if name == "displayHNE" {
            self.output.hide(&[entry]);
        }
        let mut value = self.standard_function(name, arguments);
        value.notes.answers = vec![entry];
        value
    }

    /// A function of the kernel or of a library, other than a query.
    fn standard_function(&mut self, name: &str, arguments: Vec<Value>) -> Value {
        let is_hidden_answer = |argument: &Value| match &argument.data {
            Data::Basis(_) => name == "ncols",
            other => name == "normal" && other.as_str() == Some("withDelta"),
        };
        if arguments.iter().any(is_hidden_answer) {
            let reason = self.because(format!("this `{name}` gives an invariant that is not followed"));
            self.record(self.call_line.unwrap_or(self.line), Some(name), &[], |_| Err(Fault::Unknown(reason)));
        }
        match (name, Type::named(name), &arguments[..]) {
            ("list", ..) => self.list(&arguments),
            ("develop" | "extdevelop" | "hnexpansion", ..) => self.expand(name, &arguments),
            ("size", _, [Value { data: Data::Basis(ideal), notes }]) => {
                self.query("kbase", &[Value { data: Data::Ideal(ideal.clone()), notes: notes.clone() }])
            }
            ("size", _, [Value { data: Data::Expansion(list), .. }])
                if matches!(list.holder, Holder::Returned | Holder::Hne) =>
            {
                self.query(name, &arguments)
            }
            // Any other basis is a query that cannot be followed, whatever is then done with it.
            ("kbase", ..) if !matches!(&arguments[..], [Value { data: Data::Ideal(_), .. }]) => {
                self.query(name, &arguments);
                Data::Unknown(self.because("the value of `kbase` is not known")).into()
            }
            ("ASSUME", _, [_, condition]) => {
                self.guesses += 1;
                let answer = if let Data::Answer(answer) = &condition.data { Some(answer) } else { None };
                let entries = [condition.answers(), self.steering_answers()].concat();
                self.output.assume(answer, &entries, self.call_line.unwrap_or(self.line));
                Data::NOTHING.into()
            }
            ("print", _, [_]) => {
                self.print(&arguments, true);
                Data::NOTHING.into()
            }
            ("printf", ..) => {
                let text = self.function("sprintf", arguments);
                self.function("print", vec![text])
            }
            ("execute", ..) => self.execute(&arguments),
            _ => match self.libraries.effect(name) {
                Effect::Any => self.unknown_call(name, None),
                Effect::Prints
                    if !library::is_listed(name)
                        && arguments.iter().any(|argument| Self::passes_code(&argument.data)) =>
                {
                    self.unknown_call(name, None)
                }
                effect => {
                    let mut value = self.apply(&arguments, |session, arguments| session.harmless(name, arguments));
                    if effect == Effect::Prints || effect == Effect::LibraryScalar {
                        self.guess();
                    }
                    if matches!(name, "print" | "dbprint" | "write" | "fprintf" | "show") {
                        self.output.hide(&[value.notes.answers.clone(), self.steering_answers()].concat());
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
            ("ERROR", _) => {
                self.output.assume(None, &self.steering_answers(), self.line);
                Err(Fault::Fails("it calls `ERROR`".into()))
            }
            ("load", [library, options @ ..]) => {
                // Without an option, the procedures stay in their own package.
                self.libraries.may_define = true;
                options.first().inspect(|_| self.load(library.as_str().unwrap_or("?")));
                Ok(Data::NOTHING)
            }
            ("monitor", _) => Ok(Data::NOTHING),
            ("string", _) => {
                Data::text(data.iter().map(|part| self.string(part)).collect::<Outcome<Vec<_>>>()?.concat())
            }
            ("sprintf", [Data::Text(format), values @ ..]) => self.sprintf(format, values),
            ("int" | "bigint", [Data::Answer(answer)]) => Data::answer(answer.as_int()),
            ("int", [n @ Data::Int(_)]) => Ok((*n).clone()),
            ("size", [Data::Answer(answer)]) => Data::answer(answer.size()),
            ("size", [Data::Table(table)]) => Ok(Data::count(table.entries.len())),
            ("insert", [Data::List(list), entry, place @ ..])
                if place.len() < 2 && !matches!(entry, Data::Unknown(_)) =>
            {
                let place = place.first().map_or(Ok(0), |n| n.to_small())?;
                let parts = usize::try_from(place).ok().and_then(|place| list.entries.split_at_checked(place));
                let (before, after) = parts.ok_or_else(|| Fault::Beyond("`insert` leaves a gap".into()))?;
                Data::list([before, &arguments[1..2], after].concat())
            }
            ("bigint", [Data::Int(n) | Data::Bigint(n)]) => Ok(Data::Bigint(n.clone())),
            ("intvec", _) => Ok(self.converted(Type::Intvec, arguments).data),
            ("size", [Data::List(list)]) => Ok(Data::count(list.entries.len())),
            ("size", [Data::Intvec(ints)]) => Ok(Data::count(ints.len())),
            ("size", [Data::Poly(f)]) if f.width() <= self.ring()?.variables.len() => Ok(Data::count(f.terms().len())),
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
            ("subst", [whole, pairs @ ..]) | ("substitute", [whole, pairs @ ..])
                if name == "subst" || matches!(pairs, [Data::Poly(_), ..]) =>
            {
                self.subst(whole, pairs)
            }
            ("substitute", [whole, Data::Ideal(variables), images]) => self.substitute_all(whole, variables, images),
            ("maxideal", [n]) => {
                let (n, count) = (n.to_small()?.max(0).unsigned_abs(), self.ring()?.variables.len());
                let variables: Vec<_> = (0..count).map(|n| Rc::new(MultiPoly::variable(n))).collect();
                let likeness = if n > 1 { Likeness::SameIdeal } else { Likeness::Listed };
                let generators = self.products(&variables, n)?;
                Ok(Data::Ideal(Rc::new(Ideal { generators, denominators: Vec::new(), likeness, standard: true })))
            }
            _ => self.in_ring(name, arguments, &data),
        }
    }

    fn in_ring(&self, name: &str, arguments: &[Value], data: &[&Data]) -> Outcome {
        match (name, data) {
            ("ideal", _) => Data::joined(arguments, &self.ring()?.field),
            ("diff", [f @ Data::Unexpanded(_), variable]) => self.derive_unexpanded(f, Some(variable)),
            ("jacob", [f @ Data::Unexpanded(_)]) => self.derive_unexpanded(f, None),
            ("poly", [f]) => Ok(Data::fraction(f.to_fraction(&self.ring()?.field)?, false)),
            ("number", [c @ Data::Fraction { is_number: true, .. }]) => Ok((*c).clone()),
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
            ("kbase", [ideal]) => Ok(Data::Basis(ideal.to_ideal(&self.ring()?.field)?)),
            ("deg", [f]) if self.ring()?.is_graded => {
                let ring = self.ring()?;
                let degree = f.to_poly(&ring.field)?.terms().iter().map(|term| ring.degree(&term.0) as i64).max();
                Ok(Data::Int(degree.unwrap_or(-1).into()))
            }
            ("homog", [whole, variable]) if self.ring()?.is_graded => {
                let (ring, n) = (self.ring()?, self.ring()?.position(variable)?);
                each_polynomial(whole, Likeness::Listed, &ring.field, |f| {
                    let degree = f.terms().iter().map(|term| ring.degree(&term.0)).max().unwrap_or(0);
                    let raised = |(powers, c): &(Monomial, _)| {
                        Ok((powers.mul(&Monomial::variable(n).pow(degree - ring.degree(powers))?)?, Clone::clone(c)))
                    };
                    Ok(MultiPoly::new(f.terms().iter().map(raised).collect::<Outcome<_>>()?, &ring.field))
                })
            }
            ("diff", [whole, variable]) => {
                let k = &self.ring()?.field;
                let n = self.ring()?.position(variable)?;
                each_polynomial(whole, Likeness::Listed, k, |f| Ok(f.derivative(n, k)))
            }
            ("jacob", [f @ Data::Fraction { value, is_number: false }]) => {
                let partials = self.ring()?.partials(value.numerator()).collect();
                Data::cleared_ideal(partials, f.denominators(), Likeness::SameIdeal)
            }
            ("jacob", [f]) => {
                let ring = self.ring()?;
                let f = f.to_poly(&ring.field)?;
                Data::ideal(ring.partials(&f).collect(), Likeness::Listed)
            }
            ("jet", [whole, degree]) => {
                let (ring, degree) = (self.ring()?, degree.to_small()?);
                let k = &ring.field;
                let kept = |f: &MultiPoly| {
                    f.terms().iter().filter(|term| ring.degree(&term.0) as i64 <= degree).cloned().collect()
                };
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

    pub(super) fn standard_basis(&mut self, name: &str, arguments: &[Value]) -> Outcome {
        if self.talkative {
            self.output.gap();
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
        if ideal.is_unexpanded() {
            return Data::unexpanded_ideal([&ideal], true, &ring.field);
        }
        let ideal = ideal.to_ideal(&ring.field)?;
        let likeness = ideal.likeness.max(if is_global { Likeness::SameIdeal } else { Likeness::SameLocally });
        Ok(Data::Ideal(Rc::new(Ideal { likeness, standard: true, ..Rc::unwrap_or_clone(ideal) })))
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
            // Only a homomorphism is content with an ideal that has denominators.
            let mut images =
                |all: &[Rc<MultiPoly>]| all.iter().map(|f| operation(f).map(Rc::new)).collect::<Outcome<_>>();
            Data::cleared_ideal(images(ideal.generators(needed)?)?, images(&ideal.denominators)?, ideal.likeness)
        }
        _ => Ok(operation(&*whole.to_poly(k)?)?.into()),
    }
}
