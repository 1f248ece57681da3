//! One row of the results, as a line of a table, of JSON Lines or of CSV.

use std::borrow::Cow;
use std::sync::Arc;

use annotate_snippets::renderer::AnsiColor;
use clap::ValueEnum;
use serde_json::Value;

use super::Mode;
use super::inputs::Input;
use super::tally::Verdict;
use crate::cli::answer::{Answer, Object};
use crate::cli::failure::{self, Status, printable};
use crate::cli::options::Methods;
use crate::files::{Claim, Fault, Heading};

#[derive(Clone)]
pub(super) struct Row {
    pub(super) file: Arc<str>,
    pub(super) heading: Heading,
    pub(super) result: Result<Answer, Fault>,
}

/// A row that is ready to be written.
pub(super) struct Line {
    pub(super) text: String,
    /// For standard error.
    pub(super) messages: String,
    pub(super) verdict: Verdict,
    pub(super) status: Status,
}

impl Row {
    fn judge(&self, mode: Mode) -> (Verdict, Status) {
        let answer = match &self.result {
            Ok(answer) => answer,
            Err(fault) => return (Verdict::Unchecked, Status::of(&fault.error)),
        };
        let (verdict, status) = match if mode == Mode::Check { &self.heading.claim } else { &Claim::Absent } {
            Claim::Absent => (Verdict::Unclaimed, Status::Success),
            claim if claim.value() == Some(&answer.multiplicity) => (Verdict::Ok, Status::Success),
            Claim::Comparable(_) => (Verdict::Wrong, Status::Wrong),
            Claim::Incomparable(_) | Claim::Unreadable => (Verdict::Unchecked, Status::BadInput),
        };
        (verdict, status.max(answer.status()))
    }

    fn place(&self) -> String {
        let file = printable(&self.file);
        self.heading.line.map_or_else(|| file.to_string(), |line| format!("{file}:{line}"))
    }

    fn id(&self) -> Cow<'_, str> {
        match &self.heading.id {
            Some(Value::String(id)) => id.into(),
            id => shown(id.as_ref()).into(),
        }
    }

    fn multiplicity(&self) -> Option<&crate::Value> {
        self.result.as_ref().ok().map(|answer| &answer.multiplicity)
    }

    fn opinion(&self) -> Option<&'static str> {
        self.result.as_ref().ok().and_then(Answer::opinion)
    }

    fn warnings(&self) -> Vec<String> {
        self.heading.warnings.iter().cloned().chain(self.result.as_ref().ok().and_then(Answer::doubt)).collect()
    }

    fn messages(&self) -> String {
        let warnings = self.warnings().into_iter().map(|text| failure::warning(&format!("{}: {text}", self.place())));
        warnings.chain(self.result.as_ref().err().map(|fault| failure::report(fault, Some(&self.place())))).collect()
    }
}

fn shown(value: Option<impl ToString>) -> String {
    value.map(|value| value.to_string()).unwrap_or_default()
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(super) enum Style {
    Table,
    #[value(aliases = ["json", "ndjson"])]
    Jsonl,
    Csv,
}

/// The form of the rows. It is fixed before the first one, so that they can stream.
#[derive(Clone, Copy)]
pub(super) struct Layout {
    pub(super) style: Style,
    pub(super) mode: Mode,
    verify: bool,
    place_width: usize,
    colour: bool,
}

impl Layout {
    pub(super) fn new(style: Style, mode: Mode, methods: Methods, inputs: &[Input], to_stdout: bool) -> Self {
        // A record takes some thirty bytes or more, so this leaves room for the number of its line.
        let digits = |input: &Input| input.size().map_or(4, |size| (size / 30).max(10).ilog10() as usize + 1);
        let place_width = inputs.iter().map(|input| input.name.chars().count() + 1 + digits(input)).max().unwrap_or(0);
        let colour = to_stdout && anstream::AutoStream::choice(&std::io::stdout()) != anstream::ColorChoice::Never;
        Self { style, mode, verify: methods.verify, place_width: place_width.clamp("query".len(), 100), colour }
    }

    pub(super) fn header(&self) -> String {
        match self.style {
            Style::Table => {
                self.table_line(["query", "multiplicity", "claimed", "verdict", "verification", "id"], None)
            }
            Style::Jsonl => String::new(),
            Style::Csv => self.csv_line([
                "file",
                "line",
                "id",
                "multiplicity",
                "seconds",
                "claimed",
                "verdict",
                "verification",
                "warnings",
                "error",
            ]),
        }
    }

    pub(super) fn line(&self, row: &Row) -> Line {
        let (verdict, status) = row.judge(self.mode);
        let (text, messages) = match self.style {
            Style::Table => (self.table(row, verdict), row.messages()),
            Style::Jsonl => (self.json(row, verdict), String::new()),
            Style::Csv => (self.csv(row, verdict), String::new()),
        };
        Line { text, messages, verdict, status }
    }

    fn table(&self, row: &Row, verdict: Verdict) -> String {
        let value = row.multiplicity().map_or_else(|| "error".into(), |value| value.to_string());
        let claimed = row.heading.claim.value().map_or_else(|| "-".into(), |value| value.to_string());
        let colour = match verdict {
            Verdict::Ok => Some(AnsiColor::Green),
            Verdict::Wrong => Some(AnsiColor::Red),
            Verdict::Unchecked => Some(AnsiColor::Yellow),
            Verdict::Unclaimed => None,
        };
        self.table_line(
            [&row.place(), &value, &claimed, verdict.name(), row.opinion().unwrap_or("-"), &printable(&row.id())],
            colour,
        )
    }

    fn table_line(
        &self,
        [place, value, claimed, verdict, opinion, id]: [&str; 6],
        colour: Option<AnsiColor>,
    ) -> String {
        let mut line = format!("{place:width$}  {value:>12}  ", width = self.place_width);
        if self.mode == Mode::Check {
            let paint = colour.filter(|_| self.colour).map(|colour| colour.on_default().bold()).unwrap_or_default();
            line += &format!("{claimed:>8}  {paint}{verdict}{paint:#}{:pad$}  ", "", pad = 9 - verdict.len());
        }
        if self.verify {
            line += &format!("{opinion:12}  ");
        }
        line += id;
        line.truncate(line.trim_end().len());
        line + "\n"
    }

    fn json(&self, row: &Row, verdict: Verdict) -> String {
        let Heading { line, id, claim, .. } = &row.heading;
        let mut object = Object::new();
        object.text("file", &row.file);
        if let Some(line) = line {
            object.add("line", line);
        }
        if let Some(id) = id {
            object.add("id", id);
        }
        match &row.result {
            Ok(answer) => answer.add_to(&mut object),
            Err(fault) => object.text("error", &fault.to_string()),
        }
        if self.mode == Mode::Check {
            object.multiplicity("claimed", claim.value());
            object.text("verdict", verdict.name());
        }
        object.warnings(&row.warnings());
        object.finish()
    }

    fn csv(&self, row: &Row, verdict: Verdict) -> String {
        self.csv_line([
            &row.file,
            &shown(row.heading.line),
            &row.id(),
            &shown(row.multiplicity()),
            &shown(row.result.as_ref().ok().map(Answer::seconds)),
            &shown(row.heading.claim.value()),
            verdict.name(),
            row.opinion().unwrap_or_default(),
            &row.warnings().join("; "),
            &shown(row.result.as_ref().err()),
        ])
    }

    fn csv_line(&self, cells: [&str; 10]) -> String {
        let check = self.mode == Mode::Check;
        let wanted = [true, true, true, true, true, check, check, self.verify, true, true];
        let cells: Vec<_> =
            cells.into_iter().zip(wanted).filter(|&(_, wanted)| wanted).map(|(cell, _)| csv_cell(cell)).collect();
        cells.join(",") + "\n"
    }
}

/// `text` as a cell that a spreadsheet shows and never runs, whichever separator its locale splits at.
fn csv_cell(text: &str) -> Cow<'_, str> {
    // A lone minus, which names standard input, is no formula.
    let is_formula =
        text.trim_start().starts_with(['=', '+', '-', '@']) && text != "-" || text.starts_with(['\t', '\r']);
    if !is_formula && !text.contains([',', ';', '"', '\t', '\r', '\n']) {
        return text.into();
    }
    format!("\"{}{}\"", if is_formula { "'" } else { "" }, text.replace('"', "\"\"")).into()
}
