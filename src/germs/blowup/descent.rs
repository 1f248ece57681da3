//! The walk through the tree under one site, in which each point finds its own precision.
//!
//! A point starts with a small jet. When a lowest form is out of sight, the nearest point on the path
//! whose jet was cut short takes a larger one, and only the tree under it is walked again. Deep points,
//! whose fields are the largest, therefore get no more terms than they use.

use super::rivals::Rivals;
use super::site::Site;
use super::step::{Node, Outcome};
use super::stop::Stop;

/// A point on the path from the first site to the present one.
struct Frame {
    site: Site,
    depth: usize,
    /// The number of conjugates of the point.
    weight: u128,
    /// Whether a larger budget would make its jets longer.
    cut: bool,
    /// The sum before the point was counted.
    sum_before: u128,
    pending: Vec<Site>,
}

/// The bounds of one walk.
#[derive(Clone, Copy)]
pub(super) struct Bounds<'a> {
    /// The largest budget, and the greatest depth.
    pub(super) ceiling: u64,
    pub(super) patient: bool,
    pub(super) rivals: &'a Rivals<'a>,
}

/// The budget that a point of multiplicity m starts with: about m rows of m terms. On the benchmark
/// families, starting higher costs more than the retries that it saves.
pub(super) fn first_budget(m: u64) -> u64 {
    32 + 3 * m + m * m.min(256)
}

/// The sum of the multiplicities at `first` and its conjugates. `budgets` remembers for each depth what
/// was found to be needed, so that a later walk starts from there.
pub(super) fn sum_under(first: Site, budgets: &mut Vec<u64>, bounds: Bounds<'_>) -> Result<u128, Stop> {
    let (mut path, mut sum) = (Vec::<Frame>::new(), 0_u128);
    let mut next =
        Some(Frame { weight: first.conjugates, site: first, depth: 0, cut: false, sum_before: 0, pending: Vec::new() });
    while let Some(mut frame) = next.take() {
        if budgets.len() == frame.depth {
            budgets.push(0);
        }
        let budget = budgets[frame.depth].max(first_budget(frame.site.multiplicity));
        budgets[frame.depth] = budget;
        let (jets, cut) = frame.site.jets(budget)?;
        let node = Node {
            jets,
            k: &frame.site.k,
            smooth_steps: frame.site.smooth_steps,
            budget,
            patient: bounds.patient,
            rivals: bounds.rivals,
        };
        frame.cut = cut;
        match node.step() {
            Ok(Outcome { count, sites }) => {
                sum = sum.saturating_add(count.saturating_mul(frame.weight));
                frame.pending = sites;
                path.push(frame);
                next = advance(&mut path, budgets, sum);
                // Exact jets lose no precision, so along a shared component only this bound ends the walk.
                if next.as_ref().is_some_and(|frame| frame.depth as u64 > bounds.ceiling) {
                    return Err(Stop::OutOfSight);
                }
            }
            Err(stop @ (Stop::OutOfSight | Stop::OverBudget)) => {
                while !frame.cut && matches!(stop, Stop::OutOfSight) {
                    frame = path.pop().ok_or(Stop::OutOfSight)?;
                }
                budgets[frame.depth] *= 2;
                if budgets[frame.depth] > bounds.ceiling {
                    return Err(Stop::OutOfSight);
                }
                sum = frame.sum_before;
                next = Some(frame);
            }
            Err(stop) => return Err(stop),
        }
    }
    Ok(sum)
}

/// The next point to visit. Frames that can be neither continued nor improved leave the path, so a long
/// chain takes no memory.
fn advance(path: &mut Vec<Frame>, budgets: &mut Vec<u64>, sum: u128) -> Option<Frame> {
    while path.last()?.pending.is_empty() {
        path.pop();
    }
    let parent = path.last_mut()?;
    let site = parent.pending.pop()?;
    let (depth, weight) = (parent.depth + 1, parent.weight * site.conjugates);
    if site.multiplicity == parent.site.multiplicity {
        // Along a chain of like points, separate budgets would each have to be found by walking it again.
        budgets.resize(budgets.len().max(depth + 1), 0);
        budgets[depth] = budgets[depth].max(budgets[depth - 1]);
    }
    if !parent.cut && parent.pending.is_empty() {
        path.pop();
    }
    Some(Frame { site, depth, weight, cut: false, sum_before: sum, pending: Vec::new() })
}
