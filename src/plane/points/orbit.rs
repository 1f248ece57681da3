//! Orbits of conjugate points: as they are found, and as users see them.

use super::decimal::{self, Approximation};
use super::generator::Presentation;
use crate::arithmetic::context::Context;
use crate::arithmetic::field::{Elem, Field};
use crate::arithmetic::poly::Poly;
use crate::curve::{Curve, Point, fresh_name};
use crate::error::Result;
use crate::multiplicity::Multiplicity;
use crate::options::Options;
use crate::syntax::elem_text;

/// One point of an orbit, in a tower over the curves' field that its coordinates generate.
pub(crate) struct Zero {
    pub(crate) field: Field,
    pub(crate) coordinates: [Elem; 3],
    /// The intersection multiplicity, where finding the point has shown it.
    pub(crate) multiplicity: Option<u64>,
}

impl Zero {
    pub(crate) fn degree_over(&self, k: &Field) -> usize {
        self.field.degree() / k.degree()
    }

    /// A chart that holds the point, as in [`Curve::in_chart`], and its coordinates there.
    pub(crate) fn in_chart(&self) -> Result<(usize, [Elem; 2])> {
        match &self.coordinates {
            [x, y, z] if x.is_one() && z.is_zero() => Ok((0, [y.clone(), Elem::ZERO])),
            all => Point { field: self.field.clone(), coordinates: all.to_vec() }.in_chart(),
        }
    }

    /// The intersection multiplicity here, by blowup.
    pub(super) fn multiplicity_of(&self, f: &Curve, g: &Curve) -> Result<Multiplicity> {
        let (chart, at) = self.in_chart()?;
        crate::germs::blowup::multiplicity(&f.in_chart(chart), &g.in_chart(chart), &at, &self.field)
    }
}

/// The conjugates of a point over the field of the curves, given by one of them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Orbit {
    pub(super) point: Point,
    degree: usize,
}

impl Orbit {
    /// The orbit of `zero` in the plane of `curve`, whose field is `k`.
    pub(crate) fn new(zero: Zero, curve: &Curve, k: &Field) -> Result<Self> {
        let degree = zero.degree_over(k);
        let Presentation { modulus, coordinates } = Presentation::of(zero, k)?;
        let mut field = k.with_context(Context::default());
        if degree > 1 {
            field = field.adjoin(&fresh_name('a', &curve.variables, k), modulus.coefficients());
        }
        let element = |c: Poly| Elem::from_coefficients(field.height(), c.into_coefficients());
        let coordinates = coordinates.map(element).into();
        Ok(Self { point: Point { field, coordinates }, degree })
    }

    /// The number of points in the orbit.
    pub fn degree(&self) -> usize {
        self.degree
    }

    /// The field of the [`point`](Self::point): that of the curves, with one root adjoined if the degree is above 1.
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

    /// The three coordinates of the [`point`](Self::point), as text.
    pub fn coordinates(&self) -> [String; 3] {
        [0, 1, 2].map(|n| elem_text(&self.point.coordinates[n], self.field()))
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
        decimal::approximations(self, &options.start())
    }

    /// The order in which orbits are listed.
    pub(crate) fn rank(&self) -> (bool, usize) {
        (self.is_at_infinity(), self.degree)
    }
}
