use std::time::Duration;

use num_integer::Integer;

use super::binary::{padded, power};
use super::integers::{Root, square_root};
use super::legendre::Obstruction;
use super::map::is_birational;
use super::*;
use crate::arithmetic::field::{Elem, Int};
use crate::arithmetic::linear::null_space;
use crate::arithmetic::poly::{Poly2, Term};
use crate::arithmetic::random::Random;
use crate::arithmetic::words::primes;
use crate::limits::Limit;
use crate::syntax::Parser;
use crate::testing::{cases, fields, poly, poly2, random_poly};

fn of_text(text: &str, field: &str) -> Result<Parametrization> {
    parametrize(&Parser::new(&field.parse()?).curve(text)?, &Options::default())
}

/// The result, after a test by values that shares nothing with the proof.
fn tested(f: &Poly2, k: &Field) -> Parametrization {
    let curve = Curve::affine(k.clone(), ["x", "y"].map(String::from), f.clone());
    let found = parametrize(&curve, &Options::default()).unwrap_or_else(|error| panic!("{curve} over {k}: {error}"));
    let (k, random) = (found.field(), &mut Random::new(7));
    for t in (0..4).map(|_| k.random(random, 20)) {
        let [[a, b], [c, d]] = [0, 1].map(|n| found.fractions[n].each_ref().map(|f| f.evaluate(&t, k)));
        let is_pole = b.is_zero() || d.is_zero();
        assert!(is_pole || f.evaluate(&[k.div(&a, &b), k.div(&c, &d)], k).unwrap().is_zero(), "{curve}: {found}");
    }
    let degrees = [0, 1].map(|n| found.fractions[n].iter().map(|f| f.degree() as u64).max().unwrap());
    assert_eq!(degrees, [f.degree_y(), f.degree_x()], "{curve}: {found}");
    found
}

/// The equation of the image of three forms of degree d, if it has that degree.
fn implicit(forms: &[Poly; 3], d: u64, k: &Field) -> Option<Poly2> {
    let monomials: Vec<_> = (0..=d).flat_map(|i| (0..=d - i).map(move |j| [i, j, d - i - j])).collect();
    let value = |exponents: &[u64; 3]| {
        let product =
            forms.iter().zip(exponents).fold(Poly::one(), |all, (f, &n)| all.mul(&power(f, n, k).unwrap(), k));
        padded(&product, (d * d) as usize).collect()
    };
    let rows = matrix::transposed(&monomials.iter().map(value).collect());
    let [equation] = &null_space(rows, monomials.len(), k, k.context()).unwrap()[..] else { return None };
    let terms = monomials.iter().zip(equation).map(|(&[i, j, _], c)| Term { i, j, c: c.clone() });
    Some(Poly2::from_distinct(terms)).filter(|f| f.degree() == d)
}

fn bits(found: &Parametrization) -> u64 {
    found.fractions.iter().flatten().flat_map(Poly::coefficients).map(Elem::bits).max().unwrap()
}

#[test]
fn the_image_of_a_line_is_parametrised_over_its_own_field() {
    let (random, mut count) = (&mut Random::new(1), 0);
    for k in fields() {
        let most = if k.characteristic() == 0 && k.height() > 0 { 4 } else { 6 };
        for d in 1..=most {
            // Polynomials, and forms with few terms, give singular points that are no nodes.
            for lowest in [d, d / 2, 0] {
                let forms = [
                    random_poly(&k, random, d),
                    random_poly(&k, random, d / 2).raised(d / 3),
                    random_poly(&k, random, lowest),
                ];
                let Some(f) = implicit(&forms, d as u64, &k) else { continue };
                let found = tested(&f, &k);
                assert_eq!(*found.field(), k, "{found}");
                assert!(k.degree() > 1 || k.characteristic() > 0 || bits(&found) <= 8, "{forms:?}: {found}");
                count += 1;
            }
        }
    }
    assert!(count > 100, "{count}");
}

#[test]
fn a_conic_has_a_point_just_when_a_search_within_holzers_bound_finds_one() {
    let k = &Field::rationals();
    let squarefree = || (-15_i64..=15).filter(|n| n % 4 != 0 && n % 9 != 0);
    for (a, b) in squarefree().flat_map(|a| squarefree().map(move |b| (a, b))).filter(|(a, b)| a <= b) {
        let all = |n: i64| (0..n).flat_map(move |x| (0..n).flat_map(move |y| (0..n).map(move |z| [x, y, z])));
        let value = |[x, y, z]: [i64; 3]| a * x * x + b * y * y - z * z;
        let found = tested(&poly2(k, &[(a, 2, 0), (b, 0, 2), (-1, 0, 0)]), k);
        assert_eq!(found.reason.is_none(), all(16).skip(1).any(|point| value(point) == 0), "{a}, {b}");
        assert_eq!(found.field().degree(), 1 + usize::from(found.reason.is_some()));
        match found.reason {
            Some(Reason::Obstructed(Obstruction::Divisor(p))) => {
                // Hilbert's symbol at an odd prime is the character of the unit that is left.
                let p = p.to_i64().unwrap();
                let unit = if a % p != 0 {
                    a
                } else if b % p != 0 {
                    b
                } else {
                    -a * b / (p * p)
                };
                assert!(a * b % p == 0 && (0..p).all(|r| (r * r - unit).mod_floor(&p) != 0), "{a}, {b}: {p}");
            }
            reason => assert_eq!(reason.is_some(), a < 0 && b < 0),
        }
    }
}

#[test]
fn an_image_of_a_conic_has_the_conics_obstruction() {
    let (q, random) = (&Field::rationals(), &mut Random::new(2));
    for (a, b, obstruction) in [(-1, -1, Obstruction::Real), (-1, 7, Obstruction::Divisor(Int::new(7)))] {
        // The conic a·u² + b·v² = w² is parametrised over Q(√a), and mapped by quadrics over Q.
        let k = &q.adjoin("r", poly(q, &[-a, 0, 1]).coefficients());
        let u = poly(k, &[b, 0, -1]).scale(&k.inv(&k.generator()), k);
        let [v, w] = [poly(k, &[0, 2]), poly(k, &[b, 0, 1])];
        let products = [(&u, &u), (&u, &v), (&u, &w), (&v, &v), (&v, &w)].map(|(f, g)| f.mul(g, k));
        let mut quadric = || products.iter().fold(Poly::ZERO, |sum, f| sum.add(&f.scale(&q.random(random, 4), k), k));
        let found = tested(&implicit(&[quadric(), quadric(), quadric()], 4, k).unwrap(), q);
        assert_eq!(found.reason, Some(Reason::Obstructed(obstruction)));
    }
}

#[test]
fn classical_curves_get_their_usual_parameters() {
    for (f, expected) in [
        ("y^2 = x^3", "x = t^2\ny = t^3"),
        ("y = x^3 - 2*x", "x = t\ny = t^3 - 2*t"),
        ("x^3 + y^3 = 3*x*y", "x = 3*t/(t^3 + 1)\ny = 3*t^2/(t^3 + 1)"),
        ("x^101 = y^100", "x = t^100\ny = t^101"),
        ("(y - x)^3 = x^2", "x = t^3\ny = t^3 + t^2"),
        ("2*x = 3", "x = 3/2\ny = t"),
        ("x*y*z = x^3 + y^3", "x = t\ny = t^2\nz = t^3 + 1"),
    ] {
        assert_eq!(of_text(f, "QQ").unwrap().to_string(), expected);
    }
    // The covariants of so symmetric a curve have a high degree, and bring in the primes up to that.
    assert_eq!(of_text("y^2 = (x - 1)^11", "QQ").unwrap().to_string(), "x = t^2 + 1\ny = t^11");
    // One branch at infinity gives polynomials.
    for field in ["QQ", "GF(5)", "QQ[i]/(i^2+1)"] {
        let found = of_text("4*x^3 - 3*x = 8*y^4 - 8*y^2 + 1", field).unwrap();
        assert!(found.fractions.iter().all(|[_, denominator]| denominator.is_constant()), "{found}");
    }
}

#[test]
fn over_a_number_field_only_what_is_proved_is_said() {
    let reason = |f, field| of_text(f, field).unwrap().reason;
    assert_eq!(reason("x^2 + y^2 + 1", "QQ[i]/(i^2+1)"), None);
    assert_eq!(reason("x^2 + y^2 + 1", "QQ[r]/(r^3-2)"), Some(Reason::OddDegree(Obstruction::Real)));
    assert_eq!(reason("x^2 + y^2 + 1", "QQ[r]/(r^2-2)"), Some(Reason::Local(Obstruction::Real)));
    assert_eq!(reason("x^2 + y^2 - 3", "QQ[r]/(r^2-7)"), Some(Reason::Local(Obstruction::Divisor(Int::new(3)))));
    // Conjugation takes r to −r. The norm of 3 + 2i is 13, and 2 is no square modulo that.
    assert_eq!(reason("x^2 + y^2 - r", "QQ[r]/(r^2-2)"), Some(Reason::Local(Obstruction::Real)));
    assert_eq!(
        reason("x^2 - 2*y^2 - 3 - 2*i", "QQ[i]/(i^2+1)"),
        Some(Reason::Local(Obstruction::Divisor(Int::new(13))))
    );
    // Modulo the prime 3, the field has nine elements, and 1 + i generates their units.
    assert_eq!(reason("x^2 - (1+i)*y^2 - 3", "QQ[i]/(i^2+1)"), Some(Reason::Local(Obstruction::Divisor(Int::new(3)))));
    // The only obstruction is at 2, which splits.
    assert_eq!(reason("x^2 + y^2 + 1", "QQ[r]/(r^2+7)"), Some(Reason::Undecided));
}

#[test]
fn a_conic_through_a_large_point_is_parametrised_over_its_number_field() {
    let random = &mut Random::new(3);
    for field in ["QQ[i]/(i^2+1)", "QQ[r]/(r^2-5)", "QQ[r]/(3*r^2+23)", "QQ[r]/(r^3-2)", "QQ[i]/(i^2+1)[r]/(r^2-2)"] {
        let k = &field.parse::<Field>().unwrap();
        for _ in 0..cases(3) {
            let [a, b, x, y] =
                [(); 4].map(|()| k.add(&k.random(random, 120 / k.degree().pow(2) as i64), &k.generator()));
            let form = Poly2::from_distinct([Term { i: 2, j: 0, c: a }, Term { i: 0, j: 2, c: b }]);
            let f = form.sub(&Poly2::monomial(form.evaluate(&[x, y], k).unwrap(), 0, 0), k);
            assert_eq!(tested(&f, k).field(), k, "{f:?}");
        }
    }
    // Both obstructions over Q are at primes that stay prime, and so vanish.
    assert_eq!(of_text("x^2 + y^2 = 1000003*1000039", "QQ[r]/(r^2-3)").unwrap().reason, None);
}

#[test]
fn a_place_is_found_where_no_smooth_point_is_rational() {
    // Over GF(2) the map takes 0 and 1 to the origin, and infinity to a cusp.
    let k = &Field::prime(2);
    let forms = [poly(k, &[0, 1, 0, 0, 0, 1]), poly(k, &[0, 1, 0, 1]), poly(k, &[1, 1, 1])];
    assert_eq!(tested(&implicit(&forms, 5, k).unwrap(), k).field(), k);
}

#[test]
fn a_curve_that_the_first_primes_mistake_is_not_misread() {
    let product = primes().take(3).fold(Int::ONE, |product, ring| &product * &ring.p().into());
    let error = of_text(&format!("(x^2 + y^2)^2 - x^2 + y^2 + {product}"), "QQ").unwrap_err();
    assert!(error.to_string().contains("genus 1"), "{error}");
    // Modulo those primes the constant is 1, but it is negative.
    let found = of_text(&format!("x^2 + y^2 = (1 - {product})*x^2*y^2"), "QQ").unwrap();
    assert_eq!(found.reason, Some(Reason::Obstructed(Obstruction::Real)));
}

#[test]
fn other_curves_are_refused_with_the_cause() {
    for field in ["QQ", "GF(7)"] {
        for (f, cause) in [
            ("y^2 = x^3 + 1", "genus 1"),
            ("x^2 + y^2", "reducible"),
            ("(x - 1)*(y - x^2)", "reducible"),
            ("x^2 - y^4", "reducible"),
            ("z*(y*z - x^2)", "reducible"),
            ("(y - x^2)^2", "repeated"),
            ("3 + 0*x", "constant"),
            ("0*x", "zero"),
        ] {
            let error = of_text(f, field).unwrap_err();
            assert!(matches!(&error, Error::Invalid(text) if text.contains(cause)), "{f}: {error}");
        }
    }
}

#[test]
fn factoring_is_spared_where_it_can_be_and_is_limited() {
    // Both primes are 1 modulo 4, so their product is a sum of two squares.
    let (p, q) = ("(10^40 + 121)", "(10^50 + 577)");
    assert_eq!(of_text(&format!("x^2 + y^2 = {p}"), "QQ").unwrap().reason, None);
    assert_eq!(of_text(&format!("x^2 + y^2 = 5*({p}*{q})^2"), "QQ").unwrap().reason, None);
    assert_eq!(of_text(&format!("x^2 + y^2 = 1000033*{p}"), "QQ").unwrap().reason, None);
    // These primes fill a word, and are 1 and 3 modulo 4.
    assert_eq!(of_text("x^2 + y^2 = 2^64 - 59", "QQ").unwrap().reason, None);
    assert!(of_text("x^2 + y^2 = 2^64 - 189", "QQ").unwrap().reason.is_some());
    assert!(of_text(&format!("x^2 + y^2 = 3*{p}*{q}"), "QQ").unwrap().reason.is_some());
    let parser = Parser::new(&Field::rationals());
    let hard = parser.curve(&format!("x^2 + y^2 = {p}*{q}")).unwrap();
    let timed = parametrize(&hard, &Options::default().timeout(Duration::from_millis(20)));
    assert!(matches!(timed, Err(Error::Limit(Limit::Time))), "{timed:?}");
    let long = of_text("x^2 + y^2 = (2^1279 - 1)*(2^2203 - 1)", "QQ");
    assert!(matches!(long, Err(Error::Limit(Limit::Factoring))), "{long:?}");
}

#[test]
fn what_is_said_of_a_square_root_holds_for_any_modulus() {
    for n in (3_i64..200).step_by(2) {
        for a in (1..n).filter(|a| a.gcd(&n) == 1) {
            match square_root(&a.into(), &n.into(), &Field::rationals()).unwrap() {
                Root::Found(root) => assert_eq!(root.to_i64().unwrap().pow(2) % n, a),
                Root::Missing => assert!((1..n).all(|r| r * r % n != a)),
                Root::Unknown => assert!((2..n).any(|p| n % p == 0)),
            }
        }
    }
}

#[test]
fn the_proof_refuses_a_wrong_map_and_a_double_cover() {
    let k = &Field::rationals();
    let (cusp, one) = (poly2(k, &[(1, 0, 2), (-1, 3, 0)]), Poly::one());
    let holds = |x: &[i64], y: &[i64]| is_birational(&cusp, [[&poly(k, x), &one], [&poly(k, y), &one]], k).unwrap();
    assert!(holds(&[0, 0, 4], &[0, 0, 0, 8]));
    assert!(!holds(&[0, 0, 4], &[0, 0, 0, 7]));
    assert!(!holds(&[0, 0, 0, 0, 1], &[0, 0, 0, 0, 0, 0, 1]));
    assert!(!holds(&[1], &[1]));
}
