//! The last check of a list of orbits: each is put back into the equations.
//!
//! Over a finite field the check is exact. In characteristic 0 it is made modulo a prime that no search uses, in the
//! image of the orbit's field. That image need not be a field, so no root has to be found in it.

use std::collections::BTreeMap;

use super::Orbit;
use crate::arithmetic::field::{Algebra, Field, Modular};
use crate::arithmetic::poly::Poly2;
use crate::arithmetic::words::spare_primes;
use crate::curve::Point;
use crate::error::{Error, Result};

/// Fails unless every orbit is a zero of the `equations`, which are given for each chart of the plane.
pub(crate) fn check_orbits<'a>(
    orbits: impl Iterator<Item = &'a Orbit>,
    equations: impl Fn(usize) -> Vec<Poly2>,
    k: &Field,
) -> Result<()> {
    let mut by_chart = [const { None }; 3];
    for Orbit { point, .. } in orbits {
        let chart = point.coordinates.iter().rposition(|c| !c.is_zero()).unwrap_or(2);
        let equations = by_chart[chart].get_or_insert_with(|| equations(chart));
        let mut rings = k.modular().into_iter().chain(spare_primes().take_while(|_| k.characteristic() == 0));
        if rings.find_map(|ring| all_vanish(equations, point, chart, ring, k).transpose()).transpose()? != Some(true) {
            return Err(Error::Internal("a point that was found does not satisfy the equations".into()));
        }
    }
    Ok(())
}

/// `None` if the prime divides a denominator, or the coordinate of the `chart` is no unit modulo it.
fn all_vanish(equations: &[Poly2], point: &Point, chart: usize, ring: Modular, k: &Field) -> Result<Option<bool>> {
    k.check()?;
    let Some(algebra) = &Algebra::new(&point.field, ring) else { return Ok(None) };
    let Some(at) = in_chart(point, chart, algebra) else { return Ok(None) };
    let (x, y) = at.split_at(algebra.degree());
    // A product with the generator of the field is cheap. The other coordinate's powers are found once for all equations.
    let weight = |words: &[u64]| words.iter().filter(|&&word| word != 0).count();
    let transposed: Option<Vec<_>> = (weight(x) < weight(y)).then(|| equations.iter().map(Poly2::transposed).collect());
    let (equations, x, y) = transposed.as_deref().map_or((equations, x, y), |equations| (equations, y, x));
    let mut powers: BTreeMap<_, _> = equations.iter().flat_map(Poly2::terms).map(|term| (term.i, Vec::new())).collect();
    let (mut exponent, mut last) = (0, algebra.one());
    for (&next, power) in &mut powers {
        k.check()?;
        (exponent, last) = (next, times_power(last, x, next - exponent, algebra));
        power.clone_from(&last);
    }
    for f in equations {
        // Horner's rule in y.
        let mut terms: Vec<_> = f.terms().iter().collect();
        terms.sort_unstable_by_key(|term| std::cmp::Reverse(term.j));
        let (mut exponent, mut value) = (f.degree_y(), vec![0; algebra.degree()]);
        for term in terms {
            if term.j < exponent {
                k.check()?;
                (exponent, value) = (term.j, times_power(value, y, exponent - term.j, algebra));
            }
            let Some(c) = algebra.image([&term.c]) else { return Ok(None) };
            algebra.add_scaled(&mut value, &c, &powers[&term.i]);
        }
        if times_power(value, y, exponent, algebra).iter().any(|&word| word != 0) {
            return Ok(Some(false));
        }
    }
    Ok(Some(true))
}

/// The images of the two affine coordinates of a projective point.
fn in_chart(point: &Point, chart: usize, algebra: &Algebra) -> Option<Vec<u64>> {
    let others = algebra.image((0..3).filter(|&n| n != chart).map(|n| &point.coordinates[n]))?;
    Some(algebra.scale(&algebra.inv(&algebra.image([&point.coordinates[chart]])?)?, &others))
}

fn times_power(value: Vec<u64>, base: &[u64], exponent: u64, algebra: &Algebra) -> Vec<u64> {
    match exponent {
        0 => value,
        1 => algebra.scale(base, &value),
        _ => algebra.scale(&algebra.pow(base, exponent), &value),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arithmetic::field::Elem;
    use crate::arithmetic::random::Random;
    use crate::plane::points::testing::curve;
    use crate::testing::{fields, random_poly2};
    use crate::{Options, intersections};

    #[test]
    fn the_check_agrees_with_exact_substitution() {
        let (random, mut seen) = (&mut Random::new(1), [0; 2]);
        for k in fields() {
            for _ in 0..6 {
                let [f, g, h] = [3, 3, 2].map(|degree| curve(random_poly2(&k, random, 4, 0, degree), &k));
                for (orbit, _) in intersections(&f.curve(), &g.curve(), &Options::default()).unwrap().orbits() {
                    let (chart, at) = orbit.point.in_chart().unwrap();
                    for curve in [&f, &h] {
                        let is_on = curve.in_chart(chart).evaluate(&at, orbit.field()).unwrap() == Elem::ZERO;
                        let checked = check_orbits([orbit].into_iter(), |n| vec![curve.in_chart(n).into_owned()], &k);
                        assert_eq!(checked.is_ok(), is_on, "{curve} at {}", orbit.point);
                        seen[usize::from(is_on)] += 1;
                    }
                }
            }
        }
        assert!(seen.iter().all(|&count| count > 50), "{seen:?}");
    }
}
