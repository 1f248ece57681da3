//! One step of the recursion: which shortcut leads from a shared point to the next ones.

use std::cell::Cell;

use super::jet::{EXACT, Jet, further};
use super::line::Line;
use super::polygon::{Meeting, Polygon, Slope, meeting};
use super::reduce::{self, Reduced};
use super::site::Site;
use super::smooth;
use super::stop::Stop;
use super::strip::Strip;
use crate::arithmetic::field::Field;
use crate::arithmetic::work;

/// No point of the tree takes more than this many times the capacity of the root.
pub(super) const CEILING: u64 = 4;
/// A smooth branch is followed by exact translations this often at most, since each raises the degree
/// (benchmark: `contact`).
const EXACT_SMOOTH_STEPS: u32 = 4;
/// A reduction may cost as much as a few translations (benchmark: `dense`), and as many more where it spares a field
/// extension (benchmark: `multiple` in the search for cliffs).
const TRANSLATIONS: u64 = 4;
const SPARED_TRANSLATIONS: u64 = 32;
/// A reduction that ran out of its allowance is tried again, there or further on, with this many times the capacity
/// (benchmark: `contact`).
const REDUCTION_RETRY: u64 = 4;
/// What a translation costs for each coefficient, beyond one product for each place of the row.
const TRANSLATION_OVERHEAD: u64 = 8;
/// In characteristic 0 a term of a series costs as much as this many coefficients of a jet (benchmark: `contact`).
const SERIES_TERM: u64 = 8;

/// An infinitely near point of both curves, moved to the origin.
pub(super) struct Node<'a> {
    pub(super) jets: [Jet<'a>; 2],
    pub(super) k: &'a Field,
    /// For how many steps one of the curves has been smooth.
    pub(super) smooth_steps: u32,
    /// Bounds the number of coefficients in whatever the step builds.
    pub(super) capacity: u64,
    /// The capacity below which a reduction is not worth another try.
    pub(super) reduce_from: &'a Cell<u64>,
    pub(super) turn: Turn,
}

/// Where the walk stands among the other routes.
#[derive(Clone, Copy)]
pub(super) struct Turn {
    /// The work that the walk may have done in all before the others have their turn.
    pub(super) budget: u64,
    /// Whether the search for gaps and shared components has had a turn, so that long work is in order.
    pub(super) after_gcd: bool,
}

/// What one point adds to the sum, and the points that remain.
pub(super) struct Outcome {
    pub(super) count: u128,
    pub(super) sites: Vec<Site>,
}

impl Node<'_> {
    /// The Newton polygons count a run of blowups, and leave a line for each slope that they share. The points of
    /// a line are settled by a reduction, or along a smooth curve, or else by a translation to each.
    pub(super) fn step(mut self) -> Result<Outcome, Stop> {
        work::count(500 + 20 * (self.jets[0].terms.len() + self.jets[1].terms.len()));
        self.k.check()?;
        let polygons = self.jets.each_ref().map(|jet| Polygon::of(&jet.terms));
        let (area, slopes) = match meeting(&self.jets, &polygons) {
            Meeting::Finite { area, shared } => (area, shared),
            Meeting::Infinite => return Err(Stop::SharedComponent),
            Meeting::OutOfSight(wanted) => return Err(Stop::OutOfSight(wanted)),
        };
        let smooth = (0..2).find(|&n| polygons[n].intercepts(&self.jets[n])[1] == Some(1));
        let mut outcome = Outcome { count: area, sites: Vec::new() };
        for (n, &slope) in slopes.iter().enumerate() {
            let is_last_use = smooth.is_none() && n + 1 == slopes.len();
            let Some(line) = Line::of(slope, &mut self.jets, is_last_use, &polygons, self.capacity, self.k)? else {
                continue;
            };
            let Some(line) = self.by_reduction(line, &mut outcome.count)? else { continue };
            // A smooth curve has one edge, so this slope is the only one.
            if let Some(ours) = smooth.filter(|_| !self.translation_beats_series(area, &line)) {
                return self.by_series(ours, slope);
            }
            outcome.sites.extend(line.into_sites(smooth.map_or(0, |_| self.smooth_steps + 1), self.k)?);
        }
        Ok(outcome)
    }

    /// Tries all points of the line at once, adding to `count`. Returns the line if that fails.
    fn by_reduction(&self, line: Line, count: &mut u128) -> Result<Option<Line>, Stop> {
        let (spans, points, degree) = (line.spans(), line.points(), line.shared.degree());
        // At repeated roots a reduction mostly stalls after a few rows, so it waits for a second run
        // (benchmark: `tower`).
        if spans.iter().any(|&span| span > self.capacity) || !self.turn.after_gcd && 2 * points <= degree {
            return Ok(Some(line));
        }
        let spares_extension = degree > 1 && points == degree;
        if !spares_extension && self.capacity < self.reduce_from.get() {
            return Ok(Some(line));
        }
        let translations = if spares_extension { SPARED_TRANSLATIONS } else { TRANSLATIONS };
        let allowance = |span| translations * self.capacity * (span + TRANSLATION_OVERHEAD);
        match reduce::along_line(line, allowance, self.k)? {
            Reduced::Counted(sum) => {
                *count = count.saturating_add(sum);
                Ok(None)
            }
            Reduced::TooCostly(_) if spares_extension && !self.turn.after_gcd => Err(Stop::Stalled),
            // Crossing the gap is far cheaper than translating the far term.
            Reduced::TooWide(_) if !self.turn.after_gcd => Err(Stop::Stalled),
            Reduced::TooCostly(line) => {
                self.reduce_from.set(REDUCTION_RETRY * self.capacity);
                Ok(Some(line))
            }
            Reduced::TooWide(line) | Reduced::Stalled(line) => Ok(Some(line)),
        }
    }

    fn translation_beats_series(&self, area: u128, line: &Line) -> bool {
        // A series walks every order up to the answer, whereas a translation takes the whole area at once.
        let is_long = area > u128::from(self.series_length() / 4);
        // A few exact translations may leave the curve close to the axis.
        let stays_exact = |strip: &Strip| strip.affordable(1, 0, CEILING * self.capacity)[0] == EXACT;
        is_long || self.smooth_steps < EXACT_SMOOTH_STEPS && line.strips.iter().all(stays_exact)
    }

    /// The longest series that the capacity pays for.
    fn series_length(&self) -> u64 {
        if self.k.characteristic() == 0 { self.capacity / SERIES_TERM } else { self.capacity }
    }

    /// Settles the whole point along the power series of the smooth curve `ours`, whose one edge has this slope.
    fn by_series(&self, ours: usize, slope: Slope) -> Result<Outcome, Stop> {
        // Along the series, a term has its weight as its order.
        let known = self.jets.iter().map(|jet| jet.known_weight(slope.p, slope.q));
        let precision = known.fold(EXACT.into(), u128::min) as u64;
        let limit = self.series_length().min(precision);
        match smooth::order_along(&self.jets[ours], &self.jets[1 - ours], limit, self.turn.budget, self.k)? {
            Some(order) => Ok(Outcome { count: order.into(), sites: Vec::new() }),
            None if limit < precision => Err(Stop::OverCapacity),
            None => Err(Stop::OutOfSight([slope.precision(further(limit).into()); 2])),
        }
    }
}
