//! Text as people paste it: LaTeX, labels, roots, and fields in their own spellings.

use imult::{Error, Field, Limit, Options, Parser};

fn parser(field: &str) -> Parser {
    Parser::over(field, &Options::default()).expect(field)
}

fn message(field: &str, texts: &[&str]) -> String {
    parser(field).read_at(texts, None).expect_err(texts[0]).to_string()
}

#[test]
fn wrappers_and_labels_come_off() {
    for text in [
        r"$y - \frac{1}{3} x^{7}$",
        r"$$ y = \dfrac{x^7}{3}. $$",
        r"\(y - \tfrac13\,x^7\),",
        r"\[ C \colon \bigl(3y - x^7\bigr) \div 3 = 0 \]",
        r"\left\{ y = \frac{\frac{x^7}{6}}{\frac{1}{2}} \right\}",
        r"\mathbb{V}\left(y - \frac{x^7}{3}\right)",
        "f = y - x^7/3",
        "f_1 = y - x^7/3 = 0",
        "o12 = y - (1/3)*x^7",
        "poly f = y - 1/3x7;",
        "f(x, y) = y - x^7/3",
        "f(x,y) := y - x^7/3;",
        "f[x_, y_] := y - x^7/3",
        "w := y - x^7/3",
        "C: y = x^7/3",
        "C = Curve(y - x^7/3)",
        "V(y - x^7/3)",
        "Eq(y, x**7/3)",
        "y - 1//3*x^7",
        "1\n+ y - x7/3 - 1",
    ] {
        let read = parser("QQ").read(&[text, "g = y"]).expect(text);
        assert_eq!((read.curves[0].to_string().as_str(), read.warnings.len()), ("-1/3*x^7 + y", 0), "{text}");
    }
    assert_eq!(parser("QQ").curves(["f(y,x) = y", "x"]).unwrap().curves[1].variables(), ["y", "x"]);
    assert_eq!(parser("QQ").point(r"$P = \left(\frac12, 3\right)$").unwrap().to_string(), "(1/2, 3)");
}

#[test]
fn an_equation_is_no_label() {
    for (f, g, variables) in [
        ("y = x^2", "y", "x y"),
        ("v = u^2", "u = 0", "u v"),
        ("p = q^2", "p = 0", "p q"),
        ("f = x^2", "x", "f x"),
        ("V(I - 1)", "V - I", "I V"),
        ("y(x+1) = 2", "x", "x y"),
        ("w = x + y", "x*y", "w x y"),
    ] {
        assert_eq!(parser("QQ").curves([f, g]).expect(f).curves[0].variables().join(" "), variables, "{f}");
    }
    assert!(message("QQ", &["a = x^2 + y^2", "x"]).contains("--parameters a"));
    assert!(message("QQ", &["f(x) = x^2", "y"]).contains("graph"));
}

#[test]
fn doubtful_pastes_are_refused() {
    for text in [
        "   2\n- x  + y",
        "2\n- x  + y",
        "       2\no5 = - x  + y",
        " 2 3\nx y",
        "   2\n+ x  + y",
        "1\n-x + y\n2",
        r"2\frac{1}{2}x",
        r"\sqrt23 x",
        r"\frac{x}2",
        "y - x^2 // 3",
        "x/2//3",
        "(-8)^(1/3)*x",
        "sqrt(x)",
        "V(x, y)",
        "f(x,y) = 0",
    ] {
        assert!(matches!(parser("QQ").curve(text), Err(Error::Syntax(_))), "{text}");
    }
}

/// Each identity holds for the principal values, and fails for some other choice of roots.
#[test]
fn roots_keep_their_relations() {
    for (field, zero, degree) in [
        ("QQ", "sqrt(2)*sqrt(3) - sqrt(6)", 4),
        ("QQ", "sqrt(6) - √3√2 + sqrt(8) - 2\\sqrt2", 4),
        ("QQ", "sqrt(5 + 2*sqrt(6)) - sqrt(2) - sqrt(3)", 4),
        ("QQ", "sqrt(3 - 2*sqrt(2)) - sqrt(2) + 1", 2),
        ("QQ", "sqrt(-2)*sqrt(-3) + sqrt(6)", 4),
        ("QQ", "sqrt(-4) - 2I", 2),
        ("QQ", "sqrt(I) - (1 + I)/sqrt(2)", 4),
        ("QQ", "sqrt(-I) - (1 - I)/sqrt(2)", 4),
        ("QQ", "sqrt(-1000 - I)*sqrt(-1000 + I) - sqrt(1000001)", 8),
        ("QQ", "(-1)^(1/4) - (1 + I)/sqrt(2)", 4),
        ("QQ", "2^(1/2)*2^(1/3) - 2^(5/6) + 2^(-1/6)*\\sqrt[6]{2} - 1", 6),
        ("QQ", "0*sqrt(-3) + cbrt(2)*∛4 + cbrt(-2) + 2^(1/3) - 2", 6),
        ("QQ", "∜4 - Sqrt[2] + sqrt(9/4) - 1.5 + cbrt(-8) + 2", 2),
        ("QQ", "sqrt(10^40 + 1)*sqrt(10^40 - 1) - sqrt(10^80 - 1)", 4),
        ("QQ[a]/(a^2-2)", "sqrt(8) - 2a", 2),
        ("QQ[a]/(a^2+1)", "I - a", 2),
        ("CyclotomicField(8)", "zeta8 + 1/zeta8 - sqrt(2)", 4),
        ("CC", "i - I", 2),
        ("GF(7)", "sqrt(3)^2 - 3 + sqrt(3) - sqrt(3)", 2),
    ] {
        let curve = parser(field).curve(&format!("x + y*({zero})")).expect(zero);
        assert_eq!((curve.to_string().as_str(), curve.field().degree()), ("x", degree), "{zero}");
        assert_eq!(curve.field().to_string().parse::<Field>().unwrap(), *curve.field());
    }
    assert!(message("GF(7)", &["sqrt(2)*x"]).contains("3 or 4") || message("GF(7)", &["sqrt(2)*x"]).contains("4 or 3"));
    assert!(message("GF(7)", &["sqrt(3)*x + sqrt(5)*y"]).contains("several values"));
    assert!(matches!(parser("QQ").curve("2^(1/100000)*x"), Err(Error::Limit(Limit::FieldDegree))));
}

#[test]
fn curves_and_the_point_share_one_field() {
    let read = parser("QQ").read_at(&["y - sqrt(2)*x", "x^2 - 3"], Some("sqrt(3), sqrt(6)")).unwrap();
    let [f, g] = &read.curves[..] else { panic!() };
    assert_eq!(imult::intersection_multiplicity(f, g, &read.point, &Options::default()).unwrap().finite(), Some(1));
    assert!(read.warnings[0].starts_with("the field is QQ[sqrt2]/(sqrt2^2-2)[sqrt3]/(sqrt3^2-3)"));

    let point = parser("QQ").point("sqrt(3), 0").unwrap();
    let [f, g] = parser("QQ").curves_at(["y - (x^2 - 3)^7", "y"], &point).unwrap().curves;
    assert_eq!(imult::intersection_multiplicity(&f, &g, &point, &Options::default()).unwrap().finite(), Some(7));
}

#[test]
fn fields_take_roots_and_parameters() {
    for (printed, parameters, spellings) in [
        ("QQ", "", &["CC", "QQbar", "ℂ", r"$\mathbb{Q}$", "Algebraic Field", "Q(sqrt(4))"][..]),
        ("QQ[i]/(i^2+1)", "", &["QQ[i]", "Q(i)"]),
        ("GF(7)[i]/(i^2+1)", "", &["GF(7)[i]", "F_7(i)"]),
        ("QQ[sqrt2]/(sqrt2^2-2)", "", &["Q(sqrt(2))", "QQ[sqrt(2)]", r"\mathbb{Q}(\sqrt{2})", "Q(√2, √8)"]),
        ("QQ", "t", &["QQ(t)", "(0,t)", "(QQ,t)", "Frac(QQ['t'])", "QQ[t].fraction_field()", "FunctionField(QQ, 't')"]),
        ("QQ", "t", &["Fraction Field of Univariate Polynomial Ring in t over Rational Field", "CC(t)"]),
        ("QQ", "i", &["(0,i)", "Frac(QQ['i'])"]),
        (
            "QQ",
            "a b",
            &["QQ(a,b)", "Q(a)(b)", "(0,a,b)", "Frac(QQ['a,b'])", "FractionField(PolynomialRing(QQ, 2, 'a,b'))"],
        ),
        ("GF(7)", "t", &["GF(7)(t)", "(7,t)", "ZZ/7(t) considered as a field", "Frac(GF(7)['t'])"]),
        ("GF(3)[a]/(a^2+2*a+2)", "t", &["GF(9)(t)", "Frac(GF(9, 'a')['t'])"]),
        ("QQ[a]/(a^2-2)", "t", &["QQ[a]/(a^2-2)(t)", "QuadraticField(2)(t)", "Frac(NumberField(x^2-2, 'a')['t'])"]),
        ("QQ[sqrt2]/(sqrt2^2-2)", "t", &["Q(sqrt(2), t)", "Q(t)(sqrt(2))"]),
    ] {
        for text in spellings {
            let parser = parser(text);
            let field = parser.curve("x").unwrap().field().to_string();
            assert_eq!((field.as_str(), parser.parameter_names().join(" ").as_str()), (printed, parameters), "{text}");
        }
    }
    for text in ["QQ[t]", "Q(zeta5)", "Q(sqrt2)", "QQ(t)[a]/(a^2-t)", "GF(5)[i]", "GF(9)(a)", "Q(sqrt(t))", "QQ()"] {
        assert!(matches!(Parser::over(text, &Options::default()), Err(Error::Syntax(_))), "{text}");
    }
}

#[test]
fn a_field_is_read_within_the_timeout() {
    let options = Options::default().timeout(std::time::Duration::ZERO);
    for text in ["QQ[a]/(a^64+a+7)", "GF(3^40)", "Q(sqrt(2))"] {
        assert!(matches!(Parser::over(text, &options), Err(Error::Limit(Limit::Time))), "{text}");
    }
}

/// Whatever option a hint spells out makes the text readable.
#[test]
fn hints_work() {
    let run =
        |arguments: &[&str]| std::process::Command::new(env!("CARGO_BIN_EXE_imult")).args(arguments).output().unwrap();
    for arguments in [
        &["y^2 = 4*a*x", "x"][..],
        &["y^2 = x^3 + a*x + b", "x"],
        &["y - t*x", "y"],
        &["x^2 + y^2", "y - i*x"],
        &["y - pi*x", "y"],
        &["y - x^2", "y", "--at", "s,s^2"],
        &["y - a*x - b", "y", "--parameters", "a"],
        &["y - c*x", "y", "--vars", "x,y"],
        &["points", "y^2 = 4*a*x", "x"],
    ] {
        let said = String::from_utf8(run(arguments).stderr).unwrap();
        let words: Vec<_> = said.split_whitespace().map(|word| word.trim_matches(['\'', ',', ';'])).collect();
        let hints: Vec<_> = words.windows(2).filter(|pair| pair[0].starts_with("--")).collect();
        assert!(!hints.is_empty(), "{said}");
        for hint in hints {
            let kept = arguments.iter().take_while(|&&argument| argument != "--parameters").chain(hint);
            let outcome = run(&kept.copied().collect::<Vec<_>>());
            let said = String::from_utf8(outcome.stderr).unwrap();
            assert!(
                outcome.status.success() || arguments[0] == "points" && said.contains("no parameter"),
                "{hint:?}: {said}"
            );
        }
    }
}

#[test]
fn no_root_is_placed_in_a_field_with_an_embedding_of_its_own() {
    let field = "Number Field in a with defining polynomial x^2 - 2 with a = -1.414213562373095?";
    assert!(message(field, &["y - sqrt(2)*x"]).contains("in terms of that generator"));
    assert!(parser(field).read_at(&["y - a*x"], None).is_ok());
}
