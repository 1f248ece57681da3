//! A whole figure: the main panel, its enlargements in rows below, and a caption.

use std::collections::BTreeMap;

use super::Place;
use super::curve::RealCurve;
use super::labels::width;
use super::panel::{FOOT, HEAD, Panel, Shown, Style};
use super::view::{Mark, SIDE, Scene, View};
use crate::curve::Expanded;
use crate::error::Result;
use crate::render::formula::{Line, formula, shortened, words};
use crate::render::svg::{CURVE_COLOURS, Font, INK, Svg};

const MARGIN: f64 = 12.0;
const LINE_HEIGHT: f64 = 21.0;
const CAPTION: Font = Font { size: 14.0, colour: INK, centred: false };
/// The width of a curve, and the colour and width of a common or repeated component.
const STROKE: f64 = 1.8;
const COMPONENT: (&str, f64) = ("#7b3294", 2.8);
/// The room in the caption for the sample of a curve's stroke.
const SAMPLE: f64 = 28.0;
/// The letters of the enlargements. More would not fit on a page.
const LETTERS: [char; 4] = ['a', 'b', 'c', 'd'];
/// A label that more marks than this have is explained once, in the caption.
const MOST_REPEATS: usize = 10;

pub(in crate::render) struct Figure {
    scene: Scene,
    panels: Vec<Panel>,
    /// Whether more needs enlarging than there are letters for.
    is_crowded: bool,
}

/// The words of a figure.
pub(in crate::render) struct Caption<'a> {
    /// What a screen reader says.
    pub(in crate::render) title: &'a str,
    /// For each curve, the words before its equation, and the equation.
    pub(in crate::render) curves: Vec<(&'a str, &'a Expanded)>,
    pub(in crate::render) notes: Vec<Line>,
    /// The words before the label that the marks without one would have.
    pub(in crate::render) unlabelled: &'a str,
}

impl Figure {
    /// A figure of one or two curves, and perhaps a component of them. Without a `window`, one is chosen and what is too small in it is enlarged.
    pub(in crate::render) fn new(
        curves: Vec<RealCurve>,
        marks: Vec<Mark>,
        names: &[String],
        window: Option<[[f64; 2]; 2]>,
    ) -> Result<Self> {
        let scene = Scene { curves, marks };
        let view = window.map_or_else(|| scene.overview(), View::given)?;
        let (mut panels, mut is_crowded) = (vec![Panel::new(view, names, None)], false);
        let mut parent = 0;
        while window.is_none() && parent < panels.len() {
            for view in scene.enlargements(panels[parent].view) {
                let Some(&letter) = LETTERS.get(panels.len() - 1) else {
                    is_crowded = true;
                    break;
                };
                panels.push(Panel::new(view?, names, Some((letter, parent))));
            }
            parent += 1;
        }
        Ok(Self { scene, panels, is_crowded })
    }

    pub(in crate::render) fn shows(&self, place: Place) -> bool {
        self.panels[0].view.window.holds(place)
    }

    /// The SVG document. If the last curve `is_component` of the others, it is drawn over them in a colour of its own.
    pub(in crate::render) fn to_svg(&self, caption: Caption, is_component: bool) -> Result<String> {
        let unwritten = self.commonest_label();
        let mut strokes = CURVE_COLOURS.map(|colour| (colour, STROKE)).to_vec();
        strokes.truncate(self.scene.curves.len() - usize::from(is_component));
        strokes.extend(is_component.then_some(COMPONENT));
        let style = Style { strokes, unwritten: unwritten.map(Line::plain) };
        let mut svg = Svg::default();
        let left = MARGIN + self.panels.iter().map(|panel| panel.margins()[0]).fold(0.0, f64::max).ceil();
        let (mut shown, mut right, mut bottom) = (Vec::new(), 0_f64, 0.0);
        let numbered: Vec<_> = self.panels.iter().enumerate().collect();
        for row in [&numbered[..1]].into_iter().chain(numbered[1..].chunks(2)) {
            let mut edge = None;
            for &(index, panel) in row {
                let [before, after] = panel.margins();
                let flush = left + self.panels[0].view.size[0] - panel.view.size[0];
                let corner = [edge.map_or(left, |edge: f64| flush.max(edge + before + MARGIN)), bottom + HEAD];
                let enlarged = self.panels.iter().filter_map(|other| {
                    other.enlarges.filter(|&(_, parent)| parent == index).map(|(letter, _)| (letter, other.view.window))
                });
                let enlarged: Vec<_> = enlarged.collect();
                shown.push(svg.group("panel", |svg| panel.draw(svg, corner, &self.scene, &style, &enlarged))?);
                edge = Some(corner[0] + panel.view.size[0] + after);
            }
            right = right.max(edge.unwrap_or(0.0));
            bottom += HEAD + row[0].1.view.size[1] + FOOT;
        }

        let room = (right - left).max(SIDE);
        let mut lines = Vec::new();
        for (which, (before, curve)) in caption.curves.iter().enumerate() {
            let after = match shown[0].curves[which] {
                true => "",
                false if curve.affine.is_zero() => "  (the whole plane)",
                false => "  (no real point in view)",
            };
            lines.push((Some(which), equation(before, curve, after, room - SAMPLE)));
        }
        lines.extend(
            caption
                .curves
                .iter()
                .map(|(_, curve)| *curve)
                .max_by_key(|curve| curve.variables.len())
                .and_then(|curve| self.setting(curve))
                .map(|line| (None, line)),
        );
        let unlabelled = unwritten.map(|label| words(caption.unlabelled).then(label.clone()).words("."));
        lines.extend(caption.notes.into_iter().chain(unlabelled).chain(self.remarks(&shown)).map(|line| (None, line)));
        svg.group("caption", |svg| {
            for (curve, line) in lines {
                bottom += LINE_HEIGHT;
                let start = left + curve.map_or(0.0, |_| SAMPLE);
                if let Some(which) = curve {
                    let (colour, width) = style.strokes[which];
                    svg.path(&[[left, bottom - 10.0], [start - 8.0, bottom - 10.0]], colour, width);
                }
                svg.text([start, bottom - 6.0], &line, CAPTION);
                right = right.max(start + width(&line, CAPTION.size));
            }
        });
        Ok(svg.finish([right + MARGIN, bottom + MARGIN], caption.title))
    }

    /// The label that so many marks in view have that it would hide the curves.
    fn commonest_label(&self) -> Option<&Line> {
        let mut counts = BTreeMap::new();
        for mark in self.scene.marks.iter().filter(|mark| self.shows(mark.place)) {
            counts.entry(mark.label.plain()).or_insert((0, &mark.label)).0 += 1;
        }
        let (count, label) = counts.into_values().max_by_key(|&(count, _)| count)?;
        (count > MOST_REPEATS).then_some(label)
    }

    /// The values that are taken for a third variable and for the generators of the field, if there are any.
    fn setting(&self, curve: &Expanded) -> Option<Line> {
        let (k, embedding) = (&curve.field, &self.scene.curves[0].equation.embedding);
        let generators = k.levels().iter().zip(1..).filter_map(|(level, height)| {
            Some(format!("{} ≈ {:.5}", level.name, embedding.value(&k.subfield(height).generator())?))
        });
        let values: Vec<_> = curve.variables.iter().skip(2).map(|z| format!("{z} = 1")).chain(generators).collect();
        (!values.is_empty()).then(|| words("Drawn for ").formula(values.join(", ")).words("."))
    }

    /// What a reader must know so as not to be misled.
    fn remarks(&self, shown: &[Shown]) -> Vec<Line> {
        let mut remarks = Vec::new();
        for panel in self.panels.iter().filter(|panel| (panel.view.stretch() - 1.0).abs() > 0.01) {
            remarks.push(match panel.enlarges {
                Some((letter, _)) => format!("The axes of ({letter}) have different scales."),
                None => "The axes have different scales.".into(),
            });
        }
        remarks.extend(shown.iter().any(|shown| shown.rings).then(|| "A ring has no room for its label.".into()));
        remarks.extend(self.is_crowded.then(|| "More details are too small to see here.".into()));
        remarks.into_iter().map(words).collect()
    }
}

/// The equation of a curve between two phrases, with as many terms as there is `room` for.
fn equation(before: &str, curve: &Expanded, after: &str, room: f64) -> Line {
    let mut text = curve.to_string();
    if text.starts_with('-') {
        let k = &curve.field;
        text = Expanded { affine: curve.affine.scale(&k.integer(-1_i64), k), ..curve.clone() }.to_string();
    }
    let text = shortened(&text, 120);
    let line = |length: usize| words(before).then(formula(format!("{} = 0", shortened(&text, length)))).words(after);
    (20..=text.len()).rev().map(line).find(|line| width(line, CAPTION.size) <= room).unwrap_or_else(|| line(20))
}

/// The counts that are not zero, as in `5 drawn, 4 not real`.
pub(in crate::render) fn tally([drawn, outside, at_infinity, not_real]: [u64; 4]) -> String {
    let counts = [(drawn, "drawn"), (outside, "out of view"), (at_infinity, "at infinity"), (not_real, "not real")];
    let counts = counts.into_iter().filter(|&(count, _)| count > 0);
    counts.map(|(count, kind)| format!("{count} {kind}")).collect::<Vec<_>>().join(", ")
}
