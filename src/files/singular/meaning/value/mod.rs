//! The values of a script, known or not.

mod unexpanded;

use std::rc::Rc;

use unexpanded::Unexpanded;
pub(super) use unexpanded::generators;

use super::RingId;
use super::expansion::{Expansion, Holder};
pub(super) use super::fault::{Fault, Reason};
use crate::arithmetic::field::{Elem, Field, Int};
use crate::arithmetic::poly::MultiPoly;
use crate::families::Fraction;
use crate::files::script::slots;
use crate::files::singular::claims::{Answer, Form, Piece};
use crate::files::singular::text::ast::{Proc, Type};
use crate::limits::Limit;

/// The most entries of a list, an ideal or a range, and the most bytes of a string.
pub(super) const MAX_LENGTH: usize = 1 << 17;
/// The deepest nesting of lists.
const MAX_LIST_DEPTH: usize = 20;
/// The most warnings that one value carries, and the most answers that it is known to come from.
const MAX_NOTES: usize = 6;

pub(super) type Outcome<T = Data> = Result<T, Fault>;

/// A warning that follows a value into every query that uses it.
#[derive(Clone, PartialEq, Eq)]
pub(super) struct Note {
    pub(super) text: Rc<str>,
    /// False if Singular goes on with another value than ours.
    pub(super) comparable: bool,
}

#[derive(Clone, Default)]
pub(super) struct Notes {
    pub(super) remarks: Vec<Note>,
    /// The entries whose answers went into the value in a way that is not followed.
    pub(super) answers: Vec<usize>,
}

impl Notes {
    pub(super) fn add(&mut self, note: &Note) {
        let decisive = !note.comparable && self.comparable();
        if decisive || (self.remarks.len() < MAX_NOTES && !self.remarks.contains(note)) {
            self.remarks.push(note.clone());
        }
    }

    pub(super) fn add_answers(&mut self, entries: &[usize]) {
        for entry in entries {
            if self.answers.len() < MAX_NOTES && !self.answers.contains(entry) {
                self.answers.push(*entry);
            }
        }
    }

    pub(super) fn merge(&mut self, other: &Self) {
        other.remarks.iter().for_each(|note| self.add(note));
        self.add_answers(&other.answers);
    }

    pub(super) fn comparable(&self) -> bool {
        self.remarks.iter().all(|note| note.comparable)
    }
}

#[derive(Clone)]
pub(super) struct Value {
    pub(super) data: Data,
    pub(super) notes: Notes,
}

#[derive(Clone)]
pub(super) enum Data {
    Unknown(Reason),
    /// A number or polynomial that is not known, but prints as one word.
    Scalar(Reason),
    /// The answer to a query, or what is made from answers.
    Answer(Answer),
    Int(Int),
    Bigint(Int),
    Number(Elem),
    /// Free parameters are numbered after the variables.
    Poly(Rc<MultiPoly>),
    /// A number that depends on free parameters, or a polynomial that has some in a denominator.
    Fraction {
        value: Rc<Fraction>,
        is_number: bool,
    },
    Ideal(Rc<Ideal>),
    Unexpanded(Rc<Unexpanded>),
    Intvec(Rc<[i64]>),
    Table(Rc<Table>),
    List(Rc<List>),
    Expansion(Expansion),
    /// The monomials that `kbase` gives for an ideal. Only their number is followed.
    Basis(Rc<Ideal>),
    /// Several values in a row, as `I[1..2]` gives; none for a call that returns nothing.
    Row(Vec<Value>),
    /// The name of the source ring, and the images of its variables.
    Map(Rc<(String, Vec<MultiPoly>)>),
    Text(Rc<[Piece]>),
    Ring(RingId),
    Proc(Rc<Proc>),
}

#[derive(Clone)]
pub(super) struct Ideal {
    pub(super) generators: Vec<Rc<MultiPoly>>,
    /// Those that were cleared from the generators. They are units, but where one vanishes the family has no member.
    /// Only an ideal that is not [`Likeness::Listed`] has any.
    pub(super) denominators: Vec<Rc<MultiPoly>>,
    pub(super) likeness: Likeness,
    /// Whether Singular holds a standard basis.
    pub(super) standard: bool,
}

/// How our generators relate to Singular's. No standard basis is ever computed here.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Likeness {
    /// The same list.
    Listed,
    /// They generate the same ideal of the polynomial ring.
    SameIdeal,
    /// They generate the same ideal of the localisation that the ordering defines.
    SameLocally,
}

/// An intmat, or an intvec with entries that are not known ints.
pub(super) struct Table {
    /// Row by row.
    pub(super) entries: Vec<Value>,
    /// `None` for an intvec.
    pub(super) columns: Option<usize>,
}

pub(super) struct List {
    pub(super) entries: Vec<Value>,
    depth: usize,
    in_ring: bool,
    has_answers: bool,
}

impl Value {
    /// The entries whose answers the value holds or was made from.
    pub(super) fn answers(&self) -> Vec<usize> {
        let within = |values: &[Self]| values.iter().flat_map(Self::answers).take(MAX_LENGTH).collect();
        let mut entries = match &self.data {
            Data::Answer(answer) => answer.entries(),
            Data::List(list) if list.has_answers => within(&list.entries),
            Data::Table(table) => within(&table.entries),
            Data::Row(values) => within(values),
            Data::Text(pieces) => slots(pieces).flat_map(|shown| shown.answer.entries()).collect(),
            _ => Vec::new(),
        };
        entries.extend(&self.notes.answers);
        entries
    }
}

impl From<Data> for Value {
    fn from(data: Data) -> Self {
        Self { data, notes: Notes::default() }
    }
}

impl From<MultiPoly> for Data {
    fn from(f: MultiPoly) -> Self {
        Self::Poly(Rc::new(f))
    }
}

/// Long numbers cost more than their length, for the gcds of their fractions.
fn number_weight(bits: u64) -> u64 {
    1 + bits / 64 + (bits / 1024).pow(2)
}

pub(super) fn weight(f: &MultiPoly) -> u64 {
    f.terms().iter().map(|term| number_weight(term.1.bits())).sum()
}

pub(super) fn check_length(length: usize) -> Outcome<()> {
    if length > MAX_LENGTH { Err(Limit::SingularLength.into()) } else { Ok(()) }
}

impl Data {
    pub(super) const NOTHING: Self = Self::Row(Vec::new());

    pub(super) fn count(n: usize) -> Self {
        Self::Int((n as u64).into())
    }

    pub(super) fn ideal(generators: Vec<Rc<MultiPoly>>, likeness: Likeness) -> Outcome {
        Self::cleared_ideal(generators, Vec::new(), likeness)
    }

    pub(super) fn cleared_ideal(
        generators: Vec<Rc<MultiPoly>>,
        denominators: Vec<Rc<MultiPoly>>,
        likeness: Likeness,
    ) -> Outcome {
        check_length(generators.len().max(denominators.len()))?;
        Ok(Self::Ideal(Rc::new(Ideal { generators, denominators, likeness, standard: false })))
    }

    /// What [`to_ideal`](Self::to_ideal) clears from the value, or from the entries of a list.
    pub(super) fn denominators(&self) -> Vec<Rc<MultiPoly>> {
        match self {
            Self::Ideal(ideal) => ideal.denominators.clone(),
            Self::Fraction { value, .. } if !value.is_polynomial() => vec![Rc::new(value.denominator().clone())],
            Self::List(list) if list.depth == 1 => {
                list.entries.iter().flat_map(|entry| entry.data.denominators()).take(MAX_LENGTH).collect()
            }
            _ => Vec::new(),
        }
    }

    /// The ideal that polynomials and ideals generate together, in their order.
    pub(super) fn joined(values: &[Value], k: &Field) -> Outcome {
        if let [Value { data: Self::Ideal(_), .. }] = values {
            return Ok(values[0].data.clone());
        }
        if values.iter().any(|value| value.data.is_unexpanded()) {
            return match values {
                [ideal] if ideal.data.kind() == Type::Ideal => Ok(ideal.data.clone()),
                _ => Self::unexpanded_ideal(values.iter().map(|value| &value.data), false, k),
            };
        }
        let (mut generators, mut denominators, mut likeness) = (Vec::new(), Vec::new(), Likeness::Listed);
        for value in values {
            let part = value.data.to_ideal(k)?;
            generators.extend_from_slice(&part.generators);
            denominators.extend_from_slice(&part.denominators);
            check_length(generators.len().max(denominators.len()))?;
            likeness = likeness.max(part.likeness);
        }
        if generators.is_empty() {
            generators.push(Rc::default());
        }
        Self::cleared_ideal(generators, denominators, likeness)
    }

    pub(super) fn list(entries: Vec<Value>) -> Outcome {
        check_length(entries.len())?;
        let depth_of = |entry: &Value| if let Self::List(list) = &entry.data { list.depth + 1 } else { 1 };
        let depth = entries.iter().map(depth_of).max().unwrap_or(1);
        if depth > MAX_LIST_DEPTH {
            return Err(Limit::SingularDepth.into());
        }
        let in_ring = entries.iter().any(|entry| entry.data.is_in_ring());
        let has_answers = entries.iter().any(|entry| match &entry.data {
            Self::List(list) => list.has_answers,
            _ => !entry.answers().is_empty(),
        });
        Ok(Self::List(Rc::new(List { entries, depth, in_ring, has_answers })))
    }

    /// Whether the value belongs to a ring.
    pub(super) fn is_in_ring(&self) -> bool {
        match self {
            Self::Number(_)
            | Self::Poly(_)
            | Self::Fraction { .. }
            | Self::Ideal(_)
            | Self::Unexpanded(_)
            | Self::Map(_)
            | Self::Basis(_) => true,
            Self::Expansion(expansion) => expansion.holder == Holder::Hne,
            Self::List(list) => list.in_ring,
            Self::Row(values) => values.iter().any(|value| value.data.is_in_ring()),
            _ => false,
        }
    }

    /// Whether the value is a known integer, number or polynomial.
    pub(super) fn is_ring_element(&self) -> bool {
        matches!(self, Self::Int(_) | Self::Bigint(_) | Self::Number(_) | Self::Poly(_) | Self::Fraction { .. })
    }

    pub(super) fn is_one_word(&self) -> bool {
        let is_polynomial = self.is_unexpanded() && self.kind() == Type::Poly;
        self.is_ring_element()
            || is_polynomial
            || matches!(self, Self::Scalar(_) | Self::Answer(Answer { form: Form::Int, .. }))
    }

    /// The type that `def` takes from the value.
    pub(super) fn kind(&self) -> Type {
        match self {
            Self::Int(_) | Self::Answer(Answer { form: Form::Int, .. }) => Type::Int,
            Self::Bigint(_) => Type::Bigint,
            Self::Number(_) | Self::Fraction { is_number: true, .. } => Type::Number,
            Self::Poly(_) | Self::Fraction { .. } => Type::Poly,
            Self::Unexpanded(value) => value.kind,
            Self::Ideal(_) | Self::Basis(_) => Type::Ideal,
            Self::Table(table) if table.columns.is_some() => Type::Intmat,
            Self::Intvec(_) | Self::Table(_) | Self::Answer(Answer { form: Form::Intvec, .. }) => Type::Intvec,
            Self::Answer(answer) if answer.form.is_list() => Type::List,
            Self::List(_) => Type::List,
            Self::Map(_) => Type::Map,
            Self::Text(_) => Type::String,
            Self::Ring(_) => Type::Ring,
            _ => Type::Other,
        }
    }

    /// The fault of needing `what` and finding this value.
    pub(super) fn is_not(&self, what: &str) -> Fault {
        match self {
            Self::Unknown(reason) | Self::Scalar(reason) => Fault::Unknown(reason.clone()),
            Self::Unexpanded(_) => Limit::Expansion.into(),
            Self::Answer(_) => Fault::Beyond("the answer of one query is used in a computation".into()),
            Self::Fraction { .. } => Fault::Beyond("a fraction in the parameters is not read here".into()),
            _ if self.is_ring_element() => Fault::Fails(format!("{what} is expected")),
            _ => Fault::Beyond(format!("only {what} is read here")),
        }
    }

    pub(super) fn known(&self) -> Outcome<()> {
        match self {
            Self::Unknown(_) | Self::Scalar(_) | Self::Answer(_) => Err(self.is_not("a value")),
            _ => Ok(()),
        }
    }

    /// An `int` that fits the 32 bits of an exponent, an index or a weight.
    pub(super) fn to_small(&self) -> Outcome<i64> {
        let Self::Int(n) = self else { return Err(self.is_not("an int")) };
        let small = n.to_i64().filter(|&n| i32::try_from(n).is_ok());
        small.ok_or_else(|| Fault::Beyond("an int passes 32 bits where Singular cuts it to that size".into()))
    }

    pub(super) fn to_number(&self, k: &Field) -> Outcome<Elem> {
        match self {
            Self::Int(n) | Self::Bigint(n) => Ok(k.integer(n.clone())),
            Self::Number(c) => Ok(c.clone()),
            _ => Err(self.is_not("a number")),
        }
    }

    pub(super) fn to_poly(&self, k: &Field) -> Outcome<Rc<MultiPoly>> {
        match self {
            Self::Poly(f) => Ok(f.clone()),
            Self::Fraction { value, .. } if value.is_polynomial() => Ok(Rc::new(value.numerator().clone())),
            _ if self.is_ring_element() => Ok(Rc::new(MultiPoly::constant(self.to_number(k)?))),
            _ => Err(self.is_not("a polynomial")),
        }
    }

    /// A number or a polynomial, in the simplest form that holds it.
    pub(super) fn fraction(value: Fraction, is_number: bool) -> Self {
        match value.numerator().as_constant() {
            Some(c) if is_number && value.is_polynomial() => Self::Number(c),
            _ if !is_number && value.is_polynomial() => value.into_numerator().into(),
            _ => Self::Fraction { value: Rc::new(value), is_number },
        }
    }

    pub(super) fn to_fraction(&self, k: &Field) -> Outcome<Fraction> {
        match self {
            Self::Fraction { value, .. } => Ok(Fraction::clone(value)),
            _ => Ok(Rc::unwrap_or_clone(self.to_poly(k)?).into()),
        }
    }

    pub(super) fn to_ideal(&self, k: &Field) -> Outcome<Rc<Ideal>> {
        let (f, likeness) = match self {
            Self::Ideal(ideal) => return Ok(ideal.clone()),
            // The denominator is a unit.
            Self::Fraction { value, .. } if !value.is_polynomial() => {
                (Rc::new(value.numerator().clone()), Likeness::SameIdeal)
            }
            _ => (self.to_poly(k)?, Likeness::Listed),
        };
        Ok(Rc::new(Ideal { generators: vec![f], denominators: self.denominators(), likeness, standard: false }))
    }

    /// The ints of an `intvec`, or a single int.
    pub(super) fn to_ints(&self) -> Outcome<Rc<[i64]>> {
        match self {
            Self::Intvec(ints) => Ok(ints.clone()),
            _ => Ok([self.to_small()?].into()),
        }
    }

    /// A string, with neighbouring texts joined.
    pub(super) fn text(pieces: impl IntoIterator<Item = Piece>) -> Outcome {
        let (mut joined, mut text, mut length) = (Vec::new(), String::new(), 0);
        for piece in pieces.into_iter().map(Some).chain([None]) {
            if let Some(Piece::Text(more)) = &piece {
                text.push_str(more);
                length += more.len();
            } else {
                joined.extend((!text.is_empty()).then(|| Piece::Text(std::mem::take(&mut text).into())));
                joined.extend(piece);
                length += 1;
            }
            check_length(length)?;
        }
        Ok(Self::Text(joined.into()))
    }

    /// A string that is known in full.
    pub(super) fn as_str(&self) -> Option<&str> {
        match if let Self::Text(pieces) = self { &pieces[..] } else { return None } {
            [] => Some(""),
            [Piece::Text(text)] => Some(text),
            _ => None,
        }
    }

    /// The work of making or copying the value, roughly in terms.
    pub(super) fn weight(&self) -> u64 {
        1 + match self {
            Self::Int(n) | Self::Bigint(n) => number_weight(n.bits()),
            Self::Number(c) => number_weight(c.bits()),
            Self::Poly(f) => weight(f),
            Self::Fraction { value, .. } => weight(value.numerator()) + weight(value.denominator()),
            Self::Ideal(ideal) => ideal.generators.iter().map(|f| 1 + f.terms().len() as u64).sum(),
            Self::Unexpanded(value) => 10 * value.generators.len() as u64,
            Self::Intvec(ints) => ints.len() as u64 / 8,
            Self::List(list) => list.entries.len() as u64 / 4,
            Self::Table(table) => table.entries.len() as u64 / 4,
            Self::Row(values) => values.len() as u64,
            Self::Text(pieces) => {
                pieces.iter().map(|p| if let Piece::Text(t) = p { 1 + t.len() as u64 / 8 } else { 1 }).sum()
            }
            _ => 0,
        }
    }
}

impl Ideal {
    /// The generators, where Singular's are as like ours as the caller needs.
    pub(super) fn generators(&self, needed: Likeness) -> Outcome<&[Rc<MultiPoly>]> {
        if self.likeness > needed {
            return Err(Fault::Beyond(
                "this needs the generators that Singular picks for a standard basis or a sum".into(),
            ));
        }
        Ok(&self.generators)
    }
}
