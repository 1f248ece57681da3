//! Divisors, as users name them and as places of a curve.

use std::collections::HashMap;
use std::ops::RangeInclusive;

use super::adjoints::Model;
use super::kernel::first_relation;
use super::vectors::Vector;
use crate::arithmetic::field::{Elem, Field};
use crate::curve::Point;
use crate::error::{Error, Result};
use crate::germs::branches::place::Place;
use crate::limits::Limit;
use crate::plane::points::{Zero, zeros_at_infinity};

/// A sum of places with integer coefficients. [`Parser::divisor`](crate::Parser::divisor) reads one, and the default is 0.
///
/// A point over an extension of the curve's field stands for all its conjugates, as that of an [`Orbit`](crate::Orbit) does.
///
/// ```
/// use imult::{Divisor, Field, Options, Parser, riemann_roch};
///
/// let parser = Parser::new(&Field::rationals());
/// let (node, infinity) = (parser.point("0, 0")?, parser.point("0:1:0")?);
/// let divisor = Divisor::default().with_point(3, &infinity).with_branches(-1, &node, 2..=2);
/// assert_eq!(riemann_roch(&parser.curve("y^2 = x^3 + x^2")?, &divisor, &Options::default())?.len(), 3);
/// # Ok::<(), imult::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Divisor {
    terms: Vec<(i64, Point, Option<RangeInclusive<u64>>)>,
}

impl Divisor {
    /// Adds so many `times` the place at `point`, where the curve must have just one.
    #[must_use]
    pub fn with_point(mut self, times: i64, point: &Point) -> Self {
        self.terms.push((times, point.clone(), None));
        self
    }

    /// Adds so many `times` each of the [`branches`](crate::branches) at `point` with these `numbers`, which count from 1.
    /// A branch must come with all its conjugates.
    #[must_use]
    pub fn with_branches(mut self, times: i64, point: &Point, numbers: RangeInclusive<u64>) -> Self {
        self.terms.push((times, point.clone(), Some(numbers)));
        self
    }

    /// The places of the curve that the terms name. Fails unless each is one beyond doubt.
    pub(super) fn on(&self, model: &Model) -> Result<Support> {
        let mut support = Support::default();
        for (times, point, numbers) in &self.terms {
            if point.coordinates.len() == 2 && model.curve.variables.len() == 3 {
                return Err(Error::Invalid("a curve in three variables needs projective points, such as 0:0:1".into()));
            }
            let (first, places) = support.at(point, model)?;
            if first.field != point.field || first.in_chart()? != point.in_chart()? {
                let reason = "are conjugate, and each stands for all its conjugates: write one of them";
                return Err(Error::Invalid(format!("the points {first} and {point} of the divisor {reason}")));
            }
            for index in named(places, point, numbers.as_ref())? {
                places[index].1 = places[index].1.checked_add(*times).ok_or(Limit::Answer)?;
            }
        }
        Ok(support)
    }
}

/// The indices of the `places` at a point that are the branches with these `numbers`.
fn named(places: &[(Place, i64)], point: &Point, numbers: Option<&RangeInclusive<u64>>) -> Result<Vec<usize>> {
    let mut count = 0;
    let mut numbered = |place: &Place| {
        count += place.conjugates;
        (count + 1 - place.conjugates, count)
    };
    let orbits: Vec<_> = places.iter().map(|(place, _)| numbered(place)).collect();
    let words = |(first, last): (u64, u64)| match last - first {
        0 => format!("`branch {first}`"),
        1 => format!("`branches {first} and {last}`"),
        _ => format!("`branches {first} to {last}`"),
    };
    let inside = |numbers: &RangeInclusive<u64>, (first, last)| [first, last].map(|n| numbers.contains(&n));
    let problem = match numbers {
        _ if count == 0 => "is not on the curve".into(),
        None if orbits.len() == 1 => return Ok(vec![0]),
        None => {
            format!(
                "has {count} branches: write one after it, such as {}, as `imult branches` numbers them",
                words(orbits[0])
            )
        }
        Some(numbers) if numbers.is_empty() || *numbers.start() == 0 || *numbers.end() > count => match count {
            1 => "has only branch 1".into(),
            _ => format!("has only the branches 1 to {count}"),
        },
        Some(numbers) => {
            let meets = |&(first, last): &(u64, u64)| first <= *numbers.end() && *numbers.start() <= last;
            match orbits.iter().find(|&orbit| meets(orbit) && inside(numbers, *orbit) != [true; 2]) {
                None => return Ok((0..orbits.len()).filter(|&n| meets(&orbits[n])).collect()),
                Some(&orbit) => format!(
                    "has conjugate branches, which make one place: write {}, or extend the field to part them",
                    words(orbit)
                ),
            }
        }
    };
    Err(Error::Invalid(format!("the point {point} of the divisor {problem}")))
}

/// Some orbits of points, each with all its places and their coefficients in a divisor.
#[derive(Default)]
pub(super) struct Support {
    points: Vec<(Point, Vec<(Place, i64)>)>,
    /// The index of each by its [`equations`].
    indices: HashMap<(usize, [Vector; 2]), usize>,
}

impl Support {
    pub(super) fn places(&self) -> impl Iterator<Item = (&Place, i64)> + Clone {
        self.points.iter().flat_map(|(_, places)| places).map(|(place, times)| (place, *times))
    }

    /// Takes in the other places on the line at infinity, with the coefficient 0.
    pub(super) fn add_infinity(&mut self, model: &Model) -> Result<()> {
        self.add_zeros(zeros_at_infinity(&[model.curve.form_at_infinity(0)], &model.k)?, model)
    }

    /// Takes in the other places at these points, with the coefficient 0.
    pub(super) fn add_zeros(&mut self, zeros: Vec<Zero>, model: &Model) -> Result<()> {
        for zero in zeros {
            self.at(&Point { field: zero.field, coordinates: zero.coordinates.into() }, model)?;
        }
        Ok(())
    }

    /// The entry for the orbit of `point`, which may have been made for a conjugate.
    fn at(&mut self, point: &Point, model: &Model) -> Result<&mut (Point, Vec<(Place, i64)>)> {
        let next = self.points.len();
        let index = *self.indices.entry(equations(point, &model.k)?).or_insert(next);
        if index == next {
            let places = Place::all_at(&model.curve, point, &model.k)?;
            self.points.push((point.clone(), places.into_iter().map(|place| (place, 0)).collect()));
        }
        Ok(&mut self.points[index])
    }
}

/// What conjugate points share, and no others: the chart, the minimal polynomial over `k` of its first coordinate, and
/// that of the second over the field of the first. Fails unless the coordinates generate the field of the point.
fn equations(point: &Point, k: &Field) -> Result<(usize, [Vector; 2])> {
    let field = &point.field;
    if field.height() < k.height() || field.subfield(k.height()) != *k {
        return Err(Error::Invalid(format!(
            "the point {point} of the divisor is over {field}, which is not written as an extension of the curve's field {k}"
        )));
    }
    let ((chart, [u, v]), n) = (point.in_chart()?, field.degree() / k.degree());
    // The first linear relation among the uⁱ·vʲ with i below `width`.
    let relation = |width: usize| -> Result<Vector> {
        let mut monomials = vec![Elem::ONE];
        for index in 1..=n {
            k.check()?;
            let (before, factor) = if index < width { (index - 1, &u) } else { (index - width, &v) };
            monomials.push(field.mul(&monomials[before], factor));
        }
        first_relation(monomials.into_iter(), field, k)
    };
    let degree = |relation: &Vector| relation[relation.len() - 1].0;
    let first = relation(n + 1)?;
    let second = relation(degree(&first))?;
    if degree(&second) < n {
        return Err(Error::Invalid(format!(
            "the point {point} of the divisor lies in a smaller field than {field}: write it over the least one"
        )));
    }
    Ok((chart, [first, second]))
}
