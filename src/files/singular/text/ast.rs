//! The statements and expressions of the subset.

use std::rc::Rc;

use super::split::Source;
use crate::error::Error;

pub(crate) struct Statement {
    pub(crate) line: usize,
    pub(crate) action: Action,
}

pub(crate) enum Action {
    Nothing,
    Help,
    Library(String),
    Ring(Target, Option<RingSpec>),
    SetRing(Expression),
    /// The `minpoly = ;` of a dump.
    LostMinpoly,
    Declare(Type, Vec<Target>, Vec<Expression>),
    Assign(Vec<Target>, Vec<Expression>),
    /// `++` or `--`.
    Increment(Vec<Target>, Operator),
    Print(Vec<Expression>),
    Kill(Vec<Expression>),
    If(Expression, Vec<Statement>),
    Else(Vec<Statement>),
    /// A `while` loop, or a `for` loop. The step of the latter ends its body, so that `continue` skips it.
    Loop(Option<Box<Statement>>, Expression, Vec<Statement>),
    Proc(Rc<Proc>),
    Return(Vec<Expression>),
    Break,
    Continue,
    Quit,
    /// The `RETURN();` that ends a dump.
    EndOfDump,
    /// A statement outside the subset, and why.
    Unread(Source, Error),
}

pub(crate) struct Proc {
    pub(crate) name: String,
    pub(crate) parameters: Vec<(Type, String)>,
    pub(crate) body: Vec<Statement>,
    /// The names that the body calls.
    pub(crate) calls: Vec<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Type {
    /// `def`, until a value decides.
    Any,
    Int,
    Bigint,
    Number,
    Poly,
    Ideal,
    Intvec,
    Intmat,
    List,
    Map,
    String,
    Ring,
    Qring,
    /// Matrices, modules and the like, whose values are not followed.
    OtherInRing,
    Other,
}

impl Type {
    /// The type that a keyword declares.
    pub(crate) fn named(word: &str) -> Option<Self> {
        Some(match word {
            "def" => Self::Any,
            "int" => Self::Int,
            "bigint" => Self::Bigint,
            "number" => Self::Number,
            "poly" => Self::Poly,
            "ideal" => Self::Ideal,
            "intvec" => Self::Intvec,
            "list" => Self::List,
            "map" => Self::Map,
            "string" => Self::String,
            "ring" => Self::Ring,
            "qring" => Self::Qring,
            "matrix" | "smatrix" | "module" | "vector" | "resolution" => Self::OtherInRing,
            "intmat" => Self::Intmat,
            "bigintmat" | "cring" | "link" | "proc" => Self::Other,
            _ => return None,
        })
    }
}

/// A name with what follows it: `f`, `f(1)`, `I[2]`, `ws(2,3)`.
pub(crate) struct Target {
    pub(crate) reference: Reference,
    pub(crate) indices: Vec<Vec<Expression>>,
}

/// A name and its lists of arguments. Only evaluation tells a call from an indexed name such as `x(1)`.
pub(crate) struct Reference {
    pub(crate) name: Box<str>,
    pub(crate) line: usize,
    pub(crate) arguments: Vec<Vec<Expression>>,
}

pub(crate) struct RingSpec {
    pub(crate) ground: Ground,
    pub(crate) parameters: Vec<Target>,
    pub(crate) variables: Vec<Target>,
    /// Empty for `QQ[x,y]`.
    pub(crate) ordering: Vec<Target>,
}

pub(crate) enum Ground {
    Rationals,
    /// `ZZ/n`.
    Residues(Expression),
    Characteristic(Expression),
    /// `real`, `integer` and the like.
    Other,
}

/// An expression in postfix order, so that a long sum needs no recursion.
pub(crate) struct Expression(pub(crate) Vec<Step>);

pub(crate) enum Step {
    Integer(Box<str>),
    /// `3/2`, `3x2y` or `3/2x`.
    Monomial(Box<str>),
    Decimal,
    String(String),
    Reference(Reference),
    Group(Vec<Expression>),
    Vector(Vec<Expression>),
    Index(Vec<Expression>),
    Negate,
    Not,
    Binary(Operator),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operator {
    And,
    Or,
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
    Range,
    Colon,
    Add,
    Subtract,
    Multiply,
    Divide,
    Div,
    Mod,
    Power,
}

impl Expression {
    /// The expression as the left side of an assignment, if it is a name with any indices.
    pub(crate) fn into_target(self) -> Option<Target> {
        let mut steps = self.0.into_iter();
        let Some(Step::Reference(reference)) = steps.next() else { return None };
        let indices = steps.map(|step| if let Step::Index(index) = step { Some(index) } else { None });
        Some(Target { reference, indices: indices.collect::<Option<_>>()? })
    }

    /// The reference, if the expression is nothing else.
    pub(crate) fn as_reference(&self) -> Option<&Reference> {
        match &self.0[..] {
            [Step::Reference(reference)] => Some(reference),
            _ => None,
        }
    }
}
