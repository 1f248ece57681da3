//! The intersection multiplicity by recursive blowup.
//!
//! `plain` is the paper's recursion, and `chart` its one step. `walk` goes through the same tree on jets, and `step`
//! chooses a shortcut at each point. `routes` has the other ways that take turns with the walk. `docs/mathematics.md`
//! proves each of them.

pub(crate) mod chart;
#[cfg(test)]
pub(crate) mod plain;

mod descent;
mod division;
mod edge;
mod elimination;
mod height;
mod jet;
mod lacunary;
mod laurent;
mod line;
mod origin;
mod polygon;
mod primes;
mod reduce;
mod reductions;
mod routes;
mod site;
mod small;
mod smooth;
mod step;
mod stop;
mod strip;
mod walk;

#[cfg(test)]
mod tests;

pub(crate) use routes::{multiplicity, without_fulton};
