//! A guess at the lines that hold the singular points, where their equations are short.
//!
//! The total delta can only rise modulo a prime. So if the points that exact arithmetic finds on these
//! lines and at infinity add up to the total delta of one reduction, there are no others.

use super::{DeltaCount, Discriminant, Reduction};
use crate::arithmetic::factor::{factor, squarefree};
use crate::arithmetic::field::{Crt, Elem, Field, Modular};
use crate::arithmetic::poly::{Poly, Poly2, modular};
use crate::error::Result;

/// A guess may take one prime for so many bits of the exact discriminant, which is an eighth of its cost.
const BITS_PER_PRIME: u64 = 240;
/// The sum of the roots of a short equation shows after so many primes.
const TRACE_PRIMES: usize = 3;

/// Irreducible polynomials over `k`, among whose roots the x of every affine singular point of `f` probably is.
///
/// `first` is the first of the [`Reduction::all`], and `counted` is its own.
pub(crate) fn small_locus(f: &Poly2, first: &Reduction, counted: &DeltaCount, k: &Field) -> Result<Option<Vec<Poly>>> {
    let parts: Vec<_> = counted.parts.iter().filter(|part| !part.singular.is_constant()).collect();
    let mut lifts: Vec<_> = parts.iter().map(|part| Guess::new(&part.polynomial, first.embedding.ring)).collect();
    let bits = f.terms().iter().map(|term| term.c.bits()).max().unwrap_or(0) + u64::from(f.terms().len().ilog2());
    let discriminant_bits = 2 * f.degree_y() * bits;
    // With a prime to every four roots, a longer equation is too costly to compute in.
    let degree = parts.iter().map(|part| part.polynomial.degree()).max().unwrap_or(0);
    let allowed = (8 + degree / 4).min(1 + (discriminant_bits / BITS_PER_PRIME) as usize);
    let mut others = Reduction::all(f, k).skip(1).take(allowed).enumerate();
    let guesses = loop {
        if let Some(guesses) = lifts.iter().map(|lift| lift.whole.fractions()).collect::<Option<Vec<_>>>() {
            break guesses;
        }
        let Some((count, other)) = others.next() else { return Ok(None) };
        if count + 1 >= TRACE_PRIMES && lifts.iter().any(|lift| lift.trace.fractions().is_none()) {
            return Ok(None);
        }
        let other = other?;
        let images = squarefree(&Discriminant::new(&other.f, &other.field)?.resultant, &other.field)?;
        for (part, lift) in parts.iter().zip(&mut lifts) {
            match images.iter().find(|(image, n)| *n == part.exponent && image.len() == part.polynomial.len()) {
                Some((image, _)) => lift.push(image, other.embedding.ring),
                None => return Ok(None),
            }
        }
    };
    let mut lines = Vec::new();
    for (guess, part) in guesses.into_iter().zip(parts) {
        for (p, _) in factor(&Poly::new(guess), k)? {
            // The coordinates of an element of the field of a root are about this long.
            let bits = p.degree() as u64 * p.coefficients().iter().map(Elem::bits).max().unwrap_or(0);
            let Some(image) = first.polynomial(&p) else { return Ok(None) };
            if image.is_coprime(&part.singular, &first.field)? {
                continue;
            }
            // A line that came twice would have its points counted twice.
            if bits > 2 * discriminant_bits || lines.contains(&p) {
                return Ok(None);
            }
            lines.push(p);
        }
    }
    Ok(Some(lines))
}

/// A monic polynomial modulo some primes.
struct Guess {
    whole: Crt,
    /// Its second coefficient alone.
    trace: Crt,
}

impl Guess {
    fn new(image: &Poly, ring: Modular) -> Self {
        let mut guess = Self { whole: Crt::new(), trace: Crt::new() };
        guess.push(image, ring);
        guess
    }

    fn push(&mut self, image: &Poly, ring: Modular) {
        let words = modular::from_poly(image);
        self.whole.push(&words, ring);
        self.trace.push(&[words[words.len() - 2]], ring);
    }
}
