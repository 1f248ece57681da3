//! Where the singularities of a family stay the same, in a characteristic that is too small for Zariski's criterion.
//!
//! The generic member is blown up until all its points are ordinary. No invariant is read from that: it serves only to
//! collect what the blowups assume. Wherever that holds, the same blowups resolve the member.

use super::chain::{Chain, Chains, renamed};
use super::equation::Equation;
use super::gcd::{coefficients, gcd, leading, quotient};
use super::open_set::OpenSet;
use super::resultant::eliminant;
use super::ring::Coefficient;
use crate::arithmetic::field::Field;
use crate::arithmetic::poly::{Monomial, MultiPoly};
use crate::error::Result;

/// Assumes that the singularity at the origin stays the same. No repeated component passes through it.
pub(super) fn keep_germ(f: &Equation, open: &mut OpenSet, k: &Field) -> Result<()> {
    let germs = vec![(Chain::new(), f.after_parameters(open.x, k)?)];
    Resolution { chains: Chains { open, k }, germs }.finish()
}

/// Assumes that all singularities of a reduced projective curve of this degree stay the same, and that none appears.
pub(super) fn keep_curve(f: &Equation, degree: u64, open: &mut OpenSet, k: &Field) -> Result<()> {
    let (x, y) = (open.x, open.x + 1);
    let affine = f.after_parameters(x, k)?;
    let [by_x, by_y] = [x, y].map(|variable| affine.derivative(variable, k));
    let shadows = [shadow(&affine, [&by_x, &by_y], y, k)?, shadow(&affine, [&by_y, &by_x], y, k)?];
    let abscissas = open.common_factor(&shadows, k)?;
    open.avoid(leading(&abscissas, x, k)?);

    let at_top = f.map_exponents(|i, j| (i, degree - i - j)).after_parameters(x, k)?;
    let mut resolution = Resolution { chains: Chains { open, k }, germs: vec![(Chain::new(), at_top)] };
    let at_infinity = f.map_exponents(|i, j| (degree - i - j, j)).after_parameters(x, k)?;
    resolution.add_singular_points(&at_infinity, Chain::new())?;
    let a = resolution.chains.coordinate(0);
    let moved = translated(&affine, x, a, k)?;
    for chain in resolution.chains.extended(&[], renamed(&abscissas, x, a, k)?)? {
        let moved = resolution.chains.reduced(moved.clone(), &chain)?;
        resolution.add_singular_points(&moved, chain)?;
    }
    resolution.finish()
}

/// A polynomial without y that vanishes wherever `f` and the `others` all do. They have no common component.
fn shadow(f: &MultiPoly, others: [&MultiPoly; 2], y: usize, k: &Field) -> Result<MultiPoly> {
    let (mut common, mut product) = (f.clone(), MultiPoly::one());
    for g in others.into_iter().filter(|g| !g.is_zero()) {
        let smaller = gcd(&common, g, k)?;
        product = product.mul(&eliminant(&quotient(&common, &smaller, k)?, &quotient(g, &smaller, k)?, y, k)?, k)?;
        common = smaller;
    }
    product.mul(&common, k)
}

/// The polynomial with `variable` + `by` in the place of `variable`.
fn translated(f: &MultiPoly, variable: usize, by: usize, k: &Field) -> Result<MultiPoly> {
    let mut images: Vec<_> = (0..=variable).map(MultiPoly::variable).collect();
    images[variable] = images[variable].add(&MultiPoly::variable(by), k)?;
    f.substitute(&images, k)
}

struct Resolution<'a> {
    chains: Chains<'a>,
    /// The curves that are still to be resolved at their origin, each at all points of its chain.
    germs: Vec<(Chain, MultiPoly)>,
}

impl Resolution<'_> {
    fn finish(mut self) -> Result<()> {
        while let Some((mut chain, f)) = self.germs.pop() {
            let f = self.chains.reduced(f, &chain)?;
            while !chain.is_empty() && f.degree_in(self.chains.coordinate(chain.len() - 1)) == 0 {
                chain.pop();
            }
            self.blow_up(f, chain)?;
        }
        Ok(())
    }

    /// Finds the tangent cone, and adds the reduced total transform at each multiple tangent.
    fn blow_up(&mut self, f: MultiPoly, chain: Chain) -> Result<()> {
        let (x, y, k) = (self.chains.open.x, self.chains.open.x + 1, self.chains.k);
        let degree = |power: &Monomial| power.exponent(x) + power.exponent(y);
        let Some(order) = f.terms().iter().map(|term| degree(&term.0)).min() else { return Ok(()) };
        let (lowest, higher) = f.terms().iter().cloned().partition::<Vec<_>, _>(|term| degree(&term.0) == order);
        let cone = MultiPoly::new(lowest.into_iter().map(|(power, c)| (power.without(x), c)).collect(), k);
        let chart = |exponents: &dyn Fn(u64, u64) -> [u64; 2]| {
            let terms = f.terms().iter().map(|(power, c)| {
                let plane = exponents(power.exponent(x), power.exponent(y));
                let all = (0..x).map(|n| power.exponent(n)).chain(plane).chain(power.exponents().skip(y + 1));
                Ok((Monomial::new(all)?, c.clone()))
            });
            terms.collect::<Result<_>>().map(|terms| MultiPoly::new(terms, k))
        };
        for (chain, cone) in self.chains.trimmed(cone, y, chain)? {
            if cone.is_zero() {
                self.germs.push((chain, MultiPoly::new(higher.clone(), k)));
            } else if order > 1 {
                if cone.degree_in(y) + 1 < order {
                    self.germs.push((chain.clone(), chart(&|i, j| [i, i + j + 1 - order])?));
                }
                let slopes = [cone.derivative(y, k), cone];
                self.add_points(&chart(&|i, j| [i + j + 1 - order, j])?, &slopes, chain)?;
            }
        }
        Ok(())
    }

    /// Adds the singular points of `f` on the line x = 0.
    fn add_singular_points(&mut self, f: &MultiPoly, chain: Chain) -> Result<()> {
        let (x, k) = (self.chains.open.x, self.chains.k);
        let mut rows = coefficients(f, x, k)?;
        let [on_line, across] = [0, 1].map(|power| rows.remove(&power).unwrap_or_default());
        self.add_points(f, &[on_line.derivative(x + 1, k), across, on_line], chain)
    }

    /// Adds `f` at the points of the line x = 0 where these polynomials in y all vanish.
    fn add_points(&mut self, f: &MultiPoly, equations: &[MultiPoly], chain: Chain) -> Result<()> {
        let (y, b, k) = (self.chains.open.x + 1, self.chains.coordinate(chain.len()), self.chains.k);
        for (chain, common) in self.chains.gcd(equations, y, chain)? {
            for chain in self.chains.extended(&chain, renamed(&common, y, b, k)?)? {
                self.germs.push((chain, translated(f, y, b, k)?));
            }
        }
        Ok(())
    }
}
