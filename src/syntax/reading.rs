//! The curves and the point of one query, read together: they share their variables and their roots.

use super::Dialect;
use super::evaluate::evaluate;
use super::ground::Ground;
use super::labels::strip_labels;
use super::point::Coordinates;
use super::roots::Roots;
use super::scan::scan;
use super::scope::{Scope, parameter_hint};
use super::tokens::{Rule, Source, is_word, normalised};
use super::variables::{are_coordinates, odd_names, variable_names};
use crate::arithmetic::context::Context;
use crate::arithmetic::field::Field;
use crate::arithmetic::poly::{MultiPoly, Poly2};
use crate::curve::{Curve, Point};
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

/// A scanned polynomial, and which of its two variables occur in the text.
pub(super) type Scanned = Option<(Poly2, [bool; 2])>;

/// All that settles the meaning of a text.
#[derive(Clone, Debug)]
pub(super) struct Rules {
    pub(super) ground: Ground,
    pub(super) variables: Option<Vec<String>>,
    pub(super) dialect: Dialect,
}

/// The values of a query. In each, the parameters are numbered after the variables.
pub(super) struct Values {
    field: Field,
    variables: Vec<String>,
    /// A scanned curve stands in the first place, and the second is then zero.
    curves: Vec<(Scanned, Fraction)>,
    point: Vec<Fraction>,
    warnings: Vec<String>,
}

impl Rules {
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
        Scope { k, variables: &[], parameters, first_parameter, imaginary, dialect: self.dialect }
    }

    /// Reads curves over `start`, which is the ground field or has more roots, for use at `point` if there is one.
    pub(super) fn read(
        &self,
        texts: &[&str],
        point: Option<Coordinates<'_>>,
        start: &Field,
        context: impl FnOnce() -> Context,
    ) -> Result<Reading, Misreading> {
        let names = match self.variables.as_deref() {
            _ if self.dialect == Dialect::Singular => None,
            Some([x, y]) => Some([x.as_str(), y.as_str()]),
            None if !self.ground.names().any(|name| name == "x" || name == "y") => Some(["x", "y"]),
            _ => None,
        };
        let scanned: Vec<_> = texts.iter().map(|text| scan(text, names?, start)).collect();
        let (names, coordinates) = match (names.filter(|_| scanned.iter().all(Option::is_some)), point) {
            (Some(names), Some(Coordinates::Known(coordinates))) => (names, coordinates),
            (Some(names), None | Some(Coordinates::Elsewhere { .. })) => (names, Point::origin(start).coordinates),
            (_, point) => {
                let values = self.values(texts, scanned, point, start.with_context(context()))?;
                return Ok(values.into_reading(&self.ground.parameters)?);
            }
        };
        let curves = scanned.into_iter().flatten().map(|f| Curve::affine(start.clone(), names.map(String::from), f.0));
        Ok(Reading {
            curves: curves.collect(),
            point: Point { field: start.clone(), coordinates },
            warnings: Vec::new(),
        })
    }

    /// Reads by the grammar the texts that were not `scanned`, and those too if the plane has other variables.
    pub(super) fn values(
        &self,
        texts: &[&str],
        scanned: Vec<Scanned>,
        point: Option<Coordinates<'_>>,
        start: Field,
    ) -> Result<Values, Misreading> {
        let mut warnings = Vec::new();
        // To settle the variables, a scanned text is as good as the names that occur in it.
        let outline = |occurs: [bool; 2]| ["1", "x", "y", "x*y"][usize::from(occurs[0]) + 2 * usize::from(occurs[1])];
        let outlines =
            texts.iter().zip(&scanned).map(|(text, scanned)| scanned.as_ref().map_or(*text, |f| outline(f.1)));
        let mut sources = outlines.map(|text| Source::new(text, self.dialect)).collect::<Result<Vec<_>>>()?;
        let constants: Vec<_> = self.ground.names().collect();
        let declared: Vec<_> = self.variables.iter().flatten().map(String::as_str).chain(self.ground.names()).collect();
        let listed = strip_labels(&mut sources, &declared, &constants, &mut warnings)?;
        let is_inferred = self.variables.is_none() && listed.is_none();
        let mut variables = match (&self.variables, listed) {
            (Some(variables), _) => variables.clone(),
            (None, Some(listed)) => self.checked_variables(listed)?,
            (None, None) => self.plane(self.occurring(&sources, &constants, &mut warnings)?)?,
        };
        if self.variables.is_none() && variables != ["x", "y"] && scanned.iter().any(Option::is_some) {
            return self.values(texts, vec![None; texts.len()], point, start);
        }
        let (scope, mut roots) = (Scope { variables: &variables, ..self.scope(variables.len()) }, Roots::new(start));
        roots.taken = [&variables[..], &self.ground.parameters].concat();
        let values = sources.iter().zip(&scanned).map(|(source, scanned)| match scanned {
            Some(_) => Ok(MultiPoly::ZERO.into()),
            None => evaluate(source, &source.tokens, &scope, &mut roots, &mut warnings),
        });
        let mut values = values.collect::<Result<Vec<_>>>()?;
        let affine = point.as_ref().is_some_and(Coordinates::is_affine);
        if is_inferred && variables.len() == 3 {
            self.settle_third(&mut variables, &mut values, affine, &roots.field, &mut warnings)?;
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
        Ok(Values { field: roots.field, variables, curves: scanned.into_iter().zip(values).collect(), point, warnings })
    }

    /// The names of the variables that occur. `I` is √−1, unless it stands beside one unusual name, as in V − I².
    fn occurring(&self, sources: &[Source<'_>], constants: &[&str], warnings: &mut Vec<String>) -> Result<Vec<String>> {
        let names = |known: &[&str], warnings: &mut _| {
            variable_names(sources, known, &self.ground.parameters, self.dialect, warnings)
        };
        let occurs = |name: &&str| {
            let holds = |source: &Source<'_>| {
                source.tokens.iter().any(|&token| token.rule == Rule::word && source.text_of(token).contains(name))
            };
            !constants.contains(name) && sources.iter().any(holds)
        };
        let imaginary: Vec<_> = self.scope(0).imaginary.iter().copied().filter(occurs).collect();
        if !imaginary.is_empty() {
            let mut theirs = Vec::new();
            match names(&[constants, &imaginary].concat(), &mut theirs) {
                Ok(others) if others.len() != 1 || "xyzXYZ".contains(&others[0]) || self.ground.has_small_i => {
                    warnings.append(&mut theirs);
                    return Ok(others);
                }
                Ok(_) => {}
                // Names such as I1 and I2 are indexed variables.
                Err(error) => return Ok(names(constants, warnings).map_err(|_| error)?),
            }
        }
        let found = names(constants, warnings)?;
        if imaginary.contains(&"I") && found.iter().any(|name| name == "I") {
            warnings.push("I is read as a variable; write sqrt(-1) for the number".into());
        }
        Ok(found)
    }

    /// The variables of the plane in which these names occur.
    fn plane(&self, mut names: Vec<String>) -> Result<Vec<String>> {
        let is_free = |name: &&str| !self.ground.names().any(|generator| generator == *name);
        for usual in [&["x", "y"][..], &["x", "y", "z"], &["X", "Y"], &["X", "Y", "Z"]] {
            if names.iter().all(|name| usual.contains(&name.as_str())) {
                if let Some(name) = usual.iter().find(|name| !is_free(name) && names.len() < 2) {
                    let is_parameter = self.ground.parameters.iter().any(|parameter| parameter == name);
                    let role = if is_parameter { "parameter" } else { "generator of the field" };
                    return Err(Error::Invalid(format!("{name} is a {role}: name the variables with --vars")));
                }
                if usual.iter().all(is_free) {
                    return Ok(usual.iter().map(|&name| name.into()).collect());
                }
            }
        }
        if let [only] = &names[..] {
            // Nothing may follow the index of a name such as x(2).
            let stem = only.split('(').next().unwrap_or(only);
            let second = (2..).map(|n| format!("{stem}_{n}")).find(|name| is_free(&name.as_str()));
            names.extend(second);
        }
        Ok(names)
    }

    /// Decides what three names mean that nobody has declared: an affine plane without x or y, homogeneous
    /// coordinates, or a mistake.
    fn settle_third(
        &self,
        variables: &mut Vec<String>,
        values: &mut [Fraction],
        affine: bool,
        k: &Field,
        warnings: &mut Vec<String>,
    ) -> Result<()> {
        let is_homogeneous = values.iter().all(|value| {
            let mut degrees = value.numerator().terms().iter().map(|term| term.0.exponents().take(3).sum::<u64>());
            degrees.next().is_none_or(|first| degrees.all(|degree| degree == first))
        });
        let usual = variables.concat().eq_ignore_ascii_case("xyz");
        let unused = (0..2).find(|&n| usual && values.iter().all(|value| value.numerator().degree_in(n) == 0));
        if let Some(unused) = unused.filter(|_| affine || !is_homogeneous) {
            variables.remove(unused);
            let images: Vec<_> =
                [0].into_iter().chain(0..2 + self.ground.parameters.len()).map(MultiPoly::variable).collect();
            for value in values {
                *value = value.renumbered(&images, k)?;
            }
            return Ok(());
        }
        let (list, hint) = (variables.join(", "), parameter_hint(&odd_names(variables), &self.ground.parameters));
        if !is_homogeneous {
            return Err(Error::Invalid(format!("a curve in the three variables {list} must be homogeneous; {hint}")));
        }
        if !are_coordinates(variables) {
            let order = variables.join(",");
            warnings.push(format!("{list} are read as homogeneous coordinates, which --vars {order} confirms; {hint}"));
        }
        Ok(())
    }
}

impl Values {
    /// The curves and the point, in which none of the `parameters` may occur.
    pub(super) fn into_reading(self, parameters: &[String]) -> Result<Reading> {
        let Self { field, variables, curves, point, warnings } = self;
        let field = field.with_context(Context::default());
        let point = plain_point(point, variables.len(), parameters, &field)?;
        let curves = curves.into_iter().map(|curve| match curve {
            (Some((f, _)), _) => Ok(Curve::affine(field.clone(), [0, 1].map(|n| variables[n].clone()), f)),
            (None, value) => without_parameters(value, variables.len(), parameters)?.into_curve(&variables, &field),
        });
        Ok(Reading { curves: curves.collect::<Result<_>>()?, point, warnings })
    }

    /// The family, and the warnings. No curve was scanned.
    pub(super) fn into_family(self, parameters: &[String]) -> Result<(Family, Vec<String>)> {
        let curves = self.curves.into_iter().map(|curve| curve.1).collect();
        Ok((Family::new(&self.field, &self.variables, parameters, curves, self.point)?, self.warnings))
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
        Some((_, name)) => Err(no_parameter("this", name)),
        None => Ok(value.into_numerator()),
    }
}

/// The refusal by `subject` of the parameter `name`.
pub(crate) fn no_parameter(subject: &str, name: &str) -> Error {
    Error::Unsupported(format!(
        "{subject} takes no parameter: only the intersection multiplicity at a point, the multiplicity and the Milnor \
         number do; put a number in the place of {name}"
    ))
}
