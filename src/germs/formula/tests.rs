//! Every question at a point, for small curves and for formulas that hide them behind huge parts which cancel.

use std::time::Duration;

use crate::arithmetic::field::{Elem, Field};
use crate::arithmetic::poly::Poly2;
use crate::arithmetic::random::Random;
use crate::curve::{Curve, Point};
use crate::syntax::{elem_text, poly2_text};
use crate::testing::{cases, fields, tangent_pair};
use crate::{Error, Limit, Method, Multiplicity, Options, Parser, Result, Verification};
use crate::{branches, colength, colength_basis, explain, intersection_multiplicity, singularity, tjurina, verify};

/// Each is F, but for a unit or for terms of enormous order. There u and v vanish at the point, and U is a unit.
const DISGUISES: [&str; 7] = [
    "(F + u*U) - u*U",
    "F + (u + v + u*v)^1000003",
    "((F + 1)^2*U - (F^2 + F + 1)*U)/U",
    "(F*(u + v^2)*U + v*U - v*U)/((u + v^2)*U)",
    "subst(subst(F, x, x + v^2*U(x - u, y)), x, x - v^2*U(x - u, y))",
    "F*U + u^1000000",
    "F*U",
];
/// The disguises from this one on have a unit, which changes a wild Milnor number.
const FIRST_WITH_UNIT: usize = 5;

struct Case {
    plain: [Curve; 2],
    hidden: [Curve; 2],
    point: Point,
    has_unit: bool,
    text: String,
}

fn case(polynomials: [&Poly2; 2], at: &[Elem; 2], disguises: [usize; 2], k: &Field) -> Case {
    let [a, b] = at.each_ref().map(|c| elem_text(c, k));
    let definitions = format!("u = x - ({a}); v = y - ({b}); U = (1 + u + v + u*v^2)^1048575");
    let parser = Parser::new(k).variables(["x", "y"]).unwrap().definitions(&definitions);
    let texts = polynomials.map(|f| format!("({})", poly2_text(f, ["x", "y"], k)));
    let hidden = [0, 1].map(|n| DISGUISES[disguises[n]].replace('F', &texts[n]));
    Case {
        plain: texts.each_ref().map(|text| parser.curve(text).unwrap()),
        hidden: hidden.each_ref().map(|text| parser.curve(text).unwrap()),
        point: Point { field: k.clone(), coordinates: at.to_vec() },
        has_unit: disguises[0] >= FIRST_WITH_UNIT,
        text: format!("{hidden:?} over {k} where {definitions}"),
    }
}

fn for_each_case(seed: u64, test: impl Fn(&Case)) {
    let random = &mut Random::new(seed);
    for k in &fields() {
        for round in 0..cases(1) as usize * DISGUISES.len() {
            let (f, g, at) = tangent_pair(k, random);
            let disguises = [round % DISGUISES.len(), random.below(DISGUISES.len() as u64) as usize];
            if !f.is_zero() && !g.is_zero() {
                test(&case([&f, &g], &at, disguises, k));
            }
        }
    }
}

/// No precision proves an infinite answer, and the far terms of a disguise make it a huge one.
fn assert_unbounded(ask: impl Fn(&Options) -> Result<Multiplicity>, text: &str) {
    match ask(&Options::default().timeout(Duration::from_millis(20))) {
        Ok(found) => assert!(found > Multiplicity::Finite(100_000), "{found} for {text}"),
        Err(error) => assert!(matches!(error, Error::Limit(Limit::Time | Limit::Precision)), "{error} for {text}"),
    }
}

#[test]
fn multiplicities_and_their_trees_agree() {
    for_each_case(1, |Case { plain, hidden, point, text, .. }| {
        let options = &Options::default();
        let expected = intersection_multiplicity(&plain[0], &plain[1], point, options).unwrap();
        for [f, g] in [[&hidden[0], &plain[1]], [&plain[0], &hidden[1]], [&hidden[0], &hidden[1]]] {
            let ask = |options: &Options| intersection_multiplicity(f, g, point, options);
            match expected {
                Multiplicity::Infinite => assert_unbounded(ask, text),
                _ => assert_eq!(ask(options).unwrap_or_else(|error| panic!("{error} for {text}")), expected, "{text}"),
            }
        }
        if expected <= Multiplicity::Finite(20) {
            let points = |[f, g]: &[Curve; 2]| {
                let tree = explain(f, g, point, options).unwrap();
                let sum = |m| {
                    tree.nodes().iter().filter(|node| node.multiplicities() == m).map(|node| node.contribution()).sum()
                };
                let sums = tree.nodes().iter().map(|node| (node.multiplicities(), sum(node.multiplicities())));
                (sums.collect::<std::collections::BTreeMap<_, u64>>(), tree.unlisted())
            };
            assert_eq!(points(hidden), points(plain), "{text}");
            let [f, g] = hidden;
            assert!(matches!(verify(f, g, point, expected, options).unwrap(), Verification::Agrees(_)), "{text}");
            assert_eq!(
                intersection_multiplicity(f, g, point, &options.clone().method(Method::Fulton)).unwrap(),
                expected
            );
        }
    });
}

#[test]
fn singularities_and_branches_agree() {
    for_each_case(2, |Case { plain: [f, _], hidden: [formula, _], point, has_unit, text }| {
        let (options, k) = (&Options::default(), f.field());
        let expected = singularity(f, point, options).unwrap();
        if expected.delta() == Multiplicity::Infinite {
            return assert_unbounded(|options| Ok(singularity(formula, point, options)?.delta()), text);
        }
        assert_eq!(tjurina(formula, point, options).unwrap(), tjurina(f, point, options).unwrap(), "{text}");
        if k.characteristic() == 0 || !has_unit && expected.milnor() != Multiplicity::Infinite {
            let found = singularity(formula, point, options).unwrap();
            assert_eq!((found.milnor(), found.branch_types()), (expected.milnor(), expected.branch_types()), "{text}");
            assert_eq!((found.tangent_cone(), found.name()), (expected.tangent_cone(), expected.name()), "{text}");
            assert_eq!(crate::germs::singularity::formula::milnor(formula, point, k).unwrap(), expected.milnor());
        }
        let [ours, theirs] =
            [formula, f].map(|f| branches(f, point, 4, options).unwrap_or_else(|e| panic!("{e}: {text}")));
        assert_eq!(ours.intersections(), theirs.intersections(), "{text}");
        for (a, b) in ours.orbits().iter().zip(theirs.orbits()) {
            assert_eq!((a.degree(), a.invariants().semigroup()), (b.degree(), b.invariants().semigroup()), "{text}");
            // A wild branch has no preferred parameter.
            if k.characteristic() == 0 || k.characteristic() > a.invariants().semigroup()[0] {
                let n = a.precision().min(b.precision());
                assert_eq!(a.series.each_ref().map(|c| c.jet(n)), b.series.each_ref().map(|c| c.jet(n)), "{text}");
            }
        }
    });
}

#[test]
fn colengths_and_their_bases_agree() {
    for_each_case(3, |Case { plain, hidden, point, text, .. }| {
        let (options, k) = (&Options::default(), &point.field);
        let [third, _] = plain[0].polars(2, k).unwrap();
        let [plain, hidden] = [plain, hidden].map(|[f, g]| [f.clone(), g.clone(), third.clone()]);
        let Some(basis) = colength_basis(&plain, point, options).unwrap() else {
            return assert_unbounded(|options| colength(&hidden, point, options), text);
        };
        assert_eq!(colength(&hidden, point, options).unwrap(), Multiplicity::Finite(basis.len() as u64), "{text}");
        assert_eq!(colength_basis(&hidden, point, options).unwrap(), Some(basis), "{text}");
    });
}
