//! Taking over the half-finished results of an earlier release.
//!
//! Readers learn, so the same input may now have other rows, or other values in them. The job is therefore run again
//! in a hurry, and its rows are laid beside the stored ones. Where a row is found in time, it must say the same; where
//! not, it must have the same place. The stored rows are kept up to the first record that differs.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::{self, BufRead, BufReader, Take};
use std::num::NonZeroUsize;
use std::path::Path;
use std::time::Duration;

use super::layout::{Layout, Line, Mark};
use super::style::Style;
use super::summary::{Summary, VERDICTS};
use crate::checking::{self, Job, Queue, Row, Shard, Sink, Threads, Verdict};
use crate::cli::failure::{self, Status};
use crate::error::{Error, Result};
use crate::files::describe;
use crate::limits::Limit;

/// How long one row is computed for the comparison, and how long all of them are.
const TIME_FOR_A_ROW: Duration = Duration::from_millis(500);
const TIME_FOR_ALL: Duration = Duration::from_secs(30);
/// The cells that say which query a row is for, and those that say what came of it.
const PLACE: [&str; 6] = ["query", "file", "line", "id", "iteration", "quantity"];
const OUTCOME: [&str; 5] = ["multiplicity", "value", "claimed", "claimed_value", "verdict"];

/// The cells of a row that are not empty, by the names of their columns.
type Cells = BTreeMap<String, String>;

/// The results that a checkpoint of an earlier version counts.
pub(super) struct Stored {
    pub(super) results: Take<File>,
    pub(super) is_first_form: bool,
    pub(super) status: Status,
}

/// The start of the stored results that still holds.
#[derive(Default)]
pub(super) struct Salvage {
    pub(super) bytes: u64,
    pub(super) summary: Summary,
    pub(super) is_first_form: bool,
    differs: bool,
}

impl Stored {
    /// `queue` and `layout` are in the form of the stored job.
    pub(super) fn salvage(
        self,
        job: &Job,
        queue: Queue,
        layout: Layout,
        count: Option<NonZeroUsize>,
    ) -> Result<Salvage> {
        let header = layout.header();
        let mut comparison = Comparison {
            results: BufReader::new(self.results),
            header: split(layout.style, &header),
            layout,
            status: self.status,
            read: 0,
            held: None,
            kept: Salvage { is_first_form: self.is_first_form, ..Salvage::default() },
            has_ended: false,
            error: None,
        };
        if let style @ (Style::Table | Style::Csv) = comparison.layout.style {
            // Release 0.1 had another name for the column of values.
            let fits = |text: String| self.is_first_form || split(style, &text) == split(style, &header);
            match comparison.next_text().is_some_and(fits) {
                true => comparison.kept.bytes = comparison.read,
                false => comparison.kept.differs = true,
            }
        }
        let (job, threads) = (job.hurried(TIME_FOR_A_ROW, TIME_FOR_ALL), Threads { count, attended: true });
        let (mut comparison, outcome) = checking::run(job, queue, |rows| rows, comparison, threads);
        outcome?;
        // Rows are left over if the input has fewer queries now.
        comparison.kept.differs |= comparison.next_text().is_some();
        if let Some(error) = comparison.error {
            return Err(Error::Invalid(format!("cannot read the results so far: {}", describe(&error))));
        }
        // The form of 0.1 is kept only for the sake of all its rows.
        let is_afresh = comparison.kept.differs && self.is_first_form;
        Ok(if is_afresh { Salvage { differs: true, ..Salvage::default() } } else { comparison.kept })
    }
}

impl Salvage {
    /// Says what is computed again.
    pub(super) fn report(&self, output: &Path, shard: Shard) {
        let (name, rows) = (output.display(), self.summary.rows());
        let consequence = match rows {
            0 => "the job starts afresh".into(),
            _ => format!("all after row {rows} is computed again"),
        };
        if self.differs {
            let text = format!(
                "this imult reads or answers the input otherwise than the one that began {name}, so {consequence}"
            );
            failure::tell(&failure::warning(&text));
        }
        if shard.n > 1 {
            let text = "this imult may deal the queries out otherwise than the one that began this shard, so run the \
                        other shards with --resume too, even those that are complete";
            failure::tell(&failure::warning(text));
        }
    }
}

struct Comparison {
    results: BufReader<Take<File>>,
    layout: Layout,
    header: Vec<String>,
    /// Of all stored rows.
    status: Status,
    /// How many bytes have been read.
    read: u64,
    /// A record that agrees only in its place, and where it ends. It may have been a fragment of one that is wrapped
    /// over lines, so it is kept only once the next one agrees too.
    held: Option<(Line, u64)>,
    kept: Salvage,
    has_ended: bool,
    error: Option<io::Error>,
}

impl Comparison {
    fn next_text(&mut self) -> Option<String> {
        let (mut row, mut quotes) = (Vec::new(), 0);
        loop {
            let start = row.len();
            let count = self.results.read_until(b'\n', &mut row).map_err(|error| self.error = Some(error)).ok()?;
            self.read += count as u64;
            quotes += memchr::memchr_iter(b'"', &row[start..]).count();
            if count == 0 || self.layout.style != Style::Csv || quotes % 2 == 0 {
                return (!row.is_empty()).then(|| String::from_utf8_lossy(&row).into_owned());
            }
        }
    }

    fn cells(&self, text: &str) -> Cells {
        if self.layout.style != Style::Jsonl {
            let cells = self.header.iter().cloned().zip(split(self.layout.style, text));
            return cells.filter(|cell| !cell.1.is_empty()).collect();
        }
        let object: serde_json::Map<_, _> = serde_json::from_str(text).unwrap_or_default();
        let shown = |value: serde_json::Value| value.as_str().map_or_else(|| value.to_string(), str::to_owned);
        object.into_iter().map(|(key, value)| (key, shown(value))).collect()
    }

    /// What the summary counts of the next stored row, if that agrees with `row`.
    fn agreeing(&mut self, row: &Row) -> Option<Mark> {
        let (old, new) = (self.next_text()?, self.layout.text(row, row.verdict()));
        let (old, new) = (self.cells(&old), self.cells(&new));
        let says = |key: &str, word: &str| old.get(key).is_some_and(|cell| cell.contains(word));
        let has_failed = old.contains_key("error")
            || ["value", "multiplicity"].iter().any(|key| old.get(*key).is_some_and(|cell| cell == "error"));
        // Release 0.1 wrote fewer keys.
        let agrees = |key: &&str| {
            old.get(*key) == new.get(*key) || self.kept.is_first_form && !old.contains_key(*key) && *key != "line"
        };
        let is_settled = is_late(row) || says("error", "time limit");
        if !PLACE.iter().all(agrees)
            || !(is_settled || has_failed == row.value().is_err() && OUTCOME.iter().all(agrees))
        {
            return None;
        }
        let plain = if has_failed { Verdict::Unchecked } else { Verdict::Unclaimed };
        let verdict = VERDICTS
            .into_iter()
            .find(|verdict| old.get("verdict").is_some_and(|cell| cell == verdict.name()))
            .unwrap_or(plain);
        let status = match (verdict, row.value()) {
            _ if verdict == Verdict::Wrong || says("verification", "disagrees") => Status::Wrong,
            (Verdict::Unchecked, _) if says("error", "time limit") => Status::LimitReached,
            // A table does not say why a row failed.
            (Verdict::Unchecked, _) if is_settled => self.status.clamp(Status::LimitReached, Status::BadInput),
            (Verdict::Unchecked, result) => result.map_or_else(Status::of, |_| Status::BadInput),
            _ => Status::Success,
        };
        Some(Mark { quantity: row.heading.quantity.clone(), verdict, status, advice: row.advice })
    }
}

impl Sink for Comparison {
    type Line = Vec<Row>;

    fn push(&mut self, rows: Vec<Row>) {
        self.has_ended = self.has_ended || self.results.fill_buf().is_ok_and(<[u8]>::is_empty);
        if self.is_closed() {
            return;
        }
        let Some(marks) = rows.iter().map(|row| self.agreeing(row)).collect() else {
            self.kept.differs = true;
            return;
        };
        let this = (Line { marks, ..Line::default() }, self.read);
        let sure =
            if rows.iter().any(is_late) { [self.held.replace(this), None] } else { [self.held.take(), Some(this)] };
        for (mut line, end) in sure.into_iter().flatten() {
            self.kept.summary.add(&mut line);
            self.kept.bytes = end;
        }
    }

    fn is_closed(&self) -> bool {
        self.has_ended || self.kept.differs
    }
}

fn is_late(row: &Row) -> bool {
    matches!(row.value(), Err(Error::Limit(Limit::Time)))
}

/// The cells of a line that [`Layout`] wrote. Two spaces part the columns of a table.
fn split(style: Style, line: &str) -> Vec<String> {
    let line = line.trim_end_matches('\n');
    if style != Style::Csv {
        return line.split("  ").map(str::trim).filter(|cell| !cell.is_empty()).map(str::to_owned).collect();
    }
    let mut is_quoted = false;
    let is_separator = |c| {
        is_quoted ^= c == '"';
        c == ',' && !is_quoted
    };
    line.split(is_separator).map(str::to_owned).collect()
}
