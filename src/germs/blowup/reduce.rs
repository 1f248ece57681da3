//! Fulton's last axiom along a line: all shared points at once, with no root adjoined.
//!
//! On the line x = 0 let f = a·H and g = b·H, with a prime to H. At the roots of H, the curve f meets
//! a·g − b·f as it meets g, and x divides that combination. So the sum of the multiplicities there is
//! deg H, plus the same sum for f and (a·g − b·f)/x.

use std::borrow::Cow;

use super::elimination::{Elimination, MAX_ROW, Next};
use super::jet::{EXACT, Jet, further};
use super::laurent::LaurentPoly;
use super::line::Line;
use super::rivals::Rivals;
use super::stop::Stop;
use super::strip::Strip;
use crate::arithmetic::field::{Elem, Field};
use crate::arithmetic::poly::{Poly, Term};
use crate::error::Result;

/// A reduction that stalls is kept if it passed this many rows, which blowups would walk one by one.
const ROWS_WORTH_KEEPING: u64 = 8;

/// How a reduction ended.
pub(super) enum Reduced {
    /// The sum at the points of the line is this count, which may be 0, plus the sum on the line that remains.
    Counted(u128, Option<Line>),
    /// The allowance ran out, and this is the line as it was.
    TooCostly(Line),
    /// A far term makes a row too long to lay out, and this is the line as it was.
    TooWide(Line),
}

/// The cofactor of `shared` in the first row of a curve, if it is prime to `shared`.
fn cofactor(edge: &LaurentPoly, shared: &Poly, k: &Field) -> Result<Option<Poly>> {
    if edge.poly.len() == shared.len() {
        return Ok(Some(Poly::constant(k.div(edge.poly.leading(), shared.leading()))));
    }
    let a = edge.poly.div_exact(shared, k);
    Ok((a.is_constant() || a.is_coprime(shared, k)?).then_some(a))
}

/// Reduces one curve by the other at the points of `line`, none of which is 0. `allowance` gives the
/// multiplications that this may take, from the span of the reducing curve's first row.
pub(super) fn along_line(
    line: Line,
    allowance: impl Fn(u64) -> u64,
    rivals: &Rivals<'_>,
    k: &Field,
) -> Result<Reduced, Stop> {
    let spans = line.spans();
    for ours in if spans[0] <= spans[1] { [0, 1] } else { [1, 0] } {
        let edge = LaurentPoly::of(line.strips[ours].first_row());
        if let Some(a) = cofactor(&edge, &line.shared, k)? {
            return reduce_by(ours, &edge, a, line, allowance(spans[ours]), rivals, k);
        }
    }
    Ok(Reduced::Counted(0, Some(line)))
}

/// The curve `ours` is f, and its first row `edge` is `a` times the line's shared polynomial and a power of y.
fn reduce_by(
    ours: usize,
    edge: &LaurentPoly,
    mut a: Poly,
    mut line: Line,
    allowance: u64,
    rivals: &Rivals<'_>,
    k: &Field,
) -> Result<Reduced, Stop> {
    let mut elimination = Elimination::new([ours, 1 - ours].map(|n| Cow::Borrowed(&line.strips[n])), allowance);
    let turn = || rivals.turn();
    // Invariant: the sum is `count`, plus that of f and (the new g)/x^`divided` at the roots of `shared`.
    let (mut count, mut divided, mut shared) = (0, 0, line.shared.clone());
    loop {
        let (level, row) = match elimination.next(turn, k)? {
            Next::Row(level, row) => (level, row),
            Next::End if elimination.precision() == EXACT => return Err(Stop::INFINITE),
            Next::End => return Err(Stop::OutOfSight(line.source.wanted([further(elimination.precision()); 2]))),
            Next::TooCostly => return Ok(Reduced::TooCostly(line)),
            Next::TooWide => return Ok(Reduced::TooWide(line)),
        };
        count += u128::from(level - divided) * shared.degree() as u128;
        divided = level;
        let b = match row.poly.checked_div(&shared, k) {
            Some(b) => b,
            None => {
                // The roots at which this row does not vanish are settled.
                shared = if shared.degree() == 1 { Poly::one() } else { shared.gcd(&row.poly, k)? };
                if shared.is_constant() {
                    return Ok(Reduced::Counted(count, None));
                }
                let Some(next) = cofactor(edge, &shared, k)? else {
                    let g = if level < ROWS_WORTH_KEEPING { None } else { elimination.finish(level, row, turn, k)? };
                    let Some(g) = g else { return Ok(Reduced::Counted(0, Some(line))) };
                    (line.strips[1 - ours], line.source.reduced) = (g, Some((1 - ours, level)));
                    return Ok(Reduced::Counted(count, Some(Line::new(line.strips, line.source, shared, k)?)));
                };
                a = next;
                row.poly.div_exact(&shared, k)
            }
        };
        // y is a unit at the roots, so b may have negative powers of it.
        elimination.push(level, &a, LaurentPoly { offset: row.offset - edge.offset, poly: b }, k);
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
    rivals: &Rivals<'_>,
    k: &Field,
) -> Result<Option<(u128, Jet<'static>)>, Stop> {
    let (f, g) = (Strip::along_x_axis(f), Strip::along_x_axis(g));
    let Some(axis) = f.rows().next().filter(|row| row[0].i == 0 && LaurentPoly::span(row) <= allowance.min(MAX_ROW))
    else {
        return Ok(None);
    };
    let axis = LaurentPoly::of(axis);
    let (mut elimination, turn) = (Elimination::new([&f, &g].map(Cow::Borrowed), allowance), || rivals.turn());
    let (mut shared, mut a) = (axis.poly.clone(), Poly::one());
    while let Next::Row(level, row) = elimination.next(turn, k)? {
        let mut b = row.poly.checked_div(&shared, k);
        if b.is_none() && row.offset >= axis.offset {
            shared = shared.gcd(&row.poly, k)?;
            a = axis.poly.div_exact(&shared, k);
            b = (a.degree() < shared.degree()).then(|| row.poly.div_exact(&shared, k));
        }
        match b.filter(|_| row.offset >= axis.offset) {
            Some(poly) => elimination.push(level, &a, LaurentPoly { offset: row.offset - axis.offset, poly }, k),
            None if level == 0 => break,
            None => {
                let count = u128::from(level) * axis.offset as u128;
                let unit = || Some(vec![Term { i: 0, j: 0, c: Elem::ONE }]);
                let rest =
                    if row.offset == 0 { unit() } else { elimination.finish(level, row, turn, k)?.map(|g| g.terms) };
                return Ok(rest.map(|terms| (count, Jet { terms: terms.into(), precision: [EXACT; 2] }.transposed())));
            }
        }
    }
    Ok(None)
}
