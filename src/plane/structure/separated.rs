//! The affine singular points of P(x) = Q(y). They lie above the critical values that P and Q have in common.

use num_integer::Integer;

use super::roots::dense;
use crate::arithmetic::elimination::transform_primes;
use crate::arithmetic::factor::{Embedding, factor, squarefree};
use crate::arithmetic::field::{Crt, Elem, Field};
use crate::arithmetic::poly::{Poly, Poly2, adjoin_root, modular};
use crate::error::Result;

/// The critical values take the cube of the degree, which up to here is some seconds.
const HIGHEST_DEGREE: u64 = 1 << 12;
/// With more common critical values than this, or longer ones than so many primes show, their fields are too costly.
const MOST_VALUES: usize = 64;
const MOST_PRIMES: usize = 12;

pub(crate) struct Separated {
    /// Those of P and of Q.
    pub(crate) degrees: [u64; 2],
    pub(crate) singular: Vec<Grid>,
}

/// Singular points of the type xᵐ = yⁿ, where the characteristic does not divide both exponents.
pub(crate) struct Grid {
    /// Each root of the first with each root of the second is one. They are squarefree, over the field of a critical value.
    pub(crate) coordinates: [Poly; 2],
    pub(crate) exponents: [u64; 2],
    /// The number of conjugates of that value, each of which has such a grid.
    pub(crate) conjugates: usize,
}

impl Grid {
    pub(crate) fn delta(&self) -> u64 {
        let ([m, n], [p, q]) = (self.exponents, &self.coordinates);
        ((m - 1) * (n - 1) + m.gcd(&n) - 1) / 2 * (self.conjugates * p.degree() * q.degree()) as u64
    }
}

impl Separated {
    pub(crate) fn of(f: &Poly2, k: &Field) -> Result<Option<Self>> {
        if f.terms().iter().any(|term| term.i.min(term.j) > 0) || f.degree_x().min(f.degree_y()) == 0 {
            return Ok(None);
        }
        let p = Poly2::from_distinct(f.terms().iter().filter(|term| term.j == 0).cloned());
        let sides = [dense(&p, HIGHEST_DEGREE)?, dense(&p.sub(f, k).transposed(), HIGHEST_DEGREE)?];
        let singular = match k.characteristic() {
            0 => by_reduction(&sides, k)?,
            _ => common_values(&sides, k)?.map_or(Ok(None), |values| grids(&sides, &values, k))?,
        };
        Ok(singular.map(|singular| Self { degrees: sides.map(|side| side.degree() as u64), singular }))
    }
}

/// The delta can only rise modulo a prime. So a guess at the values is complete if it has the delta of a reduction.
fn by_reduction(sides: &[Poly; 2], k: &Field) -> Result<Option<Vec<Grid>>> {
    let delta = |grids: &[Grid]| grids.iter().map(Grid::delta).sum::<u64>();
    let (mut lift, mut length) = (Crt::new(), 0);
    for embedding in Embedding::at_each(transform_primes(), k).take(MOST_PRIMES) {
        let embedding = embedding?;
        let image = |side: &Poly| embedding.images(side.coefficients()).filter(|words| words.last() != Some(&0));
        let [Some(p), Some(q)] = sides.each_ref().map(image) else { continue };
        let (images, field) = ([modular::to_poly(&p), modular::to_poly(&q)], &embedding.field(k));
        let Some(values) = common_values(&images, field)? else { return Ok(None) };
        if values.len() != length {
            (lift, length) = (Crt::new(), values.len());
        }
        lift.push(&modular::from_poly(&values), embedding.ring);
        if let Some(guess) = lift.fractions()
            && let Some(bound) = grids(&images, &values, field)?
            && let Some(found) = grids(sides, &Poly::new(guess), k)?
            && delta(&found) == delta(&bound)
        {
            return Ok(Some(found));
        }
    }
    Ok(None)
}

/// The monic polynomial with a simple root at each common critical value, over a finite field.
fn common_values(sides: &[Poly; 2], k: &Field) -> Result<Option<Poly>> {
    let mut common = Poly::ZERO;
    for side in sides {
        // The value is x here, and the argument is y.
        let [graph, slope] = [side.clone(), side.derivative(k)].map(|f| Poly2::from_rows([f]).transposed());
        common = common.gcd(&graph.sub(&Poly2::monomial(Elem::ONE, 1, 0), k).resultant(&slope, k)?, k)?;
    }
    if common.is_zero() {
        return Ok(None);
    }
    let radical = squarefree(&common, k)?.iter().fold(Poly::one(), |product, (part, _)| product.mul(part, k));
    Ok((radical.degree() <= MOST_VALUES).then_some(radical))
}

/// The singular points above the roots of `values`, unless the characteristic divides both exponents of one.
fn grids(sides: &[Poly; 2], values: &Poly, k: &Field) -> Result<Option<Vec<Grid>>> {
    let mut grids = Vec::new();
    for (minimal, _) in factor(values, k)? {
        let (field, value) = adjoin_root(&minimal, k);
        let parts = |side: &Poly| squarefree(&side.sub(&Poly::constant(value.clone()), &field), &field);
        let (ours, theirs) = (parts(&sides[0])?, parts(&sides[1])?);
        for ((p, m), (q, n)) in ours.iter().flat_map(|p| theirs.iter().map(move |q| (p, q))) {
            if k.integer(m.gcd(n) as u64).is_zero() {
                return Ok(None);
            }
            if *m.min(n) > 1 {
                let (coordinates, exponents) = ([p.clone(), q.clone()], [*m as u64, *n as u64]);
                grids.push(Grid { coordinates, exponents, conjugates: minimal.degree() });
            }
        }
    }
    Ok(Some(grids))
}
