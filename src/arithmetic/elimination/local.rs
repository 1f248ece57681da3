//! The order of a local resultant, modulo eight prime ideals at once.
//!
//! The *local resultant* of f and g is the product of g(x, y(x)) over the roots y(x) of f that vanish at x = 0.

use super::lanes::weierstrass::{self, Order};
use super::lanes::{LANES, Ring, Table};
use crate::arithmetic::factor::Embedding;
use crate::arithmetic::field::{Elem, Field};
use crate::arithmetic::poly::{Poly, Poly2, Term};
use crate::error::{Error, Result};
use crate::limits::Limit;

/// The most coefficients that are laid out. Each takes 64 bytes, and a few times that on the way.
const MOST_PLACES: u64 = 1 << 20;

/// Two polynomials with integer coordinates, as far as they matter to their local resultant modulo a power of x.
pub(crate) struct LocalResultant {
    /// For each row of f and then of g, one polynomial for each coordinate.
    table: Table,
    rows_of_f: usize,
    roots: usize,
    pub(crate) precision: usize,
}

impl LocalResultant {
    /// f vanishes at the origin, and x does not divide it. The precision is at least 1.
    pub(crate) fn new(f: &Poly2, g: &Poly2, precision: u64, k: &Field) -> Result<Self> {
        let Some(roots @ 1..) = f.terms().iter().find(|term| term.i == 0).map(|term| term.j) else {
            return Err(Error::Internal("a local resultant needs a root through the origin".into()));
        };
        // No root has a lower order than this fraction, so modulo f a high power of y is a multiple of one of x.
        let slopes = f.terms().iter().filter(|term| term.j < roots).map(|term| [term.i, roots - term.j]);
        let [rise, run] = weierstrass::least_fraction(slopes).unwrap_or([precision, 1]).map(u128::from);
        let matters = |term: &&Term| {
            let gain = if term.j > roots { u128::from(term.j + 1 - roots) * rise / run } else { 0 };
            u128::from(term.i) + gain < precision.into()
        };
        let [f, g] = [f, g].map(|f| f.terms().iter().filter(matters).collect::<Vec<_>>());
        let heights = [&f, &g].map(|terms| terms.iter().map(|term| term.j + 1).max().unwrap_or(0));
        // With one root, few rows are long at a time.
        let long_rows = if roots == 1 { heights[0].max(heights[1]).isqrt() * 2 } else { heights[0].max(heights[1]) };
        let width = f.iter().chain(&g).map(|term| term.i + 1).max().unwrap_or(0);
        let laid_out = (heights[0] + heights[1]).saturating_mul(width).saturating_mul(k.degree() as u64);
        if long_rows.saturating_mul(precision).max(laid_out) > MOST_PLACES {
            return Err(Limit::WorkingSize.into());
        }
        let mut rows = vec![Vec::new(); (heights[0] + heights[1]) as usize * k.degree()];
        for (terms, first) in [(f, 0), (g, heights[0])] {
            for term in terms {
                for (row, c) in rows[(first + term.j) as usize * k.degree()..].iter_mut().zip(k.coordinates(&term.c)) {
                    if !c.is_zero() {
                        row.resize(term.i as usize, Elem::ZERO);
                        row.push(c);
                    }
                }
            }
        }
        let table = Table::new(&rows.into_iter().map(Poly::new).collect::<Vec<_>>());
        Ok(Self { table, rows_of_f: heights[0] as usize, roots: roots as usize, precision: precision as usize })
    }

    /// The order modulo each of the prime ideals, which lie over odd primes below 2³⁰.
    pub(crate) fn order(&self, embeddings: &[Embedding; LANES], k: &Field) -> Result<Order> {
        let ring = &Ring::new(embeddings.each_ref().map(|embedding| embedding.ring), k.context());
        let mut f = self.table.image(ring);
        if k.degree() > 1 {
            let mut weights = Vec::new();
            for n in 0..k.degree() {
                let basis = k.element(&[vec![Elem::ZERO; n], vec![Elem::ONE]].concat());
                weights.push(ring.residues(embeddings.each_ref().map(|at| at.image(&basis).unwrap_or_default())));
            }
            let combined = |coordinates: &[Vec<_>]| {
                let mut row = Vec::new();
                coordinates.iter().zip(&weights).for_each(|(part, &weight)| ring.add_scaled(&mut row, weight, part));
                row
            };
            f = f.chunks(k.degree()).map(combined).collect();
        }
        let g = f.split_off(self.rows_of_f);
        weierstrass::order([f, g], self.roots, self.precision, ring)
    }
}
