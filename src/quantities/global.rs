//! The quantities of the whole plane.

use std::borrow::Cow;
use std::collections::BTreeMap;

use super::local::Germ;
use super::question::{Place, Question};
use super::value::Value;
use crate::curve::{Curve, Point, whole_plane};
use crate::error::{Error, Result};
use crate::germs::colength::tjurina_number;
use crate::limits::Limit;
use crate::options::Options;
use crate::plane::colength::affine_colength;
use crate::plane::{self, Orbit, SingularPoints};

impl Place {
    pub(super) fn holds(&self, orbit: &Orbit) -> bool {
        !(matches!(self, Self::AffinePlane) && orbit.is_at_infinity())
    }

    /// Whether more than finitely many points of `component` lie here.
    pub(super) fn holds_curve(&self, component: &Curve) -> bool {
        !matches!(self, Self::AffinePlane) || component.terms_in(2).is_none_or(|f| f.degree() > 0 || f.is_zero())
    }

    /// The orbits of one point that lie here.
    fn rational_points<'a>(&self, orbits: impl Iterator<Item = &'a Orbit>) -> Result<Value> {
        let value = |orbit: &Orbit| match self {
            Self::AffinePlane => {
                let coordinates = orbit.point().in_chart()?.1.into();
                Ok(Value::from(&Point { field: orbit.field().clone(), coordinates }))
            }
            _ => Ok(Value::from(orbit.point())),
        };
        let points = orbits.filter(|orbit| orbit.degree() == 1 && self.holds(orbit)).map(value);
        points.collect::<Result<Vec<_>>>().map(Value::unordered)
    }
}

impl Question {
    pub(super) fn singular_points(&self, options: &Options) -> Result<Cow<'_, SingularPoints>> {
        self.found(|findings| &findings.points, || plane::singular_points(&self.curves[0], options))
    }
}

fn has_singular_point(question: &Question, options: &Options) -> Result<bool> {
    if let Place::Point(_) = question.place {
        return Germ::asked(question, options)?.is_singular();
    }
    let f = &question.curves[0];
    if !matches!(question.place, Place::AffinePlane)
        && let Some(delta) = plane::genus::structural_delta(f, &f.field.with_context(options.start()))?
    {
        return Ok(delta > 0);
    }
    let (found, place) = (question.singular_points(options)?, &question.place);
    let repeated = found.repeated_component().is_some_and(|component| place.holds_curve(component));
    Ok(repeated || found.orbits().iter().any(|(orbit, _)| place.holds(orbit)))
}

pub(super) fn is_singular(question: &Question, options: &Options) -> Result<Value> {
    has_singular_point(question, options).map(Value::from)
}

pub(super) fn is_smooth(question: &Question, options: &Options) -> Result<Value> {
    has_singular_point(question, options).map(|singular| (!singular).into())
}

pub(super) fn singular_points(question: &Question, options: &Options) -> Result<Value> {
    let found = question.singular_points(options)?;
    if found.repeated_component().is_some_and(|component| question.place.holds_curve(component)) {
        return Err(Error::Unsupported("the curve has a repeated component, all of whose points are singular".into()));
    }
    question.place.rational_points(found.orbits().iter().map(|(orbit, _)| orbit))
}

pub(super) fn intersection_points(question: &Question, options: &Options) -> Result<Value> {
    let found = plane::intersections(&question.curves[0], &question.curves[1], options)?;
    if found.common_component().is_some_and(|component| question.place.holds_curve(component)) {
        return Err(Error::Unsupported("the curves share a component, so they meet in infinitely many points".into()));
    }
    question.place.rational_points(found.orbits().iter().map(|(orbit, _)| orbit))
}

pub(super) fn intersection_pattern(question: &Question, options: &Options) -> Result<Value> {
    let found = plane::intersections(&question.curves[0], &question.curves[1], options)?;
    if found.common_component().is_some_and(|component| question.place.holds_curve(component)) {
        return Ok(Value::Infinity);
    }
    let mut counts = BTreeMap::<u64, u64>::new();
    for (orbit, multiplicity) in found.orbits().iter().filter(|(orbit, _)| question.place.holds(orbit)) {
        *counts.entry(*multiplicity).or_default() += orbit.degree() as u64;
    }
    Ok(Value::List(counts.into_iter().map(|(multiplicity, count)| Value::from(&[multiplicity, count][..])).collect()))
}

pub(super) fn degree(question: &Question, options: &Options) -> Result<Value> {
    let f = &question.curves[0];
    if f.is_plainly_zero() { Err(whole_plane()) } else { Ok(f.degree(&f.field.with_context(options.start()))?.into()) }
}

pub(super) fn arithmetic_genus(question: &Question, options: &Options) -> Result<Value> {
    let (f, k) = (&question.curves[0], &question.curves[0].field.with_context(options.start()));
    let degree = i128::from(f.degree(k)?);
    if degree == 0 && f.with_low_powers(k)?.affine.is_zero() {
        return Err(whole_plane());
    }
    Ok(Value::Integer((degree - 1).checked_mul(degree - 2).ok_or(Limit::Answer)? / 2))
}

pub(super) fn orbit_invariants(question: &Question, options: &Options) -> Result<Value> {
    let (f, ideal, context) = (&question.curves[0], &question.curves[1..], options.start());
    let length = affine_colength(ideal, options)?.finite();
    for (orbit, singularity) in plane::singular_points(f, &options.until(context.deadline))?.orbits() {
        if orbit.is_at_infinity() || length != Some(orbit.degree() as u64) {
            continue;
        }
        // An ideal that vanishes on an orbit, and has no greater length, is the ideal of that orbit.
        let (at, k) = (orbit.point().in_chart()?.1, orbit.field().with_context(context.clone()));
        if ideal
            .iter()
            .try_fold(true, |all, g| Ok::<_, Error>(all && g.expanded(&k)?.affine.evaluate(&at, &k)?.is_zero()))?
        {
            let each = [
                singularity.delta().finite(),
                tjurina_number(&f.expanded(&k)?.affine, &at, &k)?.finite(),
                singularity.branches(),
            ];
            let total = |n: Option<u64>| n.map_or(Value::Infinity, |n| (n * orbit.degree() as u64).into());
            return Ok(Value::List(each.map(total).into()));
        }
    }
    Err(Error::Unsupported("the ideal is not that of one orbit of singular points of the curve".into()))
}
