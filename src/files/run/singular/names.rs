//! What the names of a script mean at each statement, as far as it matters for recording its calls.

use std::collections::HashSet;

use super::tokens::Statement;
use crate::files::singular::is_type;

/// The names that the script has given meanings of its own.
#[derive(Default)]
struct Scope<'a> {
    procedures: HashSet<&'a str>,
    /// Maps, and families such as `delta(1..3)`: brackets may follow these, and no other variable.
    others: HashSet<&'a str>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Meaning {
    /// Whatever Singular and its libraries mean by it.
    Given,
    OwnProcedure,
    /// A variable, unless it has ended with its ring or its block never ran.
    MayBeVariable,
}

#[derive(Default)]
pub(super) struct Names<'a> {
    outer: Scope<'a>,
    /// That of the procedure whose body this is, and the depth of braces outside it.
    local: Option<(Scope<'a>, usize)>,
    depth: usize,
    /// The variables outside all procedures, wherever they are declared: a body runs later than it stands.
    global: HashSet<&'a str>,
    /// The procedures of the whole script.
    pub(super) procedures: HashSet<&'a str>,
    /// The names that may hold the list of a curve's branches.
    pub(super) expansions: HashSet<&'a str>,
}

impl<'a> Names<'a> {
    /// The names before the first of the statements.
    pub(super) fn new(statements: &[Statement<'a, '_>]) -> Self {
        let (mut ahead, mut names) = (Self::default(), Self::default());
        let expands = statements.iter().any(|statement| statement.has("hnexpansion"));
        names.expansions.extend(["hne", "hnexpansion"]);
        for statement in statements {
            let declared = ahead.declare(statement);
            let words = || declared.iter().map(|&n| statement.word(n));
            names.global.extend(words().filter(|word| ahead.outer.others.contains(word)));
            names.procedures.extend(words().filter(|word| ahead.meaning(word) == Meaning::OwnProcedure));
            if expands {
                names.note_expansions(statement, &declared);
            }
            ahead.pass(statement);
        }
        names
    }

    fn note_expansions(&mut self, statement: &Statement<'a, '_>, declared: &[usize]) {
        let is_list = |&&n: &&usize| matches!(statement.before(n, 1), "list" | "def");
        let uses_one = statement.tokens.iter().any(|token| self.expansions.contains(token.text));
        if uses_one || statement.is_header() {
            let assigned = statement.assigns_at(1).then_some(&0);
            self.expansions.extend(declared.iter().filter(is_list).chain(assigned).map(|&n| statement.word(n)));
        }
    }

    pub(super) fn is_in_procedure(&self) -> bool {
        self.local.is_some()
    }

    pub(super) fn meaning(&self, name: &str) -> Meaning {
        let local = self.local.as_ref().map(|local| &local.0);
        if local.into_iter().chain([&self.outer]).any(|scope| scope.procedures.contains(name)) {
            Meaning::OwnProcedure
        } else if self.outer.others.contains(name)
            || local.is_some_and(|scope| scope.others.contains(name) || self.global.contains(name))
        {
            Meaning::MayBeVariable
        } else {
            Meaning::Given
        }
    }

    /// Takes in what the statement declares or ends, and returns the positions of the names that it declares.
    pub(super) fn declare(&mut self, statement: &Statement<'a, '_>) -> Vec<usize> {
        let declared = declared(statement);
        for (count, &(n, kind)) in declared.iter().enumerate() {
            if count == 1 && statement.is_header() {
                self.local.get_or_insert((Scope::default(), self.depth));
            }
            let scope = self.local.as_mut().map_or(&mut self.outer, |local| &mut local.0);
            if kind == "proc" {
                scope.procedures.insert(statement.word(n));
            } else if matches!(kind, "map" | "def") || statement.word(n + 1) == "(" {
                scope.others.insert(statement.word(n));
            }
        }
        match statement.word(0) {
            // A library defines its procedures again.
            "LIB" => self.outer.procedures.clear(),
            "kill" => {
                let scope = self.local.as_mut().map_or(&mut self.outer, |local| &mut local.0);
                for n in (1..statement.tokens.len()).filter(|&n| matches!(statement.word(n + 1), "," | ";")) {
                    scope.procedures.remove(statement.word(n));
                    scope.others.remove(statement.word(n));
                }
            }
            _ => {}
        }
        declared.into_iter().map(|found| found.0).collect()
    }

    /// Goes past the brace, if any, that ends the statement.
    pub(super) fn pass(&mut self, statement: &Statement<'a, '_>) {
        if statement.is_header() {
            self.local.get_or_insert((Scope::default(), self.depth));
        }
        match statement.before(statement.tokens.len(), 1) {
            "{" => self.depth += 1,
            "}" => {
                self.depth = self.depth.saturating_sub(1);
                self.local = self.local.take().filter(|local| local.1 < self.depth);
            }
            _ => {}
        }
    }
}

/// The position and the type of each name that the statement declares, in order.
fn declared<'a>(statement: &Statement<'a, '_>) -> Vec<(usize, &'a str)> {
    let all = 0..statement.tokens.len();
    if statement.is_header() {
        return all.map(|n| (n, statement.before(n, 1))).filter(|found| is_type(found.1)).collect();
    }
    let first = usize::from(statement.word(0) == "parameter");
    let kind = statement.word(first);
    if !is_type(kind) || statement.word(first + 1) == "(" {
        return Vec::new();
    }
    let (mut found, mut n) = (Vec::new(), first + 1);
    // The variables of a ring stand after the `=`, in brackets that follow no name.
    while all.contains(&n) && (kind == "ring" || statement.word(n) != "=") {
        let is_name = statement.word(n).starts_with(char::is_alphabetic);
        if is_name && (n == first + 1 || matches!(statement.before(n, 1), "," | "(" | "[")) {
            found.push((n, kind));
        }
        n += 1;
        while let Some((close, _)) = statement.bracket(n).filter(|_| is_name && statement.before(n, 1) != "QQ") {
            n = close + 1;
        }
    }
    found
}
