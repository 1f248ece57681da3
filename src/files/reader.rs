//! Opening a file, and reading it as a stream of items.

use std::fs::File;
use std::io;
use std::path::Path;

use super::decode::{self, Text};
use super::recognise::{self, Format, Layout};
use super::records::{Columns, Piece, Purpose, json, lists, plain, table};
use super::run::{self, Programs, System};
use super::unpack::{Content, unpack};
use super::workbook::{self, Sheet};
use super::{Entry, Item, sage, singular};
use crate::arithmetic::context::Context;
use crate::error::{Error, excerpt};
use crate::limits::Limit;
use crate::quantities::Quantity;

/// How much of a file is looked at to recognise it.
const HEAD_BYTES: usize = 1 << 20;
/// The most characters of a line that are kept to show beside a wrong claim.
const LONGEST_SOURCE: usize = 120;

/// What the user says about how files are to be read.
#[derive(Clone, Debug, Default)]
pub(crate) struct Settings {
    /// `None` leaves it to the content.
    pub(crate) format: Option<Format>,
    /// What records ask for if they do not say. Empty if nothing was named.
    pub(crate) quantities: Vec<&'static Quantity>,
    pub(crate) columns: Option<Columns>,
    /// Whether claims are checked, so that a cell which may be one must not be passed over.
    pub(crate) checks: bool,
    /// Whether the file is one record that was made from the arguments of a command.
    pub(crate) is_argument: bool,
}

/// A file whose format is known.
pub(crate) enum Opened {
    Records(Reader),
    Script(Script),
}

/// Singular or Sage text, which is read whole: any line may change the meaning of the next.
pub(crate) struct Script {
    format: Format,
    pub(crate) text: String,
}

/// The items of one file.
pub(crate) struct Reader(Items);

enum Items {
    Records(Box<Records>),
    Listed(std::vec::IntoIter<Item>),
}

/// The records of a text, or of the sheets of a workbook.
struct Records {
    source: Source,
    /// Those that are still to come, each with its name.
    sheets: std::vec::IntoIter<(String, Source)>,
    purpose: Purpose,
    /// Warnings about the file, for the next record.
    remarks: Vec<String>,
    /// The notes on the layout that a record has shown already.
    told: Vec<&'static str>,
}

enum Source {
    Json(json::Objects),
    Table(table::Rows),
    Plain(plain::Lines),
    Statements(Box<lists::Lists>),
}

/// Starts to read `source`, which a command would call `name`.
pub(crate) fn open(source: decode::Source, name: &str, settings: &Settings) -> io::Result<Opened> {
    let Settings { mut format, quantities, columns, checks, is_argument } = settings.clone();
    let purpose = Purpose { file: name.into(), quantities, columns, checks, is_argument };
    let mut text = match unpack(source)? {
        Content::Text(source) => Text::new(source),
        Content::Archive(source) => return Ok(Records::of_sheets(workbook::sheets(source)?, purpose)?.opened()),
    };
    // Records are recognised by their first line, so that a program can send one and wait for its answer.
    let mut first_line_seen = format == Some(Format::Json) && purpose.columns.is_none();
    while !text.ended() && text.head().len() < HEAD_BYTES && !(first_line_seen && format.is_some()) {
        text.grow()?;
        if !first_line_seen && let Some((line, _)) = text.head().split_once('\n') {
            first_line_seen = true;
            format = format.or_else(|| recognise::first_line(line, &purpose));
        }
    }
    let format = match recognise::layout(text.head(), format, &purpose)? {
        Layout::Script(format) => format,
        layout => return Ok(Records::new(Source::new(text, layout, format.is_some(), &purpose), purpose).opened()),
    };
    let text = text.into_string()?;
    let Some(ideals) = singular::ideals_without_ring(&text).filter(|_| format == Format::Singular) else {
        return Ok(Opened::Script(Script { format, text }));
    };
    let pairs: Vec<_> = ideals.into_iter().map(|(line, text)| Item::Record(plain::without_ring(line, &text))).collect();
    Ok(Opened::Records(Reader(Items::Listed(pairs.into_iter()))))
}

impl Source {
    fn new(text: Text, layout: Layout, is_dialogue: bool, purpose: &Purpose) -> Self {
        match layout {
            Layout::Json => Self::Json(json::Objects::new(text, purpose)),
            Layout::Table(start) => Self::Table(table::Rows::new(text, start, purpose)),
            Layout::Statements(sign) => Self::Statements(Box::new(lists::Lists::new(text, sign, purpose))),
            Layout::Lines | Layout::Script(_) => Self::Plain(plain::Lines::new(text, is_dialogue, purpose)),
        }
    }
}

impl Records {
    fn new(source: Source, purpose: Purpose) -> Self {
        Self { source, sheets: Vec::new().into_iter(), purpose, remarks: Vec::new(), told: Vec::new() }
    }

    fn opened(self) -> Opened {
        Opened::Records(Reader(Items::Records(Box::new(self))))
    }

    /// Reads each sheet that has curves, and names the others.
    fn of_sheets(sheets: Vec<Sheet>, purpose: Purpose) -> io::Result<Self> {
        let (mut sources, mut faults) = (Vec::new(), Vec::new());
        for Sheet { name, text } in sheets {
            let head = &text[..(0..=HEAD_BYTES).rfind(|&end| text.is_char_boundary(end)).unwrap_or_default()];
            match recognise::layout(head, None, &purpose) {
                Ok(Layout::Script(_)) => faults.push((name, io::Error::other("it holds code"))),
                Ok(layout) => sources.push((name, Source::new(Text::of(&text), layout, false, &purpose))),
                Err(error) => faults.push((name, error)),
            }
        }
        let mut remarks: Vec<_> =
            faults.iter().map(|(name, error)| format!("the sheet `{}` is not read: {error}", excerpt(name))).collect();
        let mut sheets = sources.into_iter();
        let Some((name, source)) = sheets.next() else {
            return Err(io::Error::other(if remarks.is_empty() { "it is empty".into() } else { remarks.join("; ") }));
        };
        remarks.extend((sheets.len() > 0).then(|| start_of_sheet(&name)));
        Ok(Self { sheets, remarks, ..Self::new(source, purpose) })
    }

    fn next(&mut self) -> io::Result<Option<Piece>> {
        loop {
            let piece = match &mut self.source {
                Source::Json(objects) => objects.next(),
                Source::Table(rows) => rows.next(),
                Source::Plain(lines) => lines.next(),
                Source::Statements(lists) => lists.next(),
            };
            let Some(mut piece) = piece? else {
                let Some((name, source)) = self.sheets.next() else { return Ok(None) };
                self.source = source;
                self.remarks.push(start_of_sheet(&name));
                continue;
            };
            if !self.remarks.is_empty() {
                piece = Piece::Record(piece.record());
            }
            if let Piece::Record(record) = &mut piece {
                record.warnings.append(&mut self.remarks);
                self.purpose.finish(record, &mut self.told);
            }
            return Ok(Some(piece));
        }
    }
}

fn start_of_sheet(name: &str) -> String {
    format!("from here on, the lines are the rows of the sheet `{}`", excerpt(name))
}

impl Script {
    /// Interprets the script. `output` is what it printed, if that was saved apart.
    pub(crate) fn entries(&self, output: Option<&str>, context: &Context) -> Vec<Entry> {
        match (self.format, output) {
            (Format::Singular, None) => singular::read(&self.text, context),
            (Format::Singular, Some(output)) => singular::read_with_output(&self.text, output, context),
            (_, None) => sage::read(&self.text, context),
            (_, Some(output)) => sage::read_with_output(&self.text, output, context),
        }
    }

    /// Executes the script, which is in the file `path`.
    pub(crate) fn run(&self, path: &Path, programs: &Programs, context: &Context) -> Vec<Entry> {
        let system = if self.format == Format::Singular { System::Singular } else { System::Sage };
        run::run_script(&run::Script { path, text: &self.text, system, programs }, context)
    }

    /// The script's `entries` as a stream, those that have a claim with the text of their line.
    pub(crate) fn reader(&self, entries: Vec<Entry>) -> Reader {
        let lines: Vec<_> = self.text.lines().collect();
        let item = |entry: Entry| {
            let line = lines.get(entry.line.wrapping_sub(1)).filter(|_| entry.claim.is_some()).map(|line| line.trim());
            let source = line.map(|line| match line.char_indices().nth(LONGEST_SOURCE) {
                Some((end, _)) => format!("{}...", &line[..end]).into(),
                None => line.into(),
            });
            Item::Entry { entry: Box::new(entry), source }
        };
        Reader(Items::Listed(entries.into_iter().map(item).collect::<Vec<_>>().into_iter()))
    }
}

impl Reader {
    /// The next item. After an error, nothing more can be read.
    pub(crate) fn next(&mut self) -> io::Result<Option<Item>> {
        match &mut self.0 {
            Items::Records(records) => Ok(records.next()?.map(Item::Record)),
            Items::Listed(items) => Ok(items.next()),
        }
    }
}

/// The text of a file in any of the encodings that are read, and perhaps compressed.
pub(crate) fn read_text(path: &Path) -> io::Result<String> {
    let (Content::Text(source) | Content::Archive(source)) = unpack(Box::new(File::open(path)?))?;
    Text::new(source).into_string()
}

/// The error for the file `name`, which cannot be read.
pub(crate) fn unreadable(name: &str, error: io::Error) -> Error {
    match error.downcast::<Limit>() {
        Ok(limit) => limit.into(),
        Err(error) => Error::Invalid(format!("cannot read {name}: {}", describe(&error))),
    }
}

/// The message of `error`, without the system's number for it.
pub(crate) fn describe(error: &io::Error) -> String {
    let message = error.to_string();
    message.split(" (os error").next().unwrap_or_default().to_owned()
}
