//! The intersection multiplicity by recursive blowup.
//!
//! [`plain`] is the paper's recursion. [`driver`] walks the same tree on jets, and the other modules
//! are its shortcuts; `docs/mathematics.md` proves each of them.

pub(crate) mod chart;
#[cfg(test)]
pub(crate) mod plain;

mod branch;
mod descent;
mod driver;
mod edge;
mod elimination;
mod jet;
mod lacunary;
mod polygon;
mod reduce;
mod smooth;
mod step;
mod strip;

#[cfg(test)]
mod tests;

pub(crate) use driver::multiplicity;
