//! From files to rows of results: question, answer, verdict.

mod answer;
mod explanation;
mod inputs;
mod interface;
mod job;
mod panics;
mod pipeline;
mod queue;
mod row;
mod tally;
#[cfg(test)]
mod tests;

pub use interface::{FileOptions, Rows, batch, check};
pub use row::{Row, Verdict};
pub use tally::Combination;
#[cfg(feature = "cli")]
pub(crate) use {
    answer::{Answer, VERIFY_TIME},
    inputs::{Input, checkpoint_path, is_stream, list},
    job::Job,
    panics::{catching, keep_panics_quiet},
    pipeline::{GRACE, Sink, Threads, run},
    queue::{Listing, Queue, Reading, Shard},
    row::{Advice, Mode},
    tally::Tally,
};
