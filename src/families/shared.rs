//! Whether the generic members of two families share a component through the origin.

use super::equation::Equation;
use super::gcd::{gcd, with_at_least};
use super::values::Values;
use crate::arithmetic::field::{Elem, Field};
use crate::arithmetic::random::Random;
use crate::error::Result;
use crate::germs::blowup;
use crate::multiplicity::Multiplicity;

/// The members that are tried before a gcd in all the variables. One finite value spares it.
const FEW_MEMBERS: u64 = 3;
/// More members than this cost more than that gcd: the curves then have huge exponents and few terms.
const MANY_MEMBERS: u64 = 1 << 13;
/// Small values of a parameter are often special, so the search starts here.
const FIRST_VALUE: u64 = 11;

/// No member meets less often than the generic one. And with one parameter, a finite generic value leaves at most
/// `bound` infinite ones: the roots of a resultant's coefficient, of a shared factor's constant term, or of a content.
pub(super) fn share_a_component(pair: [&Equation; 2], parameters: usize, k: &Field) -> Result<bool> {
    let [heights, degrees] =
        [pair.map(Equation::degree_y), pair.map(|f| f.terms().iter().map(|term| term.2.degree()).max().unwrap_or(0))];
    let bound = (heights[0] + 1).saturating_mul(degrees[1]).saturating_add((heights[1] + 1).saturating_mul(degrees[0]));
    let by_members = parameters == 1 && bound < MANY_MEMBERS;
    let members = if by_members { bound + 1 } else { FEW_MEMBERS };
    let (large, mut random) = (with_at_least(members + FIRST_VALUE, k)?, Random::new(0));
    for n in 0..members {
        let others = (1..parameters).map(|_| large.random(&mut random, 50));
        let values = std::iter::once(large.nth_element(FIRST_VALUE + n)).chain(others).collect();
        let values = Values::new(values, large.clone());
        let (f, g) = (pair[0].specialised(&values)?, pair[1].specialised(&values)?);
        if blowup::multiplicity(&f, &g, &[Elem::ZERO, Elem::ZERO], &large)? != Multiplicity::Infinite {
            return Ok(false);
        }
    }
    Ok(by_members || Equation::new(&gcd(&pair[0].expanded(k)?, &pair[1].expanded(k)?, k)?, k)?.order() != Some(0))
}
