//! Straight-line programs, and how they are run.

use std::collections::BTreeMap;

use smallvec::SmallVec;

use crate::arithmetic::field::{Elem, Field};
use crate::arithmetic::work;
use crate::error::{Error, Result};

/// What one step of a program costs beyond its arithmetic.
const WORK_PER_STEP: usize = 100;
/// A sum is not opened once its factor has more bits than this.
const FLATTENED_BITS: u64 = 1 << 12;

/// Bases with their exponents.
type Powers<T> = Vec<(T, u128)>;

/// One step. Its operands are the results of earlier steps.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Operation {
    One,
    Variable(usize),
    /// A linear combination. The operands rise, and no coefficient is zero.
    Sum(Box<[(Elem, usize)]>),
    Product(usize, usize),
    /// The exponent is positive.
    Power(usize, u64),
    Quotient(usize, usize),
}

/// Some polynomials, as the steps that compute them. A step is named by its index.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Program {
    pub(super) operations: Vec<Operation>,
    pub(crate) outputs: Vec<usize>,
}

/// A ring in which a program can run, with values for its variables.
pub(crate) trait Interpretation {
    type Value: Clone;

    fn field(&self) -> &Field;
    fn one(&self) -> Self::Value;
    fn variable(&self, index: usize) -> Result<Self::Value>;
    fn sum(&self, terms: &[(&Elem, &Self::Value)]) -> Result<Self::Value>;
    fn product(&self, a: &Self::Value, b: &Self::Value) -> Result<Self::Value>;
    fn power(&self, base: &Self::Value, exponent: u64) -> Result<Self::Value>;
    fn quotient(&self, a: &Self::Value, divisor: &Self::Value) -> Result<Self::Value>;
}

impl Operation {
    fn for_each_operand(&self, mut visit: impl FnMut(usize)) {
        match *self {
            Self::One | Self::Variable(_) => {}
            Self::Sum(ref terms) => terms.iter().for_each(|term| visit(term.1)),
            Self::Product(a, b) | Self::Quotient(a, b) => [a, b].into_iter().for_each(visit),
            Self::Power(base, _) => visit(base),
        }
    }

    fn renumbered(&self, new: impl Fn(usize) -> usize) -> Self {
        match *self {
            Self::One | Self::Variable(_) => self.clone(),
            Self::Sum(ref terms) => Self::Sum(terms.iter().map(|(c, operand)| (c.clone(), new(*operand))).collect()),
            Self::Product(a, b) => Self::Product(new(a), new(b)),
            Self::Power(base, exponent) => Self::Power(new(base), exponent),
            Self::Quotient(a, b) => Self::Quotient(new(a), new(b)),
        }
    }
}

impl Program {
    pub(crate) fn len(&self) -> usize {
        self.operations.len()
    }

    pub(crate) fn has_variable(&self, index: usize) -> bool {
        self.operations.contains(&Operation::Variable(index))
    }

    /// The outputs in some ring. A result is dropped after its last use.
    pub(crate) fn run<R: Interpretation>(&self, ring: &R) -> Result<Vec<R::Value>> {
        let mut last_use = vec![0; self.len()];
        for (step, operation) in self.operations.iter().enumerate() {
            operation.for_each_operand(|operand| last_use[operand] = step);
        }
        self.outputs.iter().for_each(|&output| last_use[output] = usize::MAX);
        // Few results are alive at once, so they share a few slots.
        let (mut values, mut slots, mut free) = (Vec::new(), Vec::with_capacity(self.len()), Vec::new());
        for (step, operation) in self.operations.iter().enumerate() {
            work::count(WORK_PER_STEP);
            if step % 8 == 0 {
                ring.field().check()?;
            }
            let value = |operand: usize| -> &R::Value { &values[slots[operand] as usize] };
            let result = match *operation {
                Operation::One => ring.one(),
                Operation::Variable(index) => ring.variable(index)?,
                Operation::Sum(ref terms) => {
                    ring.sum(&terms.iter().map(|(c, operand)| (c, value(*operand))).collect::<SmallVec<[_; 4]>>())?
                }
                Operation::Product(a, b) => ring.product(value(a), value(b))?,
                Operation::Power(base, exponent) => ring.power(value(base), exponent)?,
                Operation::Quotient(a, b) => ring.quotient(value(a), value(b))?,
            };
            operation.for_each_operand(|operand| {
                if last_use[operand] == step {
                    last_use[operand] = 0;
                    free.push(slots[operand]);
                }
            });
            slots.push(free.pop().unwrap_or(values.len() as u32));
            match values.get_mut(slots[step] as usize) {
                Some(slot) => *slot = result,
                None => values.push(result),
            }
        }
        Ok(self.outputs.iter().map(|&output| values[slots[output] as usize].clone()).collect())
    }

    /// The first output in some ring.
    pub(crate) fn value<R: Interpretation>(&self, ring: &R) -> Result<R::Value> {
        self.run(ring)?.into_iter().next().ok_or_else(|| Error::Internal("a program has no output".into()))
    }

    /// The program for the results of these steps alone. It costs what it keeps, and one bit for each other step.
    pub(crate) fn part(&self, outputs: &[usize]) -> Self {
        let (mut pending, mut kept) = (vec![0_u64; outputs.iter().max().map_or(0, |last| last / 64 + 1)], Vec::new());
        outputs.iter().for_each(|step| pending[step / 64] |= 1 << (step % 64));
        for word in (0..pending.len()).rev() {
            while let Some(bit) = pending[word].checked_ilog2() {
                let step = 64 * word + bit as usize;
                pending[word] ^= 1 << bit;
                kept.push(step);
                self.operations[step].for_each_operand(|operand| pending[operand / 64] |= 1 << (operand % 64));
            }
        }
        kept.reverse();
        // Where no step in between is left out, a step keeps its distance from the last.
        let new = |step: usize| match (kept.len() + step).checked_sub(kept[kept.len() - 1] + 1) {
            Some(place) if kept[place] == step => place,
            _ => kept.partition_point(|&other| other < step),
        };
        let operations = kept.iter().map(|&step| self.operations[step].renumbered(new)).collect();
        Self { operations, outputs: outputs.iter().map(|&output| new(output)).collect() }
    }

    /// The result of `step` as a product of powers of other results, up to a constant that is not zero. An exponent stops
    /// growing at `u128::MAX`.
    pub(crate) fn factors(&self, step: usize) -> Vec<(usize, u128)> {
        self.constants_and_factors(step).1
    }

    /// That constant, as a product of powers, and the [`factors`](Self::factors).
    pub(crate) fn constants_and_factors(&self, step: usize) -> (Powers<Elem>, Powers<usize>) {
        let (mut pending, mut constants, mut factors) = (BTreeMap::from([(step, 1_u128)]), Vec::new(), Vec::new());
        while let Some((step, exponent)) = pending.pop_last() {
            let times = match &self.operations[step] {
                Operation::One | Operation::Product(..) => 1,
                Operation::Sum(terms) if terms.len() == 1 => {
                    constants.push((terms[0].0.clone(), exponent));
                    1
                }
                Operation::Power(_, times) => *times,
                _ => {
                    factors.push((step, exponent));
                    continue;
                }
            };
            self.operations[step].for_each_operand(|operand| {
                let total = pending.entry(operand).or_default();
                *total = total.saturating_add(exponent.saturating_mul(times.into()));
            });
        }
        (constants, factors)
    }

    /// The result of `step` as a linear combination of other results, with the sums among them opened.
    pub(crate) fn summands(&self, step: usize, k: &Field) -> Vec<(Elem, usize)> {
        let (mut pending, mut summands) = (BTreeMap::from([(step, Elem::ONE)]), Vec::new());
        while let Some((step, c)) = pending.pop_last() {
            match &self.operations[step] {
                // Sums of sums can make a constant grow without end.
                Operation::Sum(terms) if c.bits() <= FLATTENED_BITS => {
                    terms.iter().for_each(|(d, operand)| k.add_mul(pending.entry(*operand).or_default(), &c, d));
                }
                _ => summands.push((c, step)),
            }
        }
        summands
    }

    /// Adds the steps for a product of powers, and returns the last.
    pub(crate) fn push_product(&mut self, factors: impl IntoIterator<Item = (usize, u64)>) -> usize {
        self.operations.push(Operation::One);
        for (step, exponent) in factors {
            let before = self.len() - 1;
            self.operations.extend([Operation::Power(step, exponent), Operation::Product(before, before + 1)]);
        }
        self.len() - 1
    }

    /// Whether two results are equal up to a constant factor, as far as their last steps show.
    pub(crate) fn are_proportional(&self, a: usize, b: usize, k: &Field) -> bool {
        let (Operation::Sum(ours), Operation::Sum(theirs)) = (&self.operations[a], &self.operations[b]) else {
            return a == b;
        };
        let agree = |(c, d): (&(Elem, usize), &(Elem, usize))| {
            c.1 == d.1 && k.mul(&c.0, &theirs[0].0) == k.mul(&d.0, &ours[0].0)
        };
        ours.len() == theirs.len() && ours.iter().zip(theirs).all(agree)
    }
}

pub(super) fn not_a_polynomial() -> Error {
    Error::Invalid("a quotient in the formula is not a polynomial".into())
}
