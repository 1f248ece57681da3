//! How often each combination of values occurs.

use std::borrow::Cow;
use std::cmp::Reverse;
use std::collections::HashMap;

use super::row::Row;
use crate::quantities::Value;

/// The most combinations that are told apart. This bounds the memory.
const MOST_COMBINATIONS: usize = 100_000;

/// The quantities of one record, each with its value unless it failed.
type Values = Vec<(Cow<'static, str>, Option<Value>)>;

/// The values of a record, with the number of records that have them. See [`Rows::tally`](crate::Rows::tally).
///
/// The first 100,000 combinations are told apart. Records with any other are counted together, under no values.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Combination {
    pub(crate) values: Values,
    pub(crate) count: u64,
}

impl Combination {
    /// That of the rows of one record or call; `None` for the fault of a whole file.
    pub(crate) fn of(rows: &[Row]) -> Option<Self> {
        let value = |row: &Row| (row.heading.quantity.clone().unwrap_or("unknown".into()), row.value().ok().cloned());
        rows.first()?.line().map(|_| Self { values: rows.iter().map(value).collect(), count: 1 })
    }

    /// The name of each quantity, with its value. That is `None` where there was an error.
    pub fn values(&self) -> impl Iterator<Item = (&str, Option<&Value>)> {
        self.values.iter().map(|(quantity, value)| (&**quantity, value.as_ref()))
    }

    /// How many records have these values.
    pub fn count(&self) -> u64 {
        self.count
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Tally(HashMap<Values, u64>);

impl Tally {
    /// The most frequent come first, and the rest of the order is that of the values.
    pub(crate) fn combinations(&self) -> Vec<Combination> {
        let mut all: Vec<_> = self.0.iter().map(|(values, &count)| (Reverse(count), values)).collect();
        all.sort_unstable();
        all.into_iter().map(|(Reverse(count), values)| Combination { values: values.clone(), count }).collect()
    }
}

impl Extend<Combination> for Tally {
    fn extend<I: IntoIterator<Item = Combination>>(&mut self, combinations: I) {
        for Combination { values, count } in combinations {
            let is_kept = self.0.len() < MOST_COMBINATIONS || self.0.contains_key(&values);
            *self.0.entry(if is_kept { values } else { Values::new() }).or_default() += count;
        }
    }
}
