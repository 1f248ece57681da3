//! Curves, fields and points as users write them.

mod common;

use std::fmt::Write;
use std::process::Command;

use imult::{Dialect, Error, Field, Limit, Parser};

fn parser(field: &str) -> Parser {
    Parser::new(&field.parse().unwrap())
}

fn read(dialect: Dialect, text: &str) -> Result<String, Error> {
    Ok(parser("QQ").dialect(dialect).curve(text)?.to_string())
}

#[test]
fn auto_reads_as_a_mathematician() {
    for (text, expanded) in [
        ("3x2y-1/2y3", "3*x^2*y - 1/2*y^3"),
        ("x**2", "x^2"),
        ("2x^2 - 3xy^2", "-3*x*y^2 + 2*x^2"),
        ("(x+y)(x-y)", "x^2 - y^2"),
        ("x^4/2", "1/2*x^4"),
        ("x^{10}", "x^10"),
        ("x² − y³", "-y^3 + x^2"),
        ("2xy²", "2*x*y^2"),
        ("0.25*x + 1.5e2y", "1/4*x + 150*y"),
        ("y2-x3", "-x^3 + y^2"),
        ("y^2 = x^3 - x", "-x^3 + y^2 + x"),
        ("-x^2 - -y*-2^2", "-x^2 - 4*y"),
        ("x^2y^3 + 2 x y", "x^2*y^3 + 2*x*y"),
        ("x/2/3 + 3/2^2*y + 2^-1", "1/6*x + 3/4*y + 1/2"),
        ("1/2(x+y) + x(x+1)", "x^2 + 3/2*x + 1/2*y"),
        ("(x^2-y^2)/(x+y);", "x - y"),
        (r"\left(x+1\right)\cdot y", "x*y + y"),
        ("x^(2^31-1)", "x^2147483647"),
    ] {
        assert_eq!(read(Dialect::Auto, text).expect(text), expanded, "{text}");
    }
}

#[test]
fn variables_are_settled_from_both_curves() {
    for (f, g, variables, first) in [
        ("y", "y^2", "x y", "y"),
        ("y*z", "x", "x y z", "y*z"),
        ("y^2-z^3", "y", "y z", "-z^3 + y^2"),
        ("v2-u3", "uv", "u v", "-u^3 + v^2"),
        ("y", "t^2", "t y", "y"),
        ("x1^2-x2^3", "x2", "x1 x2", "-x2^3 + x1^2"),
        ("x10", "x2^2", "x2 x10", "x10"),
        ("x0x2", "x1", "x0 x1 x2", "x0*x2"),
        ("x(1)^2-x(2)^3", "x(1)x(2)", "x(1) x(2)", "-x(2)^3 + x(1)^2"),
        ("x_{1}x₂", "x_2", "x_1 x_2", "x_1*x_2"),
        ("alpha^2-beta", "2alpha", "alpha beta", "alpha^2 - beta"),
        ("lon^2-lat", "lat", "lat lon", "lon^2 - lat"),
        ("Y^2", "Y", "X Y", "Y^2"),
    ] {
        let [curve, other] = parser("QQ").curves([f, g]).expect(f).curves;
        assert_eq!((curve.variables().join(" ").as_str(), curve.to_string().as_str()), (variables, first));
        assert_eq!(curve.variables(), other.variables());
    }
    let plane = parser("QQ");
    let parsed = plane.curves_at(["y-z", "z"], &plane.point("0,0").unwrap()).unwrap();
    assert_eq!(parsed.curves[0].variables(), ["y", "z"]);
}

#[test]
fn coefficients_lie_in_the_field() {
    for (field, text, expanded) in [
        ("QQ[a]/(a^2+1)", "(a)+(-a)*x+(2a+1)*x2+(1/2a)*y3", "1/2*a*y^3 + (2*a+1)*x^2 - a*x + a"),
        ("GF(9)", "a2*x+ay", "(a+1)*x + a*y"),
        ("GF(7)", "4x+y/2+x^7", "x^7 - 3*x - 3*y"),
        ("GF(2)", "(x+y)^(2^20)", "x^1048576 + y^1048576"),
        ("QQ[a]/(2a-1)", "x-a", "x - 1/2"),
        ("CyclotomicField(4)", "zeta4^2*x+zeta4y", "-x + zeta4*y"),
        ("GF(1000003^2)", "x-y", "x - y"),
    ] {
        assert_eq!(parser(field).curve(text).expect(text).to_string(), expanded);
    }
}

#[test]
fn fields_in_every_spelling() {
    for (printed, spellings) in [
        ("QQ", &["Q", "0", "Rational Field", "(QQ)", "QQ considered as a field"][..]),
        ("GF(7)", &["7", "ZZ/7", "(ZZ/7)", "F_7", "Zmod(7)", "Finite Field of size 7", "GF(7^1)"]),
        ("GF(3)[a]/(a^2+2*a+2)", &["GF(9)", "GF(3**2, 'a')", "(9,a)", "ZZ/9[a]", "Finite Field in a of size 3^2"]),
        ("GF(3)[i]/(i^2+1)", &["GF(9, 'i', modulus=x^2+1)", "GF(9, name='i', modulus=[1,0,1])", "ZZ/3[i]/(i2+1)"]),
        (
            "QQ[a]/(a^2-2)",
            &["QuadraticField(2)", "NumberField(t^2 - 2, 'a')", "Q[a]/<3a^2-6>", "QQ[a]/((a-1)*(a+1)-1)"],
        ),
        ("QQ[b]/(b^2-2)", &["Number Field in b with defining polynomial x^2 - 2 with b = 1.414213562373095?"]),
        ("QQ[zeta3]/(zeta3^2+zeta3+1)", &["CyclotomicField(3)", "Cyclotomic Field of order 3 and degree 2"]),
        ("QQ[a]/(a^2-2)[b]/(b^2-a)", &["QQ[a]/(a^2-2) [b] / (a*b^2 - 2)"]),
    ] {
        for text in spellings.iter().chain([&printed]) {
            assert_eq!(text.parse::<Field>().expect(text).to_string(), printed);
        }
    }
}

#[test]
fn points_in_every_spelling() {
    for (text, printed) in [
        ("1/2,3", "(1/2, 3)"),
        ("(a, a^2+1)", "(a, 0)"),
        ("(1)/(2),(-0.5)", "(1/2, -1/2)"),
        ("0:1:0", "(0 : 1 : 0)"),
        ("[2a : -1 : 1]", "(2*a : -1 : 1)"),
        ("[0, 1, 0]", "(0 : 1 : 0)"),
    ] {
        assert_eq!(parser("QQ[a]/(a^2+1)").point(text).expect(text).to_string(), printed);
    }
    assert_eq!(parser("GF(7)").coordinates(["-1", "1/2"]).unwrap().to_string(), "(6, 4)");
}

#[test]
fn messages() {
    let mut report = String::new();
    let mut show = |kind: &str, text: &str, outcome: Result<String, Error>| {
        writeln!(report, "{kind} {text:?}\n    {}", outcome.unwrap_or_else(|error| format!("error: {error}"))).unwrap();
    };
    let auto = "|x^2^3|x2y^3|3x2^2+xy|x/2y|x/ab|x2-x3|x2^3-y|x1+x+y|xx^2-yy|x(2)+y|1e3*x|x+|x+*y|(x|x)|(x]|x 2|x\ny|x$|x=y=1|x,y\
                |x^-1|x^y|x^(1/2)|x/0|x/y|sqrt(2)*x|x+y+z+w|x+i*y|x//2|lat-lon";
    let singular = "2x^2|xy^2|3/2^2*x|x^2^3|x/2/3|1 / 2*x|2^32*x+y|x^4/2|+x|y--x|x y|0.5*x|2^-1";
    for (dialect, texts) in [(Dialect::Auto, auto), (Dialect::Singular, singular), (Dialect::Sage, "2x|x²|x(1)")] {
        for text in texts.split('|') {
            let parsed = parser("QQ").dialect(dialect).curves([text]);
            show(
                &dialect.to_string(),
                text,
                parsed.map(|p| format!("{}, warning: {}", p.curves[0], p.warnings.join("; "))),
            );
        }
    }
    for (field, text) in [("GF(7)", "x/7"), ("GF(1000003^2)", "a*x"), ("QQ[x]/(x^2+1)", "y-x"), ("GF(9)", "a1-a2")] {
        show(field, text, parser(field).curve(text).map(|curve| curve.to_string()));
    }
    let fields = "RR|GF(6)|ZZ/8|GF(9223372036854775837)|(0,a)|QQ[a]/(a^2-1)|GF(5)[a]/(a^2+1)|QQ[a]/(x^2+1)|QQ[a]/(3)\
                  |QQ[a]/(a^2+1)[a]/(a^2-2)|QQ[a]/(a^5000+2)|GF(9,'a',modulus=x^3+x+1)";
    for text in fields.split('|') {
        show("field", text, text.parse::<Field>().map(|field| field.to_string()));
    }
    for text in ["1", "1:2", "1,2:3", "0:0:0", "a,0", "x=1,y=2", "(1,2),3"] {
        show("point", text, parser("QQ").point(text).map(|point| point.to_string()));
    }
    for names in ["x", "x,x", "x,2", "x,a", "u,v"] {
        let curve = parser("GF(4)").variables(names.split(',')).and_then(|parser| parser.curve("x"));
        show("variables", names, curve.map(|curve| curve.to_string()));
    }
    insta::assert_snapshot!(report);
}

#[test]
fn limits_are_named() {
    for (text, limit) in [
        ("(x+y+1)^1000000", Limit::Expansion),
        ("(x+y)^2000*(x+1)^2000*(y+1)^2000", Limit::Expansion),
        ("9^(9^9)", Limit::Constant),
        ("(2x)^2000000000", Limit::Constant),
        ("1.0e999999999", Limit::Constant),
        ("x^2147483648", Limit::Exponent),
        ("x^2147483647*x", Limit::Exponent),
        ("y-x4294967297", Limit::Exponent),
        ("x^99999999999999999999999", Limit::Index),
        (&"(".repeat(100_000), Limit::Nesting),
    ] {
        // A formula meets its limit only when it has to be expanded.
        let curve = Parser::default().curve(&format!("{text} + y"));
        let outcome = curve.and_then(|f| imult::intersections(&f, &f, &imult::Options::default()));
        assert!(matches!(outcome, Err(Error::Limit(found)) if found == limit), "{text:.40}: {outcome:?}");
    }
}

#[test]
fn depth_and_length_need_no_stack() {
    let small_stack = std::thread::Builder::new().stack_size(256 << 10).spawn(|| {
        let nested = format!("{}x{}", "(1*".repeat(1000), ")".repeat(1000));
        for dialect in [Dialect::Auto, Dialect::Singular, Dialect::Sage] {
            assert_eq!(read(dialect, &nested).unwrap(), "x");
            assert_eq!(read(dialect, &format!("{}x", "- ".repeat(20_001))).unwrap(), "-x");
            assert_eq!(read(dialect, &format!("{}x", "(x)+".repeat(20_000))).unwrap(), "20001*x");
        }
        for dialect in [Dialect::Singular, Dialect::Sage] {
            assert_eq!(read(dialect, &format!("x{}", "^1".repeat(20_000))).unwrap(), "x");
        }
    });
    small_stack.unwrap().join().unwrap();
}

/// Whatever the text, the parser answers or names a place inside it.
#[test]
fn no_text_causes_a_panic() {
    let symbols: Vec<_> =
        "x y a e 1 2 0 . ( ) ( ) [ ] { } + - * / ^ = , : _ ² ₁ α − ; \\ QQ GF( ]/( $ √ sqrt( \\frac I f V Eq( // := Frac( Mod( binomial( RootOf( Root[ _Z # $.1 Curve( %1= 1e- \n".split(' ').chain([" ", " over ", " mod "]).collect();
    let (parser, mut random) = (parser("GF(9)"), Random(1));
    for round in 0..30_000 {
        let text: String = (0..=random.below(7)).map(|_| random.choose(&symbols)).collect();
        let parser = parser.clone().dialect([Dialect::Auto, Dialect::Singular, Dialect::Sage][round % 3]);
        for error in [
            Parser::default().read(&[&text]).err(),
            parser.curve(&text).err(),
            parser.point(&text).err(),
            text.parse::<Field>().err(),
        ]
        .into_iter()
        .flatten()
        {
            assert!(!matches!(error, Error::Internal(_)) && !error.to_string().is_empty(), "{text}");
            assert!(!matches!(&error, Error::Syntax(error) if text.get(error.span()).is_none()), "{text}");
        }
    }
}

struct Random(u64);

impl Random {
    fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (self.0 >> 33) as usize % bound
    }

    fn choose<'a>(&mut self, choices: &[&'a str]) -> &'a str {
        choices[self.below(choices.len())]
    }

    /// An expression that leaves much to the rules of precedence.
    fn expression(&mut self, atoms: &[&str], depth: u32) -> String {
        let mut text = String::new();
        for rest in (0..=self.below(3)).rev() {
            text += self.choose(&["", "", "", "-"]);
            text += &if depth > 0 && self.below(4) == 0 {
                format!("({})", self.expression(atoms, depth - 1))
            } else {
                self.choose(atoms).into()
            };
            text += self.choose(&["", "", "", "", "^2", "**3", "^2^2", "^-1", "/2", " / 3"]);
            text += if rest > 0 { self.choose(&["+", " - ", "-", "*", "*", "/"]) } else { "" };
        }
        text
    }
}

/// Compares our reading of random expressions over Q with the lines that `system` prints for those we accept.
fn compare_readings(dialect: Dialect, atoms: &[&str], system: impl Fn(&[String]) -> Command) {
    let plane = parser("QQ").variables(["x", "y"]).unwrap();
    let mut random = Random(2);
    let read = |text: String| Some((plane.clone().dialect(dialect).curve(&text).ok()?, text));
    let (ours, texts): (Vec<_>, Vec<_>) = (0..1500).map(|_| random.expression(atoms, 2)).filter_map(read).unzip();
    assert!(texts.len() > 400, "{}", texts.len());
    let output = system(&texts).output().unwrap();
    let printed = String::from_utf8(output.stdout).unwrap();
    let theirs: Vec<_> = printed.lines().filter(|line| !line.starts_with("//")).collect();
    for ((ours, theirs), text) in ours.iter().zip(&theirs).zip(&texts) {
        assert_eq!(ours.to_string(), plane.curve(theirs).expect(text).to_string(), "{text}");
    }
    assert_eq!(theirs.len(), texts.len(), "{}", String::from_utf8_lossy(&output.stderr));
}

#[test]
fn the_singular_dialect_agrees_with_singular() {
    if common::available("Singular", &["--dump-versiontuple"]) {
        let atoms = ["x", "y", "2", "3", "7", "3/2", "2x", "x2y", "xy", "1/2y3", "50000", "10000000000"];
        compare_readings(Dialect::Singular, &atoms, |texts| {
            let script: String = texts.iter().map(|text| format!("p = {text};\np;\n")).collect();
            let mut command = Command::new("Singular");
            command.args(["-q", "-c", &format!("ring r = 0, (x, y), dp; poly p;\n{script}quit;")]);
            command
        });
    }
}

#[test]
fn the_sage_dialect_agrees_with_sage() {
    if common::available("python3", &["-c", "import sage.repl.preparse"]) {
        let script = "import sys\nfrom sage.all__sagemath_singular import *\nfrom sage.repl.preparse import preparse\n\
                      R = PolynomialRing(QQ, 'x,y')\nx, y = R.gens()\n\
                      for text in sys.argv[1:]: print(R(eval(preparse(text))))";
        compare_readings(Dialect::Sage, &["x", "y", "x", "2", "3", "3/2", "50000"], |texts| {
            let mut command = Command::new("python3");
            command.args(["-c", script]).args(texts);
            command
        });
    }
}
