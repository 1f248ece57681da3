//! A program that uses every public item of the release's Rust library.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use imult::Multiplicity::{Finite, Infinite};
use imult::{
    Approximation, Backend, BlowupNode, BlowupTree, Branch, Builtin, Context, Curve, Dialect, Error, Field,
    Intersections, Limit, Method, Multiplicity, Options, Orbit, Parsed, Parser, Point, Result, SingularPoints,
    Singularity, SyntaxError, TreeFormat, Verification, explain, intersection_multiplicity, intersections,
    singular_points, singularity, verify,
};
use num_bigint::BigInt;

struct Forwarding;

impl Backend for Forwarding {
    fn name(&self) -> &str {
        "forwarding"
    }

    fn factor_over_integers(&self, f: &[BigInt], context: &Context) -> Result<Vec<Vec<BigInt>>> {
        context.check()?;
        Builtin.factor_over_integers(f, context)
    }
}

fn rational<const N: usize>(texts: [&str; N]) -> ([Curve; N], Point, Options) {
    let field = Field::rationals();
    let Parsed { curves, .. } = Parser::new(&field).curves(texts).unwrap();
    (curves, Point::origin(&field), Options::default())
}

#[test]
fn reading_and_multiplicities() -> Result<()> {
    let field: Field = "QQ[a]/(a^2 - 2)".parse()?;
    assert_eq!((field.characteristic(), field.degree(), field.to_string().as_str()), (0, 2, "QQ[a]/(a^2-2)"));
    let options = Options::default().backend(Forwarding).timeout(Duration::from_secs(60)).parallel(true);
    let parser = Parser::new(&field).dialect("sage".parse::<Dialect>()?).options(&options).variables(["u", "v"])?;
    let point = parser.point("a, a")?;
    assert_eq!(parser.coordinates(["a", "a"])?, point);
    let Parsed { curves: [f, g], warnings, .. } = parser.curves_at(["u^2 + v^2 = 4", "u*v = 2"], &point)?;
    assert_eq!((f.field(), f.variables(), warnings.len()), (&field, &["u".to_owned(), "v".to_owned()][..], 0));
    for method in [Method::Blowup, Method::Fulton, Method::Resultant, "puiseux".parse()?] {
        let answer: Multiplicity = intersection_multiplicity(&f, &g, &point, &options.clone().method(method))?;
        assert_eq!(answer.finite(), Some(2));
    }
    assert_eq!(intersection_multiplicity(&f, &parser.curve(&f.to_string())?, &point, &options)?, Infinite);
    assert!(matches!(verify(&f, &g, &point, Finite(2), &options)?, Verification::Agrees(_)));
    assert!(matches!(verify(&f, &g, &point, Finite(3), &options)?, Verification::Disagrees(_, Finite(2))));
    Ok(())
}

#[test]
fn errors() {
    let parser = Parser::new(&Field::rationals());
    let Err(Error::Syntax(error)) = parser.curve("y^2 - (x^3") else { panic!() };
    let error: SyntaxError = *error;
    assert_eq!(
        (&error.text()[error.span()], error.message(), error.hint()),
        ("(", "this bracket is never closed", None)
    );
    assert!(matches!(parser.curve("9^(9^9)*x"), Err(Error::Limit(Limit::Constant))));
    let ([f, g], origin, options) = rational(["y^2 - x^3", "y^2 - x^3 - x^4"]);
    let cancelled = options.cancel_flag(Arc::new(AtomicBool::new(true)));
    assert!(matches!(explain(&f, &g, &origin, &cancelled), Err(Error::Interrupted)));
}

#[test]
fn the_tree() -> Result<()> {
    let ([f, g], origin, options) = rational(["y^2 - x^3", "y^2 + x^3"]);
    let tree: BlowupTree = explain(&f, &g, &origin, &options)?;
    assert_eq!((tree.multiplicity(), tree.unlisted(), tree.common_component()), (Finite(6), 0, None));
    assert_eq!(tree.nodes().iter().map(BlowupNode::contribution).collect::<Vec<_>>(), [4, 1, 1]);
    let node = &tree.nodes()[1];
    assert_eq!((node.parent(), node.conjugates(), node.points(), node.multiplicities()), (Some(0), 1, 1, [1, 1]));
    assert_eq!((node.field(), node.slope().as_deref()), (f.field(), Some("0")));
    assert_eq!((node.chart().as_deref(), &node.strict_transforms()[1][..]), (Some("(x, x*y)"), "x + y^2"));
    let starts =
        [(TreeFormat::Text, "f ="), (TreeFormat::Json, "{"), (TreeFormat::Dot, "digraph"), (TreeFormat::Svg, "<")];
    assert!(starts.iter().all(|&(format, start)| tree.render(format).starts_with(start)));
    assert!(tree.render(TreeFormat::Latex).contains("\\begin"));
    Ok(())
}

#[test]
fn all_intersections() -> Result<()> {
    let ([f, g], _, options) = rational(["y = x^2", "y^2 = 2y"]);
    let found: Intersections = intersections(&f, &g, &options)?;
    assert_eq!((found.total(), found.degrees(), found.common_component()), (4, [2, 2], None));
    let (orbit, multiplicity): &(Orbit, u64) = &found.orbits()[1];
    assert_eq!((orbit.degree(), orbit.field().degree(), orbit.is_at_infinity(), *multiplicity), (2, 2, false, 1));
    assert_eq!(orbit.point().to_string(), format!("({})", orbit.coordinates().join(" : ")));
    let points: Vec<Approximation> = orbit.approximations(&options)?;
    assert!(points.len() == 2 && points.iter().all(|point| point.is_real() && point.embedding().is_none()));
    assert!((points[0].coordinates()[0].0.abs() - 2_f64.sqrt()).abs() < 1e-9);
    assert!(found.to_svg(&options)?.contains("<svg"));
    Ok(())
}

#[test]
fn singularities() -> Result<()> {
    let ([f, lemniscate], origin, options) = rational(["x*(y^2 - x^3)", "(x^2 + y^2)^2 = x^2 - y^2"]);
    let found: Singularity = singularity(&f, &origin, &options)?;
    assert_eq!((found.multiplicity(), found.milnor(), found.delta()), (3, Finite(5), Finite(3)));
    assert_eq!((found.branches(), found.name().as_deref()), (Some(2), Some("D5")));
    assert_eq!(found.tangent_cone().to_string(), "x*y^2");
    let cusp: &Branch = &found.branch_types()[0];
    assert_eq!((cusp.count(), cusp.multiplicity_sequence()), (1, &[(2, 1), (1, 1)][..]));
    assert_eq!(cusp.characteristic_exponents(), Some(&[2, 3][..]));
    let all: SingularPoints = singular_points(&lemniscate, &options)?;
    assert_eq!(
        (all.orbits().iter().map(|(orbit, _)| orbit.degree()).sum::<usize>(), all.repeated_component()),
        (3, None)
    );
    Ok(())
}
