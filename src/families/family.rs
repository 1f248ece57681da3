//! A family as it is given, and as it looks from its point.

use super::condition::Condition;
use super::equation::Equation;
use super::fraction::Fraction;
use super::gcd::{coprime_factors, gcd_of_all};
use super::values::Values;
use crate::arithmetic::field::{Elem, Field};
use crate::arithmetic::poly::{Monomial, MultiPoly};
use crate::curve::{Curve, Expanded, Point, exponents_in_chart, fresh_name};
use crate::error::{Error, Result};

/// Gcds recurse once for each parameter.
pub(crate) const MAX_PARAMETERS: usize = 100;

/// Plane curves and a point whose coefficients are fractions in some parameters.
///
/// ```
/// use imult::{Multiplicity, Options, Parser};
///
/// let options = Options::default();
/// let family = Parser::over("QQ(t)", &options)?.family(&["y - x^2", "y - t*x^2 + x^5"], None)?.0;
/// let generic = family.intersection_multiplicity(&options)?;
/// assert_eq!(generic.value(), Multiplicity::Finite(2));
/// assert_eq!(generic.exceptions(&options)?.to_string(), "5 where t-1 = 0");
/// # Ok::<(), imult::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Family {
    pub(super) field: Field,
    variables: Vec<String>,
    /// Those that occur. Every polynomial below counts its variables among them.
    pub(super) parameters: Vec<String>,
    /// Each numerator with a third variable set to 1, and its degree as a projective curve.
    pub(super) curves: Vec<(Equation, u64)>,
    point: Vec<Fraction>,
    has_point: bool,
    /// Where one of these vanishes, a curve or the point is not defined.
    pub(super) denominators: Vec<MultiPoly>,
}

/// The curves and the point for one choice of the parameters.
#[derive(Clone, Debug)]
pub(crate) struct Member {
    pub(crate) curves: Vec<Curve>,
    pub(crate) point: Point,
}

/// The curves in coordinates centred at the point. They are those of a member wherever `assumed` do not vanish.
pub(super) struct Centred {
    pub(super) curves: Vec<Equation>,
    pub(super) assumed: Vec<MultiPoly>,
}

impl Family {
    /// In each fraction the variables are numbered first, and then the parameters. No coordinates mean the origin,
    /// and `None` the whole plane.
    pub(crate) fn new(
        k: &Field,
        variables: &[String],
        parameters: &[String],
        curves: Vec<Fraction>,
        point: Option<Vec<Fraction>>,
    ) -> Result<Self> {
        let (has_point, zero) = (point.is_some(), || Fraction::from(MultiPoly::ZERO));
        let point = match point {
            Some(point) if !point.is_empty() => point,
            None if variables.len() == 3 => vec![zero(), zero(), MultiPoly::constant(Elem::ONE).into()],
            _ => vec![zero(), zero()],
        };
        check(variables, parameters, &curves, &point)?;
        let parts = || curves.iter().chain(&point).flat_map(|f| [f.numerator(), f.denominator()]);
        let first = variables.len();
        let used: Vec<_> = (first..first + parameters.len()).filter(|&n| parts().any(|f| f.degree_in(n) > 0)).collect();
        // The images of all variables, where the first `kept` stay, and the parameters that occur follow them.
        let images = |kept: usize| -> Vec<_> {
            let index = |n| if n < kept { Some(n) } else { used.iter().position(|&m| m == n).map(|m| m + kept) };
            let image = |n| index(n).map_or(MultiPoly::constant(Elem::ONE), MultiPoly::variable);
            (0..first + parameters.len()).map(image).collect()
        };
        let (in_plane, alone) = (images(2), images(0));
        let point = point.iter().map(|c| c.renumbered(&alone, k)).collect::<Result<Vec<_>>>()?;
        let mut denominators: Vec<_> = point.iter().map(|c| c.denominator().clone()).collect();
        if point.len() == 3 {
            denominators.push(gcd_of_all(point.iter().map(Fraction::numerator), k)?);
        }
        let mut equations = Vec::new();
        for f in &curves {
            denominators.push(f.denominator().substitute(&alone, k)?);
            let degree = f.numerator().terms().iter().map(|term| degree_in_first(first, &term.0)).max().unwrap_or(0);
            let numerator = match first == 2 && used.len() == parameters.len() {
                true => f.numerator(),
                false => &f.numerator().substitute(&in_plane, k)?,
            };
            equations.push((Equation::new(numerator, k)?, degree));
        }
        denominators.retain(|f| f.width() > 0);
        let parameters = used.iter().map(|n| parameters[n - first].clone()).collect();
        let field = k.with_context(Default::default());
        Ok(Self { field, variables: variables.to_vec(), parameters, curves: equations, point, has_point, denominators })
    }

    /// The field of the constants, over which the parameters are free.
    pub fn field(&self) -> &Field {
        &self.field
    }

    /// The names of the parameters that occur in the curves or the point.
    pub fn parameters(&self) -> &[String] {
        &self.parameters
    }

    pub(crate) fn variables(&self) -> &[String] {
        &self.variables
    }

    /// The number of curves.
    pub(crate) fn curve_count(&self) -> usize {
        self.curves.len()
    }

    /// Whether it was read with a point, and not for use in the whole plane.
    pub(crate) fn has_point(&self) -> bool {
        self.has_point
    }

    pub(super) fn check_has_point(&self) -> Result<()> {
        if self.has_point { Ok(()) } else { Err(Error::Invalid("this family was read without a point".into())) }
    }

    pub(super) fn condition(&self, polynomial: MultiPoly) -> Condition {
        Condition { field: self.field.clone(), parameters: self.parameters.clone(), polynomial }
    }

    /// Coprime conditions with the same zeros as the polynomials of `list`.
    pub(super) fn conditions(&self, list: Vec<MultiPoly>, k: &Field) -> Result<Vec<Condition>> {
        Ok(coprime_factors(list, k)?.into_iter().map(|f| self.condition(f)).collect())
    }

    /// The member at values that are no roots of the denominators.
    pub(super) fn member(&self, values: &Values) -> Result<Member> {
        let curves = self.curves_at(values)?.into_iter().map(Curve::from).collect();
        Ok(Member { curves, point: self.point_at(values)? })
    }

    /// The member for a value in `k` of the one parameter, if there is one.
    pub(crate) fn member_at(&self, value: Elem, k: &Field) -> Result<Option<Member>> {
        let values = Values::new(vec![value], k.clone());
        values.avoid(&self.denominators)?.then(|| self.member(&values)).transpose()
    }

    /// The curves of a member, unless one of them loses its terms of the highest degree. The point is the origin.
    pub(super) fn member_of_full_degree(&self, values: &Values) -> Result<Option<Member>> {
        let curves = self.curves_at(values)?;
        let is_full = curves
            .iter()
            .zip(&self.curves)
            .all(|(f, (generic, _))| !f.affine.is_zero() && f.affine.degree() == generic.degree());
        let point = Point::origin(&curves[0].field);
        Ok(is_full.then(|| Member { curves: curves.into_iter().map(Curve::from).collect(), point }))
    }

    /// The limit of the projective curves as the one parameter goes to infinity. The point is the origin.
    pub(crate) fn member_at_infinity(&self) -> Result<Member> {
        let (k, mut variables) = (&self.field, self.variables.clone());
        if variables.len() == 2 {
            variables.push(fresh_name('z', &[&variables[..], &self.parameters].concat(), k));
        }
        let limit = |(f, degree): &(Equation, u64)| {
            let top = f.terms().iter().map(|term| term.2.degree()).max().unwrap_or(0);
            let leading =
                |c: &MultiPoly| c.terms().iter().find(|term| term.0.degree() == top).map(|term| term.1.clone());
            let affine = f.map_coefficients(|c| Ok(leading(c).unwrap_or_default()))?;
            Ok(Expanded { field: k.clone(), variables: variables.clone(), affine, degree: *degree }.into())
        };
        Ok(Member { curves: self.curves.iter().map(limit).collect::<Result<_>>()?, point: Point::origin(k) })
    }

    pub(super) fn curves_at(&self, values: &Values) -> Result<Vec<Expanded>> {
        let field = values.field.with_context(Default::default());
        let curves = self.curves.iter().map(|(equation, degree)| {
            let affine = equation.specialised(values)?;
            let degree = if self.variables.len() == 3 && !affine.is_zero() { *degree } else { affine.degree() };
            Ok(Expanded { field: field.clone(), variables: self.variables.clone(), affine, degree })
        });
        curves.collect()
    }

    pub(super) fn point_at(&self, values: &Values) -> Result<Point> {
        let k = &values.field;
        let coordinate = |c: &Fraction| Ok(k.div(&values.of(c.numerator())?, &values.of(c.denominator())?));
        let coordinates = self.point.iter().map(coordinate).collect::<Result<_>>()?;
        Ok(Point { field: k.with_context(Default::default()), coordinates })
    }

    /// For each curve that is not zero, a polynomial that vanishes wherever its affine part has a lower degree.
    pub(super) fn top_forms(&self, k: &Field) -> Result<Vec<MultiPoly>> {
        let curves = self.curves.iter().filter(|(f, _)| f.order().is_some());
        curves.map(|(f, _)| self.witness(f.form(f.degree()), k)).collect()
    }

    pub(super) fn centred(&self, k: &Field) -> Result<Centred> {
        let (mut at, mut chart, mut assumed) = (self.point.clone(), 2, Vec::new());
        if at.len() == 3 {
            chart = at.iter().rposition(|c| !c.numerator().is_zero()).unwrap_or(2);
            let scale = at.remove(chart);
            at = at.iter().map(|c| c.div(&scale, k)).collect::<Result<_>>()?;
            assumed.push(scale.into_numerator());
        }
        let mut curves = Vec::new();
        for (f, degree) in &self.curves {
            // A member of lower degree has another closure, which lacks the line at infinity.
            if chart < 2 && self.variables.len() == 2 && !f.terms().is_empty() {
                assumed.push(self.witness(f.form(f.degree()), k)?);
            }
            let f = f.map_exponents(|i, j| exponents_in_chart(chart, i, j, *degree));
            curves.push(translated(f, &at, self.parameters.len(), k)?);
        }
        Ok(Centred { curves, assumed })
    }

    /// A polynomial that vanishes wherever all of these do. With one parameter it vanishes nowhere else.
    pub(super) fn witness<'a>(&self, list: impl Iterator<Item = &'a MultiPoly>, k: &Field) -> Result<MultiPoly> {
        match self.parameters.len() {
            1 => gcd_of_all(list, k),
            _ => Ok(list.min_by_key(|f| (f.degree(), f.terms().len())).cloned().unwrap_or_default()),
        }
    }
}

fn degree_in_first(count: usize, monomial: &Monomial) -> u64 {
    monomial.exponents().take(count).sum()
}

fn check(variables: &[String], parameters: &[String], curves: &[Fraction], point: &[Fraction]) -> Result<()> {
    let count = variables.len();
    let degrees = |f: &MultiPoly| f.terms().iter().map(|term| degree_in_first(count, &term.0)).collect::<Vec<_>>();
    let has_variable = |f: &MultiPoly| degrees(f).iter().any(|&degree| degree > 0);
    let all = || curves.iter().chain(point);
    if parameters.len() > MAX_PARAMETERS {
        return Err(Error::Unsupported(format!("a family has at most {MAX_PARAMETERS} parameters")));
    }
    let too_wide = |f: &Fraction| f.numerator().width().max(f.denominator().width()) > count + parameters.len();
    let problem = if !(2..=3).contains(&count) || all().any(too_wide) {
        "a plane curve has two variables, or three if it is homogeneous"
    } else if all().any(|f| has_variable(f.denominator())) {
        "only parameters may stand in a denominator"
    } else if !(2..=3).contains(&point.len()) || point.iter().any(|c| has_variable(c.numerator())) {
        "a point has two coordinates, or three if it is projective, and they hold no variable"
    } else if point.len() == 3 && point.iter().all(|c| c.numerator().is_zero()) {
        "(0:0:0) is not a projective point"
    } else if count == 3 && curves.iter().any(|f| degrees(f.numerator()).windows(2).any(|pair| pair[0] != pair[1])) {
        "a curve in three variables must be homogeneous in them"
    } else if count == 3 && point.len() == 2 {
        "curves in three variables need a projective point, such as 0:0:1"
    } else {
        return Ok(());
    };
    Err(Error::Invalid(problem.into()))
}

/// For each coordinate n/d, puts (x + n)/d in the place of its variable, and clears the denominators.
fn translated(f: Equation, at: &[Fraction], parameters: usize, k: &Field) -> Result<Equation> {
    if at.iter().all(|c| c.numerator().is_zero()) {
        return Ok(f);
    }
    let (mut f, after_plane) = (f.expanded(k)?, (2..2 + parameters).map(MultiPoly::variable).collect::<Vec<_>>());
    for (n, c) in at.iter().enumerate().filter(|(_, c)| !c.numerator().is_zero()) {
        let c = c.renumbered(&after_plane, k)?;
        // A spare variable makes f homogeneous, and then stands for the denominator.
        let (degree, width) = (f.degree_in(n), 2 + parameters);
        let homogeneous = f.terms().iter().map(|(monomial, c)| {
            let exponents = (0..width).map(|m| monomial.exponent(m)).chain([degree - monomial.exponent(n)]);
            Ok((Monomial::new(exponents)?, c.clone()))
        });
        let mut images: Vec<_> = (0..width).map(MultiPoly::variable).chain([c.denominator().clone()]).collect();
        images[n] = images[n].add(c.numerator(), k)?;
        f = MultiPoly::new(homogeneous.collect::<Result<_>>()?, k).substitute(&images, k)?;
    }
    Equation::new(&f, k)
}
