//! A parametrisation over a finite field, where a curve of genus 0 always has a place of degree 1.

use super::binary::{combination, padded};
use super::map::{Map, unproved};
use super::wrong_genus;
use crate::arithmetic::factor::roots;
use crate::arithmetic::field::{Elem, Field};
use crate::arithmetic::linear::{null_space, row_reduce};
use crate::arithmetic::poly::Poly;
use crate::arithmetic::poly::series::inverse;
use crate::arithmetic::random::Random;
use crate::curve::{Expanded, Point};
use crate::error::Result;
use crate::germs::branches::place::Place;
use crate::options::Options;
use crate::places::divisors::Model;

/// Fails unless the curve, which is no line, is absolutely irreducible and has genus 0. The result is not yet proved.
pub(super) fn parametrize(curve: &Expanded, options: &Options, k: &Field) -> Result<Map> {
    let model = Model::new(&curve.clone().into(), &options.until(k.context().deadline))?;
    if model.genus > 0 {
        return Err(wrong_genus(model.genus));
    }
    // The adjoints cut out all divisors of some degree n. So they have each order from 0 to n at the place, beyond the
    // conductor, and the quotient of the last two has a single zero.
    let (d, degree) = (curve.degree as usize, curve.degree.max(3) - 2);
    let (adjoints, place, terms) = (model.adjoints(degree)?, place(curve, k)?, 2 * d + 1);
    let (n, conductor) = (adjoints.len() - 1, place.conductor as usize);
    let mut along = place.expansion((conductor + n + terms) as u64)?;
    let series = |form| Ok(padded(&along.form(form, degree)?.lowered(conductor), n + terms - 1).collect());
    let mut rows = adjoints.iter().map(series).collect::<Result<Vec<Vec<_>>>>()?;
    if row_reduce(&mut rows, n + 1, k, k.context())?.len() <= n {
        return Err(unproved());
    }
    let [below, above] = [n - 1, n].map(|row| Poly::new(rows[row][n - 1..].to_vec()));
    let t = above.mul_low(&inverse(&below, &Elem::ONE, terms, &|a, b, n| a.mul_low(b, n, k), k), terms, k);
    let mut coordinate = |monomial| along.monomial(monomial, 1);
    let coordinates = in_powers_of(&t, [coordinate([1, 0])?, coordinate([0, 1])?, coordinate([0, 0])?], terms, k)?;
    // Padé's approximation: a common denominator of degree d leaves no terms from d + 1 to 2d.
    let conditions = |c: &Poly| -> Vec<Vec<_>> {
        (d + 1..terms).map(|n| (0..=d).map(|i| c.coefficient(n - i).clone()).collect()).collect()
    };
    let denominator = null_space(coordinates.iter().flat_map(conditions).collect(), d + 1, k, k.context())?.pop();
    let denominator = Poly::new(denominator.ok_or_else(unproved)?);
    Ok(Map { forms: coordinates.map(|c| c.mul_low(&denominator, d + 1, k)) })
}

/// The first `terms` coefficients of three series, in the powers of a series `t` that starts with the variable itself.
fn in_powers_of(t: &Poly, mut series: [Poly; 3], terms: usize, k: &Field) -> Result<[Poly; 3]> {
    let (mut found, mut power) = ([const { Vec::new() }; 3], Poly::one());
    for n in 0..terms {
        k.check()?;
        for (rest, found) in series.iter_mut().zip(&mut found) {
            found.push(rest.coefficient(n).clone());
            *rest = combination([(&Elem::ONE, &*rest), (&k.neg(&found[n]), &power)].into_iter(), k);
        }
        power = power.mul_low(t, terms, k);
    }
    Ok(found.map(Poly::new))
}

/// A place of degree 1, from one line after another. In a small field they may all be at singular points or at infinity.
fn place(curve: &Expanded, k: &Field) -> Result<Place> {
    let (rows, random) = (curve.affine.rows()?, &mut Random::new(1));
    let mut attempts = 0_u64;
    loop {
        k.check()?;
        attempts += 1;
        let (mut points, x, z, section) = if attempts == 16 {
            let mut section = vec![Elem::ZERO; curve.degree as usize + 1];
            curve.form_at_infinity(0).into_terms().into_iter().for_each(|term| section[term.j as usize] = term.c);
            let top = section[curve.degree as usize].is_zero().then(|| vec![Elem::ZERO, Elem::ONE, Elem::ZERO]);
            (Vec::from_iter(top), Elem::ONE, Elem::ZERO, Poly::new(section))
        } else {
            let x = k.random(random, 0);
            (Vec::new(), x.clone(), Elem::ONE, rows.iter().map(|row| row.evaluate(&x, k)).collect())
        };
        points.extend(roots(&section, k)?.into_iter().map(|y| vec![x.clone(), y, z.clone()]));
        for coordinates in points {
            let places = Place::all_at(curve, &Point { field: k.clone(), coordinates }, k)?;
            if let Some(place) = places.into_iter().find(|place| place.conjugates == 1) {
                return Ok(place);
            }
        }
    }
}
