use super::dense::Layout;
use super::*;
use crate::arithmetic::poly::modular::small_primes;
use crate::arithmetic::random::Random;
use crate::testing::{fields, poly2, random_poly2, random_unit, tangent_pair};

const ORIGIN: [Elem; 2] = [Elem::ZERO, Elem::ZERO];

/// The dimension modulo the generators and mⁿ, by Gaussian elimination on all their multiples.
fn macaulay(generators: &[Poly2], n: u64, k: &Field) -> u64 {
    let mut pivots: Vec<Poly2> = Vec::new();
    let monomials = (0..n).flat_map(|i| (0..n - i).map(move |j| (i, j)));
    for ((i, j), f) in monomials.flat_map(|monomial| generators.iter().map(move |f| (monomial, f))) {
        let mut row = Poly2::from_distinct(f.map_exponents(|a, b| (a + i, b + j)).jet(n).iter().cloned());
        while let Some(first) = row.terms().first().cloned() {
            match pivots.iter().find(|pivot| (pivot.terms()[0].i, pivot.terms()[0].j) == (first.i, first.j)) {
                Some(pivot) => row = row.sub(&pivot.scale(&first.c, k), k),
                None => pivots.push(std::mem::take(&mut row).scale(&k.inv(&first.c), k)),
            }
        }
    }
    n * (n + 1) / 2 - pivots.len() as u64
}

fn random_generators(k: &Field, random: &mut Random) -> Vec<Poly2> {
    let count = 3 + random.below(2);
    (0..count).map(|n| random_poly2(k, random, 3, 2 + n / 2, 4 + n / 2)).collect()
}

/// The colength by exact standard bases alone, with no prime and no choice of weights.
fn plain(generators: &[Poly2], k: &Field) -> u64 {
    let ideal = Ideal { generators: generators.to_vec(), weights: Weights::DEGREE, k: k.clone() };
    local::exact_from(&ideal, Weights::DEGREE, 2, u64::MAX).unwrap().size()
}

fn tau(f: &Poly2, k: &Field) -> Multiplicity {
    tjurina_number(f, &ORIGIN, k).unwrap()
}

#[test]
fn colengths_and_bases_agree_with_linear_algebra() {
    let random = &mut Random::new(1);
    for k in &fields() {
        for _ in 0..10 {
            let mut generators = random_generators(k, random);
            let found = local_colength(generators.clone(), &ORIGIN, k).unwrap();
            let Some(basis) = basis(at_origin(generators.clone(), &ORIGIN, k).unwrap()).unwrap() else {
                assert_eq!(found, Multiplicity::Infinite);
                assert!(macaulay(&generators, 9, k) > macaulay(&generators, 8, k), "{generators:?}");
                continue;
            };
            let n = basis.last().map_or(0, |[i, j]| i + j) + 2;
            assert_eq!(found, Multiplicity::Finite(basis.len() as u64), "{generators:?}");
            assert_eq!(basis.len() as u64, macaulay(&generators, n, k), "{generators:?}");
            // Without its last monomial, which is in the socle, the basis is one shorter.
            let [i, j] = basis[basis.len() - 1];
            generators.push(Poly2::monomial(Elem::ONE, i, j));
            assert_eq!(basis.len() as u64 - 1, macaulay(&generators, n, k), "{generators:?}");
        }
    }
}

#[test]
fn a_redundant_third_generator_leaves_the_intersection_multiplicity() {
    let random = &mut Random::new(2);
    for k in &fields() {
        for _ in 0..10 {
            let (f, g, at) = tangent_pair(k, random);
            let expected = blowup::multiplicity(&f, &g, &at, k).unwrap();
            let third = f.mul(&random_poly2(k, random, 2, 0, 2), k).unwrap().add(&g, k);
            assert_eq!(local_colength(vec![third, f.clone(), g.clone()], &at, k).unwrap(), expected, "{f:?} {g:?}");
        }
    }
}

#[test]
fn the_tjurina_number_ignores_units_and_coordinates_and_is_at_most_the_milnor_number() {
    let random = &mut Random::new(3);
    for k in &fields() {
        for _ in 0..6 {
            let f = random_poly2(k, random, 3, 4, 5).add(&random_poly2(k, random, 4, 5, 7), k);
            let found = tau(&f, k);
            assert!(found <= blowup::multiplicity(&f.derivative_x(k), &f.derivative_y(k), &ORIGIN, k).unwrap());
            if let Some(found) = found.finite() {
                assert_eq!(found, plain(&tjurina_ideal(&f, k), k), "{f:?}");
            }
            let unit = random_poly2(k, random, 2, 1, 2).add(&Poly2::monomial(random_unit(k, random), 0, 0), k);
            let changed = f.mul(&unit, k).unwrap().sheared(&random_unit(k, random), k).unwrap().transposed();
            let at = [k.random(random, 1), k.random(random, 1)];
            let moved = changed.translated(&at.each_ref().map(|c| k.neg(c)), k).unwrap();
            assert_eq!(tjurina_number(&moved, &at, k).unwrap(), found, "{f:?} over {k:?}");
        }
    }
}

#[test]
fn each_lower_bound_holds_and_many_primes_decide() {
    let (random, k) = (&mut Random::new(4), &Field::rationals());
    for _ in 0..40 {
        let ideal = Ideal::new(random_generators(k, random), k);
        let Some(found) = local::staircase(&ideal, ideal.weights).unwrap() else { continue };
        let size = found.size();
        assert_eq!(size, plain(&ideal.generators, k));
        for weights in [ideal.weights, Weights::DEGREE, Weights(2, 3)] {
            assert!(proof::by_counting(&ideal, weights) <= size, "{:?}", ideal.generators);
        }
        let layout = Layout::new(Layout::weights_for(Weights::DEGREE, u128::from(size) + 1).unwrap());
        assert!(proof::by_primes(&ideal, &layout, layout.ceiling(), size, 100).unwrap());
        assert!(!proof::by_primes(&ideal, &layout, layout.ceiling(), size + 1, 100).unwrap());
    }
}

#[test]
fn unlucky_primes_do_not_change_the_answer() {
    for k in &fields()[..3] {
        let product = small_primes().take(5).fold(Elem::ONE, |product, ring| k.mul(&product, &k.integer(ring.p())));
        let unlucky = if k.height() > 0 { k.mul(&product, &k.generator()) } else { product };
        // W₁₂ and an ordinary fivefold point, where τ = μ − 1 just because of the last term.
        for (a, b, term, expected) in [(4, 5, (2, 3), 11), (5, 5, (3, 3), 15)] {
            let f = poly2(k, &[(1, a, 0), (1, 0, b)]).add(&Poly2::monomial(unlucky.clone(), term.0, term.1), k);
            assert_eq!(tau(&f, k), Multiplicity::Finite(expected));
        }
        // Modulo those primes all three are multiples of x + y.
        let hidden = poly2(k, &[(1, 2, 0), (1, 1, 1)]).add(&Poly2::monomial(unlucky, 0, 3), k);
        let generators = vec![poly2(k, &[(1, 1, 0), (1, 0, 1)]), poly2(k, &[(1, 1, 1), (1, 0, 2)]), hidden];
        assert_eq!(local_colength(generators, &ORIGIN, k).unwrap(), Multiplicity::Finite(3));
    }
}

#[test]
fn huge_exponents_cost_little() {
    let (k, n) = (&Field::rationals(), 1_000_000_000);
    let cases: [(&[_], u64); 5] = [
        // A, D and the hyperbolic series, where τ = p + q.
        (&[(1, 0, 2), (1, 0, 3), (1, n + 1, 0)], n),
        (&[(1, 2, 0), (2, 1, 1), (1, 0, 2), (1, 0, n + 1)], n),
        (&[(1, 2, 1), (1, 0, n - 1), (5, 3, 3)], n),
        (&[(1, n, 0), (1, 2, 2), (1, 0, n + 7)], 2 * n + 7),
        // The last term is the socle of the Milnor algebra.
        (&[(1, n, 0), (1, 0, n), (1, n - 2, n - 2)], (n - 1) * (n - 1) - 1),
    ];
    for (terms, expected) in cases {
        assert_eq!(tau(&poly2(k, terms), k), Multiplicity::Finite(expected), "{terms:?}");
    }
    // An A₄ at (1, 0), times a unit of huge degree.
    let unit = poly2(k, &[(1, n, 0), (1, 0, 0)]);
    let f = poly2(k, &[(1, 0, 2), (1, 5, 0)]).translated(&[k.integer(-1_i64), Elem::ZERO], k).unwrap();
    assert_eq!(
        tjurina_number(&f.mul(&unit, k).unwrap(), &[Elem::ONE, Elem::ZERO], k).unwrap(),
        Multiplicity::Finite(4)
    );
    assert_eq!(tau(&poly2(k, &[(1, n, 2), (1, 0, n)]), k), Multiplicity::Infinite);
}

#[test]
fn few_or_trivial_generators_have_their_plain_answers() {
    let k = &Field::rationals();
    let (x, unit) = (poly2(k, &[(1, 1, 0)]), poly2(k, &[(1, 1, 0), (1, 0, 0)]));
    let length = |generators: &[&Poly2]| local_colength(generators.iter().map(|&f| f.clone()).collect(), &ORIGIN, k);
    for infinite in [&[][..], &[&Poly2::ZERO], &[&x], &[&x, &x, &x]] {
        assert_eq!(length(infinite).unwrap(), Multiplicity::Infinite);
    }
    for zero in [&[&unit][..], &[&x, &x, &unit]] {
        assert_eq!(length(zero).unwrap(), Multiplicity::Finite(0));
    }
    assert_eq!([&x, &unit].map(|f| tau(f, k)), [Multiplicity::Finite(0); 2]);
    assert_eq!(tau(&Poly2::ZERO, k), Multiplicity::Infinite);
}
