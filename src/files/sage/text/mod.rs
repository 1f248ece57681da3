//! What a file says: its code as a tree, and the output that it records. Nothing here knows what the code means.

pub(super) mod ast;
mod expression;
pub(super) mod lines;
pub(super) mod morphism;
pub(super) mod notebook;
pub(super) mod objects;
pub(super) mod output;
pub(super) mod polynomial;
mod statement;
pub(super) mod strings;
pub(super) mod transcript;

pub(super) use expression::expression_in;
pub(super) use statement::statements;
