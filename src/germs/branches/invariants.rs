//! The numbers of one branch, and of two, read from the resolution.

use num_integer::Integer;

use crate::arithmetic::field::Field;
use crate::error::Result;
use crate::germs::resolution::cluster::Cluster;
use crate::limits::{Limit, MAX_BRANCHES};

/// The invariants of one branch. Each of the four lists determines the others.
///
/// In positive characteristic they are those of a complex branch with the same multiplicity sequence, as in Singular.
/// The semigroup is still the set of orders of functions along the branch.
///
/// ```
/// use imult::{Field, Options, Parser, Point, branches};
///
/// let field = Field::rationals();
/// let f = Parser::new(&field).curve("(y^2 - x^3)^2 - 4*x^5*y - x^7")?;
/// let found = branches(&f, &Point::origin(&field), 0, &Options::default())?;
/// let branch = found.orbits()[0].invariants();
/// assert_eq!((branch.characteristic_exponents(), branch.semigroup()), (vec![4, 6, 7], vec![4, 6, 13]));
/// assert_eq!((branch.puiseux_pairs(), branch.conductor()), (vec![(3, 2), (7, 2)], 16));
/// # Ok::<(), imult::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct BranchInvariants {
    runs: Vec<(u64, u64)>,
}

impl BranchInvariants {
    /// Those of a branch that leaves the resolution at the centre `last`.
    pub(crate) fn leaving(cluster: &Cluster, last: usize) -> Self {
        let mut runs: Vec<(u64, u64)> = Vec::new();
        for (index, m) in cluster.multiplicities_towards(last).into_iter().take_while(|point| point.1 > 1) {
            let points = cluster.centres[index].position.points;
            match runs.last_mut() {
                Some(run) if run.0 == m => run.1 += points,
                _ => runs.push((m, points)),
            }
        }
        runs.push((1, 1));
        Self { runs }
    }

    /// The multiplicity of the branch: 1 if it is smooth.
    pub fn multiplicity(&self) -> u64 {
        self.runs[0].0
    }

    /// The multiplicities at the infinitely near points, down to the first 1. Each comes with the number of
    /// times in a row that it occurs: 4, 2, 2, 1 is `[(4, 1), (2, 2), (1, 1)]`.
    pub fn multiplicity_sequence(&self) -> &[(u64, u64)] {
        &self.runs
    }

    /// The multiplicity and then the exponents of the Puiseux series at which the gcd drops, such as `[4, 6, 7]` for
    /// x = t⁴, y = t⁶ + t⁷. A smooth branch has `[1]`.
    pub fn characteristic_exponents(&self) -> Vec<u64> {
        // By Enriques' theorem, the multiplicities are the divisors in Euclid's algorithm on βₙ − βₙ₋₁ and
        // gcd(β₀, …, βₙ₋₁), each as often as its quotient says.
        let (runs, mut exponents) = (&self.runs, vec![self.multiplicity()]);
        let (mut exponent, mut used, mut n) = (0, 0, 0);
        while runs[n].0 > 1 {
            exponent += (runs[n].1 - used) * runs[n].0 + runs[n + 1].0;
            exponents.push(exponent);
            n += 1;
            while !runs[n - 1].0.is_multiple_of(runs[n].0) {
                n += 1;
            }
            used = runs[n - 1].0 / runs[n].0;
        }
        exponents
    }

    /// The coprime pairs (mᵢ, nᵢ) for which the characteristic powers of x are mᵢ/(n₁⋯nᵢ), such as `[(3, 2), (7, 2)]`
    /// for y = x^(3/2) + x^(7/4). A smooth branch has none.
    pub fn puiseux_pairs(&self) -> Vec<(u64, u64)> {
        let mut gcd = self.multiplicity();
        let pair = |&exponent: &u64| {
            let next = gcd.gcd(&exponent);
            (exponent / next, std::mem::replace(&mut gcd, next) / next)
        };
        self.characteristic_exponents()[1..].iter().map(pair).collect()
    }

    /// The minimal generators of the semigroup of intersection multiplicities with other curves; `[1]` if smooth.
    pub fn semigroup(&self) -> Vec<u64> {
        let mut generators = self.characteristic_exponents();
        let (exponents, pairs) = (generators.clone(), self.puiseux_pairs());
        for n in 2..exponents.len() {
            generators[n] = pairs[n - 2].1 * generators[n - 1] + (exponents[n] - exponents[n - 1]);
        }
        generators
    }

    /// The least number from which on the semigroup has no gap. It is twice [`delta`](Self::delta).
    pub fn conductor(&self) -> u64 {
        self.runs.iter().map(|&(m, count)| m * (m - 1) * count).sum()
    }

    /// The delta invariant of the branch alone, which is the number of gaps in its semigroup.
    pub fn delta(&self) -> u64 {
        self.conductor() / 2
    }
}

/// The branches over the algebraic closure, without their equations. The most singular come first.
#[derive(Clone, Debug, Default)]
pub(crate) struct Equisingularity {
    /// The invariants that the branches of each group share.
    pub(crate) groups: Vec<Group>,
    /// The intersection multiplicity of each two branches, group after group. The diagonal has none.
    pub(crate) intersections: Vec<Vec<Option<u64>>>,
    /// For each two branches, how many blowups part them: the number of points that both pass through.
    pub(crate) contacts: Vec<Vec<Option<u64>>>,
}

/// Branches that leave the resolution at the points of one centre, equally many at each.
#[derive(Clone, Debug)]
pub(crate) struct Group {
    pub(crate) centre: usize,
    pub(crate) count: u64,
    pub(crate) invariants: BranchInvariants,
}

impl Group {
    /// One group for each centre that has exits, the most singular first.
    pub(crate) fn all(cluster: &Cluster, k: &Field) -> Result<Vec<Self>> {
        let mut groups = Vec::new();
        for (index, centre) in cluster.centres.iter().enumerate().filter(|(_, centre)| centre.exits > 0) {
            k.check()?;
            let count = centre.exits * centre.position.conjugates;
            groups.push(Self { centre: index, count, invariants: BranchInvariants::leaving(cluster, index) });
        }
        groups.sort_by(|a, b| b.invariants.cmp(&a.invariants));
        Ok(groups)
    }
}

impl Equisingularity {
    /// Fails if there are too many branches to list.
    pub(crate) fn check_size(cluster: &Cluster) -> Result<()> {
        if cluster.branches() > MAX_BRANCHES { Err(Limit::Branches.into()) } else { Ok(()) }
    }

    /// How the branches of these groups meet. By Noether's formula, two branches meet as often as the products of their
    /// multiplicities add up to, over the points that they share.
    pub(crate) fn new(cluster: &Cluster, groups: Vec<Group>, k: &Field) -> Result<Self> {
        let paths: Vec<_> = groups.iter().map(|group| cluster.multiplicities_towards(group.centre)).collect();
        let branches: Vec<_> =
            groups.iter().zip(&paths).flat_map(|(g, path)| (0..g.count).map(move |n| (path, n, g.count))).collect();
        let mut intersections = vec![vec![None; branches.len()]; branches.len()];
        let mut contacts = intersections.clone();
        for (row, &(ours, a, our_count)) in branches.iter().enumerate() {
            k.check()?;
            for (column, &(theirs, b, their_count)) in branches[..row].iter().enumerate() {
                let (mut sum, mut contact) = (0, 0);
                for (&(index, m), &(other, n)) in ours.iter().zip(theirs) {
                    // A group's branches are numbered so that those through one point of a centre stand together.
                    let position = cluster.centres[index].position;
                    if index != other || a * position.conjugates / our_count != b * position.conjugates / their_count {
                        break;
                    }
                    (sum, contact) = (sum + m * n * position.points, contact + position.points);
                }
                (intersections[row][column], intersections[column][row]) = (Some(sum), Some(sum));
                (contacts[row][column], contacts[column][row]) = (Some(contact), Some(contact));
            }
        }
        Ok(Self { groups, intersections, contacts })
    }
}
