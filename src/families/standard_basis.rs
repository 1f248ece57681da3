//! Where the staircase of an ideal with parameters stays the same.
//!
//! Buchberger's algorithm runs on the generic member without fractions. Wherever the leading coefficients that it
//! meets do not vanish, the same steps give a standard basis of the member.

use std::cmp::Ordering;

use super::equation::Equation;
use super::gcd::leading;
use super::open_set::OpenSet;
use super::resultant::eliminant;
use super::ring::{Coefficient, make_primitive};
use crate::arithmetic::field::Field;
use crate::arithmetic::poly::{MultiPoly, Poly};
use crate::error::{Error, Result};
use crate::germs::colength::buchberger::{Basis, Reduction, leading_ideal};
use crate::germs::colength::staircase::{Exponents, Weights};
use crate::limits::Limit;

/// The work that a basis in the affine plane may take before eliminants join its generators: a few milliseconds.
const WORK_WITHOUT_ELIMINANTS: u64 = 1 << 19;

/// Assumes that the colength stays the same: in the affine plane, or else at the origin, where it must be finite.
///
/// It may return two polynomials in the parameters, off whose zeros no point of the affine plane is lost to infinity.
pub(super) fn keep_colength(
    generators: &[Equation],
    is_local: bool,
    open: &mut OpenSet,
    k: &Field,
) -> Result<Option<[MultiPoly; 2]>> {
    let (parameters, mut finite) = (open.x, None);
    let run = |generators: &[Equation], k: &Field| match parameters {
        1 => assumptions::<Poly>(generators, is_local, k),
        _ => assumptions::<MultiPoly>(generators, is_local, k),
    };
    let assumed = if is_local || generators.len() < 3 {
        run(generators, k)?
    } else if let Some(assumed) = k.within_work(WORK_WITHOUT_ELIMINANTS, |k| run(generators, k))? {
        assumed
    } else {
        let (found, tops): (Vec<_>, Vec<_>) = eliminants(generators, open, k)?.into_iter().unzip();
        finite = tops.try_into().ok();
        run(&[&found, generators].concat(), k)?
    };
    assumed.into_iter().for_each(|c| open.avoid(c));
    Ok(finite)
}

/// Polynomials in one of x and y that the ideal is assumed to hold: the gcds of some resultants. Each comes with the leading
/// coefficient of one of those.
///
/// Three curves have few points in common, so these have a low degree. Buchberger's algorithm would reach them only through
/// coefficients that swell, each of which brings needless assumptions.
fn eliminants(generators: &[Equation], open: &mut OpenSet, k: &Field) -> Result<Vec<(Equation, MultiPoly)>> {
    let (x, mut found) = (open.x, Vec::new());
    let mut generators: Vec<_> = generators.iter().filter(|f| f.order().is_some()).collect();
    generators.sort_by_key(|f| f.degree());
    for turn in [|i, j| (i, j), |i, j| (j, i)] {
        let turned = generators.iter().map(|f| f.map_exponents(turn).after_parameters(x, k));
        let (turned, mut resultants) = (turned.collect::<Result<Vec<_>>>()?, Vec::new());
        for (i, j) in (1..turned.len()).map(|j| (0, j)).chain((turned.len() > 2).then_some((1, 2))) {
            match eliminant(&turned[i], &turned[j], x + 1, k) {
                Err(Error::Limit(Limit::Discriminant | Limit::Expansion)) => {}
                result => resultants.extend(Some(result?).filter(|f| !f.is_zero())),
            }
        }
        if let [first, _, ..] = &resultants[..] {
            let common = Equation::collected(&open.common_factor_of_few(&resultants, k)?, x, k)?;
            found.push((common.map_exponents(turn), leading(first, x, k)?));
            if common.degree() == 0 {
                break;
            }
        }
    }
    Ok(found)
}

fn assumptions<C: Coefficient>(generators: &[Equation], is_local: bool, k: &Field) -> Result<Vec<MultiPoly>> {
    let order = generators.iter().filter_map(Equation::order).max().unwrap_or(0);
    let mut ceiling = is_local.then_some(u128::from(order) + 1);
    loop {
        let mut reducer = Reducer::<C> { is_local, assumed: Vec::new(), k };
        let sorted = generators.iter().filter(|f| f.order().is_some()).map(|f| reducer.sorted(f));
        let sorted = sorted.collect::<Result<_>>()?;
        let staircase = leading_ideal(&mut reducer, sorted, Weights::DEGREE, ceiling)?;
        if !is_local || staircase.ceiling(Weights::DEGREE).is_some_and(|found| Some(found) <= ceiling) {
            return reducer.assumed.iter().map(|c| c.to_sparse(k)).collect();
        }
        ceiling = ceiling.map(|top| top + top.div_ceil(2));
    }
}

/// A polynomial is its terms, the leading one first.
type Terms<C> = Vec<(Exponents, C)>;

struct Reducer<'a, C> {
    is_local: bool,
    assumed: Vec<C>,
    k: &'a Field,
}

impl<C: Coefficient> Reducer<'_, C> {
    fn compare(&self, a: Exponents, b: Exponents) -> Ordering {
        let by_degree = (a[0] + a[1]).cmp(&(b[0] + b[1]));
        if self.is_local { by_degree } else { by_degree.reverse() }.then(a[1].cmp(&b[1]))
    }

    fn sorted(&self, f: &Equation) -> Result<Terms<C>> {
        let terms = f.terms().iter().map(|(i, j, c)| Ok(([*i, *j], C::from_sparse(c)?)));
        let mut terms = terms.collect::<Result<Terms<C>>>()?;
        terms.sort_by(|a, b| self.compare(a.0, b.0));
        Ok(terms)
    }

    /// Cancels term `at` of `h` by a multiple of `g`, and removes the content.
    fn cancel(&mut self, h: Terms<C>, at: usize, g: &Terms<C>, ceiling: Option<u128>) -> Result<Terms<C>> {
        let k = self.k;
        let common = h[at].1.common(&g[0].1, k)?;
        let (scale, factor) = (g[0].1.over_exactly(&common, k)?, h[at].1.over_exactly(&common, k)?.negated(k)?);
        let shift = [0, 1].map(|n| h[at].0[n] - g[0].0[n]);
        let ours = h.iter().map(|(power, c)| (*power, c, &scale));
        let theirs = shifted(g, shift, ceiling).map(|(power, c)| (power, c, &factor));
        let mut products: Vec<_> = ours.chain(theirs).collect();
        products.sort_by(|a, b| self.compare(a.0, b.0));
        let mut sum = Terms::new();
        for alike in products.chunk_by(|a, b| a.0 == b.0) {
            k.check()?;
            let c = alike.iter().try_fold(C::default(), |c, (_, a, b)| c.plus(&a.times(b, k)?, k))?;
            sum.extend((!c.is_zero()).then_some((alike[0].0, c)));
        }
        if !sum.is_empty() {
            self.assumed.push(make_primitive(&mut sum.iter_mut().map(|term| &mut term.1).collect::<Vec<_>>(), k)?);
        }
        Ok(sum)
    }
}

impl<C: Coefficient> Reduction for Reducer<'_, C> {
    type Polynomial = Terms<C>;

    fn leading(f: &Terms<C>) -> Exponents {
        f[0].0
    }

    fn reduce(&mut self, f: &Terms<C>, lift: u64, basis: &Basis<Terms<C>>) -> Result<Option<Terms<C>>> {
        let mut h: Terms<C> = shifted(f, [0, lift], basis.ceiling).map(|(power, c)| (power, c.clone())).collect();
        let mut at = 0;
        while let Some(term) = h.get(at) {
            match basis.staircase.divisor(term.0) {
                Some(n) => h = self.cancel(h, at, &basis.polynomials[n], basis.ceiling)?,
                // Reducing the tail, which the ceiling keeps finite, lets the content carry off most of the swell.
                None => at += 1,
            }
        }
        self.assumed.extend(h.first().map(|term| term.1.clone()));
        Ok((!h.is_empty()).then_some(h))
    }
}

/// The terms times a monomial, as far as they stay below the ceiling.
fn shifted<C>(f: &Terms<C>, by: Exponents, ceiling: Option<u128>) -> impl Iterator<Item = (Exponents, &C)> {
    let moved = f.iter().map(move |([i, j], c)| ([i + by[0], j + by[1]], c));
    moved.filter(move |&(power, _)| ceiling.is_none_or(|top| Weights::DEGREE.of(power) < top))
}
