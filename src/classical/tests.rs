//! Plücker's formulas, biduality, and searches through all points of a small field.

use super::{dual, flexes, image};
use crate::arithmetic::field::{Elem, Field};
use crate::arithmetic::poly::{Poly, Poly2, Term};
use crate::arithmetic::random::Random;
use crate::curve::{Curve, Point};
use crate::options::Options;
use crate::testing::{fields, poly2, random_poly, random_poly2};
use crate::{Parser, genus, intersection_multiplicity, singular_points};

fn curve(f: &Poly2, k: &Field) -> Curve {
    Curve::affine(k.clone(), ["x", "y"].map(String::from), f.clone())
}

fn read(text: &str, field: &str) -> Curve {
    Parser::new(&field.parse().unwrap()).curve(text).unwrap()
}

/// The class by Plücker's first formula, and the sum of m − 1 over the branches, from the singular points.
fn class_and_cusps(f: &Curve) -> (u64, u64) {
    let d = f.terms().degree;
    let (mut class, mut cusps) = (d * (d - 1), 0);
    for (orbit, found) in singular_points(f, &Options::default()).unwrap().orbits() {
        let (m, delta, branches) = (found.multiplicity(), found.delta().finite().unwrap(), found.branches().unwrap());
        class -= orbit.degree() as u64 * (2 * delta + m - branches);
        cusps += orbit.degree() as u64 * (m - branches);
    }
    (class, cusps)
}

#[test]
fn pluckers_formulas_hold_on_both_sides_and_the_dual_of_the_dual_is_the_curve() {
    let (random, options, mut biduals) = (&mut Random::new(1), &Options::default(), 0);
    for k in fields().iter().filter(|k| !(1..100).contains(&k.characteristic())) {
        let mut done = 0;
        while done < if k.height() == 0 { 12 } else { 4 } {
            // Few terms make singular points and flexes, at infinity too.
            let (count, top) = (2 + random.below(3) as usize, if k.characteristic() == 0 { 4 } else { 5 });
            let f = curve(&random_poly2(k, random, count, 1, top), k);
            let Some(found) = flexes(&f, options).ok().filter(|found| found.lines().is_none()) else { continue };
            let ((class, cusps), d) = (class_and_cusps(&f), f.terms().degree);
            let weight = |flex: &super::Flex| flex.contact() - flex.multiplicity() - 1;
            let weights: u64 = found.orbits().iter().map(|(orbit, flex)| orbit.degree() as u64 * weight(flex)).sum();
            assert_eq!(weights + 3 * d, cusps + 3 * class, "{f} over {k}");
            let other = dual(&f, options).unwrap();
            assert_eq!(other.degree(), class, "{f} over {k}");
            if class <= 8 {
                assert_eq!(class_and_cusps(other.curve()), (d, weights), "{f} over {k}");
                assert_eq!(genus(other.curve(), options).unwrap().genus(), genus(&f, options).unwrap().genus());
            }
            if class <= if k.height() == 0 { 6 } else { 4 } {
                let back = dual(other.curve(), options).unwrap().curve().terms().affine;
                assert_eq!(back, f.terms().affine.unit_normal(k), "{f} over {k}");
                biduals += 1;
            }
            done += 1;
        }
    }
    assert!(biduals > 15, "{biduals}");
}

/// All elements of a small field.
fn elements(k: &Field) -> Vec<Elem> {
    (0..k.characteristic().pow(k.degree() as u32)).map(|n| k.nth_element(n)).collect()
}

#[test]
fn in_small_characteristic_each_smooth_rational_point_is_a_flex_just_when_its_tangent_says_so() {
    let (random, options, mut seen) = (&mut Random::new(2), &Options::default(), [0; 3]);
    for name in ["GF(2)", "GF(3)", "GF(4)", "GF(5)", "GF(8)", "GF(9)"] {
        let k: &Field = &name.parse().unwrap();
        let (all, p) = (elements(k), k.characteristic());
        let affine = all.iter().flat_map(|x| all.iter().map(|y| vec![x.clone(), y.clone(), Elem::ONE]));
        let far = all.iter().map(|y| vec![Elem::ONE, y.clone(), Elem::ZERO]);
        let points: Vec<_> = affine.chain(far).chain([vec![Elem::ZERO, Elem::ONE, Elem::ZERO]]).collect();
        for round in 0..16 {
            let mut f = random_poly2(k, random, 5, 0, 4);
            if round % 2 == 0 {
                // A combination of 1, x and y with p-th powers as coefficients is not reflexive.
                let q = if p == 2 && round % 4 == 0 { 4 } else { p };
                f = Poly2::ZERO;
                for (a, b) in [(0, 0), (1, 0), (0, 1)] {
                    f = f.add(&random_poly2(k, random, 2, 0, 1).map_exponents(|i, j| (q * i + a, q * j + b)), k);
                }
            }
            let f = curve(&f, k);
            let Ok(found) = flexes(&f, options) else { continue };
            let ([(_, generic)], None) = (found.generic_contacts(), found.lines()) else { continue };
            let (terms, other) = (f.terms(), dual(&f, options).unwrap().curve().terms());
            for coordinates in &points {
                let point = Point { field: k.clone(), coordinates: coordinates.clone() };
                let (chart, at) = point.in_chart().unwrap();
                let g = terms.in_chart(chart);
                let [value, a, b] = [&g, &g.derivative_x(k), &g.derivative_y(k)].map(|g| g.evaluate(&at, k).unwrap());
                if !value.is_zero() || a.is_zero() && b.is_zero() {
                    continue;
                }
                let c = k.neg(&k.add(&k.mul(&a, &at[0]), &k.mul(&b, &at[1])));
                let mut line = vec![a, b];
                line.insert(chart, c);
                let tangent =
                    [(1, 0), (0, 1), (0, 0)].into_iter().zip(&line).map(|((i, j), c)| Term { i, j, c: c.clone() });
                let tangent = crate::curve::Expanded { affine: Poly2::from_distinct(tangent), degree: 1, ..f.terms() };
                let contact =
                    intersection_multiplicity(&f, &tangent.into(), &point, options).unwrap().finite().unwrap();
                let here =
                    found.orbits().iter().filter(|(orbit, _)| orbit.point().in_chart().unwrap() == (chart, at.clone()));
                let listed: Vec<_> =
                    here.filter(|(orbit, _)| orbit.degree() == 1).map(|(_, flex)| flex.contact()).collect();
                assert!(contact >= *generic, "{f} over {k} at {point}");
                assert_eq!(listed, Vec::from_iter((contact > *generic).then_some(contact)), "{f} over {k} at {point}");
                let (chart, at) = Point { field: k.clone(), coordinates: line }.in_chart().unwrap();
                assert!(other.in_chart(chart).evaluate(&at, k).unwrap().is_zero(), "{f} over {k} at {point}");
                seen[usize::from(contact > *generic)] += 1;
                seen[2] += usize::from(*generic > 2);
            }
        }
    }
    assert!(seen.iter().all(|&count| count > 30), "{seen:?}");
}

#[test]
fn the_flexes_of_a_hermitian_curve_are_its_rational_points_and_it_is_its_own_dual() {
    for (q, field) in [(2_u64, "GF(2)"), (3, "GF(9)"), (4, "GF(2)"), (5, "GF(5)")] {
        let f = read(&format!("x^{0} + y^{0} + z^{0}", q + 1), field);
        let found = flexes(&f, &Options::default()).unwrap();
        assert_eq!(found.count(), q * q * q + 1);
        assert!(found.orbits().iter().all(|(_, flex)| (flex.contact(), flex.generic_contact()) == (q + 1, q)));
        assert_eq!(dual(&f, &Options::default()).unwrap().curve(), &f);
    }
}

#[test]
fn components_keep_their_own_flexes_and_duals() {
    let options = &Options::default();
    let found = flexes(&read("x*z*(y^3*z + y*z^3 - x^4)*(y^2*z - x^3 - x^2*z - z^3)", "GF(3)"), options).unwrap();
    assert_eq!(found.lines().unwrap().to_string(), "x*z");
    assert_eq!(found.generic_contacts().iter().map(|part| part.1).collect::<Vec<_>>(), [2, 3]);
    // An ordinary elliptic curve in characteristic 3 has three points of order dividing 3.
    assert_eq!(found.count(), 28 + 3);

    // The nucleus of the first conic is the origin, where the other two meet. Each dual is the nucleus as a line.
    let f = read("(x*y + z^2)*(y*z + x^2)*(x*z + y^2)", "GF(2)");
    assert_eq!(dual(&f, options).unwrap().curve().to_string(), "x*y*z");
    assert_eq!(dual(&read("x*y + 1", "GF(2)"), options).unwrap().curve(), &read("z", "GF(2)"));
    assert!(dual(&read("x^3 - 2*y^3", "QQ"), options).is_err());
}

#[test]
fn each_branch_of_a_singular_point_is_judged_by_itself() {
    for (text, expected) in [
        ("y^2 - x^2 - x^3", &[][..]),
        ("y^2 - x^3", &[]),
        ("(x^2 + y^2)^2 - x^2 + y^2", &[[1, 3], [1, 3]]),
        ("x^2 + y^2 + x^4", &[[1, 3], [1, 3]]),
        ("x*y + x^3 + y^5", &[[1, 4]]),
        ("(y - x^2)^2 - x^5", &[[2, 4]]),
        ("y*(y - x^7)*(y - x^2)", &[[1, 7]]),
    ] {
        let found = flexes(&read(text, "QQ"), &Options::default()).unwrap();
        let at_origin = found.orbits().iter().filter(|(orbit, _)| orbit.point().to_string() == "(0 : 0 : 1)");
        let orders: Vec<_> = at_origin.map(|(_, flex)| [flex.multiplicity(), flex.contact()]).collect();
        assert_eq!(orders, expected, "{text}");
    }
}

#[test]
fn an_image_holds_its_parametrisation_and_a_power_of_the_letter_multiplies_the_degree() {
    let random = &mut Random::new(3);
    for k in &fields() {
        for _ in 0..6 {
            let sides = [3, 2, 4, 2].map(|most| {
                let degree = random.below(most) as usize;
                random_poly(k, random, degree)
            });
            let [a, b, c, d] = &sides;
            if sides.iter().all(Poly::is_constant) || !a.is_coprime(b, k).unwrap() || !c.is_coprime(d, k).unwrap() {
                continue;
            }
            let found = image([[a, b], [c, d]], k).unwrap();
            let (f, mut value) = (&found.equation, Poly::ZERO);
            for Term { i, j, c: factor } in f.terms() {
                let powers = [(a, *i), (b, f.degree_x() - i), (c, *j), (d, f.degree_y() - j)];
                let factors = powers.into_iter().flat_map(|(p, n)| vec![p; n as usize]);
                value = value.add(&factors.fold(Poly::constant(factor.clone()), |all, p| all.mul(p, k)), k);
            }
            assert!(value.is_zero(), "{sides:?} over {k}");
            assert_eq!(genus(&curve(f, k), &Options::default()).unwrap().genus(), 0);

            let of_cube =
                |p: &Poly| Poly2::from_rows([p.clone()]).map_exponents(|i, _| (3 * i, 0)).rows().unwrap().remove(0);
            let [a, b, c, d] = &sides.each_ref().map(of_cube);
            let thrice = image([[a, b], [c, d]], k).unwrap();
            assert_eq!((&thrice.equation, thrice.degree), (f, 3 * found.degree));
        }
    }
}

#[test]
fn a_parametrisation_is_read_in_each_spelling_and_no_other_pair_is() {
    let parser = Parser::new(&Field::rationals());
    let cusp = poly2(&Field::rationals(), &[(1, 3, 0), (-1, 0, 2)]);
    for text in [
        "(t^2, t^3)",
        "c(t) = (t^2, t^3)",
        "x(t) = t^2, y(t) = t^3",
        "(u, v) = (t^2, t^3)",
        "(1/s^2, s^-3)",
        "(x, y) = (t^2, t^3)",
        "y = t^3, x = t^2",
        "x = t^2\ny = t^3\n",
        "x(t) = t²\r\ny(t) = t³",
        "C: x = t^2, y = t^3",
        "C: (x, y) = (t^2, t^3)",
        "$\\left(t^2, t^3\\right)$",
    ] {
        let read = parser.curves([text]).unwrap();
        assert_eq!((&read.curves[0].terms().affine, read.warnings.len()), (&cusp, 0), "{text}");
    }
    let read = parser.curves(["(t^4, t^6)", "z"]).unwrap();
    assert_eq!(read.curves[0].to_string(), "x^3 - y^2*z");
    assert!(read.warnings[0].contains("degree 2"));
    for text in
        ["(x^2, x^3)", "(1, 2)", "(s, t)", "[t^2, t^3]", "t^2, t^3", "(t, t^2, t^3)", "(t - t, 1)", "(t = 1, t)"]
    {
        assert!(parser.curve(text).is_err(), "{text}");
    }
    assert!(parser.curve("x = t^2\ny = t^3\nz = t").is_err() && parser.curve("C:\n").is_err());
    assert_eq!(parser.curve("f = x^3 -\ny = 0").unwrap().to_string(), "x^3 - y");
    assert!(parser.curves(["(t^2, t^3)", "v"]).is_err() && parser.curves(["(t^2, t^3)", "y - t"]).is_err());
}
