use super::vector::testing::on_every_path;
use super::*;
use crate::arithmetic::field::Int;
use crate::arithmetic::random::Random;

fn rings() -> impl Iterator<Item = Modular> {
    [2, 3, 257, 32003, 0x3fff_4001, (1 << 31) - 1, (1 << 31) + 11, (1 << 32) + 15, (1 << 61) - 1, (1 << 63) - 25]
        .map(Modular::new)
        .into_iter()
}

/// Half of the coefficients are p − 1, which makes sums as large as they get.
fn draw(length: usize, ring: Modular, random: &mut Random) -> Vec<u64> {
    let p = ring.p();
    (0..length).map(|n| if n + 1 == length || random.below(2) == 0 { p - 1 } else { random.below(p) }).collect()
}

fn plain_mul(a: &[u64], b: &[u64], ring: Modular) -> Vec<u64> {
    let mut product = vec![0; a.len() + b.len()];
    for (i, &c) in a.iter().enumerate() {
        for (sum, &d) in product[i..].iter_mut().zip(b) {
            *sum = ((u128::from(*sum) + u128::from(c) * u128::from(d)) % u128::from(ring.p())) as u64;
        }
    }
    trimmed(product)
}

#[test]
fn products_match_the_schoolbook() {
    let random = &mut Random::new(1);
    for ring in rings() {
        let sizes =
            [(0, 3), (1, 1), (4, 9), (5, 5), (31, 33), (64, 7), (170, 190), (280, 2000), (1025, 1024), (1900, 1850)];
        for (m, n) in sizes {
            let (a, b) = (draw(m, ring, random), draw(n, ring, random));
            let expected = plain_mul(&a, &b, ring);
            assert_eq!(on_every_path(|| mul(&a, &b, ring)), expected, "{ring:?} {m} {n}");
            let cut = random.below((m + n) as u64) as usize;
            assert_eq!(mul_low(&a, &b, cut, ring), trimmed(expected[..cut.min(expected.len())].to_vec()));
            assert_eq!(mul(&a, &a, ring), mul(&a, &a.clone(), ring));
        }
    }
}

#[test]
fn row_kernels_match_scalar_arithmetic() {
    let random = &mut Random::new(2);
    for ring in rings() {
        for width in [1, 7, 32, 45, 70] {
            let (weights, matrix) = (draw(9, ring, random), draw(9 * width, ring, random));
            let column = |j: usize| matrix[j..].iter().step_by(width).copied().collect::<Vec<_>>();
            let plain = |j| weights.iter().zip(column(j)).fold(0, |sum, (&c, d)| ring.add(sum, ring.mul(c, d)));
            let rows = on_every_path(|| {
                let (mut combined, mut added, mut sums) = (vec![1; width], vec![0; width], Sums::new(width, ring));
                combine(&mut combined, &weights, &matrix, width, ring);
                for (&c, row) in weights.iter().zip(matrix.chunks(width)) {
                    add_scaled(&mut added, c, row, ring);
                    sums.add(0, c, row);
                }
                let dots = (0..width).map(|j| dot(&weights, &column(j), ring)).collect();
                [combined, added, sums.finish(), dots]
            });
            for row in rows {
                assert_eq!(row, (0..width).map(plain).collect::<Vec<_>>(), "{ring:?} {width}");
            }
        }
    }
}

#[test]
fn division_undoes_a_product() {
    let random = &mut Random::new(3);
    for ring in rings() {
        for (m, n) in [(0, 4), (1, 1), (3, 2), (40, 50), (1300, 1250), (4100, 4050)] {
            let (q, b, r) = (draw(m, ring, random), draw(n, ring, random), draw(n - 1, ring, random));
            let a = add(&mul(&q, &b, ring), &r, ring);
            assert_eq!(div_rem(&a, &b, ring), (q, r.clone()), "{ring:?} {m} {n}");
            assert!(n == 1 || Modulus::new(&b, ring).reduce(&a) == r);
        }
    }
}

#[test]
fn powers_obey_fermat() {
    for ring in rings().filter(|ring| ring.p() % 4 == 3) {
        // t² + 1 is irreducible, and the p-th power conjugates.
        assert_eq!(Modulus::new(&[1, 0, 1], ring).pow(&[2, 1], ring.p()), [2, ring.p() - 1]);
    }
}

#[test]
fn square_roots_are_found_for_squares_alone() {
    let random = &mut Random::new(7);
    for ring in rings().skip(1) {
        for a in draw(30, ring, random).into_iter().chain([0]) {
            let square = ring.mul(a, a);
            assert!([Some(a), Some(ring.neg(a))].contains(&ring.sqrt(square)), "{ring:?} {a}");
            assert!(ring.sqrt(a).is_none_or(|root| ring.mul(root, root) == a));
        }
    }
}

#[test]
fn gcd_divides_both_and_is_a_combination() {
    let random = &mut Random::new(4);
    for ring in rings() {
        for (l, m, n) in [(1, 0, 0), (3, 0, 2), (3, 2, 0), (1, 9, 9), (5, 30, 3), (20, 40, 41)] {
            let h = draw(l, ring, random);
            let [a, b] = [m, n].map(|length| mul(&h, &draw(length, ring, random), ring));
            let (g, s, t) = xgcd(&a, &b, ring);
            assert_eq!(g, gcd(&a, &b, ring));
            assert_eq!(g, add(&mul(&s, &a, ring), &mul(&t, &b, ring), ring));
            assert!(m + n == 0 || [a, b].iter().all(|f| div_rem(f, &g, ring).1.is_empty()));
        }
    }
}

#[test]
fn resultant_is_the_product_of_values_at_roots() {
    let random = &mut Random::new(5);
    for ring in rings() {
        for (m, n) in [(0, 3), (1, 2), (3, 4), (5, 2), (4, 1), (7, 20)] {
            let (roots, b) = (draw(m, ring, random), draw(n, ring, random));
            let a = roots.iter().fold(vec![1], |a, &root| mul(&a, &[ring.neg(root), 1], ring));
            let expected = roots.iter().fold(1, |product, &root| ring.mul(product, evaluate(&b, root, ring)));
            assert_eq!(resultant(&a, &b, ring), expected);
        }
    }
}

#[test]
fn primes_are_prime_and_distinct() {
    for list in [
        primes().take(20).collect::<Vec<_>>(),
        small_primes().take(40).collect(),
        transform_primes().take(40).collect(),
    ] {
        assert!(list.iter().all(|ring| is_prime(ring.p())) && list.is_sorted_by(|a, b| a.p() > b.p()));
    }
}

#[test]
fn residues_lift_to_integers_and_fractions() {
    let big = Int::new(-3).pow(101);
    let values =
        [Elem::Int(big.clone()), Elem::ratio(&Int::new(-5), &big), Elem::ZERO, Elem::ratio(&big, &Int::new(14))];
    let mut crt = crate::arithmetic::field::Crt::new();
    for ring in primes().take(3).chain(small_primes().take(5)) {
        crt.push(&values.each_ref().map(|c| ring.image(c).unwrap()), ring);
    }
    assert_eq!(crt.fractions().unwrap(), values);
}

#[test]
fn a_fraction_over_a_power_of_two_is_not_taken_for_an_integer() {
    for (count, twos) in (1..5).flat_map(|count| (0..12).map(move |twos| (count, twos))) {
        let values = [Elem::ratio(&Int::new(-1), &Int::new(1 << twos))];
        let mut crt = crate::arithmetic::field::Crt::new();
        for ring in transform_primes().take(count) {
            crt.push(&values.each_ref().map(|c| ring.image(c).unwrap()), ring);
        }
        assert_eq!(crt.fractions().unwrap(), values, "modulo {count} primes");
    }
}

#[test]
fn reduction_of_a_tower_is_a_ring_map() {
    let random = &mut Random::new(6);
    // Two more levels cross the degree where matrices stop. A ring map needs no irreducible modulus.
    let raise = |k: &crate::Field, degree, random: &mut Random| {
        let lower = crate::testing::random_poly(k, random, degree - 1);
        k.adjoin("t", lower.add(&Poly::one().raised(degree), k).coefficients())
    };
    let mut fields = crate::testing::towers();
    let tall = raise(&fields[2], 11, random);
    fields.extend([raise(&tall, 2, random), tall, raise(&crate::Field::rationals(), 70, random)]);
    for k in &fields {
        let algebra = Algebra::new(k, k.modular().or(small_primes().next()).unwrap()).unwrap();
        let mut units = 0;
        for _ in 0..4 {
            let [a, b] = [(); 2].map(|()| k.random(random, 99));
            let [product, a, b] = [&k.mul(&a, &b), &a, &b].map(|c| algebra.image([c]).unwrap());
            assert_eq!(algebra.scale(&a, &b), product, "{k:?}");
            if let Some(inverse) = algebra.inv(&a) {
                assert_eq!(algebra.scale(&inverse, &product), b, "{k:?}");
                units += 1;
            }
        }
        assert!(units > 0);
    }
}
