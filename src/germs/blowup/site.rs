//! A site: a shared point of an exceptional line, from which jets of any size can be made.

use std::sync::Arc;

use super::jet::{Jet, Precision};
use super::stop::Stop;
use super::strip::{Source, Strip};
use crate::arithmetic::field::{Elem, Field};
use crate::arithmetic::poly::{Poly, Shift};
use crate::error::Result;

/// From this capacity on, the two curves are translated on two threads (benchmark: the dynatomic curves).
const PARALLEL_CAPACITY: u64 = 1 << 11;

/// One root of an irreducible factor of both first rows. It stands for all roots of that factor.
#[derive(Clone)]
pub(super) struct Site {
    strips: Arc<[Strip; 2]>,
    pub(super) source: Source,
    /// The field that holds the root, and the root as a fraction.
    pub(super) k: Field,
    numerator: Elem,
    denominator: Elem,
    pub(super) conjugates: u128,
    /// The lesser of the two curves' contacts with the line.
    pub(super) multiplicity: u64,
    /// For how many steps one of the curves has been smooth.
    pub(super) smooth_steps: u32,
}

impl Site {
    /// `factor` is normalised. What is adjoined is the root times the leading coefficient: that is
    /// integral, so arithmetic with it makes no fractions.
    pub(super) fn new(
        strips: Arc<[Strip; 2]>,
        source: Source,
        (factor, multiplicity): &(Poly, usize),
        smooth_steps: u32,
        k: &Field,
    ) -> Result<Self> {
        let (degree, denominator) = (factor.degree(), factor.leading().clone());
        let (k, numerator) = if degree == 1 {
            (k.clone(), k.neg(factor.coefficient(0)))
        } else {
            let scaled = |n: usize| Ok(k.mul(factor.coefficient(n), &k.pow(&denominator, (degree - 1 - n) as u64)?));
            let modulus = (0..degree).map(scaled).chain([Ok(Elem::ONE)]).collect::<Result<Vec<_>>>()?;
            let extension = k.adjoin("t", &modulus);
            let root = extension.generator();
            (extension, root)
        };
        Ok(Self {
            strips,
            source,
            k,
            numerator,
            denominator,
            conjugates: degree as u128,
            multiplicity: *multiplicity as u64,
            smooth_steps,
        })
    }

    /// How many rows of each curve are known.
    pub(super) fn rows(&self) -> [u64; 2] {
        self.strips.each_ref().map(|strip| strip.precision)
    }

    /// Both curves at the point, with about `capacity` coefficients each, or as many more as their `needed` precisions
    /// take. That must not be more than `ceiling`.
    pub(super) fn jets(&self, capacity: u64, needed: [Precision; 2], ceiling: u64) -> Result<[Jet<'static>; 2], Stop> {
        let shift = Shift::new(self.numerator.clone(), self.denominator.clone(), &self.k);
        // Edges flatter than 1/2 are rare, and a step asks for what it misses. Over an extension each term is costly,
        // so there the same is assumed of edges flatter than 1.
        let steepness = if self.conjugates > 1 { 1 } else { self.multiplicity.min(2) };
        let (mut precisions, mut size) = ([[0; 2]; 2], capacity);
        for ((strip, precision), needed) in self.strips.iter().zip(&mut precisions).zip(needed) {
            *precision = strip.affordable(steepness, shift.bits_per_power(), capacity);
            if needed[0] > precision[0] || needed[1] > precision[1] {
                *precision = strip.grant([0, 1].map(|axis| needed[axis].max(precision[axis])), ceiling);
                size = size.max(strip.cost(*precision, shift.bits_per_power()));
            }
        }
        if size > ceiling.max(capacity) {
            return Err(Stop::BEYOND_THE_ROOT);
        }
        let jet = |n: usize| self.strips[n].localise(&shift, precisions[n]);
        let parallel = size >= PARALLEL_CAPACITY && self.k.context().may_spread();
        let (f, g) = if parallel { rayon::join(|| jet(0), || jet(1)) } else { (jet(0), jet(1)) };
        Ok([f?, g?])
    }
}
