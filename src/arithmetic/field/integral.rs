//! A number field rewritten on generators that are algebraic integers, so that products make no fractions.

use super::{Elem, Field};

/// The field whose generators are integer multiples of those of another.
pub(crate) struct Integral {
    pub(crate) k: Field,
    /// For each level of degree n and multiple d: dⁿ⁻¹, …, d, 1.
    powers: Vec<Vec<Elem>>,
}

impl Integral {
    /// `None` if no modulus of `k` has a fraction.
    pub(crate) fn of(k: &Field) -> Option<Self> {
        k.levels().iter().flat_map(|level| &level.modulus).find(|c| !c.denominator().is_one())?;
        let mut integral = Self { k: k.subfield(0), powers: Vec::new() };
        for level in k.levels() {
            let (modulus, below) = (level.modulus.iter().map(|c| integral.image(c)).collect::<Vec<_>>(), &integral.k);
            let multiple = below.common_denominator(&modulus);
            let mut powers: Vec<_> = (0..=level.degree()).rev().map(|n| Elem::Int(multiple.pow(n as u64))).collect();
            let modulus: Vec<_> = modulus.iter().zip(&powers).map(|(c, power)| below.mul(c, power)).collect();
            integral.k = below.adjoin(&level.name, &modulus);
            integral.powers.push(powers.split_off(1));
        }
        Some(integral)
    }

    pub(crate) fn image(&self, c: &Elem) -> Elem {
        self.k.div(&self.scaled_image(c), &self.scaled_image(&Elem::ONE))
    }

    /// The image times an integer that is the same for all elements, and that keeps integer coordinates so.
    pub(crate) fn scaled_image(&self, c: &Elem) -> Elem {
        self.scaled_at(c, self.k.height())
    }

    fn scaled_at(&self, c: &Elem, level: u32) -> Elem {
        let Some(below) = level.checked_sub(1) else { return c.clone() };
        let terms = c.coefficients(level).iter().zip(&self.powers[below as usize]);
        Elem::from_coefficients(level, terms.map(|(c, power)| self.k.mul(&self.scaled_at(c, below), power)).collect())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arithmetic::random::Random;

    #[test]
    fn the_rewriting_is_an_isomorphism_onto_integral_moduli() {
        let (q, random) = (Field::rationals(), &mut Random::new(1));
        let first = q.adjoin("a", &[7_i64, 3, 0, 2].map(|n| q.integer(n)));
        let second = first.adjoin("b", &[first.generator(), Elem::ONE, q.integer(15_i64)]);
        assert!(Integral::of(&q.adjoin("i", &[Elem::ONE, Elem::ZERO, Elem::ONE])).is_none());
        for k in [first, second] {
            let integral = Integral::of(&k).unwrap();
            assert!(Integral::of(&integral.k).is_none());
            for _ in 0..20 {
                let [a, b] = [(); 2].map(|()| k.random(random, 9));
                let [u, v] = [&a, &b].map(|c| integral.image(c));
                assert_eq!(integral.image(&k.add(&k.mul(&a, &b), &a)), integral.k.add(&integral.k.mul(&u, &v), &u));
                assert!(integral.scaled_image(&a).denominator().is_one() && u.is_zero() == a.is_zero());
            }
        }
    }
}
