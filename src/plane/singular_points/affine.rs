//! The affine singular points of a reduced curve, line by line.
//!
//! The lines come from a guess that one reduction proves complete, or else from the exact discriminant. A long orbit
//! of double points over Q gets its coordinates and its tangent cone from primes, and its type from the discriminant.

use crate::arithmetic::elimination::{Functions, Representation, Tower};
use crate::arithmetic::factor::{factor, squarefree};
use crate::arithmetic::field::{Elem, Field};
use crate::arithmetic::poly::{Poly, Poly2, Term, adjoin_root};
use crate::curve::Expanded;
use crate::error::{Error, Result};
use crate::germs::singularity::{Singularity, double_point, invariants};
use crate::limits::MAX_APPROXIMATED_DEGREE;
use crate::plane::locus::{DeltaCount, Derivatives, Discriminant, Reduction, Tally, prefers_transposed, small_locus};
use crate::plane::points::{Lifter, Orbit, Root, Zero};

/// An orbit of up to this many points is put in its shortest form by exact linear algebra.
const EXACT_DEGREE: usize = 4;
/// An orbit is short, and computed in, if its degree times the bits in its equation is at most this.
const SHORT_BITS: u64 = 256;

type Found = Vec<(Orbit, Singularity)>;

/// The affine singular points of the reduced `curve`, given those `at_infinity`.
pub(super) fn orbits(curve: &Expanded, at_infinity: &[(Orbit, Singularity)], k: &Field) -> Result<Found> {
    let is_transposed = prefers_transposed(&curve.affine, k);
    let f = &if is_transposed { curve.affine.transposed() } else { curve.affine.clone() }.primitive(k);
    let is_rational = k.characteristic() == 0 && k.height() == 0;
    let cone = is_rational.then(|| second_derivatives(f, k)).transpose()?;
    let plane = Plane { curve, f, is_transposed, derivatives: Derivatives::new(f, k)?, cone, k };
    if k.characteristic() > 0 {
        return plane.by_discriminant(|_| Ok(true));
    }
    let reduction = Reduction::all(f, k).next().ok_or_else(|| Error::Internal("there is no prime".into()))??;
    let (counted, field) = (DeltaCount::new(&reduction.f, &reduction.field)?, &reduction.field);
    if let Some(lines) = small_locus(f, &reduction, &counted, k)? {
        let mut found = Vec::new();
        for (done, p) in (0..).zip(&lines) {
            k.context().report("orbits", done, lines.len() as u64);
            found.extend(plane.on_line(p)?);
        }
        // The count is that of the affine curve's closure, which does not have the line at infinity in it.
        let rest = if curve.lines_at_infinity() == 0 { delta(at_infinity) } else { Tally::at_infinity(f, k)?.delta };
        if delta(&found) + rest == counted.total.delta {
            return Ok(found);
        }
    }
    // A singular point stays singular modulo p, unless it runs off to infinity.
    let leading = reduction.f.rows()?.pop().unwrap_or_default();
    let suspects = counted.parts.iter().fold(leading, |product, part| product.mul(&part.singular, field));
    plane.by_discriminant(|p| reduction.polynomial(p).map_or(Ok(true), |p| Ok(!p.is_coprime(&suspects, field)?)))
}

fn delta(orbits: &[(Orbit, Singularity)]) -> u64 {
    orbits.iter().map(|(orbit, found)| orbit.degree() as u64 * found.delta().finite().unwrap_or(0)).sum()
}

/// The coefficients of y², xy and x² in twice the tangent cone of a double point.
fn second_derivatives(f: &Poly2, k: &Field) -> Result<Functions> {
    let along_x = f.derivative_x(k);
    let mixed = along_x.derivative_y(k).scale(&k.integer(2_u64), k);
    Functions::new(&[f.derivative_y(k).derivative_y(k), mixed, along_x.derivative_x(k)])
}

struct Plane<'a> {
    curve: &'a Expanded,
    /// The equation, with x and y exchanged if `is_transposed`. Over Q its coefficients are integers.
    f: &'a Poly2,
    is_transposed: bool,
    derivatives: Derivatives<'a>,
    /// The [`second_derivatives`], over Q only.
    cone: Option<Functions>,
    k: &'a Field,
}

impl Plane<'_> {
    /// The points above the multiple roots of the discriminant. A factor that is not `suspect` has none.
    fn by_discriminant(&self, suspect: impl Fn(&Poly) -> Result<bool>) -> Result<Found> {
        let (k, mut lines) = (self.k, Vec::new());
        let Discriminant { polar, resultant } = Discriminant::new(self.f, k)?;
        k.context().report("factoring", 0, 1);
        for (part, exponent) in squarefree(&resultant, k)? {
            if exponent > 1 && suspect(&part)? {
                lines.extend(factor(&part, k)?.into_iter().map(|(p, _)| (p, exponent)));
            }
        }
        let lifter = self.cone.as_ref().map(|_| Lifter::new(self.f, &polar, &resultant, k)).transpose()?;
        let (mut found, has_whole_polar) = (Vec::new(), polar.degree_y() + 1 == self.f.degree_y());
        for (done, (p, exponent)) in (0..).zip(&lines) {
            k.context().report("orbits", done, lines.len() as u64);
            if !suspect(p)? {
                continue;
            }
            if let Some(lifter) = lifter.as_ref().filter(|_| p.degree() > 1)
                && let Some(fibre) = lifter.fibre(p, *exponent)?
            {
                // Each point is a double root of f on its line, so locally f is y² − xⁿ, which meets ∂f/∂y n times.
                for (orbit, n) in lifter.orbits(&fibre, *exponent)?.into_iter().filter(|(_, n)| *n != Some(1)) {
                    let n = n.filter(|_| has_whole_polar || !orbit.coordinates[1].is_zero());
                    found.push(self.lifted(&fibre.tower, orbit, n.map(|n| n - 1))?);
                }
            } else {
                found.extend(self.on_line(p)?);
            }
        }
        found.retain(|(_, singularity)| singularity.multiplicity() > 1);
        Ok(found)
    }

    /// The points above the roots of the irreducible `p`, by exact gcds.
    fn on_line(&self, p: &Poly) -> Result<Found> {
        let (k, root, mut found) = (self.k, Root::new(p, self.k), Vec::new());
        for (ordinates, kind) in self.derivatives.ordinates(&root)?.iter().zip([Some(1), None]) {
            for (q, _) in factor(ordinates, &root.field)? {
                let is_grid = self.cone.is_some() && q.degree() > 1 && q.coefficients().iter().all(|c| c.level() == 0);
                let (sides, count) = (if self.is_transposed { [&q, p] } else { [p, &q] }, p.degree() * q.degree());
                // One generator would take megabytes to write. An orbit that is yet to be split needs one all the same.
                if is_grid && p.degree() > 1 && count > MAX_APPROXIMATED_DEGREE && self.curve.field.degree() == 1 {
                    found.push(self.described(Orbit::of_grid(sides, &self.curve.variables, k), kind, None)?);
                } else if self.cone.is_some() && p.degree() > 1 && count > EXACT_DEGREE {
                    let tower = Tower::new(p, &q, k)?;
                    for orbit in tower.orbits(true, k)? {
                        let (mut orbit, singularity) = self.lifted(&tower, orbit, kind)?;
                        if is_grid {
                            orbit.note_grid(sides);
                        }
                        found.push((orbit, singularity));
                    }
                } else {
                    let (field, y) = adjoin_root(&q, &root.field);
                    let zero = Zero { field, coordinates: [root.x.clone(), y, Elem::ONE], multiplicity: None };
                    found.push(self.described(
                        Orbit::new(self.restored(zero), &self.curve.variables, k)?,
                        kind,
                        None,
                    )?);
                }
            }
        }
        Ok(found)
    }

    fn lifted(&self, tower: &Tower, orbit: Representation, kind: Option<u64>) -> Result<(Orbit, Singularity)> {
        let (k, modulus) = (self.k, orbit.modulus.clone());
        let bits = modulus.coefficients().iter().map(Elem::bits).max().unwrap_or(0);
        let is_long = modulus.degree() > 2 && modulus.degree() as u64 * bits > SHORT_BITS;
        let zero = self.restored(Zero::lifted(orbit, None, k));
        let Some(functions) = self.cone.as_ref().filter(|_| is_long && kind.is_some()) else {
            return self.described(Orbit::new(zero, &self.curve.variables, k)?, kind, None);
        };
        let terms = (0..).zip(tower.ratios(&modulus, functions, k)?).map(|(n, c)| {
            let (i, j) = if self.is_transposed { (2 - n, n) } else { (n, 2 - n) };
            Term { i, j, c: Elem::from_coefficients(1, c.into_coefficients()) }
        });
        self.described(
            Orbit::keeping_generator(zero, &self.curve.variables, k),
            kind,
            Some(Poly2::from_distinct(terms)),
        )
    }

    /// The point in the coordinates of the curve.
    fn restored(&self, mut zero: Zero) -> Zero {
        zero.coordinates.swap(0, usize::from(self.is_transposed));
        zero
    }

    fn described(&self, orbit: Orbit, kind: Option<u64>, cone: Option<Poly2>) -> Result<(Orbit, Singularity)> {
        let field = &orbit.field().with_context(self.k.context().clone());
        let singularity = match kind {
            Some(n) => double_point(n, cone, self.curve, orbit.point(), field)?,
            None => invariants(self.curve, orbit.point(), field)?,
        };
        Ok((orbit, singularity))
    }
}
