//! A coordinate as the generator of a large orbit in characteristic 0, where that makes every number short.
//!
//! The guess comes from linear algebra modulo one prime, and is proved by substitution.

use super::zero::Zero;
use crate::arithmetic::field::{Algebra, Elem, Field, Lift};
use crate::arithmetic::linear::solve;
use crate::arithmetic::poly::{Poly, adjoin_root};
use crate::arithmetic::words::primes;
use crate::error::Result;

/// The highest degree over Q at which this is tried. The cost is its cube.
const MOST_DEGREE: usize = 256;

/// The minimal polynomial of a generator, and the two affine coordinates as polynomials in it.
type Written = (Poly, [Poly; 2]);

/// The orbit of `zero`, whose field is a simple extension of `k`, in terms of x or y. `None` if that is so already, if
/// neither generates, or if a number would have more than about 30 bits.
pub(super) fn by_a_coordinate(zero: &Zero, k: &Field) -> Result<Option<Written>> {
    let field = &zero.field;
    let ring = primes().next().filter(|_| k.characteristic() == 0 && field.degree() <= MOST_DEGREE);
    let Some(algebra) = &ring.and_then(|ring| Algebra::new(field, ring)) else { return Ok(None) };
    let images = || {
        let [x, y, z] = &zero.coordinates;
        let affine = algebra.scale(&algebra.inv(&algebra.image([z])?)?, &algebra.image([x, y])?);
        Some([affine, algebra.image([&field.generator()])?].concat())
    };
    let Some(images) = images() else { return Ok(None) };
    let images: Vec<_> = images.chunks(algebra.degree()).collect();
    if images[..2].contains(&images[2]) {
        return Ok(None);
    }
    for generator in &images[..2] {
        if let Some([power, x, y, root]) = in_powers(generator, &images, algebra, k)? {
            let guess = (Poly::one().raised(zero.degree_over(k)).sub(&power, k), [x, y]);
            if is_isomorphism(zero, &guess, &root, k)? {
                return Ok(Some(guess));
            }
        }
    }
    Ok(None)
}

/// A guess at the first dependent power of `generator`, and at the three `others`, as polynomials in it over `k`.
fn in_powers(generator: &[u64], others: &[&[u64]], algebra: &Algebra, k: &Field) -> Result<Option<[Poly; 4]>> {
    let (size, count) = (algebra.degree(), algebra.degree() / k.degree());
    let basis: Vec<Vec<u64>> = (0..k.degree()).map(|unit| (0..size).map(|n| u64::from(n == unit)).collect()).collect();
    let (mut power, mut columns) = (algebra.one(), Vec::new());
    for _ in 0..count {
        k.check()?;
        columns.extend(basis.iter().map(|unit| algebra.scale(unit, &power)));
        power = algebra.scale(generator, &power);
    }
    columns.extend([&power[..]].iter().chain(others).map(|column| column.to_vec()));
    let rows = (0..size).map(|n| columns.iter().map(|column| column[n]).collect()).collect();
    let Some(rows) = solve(rows, &algebra.ring(), k.context())? else { return Ok(None) };
    let guess = |column: usize| {
        let words: Vec<_> = rows.iter().map(|row| row[column]).collect();
        Lift::new().push(&words, algebra.ring(), k).map(Poly::new)
    };
    Ok((0..4).map(guess).collect::<Option<Vec<_>>>().and_then(|guesses| guesses.try_into().ok()))
}

/// Whether sending the generator of the field of `zero` to `root` maps its point to this one. A homomorphism from
/// a field to an algebra of the same dimension is an isomorphism, so the modulus is then irreducible.
fn is_isomorphism(zero: &Zero, (modulus, point): &Written, root: &Poly, k: &Field) -> Result<bool> {
    // Nothing is inverted in this algebra, so it does no harm if it turns out to be no field.
    let (level, (algebra, _)) = (zero.field.height(), adjoin_root(modulus, k));
    let element = |f: &Poly| Elem::from_coefficients(level, f.coefficients().to_vec());
    let image = |f: &[Elem]| k.check().map(|()| Poly::new(f.to_vec()).evaluate(&element(root), &algebra));
    if !image(&zero.field.levels()[level as usize - 1].modulus)?.is_zero() {
        return Ok(false);
    }
    let z = image(zero.coordinates[2].coefficients(level))?;
    for (old, new) in zero.coordinates[..2].iter().zip(point) {
        if image(old.coefficients(level))? != algebra.mul(&z, &element(new)) {
            return Ok(false);
        }
    }
    Ok(true)
}
