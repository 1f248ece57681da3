//! Families against their members, which the engine for plain curves answers.

use super::gcd::{gcd, value_at};
use super::generic::Invariant;
use super::values::Values;
use super::{Family, Fraction, Generic};
use crate::arithmetic::field::{Elem, Field};
use crate::arithmetic::poly::{Monomial, MultiPoly, adjoin_root};
use crate::arithmetic::random::Random;
use crate::multiplicity::Multiplicity;
use crate::options::Options;
use crate::testing::{cases, fields, random_unit};

/// Draws polynomials in x, y and then the parameters.
struct Draw<'a> {
    k: &'a Field,
    parameters: usize,
    random: Random,
}

impl Draw<'_> {
    fn below(&mut self, bound: u64) -> u64 {
        self.random.below(bound)
    }

    /// A sum of terms whose degrees in x and y lie in `low..=high`.
    fn sum(&mut self, count: u64, low: u64, high: u64) -> MultiPoly {
        let mut terms = Vec::new();
        for _ in 0..count {
            let degree = low + self.below(high - low + 1);
            let j = self.below(degree + 1);
            for _ in 0..=self.below(2) {
                let powers: Vec<_> = (0..self.parameters).map(|_| self.below(5) / 3).collect();
                let monomial = Monomial::new([degree - j, j].into_iter().chain(powers)).unwrap();
                terms.push((monomial, random_unit(self.k, &mut self.random)));
            }
        }
        MultiPoly::new(terms, self.k)
    }

    /// Two curves whose tangents, or whose first branches, partly agree.
    fn pair(&mut self) -> [MultiPoly; 2] {
        let k = self.k;
        let shared = [self.sum(2, 1, 2), self.sum(2, 1, 3)];
        let shares_component = self.below(10) == 0;
        [0, 1].map(|_| {
            let first = shared[0].pow(1 + self.below(2), k).unwrap();
            let product = first.mul(&shared[1].pow(self.below(2), k).unwrap(), k).unwrap();
            let (low, count) = (self.below(6) + u64::from(self.below(8) > 0), self.below(3));
            let f = product.mul(&self.sum(2, 0, 1), k).unwrap().add(&self.sum(count, low, low + 2), k).unwrap();
            if shares_component { f.mul(&shared[1], k).unwrap() } else { f }
        })
    }

    fn fraction(&mut self, numerator: MultiPoly) -> Fraction {
        let denominator = if self.below(4) == 0 { self.sum(1, 0, 0) } else { MultiPoly::ZERO };
        Fraction::new(numerator.clone(), denominator, self.k).unwrap_or_else(|_| numerator.into())
    }

    /// A family at the origin, at a point that moves, or at infinity.
    fn family(&mut self, curves: usize) -> Family {
        let (k, mut pair) = (self.k, self.pair().to_vec());
        let mut point = Vec::new();
        match self.below(6) {
            0 => {
                let at = [self.sum(1, 0, 0), self.sum(1, 0, 0)];
                let images = [0, 1].map(|n| MultiPoly::variable(n).sub(&at[n], k).unwrap());
                pair = pair.iter().map(|f| f.substitute(&images, k).unwrap()).collect();
                point = at.map(Fraction::from).into();
            }
            1 => {
                let count = self.below(2);
                let [x, z] = [self.sum(count, 0, 0), self.sum(1 - count, 0, 0)];
                point = vec![self.fraction(x), MultiPoly::constant(Elem::ONE).into(), z.into()];
            }
            _ => {}
        }
        let curves = pair.into_iter().take(curves).map(|f| self.fraction(f)).collect();
        let parameters = ["t", "s", "r"].map(String::from);
        Family::new(k, &["x".into(), "y".into()], &parameters[..self.parameters], curves, Some(point)).unwrap()
    }
}

/// Compares with members at seeded values, which cover a small field, and at each listed root. Returns the jumps.
fn specialise(generic: &Generic, random: &mut Random) -> usize {
    let (family, exceptions) = (&generic.family, generic.exceptions(&Options::default()).unwrap());
    let k = family.field();
    let member = |values: &[Elem], k: &Field| {
        family.value_at(generic.invariant, &Values::new(values.to_vec(), k.clone())).unwrap()
    };
    for (condition, value) in exceptions.jumps().unwrap_or_default() {
        let (extension, root) = adjoin_root(&condition.polynomial.to_univariate(0).unwrap().unwrap(), k);
        assert_eq!(member(&[root], &extension), *value, "{condition} in {family:?}");
        assert_ne!(*value, generic.value());
    }
    for _ in 0..10 {
        let values: Vec<_> = family.parameters().iter().map(|_| k.random(random, 3)).collect();
        if exceptions.conditions().iter().all(|c| !value_at(&c.polynomial, &values, k).unwrap().is_zero()) {
            assert_eq!(member(&values, k), generic.value(), "{values:?} in {family:?}");
        }
    }
    exceptions.jumps().map_or(0, <[_]>::len)
}

#[test]
fn one_parameter_agrees_with_every_member_tried() {
    let (mut jumps, mut infinite) = (0, 0);
    for (seed, k) in (0..).zip(&fields()) {
        let mut draw = Draw { k, parameters: 1, random: Random::new(seed) };
        for _ in 0..cases(if k.characteristic() == 0 && k.degree() > 1 { 5 } else { 40 }) {
            let generic = draw.family(2).intersection_multiplicity(&Options::default()).unwrap();
            infinite += usize::from(generic.value() == Multiplicity::Infinite);
            jumps += specialise(&generic, &mut draw.random);
        }
    }
    assert!(jumps > 100 && infinite > 10, "{jumps} {infinite}");
}

#[test]
fn one_curve_agrees_with_every_member_tried() {
    let mut jumps = 0;
    for (seed, k) in (0..).zip(fields().iter().filter(|k| k.degree() == 1)) {
        let mut draw = Draw { k, parameters: 1, random: Random::new(seed) };
        for _ in 0..cases(20) {
            let family = draw.family(1);
            for generic in [family.multiplicity(&Options::default()), family.milnor(&Options::default())] {
                match generic {
                    Ok(generic) => jumps += specialise(&generic, &mut draw.random),
                    Err(_) => assert!(family.centred(k).unwrap().curves[0].terms().is_empty()),
                }
            }
        }
    }
    assert!(jumps > 50, "{jumps}");
}

#[test]
fn several_parameters_agree_off_the_conditions() {
    for (seed, k) in (0..).zip(&[Field::rationals(), Field::prime(3), Field::prime(7)]) {
        for parameters in [2, 3] {
            let mut draw = Draw { k, parameters, random: Random::new(seed) };
            for _ in 0..cases(10) {
                let generic = draw.family(2).intersection_multiplicity(&Options::default()).unwrap();
                assert_eq!(generic.invariant, Invariant::Intersection);
                specialise(&generic, &mut draw.random);
            }
        }
    }
}

#[test]
fn a_gcd_holds_the_common_factor_and_divides_both() {
    for k in &[Field::rationals(), Field::prime(2), Field::prime(32003)] {
        let mut draw = Draw { k, parameters: 2, random: Random::new(7) };
        for _ in 0..30 {
            let [common, a, b] = [0; 3].map(|_| draw.sum(2, 0, 2));
            let (a, b) = (a.mul(&common, k).unwrap(), b.mul(&common, k).unwrap());
            let found = gcd(&a, &b, k).unwrap();
            let divides = |d: &MultiPoly, f: &MultiPoly| f.is_zero() || f.checked_div(d, k).unwrap().is_some();
            assert!(divides(&common, &found) && divides(&found, &a) && divides(&found, &b), "{a:?} {b:?}");
        }
    }
}
