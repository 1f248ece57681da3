//! Quadratic Hensel lifting of a factorisation modulo p, along a tree of partial products.

use super::residues::Residues;
use crate::arithmetic::field::{Elem, Field, Int, Modular};
use crate::arithmetic::poly::Poly;
use crate::arithmetic::poly::modular::{self, from_poly, to_poly};
use crate::error::Result;

/// A factorisation of f/lc(f) into monic polynomials modulo a power of p, which can be lifted further.
pub(super) struct Lifting<'a> {
    f: &'a Poly,
    k: &'a Field,
    p: Int,
    root: Node,
    /// The factors hold modulo this power of p.
    exponent: u64,
    /// The cofactors and `inverse` hold modulo this power, at least half of `exponent`: they are
    /// lifted only when the next step needs them.
    cofactor_exponent: u64,
    /// The inverse of lc(f).
    inverse: Int,
}

struct Node {
    product: Poly,
    halves: Option<Box<Halves>>,
}

/// Two nodes g and h, with s·g + t·h = 1.
struct Halves {
    g: Node,
    h: Node,
    s: Poly,
    t: Poly,
}

/// One step of precision, from `known` to `known` times the modulus of `gain`, which divides `known`.
struct Step<'a> {
    known: Int,
    gain: Residues<'a>,
}

impl<'a> Lifting<'a> {
    /// Starts from the coprime monic `factors` of `f` modulo a prime. The field `k` is Q.
    pub(super) fn new(f: &'a Poly, factors: &[Vec<u64>], prime: Modular, k: &'a Field) -> Result<Self> {
        let inverse = prime.inv(f.leading().integer().rem_u64(prime.p())).into();
        let (p, root) = (prime.p().into(), Node::new(factors, prime, k)?);
        Ok(Self { f, k, p, root, exponent: 1, cofactor_exponent: 1, inverse })
    }

    /// The ring in which the factorisation holds.
    pub(super) fn ring(&self) -> Residues<'a> {
        Residues::new(self.p.pow(self.exponent), self.k)
    }

    /// The lifted factors, in their first order.
    pub(super) fn factors(&self) -> Vec<&Poly> {
        let (mut factors, mut pending) = (Vec::new(), vec![&self.root]);
        while let Some(node) = pending.pop() {
            match &node.halves {
                Some(halves) => pending.extend([&halves.h, &halves.g]),
                None => factors.push(&node.product),
            }
        }
        factors
    }

    /// Lifts to this power of p, which is above the present one.
    pub(super) fn lift(&mut self, exponent: u64) -> Result<()> {
        if exponent > 2 * self.exponent {
            self.lift(exponent.div_ceil(2))?;
        }
        if self.cofactor_exponent < self.exponent {
            self.root.lift_cofactors(&self.step(self.cofactor_exponent, self.exponent))?;
            self.cofactor_exponent = self.exponent;
        }
        let step = self.step(self.exponent, exponent);
        self.exponent = exponent;
        let ring = self.ring();
        let error = &Int::new(2) - &ring.reduce_integer(&(&self.inverse * self.f.leading().integer()));
        self.inverse = ring.reduce_integer(&(&self.inverse * &error));
        self.root.product = ring.reduce(&ring.reduce(self.f).scale(&Elem::Int(self.inverse.clone()), self.k));
        self.root.lift_halves(&step)
    }

    fn step(&self, from: u64, to: u64) -> Step<'a> {
        Step { known: self.p.pow(from), gain: Residues::new(self.p.pow(to - from), self.k) }
    }
}

impl Node {
    fn new(factors: &[Vec<u64>], prime: Modular, k: &Field) -> Result<Self> {
        if let [only] = factors {
            return Ok(Self { product: to_poly(only), halves: None });
        }
        k.check()?;
        // Halves of about equal degree, so that a large factor stays near the root.
        let mut room = factors.iter().map(|g| g.len() - 1).sum::<usize>() / 2;
        let fitting = factors.iter().take_while(|g| room.checked_sub(g.len() - 1).map(|rest| room = rest).is_some());
        let (left, right) = factors.split_at(fitting.count().max(1));
        let (g, h) = (Self::new(left, prime, k)?, Self::new(right, prime, k)?);
        let (a, b) = (from_poly(&g.product), from_poly(&h.product));
        let (_, s, t) = modular::xgcd(&a, &b, prime);
        let halves = Halves { g, h, s: to_poly(&s), t: to_poly(&t) };
        Ok(Self { product: to_poly(&modular::mul(&a, &b, prime)), halves: Some(Box::new(halves)) })
    }

    /// Brings the nodes below up to the precision that this node's product already has.
    fn lift_halves(&mut self, step: &Step) -> Result<()> {
        let Some(halves) = &mut self.halves else { return Ok(()) };
        let k = step.gain.k;
        let error = self.product.sub(&halves.g.product.mul(&halves.h.product, k), k);
        let (for_h, for_g) = halves.corrections(&error, step)?;
        halves.g.product = halves.g.product.add(&for_g, k);
        halves.h.product = halves.h.product.add(&for_h, k);
        halves.g.lift_halves(step)?;
        halves.h.lift_halves(step)
    }

    fn lift_cofactors(&mut self, step: &Step) -> Result<()> {
        let Some(halves) = &mut self.halves else { return Ok(()) };
        let k = step.gain.k;
        let sum = halves.s.mul(&halves.g.product, k).add(&halves.t.mul(&halves.h.product, k), k);
        let (for_s, for_t) = halves.corrections(&Poly::one().sub(&sum, k), step)?;
        halves.s = halves.s.add(&for_s, k);
        halves.t = halves.t.add(&for_t, k);
        halves.g.lift_cofactors(step)?;
        halves.h.lift_cofactors(step)
    }
}

impl Halves {
    /// The a and b of degrees below those of h and g with a·g + b·h = `error` at the step's new precision.
    fn corrections(&self, error: &Poly, Step { known, gain }: &Step) -> Result<(Poly, Poly)> {
        let error: Poly = error.coefficients().iter().map(|c| Elem::Int(c.integer().div_exact(known))).collect();
        let error = gain.reduce(&error);
        let solve = |cofactor: &Poly, divisor: &Poly| -> Result<Poly> {
            gain.k.check()?;
            let divisor = gain.reduce(divisor);
            let product = gain.mul(&gain.remainder(&error, &divisor), &gain.reduce(cofactor));
            Ok(gain.remainder(&product, &divisor).scale(&Elem::Int(known.clone()), gain.k))
        };
        Ok((solve(&self.s, &self.h.product)?, solve(&self.t, &self.g.product)?))
    }
}
