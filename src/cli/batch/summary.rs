//! What the rows add up to.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;

use super::layout::{Line, Mark};
use crate::checking::{Advice, Mode, Tally, Verdict};
use crate::cli::failure::{Status, printable};
use crate::quantities::INTERSECTION_MULTIPLICITY;

pub(super) const VERDICTS: [Verdict; 4] = [Verdict::Ok, Verdict::Wrong, Verdict::Unclaimed, Verdict::Unchecked];

/// How many rows have each of [`VERDICTS`]. Without `check`, a row is unclaimed or, if it failed, unchecked.
pub(super) type Counts = [u64; 4];

#[derive(Clone, Debug, Default)]
pub(super) struct Summary {
    /// How many records and calls the rows come from.
    pub(super) tasks: u64,
    pub(super) counts: Counts,
    /// The rows whose quantity is known.
    pub(super) by_quantity: BTreeMap<String, Counts>,
    pub(super) status: Status,
    /// Empty without `--tally`.
    pub(super) tally: Tally,
    advice: BTreeSet<Advice>,
}

impl Summary {
    pub(super) fn add(&mut self, line: &mut Line) {
        self.tasks += 1;
        line.marks.iter().for_each(|mark| self.count(mark));
        self.tally.extend(line.combination.take());
    }

    fn count(&mut self, mark: &Mark) {
        self.counts[mark.verdict as usize] += 1;
        if let Some(quantity) = &mark.quantity {
            if !self.by_quantity.contains_key(&**quantity) {
                self.by_quantity.insert(quantity.to_string(), Counts::default());
            }
            self.by_quantity.get_mut(&**quantity).into_iter().for_each(|counts| counts[mark.verdict as usize] += 1);
        }
        self.advice.extend(mark.advice);
        self.status = self.status.max(mark.status);
    }

    pub(super) fn rows(&self) -> u64 {
        self.counts.iter().sum()
    }

    pub(super) fn text(&self, mode: Mode) -> String {
        let counted = |counts: &Counts, with_zeros: bool| {
            let failed = counts[Verdict::Unchecked as usize];
            let parts = match mode {
                Mode::Answer => vec![(counts.iter().sum::<u64>() - failed, "answered"), (failed, "failed")],
                Mode::Check => VERDICTS.map(|kind| (counts[kind as usize], kind.name())).into(),
            };
            let shown = parts.iter().filter(|part| with_zeros || part.0 > 0);
            shown.map(|(count, name)| format!("{count} {name}")).collect::<Vec<_>>().join(", ")
        };
        let rows = self.rows();
        let mut text =
            format!("{rows} {}: {}\n", if rows == 1 { "query" } else { "queries" }, counted(&self.counts, true));
        if self.by_quantity.keys().any(|quantity| quantity != INTERSECTION_MULTIPLICITY.name) {
            for (quantity, counts) in &self.by_quantity {
                let _ = writeln!(text, "  {}: {}", printable(quantity), counted(counts, false));
            }
        }
        text.extend(self.advice.iter().filter(|_| mode == Mode::Check).map(|advice| match advice {
            Advice::WithOutput => "A script shows no answers. Save what it prints, and add --with-output FILE.\n",
            Advice::Run => "Reading could not follow all of the code. `imult check --run SCRIPT` executes it, and checks each call.\n",
        }));
        text
    }
}
