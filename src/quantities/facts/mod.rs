//! Values that a file makes from answers: sums, comparisons, entries of lists, and what Singular says about the
//! branches of a germ, which it numbers in an order of its own.

mod branches;
mod evaluate;

use std::collections::HashMap;
use std::sync::Arc;

use evaluate::Evaluator;
pub(crate) use evaluate::as_printed;

use super::{Fact, Question, Value};
use crate::error::Result;
use crate::options::Options;

/// The most claims about one germ that are held to the same numbering. Each row looks for it anew.
const MAX_SHARED: usize = 50;

/// Holds the claims about the branches of each germ to one numbering.
pub(crate) fn share_numbering<'a>(claimed: impl Iterator<Item = (&'a mut Question, &'a Value)>) {
    let mut by_germ = HashMap::<_, Vec<_>>::new();
    for (question, claim) in claimed {
        if let [fact] = &mut question.facts[..]
            && let Some(germ) = fact.formula.numbered_germ().map(|germ| Arc::as_ptr(&germ))
        {
            by_germ.entry(germ).or_default().push((fact, claim));
        }
    }
    for group in by_germ.values_mut().flat_map(|facts| facts.chunks_mut(MAX_SHARED)) {
        let shared: Arc<[_]> = group.iter().map(|(fact, claim)| (fact.formula.clone(), Value::clone(claim))).collect();
        group.iter_mut().for_each(|(fact, _)| fact.shared = shared.clone());
    }
}

/// The value of the question's fact, under the numbering of the branches that agrees best with the file.
pub(super) fn values(question: &Question, options: &Options) -> Result<Value> {
    let Fact { formula, shared } = &question.facts[0];
    let own: Vec<_> = question.claim.iter().map(|claim| (formula.clone(), claim.clone())).collect();
    Evaluator::new(options).value(formula, if shared.is_empty() { &own } else { shared })
}
