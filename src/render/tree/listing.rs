//! The formats that list every point with its equations: text, DOT and LaTeX.

use super::describe;
use crate::germs::tree::BlowupTree;
use crate::render::formula::{Line, dot_label, latex_document};

const TEXT_WIDTH: usize = 80;
const DOT_WIDTH: usize = 44;
const LATEX_WIDTH: usize = 72;
/// The most terms of the sum on one line.
const TERMS_PER_LINE: usize = 10;
/// Deeper branches are indented no further in LaTeX, so that they stay on the page.
const LATEX_LEVELS: usize = 6;

fn question(tree: &BlowupTree, width: usize) -> Vec<Line> {
    describe::curves(tree, width).into_iter().chain([describe::setting(tree, width)]).collect()
}

/// A point stands under its parent. Only where the tree branches are the children indented.
pub(super) fn text(tree: &BlowupTree) -> String {
    let mut lines: Vec<_> = question(tree, TEXT_WIDTH).iter().map(Line::plain).collect();
    if !tree.nodes().is_empty() {
        lines.push(describe::convention(tree));
    }
    lines.push(String::new());
    let children = tree.children();
    // What stands to the left of each node's column.
    let mut margins: Vec<String> = Vec::new();
    for (index, node) in tree.nodes().iter().enumerate() {
        let above = node.parent().map_or("", |parent| &margins[parent]);
        let (fork, rail) = match node.parent().map(|parent| &children[parent][..]) {
            None | Some([_]) => ("", ""),
            Some([.., last]) if *last == index => ("└─ ", "   "),
            Some(_) => ("├─ ", "│  "),
        };
        let stem = if children[index].is_empty() { ' ' } else { '│' };
        for (n, line) in describe::node(tree, index, TEXT_WIDTH).iter().map(Line::plain).enumerate() {
            lines.push(if n == 0 { format!("{above}{fork}{line}") } else { format!("{above}{rail}{stem}    {line}") });
        }
        margins.push(format!("{above}{rail}"));
    }
    lines.extend((!tree.nodes().is_empty()).then(String::new));
    lines.extend(describe::conclusion(tree, TEXT_WIDTH, TERMS_PER_LINE).iter().map(Line::plain));
    lines.join("\n") + "\n"
}

pub(super) fn dot(tree: &BlowupTree) -> String {
    // Each line is flush left.
    let label = |lines: &[Line]| dot_label(lines, "\\l");
    let caption = label(&[question(tree, TEXT_WIDTH), describe::conclusion(tree, TEXT_WIDTH, TERMS_PER_LINE)].concat());
    let mut dot = format!(
        "digraph blowups {{\n  graph [fontname=\"Helvetica\", labelloc=t, labeljust=l, label=\"{caption}\"];\n"
    );
    dot += "  node [fontname=\"Helvetica\", fontsize=11, shape=box, style=rounded, margin=0.12];\n";
    for (index, node) in tree.nodes().iter().enumerate() {
        let style = if node.points() > 1 { ", style=\"rounded,dashed\"" } else { "" };
        dot += &format!("  n{index} [label=\"{}\"{style}];\n", label(&describe::node(tree, index, DOT_WIDTH)));
        dot.extend(node.parent().map(|parent| format!("  n{parent} -> n{index};\n")));
    }
    dot + "}\n"
}

pub(super) fn latex(tree: &BlowupTree) -> String {
    let joined = |lines: &[Line]| lines.iter().map(Line::latex).collect::<Vec<_>>().join("\\\\\n");
    let mut paragraphs = vec![joined(&question(tree, LATEX_WIDTH))];
    paragraphs.extend((!tree.nodes().is_empty()).then(|| describe::convention(tree)));
    let (children, mut levels) = (tree.children(), Vec::new());
    for (index, node) in tree.nodes().iter().enumerate() {
        let forks = node.parent().is_some_and(|parent| children[parent].len() > 1);
        let level = node.parent().map_or(0, |parent| levels[parent]) + usize::from(forks);
        levels.push(level);
        let mut lines = describe::node(tree, index, LATEX_WIDTH);
        if let Some(parent) = node.parent().filter(|_| forks) {
            lines[0] = lines[0].clone().words(" of the blowup of ").formula(describe::name(tree, parent));
        }
        paragraphs.push(format!(
            "{{\\leftskip={}em \\hangindent=1.5em\n{}\\par}}",
            2 * level.min(LATEX_LEVELS),
            joined(&lines)
        ));
    }
    paragraphs.push(joined(&describe::conclusion(tree, LATEX_WIDTH, usize::MAX)));
    latex_document("amssymb", &paragraphs.join("\n\n"))
}
