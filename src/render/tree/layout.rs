//! Arranging the panels as a tree that grows to the right, and drawing them.

use super::describe;
use super::panel::{Panel, Plot, panels};
use crate::germs::blowup::chart::Chart;
use crate::germs::tree::BlowupTree;
use crate::render::formula::{Line, formula, words};
use crate::render::svg::{CURVE_COLOURS, FAINT, Font, Frame, GREY, INK, Svg};

const MARGIN: f64 = 20.0;
/// The side of a plot.
const SIDE: f64 = 200.0;
/// The room for an arrow between two columns.
const GAP: f64 = 44.0;
const LINE_HEIGHT: f64 = 19.0;
/// A tree without branches goes on in a new row once it has more panels than this.
const COLUMNS: usize = 5;
/// About the most characters of a curve's equation.
const EQUATION_WIDTH: usize = 76;

const TITLE: Font = Font { size: 14.0, colour: GREY, centred: true };
const CAPTION: Font = Font { size: 14.0, colour: INK, centred: true };
const HEADING: Font = Font { size: 16.0, colour: INK, centred: false };
const RESULT: Font = Font { size: 19.0, colour: INK, centred: false };

/// Where a panel stands: the middle of its box, and the box's size.
#[derive(Clone, Copy)]
struct Cell {
    centre: [f64; 2],
    size: [f64; 2],
    row_top: f64,
    /// The left and right edges of its column.
    column: [f64; 2],
}

pub(super) fn svg(tree: &BlowupTree) -> String {
    let (mut svg, mut y) = (Svg::default(), MARGIN);
    let mut right = 0.0_f64;
    let mut write = |svg: &mut Svg, [x, y]: [f64; 2], line: &Line, font: Font| {
        svg.text([x, y], line, font);
        right = right.max(x + line.width(font.size));
    };
    for (line, colour) in describe::curves(tree, EQUATION_WIDTH).iter().zip(CURVE_COLOURS) {
        y += 23.0;
        svg.path(&[[MARGIN, y - 15.0], [MARGIN + 20.0, y - 15.0]], colour, 2.6);
        write(&mut svg, [MARGIN + 28.0, y - 10.0], line, HEADING);
    }
    let mut setting = describe::setting(tree, EQUATION_WIDTH);
    let panels = panels(tree);
    if panels.iter().any(|panel| panel.plot.as_ref().is_ok_and(|plot| plot.chart.is_some())) {
        setting = setting.words("; ").formula("E").words(" is the exceptional line");
        if tree.curves.len() == 1 && tree.nodes().len() > 1 {
            setting = setting.words(", and the thin lines are earlier ones");
        }
    }
    write(&mut svg, [MARGIN + 28.0, y + 12.0], &setting, Font { size: 14.0, colour: GREY, centred: false });

    let (cells, [width, bottom]) = arrange(&panels, y + 28.0);
    for (panel, &cell) in panels.iter().zip(&cells) {
        draw(&mut svg, panel, cell);
        if let Some(parent) = panel.parent {
            arrow(&mut svg, cell, cells[parent]);
        }
    }
    y = bottom;
    let conclusion = describe::conclusion(tree, EQUATION_WIDTH / 2, 12);
    for line in &conclusion {
        y += 26.0;
        write(&mut svg, [MARGIN, y - 6.0], line, RESULT);
    }
    let title = conclusion.iter().map(Line::plain).collect::<Vec<_>>().join(" ");
    svg.finish([width.max(right) + MARGIN, y + MARGIN - 6.0], &title)
}

/// The row and column of each panel. A first child stands beside its parent, and the others start new rows.
fn grid(panels: &[Panel]) -> Vec<[usize; 2]> {
    let mut places: Vec<[usize; 2]> = Vec::new();
    for (index, panel) in panels.iter().enumerate() {
        places.push(
            panel.parent.map_or([0, 0], |parent| {
                [places[index - 1][0] + usize::from(parent + 1 != index), places[parent][1] + 1]
            }),
        );
    }
    if places.iter().any(|place| place[0] > 0) {
        return places;
    }
    let columns = panels.len().div_ceil(panels.len().div_ceil(COLUMNS));
    (0..panels.len()).map(|index| [index / columns, index % columns]).collect()
}

/// The cells of the panels below the height `top`, and the right and lower edges of them all.
fn arrange(panels: &[Panel], top: f64) -> (Vec<Cell>, [f64; 2]) {
    let places = grid(panels);
    let count = |axis: usize| places.iter().map(|place| place[axis] + 1).max().unwrap_or(0);
    // The width of each column; and for each row, the tallest box and the longest caption under one.
    let (mut widths, mut rows) = (vec![0.0_f64; count(1)], vec![[0.0_f64; 2]; count(0)]);
    let mut sizes = Vec::new();
    for (panel, &[row, column]) in panels.iter().zip(&places) {
        let lines = panel.caption.iter().chain([&panel.title]);
        let text = lines.map(|line| line.width(CAPTION.size)).fold(0.0, f64::max);
        let caption = LINE_HEIGHT * panel.caption.len() as f64;
        let (size, under) = match panel.plot {
            Ok(_) => ([SIDE; 2], caption),
            Err("") => ([text + 16.0, caption + 22.0], 0.0),
            Err(_) => ([SIDE.max(text + 16.0), caption + LINE_HEIGHT + 22.0], 0.0),
        };
        widths[column] = widths[column].max(size[0]).max(text - GAP / 2.0);
        rows[row] = [rows[row][0].max(size[1]), rows[row][1].max(under)];
        sizes.push(size);
    }
    // A chain that goes on in a new row needs room on both sides for the arrow that leads back.
    let inset = if places.iter().skip(1).any(|place| place[1] == 0) { GAP / 2.0 } else { 0.0 };
    let left = |column: usize| MARGIN + inset + widths[..column].iter().map(|width| width + GAP).sum::<f64>();
    let above = |row: usize| top + rows[..row].iter().map(|[boxes, under]| boxes + under + 46.0).sum::<f64>();
    let cell = |(&[row, column], size): (&[usize; 2], [f64; 2])| Cell {
        centre: [left(column) + widths[column] / 2.0, above(row) + 22.0 + rows[row][0] / 2.0],
        size,
        row_top: above(row),
        column: [left(column), left(column) + widths[column]],
    };
    (places.iter().zip(sizes).map(cell).collect(), [left(widths.len()) - GAP + inset, above(rows.len()) - 8.0])
}

/// The map from a blowup down to the panel that shows its centre.
fn arrow(svg: &mut Svg, from: Cell, to: Cell) {
    let start = [from.centre[0] - from.size[0] / 2.0 - 5.0, from.centre[1]];
    let tip = [to.centre[0] + to.size[0] / 2.0 + 5.0, to.centre[1]];
    let (near, far) = (from.column[0] - GAP / 2.0 + 4.0, to.column[1] + GAP / 2.0 + 4.0);
    let route = match from.centre[0] > to.centre[0] {
        true => vec![start, [near, start[1]], [near, tip[1]], tip],
        false => {
            vec![start, [near, start[1]], [near, from.row_top - 4.0], [far, from.row_top - 4.0], [far, tip[1]], tip]
        }
    };
    svg.path(&route, GREY, 1.2);
    svg.path(&[[tip[0] + 7.0, tip[1] - 4.0], tip, [tip[0] + 7.0, tip[1] + 4.0]], GREY, 1.2);
    if start[1] == tip[1] || from.centre[0] <= to.centre[0] {
        svg.text([tip[0] + GAP / 2.0 - 5.0, tip[1] - 7.0], &formula("π"), TITLE);
    }
}

fn draw(svg: &mut Svg, panel: &Panel, Cell { centre, size, .. }: Cell) {
    let corner = [centre[0] - size[0] / 2.0, centre[1] - size[1] / 2.0];
    svg.text([centre[0], corner[1] - 8.0], &panel.title, TITLE);
    let mut y = corner[1] + 6.0;
    match &panel.plot {
        Ok(plot) => {
            draw_plot(svg, plot, &Frame { corner, side: SIDE, window: plot.window });
            y += SIDE - 6.0;
        }
        Err(_) => svg.rectangle(corner, size, "#f6f6f6"),
    }
    for line in &panel.caption {
        y += LINE_HEIGHT;
        svg.text([centre[0], y], line, CAPTION);
    }
    if let Some(reason) = panel.plot.as_ref().err().filter(|reason| !reason.is_empty()) {
        svg.text([centre[0], y + LINE_HEIGHT], &words(*reason), Font { size: 12.0, ..TITLE });
    }
}

fn draw_plot(svg: &mut Svg, plot: &Plot, frame: &Frame) {
    let ([left, top], origin) = (frame.corner, frame.pixel([0.0; 2]));
    svg.rectangle(frame.corner, [SIDE; 2], "none");
    let axes = [[[origin[0], top], [origin[0], top + SIDE]], [[left, origin[1]], [left + SIDE, origin[1]]]];
    let exceptional = plot.chart.map(|chart| axes[usize::from(chart == Chart::Y)]);
    let mut ink: Vec<Vec<[f64; 2]>> = Vec::new();
    match exceptional {
        Some(line) => svg.path(&line, GREY, 1.6),
        None => axes.iter().for_each(|axis| svg.path(axis, FAINT, 0.7)),
    }
    ink.extend(exceptional.map(Vec::from));
    for (which, locus) in plot.loci.iter().enumerate() {
        ink.extend(svg.curve(frame, locus, which));
    }
    for (point, name) in &plot.marks {
        svg.dot(frame.pixel(*point), name.is_some());
    }
    for (point, name) in &plot.marks {
        if let Some(name) = name {
            svg.label(frame, &[frame.pixel(*point)], &formula(name), INK, &mut ink);
        }
    }
    if let Some([a, b]) = exceptional {
        let ends = [0.07, 0.93].map(|t| [0, 1].map(|n| a[n] + t * (b[n] - a[n])));
        svg.label(frame, &ends, &formula("E"), GREY, &mut ink);
    }
}
