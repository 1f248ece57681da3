//! Fulton's last axiom along a line: all shared points at once, with no root adjoined.
//!
//! On the line x = 0 let f = a·H and g = b·H, with a prime to H. At the roots of H, the curve f meets
//! a·g − b·f as it meets g, and x divides that combination. So the sum of the multiplicities there is
//! deg H, plus the same sum for f and (a·g − b·f)/x.

use std::borrow::Cow;

use super::elimination::{Elimination, Next};
use super::jet::{EXACT, further};
use super::laurent::LaurentPoly;
use super::line::Line;
use super::stop::Stop;
use crate::arithmetic::field::Field;
use crate::arithmetic::poly::Poly;
use crate::error::Result;

/// How a reduction ended.
pub(super) enum Reduced {
    /// This is the sum at the points of the line.
    Counted(u128),
    /// No cofactor is prime to the shared polynomial, and this is the line as it was.
    Stalled(Line),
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
pub(super) fn along_line(line: Line, allowance: impl Fn(u64) -> u64, k: &Field) -> Result<Reduced, Stop> {
    let spans = line.spans();
    for ours in if spans[0] <= spans[1] { [0, 1] } else { [1, 0] } {
        let edge = LaurentPoly::of(line.strips[ours].first_row());
        if let Some(a) = cofactor(&edge, &line.shared, k)? {
            return reduce_by(ours, &edge, a, line, allowance(spans[ours]), k);
        }
    }
    Ok(Reduced::Stalled(line))
}

/// The curve `ours` is f, and its first row `edge` is `a` times the line's shared polynomial and a power of y.
fn reduce_by(
    ours: usize,
    edge: &LaurentPoly,
    mut a: Poly,
    line: Line,
    allowance: u64,
    k: &Field,
) -> Result<Reduced, Stop> {
    let mut elimination = Elimination::new([ours, 1 - ours].map(|n| Cow::Borrowed(&line.strips[n])), allowance);
    // Invariant: the sum is `count`, plus that of f and (the new g)/x^`divided` at the roots of `shared`.
    let (mut count, mut divided, mut shared) = (0, 0, line.shared.clone());
    loop {
        let (level, row) = match elimination.next(k)? {
            Next::Row(level, row) => (level, row),
            Next::End if elimination.precision() == EXACT => return Err(Stop::SharedComponent),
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
                    return Ok(Reduced::Counted(count));
                }
                let Some(next) = cofactor(edge, &shared, k)? else { return Ok(Reduced::Stalled(line)) };
                a = next;
                row.poly.div_exact(&shared, k)
            }
        };
        // y is a unit at the roots, so b may have negative powers of it.
        elimination.push(level, &a, LaurentPoly { offset: row.offset - edge.offset, poly: b }, k);
    }
}
