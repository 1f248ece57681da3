//! The syntax tree of Sage's Python. Sums, products and trailers are flat, so that a long polynomial is shallow.

use std::rc::Rc;

use crate::arithmetic::field::Int;

pub(super) type Name = Rc<str>;

#[derive(Debug)]
pub(super) enum Expr {
    /// `native` marks a Python `int` in Sage code, as in `2r`.
    Integer {
        value: Int,
        native: bool,
    },
    Name(Name),
    Text(Rc<str>),
    Formatted(Vec<Fragment>),
    Unary(Unary, Box<Expr>),
    /// Operators of one precedence, applied from the left.
    Chain(Box<Expr>, Vec<(Operator, Expr)>),
    Postfix {
        line: usize,
        base: Box<Expr>,
        trailers: Vec<Trailer>,
    },
    /// The condition, then the two results.
    Conditional(Box<[Expr; 3]>),
    Tuple(Vec<Expr>),
    List(Vec<Expr>),
    Dictionary(Vec<(Expr, Expr)>),
    /// `[first..last]` or `[first, second..last]`.
    Range(Vec<Expr>),
    Comprehension(Box<Expr>, Vec<Clause>),
    Starred(Box<Expr>),
    Lambda(Rc<Definition>),
    /// A construct outside the subset, with the expressions in it.
    Unread(&'static str, Vec<Expr>),
}

/// A part of an f-string.
#[derive(Debug)]
pub(super) enum Fragment {
    Literal(String),
    /// An expression and its format specification.
    Field(Expr, String),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Unary {
    Minus,
    Plus,
    Invert,
    Not,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Operator {
    Or,
    And,
    Compare(Comparison),
    Bitwise,
    Add,
    Subtract,
    Multiply,
    Divide,
    Floor,
    Modulo,
    Power,
    /// `^`: a power in Sage, but the exclusive or in plain Python.
    Caret,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Comparison {
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
    In,
    NotIn,
    Is,
    IsNot,
}

#[derive(Debug)]
pub(super) enum Trailer {
    Attribute(Name),
    Call(Vec<Argument>),
    Method(Name, Vec<Argument>),
    Index(Expr),
    Slice([Option<Box<Expr>>; 2]),
}

#[derive(Debug)]
pub(super) struct Argument {
    pub(super) keyword: Option<Name>,
    pub(super) value: Expr,
}

/// `for target in source if condition` in a comprehension.
#[derive(Debug)]
pub(super) struct Clause {
    pub(super) target: Expr,
    pub(super) source: Expr,
    pub(super) conditions: Vec<Expr>,
}

/// A function, a lambda or a class.
#[derive(Debug)]
pub(super) struct Definition {
    pub(super) name: Name,
    pub(super) line: usize,
    pub(super) parameters: Vec<(Name, Option<Expr>)>,
    pub(super) body: Vec<Statement>,
    /// False for a class, and for a function with a decorator or with `*` parameters.
    pub(super) plain: bool,
    pub(super) class: bool,
}

#[derive(Debug)]
pub(super) struct Statement {
    pub(super) line: usize,
    pub(super) action: Action,
}

#[derive(Debug)]
pub(super) enum Action {
    Evaluate(Expr),
    Assign(Vec<Expr>, Expr),
    Update(Expr, Operator, Expr),
    /// `parent.<names> = value`
    Generators {
        parent: Name,
        names: Vec<Name>,
        value: Expr,
    },
    /// Binds each name to the dotted path beside it.
    Import(Vec<(Name, String)>),
    ImportAll(String),
    Assert(Expr),
    If {
        branches: Vec<(Expr, Vec<Statement>)>,
        otherwise: Vec<Statement>,
    },
    For {
        target: Expr,
        source: Expr,
        body: Vec<Statement>,
        otherwise: Vec<Statement>,
    },
    While {
        condition: Expr,
        body: Vec<Statement>,
        otherwise: Vec<Statement>,
    },
    /// The `else` block is the end of `body`.
    Try {
        body: Vec<Statement>,
        handlers: Vec<Statement>,
        finally: Vec<Statement>,
    },
    Define(Rc<Definition>),
    Return(Option<Expr>),
    Break,
    Continue,
    Raise,
    Pass,
    Global(Vec<Name>),
    /// Code outside the subset: why, and statements that do at least what it may do.
    Unread(String, Vec<Statement>),
    /// Text that does not parse, and the block under it.
    Unparsed {
        reason: String,
        text: String,
        body: Vec<Statement>,
    },
}
