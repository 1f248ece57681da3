//! The adjoint curves: those that meet each branch at least as often as the conductor does.

use super::forms::Forms;
use super::kernel::{kernel, over_rationals};
use super::long_orbit::LongOrbit;
use super::system::System;
use super::vectors::{check_size, integral};
use crate::arithmetic::field::Field;
use crate::arithmetic::poly::Poly2;
use crate::curve::{Curve, Expanded, Point};
use crate::error::{Error, Result};
use crate::germs::branches::place::{Expansion, Place};
use crate::multiplicity::Multiplicity;
use crate::options::Options;
use crate::plane::{genus, singular_points};

/// From this many conjugate nodes or cusps over Q on, they are met modulo primes (benchmark: `places`).
const LONG_ORBIT: usize = 5;

/// Returns a basis of the adjoint curves of `f` of this `degree`, or by default of degree d − 3.
///
/// An adjoint has at least the multiplicity m − 1 at each point where `f` has m, infinitely near points included. The g
/// adjoints A of the default degree give the holomorphic differentials A·dx/(∂f/∂y). If `f` has two variables, so have
/// the adjoints, and `degree` is the highest that they may have.
///
/// ```
/// use imult::{Field, Options, Parser, adjoints};
///
/// let f = Parser::new(&Field::rationals()).curve("y^2 = x^7 - 1")?;
/// let basis: Vec<_> = adjoints(&f, None, &Options::default())?.iter().map(ToString::to_string).collect();
/// assert_eq!(basis, ["1", "x", "x^2"]);
/// # Ok::<(), imult::Error>(())
/// ```
///
/// # Errors
/// The curve must be reduced and absolutely irreducible. The work may reach a [`Limit`](crate::Limit).
pub fn adjoints(f: &Curve, degree: Option<u64>, options: &Options) -> Result<Vec<Curve>> {
    let model = Model::new(f, options)?;
    let Some(degree) = degree.or(model.curve.degree.checked_sub(3)) else { return Ok(Vec::new()) };
    Ok(model.adjoints(degree)?.into_iter().map(|form| model.written(form, degree)).collect())
}

/// An absolutely irreducible curve, with what it takes to tell its adjoints.
pub(crate) struct Model {
    pub(crate) curve: Expanded,
    pub(crate) genus: u64,
    /// The field of the curve, with the context of the work.
    pub(crate) k: Field,
    pub(super) delta: u64,
    /// The subfield that holds the coefficients. The singular points are orbits over it.
    pub(super) below: Field,
    /// The nodes and cusps, through which an adjoint only has to pass.
    pub(super) double_points: Vec<Point>,
    /// The places at all other singular points.
    pub(super) places: Vec<Place>,
}

impl Model {
    /// Fails unless `f` is reduced and absolutely irreducible. The time allowed starts here.
    pub(crate) fn new(f: &Curve, options: &Options) -> Result<Self> {
        let k = f.field.with_context(options.start());
        let (curve, options) = (f.expanded(&k)?, || options.until(k.context().deadline));
        let below = k.subfield(curve.affine.level());
        let over_below = Curve::from(Expanded { field: f.field.subfield(below.height()), ..curve.clone() });
        let found = genus(&over_below, &options())?;
        if !found.is_absolutely_irreducible() {
            let count = found.component_count();
            return Err(Error::Invalid(format!(
                "the curve is reducible: it has {count} components over the algebraic closure, and this needs an \
                 absolutely irreducible curve"
            )));
        }
        let (mut double_points, mut places) = (Vec::new(), Vec::new());
        if found.delta() > 0 {
            for (orbit, singularity) in singular_points(&over_below, &options())?.orbits() {
                match singularity.delta() {
                    Multiplicity::Finite(1) => double_points.push(orbit.point().clone()),
                    _ => places.extend(Place::all_at(&curve, orbit.point(), &k)?),
                }
            }
        }
        let degree = |field: &Field| (field.degree() / below.degree()) as u64;
        let conductor = double_points.iter().map(|point| 2 * degree(&point.field));
        let conductor: u64 = conductor.chain(places.iter().map(|place| place.conductor * degree(&place.field))).sum();
        if conductor != 2 * found.delta() {
            return Err(Error::Internal("the degree of the conductor is not twice delta".into()));
        }
        Ok(Self { curve, genus: found.genus() as u64, k, delta: found.delta(), below, double_points, places })
    }

    /// A basis of the adjoints of this degree, with z = 1. It is in reduced echelon form, but for the scale of each: the
    /// last terms rise, and each is missing from the other polynomials.
    pub(crate) fn adjoints(&self, degree: u64) -> Result<Vec<Poly2>> {
        let is_canonical = degree.checked_add(3) == Some(self.curve.degree);
        let system = if is_canonical { self.canonical() } else { self.adjoints_among(Forms::all(degree)?) }?;
        Ok(system.polynomials().map(|form| form.unit_normal(&self.below)).collect())
    }

    /// The adjoints of degree d − 3, of which there are g.
    pub(super) fn canonical(&self) -> Result<System> {
        if self.genus == 0 {
            return Ok(System { forms: Forms::all(0)?, basis: Vec::new() });
        }
        let forms = Forms::interior(&self.curve.affine)?;
        let system = if forms.len() as u64 == self.genus { System::complete(forms) } else { self.solved(forms)? };
        match system.dimension() as u64 {
            count if count == self.genus => Ok(system),
            count => Err(Error::Internal(format!("found {count} differentials on a curve of genus {}", self.genus))),
        }
    }

    /// The adjoints among all the forms of a degree, or among those modulo the curve.
    pub(super) fn adjoints_among(&self, forms: Forms) -> Result<System> {
        let system = self.solved(forms)?;
        // By Gorenstein's theorem there are delta conditions, and from degree d − 3 on they are independent.
        let rank = (system.forms.len() - system.dimension()) as u64;
        if rank > self.delta || rank < self.delta && system.forms.degree + 3 >= self.curve.degree {
            return Err(Error::Internal(format!("adjoints meet {rank} conditions, but delta is {}", self.delta)));
        }
        Ok(system)
    }

    fn solved(&self, forms: Forms) -> Result<System> {
        let (all, k) = (System::complete(forms), &self.below);
        let (mut rows, mut long, columns) = (Vec::new(), Vec::new(), all.dimension());
        check_size(self.double_points.iter().map(|point| point.field.degree() / k.degree()).sum(), columns)?;
        for point in &self.double_points {
            if k.characteristic() == 0 && k.height() == 0 && point.field.degree() >= LONG_ORBIT {
                long.push(LongOrbit::new(point, &self.curve.affine, &all.forms, k));
            } else {
                rows.extend(all.coefficients(&mut Expansion::at(point, k)?, 0, k)?);
            }
        }
        for place in &self.places {
            rows.extend(all.conditions(place, 0..place.conductor, k)?);
            check_size(rows.len(), columns)?;
        }
        let basis = if long.is_empty() { kernel(rows, columns, k) } else { over_rationals(rows, &long, columns, k) }?;
        Ok(System { forms: all.forms, basis: integral(basis, k) })
    }

    /// The part of the total delta that is not at infinity.
    pub(super) fn affine_delta(&self) -> u64 {
        let degree = |field: &Field| (field.degree() / self.below.degree()) as u64;
        let points = self.double_points.iter().filter(|point| point.chart() == 2).map(|point| degree(&point.field));
        let places = self.places.iter().filter(|place| !place.is_at_infinity());
        points.sum::<u64>() + places.map(|place| place.conductor * degree(&place.field)).sum::<u64>() / 2
    }

    /// A form in the variables of the curve.
    pub(super) fn written(&self, form: Poly2, degree: u64) -> Curve {
        let lines = if self.curve.variables.len() == 3 { degree - form.degree() } else { 0 };
        self.curve.with_equation(form, lines).into()
    }
}
