//! The dimension of the polynomial ring modulo any number of polynomials.

mod lines;

use self::lines::Lines;
use crate::arithmetic::factor::Embedding;
use crate::arithmetic::field::{Elem, Field};
use crate::arithmetic::poly::Poly2;
use crate::arithmetic::words::small_primes;
use crate::curve::{Curve, check_same_plane};
use crate::error::{Error, Result};
use crate::germs::colength::staircase::Staircase;
use crate::germs::colength::{local_colength, sparse};
use crate::limits::{Limit, MAX_SPARSE_STEPS};
use crate::multiplicity::Multiplicity;
use crate::options::Options;
use crate::plane::points::{affine_total, check_degree, common_zeros};

/// The steps of a Gröbner basis that are tried in characteristic 0, where its coefficients can double in length at every
/// step: about a millisecond.
const FIRST_STEPS: u64 = 1 << 13;
/// Up to this degree, a Gröbner basis spreads over at most about 2¹⁸ monomials, and takes the steps that it needs.
const DENSE_DEGREE: u64 = 362;
/// From this degree over Q of the points that are left, they are computed in only after a Gröbner basis has had so many
/// more steps: about a second.
const LONG_DEGREE: usize = 24;
const SECOND_STEPS: u64 = 1 << 23;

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
    let generators: Vec<_> = expansions(&curves, &k)?;
    if k.characteristic() == 0 {
        if let Some(found) = within_steps(&generators, FIRST_STEPS, &k)? {
            return Ok(size(&found));
        }
        if let Some(sum) = if_degrees_allow(sum_over_points(&generators, &k))? {
            return Ok(sum);
        }
    }
    Ok(size(&staircase(&generators, &k)?))
}

/// Returns monomials that are a basis of the quotient that [`affine_colength`] measures, or `None` if it is infinite.
///
/// `[i, j]` stands for xⁱyʲ. The monomials come by rising degree, and every divisor of one is among them.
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
    let equations = equations(curves)?;
    let Some(k) = equations.first().map(|f| f.field.with_context(options.start())) else { return Ok(None) };
    let generators: Vec<_> = expansions(&equations, &k)?;
    let mut found = None;
    if k.characteristic() == 0 {
        found = within_steps(&generators, FIRST_STEPS, &k)?;
        if found.is_none() {
            let Some(length) = affine_colength(curves, options)?.finite() else { return Ok(None) };
            found = if_degrees_allow(staircase_by_prime(&generators, length, &k))?;
        }
    }
    let found = found.map_or_else(|| staircase(&generators, &k), Ok)?;
    Ok(found.is_finite().then(|| found.monomials()).transpose()?)
}

/// Refuses three variables, whose ideal has a colength of its own that is not the one in a chart.
pub(crate) fn check_is_affine(variables: &[String]) -> Result<()> {
    let why = "a colength over the affine plane needs curves in two variables: set the third to 1";
    if variables.len() > 2 { Err(Error::Invalid(why.into())) } else { Ok(()) }
}

/// The curves that are not zero, once it is checked that all lie in one affine plane.
fn equations(curves: &[Curve]) -> Result<Vec<&Curve>> {
    let mut curves: Vec<_> = curves.iter().collect();
    curves.iter().try_for_each(|curve| check_is_affine(&curve.variables))?;
    if !curves.is_empty() {
        check_same_plane(&curves, None)?;
    }
    curves.retain(|curve| !curve.is_plainly_zero());
    Ok(curves)
}

fn expansions(curves: &[&Curve], k: &Field) -> Result<Vec<Poly2>> {
    let all = curves.iter().map(|curve| Ok(curve.expanded(k)?.affine));
    all.filter(|f| !f.as_ref().is_ok_and(Poly2::is_zero)).collect()
}

fn staircase(generators: &[Poly2], k: &Field) -> Result<Staircase> {
    let is_dense = generators.iter().all(|f| f.degree() <= DENSE_DEGREE);
    sparse::global(generators, &mut if is_dense { u64::MAX } else { MAX_SPARSE_STEPS }, k)
}

fn size(staircase: &Staircase) -> Multiplicity {
    if staircase.is_finite() { Multiplicity::Finite(staircase.size()) } else { Multiplicity::Infinite }
}

fn within_steps(generators: &[Poly2], mut steps: u64, k: &Field) -> Result<Option<Staircase>> {
    match sparse::global(generators, &mut steps, k) {
        Err(Error::Limit(Limit::StandardBasis)) => Ok(None),
        found => found.map(Some),
    }
}

/// The result, or `None` if the degrees are too high for gcds and resultants.
fn if_degrees_allow<T>(result: Result<T>) -> Result<Option<T>> {
    match result {
        Err(Error::Limit(Limit::Elimination | Limit::WorkingSize)) => Ok(None),
        result => result.map(Some),
    }
}

/// Three members of the ideal, of which the first two are coprime; `None` if the generators share a component.
/// The characteristic is 0, and the members are combinations with integer coefficients.
fn members(generators: &[Poly2], k: &Field) -> Result<Option<[Poly2; 3]>> {
    let mut sorted: Vec<_> = generators.iter().collect();
    sorted.sort_by_key(|f| f.degree());
    if sorted.iter().try_fold(Poly2::ZERO, |common, f| common.gcd(f, k))?.degree() > 0 {
        return Ok(None);
    }
    // No component of f divides all the others, so it divides Σ tⁿgₙ for only finitely many t.
    let (f, others) = (sorted[0], &sorted[1..]);
    let combination = |t: &Elem| others.iter().rev().fold(Poly2::ZERO, |sum, g| sum.scale(t, k).add(g, k));
    let mut t = Elem::ZERO;
    while f.gcd(&combination(&t), k)?.degree() > 0 {
        t = k.add(&t, &Elem::ONE);
    }
    Ok(Some([f.clone(), combination(&t), combination(&k.add(&t, &Elem::ONE))]))
}

/// A staircase modulo a prime, whose standard monomials are a basis in characteristic 0. `length` is the colength.
///
/// The ideal holds a resultant in x alone and one in y alone. Where the prime spares their leading coefficients, the
/// quotient is a finite module over the integers localised there. By Nakayama's lemma, what spans it modulo the prime
/// then spans it over the field.
fn staircase_by_prime(generators: &[Poly2], length: u64, k: &Field) -> Result<Staircase> {
    let Some([f, g, _]) = members(generators, k)?.filter(|_| length > 0) else { return Ok(Staircase::unit()) };
    let mut leading = Vec::new();
    for [f, g] in [[f.transposed(), g.transposed()], [f, g]] {
        check_degree(f.resultant_degree_bound(&g))?;
        leading.push(f.resultant(&g, k)?.leading().clone());
    }
    for embedding in Embedding::at_each(small_primes(), k) {
        let embedding = embedding?;
        let Some(images) = generators.iter().map(|f| embedding.curve(f)).collect::<Option<Vec<_>>>() else { continue };
        if leading.iter().all(|c| embedding.image(c).is_some_and(|image| image != 0)) {
            let found = staircase(&images, &embedding.field(k))?;
            if size(&found) == Multiplicity::Finite(length) {
                return Ok(found);
            }
        }
    }
    Err(Limit::Constant.into())
}

/// The sum of the local colengths, in characteristic 0.
fn sum_over_points(generators: &[Poly2], k: &Field) -> Result<Multiplicity> {
    if generators.iter().any(|f| f.degree() == 0) {
        return Ok(Multiplicity::Finite(0));
    }
    let Some([f, g, third]) = members(generators, k)? else { return Ok(Multiplicity::Infinite) };
    let Lines { shear, simple: mut total, others } = Lines::fewest(generators, [&f, &g, &third], k)?;
    if others.is_constant() {
        return Ok(Multiplicity::Finite(total));
    }
    if others.degree() * k.degree() >= LONG_DEGREE
        && let Some(found) = within_steps(generators, SECOND_STEPS, k)?
    {
        return Ok(size(&found));
    }
    let others = Poly2::from_rows([others]);
    let generators = generators.iter().map(|f| f.sheared(&shear, k)).collect::<Result<Vec<_>>>()?;
    for zero in common_zeros(&f.sheared(&shear, k)?, &g.sheared(&shear, k)?, Some(&others), k)? {
        let (_, at) = zero.in_chart()?;
        if !others.evaluate(&at, &zero.field)?.is_zero() {
            continue;
        }
        let Some(length) = local_colength(generators.clone(), &at, &zero.field)?.finite() else {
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
                if let Some(length) = expected.finite() {
                    assert_eq!(staircase_by_prime(&generators, length, k).unwrap(), staircase(&generators, k).unwrap());
                }
            }
        }
    }

    #[test]
    fn many_simple_points_are_counted_as_in_a_groebner_basis_modulo_a_prime() {
        let (random, k, small) = (&mut Random::new(5), &Field::rationals(), &Field::prime(32003));
        for round in 0..16 {
            // The third generator passes through the zeros of a and c, and perhaps through some of those of b and c.
            let [a, b, c, d] = [3, 2, 3, 2].map(|degree| random_poly2(k, random, 5, 0, degree));
            let third = a.mul(&d, k).unwrap().add(&c.mul(&c, k).unwrap(), k);
            let mut generators = vec![a.mul(&b, k).unwrap(), c, third];
            if round % 2 == 1 {
                generators = generators.iter().map(|f| f.map_exponents(|i, j| (i, 2 * j))).collect();
            }
            let embedding = Embedding::of_prime_field(small.modular().unwrap());
            let images: Vec<_> = generators.iter().map(|f| embedding.curve(f).unwrap()).collect();
            assert_eq!(
                sum_over_points(&generators, k).unwrap(),
                size(&staircase(&images, small).unwrap()),
                "{generators:?}"
            );
        }
    }

    #[test]
    fn a_prime_that_moves_a_point_to_infinity_gives_no_basis() {
        // The points are (0, 0) and (0, 1/p). Modulo p the second is lost, and x is no longer zero.
        let (k, p) = (&Field::rationals(), (1 << 31) - 1);
        let generators = [&[(p, 0, 2), (-1, 0, 1)][..], &[(1, 2, 0)], &[(p, 1, 0)]].map(|terms| poly2(k, terms));
        assert_eq!(staircase_by_prime(&generators, 2, k).unwrap().monomials().unwrap(), [[0, 0], [0, 1]]);
    }

    #[test]
    fn sparse_generators_of_huge_degree_are_counted_or_refused() {
        let k = &Field::prime(7);
        let n = 1_000_000_000;
        let cheap = [poly2(k, &[(1, n, 0), (-1, 1, 0)]), poly2(k, &[(1, 1, 1)]), poly2(k, &[(1, 0, n), (-1, 0, 1)])];
        assert_eq!(staircase(&cheap, k).unwrap().size(), 2 * n - 1);
        let costly = [poly2(k, &[(1, n, 0), (-1, 0, 0)]), poly2(k, &[(1, 1, 0), (-2, 0, 1)])];
        assert!(matches!(sparse::global(&costly, &mut 1000, k), Err(Error::Limit(Limit::StandardBasis))));
    }
}
