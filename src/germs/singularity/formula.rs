//! The invariants of a curve that is kept as a formula.

use super::cone::{Cone, readable};
use super::{CHEAP_TJURINA, Singularity};
use crate::arithmetic::field::Field;
use crate::arithmetic::poly::Poly2;
use crate::curve::{Curve, Point, whole_plane};
use crate::error::{Error, Result};
use crate::germs::formula::{Finding, Local, by_jets};
use crate::germs::resolution::cluster::Cluster;
use crate::germs::resolution::embedded::Embedded;
use crate::germs::{colength, intersection};
use crate::limits::Limit;
use crate::multiplicity::Multiplicity;

/// The work that a Tjurina number may take when it was not asked for.
const TJURINA_WORK: u64 = 1 << 26;

pub(super) fn singularity(curve: &Curve, point: &Point, k: &Field) -> Result<Singularity> {
    let local = Local::new(&[curve], point, k)?;
    let Some((cluster, cone)) = shape(&local)? else {
        return Singularity::new(None, Cone::of_factors(&local)?, &curve.variables, point, k);
    };
    let (is_tame, delta) = (cluster.is_tame_in(k.characteristic()), cluster.delta());
    let mut found = Singularity::new(Some(cluster), Cone::from(readable(&cone, k)), &curve.variables, point, k)?;
    if !is_tame && found.milnor > Multiplicity::Finite(1) {
        found.milnor = milnor(curve, point, k)?;
    }
    if found.tjurina.is_none() && 2 * delta <= CHEAP_TJURINA[0] {
        found.tjurina = local.k.within_work(TJURINA_WORK, |_| colength::formula::tjurina(&local)).or_else(unasked)?;
    }
    Ok(found)
}

/// The resolution of the first curve with its lowest terms, or `None` on a repeated component.
pub(super) fn shape(local: &Local) -> Result<Option<(Cluster, Poly2)>> {
    if local.factors[0].iter().any(|f| f.terms.as_ref().is_some_and(Poly2::is_zero)) {
        return Err(whole_plane());
    }
    if local.shows_repeated_factor()? {
        return Ok(None);
    }
    by_jets(&local.equations()?, &local.at, &local.k, |jets, at, k| {
        let jet = &jets[0];
        if jet.terms.is_zero() {
            return if jet.is_exact() { Err(whole_plane()) } else { Ok(Finding::Unclear) };
        }
        let (cluster, cone) = Embedded::shape(&jet.terms, at, k)?;
        let enough = cluster.as_ref().map_or(u64::MAX, Cluster::determinacy);
        Ok(match jet.precision >= enough {
            true => Finding::Decided(cluster.map(|cluster| (cluster, cone)), enough),
            false => cluster.map_or(Finding::Unclear, |_| Finding::Needs(enough)),
        })
    })
}

/// The intersection multiplicity of the two partial derivatives; 0 off the curve.
pub(crate) fn milnor(curve: &Curve, point: &Point, k: &Field) -> Result<Multiplicity> {
    let local = Local::new(&[curve], point, k)?;
    if !local.holds_point()? {
        return Ok(Multiplicity::Finite(0));
    }
    if local.shows_repeated_factor()? {
        return Ok(Multiplicity::Infinite);
    }
    // In characteristic p, a unit may change the Milnor number.
    let f = if k.characteristic() == 0 { local.equations()? } else { local.program };
    let polars = [f.with_derivative(0, k)?.1, f.with_derivative(1, k)?.1];
    intersection::formula::multiplicity(&Local::of_circuits(&polars, local.at, &local.k)?, None)
}

/// A limit on what nobody asked for is no error.
fn unasked<T>(error: Error) -> Result<Option<T>> {
    match error {
        Error::Limit(limit) if limit != Limit::Time => Ok(None),
        other => Err(other),
    }
}
