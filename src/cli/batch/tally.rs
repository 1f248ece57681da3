//! Verdicts, and their counts.

use crate::cli::failure::Status;

use super::Mode;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Verdict {
    Ok,
    Wrong,
    Unclaimed,
    Unchecked,
}

impl Verdict {
    pub(super) const ALL: [Self; 4] = [Self::Ok, Self::Wrong, Self::Unclaimed, Self::Unchecked];

    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Ok => "ok",
            Self::Wrong => "wrong",
            Self::Unclaimed => "unclaimed",
            Self::Unchecked => "unchecked",
        }
    }
}

/// What the rows so far add up to. Without `check`, a row is unclaimed or, if it failed, unchecked.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Tally {
    /// In the order of [`Verdict::ALL`].
    pub(super) counts: [u64; 4],
    pub(super) status: Status,
}

impl Tally {
    pub(super) fn add(&mut self, verdict: Verdict, status: Status) {
        self.counts[verdict as usize] += 1;
        self.status = self.status.max(status);
    }

    pub(super) fn rows(&self) -> u64 {
        self.counts.iter().sum()
    }

    pub(super) fn summary(&self, mode: Mode) -> String {
        let (rows, failed) = (self.rows(), self.counts[Verdict::Unchecked as usize]);
        let counts = match mode {
            Mode::Answer => format!("{} answered, {failed} failed", rows - failed),
            Mode::Check => {
                Verdict::ALL.map(|kind| format!("{} {}", self.counts[kind as usize], kind.name())).join(", ")
            }
        };
        format!("{rows} {}: {counts}\n", if rows == 1 { "query" } else { "queries" })
    }
}
