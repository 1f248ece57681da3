//! The genus and the components, as users see them.

use crate::error::{Error, Result};

/// The genus of a projective plane curve, and of its components. See [`genus`](crate::genus).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Genus {
    pub(super) components: Vec<Component>,
}

impl Genus {
    /// The arithmetic genus less the total delta. For r components over the algebraic closure it is the sum of
    /// their genera less r − 1, so it may be negative.
    pub fn genus(&self) -> i64 {
        1 + self.components.iter().map(|orbit| orbit.count as i64 * (orbit.genus as i64 - 1)).sum::<i64>()
    }

    /// (d − 1)(d − 2)/2 for the degree d.
    pub fn arithmetic_genus(&self) -> u64 {
        arithmetic_genus(self.degree())
    }

    /// The degree of the projective curve.
    pub fn degree(&self) -> u64 {
        self.components.iter().map(|orbit| orbit.count * orbit.degree).sum()
    }

    /// The sum of the delta invariants of all singular points, those at infinity included.
    pub fn delta(&self) -> u64 {
        (self.arithmetic_genus() as i64 - self.genus()) as u64
    }

    /// The orbits of conjugate components, by rising degree: one for each irreducible factor over the curve's field.
    pub fn components(&self) -> &[Component] {
        &self.components
    }

    /// The number of components over the algebraic closure.
    pub(crate) fn component_count(&self) -> u64 {
        self.components.iter().map(Component::count).sum()
    }

    /// Whether the curve has one component over the algebraic closure.
    pub fn is_absolutely_irreducible(&self) -> bool {
        matches!(self.components[..], [Component { count: 1, .. }])
    }

    /// The warning that goes with a curve of several components: it lists them. `None` for one component.
    pub fn warning(&self) -> Option<String> {
        let count = self.component_count();
        let describe = |alike: &[Component]| {
            let (Component { count, degree, genus }, orbits) = (alike[0], alike.len());
            let how_many = match (orbits, count) {
                (_, 1) => orbits.to_string(),
                (1, _) => format!("{count} conjugates"),
                _ => format!("{orbits} sets of {count} conjugates"),
            };
            format!("{how_many} of degree {degree} and genus {genus}")
        };
        (count > 1).then(|| {
            let list: Vec<_> = self.components.chunk_by(|a, b| a == b).map(describe).collect();
            format!(
                "the curve has {count} components over the algebraic closure: {}; \
                 the genus given is the sum of their genera less {}",
                list.join(", "),
                count - 1
            )
        })
    }
}

/// The conjugates of one irreducible component over the algebraic closure.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Component {
    pub(super) count: u64,
    pub(super) degree: u64,
    pub(super) genus: u64,
}

impl Component {
    /// The number of conjugates; 1 for a component that is defined over the curve's field.
    pub fn count(&self) -> u64 {
        self.count
    }

    /// The degree of each.
    pub fn degree(&self) -> u64 {
        self.degree
    }

    /// The geometric genus of each.
    pub fn genus(&self) -> u64 {
        self.genus
    }

    pub(super) fn lines(count: usize) -> Self {
        Self { count: count as u64, degree: 1, genus: 0 }
    }

    /// The `count` conjugates that make up a curve of this degree and total delta.
    pub(super) fn new(count: u64, degree: u64, delta: u64) -> Result<Self> {
        match (arithmetic_genus(degree) + count - 1).checked_sub(delta) {
            Some(sum) if sum.is_multiple_of(count) && degree.is_multiple_of(count) => {
                Ok(Self { count, degree: degree / count, genus: sum / count })
            }
            _ => Err(Error::Internal(format!("{count} conjugates cannot have degree {degree} and delta {delta}"))),
        }
    }
}

pub(super) fn arithmetic_genus(degree: u64) -> u64 {
    degree.saturating_sub(1) * degree.saturating_sub(2) / 2
}
