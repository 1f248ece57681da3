//! Long products over Z: the words of all coefficients, each coefficient in its own slot, are convolved
//! by number-theoretic transforms. The time is nearly linear in the size of the product.

use super::shape::Shape;
use crate::arithmetic::field::{Elem, Limbs, Modular};
use crate::arithmetic::poly::digits::from_complement;
use crate::arithmetic::words::ntt;

pub(super) fn mul_low((a, s): (&[Elem], Shape), (b, t): (&[Elem], Shape), n: usize, parallel: bool) -> Vec<Elem> {
    let (ours, theirs) = (s.bits.div_ceil(64), t.bits.div_ceil(64));
    let slot = ours + theirs - 1;
    let terms = s.terms.min(t.terms) * ours.min(theirs);
    // Two more bits leave the sign beyond doubt.
    let bits = s.bits.min(64) + t.bits.min(64) + terms.ilog2() as usize + 3;
    let residues = |a: &[Elem], width: usize, ring: Modular| {
        let mut words = vec![0; (a.len() - 1) * slot + width];
        for (c, limbs) in a.iter().map(Elem::integer).zip(words.chunks_mut(slot)) {
            c.write_limbs(limbs);
            for limb in &mut limbs[..width] {
                *limb = if c.is_negative() { ring.neg(ring.reduce(*limb)) } else { ring.reduce(*limb) };
            }
        }
        words
    };
    let rows = ntt::mixed_radix(bits, parallel, |ring| {
        let first = residues(a, ours, ring);
        let second = (!std::ptr::eq(a, b)).then(|| residues(b, theirs, ring));
        ntt::convolve(&first, second.as_ref().unwrap_or(&first), n * slot, ring)
    });
    let mut limbs = Limbs::new();
    let coefficient = |i: usize| {
        limbs.clear();
        let mut carry = 0;
        for position in i * slot..(i + 1) * slot {
            let (low, high) = ntt::signed_value(&rows, position);
            let sum = low + carry;
            limbs.push(sum as u64);
            carry = (sum >> 64) + high;
        }
        Elem::Int(from_complement(&mut limbs, carry))
    };
    (0..n).map(coefficient).collect()
}
