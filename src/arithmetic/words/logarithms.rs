//! A small finite field by Zech's logarithms, in which a product is a sum and a sum is one look-up.

/// Where g generates the q − 1 units, gⁿ is held as the negative number n − (q − 1), wrapped around. That leaves the word 0
/// for zero, and an exponent is reduced without a branch, which could not be predicted.
///
/// The *number* of an element has its coordinates over GF(p) as digits, with that of 1 as the lowest.
pub(crate) struct Logarithms {
    p: usize,
    units: u32,
    /// The words, by the number of their element.
    words: Vec<u32>,
    /// The word of 1 + gⁿ, for n in 0..q − 1.
    successors: Vec<u32>,
}

impl Logarithms {
    /// The tables in characteristic `p`, from the numbers of the `powers` 1, g, g², … of a generator.
    pub(crate) fn new(p: u64, mut powers: Vec<u32>) -> Self {
        let (p, units, mut words) = (p as usize, powers.len() as u32, vec![0; powers.len() + 1]);
        (0_u32..).zip(&powers).for_each(|(n, &number)| words[number as usize] = n.wrapping_sub(units));
        for entry in &mut powers {
            let next = *entry as usize + 1;
            *entry = words[if next.is_multiple_of(p) { next - p } else { next }];
        }
        Self { p, units, words, successors: powers }
    }

    /// The word of the element with this number.
    pub(crate) fn word(&self, number: usize) -> u32 {
        self.words[number]
    }

    /// The n below q − 1 for the word of gⁿ, and q − 1 for zero.
    pub(crate) fn exponent(&self, word: u32) -> usize {
        word.wrapping_add(self.units) as usize
    }

    pub(crate) fn neg(&self, a: u32) -> u32 {
        self.mul(a, self.word(self.p - 1))
    }

    pub(crate) fn inv(&self, unit: u32) -> u32 {
        if unit == self.word(1) { unit } else { self.word(1).wrapping_sub(unit) }
    }

    #[inline(always)]
    pub(crate) fn mul(&self, a: u32, b: u32) -> u32 {
        let sum = a.wrapping_add(b);
        if a == 0 || b == 0 { 0 } else { sum.max(sum.wrapping_add(self.units)) }
    }

    /// Adds the product of `a` and `b` to `sum`.
    #[inline(always)]
    pub(crate) fn add_mul(&self, sum: &mut u32, a: u32, b: u32) {
        if a == 0 || b == 0 {
            return;
        }
        let product = self.mul(a, b);
        *sum = match *sum {
            0 => product,
            sum => {
                let quotient = product.wrapping_sub(sum);
                self.mul(sum, self.successors[quotient.min(quotient.wrapping_add(self.units)) as usize])
            }
        };
    }
}
