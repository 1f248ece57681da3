//! Variables and containers, and how they become unknown.
//!
//! A container that has flowed into an unknown value is *exposed*: any unknown value may now be an alias of
//! it, so it is lost as soon as something unknown is changed. An answer that flows there has *escaped*: whatever
//! unknown code prints or tests may be made from it.

use std::cell::RefCell;
use std::collections::{BTreeSet, HashMap, HashSet};
use std::rc::Rc;

use super::trace::{Piece, Shown};
use super::value::{Function, Outcome, Unknown, Value};
use crate::arithmetic::field::Elem;
use crate::arithmetic::poly::{Monomial, MultiPoly};
use crate::files::sage::text::ast::Name;
use crate::files::script::slots;
use crate::quantities::Formula;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Shape {
    List,
    Tuple,
    /// Its items are keys and values in turn.
    Dictionary,
    /// Its one item is the dictionary.
    View(View),
    /// Its items are its sources.
    Iterator(Walk),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum View {
    Keys,
    Values,
    Items,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Walk {
    Forward,
    /// From the length that the source had at first.
    Backward(usize),
    /// With the first number.
    Enumerate(i64),
    Zip,
}

struct Container {
    shape: Shape,
    items: Outcome<Vec<Value>>,
    exposed: bool,
    era: usize,
    /// The query that it answers, until it is changed.
    listing: Option<usize>,
    /// How many items an iterator has given; `None` once it has ended.
    position: Option<usize>,
}

struct Variable {
    value: Value,
    /// The era in which it was set.
    era: usize,
    /// Terms that `+=` has added to a polynomial, and that are collected when it is read.
    addends: Vec<(Monomial, Elem)>,
    /// The query whose list has this length, if that is where the value comes from.
    counted: Option<usize>,
}

#[derive(Default)]
struct Scope {
    variables: HashMap<Name, Variable>,
    parent: Option<usize>,
    globals: HashSet<Name>,
}

/// Containers and scopes refer to each other by number, so that no nesting makes a drop recurse.
#[derive(Default)]
pub(super) struct Memory {
    scopes: Vec<Scope>,
    containers: Vec<Container>,
    exposed: Vec<usize>,
    /// Functions that unknown code has been given, whose effects are still to be taken into account.
    exposed_functions: Vec<Rc<Function>>,
    /// Why each era ended: a statement that may have changed anything.
    upheavals: Vec<Unknown>,
    /// The era in which the session began.
    first_era: usize,
    escaped: BTreeSet<usize>,
    /// The queries whose lists have been looked into.
    consulted: RefCell<BTreeSet<usize>>,
}

impl Memory {
    pub(super) fn new_scope(&mut self, parent: Option<usize>) -> usize {
        self.scopes.push(Scope { parent, ..Scope::default() });
        self.scopes.len() - 1
    }

    /// The global scope of a session that starts afresh.
    pub(super) fn new_session(&mut self) -> usize {
        self.first_era = self.upheavals.len();
        self.escaped.clear();
        self.consulted.take();
        self.new_scope(None)
    }

    fn chain(&self, scope: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(scope), |&scope| self.scopes[scope].parent)
    }

    pub(super) fn root(&self, scope: usize) -> usize {
        self.chain(scope).last().unwrap_or(scope)
    }

    pub(super) fn has_variables(&self, scope: usize) -> bool {
        self.scopes[scope]
            .variables
            .values()
            .any(|variable| !matches!(variable.value, Value::Imported(_) | Value::Builtin(_)))
    }

    pub(super) fn declare_global(&mut self, scope: usize, name: &Name) {
        self.scopes[scope].globals.insert(name.clone());
    }

    /// The scope in which an assignment sets `name`.
    fn home(&self, scope: usize, name: &str) -> usize {
        if self.scopes[scope].globals.contains(name) { self.root(scope) } else { scope }
    }

    /// The scope in which `name` is found.
    fn owner(&self, scope: usize, name: &str) -> Option<usize> {
        self.chain(self.home(scope, name)).find(|&scope| self.scopes[scope].variables.contains_key(name))
    }

    /// The value of a variable, except that a polynomial may lack its pending terms.
    pub(super) fn peek(&self, scope: usize, name: &str) -> Option<Value> {
        let variable = &self.scopes[self.owner(scope, name)?].variables[name];
        Some(
            self.upheavals
                .get(variable.era)
                .map_or_else(|| variable.value.clone(), |cause| Value::Unknown(cause.clone())),
        )
    }

    pub(super) fn get(&mut self, scope: usize, name: &str) -> Option<Value> {
        let owner = self.owner(scope, name)?;
        self.expose_forgotten(owner, name);
        if let Variable { value: Value::Element(f), addends, .. } = self.scopes[owner].variables.get_mut(name)?
            && !addends.is_empty()
        {
            *f = f.ring.element(MultiPoly::new([f.poly.terms(), &std::mem::take(addends)].concat(), f.ring.field()));
        }
        self.peek(scope, name)
    }

    /// A variable that has been forgotten is used, and may well hold what it did before.
    pub(super) fn expose_forgotten(&mut self, scope: usize, name: &str) {
        let variable = self.owner(scope, name).map(|owner| &self.scopes[owner].variables[name]);
        if let Some(old) = variable.filter(|variable| variable.era < self.upheavals.len()) {
            self.expose_data(&old.value.clone());
        }
    }

    pub(super) fn set(&mut self, scope: usize, name: &Name, value: Value) {
        let (home, era) = (self.home(scope, name), self.upheavals.len());
        self.scopes[home].variables.insert(name.clone(), Variable { value, era, addends: Vec::new(), counted: None });
    }

    pub(super) fn set_counted(&mut self, scope: usize, name: &str, query: usize) {
        let home = self.home(scope, name);
        self.scopes[home].variables.get_mut(name).into_iter().for_each(|variable| variable.counted = Some(query));
    }

    pub(super) fn counted_by(&self, scope: usize, name: &str) -> Option<usize> {
        self.scopes[self.owner(scope, name)?].variables[name].counted
    }

    /// Adds `addend` to the polynomial `name`, in time that does not grow with it, if both lie in one ring.
    pub(super) fn add_to(&mut self, scope: usize, name: &str, addend: &Value) -> bool {
        let (home, now) = (self.home(scope, name), self.upheavals.len());
        match (self.scopes[home].variables.get_mut(name), addend) {
            (Some(Variable { value: Value::Element(f), era, addends, .. }), Value::Element(g))
                if *era == now && Rc::ptr_eq(&f.ring, &g.ring) && f.ring.base.parameters.is_empty() =>
            {
                addends.extend_from_slice(g.poly.terms());
                true
            }
            _ => false,
        }
    }

    pub(super) fn forget_everything(&mut self, cause: &Unknown) {
        self.upheavals.push(cause.clone());
    }

    /// The last statement that may have set any name.
    pub(super) fn last_upheaval(&self) -> Option<&Unknown> {
        self.upheavals[self.first_era..].last()
    }

    pub(super) fn container(&mut self, shape: Shape, items: Vec<Value>) -> Value {
        Value::Container(self.allocate(shape, items))
    }

    pub(super) fn allocate(&mut self, shape: Shape, items: Vec<Value>) -> usize {
        let (items, era) = (Ok(items), self.upheavals.len());
        self.containers.push(Container { shape, items, exposed: false, era, listing: None, position: Some(0) });
        self.containers.len() - 1
    }

    /// The list that answers `query`, whose items may be unknown.
    pub(super) fn listing(&mut self, query: usize, items: Outcome<Vec<Value>>) -> Value {
        let id = self.allocate(Shape::List, Vec::new());
        (self.containers[id].items, self.containers[id].listing) = (items, Some(query));
        Value::Container(id)
    }

    /// The query that the container answers, if it is sure to be unchanged.
    pub(super) fn query_of(&self, id: usize) -> Option<usize> {
        self.containers[id].listing.filter(|_| self.containers[id].era == self.upheavals.len())
    }

    pub(super) fn take_escaped(&mut self) -> BTreeSet<usize> {
        std::mem::take(&mut self.escaped)
    }

    pub(super) fn take_consulted(&mut self) -> BTreeSet<usize> {
        self.consulted.take()
    }

    pub(super) fn is_iterator(&self, id: usize) -> bool {
        matches!(self.shape(id), Shape::Iterator(_))
    }

    pub(super) fn position(&mut self, id: usize) -> &mut Option<usize> {
        &mut self.containers[id].position
    }

    /// Marks an iterator as read.
    pub(super) fn exhaust(&mut self, id: usize, cause: Unknown) {
        self.containers[id].items = Err(cause);
    }

    pub(super) fn shape(&self, id: usize) -> Shape {
        self.containers[id].shape
    }

    pub(super) fn items(&self, id: usize) -> Outcome<&[Value]> {
        let container = &self.containers[id];
        match (&container.items, self.upheavals.get(container.era)) {
            (Err(cause), _) | (_, Some(cause)) => Err(cause.clone()),
            (Ok(items), None) => {
                self.consulted.borrow_mut().extend(container.listing);
                Ok(items)
            }
        }
    }

    /// The items, for a change that puts `added` among them.
    pub(super) fn items_mut(&mut self, id: usize, added: &[Value]) -> Outcome<&mut Vec<Value>> {
        self.items(id)?;
        self.containers[id].listing = None;
        if self.containers[id].exposed {
            added.iter().for_each(|value| self.expose_data(value));
        }
        self.containers[id].items.as_mut().map_err(|cause| cause.clone())
    }

    /// Exposes a value that nothing is about to call.
    pub(super) fn expose_data(&mut self, value: &Value) {
        if !matches!(value, Value::Function(_)) {
            self.expose(value);
        }
    }

    /// Exposes the containers, functions and answers within `value`.
    pub(super) fn expose(&mut self, value: &Value) {
        let mut pending = vec![value.clone()];
        while let Some(value) = pending.pop() {
            match value {
                Value::Container(id) => {
                    let container = &mut self.containers[id];
                    self.escaped.extend(container.listing);
                    if std::mem::replace(&mut container.exposed, true) {
                        continue;
                    }
                    self.exposed.push(id);
                    pending.extend(container.items.iter().flatten().cloned());
                    if self.is_iterator(id) {
                        self.exhaust(id, Unknown::because("code that is not followed may have read from the iterator"));
                    }
                }
                Value::Function(function) => {
                    // Whoever calls it can reach what it closes over. Globals are exposed by their names.
                    let scopes = std::iter::successors(Some(&self.scopes[function.scope]), |scope| {
                        Some(&self.scopes[scope.parent?])
                    });
                    let captured = scopes.filter(|scope| scope.parent.is_some()).flat_map(|scope| {
                        function.effects.mentioned.iter().filter_map(|name| Some(&scope.variables.get(name)?.value))
                    });
                    let defaults = function.defaults.iter().flatten();
                    pending
                        .extend(captured.chain(defaults).filter(|value| !matches!(value, Value::Function(_))).cloned());
                    self.exposed_functions.push(function);
                }
                Value::LPolynomial { query, .. } | Value::Parametrization(query) => self.escaped.extend([query]),
                Value::Answer(formula) => self.escaped.extend(formula.answers()),
                Value::Test(tests) => self.escaped.extend(tests.iter().flat_map(Formula::answers)),
                Value::Text(pieces) => self.expose_text(&pieces),
                _ => {}
            }
        }
    }

    pub(super) fn expose_text(&mut self, pieces: &[Piece]) {
        self.escaped.extend(slots(pieces).flat_map(Shown::answers));
    }

    pub(super) fn has_exposed_functions(&self) -> bool {
        !self.exposed_functions.is_empty()
    }

    pub(super) fn take_exposed_functions(&mut self) -> Vec<Rc<Function>> {
        std::mem::take(&mut self.exposed_functions)
    }

    /// Something unknown has been changed, and it may be any exposed container.
    pub(super) fn lose_exposed(&mut self, cause: &Unknown) {
        while let Some(id) = self.exposed.pop() {
            if matches!(self.containers[id].shape, Shape::List | Shape::Dictionary) {
                self.lose(id, cause);
            }
        }
    }

    /// Makes the items of a container unknown, which exposes those that are containers.
    pub(super) fn lose(&mut self, id: usize, cause: &Unknown) {
        self.escaped.extend(self.containers[id].listing.take());
        if self.containers[id].items.is_ok() {
            for item in std::mem::replace(&mut self.containers[id].items, Err(cause.clone())).iter().flatten() {
                self.expose(item);
            }
        }
    }
}
