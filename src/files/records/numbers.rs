//! Numbers as pandas and spreadsheets write them in cells: `1e-05`, `7.0` for a field, and a decimal comma.

use super::cells::{Cell, Record};
use super::names::Key;
use super::shapes::{cut, is_number};

/// A larger exponent is no float's, and is left to the parser.
const MAX_FLOAT_EXPONENT: usize = 400;

/// Respells the floats among the coordinates, and a characteristic that became a float.
pub(super) fn respell_floats(record: &mut Record) {
    fn coordinate(cell: &mut Cell) {
        match cell {
            Cell::Text(text) | Cell::Number(text) => *text = without_exponent(text).unwrap_or(std::mem::take(text)),
            Cell::List(cells) => cells.iter_mut().for_each(coordinate),
            _ => {}
        }
    }
    for (name, cell) in &mut record.cells {
        match (name.key, cell) {
            (Key::Coordinate(_) | Key::Point | Key::At, cell) => coordinate(cell),
            (Key::Field | Key::Characteristic, Cell::Text(text) | Cell::Number(text)) => {
                // A float has lost digits of any longer prime, and 1.009 may be 1009.
                let whole = text.strip_suffix(".0").or(text.strip_suffix(",0")).or(text.strip_suffix(".00"));
                if let Some(digits) = whole.filter(|digits| is_number(digits) && digits.len() <= f64::DIGITS as usize) {
                    text.truncate(digits.len());
                }
            }
            _ => {}
        }
    }
}

/// The plain decimal for `2.5e-05` or `1E+3`. In `2e-1` the letter may be a generator of the field.
fn without_exponent(text: &str) -> Option<String> {
    let (mantissa, exponent) = text.trim().split_once(['e', 'E'])?;
    let (sign, mantissa) = mantissa.strip_prefix('-').map_or(("", mantissa), |rest| ("-", rest));
    let (units, places) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let shift = exponent.parse::<isize>().ok().filter(|shift| shift.unsigned_abs() <= MAX_FLOAT_EXPONENT)?;
    let digits = [units, places].concat();
    if units.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) || text.contains('e') && exponent.len() < 3
    {
        return None;
    }
    Some(match usize::try_from(units.len() as isize + shift) {
        Ok(point) if point >= digits.len() => format!("{sign}{digits}{}", "0".repeat(point - digits.len())),
        Ok(point @ 1..) => format!("{sign}{}.{}", &digits[..point], &digits[point..]),
        _ => format!("{sign}0.{}{digits}", "0".repeat(shift.unsigned_abs() - units.len())),
    })
}

/// Respells the decimal commas in a row of a table, and returns a note if there were any.
pub(super) fn respell_commas(record: &mut Record, separator: char) -> Option<&'static str> {
    let mut note = None;
    for (name, cell) in &mut record.cells {
        let Cell::Text(text) = cell else { continue };
        if name.key == Key::Other || !text.contains([',', ';']) {
            continue;
        }
        let respelled = match name.key {
            Key::Coordinate(_) => with_points(text),
            // Semicolons stand between the cells or the coordinates where commas are taken.
            Key::F | Key::G | Key::H | Key::Curve | Key::Numbered(..) if separator == ';' => with_points(text),
            Key::Point | Key::At => text.trim_matches(['(', ')']).split_once(';').and_then(|(x, y)| {
                let [x, y] = [x, y].map(|part| with_points(part.trim()).filter(|number| is_number(number)));
                Some(format!("{}, {}", x?, y?))
            }),
            // Any other claim with a comma may be a list.
            Key::Expected | Key::Claimed | Key::Named(_) if text.starts_with("0,") || text.ends_with(",0") => {
                with_points(text).filter(|number| is_number(number))
            }
            _ => None,
        };
        if let Some(respelled) = respelled.filter(|respelled| respelled != text) {
            note = note.or(text.contains(',').then_some("a comma between digits is taken as a decimal point"));
            *text = respelled;
        }
    }
    note
}

/// The text with a point for each comma outside brackets, unless one may be something else, as in `1,000`.
fn with_points(text: &str) -> Option<String> {
    let parts = cut(text, &[',']);
    let is_decimal = |pair: &[&str]| {
        let is_digit = |c: char| c.is_ascii_digit();
        let (before, after) = (pair[0].trim_end_matches(is_digit), pair[1].trim_start_matches(is_digit));
        let (units, places) = (&pair[0][before.len()..], pair[1].len() - after.len());
        let may_be_thousands = places == 3 && units.len() <= 3 && !units.starts_with('0');
        let follows_more = before.ends_with(|c: char| c.is_alphabetic() || "^.".contains(c));
        !units.is_empty() && places > 0 && !may_be_thousands && !follows_more
    };
    parts.windows(2).all(is_decimal).then(|| parts.join("."))
}
