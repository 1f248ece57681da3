//! Greatest common divisors and exact division in two variables.
//!
//! Images in one variable modulo a prime bound the gcd's degrees in x and in y from above. A common
//! divisor that attains both bounds is the gcd, however it was guessed.

mod brown;
mod images;
mod quotient;
mod sparse;
#[cfg(test)]
mod tests;

use std::borrow::Cow;

use num_integer::Integer;

use self::images::Images;
use super::modular::{Lift, to_elements};
use super::{Poly2, Term};
use crate::arithmetic::field::{Elem, Field};
use crate::error::Result;
use crate::limits::{Limit, MAX_DENSE_LENGTH};

/// The most word operations, roughly, that one prime of Brown's algorithm may take.
const MAX_DENSE_WORK: u64 = 1 << 37;
/// The word operations that the sparse methods may waste for each pair of terms, before they give up.
const SPARSE_WORK: u64 = 512;
/// Below this many cells, dense methods are quick however few terms there are.
const SMALL_GRID: u64 = 1 << 12;

impl Poly2 {
    /// A greatest common divisor, up to a constant factor; zero if both are zero.
    ///
    /// Fails with [`Limit::WorkingSize`] if the degrees are too high for dense methods and sparse ones fill in.
    pub(crate) fn gcd(&self, other: &Self, k: &Field) -> Result<Self> {
        if self.is_zero() || other.is_zero() {
            return Ok(if self.is_zero() { other } else { self }.clone());
        }
        let (ours, theirs) = (self.least_exponents(), other.least_exponents());
        let (i, j) = (ours[0].min(theirs[0]), ours[1].min(theirs[1]));
        if self.terms().len() == 1 || other.terms().len() == 1 {
            return Ok(Self::monomial(Elem::ONE, i, j));
        }
        // A gcd commutes with x ↦ xᵃ, y ↦ yᵇ and with extending the field.
        let steps = other.common_steps(theirs, self.common_steps(ours, [0, 0])).map(|step| step.max(1));
        let height = self.level().max(other.level());
        let gcd = gcd_of_deflated(&self.deflated(ours, steps), &other.deflated(theirs, steps), &k.subfield(height))?;
        Ok(gcd.map_exponents(|m, n| (i + m * steps[0], j + n * steps[1])))
    }

    /// The exponents of the largest monomial that divides the polynomial.
    pub(crate) fn least_exponents(&self) -> [u64; 2] {
        self.terms().iter().map(|t| [t.i, t.j]).reduce(|[i, j], [m, n]| [i.min(m), j.min(n)]).unwrap_or_default()
    }

    fn degrees(&self) -> [u64; 2] {
        [self.degree_x(), self.degree_y()]
    }

    /// For each variable, the gcd of `steps` and of the exponents less the `least`.
    pub(crate) fn common_steps(&self, least: [u64; 2], mut steps: [u64; 2]) -> [u64; 2] {
        for term in self.terms() {
            if steps == [1, 1] {
                break;
            }
            steps = [steps[0].gcd(&(term.i - least[0])), steps[1].gcd(&(term.j - least[1]))];
        }
        steps
    }

    fn deflated(&self, least: [u64; 2], steps: [u64; 2]) -> Cow<'_, Self> {
        if least == [0, 0] && steps == [1, 1] {
            return Cow::Borrowed(self);
        }
        Cow::Owned(self.map_exponents(|i, j| ((i - least[0]) / steps[0], (j - least[1]) / steps[1])))
    }
}

fn one() -> Poly2 {
    Poly2::monomial(Elem::ONE, 0, 0)
}

/// The number of monomials up to these degrees.
fn cells([m, n]: [u64; 2]) -> u64 {
    (m + 1).saturating_mul(n + 1)
}

fn gcd_of_deflated(f: &Poly2, g: &Poly2, k: &Field) -> Result<Poly2> {
    if f == g {
        return Ok(f.clone());
    }
    let mut images = Images::new(f, g, k);
    images.advance()?;
    if images.bounds == [0, 0] {
        return Ok(one());
    }
    let degrees = [f.degree_x().max(g.degree_x()), f.degree_y().max(g.degree_y())];
    let words = cells(degrees).saturating_mul(k.degree() as u64);
    let work = words.saturating_mul(degrees[0] + degrees[1]);
    let fits = words <= MAX_DENSE_LENGTH && work <= MAX_DENSE_WORK;
    let [m, n] = [f, g].map(|f| f.terms().len() as u64);
    let is_sparse = cells(degrees) > SMALL_GRID.max(32 * (m + n)) && work / k.degree() as u64 / SPARSE_WORK > m * n;
    if !fits || is_sparse {
        // One more point is cheap beside what follows, and the first may have been unlucky.
        images.advance()?;
        if let Some(gcd) = sparse::gcd(f, g, images.bounds, k)? {
            return Ok(gcd);
        }
    }
    if !fits {
        return Err(Limit::WorkingSize.into());
    }
    dense_gcd(f, g, images, k)
}

fn dense_gcd(f: &Poly2, g: &Poly2, mut images: Images, k: &Field) -> Result<Poly2> {
    let (mut lift, mut lifted_for) = (Lift::new(), images.bounds);
    // The loop ends because the bounds become exact, so no image may be passed over for its size.
    images.max_words = u64::MAX;
    loop {
        let image = images.advance()?;
        let bounds = images.bounds;
        if bounds == [0, 0] {
            return Ok(one());
        }
        for (divisor, other) in [(f, g), (g, f)] {
            if divisor.degrees() == bounds && other.checked_div(divisor, k)?.is_some() {
                return Ok(divisor.clone());
            }
        }
        if lifted_for != bounds {
            (lift, lifted_for) = (Lift::new(), bounds);
        }
        let Some(words) = brown::gcd(&image, bounds, k)? else { continue };
        let guess = match k.modular() {
            Some(_) => Some(to_elements(&words, k)),
            None => lift.push(&words, image.algebra.ring(), k),
        };
        let Some(guess) = guess else { continue };
        let width = bounds[0] + 1;
        let guess = Poly2::from_distinct((0..).zip(guess).map(|(n, c)| Term { i: n % width, j: n / width, c }));
        let guess = guess.primitive(k);
        if guess.degrees() == bounds && f.checked_div(&guess, k)?.is_some() && g.checked_div(&guess, k)?.is_some() {
            return Ok(guess);
        }
    }
}
