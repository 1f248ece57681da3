//! Two curves in characteristic 0, made ready to be followed modulo one prime after another.

use std::time::Duration;

use super::height::{Heights, with_rational_pivot};
use super::primes::{Proof, not_integral};
use crate::arithmetic::context::Context;
use crate::arithmetic::factor::Embedding;
use crate::arithmetic::field::{Elem, Field, Modular};
use crate::arithmetic::poly::{Poly2, Term};
use crate::arithmetic::words::primes;
use crate::error::Result;
use crate::multiplicity::Multiplicity;

/// The least that one term costs for each bit of the primes, in seconds.
const SECONDS_PER_TERM_AND_BIT: f64 = 0.3e-9;
/// The second prime sets the pace, since it starts from the needs that the first has found.
const GUIDES: u32 = 2;

/// The multiplicity of two curves at the origin.
pub(super) type Solver<'a> = &'a (dyn Fn([&Poly2; 2], &Field) -> Result<Multiplicity> + Sync);

/// The curves at the origin with integer coordinates, and what their reductions have shown.
pub(super) struct Reductions {
    curves: [Poly2; 2],
    heights: Heights,
    coprime: bool,
    /// The bits that a proof takes, as far as can be told before any prime.
    guess: f64,
    guides: u32,
    proof: Proof<Box<dyn Iterator<Item = Modular> + Send>>,
}

impl Reductions {
    /// Of the ways to choose the first curve and the axis, the one that seems to need the fewest primes.
    pub(super) fn new([f, g]: &[Poly2; 2], coprime: bool, k: &Field) -> Result<Option<Self>> {
        let (Some(m @ 1..), Some(n @ 1..)) = (f.order(), g.order()) else { return Ok(None) };
        let (mut best, turned) = (None::<(f64, Poly2, &Poly2, Heights)>, [f.transposed(), g.transposed()]);
        for (f, g) in [(f, g), (g, f), (&turned[0], &turned[1]), (&turned[1], &turned[0])] {
            k.check()?;
            let Some(f) = with_rational_pivot(f, k)? else { continue };
            let heights = Heights::new(&f, g, k);
            let bits = bits_needed(&heights, coprime, m.saturating_mul(n).saturating_mul(4).max(f.degree()));
            if best.as_ref().is_none_or(|best| bits < best.0) {
                best = Some((bits, f, g, heights));
            }
        }
        Ok(best.map(|(guess, f, g, heights)| {
            let proof = Proof::new(Box::new(primes()) as Box<_>, &heights);
            Self { curves: [f, g.clone()], heights, coprime, guess, guides: 0, proof }
        }))
    }

    /// A time below which the primes are unlikely to finish.
    pub(super) fn least_time(&self) -> Duration {
        let terms = self.curves[0].terms().len() + self.curves[1].terms().len();
        Duration::try_from_secs_f64(self.guess * terms as f64 * SECONDS_PER_TERM_AND_BIT).unwrap_or(Duration::MAX)
    }

    /// The bits that will prove what the first primes find, if that is finite, and about the time that they will take.
    pub(super) fn guide(&mut self, solver: Solver<'_>, k: &Field) -> Result<Option<(f64, Duration)>> {
        loop {
            self.proof.advance(k, |embedding| solve(&self.curves, embedding, solver, k))?;
            self.guides += 1;
            if self.guides >= GUIDES {
                break;
            }
        }
        let bits = (self.proof.least < u64::MAX).then(|| bits_needed(&self.heights, self.coprime, self.proof.least));
        Ok(bits.map(|bits| (bits, self.proof.time_to(bits))))
    }

    /// The multiplicity, from primes of as many bits as the [`guide`](Self::guide) has asked for.
    pub(super) fn prove(&mut self, bits: f64, solver: Solver<'_>, k: &Field) -> Result<u64> {
        self.proof.finish(bits, k, |embedding| solve(&self.curves, embedding, solver, k))
    }
}

fn bits_needed(heights: &Heights, coprime: bool, order: u64) -> f64 {
    heights.local(order).min(if coprime { heights.global() } else { f64::INFINITY })
}

/// The multiplicity modulo a prime, with `u64::MAX` for infinity.
fn solve(curves: &[Poly2; 2], embedding: &Embedding, solver: Solver<'_>, k: &Field) -> Result<u64> {
    let [f, g] = curves.each_ref().map(|f| {
        let term = |term: &Term| Some(Term { c: Elem::from_residue(embedding.image(&term.c)?), ..*term });
        f.terms().iter().map(term).collect::<Option<Vec<_>>>().map(Poly2::from_distinct).ok_or_else(not_integral)
    });
    let residues = Field::prime(embedding.ring.p()).with_context(Context { parallel: false, ..k.context().clone() });
    Ok(solver([&f?, &g?], &residues)?.finite().unwrap_or(u64::MAX))
}
