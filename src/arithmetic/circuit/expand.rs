//! Programs run in polynomials: in full, or modulo one polynomial.

use super::graph::Circuit;
use super::program::{Interpretation, Program, not_a_polynomial};
use super::size::Size;
use crate::arithmetic::field::{Elem, Field};
use crate::arithmetic::poly::{MultiPoly, Sum};
use crate::arithmetic::power::try_power;
use crate::arithmetic::work;
use crate::error::{Error, Result};
use crate::limits::Limit;

/// The work that a small expansion may take, for a long program has many small steps; and that a hopeless one gets, for
/// its terms may cancel.
const SHORT_WORK: u64 = 1 << 26;

impl Circuit {
    pub(crate) fn expand(&self, k: &Field) -> Result<MultiPoly> {
        match self.as_polynomial() {
            Some(f) => Ok(f.clone()),
            None => Ok(Program::new(&[self], k)?.expand(k)?.swap_remove(0)),
        }
    }

    /// The expansion, if its size passes a test such as [`Size::is_small`], and it takes little work.
    pub(crate) fn expand_if(&self, fits: fn(Size) -> bool, k: &Field) -> Result<Option<MultiPoly>> {
        match self.as_polynomial() {
            Some(f) => Ok(Some(f.clone())),
            None if fits(self.size()) => Program::new(&[self], k)?.expand_if(fits, k),
            None => Ok(None),
        }
    }
}

impl Program {
    /// The size of the outputs together.
    pub(crate) fn size(&self, k: &Field) -> Result<Size> {
        match self.run(&Sizes(k)) {
            Err(Error::Limit(Limit::Expansion)) => Ok(Size::HOPELESS),
            sizes => Ok(sizes?.into_iter().reduce(Size::sum).unwrap_or_else(|| Sizes(k).one())),
        }
    }

    /// The outputs, within the limits on expansions.
    pub(crate) fn expand(&self, k: &Field) -> Result<Vec<MultiPoly>> {
        match self.size(k)?.is_hopeless() {
            true => Ok(k.within_work(SHORT_WORK, |k| self.run(&Polynomials(k)))?.ok_or(Limit::Expansion)?),
            false => self.run(&Polynomials(k)),
        }
    }

    /// The first output, as for [`Circuit::expand_if`].
    pub(crate) fn expand_if(&self, fits: fn(Size) -> bool, k: &Field) -> Result<Option<MultiPoly>> {
        if !fits(self.size(k)?) {
            return Ok(None);
        }
        match k.within_work(SHORT_WORK, |k| self.value(&Polynomials(k))) {
            Err(Error::Limit(Limit::Exponent | Limit::Constant | Limit::Expansion)) => Ok(None),
            other => other,
        }
    }

    /// The remainder of the first output by a polynomial that is not zero.
    pub(crate) fn remainder(&self, modulus: &MultiPoly, k: &Field) -> Result<MultiPoly> {
        self.value(&Residues { polynomials: Polynomials(k), modulus })
    }
}

/// The run ends with the expansion limit once a size is hopeless.
struct Sizes<'a>(&'a Field);

fn hopeful(size: Size) -> Result<Size> {
    if size.is_hopeless() { Err(Limit::Expansion.into()) } else { Ok(size) }
}

impl Interpretation for Sizes<'_> {
    type Value = Size;

    fn field(&self) -> &Field {
        self.0
    }

    fn one(&self) -> Size {
        Size::of(&MultiPoly::constant(Elem::ONE), self.0)
    }

    fn variable(&self, index: usize) -> Result<Size> {
        Ok(Size::of(&MultiPoly::variable(index), self.0))
    }

    fn sum(&self, terms: &[(&Elem, &Size)]) -> Result<Size> {
        Ok(terms.iter().map(|(c, size)| size.scaled(c)).reduce(Size::sum).unwrap_or_else(|| self.one()))
    }

    fn product(&self, a: &Size, b: &Size) -> Result<Size> {
        hopeful(a.product(*b))
    }

    fn power(&self, base: &Size, exponent: u64) -> Result<Size> {
        hopeful(base.power(exponent, self.0))
    }

    fn quotient(&self, a: &Size, divisor: &Size) -> Result<Size> {
        Ok(a.quotient(*divisor))
    }
}

struct Polynomials<'a>(&'a Field);

impl Polynomials<'_> {
    /// A long product cannot be cut off, so its work is counted beforehand.
    fn pay(&self, size: Size) -> Result<()> {
        work::count(size.work() as usize);
        self.0.check()
    }
}

impl Interpretation for Polynomials<'_> {
    type Value = MultiPoly;

    fn field(&self) -> &Field {
        self.0
    }

    fn one(&self) -> MultiPoly {
        MultiPoly::constant(Elem::ONE)
    }

    fn variable(&self, index: usize) -> Result<MultiPoly> {
        Ok(MultiPoly::variable(index))
    }

    fn sum(&self, terms: &[(&Elem, &MultiPoly)]) -> Result<MultiPoly> {
        let mut sum = Sum::default();
        for &(c, f) in terms {
            work::count(100 * f.terms().len());
            sum.push(if c.is_one() { f.clone() } else { f.scale(c, self.0)? }, self.0)?;
        }
        sum.finish(self.0)
    }

    fn product(&self, a: &MultiPoly, b: &MultiPoly) -> Result<MultiPoly> {
        self.pay(Size::of(a, self.0).product(Size::of(b, self.0)))?;
        a.mul(b, self.0)
    }

    fn power(&self, base: &MultiPoly, exponent: u64) -> Result<MultiPoly> {
        self.pay(Size::of(base, self.0).power(exponent, self.0))?;
        base.pow(exponent, self.0)
    }

    fn quotient(&self, a: &MultiPoly, divisor: &MultiPoly) -> Result<MultiPoly> {
        a.checked_div(divisor, self.0)?.ok_or_else(not_a_polynomial)
    }
}

struct Residues<'a> {
    polynomials: Polynomials<'a>,
    modulus: &'a MultiPoly,
}

impl Interpretation for Residues<'_> {
    type Value = MultiPoly;

    fn field(&self) -> &Field {
        self.polynomials.0
    }

    fn one(&self) -> MultiPoly {
        self.polynomials.one()
    }

    fn variable(&self, index: usize) -> Result<MultiPoly> {
        MultiPoly::variable(index).remainder(self.modulus, self.field())
    }

    fn sum(&self, terms: &[(&Elem, &MultiPoly)]) -> Result<MultiPoly> {
        self.polynomials.sum(terms)
    }

    fn product(&self, a: &MultiPoly, b: &MultiPoly) -> Result<MultiPoly> {
        self.polynomials.product(a, b)?.remainder(self.modulus, self.field())
    }

    fn power(&self, base: &MultiPoly, exponent: u64) -> Result<MultiPoly> {
        try_power(base, exponent, self.one(), |a, b| self.product(a, b))
    }

    fn quotient(&self, _: &MultiPoly, _: &MultiPoly) -> Result<MultiPoly> {
        Err(Error::Unsupported("remainders cannot be divided".into()))
    }
}
