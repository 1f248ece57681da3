//! Code that is not followed: what it may have changed becomes unknown, and its queries are reported.

use super::assign::BOUNDS;
use super::library::{self, Effect};
use super::session::Session;
use super::value::{Data, Fault, Reason, Value};
use crate::error::Error;
use crate::files::singular::claims::Piece;
use crate::files::singular::text::ast::Type;
use crate::files::singular::text::errors::says_undefined;
use crate::files::singular::text::split::{Source, is_name_part, tokens};

impl Session {
    pub(super) fn forget_all(&mut self, reason: &Reason) {
        self.last_call = self.names.tick();
        self.names.forget_all(reason);
        self.current = Err(reason.clone());
        self.libraries.may_define = true;
        self.output.escape_all();
        self.guess();
    }

    /// Whether a call of `name` may hold a query.
    pub(super) fn may_ask(&self, name: &str) -> bool {
        library::is_query(name) || self.askers.contains(name)
    }

    pub(super) fn is_reported_undefined(&self, name: &str) -> bool {
        self.complaints.iter().any(|message| says_undefined(message, name))
    }

    /// Whether Singular surely knows nothing of this name, so that calling it only fails.
    fn is_undefined(&self, name: &str) -> bool {
        self.is_reported_undefined(name)
            || !self.libraries.may_define && !library::changes_anything(name) && self.find(name).is_none()
    }

    /// A call of which nothing is known; `reason` says why, if the name was once known.
    pub(super) fn unknown_call(&mut self, name: &str, reason: Option<Reason>) -> Value {
        if reason.is_none() && self.is_undefined(name) {
            return Data::Unknown(self.reason(Fault::Fails(format!("`{name:.40}` is not defined")))).into();
        }
        let reason =
            reason.unwrap_or_else(|| self.because(format!("`{name:.40}` is not followed, and may change anything")));
        if self.may_ask(name) {
            self.refuse(self.line, name, &reason);
        }
        self.forget_all(&reason);
        Data::Unknown(reason).into()
    }

    pub(super) fn execute(&mut self, arguments: &[Value]) -> Value {
        let reason = self.because("`execute` is not followed, and may change anything");
        arguments.iter().for_each(|argument| self.steering.add(&reason, &argument.answers()));
        if let [Value { data: Data::Text(pieces), .. }] = arguments {
            self.charge(|| arguments[0].data.weight() * 8);
            for piece in pieces.iter() {
                if let Piece::Text(text) = piece {
                    self.scan(&text.replace('\n', " "), self.line, &reason);
                }
            }
        }
        self.forget_all(&reason);
        Data::Unknown(reason).into()
    }

    /// A statement that the grammar does not cover. It may well be a mistake, which ends the blocks around it.
    pub(super) fn skip(&mut self, source: &Source, why: &Error) {
        let text = &source.text;
        let includes = text.starts_with('<');
        let reason = if includes {
            self.libraries.load_foreign(format!("the file that line {} reads", self.line));
            self.because("the file that `<` reads is not opened, and may change anything")
        } else {
            self.reason(why.clone().into())
        };
        self.output.escape_all();
        self.charge(|| text.len() as u64);
        if self.scan(text, source.line, &reason) || includes {
            self.forget_all(&reason);
        }
        self.abandon(&reason);
    }

    /// A line of a transcript that may be input or output.
    pub(crate) fn skip_line(&mut self, line: usize, text: &str) {
        self.line = line;
        self.skip(&Source { line, text: text.into(), nesting: 0 }, &Error::Invalid("this line has no prompt".into()));
        self.end_doubt();
    }

    /// Reports the queries in `text` and forgets the names that it may assign. Returns whether it may
    /// change anything else.
    fn scan(&mut self, text: &str, line: usize, reason: &Reason) -> bool {
        let tokens: Vec<_> = tokens(text).collect();
        let is_step = |pair: &[(&str, usize)]| matches!((pair[0].0, pair[1].0), ("+", "+") | ("-", "-"));
        let last_assignment = tokens.iter().rposition(|token| token.0 == "=");
        let last_step = tokens.windows(2).rposition(is_step);
        // Whether the token may be a name that a declaration introduces.
        let (mut declaring, mut changes_anything, mut depth) = (false, false, 0_usize);
        for (n, &(token, newlines)) in tokens.iter().enumerate() {
            let next = tokens.get(n + 1).map_or("", |next| next.0);
            match token {
                "(" | "[" => depth += 1,
                ")" | "]" => depth = depth.saturating_sub(1),
                "=" | ";" => declaring = false,
                // Backticks make names from strings, and control characters edit the line at a terminal.
                _ if token == "`" || token.starts_with(char::is_control) => changes_anything = true,
                _ if !token.starts_with(is_name_part) || token.starts_with(|c: char| c.is_ascii_digit()) => {}
                _ if Type::named(token).is_some() => {
                    changes_anything |= library::changes_anything(token);
                    if token == "proc" && library::is_query(next) {
                        self.libraries.load_foreign(format!("the procedure on line {line}"));
                    }
                    (declaring, depth) = (next != "(", 0);
                }
                _ => {
                    // A procedure that is passed on by name will be called under another.
                    let is_passed =
                        n > 0 && matches!(tokens[n - 1].0, "=" | ",") && !declaring && self.find(token).is_none();
                    if (next == "(" || is_passed && matches!(next, ";" | ")")) && self.may_ask(token) {
                        self.refuse(line + newlines, token, reason);
                    }
                    let answers =
                        self.find(token).map(|variable| self.steering.traced(variable.value.clone()).answers());
                    self.steering.add(reason, &answers.unwrap_or_default());
                    if BOUNDS.contains(&token) {
                        self.set_option(token, true);
                    }
                    changes_anything |= library::changes_anything(token)
                        || next == "(" && !declaring && self.may_change_anything(token);
                    let exists = self.find(token).is_some() || self.families.contains(token) || self.current.is_err();
                    let is_int = self.find(token).is_none_or(|variable| !variable.value.data.is_in_ring());
                    let is_assigned = Some(n) < last_assignment || is_int && Some(n) < last_step;
                    if declaring && depth == 0 || exists && is_assigned {
                        self.names.forget(token, reason);
                    }
                    if token == "LIB" || token == "load" {
                        self.load("?");
                    }
                }
            }
        }
        changes_anything
    }

    fn may_change_anything(&self, name: &str) -> bool {
        let plain =
            ["if", "for", "while", "return", "option", "imap", "fetch"].contains(&name) || library::is_query(name);
        let known = plain || self.families.contains(name) || self.libraries.effect(name) != Effect::Any;
        self.is_function(name) || !known && !self.is_undefined(name)
    }
}
