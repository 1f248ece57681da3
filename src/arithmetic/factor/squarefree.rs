//! Squarefree decomposition.

use crate::arithmetic::field::{Elem, Field};
use crate::arithmetic::poly::Poly;
use crate::arithmetic::power::try_power;
use crate::error::Result;

/// The highest degree of a base that [`pure_power`] looks for. A miss costs about its square.
const MAX_BASE_DEGREE: usize = 4;

/// Pairwise coprime, squarefree, normalised polynomials of positive degree, with the powers in which
/// they divide `f`, which is not zero. The powers increase strictly.
pub(crate) fn squarefree(f: &Poly, k: &Field) -> Result<Vec<(Poly, usize)>> {
    let order = f.order().unwrap_or(0);
    let mut parts = decompose(normalise(f.lowered(order), k)?, k)?;
    if order > 0 {
        match parts.binary_search_by_key(&order, |part| part.1) {
            Ok(n) => parts[n].0 = parts[n].0.raised(1),
            Err(n) => parts.insert(n, (Poly::one().raised(1), order)),
        }
    }
    Ok(parts)
}

fn decompose(f: Poly, k: &Field) -> Result<Vec<(Poly, usize)>> {
    let p = k.characteristic();
    match f.degree() {
        0 => Ok(Vec::new()),
        1 => Ok(vec![(f, 1)]),
        n if p != 0 && p <= n as u64 => by_digits(&f, k),
        n => match pure_power(&f, k) {
            Some((base, power)) => Ok(decompose(base, k)?.into_iter().map(|(g, m)| (g, m * power)).collect()),
            // With no double root, a quadratic is squarefree.
            None if n == 2 => Ok(vec![(f, 1)]),
            None => yun(&f, k),
        },
    }
}

/// The normalised associate. A multiple of a polynomial over the prime field needs no inverse in the tower.
fn normalise(f: Poly, k: &Field) -> Result<Poly> {
    if f.is_constant() {
        return Ok(Poly::one());
    }
    if f.leading().level() > 0 {
        let candidate: Poly = f.coefficients().iter().map(|c| last_coordinate(c).clone()).collect();
        let candidate = candidate.normalised(k);
        let mut pairs = f.coefficients().iter().zip(candidate.coefficients());
        if pairs.all(|(a, b)| k.mul(a, candidate.leading()) == k.mul(f.leading(), b)) {
            return Ok(candidate);
        }
    }
    f.try_normalised(k)
}

/// The last coordinate over the prime field that is not zero, or zero.
fn last_coordinate(mut a: &Elem) -> &Elem {
    while a.level() > 0 {
        let coefficients = a.coefficients(a.level());
        a = &coefficients[coefficients.len() - 1];
    }
    a
}

/// A normalised g of small degree and an m ≥ 2 with f = c·gᵐ. The characteristic is 0 or above deg f.
///
/// With F and G the reversed polynomials, F = c·Gᵐ is the same as m·F·G′ = F′·G. The first coefficients
/// of that equation determine G, and the others check it.
pub(super) fn pure_power(f: &Poly, k: &Field) -> Option<(Poly, usize)> {
    let n = f.degree();
    (1..=MAX_BASE_DEGREE.min(n / 2)).filter(|&d| n.is_multiple_of(d)).find_map(|d| {
        let m = n / d;
        let equation = |reversed: &[Elem], j: usize| {
            let mut sum = Elem::ZERO;
            for (i, g) in reversed.iter().enumerate().skip(j.saturating_sub(n)) {
                let weight = k.integer((m * i) as i64 - (j - i) as i64);
                k.add_mul(&mut sum, &k.mul(g, &weight), f.coefficient(n + i - j));
            }
            sum
        };
        let mut reversed = vec![Elem::ONE];
        for j in 1..=d {
            let weight = k.mul(f.leading(), &k.integer(-((m * j) as i64)));
            reversed.push(k.div(&equation(&reversed, j), &weight));
        }
        let scale = k.primitive_scale(&reversed);
        reversed.iter_mut().for_each(|g| *g = k.mul(g, &scale));
        let holds = (d + 1..=n + d).all(|j| equation(&reversed, j).is_zero());
        holds.then(|| (reversed.into_iter().rev().collect(), m))
    })
}

/// Yun's algorithm. In characteristic p it finds each power modulo p, and leaves out those that p divides.
pub(super) fn yun(f: &Poly, k: &Field) -> Result<Vec<(Poly, usize)>> {
    let derivative = f.derivative(k);
    let repeated = f.gcd(&derivative, k)?;
    if repeated.is_constant() {
        return Ok(vec![(f.clone(), 1)]);
    }
    // For the parts gₘ still to find, rest = ∏ gₘ and weighted = rest·Σ (m − power)·gₘ′/gₘ.
    let (mut rest, mut weighted) = (f.div_exact(&repeated, k), derivative.div_exact(&repeated, k));
    let (mut parts, mut power) = (Vec::new(), 0);
    while !rest.is_constant() {
        power += 1;
        weighted = weighted.sub(&rest.derivative(k), k);
        let part = rest.gcd(&weighted, k)?;
        if !part.is_constant() {
            (rest, weighted) = (rest.div_exact(&part, k), weighted.div_exact(&part, k));
            parts.push((part, power));
        }
    }
    Ok(parts)
}

/// Over a finite field, Yun's algorithm gives the last digit of each power in the base p. What it leaves is a p-th power,
/// whose root gives the other digits.
fn by_digits(f: &Poly, k: &Field) -> Result<Vec<(Poly, usize)>> {
    let (mut low, p) = (yun(f, k)?, k.characteristic() as usize);
    if low.iter().map(|(part, power)| part.degree() * power).sum::<usize>() == f.degree() {
        return Ok(low);
    }
    let mut rest = f.clone();
    for (part, power) in &low {
        let divisor = try_power(part, *power as u64, Poly::one(), |a, b| k.check().map(|()| a.mul(b, k)))?;
        rest = rest.div_exact(&divisor, k);
    }
    let root = rest.coefficients().iter().step_by(p).map(|c| k.frobenius_root(c)).collect::<Result<_>>()?;
    let mut parts = Vec::new();
    for (mut high, digits) in decompose(root, k)? {
        for (part, last) in &mut low {
            let common = part.gcd(&high, k)?;
            (*part, high) = (part.div_exact(&common, k), high.div_exact(&common, k));
            parts.push((common, digits * p + *last));
        }
        parts.push((high, digits * p));
    }
    parts.append(&mut low);
    parts.retain(|(part, _)| !part.is_constant());
    parts.sort_by_key(|part| part.1);
    Ok(parts)
}
