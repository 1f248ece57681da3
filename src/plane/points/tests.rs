use super::*;
use crate::arithmetic::poly::Poly;
use crate::arithmetic::random::Random;
use crate::plane::points::testing::{curve, projective_image, random_projectivity};
use crate::testing::{fields, random_poly2};
use crate::{Parser, intersection_multiplicity};

fn pair(field: &str, texts: [&str; 2]) -> [Expanded; 2] {
    Parser::new(&field.parse().unwrap()).curves(texts).unwrap().curves.map(|f| f.terms())
}

fn meet(field: &str, f: &str, g: &str) -> Intersections {
    let [f, g] = pair(field, [f, g]);
    intersections(&f.curve(), &g.curve(), &Options::default()).unwrap()
}

/// The degrees and multiplicities of the orbits.
fn cycle(found: &Intersections) -> Vec<(usize, u64)> {
    let mut cycle: Vec<_> = found.orbits().iter().map(|(orbit, n)| (orbit.degree(), *n)).collect();
    cycle.sort_unstable();
    cycle
}

fn decimals(field: &str, f: &str, g: &str) -> Vec<String> {
    let orbits = meet(field, f, g).orbits;
    let points = orbits.iter().flat_map(|(orbit, _)| orbit.approximations(&Options::default()).unwrap());
    points.map(|point| format!("{point}{}", if point.is_real() { " real" } else { "" })).collect()
}

/// Reads each orbit back from its text, and asks the blowups for its multiplicity.
fn assert_orbits_paste_back(found: &Intersections) {
    let [f, g] = &found.curves;
    let texts = split_common_component(f, g, &f.field).unwrap().1.map(|curve| curve.to_string());
    for (orbit, multiplicity) in found.orbits() {
        let parser = Parser::new(&orbit.field().to_string().parse().unwrap());
        let point = parser.coordinates(orbit.coordinates()).unwrap();
        let [f, g] = parser.curves_at([&texts[0], &texts[1]], &point).unwrap().curves;
        let again = intersection_multiplicity(&f, &g, &point, &Options::default()).unwrap();
        assert_eq!(again, Multiplicity::Finite(*multiplicity), "{f} and {g} at {point} over {}", orbit.field());
    }
}

#[test]
fn random_curves_meet_bezouts_number_of_times_at_points_that_paste_back() {
    let mut random = Random::new(1);
    for k in fields() {
        for round in 0..24 {
            // Few terms make for crowded fibres, singular points and meetings at infinity.
            let high = if k.characteristic() == 0 && k.height() > 0 { 3 } else { 5 };
            let [f, g] = [(); 2].map(|()| curve(random_poly2(&k, &mut random, 2 + round % 5, 0, high), &k));
            let found = intersections(&f.curve(), &g.curve(), &Options::default()).unwrap();
            assert_orbits_paste_back(&found);
            let affine = found.orbits().iter().filter(|(orbit, _)| !orbit.is_at_infinity());
            let mut affine = Multiplicity::Finite(affine.map(|(orbit, n)| orbit.degree() as u64 * n).sum());
            match found.common_component() {
                None => assert_eq!(found.total(), f.degree * g.degree),
                Some(_) => affine = Multiplicity::Infinite,
            }
            assert_eq!(affine_total(&f.curve(), &g.curve(), &Options::default()).unwrap(), affine, "{f} and {g}");
        }
    }
}

#[test]
fn a_projective_map_keeps_the_orbits() {
    let mut random = Random::new(2);
    for k in fields() {
        for round in 0..8 {
            let high = if k.characteristic() == 0 && k.height() > 0 { 3 } else { 4 };
            let curves = [(); 2].map(|()| curve(random_poly2(&k, &mut random, 2 + round % 3, 1, high), &k));
            let map = random_projectivity(&k, &mut random);
            let images = curves.each_ref().map(|f| projective_image(f, &map));
            let [before, after] =
                [&curves, &images].map(|[f, g]| intersections(&f.curve(), &g.curve(), &Options::default()).unwrap());
            assert_eq!(cycle(&before), cycle(&after), "{} and {} over {k}", curves[0], curves[1]);
        }
    }
}

#[test]
fn large_orbits_that_share_vertical_lines_are_separated() {
    for (field, f, g, expected) in [
        ("QQ", "x^5 - 2", "y^4 - 3", vec![(20, 1)]),
        ("QQ", "(x^5 - 2)^2", "(y^2 - x)^3", vec![(10, 6)]),
        ("QQ", "(x^17 - 2)*y - 1", "(x^17 - 2)*y^2 - 1", vec![(1, 19), (1, 306), (17, 1)]),
        ("QQ[i]/(i^2+1)", "x^3 - 2", "y^3 - i - 2", vec![(9, 1)]),
        // Over GF(2) every one of the three projections puts two of these points in one fibre.
        ("GF(2)", "(x^5 + x^2 + 1)^2", "(y^2 + y + 1)^2", vec![(10, 4)]),
        ("GF(2)", "x^5 + x^2 + 1", "y^5 + y^2 + 1", vec![(5, 1); 5]),
        ("GF(4)", "x^3 + a", "y^5 + y^2 + 1", vec![(15, 1)]),
    ] {
        let found = meet(field, f, g);
        assert_eq!(cycle(&found), expected, "{f} and {g}");
        assert_orbits_paste_back(&found);
    }
}

#[test]
fn curves_that_meet_at_infinity_at_an_irrational_slope_have_their_affine_points() {
    // With u = y − ix the equations are y = −u⁵ = u³, so u = 0 three times, or u = ±i.
    let found = meet("QQ[i]/(i^2+1)", "(y - i*x)^5 + y", "(y - i*x)^3 - y");
    assert_eq!(cycle(&found), [(1, 1), (1, 1), (1, 3), (1, 10)]);
    assert_orbits_paste_back(&found);
}

#[test]
fn a_coordinate_that_generates_a_large_orbit_is_its_generator() {
    for field in ["QQ", "QQ[w]/(w^2+7)"] {
        // The orbits of ten points are those with y = x and y = −x.
        let found = meet(field, "x^10 - 2", "y^10 - 2");
        let short: Vec<_> = found.orbits().iter().filter(|(orbit, _)| orbit.degree() == 10).collect();
        assert_eq!(short.len(), 2);
        for (orbit, _) in short {
            assert_eq!(orbit.field().to_string(), format!("{field}[a]/(a^10-2)"));
            assert_eq!(orbit.coordinates().map(|c| c.replace('-', "")), ["a", "a", "1"]);
        }
    }
}

#[test]
fn a_quadratic_orbit_is_written_with_a_square_root() {
    let found = meet("QQ", "9x^2 - 3x - 11", "y - 1");
    assert_eq!(found.orbits()[0].0.field().to_string(), "QQ[a]/(a^2-5)");
    assert_eq!(found.orbits()[0].0.coordinates(), ["1/2*a+1/6", "1", "1"]);
}

#[test]
fn common_components_constants_and_zero_get_plain_answers() {
    for (f, g, common, degrees) in [
        ("(x - y)^2*(x - 1)", "(2y - 2x)*(y - x^2)", Some("x - y"), [2, 2]),
        ("z^2*x", "z*(y^2 - x*z)", Some("z"), [2, 2]),
        ("z", "y^2*z - x^3", None, [1, 3]),
        ("0", "x*y - 1", Some("x*y - 1"), [0, 0]),
        ("0", "0", Some("0"), [0, 0]),
        ("0", "3", None, [0, 0]),
        ("3", "x^2 + y", None, [0, 2]),
        ("x - 1", "x^2 - 2", None, [1, 2]),
    ] {
        let found = meet("QQ", f, g);
        assert_eq!(found.common_component().map(Curve::to_string).as_deref(), common);
        assert_eq!((found.degrees(), found.total()), (degrees, degrees[0] * degrees[1]));
    }
}

#[test]
fn huge_exponents_are_refused_but_have_an_affine_total() {
    let [f, g] = pair("QQ", ["y - x^1000000000", "y^2 - x"]);
    assert!(matches!(
        intersections(&f.curve(), &g.curve(), &Options::default()),
        Err(Error::Limit(Limit::Elimination))
    ));
    assert_eq!(affine_total(&f.curve(), &g.curve(), &Options::default()).unwrap(), Multiplicity::Finite(2_000_000_000));
}

#[test]
fn decimals_are_those_of_known_numbers() {
    assert_eq!(
        decimals("QQ", "x^2 - 2", "3y - 1"),
        ["(-1.414213562, 0.3333333333) real", "(1.414213562, 0.3333333333) real"]
    );
    assert_eq!(decimals("QQ", "x^2 + 1", "y - 10^400*x - 10^400"), ["(-i, 1e400-1e400i)", "(i, 1e400+1e400i)"]);
    assert_eq!(decimals("QQ", "x^2 + y^2", "x^2 + y^2 - 1"), ["(1 : -i : 0)", "(1 : i : 0)"]);
    assert_eq!(
        decimals("QQ[s]/(s^2-2)", "x^2 - s", "y - s"),
        ["(-1.189207115, 1.414213562) real", "(1.189207115, 1.414213562) real"]
    );
    assert_eq!(
        decimals("QQ[i]/(i^2+1)", "x^2 - i", "y"),
        ["(-0.7071067812-0.7071067812i, 0)", "(0.7071067812+0.7071067812i, 0)"]
    );
}

#[test]
fn decimals_survive_clusters_and_cancellation() {
    // Mignotte's polynomial has two real roots within 10⁻¹⁰⁹ of 10⁻¹⁰, where 10¹⁰·x − 1 = ±x¹⁰/√2.
    let points = decimals("QQ", "x^20 - 2*(10^10*x - 1)^2", "y - 10^10*x + 1");
    for y in ["-7.071067812e-101", "7.071067812e-101"] {
        assert!(points.contains(&format!("(1e-10, {y}) real")), "{points:?}");
    }
    assert_eq!(points.iter().filter(|point| point.ends_with("real")).count(), 4);
    // With the other sign, that pair leaves the real line.
    let points = decimals("QQ", "x^20 + 2*(10^10*x - 1)^2", "y");
    assert!(points.contains(&"(1e-10+7.071067812e-111i, 0)".into()), "{points:?}");
    // Wilkinson's polynomial, less 1: its roots are within 10⁻²⁰ of 1, 2, …, 30.
    let product: String = (1..=30).map(|n| format!("(x - {n})")).collect();
    let expected: Vec<_> = (1..=30).map(|n| format!("({n}, 0) real")).collect();
    assert_eq!(decimals("QQ", &format!("{product} - 1"), "y"), expected);
}

/// The orbits of the search by primes, checked by pasting them back and against the plain search.
fn assert_as_plain(f: &Expanded, g: &Expanded) {
    let [fast, plain] = [false, true].map(|is_plain| find(f, g, is_plain, &f.field).unwrap());
    assert_eq!(cycle(&fast), cycle(&plain), "{f} and {g}");
    assert_orbits_paste_back(&fast);
}

#[test]
fn lifted_orbits_are_those_of_the_plain_search() {
    let (k, random) = (&Field::rationals(), &mut Random::new(3));
    for round in 0..12 {
        let [f, g] = [(); 2].map(|()| random_poly2(k, random, 4 + round % 4, 0, 3));
        // Even powers put two points on each line, and squares make them multiple.
        let [f, g] = [f, g].map(|f| f.map_exponents(|i, j| (i, 2 * j)));
        let f = if round % 3 == 0 { f.mul(&f.add(&g, k), k).unwrap() } else { f };
        assert_as_plain(&curve(f, k), &curve(g, k));
    }
    for [f, g] in [
        ["(y - x)*(y + x^2) + (x^3 - 2)*y^3", "(y - x)*(y + x^2) + (x^3 - 2)*(y^3 + (x^3 - 2)*y + x*(y - x))"],
        ["(y^2 - x)*(y - 1)", "(x^3 - 2)*(y^3 - x^2 + 1) + (y - 1)*(y^2 - x)"],
        ["(y - x - (x^3 - 2)^2)*(y + x^2 - x^3 + 2)", "(y - x)*(y + x^2)*(y - 7)"],
        ["(y - x)^2 - (x^3 - 2)^2", "(y - x)^3 - (x^3 - 2)^2*(y + 1)"],
    ] {
        let [f, g] = pair("QQ", [f, g]);
        assert_as_plain(&f, &g);
    }
}

#[test]
fn primes_of_bad_reduction_do_not_mislead() {
    let primes: Vec<_> =
        crate::arithmetic::elimination::transform_primes().map(|p| p.p().to_string()).take(9).collect();
    for p in [primes[0].clone(), primes[..8].join("*"), primes.join("*")] {
        for texts in [
            // Modulo P: a second point joins each line; two points merge; the curves share a component; degrees drop.
            ["(y - x)*(y + x^2)*(y - 1) + x^5 - 2", "(y - x)*(y + x^2 + P)*(y + 3) + (x^5 - 2)*y"],
            ["((y - x)^2 - P^2)*(y - 1) + x^5 - 2", "((y - x)^2 - P^2)*(y + 3) + (x^5 - 2)*y"],
            ["(y^2 - x)*(y - 1) + P*(x^5 - 2)", "(y^2 - x)*(y + x) + P*(x^5 - 2)*(y + 2)"],
            ["P*y^4 + y^2 - x^3", "P*x^3 + x*y^3 - 2"],
        ] {
            let texts = texts.map(|text| text.replace('P', &format!("({p})")));
            let [f, g] = pair("QQ", [&texts[0], &texts[1]]);
            let [fast, plain] = [false, true].map(|is_plain| find(&f, &g, is_plain, &f.field).unwrap());
            assert_eq!(cycle(&fast), cycle(&plain), "{f} and {g}");
            assert!(fast.orbits().iter().all(|(orbit, _)| lies_on(orbit, &f) && lies_on(orbit, &g)), "{f} and {g}");
        }
    }
}

/// Evaluates the homogeneous equation at the orbit's point, modulo a prime that no search uses.
fn lies_on(orbit: &Orbit, f: &Expanded) -> bool {
    let k = &Field::prime((1 << 61) - 1);
    let image =
        |c: &[Elem]| -> Poly { c.iter().map(|c| Elem::from_residue(k.modular().unwrap().image(c).unwrap())).collect() };
    let modulus = orbit.field().levels().first().map_or(Poly::one().raised(1), |level| image(&level.modulus));
    let point = orbit.point().coordinates.iter().map(|c| image(c.coefficients(1))).collect::<Vec<_>>();
    let value = f.affine.terms().iter().fold(Poly::ZERO, |sum, term| {
        let powers = point.iter().zip([term.i, term.j, f.degree - term.degree()]);
        let factors = powers.flat_map(|(c, exponent)| std::iter::repeat_n(c, exponent as usize));
        sum.add(&factors.fold(image(std::slice::from_ref(&term.c)), |a, b| a.mul(b, k).div_rem(&modulus, k).1), k)
    });
    value.is_zero()
}
