//! What an expression of Sage code stands for.

use std::rc::Rc;

use super::algebra::{Element, Ring};
use super::effects::Effects;
use super::element::big_weight;
use super::geometry::{Ideal, PlanePoint, Scheme, Space};
use super::trace::Piece;
pub(crate) use super::unknown::Unknown;
use crate::arithmetic::circuit::Circuit;
use crate::arithmetic::field::Int;
use crate::files::sage::text::ast::{Definition, Dialect, Name};
use crate::limits::Limit;
use crate::quantities::Formula;

pub(crate) type Outcome<T = Value> = super::unknown::Outcome<T>;

#[derive(Clone, Debug)]
pub(crate) enum Value {
    Unknown(Unknown),
    None,
    Bool(bool),
    /// `native` marks a Python `int`, whose quotients are floats.
    Int {
        value: Int,
        native: bool,
    },
    Infinity,
    Text(Rc<[Piece]>),
    /// A list, tuple, dictionary or iterator, by its place in memory.
    Container(usize),
    /// A polynomial ring or, without variables, a field.
    Ring(Rc<Ring>),
    Element(Element),
    Ideal(Rc<Ideal>),
    /// A Gröbner basis, of which only its ideal is known.
    Basis(Rc<Ideal>),
    Space(Space),
    Scheme(Rc<Scheme>),
    /// A curve that is known by a plane model, which shares no more than its genus and its places.
    Model(Rc<Scheme>),
    /// That of this curve.
    FunctionField(Rc<Scheme>),
    /// The answer to a query. `is_in_t` says that its variable is known to be t.
    LPolynomial {
        query: usize,
        is_in_t: bool,
    },
    /// The answer to this query.
    Parametrization(usize),
    Point(Rc<PlanePoint>),
    Unexpanded(Rc<Unexpanded>),
    /// A number that is made from the answers to queries.
    Answer(Formula),
    /// Whether some statements about answers all hold.
    Test(Rc<[Formula]>),
    Function(Rc<Function>),
    /// A name of Sage's or Python's own.
    Builtin(Name),
    /// A module, or something in one, by its dotted path.
    Imported(Name),
}

/// A polynomial, a curve or an ideal with a power that is too large to expand.
#[derive(Debug)]
pub(crate) struct Unexpanded {
    /// The same object with a variable in the place of each polynomial.
    pub(super) stand_in: Value,
    pub(super) ring: Rc<Ring>,
    /// One, unless it is an ideal.
    pub(super) circuits: Vec<Circuit>,
}

#[derive(Debug)]
pub(crate) struct Function {
    pub(super) definition: Rc<Definition>,
    pub(super) defaults: Vec<Option<Value>>,
    pub(super) scope: usize,
    pub(super) dialect: Dialect,
    /// What a call may do, as its caller sees it.
    pub(super) effects: Rc<Effects>,
}

impl Value {
    pub(super) fn integer(value: impl Into<Int>) -> Self {
        Self::Int { value: value.into(), native: false }
    }

    pub(super) fn count(n: usize) -> Self {
        Self::Int { value: (n as u64).into(), native: true }
    }

    pub(crate) fn text(text: &str) -> Self {
        Self::Text(Rc::new([Piece::Text(text.into())]))
    }

    pub(super) fn known(&self) -> Outcome<&Self> {
        if let Self::Unknown(unknown) = self { Err(unknown.clone()) } else { Ok(self) }
    }

    /// The complaint that this value stands where `wanted` should.
    pub(super) fn mismatch(&self, wanted: &str) -> Unknown {
        match self {
            Self::Unknown(unknown) => unknown.clone(),
            Self::Unexpanded(_) => Limit::Expansion.into(),
            Self::Builtin(name) | Self::Imported(name) => {
                Unknown::because(format!("`{name}` is not defined, or is outside the subset of Sage that is read"))
            }
            Self::Answer(_) | Self::Test(_) => Unknown::because("it depends on the answer to another query"),
            _ => Unknown::because(format!("{wanted} was expected, not {}", self.kind())),
        }
    }

    pub(super) fn kind(&self) -> &'static str {
        match self {
            Self::None => "None",
            Self::Unexpanded(_) => "a formula that is too large to expand",
            Self::Bool(_) | Self::Test(_) => "a truth value",
            Self::Int { .. } | Self::Answer(_) => "an integer",
            Self::Infinity => "infinity",
            Self::Text(_) => "a string",
            Self::Container(_) => "a list or dictionary",
            Self::Ring(_) => "a ring",
            Self::Element(element) if element.ring.names.is_empty() => "a number",
            Self::Element(element) if element.ring.symbolic => "a symbolic expression",
            Self::Element(_) => "a polynomial",
            Self::Ideal(_) => "an ideal",
            Self::Basis(_) => "a Gröbner basis",
            Self::Space(_) => "a space",
            Self::Scheme(_) => "a subscheme",
            Self::Model(_) => "a hyperelliptic curve",
            Self::FunctionField(_) => "a function field",
            Self::LPolynomial { .. } => "an L-polynomial",
            Self::Parametrization(_) => "a parametrisation",
            Self::Point(_) => "a point",
            Self::Function(_) => "a function",
            Self::Unknown(_) | Self::Builtin(_) | Self::Imported(_) => "an unknown value",
        }
    }

    pub(super) fn as_int(&self) -> Outcome<Int> {
        let rational = |element: &Element| element.ring.base.field.characteristic() == 0;
        match self {
            Self::Int { value, .. } => Some(value.clone()),
            Self::Element(element) if rational(element) => element.as_constant().ok().and_then(|c| c.as_int().cloned()),
            _ => None,
        }
        .ok_or_else(|| self.mismatch("an integer"))
    }

    pub(super) fn as_i64(&self) -> Outcome<i64> {
        self.as_int()?.to_i64().ok_or_else(|| Unknown::because("the integer is too large here"))
    }

    pub(super) fn as_string(&self) -> Outcome<String> {
        let Self::Text(pieces) = self else { return Err(self.mismatch("a string")) };
        let parts = pieces.iter().map(|piece| if let Piece::Text(text) = piece { Some(&**text) } else { None });
        parts.collect::<Option<_>>().ok_or_else(|| Unknown::because("the text of a string is not known"))
    }

    pub(crate) fn as_ring(&self) -> Outcome<&Rc<Ring>> {
        if let Self::Ring(ring) = self { Ok(ring) } else { Err(self.mismatch("a ring")) }
    }

    pub(super) fn as_scheme(&self) -> Outcome<&Rc<Scheme>> {
        if let Self::Scheme(scheme) = self { Ok(scheme) } else { Err(self.mismatch("a curve")) }
    }

    pub(super) fn is_unexpanded(&self) -> bool {
        matches!(self, Self::Unexpanded(_))
    }

    /// The value itself, unless it is unexpanded.
    pub(super) fn stand_in(&self) -> &Self {
        if let Self::Unexpanded(value) = self { &value.stand_in } else { self }
    }

    pub(super) fn is_made_from_answers(&self) -> bool {
        matches!(self, Self::Answer(_) | Self::Test(_))
    }

    /// The work that making or copying the value stands for.
    pub(super) fn weight(&self) -> u64 {
        match self {
            Self::Int { value, .. } => big_weight(value.bits()),
            Self::Text(pieces) => pieces
                .iter()
                .map(|piece| if let Piece::Text(text) = piece { 1 + text.len() as u64 / 8 } else { 1 })
                .sum(),
            Self::Ring(ring) => ring.names.len() as u64,
            Self::Element(element) => element.weight(),
            Self::Ideal(ideal) => ideal.generators.iter().map(Element::weight).sum(),
            Self::Scheme(scheme) | Self::Model(scheme) | Self::FunctionField(scheme) => {
                scheme.equations.iter().map(Element::weight).sum()
            }
            Self::Unexpanded(value) => 10 * value.circuits.len() as u64,
            Self::Test(tests) => tests.len() as u64,
            _ => 0,
        }
    }
}

/// The arguments of a call.
#[derive(Clone, Debug, Default)]
pub(crate) struct Arguments {
    pub(super) positional: Vec<Value>,
    pub(super) keywords: Vec<(Name, Value)>,
}

impl Arguments {
    pub(crate) fn of(positional: Vec<Value>) -> Self {
        Self { positional, keywords: Vec::new() }
    }

    pub(super) fn values(&self) -> impl Iterator<Item = &Value> {
        self.positional.iter().chain(self.keywords.iter().map(|(_, value)| value))
    }

    /// The arguments in the order of `parameters`, where a parameter's spellings are joined by `|`.
    /// Any other argument may change the meaning, so it is refused.
    pub(super) fn bind<const N: usize>(&self, parameters: [&str; N]) -> Outcome<[Option<&Value>; N]> {
        const HARMLESS: [&str; 8] =
            ["check", "check_irreducible", "proof", "impl", "implementation", "sparse", "latex_name", "verbose"];
        if self.positional.len() > N {
            return Err(Unknown::unread(format_args!("a call with {} arguments", self.positional.len())));
        }
        let mut bound = std::array::from_fn(|n| self.positional.get(n));
        for (keyword, value) in self.keywords.iter().filter(|(keyword, _)| !HARMLESS.contains(&&**keyword)) {
            let place = parameters.iter().position(|spellings| spellings.split('|').any(|one| one == &**keyword));
            bound[place.ok_or_else(|| Unknown::unread(format_args!("the argument `{keyword}`")))?] = Some(value);
        }
        Ok(bound.map(|value| value.filter(|value| !matches!(value, Value::None))))
    }
}

/// An argument that must be there.
pub(super) fn required(argument: Option<&Value>) -> Outcome<&Value> {
    argument.ok_or_else(|| Unknown::because("an argument is missing"))
}
