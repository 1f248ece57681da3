//! The Hamburger-Noether expansions of `hnoether.lib`. None is computed: a value only says whose branches it holds.

use std::sync::Arc;

use super::expansion::{Expansion, Holder};
use super::session::Session;
use super::value::{Data, Fault, Outcome, Value};
use crate::curve::Curve;
use crate::files::singular::claims::Form;
use crate::files::singular::text::ast::Type;
use crate::quantities::{
    BRANCH_INTERSECTION, BRANCH_INVARIANTS, BRANCHES, DELTA, EXPRESSION, IS_UNIBRANCH, Quantity, Question,
};
use crate::quantities::{Fact, Formula, Part, Subject, View};

impl Expansion {
    pub(super) fn entry(&self, position: usize) -> Outcome {
        let part = match (self.holder, position) {
            (Holder::Returned, _) => Part::Listed(position),
            (Holder::RingList, 0) => Part::All,
            (Holder::Hne, _) => Part::Nth(position),
            _ => return Err(Fault::Beyond("the entries of a Hamburger-Noether expansion are not read".into())),
        };
        let subject = Subject { part, ..self.subject.clone() };
        Ok(Data::Expansion(Self { subject, holder: Holder::Entry, ring: self.ring }))
    }

    pub(super) fn may_be_ring(&self) -> bool {
        self.holder == Holder::Entry && matches!(self.subject.part, Part::All | Part::Listed(0))
    }
}

impl Data {
    /// The type of what `invariants` or `multsequence` gives for this value.
    pub(super) fn branch_form(&self, name: &str) -> Form {
        let square = name == "invariants";
        match if let Self::Expansion(expansion) = self { expansion.subject.part } else { Part::All } {
            Part::Listed(0) if !square => Form::Any { square },
            Part::All | Part::Listed(0) => Form::List { square },
            _ if square => Form::Invariants,
            _ => Form::Intvec,
        }
    }
}

fn viewed(quantity: &'static Quantity, subject: Subject, view: View) -> Question {
    let question = Question::at_origin(quantity, [Curve::clone(&subject.curve)]);
    Question { facts: vec![Fact::new(Formula::branches(subject, view))], ..question }
}

impl Session {
    fn germ(&mut self, f: &Data) -> Outcome<Curve> {
        let Data::Poly(f) = f else { return Err(f.is_not("a polynomial or its expansion")) };
        self.charge(|| (f.terms().len() as u64).pow(2));
        self.asking(|asking| Ok(asking.germ(f)?))
    }

    /// The curve for `develop`, which takes fewer fields than `hnexpansion`.
    fn developed(&mut self, f: &Data) -> Outcome<Curve> {
        let ring = self.ring()?;
        if ring.parameters.len() > usize::from(ring.field.characteristic() == 0 || ring.is_galois) {
            return Err(Fault::Beyond("Singular's `develop` gives no answer over this field".into()));
        }
        self.germ(f)
    }

    /// `develop`, `extdevelop` or `hnexpansion`.
    pub(super) fn expand(&mut self, name: &str, arguments: &[Value]) -> Value {
        let value = self.apply(arguments, |session, arguments| {
            session.call_library(name)?;
            let data: Vec<_> = arguments.iter().map(|argument| &argument.data).collect();
            let (curve, part, holder) = match (name, &data[..]) {
                ("develop", [f] | [f, Data::Int(_)]) => (session.developed(f)?, Part::Only, Holder::Entry),
                ("hnexpansion", [f]) if session.ring()?.is_galois => (session.germ(f)?, Part::All, Holder::RingList),
                ("hnexpansion", [f]) => (session.germ(f)?, Part::All, Holder::Returned),
                ("extdevelop", [branch @ Data::Expansion(Expansion { holder: Holder::Entry, .. }), Data::Int(_)]) => {
                    session.guess();
                    return Ok((*branch).clone());
                }
                _ => {
                    data.iter().try_for_each(|data| data.known())?;
                    return Err(Fault::Beyond(format!("this form of `{name}` is not read")));
                }
            };
            let ring = session.current.clone().map_err(Fault::Unknown)?;
            Ok(Data::Expansion(Expansion { subject: Subject { curve: Arc::new(curve), part }, holder, ring }))
        });
        if let Data::Unknown(reason) = value.data.clone() {
            // Its very length is an answer, whatever is then done with it.
            self.record(self.call_line.unwrap_or(self.line), Some(name), &[], |_| Err(Fault::Unknown(reason)));
        }
        if self.talkative || value.data.known().is_err() {
            self.guess();
        }
        value
    }

    /// `setring` of the ring that `hnexpansion` made. Only its list `hne` is known.
    pub(super) fn enter_expansion(&mut self, expansion: &Expansion, mut value: Value) {
        let ring = self.enter_ring(Err(Fault::Beyond("the field that `hnexpansion` makes is not known".into())));
        let subject = Subject { part: Part::All, ..expansion.subject.clone() };
        value.data = Data::Expansion(Expansion { subject, holder: Holder::Hne, ring });
        self.define("hne", Type::List, value);
    }

    pub(super) fn at_home(&self, expansion: &Expansion) -> Outcome<Subject> {
        if self.current.clone().map_err(Fault::Unknown)? != expansion.ring {
            return Err(Fault::Beyond("an expansion is followed only in the ring in which it was made".into()));
        }
        Ok(expansion.subject.clone())
    }

    fn subject(&mut self, data: &Data) -> Outcome<Subject> {
        match data {
            Data::Expansion(expansion) => self.at_home(expansion),
            _ => Ok(Subject { curve: Arc::new(self.germ(data)?), part: Part::All }),
        }
    }

    /// The question behind a call about branches; `None` for any other call.
    pub(super) fn about_branches(&mut self, name: &str, data: &[&Data]) -> Option<Outcome<Question>> {
        let at_origin = |quantity, curve: Curve| Question::at_origin(quantity, [curve]);
        let mut view = |quantity, view| self.subject(data[0]).map(|subject| viewed(quantity, subject, view));
        Some(match (name, data) {
            ("delta", [Data::Expansion(_)]) => view(&DELTA, View::Delta),
            ("invariants", [_]) => view(&BRANCH_INVARIANTS, View::Invariants),
            ("displayInvariants", [_]) => view(&BRANCH_INVARIANTS, View::DisplayInvariants),
            ("multsequence", [_]) => view(&BRANCH_INVARIANTS, View::Multsequence),
            ("displayMultsequence", [_]) => view(&BRANCH_INVARIANTS, View::DisplayMultsequence),
            ("semigroup", [_]) => view(&BRANCH_INVARIANTS, View::Semigroup),
            ("size", [Data::Expansion(Expansion { holder: Holder::Returned, .. })]) => view(&EXPRESSION, View::Size),
            ("size", [hne]) => self.subject(hne).map(|subject| at_origin(&BRANCHES, Curve::clone(&subject.curve))),
            ("delta", [f]) => self.germ(f).map(|curve| at_origin(&DELTA, curve)),
            ("is_irred", [f]) => self.developed(f).map(|curve| at_origin(&IS_UNIBRANCH, curve)),
            ("intersection" | "separateHNE", [Data::Expansion(a), Data::Expansion(b)]) => self.between(name, a, b),
            _ => return None,
        })
    }

    fn between(&mut self, name: &str, a: &Expansion, b: &Expansion) -> Outcome<Question> {
        let (a, b) = (self.at_home(a)?, self.at_home(b)?);
        // Singular says so if two separate developments are too short to tell apart.
        if !Arc::ptr_eq(&a.curve, &b.curve) || a.part == b.part {
            self.output.gap();
        }
        Ok(match (name, a.part, b.part) {
            ("intersection", Part::Only, Part::Only) => {
                Question::at_origin(&BRANCH_INTERSECTION, [&a.curve, &b.curve].map(|curve| Curve::clone(curve)))
            }
            ("intersection", ..) => viewed(&BRANCH_INTERSECTION, a, View::Intersection(b)),
            _ => viewed(&BRANCH_INVARIANTS, a, View::Contact(b)),
        })
    }
}
