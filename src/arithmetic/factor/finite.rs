//! Factoring over GF(q): by distinct degrees (Kaltofen and Shoup), then by Cantor and Zassenhaus.

use super::quotient::{Polynomials, Quotient};
use crate::arithmetic::context::Context;
use crate::arithmetic::field::{Field, Modular};
use crate::arithmetic::poly::modular::Algebra;
use crate::arithmetic::random::Random;
use crate::error::{Error, Result};

/// A squarefree polynomial, split into the products of its irreducible factors of equal degree.
pub(crate) struct Groups {
    field: Algebra,
    /// The power t^q modulo the polynomial.
    frobenius: Vec<u64>,
    /// Each product, and the degree of its factors.
    products: Vec<(Vec<u64>, usize)>,
}

impl Groups {
    /// The case of a prime field.
    pub(crate) fn modulo(f: &[u64], prime: Modular, context: &Context) -> Result<Self> {
        Self::new(f, &Field::prime(prime.p()), context)
    }

    /// Splits `f`, which is monic, squarefree and of positive degree.
    ///
    /// An irreducible of degree d divides t^(qⁱ) − t^(qʲ) exactly when d divides i − j. With j in
    /// `0..stride` and i a multiple of `stride`, one gcd tests a whole range of degrees.
    pub(super) fn new(f: &[u64], k: &Field, context: &Context) -> Result<Self> {
        let field = k.modular().and_then(|prime| Algebra::new(k, prime));
        let field = field.ok_or_else(|| Error::Internal("the field is not finite".into()))?;
        let ring = Polynomials { field: &field, context };
        let whole = Quotient::new(f, ring);
        let stride = (ring.degree(f) / 2).isqrt().max(1);
        let frobenius = whole.frobenius(&ring.t())?;
        let (mut babies, mut giant) = (vec![ring.t()], frobenius.clone());
        if stride > 1 {
            let powers = whole.powers(&frobenius, stride - 1)?;
            for _ in 1..stride {
                let next = whole.compose(&giant, &powers)?;
                babies.push(std::mem::replace(&mut giant, next));
            }
        }
        let (mut rest, mut products, mut giant_powers, mut covered) = (f.to_vec(), Vec::new(), None, 0);
        while ring.degree(&rest) >= 2 * (covered + 1) {
            if covered == stride {
                giant_powers = Some(whole.powers(&giant, stride)?);
            }
            if let Some(powers) = &giant_powers {
                giant = whole.compose(&giant, powers)?;
            }
            let differences: Vec<_> = babies.iter().rev().map(|baby| ring.sub(&giant, baby)).collect();
            let product =
                differences[1..].iter().try_fold(differences[0].clone(), |product, a| whole.mul(&product, a))?;
            let mut found = ring.gcd(&rest, &product)?;
            rest = field.div_rem(&rest, &found).0;
            for (degree, difference) in (covered + 1..).zip(&differences) {
                if ring.degree(&found) == 0 {
                    break;
                }
                let group = ring.gcd(&found, difference)?;
                if ring.degree(&group) > 0 {
                    found = field.div_rem(&found, &group).0;
                    products.push((group, degree));
                }
            }
            covered += stride;
        }
        if let degree @ 1.. = ring.degree(&rest) {
            products.push((rest, degree));
        }
        Ok(Self { field, frobenius, products })
    }

    /// The degrees of the irreducible factors, with repeats.
    pub(crate) fn degrees(&self) -> Vec<usize> {
        let count = |product: &[u64], degree: usize| (product.len() / self.field.degree() - 1) / degree;
        self.products.iter().flat_map(|(product, d)| std::iter::repeat_n(*d, count(product, *d))).collect()
    }

    /// The monic irreducible factors, by increasing degree.
    pub(crate) fn split(self, context: &Context) -> Result<Vec<Vec<u64>>> {
        let ring = Polynomials { field: &self.field, context };
        let (mut factors, mut random) = (Vec::new(), Random::new(0));
        for (product, degree) in self.products {
            if ring.degree(&product) == degree {
                factors.push(product);
            } else {
                let frobenius = self.field.div_rem(&self.frobenius, &product).1;
                factors.extend(equal_degree(product, degree, &frobenius, ring, &mut random)?);
            }
        }
        Ok(factors)
    }
}

/// Splits a product of distinct irreducibles of one `degree`, given t^q modulo it.
///
/// Modulo each factor, the trace of a random residue is an independent, uniform element of GF(p). Its
/// quadratic character, or for p = 2 the trace itself, parts any two factors about every other time.
fn equal_degree(
    f: Vec<u64>,
    degree: usize,
    frobenius: &[u64],
    ring: Polynomials,
    random: &mut Random,
) -> Result<Vec<Vec<u64>>> {
    let (p, exponent) = (ring.field.ring().p(), ring.field.degree());
    let (whole, length) = (Quotient::new(&f, ring), f.len() - exponent);
    let powers = (degree > 1).then(|| whole.powers(frobenius, 4 * degree)).transpose()?;
    let (mut factors, mut pending) = (Vec::new(), vec![f]);
    while !pending.is_empty() {
        let residue = ring.tidy((0..length).map(|_| random.below(p)).collect());
        let mut trace = residue.clone();
        for powers in (1..degree).filter_map(|_| powers.as_ref()) {
            trace = ring.add(&whole.compose(&trace, powers)?, &residue);
        }
        for g in std::mem::take(&mut pending) {
            let (part, trace) = (Quotient::new(&g, ring), ring.field.div_rem(&trace, &g).1);
            let mut test =
                (1..exponent).try_fold(trace.clone(), |sum, _| part.pow(&sum, p).map(|sum| ring.add(&sum, &trace)))?;
            if p > 2 {
                test = ring.sub(&part.pow(&test, p / 2)?, &[1]);
            }
            let common = ring.gcd(&g, &test)?;
            for piece in [ring.field.div_rem(&g, &common).0, common] {
                match ring.degree(&piece) / degree {
                    0 => {}
                    1 => factors.push(piece),
                    _ => pending.push(piece),
                }
            }
        }
    }
    Ok(factors)
}
