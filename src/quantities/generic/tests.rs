//! Families against their members, each of which the engine answers alone.

use std::sync::Arc;

use crate::arithmetic::factor::extension;
use crate::arithmetic::field::{Elem, Field};
use crate::arithmetic::poly::{MultiPoly, adjoin_root};
use crate::arithmetic::random::Random;
use crate::error::Error;
use crate::families::{Family, Member, Reduction, Stratum, Structure};
use crate::options::Options;
use crate::quantities::{Place, Quantity, Question, Value};
use crate::syntax::Parser;
use crate::testing::cases;

/// The wild characteristics, tame ones, and characteristic 0.
const FIELDS: [&str; 8] = ["GF(2)", "GF(3)", "GF(4)", "GF(5)", "GF(7)", "GF(101)", "QQ", "QQ[a]/(a^2+1)"];

struct Draw(Random);

impl Draw {
    /// A sum of terms whose degrees lie in `low..=high`. Some depend on t.
    fn sum(&mut self, count: u64, low: u64, high: u64) -> String {
        let term = |_| {
            let degree = low + self.0.below(high - low + 1);
            let j = self.0.below(degree + 1);
            let c = ["1", "1", "-1", "2", "t", "t", "(t+1)", "(t^2-1)"][self.0.below(8) as usize];
            format!("{c}*x^{}*y^{j}", degree - j)
        };
        format!("({})", (0..count).map(term).collect::<Vec<_>>().join("+"))
    }

    /// Sparse, reducible, cuspidal along a conic, symmetric, and singular at a point that moves.
    fn curve(&mut self) -> String {
        match self.0.below(6) {
            0 => format!("{}*{}", self.sum(3, 0, 2), self.sum(3, 0, 2)),
            3 => self.sum(4, 0, 2).replace('y', "(y^2)").replace('x', ["x", "(x^2)"][self.0.below(2) as usize]),
            1 => format!("{}^2+{}^3", self.sum(3, 0, 2), self.sum(2, 0, 1)),
            2 => self.sum(4, 2, 4).replace('x', "(x-t)"),
            _ => self.sum(5, 0, 4),
        }
    }

    fn germ(&mut self) -> String {
        match self.0.below(3) {
            0 => format!("{}^2*{}+{}", self.sum(2, 1, 2), self.sum(2, 0, 1), self.sum(2, 4, 7)),
            1 => format!("{}*{}+{}", self.sum(2, 1, 2), self.sum(2, 1, 3), self.sum(1, 5, 6)),
            _ => self.sum(5, 2, 6),
        }
    }
}

fn value_of(name: &str, family: &Family, member: Member) -> Value {
    let quantity = Quantity::named(name).unwrap();
    let place = match name {
        _ if family.has_point() => Place::Point(member.point),
        "colength" | "tjurina" => Place::AffinePlane,
        _ => Place::ProjectivePlane,
    };
    match Question::new(quantity, member.curves, place).answer(&Options::default()) {
        Err(Error::Invalid(_)) => Value::Undefined,
        answer => answer.unwrap(),
    }
}

/// Every element of a small extension, or else some small numbers.
fn samples(k: &Field) -> (Field, Vec<Elem>) {
    let p = k.characteristic();
    if p == 0 || p > 7 {
        return (k.clone(), (-4_i64..=4).map(|n| k.integer(n)).collect());
    }
    let large = extension(k, if p == 2 { 4 / k.degree() } else { 2 }).unwrap();
    let elements = (0..p.pow(large.degree() as u32)).map(|n| large.nth_element(n)).collect();
    (large, elements)
}

/// Holds the jumps to the members at their roots, and at other values. Returns how many there are.
fn compare(names: &[&str], family: &Family, label: &str) -> usize {
    let (options, k, mut count) = (&Options::default(), family.field(), 0);
    for name in names.iter().filter(|_| family.parameters().len() == 1) {
        let generic = match family.quantity(name, options) {
            Err(Error::Invalid(_)) => continue,
            found => found.expect(label),
        };
        let exceptions = generic.exceptions(options).expect(label);
        let jumps: Vec<_> = exceptions.jumps().unwrap().iter().map(|(p, at)| (p.univariate().unwrap(), at)).collect();
        for (p, value) in jumps.iter().filter(|jump| jump.0.degree() <= 6) {
            let (field, root) = adjoin_root(p, k);
            let member = family.member_at(root, &field).unwrap().unwrap();
            assert_eq!(&&value_of(name, family, member), value, "{name} of {label} at a root of {p:?}");
        }
        let (field, values) = samples(k);
        for t in values {
            let listed = jumps.iter().find(|jump| jump.0.evaluate(&t, &field).is_zero());
            let member = family.member_at(t.clone(), &field).unwrap().unwrap();
            let expected = listed.map_or(generic.value(), |jump| jump.1);
            assert_eq!(&value_of(name, family, member), expected, "{name} of {label} at {t:?}");
        }
        count += jumps.len();
    }
    count
}

fn check(names: &[&str], has_point: bool, mut draw: impl FnMut(&mut Draw) -> Vec<String>) {
    let mut jumps = 0;
    for (seed, field) in (0..).zip(FIELDS) {
        let (parser, mut random) =
            (Parser::over(&format!("{field}(t)"), &Options::default()).unwrap(), Draw(Random::new(seed)));
        let parser = parser.variables(["x", "y"]).unwrap();
        for _ in 0..cases(6) {
            let texts = draw(&mut random);
            let texts: Vec<_> = texts.iter().map(String::as_str).collect();
            let family = if has_point { parser.family(&texts, None) } else { parser.whole_family(&texts) };
            jumps += compare(names, &family.unwrap().0, &format!("{texts:?} over {field}"));
        }
    }
    assert!(jumps > 20, "the families are too dull: {jumps} jumps");
}

#[test]
fn whole_curves_jump_just_where_their_members_differ() {
    check(&["singularities", "genus"], false, |draw| vec![draw.curve()]);
}

#[test]
fn germs_jump_just_where_their_members_differ() {
    check(&["semigroups", "delta", "tjurina"], true, |draw| vec![draw.germ()]);
}

#[test]
fn intersections_jump_just_where_their_members_differ() {
    check(&["intersection_pattern"], false, |draw| vec![draw.sum(4, 0, 3), draw.sum(3, 0, 2)]);
}

#[test]
fn colengths_jump_just_where_their_members_differ() {
    check(&["colength"], true, |draw| (0..3).map(|_| draw.sum(3, 1, 4)).collect());
    check(&["colength"], false, |draw| vec![draw.sum(3, 0, 3), draw.sum(3, 1, 3)]);
}

/// These bases take enough work for the eliminants to join in.
#[test]
fn many_generators_in_the_plane_jump_just_where_their_members_differ() {
    check(&["tjurina"], false, |draw| vec![format!("{}*{}", draw.sum(4, 0, 2), draw.sum(5, 0, 2))]);
    check(&["colength"], false, |draw| vec![draw.sum(4, 1, 4), draw.sum(4, 1, 4), draw.sum(5, 1, 3)]);
}

/// The characteristic is at most the degree in each variable. The first three are tame covers all the same, and blowing
/// them up would take far more work. The others are wild along an axis.
#[test]
fn a_projection_is_used_just_if_it_is_tame() {
    for (field, f) in [
        ("GF(5)(t)", "(x^2+y+x*y+1)^3 + t*(x^3+y^3+x*y+x+2)^2"),
        ("GF(3)(t)", "(x^2+y^2+x*y+t*y+1)*(x^3+y^3+x*y+x+t)*(x+t*y+1)"),
        ("GF(3)(t)", "(x*y+1+t*y^2)^2*(y+1) + (y+t*x)^3*(x*y+y)"),
        ("GF(3)(t)", "y^3 - y - t*x^5 - x^4"),
        ("GF(3)(t)", "x^4*(y^3 - y) - t - x^2"),
        ("GF(5)(t)", "y^5 - y - t*x^7 - x^6"),
    ] {
        let family = Parser::over(field, &Options::default()).unwrap().whole_family(&[f]).unwrap().0;
        family.quantity("singularities", &Options::default().with_work(1 << 28)).expect(f);
        assert!(compare(&["singularities"], &family, f) > 0, "{f}");
    }
}

/// A projection from another centre would make these dense.
#[test]
fn a_sparse_curve_in_a_small_characteristic_stays_quick() {
    for (field, f) in
        [("GF(3)(t)", "x^9 + y^7 + x^7*y + t*x^3*y + t*x*y"), ("GF(5)(s,t)", "x^7 + y^6 + s*x^2*y + t*x*y")]
    {
        let family = Parser::over(field, &Options::default()).unwrap().whole_family(&[f]).unwrap().0;
        let options = &Options::default().with_work(1 << 28);
        let found = family.quantity("singularities", options).and_then(|generic| generic.exceptions(options));
        // The node at the origin is no node at t = 0.
        assert!(
            found.expect(f).conditions().iter().any(|c| c.polynomial == MultiPoly::variable(c.parameters.len() - 1))
        );
    }
}

/// A reduction modulo a prime stands for a member over a number field, so both must have the same value.
#[test]
fn reductions_agree_with_their_members() {
    let (options, mut draw, mut faithful) = (&Options::default(), Draw(Random::new(9)), 0);
    let parser = Parser::over("QQ(t)", options).unwrap().variables(["x", "y"]).unwrap();
    for round in 0..cases(24) {
        let (name, structure, texts) = match round % 3 {
            0 => ("intersection_pattern", Structure::Intersections, vec![draw.sum(5, 0, 3), draw.sum(4, 0, 2)]),
            // Nodes come in pairs, which no substitution shows.
            1 => (
                "singularities",
                Structure::Curve,
                vec![draw.sum(6, 0, 2).replace('y', "(y^2+y)").replace('x', "(x^2+x)")],
            ),
            _ => ("singularities", Structure::Curve, vec![draw.curve()]),
        };
        let family = Arc::new(parser.whole_family(&texts.iter().map(String::as_str).collect::<Vec<_>>()).unwrap().0);
        let Ok(stratum) = Stratum::new(&family, structure, options) else { continue };
        for special in stratum.boundary(options).unwrap().special.unwrap() {
            if let Some(Reduction::Faithful(reduced)) = special.reduction.filter(|_| special.condition.degree() <= 12) {
                assert_eq!(value_of(name, &family, reduced), value_of(name, &family, special.member), "{texts:?}");
                faithful += 1;
            }
        }
    }
    assert!(faithful > 5, "only {faithful} reductions");
}

#[test]
fn several_parameters_have_their_generic_value_off_the_conditions() {
    let (options, mut compared) = (&Options::default(), 0);
    for (seed, field) in (0..).zip(["GF(2)", "GF(3)", "GF(7)", "QQ"]) {
        let parser = Parser::over(&format!("{field}(s,t)"), options).unwrap().variables(["x", "y"]).unwrap();
        let mut draw = Draw(Random::new(seed));
        for round in 0..cases(4) {
            let cubic = format!("{}+s*{}", draw.sum(3, 0, 3), draw.sum(1, 0, 3));
            let (name, texts) = match round % 4 {
                0 => ("singularities", vec![cubic]),
                1 => ("intersection_pattern", vec![cubic, draw.sum(3, 0, 1)]),
                2 => ("delta", vec![format!("{}+s*{}", draw.sum(3, 2, 4), draw.sum(1, 2, 3))]),
                _ => ("tjurina", vec![format!("{}+s*{}", draw.sum(3, 2, 4), draw.sum(1, 2, 3))]),
            };
            let read = |values: [&str; 2]| {
                let texts: Vec<_> =
                    texts.iter().map(|text| text.replace('s', values[0]).replace('t', values[1])).collect();
                parser.family(&texts.iter().map(String::as_str).collect::<Vec<_>>(), None).unwrap().0
            };
            let family = read(["s", "t"]);
            let (Ok(generic), 2) = (family.quantity(name, options), family.parameters().len()) else { continue };
            let (exceptions, k) = (generic.exceptions(options).unwrap(), family.field());
            for values in (0..9_i64).map(|n| [n / 3 - 1, n % 3 - 1]) {
                let images = values.map(|n| MultiPoly::constant(k.integer(n)));
                if exceptions.conditions().iter().all(|c| !c.polynomial.substitute(&images, k).unwrap().is_zero()) {
                    let member = read([&format!("({})", values[0]), &format!("({})", values[1])]);
                    assert_eq!(
                        member.quantity(name, options).unwrap().value(),
                        generic.value(),
                        "{texts:?} {values:?}"
                    );
                    compared += 1;
                }
            }
        }
    }
    assert!(compared > 20, "only {compared} members");
}

/// The command gives up on an invariant that was not asked for by the work that it counts. These blowups take long.
#[test]
fn blowups_over_the_parameters_count_their_work() {
    let parser = Parser::over("GF(2)(t)", &Options::default()).unwrap();
    let family = parser.family(&["x^1000000000 + t*x^2*y^2 + y^5 + x^3*y"], None).unwrap().0;
    let found = family.quantity("delta", &Options::default().with_work(1 << 22));
    assert!(matches!(found, Err(Error::Limit(crate::Limit::Time))));
}
