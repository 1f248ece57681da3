//! The choice of a projection for the common zeros of two coprime polynomials in the affine plane.

use super::affine::Fibres;
use super::check_degree;
use super::zero::Zero;
use crate::arithmetic::elimination::transform_primes;
use crate::arithmetic::factor::Embedding;
use crate::arithmetic::field::{Elem, Field};
use crate::arithmetic::poly::Poly2;
use crate::error::Result;

/// From this many zeros on, it pays to find out first which axis they crowd less above.
const MANY_ZEROS: u64 = 100;
/// A finite field may have no projection that separates the points, so only so many are tried.
const FINITE_PROJECTIONS: u64 = 5;
/// Up to this degree of the resultant, exact arithmetic in the first projection is as quick as anything.
const SMALL_RESULTANT: u64 = 16;

/// One point of each orbit of common zeros of `f` and `g`.
///
/// With a `third` polynomial, orbits on which it does not vanish may be left out, and no multiplicity is given.
pub(crate) fn common_zeros(f: &Poly2, g: &Poly2, third: Option<&Poly2>, k: &Field) -> Result<Vec<Zero>> {
    Search { third, total: None, is_plain: false }.zeros(f, g, k)
}

/// How to look for common zeros.
#[derive(Clone, Copy)]
pub(crate) struct Search<'a> {
    /// As for [`common_zeros`].
    pub(crate) third: Option<&'a Poly2>,
    /// The sum of their multiplicities, if it is known.
    pub(crate) total: Option<u64>,
    /// Whether to keep to exact arithmetic, and to try the projections in a fixed order.
    pub(crate) is_plain: bool,
}

impl Search<'_> {
    pub(crate) fn zeros(mut self, f: &Poly2, g: &Poly2, k: &Field) -> Result<Vec<Zero>> {
        self.is_plain |= f.resultant_degree_bound(g) <= SMALL_RESULTANT;
        let transposes_first = !self.is_plain && self.prefers_transposed(f, g, k)?;
        let last = k.modular().map(|ring| ring.p().min(FINITE_PROJECTIONS - 1));
        let mut attempt = 0;
        loop {
            let projection = match (attempt, transposes_first) {
                (0, false) | (1, true) => Projection::Sheared(Elem::ZERO),
                (0 | 1, _) => Projection::Transposed,
                _ => {
                    check_degree(f.degree() * g.degree())?;
                    Projection::Sheared(k.integer(attempt - 1))
                }
            };
            let (f, g) = (projection.apply(f, k)?.primitive(k), projection.apply(g, k)?.primitive(k));
            let third = self.third.map(|h| projection.apply(h, k)).transpose()?;
            if let Some(zeros) =
                Fibres::new(&f, &g, last == Some(attempt), k)?.zeros(third.as_ref(), self.total, self.is_plain)?
            {
                return Ok(zeros.into_iter().map(|zero| projection.undo(zero)).collect());
            }
            attempt += 1;
        }
    }

    /// Whether it is better to eliminate x: for the smaller resultant, unless that has far fewer distinct roots.
    fn prefers_transposed(self, f: &Poly2, g: &Poly2, k: &Field) -> Result<bool> {
        let pairs = [[f.clone(), g.clone()], [f.transposed(), g.transposed()]];
        let [direct, transposed] =
            pairs.each_ref().map(|[f, g]| (f.resultant_degree_bound(g), f.degree_y() + g.degree_y()));
        let cheaper = usize::from(transposed.0.saturating_mul(transposed.1) < direct.0.saturating_mul(direct.1));
        let total = self.total.unwrap_or(0);
        if total >= MANY_ZEROS
            && k.characteristic() == 0
            && k.height() == 0
            && check_degree(direct.0.max(transposed.0)).is_ok()
        {
            let lines = distinct_roots(&pairs[cheaper], k)?;
            if (MANY_ZEROS / 4..total * 2 / 3).contains(&lines)
                && distinct_roots(&pairs[1 - cheaper], k)? > lines * 3 / 2
            {
                return Ok(cheaper == 0);
            }
        }
        Ok(cheaper == 1)
    }
}

/// The likely number of distinct roots of the resultant of a pair over Q: that modulo one prime.
fn distinct_roots(pair: &[Poly2; 2], k: &Field) -> Result<u64> {
    let Some(embedding) = transform_primes().next().map(Embedding::of_prime_field) else { return Ok(0) };
    let [Some(f), Some(g)] = pair.each_ref().map(|f| embedding.curve(&f.primitive(k))) else { return Ok(0) };
    let field = &embedding.field(k);
    let resultant = f.resultant(&g, field)?;
    Ok((resultant.degree() - resultant.gcd(&resultant.derivative(field), field)?.degree()) as u64)
}

/// New coordinates, of which the second is to be eliminated.
enum Projection {
    /// (x + ty, y).
    Sheared(Elem),
    /// (y, x).
    Transposed,
}

impl Projection {
    fn apply(&self, f: &Poly2, k: &Field) -> Result<Poly2> {
        match self {
            Self::Sheared(t) => f.sheared(&k.neg(t), k),
            Self::Transposed => Ok(f.transposed()),
        }
    }

    fn undo(&self, mut zero: Zero) -> Zero {
        let [x, y, _] = &mut zero.coordinates;
        match self {
            Self::Sheared(t) => zero.field.sub_mul(x, t, y),
            Self::Transposed => std::mem::swap(x, y),
        }
        zero
    }
}
