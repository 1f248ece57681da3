//! One step of the recursion: from a shared point to the shared points that need jets of their own.

use std::sync::Arc;

use super::branch::Branch;
use super::jet::{EXACT, Jet};
use super::polygon::{Meeting, Polygon, Slope, meeting};
use super::reduce::{self, Reduced};
use super::strip::{Row, Strip, ToricChart};
use super::{edge, smooth};
use crate::arithmetic::factor::factor;
use crate::arithmetic::field::Field;
use crate::arithmetic::poly::Poly;
use crate::error::Error;

/// No point of the tree takes more than this many times the budget of the root.
pub(super) const CEILING: u64 = 4;
/// A smooth branch is followed by exact translations this often at most, since each raises the degree.
const EXACT_SMOOTH_STEPS: u32 = 4;
/// From this contact with the x-axis on, reduction along the axis is worth a try.
const AXIS_CONTACT: u64 = 4;
/// A reduction may cost a few translations; this many where it spares a field extension or a long series.
const SPARED_TRANSLATIONS: u64 = 32;

/// An infinitely near point of both curves, moved to the origin.
pub(super) struct Node<'a> {
    pub(super) jets: [Jet<'a>; 2],
    pub(super) k: &'a Field,
    /// For how many steps one of the curves has been smooth.
    pub(super) smooth_steps: u32,
    /// Bounds the number of coefficients in whatever the step builds.
    pub(super) budget: u64,
    /// Whether a shared component has been looked for, so that long work is in order.
    pub(super) patient: bool,
}

/// Why a step gives no count.
pub(super) enum Stop {
    Infinite,
    /// The jets are too short to decide.
    OutOfSight,
    /// The step needs a larger budget of its own.
    OverBudget,
    /// Conjugate branches agree for so long that a shared component is likely.
    Stalled,
    Failed(Error),
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Self::Failed(error)
    }
}

/// What one point adds to the sum, and the points that remain.
pub(super) struct Outcome {
    pub(super) count: u128,
    pub(super) branches: Vec<Branch>,
}

impl Node<'_> {
    pub(super) fn step(&self) -> Result<Outcome, Stop> {
        let k = self.k;
        k.check()?;
        let polygons = self.jets.each_ref().map(|jet| Polygon::of(&jet.terms));
        let (area, slopes) = match meeting(&self.jets, &polygons) {
            Meeting::Finite { area, shared } => (area, shared),
            Meeting::Infinite => return Err(Stop::Infinite),
            Meeting::OutOfSight => return Err(Stop::OutOfSight),
        };
        let smooth = (0..2).find(|&n| polygons[n].intercepts(&self.jets[n])[1] == Some(1));
        let mut outcome = Outcome { count: area, branches: Vec::new() };
        for slope in slopes {
            let chart = ToricChart::new(slope);
            let least = polygons.each_ref().map(|polygon| polygon.least_weight(slope));
            let edges = [0, 1].map(|n| chart.edge(&self.jets[n], least[n]));
            let shared = edge::shared_roots([&edges[0], &edges[1]], self.budget, k)?.ok_or(Stop::OverBudget)?;
            if shared.is_constant() {
                continue;
            }
            let mut strips = [0, 1].map(|n| chart.transform(&self.jets[n], least[n], k));
            if strips.iter().any(|strip| strip.precision == 0) {
                return Err(Stop::OutOfSight);
            }
            let Some(shared) = self.reduce(&mut strips, shared, &mut outcome.count)? else { continue };
            // A smooth curve has one edge, so this slope is the only one.
            if let Some(whole) = smooth.map_or(Ok(None), |n| self.follow_smooth(n, slope, area, &strips))? {
                return Ok(whole);
            }
            let (strips, smooth_steps) = (Arc::new(strips), smooth.map_or(0, |_| self.smooth_steps + 1));
            for factor in &factor(&shared, k)? {
                outcome.branches.push(Branch::new(strips.clone(), factor, smooth_steps, k)?);
            }
        }
        Ok(outcome)
    }

    /// Tries all roots of `shared` at once, adding to `count`. Returns the roots that remain, for which
    /// one of `strips` may have been replaced.
    fn reduce(&self, strips: &mut [Strip; 2], shared: Poly, count: &mut u128) -> Result<Option<Poly>, Stop> {
        let k = self.k;
        let edges = strips.each_ref().map(|strip| strip.rows().next().unwrap_or_default());
        let spans = edges.map(Row::span);
        if spans.iter().any(|&span| span > self.budget) {
            return Ok(Some(shared));
        }
        let repeated = if shared.degree() > 1 { shared.gcd(&shared.derivative(k), k)?.degree() } else { 0 };
        // At repeated roots a reduction mostly stalls after a few rows, so it waits for a second run.
        if !self.patient && 2 * repeated >= shared.degree() {
            return Ok(Some(shared));
        }
        for ours in if spans[0] <= spans[1] { [0, 1] } else { [1, 0] } {
            let Some(a) = reduce::cofactor(&Row::of(edges[ours]).poly, &shared, k)? else { continue };
            let spares_extension = shared.degree() > 1 && repeated == 0;
            let allowance = self.budget * (spans[ours] + 8) * if spares_extension { SPARED_TRANSLATIONS } else { 4 };
            let reduced =
                reduce::Reduction::new(&strips[ours], &strips[1 - ours], a, shared.clone(), k).run(allowance)?;
            return match reduced {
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
                Reduced::TooCostly if spares_extension && !self.patient => Err(Stop::Stalled),
                Reduced::TooCostly | Reduced::Abandoned => Ok(Some(shared)),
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
    ) -> Result<Option<Outcome>, Stop> {
        let (f, g, k, budget) = (&self.jets[ours], &self.jets[1 - ours], self.k, self.budget);
        if f.is_exact() && g.is_exact() && self.smooth_steps < EXACT_SMOOTH_STEPS {
            if slope.q >= AXIS_CONTACT
                && let Some((count, g)) = reduce::along_x_axis(f, g, 8 * SPARED_TRANSLATIONS * budget, k)?
            {
                let rest = Node { jets: [f.clone(), g], smooth_steps: self.smooth_steps + 1, ..*self }.step()?;
                return Ok(Some(Outcome { count: count.saturating_add(rest.count), ..rest }));
            }
            if strips.iter().all(|strip| strip.affordable(1, 0, CEILING * budget) == EXACT)
                && smooth::pauses_early(f, (EXACT_SMOOTH_STEPS - self.smooth_steps) as usize, k)?
            {
                return Ok(None);
            }
        }
        // A series walks every order up to the answer, whereas a translation takes the whole area at once.
        let limit = if k.characteristic() == 0 { budget / 8 } else { budget };
        if area > u128::from(limit / 4) {
            return Ok(None);
        }
        let precision = f.precision.into_iter().chain(g.precision).fold(EXACT, u64::min);
        match smooth::order_along(f, g, limit.min(precision), k)? {
            Some(order) => Ok(Some(Outcome { count: order.into(), branches: Vec::new() })),
            None if limit < precision => Err(Stop::OverBudget),
            None => Err(Stop::OutOfSight),
        }
    }
}
