//! The rows of the results, as lines of a table, of JSON Lines or of CSV.

use std::borrow::Cow;
use std::fmt;

use annotate_snippets::renderer::AnsiColor;
use smallvec::SmallVec;

use super::side_by_side::SideBySide;
use super::style::{Style, csv_cell, label, place, shown, value_cell};
use crate::checking::{Advice, Answer, Combination, Input, Mode, Row, Verdict};
use crate::cli::answer::Object;
use crate::cli::failure::{self, Status, printable};
use crate::quantities::{Quantity, Value};

/// A longer command would bury the report of a wrong claim, so only JSON gives it.
const LONGEST_COMMAND: usize = 2_000;

/// The rows of one record or call, ready to be written.
#[derive(Default)]
pub(super) struct Line {
    pub(super) text: String,
    /// For standard error.
    pub(super) messages: Vec<Message>,
    pub(super) marks: SmallVec<[Mark; 1]>,
    /// For `--tally`.
    pub(super) combination: Option<Combination>,
}

/// What the summary counts of a row.
pub(super) struct Mark {
    pub(super) quantity: Option<Cow<'static, str>>,
    pub(super) verdict: Verdict,
    pub(super) status: Status,
    pub(super) advice: Option<Advice>,
}

pub(super) struct Message {
    pub(super) text: String,
    /// Of the messages with one gist, only the first is shown.
    pub(super) gist: String,
}

/// The form of the rows. It is fixed before the first one, so that they can stream.
#[derive(Clone)]
pub(super) struct Layout {
    pub(super) style: Style,
    pub(super) mode: Mode,
    /// False while a job of release 0.1 is finished, whose header lacks those columns.
    with_quantities: bool,
    /// Present if a record has one line for all its rows.
    columns: Option<SideBySide>,
    pub(super) tallies: bool,
    /// False if only the tally is printed.
    pub(super) has_rows: bool,
    verify: bool,
    place_width: usize,
    colour: bool,
}

impl Layout {
    pub(super) fn new(style: Style, mode: Mode, verify: bool, inputs: &[Input], to_stdout: bool) -> Self {
        // A record takes some thirty bytes or more, so this leaves room for the number of its line.
        let digits = |input: &Input| input.size().map_or(4, |size| (size / 30).max(10).ilog10() as usize + 1);
        let place_width = inputs.iter().map(|input| input.name.chars().count() + 1 + digits(input)).max().unwrap_or(0);
        let colour = to_stdout && anstream::AutoStream::choice(&std::io::stdout()) != anstream::ColorChoice::Never;
        let (place_width, columns) = (place_width.clamp("query".len(), 100), None);
        Self {
            style,
            mode,
            with_quantities: true,
            columns,
            tallies: false,
            has_rows: true,
            verify,
            place_width,
            colour,
        }
    }

    /// From now on each of these quantities has a column.
    pub(super) fn set_side_by_side(&mut self, quantities: Vec<&'static Quantity>) {
        self.columns = Some(SideBySide { is_csv: self.style == Style::Csv, place_width: self.place_width, quantities });
    }

    /// This layout, or if `is_first` that of release 0.1.
    pub(super) fn in_form(self, is_first: bool) -> Self {
        Self { with_quantities: !is_first, ..self }
    }

    pub(super) fn header(&self) -> String {
        if let Some(columns) = &self.columns {
            return columns.header();
        }
        match self.style {
            _ if !self.has_rows => String::new(),
            Style::Table => {
                self.table_line(["query", "value", "claimed", "verdict", "verification", "quantity", "id"], None)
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
                "quantity",
                "value",
                "claimed_value",
                "iteration",
            ]),
        }
    }

    /// The line for the rows of one record or call.
    pub(super) fn line(&self, rows: Vec<Row>) -> Line {
        let mut line = Line { combination: self.tallies.then(|| Combination::of(&rows)).flatten(), ..Line::default() };
        if let Some(columns) = &self.columns {
            line.text = columns.line(&rows);
        }
        for row in rows {
            let verdict = row.verdict();
            if self.has_rows && self.columns.is_none() {
                let text = self.text(&row, verdict);
                line.text = if line.text.is_empty() { text } else { line.text + &text };
            }
            if self.style == Style::Table || !self.has_rows {
                let stray = self.columns.as_ref().and_then(|columns| columns.stray_value(&row));
                for message in messages(&row, verdict, stray) {
                    line.messages.extend(line.messages.iter().all(|told| told.gist != message.gist).then_some(message));
                }
            }
            let status = match (&row.result, verdict) {
                (Err(fault), _) => Status::of(&fault.error),
                (Ok(_), Verdict::Wrong) => Status::Wrong,
                (Ok(answer), Verdict::Unchecked) => answer.status().max(Status::BadInput),
                (Ok(answer), _) => answer.status(),
            };
            line.marks.push(Mark { quantity: row.heading.quantity, verdict, status, advice: row.advice });
        }
        line
    }

    /// One row on a line of its own.
    pub(super) fn text(&self, row: &Row, verdict: Verdict) -> String {
        match self.style {
            Style::Table => self.table(row, verdict),
            Style::Jsonl => self.json(row, verdict),
            Style::Csv => self.csv(row, verdict),
        }
    }

    fn table(&self, row: &Row, verdict: Verdict) -> String {
        let colour = match verdict {
            Verdict::Ok => Some(AnsiColor::Green),
            Verdict::Wrong => Some(AnsiColor::Red),
            Verdict::Unchecked => Some(AnsiColor::Yellow),
            Verdict::Unclaimed => None,
        };
        let cells = [
            &place(row.file(), row.line()),
            &row.value().map_or_else(|_| "error".into(), Value::to_string),
            &row.claimed_value().map_or_else(|| "-".into(), Value::to_string),
            verdict.name(),
            opinion(row).unwrap_or("-"),
            row.quantity().unwrap_or("-"),
            &label(row),
        ];
        self.table_line(cells, colour)
    }

    fn table_line(&self, cells: [&str; 7], colour: Option<AnsiColor>) -> String {
        let [place, value, claimed, verdict, opinion, quantity, id] = cells.map(printable);
        let value_width = if self.with_quantities { 8 } else { 12 };
        let mut line = format!("{place:width$}  {value:>value_width$}  ", width = self.place_width);
        if self.mode == Mode::Check {
            let paint = colour.filter(|_| self.colour).map(|colour| colour.on_default().bold()).unwrap_or_default();
            line += &format!("{claimed:>8}  {paint}{verdict}{paint:#}{:pad$}  ", "", pad = 9 - verdict.len());
        }
        if self.verify {
            line += &format!("{opinion:12}  ");
        }
        if self.with_quantities {
            line += &format!("{quantity:25}  ");
        }
        line += &id;
        line.truncate(line.trim_end().len());
        line + "\n"
    }

    fn json(&self, row: &Row, verdict: Verdict) -> String {
        let mut object = Object::new();
        object.text("file", row.file());
        row.line().into_iter().for_each(|line| object.add("line", line));
        row.heading.id.iter().for_each(|id| object.add("id", id));
        match &row.result {
            Ok(answer) => answer.add_to(&mut object),
            Err(fault) => object.text("error", &fault.to_string()),
        }
        if self.mode == Mode::Check {
            object.multiplicity("claimed", row.claimed_value());
            object.add("verdict", Word(verdict.name()));
        }
        match &row.heading.quantity {
            Some(Cow::Borrowed(name)) => object.add("quantity", Word(name)),
            Some(Cow::Owned(call)) => object.text("quantity", call),
            None => {}
        }
        row.value().into_iter().for_each(|value| object.add("value", value.json()));
        if self.mode == Mode::Check {
            object.add("claimed_value", row.claimed_value().unwrap_or(&Value::Undefined).json());
        }
        let source = row.heading.source.as_deref().filter(|_| verdict == Verdict::Wrong);
        for (key, text) in [("iteration", row.iteration()), ("source", source), ("explanation", row.explanation())] {
            text.into_iter().for_each(|text| object.text(key, text));
        }
        object.warnings(&row.warnings());
        object.finish()
    }

    fn csv(&self, row: &Row, verdict: Verdict) -> String {
        let number = |value: &Value| value.as_number().map_or(Value::Infinity, Value::Integer);
        self.csv_line([
            row.file(),
            &shown(row.line()),
            &shown(row.id()),
            &shown(row.value().ok().map(number)),
            &shown(row.result.as_ref().ok().map(Answer::seconds)),
            &shown(row.claimed_value().map(number)),
            verdict.name(),
            opinion(row).unwrap_or_default(),
            &row.warnings().join("; "),
            &shown(row.message()),
            row.quantity().unwrap_or_default(),
            &shown(row.value().ok()),
            &shown(row.claimed_value()),
            row.iteration().unwrap_or_default(),
        ])
    }

    fn csv_line(&self, cells: [&str; 14]) -> String {
        let (check, more) = (self.mode == Mode::Check, self.with_quantities);
        let wanted =
            [true, true, true, true, true, check, check, self.verify, true, true, more, more, more && check, more];
        let cell = |(column, text): (usize, _)| {
            wanted[column].then(|| if [3, 5, 11, 12].contains(&column) { value_cell(text) } else { csv_cell(text) })
        };
        cells.into_iter().enumerate().filter_map(cell).collect::<Vec<_>>().join(",") + "\n"
    }
}

/// One of our own names as a string of JSON. It needs no escaping.
struct Word(&'static str);

impl fmt::Display for Word {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        ["\"", self.0, "\""].into_iter().try_for_each(|text| out.write_str(text))
    }
}

fn opinion(row: &Row) -> Option<&'static str> {
    row.result.as_ref().ok().and_then(Answer::opinion)
}

/// What a table has no room for.
fn messages(row: &Row, verdict: Verdict, further: Option<String>) -> Vec<Message> {
    let place = place(row.file(), row.line());
    let warning = |text: String| Message {
        text: failure::warning(&format!("{place}: {text}")),
        gist: format!("{}: {text}", row.file()),
    };
    let mut messages: Vec<_> = row.warnings().into_iter().chain(further).map(warning).collect();
    let text = match (&row.result, row.claimed_value()) {
        (Err(fault), _) => failure::report(fault, Some(&place)),
        (Ok(answer), Some(claim)) if verdict == Verdict::Wrong => {
            let when = row.iteration().map(|iteration| format!(" (at {iteration})")).unwrap_or_default();
            let quantity = row.quantity().unwrap_or_default();
            let title = format!("{place}{when}: {quantity} is {}, but the file says {claim}", answer.value);
            let help = row.explanation().map(|command| match command.len() {
                ..=LONGEST_COMMAND => format!("to see why: {command}"),
                _ => "--json gives the command that shows why".into(),
            });
            failure::wrong_claim(&title, row.line().zip(row.heading.source.as_deref()), help.as_deref())
        }
        _ => return messages,
    };
    messages.push(Message { gist: text.clone(), text });
    messages
}
