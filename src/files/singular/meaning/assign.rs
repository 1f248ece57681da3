//! Declarations and assignments.

use std::collections::HashSet;

use super::entries::{words, zeros};
use super::names::{Variable, family};
use super::session::Session;
use super::value::{Data, Fault, Outcome, Reason, Value, check_length};
use crate::files::singular::claims::{Answer, Form};
use crate::files::singular::text::ast::{Expression, Operator, Proc, Reference, Step, Target, Type};

/// The system variables that cut a standard basis short.
pub(super) const BOUNDS: [&str; 3] = ["degBound", "multBound", "noether"];
/// The system variables that change only what is printed.
pub(super) const DISPLAY: [&str; 7] = ["echo", "pagewidth", "printlevel", "rtimer", "short", "timer", "TRACE"];

/// A name that is assigned, with its indices.
type Place<'a> = (String, &'a [Vec<Expression>]);

impl Session {
    pub(super) fn find(&self, name: &str) -> Option<&Variable> {
        self.names.find(name, self.current.as_ref().ok().map(|&id| (id, self.rings[id].since)))
    }

    /// The value of a variable, unless something may have changed it.
    pub(super) fn read(&mut self, name: &str, variable: &Variable) -> Value {
        match self.doubt.clone().or_else(|| self.names.forgotten_since(name, variable.written)) {
            Some(reason) => {
                // Whatever the code in doubt assigns may be made from this value.
                let value = self.steering.traced(variable.value.clone());
                self.steering.add(&reason, &value.answers());
                let lost = self.lose_answers(Data::Unknown(reason).into(), &[value]);
                self.steering.traced(lost)
            }
            None => self.steering.traced(variable.value.clone()),
        }
    }

    /// The use of a variable that may not exist may fail.
    pub(super) fn require(&mut self, unsure: Option<Reason>) {
        if let (Some(reason), None) = (unsure, &self.doubt) {
            self.abandon(&reason);
        }
    }

    /// The names that `f`, `f(1)` or `f(1..3)` stand for.
    pub(super) fn spell(&mut self, reference: &Reference) -> Outcome<Vec<String>> {
        if !reference.arguments.is_empty() {
            self.families.insert(reference.name.to_string());
        }
        let lists: Vec<_> = reference.arguments.iter().map(|list| self.values(list)).collect();
        indexed_names(&reference.name, &lists)
    }

    /// The names of the targets, each with its indices. If they are not known, all of their kind are forgotten.
    fn places<'a>(&mut self, targets: &'a [Target]) -> Option<Vec<Place<'a>>> {
        let mut places = Vec::new();
        for target in targets {
            match self.spell(&target.reference).and_then(|names| check_length(places.len()).map(|()| names)) {
                Ok(names) => places.extend(names.into_iter().map(|name| (name, &target.indices[..]))),
                Err(fault) => {
                    let reason = self.reason(fault);
                    targets.iter().for_each(|target| self.names.forget(&target.reference.name, &reason));
                    return None;
                }
            }
        }
        self.charge(|| 4 * places.len() as u64);
        Some(places)
    }

    /// Makes a variable at the present level, in place of one of that name.
    pub(super) fn define(&mut self, name: &str, kind: Type, value: Value) {
        let level = self.names.level();
        if let Some(old) = self.find(name).filter(|old| old.level == level).cloned() {
            let is_ring = |kind| matches!(kind, Type::Ring | Type::Qring);
            let vague = |kind| matches!(kind, Type::Any | Type::Other);
            let alike = old.kind == kind || vague(kind) || vague(old.kind) || is_ring(kind) && is_ring(old.kind);
            if self.read(name, &old).data.known().is_ok() && !alike {
                let reason = self.reason(Fault::Fails(format!("`{name}` is in use, with another type")));
                return self.names.forget(name, &reason);
            }
            self.names.remove(name, &old);
            if !alike && self.doubt.is_some() {
                return self.store(name, Type::Other, level, value, self.doubt.clone());
            }
        }
        self.store(name, kind, level, value, self.doubt.clone());
    }

    fn store(&mut self, name: &str, kind: Type, level: usize, mut value: Value, unsure: Option<Reason>) {
        if let Some(reason) = &self.doubt {
            value = Data::Unknown(reason.clone()).into();
        }
        let typed = matches!(kind, Type::Number | Type::Poly | Type::Ideal | Type::Map | Type::OtherInRing);
        let ring = match (&self.current, typed || value.data.is_in_ring()) {
            (_, false) => None,
            (Ok(id), true) => Some(*id),
            (Err(reason), true) => return self.names.forget(name, &reason.clone()),
        };
        self.names.store(name, Variable { kind, value, line: self.line, level, ring, written: 0, unsure });
    }

    pub(super) fn declare(&mut self, kind: Type, targets: &[Target], expressions: &[Expression]) {
        let line = self.line;
        let Some(places) = self.places(targets) else {
            self.values(expressions);
            return self.leave_ring(kind, None);
        };
        // Singular makes the variables before it reads the right side.
        for (name, size) in &places {
            let mut value = if kind == Type::Intmat {
                let size: Vec<_> = size.iter().flat_map(|length| self.values(length)).collect();
                self.apply(&size, |_, size| zeros(size))
            } else {
                self.converted(kind, &[])
            };
            if !expressions.is_empty() {
                value
                    .notes
                    .add(&self.note(true, format!("Singular empties `{name}` before it reads its new declaration")));
            }
            self.define(name, kind, value);
        }
        // The size of a matrix is no index.
        let places: Vec<_> = places.into_iter().map(|(name, _)| (name, &[][..])).collect();
        if !expressions.is_empty() {
            self.distribute(&places, expressions, line);
        }
        // A declaration that fails leaves its names undefined.
        if self.doubt.is_some() {
            places.iter().for_each(|(name, _)| self.define(name, kind, Data::NOTHING.into()));
        }
        self.leave_ring(kind, places.first().map(|place| place.0.as_str()));
    }

    pub(super) fn assign(&mut self, targets: &[Target], expressions: &[Expression]) {
        let line = self.line;
        match self.places(targets) {
            Some(places) => self.distribute(&places, expressions, line),
            None => drop(self.values(expressions)),
        }
    }

    pub(super) fn increment(&mut self, targets: &[Target], operator: Operator) {
        for (name, indices) in self.places(targets).unwrap_or_default() {
            let old = self.lookup(&name);
            let new = self.apply(&[old, Data::count(1).into()], |session, operands| match &operands[0].data {
                Data::Int(_) if indices.is_empty() => session.binary(operator, &operands[0].data, &operands[1].data),
                other => Err(other.is_not("an int variable")),
            });
            self.put(&name, &[], &[new]);
        }
    }

    fn distribute(&mut self, places: &[Place<'_>], expressions: &[Expression], line: usize) {
        if let [(name, [])] = places {
            if name == "minpoly" {
                return self.set_minpoly(expressions);
            }
            if self.find(name).is_some_and(|variable| variable.kind == Type::Map) {
                let map = self.map(expressions);
                return self.put(name, &[], &[map]);
            }
        }
        let values = self.values(expressions);
        self.line = line;
        if let [(name, indices)] = places {
            return self.put(name, indices, &values);
        }
        // Singular assigns one after another, so a later value may see an earlier assignment.
        let assigned: HashSet<_> = places.iter().map(|place| family(&place.0)).collect();
        let is_assigned = |expression: &Expression| match &expression.0[..] {
            [Step::Reference(reference), rest @ ..] => {
                assigned.contains(&*reference.name) && rest.iter().all(|step| matches!(step, Step::Index(_)))
            }
            _ => false,
        };
        let plain = values.len() == places.len() && !expressions.iter().any(is_assigned);
        let unread = Data::Unknown(self.because("this assignment to several names is not read"));
        let unknown = self.lose_answers(unread.into(), if plain { &[] } else { &values });
        for (n, (name, indices)) in places.iter().enumerate() {
            self.put(name, indices, std::slice::from_ref(if plain { &values[n] } else { &unknown }));
        }
    }

    fn put(&mut self, name: &str, indices: &[Vec<Expression>], values: &[Value]) {
        let indices: Vec<_> = indices.iter().map(|index| self.values(index)).collect();
        if BOUNDS.contains(&name) || DISPLAY.contains(&name) {
            if name == "printlevel" {
                let is_audible = matches!(values, [level] if level.data.to_small().is_ok_and(|level| level >= -1));
                self.may_be_muted = !is_audible || self.may_be_muted && self.doubt.is_some();
            }
            let is_zero = matches!(values, [Value { data: Data::Int(n), .. }] if n.is_zero());
            return self.set_option(name, !is_zero || self.doubt.is_some());
        }
        let Some(old) = self.find(name).cloned() else {
            let fault = self.undefined(name);
            let reason = self.reason(fault);
            // In a ring that is not known, the name may be that of any ring's variable.
            if self.current.is_err() {
                self.names.forget(name, &reason);
            }
            return;
        };
        self.require(old.unsure.clone());
        let whole = self.read(name, &old);
        let value = match (&indices[..], old.kind) {
            ([], Type::Intmat) => self.filled(&whole, values),
            ([], kind) => self.converted(kind, values),
            _ => self.with_entry(&whole, &indices, values),
        };
        let kind = if old.kind == Type::Any { value.data.kind() } else { old.kind };
        if matches!(old.value.data, Data::Ring(id) if self.current.as_ref().ok() == Some(&id)) {
            self.current = Err(self.because(format!("`{name}`, the ring in use, is replaced")));
        }
        self.names.remove(name, &old);
        self.store(name, kind, old.level, value, old.unsure);
    }

    pub(super) fn set_option(&mut self, name: &str, on: bool) {
        if BOUNDS.contains(&name) {
            let key = (self.current.clone().ok().filter(|_| name == "noether"), name.to_owned());
            if on {
                self.bounds.insert(key, self.because(format!("`{name}` cuts Singular's standard bases short")));
            } else {
                self.bounds.remove(&key);
            }
        }
        self.talkative |= on && matches!(name, "printlevel" | "TRACE");
    }

    /// The value that a variable of type `kind` takes from `values`; with none, its first value.
    pub(super) fn converted(&mut self, kind: Type, values: &[Value]) -> Value {
        if kind == Type::List {
            return match values {
                [value] if value.data.kind() == Type::List || matches!(value.data, Data::Expansion(_)) => value.clone(),
                [Value { data: Data::Answer(Answer { form: Form::Any { .. }, .. }), .. }] => {
                    self.apply(values, |_, _| Data::answer(None))
                }
                _ => self.list(values),
            };
        }
        let mut value = self.apply(values, |session, values| session.convert(kind, values));
        if let (Data::Unknown(reason), Type::Int | Type::Bigint | Type::Number | Type::Poly) = (&value.data, kind) {
            value.data = Data::Scalar(reason.clone());
        }
        value
    }

    /// A list keeps the warnings of its entries apart.
    pub(super) fn list(&mut self, values: &[Value]) -> Value {
        // What is not known may be several values, which would move the later ones.
        let unknown = values.iter().find(|value| matches!(value.data, Data::Unknown(_)));
        let list = |_: &mut Self, _: &[Value]| {
            unknown.map_or_else(|| Data::list(values.to_vec()), |value| Ok(value.data.clone()))
        };
        let list = self.apply(&[], list);
        self.lose_answers(list, values)
    }

    fn convert(&mut self, kind: Type, values: &[Value]) -> Outcome {
        let zero = Data::count(0);
        let single = match values {
            [] => Ok(&zero),
            [value] => Ok(&value.data),
            _ => Err(Fault::Fails("one value is expected".into())),
        };
        match kind {
            Type::Ideal if matches!(single, Ok(Data::Basis(_))) => single.cloned(),
            Type::Ideal => Data::joined(values, &self.ring()?.field),
            Type::Intvec => match single {
                Ok(vector @ (Data::Intvec(_) | Data::Answer(Answer { form: Form::Intvec, .. }))) => Ok(vector.clone()),
                Ok(Data::Answer(Answer { form: Form::Any { .. }, .. })) => Data::answer(None),
                Ok(single) => Data::table(single.to_words()?, None),
                Err(_) => Data::table(words(values)?, None),
            },
            Type::String => match values {
                [] => Data::text([]),
                [Value { data: text @ Data::Text(_), .. }] => Ok(text.clone()),
                _ => Err(values[0].data.is_not("one string")),
            },
            Type::Int | Type::Bigint | Type::Number | Type::Poly => match (kind, single?) {
                (Type::Int | Type::Bigint, Data::Answer(answer)) => Data::answer(answer.as_int()),
                (Type::Int, Data::Int(n)) => Ok(Data::Int(n.clone())),
                (Type::Bigint, Data::Int(n) | Data::Bigint(n)) => Ok(Data::Bigint(n.clone())),
                (Type::Number, number @ Data::Fraction { is_number: true, .. }) => Ok(number.clone()),
                (Type::Poly, f @ Data::Unexpanded(_)) if f.kind() == Type::Poly => Ok(f.clone()),
                (Type::Poly, Data::Fraction { value, .. }) => Ok(Data::fraction((**value).clone(), false)),
                (Type::Number, Data::Poly(f)) if f.width() > self.ring()?.variables.len() => {
                    Err(Fault::Beyond("a polynomial with parameters is not read as a number".into()))
                }
                (Type::Number, data) => data.to_number(&self.ring()?.field).map(Data::Number),
                (Type::Poly, data) => data.to_poly(&self.ring()?.field).map(Data::Poly),
                (_, data) => Err(data.is_not("an int")),
            },
            Type::Any if values.len() == 1 => single.cloned(),
            Type::Map if matches!(single, Ok(Data::Map(_) | Data::Unknown(_))) => single.cloned(),
            _ => Err(Fault::Beyond("a value of this type is not read".into())),
        }
    }

    /// Makes the parameters of a call.
    pub(super) fn bind(&mut self, proc: &Proc, arguments: Vec<Value>) {
        let mut rest = &arguments[..];
        for (kind, name) in &proc.parameters {
            let count = if name == "#" { rest.len() } else { 1 };
            let Some((taken, later)) = rest.split_at_checked(count) else {
                self.reason(Fault::Fails(format!("`{}` needs more arguments", proc.name)));
                self.define(name, *kind, Data::NOTHING.into());
                continue;
            };
            let value = if *kind == Type::Intmat {
                self.filled(&Data::NOTHING.into(), taken)
            } else {
                self.converted(*kind, taken)
            };
            self.define(name, if *kind == Type::Any { value.data.kind() } else { *kind }, value);
            rest = later;
        }
    }

    pub(super) fn kill(&mut self, expression: &Expression) {
        let Some(reference) = expression.as_reference() else {
            return self.forget_all(&self.because("it is not known what is killed"));
        };
        let names = self.spell(reference).unwrap_or_default();
        self.charge(|| 4 * names.len() as u64);
        let unsure: Reason = self.doubt.clone().unwrap_or_else(|| self.because("the name may have been killed"));
        if names.is_empty() {
            self.names.forget(&reference.name, &unsure);
        }
        for name in names {
            let Some(variable) = self.find(&name).cloned() else {
                let fault = self.undefined(&name);
                let reason = self.reason(fault);
                if self.current.is_err() {
                    self.names.forget(&name, &reason);
                }
                continue;
            };
            if matches!(variable.value.data, Data::Ring(id) if self.current.as_ref().ok() == Some(&id)) {
                self.current = Err(self.because(format!("`{name}`, the ring in use, is killed")));
            }
            if self.doubt.is_some() {
                self.names.forget(&name, &unsure);
            } else {
                self.names.remove(&name, &variable);
            }
        }
    }
}

/// The names that `name` forms with lists of indices: `x(1)`, `x(1..2)(3)`, `x(1,2)`.
pub(super) fn indexed_names(name: &str, lists: &[Vec<Value>]) -> Outcome<Vec<String>> {
    /// No name in use has more indices, and each one more copies the name.
    const MAX_INDICES: usize = 8;
    if lists.iter().map(Vec::len).sum::<usize>().max(lists.len()) > MAX_INDICES {
        return Err(Fault::Beyond(format!("`{name}` has too many indices")));
    }
    let mut names = vec![name.to_owned()];
    for list in lists {
        let suffixes: Vec<String> = match &list[..] {
            [range] => range.data.to_ints()?.iter().map(i64::to_string).collect(),
            _ => vec![list.iter().map(|n| Ok(n.data.to_small()?.to_string())).collect::<Outcome<Vec<_>>>()?.join(",")],
        };
        check_length(names.len() * suffixes.len())?;
        names = names.iter().flat_map(|name| suffixes.iter().map(move |suffix| format!("{name}({suffix})"))).collect();
    }
    Ok(names)
}
