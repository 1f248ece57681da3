//! Cyclic covers of the line, a(x)·yⁿ + b(x) = 0, where a and b may be products of high powers.

use std::collections::BTreeMap;

use super::roots::dense;
use super::shape::{Product, Shape, degree};
use crate::arithmetic::factor::squarefree;
use crate::arithmetic::field::{Elem, Field};
use crate::arithmetic::poly::{Poly, Poly2, Term};
use crate::error::Result;
use crate::limits::MAX_DISCRIMINANT_DEGREE;

/// The curve yⁿ = c·∏ pᵉ, where the p are monic up to a constant. It has no vertical line.
pub(crate) struct Cover {
    pub(crate) n: u64,
    /// Each p with its e, which is not zero. They are squarefree, coprime and not constant.
    pub(crate) parts: Vec<(Poly, i64)>,
    /// c, as a product of powers.
    pub(crate) constants: Vec<(Elem, i128)>,
    /// That of the plane curve.
    pub(crate) degree: u64,
    /// Whether x and y are exchanged in all this.
    pub(crate) is_transposed: bool,
}

impl Cover {
    pub(crate) fn of(shape: &Shape, k: &Field) -> Result<Option<Self>> {
        let mut found = Vec::new();
        for (is_transposed, turned) in [(false, shape), (true, &shape.transposed())] {
            found.extend(sides(turned, k)?.map(|sides| (sides, is_transposed)));
        }
        let longest = |sides: &[Product; 2]| sides.iter().flatten().map(|(base, _)| base.degree()).max();
        let Some(((n, [b, a]), is_transposed)) = found.into_iter().min_by_key(|((_, sides), _)| longest(sides)) else {
            return Ok(None);
        };
        let (mut parts, mut constants) = (Vec::new(), vec![(k.neg(&Elem::ONE), 1)]);
        for (side, product) in [&b, &a].into_iter().enumerate() {
            for (base, exponent) in product {
                let order = base.order().unwrap_or(0);
                let rest = dense(&base.map_exponents(|i, _| (i - order, 0)), MAX_DISCRIMINANT_DEGREE)?;
                constants.push((rest.leading().clone(), [1, -1][side] * i128::from(*exponent)));
                let x = (order > 0).then(|| (Poly::one().raised(1), order as usize));
                for (part, power) in squarefree(&rest, k)?.into_iter().chain(x) {
                    let mut exponents = [0; 2];
                    exponents[side] = power as u64 * exponent;
                    add_coprime(&mut parts, part, exponents, k)?;
                }
            }
        }
        if parts.iter().any(|(_, exponents)| !exponents.contains(&0)) {
            return Ok(None);
        }
        let parts = parts.into_iter().map(|(p, [above, below])| (p, above as i64 - below as i64)).collect();
        Ok(Some(Self { n, parts, constants, degree: degree(&b)?.max(degree(&a)? + n), is_transposed }))
    }

    /// The order of the pole of the right side at infinity.
    pub(crate) fn pole(&self) -> i64 {
        self.parts.iter().map(|(p, e)| p.degree() as i64 * e).sum()
    }
}

/// n, and the coefficients of 1 and of yⁿ, if there are no others.
fn sides(shape: &Shape, k: &Field) -> Result<Option<(u64, [Product; 2])>> {
    let (mut rows, mut levels) = (BTreeMap::<u64, Vec<Term>>::new(), BTreeMap::<u64, Vec<Product>>::new());
    for term in shape.rest.terms() {
        rows.entry(term.j).or_default().push(Term { j: 0, ..term.clone() });
        if rows.len() > 2 {
            return Ok(None);
        }
    }
    levels.extend(rows.into_iter().map(|(j, row)| (j, vec![vec![(Poly2::from_distinct(row), 1)]])));
    for product in &shape.products {
        if product.iter().any(|(base, _)| base.terms().iter().any(|term| term.j != base.terms()[0].j)) {
            return Ok(None);
        }
        let j = product.iter().map(|(base, exponent)| base.degree_y() * exponent).sum();
        let in_x = product.iter().map(|(base, exponent)| (base.map_exponents(|i, _| (i, 0)), *exponent));
        levels.entry(j).or_default().push(in_x.collect());
    }
    let [0, n] = levels.keys().copied().collect::<Vec<_>>()[..] else { return Ok(None) };
    let mut sides = Vec::new();
    for mut summands in levels.into_values() {
        if summands.len() > 1 {
            let Some(sum) = Shape::new(summands, k)?.expanded(k)?.filter(|sum| !sum.is_zero()) else { return Ok(None) };
            summands = vec![vec![(sum, 1)]];
        }
        sides.append(&mut summands);
    }
    Ok(sides.try_into().ok().map(|sides| (n, sides)))
}

/// Multiplies two products over one coprime base by these powers of a squarefree polynomial.
fn add_coprime(parts: &mut Vec<(Poly, [u64; 2])>, mut new: Poly, exponents: [u64; 2], k: &Field) -> Result<()> {
    for n in 0..parts.len() {
        let common = parts[n].0.gcd(&new, k)?;
        if !common.is_constant() {
            (parts[n].0, new) = (parts[n].0.div_exact(&common, k), new.div_exact(&common, k));
            parts.push((common, [0, 1].map(|side| parts[n].1[side] + exponents[side])));
        }
    }
    parts.push((new, exponents));
    parts.retain(|(part, _)| !part.is_constant());
    Ok(())
}
