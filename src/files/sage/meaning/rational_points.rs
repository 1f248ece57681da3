//! `intersection_points`, `rational_points` and `singular_points`, which scripts loop over.

use std::cmp::Ordering;
use std::rc::Rc;

use super::algebra::{Element, Extent, Ring};
use super::geometry::{PlanePoint, Scheme, common_plane};
use super::interpreter::Interpreter;
use super::value::{Outcome, Unknown, Value};
use crate::curve::Point;
use crate::files::script::options_of;
use crate::places::counting;
use crate::plane::points::intersections;

/// Over a larger field, the points of a curve are checked as a list, and no loop over them is followed.
const MAX_FOLLOWED_FIELD: u64 = 1 << 10;

/// Sage's order on Q, and on the residues of GF(p).
fn compare(a: &Element, b: &Element) -> Ordering {
    let [a, b] = [a, b].map(|c| c.as_constant().unwrap_or_default());
    a.as_ratio().zip(b.as_ratio()).map_or(Ordering::Equal, |((a, b), (c, d))| (a * d).cmp(&(c * b)))
}

impl Interpreter {
    /// The points over the base field, in Sage's order, where two curves meet or where one is singular.
    pub(super) fn rational_points(&mut self, curves: &[Rc<Scheme>]) -> Outcome<Vec<Value>> {
        let (plane, f) = (common_plane(curves, None)?, curves[0].equation()?);
        if let [_, other] = curves {
            let meeting = plane.subscheme(&[f.clone(), other.equation()?.clone()])?;
            return self.points_of(&meeting, &meeting);
        }
        let partials: Vec<_> = (0..f.ring.names.len()).map(|n| f.derivative(n)).collect();
        let (k, mut lost) = (f.ring.field(), Unknown::unread("listing these singular points"));
        // The points lie on every polar, so any that shares no component with the curve will do.
        for slope in 0..4_u64 {
            let polar = partials[0].poly.add(&partials[1].poly.scale(&k.integer(slope), k)?, k)?;
            let equations = [&[f.clone(), f.ring.element(polar)], &partials[..]].concat();
            match self.points_of(&*plane.subscheme(&equations)?, &curves[0]) {
                Ok(points) => return Ok(points),
                Err(cause) => lost = cause,
            }
        }
        Err(lost)
    }

    /// The points of a subscheme whose first two equations meet in few, as points of `home`.
    fn points_of(&mut self, meeting: &Scheme, home: &Rc<Scheme>) -> Outcome<Vec<Value>> {
        let space = &meeting.space;
        let ([f, g, ..], Extent::Exact) = (&meeting.equations[..], space.ring.base.extent) else {
            return Err(Unknown::unread("listing the points of this subscheme"));
        };
        if !space.ring.base.parameters.is_empty() {
            return Err(Unknown::unread("listing points over a field of functions"));
        }
        let size = f.weight() + g.weight();
        let (f, g) = (space.plane_curve(f)?, space.plane_curve(g)?);
        let bezout = f.degree.max(1).saturating_mul(g.degree.max(1)).saturating_mul(f.field.degree() as u64);
        self.spend(bezout.saturating_mul(bezout).saturating_mul(16 + size).saturating_add(1_024))?;
        let found = intersections(&f.into(), &g.into(), &options_of(&self.context))?;
        if found.common_component().is_some() {
            return Err(Unknown::because("the curves share a component, so their common points are not listed"));
        }
        let constants = Ring::new(space.ring.base.clone(), Vec::new());
        let mut points = Vec::new();
        for (orbit, _) in found.orbits() {
            if orbit.degree() == 1 && (space.projective || !orbit.is_at_infinity()) {
                let coordinates = orbit.point().coordinates.iter().take(space.ring.names.len());
                let coordinates: Vec<_> = coordinates.map(|c| constants.constant(c.clone())).collect();
                let point = space.point(&coordinates, Some(home.clone()))?;
                points.extend(meeting.contains(&point)?.then_some(point));
            }
        }
        in_order(points)
    }

    /// All points of a curve over a small finite field, in Sage's order.
    pub(super) fn all_points(&mut self, curve: &Rc<Scheme>) -> Outcome<Vec<Value>> {
        let (space, f) = (&curve.space, curve.equation()?);
        let (k, base) = (space.ring.field(), &space.ring.base);
        let is_small = k.height() == 0 && (1..=MAX_FOLLOWED_FIELD).contains(&k.characteristic());
        if !is_small || base.extent != Extent::Exact || !base.parameters.is_empty() {
            return Err(Unknown::unread("listing the points of a curve over anything but a small prime field"));
        }
        self.spend(k.characteristic().saturating_mul(f.degree().saturating_add(4).saturating_pow(2)))?;
        let found = counting::rational_points(&space.plane_curve(f)?.into(), space.projective, k)?;
        self.spend(16 * found.len() as u64)?;
        let constants = Ring::new(base.clone(), Vec::new());
        let point = |point: &Point| {
            let coordinates: Vec<_> = point.coordinates.iter().map(|c| constants.constant(c.clone())).collect();
            space.point(&coordinates, Some(curve.clone()))
        };
        in_order(found.iter().map(point).collect::<Outcome<_>>()?)
    }
}

fn in_order(mut points: Vec<PlanePoint>) -> Outcome<Vec<Value>> {
    if points.len() > 1 && points[0].space.ring.field().height() > 0 {
        return Err(Unknown::because("the order in which Sage lists points over this field is not known"));
    }
    points.sort_by(|p, q| {
        p.coordinates.iter().zip(&q.coordinates).fold(Ordering::Equal, |order, (a, b)| order.then(compare(a, b)))
    });
    Ok(points.into_iter().map(|point| Value::Point(Rc::new(point))).collect())
}
