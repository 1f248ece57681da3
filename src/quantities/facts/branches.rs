//! The invariants of the branches at the origin, laid out as Singular's `hnoether.lib` gives them.

use std::sync::Arc;

use crate::curve::{Curve, Point};
use crate::error::{Error, Result};
use crate::germs::branches::{BranchInvariants, branches};
use crate::limits::dense_length;
use crate::options::Options;
use crate::quantities::Value;
use crate::quantities::question::{Part, Subject, View};

/// Stands for what depends on a branch that has no number yet.
pub(super) const OPEN: Value = Value::Undefined;

#[derive(Clone, PartialEq, Eq)]
pub(super) struct Invariants {
    exponents: Vec<u64>,
    semigroup: Vec<u64>,
    pairs: Vec<(u64, u64)>,
    conductor: u64,
    /// Up to the first point where the total transform has normal crossings.
    multiplicities: Vec<u64>,
}

pub(super) struct Germ {
    branches: Vec<Invariants>,
    /// With 0 on the diagonal.
    intersections: Vec<Vec<u64>>,
    /// Whether each branch is defined over the curve's field.
    is_split: bool,
}

fn list<T: Into<Value>>(entries: impl IntoIterator<Item = T>) -> Value {
    Value::List(entries.into_iter().map(Into::into).collect())
}

/// The number of points that two branches share, by Noether's formula.
pub(super) fn contact(a: &Invariants, b: &Invariants, intersection: u64) -> u64 {
    let (mut left, mut shared) = (intersection, 0);
    while left > 0 && shared < a.multiplicities.len().max(b.multiplicities.len()) {
        left = left.saturating_sub(a.multiplicity(shared) * b.multiplicity(shared));
        shared += 1;
    }
    shared as u64 + left
}

impl Invariants {
    fn of(branch: &BranchInvariants) -> Result<Self> {
        // After the last multiplicity m above 1, the branch meets the divisors m times before it crosses them normally.
        let mut runs = branch.multiplicity_sequence().to_vec();
        if let [.., (m, _), (_, ones)] = &mut runs[..] {
            *ones = *m;
        }
        dense_length(runs.iter().map(|run| run.1).sum())?;
        Ok(Self {
            exponents: branch.characteristic_exponents(),
            semigroup: branch.semigroup(),
            pairs: branch.puiseux_pairs(),
            conductor: branch.conductor(),
            multiplicities: runs.into_iter().flat_map(|(m, count)| std::iter::repeat_n(m, count as usize)).collect(),
        })
    }

    fn multiplicity(&self, point: usize) -> u64 {
        self.multiplicities.get(point).copied().unwrap_or(1)
    }

    fn view(&self, view: &View) -> Result<Value> {
        let [exponents, semigroup, sequence] =
            [&self.exponents, &self.semigroup, &self.multiplicities].map(|numbers| Value::from(&numbers[..]));
        let (conductor, delta) = (self.conductor.into(), (self.conductor / 2).into());
        Ok(match view {
            View::Invariants => {
                // An intvec is never empty.
                let pairs = if self.pairs.is_empty() { &[(0, 0)] } else { &self.pairs[..] };
                let (m, n): (Vec<_>, Vec<_>) = pairs.iter().copied().unzip();
                list([exponents, semigroup, list(m), list(n), conductor, sequence])
            }
            View::DisplayInvariants => {
                let pairs = list(self.pairs.iter().flat_map(|&(m, n)| [m, n]));
                list([exponents, semigroup, pairs, conductor, delta, sequence])
            }
            View::Multsequence | View::DisplayMultsequence => sequence,
            View::Semigroup => list([semigroup, Value::List(Vec::new()), list([conductor])]),
            View::Delta => delta,
            _ => return Err(Error::Unsupported("this is not computed for one branch".into())),
        })
    }
}

impl Germ {
    pub(super) fn of(curve: &Curve, options: &Options) -> Result<Self> {
        let found = branches(curve, &Point::origin(&curve.field), 0, options)?;
        if found.orbits().is_empty() {
            return Err(Error::Unsupported("the curve does not pass through the origin, so it has no branch".into()));
        }
        let mut each = Vec::new();
        for orbit in found.orbits() {
            let invariants = Invariants::of(orbit.invariants())?;
            dense_length(orbit.degree() * invariants.multiplicities.len() as u64)?;
            each.extend(std::iter::repeat_n(invariants, orbit.degree() as usize));
        }
        let row = |row: &Vec<Option<u64>>| row.iter().map(|number| number.unwrap_or(0)).collect();
        let is_split = each.len() == found.orbits().len();
        Ok(Self { branches: each, intersections: found.intersections().iter().map(row).collect(), is_split })
    }

    pub(super) fn count(&self) -> usize {
        self.branches.len()
    }

    pub(super) fn only(&self) -> Result<&Invariants> {
        match &self.branches[..] {
            [branch] => Ok(branch),
            _ => Err(Error::Unsupported(format!(
                "the curve has {} branches, and this is computed for one",
                self.count()
            ))),
        }
    }

    /// Whether exchanging two branches changes no invariant.
    pub(super) fn are_alike(&self, a: usize, b: usize) -> bool {
        let meets_alike = |c| c == a || c == b || self.intersections[a][c] == self.intersections[b][c];
        self.branches[a] == self.branches[b] && (0..self.count()).all(meets_alike)
    }

    fn intersection(&self, a: usize, b: usize) -> u64 {
        self.intersections[a][b]
    }

    fn contact(&self, a: usize, b: usize) -> u64 {
        contact(&self.branches[a], &self.branches[b], self.intersections[a][b])
    }

    /// The number of the one branch that `part` means; `None` if it means all.
    fn number(&self, part: Part) -> Result<Option<usize>> {
        match part {
            Part::All => Ok(None),
            Part::Only => self.only().map(|_| Some(0)),
            Part::Listed(0) if !self.is_split => Ok(None),
            Part::Listed(n) if self.is_split && n < self.count() => Ok(Some(n)),
            Part::Nth(n) if n < self.count() => Ok(Some(n)),
            _ => Err(Error::Invalid("the expansion has no such entry".into())),
        }
    }

    /// What Singular gives if `order` is how its list of the branches starts.
    pub(super) fn view(&self, subject: &Subject, view: &View, order: &[usize]) -> Result<Value> {
        let count = self.count();
        let of = |n: usize| order.get(n).map_or(Ok(OPEN), |&branch| self.branches[branch].view(view));
        let between = |number: fn(&Self, usize, usize) -> u64, m: usize, n: usize| {
            order.get(m).zip(order.get(n)).map_or(OPEN, |(&a, &b)| number(self, a, b).into())
        };
        let numbers = [Self::contact, Self::intersection];
        let conductors: u64 = self.branches.iter().map(|branch| branch.conductor).sum();
        let delta = Value::from((conductors + self.intersections.iter().flatten().sum::<u64>()) / 2);
        let after_each = |rest: Vec<Value>| Ok(list([(0..count).map(of).collect::<Result<_>>()?, rest].concat()));
        match (self.number(subject.part)?, view) {
            (first, View::Intersection(other) | View::Contact(other)) => match (first, self.number(other.part)?) {
                (Some(m), Some(n)) if m != n && Arc::ptr_eq(&subject.curve, &other.curve) => {
                    Ok(between(numbers[usize::from(matches!(view, View::Intersection(_)))], m, n))
                }
                _ => Err(Error::Unsupported("this is computed for two different branches of one expansion".into())),
            },
            (Some(n), _) => of(n),
            (None, View::Invariants) => {
                let square = |number| list((0..count).map(|m| list((0..count).map(|n| between(number, m, n)))));
                after_each(vec![list(numbers.map(square).into_iter().chain([delta]))])
            }
            (None, View::DisplayInvariants) => {
                let pairs = || (0..count).flat_map(|m| (m + 1..count).rev().map(move |n| (m, n)));
                let tables = numbers.map(|number| list(pairs().map(|(m, n)| between(number, m, n))));
                after_each(tables.into_iter().filter(|_| count > 1).chain([delta]).collect())
            }
            (None, View::Multsequence | View::DisplayMultsequence) => self.sequences(view, order),
            (None, View::Semigroup) => self.only()?.view(view),
            (None, View::Delta) => Ok(delta),
            (None, View::Size) => Ok((if self.is_split { count as u64 } else { 1 }).into()),
        }
    }

    /// A row for each round of blowups: the multiplicities of the branches, and the sizes of the groups in which they
    /// are still together. The display shows each row as its multiplicities with the sizes after them.
    fn sequences(&self, view: &View, order: &[usize]) -> Result<Value> {
        let count = self.count();
        let contacts = (0..count).flat_map(|a| (0..a).map(move |b| self.contact(a, b) + 1));
        let rounds = contacts.chain(self.branches.iter().map(|branch| branch.multiplicities.len() as u64)).max();
        let rounds = rounds.unwrap_or(0);
        dense_length(rounds.saturating_mul(count as u64))?;
        let multiplicities = |round| {
            let of = |n| order.get(n).map_or(OPEN, |&branch: &usize| self.branches[branch].multiplicity(round).into());
            list((0..count).map(of))
        };
        let sizes = |round: usize| {
            let groups = order.chunk_by(|&a, &b| self.contact(a, b) > round as u64);
            let mut sizes: Vec<_> = groups.map(|group| Value::from(group.len() as u64)).collect();
            // The last group of an unfinished numbering may still grow.
            let filler = if order.len() < count { sizes.pop().map_or(OPEN, |_| OPEN) } else { 0_u64.into() };
            sizes.resize(count, filler);
            list(sizes)
        };
        let rounds = 0..rounds as usize;
        Ok(match view {
            View::Multsequence => list([list(rounds.clone().map(multiplicities)), list(rounds.map(sizes))]),
            _ => list(rounds.map(|round| list([multiplicities(round), sizes(round)]))),
        })
    }
}
