//! The generic intersection multiplicity at the origin, as a sum over the Newton polygon of one curve.

use num_integer::Integer;

use super::edge::{self, Assumptions, Series};
use super::equation::Equation;
use super::laurent::LaurentFraction;
use super::ring::Coefficient;
use super::shared::share_a_component;
use crate::arithmetic::field::Field;
use crate::arithmetic::hull::newton_vertices;
use crate::arithmetic::poly::{MultiPoly, Poly};
use crate::error::{Error, Result};
use crate::multiplicity::Multiplicity;

/// The generic value, which holds wherever no assumption vanishes. An infinite value holds everywhere.
pub(super) fn multiplicity(
    [f, g]: &[Equation; 2],
    parameters: usize,
    k: &Field,
) -> Result<(Multiplicity, Assumptions<MultiPoly>)> {
    // The divisor is best the curve with the fewer branches and rows.
    let size = |f: &Equation| (f.order().unwrap_or(u64::MAX), f.terms().len());
    let pair = if size(f) <= size(g) { [f, g] } else { [g, f] };
    if parameters == 1 { over::<Poly>(pair, 1, k) } else { over::<MultiPoly>(pair, parameters, k) }
}

fn over<C: Coefficient>(
    pair: [&Equation; 2],
    parameters: usize,
    k: &Field,
) -> Result<(Multiplicity, Assumptions<MultiPoly>)> {
    let mut assumed = Assumptions::<C>::default();
    let Some(total) = sum(pair, parameters, &mut assumed, k)? else {
        return Ok((Multiplicity::Infinite, Assumptions::default()));
    };
    let total = u64::try_from(total).map_err(|_| Error::Internal("a sum is above Bézout's bound".into()))?;
    let sparse =
        |list: Vec<C>| -> Result<Vec<_>> { list.iter().filter(|c| !c.is_constant()).map(|c| c.to_sparse(k)).collect() };
    Ok((
        Multiplicity::Finite(total),
        Assumptions { steps: sparse(assumed.steps)?, ends: sparse(assumed.ends)?, coprime: assumed.coprime },
    ))
}

fn sum<C: Coefficient>(
    [f, g]: [&Equation; 2],
    parameters: usize,
    assumed: &mut Assumptions<C>,
    k: &Field,
) -> Result<Option<u128>> {
    let vertices = newton_vertices(f.terms(), |term| (term.0, term.1));
    let (Some(first), Some(last)) = (vertices.first(), vertices.last()) else { return Ok(None) };
    for vertex in &vertices {
        assumed.steps.push(C::from_sparse(&vertex.2)?);
    }
    // The axes that are components of f.
    let mut total = 0_u128;
    let on_axes = [g.terms().iter().find(|term| term.0 == 0), g.terms().iter().find(|term| term.1 == 0)];
    for (power, lowest) in [first.0, last.1].into_iter().zip(on_axes).filter(|axis| axis.0 > 0) {
        let Some((i, j, c)) = lowest else { return Ok(None) };
        assumed.ends.push(C::from_sparse(c)?);
        total += u128::from(power) * u128::from(i + j);
    }
    let mut known = None;
    let mut is_infinite = || match known {
        Some(answer) => Ok(answer),
        None => Ok(*known.insert(share_a_component([f, g], parameters, k)?)),
    };
    for ends in vertices.windows(2) {
        let chart = Chart::new(i128::from(ends[1].0 - ends[0].0), i128::from(ends[0].1 - ends[1].1));
        let rows = chart.series(f, chart.weight(ends[0].0, ends[0].1), k)?;
        let Some(count) = edge::count(rows, chart.series(g, 0, k)?, parameters, assumed, &mut is_infinite, k)? else {
            return Ok(None);
        };
        total = total.saturating_add(count);
    }
    Ok(Some(total))
}

/// The unimodular change of exponents that makes an edge a row: xⁱ·yʲ is u to its weight, times a power of z.
struct Chart {
    weights: [i128; 2],
    powers_of_z: [i128; 2],
}

impl Chart {
    fn new(width: i128, height: i128) -> Self {
        let bezout = width.extended_gcd(&height);
        Self { weights: [height / bezout.gcd, width / bezout.gcd], powers_of_z: [bezout.x, -bezout.y] }
    }

    fn weight(&self, i: u64, j: u64) -> u128 {
        (self.weights[0] * i128::from(i) + self.weights[1] * i128::from(j)) as u128
    }

    /// The rows of f, divided by u to the power `lowest`.
    fn series<C: Coefficient>(&self, f: &Equation, lowest: u128, k: &Field) -> Result<Series<C>> {
        let mut rows = Series::new();
        for (i, j, c) in f.terms() {
            let exponent = self.powers_of_z[0] * i128::from(*i) + self.powers_of_z[1] * i128::from(*j);
            let row = rows.entry(self.weight(*i, *j) - lowest).or_insert_with(LaurentFraction::zero);
            row.numerator.add_term(exponent, C::from_sparse(c)?, k)?;
        }
        Ok(rows)
    }
}
