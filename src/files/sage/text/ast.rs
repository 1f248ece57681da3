//! The syntax tree of Sage's Python. Sums, products and trailers are flat, so that a long polynomial is shallow.

use std::rc::Rc;

use crate::arithmetic::field::Int;

pub(crate) type Name = Rc<str>;

/// Whether Sage's preparser has been over the code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Dialect {
    Sage,
    /// `^` is the exclusive or, and `1/2` is a float.
    Python,
}

#[derive(Debug)]
pub(crate) enum Expr {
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
    /// A comprehension in round brackets, which runs only when it is read.
    Generator(Box<Expr>),
    Starred(Box<Expr>),
    Lambda(Rc<Definition>),
    /// A construct outside the subset, with the expressions in it.
    Unread(&'static str, Vec<Expr>),
}

/// A part of an f-string.
#[derive(Debug)]
pub(crate) enum Fragment {
    Literal(String),
    /// An expression and its format specification.
    Field(Expr, String),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Unary {
    Minus,
    Plus,
    Invert,
    Not,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operator {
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
pub(crate) enum Comparison {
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
pub(crate) enum Trailer {
    Attribute(Name),
    Call(Vec<Argument>),
    Method(Name, Vec<Argument>),
    Index(Expr),
    Slice([Option<Box<Expr>>; 2]),
}

#[derive(Debug)]
pub(crate) struct Argument {
    pub(crate) keyword: Option<Name>,
    pub(crate) value: Expr,
}

/// `for target in source if condition` in a comprehension.
#[derive(Debug)]
pub(crate) struct Clause {
    pub(crate) target: Expr,
    pub(crate) source: Expr,
    pub(crate) conditions: Vec<Expr>,
}

/// A function, a lambda or a class.
#[derive(Debug)]
pub(crate) struct Definition {
    pub(crate) name: Name,
    pub(crate) line: usize,
    pub(crate) parameters: Vec<(Name, Option<Expr>)>,
    pub(crate) body: Vec<Statement>,
    /// False for a class, and for a function with a decorator or with `*` parameters.
    pub(crate) plain: bool,
    pub(crate) class: bool,
}

#[derive(Debug)]
pub(crate) struct Statement {
    pub(crate) line: usize,
    pub(crate) action: Action,
}

#[derive(Debug)]
pub(crate) enum Action {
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
    /// `raise SystemExit` is no failure.
    Raise {
        is_failure: bool,
    },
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
