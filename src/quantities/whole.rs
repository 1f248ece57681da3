//! What the singular points and the components of one curve add up to.
//!
//! All of it is read from the singular points or from the genus. Where one of the two is known already and decides
//! the matter, the other is not computed.

use std::borrow::Cow;

use super::question::{Place, Question, Solution};
use super::types::Types;
use super::value::Value;
use crate::curve::{Expanded, no_curve};
use crate::error::{Error, Result};
use crate::germs::Singularity;
use crate::multiplicity::Multiplicity;
use crate::options::Options;
use crate::plane::{self, Genus, Orbit};

impl Question {
    fn genus(&self, options: &Options) -> Result<Cow<'_, Genus>> {
        self.found(|findings| &findings.genus, || plane::genus(&self.curves[0], options))
    }

    /// `None` if the curve has a repeated component, and so no genus.
    fn genus_if_reduced(&self, options: &Options) -> Result<Option<Cow<'_, Genus>>> {
        let k = &self.curves[0].field.with_context(options.start());
        let is_repeated =
            |f: Expanded| Ok::<_, Error>(f.lines_at_infinity() > 1 || f.affine.repeated_part(k)?.degree() > 0);
        match self.genus(options) {
            Err(Error::Invalid(_)) if is_repeated(self.curves[0].with_low_powers(k)?)? => Ok(None),
            found => found.map(Some),
        }
    }

    /// The degree and the total delta, if the singular points are known and prove the curve absolutely irreducible.
    ///
    /// Two parts of a curve of degree d meet at least d − 1 times. They do so at points with several branches, and at
    /// each at most as often as its delta says.
    fn delta_if_irreducible(&self) -> Option<(u64, u64)> {
        let points = self.findings.as_ref()?.points.get().filter(|found| found.repeated_component().is_none())?;
        let (mut total, mut crossings) = (0, 0);
        for (orbit, point) in points.orbits() {
            let delta = point.delta().finite()? * orbit.degree() as u64;
            total += delta;
            crossings += if point.branches()? > 1 { delta } else { 0 };
        }
        let degree = self.curves[0].degree(&self.curves[0].field).ok()?;
        (crossings + 1 < degree).then_some((degree, total))
    }

    fn known_delta(&self) -> Option<u64> {
        self.findings.as_ref()?.genus.get().map(Genus::delta)
    }

    /// Shows `visit` each orbit of singular points in the place. Returns false instead if they are infinitely many.
    fn visit_orbits(
        &self,
        options: &Options,
        mut visit: impl FnMut(&Orbit, &Singularity) -> Result<()>,
    ) -> Result<bool> {
        if self.curves[0].degree(&self.curves[0].field.with_context(options.start()))? == 0 {
            return Err(no_curve());
        }
        if self.known_delta() == Some(0) {
            return Ok(true);
        }
        let found = self.singular_points(options)?;
        if found.repeated_component().is_some_and(|component| self.place.holds_curve(component)) {
            return Ok(false);
        }
        let mut orbits = found.orbits().iter().filter(|(orbit, _)| self.place.holds(orbit));
        orbits.try_for_each(|(orbit, point)| visit(orbit, point)).map(|()| true)
    }

    /// The sum of a number over all singular points.
    fn total(&self, options: &Options, number: impl Fn(&Orbit, &Singularity) -> Result<Multiplicity>) -> Result<Value> {
        let mut sum = Some(0);
        let is_finite = self.visit_orbits(options, |orbit, point| {
            let each = number(orbit, point)?.finite();
            sum = sum.zip(each).map(|(sum, each)| sum + i128::from(each) * orbit.degree() as i128);
            Ok(())
        })?;
        Ok(sum.filter(|_| is_finite).map_or(Value::Infinity, Value::Integer))
    }
}

pub(super) fn singularities(question: &Question, options: &Options) -> Result<Value> {
    let is_reduction = question.findings.as_ref().is_some_and(|findings| findings.is_reduction);
    let (mut types, characteristic) =
        (Types::default(), if is_reduction { 0 } else { question.curves[0].field.characteristic() });
    let is_finite = question.visit_orbits(options, |orbit, point| {
        types.add(Types::name(point, characteristic), orbit.degree() as u64);
        Ok(())
    })?;
    Ok(if is_finite { types.into() } else { Types::nonreduced() })
}

pub(super) fn total_delta(question: &Question, options: &Options) -> Result<Value> {
    let has_points = question.findings.as_ref().is_some_and(|findings| findings.points.get().is_some());
    if has_points || matches!(question.place, Place::AffinePlane) {
        return question.total(options, |_, point| Ok(point.delta()));
    }
    // The genus needs no point's coordinates, which makes it far quicker on a large curve.
    Ok(question.genus_if_reduced(options)?.map_or(Value::Infinity, |found| found.delta().into()))
}

pub(super) fn total_milnor(question: &Question, options: &Options) -> Result<Value> {
    question.total(options, |_, point| Ok(point.milnor()))
}

pub(super) fn total_tjurina(question: &Question, options: &Options) -> Result<Value> {
    let context = options.start();
    question.total(options, |orbit, point| {
        let k = orbit.field().with_context(context.clone());
        let point = point.clone().with_tjurina(&question.curves[0], orbit.point(), &k)?;
        point.tjurina().ok_or_else(|| Error::Internal("a Tjurina number was not computed".into()))
    })
}

pub(super) fn genus(question: &Question, options: &Options) -> Result<Solution> {
    if let Some((degree, delta)) = question.delta_if_irreducible() {
        let degree = i128::from(degree);
        return Ok(Value::Integer((degree - 1) * (degree - 2) / 2 - i128::from(delta)).into());
    }
    let found = question.genus(options)?;
    Ok(Solution { note: found.warning(), ..Value::Integer(found.genus().into()).into() })
}

fn has_one_component(question: &Question, options: &Options, test: fn(&Genus) -> bool) -> Result<Value> {
    let is_proved = question.delta_if_irreducible().is_some();
    Ok((is_proved || question.genus_if_reduced(options)?.is_some_and(|found| test(&found))).into())
}

pub(super) fn is_irreducible(question: &Question, options: &Options) -> Result<Value> {
    has_one_component(question, options, |found| found.components().len() == 1)
}

pub(super) fn is_absolutely_irreducible(question: &Question, options: &Options) -> Result<Value> {
    has_one_component(question, options, Genus::is_absolutely_irreducible)
}

pub(super) fn components(question: &Question, options: &Options) -> Result<Solution> {
    if question.delta_if_irreducible().is_some() {
        return Ok(Value::Integer(1).into());
    }
    let deadline = options.start().deadline;
    if let Some(found) = question.genus_if_reduced(options)? {
        return Ok(Value::from(found.component_count()).into());
    }
    let k = &question.curves[0].field.with_context(options.until(deadline).start());
    let f = question.curves[0].with_low_powers(k)?;
    let reduced = f.with_equation(f.affine.radical(k)?, f.lines_at_infinity().min(1)).into();
    let value = Value::from(plane::genus(&reduced, &options.until(deadline))?.component_count());
    Ok(Solution { note: Some("a repeated component is counted once".into()), ..value.into() })
}
