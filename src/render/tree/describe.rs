//! The wording that all formats share. A `width` is about the most characters that a formula may take.

use crate::arithmetic::field::{Elem, Field};
use crate::arithmetic::poly::Poly2;
use crate::curve::Curve;
use crate::germs::blowup::chart::Chart;
use crate::germs::tree::{BlowupNode, BlowupTree};
use crate::multiplicity::Multiplicity;
use crate::render::formula::{ELLIPSIS, Line, formula, rising_terms, shortened, words};
use crate::syntax::elem_text;

/// What the listings say about the equations under each point.
pub(super) fn convention(tree: &BlowupTree) -> String {
    let what = if tree.curves.len() == 1 { "is the strict transform" } else { "are the strict transforms" };
    format!("Under each point {what}, with that point moved to the origin.")
}

pub(super) fn chart(chart: Chart, [x, y]: &[String; 2]) -> String {
    match chart {
        Chart::X => format!("({x}, {x}*{y})"),
        Chart::Y => format!("({x}*{y}, {y})"),
    }
}

/// The strict transform of the first or second curve, lowest terms first.
pub(super) fn transform(node: &BlowupNode, curve: usize, width: usize) -> String {
    let germ = &node.germs[curve];
    rising(&germ.polynomial, germ.whole().is_none(), &node.variables, node.field(), width)
}

/// The series by which the second coordinate is moved at a node, if it is.
pub(super) fn shift(node: &BlowupNode, width: usize) -> Option<String> {
    (!node.shift.is_zero()).then(|| rising(&node.shift, false, &node.variables, node.field(), width))
}

/// A polynomial that is not zero, lowest terms first. If it `goes_on`, it is only the start of one.
fn rising(f: &Poly2, goes_on: bool, [x, y]: &[String; 2], k: &Field, width: usize) -> String {
    let mut text = String::new();
    for term in rising_terms(f, [x, y], k) {
        text += &term;
        // Even with its numbers abridged, the rest would be cut.
        if text.chars().filter(|c| !c.is_ascii_digit()).count() > width {
            break;
        }
    }
    if goes_on {
        text += &format!(" + {ELLIPSIS}");
    }
    if text.len() > width { shortened(&text, width) } else { text }
}

/// The curves as they were given. At the origin the lowest terms matter most, so they come first.
pub(super) fn curves(tree: &BlowupTree, width: usize) -> Vec<Line> {
    let is_origin = tree.point.coordinates.iter().all(Elem::is_zero);
    let line = |(n, curve): (usize, &Curve)| {
        let text = match curve.terms_in(2).filter(|f| is_origin && !f.is_zero()) {
            Some(f) => rising(&f, false, &tree.variables, &curve.field, width),
            None => shortened(&curve.brief(), width),
        };
        formula(format!("{} = {text}", curve_name(tree, n)))
    };
    tree.curves.iter().enumerate().map(line).collect()
}

/// `f` or `g`, in capitals if a variable has that name.
fn curve_name(tree: &BlowupTree, curve: usize) -> &'static str {
    let is_taken = tree.variables.iter().any(|name| name.starts_with(['f', 'g']));
    (if is_taken { ["F", "G"] } else { ["f", "g"] })[curve]
}

/// The point and the field, and for a projective point the affine coordinates around it.
pub(super) fn setting(tree: &BlowupTree, width: usize) -> Line {
    let (point, field) = (shortened(&tree.point.to_string(), width), shortened(&tree.point.field.to_string(), width));
    let line = words("at ").formula(point).words(" over ").formula(field);
    let line = match tree.point.coordinates.len() {
        3 => line.words(", in the affine coordinates ").formula(tree.variables.join(", ")),
        _ => line,
    };
    if tree.omits_units { line.words(", without the factors that miss the point") } else { line }
}

/// The name of a node. Folded points are counted, so that in a chain the index is the number of blowups.
pub(super) fn name(tree: &BlowupTree, index: usize) -> String {
    format!("P{}", number(tree, index))
}

pub(super) fn number(tree: &BlowupTree, index: usize) -> u64 {
    tree.nodes()[..index].iter().map(BlowupNode::points).sum()
}

/// `P1 = (0, 1/2)`.
pub(super) fn place(tree: &BlowupTree, index: usize, width: usize) -> Line {
    let node = &tree.nodes()[index];
    let point = match node.parent() {
        None => tree.point.to_string(),
        Some(_) => format!("(0, {})", elem_text(&node.near.slope, node.field())),
    };
    formula(format!("{} = {}", name(tree, index), shortened(&point, width)))
}

/// `897 more points, 1·1 each`.
pub(super) fn folded(node: &BlowupNode) -> Vec<Line> {
    let line = words(format!("{} more points", node.points()));
    let line = match node.germs.len() {
        1 => line.words(format!(" of multiplicity {}", node.multiplicities()[0])),
        _ => line.words(", ").formula(product(node)).words(" each"),
    };
    let conjugates = (node.conjugates() > 1).then(|| words(format!("one of {} conjugate chains", node.conjugates())));
    let straightened = (node.is_straightened && node.germs.len() == 1)
        .then(|| words("with ").formula(&node.variables[1]).words(" moved to straighten the chain"));
    [line].into_iter().chain(conjugates).chain(straightened).collect()
}

/// The lines about a node: its heading, then its conjugates, and its strict transforms.
pub(super) fn node(tree: &BlowupTree, index: usize, width: usize) -> Vec<Line> {
    let node = &tree.nodes()[index];
    let mut lines = Vec::new();
    if node.points() > 1 {
        lines = folded(node);
    } else {
        let mut heading = place(tree, index, width);
        if let Some(chart) = node.chart() {
            heading = heading.words(" in the chart ").formula(chart);
        }
        lines.push(heading);
        if node.conjugates() > 1 {
            let field = shortened(&node.field().to_string(), width);
            lines.push(words(format!("one of {} conjugate points, over ", node.conjugates())).formula(field));
        }
        let number = number(tree, index);
        if let Some(shift) = shift(node, width) {
            lines.push(words("with ").formula(&node.variables[1]).words(" moved by ").formula(shift));
        }
        let equation = |n| formula(format!("{}{number} = {}", curve_name(tree, n), transform(node, n, width)));
        lines.extend((0..node.germs.len()).map(equation));
        match node.multiplicities() {
            _ if node.germs.len() == 1 => lines.extend(step(node)),
            [a, b] => lines.push(words(format!("multiplicities {a} and {b}: adds ")).then(contribution(node))),
        }
    }
    lines.extend(node.cut.then(|| words("the shared points beyond are too costly to list")));
    lines
}

/// Why a point of a single curve is blown up, and what that achieves.
pub(super) fn step(node: &BlowupNode) -> Vec<Line> {
    let reason = match node.multiplicities()[0] {
        1 if node.parent().is_none() => return vec![words("smooth")],
        1 if node.is_satellite => words("smooth, but on two exceptional lines"),
        1 => words("smooth, but tangent to the exceptional line"),
        m => words(format!("multiplicity {m}: adds ")).then(contribution(node)),
    };
    let outcome =
        (node.exits > 0).then(|| words(format!("its blowup resolves {}", counted(node.exits, "branch", "es"))));
    [reason].into_iter().chain(outcome).collect()
}

fn counted(count: u64, noun: &str, plural: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { plural })
}

/// What one point adds: `2·4` for two curves, and `3·2/2` for one.
fn product(node: &BlowupNode) -> String {
    match node.multiplicities() {
        [m, _] if node.germs.len() == 1 => format!("{m}·{}/2", m - 1),
        [a, b] => format!("{a}·{b}"),
    }
}

/// `2·4`, or `3×(2·4)` for three points.
fn summand(node: &BlowupNode) -> String {
    match node.points() * node.conjugates() {
        1 => product(node),
        count => format!("{count}×({})", product(node)),
    }
}

/// `2·4 = 8`.
pub(super) fn contribution(node: &BlowupNode) -> Line {
    formula(format!("{} = {}", summand(node), node.contribution()))
}

/// The sum, or why there is none. A sum is broken after every `per_line` terms.
pub(super) fn conclusion(tree: &BlowupTree, width: usize, per_line: usize) -> Vec<Line> {
    match tree.multiplicity() {
        Multiplicity::Finite(0) if tree.curves.len() == 1 => vec![words(match tree.nodes() {
            [] => "The point is not on the curve.",
            _ => "The curve is smooth at the point, and needs no blowup.",
        })],
        Multiplicity::Infinite => {
            let reason = match (&tree.common_factor, tree.common_component()) {
                (Some(common), _) if common.is_zero() => words("Both polynomials are zero."),
                (_, Some(common)) => words("The curves share ")
                    .formula(format!("{} = 0", shortened(&common, width)))
                    .words(", which passes through the point."),
                _ => words("The curves share a component through the point, of too high a degree to find."),
            };
            vec![reason, formula("I = ").words("infinity")]
        }
        Multiplicity::Finite(0) => {
            let off = |curve| words("The point is not on ").formula(curve_name(tree, curve)).words(".");
            let reason = match tree.incident {
                [false, true] => off(0),
                [true, false] => off(1),
                [false, false] => words("The point is on neither curve."),
                [true, true] => words("The point is not on both curves."),
            };
            vec![reason, formula("I = 0")]
        }
        Multiplicity::Finite(total) if tree.nodes().is_empty() => {
            vec![words("The shared points are too costly to list."), formula(format!("I = {total}"))]
        }
        Multiplicity::Finite(total) => {
            let sums = tree.nodes().iter().filter(|node| node.contribution() > 0).map(summand).collect::<Vec<_>>();
            let head = if tree.curves.len() == 1 { "δ =" } else { "I =" };
            let mut lines: Vec<_> = (sums.chunks(per_line).enumerate())
                .map(|(n, terms)| formula(format!("{} {}", if n == 0 { head } else { "  +" }, terms.join(" + "))))
                .collect();
            let mut last = lines.pop().unwrap_or_default();
            if tree.unlisted() > 0 {
                last = last.formula(format!(" + {}", tree.unlisted())).words(" (not listed)");
            }
            lines.push(last.formula(format!(" = {total}")));
            if tree.curves.len() == 1 {
                let (branches, blowups) =
                    (counted(tree.branches(), "branch", "es"), counted(tree.blowups(), "blowup", "s"));
                lines.push(words(format!("{branches}, with normal crossings after {blowups}")));
            }
            lines
        }
    }
}
