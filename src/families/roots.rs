//! The roots of a binary form whose coefficients depend on parameters, and where two of them collide.

use num_integer::Integer;

use super::gcd::{coprime_factors, leading};
use super::open_set::OpenSet;
use super::resultant::principal_subresultant;
use super::ring::Coefficient;
use super::values::Values;
use crate::arithmetic::factor::squarefree;
use crate::arithmetic::field::Field;
use crate::arithmetic::poly::{Monomial, MultiPoly, Poly};
use crate::error::Result;

/// Up to this degree, the member over the number field costs less than a subresultant does.
const MOST_DEGREE_WITHOUT_SUBRESULTANTS: usize = 8;

/// The roots of the generic form, on the projective line.
#[derive(Clone, Debug)]
pub(super) struct Roots {
    /// The form with 1 for its second variable, and its degree.
    given: (MultiPoly, u64),
    /// The same. But if that is xᵃ·g(xⁿ) with n > 1, this is x·g(x), and infinity counts as a root: the roots of the
    /// one collide only where those of the other do.
    form: MultiPoly,
    /// That n, or 1.
    step: u64,
    /// Its coprime factors in which x occurs, each once.
    factors: Vec<MultiPoly>,
    has_infinity: bool,
    /// Where the form is not zero, and no roots collide.
    pub(super) apart: OpenSet,
}

impl Roots {
    /// The form has this `degree`, and `f` is not zero. Its variable number `x` follows the parameters.
    pub(super) fn new(f: &MultiPoly, degree: u64, x: usize, k: &Field) -> Result<Self> {
        let (form, step) = deflated(f, x, k)?;
        let mut apart = OpenSet::new(x);
        let factors = keep_apart(&form, &mut apart, k)?;
        let has_infinity = step > 1 || f.degree_in(x) < degree;
        if has_infinity {
            apart.avoid(leading(&form, x, k)?);
        }
        Ok(Self { given: (f.clone(), degree), form, step, factors, has_infinity, apart })
    }

    /// The number of distinct roots of a member for which they stay apart.
    pub(super) fn count(&self, values: &Values) -> Result<usize> {
        let f = values.polynomial(&self.given.0)?;
        let parts = if f.is_constant() { Vec::new() } else { squarefree(&f, &values.field)? };
        Ok(parts.iter().map(|part| part.0.degree()).sum::<usize>() + usize::from((f.degree() as u64) < self.given.1))
    }

    /// Compares the roots at a root of `p` with those at its reduction `values` modulo a prime. If no more of them
    /// are proved to collide there, this returns a polynomial whose roots are those that do. `None` is no proof.
    ///
    /// The characteristic is 0, there is one parameter, and `p` divides an equation of the complement of `apart`.
    pub(super) fn collisions(&self, p: &Poly, values: &Values, k: &Field) -> Result<Option<Collisions>> {
        let (x, small) = (self.apart.x, &values.field);
        let product = self.factors.iter().try_fold(MultiPoly::one(), |product, factor| product.mul(factor, k))?;
        let image = values.polynomial(&product)?;
        if image.is_zero() || values.polynomial(&self.form)?.is_zero() {
            return Ok(None);
        }
        let repeated = image.gcd(&image.derivative(small), small)?;
        let escaped = product.degree_in(x) as usize - image.degree();
        let at_infinity = (escaped + usize::from(self.has_infinity)).saturating_sub(1);
        // Reducing can only add collisions, and `p` was found as the place of one.
        let count = repeated.degree() + at_infinity;
        if count > 1 && (escaped > 0 || p.degree() <= MOST_DEGREE_WITHOUT_SUBRESULTANTS) {
            return Ok(None);
        }
        for j in 1..count {
            let c = principal_subresultant(&product, &product.derivative(x, k), j, x, k)?;
            if Poly::from_sparse(&c)?.checked_div(p, k).is_none() {
                return Ok(None);
            }
        }
        let spaced = (0..).zip(repeated.coefficients()).map(|(n, c)| Ok((Monomial::new([n * self.step])?, c.clone())));
        let finite = Poly::from_sparse(&MultiPoly::new(spaced.collect::<Result<_>>()?, small))?;
        Ok(Some(Collisions { finite, is_at_infinity: at_infinity > 0 }))
    }
}

/// Where roots of a member's form have collided.
pub(super) struct Collisions {
    pub(super) finite: Poly,
    pub(super) is_at_infinity: bool,
}

/// For f = xᵃ·g(xⁿ) with n as large as may be: x·g(x) and n, or f and 1 if that n is 1. The last variable is x.
pub(super) fn deflated(f: &MultiPoly, x: usize, k: &Field) -> Result<(MultiPoly, u64)> {
    let exponents = || f.terms().iter().map(|term| term.0.exponent(x));
    let least = exponents().min().unwrap_or(0);
    let step = exponents().fold(0, |step, exponent| step.gcd(&(exponent - least)));
    if step <= 1 {
        return Ok((f.clone(), 1));
    }
    let terms = f.terms().iter().map(|(power, c)| {
        let exponents = (0..x).map(|n| power.exponent(n)).chain([1 + (power.exponent(x) - least) / step]);
        Ok((Monomial::new(exponents)?, c.clone()))
    });
    Ok((MultiPoly::new(terms.collect::<Result<_>>()?, k), step))
}

/// Assumes that `f` does not vanish and that its roots stay apart. Returns its coprime factors with an x.
fn keep_apart(f: &MultiPoly, open: &mut OpenSet, k: &Field) -> Result<Vec<MultiPoly>> {
    let x = open.x;
    let mut factors = coprime_factors(vec![f.clone()], k)?;
    factors.extract_if(.., |factor| factor.degree_in(x) == 0).for_each(|content| open.avoid(content));
    for (n, factor) in factors.iter().enumerate() {
        factors[..n].iter().for_each(|other| open.keep_coprime([other.clone(), factor.clone()]));
        if factor.derivative(x, k).is_zero() {
            // A polynomial in xᵖ has as many roots as the one in x with the same coefficients.
            open.avoid(leading(factor, x, k)?);
            keep_apart(&deflated(factor, x, k)?.0, open, k)?;
        } else {
            open.keep_separable(factor.clone(), k)?;
        }
    }
    Ok(factors)
}
