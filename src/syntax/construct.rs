//! The fields that users name, checked before they are built.

use super::conway::conway;
use super::print::poly_text;
use crate::arithmetic::factor::factor;
use crate::arithmetic::field::{Elem, Field, Int, is_prime};
use crate::arithmetic::poly::Poly;
use crate::arithmetic::random::Random;
use crate::arithmetic::words::prime_factors;
use crate::error::{Error, Result};
use crate::limits::{Limit, MAX_FIELD_DEGREE};

/// The names of the constants of a field: its generators, and roots of linear moduli.
pub(crate) fn constant_names(k: &Field) -> impl Iterator<Item = &str> {
    let aliases = k.aliases().iter().map(|alias| alias.0.as_str());
    k.levels().iter().map(|level| level.name.as_str()).chain(aliases)
}

/// GF(p), if `p` is a prime below 2⁶³.
pub(crate) fn prime_field(p: &Int) -> Result<Field> {
    match prime_power(p)? {
        (p, 1) => Ok(Field::prime(p)),
        _ => Err(Error::Invalid(format!("the characteristic {p} is not a prime"))),
    }
}

/// The prime p and the exponent n of the order pⁿ of a finite field.
pub(crate) fn prime_power(order: &Int) -> Result<(u64, u32)> {
    if order.bits() > 63 * MAX_FIELD_DEGREE as u64 {
        return Err(Limit::FieldDegree.into());
    }
    let big = order.to_big();
    let bits = if order.is_negative() { 0 } else { order.bits() as u32 };
    // The logarithm leaves few exponents for which an exact root is worth taking.
    let top = Int::from(big.as_ref() >> bits.saturating_sub(64)).to_u64().unwrap_or(1);
    let logarithm = (top as f64).log2() + f64::from(bits.saturating_sub(64));
    for n in (bits.div_ceil(63).max(1)..bits).rev().filter(|&n| n as usize <= MAX_FIELD_DEGREE) {
        let estimate = (logarithm / f64::from(n)).exp2();
        let root = if estimate < 1e12 { Int::from(estimate.round() as u64) } else { big.nth_root(n).into() };
        if let Some(p) = root.to_i64().map(i64::unsigned_abs)
            && is_prime(p)
            && order.rem_u64(p) == 0
            && root.pow(n.into()) == *order
        {
            return Ok((p, n));
        }
    }
    Err(Error::Invalid(if bits < 64 {
        format!("no field has {order} elements: that is not a prime or a power of one")
    } else {
        "the order of a finite field must be a prime below 2^63, or a power of one".into()
    }))
}

/// The extension of `k` by a root of `modulus`, and that root. A linear modulus gives `k` itself.
pub(crate) fn extension(k: &Field, name: &str, modulus: &Poly) -> Result<(Field, Elem)> {
    let text = |f| poly_text(f, name, k);
    if modulus.is_constant() {
        return Err(Error::Invalid(format!("the modulus {} is constant over {k}", text(modulus))));
    }
    if modulus.degree() == 1 {
        return Ok((k.clone(), k.neg(&k.div(modulus.coefficient(0), modulus.leading()))));
    }
    if modulus.degree() * k.degree() > MAX_FIELD_DEGREE {
        return Err(Limit::FieldDegree.into());
    }
    match factor(modulus, k)?.iter().min_by_key(|(factor, _)| factor.degree()) {
        Some((factor, _)) if factor.degree() < modulus.degree() => Err(Error::Invalid(format!(
            "the modulus {} is reducible over {k}: it has the factor {}",
            text(modulus),
            text(factor)
        ))),
        _ => Ok(adjoin_irreducible(k, name, modulus)),
    }
}

/// GF(pⁿ) with its Conway modulus, as in Sage and Singular, and the generator. `p` is a prime.
///
/// Where that modulus cannot be had, the error is [`Error::Unsupported`] and asks for one. A caller that
/// never meets the generator may then work over GF(p): no multiplicity changes in an extension.
pub(crate) fn galois_field(p: u64, n: u32, name: &str) -> Result<(Field, Elem)> {
    conway_extension(&Field::prime(p), n, name)
}

/// As [`galois_field`], over the prime field `k` and within its deadline.
pub(super) fn conway_extension(k: &Field, n: u32, name: &str) -> Result<(Field, Elem)> {
    if n == 1 {
        return Ok((k.clone(), Elem::ONE));
    }
    let modulus = conway(k.characteristic(), n, k.context());
    k.check()?;
    let modulus = modulus.ok_or_else(|| unknown_modulus(k.characteristic(), n, name))?;
    Ok(adjoin_irreducible(k, name, &modulus.into_iter().map(Elem::from_residue).collect()))
}

/// An extension of degree n of the prime field `k` with some modulus, for input that never mentions the generator. n is at least 2.
pub(super) fn any_galois_field(k: &Field, n: u32, name: &str) -> Result<Field> {
    let p = k.characteristic();
    // One polynomial in n is irreducible, so the search takes about n factorisations.
    if u64::from(n).pow(2) * u64::from(p.ilog2()) > 1 << 16 {
        return Err(unknown_modulus(p, n, name));
    }
    let mut random = Random::new(0);
    loop {
        k.check()?;
        let modulus: Poly = (0..n).map(|_| k.random(&mut random, 0)).chain([Elem::ONE]).collect();
        if matches!(factor(&modulus, k)?[..], [(_, 1)]) {
            return Ok(k.adjoin(name, modulus.coefficients()));
        }
    }
}

/// The text of some quadratic extension of `k`, for a hint.
pub(super) fn example_extension(k: &Field, name: &str) -> String {
    let candidates = (1..20_i64).flat_map(|c| [[c, 0, 1], [c, 1, 1]]);
    let mut moduli =
        candidates.filter(|_| k.degree() <= 4).map(|coefficients| Poly::new(coefficients.map(|c| k.integer(c)).into()));
    let found = moduli.find_map(|modulus| extension(k, name, &modulus).ok());
    found.map_or_else(|| format!("QQ[{name}]/({name}^2+1)"), |(field, _)| field.to_string())
}

pub(super) fn unknown_modulus(p: u64, n: u32, name: &str) -> Error {
    Error::Unsupported(format!(
        "the default modulus of GF({p}^{n}) is not known, so neither is {name}: give the modulus, as in \
         GF({p})[{name}]/({name}^{n}+...)"
    ))
}

/// The field of n-th roots of unity over Q, and the primitive root that generates it.
pub(crate) fn cyclotomic_field(n: u64, name: &str) -> Result<(Field, Elem)> {
    if n == 0 {
        return Err(Error::Invalid("the order of a cyclotomic field must be positive".into()));
    }
    // The degree φ(n) is at least √(n/2).
    let primes =
        if n > 2 * (MAX_FIELD_DEGREE as u64).pow(2) { return Err(Limit::FieldDegree.into()) } else { prime_factors(n) };
    if primes.iter().fold(n, |phi, p| phi / p * (p - 1)) > MAX_FIELD_DEGREE as u64 {
        return Err(Limit::FieldDegree.into());
    }
    let k = Field::rationals();
    let inflate = |f: &Poly, step: u64| -> Poly {
        let step = step as usize;
        (0..=f.degree() * step)
            .map(|i| if i % step == 0 { f.coefficient(i / step).clone() } else { Elem::ZERO })
            .collect()
    };
    // Φ(mp)(t) = Φ(m)(tᵖ)/Φ(m)(t) for a prime p that does not divide m.
    let first = Poly::new(vec![k.integer(-1_i64), Elem::ONE]);
    let radical = primes.iter().fold(first, |f, &p| inflate(&f, p).div_exact(&f, &k));
    let modulus = inflate(&radical, n / primes.iter().product::<u64>());
    if modulus.degree() == 1 { extension(&k, name, &modulus) } else { Ok(adjoin_irreducible(&k, name, &modulus)) }
}

fn adjoin_irreducible(k: &Field, name: &str, modulus: &Poly) -> (Field, Elem) {
    let field = k.adjoin(name, modulus.coefficients());
    let generator = field.generator();
    (field, generator)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The moduli are those that Sage prints.
    #[test]
    fn galois_fields_have_conway_moduli() {
        for (p, n, modulus) in [
            (2, 2, "a^2+a+1"),
            (2, 8, "a^8+a^4+a^3+a^2+1"),
            (2, 12, "a^12+a^7+a^6+a^5+a^3+a+1"),
            (3, 3, "a^3+2*a+1"),
            (3, 4, "a^4+2*a^3+2"),
            (3, 6, "a^6+2*a^4+a^2+2*a+2"),
            (11, 2, "a^2+7*a+2"),
            (32003, 2, "a^2+31995*a+2"),
        ] {
            assert_eq!(galois_field(p, n, "a").unwrap().0.to_string(), format!("GF({p})[a]/({modulus})"));
        }
        assert!(matches!(galois_field(1_000_003, 2, "a"), Err(Error::Unsupported(_))));
    }

    #[test]
    fn orders_split_into_prime_and_exponent() {
        for (p, n) in [(2_u64, 1), (3, 1), (2, 200), (7, 6), (32003, 5), ((1 << 63) - 25, 1), ((1 << 63) - 25, 3)] {
            assert_eq!(prime_power(&Int::from(p).pow(n.into())).unwrap(), (p, n));
        }
        for order in [-7, 0, 1, 6, 36, (1 << 63) + 29] {
            assert!(prime_power(&Int::new(order)).is_err(), "{order}");
        }
    }

    #[test]
    fn cyclotomic_moduli() {
        let text = |n| cyclotomic_field(n, "z").unwrap().0.to_string();
        assert_eq!([text(2), text(5), text(12)], ["QQ", "QQ[z]/(z^4+z^3+z^2+z+1)", "QQ[z]/(z^4-z^2+1)"]);
    }
}
