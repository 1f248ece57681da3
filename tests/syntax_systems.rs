//! Curves and fields as Magma, Macaulay2, Mathematica, Maple, PARI, OSCAR and Python print them.

use imult::{Error, Field, Options, Parser, Reading};

fn over(field: &str) -> Parser {
    Parser::over(field, &Options::default()).expect(field)
}

fn shown(read: &Reading) -> String {
    format!("{} over {}", read.curves[0], read.curves[0].field())
}

fn refusal(outcome: Result<Reading, Error>) -> String {
    outcome.map(|read| shown(&read)).unwrap_err().to_string()
}

#[test]
fn a_curve_may_name_its_field() {
    for text in [
        "Mod(1, 7)*y^2 + Mod(5, 7)*x^3",
        "%12 = Mod(5, 7)*x^3 + (Mod(1, 7)*y^2 + Mod(0, 7))",
        "Mod(y^2 - 2*x^3, 7)",
        "y^2 - 2*x^3 mod 7;",
        "y^2 = 2*x^3 (mod 7)",
        r"$y^2 = 2x^3$ over $\mathbb{F}_7$",
        "Elliptic curve\n  over prime field of characteristic 7\nwith equation\n  y^2 = 2*x^3",
        "Closed subscheme of Affine Space of dimension 2 over Finite Field of size 7 defined by:\n  y^2 - 2*x^3",
        "Elliptic Curve defined by y^2 = 2*x^3 over Finite Field of size 7",
        "Curve over GF(7) defined by\ny^2 + 5*x^3",
        "Affine Plane Curve over Finite Field of\nsize 7 defined by -2*x^3 + y^2",
        "C := Curve(AffineSpace(GF(7), 2), y^2 - 2*x^3);",
    ] {
        for parser in [Parser::default(), over("GF(7)")] {
            let read = parser.read_at(&[text, "y + 7"], Some("1/2, Mod(8, 7)")).expect(text);
            assert_eq!(shown(&read), "-2*x^3 + y^2 over GF(7)", "{text}");
            assert_eq!((read.curves[1].to_string(), read.point.to_string()), ("y".into(), "(4, 1)".into()));
        }
        assert_eq!(over("GF(49)").curve(text).expect(text).field().degree(), 2);
        for field in ["QQ", "GF(5)"] {
            assert!(refusal(over(field).read(&[text])).contains("field"), "{text}");
        }
    }
    for (text, expected) in [
        ("Mod(t, t^2 + 1)*x + Mod(t^2, t^2 + 1)*y", "t*x - y over QQ[t]/(t^2+1)"),
        ("Mod(Mod(1, 3)*t, Mod(1, 3)*t^2 + Mod(1, 3))*x + 4*y", "t*x + y over GF(3)[t]/(t^2+1)"),
        (
            "Curve over Number Field in a with defining polynomial x^2 - 3 defined by a^2*x + y",
            "3*x + y over QQ[a]/(a^2-3)",
        ),
    ] {
        assert_eq!(shown(&Parser::default().read(&[text]).expect(text)), expected);
    }
    for (texts, cause) in [
        (&["Mod(1,7)*x + Mod(1,5)*y"][..], "does not lie in the field"),
        (&["Mod(1,7)*x", "y over QQ"], "but the field is GF(7)"),
        (&["y over QQ", "Mod(1,7)*x"], "does not lie in the field"),
        (&["Mod(1,8)*x"], "not a prime"),
        (&["Mod(1,0)*x"], "not a prime"),
        (&["Mod(t, t^2-1)*x"], "reducible"),
        (&["Mod(t, t^2+1)*x + t*y"], "may be the generator or a variable"),
        (&["x^Mod(2,7)"], "exponent"),
        (&["Mod(x)"], "second argument"),
        (&["y - t*x over QQ(t)"], "--field"),
        (&["y - x over Integer Ring"], "not a field"),
    ] {
        let message = refusal(Parser::default().read(texts));
        assert!(message.contains(cause), "{texts:?}: {message}");
    }
}

#[test]
fn calls_and_unnamed_variables() {
    for (text, expected) in [
        ("C<x,y,z> := Curve(P2, y^2*z - x^3);", "-x^3 + y^2*z"),
        ("Curve([y^2 - x^3], A)", "-x^3 + y^2"),
        ("Projective plane curve\n  defined by 0 = x^3 - y^2*z", "-x^3 + y^2*z"),
        ("$.2^2*$.3 - $.1^3", "-x_1^3 + x_2^2*x_3"),
        ("$.2 - 1", "x_2 - 1"),
        ("y^2 = $.1^5", "-x_1^5 + y^2"),
        ("_a^2 - 2*x", "_a^2 - 2*x"),
        ("6*binomial(x, 3) - binomial(5, 2)*y", "x^3 - 3*x^2 + 2*x - 10*y"),
        (r"2\binom{y+1}{2} = Binomial[x, 1]^2", "-x^2 + y^2 + y"),
    ] {
        assert_eq!(Parser::default().curve(text).expect(text).to_string(), expected);
    }
    assert_eq!(Parser::default().curve("$.2").unwrap().variables(), ["x_1", "x_2"]);
    assert_eq!(over("GF(2)").curve("binomial(6, 2)*x").unwrap().to_string(), "x");
    for (field, text) in [
        ("QQ", "Curve(x, y^2 - 1)"),
        ("QQ", "Curve(X, Y^2 - 1)"),
        ("QQ", "Curve(P, f)"),
        ("QQ", "Curve(P, [x, y])"),
        ("QQ", "HyperellipticCurve(x^5 + 1)"),
        ("QQ", "$.1*x + y^2"),
        ("GF(9)", "$.1^3*$.1 + $.2"),
        ("QQ", "y - x^2_i"),
        ("GF(2)", "y - x^3 over 2"),
        ("QQ", "binomial(x, y)"),
        ("QQ", "binomial(x, 10^9)"),
        ("GF(3)", "binomial(x, 3)"),
    ] {
        assert!(matches!(over(field).curve(text), Err(Error::Syntax(_))), "{text}");
    }
}

/// Each identity holds for every choice of the roots.
#[test]
fn roots_of_polynomials_are_taken_only_where_the_choice_changes_nothing() {
    for (field, zero, degree) in [
        ("QQ", "RootOf(_Z^2-2)^2 - 2 + RootOf(2*_Z^2 - 4) - RootOf(_Z^2-2)", 2),
        ("QQ", "RootOf(_Z^2-_Z-1, index = 1) + RootOf(_Z^2-_Z-1, index = 2) - 1", 2),
        ("QQ", "Root[-2 + #1^3 & , 1, 0]*Root[-2 + #1^3 & , 2, 0]*Root[#^3 - 2 &, 3] - 2", 6),
        ("QQ", "RootOf(_Z^2 - RootOf(_Z^2 - 3))^4 - 3", 4),
        ("QQ", "(RootOf(_Z^2 - 3)*I)^2 + 3", 4),
        ("RootOf(_Z^3 - 5)", "RootOf(_Z^3 - 5) - rootof1", 3),
        ("GF(7)", "RootOf(_Z^2 + 1)^2 + 1", 2),
    ] {
        let curve = over(field).curve(&format!("x + y*({zero})")).expect(zero);
        assert_eq!((curve.to_string().as_str(), curve.field().degree()), ("x", degree), "{zero}");
        assert_eq!(curve.field().to_string().parse::<Field>().unwrap(), *curve.field());
    }
    for text in [
        "RootOf(_Z^2-2)*x + sqrt(2)*y",
        "sqrt(2)*x + Root[#^2-2&, 1]*y",
        "RootOf(_Z^2-2)*x + RootOf(_Z^2-8)*y",
        "RootOf(_Z^2-2)*x + RootOf(_Z^2-2, index=2)*y",
        "RootOf(_Z^2-2, 1.4)*x + RootOf(_Z^2-2, 1.41)*y",
        "RootOf(_Z^2-1)*x",
        "RootOf(_Z^2-x)",
        "Root[#^2-2&, 3]*x",
        "RootOf(3)*x",
        "RootOf(RootOf(RootOf(RootOf(RootOf(RootOf(_Z))))))",
    ] {
        assert!(matches!(over("QQ").curve(text), Err(Error::Syntax(_))), "{text}");
    }
}

#[test]
fn a_whole_curve_may_be_no_plane_polynomial() {
    for (text, expected, note) in [
        ("y^2 + y = x + 1/x", "x*y^2 - x^2 + x*y - 1", "multiplied by x"),
        ("y = (x^2 - 1)/(x - 1)^2 + 0*y^-1", "x*y - x - y - 1", "multiplied by x - 1"),
        ("x/y + y/z + z/x", "x*y^2 + x^2*z + y*z^2", "multiplied by x*y*z"),
        ("y^2 + (x^3 + z^3)*y = x^5*z", "-x^5 + x^3*y + y^2 + y", "a singular point at (0 : 1 : 0)"),
        ("y^2 = x^3*z + z^4", "-x^3 + y^2 - 1", "weight 2"),
    ] {
        let read = over("QQ").read(&[text]).expect(text);
        assert_eq!(read.curves[0].to_string(), expected);
        assert!(matches!(&read.warnings[..], [only] if only.contains(note)), "{:?}", read.warnings);
        assert!(over("QQ").read_at(&[text], None).is_err() && over("QQ").read(&[text, "x"]).is_err(), "{text}");
    }
    for text in ["y^2 = x^5*z + z^4", "y^3 = x^6 + z^6", "y^2 = x^5 + z^5", "y = 1/(x - x)"] {
        assert!(over("QQ").read(&[text]).is_err(), "{text}");
    }
    let notes = |f| over("QQ").read(&[&format!("Hyperelliptic Curve defined by y^2 = {f}")]).unwrap().warnings.concat();
    assert!(notes("x^5 + 1").contains("a singular point at (0 : 1 : 0)") && notes("x^3 + 1").is_empty());
    assert!(over("QQ").read(&["(x^2 - y^2)/(x - y)"]).unwrap().warnings.is_empty());
}

#[test]
fn floats_as_python_writes_them() {
    let read = over("QQ").read_at(&["y - 2e-05*x + 1e+3*x^2", "y - 3e-10"], Some("4e-10, 1e3")).unwrap();
    assert_eq!(read.curves[0].to_string(), "1000*x^2 - 1/50000*x + y");
    assert_eq!(read.point.to_string(), "(1/2500000000, 1000)");
    assert_eq!(over("QQ").variables(["x", "y"]).unwrap().curve("2e2*x").unwrap().to_string(), "200*x");
    assert_eq!(over("QQ").variables(["e", "y"]).unwrap().curve("2e2 + 1e-05").unwrap().to_string(), "2*e^2 + e - 5");
    assert_eq!(over("GF(9, 'e')").point("1e-01, 0").unwrap().to_string(), "(e+2, 0)");
    for text in ["2e2 + x3", "x^2 + 3e-10", "2e-3x + y", "1e-05*x + e"] {
        assert!(refusal(over("QQ").read(&[text])).contains("may be a number or a term"), "{text}");
    }
}

#[test]
fn fields_as_other_systems_spell_them() {
    for (printed, parameters, spellings) in [
        (
            "QQ",
            "",
            "Rationals()|Rationals|RationalField()|rational_field()|Rational field|K := Rationals();|0.0|Complexes",
        ),
        ("GF(7)", "", "7.0|GaloisField(7)|GF(7,1)|GF 7|Modulus -> 7|FiniteField[7]|Mod(1,7)|mod 7|ffgen(7)|p = 7"),
        ("GF(7)", "", "Finite field of size 7|Prime field of characteristic 7|Residue class ring of integers modulo 7"),
        ("GF(3)[a]/(a^2+2*a+2)", "", "GF(3,2)|FiniteField(3, 2)|Finite field of size 3^2|FiniteField[3, 2]"),
        (
            "GF(3)[w]/(w^2+2*w+2)",
            "",
            "F<w> := GF(9);|GF(9, Variable => w)|GF(3, 2, \"w\")|F, w = finite_field(3, 2, :w)",
        ),
        ("GF(3)[o]/(o^2+2*o+2)", "", "finite_field(3, 2)|Finite field of degree 2 and characteristic 3"),
        ("GF(3)[w]/(w^2+1)", "", "F<w> := ext<GF(3) │ x^2+1>|GF(3, 2, w^2+1)|toField(ZZ/3[w]/ideal(w^2+1))"),
        ("QQ[b]/(b^2-2)", "", "K<b> := NumberField(x^2-2);|K.<b> = QuadraticField(2)|number_field(x^2-2, \"b\")"),
        ("QQ[b]/(b^2-2)", "", "nfinit(b^2-2)|bnfinit(b^2 - 2)|Mod(b, b^2-2)|toField(QQ[b]/(b^2-2))"),
        ("QQ[a]/(a^2-2)", "", "Quadratic Field with defining polynomial $.1^2 - 2 over the Rational Field"),
        (
            "QQ[_a]/(_a^2-2)",
            "",
            "number_field(x^2-2)|Number field with defining polynomial x^2 - 2\n  over rational field",
        ),
        ("QQ[z_3]/(z_3^2+z_3+1)", "", "cyclotomic_field(3)|Cyclotomic field of order 3|K<z_3> := CyclotomicField(3)"),
        ("QQ[sqrt2]/(sqrt2^2-2)", "", "Extension -> Sqrt[2]|Extension -> {Sqrt[2], Sqrt[8]}"),
        ("QQ[rootof1]/(rootof1^2-2)", "", "RootOf(_Z^2-2)|Q(RootOf(_Z^2-2))"),
        ("QQ", "t", "frac(QQ[t])|frac QQ[t]|K<t> := FunctionField(Rationals());|rational_function_field(QQ, \"t\")"),
        ("GF(5)", "s t", "K<s,t> := RationalFunctionField(GF(5), 2)"),
    ] {
        for text in spellings.split('|').map(|text| text.replace('│', "|")) {
            let parser = over(&text);
            let field = parser.curve("x").expect(&text).field().to_string();
            assert_eq!((field.as_str(), parser.parameter_names().join(" ").as_str()), (printed, parameters), "{text}");
        }
    }
    // PARI's modulus is not Conway's, so its generator is not known.
    assert_eq!(over("ffgen(9, 'a)").curve("x").unwrap().field().degree(), 2);
    assert!(refusal(over("ffgen([3, 2], 'a)").read(&["a*x"])).contains("give the modulus"));
    for text in ["7.5", "Integer Ring", "Number field of degree 2 over QQ", "ext<GF(3) | 2>", "GF(6, 2)"] {
        assert!(Parser::over(text, &Options::default()).is_err(), "{text}");
    }
}
