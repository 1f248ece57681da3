//! The curve of the tangent lines.
//!
//! The work is in the chart of the lines y = mx + c, with m and c as the two variables of a [`Poly2`].

use super::contact::Contacts;
use super::elimination::{check_size, linear, resultant};
use crate::arithmetic::field::{Elem, Field};
use crate::arithmetic::poly::{Poly, Poly2, Term};
use crate::curve::{Curve, Expanded, Point, fresh_name};
use crate::error::{Error, Result};
use crate::options::Options;
use crate::plane::points::Orbit;
use crate::plane::singular_points::search;

/// The dual of a projective curve. See [`dual`].
#[derive(Clone, Debug)]
pub struct Dual {
    curve: Curve,
    degree: u64,
    lines: Option<Curve>,
}

impl Dual {
    /// The reduced curve whose points (x : y : z) are the coefficients of the tangents, in the variables of the given curve.
    /// The dual of an affine curve is written with z = 1, unless z = 0 is one of its components.
    pub fn curve(&self) -> &Curve {
        &self.curve
    }

    /// The degree of the dual curve. In characteristic 0 it is the number of tangents through a general point.
    pub fn degree(&self) -> u64 {
        self.degree
    }

    /// The union of the components of the given curve that are lines, if there are any. Their duals are points, and
    /// are left out.
    pub fn lines(&self) -> Option<&Curve> {
        self.lines.as_ref()
    }

    /// The warning that the command gives if [`lines`](Self::lines) were left out.
    pub fn warning(&self) -> Option<String> {
        let lines = self.lines.as_ref()?;
        Some(format!("the dual of a line is a point, so the lines {lines} = 0 are left out"))
    }
}

/// Returns the dual of the projective closure of `f`: the closure of the set of its tangents at smooth points.
///
/// ```
/// use imult::{Field, Options, Parser, dual};
///
/// let found = dual(&Parser::new(&Field::rationals()).curve("y^2 = x^3")?, &Options::default())?;
/// assert_eq!((found.curve().to_string(), found.degree()), ("4*x^3 + 27*y^2".into(), 3));
/// # Ok::<(), imult::Error>(())
/// ```
///
/// # Errors
/// The polynomial must not be constant, have a repeated factor, or consist of lines alone. The work may reach a
/// [`Limit`](crate::Limit).
pub fn dual(f: &Curve, options: &Options) -> Result<Dual> {
    let k = &f.field.with_context(options.start());
    let d = f.degree(k)?;
    check_size([d.saturating_mul(d); 2], [d; 2])?;
    let Contacts { parts, lines } = Contacts::new(f, k)?;
    let Some(first) = parts.first() else {
        return Err(Error::Invalid("the curve consists of lines, whose duals are points and no curve".into()));
    };
    let product = parts[1..].iter().try_fold(first.curve.affine.clone(), |f, part| f.mul(&part.curve.affine, k))?;
    let f = first.curve.with_equation(product, 0);

    // A line that is not transversal is a tangent, or passes through a singular point.
    let mut tangents = discriminant(&f.affine, k)?;
    for (orbit, _) in search(&f, false, k)?.orbits() {
        let pencil = pencil(orbit, k)?;
        if pencil.degree() > 0 && !is_nucleus(orbit.point(), &f, k)? {
            while let Some(quotient) = tangents.checked_div(&pencil, k)? {
                tangents = quotient;
            }
        }
    }
    // In characteristic 0 a general tangent touches once, and simply.
    let tangents = if k.characteristic() == 0 { tangents } else { tangents.radical(k)? };
    // The chart misses the vertical lines.
    let above = Point { field: k.clone(), coordinates: vec![Elem::ZERO, Elem::ONE, Elem::ZERO] };
    let degree = tangents.degree() + u64::from(is_nucleus(&above, &f, k)?);

    // The line y = mx + c has the coefficients (m : −1 : c).
    let affine = Poly2::from_distinct(tangents.into_terms().into_iter().map(|Term { i, j, c }| {
        let j = degree - i - j;
        Term { i, j, c: if j % 2 == 1 { k.neg(&c) } else { c } }
    }));
    let mut curve = Expanded { affine: affine.unit_normal(k), degree, ..f };
    if curve.lines_at_infinity() > 0 && curve.variables.len() == 2 {
        curve.variables.push(fresh_name('z', &curve.variables, k));
    }
    Ok(Dual { curve: curve.into(), degree, lines: lines.map(Curve::from) })
}

/// The discriminant in x of f(x, mx + c). It is not zero, since a general line is transversal to a reduced curve.
fn discriminant(f: &Poly2, k: &Field) -> Result<Poly2> {
    let d = f.degree() as usize;
    // Horner's rule in y, on the coefficients of the powers of x.
    let mut rows = vec![Poly2::ZERO; d + 1];
    for row in f.rows()?.iter().rev() {
        k.check()?;
        for n in (0..=d).rev() {
            let lower = n.checked_sub(1).map_or(Poly2::ZERO, |n| rows[n].map_exponents(|i, j| (i + 1, j)));
            let constant = Poly2::monomial(row.coefficient(n).clone(), 0, 0);
            rows[n] = rows[n].map_exponents(|i, j| (i, j + 1)).add(&lower, k).add(&constant, k);
        }
    }
    let slopes: Vec<_> = (1_u64..).zip(&rows[1..]).map(|(n, row)| row.scale(&k.integer(n), k)).collect();
    let mut found = resultant([&rows, &slopes], (d * d) as u64, k)?;
    if found.is_zero() {
        return Err(Error::Internal("every line is tangent to a reduced curve".into()));
    }
    // The resultant has the leading coefficient once too often, and once less for each degree that the derivative lacks.
    for _ in slopes.iter().rev().take_while(|row| row.is_zero()) {
        found = found.mul(&rows[d], k)?;
    }
    found.exact_quotient(&rows[d], k)
}

/// The lines through the points of an orbit: the norm of Xm − Y + Zc. It is irreducible, or constant for (0 : 1 : 0).
fn pencil(orbit: &Orbit, k: &Field) -> Result<Poly2> {
    let level = orbit.field().levels().get(k.height() as usize);
    let modulus = level.map_or_else(|| Poly::one().raised(1), |level| Poly::new(level.modulus.clone()));
    let [x, y, z] = [0, 1, 2].map(|n| Poly::new(orbit.point().coordinates[n].coefficients(k.height() + 1).to_vec()));
    let pair = [linear([&Poly::ZERO, &Poly::ZERO, &modulus]), linear([&x, &z, &Poly::ZERO.sub(&y, k)])];
    Ok(resultant([&pair[0], &pair[1]], orbit.degree() as u64, k)?.unit_normal(k))
}

/// Whether all tangents of some component pass through the point, as those of a conic do in characteristic 2.
/// No component is a line.
fn is_nucleus(point: &Point, f: &Expanded, k: &Field) -> Result<bool> {
    // Projecting from the point is then inseparable, so its degree is a multiple of the characteristic.
    if !(1..=f.degree).contains(&k.characteristic()) {
        return Ok(false);
    }
    let (k, f) = (&point.field.with_context(k.context().clone()), &f.affine);
    let towards = |n: usize, i, j| {
        Poly2::monomial(point.coordinates[n].clone(), 0, 0).sub(&Poly2::monomial(point.coordinates[2].clone(), i, j), k)
    };
    let polar = towards(0, 1, 0).mul(&f.derivative_x(k), k)?.add(&towards(1, 0, 1).mul(&f.derivative_y(k), k)?, k);
    Ok(f.gcd(&polar, k)?.degree() > 0)
}
