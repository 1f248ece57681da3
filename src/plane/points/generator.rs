//! One short generator for the field of an orbit.

use super::short::by_a_coordinate;
use super::zero::Zero;
use crate::arithmetic::field::{Elem, Field, Int};
use crate::arithmetic::linear::solve;
use crate::arithmetic::poly::Poly;
use crate::arithmetic::random::Random;
use crate::error::Result;

/// Up to this degree, each coordinate is tried as the generator.
const SEARCH_DEGREE: usize = 8;
/// Up to this degree, an affine point ends in 1, unless a quotient would have more bits than the next constant.
const AFFINE_DEGREE: usize = 16;
/// Above this estimate of the bits in one coefficient of a quotient, a point over Q is left as it was found.
const LONG_BITS: u64 = 4096;
/// Up to this estimate of the bits in one coefficient of a quotient, dividing by the last coordinate is tried.
const QUOTIENT_BITS: u64 = 1024;
/// Squares of the numbers below this are taken out of a square root.
const TRIAL_DIVISORS: u64 = 2000;

/// A point whose coordinates are polynomials, over the curves' field, in one root of `modulus`.
pub(super) struct Presentation {
    pub(super) modulus: Poly,
    pub(super) coordinates: [Poly; 3],
}

impl Presentation {
    /// The shortest form of `zero` over `k` that is easy to find.
    pub(super) fn of(mut zero: Zero, k: &Field) -> Result<Self> {
        let degree = zero.degree_over(k);
        if degree == 1 {
            let coordinates = affine(&zero).map(Poly::constant);
            return Ok(Self { modulus: Poly::one().raised(1), coordinates });
        }
        let is_simple = zero.field.height() == k.height() + 1;
        if is_simple && (degree > SEARCH_DEGREE || degree > 2 && is_long(&zero)) {
            return Ok(match by_a_coordinate(&zero, k)? {
                Some((modulus, [x, y])) => Self { modulus, coordinates: [x, y, Poly::one()] },
                None => Self::as_found(zero, k),
            });
        }
        zero.coordinates = affine(&zero);
        if degree == 2 && k.characteristic() == 0 && k.height() == 0 {
            return Ok(Self::by(&square_root(&zero.field), &zero, k)?.unwrap_or_else(|| Self::as_found(zero, k)));
        }
        let ([x, y, _], field) = (&zero.coordinates, &zero.field);
        let mut found = Vec::new();
        for generator in [x, y].into_iter().filter(|c| c.level() > k.height()) {
            found.extend(Self::by(generator, &zero, k)?);
        }
        if let Some(best) = found.into_iter().min_by_key(|candidate| candidate.size(k)) {
            return Ok(best);
        }
        // All but finitely many x + ty generate. A finite field may lack such a t, but not generators.
        let (mut random, mut t) = (Random::new(0), 1_u64);
        loop {
            let generator = match k.modular() {
                Some(ring) if t >= ring.p() => field.random(&mut random, 0),
                _ => field.add(x, &field.mul(&field.integer(t), y)),
            };
            if let Some(presentation) = Self::by(&generator, &zero, k)? {
                return Ok(presentation);
            }
            t += 1;
        }
    }

    /// Keeps the generator of a simple extension.
    pub(super) fn as_found(zero: Zero, k: &Field) -> Self {
        let (field, level) = (&zero.field, zero.field.height());
        let modulus = Poly::new(field.levels()[level as usize - 1].modulus.clone());
        let written = |coordinates: [Elem; 3]| Self {
            modulus: modulus.clone(),
            coordinates: coordinates.map(|c| Poly::new(c.coefficients(level).to_vec())),
        };
        let z = &zero.coordinates[2];
        if k.characteristic() > 0 || z.level() < level || modulus.degree() <= AFFINE_DEGREE && !is_long(&zero) {
            return written(affine(&zero));
        }
        let mut scale = field.primitive_scale(&zero.coordinates);
        if Poly::new(z.coefficients(level).to_vec()).leading().as_ratio().is_some_and(|(n, _)| n.is_negative()) {
            scale = field.neg(&scale);
        }
        let projective = written(zero.coordinates.each_ref().map(|c| field.mul(c, &scale)));
        if quotient_bits(projective.coordinates[2].coefficients(), modulus.coefficients()) > QUOTIENT_BITS {
            return projective;
        }
        std::cmp::min_by_key(written(affine(&zero)), projective, |candidate| candidate.size(k))
    }

    /// The point in terms of `generator`, unless that generates only a subfield.
    fn by(generator: &Elem, zero: &Zero, k: &Field) -> Result<Option<Self>> {
        let (field, n) = (&zero.field, zero.degree_over(k));
        crate::limits::dense_length((n * field.degree()) as u64)?;
        // The columns hold the first n powers, and then the four elements to be written in that basis.
        let mut rows = vec![Vec::with_capacity(n + 4); n];
        let powers = std::iter::successors(Some(Elem::ONE), |power| Some(field.mul(power, generator)));
        for element in powers.take(n + 1).chain(zero.coordinates.iter().cloned()) {
            k.check()?;
            let flat = field.coordinates(&element);
            rows.iter_mut().zip(flat.chunks(k.degree())).for_each(|(row, chunk)| row.push(k.element(chunk)));
        }
        let Some(rows) = solve(rows, k, k.context())? else { return Ok(None) };
        let solution = |column: usize| rows.iter().map(|row| row[column].clone()).collect::<Poly>();
        Ok(Some(Self { modulus: Poly::one().raised(n).sub(&solution(0), k), coordinates: [1, 2, 3].map(solution) }))
    }

    /// About the length in print.
    fn size(&self, k: &Field) -> u64 {
        let modulus = self.modulus.primitive(k);
        let mut size = 0;
        for c in self.coordinates.iter().chain([&modulus]).flat_map(Poly::coefficients) {
            c.for_each_ratio(&mut |n, d| size += if n.is_zero() { 0 } else { n.bits() + d.bits() + 8 });
        }
        size
    }
}

/// An estimate of the bits in one coefficient of a quotient by `z` modulo `modulus`.
fn quotient_bits(z: &[Elem], modulus: &[Elem]) -> u64 {
    let bits = |p: &[Elem]| p.iter().map(Elem::bits).max().unwrap_or(0);
    (modulus.len() as u64 - 1) * bits(z) + (z.len() as u64).saturating_sub(1) * bits(modulus)
}

/// Whether `zero` lies in a simple extension of Q, in which dividing by its last coordinate would be long.
fn is_long(zero: &Zero) -> bool {
    let z = zero.coordinates[2].coefficients(1);
    matches!(zero.field.levels(), [only] if z.len() > 1 && quotient_bits(z, &only.modulus) > LONG_BITS)
}

/// The coordinates divided by the last, unless that is zero.
fn affine(zero: &Zero) -> [Elem; 3] {
    let ([x, y, z], field) = (&zero.coordinates, &zero.field);
    if z.is_zero() || z.is_one() {
        return zero.coordinates.clone();
    }
    let inverse = field.inv(z);
    [field.mul(x, &inverse), field.mul(y, &inverse), Elem::ONE]
}

/// The element of a quadratic field whose square is an integer without small square factors.
fn square_root(field: &Field) -> Elem {
    let half_trace = field.div(&field.levels()[0].modulus[1], &field.integer(-2_i64));
    let root = field.sub(&field.generator(), &half_trace);
    let square = field.mul(&root, &root);
    let Some((numerator, denominator)) = square.as_ratio() else { return root };
    let (mut radicand, mut outside) = (numerator * denominator, Int::ONE);
    // The denominator is often a square, of any size.
    let whole = Int::from(denominator.to_big().sqrt());
    for divisor in [whole].into_iter().filter(|n| !n.is_one()).chain((2..TRIAL_DIVISORS).map(Int::from)) {
        let divisor_squared = &divisor * &divisor;
        while radicand.div_rem(&divisor_squared).1.is_zero() {
            (radicand, outside) = (radicand.div_exact(&divisor_squared), &outside * &divisor);
        }
    }
    let whole = Int::from(radicand.abs().to_big().sqrt());
    if &whole * &whole == radicand.abs() {
        outside = &outside * &whole;
    }
    field.mul(&root, &Elem::ratio(denominator, &outside))
}
