//! What can be asked about plane curves, in one table that records, scripts, `--run` and Python all use.

mod counts;
mod generic;
mod global;
mod invariants;
mod local;
mod parametrization;
mod question;
mod solve;
mod table;
mod types;
mod value;
mod whole;

pub(crate) mod facts;
pub(crate) mod functions;

pub(crate) use counts::{PLANE_L_POLYNOMIAL, RATIONAL_POINTS, SMOOTH_GENUS};
pub(crate) use parametrization::PARAMETRIZATION;
pub use question::GenericValue;
pub(crate) use question::{
    Arity, Fact, Formula, Kind, Operation, Part, Place, Quantity, Question, Scope, Solution, Subject, Unary, View,
};
pub(crate) use table::*;
pub(crate) use types::Types;
pub use value::Value;
