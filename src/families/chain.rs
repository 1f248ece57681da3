//! Points whose coordinates are algebraic over the parameters, as regular chains.
//!
//! Nothing is factored. A chain stands for several points at once, and splits when a polynomial vanishes at only some
//! of them (Kalkbrener, J. Symbolic Comput. 15, 1993). Whatever is found not to vanish is assumed not to.

use super::gcd::{coefficients, coprime_factors, gcd, gcd_of_all, leading, pseudo_remainder, quotient};
use super::open_set::OpenSet;
use super::ring::Coefficient;
use crate::arithmetic::field::Field;
use crate::arithmetic::poly::MultiPoly;
use crate::error::Result;

/// One polynomial for each coordinate, in that and the earlier ones. Its leading coefficient vanishes at no point.
pub(super) type Chain = Vec<MultiPoly>;

/// Computes at the points of chains. The variables are the parameters, then x and y, and then the coordinates.
pub(super) struct Chains<'a> {
    pub(super) open: &'a mut OpenSet,
    pub(super) k: &'a Field,
}

impl Chains<'_> {
    /// The variable of the coordinate at this place in a chain.
    pub(super) fn coordinate(&self, place: usize) -> usize {
        self.open.x + 2 + place
    }

    /// The chain with the roots of `f` as a further coordinate, in parts. It is a polynomial in that coordinate.
    pub(super) fn extended(&mut self, chain: &[MultiPoly], f: MultiPoly) -> Result<Vec<Chain>> {
        let mut parts = vec![f];
        let variable = self.coordinate(chain.len());
        if self.last_coordinate(&parts[0], chain).is_none() {
            parts = coprime_factors(parts, self.k)?;
        }
        parts.retain(|part| part.degree_in(variable) > 0);
        Ok(parts.into_iter().map(|part| [chain, &[part]].concat()).collect())
    }

    /// A polynomial of lower degree in the coordinates, which is `f` times a number that vanishes at no point.
    pub(super) fn reduced(&mut self, mut f: MultiPoly, chain: &[MultiPoly]) -> Result<MultiPoly> {
        for (place, divisor) in chain.iter().enumerate().rev() {
            f = pseudo_remainder(f, divisor, self.coordinate(place), None, self.k)?;
        }
        let mut rows = vec![f.clone()];
        for variable in self.open.x..f.width() {
            let split = rows.iter().map(|row| coefficients(row, variable, self.k)).collect::<Result<Vec<_>>>()?;
            rows = split.into_iter().flat_map(|row| row.into_values()).collect();
        }
        let content = gcd_of_all(&rows, self.k)?;
        if content.width() > 0 {
            f = quotient(&f, &content, self.k)?;
            self.open.avoid(content);
        }
        Ok(f)
    }

    /// Splits the chain, so that on each part `f` is zero or has a leading coefficient in `variable` that vanishes
    /// nowhere. Each part comes with `f`, without the leading terms that vanish.
    pub(super) fn trimmed(&mut self, f: MultiPoly, variable: usize, chain: Chain) -> Result<Vec<(Chain, MultiPoly)>> {
        let (mut waiting, mut parts) = (vec![(chain, f)], Vec::new());
        while let Some((chain, f)) = waiting.pop() {
            if f.is_zero() {
                parts.push((chain, f));
                continue;
            }
            let degree = f.degree_in(variable);
            for (chain, vanishes) in self.split(leading(&f, variable, self.k)?, chain)? {
                let lower = f.terms().iter().filter(|term| term.0.exponent(variable) < degree).cloned();
                match vanishes {
                    true => waiting.push((chain, MultiPoly::new(lower.collect(), self.k))),
                    false => parts.push((chain, f.clone())),
                }
            }
        }
        Ok(parts)
    }

    /// Splits the chain, and gives on each part a gcd of the polynomials in `variable`, trimmed.
    pub(super) fn gcd(&mut self, list: &[MultiPoly], variable: usize, chain: Chain) -> Result<Vec<(Chain, MultiPoly)>> {
        let (mut waiting, mut parts) = (vec![(chain, MultiPoly::ZERO, MultiPoly::ZERO, list)], Vec::new());
        while let Some((chain, a, b, rest)) = waiting.pop() {
            self.k.check()?;
            let b = self.reduced(b, &chain)?;
            for (chain, b) in self.trimmed(b, variable, chain)? {
                if b.is_zero() {
                    match rest {
                        [] => parts.push((chain, a.clone())),
                        [next, rest @ ..] => waiting.push((chain, a.clone(), next.clone(), rest)),
                    }
                } else if b.degree_in(variable) == 0 {
                    parts.push((chain, MultiPoly::one()));
                } else {
                    let remainder = pseudo_remainder(a.clone(), &b, variable, None, self.k)?;
                    waiting.push((chain, b, remainder, rest));
                }
            }
        }
        Ok(parts)
    }

    /// Splits the chain into parts where `c` vanishes at all points, and parts where it vanishes at none.
    fn split(&mut self, c: MultiPoly, chain: Chain) -> Result<Vec<(Chain, bool)>> {
        let c = self.reduced(c, &chain)?;
        let Some(place) = self.last_coordinate(&c, &chain) else {
            return Ok(vec![(chain, c.is_zero())]);
        };
        let (lower, own, upper) = (&chain[..place], &chain[place], &chain[place + 1..]);
        let variable = self.coordinate(place);
        let gcds = match self.last_coordinate(&c, lower).or(self.last_coordinate(own, lower)) {
            Some(_) => self.gcd(&[own.clone(), c.clone()], variable, lower.to_vec())?,
            None => vec![(lower.to_vec(), self.plain_gcd([own, &c], variable)?)],
        };
        let mut parts = Vec::new();
        for (lower, common) in gcds {
            let with = |own: MultiPoly| [&lower, &[own][..], upper].concat();
            if common.degree_in(variable) == 0 {
                parts.push((with(own.clone()), false));
                continue;
            }
            let mut rest = MultiPoly::ZERO;
            pseudo_remainder(own.clone(), &common, variable, Some(&mut rest), self.k)?;
            parts.push((with(common), true));
            if rest.degree_in(variable) > 0 {
                // A multiple root may be left in the quotient. It has its part already.
                let rest = with(self.reduced(rest, &lower)?);
                parts.extend(self.split(c.clone(), rest)?.into_iter().filter(|part| !part.1));
            }
        }
        Ok(parts)
    }

    /// The gcd of polynomials in the parameters and one coordinate. Their resultant is left for later.
    fn plain_gcd(&mut self, pair: [&MultiPoly; 2], variable: usize) -> Result<MultiPoly> {
        let common = gcd(pair[0], pair[1], self.k)?;
        let rest = |f| renamed(&quotient(f, &common, self.k)?, variable, self.open.x, self.k);
        let rests = [rest(pair[0])?, rest(pair[1])?];
        self.open.keep_coprime(rests);
        Ok(common)
    }

    fn last_coordinate(&self, f: &MultiPoly, chain: &[MultiPoly]) -> Option<usize> {
        (0..chain.len()).rfind(|&place| f.degree_in(self.coordinate(place)) > 0)
    }
}

/// The polynomial with one variable in the place of another.
pub(super) fn renamed(f: &MultiPoly, from: usize, to: usize, k: &Field) -> Result<MultiPoly> {
    f.substitute(&(0..from).chain([to]).map(MultiPoly::variable).collect::<Vec<_>>(), k)
}
