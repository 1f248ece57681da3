//! An embedded resolution without its equations, and the numbers that depend on nothing else.

use num_integer::Integer;

use super::Position;
use crate::arithmetic::field::Int;

/// The points that the minimal embedded resolution of a reduced curve blows up. It is empty off the curve.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Cluster {
    /// Each centre is followed by its descendants.
    pub(crate) centres: Vec<Centre>,
}

/// An orbit of points of a [`Cluster`], or a run of them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Centre {
    pub(crate) position: Position,
    pub(crate) multiplicity: u64,
    /// How many branches cross the exceptional line of one such point in the end. A run has none.
    pub(crate) exits: u64,
}

/// What an exceptional line counts for in the resolved surface.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Orders {
    /// The order of the curve's equation along the line: its multiplicity in the total transform.
    pub(crate) total: u128,
    /// One more than the order of dx∧dy along the line.
    pub(crate) log_discrepancy: u128,
    /// The order along the line of a general line through the point.
    general: u128,
}

impl Cluster {
    /// The multiplicity of the curve at the point.
    pub(crate) fn multiplicity(&self) -> u64 {
        self.centres.first().map_or(0, |root| root.multiplicity)
    }

    /// The sum of m(m − 1)/2 over the points.
    pub(crate) fn delta(&self) -> u64 {
        delta(&self.centres)
    }

    /// The number of branches, over the algebraic closure.
    pub(crate) fn branches(&self) -> u64 {
        branches(&self.centres)
    }

    /// 2δ − r + 1, which is the Milnor number unless the characteristic is small; 0 off the curve.
    pub(crate) fn tame_milnor(&self) -> u64 {
        if self.centres.is_empty() { 0 } else { self.milnor_above(0) }
    }

    /// 2δ − r + 1 for the strict transform at one point of a centre.
    pub(crate) fn milnor_above(&self, index: usize) -> u64 {
        let later = self.centres[index + 1..].iter();
        let descendants = later.take_while(|centre| centre.position.parent >= Some(index)).count();
        let (above, conjugates) = (&self.centres[index..=index + descendants], self.centres[index].position.conjugates);
        2 * (delta(above) / conjugates) + 1 - branches(above) / conjugates
    }

    /// Whether the curve behaves as in characteristic 0: p is 0, or above the curve's intersection multiplicity with a
    /// general polar, 2δ − r + m. Then p divides no order along a branch of either.
    pub(crate) fn is_tame_in(&self, p: u64) -> bool {
        p == 0 || p >= self.tame_milnor() + self.multiplicity()
    }

    pub(crate) fn children(&self, index: usize) -> impl Iterator<Item = usize> {
        (index + 1..self.centres.len()).filter(move |&child| self.centres[child].position.parent == Some(index))
    }

    /// The number of distinct tangents at the first point of a centre.
    pub(crate) fn tangents(&self, index: usize) -> u64 {
        let conjugates = |index: usize| self.centres[index].position.conjugates;
        self.centres[index].exits + self.children(index).map(conjugates).sum::<u64>() / conjugates(index)
    }

    /// The codimension of the equisingular stratum: each point imposes m(m + 1)/2 conditions, less the dimension in
    /// which it can move, which is 2 for the first, 1 for a free point and 0 for a satellite.
    pub(crate) fn equisingular_tjurina(&self) -> u64 {
        if self.multiplicity() < 2 {
            return 0;
        }
        let conditions = |centre: &Centre| {
            let (Position { satellite_of, points, along, conjugates, .. }, m) = (centre.position, centre.multiplicity);
            let free = u64::from(satellite_of.is_none()) + if along.is_none() { points - 1 } else { 0 };
            (m * (m - 1) / 2 * points + m * points - free) * conjugates
        };
        self.centres.iter().map(conditions).sum::<u64>() - 1
    }

    /// The orders along the exceptional lines of the first and the last point of each centre.
    pub(crate) fn orders(&self) -> Vec<[Orders; 2]> {
        let mut orders: Vec<[Orders; 2]> = Vec::with_capacity(self.centres.len());
        for centre in &self.centres {
            // An axis that is no exceptional line counts as one with these orders.
            let line = |index: Option<usize>| {
                index.map_or(Orders { log_discrepancy: 1, ..Orders::default() }, |n| orders[n][1])
            };
            let after = |first: Orders, second: Orders, blowups: u64| Orders {
                total: first.total + u128::from(blowups) * (second.total + u128::from(centre.multiplicity)),
                log_discrepancy: first.log_discrepancy + u128::from(blowups) * second.log_discrepancy,
                general: (first.general + u128::from(blowups) * second.general).max(1),
            };
            let Position { parent, satellite_of, points, along, .. } = centre.position;
            let first = after(line(parent), line(satellite_of), 1);
            let last = after(first, line(along), points - 1);
            orders.push([first, last]);
        }
        orders
    }

    /// The least degree from which on no term changes the resolution: such terms vanish more often than the curve along
    /// each exceptional line.
    pub(crate) fn determinacy(&self) -> u64 {
        let quotients = self.orders().into_iter().flatten().map(|line| line.total / line.general);
        u64::try_from(quotients.max().unwrap_or(0) + 1).unwrap_or(u64::MAX)
    }

    /// The least ratio of log discrepancy to order, over the curve itself and the exceptional lines, in lowest terms.
    /// Along a run the ratio is monotone. `None` off the curve.
    pub(crate) fn log_canonical_threshold(&self) -> Option<(u64, u64)> {
        let curve = Orders { total: 1, log_discrepancy: 1, general: 0 };
        let product = |a: Orders, b: Orders| &Int::new(a.log_discrepancy as i128) * &Int::new(b.total as i128);
        let lesser = |a: Orders, b: Orders| if product(b, a) < product(a, b) { b } else { a };
        let least = self.orders().into_iter().flatten().fold(curve, lesser);
        let gcd = least.total.gcd(&least.log_discrepancy);
        let fraction = u64::try_from(least.log_discrepancy / gcd).ok().zip(u64::try_from(least.total / gcd).ok());
        fraction.filter(|_| !self.centres.is_empty())
    }

    /// The centres, from the root up to `last`, with the multiplicities there of a branch that leaves at `last`.
    /// Each is the sum of those at the points proximate to it.
    pub(crate) fn multiplicities_towards(&self, last: usize) -> Vec<(usize, u64)> {
        let mut path = Vec::new();
        // What the satellites met so far add to centres that are still to come.
        let mut owed: Vec<(usize, u64)> = Vec::new();
        let mut m = 1;
        for index in std::iter::successors(Some(last), |&index| self.centres[index].position.parent) {
            m += owed.extract_if(.., |debt| debt.0 == index).map(|debt| debt.1).sum::<u64>();
            path.push((index, m));
            let Position { satellite_of, points, along, .. } = self.centres[index].position;
            for (line, amount) in [(satellite_of, m), (along, m * (points - 1))] {
                match owed.iter_mut().find(|debt| Some(debt.0) == line) {
                    Some(debt) => debt.1 += amount,
                    None => owed.extend(line.map(|line| (line, amount))),
                }
            }
        }
        path.reverse();
        path
    }
}

fn delta(centres: &[Centre]) -> u64 {
    let adds = |c: &Centre| c.multiplicity * (c.multiplicity - 1) / 2 * c.position.points * c.position.conjugates;
    centres.iter().map(adds).sum()
}

fn branches(centres: &[Centre]) -> u64 {
    centres.iter().map(|centre| centre.exits * centre.position.conjugates).sum()
}
