//! The remainder sequence at one point in each lane, over the lanes' fields or over a quadratic extension.

use super::Lanes;
use super::vector::{Ops, Vector};

/// The operations of a remainder sequence. They are inlined into a kernel.
pub(super) trait Arithmetic: Copy {
    /// The default value is zero.
    type Value: Copy + Default;

    fn one(self) -> Self::Value;
    /// Whether it is zero in every lane.
    fn is_zero(a: &Self::Value) -> bool;
    fn neg(self, a: Self::Value) -> Self::Value;
    fn mul(self, a: Self::Value, b: Self::Value) -> Self::Value;
    /// The sum of three products. The first factors stay the same throughout a loop.
    fn mul3(self, fixed: [Self::Value; 3], others: [Self::Value; 3]) -> Self::Value;
    /// ab + cd.
    fn mul2(self, a: Self::Value, b: Self::Value, c: Self::Value, d: Self::Value) -> Self::Value;
}

impl<V: Vector> Arithmetic for Ops<V> {
    type Value = Lanes;

    #[inline(always)]
    fn one(self) -> Lanes {
        self.one
    }

    #[inline(always)]
    fn is_zero(a: &Lanes) -> bool {
        a.is_zero()
    }

    #[inline(always)]
    fn neg(self, a: Lanes) -> Lanes {
        Ops::neg(self, a)
    }

    #[inline(always)]
    fn mul(self, a: Lanes, b: Lanes) -> Lanes {
        Ops::mul(self, a, b)
    }

    #[inline(always)]
    fn mul3(self, fixed: [Lanes; 3], others: [Lanes; 3]) -> Lanes {
        Ops::mul3(self, fixed, others)
    }

    #[inline(always)]
    fn mul2(self, a: Lanes, b: Lanes, c: Lanes, d: Lanes) -> Lanes {
        Ops::mul2(self, a, b, c, d)
    }
}

/// The numbers a + b·√r, as `[a, b]`. Each prime is below 2²⁹.
#[derive(Clone, Copy)]
pub(super) struct Quadratic<V> {
    pub(super) ops: Ops<V>,
    pub(super) r: Lanes,
}

impl<V: Vector> Arithmetic for Quadratic<V> {
    type Value = [Lanes; 2];

    #[inline(always)]
    fn one(self) -> Self::Value {
        [self.ops.one, Lanes::ZERO]
    }

    #[inline(always)]
    fn is_zero([a, b]: &Self::Value) -> bool {
        a.is_zero() && b.is_zero()
    }

    #[inline(always)]
    fn neg(self, [a, b]: Self::Value) -> Self::Value {
        [self.ops.neg(a), self.ops.neg(b)]
    }

    #[inline(always)]
    fn mul(self, [a, b]: Self::Value, [u, v]: Self::Value) -> Self::Value {
        [self.ops.mul2(a, u, self.ops.mul(b, self.r), v), self.ops.mul2(a, v, b, u)]
    }

    #[inline(always)]
    fn mul3(self, [a, b, c]: [Self::Value; 3], [u, v, w]: [Self::Value; 3]) -> Self::Value {
        let (ops, r) = (self.ops, self.r);
        let (rational, irrational) = ([a[0], b[0], c[0]], [a[1], b[1], c[1]]);
        let (first, second) = ([u[0], v[0], w[0]], [u[1], v[1], w[1]]);
        let scaled = [ops.mul(a[1], r), ops.mul(b[1], r), ops.mul(c[1], r)];
        [ops.mul6([rational, scaled], [first, second]), ops.mul6([rational, irrational], [second, first])]
    }

    #[inline(always)]
    fn mul2(self, a: Self::Value, b: Self::Value, c: Self::Value, d: Self::Value) -> Self::Value {
        let (left, right) = (self.mul(b, a), self.mul(d, c));
        [self.ops.add(left[0], right[0]), self.ops.add(left[1], right[1])]
    }
}

/// Leaves a multiple of the j-th subresultant in the first of `pair`, and returns what to divide it by. That is
/// zero in a lane where a leading coefficient vanishes.
///
/// If a has degree m, b degree n and the remainder r at most degree d ≥ j, then
/// Sⱼ(a, b) = ±lc(b)^(m − d)·Sⱼ(b, r), which is of degree n − j in r. For d = j, Sⱼ(b, r) = rⱼ^(n − j − 1)·r.
#[inline(always)]
pub(super) fn remainder_sequence<A: Arithmetic>(ops: A, pair: &mut [Vec<A::Value>; 2], j: usize) -> A::Value {
    let [a, b] = pair;
    // The last is the product of all factors that the pseudo-remainders have been scaled by.
    let (mut numerator, mut denominator, mut scales) = (ops.one(), ops.one(), ops.one());
    loop {
        let (m, n) = (a.len() - 1, b.len() - 1);
        let (leading, mut scale) = (b[n], ops.one());
        let square = ops.mul(leading, leading);
        // Each step scales all of a, but a coefficient catches up on that only when b first reaches it.
        while a.len() > n {
            let (shift, is_double) = ((a.len() - n).saturating_sub(2), a.len() > n + 1);
            if a.len() <= m {
                for c in &mut a[shift..=shift + usize::from(is_double)] {
                    *c = ops.mul(*c, scale);
                }
            }
            let top = a.pop().unwrap_or_default();
            if is_double {
                let next = ops.neg(a.pop().unwrap_or_default());
                let factors = [square, ops.mul2(top, b[n - 1], leading, next), ops.neg(ops.mul(top, leading))];
                let mut below = A::Value::default();
                for (c, &d) in a[shift..].iter_mut().zip(&*b) {
                    (*c, below) = (ops.mul3(factors, [*c, d, below]), d);
                }
            } else {
                let top = ops.neg(top);
                for (c, &d) in a.iter_mut().zip(&*b) {
                    *c = ops.mul2(*c, leading, d, top);
                }
            }
            scale = ops.mul(scale, if is_double { square } else { leading });
        }
        while a.last().is_some_and(A::is_zero) {
            a.pop();
        }
        a.resize(a.len().max(j + 1), A::Value::default());
        let d = a.len() - 1;
        scales = ops.mul(scales, scale);
        for _ in d..n {
            denominator = ops.mul(denominator, scales);
        }
        for _ in 0..(m - d) / 2 {
            numerator = ops.mul(numerator, square);
        }
        if (m - d) % 2 == 1 {
            numerator = ops.mul(numerator, leading);
        }
        if (m - j) * (n - j) % 2 == 1 {
            numerator = ops.neg(numerator);
        }
        if d == j {
            for _ in j + 1..n {
                numerator = ops.mul(numerator, a[j]);
            }
            for c in a {
                *c = ops.mul(*c, numerator);
            }
            return denominator;
        }
        std::mem::swap(a, b);
    }
}
