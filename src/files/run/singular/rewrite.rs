//! The copy of a Singular script in which the arguments and the result of each known call pass through `recorder.lib`.
//!
//! Every line keeps its number. A call is credited to the line on which its statement starts; inside a procedure, to
//! that of the outermost call, as in reading. A call that cannot be recorded is left as it is, and reported.

use std::collections::{BTreeSet, HashSet};
use std::ops::Range;

use super::library::{LOAD, ON_BASIS, PACKAGES, RECORDER, is_in_kernel};
use super::names::{Meaning, Names};
use super::tokens::{Statement, Token, statements, tokens};
use crate::files::singular::{is_other_invariant, is_type};
use crate::quantities::Quantity;

/// The calls whose results stand for a curve or an ideal in later calls.
const PRODUCERS: [&str; 6] = ["std", "slimgb", "groebner", "develop", "extdevelop", "hnexpansion"];

/// A place in the script that makes notes. They name it by its position, counted from 1.
pub(super) struct Site<'a> {
    pub(super) name: &'a str,
    /// That of its statement.
    pub(super) line: usize,
    pub(super) is_in_procedure: bool,
    /// Whether the call is on `std` of the argument that is noted, as in `vdim(std(I))`.
    pub(super) takes_basis: bool,
}

#[derive(Default)]
pub(super) struct Copy<'a> {
    pub(super) text: String,
    pub(super) sites: Vec<Site<'a>>,
    /// The lines of the statements that hold a recorded query.
    pub(super) query_lines: BTreeSet<usize>,
    /// The line and the name of each invariant that is asked for and not recorded.
    pub(super) unrecorded: BTreeSet<(usize, &'a str)>,
    /// The procedures that the script defines.
    pub(super) procedures: HashSet<&'a str>,
}

/// Whether a call of `name` asks for an invariant.
fn is_invariant(name: &str) -> bool {
    Quantity::in_singular(name).is_some() || is_other_invariant(name) || name == "Tjurina"
}

/// The invariants that `code` asks for without the recorder.
pub(super) fn unrecorded_in(code: &str) -> BTreeSet<&str> {
    let tokens = tokens(code, 0, 1);
    let statements = statements(&tokens);
    let (mut names, mut found) = (Names::new(&statements), BTreeSet::new());
    for statement in &statements {
        names.declare(statement);
        let is_call = |&n: &usize| statement.word(n + 1) == "(" && !statement.is_member(n);
        let is_recorded = |&n: &usize| statement.word(n + 2) == RECORDER;
        let called = (0..statement.tokens.len()).filter(|n| is_call(n) && !is_recorded(n)).map(|n| statement.word(n));
        found.extend(called.filter(|name| is_invariant(name) && names.meaning(name) == Meaning::Given));
        names.pass(statement);
    }
    found
}

pub(super) fn rewrite(code: &str) -> Copy<'_> {
    let tokens = tokens(code, 0, 1);
    let statements = statements(&tokens);
    let mut writer = Writer {
        code,
        names: Names::new(&statements),
        copy: Copy::default(),
        edits: Vec::new(),
        span: [Token { text: "", start: 0, line: 1 }; 2],
        keeps_last_value: false,
    };
    for (statement, keeps_last_value) in statements.iter().zip(last_value_is_wanted(&statements)) {
        writer.keeps_last_value = keeps_last_value;
        writer.statement(statement);
    }
    let Writer { mut copy, mut edits, names, .. } = writer;
    edits.sort_by_key(|edit| (edit.0.start, edit.1));
    let mut done = 0;
    for (place, _, text) in edits {
        copy.text.extend([&code[done..place.start], &text]);
        done = place.end;
    }
    copy.text += &code[done..];
    Copy { procedures: names.procedures, ..copy }
}

/// For each statement, whether the value of `_` from before it is read after it. Any call of a procedure erases that.
fn last_value_is_wanted(statements: &[Statement<'_, '_>]) -> Vec<bool> {
    let (mut wanted, mut is_read_later) = (vec![false; statements.len()], false);
    for (statement, wanted) in statements.iter().zip(&mut wanted).rev() {
        let first = statement.word(0);
        let is_silent = is_type(first) && statement.word(1) != "("
            || ["if", "else", "for", "while", "}", "kill", "option", "write", "attrib", "ASSUME"].contains(&first)
            || (0..statement.tokens.len()).any(|n| statement.assigns_at(n));
        *wanted = is_read_later && is_silent;
        is_read_later = *wanted || statement.has("_");
    }
    wanted
}

/// Where several edits have one place, they come in this order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Rank {
    /// What closes, the innermost first.
    Closing(std::cmp::Reverse<usize>),
    Statement,
    Opening,
}

struct Writer<'a> {
    code: &'a str,
    names: Names<'a>,
    copy: Copy<'a>,
    /// Each text takes the place of a range of the code, which is mostly empty.
    edits: Vec<(Range<usize>, Rank, String)>,
    /// The first and the last token of the present statement.
    span: [Token<'a>; 2],
    /// Whether it must leave `_` as it is.
    keeps_last_value: bool,
}

impl<'a> Writer<'a> {
    fn statement(&mut self, statement: &Statement<'a, '_>) {
        let [first, last] = [0, statement.tokens.len() - 1].map(|n| statement.tokens[n]);
        self.span = [first, last];
        let executed = statement.executed();
        // Some libraries take the name of a procedure as a string.
        let is_procedure = |token: &Token<'_>| self.names.procedures.contains(token.text.trim_matches('"'));
        let may_call = statement.tokens.iter().chain(&executed).any(is_procedure);
        if (may_call || first.text == "execute") && !self.names.is_in_procedure() && !statement.is_header() {
            self.precede(format!("{RECORDER}::imult_line = {};", first.line));
        }
        self.keeps_last_value |= executed.iter().any(|token| token.text == "_");
        self.calls(statement, "\"");
        statements(&executed).iter().for_each(|inner| self.calls(inner, "\\\""));
        // `killall("proc")` ends packages too.
        let may_kill = statement.has("killall") || matches!(first.text, "kill" | "execute" | "<");
        if may_kill && last.text == ";" {
            self.edits.push((last.end()..last.end(), Rank::Statement, format!(" {LOAD}")));
        }
        self.names.pass(statement);
    }

    /// Rewrites the calls of a statement, in which a string is written between two `quote`s.
    fn calls(&mut self, statement: &Statement<'a, '_>, quote: &str) {
        let declared: HashSet<_> = self.names.declare(statement).into_iter().collect();
        let last_read = statement.tokens.iter().rposition(|token| token.text == "_");
        let (mut backtick, mut noted_basis) = (None, None);
        for (n, token) in statement.tokens.iter().enumerate() {
            if declared.contains(&n) || statement.is_member(n) || noted_basis == Some(n) {
                continue;
            }
            let arguments = statement.bracket(n + 1).filter(|_| statement.word(n + 1) == "(");
            let end = arguments.map_or(n, |found| found.0);
            let may_note = !self.keeps_last_value && last_read.is_none_or(|read| read < end);
            match (token.text, arguments) {
                ("`", _) => match (backtick.take(), arguments) {
                    (None, _) => backtick = Some(n),
                    (Some(open), Some(_)) if !self.keeps_last_value && last_read.is_none() => {
                        self.note(statement, "code", "`", [open, n], "");
                    }
                    _ => {}
                },
                ("execute", Some((close, false))) if may_note => {
                    self.note(statement, "code", "execute", [n + 1, close], "");
                }
                ("size", Some((close, false))) if may_note && self.names.expansions.contains(statement.word(n + 2)) => {
                    self.note(statement, "counted", "size", [n + 1, close], "");
                }
                (name, Some(_)) if is_invariant(name) || PRODUCERS.contains(&name) => {
                    noted_basis = self.call(statement, n, may_note, quote).or(noted_basis);
                }
                (name, None) if Quantity::in_singular(name).is_some() && is_passed_on(statement, n) => {
                    self.report_if_procedure(name);
                }
                _ => {}
            }
        }
    }

    /// Rewrites the call whose name is at `n`. Returns the position of a `std` that is noted with it.
    fn call(&mut self, statement: &Statement<'a, '_>, n: usize, may_note: bool, quote: &str) -> Option<usize> {
        let (name, close) = (statement.word(n), statement.bracket(n + 1)?.0);
        let is_qualified = statement.before(n, 1) == ":" && statement.before(n, 2) == ":" && n > 2;
        let (start, package) = if is_qualified { (n - 3, statement.before(n, 3)) } else { (n, "Top") };
        let is_standard = PACKAGES.contains(&package);
        match self.names.meaning(name) {
            _ if is_standard => {}
            _ if !matches!(package, "Top" | "Current") || statement.assigns_at(close + 1) => return None,
            Meaning::Given => {}
            Meaning::OwnProcedure => return None,
            Meaning::MayBeVariable => {
                is_invariant(name).then(|| self.report_if_procedure(name));
                return None;
            }
        }
        let is_query = Quantity::in_singular(name).is_some();
        // A procedure of a library erases `_` with or without the recorder.
        let is_possible = !is_in_kernel(name) || may_note && is_one_value(statement, n + 1);
        if !is_possible || self.is_blank(statement, n + 1, close) || !is_query && !PRODUCERS.contains(&name) {
            self.copy.unrecorded.extend(is_invariant(name).then_some((statement.tokens[n].line, name)));
            return None;
        }
        self.copy.query_lines.extend((self.span[0].line..=self.span[1].line).filter(|_| is_query));
        if is_in_kernel(name) {
            return self.kernel_call(statement, n, close);
        }
        let procedure = match name {
            "Adj_div" => "adjunction",
            _ if is_query => "returned",
            _ => "made",
        };
        let known = if is_standard { "" } else { name };
        let opening = format!("{RECORDER}::imult_{procedure}({quote}{known}{quote}, list(");
        self.surround(statement.tokens[start].start, opening, statement.tokens[close].end(), "))");
        self.note(
            statement,
            if name.starts_with("display") { "display" } else { "enter" },
            name,
            [n + 1, close],
            ", 0",
        );
        None
    }

    /// Hands the call at `n` to the recorder's procedure of that name. A basis that goes straight into a query need not
    /// be written down, so the two are one call, and the position of `std` is returned.
    fn kernel_call(&mut self, statement: &Statement<'a, '_>, n: usize, close: usize) -> Option<usize> {
        let (name, inner) = (statement.word(n), statement.bracket(n + 3).map(|found| found.0));
        let takes_basis = ON_BASIS.contains(&name)
            && statement.word(n + 2) == "std"
            && is_one_value(statement, n + 3)
            && inner.is_some_and(|end| self.is_blank(statement, end, close) && !self.is_blank(statement, n + 3, end));
        let site = self.site(name, takes_basis);
        let [called, open] = [n, n + 1].map(|n| statement.tokens[n]);
        let procedure = format!("{RECORDER}::imult_{name}{}", if takes_basis { "_std" } else { "" });
        self.edits.push((called.start..called.end(), Rank::Opening, procedure));
        self.edits.push((open.end()..open.end(), Rank::Opening, format!("{site}, ")));
        let basis = takes_basis.then_some(n + 2)?;
        self.edits.push((statement.tokens[basis].start..statement.tokens[basis].end(), Rank::Opening, String::new()));
        Some(basis)
    }

    /// Whether nothing stands between two tokens. In an `execute`, they may lie in different strings.
    fn is_blank(&self, statement: &Statement<'a, '_>, one: usize, other: usize) -> bool {
        other == one + 1 && !self.code[statement.tokens[one].end()..statement.tokens[other].start].contains('"')
    }

    /// Adds a site, and returns its number. That of a producer is negative.
    fn site(&mut self, name: &'a str, takes_basis: bool) -> String {
        let (line, is_in_procedure) = (self.span[0].line, self.names.is_in_procedure());
        self.copy.sites.push(Site { name, line, is_in_procedure, takes_basis });
        format!("{}{}", if PRODUCERS.contains(&name) { "-" } else { "" }, self.copy.sites.len())
    }

    /// Passes what stands between two tokens, and then `more`, through a procedure of the recorder.
    fn note(&mut self, statement: &Statement<'a, '_>, procedure: &str, name: &'a str, between: [usize; 2], more: &str) {
        let opening = format!("{RECORDER}::imult_{procedure}({}, ", self.site(name, false));
        let [open, close] = between.map(|n| statement.tokens[n]);
        self.surround(open.end(), opening, close.start, &format!("{more})"));
    }

    fn surround(&mut self, start: usize, opening: String, end: usize, closing: &str) {
        self.edits.push((start..start, Rank::Opening, opening));
        self.edits.push((end..end, Rank::Closing(std::cmp::Reverse(self.edits.len())), closing.into()));
    }

    /// Puts code before the present statement.
    fn precede(&mut self, code: String) {
        if self.span[0].text != "else" {
            self.edits.push((self.span[0].start..self.span[0].start, Rank::Statement, code + " "));
        }
    }

    /// Has the use of `name` reported as not recorded, if it names a procedure when the statement runs.
    fn report_if_procedure(&mut self, name: &'a str) {
        if is_in_kernel(name) {
            self.copy.unrecorded.insert((self.span[0].line, name));
        } else if self.names.meaning(name) != Meaning::OwnProcedure {
            let site = self.site(name, false);
            self.precede(format!(r#"if (typeof({name}) == "proc") {{ write("", "", "@imult|0|named|{site}"); }}"#));
        }
    }
}

/// Whether the bracket at `open` holds one value, and not several as `L[1..2]` is. Given several, a function of the
/// kernel does something else.
fn is_one_value(statement: &Statement<'_, '_>, open: usize) -> bool {
    let Some((close, false)) = statement.bracket(open) else { return false };
    matches!(statement.word(open + 1), "ideal" | "jacob" | "std" | "slimgb" | "groebner")
        || !(open..close).any(|n| statement.word(n) == "." && statement.word(n + 1) == ".")
}

/// Whether the name at `n`, which is not called, is handed to something that may call it.
fn is_passed_on(statement: &Statement<'_, '_>, n: usize) -> bool {
    let is_looked_at = ["defined", "typeof", "listvar", "print", "string", "export"].contains(&statement.before(n, 2));
    matches!(statement.before(n, 1), "=" | "," | "(" | ":")
        && matches!(statement.word(n + 1), ";" | "," | ")")
        && !is_looked_at
        && statement.word(0) != "kill"
}

#[cfg(test)]
mod tests {
    fn rewritten(code: &str) -> String {
        super::rewrite(code).text.replace("Imult_run::imult_", "")
    }

    #[test]
    fn a_call_stays_in_its_place() {
        assert_eq!(rewritten("int n =\nvdim (std(i));"), "int n =\nvdim_std (1, (i));");
        assert_eq!(rewritten("mult(std(i)+j);"), "mult(1, std(-2, i)+j);");
        assert_eq!(
            rewritten("Hnoether::delta(f); Mine::delta(f);"),
            "returned(\"\", list(Hnoether::delta(enter(1, f, 0)))); Mine::delta(f);"
        );
    }

    #[test]
    fn text_and_names_of_the_script_stay() {
        for code in [
            "// vdim(i);\n/* vdim(i); */ \"vdim(i) \\\" vdim(i)\"; myvdim(i); s.delta(1); vdim(",
            "proc delta(f) { return(1); }",
            "ring r = 0, (x, delta(1..2)), ds; poly f, genus(1); int a, milnor;",
        ] {
            assert_eq!(rewritten(code), code);
        }
    }
}
