//! The points that give a real curve its shape: where it is singular, or has a level or an upright tangent.
//!
//! A bounded component reaches its least and greatest x and y at such points, so a window that holds them holds it.

use super::equation::{Equation, restricted};
use super::{FARTHEST, Place, coincide, finest};
use crate::arithmetic::field::{Elem, Field};
use crate::arithmetic::poly::{Poly, Poly2};
use crate::curve::Expanded;
use crate::error::{Error, Result};
use crate::limits::Limit;
use crate::options::Options;
use crate::plane::points::{Orbit, argument, common_zeros};
use crate::render::locus::{Path, Window, length};

/// Up to this many complex points of one kind, the features are found by elimination: all curves of degree 12, and
/// sparser ones beyond. Past it that takes far longer than drawing, and they are read off a trace.
const MAX_SURVEYED_POINTS: u64 = 140;
/// The side of the square that tests a point for isolation, as a fraction of the distance to the next feature.
const NEIGHBOURHOOD: f64 = 1e-9;
/// Above this degree no point is tested for isolation, as the numbers in the test grow too long.
const MAX_ISOLATING_DEGREE: u64 = 24;

/// The real points of a curve in its affine plane.
pub(in crate::render) struct RealCurve {
    pub(super) equation: Equation,
    pub(super) features: Features,
}

impl RealCurve {
    /// Fails unless the field is real and the curve small enough to trace.
    pub(in crate::render) fn new(curve: &Expanded, options: &Options) -> Result<Self> {
        let equation = Equation::new(curve, options)?;
        Ok(Self { features: Features::of(&equation, curve, options)?, equation })
    }

    /// Whether this is a real point of the curve with no other near it, as far as that is known.
    pub(in crate::render) fn is_isolated(&self, place: Place) -> bool {
        self.features.isolated.iter().any(|&isolated| coincide(isolated, place))
    }

    /// Takes note of a singular point, which the features of a large curve lack.
    pub(in crate::render) fn add_singular_point(&mut self, place: Place) -> Result<()> {
        let Features { turns, isolated, .. } = &mut self.features;
        if place.iter().all(|c| c.abs() < FARTHEST) && !turns.iter().any(|&turn| coincide(turn, place)) {
            if self.equation.f.degree() <= MAX_ISOLATING_DEGREE && is_isolated(&self.equation, place, &[])? {
                isolated.push(place);
            }
            turns.push(place);
        }
        Ok(())
    }

    /// Whether the curve turns often enough among these places to close a loop.
    pub(super) fn may_loop_among(&self, places: &[Place]) -> bool {
        let count = |turns: &[Place]| turns.iter().filter(|&&turn| places.iter().any(|&p| coincide(p, turn))).count();
        count(&self.features.turns) >= 3 && self.features.smooth.iter().all(|kind| count(kind) > 0)
    }

    /// See [`Equation::trace`].
    pub(super) fn trace(&self, window: Window, focus: Option<Place>) -> Result<Vec<Path>> {
        self.equation.trace(window, focus, &self.features.turns)
    }
}

#[derive(Default)]
pub(super) struct Features {
    /// The real points that are singular, or where x or y is stationary. They all differ.
    pub(super) turns: Vec<Place>,
    /// Those of them that no real branch passes through.
    isolated: Vec<Place>,
    /// The smooth ones with a level tangent, and with an upright one. Every loop has one of each.
    smooth: [Vec<Place>; 2],
    /// Whether both x and y are stationary somewhere, as they are on a loop and are not on a graph.
    pub(super) may_loop: bool,
    /// Where to look if there is no turn: amid the complex ones.
    pub(super) centre: Place,
}

/// Whether the curve is small enough for its special points to be found for the sake of a picture.
pub(in crate::render) fn is_surveyable(curve: &Expanded) -> bool {
    let f = &curve.affine;
    let points = (f.degree() * f.degree().saturating_sub(1)).min(2 * f.degree_x() * f.degree_y());
    f.degree() <= MAX_SURVEYED_POINTS && points * curve.field.degree() as u64 <= MAX_SURVEYED_POINTS
}

/// The real affine points of an orbit.
pub(in crate::render) fn real_places(orbit: &Orbit, options: &Options) -> Result<Vec<Place>> {
    Ok(real_parts(orbit, options)?.into_iter().filter_map(|(place, is_real)| is_real.then_some(place)).collect())
}

/// The real parts of the affine points of an orbit, and whether each point is real.
fn real_parts(orbit: &Orbit, options: &Options) -> Result<Vec<(Place, bool)>> {
    let points = if orbit.is_at_infinity() { Vec::new() } else { orbit.approximations(options)? };
    Ok(points.iter().map(|point| ([0, 1].map(|n| point.coordinates()[n].0), point.is_real())).collect())
}

impl Features {
    /// `plane` names the variables.
    fn of(curve: &Equation, plane: &Expanded, options: &Options) -> Result<Self> {
        if !is_surveyable(&plane.with_equation(curve.f.clone(), 0)) {
            return Self::traced(curve);
        }
        match Self::surveyed(curve, plane, options) {
            Err(Error::Limit(limit)) if !matches!(limit, Limit::Time) => Self::traced(curve),
            result => result,
        }
    }

    fn surveyed(curve: &Equation, plane: &Expanded, options: &Options) -> Result<Self> {
        let (f, k) = (&curve.f, &curve.k);
        let tangent_to = |polar: &Poly2| -> Result<Vec<(Place, bool)>> {
            // Lines in the direction itself lie on the polar. They count only where they meet the rest.
            let rest = f.exact_quotient(&f.gcd(polar, k)?, k)?;
            let mut points = Vec::new();
            if rest.degree() > 0 && polar.degree() > 0 {
                for zero in common_zeros(&rest, polar, None, k)? {
                    points.extend(real_parts(
                        &Orbit::new(zero, &plane.variables, k)?,
                        &options.until(k.context().deadline),
                    )?);
                }
            }
            points.retain(|(place, _)| place.iter().all(|c| c.abs() < FARTHEST));
            Ok(points)
        };
        let [by_x, by_y] = [f.derivative_x(k), f.derivative_y(k)];
        let kinds = [tangent_to(&by_x)?, tangent_to(&by_y)?];
        let [level, upright] = kinds.each_ref().map(|kind| distinct(kind.iter().filter(|p| p.1).map(|p| p.0)));
        let mut complex = kinds.concat();
        if complex.is_empty() {
            complex = [tangent_to(&by_x.add(&by_y, k))?, tangent_to(&by_x.sub(&by_y, k))?].concat();
        }
        let centre = [0, 1].map(|n| complex.iter().map(|(place, _)| place[n] / complex.len() as f64).sum());

        let turns = distinct(level.iter().chain(&upright).copied());
        let mut isolated = Vec::new();
        let is_singular = |&a: &Place| [&level, &upright].iter().all(|kind| kind.iter().any(|&b| coincide(a, b)));
        let smooth = [&level, &upright].map(|kind| kind.iter().copied().filter(|place| !is_singular(place)).collect());
        for place in level.iter().copied().filter(is_singular) {
            isolated.extend(is_isolated(curve, place, &turns)?.then_some(place));
        }
        Ok(Self { turns, isolated, smooth, may_loop: !level.is_empty() && !upright.is_empty(), centre })
    }

    /// The turns of a trace about the origin, and of a second trace about those. Small far ovals escape this.
    fn traced(curve: &Equation) -> Result<Self> {
        let mut window = Window::around([0.0; 2], [4.0 * curve.scale_at([0.0; 2])?.unwrap_or(1.0); 2]);
        let mut kinds = [Vec::new(), Vec::new()];
        for _ in 0..2 {
            kinds = [Vec::new(), Vec::new()];
            for mut path in curve.trace(window, None, &[])? {
                if path.len() > 2 && path.first() == path.last() {
                    path.push(path[1]);
                }
                for (n, kind) in kinds.iter_mut().enumerate() {
                    let turns = path.windows(3).filter(|p| (p[1][n] - p[0][n]) * (p[2][n] - p[1][n]) <= 0.0);
                    kind.extend(turns.map(|p| window.point(p[1])));
                }
            }
            let Some(extent) = Window::bounding(kinds.concat()) else { break };
            let radius = extent.radii().into_iter().fold(window.radii()[0] / 100.0, f64::max);
            window = Window::around(extent.centre(), [2.0 * radius; 2]);
        }
        let may_loop = kinds.iter().all(|kind| !kind.is_empty());
        Ok(Self { turns: distinct(kinds.concat()), may_loop, ..Self::default() })
    }
}

pub(super) fn distinct(places: impl IntoIterator<Item = Place>) -> Vec<Place> {
    let mut kept: Vec<Place> = Vec::new();
    for place in places {
        if !kept.iter().any(|&other| coincide(place, other)) {
            kept.push(place);
        }
    }
    kept
}

/// Whether a singular point has no other real point of the curve near it.
fn is_isolated(curve: &Equation, place: Place, turns: &[Place]) -> Result<bool> {
    let others = turns.iter().filter(|&&turn| !coincide(place, turn));
    let room = others.map(|&turn| length([place, turn])).fold(curve.scale_at(place)?.unwrap_or(1.0), f64::min);
    Ok(!meets_square(curve, place, (NEIGHBOURHOOD * room).max(finest(place) / 4.0))?)
}

/// Whether the curve meets the sides of a square of about this radius. If it does not, and has one turn inside, that
/// is an isolated point. The signs are exact, as floats cannot tell y² + x²⁰ from y² − x²⁰ so near their zero.
fn meets_square(curve: &Equation, centre: Place, radius: f64) -> Result<bool> {
    let k = &curve.k;
    let f = curve.moved(centre, [radius.log2().floor() as i64; 2])?;
    let ends = [k.integer(-1_i64), Elem::ONE];
    let mut sides = Vec::new();
    for f in [f.transposed(), f] {
        for end in &ends {
            sides.push(Poly::new(restricted(
                &f.translated(&[Elem::ZERO, end.clone()], k)?,
                [Elem::ONE, Elem::ZERO],
                k,
            )?));
        }
    }
    let sign = |p: &Poly, at: &Elem| sign(&p.evaluate(at, k), k);
    // Most singular points show a change of sign at once.
    let mut signs = Vec::new();
    for side in &sides {
        for at in ends.iter().chain([&Elem::ZERO]) {
            signs.push(sign(side, at)?);
        }
    }
    if signs.iter().any(|&sign| sign == 0 || sign != signs[0]) {
        return Ok(true);
    }
    for side in sides {
        // By Sturm's theorem, the roots are as many as the changes of sign that this chain loses from end to end.
        let (mut next, mut last, mut signs) = (side.derivative(k), side, [Vec::new(), Vec::new()]);
        while !last.is_zero() {
            k.check()?;
            for (signs, end) in signs.iter_mut().zip(&ends) {
                signs.extend(Some(sign(&last, end)?).filter(|&sign| sign != 0));
            }
            let remainder = if next.is_zero() { Poly::ZERO } else { Poly::ZERO.sub(&last.div_rem(&next, k).1, k) };
            let scale = if remainder.is_zero() { Elem::ONE } else { k.primitive_scale(remainder.coefficients()) };
            (last, next) = (next, remainder.scale(&scale, k));
        }
        let [before, after] = signs.map(|signs| signs.windows(2).filter(|pair| pair[0] != pair[1]).count());
        if before != after {
            return Ok(true);
        }
    }
    Ok(false)
}

fn sign(c: &Elem, k: &Field) -> Result<i8> {
    let is_negative = match c.as_ratio() {
        _ if c.is_zero() => return Ok(0),
        Some((numerator, _)) => numerator.is_negative(),
        None => argument(c, k)?.0.cos() < 0.0,
    };
    Ok(if is_negative { -1 } else { 1 })
}
