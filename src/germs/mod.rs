//! Curves at one point. The paper's recursion is `blowup/plain.rs`.

pub(crate) mod blowup;
pub(crate) mod branches;
pub(crate) mod colength;
pub(crate) mod formula;
pub(crate) mod intersection;
pub(crate) mod methods;
pub(crate) mod resolution;
pub(crate) mod schedule;
pub(crate) mod singularity;
pub(crate) mod tree;
pub(crate) mod verify;

pub use intersection::intersection_multiplicity;
pub use singularity::{Branch, Singularity, singularity};
pub use tree::{BlowupNode, BlowupTree, ResolutionTree, explain, explain_resolution};
pub use verify::{Verification, verify};
