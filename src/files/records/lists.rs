//! Files of statements: the curves in their lists and assignments. Nothing is run, and what is passed over is counted.

use std::collections::{HashSet, VecDeque};
use std::io;

use super::assigned::Assigned;
use super::blocks::{Blocks, Place};
use super::cells::{Cell, Piece, Record};
use super::columns::is_curve;
use super::models::{is_model, may_be_two_curves};
use super::names::{Key, Name};
use super::purpose::{MOST_LISTED, Purpose, listed};
use super::scope::Scope;
use super::shapes::{is_coordinate, is_number, is_polynomial, items, names, unquoted};
use super::statements::{Statement, Statements};
use super::values::{Entry, Values, cell, entries};
use super::wrapping::dangles;
use crate::files::decode::Text;
use crate::limits::Limit;
use crate::quantities::{Arity, Kind};

/// How many statements are looked at to recognise a file.
const SAMPLE_STATEMENTS: usize = 200;
/// The most labels that wait for the curves of a later list.
const MOST_LABELS: usize = 1 << 20;

/// What makes a text a file of statements.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Sign {
    /// It is a printed list.
    List,
    /// It declares a ring, or assigns a list, or a number beside a polynomial.
    Assignment,
    /// It assigns with `:=`.
    Definition,
}

pub(crate) fn recognise(head: &str, purpose: &Purpose) -> Option<Sign> {
    let mut statements = Statements::new(Text::of(head));
    let sample: Vec<_> = std::iter::from_fn(|| statements.next().ok().flatten()).take(SAMPLE_STATEMENTS).collect();
    let assigned = || sample.iter().filter(|s| !s.target.is_empty() && !s.target.chars().all(|c| "xyz".contains(c)));
    let has_list = assigned().any(|s| {
        !s.value.starts_with('(') && entries(s, 0).is_some_and(|list| list.len() > 1 || s.value.contains('\n'))
    });
    // With only two letters, `v = u^2` and `v = 0` are equations.
    let letters: HashSet<_> = sample.iter().flat_map(|s| names(&s.target).chain(names(&s.value))).collect();
    let has_number = letters.len() > 2 && assigned().any(|s| is_number(&s.value) && !is_coordinate(&s.target));
    let is_picked = |s: &Statement| purpose.columns.as_ref().is_some_and(|all| all.roles(&s.target).next().is_some());
    if statements.defines {
        return Some(Sign::Definition);
    }
    if has_list
        || has_number && assigned().any(|s| is_polynomial(&s.value))
        || assigned().any(is_picked)
        || sample.iter().any(|s| Scope::default().declare(&s.target, &s.value))
    {
        return Some(Sign::Assignment);
    }
    let first = sample.first().filter(|first| first.target.is_empty() && !first.value.starts_with('('))?;
    let list = items(first.value.trim_end_matches('~'))?;
    let is_nested = list.iter().any(|item| items(item).is_some());
    let first_line = head.lines().nth(first.line - 1).unwrap_or_default().trim_end();
    let is_list = if first.has_rest {
        is_nested || list.len() > 2 || dangles(first_line) || first_line.ends_with(['[', '{', ','])
    } else {
        let holds_several = if purpose.arity() == Arity::One { list.len() > 1 } else { is_nested };
        first.value.contains('\n')
            || holds_several && (sample.len() == 1 || list.iter().all(|item| item.starts_with('(')) && is_nested)
    };
    (is_list && !is_model(&first.value)).then_some(Sign::List)
}

/// Whether the text changes `name` in place, as do `f += x` and Magma's `f +:= x`.
fn updates(text: &str, name: &str) -> bool {
    text.match_indices('=').any(|(place, _)| {
        let start = text[..place].trim_end_matches(':').strip_suffix(['+', '-', '*']);
        start.and_then(|start| start.split_whitespace().next_back()) == Some(name)
    })
}

/// The statements that were passed over.
#[derive(Default)]
struct Passed {
    count: usize,
    /// The first names that they assign.
    names: Vec<String>,
    /// The first name that seems to hold a plane curve.
    best: Option<String>,
}

/// The records of a file of statements.
pub(crate) struct Lists {
    statements: Statements,
    purpose: Purpose,
    scope: Scope,
    blocks: Blocks,
    ready: VecDeque<Record>,
    /// What the file has assigned to `columns` and to `labels`, as the LMFDB does.
    columns: Vec<String>,
    labels: VecDeque<String>,
    /// Whether the list that is being read holds curves, and how many of its items have come.
    list: (bool, usize),
    assigned: Assigned,
    /// Single curves that wait for a partner.
    singles: Vec<(String, Record)>,
    passed: Passed,
    has_records: bool,
    /// How the file has ended.
    end: Option<io::Result<()>>,
}

impl Lists {
    pub(crate) fn new(text: Text, sign: Sign, purpose: &Purpose) -> Self {
        let mut statements = Statements::new(text);
        statements.defines = sign == Sign::Definition;
        Self {
            statements,
            purpose: purpose.clone(),
            scope: Scope::default(),
            blocks: Blocks::default(),
            ready: VecDeque::new(),
            columns: Vec::new(),
            labels: VecDeque::new(),
            list: (false, 0),
            assigned: Assigned::default(),
            singles: Vec::new(),
            passed: Default::default(),
            has_records: false,
            end: None,
        }
    }

    pub(crate) fn next(&mut self) -> io::Result<Option<Piece>> {
        // The last record is held back for the note on what was passed over, unless a sender may be waiting.
        let is_awaited = |lists: &Self| lists.passed.count == 0 && lists.statements.text.is_idle();
        while self.end.is_none() && (self.ready.is_empty() || self.ready.len() == 1 && !is_awaited(self)) {
            match self.statements.next() {
                Ok(Some(_)) if self.assigned.is_full() => return Err(io::Error::other(Limit::TextSize)),
                Ok(Some(statement)) => self.read(&statement),
                Ok(None) => self.end = Some(self.finish()),
                Err(error) => self.end = Some(Err(error)),
            }
        }
        self.has_records |= !self.ready.is_empty();
        match self.ready.pop_front() {
            Some(record) => Ok(Some(Piece::Record(record))),
            None => self.end.replace(Ok(())).unwrap_or(Ok(())).map(|()| None),
        }
    }

    fn values(&self) -> Values<'_> {
        Values { scope: &self.scope, purpose: &self.purpose, columns: &self.columns }
    }

    fn read(&mut self, statement: &Statement) {
        let Statement { target, value, is_rest, .. } = statement;
        if let Some(last) = self.ready.back_mut()
            && last.get(Key::Id).and_then(Cell::as_text).is_some_and(|name| updates(value, name))
        {
            last.fail("a later statement changes this polynomial, and imult runs no code");
        }
        let place = self.blocks.pass(statement, self.statements.defines);
        if place != Place::Outside {
            self.passed.count += usize::from(place == Place::Start);
            // After `do` or `then`, an assignment is part of the value.
            let inner =
                value.split_once('=').and_then(|(start, _)| start.trim_end_matches([':', ' ']).rsplit(' ').next());
            [target, inner.unwrap_or_default()].into_iter().for_each(|target| self.scope.assign(target, None));
            return self.scope.doubt(value);
        }
        if !is_rest && self.scope.declare(target, value) {
            return;
        }
        let before = if *is_rest { self.list.1 } else { 0 };
        let list = entries(statement, before);
        self.list.1 = before + list.as_ref().map_or(0, Vec::len);
        let picks_names = self.purpose.columns.as_ref().is_some_and(|all| !all.fits(&self.columns));
        let strings = list.iter().flatten().map(|entry| unquoted(entry.text).map(String::from));
        match (&**target, strings.collect::<Option<Vec<_>>>().filter(|strings| !strings.is_empty())) {
            ("columns", Some(names)) => self.columns = names,
            ("labels", Some(names)) if !picks_names => {
                self.labels.extend(names.into_iter().take(MOST_LABELS.saturating_sub(before)))
            }
            _ => {
                let is_taken = if picks_names { self.pick(statement, list) } else { self.find(statement, list) };
                if !is_taken && !is_rest {
                    self.pass_over(statement);
                }
            }
        }
        self.scope.assign(target, Some(value));
    }

    fn pass_over(&mut self, Statement { target, value, .. }: &Statement) {
        let Passed { count, names, best } = &mut self.passed;
        *count += 1;
        if target.is_empty() {
            return self.scope.doubt(value);
        }
        if names.len() <= MOST_LISTED && !names.contains(target) {
            names.push(target.clone());
        }
        let is_plane = |text| self.scope.variables(text).is_some_and(|found| (2..=3).contains(&found.len()));
        if best.is_none() && value.contains('^') && is_plane(value) && items(value).is_none_or(|list| list.len() == 1) {
            *best = Some(target.clone());
        }
    }

    /// The records of a value whose curves are the cell `name`, and whether they are the items of a list.
    fn records(&self, statement: &Statement, list: Option<&[Entry<'_>]>, name: Option<&Name>) -> (Vec<Record>, bool) {
        let values = self.values();
        let is_part = statement.is_rest || statement.has_rest;
        let takes_one = name.map_or(self.purpose.arity() == Arity::One, |name| name.key != Key::Curves);
        let is_one_record = |list: &[Entry<'_>]| match takes_one {
            true => is_model(&statement.value) || list.iter().all(|entry| is_number(entry.text)),
            false => list.iter().all(|entry| items(entry.text).is_none() && !entry.text.starts_with("ideal")),
        };
        let (mut records, is_list) = match list {
            Some([_, _, ..]) if takes_one && values.is_space_curve(&statement.value) => {
                let reason = "the list may be the equations of one curve in a space of higher dimension";
                (vec![Record::failed(statement.line, reason)], false)
            }
            Some([f, h]) if f.line == h.line && !is_part && may_be_two_curves(&statement.value) => {
                let reason = "two lists of five numbers may be two elliptic curves, or f and h; put two curves on two \
                              lines, or one model in further brackets";
                (vec![Record::failed(statement.line, reason)], false)
            }
            Some(list) if is_part || !is_one_record(list) => {
                let record = |entry| name.map_or_else(|| values.item(entry), |name| values.curves(entry, name.clone()));
                (list.iter().map(record).collect(), true)
            }
            Some(list) if !takes_one && self.purpose.arity() == Arity::Two && list.len() != 2 => {
                let command = self.purpose.command(&[], None);
                let reason = format!("the list is no pair of curves; to ask about each of them, try: {command}");
                (vec![Record::failed(statement.line, reason)], false)
            }
            None if statement.is_rest => {
                let reason = "the list is part of a larger expression, so the answers for its items may not apply";
                (vec![Record::failed(statement.line, reason)], false)
            }
            _ => {
                let entry = Entry { line: statement.line, id: statement.target.clone(), text: &statement.value };
                let mut name = name.cloned().unwrap_or_else(|| Name::new(if takes_one { "f" } else { "curves" }));
                if statement.target == "ainvs" {
                    name.text = "ainvs".into();
                }
                (vec![values.curves(&entry, name)], false)
            }
        };
        records.iter_mut().for_each(|record| statement.doubt.into_iter().for_each(|doubt| record.fail(doubt)));
        (records, is_list)
    }

    /// Takes the curves of a statement if it seems to hold some, and returns whether it does.
    fn find(&mut self, statement: &Statement, list: Option<Vec<Entry<'_>>>) -> bool {
        let (values, Statement { target, value, .. }) = (self.values(), statement);
        if !statement.is_rest {
            let holds_rows = (!self.columns.is_empty() || self.purpose.columns.is_some())
                && list.as_ref().is_some_and(|list| list.first().is_some_and(|row| items(row.text).is_some()))
                && (target == "data" || target.is_empty());
            let holds_curves = match &list {
                Some(list) if !is_model(value) => list.iter().any(|entry| values.holds_curves(target, entry.text, 1)),
                _ => (list.is_some() || !value.starts_with(['[', '{'])) && values.holds_curves(target, value, 2),
            };
            let is_picked = self.purpose.columns.is_none() || list.is_some();
            let is_variable = is_coordinate(target) && !target.starts_with(['X', 'Y', 'Z']);
            self.list.0 = holds_rows || holds_curves && is_picked && !is_variable && !values.lies_in_space(value);
        }
        if !self.list.0 {
            return false;
        }
        let (mut records, is_list) = self.records(statement, list.as_deref(), None);
        let is_single = |record: &Record| matches!(record.get(Key::Curves), Some(Cell::Text(_)));
        if !is_list && list.is_none() && is_single(&records[0]) {
            self.add_single(target, records.remove(0));
        }
        for record in records.iter_mut().filter(|_| target == "data") {
            if let Some(label) = self.labels.pop_front() {
                record.take(Key::Id);
                record.set(Name::new("id"), Cell::Text(label));
            }
        }
        self.ready.extend(records);
        true
    }

    /// Where pairs are asked for, `f` goes with the `g` after it, and `f2` with `g2`.
    fn add_single(&mut self, name: &str, record: Record) {
        let partner = name.strip_prefix(['g', 'G']).map(|rest| format!("f{rest}"));
        match self.singles.pop_if(|last| partner.is_some_and(|partner| last.0.eq_ignore_ascii_case(&partner))) {
            Some((_, first)) => self.ready.push_back(pair(first, record)),
            None if self.singles.len() <= MOST_LISTED => self.singles.push((name.into(), record)),
            None => self.singles[MOST_LISTED] = (name.into(), record),
        }
    }

    /// Takes the value of a name that `--columns` picks, and returns whether it is one.
    fn pick(&mut self, statement: &Statement, list: Option<Vec<Entry<'_>>>) -> bool {
        let Some(columns) = &self.purpose.columns else { return false };
        let roles: Vec<_> = columns.roles(&statement.target).collect();
        for name in &roles {
            let whole = [Entry { line: statement.line, id: String::new(), text: &statement.value }];
            // A point, the variables and a semigroup are lists themselves.
            let parts = list
                .as_deref()
                .filter(|list| !holds_lists(name.key) || list.iter().all(|entry| items(entry.text).is_some()));
            let record = |entry: &Entry<'_>| {
                let mut record = Record::new(entry.line);
                record.set((*name).clone(), Cell::Text(cell(entry.text)));
                record
            };
            let (records, is_list) = match is_curve(name.key) {
                true => self.records(statement, list.as_deref(), Some(name)),
                false => (parts.unwrap_or(&whole).iter().map(record).collect(), parts.is_some()),
            };
            if columns.len() == 1 {
                self.ready.extend(records);
            } else {
                self.ready.extend(self.assigned.add(name, records, is_list, statement.is_rest));
            }
        }
        !roles.is_empty()
    }

    /// Hands on what was waiting, with the note on what was passed over.
    fn finish(&mut self) -> io::Result<()> {
        self.ready.extend(self.assigned.finish());
        let (names, mut singles): (Vec<_>, VecDeque<_>) = std::mem::take(&mut self.singles).into_iter().unzip();
        let is_alone = self.ready.is_empty() && !self.has_records;
        match (singles.pop_front(), singles.pop_front(), singles.is_empty()) {
            (Some(f), Some(g), true) if is_alone => self.ready.push_back(pair(f, g)),
            (Some(first), ..) => {
                let picks = if names.len() > 1 && names.iter().all(|name| is_name(name)) { &names[..] } else { &[] };
                let reason = format!("{} make no pairs; try: {}", listed(&names), self.purpose.command(picks, None));
                self.ready.push_back(Record::failed(first.line, reason));
            }
            _ => {}
        }
        let Passed { count, names, best } = &self.passed;
        let missing = self.purpose.columns.as_ref().filter(|all| !all.fits(&self.columns));
        if let Some(name) =
            missing.and_then(|all| all.missing(|role, _| all.len() == 1 && !is_alone || self.assigned.has(role)))
        {
            let picks: Vec<_> = best.iter().chain(names).filter(|name| is_name(name)).take(1).cloned().collect();
            let (names, command) = (listed(&[&self.columns[..], names].concat()), self.purpose.command(&picks, None));
            self.ready.clear();
            return Err(io::Error::other(format!("it has no `{name}`; its other names are {names}; try: {command}")));
        }
        if let Some(last) = self.ready.back_mut().filter(|_| *count > 0) {
            let names = if names.is_empty() { String::new() } else { format!(" (setting {})", listed(names)) };
            let what = if *count == 1 { "statement was" } else { "statements were" };
            last.warnings.push(format!("{count} other {what} passed over{names}"));
        } else if is_alone && self.ready.is_empty() && *count > 0 {
            let pick = best.iter().chain(names).find(|name| is_name(name));
            let advice = pick.map_or("a list in four or more variables may be one curve in space".into(), |pick| {
                format!(
                    "its names are {}; pick one, as in: {}",
                    listed(names),
                    self.purpose.command(std::slice::from_ref(pick), None)
                )
            });
            return Err(io::Error::other(format!("no statement is sure to hold plane curves; {advice}")));
        }
        Ok(())
    }
}

fn is_name(target: &str) -> bool {
    !target.is_empty() && !target.contains(',')
}

fn holds_lists(key: Key) -> bool {
    match key {
        Key::Named(quantity) => matches!(quantity.kind, Kind::Lists | Kind::Points | Kind::Curves),
        _ => matches!(key, Key::Point | Key::At | Key::Vars | Key::Variables | Key::Parameters),
    }
}

/// The record of two curves that were assigned one by one. They must agree on their ring.
fn pair(mut first: Record, mut second: Record) -> Record {
    for (record, name) in [(&mut first, "f"), (&mut second, "g")] {
        record.take(Key::Id);
        record.cells.iter_mut().filter(|cell| cell.0.key == Key::Curves).for_each(|cell| cell.0 = Name::new(name));
    }
    first.cells.append(&mut second.cells);
    first.error = first.error.or(second.error);
    first
}
