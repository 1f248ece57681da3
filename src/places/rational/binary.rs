//! Binary forms, each held as a polynomial in t whose degree may be below that of the form.

use std::collections::BTreeMap;

use crate::arithmetic::field::{Elem, Field, Int};
use crate::arithmetic::poly::Poly;
use crate::arithmetic::power::try_power;
use crate::error::Result;
use crate::limits::{dense_bits, dense_length};

/// `base` to the power n.
pub(super) fn power(base: &Poly, n: u64, k: &Field) -> Result<Poly> {
    let length = dense_length(n.saturating_mul(base.degree() as u64))? as u64 + 1;
    let terms = base.coefficients().iter().filter(|c| !c.is_zero());
    if k.characteristic() == 0 && terms.clone().count() == 1 {
        return Ok(Poly::constant(k.pow(base.leading(), n)?).raised(length as usize - 1));
    }
    let bits = if k.characteristic() == 0 { terms.map(Elem::bits).max().unwrap_or(0) } else { 0 };
    dense_bits(bits.saturating_mul(n).saturating_mul(length))?;
    try_power(base, n, Poly::one(), |a, b| k.check().map(|()| a.mul(b, k)))
}

/// The products aⁱ·bⁿ⁻ⁱ for some exponents i. They substitute the fraction a/b into forms of degree n.
pub(super) struct Substitution(BTreeMap<u64, Poly>);

impl Substitution {
    pub(super) fn new([a, b]: &[Poly; 2], n: u64, exponents: impl Iterator<Item = u64>, k: &Field) -> Result<Self> {
        let mut products: BTreeMap<_, _> = exponents.map(|i| (i, Poly::ZERO)).collect();
        dense_length(n.saturating_mul(a.degree().max(b.degree()) as u64).saturating_mul(products.len() as u64))?;
        let (mut last, mut product) = (0, Poly::one());
        for (&i, entry) in &mut products {
            (last, product) = (i, product.mul(&power(a, i - last, k)?, k));
            entry.clone_from(&product);
        }
        (last, product) = (n, Poly::one());
        for (&i, entry) in products.iter_mut().rev() {
            (last, product) = (i, product.mul(&power(b, last - i, k)?, k));
            *entry = entry.mul(&product, k);
        }
        Ok(Self(products))
    }

    pub(super) fn product(&self, i: u64) -> &Poly {
        &self.0[&i]
    }

    /// The image of the form with these terms.
    pub(super) fn apply<'a>(&self, terms: impl Iterator<Item = (u64, &'a Elem)>, k: &Field) -> Poly {
        combination(terms.map(|(i, c)| (c, self.product(i))), k)
    }
}

/// The sum of these multiples of polynomials.
pub(super) fn combination<'a, 'b>(terms: impl Iterator<Item = (&'a Elem, &'b Poly)>, k: &Field) -> Poly {
    let mut sum = Vec::new();
    for (c, f) in terms.filter(|(c, _)| !c.is_zero()) {
        sum.resize(sum.len().max(f.len()), Elem::ZERO);
        sum.iter_mut().zip(f.coefficients()).for_each(|(sum, d)| k.add_mul(sum, c, d));
    }
    Poly::new(sum)
}

/// The coefficients of a form of degree n.
pub(super) fn padded(form: &Poly, n: usize) -> impl Iterator<Item = Elem> {
    (0..=n).map(|i| form.coefficient(i).clone())
}

/// The r-th transvectant of forms of two given degrees, up to a factor. Its degree is their sum less 2r. The
/// characteristic is 0 or above the degrees.
pub(super) struct Transvectant {
    /// The binomial coefficients of r, with alternating signs.
    signed: Vec<Elem>,
    /// Those of each degree less r.
    binomials: [Vec<Elem>; 2],
    /// For each degree n, the numbers i!·(n − i)!.
    weights: [Vec<Elem>; 2],
}

impl Transvectant {
    pub(super) fn new(degrees: [usize; 2], r: usize, k: &Field) -> Self {
        let weights = degrees.map(|n| {
            let mut factorials = vec![Elem::ONE];
            (1..=n).for_each(|i| factorials.push(k.mul(&factorials[i - 1], &k.integer(i as u64))));
            (0..=n).map(|i| k.mul(&factorials[i], &factorials[n - i])).collect()
        });
        let signed = (0..).zip(binomials(r, k)).map(|(i, c)| if i % 2 == 0 { c } else { k.neg(&c) }).collect();
        Self { signed, binomials: degrees.map(|n| binomials(n - r, k)), weights }
    }

    pub(super) fn of(&self, forms: [&Poly; 2], k: &Field) -> Poly {
        // Cayley writes a form as Σ C(n, i)·aᵢ·tⁱ. Then its derivatives have the same aᵢ, shifted.
        let [a, b] = [0, 1].map(|side| {
            (0..)
                .zip(&self.weights[side])
                .map(|(i, weight)| k.mul(forms[side].coefficient(i), weight))
                .collect::<Vec<_>>()
        });
        let ([ours, theirs], r) = (&self.binomials, self.signed.len() - 1);
        let mut sum = vec![Elem::ZERO; ours.len() + theirs.len() - 1];
        for (i, j) in (0..ours.len()).flat_map(|i| (0..theirs.len()).map(move |j| (i, j))) {
            let mut part = Elem::ZERO;
            (0..=r).for_each(|n| k.add_mul(&mut part, &self.signed[n], &k.mul(&a[i + n], &b[j + r - n])));
            k.add_mul(&mut sum[i + j], &part, &k.mul(&ours[i], &theirs[j]));
        }
        Poly::new(sum)
    }
}

fn binomials(n: usize, k: &Field) -> Vec<Elem> {
    let next = |c: &mut Int, i: u64| {
        let following = (&*c * &(n as u64 - i).into()).div_exact(&(i + 1).into());
        Some(k.integer(std::mem::replace(c, following)))
    };
    (0..=n as u64).scan(Int::ONE, next).collect()
}
