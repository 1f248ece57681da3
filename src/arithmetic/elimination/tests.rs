use super::*;
use crate::arithmetic::field::{Elem, Int};
use crate::arithmetic::random::Random;
use crate::testing::{fields, poly, poly2, random_poly, random_poly2};

/// The coefficient of yⁱ in the j-th subresultant at one value of x, by Gaussian elimination.
fn determinant(f: &Poly2, g: &Poly2, (j, i): (usize, usize), x: &Elem, k: &Field) -> Elem {
    let [a, b]: [Vec<_>; 2] = [f, g].map(|f| f.rows().unwrap().iter().map(|row| row.evaluate(x, k)).collect());
    let (m, n) = (a.len() - 1, b.len() - 1);
    let shifts = (0..n - j).rev().map(|s| (&a, s)).chain((0..m - j).rev().map(|s| (&b, s)));
    let row = |(p, shift): (&Vec<Elem>, usize)| -> Vec<Elem> {
        let entry = |power: usize| power.checked_sub(shift).and_then(|n| p.get(n)).cloned().unwrap_or_default();
        (j + 1..m + n - j).rev().chain([i]).map(entry).collect()
    };
    let (mut matrix, mut result): (Vec<_>, _) = (shifts.map(row).collect(), Elem::ONE);
    for column in 0..matrix.len() {
        let Some(found) = matrix.iter().position(|row| !row[column].is_zero()) else { return Elem::ZERO };
        let pivot = matrix.remove(found);
        result = k.mul(&if found % 2 == 1 { k.neg(&result) } else { result }, &pivot[column]);
        for row in &mut matrix {
            let factor = k.div(&row[column], &pivot[column]);
            row.iter_mut().zip(&pivot).for_each(|(c, d)| k.sub_mul(c, &factor, d));
        }
    }
    result
}

#[test]
fn the_lane_primes_go_on_after_those_with_many_roots_of_unity() {
    let primes: Vec<_> = super::lane_primes().take(55_000).map(|ring| ring.p()).collect();
    assert_eq!(primes.iter().collect::<std::collections::HashSet<_>>().len(), primes.len());
    assert!(primes.iter().all(|p| p.ilog2() == 29 && p % 512 == 1) && primes[54_999] % 1024 != 1);
}

#[test]
fn subresultants_are_determinants_and_agree_with_the_plain_chain() {
    let mut random = Random::new(1);
    for k in fields() {
        for round in 0..12 {
            // Few terms leave gaps in the chain.
            let [f, g] = [6, 5].map(|degree| random_poly2(&k, &mut random, 3 + round, 0, degree));
            let f = f.scale(&k.inv(&k.integer(5_i64)), &k);
            for j in 0..f.degree_y().min(g.degree_y()) as usize {
                let (fast, x) = (f.subresultant(&g, j, &k).unwrap(), k.random(&mut random, 3));
                for (i, c) in fast.iter().enumerate() {
                    assert_eq!(c.evaluate(&x, &k), determinant(&f, &g, (j, i), &x, &k), "{f:?} {g:?} {j} {i}");
                }
                if f.degree_y() >= g.degree_y() {
                    assert_eq!(fast, chain::subresultant(&f.rows().unwrap(), &g.rows().unwrap(), j, &k).unwrap());
                }
            }
        }
    }
}

#[test]
fn a_prime_that_divides_a_leading_coefficient_is_passed_over() {
    let k = Field::rationals();
    let p = transform_primes().next().unwrap().p() as i64;
    let (f, g) = (poly2(&k, &[(p, 0, 3), (-1, 1, 0)]), poly2(&k, &[(1, 0, 3), (-1, 0, 0)]));
    let root = poly(&k, &[-p, 1]);
    assert_eq!(f.resultant(&g, &k).unwrap(), root.mul(&root, &k).mul(&root, &k));
}

#[test]
fn long_rows_give_the_subresultants_of_the_plain_chain() {
    let random = &mut Random::new(5);
    for k in [Field::rationals(), Field::prime(65537)] {
        for length in [120, 135, 1100] {
            let rows = [5, 4].map(|count| (0..count).map(|_| random_poly(&k, random, length)).collect::<Vec<_>>());
            let [f, g] = rows.clone().map(Poly2::from_rows);
            for j in 0..2 {
                assert_eq!(f.subresultant(&g, j, &k).unwrap(), chain::subresultant(&rows[0], &rows[1], j, &k).unwrap());
            }
        }
    }
}

#[test]
fn polynomials_without_y_give_powers() {
    let k = Field::rationals();
    let (f, g) = (poly2(&k, &[(1, 1, 0), (1, 0, 0)]), poly2(&k, &[(1, 0, 2), (5, 1, 0)]));
    assert_eq!(f.resultant(&g, &k).unwrap(), poly(&k, &[1, 2, 1]));
    assert_eq!(f.resultant(&f, &k).unwrap(), Poly::one());
    assert_eq!(g.resultant(&Poly2::ZERO, &k).unwrap(), Poly::ZERO);
}

#[test]
fn lanes_agree_with_the_plain_chain_on_long_input() {
    let random = &mut Random::new(2);
    // Roots of unity of order 2, 2¹⁰ and 2¹⁶, and a field with hardly enough points.
    for k in [32003, transform_primes().next().unwrap().p(), 65537, 67].map(Field::prime) {
        for terms in [4, 9, 40] {
            let [f, g] = [9, 7].map(|n| random_poly2(&k, random, terms, 0, n - 1).add(&poly2(&k, &[(1, 0, n)]), &k));
            for j in [0, 1, 4] {
                let plain = chain::subresultant(&f.rows().unwrap(), &g.rows().unwrap(), j, &k).unwrap();
                assert_eq!(f.subresultant(&g, j, &k).unwrap(), plain, "{f:?} {g:?} {j}");
            }
        }
    }
    // More primes than one schoolbook sum takes, and more than there are.
    let k = Field::rationals();
    for exponent in [1000, 230_000] {
        let large = Poly2::monomial(Elem::Int(Int::new(-3).pow(exponent)), 0, 0);
        let f = poly2(&k, &[(1, 0, 3), (-2, 1, 1)]).add(&large, &k);
        let g = poly2(&k, &[(1, 0, 3), (-2, 1, 1), (1, 1, 0)]);
        let root = Poly::new(vec![k.neg(&large.terms()[0].c), Elem::ONE]);
        assert_eq!(f.resultant(&g, &k).unwrap(), root.mul(&root, &k).mul(&root, &k));
    }
}

#[test]
fn points_of_the_quadratic_extension_agree_with_the_plain_chain() {
    let random = &mut Random::new(3);
    // From a field whose extension has just enough points to one that nearly has enough itself.
    for k in [19, 23, 101, 131, 251].map(Field::prime) {
        for terms in [3, 6, 80] {
            let [f, g] = [12, 11].map(|n| {
                let leading = poly2(&k, &[(1, 1, n - 1), (3, 0, n - 1), (2, n, 0)]);
                random_poly2(&k, random, terms, 0, n - 2).add(&leading, &k)
            });
            for j in [0, 1, 3] {
                let plain = chain::subresultant(&f.rows().unwrap(), &g.rows().unwrap(), j, &k).unwrap();
                assert_eq!(f.subresultant(&g, j, &k).unwrap(), plain, "{f:?} {g:?} {j} over {k}");
            }
        }
    }
}

#[test]
fn long_resultants_have_the_values_of_the_determinant() {
    let random = &mut Random::new(4);
    // The degree is about 6,000: past the points of the first field, and past the cutoff of the tree in the others.
    for k in [1009, 32003, (1 << 61) - 1].map(Field::prime) {
        let [f, g] = [4, 3].map(|n| {
            let term = |index: u64| Term { i: index / (n + 1), j: index % (n + 1), c: k.random(random, 9) };
            Poly2::new((0..900 * (n + 1)).map(term).collect(), &k)
        });
        let resultant = f.resultant(&g, &k).unwrap();
        assert!(resultant.degree() > 6_000);
        for _ in 0..5 {
            let x = k.random(random, 9);
            assert_eq!(resultant.evaluate(&x, &k), determinant(&f, &g, (0, 0), &x, &k), "over {k}");
        }
    }
}

#[test]
fn the_bound_on_the_coefficients_holds_where_the_roots_are_large_or_small() {
    let (random, k) = (&mut Random::new(5), Field::rationals());
    let large = k.pow(&k.integer(3_u64), 200).unwrap();
    for round in 0..24 {
        let [f, g] = [6, 5].map(|n| {
            let f = random_poly2(&k, random, 2 + round, 0, n - 1).add(&poly2(&k, &[(1, 0, n)]), &k);
            let factor = if round % 2 == 0 { large.clone() } else { k.inv(&large) };
            f.stretched([&Elem::ONE, &factor], &k).unwrap().primitive(&k)
        });
        for j in 0..5 {
            let plain = chain::subresultant(&f.rows().unwrap(), &g.rows().unwrap(), j, &k).unwrap();
            assert_eq!(f.subresultant(&g, j, &k).unwrap(), plain, "{f:?} {g:?} {j}");
        }
    }
}
