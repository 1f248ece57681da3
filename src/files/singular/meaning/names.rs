//! The names of a script. A name may belong to a ring, and to one call of a procedure.

use std::collections::{HashMap, HashSet};

use super::RingId;
use super::value::{Data, Reason, Value};
use crate::files::singular::text::ast::Type;

/// A moment in the reading. Forgetting records one, so that it costs the same however many names there are.
pub(super) type Time = u64;

#[derive(Clone)]
pub(super) struct Variable {
    pub(super) kind: Type,
    pub(super) value: Value,
    pub(super) line: usize,
    /// The depth of calls at which it was declared.
    pub(super) level: usize,
    pub(super) ring: Option<RingId>,
    pub(super) written: Time,
    /// Why its declaration may have failed or not run.
    pub(super) unsure: Option<Reason>,
}

type Scope = HashMap<String, HashMap<Option<RingId>, Variable>>;

#[derive(Default)]
pub(super) struct Names {
    global: Scope,
    calls: Vec<Scope>,
    /// The names that have been given to procedures.
    procedures: HashSet<String>,
    now: Time,
    /// By [`family`].
    forgotten: HashMap<String, (Time, Reason)>,
    all_forgotten: Option<(Time, Reason)>,
    /// When a procedure last assigned to a global variable of each family.
    assigned_by_call: HashMap<String, Time>,
}

/// The part of a name before its indices.
pub(super) fn family(name: &str) -> &str {
    name.split('(').next().unwrap_or(name)
}

impl Names {
    pub(super) fn tick(&mut self) -> Time {
        self.now += 1;
        self.now
    }

    pub(super) fn level(&self) -> usize {
        self.calls.len()
    }

    pub(super) fn enter(&mut self) {
        self.calls.push(Scope::new());
    }

    pub(super) fn leave(&mut self) {
        self.calls.pop();
    }

    fn scope(&mut self, level: usize) -> &mut Scope {
        if level == 0 { &mut self.global } else { &mut self.calls[level - 1] }
    }

    /// The variable that `name` means in a ring, which lost what it held before the given time.
    pub(super) fn find(&self, name: &str, ring: Option<(RingId, Time)>) -> Option<&Variable> {
        self.calls.last().into_iter().chain([&self.global]).find_map(|scope| {
            let homes = scope.get(name)?;
            let in_ring = ring.and_then(|(id, since)| homes.get(&Some(id)).filter(|variable| variable.written > since));
            in_ring.or_else(|| homes.get(&None))
        })
    }

    pub(super) fn store(&mut self, name: &str, mut variable: Variable) {
        variable.written = self.tick();
        if let Data::Proc(_) = variable.value.data {
            self.procedures.insert(name.to_owned());
        }
        if variable.level < self.level() {
            self.assigned_by_call.insert(family(name).to_owned(), self.now);
        }
        self.scope(variable.level).entry(name.to_owned()).or_default().insert(variable.ring, variable);
    }

    pub(super) fn remove(&mut self, name: &str, variable: &Variable) {
        if let Some(homes) = self.scope(variable.level).get_mut(name) {
            homes.remove(&variable.ring);
        }
    }

    /// The global variables, in the order in which they were last written.
    pub(super) fn globals(&self) -> Vec<(&str, &Variable)> {
        let homes = self.global.iter();
        let mut all: Vec<_> = homes.flat_map(|(name, homes)| homes.values().map(move |v| (name.as_str(), v))).collect();
        all.sort_by_key(|(_, variable)| variable.written);
        all
    }

    /// The global procedures.
    pub(super) fn procedures(&self) -> Vec<(String, Variable)> {
        let named =
            self.procedures.iter().filter_map(|name| Some((name.clone(), self.global.get(name)?.get(&None)?.clone())));
        named.filter(|(_, variable)| matches!(variable.value.data, Data::Proc(_))).collect()
    }

    pub(super) fn is_assigned_by_call_since(&self, name: &str, time: Time) -> bool {
        self.assigned_by_call.get(name).is_some_and(|&assigned| assigned > time)
    }

    /// Makes `name` unknown in every ring, with all its indexed forms.
    pub(super) fn forget(&mut self, name: &str, reason: &Reason) {
        let now = self.tick();
        self.forgotten.insert(family(name).to_owned(), (now, reason.clone()));
    }

    pub(super) fn forget_all(&mut self, reason: &Reason) {
        self.all_forgotten = Some((self.tick(), reason.clone()));
    }

    /// Why `name` may have changed, or come to exist, after `time`.
    pub(super) fn forgotten_since(&self, name: &str, time: Time) -> Option<Reason> {
        let mut marks = self.forgotten.get(family(name)).into_iter().chain(&self.all_forgotten);
        marks.find(|mark| mark.0 > time).map(|mark| mark.1.clone())
    }
}
