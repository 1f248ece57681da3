//! What a Sage script claims beside its printed answers, and scripts that die in silence. The true values are those of
//! Sage 10.8.

use std::process::Command;

/// `C` has the genus 0 and two singular points, and `E` has the genus 1.
const START: &str =
    "P.<x,y,z> = ProjectiveSpace(QQ, 2)\nC = Curve(y^2*z^3 - x^5)\nE = Curve(x^3 + y^3 - z^3)\nR.<u> = QQ[]\n";

/// The exit status.
fn check(code: &str, output: Option<&str>) -> i32 {
    let folder = tempfile::tempdir().unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_imult"));
    command.current_dir(&folder).args(["check", "--json", "a.sage"]);
    std::fs::write(folder.path().join("a.sage"), format!("{START}{code}\n")).unwrap();
    if let Some(output) = output {
        std::fs::write(folder.path().join("a.out"), output).unwrap();
        command.args(["--with-output", "a.out"]);
    }
    command.output().unwrap().status.code().unwrap()
}

#[test]
fn lengths_and_guards_are_claims() {
    for code in [
        "assert len(C.singular_points()) == N",
        "found = C.singular_points(); n = len(found)\nassert 0 < n <= N, 'too many'",
        "found = C.singular_points()\nassert len(found) + E.genus() == N + 1 and found[len(found) - 1] in C",
        "if len(C.singular_points()) != N:\n    print('oh')\n    raise ValueError('no')",
        "if E.genus() + 1 == N:\n    pass\nelse:\n    raise AssertionError",
        "def same(a, b):\n    if not a == b: raise ValueError\nsame(C.genus(), 0); same(2*E.genus(), N)",
        "assert all(len(list(D.singular_points())) == N for D in [C])",
        "import sys\nif 2*E.genus() != N: sys.exit(1)",
        "if 2*E.genus() != N: assert False, 'no'",
        "assert HyperellipticCurve(u^5 - u + 1).genus() == N",
        "assert HyperellipticCurve(u^5 + 1, u^4).genus() == N + 1",
    ] {
        assert_eq!(["2", "1"].map(|n| check(&code.replace('N', n), None)), [0, 1], "{code}");
    }
    for code in [
        "assert not K.singular_points()",
        "assert K.singular_points() == []",
        "if K.singular_points(): raise ValueError",
    ] {
        assert_eq!(["E", "C"].map(|curve| check(&code.replace('K', curve), None)), [0, 1], "{code}");
    }
    for code in [
        "n = len(C.singular_points()); n = 5\nassert n == 5",
        "found = C.singular_points(); found.pop()\nassert len(found) == 1",
        "try:\n    if C.genus() == 0: raise ValueError\nexcept ValueError:\n    pass",
        "assert HyperellipticCurve(u^5, check_squarefree=False).genus() == 2",
        "assert not HyperellipticCurve(u^5 + 1).is_singular()",
        "if C.genus() == 0: raise SystemExit",
        "if C.is_singular(): raise SystemExit(0)",
    ] {
        assert_ne!(check(code, None), 1, "{code}");
    }
    let traceback = "Traceback (most recent call last):\nValueError\n";
    assert_eq!(check("if C.is_singular(): raise ValueError", Some(traceback)), 2);
}

#[test]
fn irreducibility_is_over_the_field() {
    for (curve, truth) in [
        ("Curve(x^2 + y^2)", "True"),
        ("Curve(x*z)", "False"),
        ("Curve((y*z - x^2)^2)", "False"),
        ("Curve((x^2 + y^2).change_ring(GF(5)))", "False"),
    ] {
        assert_eq!(check(&format!("assert {curve}.is_irreducible() == {truth}"), None), 0, "{curve}");
        assert_eq!(check(&format!("assert {curve}.is_irreducible() != {truth}"), None), 1, "{curve}");
    }
    assert_eq!(check("assert not Curve((x^2 + y^2).change_ring(GF(1000003^2))).is_irreducible()", None), 2);
    assert_eq!(check("modulus = (u^2 + 1).is_irreducible()\nassert E.genus() == 1", None), 0);
}

#[test]
fn what_is_reached_by_name_or_by_a_branch_never_passes_unchecked() {
    for code in [
        "print(getattr(C, 'genus')())",
        "for name in mystery(): print(getattr(C, name)())",
        "print(attrcall('genus')(C))",
        "import operator\nprint(operator.methodcaller('genus')(C))",
        "print(C.__getattribute__('genus')())",
        "def h(): return C.genus()\nprint(globals()['h']())",
        "def h(): return C.genus()\nprint(eval('h()'))",
        "best = 0\nif g > best: best = g\nprint(best)",
        "n = 0\nwhile n < g: n += 1\nprint(n)",
        "if g == 1: print(17)",
        "print(sum(1 for point in C.singular_points() if point[2] == 0))",
    ] {
        assert_eq!(check(&format!("g = E.genus()\nprint('genus', g)\n{code}"), Some("genus 1\n99\n")), 2, "{code}");
    }
}

#[test]
fn a_script_that_dies_in_silence_is_not_accused() {
    for (code, output) in [
        ("print(mystery())", "7\n"),
        ("print(mystery()); print(mystery())", "7\n8\n"),
        ("print(10^100)", "7\n"),
        ("for n in mystery(): print(n)", "7\n8\n9\n"),
        ("import sys\nsys.stdout.write(mystery())", "7\n"),
        ("try:\n    print(7); mystery()\nexcept KeyError:\n    pass", "7\n"),
    ] {
        assert_eq!(check(&format!("{code}\nmystery()\nprint(E.genus())"), Some(output)), 2, "{code}");
    }
    let labelled = "for n in mystery(): print('genus', n)\nprint(LABEL, E.genus())";
    assert_eq!(check(&labelled.replace("LABEL", "'genus'"), Some("genus 7\ngenus 8\n")), 2);
    assert_eq!(check(&labelled.replace("LABEL", "'cubic'"), Some("genus 7\ncubic 8\n")), 1);
    assert_eq!(check("if mystery(): print('note', mystery())\nprint(E.genus())", Some("note 7\n8\n")), 1);
    assert_eq!(check("print(mystery())\nprint(E.genus())", Some("7\n8\n")), 1);
    assert_eq!(check("print(mystery())\nprint(E.genus())", Some("7\n1\n")), 0);
}

#[test]
fn a_number_that_is_cut_off_is_not_wrong() {
    let code = "print(Curve(x^6 + y^6 - z^6).genus())";
    assert_eq!(["1", "10", "1\n", "2"].map(|output| check(code, Some(output))), [2, 0, 1, 1]);
}

#[test]
fn an_option_that_changes_the_meaning_is_not_passed_over() {
    let count = "S.<v,w> = GF(7)[]\nassert Curve(w^2 - v^3 - GF(7, modulus='conway').gen()).count_points(1) == [12]";
    assert_eq!(check(count, None), 2);
    assert_eq!(check(&count.replace(", modulus='conway'", "").replace("12", "11"), None), 0);
    let length = "S.<w,v> = QQ[]\nf = w^2 - v^3\nG = PolynomialRing(QQ, 'v,w', implementation='generic')\nT.<v,w> = QQ[]\n\
                  assert T.ideal(T(G(f)), w).vector_space_dimension() == 2";
    assert_eq!(check(length, None), 2);
    assert_eq!(check(&length.replace("generic", "singular").replace("== 2", "== 3"), None), 0);
}

#[test]
fn the_genus_over_a_function_field_is_the_generic_one() {
    let start = "K = Frac(QQ['s']); s = K.gen(); Q.<X,Y,Z> = ProjectiveSpace(K, 2); T.<w> = K[]";
    for (curve, genus) in [
        ("Curve(X^3 + Y^3 + Z^3 + X*Y*Z/s)", 1),
        ("Curve(Y^2*Z - X^2*(X - s*Z))", 0),
        ("Curve(Y^2 - s*X^2)", -1),
        ("HyperellipticCurve(w^5 - s)", 2),
    ] {
        let statuses = [genus, genus + 1].map(|n| check(&format!("{start}\nassert {curve}.genus() == {n}"), None));
        assert_eq!(statuses, [0, 1], "{curve}");
    }
    let imperfect = format!("{}\nassert Curve(Y^2*Z - X^3 - s*Z^3).genus() == 1", start.replace("QQ", "GF(3)"));
    assert_eq!(check(&imperfect, None), 2);
}
