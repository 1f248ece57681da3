//! A multiplicity in characteristic 0 as the least of its values modulo enough primes.

use std::time::{Duration, Instant};

use rayon::prelude::*;

use super::height::Heights;
use crate::arithmetic::factor::Embedding;
use crate::arithmetic::field::{Elem, Field, Modular};
use crate::error::{Error, Result};
use crate::limits::Limit;

/// Work that is expected to take less than this does not repay waking other threads.
const PARALLEL_TIME: Duration = Duration::from_micros(500);
/// The embeddings that are found, and then used, at a time.
const BATCH: usize = 256;

/// Upper bounds on a multiplicity from one prime ideal after another, and how far they go to prove it.
pub(super) struct Proof<P> {
    primes: P,
    /// Embeddings of the present prime that are not yet used.
    spare: Vec<Embedding>,
    pivot: Elem,
    /// The least value so far; `u64::MAX` stands for infinity.
    pub(super) least: u64,
    /// The size of the product of the primes so far.
    bits: f64,
    /// The time for each bit at the last prime.
    pace: Duration,
}

impl<P: Iterator<Item = Modular>> Proof<P> {
    /// No prime comes twice in `primes`.
    pub(super) fn new(primes: P, heights: &Heights) -> Self {
        Self {
            primes,
            spare: Vec::new(),
            pivot: heights.pivot.clone(),
            least: u64::MAX,
            bits: 0.0,
            pace: Duration::ZERO,
        }
    }

    fn next_embedding(&mut self, k: &Field) -> Result<Embedding> {
        loop {
            if let Some(embedding) = self.spare.pop() {
                return Ok(embedding);
            }
            k.check()?;
            let ring = self.primes.next().ok_or(Error::Limit(Limit::Constant))?;
            if ring.image(&self.pivot) != Some(0) {
                self.spare = Embedding::all(k, ring)?;
            }
        }
    }

    /// Takes in one more prime. `value` is the multiplicity modulo it, or any lower bound on that not below
    /// [`least`](Self::least).
    pub(super) fn advance(&mut self, k: &Field, value: impl FnOnce(&Embedding) -> Result<u64>) -> Result<()> {
        let start = Instant::now();
        let embedding = self.next_embedding(k)?;
        self.least = self.least.min(value(&embedding)?);
        self.bits += size(&embedding);
        self.pace = start.elapsed().div_f64(size(&embedding));
        Ok(())
    }

    /// About how long one thread needs to reach so many bits.
    pub(super) fn time_to(&self, bits: f64) -> Duration {
        Duration::try_from_secs_f64(self.pace.as_secs_f64() * (bits - self.bits).max(0.0)).unwrap_or(Duration::MAX)
    }

    /// Goes on until the primes have so many bits, and returns the least value.
    pub(super) fn finish(
        &mut self,
        bits: f64,
        k: &Field,
        value: impl Fn(&Embedding) -> Result<u64> + Sync,
    ) -> Result<u64> {
        let parallel = k.context().parallel && self.time_to(bits) >= PARALLEL_TIME;
        while self.bits < bits {
            let mut batch = Vec::new();
            while self.bits < bits && batch.len() < BATCH {
                batch.push(self.next_embedding(k)?);
                self.bits += size(&batch[batch.len() - 1]);
            }
            let values: Result<Vec<_>> =
                if parallel { batch.par_iter().map(&value).collect() } else { batch.iter().map(&value).collect() };
            self.least = values?.into_iter().fold(self.least, u64::min);
        }
        Ok(self.least)
    }
}

fn size(embedding: &Embedding) -> f64 {
    (embedding.ring.p() as f64).log2() - 1e-6
}

/// An embedding maps every element that has integer coordinates.
pub(super) fn not_integral() -> Error {
    Error::Internal("a curve with integer coordinates has no image modulo a prime".into())
}
