//! Recognising a file by its content, and reading it as a stream of items.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use super::decode::{Text, check_length, with_plain_spaces};
use super::records::{Columns, json, plain, table};
use super::run::{self, Programs, System};
use super::{Entry, Item, is_remark, sage, singular};
use crate::arithmetic::context::Context;
use crate::error::Error;
use crate::limits::Limit;
use crate::quantities::Quantity;

/// How much of a file is looked at to recognise it.
const HEAD_BYTES: usize = 1 << 20;
/// The most characters of a line that are kept to show beside a wrong claim.
const LONGEST_SOURCE: usize = 120;

/// The kinds of file, each with its own reader.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Format {
    Singular,
    Sage,
    Json,
    Table,
    Plain,
}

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
pub(crate) struct Reader(Source);

enum Source {
    Json(json::Objects),
    Table(table::Rows),
    Plain(plain::Lines),
    Listed(std::vec::IntoIter<Item>),
}

/// Starts to read `source`, which a command would call `name`.
pub(crate) fn open(source: Box<dyn Read + Send>, name: &str, settings: &Settings) -> io::Result<Opened> {
    if settings.columns.is_some() {
        let command = if settings.checks { "check" } else { "batch" };
        return Err(io::Error::other(format!("`{command}` cannot apply --columns to {name}")));
    }
    let mut text = Text::new(source);
    let (mut format, quantity) = (settings.format, settings.quantities.first().copied());
    // Records are recognised by their first line, so that a program can send one and wait for its answer.
    let mut first_line_seen = false;
    while !text.ended() && text.head().len() < HEAD_BYTES && format.is_none() {
        text.grow()?;
        if !first_line_seen && let Some((line, _)) = text.head().split_once('\n') {
            first_line_seen = true;
            format = recognise_first_line(line);
        }
    }
    let source = match format.map_or_else(|| recognise(&with_plain_spaces(text.head()), quantity), Ok)? {
        format @ (Format::Singular | Format::Sage) => {
            let text = text.into_string()?;
            let Some(ideals) = singular::ideals_without_ring(&text).filter(|_| format == Format::Singular) else {
                return Ok(Opened::Script(Script { format, text }));
            };
            let pairs: Vec<_> =
                ideals.into_iter().map(|(line, text)| Item::Record(plain::without_ring(line, &text))).collect();
            Source::Listed(pairs.into_iter())
        }
        Format::Json => Source::Json(json::Objects::new(text)),
        Format::Table => Source::Table(table::Rows::new(text)),
        Format::Plain if plain::is_one_a_line(quantity) => Source::Plain(plain::Lines::new(text)),
        Format::Plain => {
            // The polynomials of a lone pair may be longer than the head.
            while !text.ended() && plain::may_be_lone_pair(text.head()) {
                check_length(text.head().len())?;
                let doubled = 2 * text.head().len();
                while !text.ended() && text.head().len() <= doubled {
                    text.grow()?;
                }
            }
            match plain::lone_pair(text.head()) {
                Some(pair) => Source::Listed(vec![Item::Record(pair)].into_iter()),
                None => Source::Plain(plain::Lines::new(text)),
            }
        }
    };
    Ok(Opened::Records(Reader(source)))
}

fn is_notebook(text: &str) -> bool {
    text.starts_with('{') && (text.contains("\"cell_type\"") || text.contains("\"nbformat\""))
}

fn recognise_first_line(line: &str) -> Option<Format> {
    if line.starts_with("{\"") && line.trim_end().ends_with('}') && !is_notebook(line) {
        return Some(Format::Json);
    }
    table::title(line).map(|_| Format::Table)
}

fn recognise(head: &str, quantity: Option<&Quantity>) -> io::Result<Format> {
    let remarks = head.split_inclusive('\n').take_while(|line| line.trim().is_empty() || is_remark(line));
    let body = head[remarks.map(str::len).sum()..].trim_start();
    let title = table::title(head);
    // In code, a line such as `f,g;` comes after the assignments that define f and g.
    let is_code = |line: &&str| line.contains('=') && !line.starts_with("sep=") && !is_remark(line);
    if is_notebook(body) {
        Ok(Format::Sage)
    } else if body.strip_prefix('[').unwrap_or(body).trim_start().starts_with(['{', ']']) {
        Ok(Format::Json)
    } else if title.as_ref().is_some_and(|lines| !lines.iter().any(is_code)) {
        Ok(Format::Table)
    } else if singular::recognise(head) && !head.lines().any(|line| line.trim_start().starts_with("sage: ")) {
        // Singular's signs are the narrower: `ring r = QQ[x,y];` has one of Sage's too.
        Ok(Format::Singular)
    } else if sage::recognise(head) {
        Ok(Format::Sage)
    } else if title.is_some() {
        Ok(Format::Table)
    } else if body.lines().take(20).any(|line| line.starts_with("{\"")) {
        Ok(Format::Json)
    } else if plain::recognise(head, quantity) {
        Ok(Format::Plain)
    } else if body.is_empty() {
        Err(io::Error::other("it is empty"))
    } else {
        Err(io::Error::other(
            "it is not Singular or Sage text, JSON, a table with columns `f` and `g`, or pairs of polynomials; \
             --input-format names the format",
        ))
    }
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
        Reader(Source::Listed(entries.into_iter().map(item).collect::<Vec<_>>().into_iter()))
    }
}

impl Reader {
    /// The next item. After an error, nothing more can be read.
    pub(crate) fn next(&mut self) -> io::Result<Option<Item>> {
        let piece = match &mut self.0 {
            Source::Json(objects) => objects.next(),
            Source::Table(rows) => rows.next(),
            Source::Plain(lines) => lines.next(),
            Source::Listed(items) => return Ok(items.next()),
        };
        Ok(piece?.map(Item::Record))
    }
}

/// The text of a file in any of the encodings that are read.
pub(crate) fn read_text(path: &Path) -> io::Result<String> {
    Text::new(Box::new(File::open(path)?)).into_string()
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
