//! What a reader finds in a script.

use crate::error::Result;
use crate::quantities::{Quantity, Question, Value};

/// One query of a file.
#[derive(Clone, Debug)]
pub(crate) struct Entry {
    /// The line on which the query starts, counted from 1.
    pub(crate) line: usize,
    pub(crate) id: Option<String>,
    /// The procedure or method that is called, as the system spells it; `None` for an export, or where code that
    /// cannot be read may hold any call. It decides whether `batch` lists the query unasked.
    pub(crate) call: Option<String>,
    /// What tells this query from others on its line: the values of the loops' variables, such as `i = 3, j = 1`.
    pub(crate) iteration: Option<String>,
    /// The question, or the reason why it is not known.
    pub(crate) question: Result<Question>,
    /// The answer that the file gives.
    pub(crate) claim: Option<Value>,
    /// False where the claim answers another question than `question`, as a warning then explains.
    /// Such a claim is never called wrong. Without a claim, false means that the file gives an answer
    /// which could not be read.
    pub(crate) comparable: bool,
    pub(crate) warnings: Vec<String>,
}

impl Entry {
    pub(crate) fn new(line: usize, question: Result<Question>) -> Self {
        Self {
            line,
            id: None,
            call: None,
            iteration: None,
            question,
            claim: None,
            comparable: true,
            warnings: Vec::new(),
        }
    }

    /// What is asked for, if the question or the call tells.
    pub(crate) fn quantity(&self) -> Option<&'static Quantity> {
        let spelled = |call| Quantity::in_singular(call).or_else(|| Quantity::in_sage(call));
        self.question.as_ref().ok().map(|question| question.quantity).or_else(|| spelled(self.call.as_deref()?))
    }
}
