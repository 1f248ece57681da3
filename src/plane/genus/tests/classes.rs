//! Each class against the general route, on small members. Small primes and small coefficients make a hypothesis fail, or
//! nearly fail, in a good share of them.

use super::super::classes::ROUTES;
use super::super::{Component, factors, general, of_terms};
use super::{orbits, read};
use crate::Parser;
use crate::arithmetic::field::{Elem, Field};
use crate::arithmetic::poly::{Poly, Poly2, Term};
use crate::arithmetic::random::Random;
use crate::plane::points::testing::with_its_formula;
use crate::testing::{fields, random_poly, random_unit};

fn sorted(mut components: Vec<Component>) -> Vec<Component> {
    components.sort_by_key(|orbit| (orbit.degree, orbit.genus, orbit.count));
    components
}

/// `None` if the curve is not reduced.
fn by_the_general_route(f: &Poly2, k: &Field) -> Option<Vec<Component>> {
    (f.repeated_part(k).unwrap().degree() == 0).then(|| sorted(general::components(f, k).unwrap()))
}

/// Tries every route on `rounds` members over each field, and returns how many each of the routes answered.
fn compare(seed: u64, rounds: usize, member: impl Fn(&Field, &mut Random) -> Poly2) -> [usize; ROUTES.len()] {
    let (random, mut answered) = (&mut Random::new(seed), [0; ROUTES.len()]);
    for k in fields().into_iter().chain([5, 7].map(Field::prime)) {
        for _ in 0..if k.characteristic() == 0 && k.height() > 0 { rounds / 8 } else { rounds } {
            let f = member(&k, random);
            let [i, j] = f.least_exponents();
            let f = f.map_exponents(|m, n| (m - i, n - j));
            if f.degree() == 0 {
                continue;
            }
            let expected = by_the_general_route(&f, &k);
            for (n, route) in ROUTES.iter().enumerate() {
                if let Some(found) = route(&f, &k).unwrap_or_else(|error| panic!("route {n}, {f:?} over {k}: {error}"))
                {
                    assert_eq!(Some(sorted(found)), expected, "route {n}, {f:?} over {k}");
                    answered[n] += 1;
                }
            }
        }
    }
    answered
}

fn few_terms(k: &Field, random: &mut Random, count: u64, side: u64) -> Poly2 {
    let term = |_| Term { i: random.below(side), j: random.below(side), c: random_unit(k, random) };
    Poly2::new((0..count).map(term).collect(), k)
}

/// `f` of two random monomials, which may be dependent.
fn of_monomials(f: &Poly2, k: &Field, random: &mut Random) -> Poly2 {
    let [a, b, c, d] = [3, 2, 2, 3].map(|bound| random.below(bound + 1));
    let term = |t: &Term| Term { i: a * t.i + b * t.j, j: c * t.i + d * t.j, c: t.c.clone() };
    Poly2::new(f.terms().iter().map(term).collect(), k)
}

/// A constant times powers of linear and quadratic factors, whose exponents are multiples of `step`.
fn powers(k: &Field, random: &mut Random, count: u64, step: u64) -> Poly {
    (0..count).fold(Poly::constant(random_unit(k, random)), |product, n| {
        let base = random_poly(k, random, 1 + n as usize / 2);
        (0..step * (1 + random.below(3))).fold(product, |product, _| product.mul(&base, k))
    })
}

#[test]
fn few_terms_have_the_genus_of_their_polygon() {
    let answered = compare(1, 60, |k, random| {
        let count = 2 + random.below(4);
        few_terms(k, random, count, 8)
    });
    assert!(answered[0] > 50 && answered[2] > 150, "{answered:?}");
}

#[test]
fn four_terms_with_a_singular_point_lose_its_delta() {
    let answered = compare(2, 40, |k, random| {
        // The coefficients are the affine relation of the exponents, so (1, 1) is singular.
        let at: [[i64; 2]; 4] = [(); 4].map(|()| [5, 5].map(|side| random.below(side) as i64));
        let term = |n: usize| {
            let [a, b, c] = [1, 2, 3].map(|step| at[(n + step) % 4]);
            let area = (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
            Term { i: at[n][0] as u64, j: at[n][1] as u64, c: k.integer(area * [1, -1][n % 2]) }
        };
        let f = Poly2::new((0..4).map(term).collect(), k);
        if random.below(2) == 0 { f } else { of_monomials(&f, k, random) }
    });
    assert!(answered[2] > 30, "{answered:?}");
}

#[test]
fn multiple_roots_of_edges_are_resolved_below_a_monomial_map() {
    let answered = compare(3, 40, |k, random| {
        let binomial = few_terms(k, random, 2, 3);
        let (square, count) = (binomial.mul(&binomial, k).unwrap(), 1 + random.below(2));
        of_monomials(&square.add(&few_terms(k, random, count, 3), k), k, random)
    });
    assert!(answered[2] > 50, "{answered:?}");
}

#[test]
fn products_of_additive_polynomials_are_smooth_in_the_torus() {
    let answered = compare(7, 10, |k, random| {
        let p = k.characteristic().clamp(2, 5);
        let [a, b] =
            [(); 2].map(|()| Poly2::monomial(Elem::ONE, p, 0).add(&Poly2::monomial(random_unit(k, random), 1, 0), k));
        let shift = Poly2::monomial(k.random(random, 2), 0, 0);
        a.mul(&b.transposed(), k).unwrap().add(&shift, k)
    });
    assert!(answered[2] > 15, "{answered:?}");
}

#[test]
fn cyclic_covers_may_split_or_be_inseparable() {
    let answered = compare(4, 40, |k, random| {
        let [step, above, below] = [2, 3, 2].map(|bound| random.below(bound));
        let [b, a] = [above, below].map(|count| Poly2::from_rows([powers(k, random, count, 1 + step)]));
        let n = 1 + random.below(6);
        a.map_exponents(|i, _| (i, n)).sub(&b, k)
    });
    assert!(answered[3] > 150, "{answered:?}");
}

#[test]
fn additive_covers_lose_what_their_sides_have_in_common() {
    let answered = compare(5, 100, |k, random| {
        let p = k.characteristic();
        if !(2..=7).contains(&p) {
            return Poly2::ZERO;
        }
        let height = if p == 2 { 4 } else { 2 + u64::from(p == 3) };
        let mut term = |n| {
            let (power, m) = (p.pow(random.below(height) as u32), random.below(4));
            let (i, j) = if n < 3 { (0, power) } else { (m * power, 0) };
            Term { i, j, c: random_unit(k, random) }
        };
        Poly2::new((0..7).map(&mut term).collect(), k)
    });
    assert!(answered[1] > 300, "{answered:?}");
}

#[test]
fn separated_variables_meet_over_common_critical_values() {
    let answered = compare(6, 40, |k, random| {
        let [p, q] = [(); 2].map(|()| {
            let count = 1 + random.below(3);
            Poly2::from_rows([powers(k, random, count, 1)])
        });
        // With one polynomial on both sides, x = y is a component.
        let q = if random.below(8) == 0 { p.clone() } else { q };
        let shift = Poly2::monomial(if random.below(4) == 0 { Elem::ONE } else { Elem::ZERO }, 0, 0);
        p.sub(&q.transposed(), k).add(&shift, k)
    });
    assert!(answered[4] > 100, "{answered:?}");
}

#[test]
fn chebyshev_curves_have_as_many_components_as_their_degrees_allow() {
    let definitions = "T[0] = 1; T[1] = x; T[n+2] = 2*x*T[n+1] - T[n]";
    let parser = Parser::new(&Field::rationals()).definitions(definitions);
    for (m, n, count) in [(17, 18, 1), (16, 18, 2), (18, 21, 2), (16, 20, 3)] {
        let f = parser.curve(&format!("T[{m}] - subst(T[{n}], x, y)")).unwrap().terms();
        let found = orbits(&f);
        assert!(found.len() == count && found.iter().all(|orbit| orbit[2] == 0), "{m}, {n}: {found:?}");
    }
}

#[test]
fn a_formula_has_the_components_of_its_terms() {
    let mut answered = 0;
    for field in ["QQ", "GF(2)", "GF(3)", "GF(17)", "GF(32003)", "GF(9)"] {
        let k: Field = field.parse().unwrap();
        for text in [
            "(x + 2y + 1)^17 + (x + y - 5)^17 - 1",
            "(x + y + 1)^16 + (x - y)^16 + (x + 3)^16",
            "(x + y + 1)^16 - (x + y)^16 - 1",
            "(x + y + 1)^16 - (x - y)^16",
            "(y - x^2)^9 - x^10 - 1",
            "(y - x^2)^9 - x^18 - 1",
            "(y - x^2)^8 - 2x^16",
            "(x - (y + x^2)^2)^4 - (y + x^2)^5 - 1",
            "y^6 - (x + 1)^8*(x^2 + x + 2)^4",
            "y^5*(x - 1)^12 - (x^2 + 1)^3",
            "y^5*(x - 1)^12 - (x^2 - 1)^3",
            "(y^9 - (x + 1)^8*x)*(y^9 - (x + 1)^8*x - 1)",
            "(y^9 - (x + 1)^8*x)*(2y^9 - 2(x + 1)^8*x)",
            "(y^4 - (x + 1)^16)*(y - (x + 1)^4)",
            "z*(y^16 - (x + z)^15*x)",
        ] {
            let formula = with_its_formula(text, &k);
            let Ok(Some(found)) = factors::components(&formula, |factor| of_terms(factor, &k), &k) else { continue };
            let f = read(field, text);
            let line = vec![Component::lines(1); f.lines_at_infinity() as usize];
            let expected = by_the_general_route(&f.affine, &k).map(|affine| sorted([line, affine].concat()));
            assert_eq!(Some(sorted(found)), expected, "{text} over {field}");
            answered += 1;
        }
    }
    assert!(answered > 40, "{answered}");
}
