//! Two polynomials modulo a prime, and the bounds that follow for the degrees of their gcd.
//!
//! Let h divide f and g, and send x to a point modulo a prime. If the coefficient of the top power of y
//! in f stays a unit, so does that in h (Gauss's lemma), and h keeps its degree in y and divides both images.

use num_integer::Integer;

use crate::arithmetic::context::Context;
use crate::arithmetic::field::{Field, Modular};
use crate::arithmetic::poly::modular::{self, Algebra, Modulus, small_primes};
use crate::arithmetic::poly::{Poly2, Term};
use crate::arithmetic::power::power;
use crate::arithmetic::random::Random;
use crate::error::Result;

/// The most words in an image in one variable for Euclid's algorithm, while a sparse method may yet do.
const EUCLID_WORDS: u64 = 1 << 14;
/// The most words in a modulus by which a sparse image of any degree is reduced.
const POWERING_WORDS: u64 = 1 << 9;

/// A pair of polynomials over one finite ring.
pub(super) struct Image<'a> {
    pub(super) algebra: Algebra,
    pub(super) pair: [Reduced<'a>; 2],
    /// How many points of evaluation there are, and a random one of their numbers.
    pub(super) points: u64,
    pub(super) first_point: u64,
}

/// The terms of a polynomial, with the coordinates of their coefficients.
pub(super) struct Reduced<'a> {
    pub(super) terms: &'a [Term],
    pub(super) words: Vec<u64>,
    pub(super) degrees: [u64; 2],
}

/// An endless supply of images: new primes in characteristic 0, and otherwise ever larger extensions.
pub(super) struct Images<'a> {
    pair: [&'a Poly2; 2],
    k: &'a Field,
    primes: Box<dyn Iterator<Item = Modular>>,
    random: Random,
    /// The least number of points in the next image of a finite field.
    points: u64,
    /// The most words in an image in one variable.
    pub(super) max_words: u64,
    /// Proved upper bounds on the gcd's degrees in x and y.
    pub(super) bounds: [u64; 2],
}

impl<'a> Images<'a> {
    pub(super) fn new(f: &'a Poly2, g: &'a Poly2, k: &'a Field) -> Self {
        let bounds = [f.degree_x().min(g.degree_x()), f.degree_y().min(g.degree_y())];
        let points = 64 + 2 * bounds[0].min(1 << 10);
        Self {
            pair: [f, g],
            k,
            primes: Box::new(small_primes()),
            random: Random::new(0),
            points,
            max_words: EUCLID_WORDS,
            bounds,
        }
    }

    /// The next image, by which the bounds have been improved.
    pub(super) fn advance(&mut self) -> Result<Image<'a>> {
        loop {
            self.k.check()?;
            let Some(image) = self.next_image() else { continue };
            for axis in 0..2 {
                if self.bounds[axis] > 0
                    && let Some(degree) =
                        image.gcd_degree(axis, self.random.below(image.points), self.max_words, self.k.context())?
                {
                    self.bounds[axis] = self.bounds[axis].min(degree);
                }
            }
            return Ok(image);
        }
    }

    fn next_image(&mut self) -> Option<Image<'a>> {
        let ring = self.k.modular().or_else(|| self.primes.next())?;
        let mut algebra = Algebra::new(self.k, ring)?;
        let mut points = ring.p();
        if self.k.modular().is_some() && points < self.points {
            // A polynomial irreducible over GF(p) stays so over an extension of coprime degree.
            let n = algebra.degree();
            let size = |degree: usize| ring.p().saturating_pow((n * degree) as u32);
            let degree = (1..).find(|&degree| size(degree) >= self.points && degree.gcd(&n) == 1)?;
            if degree > 1 {
                let mut lower = vec![0; n * degree];
                lower.iter_mut().step_by(n).zip(irreducible(degree, ring, &mut self.random)).for_each(|(c, d)| *c = d);
                algebra.adjoin(&lower);
            }
            points = size(degree).min(1 << 63);
        }
        self.points = self.points.saturating_mul(2);
        let [f, g] = self.pair.map(|f| {
            let words = algebra.image(f.terms().iter().map(|term| &term.c))?;
            Some(Reduced { terms: f.terms(), words, degrees: f.degrees() })
        });
        Some(Image { pair: [f?, g?], algebra, points, first_point: self.random.below(points) })
    }
}

/// A random monic irreducible polynomial, by Ben-Or's test.
fn irreducible(degree: usize, ring: Modular, random: &mut Random) -> Vec<u64> {
    loop {
        let f: Vec<_> = (0..degree).map(|_| random.below(ring.p())).chain([1]).collect();
        if f[0] == 0 {
            continue;
        }
        let (modulus, mut power) = (Modulus::new(&f, ring), vec![0, 1]);
        let no_factor_of_next_degree = |_| {
            power = modulus.pow(&power, ring.p());
            modular::gcd(&f, &modular::sub(&power, &[0, 1], ring), ring).len() == 1
        };
        if (0..degree / 2).all(no_factor_of_next_degree) {
            return f;
        }
    }
}

impl Image<'_> {
    /// The element whose coordinates are the digits of `number` in base p.
    pub(super) fn point(&self, mut number: u64) -> Vec<u64> {
        let digit = |_| {
            let (quotient, digit) = self.algebra.ring().div_rem(number);
            number = quotient;
            digit
        };
        (0..self.algebra.degree()).map(digit).collect()
    }

    /// A bound on the gcd's degree in the variable `axis`, from a value of the other; `None` if there is
    /// none to be had cheaply.
    fn gcd_degree(&self, axis: usize, point: u64, max_words: u64, context: &Context) -> Result<Option<u64>> {
        let (algebra, n, point) = (&self.algebra, self.algebra.degree(), self.point(point));
        let [f, g] = &self.pair;
        let (low, high) = if f.degrees[axis] <= g.degrees[axis] { (f, g) } else { (g, f) };
        let is_dense = high.degrees[axis] <= (max_words / n as u64).max(high.terms.len() as u64);
        if !is_dense && low.degrees[axis] > POWERING_WORDS / n as u64 {
            return Ok(None);
        }
        let Some(divisor) = algebra.monic(&low.specialised(axis, &point, algebra)) else { return Ok(None) };
        let other = if is_dense {
            high.specialised(axis, &point, algebra)
        } else {
            high.specialised_modulo(axis, &point, &divisor, algebra, context)?
        };
        Ok(algebra.gcd(other, divisor, context)?.map(|gcd| (gcd.len() / n - 1) as u64))
    }
}

impl Reduced<'_> {
    /// The polynomial in the variable `axis` with the other at `point`, at its formal length.
    fn specialised(&self, axis: usize, point: &[u64], algebra: &Algebra) -> Vec<u64> {
        let n = algebra.degree();
        let powers = algebra.powers(point, 1 + self.terms.len().min(self.degrees[1 - axis] as usize));
        let mut result = vec![0; (self.degrees[axis] as usize + 1) * n];
        for (term, c) in self.terms.iter().zip(self.words.chunks(n)) {
            let (kept, other) = split(term, axis);
            let sum = &mut result[kept as usize * n..][..n];
            if other < (powers.len() / n) as u64 {
                algebra.add_scaled(sum, c, &powers[other as usize * n..][..n]);
            } else {
                algebra.add_scaled(sum, c, &algebra.pow(point, other));
            }
        }
        result
    }

    /// The same, modulo a monic polynomial, in time logarithmic in the degrees.
    fn specialised_modulo(
        &self,
        axis: usize,
        point: &[u64],
        modulus: &[u64],
        algebra: &Algebra,
        context: &Context,
    ) -> Result<Vec<u64>> {
        let variable = [vec![0; algebra.degree()], algebra.one()].concat();
        let mut result = vec![0; modulus.len()];
        for (term, c) in self.terms.iter().zip(self.words.chunks(algebra.degree())) {
            context.check()?;
            let (kept, other) = split(term, axis);
            let c = algebra.scale(c, &algebra.pow(point, other));
            let monomial = power(&variable, kept, algebra.one(), |a, b| algebra.div_rem(&algebra.mul(a, b), modulus).1);
            algebra.add_scaled(&mut result, &c, &monomial);
        }
        Ok(result)
    }
}

/// The exponent of the variable `axis`, and that of the other.
fn split(term: &Term, axis: usize) -> (u64, u64) {
    if axis == 0 { (term.i, term.j) } else { (term.j, term.i) }
}
