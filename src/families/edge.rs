//! How often a curve meets the branches that belong to one edge of another's Newton polygon.
//!
//! In the edge's chart both curves are series in u whose rows are Laurent polynomials in z, and the branches pass
//! through the roots of f's first row, its head. Each row of g that is not zero is cancelled by a step of Euclid's
//! algorithm, which may replace the head by a factor. Every power of u then counts as often as the head has roots.
//! A row is computed only when it is needed, so no precision has to be chosen.

use std::collections::BTreeMap;

use super::gcd::has_coprime_images;
use super::laurent::{Laurent, LaurentFraction, Memory};
use super::ring::{Coefficient, inexact};
use crate::arithmetic::field::Field;
use crate::arithmetic::poly::MultiPoly;
use crate::error::Result;

/// The rows that are not zero, by their power of u.
pub(super) type Series<C> = BTreeMap<u128, LaurentFraction<C>>;

/// After this many rows it is worth asking whether the curves share a component, which no row would show.
const ROWS_BEFORE_ASKING: usize = 8;
/// Rows above this degree are sparse, and a dense image of them may cost more than Euclid's algorithm.
const IMAGE_DEGREE: i128 = 1000;

/// Polynomials in the parameters that were taken not to vanish.
#[derive(Clone, Debug, Default)]
pub(super) struct Assumptions<C> {
    /// Those on which later steps rest.
    pub(super) steps: Vec<C>,
    /// Those that ended a count. With one parameter, the value rises at any root that is no root of a step.
    pub(super) ends: Vec<C>,
    /// With several parameters: pairs of polynomials in those and z that ended a count by being coprime. Their
    /// resultants take far longer than the count, so they wait until the exceptions are asked for.
    pub(super) coprime: Vec<[MultiPoly; 2]>,
}

/// The step that cancelled row `start` of g. With f shifted to that row, it maps g to `scale`·g + `multiple`·f.
struct Step<C> {
    start: u128,
    /// Which of the successive f it uses.
    divisor: usize,
    multiple: LaurentFraction<C>,
    /// If the head fell: `scale`, and the u and v for which u·f + v·g is the next f.
    fall: Option<[LaurentFraction<C>; 3]>,
}

/// The count for this edge; `None` if it is infinite. The first row of `f` has power 0 and at least two terms.
pub(super) fn count<C: Coefficient>(
    mut f: Series<C>,
    mut g: Series<C>,
    parameters: usize,
    assumed: &mut Assumptions<C>,
    is_infinite: &mut impl FnMut() -> Result<bool>,
    k: &Field,
) -> Result<Option<u128>> {
    let first = f.remove(&0).ok_or_else(inexact)?.numerator;
    // The content divides the coefficients of the edge's ends, which the caller assumes.
    let (mut head, content) = first.shifted(-first.order()).primitive(k)?;
    for row in f.values_mut() {
        *row = LaurentFraction::new(row.numerator.shifted(-first.order()), content.clone(), k)?;
    }
    let (mut divisors, mut steps, mut memory) = (vec![f], Vec::<Step<C>>::new(), Memory::default());
    let (mut total, mut power) = (0_u128, 0);
    for seen in 0.. {
        k.check()?;
        let due = |step: &Step<C>| Some(divisors[step.divisor].range(power - step.start + 1..).next()?.0 + step.start);
        let Some(next) = steps.iter().filter_map(due).chain(g.keys().next().copied()).min() else { break };
        if seen == ROWS_BEFORE_ASKING && is_infinite()? {
            break;
        }
        total = total.saturating_add((next - power).saturating_mul(head.degree() as u128));
        power = next;
        let mut row = g.remove(&power).unwrap_or_else(LaurentFraction::zero);
        for step in &steps {
            row = step.apply(row, power, &mut divisors, &mut memory, k)?;
        }
        if row.is_zero() {
            continue;
        }
        let row = row.reduced(k)?;
        let divisor = divisors.len() - 1;
        let (quotient, fall) = match row.numerator.over(&head, k)? {
            Some(quotient) => (quotient, None),
            None => {
                let order = row.numerator.order();
                let other = row.numerator.shifted(-order);
                if parameters > 1 && head.degree().max(other.degree()) <= IMAGE_DEGREE {
                    let pair = [head.to_sparse(parameters, k)?, other.to_sparse(parameters, k)?];
                    if has_coprime_images(&pair[0], &pair[1], parameters, k)? {
                        assumed.coprime.push(pair);
                        return Ok(Some(total));
                    }
                }
                let [gcd, v] = Laurent::euclid(&head, &other, k)?;
                if gcd.degree() == 0 {
                    assumed.ends.push(gcd.leading());
                    return Ok(Some(total));
                }
                let (factor, content) = gcd.primitive(k)?;
                let fall = fall(&head, &row, [gcd, v.shifted(-order), factor.clone()], &content, k)?;
                assumed.steps.push(content);
                divisors.push(Series::new());
                head = factor;
                (row.numerator.over(&head, k)?.ok_or_else(inexact)?, Some(fall))
            }
        };
        let multiple = LaurentFraction::new(quotient.negated(k)?, row.denominator, k)?;
        memory.hold(multiple.parts())?;
        steps.push(Step { start: power, divisor, multiple, fall });
    }
    Ok(None)
}

/// The multipliers with which `head` falls to `factor`, where `gcd` is `content`·`factor` and is congruent to `v`
/// times the numerator of `row`. The step that they make has determinant 1.
fn fall<C: Coefficient>(
    head: &Laurent<C>,
    row: &LaurentFraction<C>,
    [mut gcd, mut v, factor]: [Laurent<C>; 3],
    content: &C,
    k: &Field,
) -> Result<[LaurentFraction<C>; 3]> {
    gcd.add_product(&v.negated(k)?, &row.numerator, k)?;
    let u = gcd.over(head, k)?.ok_or_else(inexact)?;
    v.scale(&row.denominator, k)?;
    let scale = head.over(&factor, k)?.ok_or_else(inexact)?;
    Ok([scale.into(), LaurentFraction::new(u, content.clone(), k)?, LaurentFraction::new(v, content.clone(), k)?])
}

impl<C: Coefficient> Step<C> {
    /// Row `power` of g after this step, from that row before it.
    fn apply(
        &self,
        mut row: LaurentFraction<C>,
        power: u128,
        divisors: &mut [Series<C>],
        memory: &mut Memory,
        k: &Field,
    ) -> Result<LaurentFraction<C>> {
        let (earlier, later) = divisors.split_at_mut(self.divisor + 1);
        let f = earlier[self.divisor].get(&(power - self.start));
        if let Some([scale, u, v]) = &self.fall {
            let (g, mut next) =
                (std::mem::replace(&mut row, LaurentFraction::zero()).reduced(k)?, LaurentFraction::zero());
            row.add_product(scale, &g, k)?;
            next.add_product(v, &g, k)?;
            if let Some(f) = f {
                next.add_product(u, f, k)?;
            }
            if !next.is_zero() {
                let next = next.reduced(k)?;
                memory.hold(next.parts())?;
                later[0].insert(power - self.start, next);
            }
        }
        if let Some(f) = f {
            row.add_product(&self.multiple, f, k)?;
        }
        Ok(row)
    }
}
