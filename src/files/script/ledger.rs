//! The account of what a file asks and what it claims. Each thing that the file shows of an answer is compared, or
//! leaves a row unchecked.

use std::collections::{BTreeMap, BTreeSet};

use crate::files::Entry;
use crate::quantities::{EXPRESSION, PARAMETRIZATION, Question, Value};
use crate::quantities::{Fact, Formula, facts};

/// Of two different claims one is wrong, so a few are enough.
const MAX_CONFLICTING: usize = 4;

const UNPLACED: &str = "the output does not show for sure what answers this query, so nothing is compared";

#[derive(Default)]
pub(crate) struct Ledger {
    pub(crate) entries: Vec<Entry>,
    /// The further claims about an entry.
    conflicting: BTreeMap<usize, Vec<Value>>,
    /// The rows for values that are made from answers, under the last entry that they use.
    derived: BTreeMap<usize, Vec<Entry>>,
    /// The entries that those rows use.
    used: BTreeSet<usize>,
    /// Why something that the file shows of an entry is not compared, and whether it is sure that there is such a thing.
    unread: BTreeMap<usize, (String, bool)>,
    /// The entries that get a row only if the file shows something of them.
    if_shown: BTreeSet<usize>,
}

impl Ledger {
    /// Adds a query, and returns its number.
    pub(crate) fn ask(&mut self, entry: Entry) -> usize {
        self.entries.push(entry);
        self.entries.len() - 1
    }

    /// Drops the row of `entry` unless it is [obscured](Self::obscure).
    pub(crate) fn keep_only_if_shown(&mut self, entry: usize) {
        self.if_shown.insert(entry);
    }

    /// The file gives `claim` as the answer to `entry`.
    pub(crate) fn claim(&mut self, entry: usize, claim: Value) {
        if *self.entries[entry].claim.get_or_insert_with(|| claim.clone()) != claim {
            let conflicting = self.conflicting.entry(entry).or_default();
            if conflicting.len() < MAX_CONFLICTING && !conflicting.contains(&claim) {
                conflicting.push(claim);
            }
        }
    }

    /// The file shows the value of `formula`, on account of the code on `line`. With `None`, it is not known which
    /// part of the output that is.
    pub(crate) fn observe(&mut self, formula: &Formula, value: Option<Value>, line: usize) {
        let Some(value) = value else {
            return formula.answers().into_iter().for_each(|entry| self.obscure(entry, UNPLACED));
        };
        let kind = |entry: usize| self.entries[entry].question.as_ref().ok().map(|question| question.quantity.kind);
        match formula.solve(&value, &kind) {
            Some(claims) => claims.into_iter().for_each(|(entry, claim)| self.claim(entry, claim)),
            None => self.derive(formula, value, line),
        }
    }

    /// Adds a row for a claim that does not come down to claims about single answers.
    fn derive(&mut self, formula: &Formula, claim: Value, line: usize) {
        let answers = formula.answers();
        let parts: Vec<_> = answers.iter().map(|&entry| &self.entries[entry]).collect();
        // A query that is not known is unchecked already.
        let Some(resolved) = formula.resolved(&|entry| self.entries[entry].question.as_ref().ok()) else { return };
        let Some(last @ Entry { question: Ok(question), .. }) = parts.last() else { return };
        let is_part = parts.len() == 1 && formula.is_entry();
        let quantity = if is_part { question.quantity } else { &EXPRESSION };
        let mut warnings: Vec<_> = parts.iter().flat_map(|part| part.warnings.iter().cloned()).collect();
        warnings.sort();
        warnings.dedup();
        let row = Entry {
            call: if is_part { last.call.clone() } else { Some(EXPRESSION.name.into()) },
            iteration: last.iteration.clone().filter(|_| parts.iter().all(|part| part.iteration == last.iteration)),
            claim: Some(claim),
            comparable: parts.iter().all(|part| part.comparable),
            warnings,
            ..Entry::new(line, Ok(Question { quantity, facts: vec![Fact::new(resolved)], ..question.clone() }))
        };
        self.derived.entry(answers[answers.len() - 1]).or_default().push(row);
        self.used.extend(answers.into_iter().filter(|_| is_part));
    }

    /// The file shows or asserts something that is made from the answer to `entry`, and that cannot be read.
    pub(crate) fn obscure(&mut self, entry: usize, reason: &str) {
        self.unread.insert(entry, (reason.to_owned(), true));
    }

    /// The file may show the answer to `entry` in a way that cannot be read. That matters only if no claim is found.
    pub(crate) fn suspect(&mut self, entry: usize, reason: &str) {
        self.unread.entry(entry).or_insert_with(|| (reason.to_owned(), false));
    }

    /// The rows: each query, and after it whatever else the file claims or hides about it.
    pub(crate) fn finish(mut self) -> Vec<Entry> {
        let mut rows = Vec::with_capacity(self.entries.len());
        for (n, mut entry) in self.entries.into_iter().enumerate() {
            if self.if_shown.contains(&n) && self.unread.get(&n).is_none_or(|unread| !unread.1) {
                continue;
            }
            let conflicting = self.conflicting.remove(&n).unwrap_or_default();
            let mut more: Vec<_> =
                conflicting.into_iter().map(|claim| Entry { claim: Some(claim), ..entry.clone() }).collect();
            let is_claimed = entry.claim.is_some();
            let unread =
                self.unread.remove(&n).filter(|(_, is_sure)| entry.question.is_ok() && (*is_sure || !is_claimed));
            // The rows for the parts of a list take the place of the row for the whole.
            let is_replaced = !is_claimed && self.used.contains(&n) && unread.as_ref().is_none_or(|unread| !unread.1);
            entry.comparable |= !is_claimed;
            if let Some((reason, _)) = unread {
                let mut unchecked = Entry { claim: None, comparable: false, ..entry.clone() };
                unchecked.warnings.push(reason);
                if is_claimed {
                    more.push(Entry { call: Some(EXPRESSION.name.into()), ..unchecked });
                } else {
                    entry = unchecked;
                }
            }
            rows.extend((!is_replaced).then_some(entry));
            rows.extend(more);
            rows.extend(self.derived.remove(&n).unwrap_or_default());
        }
        for row in &mut rows {
            if let Some(question) = row.question.as_mut().ok().filter(|asked| *asked.quantity == PARAMETRIZATION) {
                question.claim.clone_from(&row.claim);
            }
        }
        let claimed = rows.iter_mut().filter_map(|row| Some((row.question.as_mut().ok()?, row.claim.as_ref()?)));
        facts::share_numbering(claimed);
        rows
    }
}
