//! What a Singular file asks and claims: the question behind each call, and the answers in what was printed.

mod answer;
mod numbers;
mod output;
mod questions;

pub(super) use answer::{Answer, Form};
pub(super) use output::{Output, Piece, Shown};
pub(super) use questions::{Asking, Ordering};
