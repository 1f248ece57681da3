//! Polynomials that are built by operators, and never expanded unless they are small.

use std::fmt;
use std::ops::{Add, Div, Mul, Neg, Sub};
use std::sync::Arc;

use num_bigint::BigInt;

use super::Number;
use crate::arithmetic::circuit::Circuit;
use crate::arithmetic::field::{Elem, Field};
use crate::arithmetic::poly::MultiPoly;
use crate::curve::Curve;
use crate::error::{Error, Result};
use crate::syntax::{TOO_LONG, circuit_text};

/// A polynomial that is made from the [variables of a field](Field::variables), as a formula. No operation expands it.
///
/// The right side of `+`, `-`, `*` and `/` may be a polynomial, an integer or a [`Number`], and the left side an `i64` too.
/// A division by a polynomial must be exact; that is tested only if the curve is expanded. An operation that fails, as on
/// polynomials of two fields, gives a polynomial that holds the error, and [`curve`](Self::curve) returns it.
///
/// ```
/// use imult::{Field, Multiplicity, Options, Point, intersection_multiplicity};
///
/// // How many fixed points of the 1,000th iterate of a Hénon map lie at the origin?
/// let field = Field::rationals();
/// let [x, y] = field.variables(["x", "y"])?;
/// let (mut u, mut v) = (x.clone(), y.clone());
/// for _ in 0..1000 {
///     (u, v) = (v.clone(), v.pow(2) - u);
/// }
/// let (f, g) = ((u - x).curve()?, (v - y).curve()?);
/// assert_eq!(intersection_multiplicity(&f, &g, &Point::origin(&field), &Options::default())?, Multiplicity::Finite(13));
/// # Ok::<(), imult::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Polynomial(Result<Built>);

#[derive(Clone, Debug)]
struct Built {
    field: Field,
    /// None for a number, whose circuit is then its value.
    variables: Arc<[String]>,
    circuit: Circuit,
}

impl Polynomial {
    pub(super) fn new(field: &Field, variables: Arc<[String]>, circuit: Circuit) -> Self {
        Self(Ok(Built { field: field.clone(), variables, circuit }))
    }

    /// The sum of terms, each a coefficient with an exponent for each of the `variables`.
    ///
    /// ```
    /// let [x, y] = imult::Field::finite(7)?.variables(["x", "y"])?;
    /// let cusp = imult::Polynomial::from_terms([&x, &y], [(1, [0, 2]), (6, [3, 0])]);
    /// assert_eq!(cusp.curve()?.to_string(), "-x^3 + y^2");
    /// # Ok::<(), imult::Error>(())
    /// ```
    pub fn from_terms<const N: usize>(
        variables: [&Self; N],
        terms: impl IntoIterator<Item = (impl Into<Self>, [u64; N])>,
    ) -> Self {
        let zero = variables.iter().fold(Self::from(0), |zero, &variable| zero * variable);
        terms.into_iter().fold(zero, |sum, (c, exponents)| {
            sum + variables.iter().zip(exponents).fold(c.into(), |term: Self, (variable, n)| term * variable.pow(n))
        })
    }

    /// The power; 0⁰ is 1.
    #[must_use]
    pub fn pow(&self, exponent: u64) -> Self {
        Self::apply([self], |[f], k| Ok(f.pow(exponent, k)))
    }

    /// The polynomial with `images` in the place of its variables, all at once. They may be in other variables.
    #[must_use]
    pub fn compose<const N: usize>(&self, images: [&Self; N]) -> Self {
        let field = self.0.as_ref().map(|f| Number { field: f.field.clone(), value: Elem::ZERO });
        let ring = images.iter().fold(field.map_or_else(|_| self.clone(), Self::from), |zero, &image| zero * image);
        Self::apply([&ring], |_, k| match self.over(k)? {
            (variables, f) if variables.is_empty() || variables.len() == N => {
                Ok(f.compose(&images.iter().map(|image| Ok(image.over(k)?.1)).collect::<Result<Vec<_>>>()?))
            }
            (variables, _) => Err(Error::Invalid(format!("the polynomial has {} variables, not {N}", variables.len()))),
        })
    }

    /// The partial derivative by one of the variables.
    #[must_use]
    pub fn derivative(&self, variable: &Self) -> Self {
        Self::apply([self, variable], |[f, variable], k| {
            let index = (0..3).find(|&n| variable.as_polynomial() == Some(&MultiPoly::variable(n)));
            f.derivative(index.ok_or_else(|| Error::Invalid("a derivative is taken by a variable".into()))?, k)
        })
    }

    /// The curve that the polynomial defines.
    ///
    /// # Errors
    /// That of the first operation that failed. The polynomial must be in two variables, or homogeneous in three.
    pub fn curve(&self) -> Result<Curve> {
        let Built { field, variables, circuit } = self.0.as_ref().map_err(Error::clone)?;
        match variables.len() {
            2 | 3 => Curve::from_circuit(circuit.clone(), variables, None, field),
            count => {
                Err(Error::Invalid(format!("a plane curve has two variables or three, but here there are {count}")))
            }
        }
    }

    /// The variables, and the polynomial over `k`. That extends its field, unless it is a rational number.
    pub(super) fn over(&self, k: &Field) -> Result<(&[String], Circuit)> {
        let Built { field, variables, circuit } = self.0.as_ref().map_err(Error::clone)?;
        if field.height() <= k.height() && k.subfield(field.height()) == *field {
            return Ok((variables, circuit.clone()));
        }
        let number = circuit.as_polynomial().and_then(MultiPoly::as_constant).filter(|_| self.is_rational_number());
        let Some(((numerator, denominator), _)) = number.as_ref().and_then(Elem::as_ratio).zip(k.modular()) else {
            return Err(Error::Invalid(format!("a polynomial over {field} is used over {k}")));
        };
        let [numerator, denominator] = [numerator, denominator].map(|n| Circuit::constant(k.integer(n.clone()), k));
        Ok((variables, Circuit::new(numerator.div(&denominator).expand(k)?, k)))
    }

    fn is_rational_number(&self) -> bool {
        self.0.as_ref().is_ok_and(|f| f.variables.is_empty() && f.field == Field::rationals())
    }

    /// An operation in the ring that holds all its operands.
    fn apply<const N: usize>(
        operands: [&Self; N],
        operation: impl FnOnce(&[Circuit; N], &Field) -> Result<Circuit>,
    ) -> Self {
        let build = || {
            let (mut field, mut variables) = (&Field::rationals(), &Arc::<[String]>::from([]));
            for operand in operands.iter().filter(|operand| !operand.is_rational_number()) {
                let own = operand.0.as_ref().map_err(Error::clone)?;
                field = if own.field.height() >= field.height() { &own.field } else { field };
                if !variables.is_empty() && !own.variables.is_empty() && *variables != own.variables {
                    let (ours, theirs) = (variables.join(", "), own.variables.join(", "));
                    return Err(Error::Invalid(format!(
                        "the polynomials have different variables: {ours} and {theirs}"
                    )));
                }
                variables = if variables.is_empty() { &own.variables } else { variables };
            }
            let circuits = operands.iter().map(|operand| Ok(operand.over(field)?.1)).collect::<Result<Vec<_>>>()?;
            let circuit = operation(&std::array::from_fn(|n| circuits[n].clone()), field)?;
            let circuit = if variables.is_empty() { Circuit::new(circuit.expand(field)?, field) } else { circuit };
            Ok(Built { field: field.clone(), variables: variables.clone(), circuit })
        };
        Self(build())
    }
}

/// The formula, as it was built.
impl fmt::Display for Polynomial {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Ok(f) => out.pad(circuit_text(&f.circuit, &f.variables, &f.field).as_deref().unwrap_or(TOO_LONG)),
            Err(error) => error.fmt(out),
        }
    }
}

impl From<&Self> for Polynomial {
    fn from(f: &Self) -> Self {
        f.clone()
    }
}

impl From<&Curve> for Polynomial {
    fn from(curve: &Curve) -> Self {
        let (field, variables) = (curve.field.clone(), curve.variables.clone().into());
        Self(curve.circuit(&field).map(|circuit| Built { field, variables, circuit }))
    }
}

impl From<Number> for Polynomial {
    fn from(Number { field, value }: Number) -> Self {
        Self::new(&field, [].into(), Circuit::constant(value, &field))
    }
}

impl From<&Number> for Polynomial {
    fn from(number: &Number) -> Self {
        number.clone().into()
    }
}

macro_rules! from_integers {
    ($($integer:ty),*) => {$(
        impl From<$integer> for Polynomial {
            fn from(n: $integer) -> Self {
                Number { field: Field::rationals(), value: Elem::Int(BigInt::from(n).into()) }.into()
            }
        }
    )*};
}

from_integers!(i32, i64, u64, BigInt);

macro_rules! operators {
    ($($operator:ident::$method:ident),*) => {$(
        impl<T: Into<Polynomial>> $operator<T> for &Polynomial {
            type Output = Polynomial;

            fn $method(self, other: T) -> Polynomial {
                Polynomial::apply([self, &other.into()], |[f, g], _| Ok(f.$method(g)))
            }
        }

        impl<T: Into<Self>> $operator<T> for Polynomial {
            type Output = Self;

            fn $method(self, other: T) -> Self {
                (&self).$method(other)
            }
        }

        impl $operator<&Polynomial> for i64 {
            type Output = Polynomial;

            fn $method(self, other: &Polynomial) -> Polynomial {
                Polynomial::from(self).$method(other)
            }
        }

        impl $operator<Polynomial> for i64 {
            type Output = Polynomial;

            fn $method(self, other: Polynomial) -> Polynomial {
                self.$method(&other)
            }
        }
    )*};
}

operators!(Add::add, Sub::sub, Mul::mul, Div::div);

impl Neg for &Polynomial {
    type Output = Polynomial;

    fn neg(self) -> Polynomial {
        -1 * self
    }
}

impl Neg for Polynomial {
    type Output = Self;

    fn neg(self) -> Self {
        -&self
    }
}
