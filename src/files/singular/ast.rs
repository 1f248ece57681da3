//! The statements and expressions of the subset.

use std::rc::Rc;

use super::split::Source;

pub(super) struct Statement {
    pub(super) line: usize,
    pub(super) action: Action,
}

pub(super) enum Action {
    Nothing,
    Help,
    Library,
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
    Unread(Source, String),
}

pub(super) struct Proc {
    pub(super) name: String,
    pub(super) parameters: Vec<(Type, String)>,
    pub(super) body: Vec<Statement>,
    /// The names that the body calls.
    pub(super) calls: Vec<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Type {
    /// `def`, until a value decides.
    Any,
    Int,
    Bigint,
    Number,
    Poly,
    Ideal,
    Intvec,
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
    pub(super) fn named(word: &str) -> Option<Self> {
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
            "intmat" | "bigintmat" | "cring" | "link" | "proc" => Self::Other,
            _ => return None,
        })
    }
}

/// A name with what follows it: `f`, `f(1)`, `I[2]`, `ws(2,3)`.
pub(super) struct Target {
    pub(super) reference: Reference,
    pub(super) indices: Vec<Vec<Expression>>,
}

/// A name and its lists of arguments. Only evaluation tells a call from an indexed name such as `x(1)`.
pub(super) struct Reference {
    pub(super) name: Box<str>,
    pub(super) line: usize,
    pub(super) arguments: Vec<Vec<Expression>>,
}

pub(super) struct RingSpec {
    pub(super) ground: Ground,
    pub(super) parameters: Vec<Target>,
    pub(super) variables: Vec<Target>,
    /// Empty for `QQ[x,y]`.
    pub(super) ordering: Vec<Target>,
}

pub(super) enum Ground {
    Rationals,
    /// `ZZ/n`.
    Residues(Expression),
    Characteristic(Expression),
    /// `real`, `integer` and the like.
    Other,
}

/// An expression in postfix order, so that a long sum needs no recursion.
pub(super) struct Expression(pub(super) Vec<Step>);

pub(super) enum Step {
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
pub(super) enum Operator {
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
    pub(super) fn into_target(self) -> Option<Target> {
        let mut steps = self.0.into_iter();
        let Some(Step::Reference(reference)) = steps.next() else { return None };
        let indices = steps.map(|step| if let Step::Index(index) = step { Some(index) } else { None });
        Some(Target { reference, indices: indices.collect::<Option<_>>()? })
    }

    /// The reference, if the expression is nothing else.
    pub(super) fn as_reference(&self) -> Option<&Reference> {
        match &self.0[..] {
            [Step::Reference(reference)] => Some(reference),
            _ => None,
        }
    }
}
