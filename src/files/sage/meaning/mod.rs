//! What Sage code does. Nothing is executed: values are followed for a subset of the language, and whatever other
//! code may change becomes unknown. The result is a trace of what the code asks, prints and asserts.

mod algebra;
mod answers;
mod assertions;
mod constructors;
mod containers;
mod control;
mod counts;
mod effects;
mod element;
mod evaluate;
mod functions;
mod geometry;
mod interpreter;
mod iterators;
mod memory;
mod methods;
mod operators;
mod polynomials;
mod queries;
mod rational_points;
mod session;
mod skip;
mod spaces;
mod strings;
mod trace;
mod unexpanded;
mod unknown;
mod unknown_calls;
mod unseen;
mod value;

pub(super) use algebra::{Base, Element, Extent, MAX_VARIABLES, Order, Ring};
pub(super) use answers::conjunction;
pub(super) use counts::MAX_L_DEGREE;
pub(super) use geometry::{Ideal, PlanePoint, Scheme, Space, common_plane};
pub(super) use interpreter::Interpreter;
pub(crate) use trace::queries_in;
pub(super) use trace::{Piece, Query, Showing, Shown, Subject};
pub(super) use unseen::Unseen;
pub(super) use value::{Arguments, Outcome, Unknown, Value};
