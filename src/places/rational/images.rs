//! Parametrisations modulo primes of a curve in characteristic 0, and the way back from what is computed with them.

use super::map::Map;
use super::residues::Residues;
use super::{check_is_rational, finite};
use crate::arithmetic::field::{Elem, Field, Lift, Modular};
use crate::arithmetic::linear::solve;
use crate::arithmetic::poly::{Poly2, Term};
use crate::arithmetic::words::primes;
use crate::curve::Expanded;
use crate::error::{Error, Result};
use crate::options::Options;

/// A parametrisation proves the genus. Only if there is none after so many primes is the genus computed, since it might be
/// 0 modulo each of them and yet positive.
const PRIMES_ON_TRUST: usize = 24;
/// From this degree on the genus comes first, since it has quicker ways to refuse a curve.
const DEGREE_ON_TRUST: u64 = 40;

/// The parametrisations at all primes above one rational prime.
type Fibre = Vec<(Residues, Map)>;

/// The reductions of a curve that are absolutely irreducible, of genus 0 and of the same degree. Any parametrisation of
/// one of them is the image of a parametrisation of the curve.
pub(super) struct Images<'a> {
    curve: &'a Expanded,
    options: &'a Options,
    primes: Box<dyn Iterator<Item = Modular>>,
    fibres: Vec<Fibre>,
    is_known_rational: bool,
    /// No guess is made from fewer primes.
    least: usize,
}

impl<'a> Images<'a> {
    /// The field of the curve carries the context of the work.
    pub(super) fn new(curve: &'a Expanded, options: &'a Options) -> Self {
        Self { curve, options, primes: Box::new(primes()), fibres: Vec::new(), is_known_rational: false, least: 1 }
    }

    /// A parametrisation modulo the first good prime, with its field.
    pub(super) fn first(&mut self) -> Result<(Map, Field)> {
        if self.curve.degree >= DEGREE_ON_TRUST {
            self.check_is_rational()?;
        }
        let (residues, map) = &self.fibre(0)?[0];
        Ok((map.clone(), residues.field.clone()))
    }

    /// Notes that a guess was wrong, so that the next are made from more primes.
    pub(super) fn doubt(&mut self) -> Result<()> {
        self.least = 2 * self.fibres.len();
        self.check_is_rational()
    }

    pub(super) fn check_is_rational(&mut self) -> Result<()> {
        if !std::mem::replace(&mut self.is_known_rational, true) {
            check_is_rational(&self.curve.clone().into(), &self.options.until(self.curve.field.context().deadline))?;
        }
        Ok(())
    }

    fn fibre(&mut self, n: usize) -> Result<&Fibre> {
        while self.fibres.len() <= n {
            let ring = self.primes.next().ok_or_else(|| Error::Internal("the primes ended".into()))?;
            match self.modulo(ring)? {
                Some(fibre) if n < PRIMES_ON_TRUST => self.fibres.push(fibre),
                found => {
                    self.check_is_rational()?;
                    self.fibres.extend(found);
                }
            }
        }
        Ok(&self.fibres[n])
    }

    fn modulo(&self, ring: Modular) -> Result<Option<Fibre>> {
        let (k, f) = (&self.curve.field, &self.curve.affine);
        let Some(all) = Residues::of_field(k, ring)? else { return Ok(None) };
        let mut fibre = Vec::new();
        for residues in all {
            let Some(coefficients) = residues.all(f.terms().iter().map(|term| &term.c)) else { return Ok(None) };
            let affine = Poly2::from_distinct(f.terms().iter().zip(coefficients).map(|(term, c)| Term { c, ..*term }));
            let image = Expanded { field: residues.field.clone(), affine, ..self.curve.clone() };
            match finite::parametrize(&image, self.options, &residues.field) {
                Err(Error::Invalid(_)) => return Ok(None),
                map => fibre.push((residues, map?)),
            }
        }
        Ok(Some(fibre))
    }

    /// A guess at the elements of the extension `k` whose images the function `at` gives, or `None` once that gives up.
    pub(super) fn lift(
        &mut self,
        k: &Field,
        at: impl Fn(&Residues, &Map) -> Result<Image>,
    ) -> Result<Option<Vec<Elem>>> {
        let (mut lift, monomials, least) = (Lift::new(), k.basis(), self.least);
        'primes: for n in 0.. {
            // Each coordinate in each residue field is a linear condition on the coordinates over Q.
            let (fibre, mut rows) = (self.fibre(n)?, Vec::<Vec<u64>>::new());
            for (below, map) in fibre {
                let Some(all) = below.above(k)? else { continue 'primes };
                for residues in all {
                    let values = match at(&residues, map)? {
                        Image::Values(values) => values,
                        Image::Unlucky => continue 'primes,
                        Image::Contradiction => return Ok(None),
                    };
                    let known = residues.all(&monomials).unwrap_or_default();
                    let columns: Vec<_> = known.iter().chain(&values).map(|c| residues.field.coordinates(c)).collect();
                    rows.extend((0..residues.field.degree()).map(|i| columns.iter().map(|c| c[i].residue()).collect()));
                }
            }
            let ring = fibre[0].0.ring;
            let Some(solved) = solve(rows, &ring, k.context())? else { continue };
            let coordinates: Vec<_> = (0..solved[0].len()).flat_map(|j| solved.iter().map(move |row| row[j])).collect();
            if let Some(guess) = lift.push(&coordinates, ring, k).filter(|_| n + 1 >= least) {
                return Ok(Some(guess));
            }
        }
        Ok(None)
    }
}

/// What one prime says about some elements.
pub(super) enum Image {
    Values(Vec<Elem>),
    /// Nothing, as happens at finitely many primes.
    Unlucky,
    /// That an earlier guess was wrong.
    Contradiction,
}

impl From<Option<Vec<Elem>>> for Image {
    fn from(values: Option<Vec<Elem>>) -> Self {
        values.map_or(Self::Unlucky, Self::Values)
    }
}
