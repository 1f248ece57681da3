//! An orbit of conjugate points, as users see it.

use super::decimal::{self, Approximation};
use super::generator::Presentation;
use super::zero::Zero;
use crate::arithmetic::context::Context;
use crate::arithmetic::field::{Elem, Field, Int};
use crate::arithmetic::poly::Poly;
use crate::curve::{Point, fresh_name};
use crate::error::Result;
use crate::options::Options;

/// The conjugates of a point over the field of the curves, given by one of them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Orbit {
    pub(super) point: Point,
    degree: usize,
    /// The minimal polynomials over Q of x and y, if it is known that each root of one goes with each root of the other.
    grid: Option<Box<[Poly; 2]>>,
}

impl Orbit {
    /// The orbit of `zero` in the plane with these `variables` over `k`.
    pub(crate) fn new(zero: Zero, variables: &[String], k: &Field) -> Result<Self> {
        Ok(Self::presented(Presentation::of(zero, k)?, variables, k))
    }

    /// The same, with the generator of the field of `zero`, which is a simple extension of `k`.
    pub(crate) fn keeping_generator(zero: Zero, variables: &[String], k: &Field) -> Self {
        Self::presented(Presentation::as_found(zero, k), variables, k)
    }

    /// The points (a, b) for the roots a of `p` and b of `q`, with both as generators. The polynomials are over `k` and
    /// not linear, `p` is irreducible, and `q` is so over the field of a.
    pub(crate) fn of_grid([p, q]: [&Poly; 2], variables: &[String], k: &Field) -> Self {
        let adjoin = |k: &Field, modulus: &Poly| k.adjoin(&fresh_name('a', variables, k), modulus.coefficients());
        let below = adjoin(&k.with_context(Context::default()), p);
        let field = adjoin(&below, q);
        let coordinates = vec![below.generator(), field.generator(), Elem::ONE];
        Self { point: Point { field, coordinates }, degree: p.degree() * q.degree(), grid: None }
    }

    /// Notes that this orbit over Q is the grid of the roots of two polynomials. Their decimals cost far less than a generator's.
    pub(crate) fn note_grid(&mut self, sides: [&Poly; 2]) {
        self.grid = Some(Box::new(sides.map(Poly::clone)));
    }

    pub(super) fn presented(
        Presentation { modulus, coordinates }: Presentation,
        variables: &[String],
        k: &Field,
    ) -> Self {
        let degree = modulus.degree();
        let mut field = k.with_context(Context::default());
        if degree > 1 {
            field = field.adjoin(&fresh_name('a', variables, k), modulus.coefficients());
        }
        let element = |c: Poly| Elem::from_coefficients(field.height(), c.into_coefficients());
        let coordinates = coordinates.map(element).into();
        Self { point: Point { field, coordinates }, degree, grid: None }
    }

    /// The number of points in the orbit.
    pub fn degree(&self) -> usize {
        self.degree
    }

    /// The field of the [`point`](Self::point): that of the curves, with one root adjoined if the degree is above 1.
    /// An orbit of more than 2,000 singular points over Q may have both of its coordinates adjoined instead.
    pub fn field(&self) -> &Field {
        &self.point.field
    }

    /// One point of the orbit, in projective coordinates.
    ///
    /// The last coordinate of an affine point is 1, except in a large orbit over a number field, where
    /// dividing by it would make the others far longer.
    pub fn point(&self) -> &Point {
        &self.point
    }

    /// Whether the points lie on the line at infinity.
    pub fn is_at_infinity(&self) -> bool {
        self.point.coordinates[2].is_zero()
    }

    /// Returns each point of the orbit in decimals, the real ones first; none in positive characteristic.
    ///
    /// # Errors
    /// The work may reach a [`Limit`](crate::Limit).
    pub fn approximations(&self, options: &Options) -> Result<Vec<Approximation>> {
        if self.field().characteristic() > 0 {
            return Ok(Vec::new());
        }
        match &self.grid {
            Some(sides) => decimal::of_grid(sides, &options.start()),
            None => decimal::approximations(&self.point, self.degree, &options.start()),
        }
    }

    /// The order in which orbits are listed. Affine points over Q or GF(p) go by their linear equations.
    pub(crate) fn rank(&self) -> (bool, usize, Vec<(Int, Int)>) {
        let field = self.field();
        let equation = |c: &Elem| field.neg(c).as_ratio().map(|(n, d)| (d.clone(), n.clone()));
        let coordinates = self.point.coordinates.iter().filter(|_| field.height() == 0 && !self.is_at_infinity());
        (self.is_at_infinity(), self.degree, coordinates.filter_map(equation).collect())
    }
}
