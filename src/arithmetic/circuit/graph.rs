//! Circuits as graphs with shared nodes. Each operation takes constant time, and computes nothing.

use std::fmt;
use std::sync::Arc;

use smallvec::{SmallVec, smallvec};

use super::size::Size;
use crate::arithmetic::field::{Elem, Field};
use crate::arithmetic::poly::MultiPoly;

/// A polynomial in numbered variables, as the operations that make it.
#[derive(Clone)]
pub(crate) struct Circuit(Arc<Node>);

struct Node {
    gate: Gate,
    operands: SmallVec<[Circuit; 2]>,
    size: Size,
}

/// What a node does with its operands.
pub(crate) enum Gate {
    /// It has none.
    Polynomial(MultiPoly),
    Sum,
    Difference,
    Product,
    /// The exponent is at least 2.
    Power(u64),
    /// It is not known to be exact.
    Quotient,
    /// The first operand, with the others in the place of the first variables.
    Composition,
}

impl Circuit {
    pub(crate) fn new(f: MultiPoly, k: &Field) -> Self {
        Self::node(Size::of(&f, k), Gate::Polynomial(f), SmallVec::new())
    }

    pub(crate) fn constant(c: Elem, k: &Field) -> Self {
        Self::new(MultiPoly::constant(c), k)
    }

    pub(crate) fn variable(index: usize, k: &Field) -> Self {
        Self::new(MultiPoly::variable(index), k)
    }

    fn node(size: Size, gate: Gate, operands: SmallVec<[Self; 2]>) -> Self {
        Self(Arc::new(Node { gate, operands, size }))
    }

    fn binary(&self, gate: Gate, other: &Self, size: fn(Size, Size) -> Size) -> Self {
        Self::node(size(self.size(), other.size()), gate, smallvec![self.clone(), other.clone()])
    }

    pub(crate) fn gate(&self) -> &Gate {
        &self.0.gate
    }

    pub(crate) fn operands(&self) -> &[Self] {
        &self.0.operands
    }

    pub(crate) fn size(&self) -> Size {
        self.0.size
    }

    /// Equal for two handles of one node, and only for those.
    pub(crate) fn address(&self) -> usize {
        Arc::as_ptr(&self.0).addr()
    }

    /// Whether the node has another handle.
    pub(super) fn is_shared(&self) -> bool {
        Arc::strong_count(&self.0) > 1
    }

    /// The polynomial, if this is one that is written out.
    pub(crate) fn as_polynomial(&self) -> Option<&MultiPoly> {
        if let Gate::Polynomial(f) = self.gate() { Some(f) } else { None }
    }

    fn is_plainly_zero(&self) -> bool {
        self.as_polynomial().is_some_and(MultiPoly::is_zero)
    }

    pub(crate) fn add(&self, other: &Self) -> Self {
        match (self.is_plainly_zero(), other.is_plainly_zero()) {
            (true, _) => other.clone(),
            (_, true) => self.clone(),
            _ => self.binary(Gate::Sum, other, Size::sum),
        }
    }

    pub(crate) fn sub(&self, other: &Self) -> Self {
        if other.is_plainly_zero() { self.clone() } else { self.binary(Gate::Difference, other, Size::sum) }
    }

    pub(crate) fn mul(&self, other: &Self) -> Self {
        let zero = [self, other].into_iter().find(|factor| factor.is_plainly_zero());
        zero.cloned().unwrap_or_else(|| self.binary(Gate::Product, other, Size::product))
    }

    pub(crate) fn scale(&self, c: &Elem, k: &Field) -> Self {
        if c.is_one() { self.clone() } else { Self::constant(c.clone(), k).mul(self) }
    }

    pub(crate) fn neg(&self, k: &Field) -> Self {
        self.scale(&k.neg(&Elem::ONE), k)
    }

    /// The power; 0⁰ is 1.
    pub(crate) fn pow(&self, exponent: u64, k: &Field) -> Self {
        match exponent {
            0 => Self::constant(Elem::ONE, k),
            1 => self.clone(),
            _ => Self::node(self.size().power(exponent, k), Gate::Power(exponent), smallvec![self.clone()]),
        }
    }

    pub(crate) fn div(&self, divisor: &Self) -> Self {
        self.binary(Gate::Quotient, divisor, Size::quotient)
    }

    /// Replaces each variable n by `images[n]`, all at once. Variables past the end of `images` stay.
    pub(crate) fn compose(&self, images: &[Self]) -> Self {
        let size = self.size().composition(images.iter().map(Self::size));
        Self::node(size, Gate::Composition, [self].into_iter().chain(images).cloned().collect())
    }
}

/// The derived drop is recursive, and a circuit may be a million nodes deep.
impl Drop for Node {
    fn drop(&mut self) {
        while let Some(Circuit(operand)) = self.operands.pop() {
            if let Some(mut last) = Arc::into_inner(operand) {
                self.operands.append(&mut last.operands);
            }
        }
    }
}

impl fmt::Debug for Circuit {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Circuit").field("size", &self.size()).finish_non_exhaustive()
    }
}
