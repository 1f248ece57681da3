//! The elements of a small finite field as logarithms, with which a step of elimination is one look-up.

use crate::arithmetic::field::{Elem, Field};
use crate::arithmetic::random::Random;
use crate::arithmetic::words::Logarithms;
use crate::error::Result;

/// The largest field that gets tables.
const MAX_ORDER: u64 = 1 << 20;

pub(super) struct SmallField {
    pub(super) logarithms: Logarithms,
    field: Field,
    /// The elements, by their [`exponent`](Logarithms::exponent).
    elements: Vec<Elem>,
}

/// The coordinates of an element, read as digits.
fn number(c: &Elem, k: &Field) -> usize {
    let Some(level) = c.level().checked_sub(1) else { return c.residue() as usize };
    let below: usize = k.levels()[..level as usize].iter().map(|level| level.degree()).product();
    let base = k.characteristic().pow(below as u32) as usize;
    c.coefficients(level + 1).iter().rev().fold(0, |sum, digit| sum * base + number(digit, k))
}

impl SmallField {
    /// The tables of the finite field `k`, if they cost less than so many products in it.
    pub(super) fn if_worth(products: usize, k: &Field) -> Result<Option<Self>> {
        let order = k.characteristic().checked_pow(k.degree() as u32);
        let Some(q) = order.filter(|&q| q <= MAX_ORDER && 8 * q <= products as u64) else { return Ok(None) };
        let (mut elements, mut generator, random) = (Vec::new(), k.generator(), &mut Random::new(1));
        while elements.len() as u64 != q - 1 {
            k.check()?;
            let next = |power: &Elem| Some(k.mul(power, &generator)).filter(|next| !next.is_one() && !next.is_zero());
            elements = std::iter::successors(Some(Elem::ONE), next).collect();
            generator = k.random(random, 1);
        }
        let logarithms = Logarithms::new(k.characteristic(), elements.iter().map(|c| number(c, k) as u32).collect());
        elements.push(Elem::ZERO);
        Ok(Some(Self { logarithms, field: k.clone(), elements }))
    }

    pub(super) fn log(&self, c: &Elem) -> u32 {
        self.logarithms.word(number(c, &self.field))
    }

    pub(super) fn exp(&self, word: u32) -> Elem {
        self.elements[self.logarithms.exponent(word)].clone()
    }
}
