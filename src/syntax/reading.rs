//! The curves and the point of one query, read together: they share their variables and their roots.

use std::sync::Arc;

use super::Dialect;
use super::definitions::Definitions;
use super::evaluate::{Evaluated, Memory, evaluate_curve};
use super::ground::Ground;
use super::labels::{starts_label, strip_labels};
use super::models::{clear_denominator, hyperelliptic_note, leave_weighted_plane};
use super::pasted::{Pasted, says_hyperelliptic};
use super::point::Coordinates;
use super::rewriting::join_python_floats;
use super::roots::Roots;
use super::scan::{Alphabet, Scanned, scan};
use super::scope::{Scope, parameter_hint};
use super::tokens::{Source, is_word, normalised};
use super::value::Expansion;
use super::variables::{are_coordinates, odd_names};
use crate::arithmetic::context::Context;
use crate::arithmetic::field::Field;
use crate::arithmetic::poly::MultiPoly;
use crate::curve::{Curve, Expanded, Point, Written};
use crate::error::{Error, Result, excerpt};
use crate::families::{Family, Fraction};

/// Curves and a point that were read together, over one field.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Reading {
    /// The curves, all in the same variables.
    pub curves: Vec<Curve>,
    /// The point, or else the origin.
    pub point: Point,
    /// Where the text means something else than a reader might assume, and which field its roots generate.
    pub warnings: Vec<String>,
}

/// An error, and whether it is in the point.
pub(crate) struct Misreading {
    pub(crate) error: Error,
    pub(crate) in_point: bool,
}

impl Misreading {
    pub(super) fn in_point(error: Error) -> Self {
        Self { error, in_point: true }
    }
}

impl<E: Into<Error>> From<E> for Misreading {
    fn from(error: E) -> Self {
        Self { error: error.into(), in_point: false }
    }
}

/// All that settles the meaning of a text.
#[derive(Clone, Debug)]
pub(super) struct Rules {
    pub(super) ground: Ground,
    pub(super) variables: Option<Vec<String>>,
    pub(super) dialect: Dialect,
    pub(super) definitions: Option<Arc<str>>,
}

/// The values of a query. In each, the parameters are numbered after the variables.
pub(super) struct Values {
    field: Field,
    variables: Vec<String>,
    /// A scanned curve stands in the first place, and the second is then zero.
    curves: Vec<(Option<Scanned>, Evaluated)>,
    definitions: Option<Arc<str>>,
    point: Vec<Fraction>,
    warnings: Vec<String>,
}

impl Rules {
    pub(super) fn new(ground: Ground) -> Self {
        Self { ground, variables: None, dialect: Dialect::Auto, definitions: None }
    }

    /// The names as variables: two or three that differ from each other and from every other name.
    pub(super) fn checked_variables(&self, names: impl IntoIterator<Item = impl AsRef<str>>) -> Result<Vec<String>> {
        let mut variables: Vec<String> = Vec::new();
        for name in names {
            let written = name.as_ref().trim();
            let name = normalised(written);
            let problem = if !is_word(written) {
                "is not a name"
            } else if variables.iter().any(|known| *known == name) {
                "is listed twice"
            } else if self.ground.parameters.iter().any(|parameter| *parameter == name) {
                "is a parameter"
            } else if self.ground.names().any(|generator| generator == name) {
                "is a generator of the field"
            } else if variables.len() == 3 {
                "is a fourth, but a plane has two or three: --parameters takes the others"
            } else {
                variables.push(name.into_owned());
                continue;
            };
            return Err(Error::Invalid(format!("the variable `{}` {problem}", excerpt(written))));
        }
        if variables.len() < 2 {
            return Err(Error::Invalid("a plane has two variables, or three if it is projective".into()));
        }
        Ok(variables)
    }

    /// The scope of a coordinate, in a plane with this many variables.
    pub(super) fn scope(&self, first_parameter: usize) -> Scope<'_> {
        let imaginary: &[_] = match self.dialect {
            Dialect::Singular => &[],
            _ if self.ground.has_small_i => &["I", "i"],
            _ => &["I"],
        };
        let Ground { field: k, parameters, .. } = &self.ground;
        Scope {
            k,
            variables: &[],
            parameters,
            first_parameter,
            imaginary,
            dialect: self.dialect,
            has_denominators: false,
        }
    }

    /// Reads curves over `start`, which is the ground field or has more roots, for use at `point` if there is one.
    pub(super) fn read(
        &self,
        texts: &[&str],
        point: Option<Coordinates<'_>>,
        start: &Field,
        context: impl FnOnce() -> Context,
    ) -> Result<Reading, Misreading> {
        let mut names = ["x", "y", "z"];
        let count = match &self.variables {
            Some(variables) => names.iter_mut().zip(variables).map(|(name, variable)| *name = variable).count(),
            None => 3,
        };
        let alphabet = self.alphabet(&names[..count]).filter(|_| self.definitions.is_none());
        let mut scanned: Vec<_> = texts.iter().map(|text| scan(text, alphabet?, start)).collect();
        let occurs = [0, 1, 2].map(|n| scanned.iter().flatten().any(|f| f.occurs[n]));
        let is_projective = self.variables.as_ref().map_or(occurs[2], |variables| variables.len() == 3);
        // Where only one letter occurs, x2 and x3 may be two names.
        let has_indices = self.variables.is_none() && occurs.iter().filter(|&&occurs| occurs).count() < 2;
        let is_sure = |f: &Scanned| !(has_indices && f.has_short_powers) && (!is_projective || f.degree.is_some());
        let is_complete = scanned.iter().all(|f| f.as_ref().is_some_and(is_sure));
        let coordinates = match point {
            Some(Coordinates::Known(coordinates)) if is_complete && !is_projective => coordinates,
            Some(Coordinates::Elsewhere { .. }) if is_complete && !is_projective => Point::origin(start).coordinates,
            None | Some(Coordinates::WholeCurve) if is_complete => Point::origin(start).coordinates,
            point => {
                for f in &mut scanned {
                    f.take_if(|f| is_projective || f.has_short_powers && self.variables.is_none());
                }
                let values = self.values(texts, scanned, point, start.with_context(context()))?;
                return Ok(values.into_reading(texts, &self.ground.parameters)?);
            }
        };
        let curve = |Scanned { affine, degree, .. }| Expanded {
            field: start.clone(),
            variables: names[..2 + usize::from(is_projective)].iter().map(|&name| name.into()).collect(),
            degree: degree.filter(|_| is_projective && !affine.is_zero()).unwrap_or_else(|| affine.degree()),
            affine,
        };
        let curves = scanned.into_iter().flatten().map(curve).map(Curve::from).collect();
        Ok(Reading { curves, point: Point { field: start.clone(), coordinates }, warnings: Vec::new() })
    }

    /// What the scanner may read of a plane with these `names`, if anything.
    fn alphabet<'a>(&self, names: &'a [&'a str]) -> Option<Alphabet<'a>> {
        // The usual plane is settled at once, since a batch comes here for every record.
        if self.variables.is_none() && self.dialect == Dialect::Auto && self.ground.names().next().is_none() {
            return Some(Alphabet { names, joins: true });
        }
        let count = names.iter().take_while(|&&name| self.ground.names().all(|taken| taken != name)).count();
        let stands_alone = |name: &&str| match *name.as_bytes() {
            [letter] => !starts_label(letter.into()) && !self.ground.names().any(|taken| taken.starts_with(name)),
            _ => false,
        };
        let names = &names[..count];
        let joins = self.dialect == Dialect::Auto && names.iter().all(stands_alone);
        (self.dialect != Dialect::Singular && count >= 2).then_some(Alphabet { names, joins })
    }

    /// Reads by the grammar the texts that were not `scanned`, and those too if the plane has other variables.
    pub(super) fn values(
        &self,
        texts: &[&str],
        scanned: Vec<Option<Scanned>>,
        point: Option<Coordinates<'_>>,
        start: Field,
    ) -> Result<Values, Misreading> {
        let mut warnings = Vec::new();
        // To settle the variables, a scanned text is as good as the names that occur in it.
        let outline = |f: &Scanned| ["1", "x", "y", "x*y"][usize::from(f.occurs[0]) + 2 * usize::from(f.occurs[1])];
        let outlines = texts.iter().zip(&scanned).map(|(text, scanned)| scanned.as_ref().map_or(*text, outline));
        let sources = outlines.map(|text| Source::within(text, Pasted::new(text).formula, self.dialect));
        let mut sources = sources.collect::<Result<Vec<_>>>()?;
        let constants: Vec<_> = self.ground.names().collect();
        let declared: Vec<_> = self.variables.iter().flatten().map(String::as_str).chain(self.ground.names()).collect();
        let read = self.definitions.as_deref().map(|text| Definitions::read(text, self.dialect)).transpose()?;
        let (definitions, mut bodies) = read.unwrap_or_default();
        definitions.bind(&mut sources, &mut bodies, &declared)?;
        let traced = sources.iter_mut().map(|source| self.parametrisation(source, &definitions, &bodies));
        let traced = traced.collect::<Result<Vec<_>>>()?;
        let letters: Vec<_> = traced.iter().flatten().map(|traced| traced.letter.clone()).collect();
        sources.append(&mut bodies);
        match &self.variables {
            Some(variables) => sources.iter_mut().for_each(|f| f.join_numbers(&Scope { variables, ..self.scope(0) })),
            None if self.dialect == Dialect::Auto && !self.scope(0).has_e() => join_python_floats(&mut sources),
            None => {}
        }
        let listed = strip_labels(&mut sources, &declared, &constants, &mut warnings)?;
        let listed = if listed.is_none() && self.variables.is_none() { self.unnamed(&sources)? } else { listed };
        let is_inferred = self.variables.is_none() && listed.is_none();
        let mut variables = match (&self.variables, listed) {
            (Some(variables), _) => variables.clone(),
            (None, Some(listed)) => self.checked_variables(listed)?,
            (None, None) => {
                let mut occurring = self.occurring(&sources, &constants, &mut warnings)?;
                occurring.retain(|name| !letters.contains(name));
                let (count, plane) = (occurring.len(), self.plane(occurring)?);
                if count < 3 && plane.len() == 3 {
                    definitions.check_no_hessian(&sources)?;
                }
                plane
            }
        };
        if self.variables.is_none() && variables != ["x", "y"] && scanned.iter().any(Option::is_some) {
            return self.values(texts, vec![None; texts.len()], point, start);
        }
        let (scope, mut roots) =
            (Scope { variables: &variables, ..self.scope(variables.len()) }, Roots::new(start.clone()));
        let with_denominators = Scope { has_denominators: true, ..scope };
        roots.taken = [&variables[..], &self.ground.parameters].concat();
        let is_whole = matches!(point, Some(Coordinates::WholeCurve));
        let (sources, bodies) = sources.split_at(texts.len());
        let names = [&variables[..], &letters].concat();
        definitions.check_names(bodies, &Scope { variables: &names, ..scope }, !is_inferred)?;
        let expansion = match &self.definitions {
            _ if !self.ground.parameters.is_empty() => Expansion::Always,
            Some(_) => Expansion::IfSmall,
            None => Expansion::ToDivide,
        };
        let mut memory = Memory::new(&definitions, bodies);
        let values = sources.iter().zip(&scanned).zip(&traced).map(|((source, scanned), traced)| {
            if let Some(traced) = traced {
                let memory = &mut Memory::new(&definitions, bodies);
                let equation = traced.equation(&scope, !is_inferred, memory, &mut roots, &mut warnings)?;
                return Ok(Evaluated::Terms(equation, None));
            }
            if scanned.is_some() {
                return Ok(Evaluated::Terms(MultiPoly::ZERO.into(), None));
            }
            match evaluate_curve(source, &scope, &mut memory, &mut roots, &mut warnings, expansion) {
                // Quotients cost a gcd at each step, so they come second.
                Err(Error::Syntax(_)) if is_whole && self.dialect != Dialect::Singular => {
                    let memory = &mut Memory::new(&definitions, bodies);
                    evaluate_curve(source, &with_denominators, memory, &mut roots, &mut warnings, Expansion::Always)
                }
                outcome => outcome,
            }
        });
        let mut values = values.collect::<Result<Vec<_>>>()?;
        if let ([Evaluated::Terms(value, source)], true) = (&mut values[..], is_whole) {
            let written = source.is_some().then(|| value.clone());
            warnings.extend(clear_denominator(value, &variables, &roots.field));
            if variables.len() == 2 && says_hyperelliptic(texts[0]) {
                warnings.extend(hyperelliptic_note(value));
            } else if !is_inferred || variables.concat().eq_ignore_ascii_case("xyz") {
                warnings.extend(leave_weighted_plane(value, &mut variables, &roots.field)?);
            }
            source.take_if(|_| written.as_ref() != Some(value));
        }
        let affine = point.as_ref().is_some_and(Coordinates::is_affine);
        if is_inferred
            && variables.len() == 3
            && let Some(unused) = self.settle_third(&variables, &values, affine, &roots.field, &mut warnings)?
        {
            variables.remove(unused);
            if traced.iter().any(Option::is_some) {
                let message =
                    "a parametrisation gives x and y, but another curve has z: name the variables with --vars";
                return Err(Error::Invalid(message.into()).into());
            }
            let rules = Self { variables: Some(variables), ..self.clone() };
            return rules.values(texts, vec![None; texts.len()], point, start);
        }
        if affine && variables.len() == 3 && !matches!(point, Some(Coordinates::Elsewhere { .. })) {
            let mut message = "curves in three variables need a projective point, such as 0:0:1".to_owned();
            if is_inferred && !are_coordinates(&variables) {
                message = format!("{message}; {}", parameter_hint(&odd_names(&variables), &self.ground.parameters));
            }
            return Err(Error::Invalid(message).into());
        }
        let point = point.unwrap_or_else(Coordinates::origin).values(&self.scope(variables.len()), &mut roots);
        let point = point.map_err(Misreading::in_point)?;
        if self.ground.has_own_embedding && roots.note().is_some() {
            let message =
                "the field gives its generator a value of its own: write each root in terms of that generator";
            return Err(Error::Invalid(message.into()).into());
        }
        warnings.extend(roots.note());
        let (curves, definitions) = (scanned.into_iter().zip(values).collect(), self.definitions.clone());
        Ok(Values { field: roots.field, variables, curves, definitions, point, warnings })
    }
}

impl Values {
    /// The curves and the point, in which none of the `parameters` may occur.
    pub(super) fn into_reading(self, texts: &[&str], parameters: &[String]) -> Result<Reading> {
        let Self { field: k, variables, curves, definitions, point, warnings } = self;
        let field = k.with_context(Context::default());
        let point = plain_point(point, variables.len(), parameters, &field)?;
        let curves = curves.into_iter().zip(texts).map(|(curve, text)| match curve {
            (Some(f), _) => Ok(Curve::affine(field.clone(), [0, 1].map(|n| variables[n].clone()), f.affine)),
            (None, Evaluated::Terms(value, source)) => {
                Expanded::new(without_parameters(value, variables.len(), parameters)?, &variables, &field)
                    .map(|f| Curve::from(f).expanded_from(source))
            }
            (None, Evaluated::Formula(f)) => {
                let written = Written { text: text.trim().into(), definitions: definitions.clone() };
                Curve::from_circuit(f, &variables, Some(written), &k)
            }
        });
        Ok(Reading { curves: curves.collect::<Result<_>>()?, point, warnings })
    }

    /// The family, and the warnings. No curve was scanned.
    pub(super) fn into_family(self, parameters: &[String], has_point: bool) -> Result<(Family, Vec<String>)> {
        let terms = |(_, value)| match value {
            Evaluated::Terms(value, _) => Ok(value),
            Evaluated::Formula(f) => f.expand(&self.field).map(Fraction::from),
        };
        let curves = self.curves.into_iter().map(terms).collect::<Result<_>>()?;
        Ok((
            Family::new(&self.field, &self.variables, parameters, curves, has_point.then_some(self.point))?,
            self.warnings,
        ))
    }
}

/// The point with these coordinates, in which none of the `parameters` may occur. They are numbered from `first`.
pub(super) fn plain_point(coordinates: Vec<Fraction>, first: usize, parameters: &[String], k: &Field) -> Result<Point> {
    let constant = |c| Ok(without_parameters(c, first, parameters)?.as_constant().unwrap_or_default());
    Ok(Point { field: k.clone(), coordinates: coordinates.into_iter().map(constant).collect::<Result<_>>()? })
}

fn without_parameters(value: Fraction, first: usize, parameters: &[String]) -> Result<MultiPoly> {
    let occurs = |n| value.numerator().degree_in(n) + value.denominator().degree_in(n) > 0;
    match (first..).zip(parameters).find(|(n, _)| occurs(*n)) {
        Some((_, name)) => Err(Error::Unsupported(format!(
            "a plain curve takes no parameter: put a number in the place of {name}, or ask a `Family`"
        ))),
        None => Ok(value.into_numerator()),
    }
}
