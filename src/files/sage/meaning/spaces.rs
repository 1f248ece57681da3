//! Sage keeps one space for each list of names, and `Curve(f)` or `AffineSpace(R)` replaces the coordinate ring of
//! that one space. So a space may have the term order of a ring that it was not made from.

use std::collections::HashMap;
use std::rc::Rc;

use super::algebra::{Order, Ring};
use super::geometry::Space;
use super::unknown::Unknown;

#[derive(Default)]
pub(super) struct Spaces {
    /// By the names of the variables, the term order of all rings that were given to such spaces.
    orders: HashMap<Vec<String>, Order>,
    /// Whether a ring has been made whose order is not known to be global.
    pub(super) has_other_order: bool,
    /// Code that was not followed may have given a space any ring.
    lost: Option<Unknown>,
}

/// Whether this function of Sage may replace the ring of a space.
pub(super) fn replaces_ring(function: &str) -> bool {
    matches!(function, "Curve" | "AffineSpace" | "ProjectiveSpace")
}

fn shared() -> Unknown {
    Unknown::because("Sage keeps one space for these variables, and it may have the term order of another ring")
}

impl Spaces {
    /// The space that is given `ring` as its coordinate ring.
    pub(super) fn of(&mut self, ring: Rc<Ring>, projective: bool) -> Space {
        let order = self.orders.entry(ring.names.clone()).or_insert_with(|| ring.order.clone());
        if !order.counts_like(&ring.order) {
            *order = Order::Other(shared());
        }
        Space { ring, projective }
    }

    pub(super) fn lose(&mut self, line: usize) {
        if self.has_other_order {
            self.lost.get_or_insert_with(|| shared().at(line));
        }
    }

    /// The coordinate ring that `space` has now.
    pub(super) fn ring(&self, Space { ring, .. }: &Space) -> Rc<Ring> {
        let is_replaced = self.orders.get(&ring.names).is_some_and(|order| !order.counts_like(&ring.order));
        match self.lost.clone().or_else(|| is_replaced.then(shared)) {
            Some(cause) => ring.with_order(Order::Other(cause)),
            None => ring.clone(),
        }
    }
}
