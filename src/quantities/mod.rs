//! What can be asked about plane curves, in one table that records, scripts, `--run` and Python all use.

mod generic;
mod global;
mod invariants;
mod local;
mod question;
mod table;
mod value;

pub(crate) mod facts;

pub(crate) use question::{Arity, Kind, Place, Quantity, Question, Scope, Solution};
pub(crate) use table::*;
pub use value::Value;
