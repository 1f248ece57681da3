//! Newton polygons: a run of blowups at the origins of charts, taken in one step.
//!
//! Such blowups only relabel exponents. The products of multiplicities that they contribute sum to the
//! mixed area under the two polygons, and what remains lies on one exceptional line for each slope
//! that the polygons share.

use num_integer::Integer;
use smallvec::SmallVec;

use super::jet::{EXACT, Jet, Precision, further};
use crate::arithmetic::hull::{Vertices, newton_vertices, turns_left};
use crate::arithmetic::poly::Term;

/// The direction of an edge, as the coprime weights of x and y that are constant along it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Slope {
    pub(super) p: u64,
    pub(super) q: u64,
}

impl Slope {
    pub(super) fn weight(self, i: u64, j: u64) -> u128 {
        u128::from(self.p) * u128::from(i) + u128::from(self.q) * u128::from(j)
    }

    /// The least precision that shows every term below this weight.
    pub(super) fn precision(self, weight: u128) -> Precision {
        [self.p, self.q].map(|step| u64::try_from(weight.div_ceil(step.into())).unwrap_or(EXACT))
    }
}

/// The vertices of the known terms' Newton polygon, from the y-axis down to the x-axis.
pub(super) struct Polygon(Vertices<(u64, u64)>);

/// What two polygons say about the intersection at the origin.
pub(super) enum Meeting {
    /// The multiplicity is `area`, plus what lies on the exceptional lines of `shared`.
    Finite { area: u128, shared: Vec<Slope> },
    /// Both curves contain an axis.
    Infinite,
    /// Unknown terms could change the answer. Each curve should have this precision next.
    OutOfSight([Precision; 2]),
}

impl Polygon {
    pub(super) fn of(terms: &[Term]) -> Self {
        let mut points = terms.iter().map(|term| (term.i, term.j));
        let Some(first) = points.next() else { return Self(SmallVec::new()) };
        // A point above and to the right of a vertex so far is not on the polygon. Most points are, since
        // low terms tend to come first.
        let (mut top, mut bottom, mut candidates) = (first, first, SmallVec::<[_; 32]>::new());
        candidates.push(first);
        for point in points {
            if (point.0 < top.0 || point.1 < top.1) && (point.0 < bottom.0 || point.1 < bottom.1) {
                if point < top {
                    top = point;
                }
                if (point.1, point.0) < (bottom.1, bottom.0) {
                    bottom = point;
                }
                if point == top || point == bottom || turns_left(top, point, bottom) {
                    candidates.push(point);
                }
            }
        }
        candidates.sort_unstable();
        Self(newton_vertices(candidates, |point| point))
    }

    /// Each edge's slope and lattice length.
    fn edges(&self) -> impl Iterator<Item = (Slope, u64)> {
        self.0.windows(2).map(|edge| {
            let (width, height) = (edge[1].0 - edge[0].0, edge[0].1 - edge[1].1);
            let length = width.gcd(&height);
            (Slope { p: height / length, q: width / length }, length)
        })
    }

    /// The least weight of a known term.
    pub(super) fn least_weight(&self, slope: Slope) -> u128 {
        self.0.iter().map(|&(i, j)| slope.weight(i, j)).min().unwrap_or(0)
    }

    /// The order of the curve along the x-axis and along the y-axis, where the known terms show it.
    pub(super) fn intercepts(&self, jet: &Jet<'_>) -> [Option<u64>; 2] {
        let along_x = self.0.last().filter(|&&(i, j)| j == 0 && i < jet.precision[0]);
        let along_y = self.0.first().filter(|&&(i, j)| i == 0 && j < jet.precision[1]);
        [along_x.map(|vertex| vertex.0), along_y.map(|vertex| vertex.1)]
    }

    /// Whether no unknown term can lie on or below the polygon.
    fn is_certain(&self, jet: &Jet<'_>) -> bool {
        !self.0.is_empty() && (jet.is_exact() || self.intercepts(jet).iter().all(Option::is_some))
    }

    /// A precision that looks further along each axis on which the known terms show nothing.
    fn towards_certainty(&self, jet: &Jet<'_>) -> Precision {
        let intercepts = self.intercepts(jet);
        [0, 1].map(|axis| if intercepts[axis].is_none() { further(jet.precision[axis]) } else { 0 })
    }

    /// Sums the order of `f` along the branches of this polygon's curve, as far as exponents show it. If they
    /// are out of sight, the error is a better precision for `f`.
    fn meet(&self, f: &Jet<'_>, f_polygon: &Self) -> Result<Meeting, Precision> {
        let (mut area, mut shared) = (0_u128, Vec::new());
        let axis_powers = [self.0[self.0.len() - 1].1, self.0[0].0];
        for (power, order) in axis_powers.into_iter().zip(f_polygon.intercepts(f)) {
            match order {
                _ if power == 0 => {}
                Some(order) => area = area.saturating_add(u128::from(power) * u128::from(order)),
                None if f.is_exact() => return Ok(Meeting::Infinite),
                None => return Err(f_polygon.towards_certainty(f)),
            }
        }
        for (slope, length) in self.edges() {
            let weights = || f_polygon.0.iter().map(|&(i, j)| slope.weight(i, j));
            let (least, known) = (weights().min().unwrap_or(u128::MAX), f.known_weight(slope.p, slope.q));
            if least >= known {
                return Err(slope.precision(least.min(known.saturating_add(known / 4)).saturating_add(1)));
            }
            area = area.saturating_add(least.saturating_mul(length.into()));
            if weights().filter(|&weight| weight == least).count() > 1 {
                shared.push(slope);
            }
        }
        Ok(Meeting::Finite { area, shared })
    }
}

/// One certain polygon is enough, with the other curve known as deep as that polygon's slopes reach.
pub(super) fn meeting(jets: &[Jet<'_>; 2], polygons: &[Polygon; 2]) -> Meeting {
    let mut wanted = [0, 1].map(|n| polygons[n].towards_certainty(&jets[n]));
    for (ours, theirs) in [(0, 1), (1, 0)] {
        if polygons[ours].is_certain(&jets[ours]) {
            match polygons[ours].meet(&jets[theirs], &polygons[theirs]) {
                Ok(meeting) => return meeting,
                Err(precision) => wanted[theirs] = precision,
            }
        }
    }
    let vanishes = |jet: &Jet<'_>| jet.is_exact() && jet.terms.is_empty();
    let passes = |jet: &Jet<'_>| jet.precision[0] > 0 && jet.order() != Some(0);
    if jets.iter().any(vanishes) && jets.iter().all(passes) { Meeting::Infinite } else { Meeting::OutOfSight(wanted) }
}
