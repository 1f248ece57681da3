//! The calls in a record of Singular, each as a script that makes it again.
//!
//! A standard basis or an expansion among the arguments is traced to the call that made it, by its printed value. The
//! script then starts from the curves, so that the basis or the expansion is checked and not trusted.

use std::collections::{BTreeSet, HashMap};

use crate::quantities::{COLENGTH, Quantity};

/// What `recorder.sing` wrote about one call.
#[derive(Default)]
pub(super) struct Call<'a> {
    pub(super) name: &'a str,
    pub(super) line: usize,
    /// The statements that declare the ring.
    ring: &'a str,
    /// Assignments to `degBound` and its like.
    bounds: Vec<&'a str>,
    arguments: Vec<&'a str>,
    /// Whether the first argument is marked as a standard basis.
    is_standard: bool,
    refusal: Option<&'a str>,
    /// The new ring in which the product lies, if there is one.
    extension: Option<&'a str>,
    /// A result that later calls may take, and its entries.
    product: Option<&'a str>,
    entries: Vec<&'a str>,
    /// The result, as Singular prints it.
    pub(super) printed: String,
    /// `None` if the call did not return; otherwise whether the procedure is that of the standard library.
    pub(super) is_genuine: Option<bool>,
}

pub(super) fn parse(record: &str) -> Vec<Call<'_>> {
    let mut calls: Vec<Call<'_>> = Vec::new();
    for line in record.lines() {
        let note = line.strip_prefix("@imult ").and_then(|note| note.split_once(' '));
        if let Some(("call", text)) = note {
            let (name, line) = text.split_once(' ').unwrap_or((text, ""));
            calls.push(Call { name, line: line.parse().unwrap_or(1), ..Call::default() });
            continue;
        }
        let Some(call) = calls.last_mut() else { continue };
        match note {
            Some(("extension", _)) => call.extension = Some(""),
            Some(("ring", ring)) if call.extension.is_some() => call.extension = Some(ring),
            Some(("ring", ring)) => call.ring = ring,
            Some(("bound", bound)) if call.extension.is_none() => call.bounds.push(bound),
            Some(("argument", argument)) => call.arguments.push(argument),
            Some(("standard", _)) => call.is_standard = true,
            Some(("refusal", reason)) => call.refusal = Some(reason),
            Some(("product", product)) => call.product = Some(product),
            Some(("entry", entry)) => call.entries.push(entry),
            Some(("end", is_genuine)) => call.is_genuine = Some(is_genuine == "1"),
            Some(_) => {}
            None => call.printed.extend([line, "\n"]),
        }
    }
    calls
}

/// An expression, and the statements that must come before it.
#[derive(Clone, Default)]
struct Recipe {
    expression: String,
    statements: BTreeSet<usize>,
}

/// Where the products so far have come from.
#[derive(Default)]
pub(super) struct Origins<'a> {
    statements: Vec<String>,
    /// The statement that declares each ring.
    rings: HashMap<&'a str, usize>,
    /// By ring and printed value.
    products: HashMap<(&'a str, &'a str), Recipe>,
}

impl<'a> Origins<'a> {
    /// Remembers how a call that is no query made its result.
    pub(super) fn remember(&mut self, call: &Call<'a>) {
        let Some(product) = call.product else { return };
        let is_basis = product.starts_with("ideal(");
        // With further arguments a basis is taken as it is, and a basis of a basis keeps its origin.
        if is_basis && (call.arguments.len() > 1 || call.is_standard && call.arguments == [product]) {
            return;
        }
        let Ok(Recipe { expression, mut statements }) = self.recipe(call, if is_basis { "std" } else { call.name })
        else {
            return;
        };
        let name = format!("imult_{}", self.statements.len());
        let kind = if is_basis { "ideal" } else { "list" };
        let mut statement = bounded(call, &format!("{kind} {name} = {expression};"));
        if call.extension.is_some() {
            statement += &format!(" def {name}_ring = {name}[1]; setring {name}_ring;");
        }
        statements.insert(self.statements.len());
        self.statements.push(statement);
        let (ring, name) = call.extension.map_or((call.ring, name), |ring| (ring, "hne".into()));
        let entries = (1..).zip(&call.entries).map(|(n, &entry)| (entry, format!("{name}[{n}]")));
        for (value, expression) in entries.chain([(product, name.clone())]) {
            self.products.insert((ring, value), Recipe { expression, statements: statements.clone() });
        }
    }

    /// A script whose last statement prints the result of the call, or the reason why there is none.
    pub(super) fn script(&mut self, call: &Call<'a>) -> Result<String, String> {
        let Recipe { expression, statements } = self.recipe(call, call.name)?;
        let query = if call.name == "kbase" { format!("size({expression});") } else { expression + ";" };
        let statements: Vec<_> = statements.iter().map(|&n| &*self.statements[n]).collect();
        Ok(format!("{} {}", statements.join(" "), bounded(call, &query)))
    }

    fn recipe(&mut self, call: &Call<'a>, name: &str) -> Result<Recipe, String> {
        if let Some(reason) = call.refusal {
            return Err(reason.to_owned());
        }
        if call.ring.is_empty() {
            return Err("no ring is active, so this is about no plane curve".into());
        }
        let mut statements = BTreeSet::new();
        let mut arguments = Vec::new();
        for &argument in &call.arguments {
            let wants_basis =
                arguments.is_empty() && call.is_standard && Quantity::in_singular(name) == Some(&COLENGTH);
            arguments.push(match self.products.get(&(call.ring, argument)) {
                Some(basis) if wants_basis => {
                    statements.extend(&basis.statements);
                    basis.expression.clone()
                }
                None if wants_basis => format!("std({argument})"),
                _ => self.traced(call.ring, argument, &mut statements)?,
            });
        }
        if statements.is_empty() {
            statements.insert(*self.rings.entry(call.ring).or_insert_with(|| {
                self.statements.push(call.ring.to_owned());
                self.statements.len() - 1
            }));
        }
        Ok(Recipe { expression: format!("{name}({})", arguments.join(",")), statements })
    }

    /// An expression for a value, in which each expansion is replaced by its origin.
    fn traced(&self, ring: &'a str, value: &'a str, statements: &mut BTreeSet<usize>) -> Result<String, String> {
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

/// The statement, under the bounds on standard bases that held for the call.
fn bounded(call: &Call<'_>, statement: &str) -> String {
    let set = call.bounds.iter().map(|bound| format!("{bound}; "));
    let unset = call.bounds.iter().filter_map(|bound| Some(format!(" {} = 0;", bound.split_once(' ')?.0)));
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
