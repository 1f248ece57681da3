//! The dimension of the polynomial ring modulo any number of polynomials.

use crate::arithmetic::field::{Elem, Field};
use crate::arithmetic::poly::Poly2;
use crate::curve::{Curve, Point, check_same_plane};
use crate::error::{Error, Result};
use crate::germs::colength::staircase::Staircase;
use crate::germs::colength::{local_colength, sparse};
use crate::limits::{Limit, MAX_SPARSE_STEPS};
use crate::multiplicity::Multiplicity;
use crate::options::Options;
use crate::plane::points::{affine_total, common_zeros};

/// The steps of a Gröbner basis that are tried before the points are sought: a few milliseconds.
const FIRST_STEPS: u64 = 1 << 16;
/// Up to this degree, a Gröbner basis spreads over at most about 2¹⁸ monomials, and takes the steps that it needs.
const DENSE_DEGREE: u64 = 362;

/// Returns the dimension of k\[x, y\] modulo the equations of the `curves`.
///
/// It is the sum of [`colength`](crate::colength) over all points of the affine plane, conjugate ones included, and
/// infinite where all the curves share a component.
///
/// ```
/// use imult::{Field, Multiplicity, Options, Parser, affine_colength};
///
/// let parser = Parser::new(&Field::rationals());
/// let curves = [parser.curve("x^2 = x")?, parser.curve("x*y")?, parser.curve("y^2 = y")?];
/// assert_eq!(affine_colength(&curves, &Options::default())?, Multiplicity::Finite(3));
/// # Ok::<(), imult::Error>(())
/// ```
///
/// # Errors
/// The curves must lie in one plane over one field, and have two variables. The work may reach a [`Limit`].
pub fn affine_colength(curves: &[Curve], options: &Options) -> Result<Multiplicity> {
    let curves = equations(curves)?;
    let Some(k) = curves.first().map(|f| f.field.with_context(options.start())) else {
        return Ok(Multiplicity::Infinite);
    };
    if let [f, g] = curves[..] {
        return affine_total(f, g, options);
    }
    let generators: Vec<_> = curves.iter().map(|f| f.affine.clone()).collect();
    // Only in characteristic 0 do the coefficients of a Gröbner basis swell.
    if k.characteristic() == 0 {
        match sparse::global(&generators, &mut { FIRST_STEPS }, &k) {
            Err(Error::Limit(Limit::StandardBasis)) => {}
            found => return Ok(size(&found?)),
        }
        match sum_over_points(&generators, &k) {
            Err(Error::Limit(Limit::Elimination | Limit::WorkingSize)) => {}
            found => return found,
        }
    }
    Ok(size(&staircase(&generators, &k)?))
}

/// Returns monomials that are a basis of the quotient that [`affine_colength`] measures, or `None` if it is infinite.
///
/// `[i, j]` stands for xⁱyʲ. They are the standard monomials of the degree reverse lexicographic order, by rising
/// degree. They come from a Gröbner basis, which may cost far more than their number does.
///
/// ```
/// use imult::{Field, Options, Parser, affine_colength_basis};
///
/// let parser = Parser::new(&Field::rationals());
/// let curves = [parser.curve("x^2 = x")?, parser.curve("x*y")?, parser.curve("y^2 = y")?];
/// assert_eq!(affine_colength_basis(&curves, &Options::default())?, Some(vec![[0, 0], [1, 0], [0, 1]]));
/// # Ok::<(), imult::Error>(())
/// ```
///
/// # Errors
/// As for [`affine_colength`]. A basis of more than 2²⁰ monomials is refused.
pub fn affine_colength_basis(curves: &[Curve], options: &Options) -> Result<Option<Vec<[u64; 2]>>> {
    let curves = equations(curves)?;
    let Some(first) = curves.first() else { return Ok(None) };
    let generators: Vec<_> = curves.iter().map(|f| f.affine.clone()).collect();
    let found = staircase(&generators, &first.field.with_context(options.start()))?;
    Ok(found.is_finite().then(|| found.monomials()).transpose()?)
}

/// The curves that are not zero, once it is checked that all lie in one affine plane.
fn equations(curves: &[Curve]) -> Result<Vec<&Curve>> {
    let mut curves: Vec<_> = curves.iter().collect();
    if curves.iter().any(|curve| curve.variables.len() > 2) {
        return Err(Error::Invalid(
            "a colength over the affine plane needs curves in two variables: set the third to 1".into(),
        ));
    }
    if !curves.is_empty() {
        check_same_plane(&curves, None)?;
    }
    curves.retain(|curve| !curve.affine.is_zero());
    Ok(curves)
}

fn staircase(generators: &[Poly2], k: &Field) -> Result<Staircase> {
    let is_dense = generators.iter().all(|f| f.degree() <= DENSE_DEGREE);
    sparse::global(generators, &mut if is_dense { u64::MAX } else { MAX_SPARSE_STEPS }, k)
}

fn size(staircase: &Staircase) -> Multiplicity {
    if staircase.is_finite() { Multiplicity::Finite(staircase.size()) } else { Multiplicity::Infinite }
}

/// The sum of the local colengths, in characteristic 0.
fn sum_over_points(generators: &[Poly2], k: &Field) -> Result<Multiplicity> {
    let mut sorted: Vec<_> = generators.iter().collect();
    sorted.sort_by_key(|f| f.degree());
    if sorted[0].degree() == 0 {
        return Ok(Multiplicity::Finite(0));
    }
    if sorted.iter().try_fold(Poly2::ZERO, |common, f| common.gcd(f, k))?.degree() > 0 {
        return Ok(Multiplicity::Infinite);
    }
    // No component of f divides all the others, so it divides Σ tⁿgₙ for only finitely many t.
    let (f, others) = (sorted[0], &sorted[1..]);
    let combination = |t: &Elem| others.iter().rev().fold(Poly2::ZERO, |sum, g| sum.scale(t, k).add(g, k));
    let mut t = Elem::ZERO;
    while f.gcd(&combination(&t), k)?.degree() > 0 {
        t = k.add(&t, &Elem::ONE);
    }
    let third = combination(&k.add(&t, &Elem::ONE));
    let mut total = 0;
    for zero in common_zeros(f, &combination(&t), Some(&third).filter(|h| !h.is_zero()), k)? {
        let (_, at) = Point { field: zero.field.clone(), coordinates: zero.coordinates.to_vec() }.in_chart()?;
        let Some(length) = local_colength(generators.to_vec(), &at, &zero.field)?.finite() else {
            return Ok(Multiplicity::Infinite);
        };
        total += length * (zero.field.degree() / k.degree()) as u64;
    }
    Ok(Multiplicity::Finite(total))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arithmetic::random::Random;
    use crate::testing::{fields, poly2, random_poly2};

    #[test]
    fn a_groebner_basis_of_two_curves_counts_their_affine_intersections() {
        let random = &mut Random::new(3);
        for k in fields() {
            for _ in 0..12 {
                let pair = [3, 4].map(|degree| random_poly2(&k, random, 4, 0, degree));
                let curves = pair.clone().map(|f| Curve::affine(k.clone(), ["x".into(), "y".into()], f));
                let expected = affine_colength(&curves, &Options::default()).unwrap();
                assert_eq!(size(&staircase(&pair, &k).unwrap()), expected, "{pair:?} over {k:?}");
            }
        }
    }

    #[test]
    fn the_local_colengths_add_up_to_the_size_of_a_groebner_basis() {
        let random = &mut Random::new(4);
        for k in &fields()[..2] {
            for _ in 0..12 {
                // Each two of these share a component, and all three meet where two factors do.
                let [a, b, c] = [1, 2, 2].map(|degree| random_poly2(k, random, 4, 0, degree));
                let mut generators = [(&a, &b), (&b, &c), (&c, &a)].map(|(f, g)| f.mul(g, k).unwrap()).to_vec();
                generators[0] = generators[0].mul(&a, k).unwrap();
                generators.retain(|f| !f.is_zero());
                let expected = size(&staircase(&generators, k).unwrap());
                assert_eq!(sum_over_points(&generators, k).unwrap(), expected, "{generators:?}");
            }
        }
    }

    #[test]
    fn sparse_generators_of_huge_degree_are_counted_or_refused() {
        let k = &Field::prime(7);
        let n = 1_000_000_000;
        let cheap = [poly2(k, &[(1, n, 0), (-1, 1, 0)]), poly2(k, &[(1, 1, 1)]), poly2(k, &[(1, 0, n), (-1, 0, 1)])];
        assert_eq!(staircase(&cheap, k).unwrap().size(), 2 * n - 1);
        let dear = [poly2(k, &[(1, n, 0), (-1, 0, 0)]), poly2(k, &[(1, 1, 0), (-2, 0, 1)])];
        assert!(matches!(sparse::global(&dear, &mut 1000, k), Err(Error::Limit(Limit::StandardBasis))));
    }
}
