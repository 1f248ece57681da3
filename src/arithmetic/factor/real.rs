//! How many ways a number field has of lying in the real numbers.

use super::norm::norm;
use super::rescaling::stretched;
use crate::arithmetic::field::{Elem, Field, Int};
use crate::arithmetic::poly::Poly;
use crate::error::Result;

/// The number of real embeddings of a field of characteristic 0: the real roots of the minimal polynomial of a generator.
pub(crate) fn real_embeddings(k: &Field) -> Result<u64> {
    let rationals = &k.subfield(0);
    if k.degree() == 1 {
        return Ok(1);
    }
    let mut minimal = Poly::new(k.levels()[0].modulus.clone());
    // All but finitely many of these sums generate the field, and then their conjugates differ.
    for c in (1_u64..).take_while(|_| k.height() > 1) {
        let generators = (1..=k.height()).map(|height| k.subfield(height).generator());
        let sum = generators.fold(Elem::ZERO, |sum, generator| k.add(&k.mul(&sum, &k.integer(c)), &generator));
        minimal = norm(&Poly::new(vec![sum, Elem::ONE]), k)?;
        if minimal.is_coprime(&minimal.derivative(rationals), rationals)? {
            break;
        }
    }
    let minimal = minimal.primitive(rationals);
    let mirrored = stretched(&minimal, &k.integer(-1_i64), rationals)?;
    Ok(positive_roots(minimal, rationals)? + positive_roots(mirrored, rationals)?)
}

/// For a squarefree integer polynomial without a rational root, by continued fractions (Vincent; Akritas).
///
/// Descartes' rule of signs is exact for no or one change. Otherwise the half-line is cut at 1, and each part is mapped onto
/// all of it.
fn positive_roots(f: Poly, k: &Field) -> Result<u64> {
    let (mut count, mut pending) = (0, vec![f]);
    while let Some(mut f) = pending.pop() {
        k.check()?;
        let mut signs: Vec<_> = terms(&f).map(|(_, c)| c.is_negative()).collect();
        signs.dedup();
        if signs.len() <= 2 {
            count += signs.len() as u64 - 1;
            continue;
        }
        // Any scale keeps the count. One just below the least positive root skips the steps that would lead there.
        let opposite = terms(&f).filter(|(_, c)| c.is_negative() != signs[0]);
        let first = f.coefficient(0).integer().bits();
        if let Some(bits @ 2..) = opposite.map(|(n, c)| first.saturating_sub(c.bits()) / n).min() {
            f = stretched(&f, &Elem::Int(Int::from(2_u64).pow(bits - 1)), k)?;
        }
        let reversed: Poly = f.coefficients().iter().rev().cloned().collect();
        pending.extend([f.try_shifted(&Elem::ONE, k)?, reversed.try_shifted(&Elem::ONE, k)?]);
    }
    Ok(count)
}

fn terms(f: &Poly) -> impl Iterator<Item = (u64, &Int)> {
    (0..).zip(f.coefficients().iter().map(Elem::integer)).filter(|(_, c)| !c.is_zero())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arithmetic::random::Random;
    use crate::testing::poly;

    #[test]
    fn the_real_roots_of_a_product_of_quadratics_are_counted_however_close_or_large() {
        let (k, random) = (&Field::rationals(), &mut Random::new(1));
        for _ in 0..30 {
            let (mut f, mut expected) = (Poly::one(), 0);
            let centre = Elem::Int(&Int::from(10_u64).pow(1 + random.below(40)) * &Int::from(random.between(1, 99)));
            for (n, prime) in [2, 3, 5, 7, 11].into_iter().enumerate() {
                // The roots are ±√±prime, plus 0 or the centre.
                let is_real = random.below(2) == 0;
                let at = if n % 2 == 0 { Elem::ZERO } else { k.neg(&centre) };
                f = f.mul(&poly(k, &[if is_real { -prime } else { prime }, 0, 1]).shifted(&at, k), k);
                expected += u64::from(is_real) * (1 + n as u64 % 2);
            }
            let reversed = f.coefficients().iter().rev().cloned().collect();
            assert_eq!([f, reversed].map(|f| positive_roots(f, k).unwrap()), [expected; 2]);
        }
    }

    #[test]
    fn a_tower_is_real_where_each_radicand_is_positive() {
        let k = Field::rationals();
        let k = k.adjoin("a", poly(&k, &[-2, 0, 1]).coefficients());
        for (constant, expected) in [(0_i64, 2), (1, 2), (2, 4), (-2, 0)] {
            let radicand = k.add(&k.generator(), &k.integer(constant));
            let above = k.adjoin("b", &[k.neg(&radicand), Elem::ZERO, Elem::ONE]);
            assert_eq!(real_embeddings(&above).unwrap(), expected);
        }
    }
}
