//! A program that uses what release 0.2.0 added to the Rust library.

use std::num::NonZeroUsize;

use imult::Multiplicity::Finite;
use imult::{
    Component, Field, FileOptions, Genus, Options, Parser, Point, Result, Row, Rows, Value, Verdict, affine_colength,
    affine_colength_basis, batch, branches, check, colength, colength_basis, genus, tjurina, tjurina_basis,
};

#[test]
fn invariants() -> Result<()> {
    let (field, options) = (Field::rationals(), Options::default());
    let (parser, origin) = (Parser::new(&field), Point::origin(&field));
    let curves = parser.read(&["x^3", "x*y", "y^2 - x^2"])?.curves;
    assert_eq!((colength(&curves, &origin, &options)?, affine_colength(&curves, &options)?), (Finite(4), Finite(4)));
    assert_eq!(colength_basis(&curves, &origin, &options)?, Some(vec![[0, 0], [1, 0], [0, 1], [0, 2]]));
    assert_eq!(affine_colength_basis(&curves, &options)?.map(|basis| basis.len()), Some(4));
    assert_eq!(tjurina(&parser.curve("x^5 + x^2*y^2 + y^5")?, &origin, &options)?, Finite(10));
    assert_eq!(tjurina_basis(&parser.curve("y^2 = x^3")?, &origin, &options)?, Some(vec![[0, 0], [1, 0]]));
    let found = branches(&parser.curve("x*(y^2 - x^3 - x^4)")?, &origin, 4, &options)?;
    assert_eq!(found.orbits()[0].coordinates(), ["t^2", "t^3 + 1/2*t^5 - 1/8*t^7"]);
    assert_eq!(found.intersections(), [[None, Some(2)], [Some(2), None]]);
    let found: Genus = genus(&parser.curve("x^2 + y^2")?, &options)?;
    let lines: Component = found.components()[0];
    assert_eq!((found.genus(), found.arithmetic_genus(), found.delta(), lines.count()), (-1, 0, 1, 2));
    Ok(())
}

#[test]
fn families() -> Result<()> {
    let options = Options::default();
    let family = Parser::over("QQ(t)", &options)?.family(&["y - x^2", "y - t*x^2 + x^5"], None)?.0;
    let generic = family.intersection_multiplicity(&options)?;
    assert_eq!(generic.value(), Finite(2));
    assert_eq!(generic.exceptions(&options)?.to_string(), "5 where t-1 = 0");
    Ok(())
}

#[test]
fn files() -> Result<()> {
    let options = FileOptions::default().field("QQ").variables("x,y").jobs(NonZeroUsize::MIN).verify(false);
    let rows: Rows = check(super::here().join("ovals.csv"), &options)?;
    let rows: Vec<Row> = rows.collect();
    assert_eq!(rows.iter().map(Row::verdict).collect::<Vec<_>>(), [Verdict::Ok, Verdict::Ok, Verdict::Wrong]);
    let last = &rows[2];
    assert_eq!((last.line(), last.id().as_deref(), last.quantity()), (Some(4), Some("one oval"), Some("genus")));
    assert_eq!((last.value().ok(), last.claimed_value()), (Some(&Value::Integer(1)), Some(&Value::Integer(0))));
    assert!(batch(super::here().join("ovals.csv"), &options)?.all(|row| row.verdict() == Verdict::Unclaimed));
    Ok(())
}
