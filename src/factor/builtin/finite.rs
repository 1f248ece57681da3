//! Factoring over GF(q): by distinct degrees (Kaltofen and Shoup), then by Cantor and Zassenhaus.

use super::polynomials::Polynomials;
use crate::context::Context;
use crate::error::Result;
use crate::random::Random;

/// The most coefficients in a table of powers for composition.
const MAX_TABLE: usize = 1 << 21;

/// A squarefree polynomial, split into the products of its irreducible factors of equal degree.
pub(crate) struct Groups<R: Polynomials> {
    ring: R,
    /// The power t^q modulo the polynomial.
    frobenius: R::Poly,
    /// Each product, and the degree of its factors.
    products: Vec<(R::Poly, usize)>,
}

impl<R: Polynomials> Groups<R> {
    /// Splits `f`, which is monic, squarefree and of positive degree.
    ///
    /// An irreducible of degree d divides t^(qⁱ) − t^(qʲ) exactly when d divides i − j. With j in
    /// `0..stride` and i a multiple of `stride`, one gcd tests a whole range of degrees.
    pub(crate) fn new(f: &R::Poly, ring: R, context: &Context) -> Result<Self> {
        let (whole, t) = (Quotient::new(f, ring, context), R::monomial(1));
        let stride = (R::degree(f) / 2).isqrt().max(1);
        let frobenius = whole.frobenius(&t)?;
        let (mut babies, mut giant) = (vec![t], frobenius.clone());
        if stride > 1 {
            let powers = whole.powers(&frobenius, stride - 1)?;
            for _ in 1..stride {
                let next = whole.compose(&giant, &powers)?;
                babies.push(std::mem::replace(&mut giant, next));
            }
        }
        let (mut rest, mut products, mut powers, mut covered) = (f.clone(), Vec::new(), Vec::new(), 0);
        while R::degree(&rest) >= 2 * (covered + 1) {
            if covered > 0 {
                if powers.is_empty() {
                    powers = whole.powers(&giant, stride)?;
                }
                giant = whole.compose(&giant, &powers)?;
            }
            let differences: Vec<_> = babies.iter().rev().map(|baby| ring.sub(&giant, baby)).collect();
            let product = differences.iter().try_fold(R::monomial(0), |product, a| whole.mul(&product, a))?;
            let mut found = ring.gcd(&rest, &product)?;
            rest = ring.div_rem(&rest, &found).0;
            for (degree, difference) in (covered + 1..).zip(&differences) {
                let group = ring.gcd(&found, difference)?;
                if R::degree(&group) > 0 {
                    found = ring.div_rem(&found, &group).0;
                    products.push((group, degree));
                }
            }
            covered += stride;
        }
        if let degree @ 1.. = R::degree(&rest) {
            products.push((rest, degree));
        }
        Ok(Self { ring, frobenius, products })
    }

    /// The degrees of the irreducible factors, with repeats.
    pub(crate) fn degrees(&self) -> Vec<usize> {
        self.products.iter().flat_map(|(product, d)| std::iter::repeat_n(*d, R::degree(product) / d)).collect()
    }

    /// The monic irreducible factors, by increasing degree.
    pub(crate) fn split(self, context: &Context) -> Result<Vec<R::Poly>> {
        let (mut factors, mut random) = (Vec::new(), Random::new(0));
        for (product, degree) in self.products {
            if R::degree(&product) == degree {
                factors.push(product);
            } else {
                let frobenius = self.ring.div_rem(&self.frobenius, &product).1;
                factors.extend(equal_degree(product, degree, &frobenius, self.ring, &mut random, context)?);
            }
        }
        Ok(factors)
    }
}

/// Splits a product of distinct irreducibles of one `degree`, given t^q modulo it.
///
/// Modulo each factor, the trace of a random residue is an independent, uniform element of GF(p). Its
/// quadratic character, or for p = 2 the trace itself, parts any two factors about every other time.
fn equal_degree<R: Polynomials>(
    f: R::Poly,
    degree: usize,
    frobenius: &R::Poly,
    ring: R,
    random: &mut Random,
    context: &Context,
) -> Result<Vec<R::Poly>> {
    let (p, exponent) = ring.order();
    let (whole, length) = (Quotient::new(&f, ring, context), R::degree(&f));
    let powers = if degree > 1 { whole.powers(frobenius, 4 * degree)? } else { Vec::new() };
    let (mut factors, mut pending) = (Vec::new(), vec![f]);
    while !pending.is_empty() {
        let residue = ring.random(length, random);
        let trace = (1..degree)
            .try_fold(residue.clone(), |sum, _| whole.compose(&sum, &powers).map(|sum| ring.add(&sum, &residue)))?;
        for g in std::mem::take(&mut pending) {
            let (part, trace) = (Quotient::new(&g, ring, context), ring.div_rem(&trace, &g).1);
            let mut test =
                (1..exponent).try_fold(trace.clone(), |sum, _| part.pow(&sum, p).map(|sum| ring.add(&sum, &trace)))?;
            if p > 2 {
                test = ring.sub(&part.pow(&test, p / 2)?, &R::monomial(0));
            }
            let common = ring.gcd(&g, &test)?;
            for piece in [ring.div_rem(&g, &common).0, common] {
                match R::degree(&piece) / degree {
                    0 => {}
                    1 => factors.push(piece),
                    _ => pending.push(piece),
                }
            }
        }
    }
    Ok(factors)
}

/// The residues modulo a polynomial.
struct Quotient<'a, R: Polynomials> {
    ring: R,
    modulus: R::Modulus,
    degree: usize,
    context: &'a Context,
}

impl<'a, R: Polynomials> Quotient<'a, R> {
    fn new(f: &R::Poly, ring: R, context: &'a Context) -> Self {
        Self { ring, modulus: ring.modulus(f), degree: R::degree(f), context }
    }

    fn mul(&self, a: &R::Poly, b: &R::Poly) -> Result<R::Poly> {
        self.context.check()?;
        Ok(self.ring.mul_mod(a, b, &self.modulus))
    }

    /// The exponent is positive.
    fn pow(&self, base: &R::Poly, exponent: u64) -> Result<R::Poly> {
        (0..exponent.ilog2()).rev().try_fold(base.clone(), |power, bit| {
            let square = self.mul(&power, &power)?;
            if exponent >> bit & 1 == 1 { self.mul(&square, base) } else { Ok(square) }
        })
    }

    /// The q-th power.
    fn frobenius(&self, a: &R::Poly) -> Result<R::Poly> {
        let (p, exponent) = self.ring.order();
        (0..exponent).try_fold(a.clone(), |power, _| self.pow(&power, p))
    }

    /// The powers 1, h, h², …, as many as make `uses` compositions with h cheapest.
    fn powers(&self, h: &R::Poly, uses: usize) -> Result<Vec<R::Poly>> {
        let mut powers = vec![R::monomial(0), h.clone()];
        for n in 1..(self.degree * uses).isqrt().min(self.degree).min(MAX_TABLE / self.degree) {
            powers.push(self.mul(&powers[n], h)?);
        }
        Ok(powers)
    }

    /// The residue a(h), from the [`powers`](Self::powers) of h, by Brent and Kung's method.
    fn compose(&self, a: &R::Poly, powers: &[R::Poly]) -> Result<R::Poly> {
        let (block, top) = (&powers[..powers.len() - 1], &powers[powers.len() - 1]);
        let last = R::degree(a) / block.len();
        (0..last).rev().try_fold(self.ring.combine(a, last * block.len(), block), |high, n| {
            Ok(self.ring.add(&self.mul(&high, top)?, &self.ring.combine(a, n * block.len(), block)))
        })
    }
}
