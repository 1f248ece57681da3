//! The quantities of a family.

use super::question::{Quantity, Solution};
use super::value::Value;
use crate::error::{Error, Result};
use crate::families::Family;
use crate::options::Options;

impl Quantity {
    /// Whether a family has this quantity.
    pub(crate) fn takes_parameters(&self) -> bool {
        matches!(self.name, "intersection_multiplicity" | "multiplicity" | "milnor")
    }
}

pub(super) fn solve(quantity: &Quantity, family: &Family, options: &Options) -> Result<Solution> {
    let generic = match (quantity.name, family.curve_count()) {
        ("intersection_multiplicity", _) | ("colength", 2) => family.intersection_multiplicity(options),
        ("multiplicity", _) => family.multiplicity(options),
        ("milnor", _) => family.milnor(options),
        (name, _) => Err(Error::Unsupported(format!(
            "`{name}` takes no parameter: a family has an intersection multiplicity, a multiplicity and a Milnor number"
        ))),
    }?;
    let value = Value::from(generic.value());
    Ok(Solution { generic: Some(generic), ..value.into() })
}
