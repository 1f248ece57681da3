//! What `imult generate` writes, tried in the programs that it is for.

mod common;

use std::fs;
use std::process::{Command, Stdio};

use common::available;

const IMULT: &str = env!("CARGO_BIN_EXE_imult");

fn generate(what: &str) -> String {
    let output = Command::new(IMULT).args(["generate", what]).output().unwrap();
    assert!(output.status.success(), "{output:?}");
    String::from_utf8(output.stdout).unwrap()
}

/// The lines that Singular prints for `script`, with the library loaded; `None` without Singular.
fn singular(script: &str, program: &str) -> Option<Vec<String>> {
    if !available("Singular", &["--dump-versiontuple"]) {
        return None;
    }
    let folder = tempfile::tempdir().unwrap();
    let temporary = folder.path().join("it's a $folder");
    fs::create_dir(&temporary).unwrap();
    fs::write(folder.path().join("imult.lib"), generate("singular")).unwrap();
    fs::write(folder.path().join("test.sing"), format!("LIB \"imult.lib\";\n{script}\nquit;\n")).unwrap();
    let mut command = Command::new("Singular");
    command.args(["-q", "--no-rc", "test.sing"]).current_dir(&folder).stdin(Stdio::null());
    let output = command.env("IMULT", program).env("TMPDIR", &temporary).output().unwrap();
    assert_eq!(fs::read_dir(&temporary).unwrap().count(), 0, "temporary files remain");
    Some(String::from_utf8_lossy(&output.stdout).lines().map(str::to_owned).collect())
}

#[test]
fn singular_gets_the_multiplicity_at_any_point() {
    let script = "
        ring r = 0, (x,y), dp;
        imult(y2-x3, y2-x3-x2); typeof(imult(x, y));
        imult(x2+y2-1, y-1, list(0,1)); imult(x2+y2-1, y-1, 0, 1); imult(x2+y2-1, y-1, intvec(0,1));
        imult(y-(2x-1)^3, y, ideal(number(1)/2, 0)); imult(y-x2, y-x3, list(0,1,0));
        imult(xy, x*(x+y)); imult(x+1, y); imult(0, y); short;
        ring l = 0, (x,y), (dp, L(1000000)); imult(x^100000, y^100000); typeof(imult(x^100000, y^100000));
        ring n = (0,i), (y,x), ds; minpoly = i2+1; imult(y-(x2+1)^2, y, list(0,-i));
        ring p = 0, (u,v,w), lp; imult(v*w-u2, v, list(0,0,1));
        ring i = 7, (t(1..2)), ws(2,3); imult(t(2)^2-t(1)^3, t(2)^2+6*t(1)^3+t(1)^9);
        ring h = (9,a), (x,y), dp; imult(y-(x2-x-1)^2, y, list(a,0));
        ring k = (0,m), (g,f), ds; minpoly = m2-2; imult(f-(g-m)^3, f, list(m,0));
        ring j = 0, (x,x2), ds; imult(var(2)-var(1)^2, var(2));";
    let Some(lines) = singular(script, IMULT) else { return };
    assert_eq!(lines.join(" "), "4 int 2 2 2 3 3 -1 0 -1 1 10000000000 bigint 2 2 18 2 3 2");
}

#[test]
fn singular_gets_the_invariants_that_its_own_libraries_give() {
    let script = r#"
        LIB "normal.lib"; LIB "equising.lib";
        ring r = 0, (x,y), ds; poly f = x5+x2y2+y5; ideal I = x3, xy, 0, y2-x2;
        imultTjurina(f) == tjurina(f); imultColength(I) == vdim(std(I)); imultColength(I, 1, 0); imultColength(x);
        list S = imultSingularity(f); S[2] == milnor(f); S[3] == delta(f); S[6] == tau_es(f);
        string(imultSingularity(y3-(x-1)^5, 1, 0));
        poly g = (y2-x3)^2-4x5y-x7; list B = imultBranches(x*g);
        string(B[1][1][6]) == string(invariants(g)[1][2]); B[1][1][7] == invariants(g)[1][5]; string(B[2]);
        ring s = 0, (x,y), dp; imultGenus(y2-x5+1) == genus(ideal(y2-x5+1)); imultGenus(x2+y2);"#;
    let Some(lines) = singular(script, IMULT) else { return };
    let (remarks, answers): (Vec<_>, Vec<_>) = lines.into_iter().partition(|line| line.starts_with("//"));
    assert_eq!(answers.join(" "), "1 1 0 -1 1 1 1 3,8,4,1,8,8,0,8/15,E8 1 1 0,4,4,0 1 -1");
    assert!(remarks.iter().any(|line| line.contains("imult") && line.contains("components")), "{remarks:?}");
}

#[test]
fn singular_agrees_with_its_own_vdim() {
    let rings = ["0", "2", "32003", "(9,a)", "(256,z)", "(0,a)", "(7,b)"];
    let moduli = ["", "", "", "", "", "minpoly = 2a3-3;", "minpoly = b2+1;"];
    let mut script = String::from(
        r#"system("--random", 1);
        proc draw(int low) {
          poly f; number c = 1;
          if (npars(basering) > 0) { c = par(1); }
          for (int n = 1; n <= 4; n++) {
            int i = random(0, low); f = f + (random(1, 9) + c^random(0, 9)) * x^i * y^(low - i + random(0, 2)); kill i;
          }
          return(f);
        }"#,
    );
    for (ring, modulus) in rings.iter().zip(moduli) {
        script += &format!(
            "ring r = {ring}, (x,y), ds; {modulus}
            for (int n = 1; n <= 6; n++) {{
              poly f = draw(2) + y4; poly g = f * (1 + x) + draw(3) + x7;
              imult(f, g) == vdim(std(ideal(f, g))); kill f, g;
            }}
            kill n, r;"
        );
    }
    let Some(lines) = singular(&script, IMULT) else { return };
    assert_eq!(lines, vec!["1"; 6 * rings.len()]);
}

#[test]
fn singular_shares_the_addition_of_its_galois_fields() {
    // The lines pass through the point only if both programs agree on which power of a is a^7 + 1.
    let query = |order| format!("ring r = ({order},a), (x,y), ds; imult((x+y-a^7-1)^2, x-a^7, a^7, 1); kill r;");
    let Some(lines) = singular(&[4, 1331, 32768, 59049, 63001].map(query).concat(), IMULT) else { return };
    assert_eq!(lines, ["2"; 5]);
}

#[test]
fn singular_gets_generic_values_and_their_jumps() {
    let script = "ring r = (0,t), (x,y), dp; imultGenus(y2 - x3 - t*x); imultSingularity(x4 + y5 + t*x2y3)[5];
        string(imultJumps(\"singularities\", y2 - x*(x-1)*(x-t)));
        string(imultJumps(\"branches\", y3 - t*x4 - x5));";
    let Some(mut lines) = singular(script, IMULT) else { return };
    assert!(lines[0].contains("holds where t is not 0"), "{lines:?}");
    lines.retain(|line| !line.starts_with("//"));
    // The semigroup of the last curve jumps at t = 0, but it keeps its one branch.
    assert_eq!(lines, ["1", "11", "smooth,t-1,1,A1,t,1,A1", "1"]);
}

#[test]
fn singular_explains_what_it_refuses() {
    let cases = [
        ("ring r = real, (x,y), dp; imult(x, y);", "the coefficients must be"),
        ("ring r = integer, (x,y), dp; imult(x, y);", "the coefficients must be"),
        ("ring r = (0,t), (x,y), dp; imultBranches(y2 - x3);", "no expansions"),
        ("ring r = (0,t), (x,y), dp; minpoly = t2-1; imult(x, y);", "reducible"),
        ("ring r = 0, (x,y,z), dp; imult(x, y);", "two variables"),
        ("ring r = 0, (x,y,z), dp; imult(x+z2, y, list(0,0,1));", "homogeneous"),
        ("ring r = 0, (x,y), dp; qring q = std(x2); imult(x, y);", "quotient ring"),
        ("ring r = 0, (x,y), dp; def w = nc_algebra(1, 1); setring w; imult(x, y);", "commutative"),
        ("ring r = 0, (x,y), dp; imult(x, y, ideal(x-1, y));", "not its ideal"),
        ("ring r = 0, (x,y), dp; imult(x, y, list(1));", "two coordinates"),
    ];
    for (script, cause) in cases {
        let Some(lines) = singular(script, IMULT) else { return };
        assert!(lines[0].contains("? imult: ") && lines[0].contains(cause), "{script}: {lines:?}");
    }
    let Some(lines) = singular("ring r = 0, (x,y), dp; imult(x, y);", "no-such-program") else { return };
    assert!(lines[0].contains("was not found"), "{lines:?}");
}

#[test]
fn singular_runs_the_example() {
    let Some(lines) = singular("example imult;", IMULT) else { return };
    let numbers: Vec<i32> = lines.iter().filter_map(|line| line.trim().parse().ok()).collect();
    assert_eq!(numbers, [4, 2, 3, -1, 2], "{lines:?}");
}

#[test]
fn bash_completes_subcommands_and_values() {
    if !available("bash", &["--version"]) {
        return;
    }
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("completions"), generate("bash")).unwrap();
    let complete = |previous: &str, start: &str| {
        let script = r#"source ./completions; COMP_WORDS=(imult $1 "$2"); COMP_CWORD=$((${#COMP_WORDS[@]} - 1))
            _imult imult "$2" "${1:-imult}"; echo "${COMPREPLY[*]}""#;
        let output = Command::new("bash").args(["-c", script, "bash", previous, start]).current_dir(&folder).output();
        String::from_utf8(output.unwrap().stdout).unwrap()
    };
    assert_eq!(complete("", "bat"), "batch\n");
    assert_eq!(complete("--backend", "bu"), "builtin\n");
}

#[test]
fn the_other_shells_get_the_options() {
    for shell in ["zsh", "fish", "powershell"] {
        assert!(generate(shell).contains("timeout"), "{shell}");
    }
}

#[test]
fn the_manual_covers_the_subcommands() {
    let page = generate("man");
    for part in [".TH imult 1", "\\-\\-field", ".SH \"IMULT BATCH\"", "\\-\\-jobs", ".SH \"IMULT GENERATE\""] {
        assert!(page.contains(part), "{part}");
    }
}
