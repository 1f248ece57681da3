//! Each interpretation against the polynomial that is expanded beside the circuit.

use super::*;
use crate::arithmetic::field::{Elem, Field};
use crate::arithmetic::poly::{MultiPoly, Poly2, Term};
use crate::arithmetic::power::try_power;
use crate::arithmetic::random::Random;
use crate::testing::{fields, random_poly2, random_unit};

type Twin = (Circuit, MultiPoly);

/// A circuit with shared parts and much cancellation. Its numbers are multiples of `large`.
fn random_twin(k: &Field, random: &mut Random, large: &Elem) -> Twin {
    let leaf = |random: &mut Random| {
        let (count, low) = (1 + random.below(3) as usize, random.below(2));
        let factor = if random.below(2) == 0 { large.clone() } else { Elem::ONE };
        let f = random_poly2(k, random, count, low, 2).scale(&factor, k);
        let f = MultiPoly::from_poly2(&f, k).unwrap();
        (Circuit::new(f.clone(), k), f)
    };
    let mut all: Vec<Twin> = (0..3).map(|_| leaf(random)).collect();
    while all.len() < 9 {
        let [(a, f), (b, g)] =
            [2, all.len() as u64].map(|reach| all[all.len() - 1 - random.below(reach) as usize].clone());
        let (fg, n) = (f.mul(&g, k).unwrap(), random.below(5));
        let twin = match random.below(8) {
            _ if f.degree() + g.degree() > 12 => leaf(random),
            0 => (a.add(&b), f.add(&g, k).unwrap()),
            1 => (a.sub(&b), f.sub(&g, k).unwrap()),
            2 => (a.mul(&b), fg),
            3 if f.degree() < 4 => (a.pow(n, k), f.pow(n, k).unwrap()),
            4 => (a.add(&b).pow(2, k).sub(&a.mul(&a)).sub(&b.pow(2, k)), fg.add(&fg, k).unwrap()),
            5 if !g.is_zero() => (a.add(&b).mul(&b).div(&b), f.add(&g, k).unwrap()),
            6 if f.degree() * g.degree() < 10 => (a.compose(std::slice::from_ref(&b)), f.substitute(&[g], k).unwrap()),
            _ => (a.add(&b).sub(&b), f),
        };
        all.push(twin);
    }
    all.pop().unwrap()
}

/// A substitution may turn a divisor into zero, and such circuits are left out.
fn for_each_twin(seed: u64, mut test: impl FnMut(&Program, &Twin, &Field, &mut Random)) {
    let random = &mut Random::new(seed);
    for k in &fields() {
        for round in 0..60 {
            let large = k.pow(&k.integer([6_u64, 37][round % 2]), if round % 3 == 0 { 150 } else { 0 }).unwrap();
            let twin = random_twin(k, random, &large);
            if twin.0.expand(k).is_ok() {
                test(&Program::new(&[&twin.0], k).unwrap(), &twin, k, random);
            }
        }
    }
}

#[test]
fn expansions_derivatives_factors_and_remainders_agree() {
    let mut count = 0;
    for_each_twin(1, |program, (circuit, f), k, random| {
        count += 1;
        assert_eq!(circuit.expand(k).unwrap(), *f);
        assert_eq!(circuit.derivative(1, k).unwrap().expand(k).unwrap(), f.derivative(1, k));
        let (mut again, factors) = (program.clone(), program.factors(program.outputs[0]));
        let step = again.push_product(factors.into_iter().map(|(step, exponent)| (step, exponent as u64)));
        let normal = |f: &MultiPoly| f.clone().into_poly2().unit_normal(k);
        assert_eq!(normal(&again.part(&[step]).expand(k).unwrap()[0]), normal(f));
        let modulus = MultiPoly::from_poly2(&random_poly2(k, random, 3, 1, 2), k).unwrap();
        if let Some(rest) = program.remainder(&modulus, k).ok().filter(|_| !modulus.is_zero()) {
            assert!(f.sub(&rest, k).unwrap().checked_div(&modulus, k).unwrap().is_some());
        }
        if let Some(form) = circuit.homogenised(k).ok().flatten() {
            let terms = form.expand(k).unwrap();
            assert!(form.is_plainly_homogeneous(k).unwrap() && terms.is_homogeneous());
            assert_eq!((terms.degree(), terms.into_poly2()), (f.degree(), f.clone().into_poly2()));
        }
    });
    assert!(count > 500);
}

#[test]
fn jets_have_the_terms_that_they_claim() {
    let mut seen = [0; 2];
    for_each_twin(2, |program, (_, f), k, random| {
        let (at, n) = ([(); 2].map(|()| k.random(random, 1)), 1 + random.below(9));
        let jet = program.value(&Jets::at(&at, n, k)).unwrap();
        assert_eq!(jet.terms, f.clone().into_poly2().translated(&at, k).unwrap().truncated(jet.precision));
        seen[usize::from(jet.is_exact())] += usize::from(jet.precision >= n);
    });
    assert!(seen[0] > 100 && seen[1] > 100, "{seen:?}");
}

#[test]
fn a_high_power_is_the_same_by_the_binomial_theorem_as_by_squaring() {
    let random = &mut Random::new(3);
    for k in &fields() {
        let p = Some(k.characteristic()).filter(|p| (1..1 << 20).contains(p)).unwrap_or(101);
        for exponent in [4, 5, 40, p, p + 1, 3 * p + 2] {
            let base = random_poly2(k, random, 3, 1, 2).add(&Poly2::monomial(random_unit(k, random), 0, 0), k);
            let (base, jets) = (Jet::exact(base), Jets::at(&[Elem::ZERO; 2], 5, k));
            let plain = try_power(&base, exponent, jets.one(), |a, b| jets.product(a, b));
            assert_eq!(jets.power(&base, exponent).unwrap(), plain.unwrap(), "{base:?}^{exponent} over {k}");
        }
    }
}

#[test]
fn an_order_along_a_branch_is_never_wrong() {
    let (mut seen, mut scaled) = ([0; 3], 0);
    for_each_twin(4, |program, (_, f), k, random| {
        let coordinates = [(); 2].map(|()| {
            let term = |_| Term { i: random.below(3) * random.below(6), j: 0, c: k.random(random, 2) };
            Poly2::new([(); 2].map(term).into(), k)
        });
        let images = coordinates.each_ref().map(|c| MultiPoly::from_poly2(c, k).unwrap());
        let order = f.substitute(&images, k).unwrap().into_poly2().order().map(u128::from);
        for n in [1, 3, 30] {
            let precision = [EXACT, 1 + random.below(20)][random.below(2) as usize];
            let along = Along::branch(&coordinates.clone().map(|c| Jet::new(c, precision)), n, k).unwrap();
            let found = Order::of(&program.value(&along).unwrap());
            let (kind, is_right) = match found {
                Order::Is(found) => (0, order == Some(found)),
                Order::AtLeast(bound) => (1, order.is_none_or(|order| order >= bound)),
                Order::Infinite => (2, order.is_none()),
            };
            assert!(is_right, "{found:?} for {order:?} over {k}");
            seen[kind] += 1;
            scaled += usize::from(along.has_lost_terms());
        }
    });
    assert!(seen.iter().all(|&count| count > 20) && scaled > 3, "{seen:?} {scaled}");
}

#[test]
fn depth_takes_no_stack() {
    let k = &Field::prime(101);
    let x = Circuit::variable(0, k);
    let deep =
        (0..200_000).fold(x.clone(), |f, n| if n % 2 == 0 { f.add(&x) } else { f.compose(std::slice::from_ref(&x)) });
    assert_eq!(deep.expand(k).unwrap(), MultiPoly::variable(0).scale(&k.integer(100_001_u64), k).unwrap());
}
