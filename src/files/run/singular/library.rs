//! The text of the recorder: `recorder.lib`, and a procedure for each recorded function of the kernel.

/// The package of the recorder. Singular names it after the file.
pub(super) const RECORDER: &str = "Imult_run";
/// The statement that loads the recorder, unless it is there.
pub(super) const LOAD: &str = r#"if (!defined(Imult_run)) { load(system("getenv", "IMULT_RECORDER")); }"#;
/// The packages of the standard libraries that define the recorded procedures.
pub(super) const PACKAGES: [&str; 7] = ["Standard", "Sing", "Hnoether", "Normal", "Equising", "Alexpoly", "Brnoeth"];
/// The recorded functions of the kernel: queries on a standard basis, and those that make one.
pub(super) const ON_BASIS: [&str; 3] = ["vdim", "mult", "kbase"];
pub(super) const TO_BASIS: [&str; 2] = ["std", "slimgb"];

/// What a note says of a ring, and of all that bears on a call with the first argument `imult_v`.
const RING: &str = r#"basering,";",char(basering),";",minpoly,";",size(ideal(basering)),";",size(ringlist(basering))"#;
const STATE: &str = r#"RING,"|",degBound,"|",multBound,"|",noether!=0,"|",attrib(imult_v,"isSB")"#;

/// A call of the kernel may take less time than that of any procedure. So this one makes the call itself, and for an
/// ideal writes a single note. Any other argument may fail, and is noted beforehand.
const KERNEL_CALL: &str = r#"
proc imult_NAME(int imult_site, def imult_v)
{
if (typeof(imult_v)!="ideal") {def imult_w=imult_enter(imult_site,imult_v,0);}
def imult_r=CALL; SHORTCUT
int imult_short=short; short=0;
write("","",string("@imult|",system("pid"),"|kernel|",imult_site,"|",imult_line,"|",STATE,"|ideal(",imult_v,")|",RESULT));
short=imult_short;
return(imult_r);
}
"#;

pub(super) fn is_in_kernel(name: &str) -> bool {
    ON_BASIS.contains(&name) || TO_BASIS.contains(&name)
}

pub(super) fn text() -> String {
    let mut text = include_str!("recorder.lib").to_owned();
    let mut add = |name: &str, call: &str, shortcut, result| {
        let procedure = KERNEL_CALL.replace("NAME", name).replace("CALL", call);
        text += &procedure.replace("SHORTCUT", shortcut).replace("RESULT", result);
    };
    for name in ON_BASIS {
        let result = if name == "kbase" { "size(imult_r)" } else { "imult_r" };
        add(name, &format!("{name}(imult_v)"), "", result);
        add(&format!("{name}_std"), &format!("{name}(std(imult_v))"), "", result);
    }
    for name in TO_BASIS {
        add(name, &format!("{name}(imult_v)"), "if (nvars(basering)>3) {return(imult_r);}", r#""ideal(",imult_r,")""#);
    }
    let packages = PACKAGES.map(|name| format!("\"{name}\"")).join(", ");
    text.replace("STATE", STATE).replace("RING", RING).replace("PACKAGES", &packages)
}
