//! The norm of a polynomial over a number field.

use crate::arithmetic::field::{Elem, Field};
use crate::arithmetic::poly::Poly;
use crate::error::Result;

/// The product of the conjugates of `f` over Q, normalised.
pub(super) fn norm(f: &Poly, k: &Field) -> Result<Poly> {
    Ok((1..=k.height()).rev().try_fold(f.clone(), |f, level| relative_norm(&f, level, k))?.normalised(k))
}

/// The norm from `level` to the one below. Its roots' power sums are the traces of those of `f`.
fn relative_norm(f: &Poly, level: u32, k: &Field) -> Result<Poly> {
    let modulus = &k.levels()[level as usize - 1].modulus;
    let degree = modulus.len() - 1;
    let traces = power_sums(modulus, degree - 1, k)?;
    let trace = |a: &Elem| {
        let mut sum = Elem::ZERO;
        a.coefficients(level).iter().zip(&traces).for_each(|(c, trace)| k.add_mul(&mut sum, c, trace));
        sum
    };
    // Multiplying the roots by the leading coefficient, an integer, keeps fractions out of the sums.
    let f = f.try_normalised(k)?;
    let lead = f.leading();
    let mut scaled = with_powers(f.coefficients()[..f.degree()].iter().rev(), lead, k);
    scaled.reverse();
    scaled.push(Elem::ONE);
    let sums: Vec<_> = power_sums(&scaled, f.degree() * degree, k)?.iter().map(trace).collect();
    let norm = Poly::new(with_powers(from_power_sums(&sums, k)?.iter(), lead, k));
    Ok(norm.primitive(k))
}

/// The n-th element times the n-th power of `base`.
fn with_powers<'a>(elements: impl Iterator<Item = &'a Elem>, base: &Elem, k: &Field) -> Vec<Elem> {
    let powers = std::iter::successors(Some(Elem::ONE), |power| Some(k.mul(power, base)));
    elements.zip(powers).map(|(c, power)| k.mul(c, &power)).collect()
}

/// The sums of the 0th to `last` powers of the roots of a monic polynomial, by Newton's identities.
fn power_sums(monic: &[Elem], last: usize, k: &Field) -> Result<Vec<Elem>> {
    let n = monic.len() - 1;
    let mut sums = vec![k.integer(n as u64)];
    for j in 1..=last {
        k.check()?;
        let mut sum = if j <= n { k.mul(&monic[n - j], &k.integer(-(j as i64))) } else { Elem::ZERO };
        for (c, earlier) in monic[..n].iter().rev().zip(sums[1..].iter().rev()) {
            k.sub_mul(&mut sum, c, earlier);
        }
        sums.push(sum);
    }
    Ok(sums)
}

/// The inverse of [`power_sums`], for a degree of one less than the number of sums.
fn from_power_sums(sums: &[Elem], k: &Field) -> Result<Vec<Elem>> {
    let mut reversed = vec![Elem::ONE];
    for j in 1..sums.len() {
        k.check()?;
        let mut sum = Elem::ZERO;
        reversed.iter().rev().zip(&sums[1..]).for_each(|(c, power_sum)| k.sub_mul(&mut sum, c, power_sum));
        reversed.push(k.div(&sum, &k.integer(j as u64)));
    }
    reversed.reverse();
    Ok(reversed)
}
