//! Undoing the invertible substitutions that a formula shows.
//!
//! Each step is Tschirnhaus's y ↦ y − q(x), or the same with x and y exchanged, so it is an automorphism of the affine
//! plane whatever q is. The bases of the formula only suggest which q to try.

use super::in_reach;
use super::shape::{Product, Shape, circuit, degree, few_terms};
use crate::arithmetic::circuit::Circuit;
use crate::arithmetic::field::{Elem, Field};
use crate::arithmetic::poly::{Poly2, Term};
use crate::error::Result;

/// A formula with more bases than this has no substitution tried, since each is tried on all of them.
const MOST_BASES: usize = 24;
/// The steps after which a search gives up.
const MOST_STEPS: usize = 16;

/// A formula in other coordinates.
pub(crate) struct Substituted {
    pub(crate) shape: Shape,
    /// Whether the change is a projective one, if the highest terms of the formula do not cancel.
    pub(crate) is_linear: bool,
}

/// The formula in coordinates in which its bases have fewer terms, if any are found.
pub(crate) fn straightened(shape: &Shape, k: &Field) -> Result<Option<Substituted>> {
    if !shape.has_powers() || bases(shape).count() > MOST_BASES {
        return Ok(None);
    }
    let mut best = descend(shape.clone(), k)?;
    // Two of three linear forms are now x and y. The third can follow once one of those is the line at infinity.
    if best.is_linear && bases(&best.shape).any(|base| base.degree() == 1) {
        for turned in [best.shape.clone(), best.shape.transposed()] {
            let other = descend(with_axis_at_infinity(&turned, k)?, k)?;
            if other.is_linear && cost(&other.shape) < cost(&best.shape) {
                best = other;
            }
        }
    }
    Ok((cost(&best.shape) < cost(shape)).then_some(best))
}

fn bases(shape: &Shape) -> impl Iterator<Item = &Poly2> {
    shape.products.iter().flatten().map(|power| &power.0).filter(|base| base.terms().len() > 1)
}

/// About the logarithm of the number of terms in the products; and the number of the other terms.
fn cost(shape: &Shape) -> (usize, usize) {
    let of_power = |(base, exponent): &(Poly2, u64)| (base.terms().len() - 1) * (exponent.ilog2() as usize + 1);
    (shape.products.iter().flatten().map(of_power).sum(), shape.rest.terms().len())
}

/// Takes the best step for as long as one lowers the cost.
fn descend(shape: Shape, k: &Field) -> Result<Substituted> {
    let mut found = Substituted { shape, is_linear: true };
    for _ in 0..MOST_STEPS {
        let (before, is_linear) = (cost(&found.shape), found.is_linear);
        for turned in [found.shape.clone(), found.shape.transposed()] {
            for image in bases(&turned).chain([&turned.rest]).filter_map(|base| tschirnhaus(base, k)) {
                if let Some(shape) = in_reach(with_y_replaced(&turned, &image, k))?
                    && cost(&shape) < cost(&found.shape)
                {
                    found = Substituted { shape, is_linear: is_linear && image.degree() == 1 };
                }
            }
        }
        if cost(&found.shape) == before {
            break;
        }
    }
    Ok(found)
}

/// For a·yⁿ + q(x)·yⁿ⁻¹ + …, the image of y that removes the second term. If n = 1, it turns the polynomial into y.
fn tschirnhaus(f: &Poly2, k: &Field) -> Option<Poly2> {
    let n = f.degree_y();
    let row = |j: u64| f.terms().iter().filter(move |term| term.j == j);
    let [Term { i: 0, c, .. }] = row(n).collect::<Vec<_>>()[..] else { return None };
    let inverse = Some(k.mul(c, &k.integer(n))).filter(|c| !c.is_zero()).map(|c| k.inv(&c))?;
    let shift = row(n - 1).map(|term| Term { i: term.i, j: 0, c: k.neg(&k.mul(&term.c, &inverse)) });
    let y = Term { i: 0, j: 1, c: if n == 1 { inverse.clone() } else { Elem::ONE } };
    Some(Poly2::from_distinct(shift.chain([y]))).filter(|image| image.terms().len() > 1)
}

fn with_y_replaced(shape: &Shape, image: &Poly2, k: &Field) -> Result<Option<Shape>> {
    let (images, mut summands) = ([Circuit::variable(0, k), circuit(image, k)?], shape.summands());
    for (base, _) in summands.iter_mut().flatten().filter(|(base, _)| base.degree_y() > 0) {
        let Some(replaced) = few_terms(&circuit(base, k)?.compose(&images), k)? else { return Ok(None) };
        *base = replaced;
    }
    Shape::new(summands, k).map(Some)
}

/// The formula with the projective coordinates y and z exchanged.
fn with_axis_at_infinity(shape: &Shape, k: &Field) -> Result<Shape> {
    let summands = shape.summands();
    let degrees = summands.iter().map(degree).collect::<Result<Vec<_>>>()?;
    let highest = degrees.iter().copied().max().unwrap_or(0);
    let exchanged = |(product, own): (Product, u64)| {
        let each = product.into_iter().map(|(base, n)| (base.map_exponents(|i, j| (i, base.degree() - i - j)), n));
        each.chain((own < highest).then(|| (Poly2::monomial(Elem::ONE, 0, 1), highest - own))).collect()
    };
    Shape::new(summands.into_iter().zip(degrees).map(exchanged).collect(), k)
}
