//! Choosing the windows of a figure: one for the whole, and one for each group of features too small to see in it.

use super::curve::{RealCurve, distinct};
use super::{FARTHEST, Place, finest};
use crate::error::{Error, Result};
use crate::render::formula::Line;
use crate::render::locus::{Window, foot, length};

/// The longer side of the main panel, in pixels.
pub(super) const SIDE: f64 = 520.0;
/// The side of an enlargement.
pub(super) const SMALL_SIDE: f64 = 220.0;
/// The shape of a main panel whose axes have different scales.
const STRETCHED: Place = [SIDE, 0.75 * SIDE];
/// Unbounded branches are followed this many times as far as the features reach: less where those are many and need
/// the room, more where they are few.
const REACH: [f64; 2] = [1.4, 2.0];
/// The room around the features, as a fraction of their radius.
const PADDING: f64 = 0.2;
/// Features that are this many times longer than broad get axes of different scales: a graph soon, and a curve that
/// may have loops only when they would close up, as stretching turns an ellipse into a circle.
const MOST_ELONGATION: [f64; 2] = [6.0, 25.0];
/// The least and greatest width of a chosen panel, for a height of 1.
const SHAPES: [f64; 2] = [0.8, 2.2];
/// A window that the user gives is drawn to one scale up to this ratio of its sides.
const MOST_GIVEN_ELONGATION: f64 = 5.0;
/// A loop below this many pixels across is enlarged.
const SPECK: f64 = 26.0;
/// So are marks that are closer than this, as their dots would touch.
const TOUCHING: f64 = 9.0;

/// A point to be drawn and labelled.
pub(in crate::render) struct Mark {
    pub(in crate::render) place: Place,
    pub(in crate::render) label: Line,
    /// How closely the branches through it cling together, such as a multiplicity or a Milnor number.
    pub(in crate::render) contact: u64,
}

/// What a figure shows.
pub(super) struct Scene {
    pub(super) curves: Vec<RealCurve>,
    pub(super) marks: Vec<Mark>,
}

/// A window, and the size in pixels at which it is drawn.
#[derive(Clone, Copy)]
pub(super) struct View {
    pub(super) window: Window,
    pub(super) size: Place,
}

impl View {
    /// The view of the ranges of x and y that the user asks for.
    pub(super) fn given(ranges: [[f64; 2]; 2]) -> Result<Self> {
        for range @ [low, high] in ranges {
            let fault = match high - low {
                _ if !range.iter().all(|end| end.abs() <= FARTHEST) => "must lie between -1e100 and 1e100",
                ..=0.0 => "must run from the lower number to the higher",
                width if width < finest(range) => "is too narrow to draw",
                _ => continue,
            };
            return Err(Error::Invalid(format!("the range {low:?}:{high:?} of the window {fault}")));
        }
        let window = Window(ranges);
        Ok(if elongation(window) <= MOST_GIVEN_ELONGATION {
            Self::to_scale(window, SIDE)
        } else {
            Self { window, size: STRETCHED }
        })
    }

    fn to_scale(window: Window, side: f64) -> Self {
        Self { window, size: window.radii().map(|radius| side * radius / radius_of(window)) }
    }

    /// How many times longer a unit of y is drawn than one of x.
    pub(super) fn stretch(self) -> f64 {
        let [x, y] = self.window.radii();
        self.size[1] / y * (x / self.size[0])
    }

    /// The pixel of a position in the unit square, from the top left corner.
    pub(super) fn scaled(self, [x, y]: Place) -> Place {
        [x * self.size[0], (1.0 - y) * self.size[1]]
    }

    pub(super) fn pixel(self, place: Place) -> Place {
        self.scaled(self.window.locate(place))
    }
}

impl Scene {
    /// The mark in a window at which rounding would show most, unless all are as tame as a node or a tangency.
    pub(super) fn focus(&self, window: Window) -> Option<Place> {
        let marks = self.marks.iter().filter(|mark| mark.contact > 2 && window.holds(mark.place));
        marks.max_by_key(|mark| mark.contact).map(|mark| mark.place)
    }

    fn features(&self) -> Vec<Place> {
        let turns = self.curves.iter().flat_map(|curve| &curve.features.turns).copied();
        let marks = self.marks.iter().map(|mark| mark.place).filter(|place| place.iter().all(|c| c.abs() < FARTHEST));
        distinct(marks.chain(turns))
    }

    /// A view of every mark, every bounded component, and a part of every other.
    pub(super) fn overview(&self) -> Result<View> {
        let mut places = self.features();
        if places.is_empty() {
            places.push(
                self.curves.iter().map(|curve| curve.features.centre).find(|&c| c != [0.0; 2]).unwrap_or_default(),
            );
        }
        for curve in &self.curves {
            let core = self.core(&places)?;
            let mut crossings = curve.equation.on_diagonals(core.centre(), radius_of(core))?;
            crossings.sort_by(|&a, &b| length([a, core.centre()]).total_cmp(&length([b, core.centre()])));
            for crossing in crossings {
                places.extend(stray(curve, self.core(&places)?, crossing)?);
            }
        }
        self.framed(&places, SIDE, SHAPES)
    }

    /// The features of a view that need enlarging, in groups from left to right, each with a view of its own.
    pub(super) fn enlargements(&self, view: View) -> impl Iterator<Item = Result<View>> {
        let places: Vec<_> = self.features().into_iter().filter(|&place| view.window.holds(place)).collect();
        let apart = move |a: Place, b: Place| length([view.pixel(a), view.pixel(b)]);
        let mut groups = groups(&places, |a, b| apart(a, b) < SPECK);
        groups.retain(|group| {
            let extent = Window::bounding(group.iter().map(|&place| view.pixel(place)));
            let marks: Vec<_> = group.iter().filter(|&&p| self.marks.iter().any(|mark| mark.place == p)).collect();
            let touch = (0..marks.len()).any(|n| marks[..n].iter().any(|&&other| apart(*marks[n], other) < TOUCHING));
            extent.is_some_and(|extent| 2.0 * radius_of(extent) < SPECK) && (touch || self.has_loop(group))
        });
        groups.sort_by(|a, b| a[0][0].total_cmp(&b[0][0]));
        groups.into_iter().map(|group| self.framed(&group, SMALL_SIDE, [1.0; 2]))
    }

    fn has_loop(&self, group: &[Place]) -> bool {
        self.curves.iter().any(|curve| curve.may_loop_among(group))
    }

    /// The window that the places span: a square, unless the axes need different scales.
    fn core(&self, places: &[Place]) -> Result<Window> {
        let extent = Window::bounding(places.iter().copied()).unwrap_or(Window([[0.0; 2]; 2]));
        let (centre, mut radius) = (extent.centre(), radius_of(extent));
        if self.needs_stretching(places, extent) {
            return Ok(extent);
        }
        if radius < finest(centre) / 4.0 {
            let scales = self.curves.iter().map(|curve| curve.equation.scale_at(centre)).collect::<Result<Vec<_>>>()?;
            radius = 0.6 * scales.into_iter().flatten().reduce(f64::min).unwrap_or(length([centre, [0.0; 2]]).max(1.0));
        }
        Ok(Window::around(centre, [radius; 2]))
    }

    fn needs_stretching(&self, places: &[Place], extent: Window) -> bool {
        let may_loop = self.curves.iter().any(|curve| curve.features.may_loop);
        let is_flat = (0..2).any(|n| extent.radii()[n] < finest(extent.0[n]));
        if is_flat || elongation(extent) <= MOST_ELONGATION[usize::from(may_loop)] {
            return false;
        }
        // Round loops in a long row keep their shape, and are enlarged.
        let breadth = 2.0 * radius_of(extent) / elongation(extent);
        let is_round = |group: &Vec<Place>| {
            Window::bounding(group.iter().copied()).is_some_and(|extent| elongation(extent) < MOST_ELONGATION[0])
        };
        !groups(places, |a, b| length([a, b]) < 1.5 * breadth)
            .iter()
            .any(|group| is_round(group) && self.has_loop(group))
    }

    /// A view of the places and of the curves around them, whose width is between the `shapes` times its height.
    fn framed(&self, places: &[Place], side: f64, shapes: [f64; 2]) -> Result<View> {
        let core = self.core(places)?;
        let factor = (REACH[0] + 2.0 / places.len() as f64).min(REACH[1]);
        let reach = Window::around(core.centre(), core.radii().map(|radius| factor * radius));
        let mut ink = places.to_vec();
        // A line shows nothing new further on.
        for curve in self.curves.iter().filter(|curve| curve.equation.f.degree() > 1 || places.len() <= 2) {
            ink.extend(
                curve.trace(reach, self.focus(reach))?.into_iter().flatten().map(|position| reach.point(position)),
            );
        }
        let padded = |place: Place| {
            [-PADDING, PADDING].map(|padding| reach.nearest([0, 1].map(|n| place[n] + padding * core.radii()[n])))
        };
        let window = Window::bounding(ink.into_iter().flat_map(padded)).unwrap_or(reach);
        let extent = Window::bounding(places.iter().copied()).unwrap_or(core);
        if self.needs_stretching(places, extent) {
            return Ok(View { window, size: if side == SIDE { STRETCHED } else { [side; 2] } });
        }
        let [x, y] = window.radii();
        Ok(View::to_scale(Window::around(window.centre(), [x.max(shapes[0] * y), y.max(x / shapes[1])]), side))
    }
}

/// The point nearest to the `core` of the branch through `crossing`, if that branch would not be seen from there.
fn stray(curve: &RealCurve, core: Window, crossing: Place) -> Result<Option<Place>> {
    let seen = core.radii().map(|radius| (1.0 + PADDING) * radius);
    if Window::around(core.centre(), seen).holds(crossing) {
        return Ok(None);
    }
    let radius = 1.1 * length([crossing, core.centre()]);
    let window = Window::around(core.centre(), [radius; 2]);
    let nearest = |path: &[Place], to: Place| {
        let feet = path.windows(2).map(|ends| foot(to, [ends[0], ends[1]]));
        feet.map(|foot| (length([foot, to]), foot)).min_by(|a, b| a.0.total_cmp(&b.0)).unwrap_or((1.0, to))
    };
    let (paths, position) = (curve.trace(window, None)?, window.locate(crossing));
    let Some(branch) = paths.iter().min_by(|a, b| nearest(a, position).0.total_cmp(&nearest(b, position).0)) else {
        return Ok(None);
    };
    // A trace is good to about a thousandth of its window.
    let seen = Window::around(core.centre(), seen.map(|seen| seen + 2e-3 * radius));
    let closest = window.point(nearest(branch, [0.5; 2]).1);
    let turns_in_view = |&turn: &Place| nearest(branch, window.locate(turn)).0 < 1e-3;
    Ok((!seen.holds(closest) && !curve.features.turns.iter().any(turns_in_view)).then_some(closest))
}

/// The classes of places that chains of near ones join.
fn groups(places: &[Place], are_near: impl Fn(Place, Place) -> bool) -> Vec<Vec<Place>> {
    let mut groups: Vec<Vec<Place>> = Vec::new();
    for &place in places {
        let joined = groups.extract_if(.., |group| group.iter().any(|&other| are_near(place, other)));
        let group = joined.flatten().chain([place]).collect();
        groups.push(group);
    }
    groups
}

fn radius_of(window: Window) -> f64 {
    window.radii().into_iter().fold(0.0, f64::max)
}

/// The ratio of the longer side to the shorter.
fn elongation(window: Window) -> f64 {
    let [x, y] = window.radii();
    (x / y).max(y / x)
}
