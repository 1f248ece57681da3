//! What a file claims: the questions that its queries ask, and the answers that its output and assertions give.

mod notebook;
mod objects;
mod output;
mod questions;
mod session;

pub(super) use objects::printed_objects;
pub(super) use session::Reading;
