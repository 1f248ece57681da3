//! The entry points of the targets in `fuzz/`. Each takes any bytes, and must return without a panic.

use std::io::Cursor;
use std::time::Duration;

use super::failure;
use crate::error::Error;
use crate::files::{self, Fault, Fields, Format, Notation, Opened, Reader, Settings};
use crate::germs::{explain, singularity};
use crate::options::Options;
use crate::quantities::MULTIPLICITY;
use crate::syntax::{Dialect, Parser, Reading};

fn options() -> Options {
    Options::default().timeout(Duration::from_millis(50))
}

fn notation(dialect: Dialect) -> Notation {
    Notation { dialect, ..Notation::default() }
}

fn report(fault: &Fault) {
    assert!(!matches!(fault.error, Error::Internal(_)), "{fault}");
    assert!(!failure::report(fault, None).is_empty() && !fault.to_string().is_empty());
}

/// A curve, a field and a point on three lines, in each dialect. A curve must survive printing.
pub fn expressions(bytes: &[u8]) {
    let text = String::from_utf8_lossy(bytes);
    let mut lines = text.splitn(3, '\n');
    let (curve, field, point) = (lines.next().unwrap_or_default(), lines.next(), lines.next());
    for dialect in [Dialect::Auto, Dialect::Singular, Dialect::Sage] {
        let read = || {
            let plane = notation(dialect).plane(field, None, &mut Fields::default(), &options())?;
            if !plane.parameters().is_empty() {
                plane.family(|_| "f".into(), &[curve], point)?;
            }
            plane.curves_at(|_| "f".into(), &[curve], point)
        };
        match read().map(|mut reading| reading.curves.remove(0)) {
            Ok(f) => {
                let parser = Parser::new(f.field()).options(&options()).variables(f.variables());
                match parser.and_then(|parser| parser.curve(&f.brief())) {
                    Err(Error::Limit(_)) => {}
                    // Comparing a formula may expand it.
                    _ if f.formula().is_some() => {}
                    again => assert_eq!(again.unwrap(), f),
                }
            }
            Err(fault) => report(&fault),
        }
    }
}

/// Two curves on two lines, and then their definitions. What is read is asked about at the origin.
pub fn formulas(bytes: &[u8]) {
    let text = String::from_utf8_lossy(bytes);
    let mut lines = text.splitn(3, '\n');
    let [f, g, definitions] = [(); 3].map(|()| lines.next().unwrap_or_default());
    for field in [None, Some("GF(5)")] {
        let ask = || {
            let notation = Notation { definitions: Some(definitions.into()), ..Notation::default() };
            let plane = notation.plane(field, None, &mut Fields::default(), &options())?;
            let Reading { curves, point, .. } = plane.curves_at(|_| "f".into(), &[f, g], None)?;
            explain(&curves[0], &curves[1], &point, &options())?;
            Ok(singularity(&curves[0], &point, &options())?)
        };
        ask().err().inspect(report);
    }
}

/// Containers, decoding, recognition, and each kind of record: for pairs, for single curves, and by `--columns`.
pub fn records(bytes: &[u8]) {
    let formats = [None, Some(Format::Json), Some(Format::Table), Some(Format::Plain)];
    let named = formats.map(|format| Settings { format, ..Settings::default() });
    let single = Settings { quantities: vec![&MULTIPLICITY], ..Settings::default() };
    let picked = ["f=2,id=1", "f=X,genus=N"].map(|list| Settings { columns: list.parse().ok(), ..Settings::default() });
    for settings in named.into_iter().chain([single]).chain(picked) {
        if let Some(Opened::Records(reader)) = open(bytes, &settings) {
            drain(reader);
        }
    }
}

/// A Singular script, transcript or export. After a form feed comes what the script printed.
pub fn singular(bytes: &[u8]) {
    script(bytes, Format::Singular);
}

/// Singular's ssi, after the header's first number.
pub fn ssi(bytes: &[u8]) {
    script(&[b"98 ", bytes].concat(), Format::Singular);
}

/// A Sage script, transcript or notebook. After a form feed comes what the script printed.
pub fn sage(bytes: &[u8]) {
    script(bytes, Format::Sage);
}

fn script(bytes: &[u8], format: Format) {
    let mut parts = bytes.splitn(2, |&byte| byte == b'\x0c');
    let (script, printed) = (parts.next().unwrap_or_default(), parts.next().map(String::from_utf8_lossy));
    if let Some(Opened::Script(script)) = open(script, &Settings { format: Some(format), ..Settings::default() }) {
        drain(script.reader(script.entries(printed.as_deref(), &options().start())));
    }
}

fn open(bytes: &[u8], settings: &Settings) -> Option<Opened> {
    files::open(Box::new(Cursor::new(bytes.to_vec())), "-", settings).ok()
}

fn drain(mut reader: Reader) {
    let (mut fields, options) = (Fields::default(), options());
    while let Ok(Some(item)) = reader.next() {
        let notation = Notation { checks_claims: true, ..Notation::default() };
        let ((claims, body), mut parsed) = (item.open(&notation, |heading| heading.claim), files::Parsed::default());
        for (n, mut claim) in claims.into_iter().enumerate() {
            if let Err(fault) = body.question(n, &notation, (&mut fields, &mut parsed), &options, &mut claim) {
                report(&fault);
            }
        }
    }
}

#[test]
fn every_target_takes_its_seeds() {
    let names = ["expressions", "formulas", "records", "singular", "ssi", "sage"];
    for (name, target) in names.into_iter().zip([expressions, formulas, records, singular, ssi, sage]) {
        // A packaged crate has no seeds.
        let Ok(seeds) = std::fs::read_dir(format!("{}/fuzz/seeds/{name}", env!("CARGO_MANIFEST_DIR"))) else { return };
        assert!(seeds.map(|seed| target(&std::fs::read(seed.unwrap().path()).unwrap())).count() > 2, "{name}");
    }
}
