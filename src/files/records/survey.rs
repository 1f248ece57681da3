//! Tables whose header is missing, unknown or in a remark: what their first rows show.

use super::cells::is_remark;
use super::header::{Header, MAX_TITLE_LINES, SEPARATORS, split, without_link};
use super::headings::Headings;
use super::labels::is_labelled;
use super::models::{as_parametrisation, holds_curve};
use super::purpose::Purpose;
use super::shapes::{cut, has_word, inside, is_coordinate, is_number, is_word, items, names};
use super::wrapping::{dangles, is_filled};
use crate::quantities::Arity;

/// How many rows are looked at.
const SAMPLE_ROWS: usize = 50;

/// The first rows of a text, cut at one separator.
struct Survey {
    separator: char,
    /// Those that hold a curve and have the usual number of cells.
    rows: Vec<Vec<String>>,
    /// The places at which most of them have a curve.
    curves: Vec<usize>,
    /// A row of names above them, with its line counted from 1.
    heading: Option<(usize, Vec<String>)>,
    /// The names in a remark above them.
    remarked: Option<Vec<String>>,
}

/// How to read `head` as a table and how many of its lines to skip, or why it is a table that cannot be read.
/// `None` if it is no table, or just has a pair or an ideal on each line.
pub(crate) fn table(head: &str, purpose: &Purpose) -> Option<Result<(Header, usize), String>> {
    let survey = SEPARATORS.into_iter().filter_map(|separator| Survey::of(head, separator, purpose));
    let rank = |survey: &Survey| {
        let place = || survey.headings(purpose)?.ok()?.curve_place();
        let fits = purpose.columns.is_some() && place().is_some_and(|place| survey.curves.contains(&place));
        (survey.rows.len(), fits, survey.rows[0].len() > 1)
    };
    // Of the best, the first.
    let survey = survey.rev().max_by_key(rank)?;
    let skipped = survey.heading.as_ref().map_or(0, |heading| heading.0);
    let header = |headings| (Header { separator: survey.separator, headings }, skipped);
    Some(survey.headings(purpose)?.map(header))
}

/// For a text in which no curve was seen: its columns, if it seems to have some, and how to name the curves.
pub(crate) fn advice(head: &str, purpose: &Purpose) -> Option<String> {
    let mut lines = head.lines().filter(|line| is_filled(line));
    let (first, second) = (lines.next()?, lines.next()?);
    let names = |&separator: &char| {
        let (names, row) = (split(first, separator).ok()?, split(second, separator).ok()?);
        (names.len() > 1 && names.len() == row.len() && !first.contains(", ")).then_some(names)
    };
    let names: Vec<_> = SEPARATORS[..5].iter().find_map(names)?.iter().map(|name| without_link(name).into()).collect();
    Some(format!("no column is seen to hold curves; {}", purpose.advice("columns", &names, &[])))
}

impl Survey {
    fn of(head: &str, separator: char, purpose: &Purpose) -> Option<Self> {
        let lines = (1..).zip(head.lines()).filter(|line| is_filled(line.1)).take(MAX_TITLE_LINES + SAMPLE_ROWS);
        let lines = lines.filter_map(|(number, line)| Some((number, split(line, separator).ok()?)));
        let (mut above, mut rows, mut first) = (Vec::new(), Vec::new(), 0);
        for (number, cells) in lines {
            if cells.iter().any(|cell| holds_curve(cell)) {
                first = if rows.is_empty() { number } else { first };
                rows.push(cells);
            } else if rows.is_empty() {
                above.push((number, cells));
            }
            if rows.len() == SAMPLE_ROWS {
                break;
            }
        }
        let count = rows.len();
        let width =
            rows.iter().rev().map(Vec::len).max_by_key(|&n| rows.iter().filter(|row| row.len() == n).count())?;
        rows.retain(|row| row.len() == width);
        let most = |n: usize, is: fn(&str) -> bool| 2 * rows.iter().filter(|row| is(&row[n])).count() > rows.len();
        let mut curves: Vec<_> = (0..width).filter(|&n| most(n, holds_curve)).collect();
        // Beside curves in x and y, `QQ[a]/(a^2+1)` is a field and `2^3` a discriminant.
        let is_usual = |&n: &usize| most(n, |cell| names(cell).any(is_coordinate) || items(cell).is_some());
        if curves.iter().any(is_usual) && purpose.arity() == Arity::One {
            curves.retain(is_usual);
        }
        let filled = (0..width).filter(|&n| most(n, |cell| !cell.is_empty())).count();
        let is_whole = |cell: &String| !is_labelled(cell) && (separator != ' ' || !dangles(cell));
        let is_apart = separator != ' '
            || purpose.columns.is_some() && (curves.len() == 1 || purpose.arity() != Arity::One)
            || curves.len() == 1 && most(curves[0], |cell| items(cell).is_some_and(|list| list.len() > 1));
        let is_wide = filled > 1 || purpose.columns.is_some() && separator == ',';
        if 2 * rows.len() <= count || curves.is_empty() || !is_wide || !is_apart || !rows.iter().flatten().all(is_whole)
        {
            return None;
        }
        let is_name = |cell: &String| cell.contains(char::is_alphabetic) && (is_word(cell) || has_word(cell));
        let heading = above.into_iter().rfind(|(_, cells)| cells.len() == width && is_name(&cells[curves[0]]));
        let heading = heading.map(|(line, cells)| (line, cells.iter().map(|cell| without_link(cell).into()).collect()));
        let remarks = head.lines().take(first).filter(|line| is_remark(line));
        let fits = |names: &Vec<String>| {
            names.len() == width
                && purpose.columns.as_ref().map_or_else(
                    || Headings::named(names).curve_place().is_some_and(|place| curves.contains(&place)),
                    |columns| Headings::picked(columns, names, width).is_ok(),
                )
        };
        let remarked = remarks.filter_map(|remark| remarked_names(remark, separator)).filter(fits).last();
        Some(Self { separator, rows, curves, heading, remarked })
    }

    fn headings(&self, purpose: &Purpose) -> Option<Result<Headings, String>> {
        let row: Vec<_> = self.rows[0].iter().map(String::as_str).collect();
        let written = self.heading.as_ref().map(|heading| &heading.1).or(self.remarked.as_ref());
        let advice = |reason: String| match written {
            Some(names) => format!("{reason}; {}", purpose.advice("columns", names, &self.curves)),
            None => {
                let positions: Vec<_> = self.curves.iter().map(|n| (n + 1).to_string()).collect();
                format!("{reason}; it has {} columns and no header: {}", row.len(), purpose.command(&positions, None))
            }
        };
        if let Some(columns) = &purpose.columns {
            return Some(Headings::picked(columns, written.map_or(&[], |names| names), row.len()).map_err(advice));
        }
        let others: Vec<_> = (0..row.len()).filter(|n| !self.curves.contains(n) && !row[*n].is_empty()).collect();
        let is_count =
            |cell: &str| is_number(cell) || !cell.contains(|c: char| c.is_ascii_digit()) && !holds_curve(cell);
        let holds_numbers = |&n: &usize| {
            self.rows.iter().all(|row| is_count(&row[n])) && self.rows.iter().any(|row| is_number(&row[n]))
        };
        // The second curve of a pair may be as plain as `u`.
        let may_be_pairs = purpose.arity() != Arity::One && row.len() == 2 && self.heading.is_none();
        let is_labelled = self.separator == ':' && row.len() == 2 && self.curves == [1];
        if others.is_empty() || is_labelled && written.is_none() || may_be_pairs && !others.iter().any(holds_numbers) {
            return None;
        }
        // The comma in `u = t^2, v = t + 1` parts no columns.
        let is_one_curve =
            |two: &[String]| two.iter().all(|cell| cell.contains('=')) && as_parametrisation(&two.join(",")).is_some();
        let mut neighbours = self.rows.iter().flat_map(|row| row.windows(2));
        if purpose.arity() == Arity::One && written.is_none() && neighbours.any(is_one_curve) {
            return None;
        }
        let touches = |row: &Vec<String>| is_number(&row[0]) && row[1].starts_with(|c: char| c.is_ascii_digit());
        Some(match (&self.heading, &self.remarked) {
            (Some((_, names)), _) => Some(Headings::named(names))
                .filter(|headings| headings.curve_place().is_some())
                .ok_or_else(|| advice("no column has a name for a curve".into())),
            (None, Some(names)) => Ok(Headings::named(names)),
            _ if self.separator == ',' && row.len() == 2 && self.rows.iter().all(touches) => {
                Err(advice("the commas may stand between columns, or be decimal commas".into()))
            }
            _ => Headings::guessed(&row, &self.curves, ": ".contains(self.separator), purpose),
        })
    }
}

/// The names in a remark such as `# label:equation`, or the LMFDB's `#    [Label, Conductor, Equation]`.
fn remarked_names(remark: &str, separator: char) -> Option<Vec<String>> {
    let text = remark.trim().trim_start_matches(['#', '/']).trim();
    match inside(text) {
        Some(list) => Some(cut(list, &[',']).into_iter().map(|name| name.trim().into()).collect()),
        None => split(text, separator).ok(),
    }
}
