//! The walk through the tree under one site, in which each point finds its own precision.
//!
//! A point starts with small jets. When a step cannot see far enough, it says which curve it wants, and how far.
//! That wish is handed up the path, and grows by what each blowup on the way uses up, until some point can meet it.
//! Only the tree under that point is walked again. So neither curve gets many more terms than it needs, at any depth.

use std::cell::Cell;

use rayon::prelude::*;

use super::jet::{EXACT, Jet, Precision, further};
use super::rivals::Rivals;
use super::site::Site;
use super::step::{Node, Outcome};
use super::stop::Stop;
use super::strip::Source;

/// From this multiplicity on, a retry costs more than a generous guess.
const LARGE_MULTIPLICITY: u64 = 4;
/// From this many terms in a jet on, the trees under the next points are walked on threads of their own.
const FORK_BUDGET: u64 = 1 << 11;
/// How often that may happen on one path. This bounds the call stack.
pub(super) const MAX_FORKS: u32 = 6;

/// What the points at one depth have been found to need. Any values are sound.
#[derive(Clone, Copy, Default)]
pub(super) struct Need {
    pub(super) budget: u64,
    precisions: [Precision; 2],
    /// See [`Node::reduce_from`].
    pub(super) reduce_from: u64,
}

/// A point on the path from the first site to the present one.
struct Frame {
    /// `None` once the jets hold all its rows, and no other point waits. So a long chain keeps no terms.
    site: Option<Site>,
    source: Source,
    /// The rows of each curve that the site has, and the precision of the jets made from them.
    rows: [u64; 2],
    precisions: [Precision; 2],
    multiplicity: u64,
    depth: usize,
    /// The number of conjugates of the point.
    weight: u128,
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
    /// How often the walk may still fork.
    pub(super) forks: u32,
    pub(super) rivals: &'a Rivals<'a>,
}

/// The budget that a point of multiplicity m starts with: about m rows of m terms. On the benchmark
/// families, starting higher costs more than the retries that it saves.
pub(super) fn first_budget(m: u64) -> u64 {
    32 + 3 * m + m * m.min(256)
}

/// The sum of the multiplicities at `first` and its conjugates. `needs` remembers what was found for each depth, so
/// that a later walk starts from there. It has an entry for the first.
pub(super) fn sum_under(first: Site, needs: &mut Vec<Need>, mut bounds: Bounds<'_>) -> Result<u128, Stop> {
    let (mut path, mut sum) = (Vec::<Frame>::new(), 0_u128);
    let mut next = Some(Frame::new(first, 0, 1, 0));
    while let Some(mut frame) = next.take() {
        // Exact jets lose no precision, so along a shared component only this bound ends the walk.
        let site = frame.site.as_ref().filter(|_| frame.depth as u64 <= bounds.ceiling).ok_or(Stop::BEYOND_THE_ROOT)?;
        let need = &mut needs[frame.depth];
        need.budget = need.budget.max(first_budget(site.multiplicity));
        let jets =
            site.jets(need.budget, need.precisions, bounds.ceiling, bounds.rivals)?.ok_or(Stop::BEYOND_THE_ROOT)?;
        frame.precisions = jets.each_ref().map(|jet| jet.precision);
        let budget = jets.iter().fold(need.budget, |budget, jet| budget.max(jet.terms.len() as u64));
        let contacts = jets.each_ref().map(Jet::contact);
        let Bounds { patient, rivals, .. } = bounds;
        let reduce_from = Cell::from_mut(&mut need.reduce_from);
        match (Node { jets, k: &site.k, smooth_steps: site.smooth_steps, budget, patient, reduce_from, rivals }).step()
        {
            Ok(Outcome { mut count, mut sites }) => {
                if sites.len() > 1 && budget >= FORK_BUDGET && bounds.forks > 0 && site.k.context().may_spread() {
                    count = count.saturating_add(side_by_side(&mut sites, &needs[frame.depth..], bounds)?);
                    // What is left goes back beyond this point, and will do so again.
                    bounds.forks = if sites.is_empty() { bounds.forks } else { 0 };
                }
                sum = sum.saturating_add(count.saturating_mul(frame.weight));
                frame.pending = sites;
                path.push(frame);
                next = advance(&mut path, needs, sum);
                continue;
            }
            Err(Stop::OverBudget) if 2 * budget <= bounds.ceiling => need.budget = 2 * budget,
            Err(Stop::OverBudget) => return Err(Stop::BEYOND_THE_ROOT),
            Err(Stop::OutOfSight(wanted)) => {
                let depth = frame.depth;
                frame = retreat(frame, wanted, contacts, &mut path, needs).ok_or(Stop::BEYOND_THE_ROOT)?;
                if frame.depth < depth {
                    rivals.note_a_setback();
                }
            }
            Err(stop) => return Err(stop),
        }
        sum = frame.sum_before;
        next = Some(frame);
    }
    Ok(sum)
}

/// The sum under all `sites`, each on a thread. Those stay that need more of their parent, whose need is the first.
fn side_by_side(sites: &mut Vec<Site>, needs: &[Need], bounds: Bounds<'_>) -> Result<u128, Stop> {
    let walk = |site: &Site| {
        let mut own = needs[1..].to_vec();
        own.resize(own.len().max(1), Need { reduce_from: needs[0].reduce_from, ..Need::default() });
        match sum_under(site.clone(), &mut own, Bounds { forks: bounds.forks - 1, ..bounds }) {
            Err(Stop::OutOfSight(_)) => Ok(None),
            other => other.map(Some),
        }
    };
    let sums = bounds.rivals.forked(|| sites.par_iter().map(walk).collect::<Result<Vec<_>, _>>())?;
    let mut is_left = sums.iter().map(Option::is_none);
    sites.retain(|_| is_left.next() == Some(true));
    Ok(sums.into_iter().flatten().fold(0, u128::saturating_add))
}

impl Frame {
    fn new(site: Site, depth: usize, weight: u128, sum_before: u128) -> Self {
        Self {
            source: site.source,
            rows: site.rows(),
            precisions: [[0; 2]; 2],
            multiplicity: site.multiplicity,
            depth,
            weight: weight * site.conjugates,
            sum_before,
            pending: Vec::new(),
            site: Some(site),
        }
    }
}

/// The point from which to walk again so that `frame` gets the `wanted` precisions; `None` if that is the root.
fn retreat(
    mut frame: Frame,
    mut wanted: [Precision; 2],
    contacts: [u64; 2],
    path: &mut Vec<Frame>,
    needs: &mut [Need],
) -> Option<Frame> {
    let places = || [[0, 0], [0, 1], [1, 0], [1, 1]].into_iter();
    // Where a point cannot grow as it is asked to, walking again would change nothing.
    let can_grow = |frame: &Frame, wanted: [Precision; 2]| {
        places().any(|[n, axis]| wanted[n][axis].min(EXACT - 1) > frame.precisions[n][axis])
    };
    can_grow(&frame, wanted).then_some(())?;
    // The first wish is only a guess, so any more rows are worth a try.
    let mut lacks = [0, 1].map(|n| frame.precisions[n][0] == frame.rows[n] && wanted[n][0] > frame.rows[n]);
    // Where multiplicities halve from point to point, the tree uses up twice the contact with the line.
    let leap = frame.precisions.as_flattened().iter().filter(|&&n| n < EXACT).max().map_or(0, |n| n.saturating_mul(4));
    for [n, axis] in places().filter(|_| frame.multiplicity >= LARGE_MULTIPLICITY) {
        wanted[n][axis] = wanted[n][axis].max(leap.min(contacts[n].saturating_mul(2).saturating_add(16)));
    }
    loop {
        for [n, axis] in places().filter(|&[n, axis]| wanted[n][axis] > frame.precisions[n][axis]) {
            // The margins let the walks grow geometrically. They are not handed up, so they do not compound.
            let (wish, need) = (wanted[n][axis], &mut needs[frame.depth].precisions[n][axis]);
            *need = wish.saturating_add(wish / 16).max(further(frame.precisions[n][axis])).max(*need).min(EXACT - 1);
        }
        let rows = [0, 1].map(|n| if lacks[n] && wanted[n][0] > frame.rows[n] { wanted[n][0] } else { 0 });
        if rows == [0; 2] && frame.site.is_some() {
            return Some(frame);
        }
        (wanted, lacks) = (frame.source.wanted(rows), [true; 2]);
        frame = path.pop().filter(|parent| rows == [0; 2] || can_grow(parent, wanted))?;
    }
}

/// The next point to visit.
fn advance(path: &mut Vec<Frame>, needs: &mut Vec<Need>, sum: u128) -> Option<Frame> {
    while path.last()?.pending.is_empty() {
        path.pop();
    }
    let parent = path.last_mut()?;
    let frame = Frame::new(parent.pending.pop()?, parent.depth + 1, parent.weight, sum);
    needs.resize(needs.len().max(frame.depth + 1), Need::default());
    let (inherited, need) = (needs[parent.depth], &mut needs[frame.depth]);
    need.reduce_from = need.reduce_from.max(inherited.reduce_from);
    if frame.multiplicity == parent.multiplicity {
        // Along a chain of like points, separate needs would each have to be found by walking it again.
        need.budget = need.budget.max(inherited.budget);
        for (own, &theirs) in need.precisions.as_flattened_mut().iter_mut().zip(inherited.precisions.as_flattened()) {
            *own = theirs.max(*own);
        }
    }
    if parent.pending.is_empty() && parent.depth > 0 && parent.precisions.map(|[rows, _]| rows) == parent.rows {
        parent.site = None;
        if parent.rows == [EXACT; 2] {
            path.pop();
        }
    }
    Some(frame)
}
