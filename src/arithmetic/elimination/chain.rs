//! The subresultant chain over any integral domain.

use crate::arithmetic::field::{Field, Modular};
use crate::arithmetic::poly::Poly;
use crate::arithmetic::power::try_power;
use crate::error::Result;

/// The ring in which the coefficients of 1, y, y², … lie.
pub(super) trait Domain {
    /// The default value is zero.
    type Value: Clone + Default + PartialEq;

    fn one(&self) -> Self::Value;
    fn mul(&self, a: &Self::Value, b: &Self::Value) -> Self::Value;
    fn sub(&self, a: &Self::Value, b: &Self::Value) -> Self::Value;
    /// Divides each of `values` by a known divisor.
    fn divide(&self, values: &mut [Self::Value], divisor: &Self::Value);
    fn check(&self) -> Result<()>;

    fn pow(&self, base: &Self::Value, exponent: usize) -> Result<Self::Value> {
        try_power(base, exponent as u64, self.one(), |a, b| self.check().map(|()| self.mul(a, b)))
    }
}

/// The ring k\[x\].
impl Domain for Field {
    type Value = Poly;

    fn one(&self) -> Poly {
        Poly::one()
    }

    fn mul(&self, a: &Poly, b: &Poly) -> Poly {
        a.mul(b, self)
    }

    fn sub(&self, a: &Poly, b: &Poly) -> Poly {
        a.sub(b, self)
    }

    fn divide(&self, values: &mut [Poly], divisor: &Poly) {
        values.iter_mut().for_each(|value| *value = value.div_exact(divisor, self));
    }

    fn check(&self) -> Result<()> {
        Field::check(self)
    }
}

/// The field GF(p).
impl Domain for Modular {
    type Value = u64;

    fn one(&self) -> u64 {
        1
    }

    fn mul(&self, a: &u64, b: &u64) -> u64 {
        Modular::mul(*self, *a, *b)
    }

    fn sub(&self, a: &u64, b: &u64) -> u64 {
        Modular::sub(*self, *a, *b)
    }

    fn divide(&self, values: &mut [u64], divisor: &u64) {
        let inverse = self.inv(*divisor);
        values.iter_mut().for_each(|value| *value = Modular::mul(*self, *value, inverse));
    }

    fn check(&self) -> Result<()> {
        Ok(())
    }
}

/// The `j + 1` coefficients of the j-th subresultant, where j < deg b ≤ deg a and neither leading
/// coefficient is zero. This is the subresultant algorithm with Lazard's treatment of gaps.
pub(super) fn subresultant<D: Domain>(a: &[D::Value], b: &[D::Value], j: usize, ring: &D) -> Result<Vec<D::Value>> {
    let mut principal = ring.pow(&b[b.len() - 1], a.len() - b.len())?;
    // `upper` is a multiple of the subresultant of its own degree d, and `lower` is the one of index d − 1.
    let (mut upper, mut lower) = (b.to_vec(), negated_pseudo_remainder(a.to_vec(), b, ring)?);
    while upper.len() - 2 > j {
        // The subresultants inside a gap vanish.
        if lower.len() <= j {
            lower.clear();
            break;
        }
        let gap = upper.len() - lower.len();
        let mut regular = lower.clone();
        if gap > 1 {
            let scale = ring.pow(&lower[lower.len() - 1], gap - 1)?;
            regular.iter_mut().for_each(|c| *c = ring.mul(c, &scale));
            ring.divide(&mut regular, &ring.pow(&principal, gap - 1)?);
        }
        if regular.len() == j + 1 {
            return Ok(regular);
        }
        let divisor = ring.mul(&ring.pow(&principal, gap)?, &upper[upper.len() - 1]);
        lower = negated_pseudo_remainder(upper, &lower, ring)?;
        ring.divide(&mut lower, &divisor);
        principal = regular[regular.len() - 1].clone();
        upper = regular;
    }
    lower.resize(j + 1, D::Value::default());
    Ok(lower)
}

/// The remainder of (−lc b)^(deg a − deg b + 1)·a by b.
fn negated_pseudo_remainder<D: Domain>(mut a: Vec<D::Value>, b: &[D::Value], ring: &D) -> Result<Vec<D::Value>> {
    let (zero, degree) = (D::Value::default(), b.len() - 1);
    // Each step scales all of a, but a coefficient catches up on that only when b first reaches it.
    let (factor, mut owed) = (ring.sub(&zero, &b[degree]), ring.one());
    for shift in (0..a.len() - degree).rev() {
        ring.check()?;
        let top = ring.sub(&zero, &a.pop().unwrap_or_default());
        a[shift] = ring.mul(&a[shift], &owed);
        for (c, d) in a[shift..].iter_mut().zip(b) {
            *c = ring.sub(&ring.mul(c, &factor), &ring.mul(&top, d));
        }
        if shift > 0 {
            owed = ring.mul(&owed, &factor);
        }
    }
    while a.last() == Some(&zero) {
        a.pop();
    }
    Ok(a)
}
