//! Files to a stream of queries with their claims.

mod entry;

pub(crate) use entry::{Entry, Question};
