//! Colengths and Tjurina numbers against Singular, and `imult colength` as a user meets it.

mod common;

use std::process::{Command, Stdio};

use imult::{Curve, Field, Multiplicity, Options, Parser, Point};
use imult::{affine_colength, affine_colength_basis, colength, colength_basis, singularity, tjurina};

/// The exit status, and what is printed on standard output or else on standard error.
fn command(arguments: &[&str]) -> (i32, String) {
    let output = Command::new(env!("CARGO_BIN_EXE_imult")).arg("colength").args(arguments).output().unwrap();
    let text = if output.stdout.is_empty() { output.stderr } else { output.stdout };
    (output.status.code().unwrap(), String::from_utf8(text).unwrap())
}

#[test]
fn the_command_prints_numbers_and_bases() {
    let cases: [(&[&str], &str); 9] = [
        (&["x^2", "y^3", "x*y"], "4\n"),
        (&["x*y", "x^2", "x*y^5", "--basis"], "infinity\n"),
        (&["x", "--basis", "--json"], "{\"colength\": \"infinity\", \"basis\": null}\n"),
        (&["x", "y", "x - 1", "--basis"], "0\n"),
        (&["(u+1)^2", "v - 2", "(u+1)*v^3 - 8*u - 8", "--at", "-1,2", "--basis"], "2\n1, u\n"),
        (&["y*z = x^2", "z^2", "x*z", "--at", "0:1:0", "--basis"], "3\n1, x, x^2\n"),
        (&["x^2 + y^2", "x + y", "y^3", "--field", "GF(2)"], "3\n"),
        (&["x^2 - 2", "y^2 - 2", "x*y - 2", "--all", "--json"], "{\"colength\": 2}\n"),
        (&["-x^2", "-y^2 + x^3", "--basis", "-x*y"], "3\n1, x, y\n"),
    ];
    for (arguments, expected) in cases {
        assert_eq!(command(arguments), (0, expected.into()), "{arguments:?}");
    }
}

#[test]
fn the_command_refuses_what_it_cannot_answer() {
    let cases: [(&[&str], i32, &str); 4] = [
        (&["x^2", "y^2", "z^2", "--all"], 2, "two variables"),
        (&["x^2", "y^2", "x +* y"], 2, "x +* y"),
        (&["x^2000", "y^2000", "x^1999*y", "--basis"], 3, "basis limit"),
        (&["x - 2*y", "x^1000000000 - 1", "y^1000000001 - y", "--all"], 3, "standard basis limit"),
    ];
    for (arguments, status, words) in cases {
        let (found, text) = command(arguments);
        assert!(found == status && text.contains(words), "{arguments:?}: {found} {text}");
    }
}

/// The values are those of Singular 4.3.1.
#[test]
fn tjurina_numbers_of_germs_that_are_not_general() {
    let field = Field::rationals();
    let (parser, origin, options) = (Parser::new(&field), Point::origin(&field), Options::default());
    let tangent =
        "(y+x+x^2)*(y+x-3*x^2+x*y)*(y+x+2*x^2+5*x^3)*(y+x+7*x^2-x*y)*(y+x-9*x^2+4*x^3+2*x*y)*(y+x+5*x^2+8*x*y)";
    for (text, expected) in [
        ("((y^2-x^3)^2 - x^5*y)^2 + x^13 + 3*x^14*y", 68),
        ("((y^2-x^3)^2 - 7*x^5*y)^2 + x^23 + 2*x^24*y - x^20*y^2", 108),
        (tangent, 47),
    ] {
        let f = parser.curve(text).unwrap();
        assert_eq!(tjurina(&f, &origin, &options).unwrap(), Multiplicity::Finite(expected), "{text}");
        assert!(singularity(&f, &origin, &options).unwrap().milnor() > Multiplicity::Finite(expected));
    }
}

#[test]
fn random_ideals_have_the_colength_and_basis_that_singular_finds() {
    if !common::available("Singular", &["--dump-versiontuple"]) {
        return;
    }
    let fields = [
        ("QQ", "0", ""),
        ("GF(2)", "2", ""),
        ("GF(32003)", "32003", ""),
        ("QQ[a]/(a^2+1)", "(0,a)", "minpoly = a2+1;"),
        ("GF(3)[a]/(a^2+1)", "(3,a)", "minpoly = a2+1;"),
    ];
    let mut script = String::from(
        "system(\"--random\", 1); int n; proc draw(int low) { poly f; int d, j;
        for (int t = 0; t < 3; t++) { d = random(low, low + 2); j = random(0, d);
            f = f + (random(-4, 4) + random(0, 1) * unit) * x^(d - j) * y^j; } return(f); }\n",
    );
    for (name, characteristic, modulus) in fields {
        let unit = if modulus.is_empty() { "1" } else { "a" };
        for order in ["ds", "dp"] {
            script += &format!(
                "ring r = {characteristic}, (x,y), {order}; {modulus} short = 0; poly f; ideal i; number unit = {unit};
                for (n = 0; n < 16; n++) {{ f = draw(4) + x^7 + y^6; i = f, jacob(f);
                    if (n % 2) {{ i = draw(2) + x^5, draw(2) + y^5, draw(3), 0; }}
                    \"{name}|{order}|\" + string(i) + \"|\" + string(vdim(std(i))) + \"|\" + string(kbase(std(i))); }} kill r;\n"
            );
        }
    }
    let output =
        Command::new("Singular").args(["-q", "--no-rc", "-c", &(script + "quit;")]).stdin(Stdio::null()).output();
    let output = String::from_utf8(output.unwrap().stdout).unwrap();
    assert_eq!(output.lines().count(), 160, "{output}");
    for line in output.lines() {
        let [field, order, generators, size, monomials] = line.split('|').collect::<Vec<_>>()[..] else {
            panic!("{line}")
        };
        let field: Field = field.parse().unwrap();
        let (parser, origin, options) = (Parser::new(&field), Point::origin(&field), Options::default());
        let curves: Vec<Curve> = generators.split(',').map(|text| parser.curve(text).unwrap()).collect();
        let (length, basis) = match order {
            "ds" => (colength(&curves, &origin, &options), colength_basis(&curves, &origin, &options)),
            _ => (affine_colength(&curves, &options), affine_colength_basis(&curves, &options)),
        };
        assert_eq!(length.unwrap().finite(), size.parse().ok(), "{line}");
        let ours =
            basis.unwrap().unwrap_or_default().into_iter().map(|[i, j]| parser.curve(&format!("x^{i}*y^{j}")).unwrap());
        let theirs: Vec<_> =
            monomials.split(',').filter(|&text| text != "0").map(|text| parser.curve(text).unwrap()).collect();
        assert_eq!(ours.filter(|monomial| theirs.contains(monomial)).count(), theirs.len(), "{line}");
    }
}
