//! What a record asks for, and how its texts become questions.

use std::sync::Arc;

use super::asks::{Ask, Shape, unreadable};
use super::cells::{Cell, Record};
use super::claim::Claim;
use super::coordinates::coordinate_warning;
use super::names::{Key, Name};
use super::roles::{CurveText, CurveTexts};
use crate::curve::Point;
use crate::error::Error;
use crate::files::notation::{Fault, Fields, Notation};
use crate::files::{imperfect_field, invalid};
use crate::options::Options;
use crate::quantities::{
    Arity, COMPONENTS, GENUS, IS_ABSOLUTELY_IRREDUCIBLE, IS_IRREDUCIBLE, Kind, Place, Quantity, Question, Scope,
    TANGENT_CONE,
};
use crate::syntax::{AT_INFINITY, Reading};

/// The texts of a record, each in its role.
pub(crate) struct Request {
    pub(crate) line: usize,
    pub(crate) id: Option<serde_json::Value>,
    /// There is at least one.
    pub(crate) asks: Vec<Ask>,
    /// Those that hold for every question.
    pub(crate) warnings: Vec<String>,
    pub(super) curves: CurveTexts,
    pub(super) point: Option<String>,
    pub(super) field: Option<String>,
    vars: Option<String>,
    parameters: Option<String>,
    definitions: Option<String>,
    pub(super) unused: Vec<(Name, Cell)>,
    is_model: bool,
    lost_its_ring: bool,
    error: Option<Error>,
}

/// Which texts of a record one question is read from.
#[derive(Clone, Copy)]
pub(super) struct Texts<'a> {
    pub(super) curves: &'a [CurveText],
    pub(super) point: Option<&'a str>,
    pub(super) field: Option<&'a str>,
}

/// The curves of one record that have been parsed, so that its next question need not parse them again, and shares
/// the work on them. They are read in one way at a point, and in another for the whole plane.
#[derive(Default)]
pub(crate) struct Parsed(Vec<(Use, Question, Vec<String>)>);

/// How many curves are read, and whether for the whole plane.
type Use = (usize, bool);

impl Request {
    pub(super) fn new(mut record: Record, notation: &Notation) -> Self {
        let own = record.names(Key::Quantity).map(|list| Quantity::list(&list)).transpose();
        let named = own.as_ref().ok().and_then(Option::as_deref).unwrap_or(&notation.quantities);
        let id = record.id();
        let field = record.text(Key::Field).or_else(|| record.plain_text(Key::Characteristic));
        let vars = record.names(Key::Vars).or_else(|| record.names(Key::Variables));
        let (parameters, list) = (record.names(Key::Parameters), record.curve_list());
        let definitions = record.definitions();
        let point = record.point(vars.as_deref());
        let number = record.number_for_curve(list.as_ref()).filter(|_| !record.means_pair(named));
        if number.is_some() && list.is_none() {
            record.take_g_as_genus(named);
        }
        let is_pair = list.as_ref().map_or(record.get(Key::G).is_some(), |list| list.texts.len() > 1);
        let shape = Shape { is_pair, has_point: point.is_some() || notation.point.is_some() };
        let mut asks = match &own {
            Ok(_) => record.asks(named, shape, notation.checks_claims),
            Err(error) => vec![Ask::new(Err(error.clone()))],
        };
        let curves = list.unwrap_or_else(|| record.named_curves(asks.iter().filter_map(Ask::known)));
        if let Some(number) = number.filter(|_| is_pair && named.is_empty()) {
            refuse_number(&number, &mut asks);
        }
        if let Some((warning, is_date)) = point.as_deref().and_then(coordinate_warning) {
            record.warnings.push(warning);
            for ask in asks.iter_mut().filter(|ask| ask.claim != Claim::Absent) {
                if is_date { ask.claim = Claim::Unreadable } else { ask.claim.doubt() }
            }
        }
        let unused = record.unused().filter(|_| own.is_ok());
        let Record { line, is_model, lost_its_ring, mut warnings, error, cells, .. } = record;
        warnings.extend(unused);
        Self {
            line,
            id,
            asks,
            warnings,
            curves,
            point,
            field,
            vars,
            parameters,
            definitions,
            unused: cells,
            is_model,
            lost_its_ring,
            error,
        }
    }

    /// The texts for `quantity`. A missing cell falls back on `notation`.
    pub(super) fn texts<'a>(&'a self, quantity: &Quantity, notation: &'a Notation) -> Result<Texts<'a>, Error> {
        let point = self.point.as_deref().or(notation.point.as_deref());
        Ok(Texts { curves: self.curves.of(quantity)?, point, field: self.field.as_deref() })
    }

    /// Question number `n`, and its warnings. If `claim` was unreadable for want of the curves' plane, it is read now.
    pub(crate) fn question(
        &self,
        n: usize,
        notation: &Notation,
        (fields, parsed): (&mut Fields, &mut Parsed),
        options: &Options,
        claim: &mut Claim,
    ) -> Result<(Question, Vec<String>), Fault> {
        let ask = &self.asks[n];
        if let Some(error) = &self.error {
            return Err(error.clone().into());
        }
        let quantity = ask.quantity.clone()?;
        let texts = self.texts(quantity, notation)?;
        let parsed = Some(parsed).filter(|_| self.asks.len() > 1);
        let advised = |fault: Fault| if quantity.takes_parameters() { fault } else { fault.without_parameters() };
        let (question, mut warnings) =
            self.read(quantity, texts, notation, (fields, parsed), options).map_err(advised)?;
        let is_unused = |point| whole_plane(Some(point), Scope::Either).is_none() && question.point().is_err();
        let is_local = |ask: &Ask| ask.known().is_some_and(|quantity| quantity.scope != Scope::Global);
        if self.point.as_deref().is_some_and(is_unused) && !self.asks.iter().any(is_local) {
            warnings.push(format!("the point is not used, since `{}` is about the whole curve", quantity.name));
        }
        if self.lost_its_ring && notation.field.is_none() {
            warnings.push("the file names no ring, so it is read over QQ; --field names the field".into());
        }
        if let Some((name, text)) = ask.claimed_list.as_ref().filter(|_| *claim == Claim::Unreadable) {
            match Claim::read_in_plane(text, &question, options) {
                Some(value) if texts.point.and_then(coordinate_warning).is_some() => {
                    *claim = Claim::Incomparable(value)
                }
                Some(value) => *claim = Claim::Comparable(value),
                None => warnings.push(unreadable(name, text, quantity.kind)),
            }
        }
        if let Some(family) = question.family.as_ref().filter(|family| *quantity == GENUS && family.curve_count() == 1)
            && family.field().characteristic() > 0
            && let Some(degree) = family.quantity("degree", options)?.value().as_number()
            && let Some(caveat) = imperfect_field(family.field().characteristic(), degree as u64)
        {
            warnings.push(caveat.into());
            claim.doubt();
        }
        // The claim may be about the smooth model, which shares only these with the plane curve.
        let is_birational = [&GENUS, &COMPONENTS, &IS_IRREDUCIBLE, &IS_ABSOLUTELY_IRREDUCIBLE].contains(&quantity);
        if matches!(question.place, Place::ProjectivePlane) && !is_birational {
            if self.is_model
                && question
                    .curves
                    .iter()
                    .any(|curve| curve.formula().is_some() || curve.degree(&curve.field).is_ok_and(|n| n >= 4))
            {
                warnings.push(format!("this model is read as a plane curve, {AT_INFINITY}"));
            }
            if warnings.iter().any(|warning| warning.ends_with(AT_INFINITY)) {
                claim.doubt();
            }
        }
        Ok((question, warnings))
    }

    /// Parses `texts` to a question for `quantity`, unless `parsed` has them.
    pub(super) fn read(
        &self,
        quantity: &'static Quantity,
        Texts { curves, point, field }: Texts<'_>,
        notation: &Notation,
        (fields, parsed): (&mut Fields, Option<&mut Parsed>),
        options: &Options,
    ) -> Result<(Question, Vec<String>), Fault> {
        let plane = notation.plane(field, self.vars.as_deref(), fields, options)?;
        let plane = plane.with_definitions(self.definitions.as_deref());
        let plane = plane.with_parameters(self.parameters.as_deref())?;
        if plane.is_closed() && matches!(quantity.kind, Kind::Points | Kind::Curves) && *quantity != TANGENT_CONE {
            let message = format!("`{}` lists what lies over the field, so name a number field", quantity.name);
            return Err(Error::Unsupported(message).into());
        }
        if quantity.counts_points() && !plane.parameters().is_empty() {
            return Err(
                Error::Invalid("points are counted over a finite field, but this one has parameters".into()).into()
            );
        }
        let is_absolute = plane.is_closed() && *quantity == IS_IRREDUCIBLE;
        let quantity = if is_absolute { &IS_ABSOLUTELY_IRREDUCIBLE } else { quantity };
        let place = whole_plane(point, quantity.scope);
        let how = (curves.len(), place.is_some());
        if let Some((_, known, warnings)) = parsed.iter().flat_map(|parsed| &parsed.0).find(|known| known.0 == how) {
            let place = place.unwrap_or_else(|| known.place.clone());
            return Ok((Question { quantity, place, ..known.clone() }, warnings.clone()));
        }
        let (texts, name): (Vec<_>, _) =
            (curves.iter().map(|curve| curve.1.as_str()).collect(), |n: usize| curves[n].0.to_string());
        let family = match (plane.parameters(), &place) {
            ([], _) => None,
            (_, Some(_)) => Some(plane.whole_family(name, &texts)?),
            (_, None) => Some(plane.family(name, &texts, point)?),
        };
        let (mut question, warnings) = match (family.filter(|family| !family.0.parameters().is_empty()), place) {
            (Some((family, warnings)), place) => {
                let place = place.unwrap_or_else(|| Place::Point(Point::origin(family.field())));
                (Question::of_family(quantity, family, place), warnings)
            }
            (None, Some(place)) => {
                let Reading { curves, warnings, .. } = plane.curves(name, &texts)?;
                (Question::new(quantity, curves, place), warnings)
            }
            (None, None) => {
                let Reading { curves, point, warnings } = plane.curves_at(name, &texts, point)?;
                (Question::new(quantity, curves, Place::Point(point)), warnings)
            }
        };
        if let Some(parsed) = parsed {
            question.findings = Some(Arc::default());
            parsed.0.push((how, question.clone(), warnings.clone()));
        }
        Ok((question, warnings))
    }
}

/// Keeps a bare number from passing for a curve. Pairs do hold 0 and 1 now and then, so those get their answer.
fn refuse_number(number: &str, asks: &mut [Ask]) {
    let advice = "if it is a claim, name its column for the quantity, as in `f,genus`; if it is a curve, add \
                  --quantity intersection_multiplicity";
    for ask in asks.iter_mut().filter(|ask| ask.known().is_some_and(|quantity| quantity.arity != Arity::One)) {
        if matches!(number, "0" | "1") {
            ask.warnings.push(format!("the bare number {number} is read as a curve: {advice}"));
            ask.claim = Claim::Unreadable;
        } else {
            ask.quantity = Err(invalid(format!("a bare number stands where a curve should: {advice}")));
        }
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
