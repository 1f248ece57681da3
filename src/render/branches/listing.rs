//! The branches as text for a terminal.

use std::fmt::Display;

use crate::germs::branches::{BranchOrbit, Branches};

/// A run of equal multiplicities is written out up to this length.
const LONGEST_RUN: u64 = 6;
/// The most rows of a matrix that fit a terminal.
const LARGEST_MATRIX: usize = 24;

pub(super) fn text(found: &Branches) -> String {
    let count = found.intersections().len();
    if count == 0 {
        return "The point is not on the curve.\n".into();
    }
    let mut text = format!("{count} {} at {}", if count == 1 { "branch" } else { "branches" }, found.point);
    if found.point.coordinates.len() == 3 {
        text += &format!(", in the affine coordinates {}", found.variables.join(", "));
    }
    text += &format!(", with delta {}\n", found.delta());
    for (orbit, name) in found.orbits().iter().zip(names(found)) {
        text += &format!("\n{}", describe(orbit, &name, &found.variables));
    }
    match count {
        1 => text,
        2..=LARGEST_MATRIX => {
            let meetings = matrix("intersection multiplicities", found.intersections());
            text + &meetings + &matrix("contacts (blowups needed to part two branches)", found.contacts())
        }
        _ => text + "\nThe intersection multiplicities and contacts are too many to show here. They are in the JSON.\n",
    }
}

/// For each orbit, the numbers of its rows in the matrices: `branch 1`, or `branches 2 to 4`.
pub(super) fn names(found: &Branches) -> Vec<String> {
    let mut last = 0;
    let name = |orbit: &BranchOrbit| {
        let first = last + 1;
        last += orbit.degree();
        match orbit.degree() {
            1 => format!("branch {first}"),
            2 => format!("branches {first} and {last}"),
            _ => format!("branches {first} to {last}"),
        }
    };
    found.orbits().iter().map(name).collect()
}

fn describe(orbit: &BranchOrbit, name: &str, variables: &[String; 2]) -> String {
    let (invariants, mut text) = (orbit.invariants(), name.to_owned());
    text.extend((invariants.multiplicity() == 1).then_some(", smooth"));
    text.extend(orbit.real().map(|real| match (real, orbit.degree()) {
        (0, _) => ", not real".into(),
        (real, degree) if real == degree => ", real".into(),
        (real, _) => format!(", {real} of them real"),
    }));
    text.extend((orbit.degree() > 1).then(|| format!(", conjugate, over {}", orbit.field())));
    text.push('\n');
    for ((variable, series), is_exact) in variables.iter().zip(orbit.coordinates()).zip(orbit.is_exact) {
        let rest = format!("O({}^{})", orbit.parameter(), orbit.precision());
        text += &match &*series {
            _ if is_exact => format!("  {variable} = {series}\n"),
            "0" => format!("  {variable} = {rest}\n"),
            _ => format!("  {variable} = {series} + {rest}\n"),
        };
    }
    if invariants.multiplicity() > 1 {
        let rows = [
            ("multiplicities", multiplicities(invariants.multiplicity_sequence())),
            ("characteristic exponents", exponents(&invariants.characteristic_exponents())),
            ("Puiseux pairs", listed(invariants.puiseux_pairs().iter().map(|(m, n)| format!("({m}, {n})")))),
            ("local semigroup", format!("<{}>", listed(invariants.semigroup()))),
            ("conductor", invariants.conductor().to_string()),
            ("delta", invariants.delta().to_string()),
        ];
        text.extend(rows.map(|(label, value)| format!("  {label:<26}{value}\n")));
    }
    text
}

fn listed(items: impl IntoIterator<Item = impl Display>) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(", ")
}

/// `4, 2, 2, 1`, or `2 (50 times), 1`.
pub(crate) fn multiplicities(runs: &[(u64, u64)]) -> String {
    listed(runs.iter().map(|&(m, count)| match count {
        ..=LONGEST_RUN => listed(vec![m; count as usize]),
        _ => format!("{m} ({count} times)"),
    }))
}

/// `(4; 6, 7)`.
pub(crate) fn exponents(exponents: &[u64]) -> String {
    format!("({}; {})", exponents[0], listed(&exponents[1..]))
}

fn matrix(title: &str, rows: &[Vec<Option<u64>>]) -> String {
    let side = rows.len().to_string().len();
    let width = rows.iter().flatten().flatten().map(|n| n.to_string().len()).fold(side, usize::max) + 2;
    let mut text = format!("\n{title}\n  {:side$} |", "");
    text.extend((1..=rows.len()).map(|number| format!("{number:>width$}")));
    text += &format!("\n  {}+{}", "-".repeat(side + 1), "-".repeat(width * rows.len()));
    for (number, row) in (1..).zip(rows) {
        text += &format!("\n  {number:>side$} |");
        text.extend(row.iter().map(|entry| format!("{:>width$}", entry.map_or(".".into(), |n| n.to_string()))));
    }
    text + "\n"
}
