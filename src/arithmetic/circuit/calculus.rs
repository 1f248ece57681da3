//! Circuits made from circuits: derivatives, and the homogeneous equation.

use super::graph::Circuit;
use super::program::{Interpretation, Program, not_a_polynomial};
use super::series::{Along, Order};
use crate::arithmetic::factor::extension;
use crate::arithmetic::field::{Elem, Field, Int};
use crate::arithmetic::random::Random;
use crate::error::Result;
use crate::limits::Limit;

/// A finite field is extended to about this many bits before a point of it is drawn.
const DRAWN_BITS: u32 = 24;
const DRAWS: usize = 4;

impl Circuit {
    pub(crate) fn derivative(&self, variable: usize, k: &Field) -> Result<Self> {
        match self.as_polynomial() {
            Some(f) => Ok(Self::new(f.derivative(variable, k), k)),
            None => Ok(Program::new(&[self], k)?.with_derivative(variable, k)?.1),
        }
    }

    /// The determinant of the second derivatives in the first two or three variables.
    pub(crate) fn hessian(&self, count: usize, k: &Field) -> Result<Self> {
        let mut rows = Vec::new();
        for i in 0..count {
            let first = self.derivative(i, k)?;
            rows.push((0..=i).map(|j| first.derivative(j, k)).collect::<Result<Vec<_>>>()?);
        }
        let entry = |i: usize, j: usize| &rows[i.max(j)][i.min(j)];
        let minor = |i, j| entry(0, i).mul(entry(1, j)).sub(&entry(0, j).mul(entry(1, i)));
        let cofactors = (0..count).map(|j| (j, minor((j + 1) % count, (j + 2) % count)));
        Ok(match count {
            3 => cofactors.fold(Self::constant(Elem::ZERO, k), |sum, (j, minor)| sum.add(&entry(2, j).mul(&minor))),
            _ => minor(0, 1),
        })
    }

    /// Whether the summands of each sum have one degree. Terms that cancel may hide that a polynomial is homogeneous.
    pub(crate) fn is_plainly_homogeneous(&self, k: &Field) -> Result<bool> {
        Ok(Program::new(&[self], k)?.value(&Degrees(k))?.is_some())
    }

    /// The homogeneous equation in three variables of this one in two, unless its highest terms may cancel.
    pub(crate) fn homogenised(&self, k: &Field) -> Result<Option<Self>> {
        Ok(Program::new(&[self], k)?.homogenised(2, k)?.map(|(form, _)| form))
    }
}

impl Program {
    /// The degree of the first output, which has at most three variables, unless its highest terms may cancel.
    pub(crate) fn degree(&self, k: &Field) -> Result<Option<u64>> {
        Ok(self.homogenised(3, k)?.map(|(_, degree)| degree))
    }

    /// The first output, made homogeneous by the variable after its `count` own ones, and its degree.
    fn homogenised(&self, count: usize, k: &Field) -> Result<Option<(Circuit, u64)>> {
        let (form, degree) = self.value(&Forms(k, count))?;
        // The degree is what it seems if the form is not zero everywhere at infinity.
        let bits = k.characteristic().checked_ilog2().map_or(DRAWN_BITS, |bits| bits * k.degree() as u32);
        let large = if bits < DRAWN_BITS { extension(k, DRAWN_BITS.div_ceil(bits) as usize)? } else { k.clone() };
        let (program, random) = (Self::new(&[&form], k)?, &mut Random::new(0));
        for _ in 0..DRAWS {
            let point: Vec<_> = (0..count).map(|_| large.random(random, 1 << 20)).chain([Elem::ZERO]).collect();
            if Order::of(&program.value(&Along::point(&point, &large))?) == Order::Is(0) {
                return Ok(Some((form, degree)));
            }
        }
        Ok(None)
    }

    /// The first output and its derivative.
    pub(crate) fn with_derivative(&self, variable: usize, k: &Field) -> Result<(Circuit, Circuit)> {
        self.value(&Derivatives { variable, k })
    }
}

/// Each value is a circuit with its derivative.
struct Derivatives<'a> {
    variable: usize,
    k: &'a Field,
}

impl Interpretation for Derivatives<'_> {
    type Value = (Circuit, Circuit);

    fn field(&self) -> &Field {
        self.k
    }

    fn one(&self) -> Self::Value {
        [Elem::ONE, Elem::ZERO].map(|c| Circuit::constant(c, self.k)).into()
    }

    fn variable(&self, index: usize) -> Result<Self::Value> {
        let slope = if index == self.variable { Elem::ONE } else { Elem::ZERO };
        Ok((Circuit::variable(index, self.k), Circuit::constant(slope, self.k)))
    }

    fn sum(&self, terms: &[(&Elem, &Self::Value)]) -> Result<Self::Value> {
        let (k, zero) = (self.k, Circuit::constant(Elem::ZERO, self.k));
        Ok(terms
            .iter()
            .fold((zero.clone(), zero), |sum, (c, f)| (sum.0.add(&f.0.scale(c, k)), sum.1.add(&f.1.scale(c, k)))))
    }

    fn product(&self, (a, da): &Self::Value, (b, db): &Self::Value) -> Result<Self::Value> {
        Ok((a.mul(b), da.mul(b).add(&a.mul(db))))
    }

    fn power(&self, (a, da): &Self::Value, n: u64) -> Result<Self::Value> {
        let k = self.k;
        Ok((a.pow(n, k), a.pow(n - 1, k).mul(da).scale(&k.integer(n), k)))
    }

    fn quotient(&self, (a, da): &Self::Value, (b, db): &Self::Value) -> Result<Self::Value> {
        let quotient = a.div(b);
        let slope = da.sub(&quotient.mul(db)).div(b);
        Ok((quotient, slope))
    }
}

/// The degree of each result, or `None` once summands differ in it.
struct Degrees<'a>(&'a Field);

impl Interpretation for Degrees<'_> {
    type Value = Option<Int>;

    fn field(&self) -> &Field {
        self.0
    }

    fn one(&self) -> Self::Value {
        Some(Int::ZERO)
    }

    fn variable(&self, _: usize) -> Result<Self::Value> {
        Ok(Some(Int::ONE))
    }

    fn sum(&self, terms: &[(&Elem, &Self::Value)]) -> Result<Self::Value> {
        let Some((_, first)) = terms.first() else { return Ok(self.one()) };
        Ok(if terms.iter().all(|term| term.1 == *first) { (*first).clone() } else { None })
    }

    fn product(&self, a: &Self::Value, b: &Self::Value) -> Result<Self::Value> {
        Ok(a.as_ref().zip(b.as_ref()).map(|(a, b)| a + b))
    }

    fn power(&self, base: &Self::Value, exponent: u64) -> Result<Self::Value> {
        Ok(base.as_ref().map(|degree| degree * &Int::from(exponent)))
    }

    fn quotient(&self, a: &Self::Value, divisor: &Self::Value) -> Result<Self::Value> {
        Ok(a.as_ref().zip(divisor.as_ref()).map(|(a, b)| a - b))
    }
}

/// Each result made homogeneous by the variable with this index, with the degree that it has if nothing cancels.
struct Forms<'a>(&'a Field, usize);

impl Interpretation for Forms<'_> {
    type Value = (Circuit, u64);

    fn field(&self) -> &Field {
        self.0
    }

    fn one(&self) -> Self::Value {
        (Circuit::constant(Elem::ONE, self.0), 0)
    }

    fn variable(&self, index: usize) -> Result<Self::Value> {
        Ok((Circuit::variable(index, self.0), 1))
    }

    fn sum(&self, terms: &[(&Elem, &Self::Value)]) -> Result<Self::Value> {
        let (k, degree) = (self.0, terms.iter().map(|term| term.1.1).max().unwrap_or(0));
        let raised =
            terms.iter().map(|(c, (f, own))| Circuit::variable(self.1, k).pow(degree - own, k).mul(f).scale(c, k));
        Ok((raised.fold(Circuit::constant(Elem::ZERO, k), |sum, term| sum.add(&term)), degree))
    }

    fn product(&self, a: &Self::Value, b: &Self::Value) -> Result<Self::Value> {
        Ok((a.0.mul(&b.0), a.1.checked_add(b.1).ok_or(Limit::Index)?))
    }

    fn power(&self, base: &Self::Value, exponent: u64) -> Result<Self::Value> {
        Ok((base.0.pow(exponent, self.0), base.1.checked_mul(exponent).ok_or(Limit::Index)?))
    }

    fn quotient(&self, a: &Self::Value, divisor: &Self::Value) -> Result<Self::Value> {
        let degree = a.1.checked_sub(divisor.1).ok_or_else(not_a_polynomial)?;
        Ok((a.0.div(&divisor.0), degree))
    }
}
