//! Finding room for labels in a panel. Lengths are in pixels.

use super::Place;
use crate::render::formula::Line;
use crate::render::locus::{Window, length};
use crate::render::svg::text_width;

pub(super) const FONT_SIZE: f64 = 15.0;
/// The distances from a point at which its label is tried.
const GAPS: [f64; 6] = [6.0, 9.0, 13.0, 20.0, 30.0, 44.0];
/// From this distance on, a line leads from the label to its point.
const LEADER_GAP: f64 = 25.0;
/// The directions in which a label is tried.
const DIRECTIONS: u32 = 24;
/// The room that a dot needs around its centre.
const DOT: f64 = 5.0;

/// The width of a line in the broadest serif font that a viewer is likely to substitute.
pub(super) fn width(line: &Line, size: f64) -> f64 {
    1.2 * text_width(line, size)
}

/// What is already drawn in a panel.
pub(super) struct Room {
    frame: Window,
    /// Close points along the curves, and along the axes.
    ink: [Vec<Place>; 2],
    dots: Vec<Place>,
    labels: Vec<Window>,
}

/// Where a label goes.
pub(super) struct Spot {
    pub(super) outline: Window,
    /// The line to its point, if it could be taken for another's.
    pub(super) leader: Option<[Place; 2]>,
    /// Whether it lies on a curve, for want of room.
    pub(super) covers_ink: bool,
}

impl Room {
    pub(super) fn new(frame: Window, curves: &[Vec<Place>], axes: &[Vec<Place>], dots: Vec<Place>) -> Self {
        let along = |ends: &[Place]| {
            let (a, b, steps) = (ends[0], ends[1], (length([ends[0], ends[1]]) / 2.0).ceil().max(1.0));
            (0..=steps as u32).map(move |step| [0, 1].map(|n| a[n] + (b[n] - a[n]) * f64::from(step) / steps))
        };
        let ink = [curves, axes].map(|paths| paths.iter().flat_map(|path| path.windows(2)).flat_map(along).collect());
        Self { frame, ink, dots, labels: Vec::new() }
    }

    /// Takes the best spot for a label beside a thing of these `radii`: inside the frame, off every dot and label, and
    /// if possible off the curves. `None` if there is no such spot.
    pub(super) fn take(&mut self, anchor: Place, radii: Place, label: &Line) -> Option<Spot> {
        let half = [width(label, FONT_SIZE) / 2.0, 0.45 * FONT_SIZE];
        let around = Window::around(anchor, [0, 1].map(|n| radii[n] + 2.0 * half[n] + GAPS[GAPS.len() - 1] + 8.0));
        let near = |places: &[Place]| places.iter().copied().filter(|&place| around.holds(place)).collect::<Vec<_>>();
        let (curves, axes, mut dots) = (near(&self.ink[0]), near(&self.ink[1]), near(&self.dots));
        dots.retain(|&dot| !Window::around(anchor, radii).holds(dot));
        let mut best: Option<(f64, Spot)> = None;
        for (gap, step) in GAPS.into_iter().flat_map(|gap| (0..DIRECTIONS).map(move |step| (gap, step))) {
            // The first direction is up and to the right, where a reader looks first.
            let (sine, cosine) = (std::f64::consts::TAU * (f64::from(step) / f64::from(DIRECTIONS) + 0.125)).sin_cos();
            let direction = [cosine, -sine];
            let shift = |n: usize| gap * direction[n] + (half[n] + radii[n]) * (2.0 * direction[n]).clamp(-1.0, 1.0);
            let outline = Window::around([0, 1].map(|n| anchor[n] + shift(n)), half);
            let clearance = |places: &[Place], enough: f64| {
                places.iter().map(|&place| length([place, outline.nearest(place)])).fold(enough, f64::min)
            };
            let is_inside = (0..2)
                .all(|n| outline.0[n][0] > self.frame.0[n][0] + 2.0 && outline.0[n][1] < self.frame.0[n][1] - 2.0);
            let meets = |other: &Window| {
                (0..2).all(|n| outline.0[n][0] < other.0[n][1] + 3.0 && other.0[n][0] < outline.0[n][1] + 3.0)
            };
            let from_dots = clearance(&dots, f64::INFINITY);
            if !is_inside || from_dots < DOT || self.labels.iter().any(meets) {
                continue;
            }
            let needs_leader = gap >= LEADER_GAP || from_dots < gap + 3.0;
            let from_curves = clearance(&curves, 5.0);
            let merit =
                2.0 * from_curves + 0.6 * clearance(&axes, 2.5) - 0.15 * gap - if needs_leader { 1.5 } else { 0.0 };
            if best.as_ref().is_none_or(|best| merit > best.0 + 0.01) {
                let tip = outline.nearest(anchor);
                let leader = needs_leader.then_some([Window::around(anchor, radii).nearest(tip), tip]);
                best = Some((merit, Spot { outline, leader, covers_ink: from_curves < 1.0 }));
            }
        }
        let (_, spot) = best?;
        self.labels.push(spot.outline);
        Some(spot)
    }
}
