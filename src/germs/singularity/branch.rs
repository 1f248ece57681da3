//! The branches of a singularity, by their multiplicity sequences.

/// The branches of a [`Singularity`](crate::Singularity) that share one multiplicity sequence.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Branch {
    runs: Vec<(u64, u64)>,
    count: u64,
    exponents: Option<Vec<u64>>,
}

impl Branch {
    /// `runs` has the multiplicities above 1.
    pub(super) fn new(mut runs: Vec<(u64, u64)>, count: u64) -> Self {
        runs.push((1, 1));
        Self { runs, count, exponents: None }
    }

    /// One entry for each multiplicity sequence, the most singular first.
    pub(super) fn merged(mut branches: Vec<Self>) -> Vec<Self> {
        branches.sort_by(|a, b| b.runs.cmp(&a.runs));
        branches.dedup_by(|branch, kept| {
            let alike = branch.runs == kept.runs;
            kept.count += if alike { branch.count } else { 0 };
            alike
        });
        branches
    }

    /// Reads the characteristic exponents off the multiplicities. By Enriques' theorem, those are the divisors
    /// in Euclid's algorithm on βₙ − βₙ₋₁ and gcd(β₀, …, βₙ₋₁), each as often as its quotient says.
    pub(super) fn find_exponents(&mut self) {
        let mut exponents = vec![self.runs[0].0];
        let (mut exponent, mut used, mut n) = (0, 0, 0);
        while self.runs[n].0 > 1 {
            exponent += (self.runs[n].1 - used) * self.runs[n].0 + self.runs[n + 1].0;
            exponents.push(exponent);
            n += 1;
            while !self.runs[n - 1].0.is_multiple_of(self.runs[n].0) {
                n += 1;
            }
            used = self.runs[n - 1].0 / self.runs[n].0;
        }
        self.exponents = Some(exponents);
    }

    /// How many branches there are of this kind, over the algebraic closure.
    pub fn count(&self) -> u64 {
        self.count
    }

    /// The multiplicities at the infinitely near points, down to the first 1. Each comes with the number of
    /// times in a row that it occurs: 4, 2, 2, 1 is `[(4, 1), (2, 2), (1, 1)]`.
    pub fn multiplicity_sequence(&self) -> &[(u64, u64)] {
        &self.runs
    }

    /// The multiplicity and then the characteristic exponents of the Puiseux series, such as `[4, 6, 7]`
    /// for x = t⁴, y = t⁶ + t⁷. `None` in positive characteristic.
    pub fn characteristic_exponents(&self) -> Option<&[u64]> {
        self.exponents.as_deref()
    }
}
