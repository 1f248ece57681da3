//! Fulton's last axiom along a line: all shared points at once, with no root adjoined.
//!
//! On the line x = 0 let f = a·H and g = b·H, with a prime to H. At the roots of H, the curve f meets
//! a·g − b·f as it meets g, and x divides that combination. So the sum of the multiplicities there is
//! deg H, plus the same sum for f and (a·g − b·f)/x.

use super::elimination::{Elimination, Next};
use super::jet::{EXACT, Jet};
use super::strip::{Row, Strip};
use crate::arithmetic::field::{Elem, Field};
use crate::arithmetic::poly::{Poly, Term};
use crate::error::Result;

/// A reduction that stalls is kept if it passed this many rows, which blowups would walk one by one.
const ROWS_WORTH_KEEPING: u64 = 8;

/// How a reduction ended.
pub(super) enum Reduced {
    /// The sum of the multiplicities at the roots.
    Done(u128),
    /// The sum is `count`, plus that of f and `g` at the roots of `shared`.
    Partly { count: u128, g: Strip, shared: Poly },
    /// g is a multiple of f at the roots.
    Infinite,
    /// g is a multiple of f as far as either is known.
    OutOfSight,
    /// The allowance ran out.
    TooCostly,
    /// The cofactor met the remaining roots before anything worth keeping was gained.
    Abandoned,
}

/// The cofactor of `shared` in the first row of `f`, if it is prime to `shared`.
pub(super) fn cofactor(edge: &Poly, shared: &Poly, k: &Field) -> Result<Option<Poly>> {
    let a = edge.div_exact(shared, k);
    Ok((a.is_constant() || a.is_coprime(shared, k)?).then_some(a))
}

/// The reduction of g by f at the roots of `shared`, none of which is 0.
pub(super) struct Reduction<'s> {
    elimination: Elimination<'s>,
    /// The first row of f. Up to a power of y it is `a·shared`.
    edge: Row,
    a: Poly,
    shared: Poly,
    /// The sum so far, and the power of x that g has been divided by.
    count: u128,
    level: u64,
    k: &'s Field,
}

impl<'s> Reduction<'s> {
    /// `a` comes from [`cofactor`].
    pub(super) fn new(f: &'s Strip, g: &'s Strip, a: Poly, shared: Poly, k: &'s Field) -> Self {
        let edge = Row::of(f.rows().next().unwrap_or_default());
        Self { elimination: Elimination::new(f, g, k), edge, a, shared, count: 0, level: 0, k }
    }

    /// Goes on for about `allowance` multiplications.
    pub(super) fn run(&mut self, allowance: u64) -> Result<Reduced> {
        let k = self.k;
        self.elimination.allow(allowance);
        loop {
            let (level, row) = match self.elimination.next()? {
                Next::Row(level, row) => (level, row),
                Next::End if self.elimination.is_exact() => return Ok(Reduced::Infinite),
                Next::End => return Ok(Reduced::OutOfSight),
                Next::TooCostly => return Ok(Reduced::TooCostly),
                Next::TooWide => return Ok(Reduced::Abandoned),
            };
            self.count += u128::from(level - self.level) * self.shared.degree() as u128;
            self.level = level;
            let b = match row.poly.checked_div(&self.shared, k) {
                Some(b) => b,
                None if self.shared.degree() == 1 => return Ok(Reduced::Done(self.count)),
                None => {
                    self.shared = self.shared.gcd(&row.poly, k)?;
                    if self.shared.is_constant() {
                        return Ok(Reduced::Done(self.count));
                    }
                    let Some(a) = cofactor(&self.edge.poly, &self.shared, k)? else {
                        let g = if level < ROWS_WORTH_KEEPING { None } else { self.elimination.finish(level, row)? };
                        let (count, shared) = (self.count, self.shared.clone());
                        return Ok(g.map_or(Reduced::Abandoned, |g| Reduced::Partly { count, g, shared }));
                    };
                    self.a = a;
                    row.poly.div_exact(&self.shared, k)
                }
            };
            // y is a unit at the roots, so b may have negative powers of it.
            self.elimination.push(level, &self.a, Row { offset: row.offset - self.edge.offset, poly: b });
        }
    }
}

/// Reduces g by f along the x-axis, for exact curves where f follows that axis closely.
///
/// Each step then counts the whole contact of f with the axis. It pays where the two curves share most
/// of their points on the axis, for then the cofactors are short. Returns the count and the new g.
pub(super) fn along_x_axis(
    f: &Jet<'_>,
    g: &Jet<'_>,
    allowance: u64,
    k: &Field,
) -> Result<Option<(u128, Jet<'static>)>> {
    let (f, g) = (Strip::along_x_axis(f), Strip::along_x_axis(g));
    let Some(axis) = f.rows().next().filter(|row| row[0].i == 0 && Row::span(row) <= allowance) else {
        return Ok(None);
    };
    let axis = Row::of(axis);
    let mut elimination = Elimination::new(&f, &g, k);
    elimination.allow(allowance);
    let (mut shared, mut a) = (axis.poly.clone(), Poly::one());
    while let Next::Row(level, row) = elimination.next()? {
        let mut b = row.poly.checked_div(&shared, k);
        if b.is_none() && row.offset >= axis.offset {
            shared = shared.gcd(&row.poly, k)?;
            a = axis.poly.div_exact(&shared, k);
            b = (a.degree() < shared.degree()).then(|| row.poly.div_exact(&shared, k));
        }
        match b.filter(|_| row.offset >= axis.offset) {
            Some(poly) => elimination.push(level, &a, Row { offset: row.offset - axis.offset, poly }),
            None if level == 0 => break,
            None => {
                let count = u128::from(level) * axis.offset as u128;
                let unit = || Some(vec![Term { i: 0, j: 0, c: Elem::ONE }]);
                let rest = if row.offset == 0 { unit() } else { elimination.finish(level, row)?.map(|g| g.terms) };
                return Ok(rest.map(|terms| (count, Jet { terms: terms.into(), precision: [EXACT; 2] }.transposed())));
            }
        }
    }
    Ok(None)
}
