//! A gcd in several variables from its values at many values of one of them (Brown's algorithm).

use std::collections::BTreeMap;

use super::{gcd, gcd_of_all, quotient, with_at_least};
use crate::arithmetic::field::{Elem, Field};
use crate::arithmetic::poly::{Monomial, MultiPoly};
use crate::error::{Error, Result};

/// The gcd of two polynomials that are not zero. `variable` gets the values.
///
/// Both are read as polynomials in the other variables. Where the gcd of their leading coefficients survives, so does the
/// leading monomial of their gcd, and the gcd of their values has that monomial or a higher one. So a common divisor whose
/// leading monomial is that of such an image is the gcd, up to its content.
pub(super) fn by_values(pair: [&MultiPoly; 2], variable: usize, k: &Field) -> Result<MultiPoly> {
    let [ours, theirs] = [by_monomials(pair[0], variable, k)?, by_monomials(pair[1], variable, k)?];
    let content = gcd_of_all(ours.values().chain(theirs.values()), k)?;
    let leading = gcd_of_all(ours.values().next_back().into_iter().chain(theirs.values().next_back()), k)?;
    // The values that fail are roots of `leading`, or of one coefficient of a resultant.
    let count = (pair[0].degree() + 2).saturating_mul(pair[1].degree() + 2).saturating_mul(2);
    let large = &with_at_least(count, k)?;
    let (one, t) = (MultiPoly::constant(Elem::ONE), MultiPoly::variable(variable));
    // Newton's form: the polynomial so far, and the product of t − c over the values c so far.
    let (mut known, mut vanishing, mut top) = (MultiPoly::ZERO, one.clone(), None::<Monomial>);
    for c in (0..count).map(|n| large.nth_element(n)) {
        let at = |f: &MultiPoly| specialised(f, variable, &c, large);
        let Some(scale) = at(&leading)?.as_constant().filter(|scale| !scale.is_zero()) else { continue };
        let image = gcd(&at(pair[0])?, &at(pair[1])?, large)?;
        let Some((monomial, first)) = image.terms().last() else { continue };
        if top.as_ref().is_none_or(|top| monomial < top) {
            (known, vanishing, top) = (MultiPoly::ZERO, one.clone(), Some(monomial.clone()));
        } else if top.as_ref() != Some(monomial) {
            continue;
        }
        let error = image.scale(&large.div(&scale, first), large)?.sub(&at(&known)?, large)?;
        if error.is_zero() && known.terms().iter().all(|term| term.1.level() <= k.height()) {
            let guess = quotient(&known, &gcd_of_all(by_monomials(&known, variable, k)?.values(), k)?, k)?;
            if pair[0].checked_div(&guess, k)?.is_some() && pair[1].checked_div(&guess, k)?.is_some() {
                return guess.mul(&content, k);
            }
        }
        let weight = large.inv(&at(&vanishing)?.as_constant().unwrap_or(Elem::ONE));
        known = known.add(&error.mul(&vanishing.scale(&weight, large)?, large)?, large)?;
        vanishing = vanishing.mul(&t.sub(&MultiPoly::constant(c), large)?, large)?;
    }
    Err(Error::Internal("the values for a gcd have run out".into()))
}

/// The coefficients, which are polynomials in `variable`, of the monomials in the others.
fn by_monomials(f: &MultiPoly, variable: usize, k: &Field) -> Result<BTreeMap<Monomial, MultiPoly>> {
    let mut parts = BTreeMap::<_, Vec<_>>::new();
    for (monomial, c) in f.terms() {
        let power = Monomial::variable(variable).pow(monomial.exponent(variable))?;
        parts.entry(monomial.without(variable)).or_default().push((power, c.clone()));
    }
    Ok(parts.into_iter().map(|(monomial, terms)| (monomial, MultiPoly::new(terms, k))).collect())
}

fn specialised(f: &MultiPoly, variable: usize, value: &Elem, k: &Field) -> Result<MultiPoly> {
    let term = |(monomial, c): &(Monomial, Elem)| {
        Ok((monomial.without(variable), k.mul(c, &k.pow(value, monomial.exponent(variable))?)))
    };
    Ok(MultiPoly::new(f.terms().iter().map(term).collect::<Result<_>>()?, k))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arithmetic::random::Random;
    use crate::families::gcd::by_remainders;
    use crate::testing::{fields, random_unit};

    #[test]
    fn the_gcd_is_that_of_pseudo_remainders() {
        let random = &mut Random::new(1);
        for k in &fields() {
            for round in 0..8 {
                let [a, b, common] = [3, 3, 1 + round % 4].map(|count| {
                    let mut term =
                        |_| (Monomial::new([0; 3].map(|_| random.below(3))).unwrap(), random_unit(k, random));
                    MultiPoly::new((0..count).map(&mut term).collect(), k)
                });
                let [a, b] = [a, b].map(|f| f.mul(&common, k).unwrap());
                if !a.is_zero() && !b.is_zero() {
                    let (found, plain) =
                        (by_values([&a, &b], round % 3, k).unwrap(), by_remainders(&a, &b, 0, k).unwrap());
                    assert_eq!(quotient(&found, &plain, k).unwrap().width(), 0, "{a:?} and {b:?}");
                }
            }
        }
    }
}
