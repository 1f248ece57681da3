//! Each recorded call as a script that makes it again.
//!
//! A standard basis or an expansion among the arguments is traced to the call that made it, by its printed value. The
//! script then starts from the curves, so that the basis or the expansion is checked and not trusted.

use std::collections::hash_map::Entry;
use std::collections::{BTreeSet, HashMap};

use super::record::{Call, Ring};
use crate::quantities::{COLENGTH, Quantity};

/// An expression or a statement, and the statements that must come before it.
#[derive(Clone, Default)]
pub(super) struct Recipe {
    pub(super) expression: String,
    /// Positions in [`Origins::statements`].
    pub(super) statements: BTreeSet<usize>,
}

/// Where the products so far have come from.
#[derive(Default)]
pub(super) struct Origins<'a> {
    pub(super) statements: Vec<String>,
    /// The statement that declares each ring.
    rings: HashMap<Ring<'a>, usize>,
    /// By ring and printed value.
    products: HashMap<(Ring<'a>, &'a str), Recipe>,
}

impl<'a> Origins<'a> {
    /// Remembers how a call that is no query made its result.
    pub(super) fn remember(&mut self, call: &Call<'a>) {
        let (Some(product), Some(ring)) = (call.product, call.ring) else { return };
        let is_basis = product.starts_with("ideal(");
        // With further arguments a basis is taken as it is, and a basis of a basis keeps its origin.
        if is_basis && (call.arguments.len() > 1 || call.is_standard && call.arguments == [product]) {
            return;
        }
        let Ok(recipe) = self.recipe(call, if is_basis { "std" } else { call.name }) else { return };
        // Without a statement of its own, the calls on it can be read together with others.
        if is_basis && call.bounds.is_empty() {
            self.products.insert((ring, product), recipe);
            return;
        }
        let Recipe { expression, mut statements } = recipe;
        let name = format!("imult_{}", self.statements.len());
        let kind = if is_basis { "ideal" } else { "list" };
        let mut statement = bounded(call, &format!("{kind} {name} = {expression};"));
        if call.extension.is_some() {
            statement += &format!(" def {name}_ring = {name}[1]; setring {name}_ring;");
        }
        statements.insert(self.statements.len());
        self.statements.push(statement);
        let (ring, name) = call.extension.map_or((ring, name), |ring| (ring, "hne".into()));
        let entries = (1..).zip(&call.entries).map(|(n, &entry)| (entry, format!("{name}[{n}]")));
        for (value, expression) in entries.chain([(product, name.clone())]) {
            self.products.insert((ring, value), Recipe { expression, statements: statements.clone() });
        }
    }

    /// Whether the argument of the call is a list that the script has put together from the expansions of branches.
    pub(super) fn is_on_selection(&self, call: &Call<'a>) -> bool {
        let (Some(ring), [list]) = (call.ring, &call.arguments[..]) else { return false };
        !self.products.contains_key(&(ring, list)) && self.traced(ring, list, &mut BTreeSet::new()).is_ok()
    }

    /// The statement that prints the result of the call, or the reason why there is none.
    pub(super) fn script(&mut self, call: &Call<'a>) -> Result<Recipe, String> {
        let Recipe { expression, statements } = self.recipe(call, call.name)?;
        let query = match call.name {
            "kbase" => format!("size({expression});"),
            "Adj_div" => format!("list imult_curve = {expression};"),
            _ => expression + ";",
        };
        // The bounds that count for a basis are those under which it was made.
        let is_traced = self.basis(call).is_some();
        Ok(Recipe { expression: if is_traced { query } else { bounded(call, &query) }, statements })
    }

    /// The origin of the standard basis that the call is on, if that is known.
    fn basis(&self, call: &Call<'a>) -> Option<&Recipe> {
        let argument = call.arguments.first().filter(|_| is_on_basis(call))?;
        self.products.get(&(call.ring?, argument))
    }

    fn recipe(&mut self, call: &Call<'a>, name: &str) -> Result<Recipe, String> {
        let ring = call.ring.ok_or("no ring is active, so this is about no plane curve")?;
        let mut statements = BTreeSet::new();
        let mut arguments = Vec::new();
        for &argument in &call.arguments {
            let is_first = arguments.is_empty();
            arguments.push(match self.basis(call) {
                Some(basis) if is_first => {
                    statements.extend(&basis.statements);
                    basis.expression.clone()
                }
                None if is_first && is_on_basis(call) && !argument.contains('?') => format!("std({argument})"),
                _ => self.traced(ring, argument, &mut statements)?,
            });
        }
        if statements.is_empty() {
            statements.insert(match self.rings.entry(ring) {
                Entry::Occupied(known) => *known.get(),
                Entry::Vacant(new) => {
                    self.statements.push(ring.declaration()?);
                    *new.insert(self.statements.len() - 1)
                }
            });
        }
        let arguments = arguments.join(",");
        let expression =
            if call.takes_basis { format!("{name}(std({arguments}))") } else { format!("{name}({arguments})") };
        Ok(Recipe { expression, statements })
    }

    /// An expression for a value, in which each expansion is replaced by its origin.
    fn traced(&self, ring: Ring<'a>, value: &'a str, statements: &mut BTreeSet<usize>) -> Result<String, String> {
        if !value.contains('?') {
            return Ok(value.to_owned());
        }
        if let Some(origin) = self.products.get(&(ring, value)) {
            statements.extend(&origin.statements);
            return Ok(origin.expression.clone());
        }
        match value.strip_prefix("list(").and_then(|rest| rest.strip_suffix(')')) {
            Some(entries) if entries.starts_with("?matrix") => {
                Err("it is not known of which curve this is the expansion".into())
            }
            Some(entries) => {
                let entries = outer_entries(entries).map(|entry| self.traced(ring, entry, statements));
                Ok(format!("list({})", entries.collect::<Result<Vec<_>, _>>()?.join(",")))
            }
            None => {
                let kind = value.trim_start_matches('?').split('(').next().unwrap_or_default();
                Err(format!("an argument has the type `{kind}`, so it is no plane curve"))
            }
        }
    }
}

/// Whether the call asks about an ideal that is marked as a standard basis.
fn is_on_basis(call: &Call<'_>) -> bool {
    call.is_standard && Quantity::in_singular(call.name) == Some(&COLENGTH)
}

/// The statement, under the bounds on standard bases that held for the call.
fn bounded(call: &Call<'_>, statement: &str) -> String {
    let set = call.bounds.iter().map(|(name, value)| format!("{name} = {value}; "));
    let unset = call.bounds.iter().map(|(name, _)| format!(" {name} = 0;"));
    set.chain([statement.to_owned()]).chain(unset).collect()
}

/// The parts between the commas that are outside all brackets.
fn outer_entries(text: &str) -> impl Iterator<Item = &str> {
    let mut depth = 0;
    text.split(move |c| {
        depth += i32::from(c == '(') - i32::from(c == ')');
        c == ',' && depth == 0
    })
}
