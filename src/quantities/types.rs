//! The types of a curve's singular points, written as a sum.

use std::collections::BTreeMap;

use super::value::Value;
use crate::germs::Singularity;

/// How many points there are of each type. They are ordered by letter, then by the numbers in the name.
#[derive(Default)]
pub(crate) struct Types(BTreeMap<(Option<char>, Vec<u64>, String), u64>);

impl Types {
    /// What stands for the sum if a component is repeated, so that infinitely many points are singular.
    pub(crate) fn nonreduced() -> Value {
        Value::Text("nonreduced".into())
    }

    /// The name of an isolated singularity. One that has none is told by its multiplicity, delta and branches.
    pub(super) fn name(point: &Singularity, characteristic: u64) -> String {
        point.name_in(characteristic).unwrap_or_else(|| {
            format!("[m={},delta={},r={}]", point.multiplicity(), point.delta(), point.branches().unwrap_or(0))
        })
    }

    pub(crate) fn add(&mut self, name: String, count: u64) {
        let numbers = name.split(|c: char| !c.is_ascii_digit()).filter_map(|digits| digits.parse().ok()).collect();
        *self.0.entry((name.chars().next(), numbers, name)).or_default() += count;
    }
}

impl From<Types> for Value {
    fn from(types: Types) -> Self {
        let term = |name: String, count: u64| if count == 1 { name } else { format!("{count}{name}") };
        let terms: Vec<_> = types.0.into_iter().map(|(key, count)| term(key.2, count)).collect();
        Self::Text(if terms.is_empty() { "smooth".into() } else { terms.join("+") })
    }
}
