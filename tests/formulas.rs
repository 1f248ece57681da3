//! Curves that are given by formulas. Each value comes from a construction, or from the source that its record names.

use imult::{Curve, Error, Field, Limit, Multiplicity, Options, Parser, Point, Polynomial, Result, Verdict};
use imult::{FileOptions, intersection_multiplicity, intersections, singularity};

const QUADRATIC: &str = "z[0] = x; z[n+1] = z[n]^2 + y";

fn parser(definitions: &str) -> Parser {
    Parser::new(&Field::rationals()).definitions(definitions)
}

fn meet(definitions: &str, f: &str, g: &str, point: &str) -> Result<String> {
    let read = parser(definitions).read_at(&[f, g], Some(point))?;
    Ok(intersection_multiplicity(&read.curves[0], &read.curves[1], &read.point, &Options::default())?.to_string())
}

fn verdicts(name: &str, text: &str) -> Vec<(Option<String>, Verdict)> {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join(name), text).unwrap();
    let rows = imult::check(folder.path().join(name), &FileOptions::default()).unwrap();
    rows.map(|row| (row.value().ok().map(ToString::to_string), row.verdict())).collect()
}

#[test]
fn each_benchmark_case_is_right() {
    for cases in [include_str!("../benches/formulas.jsonl"), include_str!("../benches/giants.jsonl")] {
        let rows = verdicts("all.jsonl", cases);
        let wrong: Vec<_> = (1..).zip(&rows).filter(|(_, row)| row.1 != Verdict::Ok).collect();
        assert!(rows.len() == cases.lines().count() && wrong.is_empty(), "{wrong:?}");
    }
}

#[test]
fn definitions_mean_what_is_written_out() {
    for (definitions, text, written_out) in [
        ("h = y^2 - x^3", "h^2 + 2h - x h", "(y^2-x^3)^2 + (2-x)*(y^2-x^3)"),
        ("p(u, v) = u*v, h = x + y", "p(h, x)", "x^2 + x*y"),
        ("h := y^2 - x^3", "h(y, x + 1)", "(x+1)^2 - y^3"),
        ("p(u, v) = u^2 + v", "p(p(x, y), y)", "(x^2+y)^2 + y"),
        ("f(x, y) = x^2 - y; g(x, y) = f(y, x)*f(x, 1)", "g(x + y, x)", "(x^2-x-y)*((x+y)^2-1)"),
        ("k = 2 + 1; c = 1/2; q(n) = x^n", "c*q(k) + q(2) + y^k", "x^3/2 + x^2 + y^3"),
        (QUADRATIC, "z[2] - z[1 - 1]", "(x^2+y)^2 + y - x"),
        ("T[0] = 1; T[1] = x; T[2*n] = 2*T[n]^2 - 1; T[2n+1] = 2*T[n]*T[n+1] - x", "T[5] - y", "16x^5-20x^3+5x-y"),
        ("a[n] = x^n; a[2] = y; a[2*n] = 0", "a[2] + a[4]", "y + x^4"),
        ("a[-1] = y\n# A comment; and more.\na[n+1] = a[n]*(x +\n n) # Another.", "a[1]", "y*(x-1)*x"),
        ("x[0] = x; y[0] = y; x[n+1] = y[n]; y[n+1] = x[n]*y[n]", "y[3] + x", "x^2*y^3 + x"),
        ("unused = s*t*w; h = x", "h + y", "x + y"),
        ("f = x^3*y^2", "diff(f, x) + diff(f, x, y) + subst(f, y, x + 1)", "3x^2y^2 + 6x^2y + x^3*(x+1)^2"),
        ("", "hessian(x^3 + x*y^2)", "12x^2 - 4y^2"),
        ("", "hessian(x^3 + y^3 + z^3 + x*y*z)", "218*x*y*z - 6*(x^3 + y^3 + z^3)"),
        ("h = x^2 - y^2; r = sqrt(4)", "h/(x - y) + h/r", "x + y + (x^2-y^2)/2"),
    ] {
        let [ours, theirs] =
            [(definitions, text), ("", written_out)].map(|(all, text)| parser(all).curve(text).unwrap());
        assert_eq!(ours, theirs, "{text} where {definitions}");
    }
    let family = parser("h = y - t*x^2").parameters(["t"]).unwrap().family(&["h", "y - x^2 + x^5"], None).unwrap().0;
    assert_eq!(family.intersection_multiplicity(&Options::default()).unwrap().value(), Multiplicity::Finite(2));
}

#[test]
fn a_mistake_is_shown_in_its_definition() {
    for (definitions, text, place, message) in [
        ("z[n+1] = z[n]^2 + y", "z[5]", "z[n]", "z[0] is needed, but no definition gives it"),
        ("T[2*n] = T[n]^2", "T[0]", "T[n]", "T[0] is defined by itself"),
        ("a = b + x; b = a", "a", "a", "a is defined by itself"),
        ("h = x; h = y", "h", "h", "h is defined twice"),
        ("z(n+1) = x", "x", "z(n+1)", "this is not the head of a definition"),
        ("h = x + ", "h", "", "the text ends too early"),
        ("h = x/y", "h + x", "x/y", "this quotient is not a polynomial"),
        ("h = x + y", "h(x + 1)", "h(x + 1)", "h is a polynomial, so it takes one argument for each variable, or none"),
        ("h = x + y", "xh + y", "h", "h is defined here, and is also a variable of the plane"),
        ("p(x, y) = xy", "p(y, y) + x", "xy", "this word holds the name of an argument"),
        ("h = x^2; p(x) = h + x", "p(y)", "h", "what this definition uses depends on the variable x"),
        ("p(u) = u^2", "p(x, y)", "p(x, y)", "p has another number of arguments"),
        (QUADRATIC, "z - x", "z", "z is a sequence, and also a variable of the plane"),
        (QUADRATIC, "z_3 - y", "z", "z is a sequence, but z_3 is read as a variable"),
        (QUADRATIC, "z[1/2]", "z[1/2]", "an index must be one integer"),
        (QUADRATIC, "z[2](y)", "z[2]", "the bracket after z[2] may be a factor or an argument"),
        ("", "hessian(y^3 + z^3)", "hessian", "it is not clear whether the plane has two variables or three"),
        ("", "diff(x^2, x + y)", "x + y", "a variable must stand here"),
    ] {
        let Err(Error::Syntax(error)) = parser(definitions).curve(text) else { panic!("{text} where {definitions}") };
        assert!(error.message().starts_with(message) && error.text()[error.span()] == *place, "{error}");
    }
}

#[test]
fn limits_are_named() {
    for (definitions, f, g, limit) in [
        ("z[n] = z[n+1]", "z[0]", "y", Limit::FormulaSize),
        ("p(u) = p(u)", "p(x)", "y", Limit::FormulaSize),
        (QUADRATIC, "z[2^63 + 1]", "y", Limit::Index),
        ("", "(x + y)^(2^64)", "y", Limit::Index),
        ("", "(x + y)^(2^40)", "(x - y)^(2^24)", Limit::Answer),
        ("z[0] = x; z[n+1] = z[n]^2 + z[n]^3", "z[200] + y", "y", Limit::Answer),
    ] {
        assert!(matches!(meet(definitions, f, g, "0,0"), Err(Error::Limit(found)) if found == limit), "{f}");
    }
}

#[test]
fn huge_numbers_cancel_exactly() {
    for (f, g, point, expected) in [
        // Along y = x the first two terms differ from (2t)ⁿ·n·t/2 on.
        ("(x + y + y^2)^1000000000 - (x + y)^1000000000", "y - x", "0,0", "1000000001"),
        ("(x + y)^1000000000 - (x*y + 3*x^2)^500000000 + x^1000000005*(1 + y)^9999", "y - x", "0,0", "1000000005"),
        ("(x + y)^1000000000 + (x + 2*y)^1000000000", "y - x", "0,0", "1000000000"),
        ("(x + y)^1000000000 - (x + 2*y)^1000000000 + 1", "y - x", "1,1", "0"),
        ("(2 + x + y)^1000000000*(y^2 - x^3) + x^8", "y", "0,0", "3"),
    ] {
        assert_eq!(meet("", f, g, point).unwrap(), expected, "{f}");
    }
}

#[test]
fn infinity_is_proved_or_refused() {
    for (f, g) in [
        ("(z[50] - x)*(1 + x)", "(x - z[50])*y"),
        // The fixed points lie on y = x - x².
        ("z[50] - x", "x^2 + y - x"),
        ("(x^2 + y^2 + 2*x + 1)^1000000 - 1", "x^2 + y^2 + 2*x"),
        ("(1 + x + y)^1000000 - 1", "(x + y)*(y - x^2)"),
        ("(1 + x + y)^100 - 1", "((1 + x + y)^50 - 1)*(x - y)"),
    ] {
        assert_eq!(meet(QUADRATIC, f, g, "0,0").unwrap(), "infinity", "{f}");
    }
    let hidden = meet("c = 1 + y^2 - x^3 - x^2", "c^1000000 - 1", "c^1000001 - 1", "0,0");
    assert!(matches!(hidden, Err(Error::Limit(Limit::Precision))), "{hidden:?}");
}

#[test]
fn projective_points_need_no_expansion() {
    // The Fermat curve meets a tangent at a flex n times.
    assert_eq!(meet("", "x^10000000001 + y^10000000001 + z^10000000001", "x + y", "1:-1:0").unwrap(), "10000000001");
    // Of the 2n meetings of these, n + 1 are the roots of x·(x + 1)ⁿ − 1.
    assert_eq!(meet("", "y - (x + 1)^1000000", "x*y - 1", "0:1:0").unwrap(), "999999");
    // z[n] is x^(2ⁿ) + … + y^(2ⁿ⁻¹), so all its points on x = 0 are affine but for half of them.
    assert_eq!(meet(QUADRATIC, "z[40]", "x", "0:1:0").unwrap(), (1_u64 << 39).to_string());
}

#[test]
fn a_power_with_few_terms_keeps_its_factors() {
    let curve = Parser::new(&"GF(5)".parse().unwrap()).curve("(y^2 - 1)*(x + y)^10000005*x").unwrap();
    let found = singularity(&curve, &Point::origin(curve.field()), &Options::default()).unwrap();
    assert_eq!((found.multiplicity(), found.branches()), (10_000_006, None));
}

#[test]
fn a_power_has_its_multiplicity_and_its_cone() {
    let curve = parser("").curve("(y - x + x^2)^1000000*(y^2 - x^3)*(2 + x + y)^1000000000").unwrap();
    let found = singularity(&curve, &Point::origin(curve.field()), &Options::default()).unwrap();
    assert_eq!((found.multiplicity(), found.delta()), (1_000_002, Multiplicity::Infinite));
    assert_eq!(*found.tangent_cone(), parser("").curve(&found.tangent_cone().to_string()).unwrap());
    assert!(found.tangent_cone().to_string().contains("(x - y)^1000000"));
}

#[test]
fn the_whole_plane_uses_the_factors() {
    let options = &Options::default();
    let [f, g] = parser("").curves(["(y - x^2)^1000000*(x - 1)^7", "y*(y - 1)^1000"]).unwrap().curves;
    let found = intersections(&f, &g, options).unwrap();
    let orbits: Vec<_> = found.orbits().iter().map(|(orbit, n)| format!("{} {n}", orbit.point())).collect();
    let expected = ["(-1 : 1 : 1) 1000000000", "(0 : 0 : 1) 2000000", "(1 : 0 : 1) 7", "(1 : 1 : 1) 1000007000"];
    assert!(orbits.len() == 4 && expected.iter().all(|orbit| orbits.contains(&orbit.to_string())), "{orbits:?}");
    assert_eq!(imult::affine_colength(&[f.clone(), g], options).unwrap(), Multiplicity::Finite(2_000_007 * 1001));
    assert_eq!(
        (imult::components(&f, options).unwrap(), imult::singularities(&f, options).unwrap()),
        (2, "nonreduced".into())
    );
    // The curve of period 3 is rational.
    let cycles = parser(QUADRATIC).curve("(z[3] - x)/(z[1] - x)").unwrap();
    assert_eq!(imult::genus(&cycles, options).unwrap().genus(), 0);
}

#[test]
fn scripts_may_hold_huge_powers() {
    let singular = "LIB \"sing.lib\";\nring r = 0, (x,y), ds;\npoly f = (y2-x3)*(1+x+y)^1000000 + x^8;\n\
                    ideal i = f, y2-x3-x2;\nvdim(std(i));\nmilnor(-f + 1);\ntjurina(f);\nvdim(std(jacob(f)));\n\
                    vdim(std(ideal(lead(f), y)));\n";
    let values =
        |name, text| verdicts(name, text).into_iter().map(|row| row.0.unwrap_or("-".into())).collect::<Vec<_>>();
    assert_eq!(values("a.sing", singular), ["4", "2", "2", "2", "-"]);
    let sage = "A.<x,y> = AffineSpace(QQ, 2)\nf = (y^2-x^3)*(1+x+y)^1000000 + x^8\nC, D = Curve(-f), A.curve(y^2-x^3-x^2)\n\
                print(C.intersection_multiplicity(D, A(0,0)))\nprint(D.intersection_multiplicity(C, C(0,0)))\n\
                print(C.multiplicity(A(0,0)))\nprint(Curve(f.lt()).multiplicity(A(0,0)))\n\
                R.<u,v> = PolynomialRing(QQ, order='negdegrevlex')\n\
                print(R.ideal(v*(1+u+v)^1000000 - u^3, v).vector_space_dimension())\n";
    assert_eq!(values("a.sage", sage), ["4", "4", "2", "-", "3"]);
}

#[test]
fn objects_make_the_curves_that_texts_do() {
    let field = Field::galois(3, 2, "a").unwrap();
    let ([x, y], a) = (field.variables(["x", "y"]).unwrap(), &field.generators()[0]);
    let f = (&x * a + &y / 2).pow(3) - 4 * &x * &y;
    let read = |text: &str| -> Curve { Parser::new(&field).curve(text).unwrap() };
    assert_eq!(f.curve().unwrap(), read("(a*x + y/2)^3 - 4*x*y"));
    assert_eq!(f.curve().unwrap(), read(&f.to_string()));
    let made = -f.compose([&y, &(&x - 1)]).derivative(&y) * Polynomial::from(&read("x + 1"));
    assert_eq!(made.curve().unwrap(), read("4*(x - 1)*(x + 1)"));
    assert_eq!(made.curve().unwrap(), read(&made.to_string()));
    let point = Point::new(&field, [Polynomial::from(a).pow(2), Polynomial::from(1) / 2]).unwrap();
    assert_eq!((point.to_string(), point.coordinates()[1].as_ratio()), ("(a+1, 2)".into(), Some((2.into(), 1.into()))));

    let [u, _] = Field::rationals().variables(["x", "y"]).unwrap();
    let [t] = field.variables(["t"]).unwrap();
    for mistake in [&x + &u, &x + &t, &x / 3, &x / &y, x.compose([&y]), x.derivative(&f), t.clone()] {
        assert!(matches!(mistake.curve(), Err(Error::Invalid(_))), "{mistake}");
    }
    assert!(
        field.extension(&(t.pow(2) + 1)).is_err()
            && Field::finite(6).is_err()
            && Point::new(&field, [0, 0, 0]).is_err()
    );
}
