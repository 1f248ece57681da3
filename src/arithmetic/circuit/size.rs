//! About how large a circuit is once it is expanded. An estimate only chooses a route, and never enters an answer.

use crate::arithmetic::field::{Elem, Field};
use crate::arithmetic::poly::{MultiPoly, monomials_up_to};

/// Up to this many words, a part of a formula is expanded at once (benchmark: `formulas`).
const SMALL_WORDS: f64 = (1 << 11) as f64;
/// Up to this many, a whole curve is. That takes a few milliseconds, and lets every question see all its terms.
const MODEST_WORDS: f64 = (1 << 15) as f64;
/// Beyond this many words, an expansion is all but sure to pass the limits.
const HOPELESS_WORDS: f64 = (1 << 27) as f64;
/// The work that one word of an expansion takes.
const WORK_PER_WORD: f64 = 100.0;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Size {
    /// The least and the largest total degree.
    degrees: [f64; 2],
    terms: f64,
    /// The logarithm of the sum of the coefficients' absolute values; −∞ in a finite field.
    bits: f64,
    /// A bit for each variable that occurs.
    variables: u64,
    /// The words of the largest result on the way, this one included.
    peak: f64,
}

impl Size {
    pub(super) const HOPELESS: Self =
        Self { degrees: [0.0; 2], terms: 1.0, bits: 0.0, variables: 0, peak: f64::INFINITY };

    pub(crate) fn of(f: &MultiPoly, k: &Field) -> Self {
        let (mut degrees, mut bits, mut variables) = ([f.degree(); 2], 0, 0);
        for (monomial, c) in f.terms() {
            (degrees[0], bits) = (degrees[0].min(monomial.degree()), bits.max(growth(c)));
            variables =
                (0..).zip(monomial.exponents()).fold(variables, |all, (n, e)| all | u64::from(e > 0) << n.min(63));
        }
        let terms = f.terms().len().max(1) as f64;
        let bits = if k.characteristic() == 0 { bits as f64 + terms.log2() } else { f64::NEG_INFINITY };
        Self { degrees: degrees.map(|degree| degree as f64), terms, bits, variables, peak: 0.0 }.tightened()
    }

    pub(super) fn scaled(self, c: &Elem) -> Self {
        Self { bits: self.bits + growth(c) as f64, ..self }
    }

    pub(super) fn sum(self, other: Self) -> Self {
        let [low, high] = [self.bits.min(other.bits), self.bits.max(other.bits)];
        let bits = if high.is_finite() { high + (1.0 + (low - high).exp2()).log2() } else { high };
        let degrees = [self.degrees[0].min(other.degrees[0]), self.degrees[1].max(other.degrees[1])];
        Self { degrees, terms: self.terms + other.terms, bits, ..self.beside(other) }.tightened()
    }

    pub(crate) fn product(self, other: Self) -> Self {
        let degrees = [0, 1].map(|end| self.degrees[end] + other.degrees[end]);
        Self { degrees, terms: self.terms * other.terms, bits: self.bits + other.bits, ..self.beside(other) }
            .tightened()
    }

    /// A quotient may have more terms than its dividend, but has no higher degree.
    pub(super) fn quotient(self, divisor: Self) -> Self {
        let terms = if divisor.terms > 1.0 { f64::INFINITY } else { self.terms };
        Self { degrees: [0.0, self.degrees[1]], terms, ..self.beside(divisor) }.tightened()
    }

    /// The exponent is positive.
    pub(crate) fn power(self, exponent: u64, k: &Field) -> Self {
        // In characteristic p the p-th power acts on each term, so only the digits of the exponent count.
        let radix = if k.characteristic() == 0 { u64::MAX } else { k.characteristic() };
        let quotients = std::iter::successors(Some(exponent), |&n| (n >= radix).then_some(n / radix));
        let terms = quotients.map(|n| monomials_up_to((n % radix) as f64, self.terms - 1.0)).product();
        let n = exponent as f64;
        Self { degrees: self.degrees.map(|degree| degree * n), terms, bits: self.bits * n, ..self }.tightened()
    }

    /// The size once the first variables are replaced by polynomials of these sizes.
    pub(super) fn composition(self, images: impl ExactSizeIterator<Item = Self>) -> Self {
        let kept = self.variables.checked_shr(images.len() as u32).map_or(0, |rest| rest << images.len());
        let mut most = Self { degrees: [1.0; 2], terms: 1.0, bits: 0.0, variables: kept, peak: self.peak };
        for image in images {
            let degrees = [most.degrees[0].min(image.degrees[0]), most.degrees[1].max(image.degrees[1])];
            most = Self {
                degrees,
                terms: most.terms.max(image.terms),
                bits: most.bits.max(image.bits),
                ..most.beside(image)
            };
        }
        // Each `max` turns the product of zero and infinity into a number.
        let (degree, degrees) = (self.degrees[1], [0, 1].map(|end| (self.degrees[end] * most.degrees[end]).max(0.0)));
        let (terms, bits) = (self.terms * most.terms.powf(degree), self.bits + (degree * most.bits).max(0.0));
        Self { degrees, terms, bits, ..most }.tightened()
    }

    pub(crate) fn is_small(self) -> bool {
        self.peak <= SMALL_WORDS
    }

    pub(crate) fn is_modest(self) -> bool {
        self.peak <= MODEST_WORDS
    }

    pub(crate) fn is_hopeless(self) -> bool {
        self.peak > HOPELESS_WORDS
    }

    /// About the work that the expansion takes, unless it is hopeless.
    pub(crate) fn work(self) -> u64 {
        (self.peak.min(HOPELESS_WORDS) * WORK_PER_WORD) as u64
    }

    fn beside(self, other: Self) -> Self {
        Self { variables: self.variables | other.variables, peak: self.peak.max(other.peak), ..self }
    }

    /// There are no more terms than monomials within the degrees.
    fn tightened(self) -> Self {
        let ([low, high], count) = (self.degrees, f64::from(self.variables.count_ones()));
        let layers = (high - low + 1.0) * monomials_up_to(high, count - 1.0);
        let terms = self.terms.min(layers).min(monomials_up_to(high, count));
        Self { terms, peak: self.peak.max(terms * (1.0 + self.bits.max(0.0) / 64.0)), ..self }
    }
}

/// About the bits that a factor `c` adds.
fn growth(c: &Elem) -> u64 {
    c.bits().saturating_sub(1) + u64::from(c.level() > 0)
}
