//! What the name of a column or of a JSON key means.

use std::borrow::Cow;

use crate::quantities::{self, QUANTITIES, Quantity};

/// What the name of a column or a JSON key may mean.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Key {
    F,
    G,
    Id,
    Point,
    Field,
    Vars,
    Expected,
    Quantity,
    Let,
    // Those below are used only where those above leave room.
    H,
    Curve,
    Curves,
    /// The place of its stem in [`STEMS`], and its number.
    Numbered(usize, u32),
    At,
    Coordinate(usize),
    Characteristic,
    Variables,
    Parameters,
    Claimed,
    /// A claim, perhaps.
    Result,
    /// A claim about this quantity.
    Named(&'static Quantity),
    Other,
}

const NAMES: [(Key, &[&str]); 21] = [
    (Key::F, &["f"]),
    (Key::G, &["g"]),
    (Key::Id, &["id"]),
    (Key::Point, &["point"]),
    (Key::Field, &["field"]),
    (Key::Vars, &["vars"]),
    (Key::Expected, &["expected"]),
    (Key::Quantity, &["quantity"]),
    (Key::Let, &["let"]),
    (Key::H, &["h"]),
    (Key::Curve, &["curve", "polynomial", "poly", "equation"]),
    (Key::Curves, &["curves", "polynomials", "generators", "ideal"]),
    (Key::At, &["at", "pt", "at_point"]),
    (Key::Coordinate(0), &["x", "x0", "x_0", "px", "point_x"]),
    (Key::Coordinate(1), &["y", "y0", "y_0", "py", "point_y"]),
    (Key::Coordinate(2), &["z", "z0", "z_0", "pz", "point_z"]),
    (Key::Characteristic, &["char", "characteristic"]),
    (Key::Variables, &["variables"]),
    (Key::Parameters, &["parameters"]),
    (Key::Claimed, &["claim", "claimed", "claimed_value", "expected_value", "expected_multiplicity"]),
    (Key::Result, &["answer", "result", "value"]),
];
/// Curves may be numbered after any of these. The first that a record has is used.
const STEMS: [&str; 9] = ["f", "curve", "polynomial", "poly", "equation", "eq", "g", "p", "c"];

/// The everyday names of quantities, without the words of [`BEFORE`] and [`AFTER`].
static EVERYDAY: [(&Quantity, &[&str]); 26] = [
    (
        &quantities::INTERSECTION_MULTIPLICITY,
        &["intersection", "intersection_index", "intersection_mult", "local_intersection", "imult"],
    ),
    (&quantities::MULTIPLICITY, &["mult"]),
    (&quantities::MILNOR, &["mu", "μ", "µ"]),
    (&quantities::TJURINA, &["tau", "τ", "tyurina"]),
    (&quantities::EQUISINGULAR_TJURINA, &["tau_es"]),
    (&quantities::DELTA, &["δ"]),
    (&quantities::LOG_CANONICAL_THRESHOLD, &["lct"]),
    (&quantities::TYPE, &["singularity_type", "type_of_singularity", "ade_type"]),
    (&quantities::BRANCHES, &["number_of_branches", "num_branches", "n_branches", "branch_count"]),
    (&quantities::IS_UNIBRANCH, &["unibranch"]),
    (&quantities::ORDINARY, &["is_ordinary"]),
    (&quantities::SEMIGROUP, &["value_semigroup", "semigroup_of_values"]),
    (&quantities::IS_TRANSVERSE, &["transverse", "transversal"]),
    (&quantities::IS_SMOOTH, &["smooth", "nonsingular"]),
    (&quantities::GENUS, &["geometric_genus", "geom_genus", "genus_geometric", "p_g"]),
    (&quantities::ARITHMETIC_GENUS, &["arith_genus", "genus_arithmetic", "p_a"]),
    (&quantities::SINGULARITIES, &["singularity_types", "types_of_singularities"]),
    (&quantities::TOTAL_DELTA, &["delta_total", "global_delta"]),
    (&quantities::TOTAL_MILNOR, &["milnor_total", "global_milnor", "total_mu"]),
    (&quantities::TOTAL_TJURINA, &["tjurina_total", "global_tjurina", "total_tau"]),
    (&quantities::IS_IRREDUCIBLE, &["irreducible"]),
    (&quantities::IS_ABSOLUTELY_IRREDUCIBLE, &["absolutely_irreducible", "geometrically_irreducible"]),
    (&quantities::COMPONENTS, &["number_of_components", "num_components", "n_components"]),
    (&quantities::NUMBER_OF_POINTS, &["point_count"]),
    (&quantities::RATIONAL_PLACES, &["number_of_rational_places", "num_rational_places"]),
    (&quantities::L_POLYNOMIAL, &["l_poly", "zeta_numerator"]),
];
/// Words that may stand before the name of a quantity, and after it.
const BEFORE: [&str; 4] = ["the", "expected", "claimed", "computed"];
const AFTER: [&str; 7] = ["number", "no", "nr", "num", "invariant", "expected", "claimed"];

/// The quantity that a column is named for, as in `milnor`, `Milnor number` or `geometricGenus`.
fn quantity(written: &str) -> Option<&'static Quantity> {
    let written = written.to_lowercase();
    let mut words: Vec<_> = written.split(|c: char| " _-.()".contains(c)).filter(|word| !word.is_empty()).collect();
    words.drain(..words.iter().take_while(|word| BEFORE.contains(word)).count());
    while words.pop_if(|word| AFTER.contains(word)).is_some() {}
    let letters = words.concat();
    let is = |name: &str| name.bytes().filter(|&byte| byte != b'_').eq(letters.bytes());
    let everyday = || EVERYDAY.iter().find(|entry| entry.1.iter().copied().any(is)).map(|entry| entry.0);
    let found = QUANTITIES.iter().copied().find(|quantity| is(quantity.name)).or_else(everyday);
    // Only a script asks for an expression, so a column of that name holds something else.
    found.filter(|&quantity| *quantity != quantities::EXPRESSION)
}

/// A name as it is read, and as it is shown.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Name {
    pub(super) key: Key,
    pub(super) text: Cow<'static, str>,
}

impl Name {
    pub(super) fn new(written: &str) -> Self {
        let written = written.trim();
        let same = |(a, b): (u8, u8)| a.eq_ignore_ascii_case(&b) || b == b'_' && matches!(a, b' ' | b'-');
        let is = |written: &str, name: &str| written.len() == name.len() && written.bytes().zip(name.bytes()).all(same);
        let known = |(key, names): &(Key, &[&'static str])| Some((*key, *names.iter().find(|name| is(written, name))?));
        if let Some((key, name)) = NAMES.iter().find_map(known) {
            return Self { key, text: name.into() };
        }
        let stem = written.trim_end_matches(|c: char| c.is_ascii_digit());
        let place = STEMS.iter().position(|known| is(stem.trim_end_matches(['_', ' ']), known));
        let key = match (place, written[stem.len()..].parse()) {
            (Some(place), Ok(number)) => Key::Numbered(place, number),
            _ => quantity(written).map_or(Key::Other, Key::Named),
        };
        Self { key, text: written.to_owned().into() }
    }

    pub(super) fn quantity(&self) -> Option<&'static Quantity> {
        if let Key::Named(quantity) = self.key { Some(quantity) } else { None }
    }

    /// Whether tables as often use this word for something else than the quantity.
    pub(super) fn may_be_label(&self) -> bool {
        ["type", "conductor", "ordinary"].iter().any(|word| self.text.eq_ignore_ascii_case(word))
    }

    /// Whether it is the letter that stands both for a Milnor number and for an intersection multiplicity.
    pub(super) fn is_mu(&self) -> bool {
        self.quantity() == Some(&quantities::MILNOR) && self.text.chars().count() <= 2
    }
}
