//! Answers that steer the code: what becomes unknown behind a branch is made from them.

use std::collections::HashMap;
use std::rc::Rc;

use super::value::{Data, Notes, Reason, Value};
use crate::error::Error;
use crate::files::singular::claims::Answer;

/// For each reason why values are unknown, the answers on which those values may depend.
#[derive(Default)]
pub(super) struct Steering(HashMap<*const Error, Behind>);

struct Behind {
    /// Keeps the address that is its key from being used again.
    _reason: Reason,
    notes: Notes,
    /// The condition of the `if` from which the reason comes, if that is an answer.
    test: Option<Answer>,
}

impl Steering {
    fn entry(&mut self, reason: &Reason) -> &mut Behind {
        let fresh = || Behind { _reason: reason.clone(), notes: Notes::default(), test: None };
        self.0.entry(Rc::as_ptr(reason)).or_insert_with(fresh)
    }

    pub(super) fn add(&mut self, reason: &Reason, answers: &[usize]) {
        if !answers.is_empty() {
            self.entry(reason).notes.add_answers(answers);
        }
    }

    pub(super) fn set_test(&mut self, reason: &Reason, test: &Answer) {
        self.entry(reason).test = Some(test.clone());
    }

    pub(super) fn test(&self, reason: &Reason) -> Option<Answer> {
        self.0.get(&Rc::as_ptr(reason))?.test.clone()
    }

    pub(super) fn answers(&self, reason: &Reason) -> &[usize] {
        self.0.get(&Rc::as_ptr(reason)).map_or(&[], |behind| &behind.notes.answers)
    }

    /// The value, with the answers on which it may depend if it is unknown.
    pub(super) fn traced(&self, mut value: Value) -> Value {
        if let Data::Unknown(reason) | Data::Scalar(reason) = &value.data {
            value.notes.add_answers(self.answers(reason));
        }
        value
    }
}
