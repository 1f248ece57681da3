//! A family as it is given, and as it looks from its point.

use super::equation::Equation;
use super::fraction::Fraction;
use super::gcd::{gcd_of_all, value_at};
use crate::arithmetic::field::{Elem, Field};
use crate::arithmetic::poly::{Monomial, MultiPoly, Poly2};
use crate::curve::{Expanded, Point};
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
    curves: Vec<(Equation, u64)>,
    point: Vec<Fraction>,
    /// Where one of these vanishes, a curve or the point is not defined.
    pub(super) denominators: Vec<MultiPoly>,
}

/// The curves in coordinates centred at the point. They are those of a member wherever `assumed` do not vanish.
pub(super) struct Centred {
    pub(super) curves: Vec<Equation>,
    pub(super) assumed: Vec<MultiPoly>,
}

impl Family {
    /// In each fraction the variables are numbered first, and then the parameters. No coordinates mean the origin.
    pub(crate) fn new(
        k: &Field,
        variables: &[String],
        parameters: &[String],
        curves: Vec<Fraction>,
        mut point: Vec<Fraction>,
    ) -> Result<Self> {
        if point.is_empty() {
            point = vec![MultiPoly::ZERO.into(); 2];
        }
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
        Ok(Self { field, variables: variables.to_vec(), parameters, curves: equations, point, denominators })
    }

    /// The field of the constants, over which the parameters are free.
    pub fn field(&self) -> &Field {
        &self.field
    }

    /// The names of the parameters that occur in the curves or the point.
    pub fn parameters(&self) -> &[String] {
        &self.parameters
    }

    /// The number of curves.
    pub(crate) fn curve_count(&self) -> usize {
        self.curves.len()
    }

    /// The member at values in `k` that are no roots of the denominators: its curves in the chart of its point,
    /// and the point there.
    pub(super) fn member(&self, values: &[Elem], k: &Field) -> Result<(Vec<Poly2>, [Elem; 2])> {
        let coordinate =
            |c: &Fraction| Ok(k.div(&value_at(c.numerator(), values, k)?, &value_at(c.denominator(), values, k)?));
        let coordinates = self.point.iter().map(coordinate).collect::<Result<_>>()?;
        let (chart, at) = Point { field: k.clone(), coordinates }.in_chart()?;
        let curves = self.curves.iter().map(|(equation, degree)| {
            let affine = equation.specialised(values, k)?;
            let degree = if self.variables.len() == 3 { *degree } else { affine.degree() };
            let curve = Expanded { field: k.clone(), variables: self.variables.clone(), affine, degree };
            Ok(curve.in_chart(chart).into_owned())
        });
        Ok((curves.collect::<Result<_>>()?, at))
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
            let f = match chart {
                0 => f.map_exponents(|i, j| (j, degree - i - j)),
                1 => f.map_exponents(|i, j| (i, degree - i - j)),
                _ => f.clone(),
            };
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
