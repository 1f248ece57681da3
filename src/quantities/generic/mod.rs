//! The quantities of a family: the engine answers for one general member, and for each that may be special.

#[cfg(test)]
mod tests;

use std::sync::{Arc, PoisonError};

use super::question::{Findings, GenericValue, Place, Quantity, Question, Scope, Solution, Source, Study};
use super::table::{COMPONENTS, DEGREE, EQUISINGULAR_TJURINA, GENUS, MILNOR};
use super::value::Value;
use crate::arithmetic::field::Field;
use crate::curve::Point;
use crate::error::{Error, Result};
use crate::families::{Exceptions, Family, Ideal, Member, Reduction, Stratum, Structure};
use crate::options::Options;

/// What the resolution at a point determines, in every characteristic.
const OF_A_GERM: [&str; 17] = [
    "type",
    "delta",
    "branches",
    "is_unibranch",
    "semigroup",
    "semigroups",
    "conductor",
    "characteristic_exponents",
    "puiseux_pairs",
    "multiplicity_sequence",
    "equisingular_tjurina",
    "log_canonical_threshold",
    "ordinary",
    "is_ordinary_singularity",
    "is_singular",
    "is_smooth",
    "multiplicity",
];
/// What the degree and the resolutions of all singular points determine.
const OF_A_CURVE: [&str; 7] =
    ["genus", "singularities", "total_delta", "components", "is_absolutely_irreducible", "is_singular", "is_smooth"];

impl Quantity {
    /// What members must share to have the same value at this place, if that is known.
    fn structure(&self, place: &Place, characteristic: u64) -> Option<Structure> {
        let ideal = match self.name {
            "colength" | "intersection_multiplicity" => Some(Ideal::Curves),
            "milnor" => Some(Ideal::Jacobian),
            "tjurina" => Some(Ideal::Tjurina),
            _ => None,
        };
        match (place, self.name) {
            (Place::Point(_), name) if OF_A_GERM.contains(&name) => Some(Structure::Germ),
            (Place::Point(_), _) => ideal.map(Structure::LocalQuotient),
            (Place::AffinePlane, _) => ideal.map(Structure::AffineQuotient),
            (_, "degree" | "arithmetic_genus") => Some(Structure::Degree),
            (_, "intersection_pattern") => Some(Structure::Intersections),
            // In a small characteristic, the resolution does not determine the Milnor number.
            (_, "total_milnor") => (characteristic == 0).then_some(Structure::Curve),
            (_, name) => OF_A_CURVE.contains(&name).then_some(Structure::Curve),
        }
    }

    /// Whether a family has this quantity.
    pub(crate) fn takes_parameters(&self) -> bool {
        let origin = Place::Point(Point::origin(&Field::rationals()));
        [origin, Place::ProjectivePlane].iter().any(|place| self.structure(place, 0).is_some())
    }
}

impl Family {
    /// Returns the value that a quantity has for almost all values of the parameters, over the algebraic closure.
    ///
    /// The `name` is one that `imult batch` knows, or `degree`. A quantity of the whole curve does not use the family's point. For
    /// a family that was read without a point, `colength`, `milnor` and `tjurina` are sums over the affine plane.
    ///
    /// ```
    /// use imult::{Options, Parser, Value};
    ///
    /// let options = Options::default();
    /// let hesse = Parser::over("QQ(t)", &options)?.whole_family(&["x^3 + y^3 + z^3 - 3*t*x*y*z"])?.0;
    /// let genus = hesse.quantity("genus", &options)?;
    /// assert_eq!(genus.value(), &Value::Integer(1));
    /// assert_eq!(genus.exceptions(&options)?.to_string(), "-2 where t-1 = 0; -2 where t^2+t+1 = 0");
    /// let singularities = genus.beside("singularities", &options)?;
    /// assert_eq!(singularities.at_infinity(&options)?, Some(Value::Text("3A1".into())));
    /// # Ok::<(), imult::Error>(())
    /// ```
    ///
    /// # Errors
    /// The generic member must have the quantity, and it must be one that `docs/families.md` lists. The work may reach
    /// a [`Limit`](crate::Limit).
    pub fn quantity(&self, name: &str, options: &Options) -> Result<GenericValue> {
        ask(name, &Arc::new(self.clone()), &Arc::default(), options)
    }
}

fn ask(name: &str, family: &Arc<Family>, findings: &Arc<Findings>, options: &Options) -> Result<GenericValue> {
    let quantity = if name == DEGREE.name { &DEGREE } else { Quantity::named(name)? };
    let place = match quantity.scope {
        Scope::Global => Place::ProjectivePlane,
        _ if family.has_point() => Place::Point(Point::origin(family.field())),
        Scope::Additive => Place::AffinePlane,
        _ => Place::ProjectivePlane,
    };
    let mut question = Question::new(quantity, [], place);
    (question.family, question.findings) = (Some(family.clone()), Some(findings.clone()));
    let found = question.solve(options)?.generic;
    found.map(|found| *found).ok_or_else(|| Error::Internal("a family has no generic value".into()))
}

pub(super) fn solve(question: &Question, family: &Arc<Family>, options: &Options) -> Result<Solution> {
    let question = Question { findings: Some(question.findings.clone().unwrap_or_default()), ..question.clone() };
    let is_local = matches!(question.place, Place::Point(_));
    let count = match (question.quantity.name, family.curve_count()) {
        ("intersection_multiplicity", _) | ("colength", 2) if is_local => family.intersection_multiplicity(options),
        ("multiplicity", _) => family.multiplicity(options),
        ("milnor", _) if is_local => family.milnor(options),
        _ => return by_members(question, family, options),
    }?;
    let value = Value::from(count.value());
    let generic = GenericValue { value: value.clone(), note: None, question, source: Source::Count(Box::new(count)) };
    Ok(Solution { generic: Some(Box::new(generic)), ..value.into() })
}

fn by_members(question: Question, family: &Arc<Family>, options: &Options) -> Result<Solution> {
    let (name, characteristic) = (question.quantity.name, family.field().characteristic());
    let deadline = options.start().deadline;
    let Some(mut structure) = question.quantity.structure(&question.place, characteristic) else {
        let clause = match question.place {
            _ if !question.quantity.takes_parameters() => "",
            Place::ProjectivePlane => " in positive characteristic",
            _ => " in the affine plane",
        };
        return Err(Error::Unsupported(format!("`{name}` takes no parameter{clause}: put a number in its place")));
    };
    // Where the equisingular Tjurina number is Milnor's, so is that of every germ with the same resolution.
    if structure == Structure::LocalQuotient(Ideal::Tjurina) && characteristic == 0 {
        let germ = study(&question, family, Structure::Germ, &options.until(deadline))?;
        let value =
            |quantity| question.about(quantity, &germ.stratum.general, &germ.general).answer(&options.until(deadline));
        let milnor = value(&MILNOR)?;
        if milnor <= Value::Integer(1) || milnor == Value::Infinity || milnor == value(&EQUISINGULAR_TJURINA)? {
            structure = Structure::Germ;
        }
    }
    let study = study(&question, family, structure, &options.until(deadline))?;
    if *question.quantity == COMPONENTS && !study.stratum.is_reduced() {
        return Err(Error::Unsupported("the generic member has a repeated component: divide it out first".into()));
    }
    // The engine would name the component of one member, with a number in the place of each parameter.
    if *question.quantity == GENUS && !study.stratum.is_reduced() {
        let why = "the generic member has a repeated component, so it has no genus: give each factor once";
        return Err(Error::Invalid(why.into()));
    }
    let general = question.about(question.quantity, &study.stratum.general, &study.general);
    let Solution { value, note, .. } = general.solve(&options.until(deadline))?;
    let generic = GenericValue { value: value.clone(), note: note.clone(), question, source: Source::Members(study) };
    Ok(Solution { value, note, generic: Some(Box::new(generic)) })
}

/// The study of a structure, which the question shares with others about its family.
fn study(question: &Question, family: &Arc<Family>, structure: Structure, options: &Options) -> Result<Arc<Study>> {
    let studies = || question.findings.as_ref().map(|kept| kept.studies.lock().unwrap_or_else(PoisonError::into_inner));
    if let Some(known) = studies().and_then(|list| list.iter().find(|known| known.0 == structure).cloned()) {
        return Ok(known.1);
    }
    let stratum = Stratum::new(family, structure, options)?;
    let study = Arc::new(Study { stratum, general: Arc::default(), boundary: Default::default() });
    studies().into_iter().for_each(|mut list| list.push((structure, study.clone())));
    Ok(study)
}

impl Question {
    /// The question for a quantity of one member of the family, in the same place.
    fn about(&self, quantity: &'static Quantity, member: &Member, findings: &Arc<Findings>) -> Self {
        let place =
            if let Place::Point(_) = self.place { Place::Point(member.point.clone()) } else { self.place.clone() };
        Self { findings: Some(findings.clone()), ..Self::new(quantity, member.curves.clone(), place) }
    }

    /// The value for a special member, which may lack the quantity, as one with a repeated component lacks a genus.
    fn value_for(&self, member: &Member, findings: &Arc<Findings>, options: &Options) -> Result<Value> {
        match self.about(self.quantity, member, findings).answer(options) {
            Err(Error::Invalid(_)) => Ok(Value::Undefined),
            answer => answer,
        }
    }
}

impl GenericValue {
    /// The generic value.
    pub fn value(&self) -> &Value {
        &self.value
    }

    /// What the value alone would hide, such as that the generic member is reducible.
    pub fn note(&self) -> Option<&str> {
        self.note.as_deref()
    }

    /// Returns where this value fails. A member that lacks the quantity has [`Value::Undefined`], as the genus is for
    /// one with a repeated component.
    ///
    /// # Errors
    /// The work may reach a [`Limit`](crate::Limit).
    pub fn exceptions(&self, options: &Options) -> Result<Exceptions<Value>> {
        let study = match &self.source {
            Source::Count(count) => {
                let found = count.exceptions(options)?.converted(|&count| Some(count.into()));
                return found.ok_or_else(|| Error::Internal("a multiplicity is no value".into()));
            }
            Source::Members(study) => study,
        };
        let deadline = options.start().deadline;
        let (boundary, findings) = match study.boundary.get() {
            Some(known) => known,
            None => {
                let boundary = study.stratum.boundary(options)?;
                let pair =
                    || [false, true].map(|is_reduction| Arc::new(Findings { is_reduction, ..Findings::default() }));
                let findings = boundary.special.iter().flatten().map(|_| pair()).collect();
                study.boundary.get_or_init(|| (boundary, findings))
            }
        };
        let Some(special) = &boundary.special else {
            return Ok(Exceptions::within(boundary.conditions.clone(), boundary.undefined.clone()));
        };
        let mut jumps = Vec::new();
        for (special, [exact, reduced]) in special.iter().zip(findings) {
            let value_for = |member, findings| self.question.value_for(member, findings, &options.until(deadline));
            let value = match &special.reduction {
                Some(Reduction::Faithful(member)) => value_for(member, reduced)?,
                Some(Reduction::Bound(member)) if value_for(member, reduced)? == self.value => continue,
                _ => value_for(&special.member, exact)?,
            };
            jumps.extend((value != self.value).then(|| (special.condition.clone(), value)));
        }
        Ok(Exceptions::listed(jumps, boundary.undefined.clone()))
    }

    /// Returns the value for the limit of the projective curves as the one parameter goes to infinity. It is `None`
    /// with more parameters, and for a quantity at a point or of the affine plane.
    ///
    /// # Errors
    /// The work may reach a [`Limit`](crate::Limit).
    pub fn at_infinity(&self, options: &Options) -> Result<Option<Value>> {
        match (&self.question.family, &self.question.place) {
            (Some(family), Place::ProjectivePlane) if family.parameters().len() == 1 => {
                self.question.value_for(&family.member_at_infinity()?, &Arc::default(), options).map(Some)
            }
            _ => Ok(None),
        }
    }

    /// Returns another quantity of the same family, as [`Family::quantity`] does. The two share their work.
    ///
    /// # Errors
    /// As for [`Family::quantity`].
    pub fn beside(&self, name: &str, options: &Options) -> Result<Self> {
        match (&self.question.family, &self.question.findings) {
            (Some(family), Some(findings)) => ask(name, family, findings, options),
            _ => Err(Error::Internal("a generic value has no family".into())),
        }
    }
}
