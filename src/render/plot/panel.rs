//! Drawing one view: its frame and scales, the curves, and the marks with their labels.

use super::labels::{self, Room, width};
use super::ticks::{self, Ticks};
use super::view::{Scene, View};
use super::{Place, coincide};
use crate::error::Result;
use crate::render::formula::{Line, shortened, words};
use crate::render::locus::{Window, distance};
use crate::render::svg::{FAINT, Font, GREY, INK, Svg};

/// The room above a frame for the name of y, and below it for the numbers and the name of x.
pub(super) const HEAD: f64 = 30.0;
pub(super) const FOOT: f64 = 44.0;
/// The least radius of the box that shows where an enlargement lies.
const BOX: f64 = 8.0;
/// The radius of a mark.
const DOT: f64 = 3.2;
const NUMBERS: Font = Font { size: ticks::FONT_SIZE, colour: "#444444", centred: true };
const LABELS: Font = Font { size: labels::FONT_SIZE, colour: INK, centred: true };

pub(super) struct Panel {
    pub(super) view: View,
    ticks: [Ticks; 2],
    /// The letter of an enlargement, and the panel that it enlarges.
    pub(super) enlarges: Option<(char, usize)>,
}

/// How the curves and marks of all panels are drawn.
pub(super) struct Style {
    /// The colour and width of each curve.
    pub(super) strokes: Vec<(&'static str, f64)>,
    /// The label that is too common to write.
    pub(super) unwritten: Option<String>,
}

/// What a panel has shown, for the caption to tell.
#[derive(Default)]
pub(super) struct Shown {
    /// Whether each curve has a point in view.
    pub(super) curves: Vec<bool>,
    /// Whether a mark is a ring, because its label found no room.
    pub(super) rings: bool,
}

impl Panel {
    pub(super) fn new(view: View, names: &[String], enlarges: Option<(char, usize)>) -> Self {
        let ticks = [0, 1].map(|n| Ticks::new(&shortened(&names[n], 12), view.window.0[n], view.size[n], n == 0));
        Self { view, ticks, enlarges }
    }

    /// The room that the numbers and names need to the left and to the right of the frame.
    pub(super) fn margins(&self) -> [f64; 2] {
        let [x, y] = self
            .ticks
            .each_ref()
            .map(|ticks| ticks.values.iter().map(|(_, text)| width(text, NUMBERS.size)).fold(0.0, f64::max));
        let names = self.ticks.iter().map(|ticks| width(&ticks.title, LABELS.size)).fold(0.0, f64::max);
        let overhang = (names - self.view.size[0]).max(0.0);
        [(y + 8.0).max(x / 2.0).max(overhang), (x / 2.0).max(overhang)]
    }

    /// Draws the panel with its top left `corner` there, and a box around each of the `enlarged` windows.
    pub(super) fn draw(
        &self,
        svg: &mut Svg,
        corner: Place,
        scene: &Scene,
        style: &Style,
        enlarged: &[(char, Window)],
    ) -> Result<Shown> {
        let View { window, size } = self.view;
        let scaled = |position: Place| [0, 1].map(|n| corner[n] + self.view.scaled(position)[n]);
        let pixel = |place: Place| scaled(window.locate(place));
        let frame = Window([0, 1].map(|n| [corner[n], corner[n] + size[n]]));
        let axes = svg.group("axes", |svg| self.draw_axes(svg, frame, pixel));

        let marks: Vec<_> = scene.marks.iter().filter(|mark| window.holds(mark.place)).collect();
        let mut dots: Vec<_> = marks.iter().map(|mark| pixel(mark.place)).collect();
        let (mut shown, mut ink) = (Shown::default(), Vec::new());
        for (which, curve) in scene.curves.iter().enumerate() {
            let mut paths = curve.trace(window, scene.focus(window))?;
            paths.iter_mut().flatten().for_each(|point| *point = scaled(*point));
            let turns: Vec<_> = curve.features.turns.iter().filter(|&&turn| window.holds(turn)).collect();
            shown.curves.push(!paths.is_empty() || !turns.is_empty());
            let (colour, width) = style.strokes[which];
            svg.group("curve", |svg| {
                paths.iter().for_each(|path| svg.path(path, colour, width));
                for &turn in turns {
                    let mut strokes = paths.iter().flat_map(|path| path.windows(2));
                    if curve.is_isolated(turn) {
                        // Under a mark, a rim of its colour tells which of two curves it belongs to.
                        let has_rim = scene.curves.len() > 1 && marks.iter().any(|mark| coincide(mark.place, turn));
                        svg.speck(pixel(turn), if has_rim { DOT + 2.6 / (which + 1) as f64 } else { 2.8 }, colour);
                        dots.push(pixel(turn));
                    } else if !strokes.any(|ends| distance(pixel(turn), [ends[0], ends[1]]) < 1.0) {
                        // It lies on an oval that is too small to trace.
                        svg.speck(pixel(turn), 1.2, colour);
                    }
                }
            });
            ink.extend(paths);
        }

        let mut boxes = Vec::new();
        for &(letter, window) in enlarged {
            let (centre, edge) = (pixel(window.centre()), pixel(window.point([1.0, 0.0])));
            let outline = Window::around(centre, [0, 1].map(|n| (edge[n] - centre[n]).max(BOX)));
            let path = corners(outline).map(|corner| frame.nearest(corner));
            svg.path(&path, GREY, 0.8);
            ink.push(path.into());
            boxes.push((words(format!("({letter})")), outline));
        }
        let mut room = Room::new(frame, &ink, &axes, dots);
        svg.group("marks", |svg| {
            for (letter, outline) in &boxes {
                write(svg, &mut room, outline.centre(), outline.radii(), letter);
            }
            let mut filled = Vec::new();
            for mark in &marks {
                scene.curves[0].equation.k.check()?;
                let is_elsewhere = enlarged.iter().any(|(_, window)| window.holds(mark.place));
                let is_unwritten = is_elsewhere || style.unwritten == Some(mark.label.plain());
                filled.push(is_unwritten || write(svg, &mut room, pixel(mark.place), [0.0; 2], &mark.label));
            }
            for (mark, &filled) in marks.iter().zip(&filled) {
                if filled { svg.speck(pixel(mark.place), DOT, INK) } else { svg.dot(pixel(mark.place), false) }
            }
            shown.rings = filled.contains(&false);
            Ok(shown)
        })
    }

    /// Draws the frame with its scales, and returns the axes that cross it.
    fn draw_axes(&self, svg: &mut Svg, frame: Window, pixel: impl Fn(Place) -> Place) -> Vec<Vec<Place>> {
        let [[left, right], [top, bottom]] = frame.0;
        let mut axes = Vec::new();
        for (n, ticks) in self.ticks.iter().enumerate() {
            for (value, text) in &ticks.values {
                let at = pixel([*value; 2])[n];
                let (start, end) = if n == 0 { ([at, bottom], [at, top]) } else { ([left, at], [right, at]) };
                if *value == 0.0 {
                    svg.path(&[start, end], FAINT, 0.8);
                    axes.push(vec![start, end]);
                }
                if n == 0 {
                    svg.path(&[start, [at, bottom + 4.0]], GREY, 0.8);
                    svg.text([at, bottom + 19.0], text, NUMBERS);
                } else {
                    svg.path(&[start, [left - 4.0, at]], GREY, 0.8);
                    svg.text_before([left - 7.0, at + 4.0], text, NUMBERS);
                }
            }
        }
        svg.path(&corners(frame), GREY, 0.8);
        svg.text_before([right, bottom + 37.0], &self.ticks[0].title, LABELS);
        svg.text([left, top - 9.0], &self.ticks[1].title, Font { centred: false, ..LABELS });
        if let Some((letter, _)) = self.enlarges {
            svg.text_before([right, top - 9.0], &words(format!("({letter})")), LABELS);
        }
        axes
    }
}

/// Writes a label beside a thing of these radii, and returns whether there was room.
fn write(svg: &mut Svg, room: &mut Room, anchor: Place, radii: Place, label: &Line) -> bool {
    let Some(spot) = room.take(anchor, radii, label) else { return false };
    let [x, y] = spot.outline.centre();
    if spot.covers_ink {
        let half = (spot.outline.radii()[0] - 5.0).max(0.0);
        svg.path(&[[x - half, y], [x + half, y]], "white", LABELS.size);
    }
    if let Some(leader) = spot.leader {
        svg.path(&leader, GREY, 0.7);
    }
    svg.text([x, y + 0.3 * LABELS.size], label, LABELS);
    true
}

/// The closed path around a rectangle.
fn corners(Window([[left, right], [top, bottom]]): Window) -> [Place; 5] {
    [[left, top], [right, top], [right, bottom], [left, bottom], [left, top]]
}
