//! The answers to queries, and what a script makes from them. Reading a file computes none of them.

use crate::files::singular::text::ast::Operator;
use crate::quantities::Value;
use crate::quantities::{Formula, Operation, Unary};

#[derive(Clone, Debug)]
pub(crate) struct Answer {
    pub(super) formula: Formula,
    pub(crate) form: Form,
}

/// The type of an answer, as far as it is known, and so how it is printed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Form {
    Int,
    Intvec,
    /// The `invariants` of one branch: five intvecs and an int.
    Invariants,
    /// With `square`, each matrix in it has as many rows as columns.
    List {
        square: bool,
    },
    /// An int, an intvec, an intmat or a list of such.
    Any {
        square: bool,
    },
    /// What `displayInvariants` prints.
    InvariantsDisplay,
    /// What `displayMultsequence` prints.
    SequenceDisplay,
}

impl Form {
    pub(crate) fn is_list(self) -> bool {
        matches!(self, Self::Invariants | Self::List { .. })
    }
}

impl Answer {
    /// The answer to an entry of the ledger.
    pub(crate) fn new(entry: usize, form: Form) -> Self {
        let formula = Formula::answer(entry);
        Self::int(Some(formula.clone())).filter(|_| form == Form::Int).unwrap_or(Self { formula, form })
    }

    pub(crate) fn constant(n: i64) -> Self {
        Self { formula: Formula::constant(Value::Integer(n.into())), form: Form::Int }
    }

    fn int(formula: Option<Formula>) -> Option<Self> {
        Some(Self { formula: Formula::unary(Unary::AsInt, formula?)?, form: Form::Int })
    }

    pub(crate) fn entries(&self) -> Vec<usize> {
        self.formula.answers()
    }

    /// The answer as an int, if it may be one. Where it is not, it has no value to compare.
    pub(crate) fn as_int(&self) -> Option<Self> {
        matches!(self.form, Form::Int | Form::Any { .. }).then(|| Self { form: Form::Int, ..self.clone() })
    }

    /// `None` where the result is not followed, here and below.
    pub(crate) fn binary(&self, operator: Operator, other: &Self) -> Option<Self> {
        let (left, right) = (self.as_int()?.formula, other.as_int()?.formula);
        let operation = match operator {
            Operator::Greater => return other.binary(Operator::Less, self),
            Operator::AtLeast => return other.binary(Operator::AtMost, self),
            Operator::And => Operation::And,
            Operator::Or => Operation::Or,
            Operator::Equal => Operation::Equal,
            Operator::Unequal => Operation::Unequal,
            Operator::Less => Operation::Less,
            Operator::AtMost => Operation::AtMost,
            Operator::Add => Operation::Add,
            Operator::Subtract => Operation::Subtract,
            Operator::Multiply => Operation::Multiply,
            Operator::Divide | Operator::Div => Operation::Quotient,
            Operator::Mod => Operation::Remainder,
            Operator::Range | Operator::Colon | Operator::Power => return None,
        };
        Self::int(Formula::binary(operation, left, right))
    }

    pub(crate) fn not(&self) -> Option<Self> {
        self.binary(Operator::Equal, &Self::constant(0))
    }

    pub(crate) fn size(&self) -> Option<Self> {
        let has_length = self.form.is_list() || self.form == Form::Intvec;
        Self::int(Formula::unary(Unary::Length, self.formula.clone()).filter(|_| has_length))
    }

    /// The entry at `index`, which is `known` unless it is an answer too.
    pub(crate) fn entry(&self, index: &Self, known: Option<i64>) -> Option<Self> {
        let form = match (self.form, known) {
            (Form::Intvec, _) | (Form::Invariants, Some(5)) => Form::Int,
            (Form::Invariants, Some(_)) => Form::Intvec,
            (Form::Invariants, None) => Form::Any { square: true },
            (Form::List { square } | Form::Any { square }, _) => Form::Any { square },
            _ => return None,
        };
        Some(Self { formula: Formula::binary(Operation::Entry, self.formula.clone(), index.as_int()?.formula)?, form })
    }

    /// The test that an `ASSUME` makes of the answer, which is 1 if it holds.
    pub(super) fn as_test(&self) -> Option<Self> {
        if self.formula.is_test() { Some(self.clone()) } else { self.binary(Operator::Unequal, &Self::constant(0)) }
    }
}
