//! Curves that a table gives by their model: hyperelliptic as `[f, h]` or by coefficients, or by a₁, …, a₆.

use super::cells::{Cell, Record};
use super::names::{Key, Name};
use super::shapes::{folded, is_coordinate, is_number, is_polynomial, items, names, only_letter, unquoted};

/// What the databases call a column of curves, once [`folded`].
const EQUATIONS: [&str; 7] =
    ["eqn", "mineqn", "model", "planemodel", "minimalequation", "definingequation", "definingpolynomial"];
const A_INVARIANTS: [&str; 5] =
    ["ainvs", "ainvariants", "weierstrasscoefficients", "weierstrassequation", "weierstrassmodel"];

const HYPERELLIPTIC: &str = "two polynomials [f, h] in one variable are taken as the curve y^2 + h*y = f";
const COEFFICIENTS: &str =
    "two lists of numbers are taken as the coefficients of f and h, from degree 0 up, in the curve y^2 + h*y = f";
const WEIERSTRASS: &str = "a list [a1, a2, a3, a4, a6] is taken as y^2 + a1*x*y + a3*y = x^3 + a2*x^2 + a4*x + a6";
const SHORT_WEIERSTRASS: &str = "a list [a4, a6] is taken as y^2 = x^3 + a4*x + a6";
pub(super) const PARAMETRISATION: &str =
    "a pair in round brackets is taken as a parametrisation; for y^2 + h*y = f, write [f, h]";
const LINES: &str = "a polynomial f in one variable is taken as the lines f = 0; for y^2 = f, write [f, 0]";

/// Whether a database would keep its curves under this name.
pub(super) fn is_curve_name(written: &str) -> bool {
    let name = folded(written);
    EQUATIONS.contains(&&*name) || A_INVARIANTS.contains(&&*name)
}

/// What a list stands for.
enum Model {
    /// The equation, and the note on how it was made.
    Curve(String, &'static str),
    /// Why it has two readings.
    Doubtful(&'static str),
}

impl Model {
    /// `is_elliptic` tells that the items are known to be Weierstrass coefficients.
    fn of(list: &[&str], is_elliptic: bool) -> Option<Self> {
        let numbers = |text| items(text).filter(|list| list.iter().all(|item| is_number(item)));
        let is_constant = |item: &&str| {
            is_number(item) || is_elliptic && items(item).is_none() && !names(item).any(|name| "xy".contains(name))
        };
        Some(match *list {
            [a1, a2, a3, a4, a6] if list.iter().all(is_constant) => {
                Self::Curve(by_coefficients(&[a6, a4, a2, "1"], &[a3, a1]), WEIERSTRASS)
            }
            [a4, a6] if is_elliptic && list.iter().all(is_constant) => {
                Self::Curve(by_coefficients(&[a6, a4, "0", "1"], &[]), SHORT_WEIERSTRASS)
            }
            [_, ..] if list.iter().all(|item| is_number(item)) => Self::Doubtful(
                "a list of numbers has several readings, unless it is [a1, a2, a3, a4, a6]; for y^2 = f, write \
                 [[the coefficients of f from degree 0 up], []]",
            ),
            [f, h] if numbers(f).is_some() => {
                let (f, h) = (numbers(f)?, if h == "0" { Vec::new() } else { numbers(h)? });
                (f.len() > 3 || h.len() > 2).then(|| Self::Curve(by_coefficients(&f, &h), COEFFICIENTS))?
            }
            [f, h] if items(f).is_none() && items(h).is_none() => {
                let x = only_letter(f).or(only_letter(h)).filter(|&x| x != "y")?;
                let is_in_x = |text| names(text).all(|name| name == x);
                (is_in_x(f) && is_in_x(h)).then(|| Self::Curve(format!("y^2+({h})*y-({f})"), HYPERELLIPTIC))?
            }
            _ => return None,
        })
    }
}

/// The curve y² + h(x)·y = f(x), from coefficients that start at degree 0.
fn by_coefficients(f: &[&str], h: &[&str]) -> String {
    let mut text = "y^2".to_owned();
    for (coefficients, sign, y) in [(h, '+', "*y"), (f, '-', "")] {
        for (n, c) in coefficients.iter().enumerate().filter(|term| *term.1 != "0") {
            text += &format!("{sign}({c})*x^{n}{y}");
        }
    }
    text
}

/// Whether the text may be two elliptic curves as well as the coefficients of f and h.
pub(super) fn may_be_two_curves(text: &str) -> bool {
    let has_five = |item: &&str| items(item).is_some_and(|list| list.len() == 5 && list.into_iter().all(is_number));
    items(text).is_some_and(|list| list.len() == 2 && list.iter().all(has_five))
}

/// The text without the marks around it, if it has the shape of `(t^2, t^3)`, `(x, y) = (t^2, t^3)` or `x = t^2, y = t^3`.
pub(super) fn as_parametrisation(text: &str) -> Option<&str> {
    let text = text.trim().trim_end_matches([',', ';']).trim_matches('"');
    let pair = |text: &'_ str| text.trim_start().starts_with('(') && items(text).is_some_and(|list| list.len() == 2);
    let is_free = |text: &str| names(text).next().is_some() && !names(text).any(is_coordinate);
    let is_one = match text.split('=').collect::<Vec<_>>()[..] {
        [both] | [_, both] => pair(both) && is_free(both),
        // In `v = u^3, p = 5`, the second equation is no coordinate.
        [first, between, y] => between.rsplit_once(',').is_some_and(|(x, second)| {
            let sets_coordinates = [first, second].iter().all(|target| names(target).any(is_coordinate));
            is_free(&format!("{x} {y}")) && (sets_coordinates || names(x).any(|a| names(y).any(|b| a == b)))
        }),
        _ => false,
    };
    is_one.then_some(text)
}

/// Whether the text is a list that stands for one curve, and cannot be a list of curves.
pub(super) fn is_model(text: &str) -> bool {
    items(text).is_some_and(|list| matches!(Model::of(&list, false), Some(Model::Curve(..))))
        && !may_be_two_curves(text)
}

/// Whether a cell is a polynomial, a model, or a list of polynomials.
pub(super) fn holds_curve(cell: &str) -> bool {
    items(cell).map_or_else(|| is_polynomial(cell), |list| is_model(cell) || list.into_iter().all(is_polynomial))
        && cell.contains(char::is_alphanumeric)
}

/// Replaces a model in `record` by its equation, and returns the note on that. `takes_one` tells that the record is
/// about one curve, and `is_whole` that the question is about all of that curve.
pub(super) fn expand(record: &mut Record, takes_one: bool, is_whole: bool) -> Option<&'static str> {
    let is_curve = |(name, cell): &(Name, Cell)| match name.key {
        Key::Curve => true,
        Key::F if record.is_bare => false,
        Key::F => takes_one || cell.as_text().is_some() && record.get(Key::G).is_none(),
        Key::Curves => takes_one && matches!(cell, Cell::List(_)),
        _ => false,
    };
    let place = record.cells.iter().position(is_curve)?;
    let (name, cell) = &record.cells[place];
    let text = match cell {
        Cell::List(cells) if cells.len() == 1 => cells[0].written(),
        cell => cell.written(),
    };
    let text = &*text;
    let list = items(text).map(|list| list.into_iter().map(|item| unquoted(item).unwrap_or(item)).collect::<Vec<_>>());
    let has_second_curve = record.get(Key::G).and_then(Cell::as_text).is_some_and(|g| !is_number(g));
    let h = record.get(Key::H).and_then(Cell::as_text).filter(|_| takes_one && !has_second_curve);
    let with_h = h.and_then(|h| Model::of(&[text, h], false)).filter(|model| matches!(model, Model::Curve(..)));
    let takes_h = with_h.is_some();
    let model = with_h.or_else(|| Model::of(list.as_ref()?, A_INVARIANTS.contains(&&*folded(&name.text))));
    let parametrisation = record.parametrisation.take().or_else(|| as_parametrisation(text).map(str::to_owned));
    let parametrisation = parametrisation.filter(|_| takes_one);
    let (mut key, mut note) = (name.key, None);
    let cell = match (model, list.as_deref()) {
        (model, _) if parametrisation.is_some() => {
            note = model.map(|_| PARAMETRISATION);
            Cell::Text(parametrisation?)
        }
        (Some(Model::Curve(equation, how)), _) => {
            (note, record.is_model) = (Some(how), true);
            Cell::Text(equation)
        }
        (Some(Model::Doubtful(reason)), _) => {
            record.fail(reason);
            return None;
        }
        (None, None) => return (takes_one && is_whole && only_letter(text).is_some()).then_some(LINES),
        (None, Some(&[f])) if takes_one && is_whole && only_letter(f).is_some() => {
            record.fail("[f] in one variable may mean f = 0 or y^2 = f; write f or [f, 0]");
            return None;
        }
        (None, Some(&[f])) => Cell::Text(f.into()),
        (None, Some(list)) => {
            key = Key::Curves;
            Cell::List(list.iter().map(|&item| Cell::Text(item.into())).collect())
        }
    };
    // A list that has become one curve is that curve.
    let key = if key == Key::Curves && cell.as_text().is_some() { Key::F } else { key };
    (record.cells[place].0.key, record.cells[place].1) = (key, cell);
    record.cells.retain(|cell| !takes_h || cell.0.key != Key::H);
    note
}
