//! Which cells of a record hold its curves, its point and its other texts.

use std::borrow::Cow;

use super::cells::{Cell, Record, split_list};
use super::names::{Key, Name};
use crate::error::{Result, excerpt};
use crate::files::invalid;
use crate::quantities::Quantity;

/// The most unused cells that a warning names.
const MOST_NAMED: usize = 12;

/// A curve, with the name under which a mistake in it is reported.
pub(super) type CurveText = (Cow<'static, str>, String);

/// The curves of a record.
pub(super) struct CurveTexts {
    pub(super) texts: Vec<CurveText>,
    /// A list is used whole. Of `f`, `g` and `h`, a quantity takes as many as it needs.
    is_list: bool,
    is_bare: bool,
}

impl CurveTexts {
    pub(super) fn of(&self, quantity: &Quantity) -> Result<&[CurveText]> {
        match (quantity.arity.count(), &self.texts[..]) {
            (None, all) => Ok(all),
            (Some(wanted), all) if self.is_list && wanted == all.len() => Ok(all),
            (Some(wanted), all) if self.is_list => Err(invalid(self.miscount(quantity, wanted, all.len()))),
            (Some(1), all @ [_, ..]) => Ok(&all[..1]),
            (Some(_), all @ [_, (second, _), ..]) if second == "g" => Ok(&all[..2]),
            _ => Err(invalid("the record has no `g`; for one curve, name a `quantity` such as milnor")),
        }
    }

    fn miscount(&self, quantity: &Quantity, wanted: usize, found: usize) -> String {
        match (self.is_bare, wanted, found) {
            (false, 1, _) => format!("`{}` takes one curve, not {found}", quantity.name),
            (false, ..) => format!("`{}` takes two curves, not {found}", quantity.name),
            (true, 1, _) => format!(
                "`{}` takes one polynomial a line, found {found} values; a table needs a header such as `f,expected`",
                quantity.name
            ),
            (true, _, ..2) => {
                "expected two polynomials with a comma, a semicolon or a tab between them, and all brackets \
                 closed (Singular's `write` keeps only the first entry of a list); --quantity milnor, for one, reads \
                 one curve a line"
                    .into()
            }
            (true, ..) => format!(
                "expected two polynomials, found {found} values; a table needs a header such as `f,g,expected` \
                 (Singular's `write` joins two ideals into one line)"
            ),
        }
    }
}

/// The coordinates as the text of a point, if there are two or three.
pub(super) fn joined_point<'a>(cells: impl ExactSizeIterator<Item = &'a Cell>) -> Option<String> {
    let separator = [",", ":"].get(cells.len().checked_sub(2)?)?;
    // A decimal comma must not make a further coordinate.
    let coordinate = |text: &str| if text.contains([',', ':']) { format!("({text})") } else { text.to_owned() };
    Some(cells.map(|cell| cell.as_text().map(coordinate)).collect::<Option<Vec<_>>>()?.join(separator))
}

/// The digits of a whole number, as a table writes it.
fn bare_number(text: &str) -> Option<&str> {
    let number = text.trim();
    let number = number.strip_suffix(".0").unwrap_or(number);
    let digits = number.strip_prefix('-').unwrap_or(number);
    (!digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit())).then_some(number)
}

/// Each method takes the cells that it uses, so that the rest can be named.
impl Record {
    pub(super) fn text(&mut self, key: Key) -> Option<String> {
        let (name, cell) = self.take_only(key)?;
        let text = cell.into_text();
        if text.is_none() {
            self.fail(format!("`{}` must be a string", name.text));
        }
        text
    }

    /// As [`text`](Self::text), but a cell of another type is left unused.
    pub(super) fn plain_text(&mut self, key: Key) -> Option<String> {
        self.get(key)?.as_text()?;
        self.take(key)?.1.into_text()
    }

    /// A string, or a list of strings.
    pub(super) fn names(&mut self, key: Key) -> Option<String> {
        match self.get(key)? {
            Cell::List(cells) if cells.iter().all(|cell| cell.as_text().is_some()) => {
                let list = cells.iter().filter_map(Cell::as_text).collect::<Vec<_>>().join(",");
                self.take_only(key).map(|_| list).filter(|list| !list.is_empty())
            }
            _ if matches!(key, Key::Vars | Key::Quantity) => self.text(key),
            _ => self.plain_text(key),
        }
    }

    /// The definitions under `let`: a string, or a list of strings.
    pub(super) fn definitions(&mut self) -> Option<String> {
        match self.get(Key::Let)? {
            Cell::List(cells) if cells.iter().all(|cell| cell.as_text().is_some()) => {
                let lines = cells.iter().filter_map(Cell::as_text).collect::<Vec<_>>().join("\n");
                self.take_only(Key::Let).map(|_| lines)
            }
            _ => self.text(Key::Let),
        }
    }

    /// The id, which stays an integer if JSON gave it as one.
    pub(super) fn id(&mut self) -> Option<serde_json::Value> {
        let number = match self.get(Key::Id)? {
            Cell::Number(digits) => digits.parse::<i64>().ok(),
            Cell::List(_) => return self.names(Key::Id).map(Into::into),
            cell => cell.as_text().map(|_| None)?,
        };
        let text = self.text(Key::Id)?;
        Some(number.map_or_else(|| text.into(), Into::into))
    }

    /// As many of `f`, `g` and `h` as any of the quantities takes.
    pub(super) fn named_curves<'a>(&mut self, quantities: impl Iterator<Item = &'a Quantity>) -> CurveTexts {
        let wanted = quantities.map(|quantity| quantity.arity.count().unwrap_or(3)).max().unwrap_or(0);
        let mut texts = Vec::new();
        for (key, name) in [(Key::F, "f"), (Key::G, "g"), (Key::H, "h")].into_iter().take(wanted) {
            match self.text(key).or_else(|| if key == Key::F { self.plain_text(Key::Curve) } else { None }) {
                Some(text) => texts.push((name.into(), text)),
                None if key == Key::F => self.fail("the record has no `f`"),
                None => {}
            }
        }
        CurveTexts { texts, is_list: false, is_bare: self.is_bare }
    }

    /// A bare number that stands in `g`, or in a `list` of two curves. A string of a file that `is_typed` is none, and
    /// neither is what was saved from a ring.
    pub(super) fn number_for_curve(&self, list: Option<&CurveTexts>) -> Option<String> {
        let number = match (list.map(|list| &list.texts[..]), self.get(Key::G)) {
            (Some([f, g]), _) if !self.is_typed && !self.lost_its_ring => {
                bare_number(&g.1).or_else(|| bare_number(&f.1))
            }
            (None, Some(Cell::Number(text))) => bare_number(text),
            (None, Some(Cell::Text(text))) if !self.is_typed => bare_number(text),
            _ => None,
        };
        number.map(str::to_owned)
    }

    /// The curves, if they are given as a list or under numbered names.
    pub(super) fn curve_list(&mut self) -> Option<CurveTexts> {
        let key = match self.get(Key::F) {
            Some(Cell::List(_)) => Key::F,
            Some(_) => return None,
            None => Key::Curves,
        };
        let cells: Vec<_> = match self.take(key) {
            Some((_, Cell::List(cells))) => cells.into_iter().map(|cell| (None, cell)).collect(),
            Some((_, Cell::Text(text))) => {
                split_list(&text).into_iter().map(|part| (None, Cell::Text(part.into()))).collect()
            }
            Some((name, cell)) => vec![(Some(name.text), cell)],
            None => {
                let number = |name: &Name| if let Key::Numbered(stem, n) = name.key { Some((stem, n)) } else { None };
                let stem = self
                    .cells
                    .iter()
                    .filter_map(|cell| number(&cell.0))
                    .min()
                    .filter(|_| self.get(Key::Curve).is_none())?
                    .0;
                let mut cells: Vec<_> =
                    self.cells.extract_if(.., |cell| number(&cell.0).is_some_and(|n| n.0 == stem)).collect();
                cells.sort_by_key(|cell| number(&cell.0));
                cells.into_iter().map(|(name, cell)| (Some(name.text), cell)).collect()
            }
        };
        let curve = |(n, (name, cell)): (usize, (Option<_>, Cell))| {
            let name = name.or(["f", "g", "h"].get(n).map(|&name| name.into()));
            Some((name.unwrap_or_else(|| format!("polynomial {}", n + 1).into()), cell.into_text()?))
        };
        let curves = cells.into_iter().enumerate().map(curve).collect::<Option<Vec<_>>>();
        if curves.as_ref().is_none_or(Vec::is_empty) {
            self.fail("the curves must be a list of strings");
        }
        Some(CurveTexts { texts: curves.unwrap_or_default(), is_list: true, is_bare: self.is_bare })
    }

    pub(super) fn point(&mut self, vars: Option<&str>) -> Option<String> {
        if let Some((name, cell)) = self.take_only(Key::Point).or_else(|| self.take(Key::At)) {
            let text = if let Cell::List(cells) = cell { joined_point(cells.iter()) } else { cell.into_text() };
            if text.is_none() {
                self.fail(format!("`{}` must be a string, or a list of 2 or 3 coordinates", name.text));
            }
            return text;
        }
        let is_given = |n| self.get(Key::Coordinate(n)).is_some_and(|cell| cell.as_text().is_some());
        let mut order: Vec<_> = (0..3).take_while(|&n| is_given(n)).collect();
        if order.len() < 2 {
            return None;
        }
        // The column x holds the coordinate x, wherever `vars` puts it.
        let place = |n: usize| {
            vars?.to_ascii_lowercase().split(|c: char| !c.is_alphanumeric()).position(|name| name == ["x", "y", "z"][n])
        };
        if order.iter().all(|&n| place(n).is_some()) {
            order.sort_by_key(|&n| place(n));
        }
        let cells: Vec<_> = order.into_iter().filter_map(|n| self.take(Key::Coordinate(n))).collect();
        joined_point(cells.iter().map(|cell| &cell.1))
    }

    pub(super) fn unused(&self) -> Option<String> {
        let mut names: Vec<_> =
            self.cells.iter().take(MOST_NAMED).map(|cell| format!("`{}`", excerpt(&cell.0.text))).collect();
        names.extend((self.cells.len() > MOST_NAMED).then(|| format!("and {} more", self.cells.len() - MOST_NAMED)));
        let verb = if names.len() == 1 { "is" } else { "are" };
        (!names.is_empty()).then(|| {
            format!(
                "{} {verb} not used; a record is read from f, g, point, field, vars, quantity and expected",
                names.join(", ")
            )
        })
    }
}
