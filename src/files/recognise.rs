//! Telling the layout of a text from its start.

use std::io;

use super::decode::with_plain_spaces;
use super::records::header::{self, Header};
use super::records::lists::{self, Sign};
use super::records::{Purpose, json, plain, survey};
use super::{is_remark, sage, singular};

/// The kinds of file that a user may name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Format {
    Singular,
    Sage,
    Json,
    Table,
    #[cfg_attr(not(feature = "cli"), expect(dead_code))]
    Plain,
}

/// The ways to read a text, each with its own reader.
pub(super) enum Layout {
    Script(Format),
    Json,
    /// With its header and the number of lines above its rows, unless the reader is to find them.
    Table(Option<(Header, usize)>),
    Statements(Sign),
    Lines,
}

fn is_notebook(text: &str) -> bool {
    text.starts_with('{') && (text.contains("\"cell_type\"") || text.contains("\"nbformat\""))
}

/// The format that one line is enough to show.
pub(super) fn first_line(line: &str, purpose: &Purpose) -> Option<Format> {
    if line.starts_with("{\"") && line.contains(':') && line.trim_end().ends_with('}') && !is_notebook(line) {
        return Some(Format::Json);
    }
    header::title(line, purpose).map(|_| Format::Table)
}

/// The layout of a text that starts with `head`, in `format` if that is known.
pub(super) fn layout(head: &str, format: Option<Format>, purpose: &Purpose) -> io::Result<Layout> {
    let head = &with_plain_spaces(head);
    let layout = match format {
        None => by_content(head, purpose)?,
        Some(format @ (Format::Singular | Format::Sage)) => Layout::Script(format),
        Some(Format::Json) => Layout::Json,
        Some(Format::Table) if header::title(head, purpose).is_some() => Layout::Table(None),
        Some(Format::Table) => headless(head, purpose)?.unwrap_or(Layout::Table(None)),
        // A sender on a pipe may be waiting for the answer to this one line, and one line shows little.
        Some(Format::Plain) if head.lines().nth(1).is_none() && purpose.columns.is_none() => {
            lists::recognise(head, purpose).filter(|&sign| sign == Sign::List).map_or(Layout::Lines, Layout::Statements)
        }
        Some(Format::Plain) => match lists::recognise(head, purpose) {
            Some(sign) => Layout::Statements(sign),
            None => headless(head, purpose)?.unwrap_or(Layout::Lines),
        },
    };
    match layout {
        Layout::Script(_) | Layout::Lines if purpose.columns.is_some() => {
            Err(io::Error::other("it has no columns, keys or assigned names that fit --columns"))
        }
        Layout::Json => json::check_keys(head, purpose).map(|()| layout).map_err(io::Error::other),
        _ => Ok(layout),
    }
}

fn headless(head: &str, purpose: &Purpose) -> io::Result<Option<Layout>> {
    Ok(survey::table(head, purpose).transpose().map_err(io::Error::other)?.map(|start| Layout::Table(Some(start))))
}

fn by_content(head: &str, purpose: &Purpose) -> io::Result<Layout> {
    let remarks = head.split_inclusive('\n').take_while(|line| line.trim().is_empty() || is_remark(line));
    let (remarks, body) = head.split_at(remarks.map(str::len).sum());
    let (body, title) = (body.trim_start(), header::title(head, purpose));
    let has_prompt = || head.lines().any(|line| line.trim_start().starts_with("sage: "));
    // In code, a line such as `f,g;` comes after the assignments that define f and g.
    let is_code = |line: &&str| line.contains('=') && !line.starts_with("sep=") && !is_remark(line);
    if is_notebook(body) {
        return Ok(Layout::Script(Format::Sage));
    } else if is_json(body) {
        return Ok(Layout::Json);
    } else if title.as_ref().is_some_and(|lines| !lines.iter().any(is_code)) {
        return Ok(Layout::Table(None));
    } else if singular::recognise(head) && !has_prompt() {
        // Singular's signs are the narrower: `ring r = QQ[x,y];` has one of Sage's too.
        return Ok(Layout::Script(Format::Singular));
    }
    let sign = lists::recognise(head, purpose);
    // The LMFDB's downloads end with functions for their data, which they do not call.
    let is_data = remarks.contains("downloaded from the LMFDB")
        && ["columns", "data", "labels"].iter().any(|name| body.starts_with(name));
    let only_lists = |sign| purpose.columns.is_some() || is_data || !has_prompt() && !does_more(head, sign);
    if !sign.is_some_and(only_lists) && sage::recognise(head) {
        Ok(Layout::Script(Format::Sage))
    } else if title.is_some() {
        Ok(Layout::Table(None))
    } else if body.lines().take(20).any(|line| line.starts_with("{\"") && line.contains(':')) {
        Ok(Layout::Json)
    } else if let Some(sign) = sign {
        Ok(Layout::Statements(sign))
    } else if let Some(table) = headless(head, purpose)? {
        Ok(table)
    } else if plain::recognise(head, purpose) {
        Ok(Layout::Lines)
    } else if body.is_empty() {
        Err(io::Error::other("it is empty"))
    } else {
        Err(io::Error::other(survey::advice(head, purpose).unwrap_or_else(|| {
            "it is not Singular or Sage text, JSON, a table, or a list of polynomials; --input-format names the format"
                .into()
        })))
    }
}

/// Braces may also hold a list of polynomials, which has no colon.
fn is_json(body: &str) -> bool {
    let object = body.strip_prefix('[').unwrap_or(body).trim_start();
    let is_empty = || object.strip_prefix('{').unwrap_or(object).trim_start().starts_with([']', '}']);
    let has_key = || {
        object.lines().filter(|line| !line.trim().is_empty()).take(3).any(|line| line.replace(":=", "").contains(':'))
    };
    object.starts_with([']', '{']) && (is_empty() || has_key())
}

/// Whether code that may be Sage's does more than list curves, so that it may ask something about them.
fn does_more(head: &str, sign: Sign) -> bool {
    let is_part = |c: char| c.is_alphanumeric() || c == '_';
    let calls_method = |line: &str| {
        line.split('.')
            .skip(1)
            .any(|rest| rest.starts_with(char::is_alphabetic) && rest.trim_start_matches(is_part).starts_with('('))
    };
    let acts = |line: &str| {
        ["import ", "print", "assert", "load(", "defined by", "Ideal ("].iter().any(|word| line.contains(word))
    };
    head.lines()
        .filter(|line| !is_remark(line))
        .any(|line| calls_method(line) || sign != Sign::Definition && acts(line))
}
