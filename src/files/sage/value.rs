//! What an expression of Sage code stands for.

use std::rc::Rc;

use super::algebra::{Element, Ring};
use super::ast::{Definition, Name};
use super::effects::Effects;
use super::geometry::{Ideal, PlanePoint, Scheme, Space};
use super::output::{Equalities, Piece};
use crate::arithmetic::field::Int;
use crate::error::Error;
use crate::limits::Limit;

/// Whether Sage's preparser has been over the code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Dialect {
    Sage,
    /// `^` is the exclusive or, and `1/2` is a float.
    Python,
}

/// Why a value is not known.
#[derive(Clone, Debug)]
pub(super) struct Unknown {
    /// Where it was lost; 0 until the interpreter says.
    pub(super) line: usize,
    pub(super) cause: Rc<Error>,
}

pub(super) type Outcome<T = Value> = Result<T, Unknown>;

impl Unknown {
    pub(super) fn because(reason: impl Into<String>) -> Self {
        Error::Unsupported(reason.into()).into()
    }

    /// A construct outside the subset.
    pub(super) fn unread(what: impl std::fmt::Display) -> Self {
        Self::because(format!("{what} is outside the subset of Sage that is read"))
    }

    pub(super) fn at(self, line: usize) -> Self {
        Self { line: if self.line == 0 { line } else { self.line }, ..self }
    }

    /// The same loss, with `context` before its reason.
    pub(super) fn within(&self, context: &str) -> Self {
        match &*self.cause {
            Error::Unsupported(reason) | Error::Invalid(reason) if !reason.contains(context) => {
                Self::because(format!("{context}: {reason}")).at(self.line)
            }
            _ => self.clone(),
        }
    }

    /// The error of a query that needs the value.
    pub(super) fn error(&self) -> Error {
        match &*self.cause {
            Error::Unsupported(reason) => Error::Unsupported(format!("line {}: {reason}", self.line)),
            Error::Invalid(reason) => Error::Invalid(format!("line {}: {reason}", self.line)),
            other => other.clone(),
        }
    }
}

impl From<Error> for Unknown {
    fn from(cause: Error) -> Self {
        Self { line: 0, cause: Rc::new(cause) }
    }
}

impl From<Limit> for Unknown {
    fn from(limit: Limit) -> Self {
        Error::from(limit).into()
    }
}

#[derive(Clone, Debug)]
pub(super) enum Value {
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
    Point(Rc<PlanePoint>),
    /// The result of a query, by its place among the entries. Readers compute no answers.
    Answer(usize),
    /// The truth of equations between answers and numbers.
    Test(Equalities),
    Function(Rc<Function>),
    /// A name of Sage's or Python's own.
    Builtin(Name),
    /// A module, or something in one, by its dotted path.
    Imported(Name),
}

#[derive(Debug)]
pub(super) struct Function {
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

    pub(super) fn text(text: &str) -> Self {
        Self::Text(Rc::new([Piece::Text(text.into())]))
    }

    pub(super) fn known(&self) -> Outcome<&Self> {
        if let Self::Unknown(unknown) = self { Err(unknown.clone()) } else { Ok(self) }
    }

    /// The complaint that this value stands where `wanted` should.
    pub(super) fn mismatch(&self, wanted: &str) -> Unknown {
        match self {
            Self::Unknown(unknown) => unknown.clone(),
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
            Self::Point(_) => "a point",
            Self::Function(_) => "a function",
            Self::Unknown(_) | Self::Builtin(_) | Self::Imported(_) => "an unknown value",
        }
    }

    pub(super) fn as_int(&self) -> Outcome<Int> {
        let rational = |element: &Element| element.ring.base.field.characteristic() == 0;
        match self {
            Self::Int { value, .. } => Some(value.clone()),
            Self::Element(element) if rational(element) => element.poly.as_constant().and_then(|c| c.as_int().cloned()),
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

    pub(super) fn as_ring(&self) -> Outcome<&Rc<Ring>> {
        if let Self::Ring(ring) = self { Ok(ring) } else { Err(self.mismatch("a ring")) }
    }

    /// The work that making or copying the value stands for.
    pub(super) fn weight(&self) -> u64 {
        match self {
            Self::Int { value, .. } => big_weight(value.bits()),
            Self::Text(pieces) => pieces.iter().map(Piece::weight).sum(),
            Self::Ring(ring) => ring.names.len() as u64,
            Self::Element(element) => element.weight(),
            Self::Ideal(ideal) => ideal.generators.iter().map(Element::weight).sum(),
            Self::Scheme(scheme) => scheme.equations.iter().map(Element::weight).sum(),
            Self::Test(equalities) => equalities.len() as u64,
            _ => 0,
        }
    }
}

/// The work of arithmetic on a number of this size, which grows faster than the size.
pub(super) fn big_weight(bits: u64) -> u64 {
    let blocks = bits / 256;
    blocks + blocks * blocks.isqrt() / 16
}

/// The arguments of a call.
#[derive(Clone, Debug, Default)]
pub(super) struct Arguments {
    pub(super) positional: Vec<Value>,
    pub(super) keywords: Vec<(Name, Value)>,
}

impl Arguments {
    pub(super) fn of(positional: Vec<Value>) -> Self {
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
