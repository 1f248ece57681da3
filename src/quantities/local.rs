//! The quantities at a point, and their sums over the affine plane.

use super::question::{Place, Question};
use super::value::Value;
use crate::arithmetic::factor::factor;
use crate::arithmetic::field::{Elem, Field};
use crate::arithmetic::poly::{Poly, Poly2, Term};
use crate::curve::{Curve, Expanded, Point, fresh_name, whole_plane};
use crate::error::Result;
use crate::germs;
use crate::germs::formula::Local;
use crate::germs::singularity::Cone;
use crate::multiplicity::Multiplicity;
use crate::options::Options;
use crate::plane::colength::affine_colength;
use crate::plane::points::affine_total;

fn meetings(f: &Curve, g: &Curve, place: &Place, options: &Options) -> Result<Multiplicity> {
    match place {
        Place::Point(point) => germs::intersection_multiplicity(f, g, point, options),
        _ => affine_total(f, g, options),
    }
}

fn pair(question: &Question, options: &Options) -> Result<Multiplicity> {
    meetings(&question.curves[0], &question.curves[1], &question.place, options)
}

pub(super) fn intersection_multiplicity(question: &Question, options: &Options) -> Result<Value> {
    pair(question, options).map(Value::from)
}

pub(super) fn is_transverse(question: &Question, options: &Options) -> Result<Value> {
    let (f, g) = (Germ::asked(question, options)?, Germ::of(&question.curves[1], question.point()?, options)?);
    let lines = [f.cone()?, g.cone()?].map(|cone| cone.unit_normal(&f.k));
    Ok((lines.iter().all(|line| line.degree() == 1) && lines[0] != lines[1]).into())
}

pub(super) fn intersects_at(question: &Question, options: &Options) -> Result<Value> {
    let holds = |f| Germ::of(f, question.point()?, options)?.holds_point();
    Ok((holds(&question.curves[0])? && holds(&question.curves[1])?).into())
}

pub(super) fn pairwise_intersections(question: &Question, options: &Options) -> Result<Value> {
    let (mut total, deadline) = (0, options.start().deadline);
    for (n, f) in question.curves.iter().enumerate() {
        for g in &question.curves[..n] {
            let Some(count) = meetings(g, f, &question.place, &options.until(deadline))?.finite() else {
                return Ok(Value::Infinity);
            };
            total += i128::from(count);
        }
    }
    Ok(Value::Integer(total))
}

pub(super) fn colength(question: &Question, options: &Options) -> Result<Value> {
    length(&question.curves, &question.place, options)
}

fn length(generators: &[Curve], place: &Place, options: &Options) -> Result<Value> {
    let length = match (generators, place) {
        ([f, g], _) => meetings(f, g, place, options),
        (_, Place::Point(point)) => germs::colength::colength(generators, point, options),
        _ => affine_colength(generators, options),
    };
    length.map(Value::from)
}

pub(super) fn tjurina(question: &Question, options: &Options) -> Result<Value> {
    let f = &question.curves[0];
    match &question.place {
        Place::Point(point) => germs::colength::tjurina(f, point, options).map(Value::from),
        place => length(
            &[&question.curves[..], &f.polars(2, &f.field.with_context(options.start()))?].concat(),
            place,
            options,
        ),
    }
}

impl Question {
    /// Two curves and a point whose intersection multiplicity is the answer, if that is how it is defined.
    pub(crate) fn as_intersection(&self, options: &Options) -> Result<Option<([Curve; 2], Point)>> {
        let (Place::Point(point), []) = (&self.place, &self.facts[..]) else { return Ok(None) };
        Ok(match (self.quantity.name, &self.curves[..]) {
            ("intersection_multiplicity" | "colength" | "branch_intersection", [f, g]) => {
                Some(([f.clone(), g.clone()], point.clone()))
            }
            ("milnor", [f]) => {
                let germ = Germ::of(f, point, options)?;
                let at = Point { field: f.field.clone(), coordinates: germ.at.to_vec() };
                if germ.holds_point()? { Some((f.polars(germ.chart, &germ.k)?, at)) } else { None }
            }
            _ => None,
        })
    }
}

pub(super) fn milnor(question: &Question, options: &Options) -> Result<Value> {
    let f = &question.curves[0];
    if let (Place::Point(point), Some(_)) = (&question.place, f.formula()) {
        return germs::singularity::formula::milnor(f, point, &f.field.with_context(options.start())).map(Value::from);
    }
    let milnor = match (&question.place, question.as_intersection(options)?) {
        (_, Some(([f, g], point))) => germs::intersection_multiplicity(&f, &g, &point, options)?,
        (Place::Point(_), None) => Multiplicity::Finite(0),
        _ => {
            let [f, g] = f.polars(2, &f.field.with_context(options.start()))?;
            affine_total(&f, &g, options)?
        }
    };
    Ok(milnor.into())
}

pub(super) fn multiplicity(question: &Question, options: &Options) -> Result<Value> {
    Ok(Germ::asked(question, options)?.whole_cone()?.degree()?.into())
}

/// Whether the curve has at least this multiplicity at the point, and distinct tangents.
fn has_distinct_tangents(least: u64, question: &Question, options: &Options) -> Result<Value> {
    let germ = Germ::asked(question, options)?;
    let cone = germ.cone()?;
    Ok((cone.degree() >= least && cone.repeated_part(&germ.k)?.degree() == 0).into())
}

pub(super) fn is_ordinary(question: &Question, options: &Options) -> Result<Value> {
    has_distinct_tangents(1, question, options)
}

pub(super) fn is_ordinary_singularity(question: &Question, options: &Options) -> Result<Value> {
    has_distinct_tangents(2, question, options)
}

pub(super) fn tangent_cone(question: &Question, options: &Options) -> Result<Value> {
    let germ = Germ::asked(question, options)?;
    Ok(Value::List(vec![Value::from(&germ.in_plane(&germ.whole_cone()?.form(u64::MAX, &germ.k)?)?)]))
}

pub(super) fn tangents(question: &Question, options: &Options) -> Result<Value> {
    let germ = Germ::asked(question, options)?;
    let cone = germ.cone()?;
    let powers = || cone.terms().iter().map(|term| term.j);
    let (least, most) = (powers().min().unwrap_or(0), powers().max().unwrap_or(0));
    let mut forms = Vec::new();
    forms.extend((least > 0).then(|| Poly2::monomial(Elem::ONE, 0, 1)));
    forms.extend((most < cone.degree()).then(|| Poly2::monomial(Elem::ONE, 1, 0)));
    let mut slopes = vec![Elem::ZERO; crate::limits::dense_length(most - least + 1)?];
    cone.terms().iter().for_each(|term| slopes[(term.j - least) as usize] = term.c.clone());
    for (slopes, _) in factor(&Poly::new(slopes), &germ.k)? {
        let term = |(j, c): (usize, &Elem)| Term { i: (slopes.degree() - j) as u64, j: j as u64, c: c.clone() };
        forms.push(Poly2::new(slopes.coefficients().iter().enumerate().map(term).collect(), &germ.k));
    }
    let tangents = forms.iter().map(|form| Ok(Value::from(&germ.in_plane(form)?)));
    tangents.collect::<Result<Vec<_>>>().map(Value::unordered)
}

/// A curve in the chart of a point.
pub(super) struct Germ<'a> {
    curve: &'a Curve,
    is_projective: bool,
    chart: usize,
    point: &'a Point,
    at: [Elem; 2],
    k: Field,
}

impl<'a> Germ<'a> {
    fn of(curve: &'a Curve, point: &'a Point, options: &Options) -> Result<Self> {
        let (chart, at) = point.in_chart()?;
        let k = curve.field.with_context(options.start());
        Ok(Self { curve, is_projective: chart != 2 || curve.variables.len() == 3, chart, point, at, k })
    }

    pub(super) fn asked(question: &'a Question, options: &Options) -> Result<Self> {
        Self::of(&question.curves[0], question.point()?, options)
    }

    fn holds_point(&self) -> Result<bool> {
        match self.curve.terms_in(self.chart) {
            Some(f) => Ok(f.evaluate(&self.at, &self.k)?.is_zero()),
            None => Local::new(&[self.curve], self.point, &self.k)?.holds_point(),
        }
    }

    pub(super) fn is_singular(&self) -> Result<bool> {
        match self.curve.terms_in(self.chart) {
            Some(f) if f.is_zero() => Err(whole_plane()),
            Some(f) => Ok(f.translated_jet(&self.at, 2, &self.k)?.order().is_none_or(|order| order > 1)),
            None => Ok(self.cone()?.degree() > 1),
        }
    }

    fn whole_cone(&self) -> Result<Cone> {
        Cone::new(self.curve, self.point, &self.k)
    }

    /// A form with the same tangents as the curve and the same repeated ones, in coordinates centred at the point.
    fn cone(&self) -> Result<Poly2> {
        self.whole_cone()?.form(2, &self.k)
    }

    /// The curve of the whole plane that `form` defines in coordinates centred at the point.
    fn in_plane(&self, form: &Poly2) -> Result<Expanded> {
        let (k, degree) = (&self.k, form.degree());
        let moved = form.translated(&self.at.each_ref().map(|c| k.neg(c)), k)?;
        let affine = match self.chart {
            0 => moved.map_exponents(|i, j| (degree - i - j, i)),
            1 => moved.map_exponents(|i, j| (i, degree - i - j)),
            _ => moved,
        };
        let mut variables = self.curve.variables.clone();
        if self.is_projective && variables.len() == 2 {
            variables.push(fresh_name('z', &variables, k));
        }
        Ok(Expanded { field: self.curve.field.clone(), variables, affine, degree })
    }
}
