//! The dual graph of the resolution, as DOT, LaTeX and SVG.

use super::layout::{FONT_SIZE, Item, Shape, arrange, items};
use crate::germs::branches::Branches;
use crate::render::formula::{Line, dot_label, formula, latex_document, shortened, words};
use crate::render::svg::{CURVE_COLOURS, Font, GREY, INK, Svg};

/// About the most characters of the curve's equation.
const EQUATION_WIDTH: usize = 64;
const MARGIN: f64 = 20.0;
/// The points in a pixel at which LaTeX's 10 point type matches [`FONT_SIZE`], and the room on its page in points.
const POINTS_PER_PIXEL: f64 = 0.7;
const PAGE: [f64; 2] = [450.0, 540.0];

const NAME: Font = Font { size: FONT_SIZE, colour: INK, centred: true };
const NOTE: Font = Font { size: FONT_SIZE, colour: GREY, centred: false };
const HEADING: Font = Font { size: 16.0, colour: INK, centred: false };

/// The curve, and then the point and how to read the graph.
fn caption(found: &Branches) -> Vec<Line> {
    let [equation, point, field] = [found.curve.brief(), found.point.to_string(), found.point.field.to_string()]
        .map(|text| shortened(&text, EQUATION_WIDTH));
    let setting = words("at ").formula(point).words(" over ").formula(field);
    let mut lines = vec![formula(equation + " = 0"), setting];
    match found.cluster.multiplicity() {
        0 => lines.push(words("The point is not on the curve.")),
        1 => lines.push(words("The curve is smooth at the point, so nothing is blown up.")),
        _ => lines.push(words("Above each exceptional curve: its self-intersection and (multiplicity).")),
    }
    if found.cluster.centres.iter().any(|centre| centre.position.conjugates > 1) {
        lines.push(words("A curve marked ").formula("×n").words(" stands for ").formula("n").words(" conjugate ones."));
    }
    lines
}

pub(super) fn dot(found: &Branches) -> String {
    let label = dot_label(&caption(found), "\\l");
    let mut dot = format!(
        "graph resolution {{\n  graph [fontname=\"Helvetica\", rankdir=LR, labelloc=t, labeljust=l, label=\"{label}\"];\n"
    );
    dot += "  node [fontname=\"Helvetica\", fontsize=11];\n";
    let items = items(found);
    for item in &items {
        let (lines, key) = ([item.name.clone(), item.note.clone()], &item.key);
        let (style, lines) = match item.shape {
            Shape::Curve => ("", &lines[..]),
            Shape::Chain => (", shape=box, style=\"rounded,dashed\"", &lines[..]),
            Shape::Branch => (", shape=plaintext", &lines[..1]),
        };
        dot += &format!("  {key} [label=\"{}\"{style}];\n", dot_label(lines, "\\n"));
        let arrow = if item.shape == Shape::Branch { " [dir=forward]" } else { "" };
        dot.extend(item.parent.map(|parent| format!("  {} -- {key}{arrow};\n", items[parent].key)));
    }
    dot + "}\n"
}

pub(super) fn latex(found: &Branches) -> String {
    let mut body = caption(found).iter().map(Line::latex).collect::<Vec<_>>().join("\\\\\n");
    let mut items = items(found);
    if !items.is_empty() {
        let size = arrange(&mut items, [0.0; 2]);
        // The numbers are scaled here, since TeX cannot hold the lengths of a large graph.
        let scale = [0, 1].map(|n| PAGE[n] / size[n]).into_iter().fold(POINTS_PER_PIXEL, f64::min);
        let at = |[x, y]: [f64; 2]| format!("({:.2},{:.2})", x * scale, -y * scale);
        body += &format!(
            "\n\n\\begin{{tikzpicture}}[x=1pt, y=1pt, every node/.style={{scale={:.3}, inner sep=2pt}},\n  \
             curve/.style={{draw, rounded corners={:.2}pt, minimum size=22pt}}]\n",
            (scale / POINTS_PER_PIXEL).max(0.01),
            15.0 * scale
        );
        for item in &items {
            let (style, position) = match item.shape {
                Shape::Curve => ("curve", item.centre),
                Shape::Chain => ("curve, dashed", item.centre),
                Shape::Branch => ("right", item.anchor()),
            };
            body += &format!("\\node[{style}] ({}) at {} {{{}}};\n", item.key, at(position), item.name.latex());
            if item.shape != Shape::Branch {
                let (position, note) = (at(item.note_position()), item.note.latex());
                body += &format!("\\node[anchor=base west, inner sep=0] at {position} {{\\small {note}}};\n");
            }
        }
        for (item, parent) in edges(&items) {
            body += &match item.shape {
                Shape::Branch => format!("\\draw[-stealth] ({}) -- ({}.west);\n", parent.key, item.key),
                _ => format!("\\draw ({}) -- ({});\n", parent.key, item.key),
            };
        }
        body += "\\end{tikzpicture}";
    }
    latex_document("amssymb,tikz", &body)
}

pub(super) fn svg(found: &Branches) -> String {
    let (mut svg, mut corner, caption) = (Svg::default(), [0.0_f64, MARGIN - 8.0], caption(found));
    for (n, line) in caption.iter().enumerate() {
        let font = if n == 0 { HEADING } else { NOTE };
        corner = [corner[0].max(MARGIN + line.width(font.size)), corner[1] + 21.0];
        svg.text([MARGIN, corner[1]], line, font);
    }
    let mut items = items(found);
    let end = arrange(&mut items, [MARGIN, corner[1] + if found.cluster.multiplicity() > 1 { 14.0 } else { 0.0 }]);
    for (item, parent) in edges(&items) {
        match item.shape {
            Shape::Branch => arrow(&mut svg, parent.centre, item.anchor()),
            _ => svg.path(&[parent.centre, item.anchor()], INK, 1.3),
        }
    }
    for item in &items {
        let baseline = [item.centre[0], item.centre[1] + 4.5];
        if item.shape == Shape::Branch {
            let font = Font { colour: CURVE_COLOURS[0], ..NOTE };
            svg.text([item.anchor()[0] + 6.0, baseline[1]], &item.name, font);
        } else {
            svg.capsule(item.centre, item.radii, item.shape == Shape::Chain);
            svg.text(baseline, &item.name, NAME);
            svg.text(item.note_position(), &item.note, NOTE);
        }
    }
    let title = format!("The dual graph of the resolution of {} {}", caption[0].plain(), caption[1].plain());
    svg.finish([corner[0].max(end[0]) + MARGIN, end[1] + MARGIN], &title)
}

/// Each item that has a parent, and that parent.
fn edges(items: &[Item]) -> impl Iterator<Item = (&Item, &Item)> {
    items.iter().filter_map(|item| Some((item, &items[item.parent?])))
}

fn arrow(svg: &mut Svg, from: [f64; 2], tip: [f64; 2]) {
    let angle = (tip[1] - from[1]).atan2(tip[0] - from[0]);
    let barb = |turn: f64| [tip[0] - 9.0 * (angle + turn).cos(), tip[1] - 9.0 * (angle + turn).sin()];
    svg.path(&[from, tip], CURVE_COLOURS[0], 1.6);
    svg.path(&[barb(-0.45), tip, barb(0.45)], CURVE_COLOURS[0], 1.6);
}
