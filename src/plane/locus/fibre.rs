//! The singular points on one line, exactly and over any field. Nodes are counted without being found.

use std::ops::AddAssign;

use super::singular_at_infinity;
use crate::arithmetic::factor::{factor, squarefree};
use crate::arithmetic::field::{Elem, Field};
use crate::arithmetic::poly::{Poly, Poly2, adjoin_root};
use crate::curve::{Expanded, Point};
use crate::error::{Error, Result};
use crate::germs::singularity::invariants;
use crate::plane::points::Root;

/// Sums over some singular points, conjugates included.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Tally {
    pub(crate) delta: u64,
    /// How many of the points have several branches.
    pub(crate) crossings: u64,
}

impl Tally {
    /// `count` points of type Aₙ.
    pub(super) fn double_points(n: usize, count: usize) -> Self {
        Self { delta: (n.div_ceil(2) * count) as u64, crossings: (n % 2 * count) as u64 }
    }

    /// The singular points of the reduced curve `f` on the line at infinity.
    pub(crate) fn at_infinity(f: &Poly2, k: &Field) -> Result<Self> {
        let (curve, mut tally) = (Expanded::affine(k.clone(), Default::default(), f.clone()), Self::default());
        for zero in singular_at_infinity(&curve, k)? {
            let (chart, at) = zero.in_chart()?;
            tally += Self::by_blowup(&curve.in_chart(chart), at, &zero.field, zero.degree_over(k))?;
        }
        Ok(tally)
    }

    /// `count` conjugates of one point of the reduced curve `f`.
    fn by_blowup(f: &Poly2, at: [Elem; 2], field: &Field, count: usize) -> Result<Self> {
        let curve = Expanded::affine(field.clone(), Default::default(), f.clone());
        let found = invariants(&curve, &Point { field: field.clone(), coordinates: at.into() }, field)?;
        let (delta, branches) = (found.delta().finite(), found.branches().unwrap_or(0));
        let delta = delta.ok_or_else(|| Error::Internal("a reduced curve has an infinite delta".into()))?;
        Ok(Self { delta: delta * count as u64, crossings: u64::from(branches > 1) * count as u64 })
    }
}

impl AddAssign for Tally {
    fn add_assign(&mut self, other: Self) {
        self.delta += other.delta;
        self.crossings += other.crossings;
    }
}

/// A reduced curve and its partial derivatives, by their coefficients of 1, y, y², ….
pub(crate) struct Derivatives<'a> {
    f: &'a Poly2,
    /// f and ∂f/∂x. Derivatives in y are taken on the line.
    rows: [Vec<Poly>; 2],
    second_in_x: Vec<Poly>,
}

impl<'a> Derivatives<'a> {
    pub(crate) fn new(f: &'a Poly2, k: &Field) -> Result<Self> {
        let along_x = f.derivative_x(k);
        Ok(Self { f, rows: [f.rows()?, along_x.rows()?], second_in_x: along_x.derivative_x(k).rows()? })
    }

    /// Two squarefree polynomials in y, whose roots are the nodes and the other singular points above `root`.
    pub(crate) fn ordinates(&self, root: &Root<'_>) -> Result<[Poly; 2]> {
        let field = &root.field;
        let (f, along_x) = (root.values(&self.rows[0])?, root.values(&self.rows[1])?);
        let along_y = f.derivative(field);
        // The gcd with ∂f/∂x comes first: on most lines it is 1, which one prime shows.
        let common = along_y.gcd(&along_x, field)?.gcd(&f, field)?;
        if common.is_constant() {
            return Ok([Poly::one(), Poly::one()]);
        }
        let all = squarefree(&common, field)?.iter().fold(Poly::one(), |product, (part, _)| product.mul(part, field));
        let [xx, xy, yy] = [root.values(&self.second_in_x)?, along_x.derivative(field), along_y.derivative(field)];
        // The Hessian vanishes at a singular point unless it is a node, in characteristic 2 as well.
        let others = xy.mul(&xy, field).sub(&xx.mul(&yy, field), field).gcd(&all, field)?;
        Ok([all.div_exact(&others, field), others])
    }

    /// The singular points above all roots of the irreducible polynomial `p`.
    pub(crate) fn tally(&self, p: &Poly, k: &Field) -> Result<Tally> {
        let root = Root::new(p, k);
        let [nodes, others] = self.ordinates(&root)?;
        let mut tally = Tally::double_points(1, p.degree() * nodes.degree());
        for (q, _) in factor(&others, &root.field)? {
            let (field, y) = adjoin_root(&q, &root.field);
            tally += Tally::by_blowup(self.f, [root.x.clone(), y], &field, p.degree() * q.degree())?;
        }
        Ok(tally)
    }
}
