//! The Weierstrass semigroup, from the orders of the holomorphic differentials.

use super::adjoints::Model;
use super::kernel::kernel;
use super::vectors::check_size;
use crate::arithmetic::field::Elem;
use crate::curve::{Curve, Point, check_same_plane};
use crate::error::{Error, Result};
use crate::germs::branches::place::Place;
use crate::options::Options;

/// Returns the minimal generators, rising, of the Weierstrass semigroup of `f` at `point`.
///
/// That is the set of pole orders of the functions with no other pole. It depends on the whole curve, unlike the local
/// [`semigroup`](crate::BranchInvariants::semigroup) of a branch.
///
/// ```
/// use imult::{Options, Parser, weierstrass_semigroup};
///
/// let parser = Parser::new(&"GF(8)".parse()?);
/// let klein = parser.curve("x^3*y + y^3 + x")?;
/// assert_eq!(weierstrass_semigroup(&klein, &parser.point("0, 0")?, &Options::default())?, [3, 5, 7]);
/// # Ok::<(), imult::Error>(())
/// ```
///
/// # Errors
/// The curve must be reduced and absolutely irreducible, and have exactly one branch at the point. The work may reach a
/// [`Limit`](crate::Limit).
pub fn weierstrass_semigroup(f: &Curve, point: &Point, options: &Options) -> Result<Vec<u64>> {
    check_same_plane(&[f], Some(point))?;
    let model = Model::new(f, options)?;
    let places = Place::all_at(&model.curve, point, &model.k)?;
    match places.iter().map(|place| place.conjugates).sum() {
        0 => Err(Error::Invalid("the point is not on the curve, so it has no Weierstrass semigroup".into())),
        1_u64 => generators(&gaps(&model, &places[0])?),
        count => Err(Error::Invalid(format!(
            "the curve has {count} branches at the point, and a Weierstrass semigroup needs a point with one"
        ))),
    }
}

/// The gaps at a place of degree 1, rising: n is one if a holomorphic differential vanishes there n − 1 times.
pub(super) fn gaps(model: &Model, place: &Place) -> Result<Vec<u64>> {
    let (g, k) = (model.genus, &model.k);
    if g < 2 {
        return Ok((1..=g).collect());
    }
    let (adjoints, conductor) = (model.canonical()?, place.conductor);
    if let Some(leads) = adjoints.distinct_orders(place, conductor + 2 * g - 1)?
        && leads.len() as u64 == g
    {
        return Ok(leads.into_iter().map(|(order, _)| order + 1 - conductor).collect());
    }
    // The orders of the differentials are the powers of t whose coefficients do not follow from those before.
    let gaps_up_to = |last: u64| -> Result<Vec<u64>> {
        check_size(last as usize, g as usize)?;
        let rows = adjoints.coefficients(&mut place.expansion(conductor + last)?, conductor as usize, k)?;
        let series = (0..g as usize).map(|n| rows.iter().map(|row| row[n].clone()).collect::<Vec<Elem>>());
        let mut is_gap = vec![true; last as usize];
        for relation in kernel(series.collect(), last as usize, k)? {
            is_gap[relation[relation.len() - 1].0] = false;
        }
        Ok((1..=last).filter(|&n| is_gap[n as usize - 1]).collect())
    };
    // In characteristic 0 nearly every point has the gaps 1, …, g, and there the further terms are long.
    let mut gaps = if k.characteristic() == 0 { gaps_up_to(g)? } else { Vec::new() };
    if gaps.len() as u64 != g {
        gaps = gaps_up_to(2 * g - 1)?;
    }
    match gaps.len() as u64 == g {
        true => Ok(gaps),
        false => Err(Error::Internal(format!("found {} gaps on a curve of genus {g}", gaps.len()))),
    }
}

/// The minimal generators of the numbers that are no `gaps`, which must be closed under addition.
fn generators(gaps: &[u64]) -> Result<Vec<u64>> {
    // A generator is at most the last gap plus the least member.
    let end = gaps.last().map_or(0, |&last| last as usize) + gaps.len() + 1;
    let (mut is_sum, mut generators) = (vec![false; end + 1], Vec::new());
    is_sum[0] = true;
    for n in 1..=end {
        match (gaps.binary_search(&(n as u64)).is_ok(), is_sum[n]) {
            (true, true) => return Err(Error::Internal("a gap is a sum of pole orders".into())),
            (false, false) => {
                generators.push(n as u64);
                (n..=end).for_each(|sum| is_sum[sum] |= is_sum[sum - n]);
            }
            _ => {}
        }
    }
    Ok(generators)
}
