//! A multiplicity in characteristic 0 as the least of its values modulo enough primes.

use rayon::prelude::*;

use super::height::Heights;
use crate::arithmetic::factor::Embedding;
use crate::arithmetic::field::{Elem, Field, Modular};
use crate::error::{Error, Result};
use crate::limits::Limit;

/// Less work than this does not repay waking other threads (benchmark: `contact-dense`).
const PARALLEL_WORK: u64 = 1 << 19;
/// The groups of embeddings that are found, and then used, at a time.
const BATCH: usize = 256;

/// For a group of prime ideals: the multiplicity modulo those in the mask, or any lower bound on it that is not below
/// the [`least`](Proof::least) so far. The others do not count.
pub(super) type Finding = (u64, u8);

/// Upper bounds on a multiplicity from one group of N prime ideals after another, and how far they go to prove it.
pub(super) struct Proof<const N: usize> {
    primes: Box<dyn Iterator<Item = Modular> + Send>,
    /// Embeddings of the present prime that are not yet used.
    spare: Vec<Embedding>,
    pivot: Elem,
    /// The least value so far; `u64::MAX` stands for infinity.
    pub(super) least: u64,
    /// The size of the product of the primes so far.
    bits: f64,
    /// The work for each bit in the last group.
    pace: f64,
}

impl<const N: usize> Proof<N> {
    /// No prime comes twice in `primes`.
    pub(super) fn new(primes: impl Iterator<Item = Modular> + Send + 'static, heights: &Heights) -> Self {
        Self {
            primes: Box::new(primes),
            spare: Vec::new(),
            pivot: heights.pivot.clone(),
            least: u64::MAX,
            bits: 0.0,
            pace: 0.0,
        }
    }

    fn next_group(&mut self, k: &Field) -> Result<[Embedding; N]> {
        while self.spare.len() < N {
            k.check()?;
            let ring = self.primes.next().ok_or(Error::Limit(Limit::Constant))?;
            if ring.image(&self.pivot) != Some(0) {
                self.spare.extend(Embedding::all(k, ring)?);
            }
        }
        let group = self.spare.split_off(self.spare.len() - N);
        group.try_into().map_err(|_| Error::Internal("a group of primes is incomplete".into()))
    }

    fn take_in(&mut self, group: &[Embedding; N], (value, mask): Finding) {
        for embedding in (0..).zip(group).filter(|(n, _)| mask >> n & 1 == 1).map(|(_, embedding)| embedding) {
            (self.least, self.bits) = (self.least.min(value), self.bits + size(embedding));
        }
    }

    /// Takes in one more group.
    pub(super) fn advance(&mut self, k: &Field, find: impl FnOnce(&[Embedding; N]) -> Result<Finding>) -> Result<()> {
        let start = k.context().spent();
        let group = self.next_group(k)?;
        self.take_in(&group, find(&group)?);
        self.pace = (k.context().spent() - start) as f64 / group.iter().map(size).sum::<f64>();
        Ok(())
    }

    /// About the work that it takes to reach so many bits.
    pub(super) fn work_to(&self, bits: f64) -> u64 {
        (self.pace * (bits - self.bits)) as u64
    }

    /// Goes on until the primes have so many bits, and returns the least value.
    pub(super) fn finish(
        &mut self,
        bits: f64,
        k: &Field,
        find: impl Fn(&[Embedding; N]) -> Result<Finding> + Sync,
    ) -> Result<u64> {
        let parallel = k.context().may_spread() && self.work_to(bits) >= PARALLEL_WORK;
        while self.bits < bits {
            let (mut batch, mut planned) = (Vec::new(), self.bits);
            while planned < bits && batch.len() < BATCH {
                batch.push(self.next_group(k)?);
                planned += batch[batch.len() - 1].iter().map(size).sum::<f64>();
            }
            let findings: Result<Vec<_>> =
                if parallel { batch.par_iter().map(&find).collect() } else { batch.iter().map(&find).collect() };
            batch.iter().zip(findings?).for_each(|(group, finding)| self.take_in(group, finding));
        }
        Ok(self.least)
    }
}

fn size(embedding: &Embedding) -> f64 {
    (embedding.ring.p() as f64).log2() - 1e-6
}
