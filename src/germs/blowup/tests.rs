//! The routes against the plain recursion, against constructions, and against Fulton's axioms.

use super::division::{Division, Outcome};
use super::height::Heights;
use super::reductions::Reductions;
use super::routes::Pair;
use super::step::Turn;
use super::walk::Walk;
use super::{multiplicity, origin, plain, small};
use crate::arithmetic::elimination::lane_primes;
use crate::arithmetic::field::{Elem, Field, Int};
use crate::arithmetic::poly::{Poly, Poly2};
use crate::arithmetic::random::Random;
use crate::arithmetic::words::vector::testing::on_every_path;
use crate::error::{Error, Result};
use crate::germs::schedule::{Route, Schedule, Step};
use crate::multiplicity::Multiplicity::{self, Finite, Infinite};
use crate::testing::{cases, fields, poly2, random_poly2, random_unit, towers};

const ORIGIN: [Elem; 2] = [Elem::ZERO, Elem::ZERO];

/// Seeded curves over one field.
#[derive(Clone)]
struct Curves {
    k: Field,
    random: Random,
}

impl Curves {
    fn each_field(seed: u64) -> impl Iterator<Item = Self> {
        (0..).zip(fields()).map(move |(n, k)| Self { k, random: Random::new(100 * seed + n) })
    }

    fn meet(&self, f: &Poly2, g: &Poly2) -> Multiplicity {
        multiplicity(f, g, &ORIGIN, &self.k).unwrap()
    }

    fn mul(&self, f: &Poly2, g: &Poly2) -> Poly2 {
        f.mul(g, &self.k).unwrap()
    }

    fn pow(&self, f: &Poly2, n: u64) -> Poly2 {
        (0..n).fold(poly2(&self.k, &[(1, 0, 0)]), |power, _| self.mul(&power, f))
    }

    fn terms(&mut self, count: usize, low: u64, high: u64) -> Poly2 {
        random_poly2(&self.k, &mut self.random, count, low, high)
    }

    fn unit(&mut self) -> Poly2 {
        Poly2::monomial(random_unit(&self.k, &mut self.random), 0, 0).add(&self.terms(2, 1, 2), &self.k)
    }

    /// `core` to a power, plus terms of slightly higher degree.
    fn perturbed(&mut self, core: &Poly2, power: u64) -> Poly2 {
        let core = self.pow(core, power);
        let low = core.order().unwrap_or(1) + 1 + self.random.below(4);
        core.add(&self.terms(2, low, low + 2), &self.k)
    }

    /// Two curves that follow a shared core for a while: tangents rational or not, cusps, repeated factors.
    fn pair(&mut self) -> [Poly2; 2] {
        let order = 1 + self.random.below(3);
        let spread = self.random.below(3);
        let mut core = self.terms(3, order, order + spread);
        if order < 3 && self.random.below(3) == 0 {
            core = self.perturbed(&core, 2);
        }
        [(); 2].map(|()| {
            let power = if core.order() > Some(2) { 1 } else { 1 + self.random.below(2) };
            let curve = self.perturbed(&core, power);
            let other = match self.random.below(4) {
                0 => self.unit(),
                1 => self.terms(2, 1, 2),
                _ => return curve,
            };
            self.mul(&curve, &other)
        })
    }

    /// f(u, v).
    fn compose(&self, f: &Poly2, [u, v]: &[Poly2; 2]) -> Poly2 {
        f.terms().iter().fold(Poly2::ZERO, |sum, term| {
            sum.add(&self.mul(&self.pow(u, term.i), &self.pow(v, term.j)).scale(&term.c, &self.k), &self.k)
        })
    }

    fn point(&mut self) -> [Elem; 2] {
        [(); 2].map(|()| self.k.div(&self.k.random(&mut self.random, 3), &random_unit(&self.k, &mut self.random)))
    }
}

/// The answer of the routes with these names alone, for curves at the origin. With the least budget, the scheduler cuts
/// off steps at every stage, and takes them up again.
fn by_only(names: &[&str], f: &Poly2, g: &Poly2, k: &Field) -> Result<Multiplicity> {
    let (k, point, curves) = (&k.metered(), &ORIGIN, [f, g].map(|f| f.primitive(k)));
    let pair = Pair::new(curves.each_ref(), point, k);
    let routes = pair.clone().first_routes().into_iter().chain(pair.later_routes());
    let routes =
        routes.filter(|route| names.contains(&route.name())).map(|route| route.essential().with_later_credit(0));
    // Beside no other route, none would be cut off.
    let routes = routes.chain([Route::new("idle", 1.0, |_| Ok(Step::Needs(u64::MAX)))]);
    Schedule::new(routes.collect(), 1, k).answer()
}

fn by_the_walk(f: &Poly2, g: &Poly2, k: &Field) -> Result<Multiplicity> {
    by_only(&["walk"], f, g, k)
}

fn sum(a: Multiplicity, b: Multiplicity) -> Multiplicity {
    a.finite().zip(b.finite()).map_or(Infinite, |(a, b)| Finite(a + b))
}

#[test]
fn the_default_agrees_with_the_plain_recursion() {
    for mut c in Curves::each_field(1) {
        for _ in 0..cases(40) {
            let [f, g] = c.pair();
            assert_eq!(c.meet(&f, &g), plain::multiplicity(&f, &g, &ORIGIN, &c.k).unwrap(), "{:?} {f:?} {g:?}", c.k);
        }
    }
}

/// Curved coordinates and dense units change nothing, but make the curves too long for the first jets.
#[test]
fn truncated_jets_agree_with_the_plain_recursion() {
    for mut c in Curves::each_field(11) {
        for _ in 0..cases(8) {
            let [f, g] = c.pair();
            let expected = plain::multiplicity(&f, &g, &ORIGIN, &c.k).unwrap();
            let curved = [(1, 0), (0, 1)].map(|(i, j)| poly2(&c.k, &[(1, i, j)]).add(&c.terms(1, 2, 2), &c.k));
            let [f, g] = [f, g].map(|f| {
                let unit = c.unit().add(&c.terms(20, 1, 6), &c.k);
                c.mul(&c.compose(&f, &curved), &unit)
            });
            assert_eq!(c.meet(&f, &g), expected, "{:?} {f:?} {g:?}", c.k);
            assert_eq!(by_the_walk(&f, &g, &c.k).unwrap(), expected);
            let parallel = c.k.with_context(crate::Context { parallel: true, ..Default::default() });
            assert_eq!(multiplicity(&f, &g, &ORIGIN, &parallel).unwrap(), expected);
        }
    }
}

#[test]
fn each_route_alone_agrees_with_the_plain_recursion() {
    let tower = Curves { k: towers().swap_remove(1), random: Random::new(1) };
    let mut answers = [("walk", 0), ("wide gaps", 0), ("division", 0), ("gaps", 0), ("primes", 0)];
    for mut c in Curves::each_field(12).chain([tower]) {
        for round in 0..cases(12) {
            let ([f, g], away) = (c.pair(), c.unit());
            let [f, g] = [f, g].map(|f| if round % 3 == 1 { c.mul(&f, &away) } else { f });
            let by_plain = |g: &Poly2| plain::multiplicity(&f, g, &ORIGIN, &c.k).unwrap();
            // Every other pair is one for a division or a gap: f meets f·u + x⁹·g as it meets x⁹ and g together.
            let far = poly2(&c.k, &[(1, 9, 0)]);
            let (expected, g) = match round % 2 {
                0 => (sum(by_plain(&far), by_plain(&g)), c.mul(&f, &away).add(&c.mul(&g, &far), &c.k)),
                _ => (by_plain(&g), g),
            };
            // Only the gcd, which follows the search for wide gaps, is sure to see a shared component.
            for (name, count) in answers.iter_mut().filter(|(name, _)| expected != Infinite || *name == "wide gaps") {
                match by_only(&[name], &f, &g, &c.k) {
                    Ok(found) => {
                        assert_eq!(found, expected, "{name} {:?} {f:?} {g:?}", c.k);
                        *count += 1;
                    }
                    Err(error) => assert!(matches!(error, Error::Limit(_)) && *name != "walk", "{name}: {error}"),
                }
            }
        }
    }
    assert!(answers.iter().all(|&(_, count)| count >= 10), "{answers:?}");
}

/// Where several threads fail at once, the walk hears of one failure only, and that may be a mere end of its turn.
#[test]
fn a_failure_that_the_walk_does_not_hear_of_changes_no_sum() {
    let mut unheard = 0;
    for mut c in Curves::each_field(25).filter(|c| c.k.height() == 0) {
        for _ in 0..cases(10) {
            // Curves with different tangents meet as the product of their orders, so only like branches need a walk.
            let [first, second] = [1, 0].map(|slope| {
                let core = poly2(&c.k, &[(1, 0, 1), (1, 1, 0), (slope, 1, 0)]).add(&c.terms(3, 2, 2), &c.k);
                let branch = c.pow(&core, 2).add(&poly2(&c.k, &[(1, 5 + 2 * c.random.below(3), 0)]), &c.k);
                let far = 12 + c.random.below(30);
                ([branch.clone(), branch.add(&poly2(&c.k, &[(1, far, 0)]), &c.k)], 2 * far)
            });
            let [f, g] = [0, 1].map(|n| {
                let unit = c.unit().add(&c.terms(20, 1, 8), &c.k);
                c.mul(&c.mul(&first.0[n], &second.0[n]), &unit)
            });
            let (mut walk, turn) = (Walk::new([&f, &g], &ORIGIN, &c.k), Turn { budget: u64::MAX, after_gcd: true });
            let found = loop {
                match walk.advance([&f, &g], turn) {
                    Ok(Some(sum)) => break Finite(sum as u64),
                    Ok(None) => continue,
                    Err(_) => unheard += 1,
                }
                if let Step::Answer(answer) = walk.step([&f, &g], u64::MAX).unwrap() {
                    break answer;
                }
            };
            assert_eq!(found, Finite(first.1 + second.1 + 2 * 2 * 2), "{:?} {f:?} {g:?}", c.k);
        }
    }
    assert!(unheard > 20, "{unheard}");
}

/// The first run finds the tables of primes empty, or filled by other tests.
#[test]
fn a_pair_takes_the_same_work_every_time_and_at_every_vector_width() {
    for mut c in Curves::each_field(24) {
        let (core, point) = (poly2(&c.k, &[(1, 0, 2), (-2, 3, 0)]).add(&c.terms(3, 4, 5), &c.k), c.point());
        let smooth = poly2(&c.k, &[(1, 0, 1), (3, 1, 0)]).add(&c.terms(4, 2, 3), &c.k);
        for (core, far, point) in [(&core, 30, &ORIGIN), (&smooth, 25, &point), (&smooth, 300, &ORIGIN)] {
            let [f, g] = [(2, far + 7), (1, far)].map(|(power, far)| {
                let f = c.mul(&c.pow(core, power), &c.clone().unit()).add(&poly2(&c.k, &[(1, 0, far)]), &c.k);
                f.translated(&point.each_ref().map(|t| c.k.neg(t)), &c.k).unwrap()
            });
            let (_, work) = on_every_path(|| {
                let k = c.k.metered();
                (multiplicity(&f, &g, point, &k).unwrap(), k.context().spent())
            });
            assert!(work > 0);
        }
    }
}

/// With A = y² − 2x² − x³, the curve g has six branches, counted with their ramification. Along each, A³ has the order
/// 22 of x²², and so has f, whose other terms lie higher.
#[test]
fn fultons_algorithm_answers_where_far_terms_stall_the_walk() {
    let c = Curves { k: Field::rationals(), random: Random::new(0) };
    let cube = c.pow(&poly2(&c.k, &[(1, 0, 2), (-2, 2, 0), (-1, 3, 0)]), 3);
    let [f, g] = [(2, (1, 29, 1), 10_000_000), (3, (1, 22, 0), 1_000_000_000)].map(|(slope, near, far)| {
        c.mul(&cube, &poly2(&c.k, &[(1, 0, 0), (slope, 1, 0), (1, 0, 1)])).add(&poly2(&c.k, &[near, (1, 0, far)]), &c.k)
    });
    let k = c.k.metered();
    assert_eq!(multiplicity(&f, &g, &ORIGIN, &k).unwrap(), Finite(132));
    assert!(k.context().spent() < 1 << 30);
}

fn product_of_primes(count: usize, k: &Field) -> Elem {
    lane_primes().take(count).fold(Elem::ONE, |product, ring| k.mul(&product, &k.integer(ring.p())))
}

/// By the roots in y of the first curve, which has integer coordinates and a rational lowest term on the y-axis.
fn by_primes(f: &Poly2, g: &Poly2, k: &Field) -> u64 {
    let curves = [f.clone(), g.primitive(k)];
    let heights = Heights::new(&curves[0], &curves[1], k);
    Reductions::new(curves, heights, 1).prove(k).unwrap()
}

/// Modulo the first primes the ideal holds x³ and has colength 6. Over Q it has colength 4, but holds only x⁴.
#[test]
fn unlucky_primes_do_not_cap_the_precision() {
    let k = &Field::rationals();
    let g = poly2(k, &[(1, 0, 1), (1, 2, 0)]).scale(&product_of_primes(64, k), k).add(&poly2(k, &[(1, 3, 0)]), k);
    assert_eq!(by_primes(&poly2(k, &[(1, 0, 2)]), &g, k), 4);
}

/// f·h + xⁿ meets f as xⁿ does, and f·h + yⁿ as yⁿ does. The sizes straddle the cutoffs of the series.
#[test]
fn the_primes_find_constructed_multiplicities() {
    for mut c in Curves::each_field(19).take(3) {
        let longest = if c.k.height() == 0 { 1_100 } else { 90 };
        for (a, b, n, degree) in [(1, 1, 70, 30), (1, 3, 9, 14), (2, 3, longest, 0), (3, 2, 17, 5), (5, 7, 33, 16)] {
            // These terms lie above the Newton polygon, and leave the orders along the axes alone.
            let above = c.terms(6, 0, degree).map_exponents(|i, j| (i + b, j + 1));
            let top = poly2(&c.k, &[(1, 0, a + degree), (1, 1, a)]);
            let f = poly2(&c.k, &[(1, 0, a), (-1, b, 0)]).add(&above, &c.k).add(&top, &c.k).primitive(&c.k);
            let multiple = c.mul(&f, &c.clone().unit());
            for (i, j) in [(n, 0), (0, n.min(40))] {
                let g = multiple.add(&poly2(&c.k, &[(1, i, j)]), &c.k);
                assert_eq!(by_primes(&f, &g, &c.k), a * i + b * j, "{:?} {f:?} {g:?}", c.k);
            }
        }
    }
}

#[test]
fn small_curves_agree_with_the_plain_recursion_across_the_overflow() {
    let (mut c, mut answered) = (Curves::each_field(20).next().unwrap(), 0);
    for round in 0..cases(400) {
        let stretch = Poly2::monomial(c.k.integer(&Int::new(2).pow(round % 12) - &Int::new(3)), 1, 0);
        let y = poly2(&c.k, &[(1, 0, 1), (c.random.between(0, 1), 1, 0)]);
        let [f, g] = c.pair().map(|f| c.compose(&f, &[stretch.clone(), y.clone()]).primitive(&c.k));
        let [f, g] = [f, g].map(|f| if round % 2 == 0 { f } else { f.transposed() });
        if let Some(answer) = small::multiplicity([&f, &g]) {
            assert_eq!(Finite(answer), plain::multiplicity(&f, &g, &ORIGIN, &c.k).unwrap(), "{f:?} {g:?}");
            answered += 1;
        }
    }
    assert!(answered > 50, "{answered}");
}

#[test]
fn a_move_to_the_origin_keeps_the_multiplicity_and_the_terms() {
    for mut c in Curves::each_field(21) {
        for _ in 0..cases(5) {
            let ([f, g], point) = (c.pair(), c.point());
            let away = [&f, &g].map(|f| f.translated(&point.each_ref().map(|t| c.k.neg(t)), &c.k).unwrap());
            let [f2, g2] = origin::moved(away.each_ref(), &point, &c.k).unwrap();
            assert_eq!(c.meet(&f2, &g2), c.meet(&f, &g), "{f:?} {g:?} {point:?}");
            assert_eq!([&f2, &g2].map(|f| f.terms().len()), [&f, &g].map(|f| f.terms().len()));
        }
    }
}

#[test]
fn generators_that_are_no_algebraic_integers_change_nothing() {
    let q = Field::rationals();
    let mut c = Curves { k: q.adjoin("a", &[7_i64, 3, 0, 2].map(|n| q.integer(n))), random: Random::new(22) };
    for _ in 0..cases(6) {
        let ([f, g], point) = (c.pair(), c.point());
        let expected = plain::multiplicity(&f, &g, &ORIGIN, &c.k).unwrap();
        let [f, g] = [f, g].map(|f| f.translated(&point.each_ref().map(|t| c.k.neg(t)), &c.k).unwrap());
        assert_eq!(multiplicity(&f, &g, &point, &c.k).unwrap(), expected, "{f:?} {g:?} {point:?}");
    }
}

/// The curves meet more often modulo each of the first primes, by a term whose coefficient is their product.
#[test]
fn unlucky_primes_do_not_mislead_the_proof() {
    for mut c in Curves::each_field(13).take(3) {
        for count in [1, 3, 8, 20, 60] {
            let product = product_of_primes(count, &c.k);
            let f = c.mul(&poly2(&c.k, &[(3, 0, 2), (-2, 3, 0)]), &c.clone().unit());
            let far = poly2(&c.k, &[(1, 9, 0)]).add(&Poly2::monomial(product, 5, 0), &c.k);
            let unit = c.unit();
            assert_eq!(by_only(&["primes"], &f, &c.mul(&f, &unit).add(&far, &c.k), &c.k).unwrap(), Finite(10));
        }
    }
}

#[test]
fn a_division_raises_the_order_and_keeps_the_multiplicity() {
    for mut c in Curves::each_field(15) {
        for _ in 0..cases(10) {
            let ([f, tail], quotient) = (c.pair(), c.unit().add(&c.terms(3, 1, 3), &c.k));
            let tail = c.mul(&tail, &poly2(&c.k, &[(1, 9, 0)]));
            let (f, g) = (c.mul(&f, &c.clone().unit()), c.mul(&c.mul(&f, &f), &quotient).add(&tail, &c.k));
            let expected = c.meet(&f, &tail);
            // Along a shared component, the division need not end.
            if expected == Infinite {
                continue;
            }
            let mut division = Division::new([&f.primitive(&c.k), &g.primitive(&c.k)], &c.k).unwrap();
            match std::iter::repeat_with(|| division.step(&c.k).unwrap()).flatten().next().unwrap() {
                Outcome::Settled(answer) => assert_eq!(Finite(answer), expected, "{:?} {f:?} {g:?}", c.k),
                Outcome::Remainder([divisor, remainder]) => {
                    assert!(remainder.order().is_none_or(|order| Some(order) >= tail.order()), "{f:?} {g:?}");
                    assert_eq!(c.meet(&divisor, &remainder), expected, "{:?} {f:?} {g:?}", c.k);
                }
                Outcome::Fruitless => assert!(tail.order() < g.order().map(|order| order + 6), "{f:?} {g:?}"),
            }
        }
    }
}

#[test]
fn narrow_gaps_agree_with_the_plain_recursion() {
    let mut crossed = 0;
    for mut c in Curves::each_field(16) {
        for round in 0..cases(9) {
            let core = poly2(&c.k, &[(1, 0, 1), (1, 1, 0)]).add(&c.terms(2, 2, 2), &c.k);
            let [f, g] = [0, 1].map(|n| {
                let (power, unit) = (1 + c.random.below(if n == 0 { 5 } else { 2 }), c.unit());
                let low = c.mul(&c.pow(&core, power), &unit);
                if round % 3 == n { low } else { low.add(&c.terms(2, low.degree() + 3, low.degree() + 4), &c.k) }
            });
            if let Ok(found) = by_only(&["gaps"], &f, &g, &c.k) {
                assert_eq!(found, plain::multiplicity(&f, &g, &ORIGIN, &c.k).unwrap(), "{:?} {f:?} {g:?}", c.k);
                crossed += 1;
            }
        }
    }
    assert!(crossed > 30, "{crossed}");
}

/// With f = Aᵉ·u + xᵃ and g = A·v + xᵇ, a branch of g has A of order b and x of order 1, so f has order min(eb, a).
/// Such pairs outlast the walk's first turn, and so reach the other routes.
#[test]
fn slow_pairs_have_their_constructed_multiplicity() {
    for mut c in Curves::each_field(18) {
        for (e, a, b) in [(3, 200, 41), (2, 61, 70), (1, 150, 90)] {
            let linear = Poly2::monomial(random_unit(&c.k, &mut c.random), 0, 1).add(&poly2(&c.k, &[(1, 1, 0)]), &c.k);
            let core = linear.add(&c.terms(4, 2, 3), &c.k);
            let [f, g] = [(e, a), (1, b)].map(|(power, far)| {
                let unit = c.unit();
                c.mul(&c.pow(&core, power), &unit).add(&poly2(&c.k, &[(1, far, 0)]), &c.k)
            });
            assert_eq!(c.meet(&f, &g), Finite(a.min(e * b)), "{:?} {f:?} {g:?}", c.k);
        }
    }
}

/// The curves of the periodic points of z² + c meet only at infinity, and there at one point, where their trees halve
/// in multiplicity from level to level. So each level wants more precision of all before it.
#[test]
fn curves_of_periodic_points_meet_at_infinity_as_often_as_bezout_allows() {
    for k in [Field::rationals(), Field::prime(32003)] {
        let c = Curves { k, random: Random::new(0) };
        let (z, parameter) = (poly2(&c.k, &[(1, 1, 0)]), poly2(&c.k, &[(1, 0, 1)]));
        let iterates = std::iter::successors(Some(z.clone()), |f| Some(c.mul(f, f).add(&parameter, &c.k)));
        let iterates: Vec<_> = iterates.take(8).map(|f| f.sub(&z, &c.k)).collect();
        let [f, g] = [5, 7].map(|period| {
            let exact = iterates[period].exact_quotient(&iterates[1], &c.k).unwrap();
            exact.map_exponents(|i, j| (i, exact.degree() - i - j))
        });
        assert_eq!(c.meet(&f, &g), Finite(30 * 126));
        let threads = c.k.with_context(crate::Context { parallel: true, ..Default::default() });
        assert_eq!(by_the_walk(&f, &g, &threads).unwrap(), Finite(30 * 126));
    }
}

/// After the first translation, an axis divides both curves, and no precision short of the whole shows that.
#[test]
fn a_shared_line_is_seen_by_the_walk_alone() {
    let mut c = Curves { k: Field::prime(32003), random: Random::new(17) };
    let line = poly2(&c.k, &[(1, 0, 1), (2, 1, 0)]);
    let [f, g] = [5, 7].map(|power| {
        let far = c.terms(60, 30, 60);
        c.mul(&line, &c.pow(&line, power).add(&far, &c.k))
    });
    assert_eq!(by_the_walk(&f, &g, &c.k).unwrap(), Infinite);
}

/// For g = y the norm is the series of f itself.
#[test]
fn the_local_height_covers_the_series() {
    let mut c = Curves::each_field(14).next().unwrap();
    for _ in 0..cases(20) {
        let (slope, n) = (c.k.integer(c.random.between(1, 40)), 12);
        let f = Poly2::monomial(slope.clone(), 0, 1).add(&poly2(&c.k, &[(1, 1, 0)]), &c.k).add(&c.terms(8, 2, 6), &c.k);
        // The fixed point of s = s − f(x, s)/slope gains one term each time.
        let (k, rows) = (&c.k, f.rows().unwrap());
        let s = (0..n).fold(Poly::ZERO, |s, _| {
            let value = rows.iter().rev().fold(Poly::ZERO, |sum, row| sum.mul_low(&s, n, k).add(row, k));
            s.sub(&value.truncated(n).scale(&k.inv(&slope), k), k)
        });
        let bound = Heights::new(&f, &poly2(k, &[(1, 0, 1)]), k).local(n as u64);
        assert!(s.coefficients().iter().all(|c| c.as_ratio().unwrap().0.log2() < bound), "{f:?}");
    }
}

/// Coefficients that grow or fall with the power of y are where the bound gains by scaling it.
#[test]
fn the_global_height_covers_the_resultant() {
    let mut c = Curves::each_field(23).next().unwrap();
    for round in 0..cases(40) {
        let large = c.k.integer(Int::new(3).pow(round % 40));
        let scale = if round % 2 == 0 { large } else { c.k.inv(&large) };
        let substitution = [poly2(&c.k, &[(1, 1, 0)]), Poly2::monomial(scale, 0, 1)];
        let [f, g] = [5, 7].map(|top| {
            let f = c.terms(12, 1, 5).add(&poly2(&c.k, &[(1, 0, top + 1)]), &c.k);
            c.compose(&f, &substitution).primitive(&c.k)
        });
        let (bound, resultant) = (Heights::new(&f, &g, &c.k).global(), f.resultant(&g, &c.k).unwrap());
        let largest = resultant.coefficients().iter().map(|c| c.integer().log2()).fold(0.0, f64::max);
        assert!(
            largest < bound && (resultant.is_zero() || bound < 1.5 * largest + 300.0),
            "{largest} {bound} {f:?} {g:?}"
        );
    }
}

#[test]
fn a_far_term_beside_a_long_tangent_cone_is_never_laid_out() {
    let c = Curves { k: Field::rationals(), random: Random::new(0) };
    let (n, cone) = ((1 << 31) - 1, c.pow(&poly2(&c.k, &[(1, 1, 0), (1, 0, 1)]), 256));
    let [f, g] = [(1, 1), (2, 3)].map(|(a, b)| cone.add(&poly2(&c.k, &[(1, 256, 0), (a, n, 0), (b, 0, n)]), &c.k));
    // g − f is xⁿ + 2yⁿ, which shares no tangent with f.
    assert_eq!(c.meet(&f, &g), Finite(256 * n));
}

#[test]
fn a_long_row_is_shifted_only_as_far_as_it_is_wanted() {
    let (c, n) = (Curves { k: Field::prime(2), random: Random::new(0) }, (1 << 30) + 257);
    let f = poly2(&c.k, &[(1, 0, n), (1, n, 0), (1, n + 1, 0)]);
    let g = poly2(&c.k, &[(1, 0, 1), (1, 1, 0), (1, 2, 0), (1, 350, 0)]);
    // Along g, f/xⁿ is (1 + x + x³⁴⁹)ⁿ + 1 + x, and the lowest bits of n make that x²⁵⁶ + ⋯.
    assert_eq!(c.meet(&f, &c.mul(&g, &g)), Finite(2 * (n + 256)));
}

#[test]
fn a_row_too_long_for_a_table_is_shifted_modulo_the_characteristic() {
    let c = Curves { k: Field::prime(32003), random: Random::new(0) };
    let (x, point) = (poly2(&c.k, &[(1, 1, 0)]), [Elem::ZERO, Elem::ONE]);
    let f = c.pow(&poly2(&c.k, &[(1, 0, 1), (-1, 0, 0)]), 1100).add(&x, &c.k);
    assert_eq!(multiplicity(&f, &x, &point, &c.k).unwrap(), Finite(1100));
}

#[test]
fn a_point_that_is_integral_only_on_the_given_generator_meets_no_limit() {
    let q = Field::rationals();
    let k = &q.adjoin("a", &[1_i64, 0, 4].map(|n| q.integer(n)));
    let (f, point) =
        (poly2(k, &[(1, 1_000_000_000, 0), (-1, 0, 0)]), [k.mul(&k.integer(2_i64), &k.generator()), Elem::ZERO]);
    assert_eq!(multiplicity(&f, &poly2(k, &[(1, 0, 1)]), &point, k).unwrap(), Finite(1));
}

#[test]
fn axiom_1_infinite_exactly_when_a_shared_component_passes_through_the_point() {
    for mut c in Curves::each_field(2) {
        for _ in 0..cases(8) {
            let ([f, g], through, away) = (c.pair(), c.terms(4, 1, 3), c.unit());
            assert_eq!(c.meet(&c.mul(&f, &through), &c.mul(&g, &through)), Infinite, "{f:?} {g:?} {through:?}");
            assert_eq!(c.meet(&c.mul(&f, &away), &c.mul(&g, &away)), c.meet(&f, &g), "{f:?} {g:?} {away:?}");
        }
    }
}

#[test]
fn axiom_2_zero_exactly_when_the_point_is_off_a_curve() {
    for mut c in Curves::each_field(3) {
        for _ in 0..cases(10) {
            let ([f, g], unit) = (c.pair(), c.unit());
            assert_eq!(c.meet(&f, &unit), Finite(0));
            assert_eq!(c.meet(&unit, &Poly2::ZERO), Finite(0));
            assert_eq!(c.meet(&Poly2::ZERO, &f), Infinite);
            assert!(c.meet(&f, &g) > Finite(0));
        }
    }
}

#[test]
fn axiom_3_affine_changes_of_coordinates_change_nothing() {
    for mut c in Curves::each_field(4) {
        for _ in 0..cases(6) {
            let ([f, g], point) = (c.pair(), c.point());
            let [a, b] = [(); 2].map(|()| c.random.between(-2, 2));
            // The matrix has determinant −1, and the translation then takes `point` to the origin.
            let linear = [poly2(&c.k, &[(a, 1, 0), (1, 0, 1)]), poly2(&c.k, &[(a * b + 1, 1, 0), (b, 0, 1)])];
            let back = point.each_ref().map(|t| c.k.neg(t));
            let [f2, g2] = [&f, &g].map(|f| c.compose(f, &linear).translated(&back, &c.k).unwrap());
            assert_eq!(multiplicity(&f2, &g2, &point, &c.k).unwrap(), c.meet(&f, &g), "{f:?} {g:?} {point:?}");
        }
    }
}

#[test]
fn axiom_4_the_order_of_the_curves_does_not_matter() {
    for mut c in Curves::each_field(5) {
        for _ in 0..cases(20) {
            let [f, g] = c.pair();
            assert_eq!(c.meet(&f, &g), c.meet(&g, &f), "{f:?} {g:?}");
        }
    }
}

#[test]
fn axiom_5_the_product_of_the_orders_is_reached_exactly_without_a_shared_tangent() {
    for mut c in Curves::each_field(6) {
        for n in 0..cases(20) {
            let [f, g] = if n % 2 == 0 { c.pair() } else { [c.terms(6, 2, 4), c.terms(6, 1, 4)] };
            let (Some(m), Some(n)) = (f.order(), g.order()) else { continue };
            let [f_cone, g_cone] = [&f, &g].map(|f| Poly2::from_distinct(f.lowest_form().to_vec()));
            let transversal = f_cone.gcd(&g_cone, &c.k).unwrap().degree() == 0;
            let expected = if transversal { std::cmp::Ordering::Equal } else { std::cmp::Ordering::Greater };
            assert_eq!(c.meet(&f, &g).cmp(&Finite(m * n)), expected, "{f:?} {g:?}");
        }
    }
}

#[test]
fn axiom_6_products_add() {
    for mut c in Curves::each_field(7) {
        for _ in 0..cases(15) {
            let [f, g] = c.pair();
            let h = c.perturbed(&f, 1);
            assert_eq!(c.meet(&c.mul(&f, &h), &g), sum(c.meet(&f, &g), c.meet(&h, &g)), "{f:?} {g:?} {h:?}");
        }
    }
}

#[test]
fn axiom_7_adding_a_multiple_changes_nothing() {
    for mut c in Curves::each_field(8) {
        for _ in 0..cases(15) {
            let ([f, g], h) = (c.pair(), c.terms(4, 0, 3));
            assert_eq!(c.meet(&f, &g.add(&c.mul(&h, &f), &c.k)), c.meet(&f, &g), "{f:?} {g:?} {h:?}");
        }
    }
}

/// y − xᵐ and (y − xᵐ)·unit + yⁿ meet mn times, in any local coordinates.
#[test]
fn smooth_curves_have_their_constructed_contact() {
    for mut c in Curves::each_field(9) {
        for round in 0..cases(6) {
            let (m, n) = (4 + c.random.below(4), 2 + c.random.below(5));
            let term = if round % 2 == 0 { poly2(&c.k, &[(2, 2, 0)]) } else { c.terms(2, 2, 2) };
            let x = poly2(&c.k, &[(1, 1, 0), (1, 0, 2)]);
            let y = poly2(&c.k, &[(1, 0, 1), (c.random.between(-3, 3), 1, 0)]).add(&term, &c.k);
            let (core, [u, v]) = (y.sub(&c.pow(&x, m), &c.k), [c.unit(), c.unit()]);
            let (f, g) = (c.mul(&core, &u), c.mul(&core, &v).add(&c.pow(&y, n), &c.k));
            assert_eq!(c.meet(&f, &g), Finite(m * n), "{:?} {f:?} {g:?}", c.k);
            assert_eq!(c.meet(&g.transposed(), &f.transposed()), Finite(m * n));
        }
    }
}

/// Gaps of moderate size take the shortcuts for lacunary curves, and Fulton's algorithm can still follow.
#[test]
fn gaps_agree_with_fultons_algorithm() {
    for mut c in Curves::each_field(10) {
        for _ in 0..cases(4) {
            let core = poly2(&c.k, &[(1, 0, 1)]).add(&c.terms(2, 1, 2), &c.k);
            let [f, g] = [(); 2].map(|()| {
                let (unit, count) = (c.unit(), c.random.below(3) as usize);
                c.mul(&core, &unit).add(&c.terms(count, 38, 41), &c.k)
            });
            let answer = c.meet(&f, &g);
            let expected = crate::options::Method::Fulton.multiplicity(&f, &g, &ORIGIN, &c.k).unwrap();
            assert_eq!(answer, expected, "{:?} {f:?} {g:?}", c.k);
        }
    }
}

/// Across the gap lies a pair with the same gap, and so on. But for a term too far out to matter, f is the product of
/// y − x² and A = y − x⁵ − x⁷ + y². The first meets g 2 + 2 times, and A meets it 100,003 + 1 times.
#[test]
fn a_chain_of_gaps_that_leads_nowhere_starves_no_other_route() {
    let c = Curves { k: Field::prime(7), random: Random::new(0) };
    let p = |terms: &[(i64, u64, u64)]| poly2(&c.k, terms);
    let shared = p(&[(1, 0, 1), (-1, 5, 0), (-1, 7, 0), (1, 0, 2)]);
    let f = c.mul(&shared, &p(&[(1, 0, 1), (-1, 2, 0)])).add(&p(&[(3, 999_999_937, 0)]), &c.k);
    let far = p(&[(1, 100_003, 1), (-1, 100_004, 0), (-1, 100_005, 0)]);
    let g = c.mul(&shared, &p(&[(1, 0, 1), (-1, 4, 0), (-1, 5, 0), (1, 0, 2)])).add(&far, &c.k);
    let k = c.k.metered();
    assert_eq!(multiplicity(&f, &g, &ORIGIN, &k).unwrap(), Finite(100_008));
    assert!(k.context().spent() < 1 << 27, "{}", k.context().spent());
}

/// Each value follows from Fulton's axioms by hand.
#[test]
fn exponents_of_a_billion_cost_nothing() {
    const N: u64 = 1_000_000_007;
    let c = Curves { k: Field::rationals(), random: Random::new(0) };
    let p = |terms: &[(i64, u64, u64)]| poly2(&c.k, terms);
    let (cusp, branch) = (p(&[(1, 0, 2), (-2, 3, 0)]), p(&[(1, 0, 1), (-2, 1, 0), (-1, 0, 2)]));
    let (u, v) = (p(&[(1, 0, 0), (1, 1, 0)]), p(&[(3, 0, 0), (1, 0, 1)]));
    let plus = |f: &Poly2, terms: &[(i64, u64, u64)]| f.add(&p(terms), &c.k);
    let table = [
        (p(&[(1, 0, N), (-1, N + 2, 0)]), p(&[(1, 0, N + 1), (-2, N + 3, 0)]), Finite(N * (N + 3))),
        (p(&[(1, 0, N), (-1, N, 0)]), p(&[(1, 0, N), (-2, N, 0)]), Finite(N * N)),
        (p(&[(1, 0, N), (-1, N, 0)]), p(&[(1, 0, N + 2), (-2, N + 2, 0)]), Finite(N * (N + 2))),
        (p(&[(1, 0, N), (-1, N, 0)]), p(&[(1, 0, N), (-1, N, 0), (1, N + 1, 0)]), Finite(N * (N + 1))),
        (p(&[(1, 0, N), (-1, N, 0)]), p(&[(1, 0, 1), (-2, 1, 0)]), Finite(N)),
        (p(&[(1, 0, N), (-1, N, 0)]), p(&[(1, 0, 1), (-1, 1, 0), (1, 2, 0)]), Finite(N + 1)),
        (p(&[(1, 0, N), (-1, N, 0)]), p(&[(1, 0, 1), (-1, 1, 0)]), Infinite),
        (cusp.clone(), plus(&cusp, &[(1, N, 0)]), Finite(2 * N)),
        (cusp.clone(), plus(&cusp, &[(1, 0, N)]), Finite(3 * N)),
        (cusp.clone(), plus(&c.mul(&cusp, &v), &[(1, N, 0)]), Finite(2 * N)),
        (plus(&cusp, &[(1, N, 0)]), plus(&cusp, &[(1, 0, N)]), Finite(2 * N)),
        (plus(&c.pow(&cusp, 2), &[(1, N, 0)]), plus(&c.pow(&cusp, 3), &[(1, N, 0)]), Finite(4 * N)),
        (c.mul(&branch, &u), plus(&c.mul(&branch, &v), &[(1, N, 0)]), Finite(N)),
        (plus(&c.mul(&branch, &u), &[(1, 0, N + 5)]), plus(&c.mul(&branch, &v), &[(1, N, 0)]), Finite(N)),
        (plus(&c.mul(&c.pow(&branch, 2), &u), &[(1, N + 2, 0)]), plus(&branch, &[(2, N, 0)]), Finite(N + 2)),
        (c.mul(&branch, &plus(&u, &[(1, N, 0)])), c.mul(&branch, &plus(&v, &[(1, 0, N)])), Infinite),
    ];
    for (f, g, expected) in table {
        assert_eq!(c.meet(&f, &g), expected, "{f:?} {g:?}");
        assert_eq!(c.meet(&g.transposed(), &f.transposed()), expected, "{f:?} {g:?}");
    }
    let graph = p(&[(1, 0, 1), (-1, N, 0)]);
    let tangent = p(&[(1, 0, 1), (-(N as i64), 1, 0), (N as i64 - 1, 0, 0)]);
    assert_eq!(multiplicity(&graph, &tangent, &[Elem::ONE, Elem::ONE], &c.k).unwrap(), Finite(2));
}
