//! Fulton's last axiom along a line: all shared points at once, with no root adjoined.
//!
//! On the line x = 0 let f = a·H and g = b·H, with a prime to H. At the roots of H, the curve f meets
//! a·g − b·f as it meets g, and x divides that combination. So the sum of the multiplicities there is
//! deg H, plus the same sum for f and (a·g − b·f)/x.

use super::jet::{EXACT, Jet};
use super::strip::{Row, Strip};
use crate::error::Result;
use crate::field::{Elem, Field};
use crate::poly::{Poly, Term};

/// What one product costs beyond its multiplications, in multiplications.
const PRODUCT_OVERHEAD: u64 = 24;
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
    /// Nothing worth keeping was gained within the allowance.
    Abandoned,
}

/// The replacement of g by a·g − x^`level`·b·f.
struct Step {
    level: u64,
    a: Poly,
    b: Row,
}

/// The rows of g after every step so far. Each is computed only when it is asked for, so a reduction
/// costs as many rows as it uses.
struct Elimination<'s> {
    f: Vec<&'s [Term]>,
    f_dense: Vec<Option<Row>>,
    g: Vec<&'s [Term]>,
    steps: Vec<Step>,
    /// For g and then for each step, the first row that it has yet to contribute.
    cursors: Vec<usize>,
    f_precision: u64,
    precision: u64,
    allowance: u64,
    k: &'s Field,
}

enum Next {
    Row(u64, Row),
    End,
    TooCostly,
}

impl<'s> Elimination<'s> {
    fn new(f: &'s Strip, g: &'s Strip, allowance: u64, k: &'s Field) -> Self {
        let rows: Vec<_> = f.rows().collect();
        Self {
            f_dense: vec![None; rows.len()],
            f: rows,
            g: g.rows().collect(),
            steps: Vec::new(),
            cursors: vec![0],
            f_precision: f.precision,
            precision: g.precision,
            allowance,
            k,
        }
    }

    /// Cancels the row that [`next`](Self::next) gave last.
    fn push(&mut self, level: u64, a: &Poly, b: Row) {
        let scale = self.k.primitive_scale(a.coefficients().iter().chain(b.poly.coefficients()));
        self.steps.push(Step { level, a: a.scale(&scale, self.k), b: Row { poly: b.poly.scale(&scale, self.k), ..b } });
        self.cursors.push(1);
        if self.f_precision != EXACT {
            self.precision = self.precision.min(level + self.f_precision);
        }
    }

    fn spend(&mut self, cost: u64) -> Option<()> {
        self.allowance = self.allowance.checked_sub(cost.saturating_add(PRODUCT_OVERHEAD))?;
        Some(())
    }

    /// The next row that is not zero, within the precision.
    fn next(&mut self) -> Result<Next> {
        loop {
            self.k.check()?;
            let from_g = self.g.get(self.cursors[0]).map(|row| row[0].i);
            let from_f =
                self.steps.iter().zip(&self.cursors[1..]).filter_map(|(s, &n)| Some(s.level + self.f.get(n)?[0].i));
            let Some(level) = from_f.chain(from_g).min().filter(|&level| level < self.precision) else {
                return Ok(Next::End);
            };
            match self.row(level) {
                Some(row) if row.poly.is_zero() => {}
                Some(row) if level < 1 << 62 => return Ok(Next::Row(level, row)),
                _ => return Ok(Next::TooCostly),
            }
        }
    }

    fn row(&mut self, level: u64) -> Option<Row> {
        let k = self.k;
        let mut row = Row::default();
        if let Some(&terms) = self.g.get(self.cursors[0]).filter(|terms| terms[0].i == level) {
            self.spend(Row::span(terms))?;
            row = Row::of(terms);
            self.cursors[0] += 1;
        }
        for s in 0..self.steps.len() {
            if !row.poly.is_zero() && !(self.steps[s].a.is_constant() && self.steps[s].a.leading().is_one()) {
                self.spend((row.poly.len() * self.steps[s].a.len()) as u64)?;
                row.poly = row.poly.mul(&self.steps[s].a, k);
            }
            let n = self.cursors[s + 1];
            let Some(&terms) = self.f.get(n).filter(|terms| self.steps[s].level + terms[0].i == level) else {
                continue;
            };
            self.cursors[s + 1] += 1;
            self.spend(Row::span(terms).saturating_mul(self.steps[s].b.poly.len() as u64))?;
            let (f_row, b) = (self.f_dense[n].get_or_insert_with(|| Row::of(terms)), &self.steps[s].b);
            let product = Row { offset: f_row.offset + b.offset, poly: f_row.poly.mul(&b.poly, k) };
            row.offset = if row.poly.is_zero() { product.offset } else { row.offset };
            self.spend(row.offset.abs_diff(product.offset))?;
            row = difference(row, &product, k);
        }
        let order = row.poly.order().unwrap_or(0);
        let row =
            if order == 0 { row } else { Row { offset: row.offset + order as i64, poly: row.poly.lowered(order) } };
        (row.offset.unsigned_abs() < 1 << 60).then_some(row)
    }

    /// The reduced g divided by x^`level`, starting with `first`, its row at that level. Negative
    /// powers of y are cleared.
    fn finish(mut self, level: u64, first: Row) -> Result<Option<Strip>> {
        let (mut rows, mut next) = (Vec::new(), Next::Row(level, first));
        while let Next::Row(i, row) = next {
            rows.push((i - level, row));
            next = self.next()?;
        }
        let (mut terms, base) = (Vec::new(), rows.iter().fold(0, |least, (_, row)| row.offset.min(least)));
        for (i, row) in rows {
            let places = (row.offset.abs_diff(base)..).zip(row.poly.into_coefficients());
            terms.extend(places.filter(|(_, c)| !c.is_zero()).map(|(j, c)| Term { i, j, c }));
        }
        let precision = if self.precision == EXACT { EXACT } else { self.precision - level };
        Ok(matches!(next, Next::End).then_some(Strip { terms, precision }))
    }
}

fn difference(row: Row, other: &Row, k: &Field) -> Row {
    let offset = row.offset.min(other.offset);
    let mut result = row.poly.into_coefficients();
    result.splice(..0, std::iter::repeat_n(Elem::ZERO, (row.offset - offset) as usize));
    let start = (other.offset - offset) as usize;
    result.resize(result.len().max(start + other.poly.len()), Elem::ZERO);
    result[start..].iter_mut().zip(other.poly.coefficients()).for_each(|(c, d)| k.sub_assign(c, d));
    Row { offset, poly: Poly::new(result) }
}

/// The cofactor of `shared` in the first row of `f`, if it is prime to `shared`.
pub(super) fn cofactor(edge: &Poly, shared: &Poly, k: &Field) -> Result<Option<Poly>> {
    let a = edge.div_exact(shared, k);
    Ok((a.is_constant() || a.is_coprime(shared, k)?).then_some(a))
}

/// Reduces g by f at the roots of `shared`, none of which is 0. On the line, f is `a·shared` up to a
/// power of y, with `a` from [`cofactor`].
pub(super) fn along_line(
    f: &Strip,
    g: &Strip,
    mut a: Poly,
    shared: &Poly,
    allowance: u64,
    k: &Field,
) -> Result<Reduced> {
    // y is a unit at the roots, so b may have negative powers of it.
    let edge = Row::of(f.rows().next().unwrap_or_default());
    let mut elimination = Elimination::new(f, g, allowance, k);
    let (mut shared, mut count, mut reached) = (shared.clone(), 0, 0);
    loop {
        let (level, row) = match elimination.next()? {
            Next::Row(level, row) => (level, row),
            Next::End if elimination.precision == EXACT => return Ok(Reduced::Infinite),
            Next::End => return Ok(Reduced::OutOfSight),
            Next::TooCostly => return Ok(Reduced::Abandoned),
        };
        count += u128::from(level - reached) * shared.degree() as u128;
        reached = level;
        let b = match row.poly.checked_div(&shared, k) {
            Some(b) => b,
            None => {
                shared = shared.gcd(&row.poly, k)?;
                if shared.is_constant() {
                    return Ok(Reduced::Done(count));
                }
                let Some(smaller) = cofactor(&edge.poly, &shared, k)? else {
                    let g = if level < ROWS_WORTH_KEEPING { None } else { elimination.finish(level, row)? };
                    return Ok(g.map_or(Reduced::Abandoned, |g| Reduced::Partly { count, g, shared }));
                };
                a = smaller;
                row.poly.div_exact(&shared, k)
            }
        };
        elimination.push(level, &a, Row { offset: row.offset - edge.offset, poly: b });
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
    let mut elimination = Elimination::new(&f, &g, allowance, k);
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
                if row.offset == 0 {
                    return Ok(Some((count, Jet::primitive(vec![Term { i: 0, j: 0, c: Elem::ONE }], [EXACT; 2], k))));
                }
                let rest = elimination.finish(level, row)?;
                return Ok(rest.map(|g| (count, Jet::primitive(g.terms, [EXACT; 2], k).transposed())));
            }
        }
    }
    Ok(None)
}
