//! The definitions of `--let`: names, functions and sequences, cut into heads and bodies.

use std::ops::Range;

use foldhash::HashMap;

use super::Dialect;
use super::tokens::{Rule, Source, check_nesting, head_tokens, normalised, offset_in};
use crate::error::{Result, SyntaxError, excerpt};
use crate::limits::Limit;

const HEADS: &str = "a definition looks like h = y^2 - x^3, p(u, v) = u^2 + v, z[0] = x or z[2*n+1] = z[n]^2";

#[derive(Default)]
pub(super) struct Definitions {
    places: HashMap<String, usize>,
    pub(super) entries: Vec<Entry>,
    /// For each body, the names of its arguments or of its index.
    pub(super) arguments: Vec<Vec<String>>,
}

/// All that is said of one name.
pub(super) struct Entry {
    pub(super) name: String,
    pub(super) kind: Kind,
    /// The place of the name in its first definition.
    pub(super) span: Range<usize>,
    /// One for each definition, by its place among all.
    pub(super) bodies: Vec<usize>,
}

pub(super) enum Kind {
    Name,
    Function,
    Sequence(Sequence),
}

#[derive(Default)]
pub(super) struct Sequence {
    listed: HashMap<i128, usize>,
    /// The body for the indices `stride`·n + `offset`.
    rules: Vec<([i128; 2], usize)>,
    /// The least n in a rule: 0, unless a term before that is listed.
    first: i128,
}

impl Sequence {
    /// The body for a term, and the value of n there. A listed term wins, and then the first rule that fits.
    pub(super) fn body(&self, index: i128) -> Option<(usize, Option<i128>)> {
        let fits = |&([stride, offset], body): &([i128; 2], usize)| {
            let n = (index - offset) / stride;
            (stride * n + offset == index && n >= self.first).then_some((body, Some(n)))
        };
        self.listed.get(&index).map(|&body| (body, None)).or_else(|| self.rules.iter().find_map(fits))
    }
}

impl Definitions {
    /// The definitions in `text`, and the tokens of their bodies.
    pub(super) fn read(text: &str, dialect: Dialect) -> Result<(Self, Vec<Source<'_>>)> {
        check_nesting(text)?;
        let (mut definitions, mut bodies) = (Self::default(), Vec::new());
        for statement in statements(text) {
            let head = Source { text, tokens: head_tokens(text, statement).map_err(|error| error.with_hint(HEADS))? };
            definitions.add(&head, bodies.len())?;
            let start = head.tokens.last().map_or(0, |token| token.span().end);
            bodies.push(Source::of_part(text, &text[start..offset_in(text, statement) + statement.len()], dialect)?);
        }
        Ok((definitions, bodies))
    }

    pub(super) fn find(&self, name: &str) -> Option<(usize, &Entry)> {
        self.places.get(name).map(|&place| (place, &self.entries[place]))
    }

    fn add(&mut self, head: &Source<'_>, body: usize) -> Result<()> {
        let (first, all) = (head.tokens[0], |rule| head.tokens.iter().filter(move |token| token.rule == rule));
        let number = |rule| {
            let digits = all(rule).next().map(|&token| head.text_of(token).replace(char::is_whitespace, ""));
            digits.map(|digits| digits.parse().ok().filter(|n: &i128| is_index(*n)).ok_or(Limit::Index)).transpose()
        };
        let (name, listed) = (normalised(head.text_of(first)).into_owned(), number(Rule::position)?);
        let fault = |message: String| Err(head.error(message, first.span()).into());
        let mut arguments: Vec<String> = Vec::new();
        for &token in all(Rule::argument).chain(all(Rule::counter)) {
            let argument = normalised(head.text_of(token)).into_owned();
            if arguments.contains(&argument) || argument == name {
                return Err(head.error(format!("{} names two things here", excerpt(&argument)), token.span()).into());
            }
            arguments.push(argument);
        }
        let is_rule = all(Rule::counter).next().is_some();
        let kind = match first.rule {
            Rule::defined => Kind::Name,
            _ if is_rule || listed.is_some() => Kind::Sequence(Sequence::default()),
            _ => Kind::Function,
        };
        let is_sequence = matches!(kind, Kind::Sequence(_));
        let place = *self.places.entry(name.clone()).or_insert_with(|| {
            self.entries.push(Entry { name: name.clone(), kind, span: first.span(), bodies: Vec::new() });
            self.entries.len() - 1
        });
        let (entry, name) = (&mut self.entries[place], excerpt(&name));
        match (&mut entry.kind, listed) {
            (Kind::Sequence(sequence), Some(index)) => {
                if sequence.listed.insert(index, body).is_some() {
                    return fault(format!("{name}[{index}] is defined twice"));
                }
                sequence.first = sequence.first.min(index);
            }
            (Kind::Sequence(sequence), None) if is_sequence => {
                let pattern = [number(Rule::stride)?.unwrap_or(1), number(Rule::offset)?.unwrap_or(0)];
                if pattern[0] == 0 || sequence.rules.iter().any(|rule| rule.0 == pattern) {
                    return fault(format!("this rule for {name} gives no new term"));
                }
                sequence.rules.push((pattern, body));
            }
            _ if !entry.bodies.is_empty() => return fault(format!("{name} is defined twice")),
            _ => {}
        }
        entry.bodies.push(body);
        self.arguments.push(arguments);
        Ok(())
    }
}

pub(super) fn is_index(n: i128) -> bool {
    n.unsigned_abs() <= 1 << 63
}

/// The parts between semicolons, commas and line ends. A line goes on inside brackets and after an operator, and `#` ends it.
fn statements(text: &str) -> Vec<&str> {
    let (mut found, mut start, mut depth, mut is_comment) = (Vec::new(), 0, 0_usize, false);
    let mut last = ';';
    for (place, c) in text.char_indices().chain([(text.len(), '\n')]) {
        let ends = match c {
            '\n' | '\r' => is_comment || place == text.len() || depth == 0 && !"+-−*/^=\\".contains(last),
            ';' | '#' => !is_comment && last != '\\',
            ',' => !is_comment && last != '\\' && depth == 0,
            _ => false,
        };
        if ends {
            found.extend(Some(text[start..place].trim()).filter(|part| !is_comment && !part.is_empty()));
            (start, depth, is_comment) = (text.len().min(place + 1), 0, c == '#');
        }
        depth = (depth + usize::from("([{".contains(c))).saturating_sub(usize::from(")]}".contains(c)));
        last = if ends {
            ';'
        } else if c.is_whitespace() {
            last
        } else {
            c
        };
    }
    found
}

impl Entry {
    pub(super) fn error(&self, message: &str, text: &str) -> SyntaxError {
        SyntaxError::new(format!("{} {message}", excerpt(&self.name)), text, self.span.clone())
    }
}
