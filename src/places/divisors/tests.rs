//! Orders are measured here along the series of `branches`, which shares only the resolution with the code under test.

use super::forms::Forms;
use super::kernel::{kernel, plain};
use super::poles::check_poles;
use super::riemann_roch::{Route, basis};
use super::semigroup::gaps;
use super::system::System;
use super::*;
use crate::arithmetic::field::{Elem, Field};
use crate::arithmetic::poly::{Poly, Poly2};
use crate::arithmetic::random::Random;
use crate::curve::{Curve, Expanded, Point};
use crate::germs::branches::branches;
use crate::germs::branches::place::Place;
use crate::options::Options;
use crate::plane::{intersections, singular_points};
use crate::testing::{cases, fields, poly2, random_poly2, random_unit, towers};

fn curve(f: Poly2, k: &Field) -> Curve {
    Curve::affine(k.clone(), ["x".into(), "y".into()], f)
}

/// For each orbit of branches at the point, its size and the order there of a form; `terms` bounds the orders.
fn orders(f: &Curve, point: &Point, form: &Poly2, degree: u64, terms: u64) -> Vec<(i64, i64)> {
    let over_point = Expanded { field: point.field.clone(), ..f.terms() };
    let local = Expanded { affine: form.clone(), degree, ..over_point.clone() }.in_chart(point.chart()).into_owned();
    let found = branches(&over_point.curve(), point, terms, &Options::default()).unwrap();
    let order = |orbit: &crate::BranchOrbit| {
        let (k, n) = (orbit.field(), terms as usize);
        let [x, y] = orbit.series.each_ref().map(|series| series.rows().unwrap().pop().unwrap_or_default());
        let horner = |at: &Poly, coefficients: Vec<Poly>| {
            coefficients.iter().rev().fold(Poly::ZERO, |sum, c| sum.mul_low(at, n, k).add(c, k))
        };
        let row = |row: Poly| horner(&x, row.into_coefficients().into_iter().map(Poly::constant).collect());
        let value = horner(&y, local.rows().unwrap().into_iter().map(row).collect());
        (orbit.degree() as i64, value.order().unwrap_or(n) as i64)
    };
    found.orbits().iter().map(order).collect()
}

/// Curves of low degree that tend to be singular at the origin and at infinity, with conjugate branches too.
fn models(k: &Field, random: &mut Random, count: u64) -> Vec<(Curve, Model)> {
    let mut draw = || {
        let (degree, low) = (3 + random.below(if k.characteristic() == 0 { 2 } else { 4 }), random.below(4));
        let top = 2 + random.below(degree - 1);
        let f = random_poly2(k, random, 4, low, degree).add(&poly2(k, &[(1, random.below(2), top), (1, degree, 0)]), k);
        let f = curve(if random.below(2) == 0 { f } else { f.transposed() }, k);
        Model::new(&f, &Options::default()).ok().map(|model| (f, model))
    };
    std::iter::repeat_with(&mut draw)
        .flatten()
        .filter(|(_, model)| model.curve.degree > 1)
        .take(cases(count) as usize)
        .collect()
}

/// The singular points, and those on the y-axis and at infinity; each orbit once.
fn some_points(f: &Curve) -> Vec<Point> {
    let (options, k) = (&Options::default(), &f.field);
    let singular = singular_points(f, options).unwrap();
    let mut points: Vec<_> = singular.orbits().iter().map(|(orbit, _)| orbit.point().clone()).collect();
    let lines = f.terms().with_equation(poly2(k, &[(1, 1, 0)]), 1).curve();
    let lines = Expanded { variables: ["x", "y", "z"].map(String::from).into(), ..lines.terms() }.curve();
    for (orbit, _) in intersections(f, &lines, options).unwrap().orbits() {
        let over_point = Expanded { field: orbit.field().clone(), ..f.terms() }.curve();
        if crate::singularity(&over_point, orbit.point(), options).unwrap().multiplicity() == 1 {
            points.push(orbit.point().clone());
        }
    }
    points
}

/// Whether no combination of the functions vanishes on the curve, as their series at a smooth point show.
fn are_independent(basis: &[[Poly2; 2]], model: &Model) -> bool {
    let is_pole = |place: &Place| basis.iter().any(|[_, below]| place.order_of(below, below.degree()).unwrap() > 0);
    let (f, k) = (model.curve.curve(), &model.k);
    let line = |c: i64| curve(poly2(k, &[(1, 1, 0), (1, 0, c.unsigned_abs() / 2), (c, 0, 0)]), k);
    let points = (1..).flat_map(|c| intersections(&f, &line(c), &Options::default()).unwrap().orbits().to_vec());
    let affine = points.filter(|(orbit, _)| !orbit.is_at_infinity());
    let mut places = affine.flat_map(|(orbit, _)| Place::all_at(&model.curve, orbit.point(), k).unwrap());
    let place = places.find(|place| !is_pole(place)).unwrap();
    let terms = 2 * basis.len() + 2 * model.genus as usize + 20;
    let mut along = place.expansion(terms as u64).unwrap();
    let mut series = |parts: &[Poly2; 2]| {
        let [above, below] = parts.each_ref().map(|part| along.form(part, part.degree()).unwrap());
        along.quotient(&above, &below, terms).unwrap()
    };
    let columns: Vec<_> = basis.iter().map(&mut series).collect();
    let rows = (0..terms).map(|n| columns.iter().map(|series| series.coefficient(n).clone()).collect());
    kernel(rows.collect(), basis.len(), &place.field).unwrap().is_empty()
}

#[test]
fn functions_have_the_poles_and_zeros_that_the_divisor_allows() {
    let (random, options, mut functions) = (&mut Random::new(1), &Options::default(), 0);
    for k in fields() {
        for (f, model) in models(&k, random, if k.characteristic() == 0 { 2 } else { 6 }) {
            let (mut divisor, mut named, mut degree) = (Divisor::default(), Vec::new(), 0);
            let at_infinity_only = random.below(3) == 0;
            for point in some_points(&f) {
                let (mut count, mut coefficients, index) = (0, Vec::new(), (point.field.degree() / k.degree()) as i64);
                for (size, _) in orders(&f, &point, &poly2(&k, &[(1, 0, 0)]), 0, 1) {
                    let is_zero = at_infinity_only && point.chart() == 2;
                    let times = random.between(-1, if is_zero { 0 } else { 3 / (size * index) + 1 });
                    divisor = divisor.with_branches(times, &point, count + 1..=count + size as u64);
                    (count, degree) = (count + size as u64, degree + times * size * index);
                    coefficients.push(times);
                }
                named.push((point, coefficients));
            }
            let routes = [None, Some(Route::BrillNoether), Some(Route::PrincipalParts)];
            let bases = routes.map(|route| basis(&model, divisor.on(&model).unwrap(), route).unwrap());
            assert!(bases.iter().all(|basis| basis.len() == bases[0].len()), "{f}");
            assert!(bases[0].len() as i64 > degree - model.genus as i64, "{f}");
            assert!(k.characteristic() == 0 || bases.iter().all(|basis| are_independent(basis, &model)), "{f}");
            for parts in bases.iter().flat_map(|basis| {
                basis.get(random.below(basis.len() as u64 + 1) as usize / 2).into_iter().chain(basis.last())
            }) {
                let function = RationalFunction { parts: parts.clone().map(|part| curve(part, &k)) };
                let n = parts[0].degree().max(parts[1].degree());
                // Each branch with its degree and the order of the function, where the denominator vanishes `zeros` times.
                let at = |point: &Point, zeros: u64| {
                    let [above, below] = parts.each_ref().map(|part| orders(&f, point, part, n, zeros + 2));
                    let index = (point.field.degree() / k.degree()) as i64;
                    above.into_iter().zip(below).map(move |(above, below)| (above.0 * index, above.1 - below.1))
                };
                let mut poles = 0;
                for (point, coefficients) in &named {
                    for ((size, order), times) in at(point, n * model.curve.degree).zip(coefficients) {
                        assert!(order >= -times, "{function} on {f} at {point}");
                        poles += size * order.min(0);
                    }
                }
                let variables = ["x", "y", "z"].map(String::from).into();
                let denominator = Expanded { affine: parts[1].clone(), degree: n, variables, field: k.clone() };
                for (orbit, zeros) in intersections(&f, &denominator.curve(), options).unwrap().orbits() {
                    poles -= at(orbit.point(), *zeros).map(|(size, order)| size * order.min(0)).sum::<i64>();
                }
                assert_eq!(poles, 0, "{function} on {f} has a pole elsewhere");
                functions += 1;
            }
        }
    }
    assert!(functions > 60, "{functions}");
}

#[test]
fn a_spoiled_basis_is_caught() {
    // The last function of each list lies just outside the space, and the others lie in it.
    let examples: [(&str, &str, &[[&str; 2]]); 8] = [
        ("y^2 - x^3 - 1", "2*(0, 1)", &[["y + 1", "x^2"], ["y + 1", "x^3"]]),
        // The other point above x = 0, and the further zeros of a denominator with y.
        ("y^2 - x^3 - 1", "3*(0, 1)", &[["y + 1", "x^3"], ["y + 1 + x^2", "x^3"]]),
        ("y^2 - x^3 - 1", "3*(0, 1)", &[["1", "y - 1"], ["1", "y - 1 + x"]]),
        // Infinity, whether the divisor names it or not.
        ("y^2 - x^3 - 1", "2*(0, 1)", &[["x", "1"]]),
        ("y^2 - x^3 - 1", "40*(0 : 1 : 0)", &[["x^20", "1"], ["x^19*y", "1"]]),
        // A zero, where terms have to cancel.
        ("y^2 - x^3 - 1", "6*(0 : 1 : 0) - 4*(0, 1)", &[["2*y - 2 - x^3", "1"], ["y - 1", "1"]]),
        // A singular point, where both parts vanish.
        ("y^2 - x^3", "2*(0 : 1 : 0)", &[["y", "x"], ["x", "y"]]),
        ("y^2 - x^3 - x^2", "(0, 0) branches 1 and 2", &[["1", "x"], ["1", "y - x"]]),
    ];
    for field in ["QQ", "GF(7)", "GF(25)", "QQ[a]/(a^2-2)"] {
        let parser = crate::Parser::new(&field.parse().unwrap());
        for (f, divisor, functions) in examples {
            let model = Model::new(&parser.curve(f).unwrap(), &Options::default()).unwrap();
            let support = || parser.divisor(divisor).unwrap().on(&model).unwrap();
            let read = |parts: &[&str; 2]| parts.map(|part| parser.curve(part).unwrap().terms().affine);
            let mut spoiled = basis(&model, support(), None).unwrap();
            spoiled.extend(functions.iter().map(read));
            let outside = spoiled.pop().unwrap();
            check_poles(&spoiled, support(), &model).unwrap();
            spoiled.insert(spoiled.len() / 2, outside);
            let message = check_poles(&spoiled, support(), &model).unwrap_err().to_string();
            assert!(message.contains("a function of the basis"), "{divisor} on {f} over {field}: {message}");
        }
    }
}

#[test]
fn a_deep_point_at_infinity_does_not_stop_a_few_poles() {
    // The genus is 100, and the point is no Weierstrass point, so its gaps are 1, …, 100.
    let parser = crate::Parser::new(&"GF(101)".parse().unwrap());
    let (f, divisor) = (parser.curve("y^2 - x^201 - 1").unwrap(), parser.divisor("103*(0, 1)").unwrap());
    assert_eq!(riemann_roch(&f, &divisor, &Options::default()).unwrap().len(), 4);
}

#[test]
fn a_dense_equation_of_low_degree_in_y_takes_little_work() {
    // In genus 0, a pole of order n gives n + 1 functions. In genus 15, a point that is no Weierstrass point gives n − 14.
    let parser = crate::Parser::new(&Field::rationals());
    for (f, divisor, expected) in [
        ("y^2 - (x + 1)^41", "(0, 1)", 2),
        ("y^2 - (x - 1)^2*((x + 1)/2)^31", "(1, 0) branch 1 - (-1, 0)", 1),
        ("y^2 - (x + 1)^31 - x", "29*(0, 1)", 15),
    ] {
        let (curve, divisor) = (parser.curve(f).unwrap(), parser.divisor(divisor).unwrap());
        let options = Options::default().with_work(1 << 30);
        assert_eq!(riemann_roch(&curve, &divisor, &options).expect(f).len(), expected);
    }
}

#[test]
fn the_gaps_are_where_no_function_is_gained() {
    let (random, mut places) = (&mut Random::new(2), 0);
    for k in fields() {
        for (f, model) in models(&k, random, 4) {
            for point in some_points(&f).into_iter().filter(|point| point.field == k) {
                let [place] = &Place::all_at(&model.curve, &point, &k).unwrap()[..] else { continue };
                if place.conjugates == 1 {
                    let dimension = |n: u64| {
                        let support = Divisor::default().with_point(n as i64, &point).on(&model).unwrap();
                        let routes = [None, Some(Route::BrillNoether), Some(Route::PrincipalParts)];
                        basis(&model, support, routes[n as usize % 3]).unwrap().len()
                    };
                    let dimensions: Vec<_> = (0..=2 * model.genus).map(dimension).collect();
                    let expected =
                        (1..=2 * model.genus).filter(|&n| dimensions[n as usize] == dimensions[n as usize - 1]);
                    assert_eq!(gaps(&model, place).unwrap(), expected.collect::<Vec<_>>(), "{f} at {point}");
                    places += 1;
                }
            }
        }
    }
    assert!(places > 30, "{places}");
}

#[test]
fn the_newton_polygon_and_the_orders_of_monomials_agree_with_the_series() {
    let (random, mut compared) = (&mut Random::new(3), 0);
    for k in fields() {
        for (f, model) in models(&k, random, 8).into_iter().filter(|(_, model)| model.curve.degree >= 3) {
            let forms = Forms::all(model.curve.degree - 3).unwrap();
            let plain = model.adjoints_among(forms.clone()).unwrap();
            assert!(model.canonical().unwrap().polynomials().eq(plain.polynomials()), "{f}");
            let all = System::complete(forms);
            for place in some_points(&f).iter().flat_map(|point| Place::all_at(&model.curve, point, &k).unwrap()) {
                let end = place.conductor + 3;
                compared += usize::from(all.distinct_orders(&place, end).unwrap().is_some());
                let rows = all.coefficients(&mut place.expansion(end).unwrap(), 0, &k).unwrap();
                let solutions = |rows| kernel(rows, all.dimension(), &k).unwrap();
                assert_eq!(solutions(all.conditions(&place, 0..end, &k).unwrap()), solutions(rows), "{f}");
            }
        }
    }
    assert!(compared > 30, "{compared}");
}

#[test]
fn each_way_to_a_kernel_agrees_with_plain_elimination() {
    let random = &mut Random::new(4);
    for k in fields().into_iter().chain(towers().into_iter().take(3)) {
        for (rank, columns) in [(0, 3), (1, 1), (3, 6), if k.characteristic() == 0 { (4, 5) } else { (12, 15) }] {
            let entry = |random: &mut Random| match random.below(3) {
                0 => Elem::ZERO,
                _ => k.div(&k.random(random, 9), &random_unit(&k, random)),
            };
            let mut rows: Vec<Vec<_>> = (0..rank).map(|_| (0..columns).map(|_| entry(random)).collect()).collect();
            rows.extend(rows.first().cloned());
            assert_eq!(kernel(rows.clone(), columns, &k).unwrap(), plain(rows, columns, &k).unwrap(), "{k}");
        }
    }
}

#[test]
fn a_long_orbit_of_nodes_lies_on_each_adjoint() {
    // The nodes of u² + uv + 2v² + u³ lie where the curves u and v meet.
    let k = &Field::rationals();
    let (u, v) =
        (poly2(k, &[(1, 0, 1), (-1, 2, 0), (1, 0, 0)]), poly2(k, &[(1, 0, 3), (-3, 1, 0), (1, 1, 1), (5, 0, 0)]));
    let product = |a: &Poly2, b: &Poly2| a.mul(b, k).unwrap();
    let f = product(&u, &u.add(&v, k).add(&product(&u, &u), k)).add(&product(&v, &v.add(&v, k)), k);
    let model = Model::new(&curve(f, k), &Options::default()).unwrap();
    assert_eq!((model.delta, model.genus), (6, 4));
    // Modulo u, an adjoint is a polynomial in x that v divides.
    let on_u = |g: &Poly2| {
        let y = crate::testing::poly(k, &[-1, 0, 1]);
        g.rows().unwrap().iter().rev().fold(Poly::ZERO, |sum, row| sum.mul(&y, k).add(row, k))
    };
    for (degree, count) in [(1, 0), (2, 1), (3, 4), (5, 15)] {
        let basis = model.adjoints(degree).unwrap();
        assert_eq!(basis.len(), count);
        assert!(basis.iter().all(|g| on_u(g).checked_div(&on_u(&v), k).is_some()));
    }
}
