//! What a record asks for: which of its cells are used, and how they become a question.

use std::borrow::Cow;

use super::cells::{Cell, Record, split_list};
use super::claim::{Claim, description};
use super::names::{Key, Name};
use crate::error::{Error, excerpt};
use crate::files::notation::{Fault, Fields, Notation};
use crate::options::Options;
use crate::quantities::{
    Arity, COLENGTH, INTERSECTION_MULTIPLICITY, IS_ABSOLUTELY_IRREDUCIBLE, IS_IRREDUCIBLE, Kind, MULTIPLICITY, Place,
    Quantity, Question, Scope, TANGENT_CONE,
};
use crate::syntax::Reading;

/// The most unused cells that a warning names.
const MOST_NAMED: usize = 12;

/// The texts of a record, each in its role.
pub(crate) struct Request {
    pub(crate) line: usize,
    pub(crate) id: Option<serde_json::Value>,
    /// `None` if the record names one that does not exist.
    pub(crate) quantity: Option<&'static Quantity>,
    pub(crate) claim: Claim,
    pub(crate) warnings: Vec<String>,
    /// Each with the name under which a mistake in it is reported.
    curves: Vec<(Cow<'static, str>, String)>,
    point: Option<String>,
    field: Option<String>,
    vars: Option<String>,
    parameters: Option<String>,
    /// A claim that can be read only in the curves' plane, with the name of its cell.
    claimed_list: Option<(Name, String)>,
    lost_its_ring: bool,
    error: Option<Error>,
}

impl Request {
    pub(super) fn new(mut record: Record, default: &'static Quantity) -> Self {
        let quantity = match record.text(Key::Quantity).map(|name| Quantity::named(&name)) {
            Some(Err(error)) => {
                record.error.get_or_insert(error);
                None
            }
            named => named.map_or(Some(default), Result::ok),
        };
        let (id, asked) = (record.id(), quantity.unwrap_or(default));
        let field = record.text(Key::Field).or_else(|| record.plain_text(Key::Characteristic));
        let vars = record.names(Key::Vars).or_else(|| record.names(Key::Variables));
        let (parameters, curves) = (record.names(Key::Parameters), record.curves(asked));
        let point = record.point(vars.as_deref());
        let (claim, claimed_list) = if quantity.is_some() { record.claim(asked) } else { (Claim::Absent, None) };
        let unused = record.unused().filter(|_| quantity.is_some());
        let Record { line, lost_its_ring, mut warnings, error, .. } = record;
        warnings.extend(unused);
        Self {
            line,
            id,
            quantity,
            claim,
            warnings,
            curves,
            point,
            field,
            vars,
            parameters,
            claimed_list,
            lost_its_ring,
            error,
        }
    }

    /// Parses the texts to a question and its warnings. A missing cell falls back on `notation`. If `claim` was
    /// unreadable for want of the curves' plane, it is read now.
    pub(crate) fn question(
        &self,
        notation: &Notation,
        fields: &mut Fields,
        options: &Options,
        claim: &mut Claim,
    ) -> Result<(Question, Vec<String>), Fault> {
        if let Some(error) = &self.error {
            return Err(error.clone().into());
        }
        let quantity = self.quantity.unwrap_or(&INTERSECTION_MULTIPLICITY);
        let plane = notation.plane(self.field.as_deref(), self.vars.as_deref(), fields, options)?;
        let plane = plane.with_parameters(self.parameters.as_deref())?;
        if plane.is_closed() && matches!(quantity.kind, Kind::Points | Kind::Curves) && *quantity != TANGENT_CONE {
            let message = format!("`{}` lists what lies over the field, so name a number field", quantity.name);
            return Err(Error::Unsupported(message).into());
        }
        let is_absolute = plane.is_closed() && *quantity == IS_IRREDUCIBLE;
        let quantity = if is_absolute { &IS_ABSOLUTELY_IRREDUCIBLE } else { quantity };
        let (texts, name): (Vec<_>, _) =
            (self.curves.iter().map(|curve| curve.1.as_str()).collect(), |n: usize| self.curves[n].0.to_string());
        let point = self.point.as_deref().or(notation.point.as_deref());
        let (question, mut warnings) = if let Some(place) = whole_plane(point, quantity.scope) {
            let Reading { curves, mut warnings, .. } = plane.curves(name, &texts)?;
            if self.point.as_deref().is_some_and(|point| whole_plane(Some(point), Scope::Either).is_none()) {
                warnings.push(format!("the point is not used, since `{}` is about the whole curve", quantity.name));
            }
            (Question::new(quantity, curves, place), warnings)
        } else {
            let family = (!plane.parameters().is_empty()).then(|| plane.family(name, &texts, point)).transpose()?;
            match family.filter(|family| !family.0.parameters().is_empty()) {
                Some((family, warnings)) => (Question::of_family(quantity, family), warnings),
                None => {
                    let Reading { curves, point, warnings } = plane.curves_at(name, &texts, point)?;
                    (Question::new(quantity, curves, Place::Point(point)), warnings)
                }
            }
        };
        if self.lost_its_ring && notation.field.is_none() {
            warnings.push("the file names no ring, so it is read over QQ; --field names the field".into());
        }
        if let Some((name, text)) = self.claimed_list.as_ref().filter(|_| *claim == Claim::Unreadable) {
            match Claim::read_in_plane(text, &question, options) {
                Some(value) => *claim = Claim::Comparable(value),
                None => warnings.push(unreadable(name, text, quantity.kind)),
            }
        }
        Ok((question, warnings))
    }
}

/// The plane that a quantity is asked for, unless it is asked at a point.
fn whole_plane(point: Option<&str>, scope: Scope) -> Option<Place> {
    let is = |word: &str| point.is_some_and(|point| point.trim().eq_ignore_ascii_case(word));
    match scope {
        _ if is("affine") => Some(Place::AffinePlane),
        Scope::Additive if is("all") => Some(Place::AffinePlane),
        _ if is("projective") || is("all") => Some(Place::ProjectivePlane),
        Scope::Either if point.is_none() => Some(Place::ProjectivePlane),
        Scope::Global => Some(Place::ProjectivePlane),
        _ => None,
    }
}

fn unreadable(name: &Name, text: &str, kind: Kind) -> String {
    let shown: String = text.chars().take(40).collect();
    format!("`{}` must be {}, but is: {shown}", name.text, description(kind))
}

/// The coordinates as the text of a point, if there are two or three.
fn joined_point(cells: Vec<Cell>) -> Option<String> {
    let separator = [",", ":"].get(cells.len().checked_sub(2)?)?;
    // A decimal comma must not make a further coordinate.
    let coordinate =
        |cell: Cell| cell.into_text().map(|text| if text.contains([',', ':']) { format!("({text})") } else { text });
    Some(cells.into_iter().map(coordinate).collect::<Option<Vec<_>>>()?.join(separator))
}

/// Each method takes the cells that it uses, so that the rest can be named.
impl Record {
    fn text(&mut self, key: Key) -> Option<String> {
        let (name, cell) = self.take_only(key)?;
        let text = cell.into_text();
        if text.is_none() {
            self.fail(format!("`{}` must be a string", name.text));
        }
        text
    }

    /// As [`text`](Self::text), but a cell of another type is left unused.
    fn plain_text(&mut self, key: Key) -> Option<String> {
        self.get(key)?.as_text()?;
        self.take(key)?.1.into_text()
    }

    /// A string, or a list of strings.
    fn names(&mut self, key: Key) -> Option<String> {
        match self.get(key)? {
            Cell::List(cells) if cells.iter().all(|cell| cell.as_text().is_some()) => {
                let list = cells.iter().filter_map(Cell::as_text).collect::<Vec<_>>().join(",");
                self.take_only(key).map(|_| list).filter(|list| !list.is_empty())
            }
            _ if key == Key::Vars => self.text(key),
            _ => self.plain_text(key),
        }
    }

    /// The id, which stays an integer if JSON gave it as one.
    fn id(&mut self) -> Option<serde_json::Value> {
        let number = match self.get(Key::Id)? {
            Cell::Number(digits) => digits.parse::<i64>().ok(),
            Cell::List(_) => return self.names(Key::Id).map(Into::into),
            cell => cell.as_text().map(|_| None)?,
        };
        let text = self.text(Key::Id)?;
        Some(number.map_or_else(|| text.into(), Into::into))
    }

    fn curves(&mut self, quantity: &Quantity) -> Vec<(Cow<'static, str>, String)> {
        let wanted = match quantity.arity {
            Arity::One => Some(1),
            Arity::Two => Some(2),
            Arity::Any => None,
        };
        if let Some(curves) = self.curve_list() {
            if let Some(wanted) = wanted.filter(|&wanted| wanted != curves.len()) {
                self.fail(self.miscount(quantity, wanted, curves.len()));
            }
            return curves;
        }
        let mut curves = Vec::new();
        for (key, name) in [(Key::F, "f"), (Key::G, "g"), (Key::H, "h")].into_iter().take(wanted.unwrap_or(3)) {
            match self.text(key).or_else(|| if key == Key::F { self.plain_text(Key::Curve) } else { None }) {
                Some(text) => curves.push((name.into(), text)),
                None if key == Key::F => self.fail("the record has no `f`"),
                None if wanted.is_some() => {
                    self.fail("the record has no `g`; for one curve, name a `quantity` such as milnor")
                }
                None => {}
            }
        }
        curves
    }

    /// The curves, if they are given as a list or under numbered names.
    fn curve_list(&mut self) -> Option<Vec<(Cow<'static, str>, String)>> {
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
        Some(curves.unwrap_or_default())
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

    fn point(&mut self, vars: Option<&str>) -> Option<String> {
        if let Some((name, cell)) = self.take_only(Key::Point).or_else(|| self.take(Key::At)) {
            let text = if let Cell::List(cells) = cell { joined_point(cells) } else { cell.into_text() };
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
        joined_point(order.into_iter().filter_map(|n| Some(self.take(Key::Coordinate(n))?.1)).collect())
    }

    /// The claim, and its text if it is a list of points or curves.
    fn claim(&mut self, quantity: &'static Quantity) -> (Claim, Option<(Name, String)>) {
        let is_meeting = *quantity == INTERSECTION_MULTIPLICITY || *quantity == COLENGTH;
        let keys =
            [Key::Claimed, Key::Named(quantity), Key::Named(&INTERSECTION_MULTIPLICITY), Key::Named(&MULTIPLICITY)];
        let mut keys = keys.into_iter().take(if is_meeting { 4 } else { 2 });
        let Some((name, cell)) = self.take_only(Key::Expected).or_else(|| keys.find_map(|key| self.take(key))) else {
            return (self.doubtful_claim(quantity.kind), None);
        };
        let text = cell.flattened();
        let claim = Claim::read(text.trim(), quantity.kind).normalised(quantity);
        if matches!(quantity.kind, Kind::Points | Kind::Curves) {
            return (claim, Some((name, text.trim().to_owned())));
        }
        match claim {
            Claim::Unreadable => self.warnings.push(unreadable(&name, text.trim(), quantity.kind)),
            Claim::Incomparable(_) => self.warnings.push(format!(
                "`{}` may be rounded, or another name for the same thing, so it is never called wrong",
                name.text
            )),
            _ => {}
        }
        (claim, None)
    }

    /// A column such as `result` is compared if it holds a value of the right kind.
    fn doubtful_claim(&mut self, kind: Kind) -> Claim {
        let claim = self.get(Key::Result).and_then(Cell::as_text).map(|text| Claim::read(text.trim(), kind));
        let Some(Claim::Comparable(value)) = claim else { return Claim::Absent };
        let name = self.take(Key::Result).map(|cell| cell.0.text).unwrap_or_default();
        self.warnings.push(format!("`{name}` is compared, but only a claim in `expected` is ever called wrong"));
        Claim::Incomparable(value)
    }

    fn unused(&self) -> Option<String> {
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
