//! One blowup of the origin: strict transforms, and the points where they meet the exceptional line.

use crate::arithmetic::factor::factor;
use crate::arithmetic::field::{Elem, Field};
use crate::arithmetic::poly::{Poly, Poly2, Term, adjoin_root};
use crate::error::Result;
use crate::limits::dense_length;

/// One of the two affine charts that cover the blowup of the origin.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Chart {
    /// Substitutes (x, xy). The exceptional line is x = 0, and its point (0, t) is the direction y = tx.
    X,
    /// Substitutes (xy, y). The exceptional line is y = 0, and its origin is the direction x = 0,
    /// the only one that the other chart misses.
    Y,
}

impl Chart {
    /// The strict transform of a curve through the origin.
    pub(crate) fn strict_transform(self, f: &Poly2) -> Poly2 {
        let m = f.order().unwrap_or(0);
        match self {
            Self::X => f.map_exponents(|i, j| (i + j - m, j)),
            Self::Y => f.map_exponents(|i, j| (i, i + j - m)),
        }
    }
}

/// A point on the exceptional line, which stands for its whole orbit of conjugates.
#[derive(Clone, Debug)]
pub(crate) struct NearPoint {
    pub(crate) chart: Chart,
    /// The point is (0, slope) in its chart. In [`Chart::Y`] it is the origin.
    pub(crate) slope: Elem,
    /// The field of the point that was blown up, with the slope adjoined.
    pub(crate) field: Field,
    /// The size of the orbit over the field of the point that was blown up.
    pub(crate) conjugates: u64,
}

impl NearPoint {
    pub(crate) fn origin(chart: Chart, k: &Field) -> Self {
        Self { chart, slope: Elem::ZERO, field: k.clone(), conjugates: 1 }
    }

    /// The strict transform of `f`, moved so that this point is the origin.
    #[cfg(test)]
    pub(crate) fn transform(&self, f: &Poly2) -> Result<Poly2> {
        let moved = self.chart.strict_transform(f).translated(&[Elem::ZERO, self.slope.clone()], &self.field)?;
        Ok(moved.primitive(&self.field))
    }
}

/// The points of the exceptional line that lie on the strict transforms of all the `curves`, one for
/// each orbit. These are their common tangents at the origin. No curve is zero.
pub(crate) fn near_points(curves: &[&Poly2], k: &Field) -> Result<Vec<NearPoint>> {
    let cones: Vec<_> = curves.iter().map(|f| f.lowest_form()).collect();
    let mut points = Vec::new();
    if cones.iter().all(|cone| cone[0].j > 0) {
        points.push(NearPoint::origin(Chart::X, k));
    }
    // A monomial has the axes as its only tangents, however high its degree.
    if cones.iter().all(|cone| cone.len() > 1) {
        let common = cones.iter().try_fold(Poly::ZERO, |gcd, cone| gcd.gcd(&slopes(cone)?, k))?;
        let factors = if common.is_constant() { Vec::new() } else { factor(&common, k)? };
        for (p, _) in factors {
            let (field, slope) = adjoin_root(&p, k);
            points.push(NearPoint { chart: Chart::X, slope, field, conjugates: p.degree() as u64 });
        }
    }
    if cones.iter().all(|cone| cone[cone.len() - 1].i > 0) {
        points.push(NearPoint::origin(Chart::Y, k));
    }
    Ok(points)
}

/// The form at (1, t), without its power of t: its roots are the slopes of the tangents other than the axes.
pub(crate) fn slopes(cone: &[Term]) -> Result<Poly> {
    let low = cone[0].j;
    let mut coefficients = vec![Elem::ZERO; dense_length(cone[cone.len() - 1].j - low + 1)?];
    for term in cone {
        coefficients[(term.j - low) as usize] = term.c.clone();
    }
    Ok(Poly::new(coefficients))
}
