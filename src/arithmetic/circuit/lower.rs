//! From circuits to one program. Substitutions are carried out, and a step that occurs twice is kept once, so equal
//! parts of two formulas become the same step.

use foldhash::{HashMap, HashMapExt};

use super::graph::{Circuit, Gate};
use super::program::{Operation, Program};
use crate::arithmetic::field::{Elem, Field};
use crate::arithmetic::poly::MultiPoly;
use crate::error::{Error, Result};
use crate::limits::{Limit, MAX_FORMULA_STEPS};

/// Constants of up to this many bits are multiplied here. Longer ones stay apart, since a chain of squares has no end.
const FOLDED_BITS: u64 = 256;
/// The step that every program starts with.
const ONE: usize = 0;

/// A constant times the result of a step. Zero is 0 times [`ONE`].
type Multiple = (Elem, usize);
/// What stands for each of the first variables, by its place in [`Lowering::substitutions`].
type Substitution = usize;

struct Lowering<'a> {
    operations: Vec<Operation>,
    steps: HashMap<Operation, usize>,
    substitutions: Vec<Vec<Multiple>>,
    places: HashMap<Vec<Multiple>, Substitution>,
    /// The value of a node that may be met again, by its address.
    values: HashMap<(usize, Substitution), Multiple>,
    visits: usize,
    k: &'a Field,
}

impl Program {
    /// The program whose outputs are these circuits.
    pub(crate) fn new(circuits: &[&Circuit], k: &Field) -> Result<Self> {
        let mut lowering = Lowering {
            operations: vec![Operation::One],
            steps: HashMap::new(),
            substitutions: vec![Vec::new()],
            places: HashMap::new(),
            values: HashMap::new(),
            visits: 0,
            k,
        };
        let outputs = circuits.iter().map(|circuit| lowering.lower(circuit)).collect::<Result<_>>()?;
        Ok(Self { operations: lowering.operations, outputs })
    }
}

impl Lowering<'_> {
    fn lower(&mut self, root: &Circuit) -> Result<usize> {
        // Each pending node has so many of its operands' values at the top of `ready`.
        let (mut pending, mut ready) = (vec![(root, 0, 0)], Vec::<Multiple>::new());
        while let Some((circuit, within, count)) = pending.pop() {
            let (key, operands) = ((circuit.address(), within), circuit.operands());
            // Two compositions can lead to one substitution, and so to the same value of a node with one handle.
            let may_return = || within != 0 || circuit.is_shared();
            if count == 0
                && may_return()
                && let Some(known) = self.values.get(&key)
            {
                ready.push(known.clone());
            } else if count < operands.len() {
                let next = match circuit.gate() {
                    Gate::Composition if count + 1 < operands.len() => (&operands[count + 1], within, 0),
                    Gate::Composition => {
                        (&operands[0], self.substitution(ready.split_off(ready.len() - count), within), 0)
                    }
                    _ => (&operands[count], within, 0),
                };
                pending.extend([(circuit, within, count + 1), next]);
            } else {
                let value = self.apply(circuit.gate(), &mut ready, within)?;
                if may_return() {
                    self.values.insert(key, value.clone());
                }
                ready.push(value);
                self.visits += 1;
                if self.visits.max(self.operations.len()) > MAX_FORMULA_STEPS {
                    return Err(Limit::FormulaSize.into());
                }
                if self.visits.is_multiple_of(1024) {
                    self.k.check()?;
                }
            }
        }
        Ok(self.settle(ready.swap_remove(0)))
    }

    fn substitution(&mut self, mut images: Vec<Multiple>, outer: Substitution) -> Substitution {
        images.extend(self.substitutions[outer].iter().skip(images.len()).cloned());
        *self.places.entry(images).or_insert_with_key(|images| {
            self.substitutions.push(images.clone());
            self.substitutions.len() - 1
        })
    }

    fn apply(&mut self, gate: &Gate, ready: &mut Vec<Multiple>, within: Substitution) -> Result<Multiple> {
        let mut pop = || ready.pop().unwrap_or_default();
        Ok(match gate {
            Gate::Polynomial(f) => self.polynomial(f, within),
            Gate::Composition => pop(),
            Gate::Sum => self.sum(vec![pop(), pop()]),
            Gate::Difference => {
                let (c, step) = pop();
                self.sum(vec![(self.k.neg(&c), step), pop()])
            }
            Gate::Product => self.product(pop(), pop()),
            Gate::Power(exponent) => self.power(pop(), *exponent),
            Gate::Quotient => match (pop(), pop()) {
                ((c, _), _) if c.is_zero() => return Err(Error::Invalid("the formula divides by zero".into())),
                ((c, ONE), dividend) => self.product((self.k.try_inv(&c)?, ONE), dividend),
                (_, dividend) if dividend.0.is_zero() => dividend,
                (divisor, (c, dividend)) => {
                    let divisor = self.settle(divisor);
                    (c, self.step(Operation::Quotient(dividend, divisor)))
                }
            },
        })
    }

    fn polynomial(&mut self, f: &MultiPoly, within: Substitution) -> Multiple {
        let mut terms = Vec::with_capacity(f.terms().len());
        for (monomial, c) in f.terms() {
            let mut term = (c.clone(), ONE);
            for (index, exponent) in monomial.exponents().enumerate().filter(|power| power.1 > 0) {
                let image = self.substitutions[within].get(index).cloned();
                let base = image.unwrap_or_else(|| (Elem::ONE, self.step(Operation::Variable(index))));
                let power = self.power(base, exponent);
                term = self.product(term, power);
            }
            terms.push(term);
        }
        self.sum(terms)
    }

    fn sum(&mut self, mut terms: Vec<Multiple>) -> Multiple {
        terms.sort_by_key(|term| term.1);
        terms.dedup_by(|term, kept| {
            let alike = term.1 == kept.1;
            if alike {
                self.k.add_assign(&mut kept.0, &term.0);
            }
            alike
        });
        terms.retain(|term| !term.0.is_zero());
        if terms.len() > 1 {
            (Elem::ONE, self.step(Operation::Sum(terms.into())))
        } else {
            terms.pop().unwrap_or_default()
        }
    }

    fn product(&mut self, a: Multiple, b: Multiple) -> Multiple {
        if a.0.is_zero() || b.0.is_zero() {
            return Multiple::default();
        }
        let is_short = a.0.is_one() || b.0.is_one() || a.0.bits() + b.0.bits() <= FOLDED_BITS;
        let (c, a, b) =
            if is_short { (self.k.mul(&a.0, &b.0), a.1, b.1) } else { (Elem::ONE, self.settle(a), self.settle(b)) };
        match (a.min(b), a.max(b)) {
            (ONE, other) => (c, other),
            _ if a == b => (c, self.step(Operation::Power(a, 2))),
            (a, b) => (c, self.step(Operation::Product(a, b))),
        }
    }

    fn power(&mut self, base: Multiple, exponent: u64) -> Multiple {
        if exponent == 1 || base.0.is_zero() || base == (Elem::ONE, ONE) {
            return base;
        }
        let base = self.settle(base);
        (Elem::ONE, self.step(Operation::Power(base, exponent)))
    }

    /// The step whose result is this multiple.
    fn settle(&mut self, value: Multiple) -> usize {
        match value {
            (c, step) if c.is_one() => step,
            (c, _) if c.is_zero() => self.step(Operation::Sum(Box::new([]))),
            multiple => self.step(Operation::Sum(Box::new([multiple]))),
        }
    }

    fn step(&mut self, operation: Operation) -> usize {
        *self.steps.entry(operation).or_insert_with_key(|operation| {
            self.operations.push(operation.clone());
            self.operations.len() - 1
        })
    }
}
