//! The intersection multiplicity by recursive blowup.
//!
//! `plain` is the paper's recursion, and `chart` its one step. `driver` walks the same tree on jets, and `step`
//! chooses a shortcut at each point. `docs/mathematics.md` proves each of them.

pub(crate) mod chart;
#[cfg(test)]
pub(crate) mod plain;

mod descent;
mod division;
mod driver;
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
mod rivals;
mod site;
mod small;
mod smooth;
mod step;
mod stop;
mod strip;

#[cfg(test)]
mod tests;

pub(crate) use driver::multiplicity;
