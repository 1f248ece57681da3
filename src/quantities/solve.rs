//! From a question to its answer.

use super::question::{Arity, Place, Question, Scope, Solution};
use super::value::Value;
use crate::curve::check_same_plane;
use crate::error::{Error, Result};
use crate::options::Options;

impl Question {
    pub(crate) fn answer(&self, options: &Options) -> Result<Value> {
        self.solve(options).map(|solution| solution.value)
    }

    pub(crate) fn solve(&self, options: &Options) -> Result<Solution> {
        if !self.facts.is_empty() {
            return super::facts::values(self, options).map(Solution::from);
        }
        let name = self.quantity.name;
        let count = self.family.as_ref().map_or(self.curves.len(), |family| family.curve_count());
        let wanted = match self.quantity.arity {
            Arity::One if count != 1 => Some("one curve"),
            Arity::Two if count != 2 => Some("two curves"),
            Arity::Any if count == 0 => Some("at least one curve"),
            _ => None,
        };
        if let Some(wanted) = wanted {
            return Err(Error::Invalid(format!("`{name}` takes {wanted}, not {count}")));
        }
        match (self.quantity.scope, &self.place) {
            (Scope::Global, Place::Point(_)) => return Err(Error::Invalid(format!("`{name}` takes no point"))),
            (Scope::Local, Place::AffinePlane) | (Scope::Local | Scope::Additive, Place::ProjectivePlane) => {
                return Err(Error::Invalid(format!("`{name}` needs a point")));
            }
            _ => {}
        }
        if let Some(family) = &self.family {
            return super::generic::solve(self, family, options);
        }
        check_same_plane(&self.curves.iter().collect::<smallvec::SmallVec<[_; 4]>>(), self.point().ok())?;
        (self.quantity.compute)(self, options)
    }
}
