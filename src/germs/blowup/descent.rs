//! The walk through the tree under one site, in which each point finds its own precision.
//!
//! A point starts with small jets. When a step cannot see far enough, it says which curve it wants, and how far.
//! That request is handed up the path, and grows by what each blowup on the way uses up, until some point can meet it.
//! Only the tree under that point is walked again. So neither curve gets many more terms than it needs, at any depth.

use std::cell::Cell;

use rayon::prelude::*;

use super::jet::{EXACT, Jet, Precision, further};
use super::site::Site;
use super::step::{Node, Outcome, Turn};
use super::stop::Stop;
use super::strip::Source;

/// From this multiplicity on, a retry costs more than a generous guess (benchmark: the dynatomic curves).
const LARGE_MULTIPLICITY: u64 = 4;
/// From this many terms in a jet on, the trees under the next points are walked on threads of their own
/// (benchmark: the dynatomic curves).
const FORK_CAPACITY: u64 = 1 << 11;
/// How often that may happen on one path. This bounds the call stack.
const MAX_FORKS: u32 = 6;

/// What the points at one depth have been found to need. Any values are sound.
#[derive(Clone, Copy, Default)]
struct Need {
    capacity: u64,
    precisions: [Precision; 2],
    /// See [`Node::reduce_from`].
    reduce_from: u64,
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

/// The walk under one site. A step that is cut off, or that waits for a larger budget, leaves it as it was.
#[derive(Default)]
pub(super) struct Descent {
    path: Vec<Frame>,
    /// `None` at the end, while there are `forks`, and once the walk has gone back beyond its first site.
    next: Option<Frame>,
    sum: u128,
    /// Whether every point has been counted. Threads report only one of their failures, so each walk must know its own.
    is_complete: bool,
    pub(super) has_gone_back: bool,
    /// For each depth, so that a later walk starts from what this one has found.
    needs: Vec<Need>,
    /// The sites of the last point on the path, each with a walk of its own. That is `None` once it has turned out to
    /// need more of that point.
    forks: Vec<(Site, Option<Descent>)>,
    /// How many forks this walk lies under.
    forks_above: u32,
}

/// The capacity that a point of multiplicity m starts with: about m rows of m terms. On the benchmark
/// families, starting higher costs more than the retries that it saves.
pub(super) fn first_capacity(m: u64) -> u64 {
    32 + 3 * m + m * m.min(256)
}

impl Descent {
    /// Starts again from a site of the root, which has this `capacity` and this [`Node::reduce_from`].
    pub(super) fn restart(&mut self, site: Site, capacity: u64, reduce_from: u64) {
        let mut needs = std::mem::take(&mut self.needs);
        needs.resize(if site.smooth_steps > 0 { 1 } else { needs.len().max(1) }, Need::default());
        needs[0].reduce_from = needs[0].reduce_from.max(reduce_from);
        if site.smooth_steps > 0 {
            needs[0].capacity = needs[0].capacity.max(capacity);
        }
        *self = Self::new(site, needs, 0);
    }

    fn new(site: Site, needs: Vec<Need>, forks_above: u32) -> Self {
        Self { next: Some(Frame::new(site, 0, 1, 0)), needs, forks_above, ..Self::default() }
    }

    /// The sum of the multiplicities at the first site and its conjugates, once the walk has ended.
    pub(super) fn sum(&self) -> Option<u128> {
        self.is_complete.then_some(self.sum)
    }

    pub(super) fn finish(&mut self, ceiling: u64, turn: Turn) -> Result<(), Stop> {
        while self.sum().is_none() {
            self.step(ceiling, turn)?;
        }
        Ok(())
    }

    /// Takes the step at the next point. No capacity and no depth may pass the `ceiling`.
    pub(super) fn step(&mut self, ceiling: u64, turn: Turn) -> Result<(), Stop> {
        let Some(frame) = &mut self.next else {
            return if self.forks.is_empty() { Err(Stop::BEYOND_THE_ROOT) } else { self.join(ceiling, turn) };
        };
        // Exact jets lose no precision, so along a shared component only this bound ends the walk.
        let site = frame.site.as_ref().filter(|_| frame.depth as u64 <= ceiling).ok_or(Stop::BEYOND_THE_ROOT)?;
        let need = &mut self.needs[frame.depth];
        need.capacity = need.capacity.max(first_capacity(site.multiplicity));
        let jets = site.jets(need.capacity, need.precisions, ceiling)?;
        frame.precisions = jets.each_ref().map(|jet| jet.precision);
        let capacity = jets.iter().fold(need.capacity, |capacity, jet| capacity.max(jet.terms.len() as u64));
        let contacts = jets.each_ref().map(Jet::contact);
        let (k, reduce_from) = (&site.k, Cell::from_mut(&mut need.reduce_from));
        match (Node { jets, k, smooth_steps: site.smooth_steps, capacity, reduce_from, turn }).step() {
            Ok(Outcome { count, sites }) => {
                self.sum = self.sum.saturating_add(count.saturating_mul(frame.weight));
                let forks = sites.len() > 1 && capacity >= FORK_CAPACITY && self.forks_above < MAX_FORKS;
                if forks && k.context().may_spread() {
                    let mut needs = self.needs[frame.depth + 1..].to_vec();
                    let inherited = Need { reduce_from: self.needs[frame.depth].reduce_from, ..Need::default() };
                    needs.resize(needs.len().max(1), inherited);
                    let fork = |site: Site| (site.clone(), Some(Self::new(site, needs.clone(), self.forks_above + 1)));
                    self.forks = sites.into_iter().map(fork).collect();
                } else {
                    frame.pending = sites;
                }
                self.path.extend(self.next.take());
                if self.forks.is_empty() {
                    self.advance();
                }
            }
            Err(Stop::OverCapacity) if 2 * capacity <= ceiling => need.capacity = 2 * capacity,
            Err(Stop::OverCapacity) => return Err(Stop::BEYOND_THE_ROOT),
            Err(Stop::OutOfSight(wanted)) => {
                let depth = frame.depth;
                let back = |frame| retreat(frame, wanted, contacts, &mut self.path, &mut self.needs);
                self.next = self.next.take().and_then(back);
                let frame = self.next.as_ref().ok_or(Stop::BEYOND_THE_ROOT)?;
                (self.sum, self.has_gone_back) = (frame.sum_before, self.has_gone_back || frame.depth < depth);
            }
            Err(stop) => return Err(stop),
        }
        Ok(())
    }

    /// Walks all forks to their ends, each on a thread. Those that need more of their parent are left to this walk.
    fn join(&mut self, ceiling: u64, turn: Turn) -> Result<(), Stop> {
        self.forks.par_iter_mut().try_for_each(|(_, fork)| {
            match fork.as_mut().map_or(Ok(()), |fork| fork.finish(ceiling, turn)) {
                Err(Stop::OutOfSight(_)) => *fork = None,
                other => return other,
            }
            Ok(())
        })?;
        let Some(parent) = self.path.last_mut() else { return Ok(()) };
        for (site, fork) in self.forks.drain(..) {
            match fork {
                Some(fork) => self.sum = self.sum.saturating_add(fork.sum.saturating_mul(parent.weight)),
                None => {
                    parent.pending.push(site);
                    // The walk goes back beyond this point, and would do so again after another fork.
                    self.forks_above = MAX_FORKS;
                }
            }
        }
        self.advance();
        Ok(())
    }

    fn advance(&mut self) {
        self.next = next_point(&mut self.path, &mut self.needs, self.sum);
        self.is_complete = self.next.is_none();
    }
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
    // The first request is only a guess, so any more rows are worth a try.
    let mut lacks = [0, 1].map(|n| frame.precisions[n][0] == frame.rows[n] && wanted[n][0] > frame.rows[n]);
    // Where multiplicities halve from point to point, the tree uses up twice the contact with the line.
    let leap = frame.precisions.as_flattened().iter().filter(|&&n| n < EXACT).max().map_or(0, |n| n.saturating_mul(4));
    for [n, axis] in places().filter(|_| frame.multiplicity >= LARGE_MULTIPLICITY) {
        wanted[n][axis] = wanted[n][axis].max(leap.min(contacts[n].saturating_mul(2).saturating_add(16)));
    }
    loop {
        for [n, axis] in places().filter(|&[n, axis]| wanted[n][axis] > frame.precisions[n][axis]) {
            // The margins let the walks grow geometrically. They are not handed up, so they do not compound.
            let (asked, need) = (wanted[n][axis], &mut needs[frame.depth].precisions[n][axis]);
            *need = asked.saturating_add(asked / 16).max(further(frame.precisions[n][axis])).max(*need).min(EXACT - 1);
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
fn next_point(path: &mut Vec<Frame>, needs: &mut Vec<Need>, sum: u128) -> Option<Frame> {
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
        need.capacity = need.capacity.max(inherited.capacity);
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
