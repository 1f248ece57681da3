//! Files to a stream of queries with their claims.

mod entry;
mod singular;

pub(crate) use entry::{Entry, Question};
