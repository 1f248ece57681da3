//! The shared points of curves that are kept as formulas, as far as their jets show them.

use super::BlowupTree;
use crate::arithmetic::circuit::{Jet, Jets, Size};
use crate::arithmetic::context::within_limits;
use crate::arithmetic::field::Elem;
use crate::arithmetic::poly::{MultiPoly, Poly2};
use crate::error::{Error, Result};
use crate::germs::blowup;
use crate::germs::formula::Local;
use crate::germs::intersection;
use crate::germs::resolution::shared::shared_points;
use crate::limits::Limit;
use crate::multiplicity::Multiplicity;

/// The jets that are tried first. They have all the terms that are shown.
const FIRST_JET: u64 = 12;
/// The work after which a longer jet is given up. The multiplicity is known already, so that only shortens the listing.
const JET_WORK: u64 = 1 << 29;

impl BlowupTree {
    /// Fills in an empty tree. New generators avoid the `taken` names.
    pub(super) fn grow_from_formulas(&mut self, local: &Local, taken: &[String]) -> Result<()> {
        self.multiplicity = intersection::formula::multiplicity(local, None)?;
        let total = match self.multiplicity {
            Multiplicity::Finite(total @ 1..) => total,
            Multiplicity::Finite(_) => {
                self.incident = [0, 1].map(|n| !local.factors[n].is_empty());
                return Ok(());
            }
            Multiplicity::Infinite => {
                self.common_factor = common_factor(local)?;
                return Ok(());
            }
        };
        self.omits_units = local.has_units;
        let (equations, k) = (local.equations()?, &local.k);
        let small = |output| equations.part(&[output]).expand_if(Size::is_modest, k);
        if let (Some(f), Some(g)) = (small(equations.outputs[0])?, small(equations.outputs[1])?) {
            return self.grow([f, g].map(MultiPoly::into_poly2).each_ref(), &local.at, taken, k);
        }
        for n in (0..u32::BITS).map(|doublings| FIRST_JET << doublings) {
            let nodes = k.within_work(JET_WORK, |k| {
                let jets = equations.run(&Jets::at(&local.at, n, k))?;
                let [f, g]: [&Jet; 2] = [&jets[0], &jets[1]];
                if [f, g].map(|jet| &jet.terms).into_iter().any(Poly2::is_zero) {
                    return Ok(Vec::new());
                }
                shared_points([&f.terms, &g.terms], [f.precision, g.precision], &[Elem::ZERO; 2], total, taken, k)
            });
            match nodes {
                Ok(Some(nodes)) => self.list(nodes),
                Ok(None) | Err(Error::Limit(Limit::WorkingSize | Limit::Constant)) => break,
                Err(error) => return Err(error),
            }
            if self.unlisted() == 0 {
                break;
            }
        }
        Ok(())
    }
}

/// A curve through the point that divides a small factor of each.
fn common_factor(local: &Local) -> Result<Option<Poly2>> {
    let small = |n: usize| local.factors[n].iter().flat_map(|factor| &factor.terms);
    for (f, g) in small(0).flat_map(|f| small(1).map(move |g| (f, g))) {
        if blowup::multiplicity(f, g, &local.at, &local.k)? == Multiplicity::Infinite {
            return Ok(within_limits(f.gcd(g, &local.k))?.map(|gcd| gcd.unit_normal(&local.k)));
        }
    }
    Ok(None)
}
