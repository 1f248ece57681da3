use super::extension::{Extension, size};
use super::kernels::{by_coordinates, zeros};
use super::lines::Layout;
use super::zeta::from_counts;
use super::*;
use crate::arithmetic::factor::{extension, factor};
use crate::arithmetic::field::Field;
use crate::arithmetic::poly::Poly2;
use crate::arithmetic::random::Random;
use crate::arithmetic::words::vector::testing::on_every_path;
use crate::testing::{poly2, random_poly2};
use crate::{Error, Limit, Parser};

fn curve(field: &str, text: &str) -> Curve {
    Parser::new(&field.parse().unwrap()).curve(text).unwrap()
}

/// GF(p) under levels of these degrees.
fn tower(p: u64, degrees: &[usize]) -> Field {
    degrees.iter().fold(Field::prime(p), |k, &degree| extension(&k, degree).unwrap())
}

fn affine(f: Poly2, k: &Field) -> Curve {
    Curve::affine(k.clone(), ["x", "y"].map(String::from), f)
}

/// Dense, sparse, in powers of the variables, with lines as components, or with a leading coefficient that has roots.
fn special_polynomial(k: &Field, random: &mut Random) -> Poly2 {
    let below = &k.subfield(random.below(u64::from(k.height()) + 1) as u32);
    let (count, degree) = (2 + random.below(12) as usize, 1 + random.below(6));
    let f = random_poly2(below, random, count, 0, degree);
    let f = match random.below(6) {
        0 => f.map_exponents(|i, j| (2 * i, 3 * j)),
        1 => f.mul(&poly2(k, &[(1, 3, 0), (-1, 1, 0)]), k).unwrap(),
        2 => f.mul(&f, k).unwrap(),
        3 => f.add(&poly2(k, &[(1, 8, 7), (-1, 0, 7)]), k),
        4 => random_poly2(below, random, 3, 0, 20),
        _ => f,
    };
    if f.degree() == 0 { poly2(k, &[(1, 1, 1)]) } else { f }
}

#[test]
fn counts_agree_with_factoring_on_each_line() {
    let random = &mut Random::new(1);
    let primes = [2, 3, 5, 13, 211].map(|p| tower(p, &[]));
    let others = [tower(2, &[3]), tower(2, &[2, 3]), tower(3, &[2]), tower(3, &[2, 2]), tower(5, &[3]), tower(7, &[2])];
    for k in primes.iter().chain(&others) {
        for round in 0..12 {
            let f = affine(special_polynomial(k, random), k).terms();
            let f = f.with_equation(f.affine.clone(), u64::from(round == 0)).curve();
            let listed = [false, true].map(|is_projective| rational_points(&f, is_projective, k).unwrap().len() as u64);
            let counted = Points::of(&f, &Options::default()).unwrap();
            assert_eq!([counted.affine, counted.total()], listed, "{f} over {k}");
        }
    }
}

#[test]
fn every_arithmetic_and_both_ways_to_the_roots_agree() {
    let random = &mut Random::new(2);
    for (p, degree) in [(2, 1), (2, 7), (3, 1), (101, 1), (3, 5), (5, 3), (3, 4), (11, 2)] {
        let k = &Field::prime(p);
        let extension = Extension::new(k, degree).unwrap();
        for _ in 0..5 {
            let f = special_polynomial(k, random);
            let layouts = [true, false].map(|by_trial| {
                let mut layout = Layout::new(&f, extension.units, k);
                layout.by_trial = by_trial;
                layout
            });
            let found = on_every_path(|| zeros(&layouts, &extension, k).unwrap());
            assert_eq!(found[0], found[1], "{f:?} over GF({p}^{degree})");
            if p > 2 && degree > 1 {
                assert_eq!(
                    on_every_path(|| by_coordinates(&layouts, &extension, k).unwrap()),
                    found,
                    "{f:?} over GF({p}^{degree})"
                );
            }
        }
    }
}

/// A polynomial in y alone has one line to count, so the largest fields are within reach.
#[test]
fn the_largest_fields_have_the_roots_that_factoring_finds() {
    let random = &mut Random::new(3);
    for k in &[tower((1 << 31) - 1, &[]), tower(2, &[31]), tower(46337, &[2]), tower(1289, &[3]), tower(3, &[19])] {
        let linear = |random: &mut Random| poly2(k, &[(1, 0, 1)]).add(&Poly2::monomial(k.random(random, 0), 0, 0), k);
        let rest = crate::testing::random_poly(k, random, 3);
        let roots = factor(&rest, k).unwrap().iter().filter(|p| p.0.degree() == 1).count();
        let f = (0..2).fold(Poly2::from_rows([rest]).transposed(), |f, _| f.mul(&linear(random), k).unwrap());
        let expected = (2 + roots as u64) * size(k, 1).unwrap() + 1;
        assert_eq!(on_every_path(|| number_of_points(&affine(f.clone(), k), &Options::default()).unwrap()), expected);
    }
}

#[test]
fn threads_share_the_lines() {
    // The curve is supersingular, since 20021 is 2 modulo 3. A shear hides its form.
    let f = curve("GF(20021)", "(y + x)^2 - (x + 2*y + 1)^3 - 1");
    for parallel in [false, true] {
        assert_eq!(rational_places(&f, &Options::default().parallel(parallel)).unwrap(), 20022);
    }
}

#[test]
fn famous_curves_have_their_places() {
    for (field, f, places) in [
        ("GF(625)", "y^25 + y - x^26", 15626),
        ("GF(32)", "y^32 - y - x^4*(x^32 - x)", 1025),
        ("GF(8)", "x^3*y + y^3 + x", 24),
        ("GF(64)", "y^9 - (x^2 + x)*(x^2 + x - 1)^3", 225),
        // A Hermitian curve has q^3 + 1 points.
        ("GF(2^20)", "x^1025 + y^1025 + 1", (1 << 30) + 1),
        // Nodes whose tangents are rational, and conjugate.
        ("GF(7)", "y^2 - x^3 - x^2", 8),
        ("GF(7)", "y^2 - x^3 + x^2", 8),
    ] {
        assert_eq!(rational_places(&curve(field, f), &Options::default()).unwrap(), places, "{f}");
    }
}

/// The counts that a numerator over GF(q) stands for.
fn counts_of(numerator: &[i128], q: u64, most: usize) -> Vec<u64> {
    let (a, mut traces) = (|n: usize| numerator.get(n).copied().unwrap_or(0), Vec::new());
    for n in 1..=most {
        traces.push(-(n as i128) * a(n) - (1..n).map(|i| a(i) * traces[n - 1 - i]).sum::<i128>());
    }
    (1..).zip(traces).map(|(n, trace)| (i128::from(q.pow(n)) + 1 - trace) as u64).collect()
}

#[test]
fn the_l_polynomial_foretells_further_counts_and_is_birational() {
    let (random, options, mut singular) = (&mut Random::new(4), &Options::default(), 0);
    for (k, most) in &[(tower(2, &[]), 7), (tower(3, &[]), 5), (tower(2, &[2]), 4), (tower(5, &[]), 4)] {
        for _ in 0..12 {
            let f = random_poly2(k, random, 9, 0, 4);
            let (plain, q) = (affine(f.clone(), k), size(k, 1).unwrap());
            let Ok(expected) = l_polynomial(&plain, options) else { continue };
            // To put x·y for y is birational, unless it makes x a factor. It draws a whole line into one point.
            let image = f.map_exponents(|i, j| (i + j, j));
            let shifted = image.translated(&[k.random(random, 0), k.random(random, 0)], k).unwrap();
            let image = affine(shifted, k);
            let Ok(model) = SmoothModel::new(&image, options) else { continue };
            assert_eq!(model.l_polynomial().unwrap(), expected, "{image} over {k}");
            assert_eq!(model.counts(*most).unwrap(), counts_of(&expected, q, *most as usize), "{image} over {k}");
            let (numerator, differs) = model.plane_numerator().unwrap();
            let points = (1..=*most).map(|n| Points::in_extension(&image.terms(), n, k).unwrap().total());
            assert_eq!(points.collect::<Vec<_>>(), counts_of(&numerator, q, *most as usize), "{image} over {k}");
            singular += usize::from(differs);
        }
    }
    assert!(singular > 10, "{singular}");
}

#[test]
fn counts_that_no_curve_has_are_refused() {
    assert_eq!(from_counts(&[6, 30], 5).unwrap(), [1, 0, 2, 0, 25]);
    // The first gives no integers. The second meets Weil's bound, but what follows from it does not.
    for counts in [[6, 31], [14, 44]] {
        assert!(matches!(from_counts(&counts, 5), Err(Error::Internal(_))));
    }
}

#[test]
fn errors_name_their_cause() {
    let options = &Options::default();
    for (field, f, cause) in [
        ("QQ", "y^2 - x^3 - 1", "finite field"),
        ("GF(5)", "x*y", "is reducible, with 2"),
        ("GF(7)", "x^2 + y^2", "reducible over a larger field"),
        ("GF(5)", "(y - x^2)^2", "repeated component"),
        ("GF(5)", "3", "constant"),
        ("GF(5)", "0", "whole plane"),
    ] {
        let message = rational_places(&curve(field, f), options).unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
    assert!(matches!(number_of_points(&curve("GF(2^32)", "x"), options), Err(Error::Limit(Limit::Counting))));
    assert!(matches!(l_polynomial(&curve("GF(1291)", "x^4 + y^4 + 1"), options), Err(Error::Limit(Limit::Zeta))));
    let high = curve("GF(2147483647)", "y^50 + x*y + x^70 + 1");
    assert!(matches!(number_of_points(&high, options), Err(Error::Limit(Limit::CountingWork))));
    let (long, hasty) = (curve("GF(2147483647)", "y^3 + x*y + x^7 + 1"), options.clone().timeout(Default::default()));
    assert!(matches!(number_of_points(&long, &hasty), Err(Error::Limit(Limit::Time))));
}
