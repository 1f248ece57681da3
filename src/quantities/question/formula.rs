//! Expressions in the answers to questions.

use std::sync::Arc;

use super::view::{Part, Subject, View};
use crate::curve::Curve;
use crate::quantities::{Kind, Question, Value};

/// The most nodes of a formula. They are walked by recursion, and each answer among them is computed again.
const MAX_NODES: usize = 1000;

#[derive(Clone, Debug)]
pub(crate) struct Formula {
    pub(in crate::quantities) node: Arc<Node>,
    size: usize,
}

#[derive(Debug)]
pub(in crate::quantities) enum Node {
    Constant(Value),
    /// The answer to the entry of a file that has this number.
    Answer(usize),
    Asked(Box<Question>),
    Branches(Subject, View),
    Unary(Unary, Formula),
    Binary(Operation, Formula, Formula),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Unary {
    Not,
    Length,
    /// The `int` that Singular has for the value: −1 for infinity, and 1 or 0 for a truth value.
    AsInt,
    /// The value, unless it is infinite: the system then gives something else.
    Finite,
}

/// A truth value counts as 1 or 0 in arithmetic, and a comparison gives one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operation {
    Add,
    Subtract,
    Multiply,
    /// Of natural numbers, rounded down.
    Quotient,
    Remainder,
    Max,
    Equal,
    Unequal,
    Less,
    AtMost,
    And,
    Or,
    /// An entry of a list, counted from 1.
    Entry,
}

impl Formula {
    fn leaf(node: Node) -> Self {
        Self { node: Arc::new(node), size: 1 }
    }

    pub(crate) fn constant(value: Value) -> Self {
        Self::leaf(Node::Constant(value))
    }

    pub(crate) fn answer(entry: usize) -> Self {
        Self::leaf(Node::Answer(entry))
    }

    pub(crate) fn asked(question: Question) -> Self {
        question
            .facts
            .first()
            .map(|fact| fact.formula.clone())
            .unwrap_or_else(|| Self::leaf(Node::Asked(Box::new(question))))
    }

    pub(crate) fn branches(subject: Subject, view: View) -> Self {
        Self::leaf(Node::Branches(subject, view))
    }

    /// `None` if the formula would be too large.
    pub(crate) fn unary(operation: Unary, operand: Self) -> Option<Self> {
        let size = operand.size + 1;
        (size <= MAX_NODES).then(|| Self { node: Arc::new(Node::Unary(operation, operand)), size })
    }

    /// `None` if the formula would be too large.
    pub(crate) fn binary(operation: Operation, left: Self, right: Self) -> Option<Self> {
        let size = left.size + right.size + 1;
        (size <= MAX_NODES).then(|| Self { node: Arc::new(Node::Binary(operation, left, right)), size })
    }

    fn visit(&self, visitor: &mut impl FnMut(&Node)) {
        match &*self.node {
            Node::Unary(_, operand) => operand.visit(visitor),
            Node::Binary(_, left, right) => [left, right].into_iter().for_each(|operand| operand.visit(visitor)),
            leaf => visitor(leaf),
        }
    }

    /// The entries whose answers are used, in rising order.
    pub(crate) fn answers(&self) -> Vec<usize> {
        let mut entries = Vec::new();
        self.visit(&mut |leaf| entries.extend(if let Node::Answer(entry) = leaf { Some(*entry) } else { None }));
        entries.sort_unstable();
        entries.dedup();
        entries
    }

    /// The first germ that is used whose branches need a numbering.
    pub(in crate::quantities) fn numbered_germ(&self) -> Option<Arc<Curve>> {
        let mut germ = None;
        self.visit(&mut |leaf| match leaf {
            Node::Branches(subject, _) if germ.is_none() && subject.part != Part::Only => {
                germ = Some(subject.curve.clone());
            }
            _ => {}
        });
        germ
    }

    /// Whether the value is an entry of a list, or is made from one and a constant.
    pub(crate) fn is_entry(&self) -> bool {
        match &*self.node {
            Node::Unary(Unary::AsInt, operand) => operand.is_entry(),
            Node::Binary(operation, left, _) => *operation == Operation::Entry || left.is_entry(),
            _ => false,
        }
    }

    /// The formula with its question in place of each entry; `None` if one is not known.
    pub(crate) fn resolved<'a>(&self, question: &impl Fn(usize) -> Option<&'a Question>) -> Option<Self> {
        let node = match &*self.node {
            Node::Answer(entry) => return question(*entry).cloned().map(Self::asked),
            Node::Unary(operation, operand) => Node::Unary(*operation, operand.resolved(question)?),
            Node::Binary(operation, left, right) => {
                Node::Binary(*operation, left.resolved(question)?, right.resolved(question)?)
            }
            _ => return Some(self.clone()),
        };
        Some(Self { node: Arc::new(node), size: self.size })
    }

    /// The claims about single answers that say just the same as the formula's having `value`, if there are such.
    pub(crate) fn solve(&self, value: &Value, kind: &impl Fn(usize) -> Option<Kind>) -> Option<Vec<(usize, Value)>> {
        use Operation::{Add, And, Equal, Multiply, Subtract, Unequal};
        match (&*self.node, value) {
            (Node::Answer(entry), _) => Some(vec![(*entry, value.clone())]),
            (Node::Unary(Unary::AsInt, operand), &Value::Integer(n)) => {
                let printed = match *operand.node {
                    Node::Answer(entry) => kind(entry).unwrap_or(Kind::Count),
                    Node::Binary(Add | Subtract | Multiply, ..) => Kind::Integer,
                    _ => Kind::Truth,
                };
                let meant = match (printed, n) {
                    (Kind::Count, -1) => Value::Infinity,
                    (Kind::Truth, 0 | 1) => Value::Truth(n == 1),
                    _ => Value::Integer(n),
                };
                operand.solve(&meant, kind)
            }
            (Node::Binary(And, left, right), Value::Truth(true)) if left.is_test() && right.is_test() => {
                let holds = |test: &Self| test.solve(value, kind).or_else(|| test.solve(&Value::Integer(1), kind));
                Some([holds(left)?, holds(right)?].concat())
            }
            (Node::Binary(operation, left, right), _) => {
                let (unknown, constant, is_left) = match (&*left.node, &*right.node) {
                    (_, Node::Constant(constant)) => (left, constant, true),
                    (Node::Constant(constant), _) => (right, constant, false),
                    _ => return None,
                };
                let wanted = match (operation, value, constant) {
                    (Equal, Value::Truth(true), _) | (Unequal, Value::Truth(false), _) => constant.clone(),
                    (_, &Value::Integer(n), &Value::Integer(c)) => Value::Integer(match operation {
                        Add => n.checked_sub(c)?,
                        Subtract if is_left => n.checked_add(c)?,
                        Subtract => c.checked_sub(n)?,
                        Multiply if n.checked_rem(c)? == 0 => n / c,
                        _ => return None,
                    }),
                    _ => return None,
                };
                // An integer equals a truth value in a comparison, but not as a claim.
                let is_truth = matches!(*unknown.node, Node::Answer(entry) if kind(entry) == Some(Kind::Truth));
                (is_truth == matches!(wanted, Value::Truth(_))).then(|| unknown.solve(&wanted, kind))?
            }
            _ => None,
        }
    }

    /// Whether the value is that of a comparison or of several.
    pub(crate) fn is_test(&self) -> bool {
        use Operation::{And, AtMost, Equal, Less, Or, Unequal};
        match &*self.node {
            Node::Unary(Unary::AsInt, operand) => operand.is_test(),
            node => {
                matches!(
                    node,
                    Node::Unary(Unary::Not, _) | Node::Binary(Equal | Unequal | Less | AtMost | And | Or, ..)
                )
            }
        }
    }
}

/// What a question asks for, in place of its quantity.
#[derive(Clone, Debug)]
pub(crate) struct Fact {
    /// It refers to no entry of a file.
    pub(crate) formula: Formula,
    /// The file's claims about the same germ, this one among them. One numbering must serve them all.
    pub(crate) shared: Arc<[(Formula, Value)]>,
}

impl Fact {
    pub(crate) fn new(formula: Formula) -> Self {
        Self { formula, shared: Arc::new([]) }
    }
}
