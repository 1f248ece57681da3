//! One step of the driver: from a shared point to the shared points that need a jet of their own.

use super::jet::{EXACT, Jet};
use super::polygon::{Meeting, Polygon, Slope, meeting};
use super::reduce::{self, Reduced};
use super::strip::{Row, Strip, ToricChart};
use super::{edge, smooth};
use crate::error::{Error, Result};
use crate::factor::factor;
use crate::field::{Elem, Field};
use crate::poly::{Poly, Shift};

/// A smooth branch is followed by exact translations this often at most, since each raises the degree.
const EXACT_SMOOTH_STEPS: u32 = 4;
/// From this contact with the x-axis on, reduction along the axis is worth a try.
const AXIS_CONTACT: u64 = 4;
/// From this budget on, the two curves are translated on two threads.
const PARALLEL_BUDGET: u64 = 1 << 11;

/// An infinitely near point of both curves, moved to the origin.
pub(super) struct Node<'a> {
    pub(super) jets: [Jet<'a>; 2],
    pub(super) k: Field,
    /// How many conjugate points it stands for.
    pub(super) conjugates: u128,
    /// For how many steps one of the curves has been smooth.
    pub(super) smooth_steps: u32,
}

/// Why a run ends without a finite sum.
pub(super) enum Stop {
    Infinite,
    /// The budget was too small to decide.
    OutOfSight,
    Failed(Error),
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Self::Failed(error)
    }
}

/// What one point adds to the sum, and the points that remain.
#[derive(Default)]
pub(super) struct Outcome {
    pub(super) count: u128,
    pub(super) children: Vec<Node<'static>>,
}

impl Node<'_> {
    /// `budget` bounds the number of coefficients in any jet that the step makes.
    pub(super) fn step(&self, budget: u64) -> Result<Outcome, Stop> {
        self.k.check()?;
        let polygons = self.jets.each_ref().map(|jet| Polygon::of(&jet.terms));
        let (area, slopes) = match meeting(&self.jets, &polygons) {
            Meeting::Finite { area, shared } => (area, shared),
            Meeting::Infinite => return Err(Stop::Infinite),
            Meeting::OutOfSight => return Err(Stop::OutOfSight),
        };
        let smooth = (0..2).find(|&n| polygons[n].intercepts(&self.jets[n])[1] == Some(1));
        let mut outcome = Outcome { count: area, children: Vec::new() };
        for slope in slopes {
            let chart = ToricChart::new(slope);
            let edges = self.jets.each_ref().map(|jet| chart.edge(jet));
            let shared = edge::shared_roots([&edges[0], &edges[1]], budget, &self.k)?.ok_or(Stop::OutOfSight)?;
            if shared.is_constant() {
                continue;
            }
            let mut strips = self.jets.each_ref().map(|jet| chart.transform(jet, &self.k));
            if strips.iter().any(|strip| strip.precision == 0) {
                return Err(Stop::OutOfSight);
            }
            let Some(shared) = self.reduce(&mut strips, shared, budget, &mut outcome.count)? else { continue };
            // A smooth curve has one edge, so this slope is the only one.
            if let Some(whole) = smooth.map_or(Ok(None), |n| self.follow_smooth(n, slope, area, &strips, budget))? {
                outcome = whole;
                break;
            }
            for (factor, multiplicity) in factor(&shared, &self.k)? {
                let child = self.localise(&strips, &factor, multiplicity as u64, budget)?;
                outcome.children.push(Node { smooth_steps: smooth.map_or(0, |_| self.smooth_steps + 1), ..child });
            }
        }
        outcome.count = outcome.count.saturating_mul(self.conjugates);
        Ok(outcome)
    }

    /// Tries all roots of `shared` at once, adding to `count`. Returns the roots that remain, for which
    /// one of `strips` may have been replaced.
    fn reduce(
        &self,
        strips: &mut [Strip; 2],
        shared: Poly,
        budget: u64,
        count: &mut u128,
    ) -> Result<Option<Poly>, Stop> {
        let k = &self.k;
        let edges = strips.each_ref().map(|strip| strip.rows().next().unwrap_or_default());
        let spans = edges.map(Row::span);
        if spans.iter().any(|&span| span > budget) {
            return Ok(Some(shared));
        }
        for ours in if spans[0] <= spans[1] { [0, 1] } else { [1, 0] } {
            let Some(a) = reduce::cofactor(&Row::of(edges[ours]).poly, &shared, k)? else { continue };
            // Where it spares a field extension, reduction may cost many translations; otherwise about one.
            let spares_extension = shared.degree() > 1 && shared.is_coprime(&shared.derivative(k), k)?;
            let allowance = budget * (spans[ours] + 8) * if spares_extension { 32 } else { 1 };
            return match reduce::along_line(&strips[ours], &strips[1 - ours], a, &shared, allowance, k)? {
                Reduced::Done(sum) => {
                    *count = count.saturating_add(sum);
                    Ok(None)
                }
                Reduced::Partly { count: sum, g, shared } => {
                    *count = count.saturating_add(sum);
                    strips[1 - ours] = g;
                    Ok(Some(shared))
                }
                Reduced::Infinite => Err(Stop::Infinite),
                Reduced::OutOfSight => Err(Stop::OutOfSight),
                Reduced::Abandoned => Ok(Some(shared)),
            };
        }
        Ok(Some(shared))
    }

    /// Settles the whole point along the smooth curve `ours`, unless a translation is the better next step.
    fn follow_smooth(
        &self,
        ours: usize,
        slope: Slope,
        area: u128,
        strips: &[Strip; 2],
        budget: u64,
    ) -> Result<Option<Outcome>, Stop> {
        let (f, g, k) = (&self.jets[ours], &self.jets[1 - ours], &self.k);
        if f.is_exact() && g.is_exact() && self.smooth_steps < EXACT_SMOOTH_STEPS {
            if slope.q >= AXIS_CONTACT
                && let Some((count, g)) = reduce::along_x_axis(f, g, 256 * budget, k)?
            {
                let f = Jet { terms: f.terms.to_vec().into(), precision: f.precision };
                let rest = Node {
                    jets: [f, g],
                    k: k.clone(),
                    conjugates: self.conjugates,
                    smooth_steps: self.smooth_steps + 1,
                };
                return Ok(Some(Outcome { count, children: vec![rest] }));
            }
            if strips.iter().all(|strip| strip.affordable(1, 0, budget) == EXACT) {
                return Ok(None);
            }
        }
        // A series walks every order up to the answer, whereas a translation takes the whole area at once.
        let limit = if k.characteristic() == 0 { budget / 8 } else { budget };
        if area > u128::from(limit / 4) {
            return Ok(None);
        }
        let order = smooth::order_along(f, g, limit, k)?.ok_or(Stop::OutOfSight)?;
        Ok(Some(Outcome { count: order.into(), children: Vec::new() }))
    }

    /// The node at one root of an irreducible `factor`, which stands for all of its roots.
    fn localise(&self, strips: &[Strip; 2], factor: &Poly, multiplicity: u64, budget: u64) -> Result<Node<'static>> {
        let (k, numerator) = integral_root(factor, &self.k)?;
        let shift = Shift::new(numerator, factor.leading().clone(), &k);
        let jet = |n: usize| strips[n].localise(&shift, multiplicity, budget, &k);
        let (f, g) = if k.context().parallel && budget >= PARALLEL_BUDGET {
            rayon::join(|| jet(0), || jet(1))
        } else {
            (jet(0), jet(1))
        };
        Ok(Node { jets: [f?, g?], conjugates: self.conjugates * factor.degree() as u128, smooth_steps: 0, k })
    }
}

/// A field with a root of the normalised irreducible `factor`, and that root times the leading
/// coefficient. This multiple is integral, so arithmetic with it makes no fractions.
fn integral_root(factor: &Poly, k: &Field) -> Result<(Field, Elem)> {
    let degree = factor.degree();
    if degree == 1 {
        return Ok((k.clone(), k.neg(factor.coefficient(0))));
    }
    let scaled = |n: usize| Ok(k.mul(factor.coefficient(n), &k.pow(factor.leading(), (degree - 1 - n) as u64)?));
    let modulus = (0..degree).map(scaled).chain([Ok(Elem::ONE)]).collect::<Result<Vec<_>>>()?;
    let extension = k.adjoin("t", &modulus);
    let root = extension.generator();
    Ok((extension, root))
}
