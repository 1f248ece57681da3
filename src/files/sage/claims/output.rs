//! The claims in recorded output, found by laying it beside what the code is predicted to print.

use super::session::Reading;
use crate::files::sage::meaning::{MAX_L_DEGREE, Piece, Showing, Shown, Unseen, conjunction};
use crate::files::sage::text::morphism::{self, Morphism};
use crate::files::sage::text::objects::list_items;
use crate::files::sage::text::output::Printed;
use crate::files::sage::text::polynomial::{coefficients, leading_terms};
use crate::files::script::{Ledger, Slot, integer_lengths, place, place_start, slots};
use crate::quantities::Formula;
use crate::quantities::{Kind, Value};

const INFINITY: &str = "+Infinity";
/// The most bytes of a printed list of points or tangents.
const MAX_LIST: usize = 1 << 16;

const UNPLACED: &str = "the output does not show for sure what answers this query, so nothing is compared";
const HIDDEN: &str = "the output may show something made from this answer by code that is not followed";
const MAY_HAVE_DIED: &str = "the script may have died before this query, and the number may be from earlier code";
const CUT_SHORT: &str = "the output stops early, so it is not sure which line answers this query";
const CODES: &str = "the field has a `repr` under which Sage prints its elements as codes, and those are not read";

impl Slot for Shown {
    fn lengths(&self, text: &str) -> Vec<usize> {
        let word = |word: &str| text.starts_with(word).then_some(word.len());
        match self.what {
            Showing::Number(_) => word(INFINITY).map_or_else(|| integer_lengths(text), |length| vec![length]),
            Showing::Truth(_) => Vec::from_iter(word("True").or(word("False"))),
            Showing::Polynomial(_) => leading_terms(text).map_or(Vec::new(), |(_, start, _)| {
                integer_lengths(&text[start..]).into_iter().map(|length| start + length).collect()
            }),
            Showing::Morphism(_) => Vec::from_iter(morphism::length(text)),
            Showing::List(_) => {
                let end = || text.bytes().take(MAX_LIST).skip(1).position(|byte| b"[]".contains(&byte));
                Vec::from_iter(word("[").and_then(|_| end()).map(|end| end + 2))
            }
        }
    }
}

/// How recorded output lies beside the prediction.
struct Layout<'t> {
    /// The text of each slot whose place is sure.
    sure: Vec<Option<&'t str>>,
    /// The text of each slot if the output is the start of the prediction, and unknown code has printed nothing.
    likely: Vec<Option<&'t str>>,
    /// The first slot that the run did not reach before its exception.
    reached: usize,
    fits: bool,
    /// Whether nothing in the output can come from code that is not followed.
    is_explained: bool,
}

impl<'t> Layout<'t> {
    fn new(pattern: &[Piece], printed: &'t Printed) -> Self {
        let (text, count) = (&printed.text, slots(pattern).count());
        let mut silent: Vec<_> = pattern.iter().filter(|piece| !matches!(piece, Piece::Lines)).cloned().collect();
        let has_lines = silent.len() < pattern.len();
        let has_gap = silent.iter().any(|piece| matches!(piece, Piece::Gap));
        if let Some(sure) = printed.exact.then(|| place(pattern, text)).flatten() {
            let is_explained = !has_gap && (!has_lines || place(&silent, text).is_some());
            return Self { sure, likely: vec![None; count], reached: count, fits: true, is_explained };
        }
        let start = |pattern: &[Piece]| Some(place_start(pattern, text)).filter(|start| start.1.trim().is_empty());
        let likely = start(&silent).map(|start| start.0);
        // A script may have died with its traceback sent elsewhere, but the start of its output may be missing too.
        let sure = if printed.exact && !printed.may_run_on { vec![None; count] } else { place_start(pattern, text).0 };
        let (mut reached, mut is_explained) = (count, false);
        if let (Some(likely), Some(_)) = (&likely, &printed.exception) {
            let next = likely.iter().take_while(|text| text.is_some()).count();
            let end = (0..silent.len()).filter(|&n| matches!(silent[n], Piece::Slot(_))).nth(next);
            is_explained = end.is_none_or(|end| start(&silent[..end]).is_some());
            reached = if is_explained { next } else { count };
        } else if printed.may_run_on && !has_gap && !has_lines {
            silent.push(Piece::Lines);
            is_explained = place(&silent, text).is_some();
        }
        Self { sure, likely: likely.unwrap_or(vec![None; count]), reached, fits: false, is_explained }
    }
}

impl Reading {
    /// Takes the answers in `printed` as claims, and marks those that it may hold in a form that cannot be read.
    /// With what is known of its `unseen` parts, the run may have stopped without a word.
    pub(super) fn compare(&mut self, pattern: &[Piece], printed: &Printed, unseen: Option<&Unseen>) {
        if pattern.is_empty() || printed.text.trim().is_empty() {
            return;
        }
        let Layout { sure, likely, reached, fits, is_explained } = Layout::new(pattern, printed);
        if let Some(unseen) = unseen.filter(|_| fits) {
            let doubted = slots(pattern).skip(unseen.surely_reached(pattern, &printed.text));
            doubted.flat_map(Shown::answers).for_each(|query| self.doubt(query, MAY_HAVE_DIED.into()));
        }
        for ((shown, sure), likely) in slots(pattern).zip(sure).zip(likely).take(reached) {
            if sure.is_none() && likely.is_some() {
                shown.answers().into_iter().for_each(|query| self.doubt(query, CUT_SHORT.into()));
            }
            if sure.or(likely).and_then(|text| self.observe(shown, text)).is_none() {
                shown.answers().into_iter().for_each(|query| self.ledger.obscure(query, UNPLACED));
            }
        }
        // The text of an algebraic number is not predicted, so a point with one may stand in any line.
        let has_loose_text = pattern.iter().any(|piece| matches!(piece, Piece::Inline));
        let is_algebraic = || self.planes.values().any(|plane| plane.ring.field().height() > 0);
        if !is_explained || (has_loose_text && is_algebraic()) {
            let [escaped, consulted] = self.sage.take_hidden_answers();
            escaped.into_iter().for_each(|query| self.ledger.obscure(query, HIDDEN));
            let mark = if fits { Ledger::suspect } else { Ledger::obscure };
            consulted.into_iter().for_each(|query| mark(&mut self.ledger, query, HIDDEN));
        }
    }

    /// Takes `text` as what the file shows, unless it cannot be read.
    fn observe(&mut self, shown: &Shown, text: &str) -> Option<()> {
        let mut observe = |formula: &Formula, value| self.ledger.observe(formula, Some(value), shown.line);
        match (&shown.what, text) {
            (Showing::Number(formula), INFINITY) => observe(formula, Value::Infinity),
            (Showing::Number(formula), _) => observe(formula, Value::Integer(text.parse().ok()?)),
            (Showing::Truth(tests), "True") => tests.iter().for_each(|test| observe(test, true.into())),
            (Showing::Truth(tests), _) => observe(&conjunction(tests)?, false.into()),
            (&Showing::Polynomial(query), _) => {
                let coefficients = coefficients(text, MAX_L_DEGREE)?.into_iter().map(Value::Integer);
                self.ledger.claim(query, Value::List(coefficients.collect()));
            }
            (&Showing::Morphism(query), _) => {
                let map = self.morphism(query, text)?;
                self.ledger.claim(query, map);
            }
            (&Showing::List(query), _) if self.planes.get(&query)?.ring.base.prints_codes => {
                self.ledger.obscure(query, CODES);
            }
            (&Showing::List(query), _) => {
                let list = self.list(query, text)?;
                self.ledger.claim(query, list);
            }
        }
        Some(())
    }

    /// The map that `text` shows, if it is one to the curve of `query`.
    fn morphism(&mut self, query: usize, text: &str) -> Option<Value> {
        let (plane, map) = (self.planes.get(&query)?, Morphism::read(text)?);
        let target = plane.plane_curve(&self.sage.read_element(&plane.ring, &map.equation).ok()?).ok()?;
        let curve = self.ledger.entries[query].question.as_ref().ok()?.curves.first()?;
        let is_target = *curve.terms_in(2)? == target.affine && map.is_projective == plane.projective;
        let field = map.modulus.map(|modulus| format!("QQ[a]/({modulus})"));
        is_target.then(|| Value::List(map.coordinates.into_iter().chain(field).map(Value::Text).collect()))
    }

    /// The points or curves that `text` lists as the answer to `query`.
    fn list(&mut self, query: usize, text: &str) -> Option<Value> {
        let (plane, kind) =
            (self.planes.get(&query)?, self.ledger.entries[query].question.as_ref().ok()?.quantity.kind);
        let mut items = Vec::new();
        for texts in list_items(text)? {
            let parts = texts.iter().map(|text| self.sage.read_element(&plane.ring, text).ok());
            items.push(match (kind, &parts.collect::<Option<Vec<_>>>()?[..]) {
                (Kind::Curves, [f]) => Value::from(&plane.plane_curve(f).ok()?),
                (Kind::Points, coordinates) if coordinates.len() == plane.ring.names.len() => {
                    Value::from(&plane.plane_point(coordinates).ok()?)
                }
                _ => return None,
            });
        }
        Some(Value::unordered(items))
    }
}
