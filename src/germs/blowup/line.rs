//! An exceptional line on which the two curves still have points in common.

use std::sync::Arc;

use super::edge;
use super::jet::Jet;
use super::laurent::LaurentPoly;
use super::polygon::{Polygon, Slope};
use super::site::Site;
use super::stop::Stop;
use super::strip::{Source, Strip, ToricChart};
use crate::arithmetic::factor::{factor_parts, squarefree};
use crate::arithmetic::field::Field;
use crate::arithmetic::poly::Poly;
use crate::error::Result;

pub(super) struct Line {
    pub(super) strips: [Strip; 2],
    pub(super) source: Source,
    /// The normalised gcd of both first rows, whose roots are the points to count.
    pub(super) shared: Poly,
    /// The squarefree parts of `shared`.
    parts: Vec<(Poly, usize)>,
}

impl Line {
    /// The line for a slope that both polygons have, unless the curves part there. At their last use, the jets give up
    /// their coefficients.
    pub(super) fn of(
        slope: Slope,
        jets: &mut [Jet<'_>; 2],
        is_last_use: bool,
        polygons: &[Polygon; 2],
        capacity: u64,
        k: &Field,
    ) -> Result<Option<Self>, Stop> {
        let chart = ToricChart::new(slope);
        let least = polygons.each_ref().map(|polygon| polygon.least_weight(slope));
        let edges = [0, 1].map(|n| chart.edge(&jets[n], least[n]));
        let shared = edge::shared_roots([&edges[0], &edges[1]], capacity, k)?.ok_or(Stop::OverCapacity)?;
        if shared.is_constant() {
            return Ok(None);
        }
        let strips = [0, 1].map(|n| chart.transform(&mut jets[n], is_last_use, least[n], k));
        let source = Source { slope, least };
        if strips.iter().any(|strip| strip.precision == 0) {
            return Err(Stop::OutOfSight(source.wanted([1; 2])));
        }
        let parts = if shared.degree() == 1 { vec![(shared.clone(), 1)] } else { squarefree(&shared, k)? };
        Ok(Some(Self { strips, source, shared, parts }))
    }

    /// The number of places in each curve's first row.
    pub(super) fn spans(&self) -> [u64; 2] {
        self.strips.each_ref().map(|strip| LaurentPoly::span(strip.first_row()))
    }

    /// The number of distinct points.
    pub(super) fn points(&self) -> usize {
        self.parts.iter().map(|(part, _)| part.degree()).sum()
    }

    /// One site for each orbit of points.
    pub(super) fn into_sites(self, smooth_steps: u32, k: &Field) -> Result<Vec<Site>> {
        let (strips, factors) = (Arc::new(self.strips), factor_parts(self.parts, k)?);
        factors.iter().map(|factor| Site::new(strips.clone(), self.source, factor, smooth_steps, k)).collect()
    }
}
