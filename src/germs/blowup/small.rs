//! Small curves over Q: one blowup, and then Fulton's axioms along the exceptional line, all in words on the stack.
//!
//! Most pairs that people ask about part within a few terms. For them, setting up the walk costs more than this does
//! (benchmark: `paper`).

use crate::arithmetic::poly::Poly2;

/// The highest multiplicity that is tried. Above it, Euclid's algorithm mostly overflows.
const MAX_ORDER: u64 = 4;
/// The powers of x and of y that are kept.
const ROWS: usize = 6;
const WIDTH: usize = 16;

#[derive(Clone, Copy, Default)]
struct WordPoly {
    words: [i128; WIDTH],
    /// One more than the degree.
    length: usize,
    /// No coefficient has more bits.
    bits: u32,
}

/// A strict transform in the chart (x, xy), of which the rows in `first..end` are known. Those before are divided out.
#[derive(Default)]
struct Transform {
    rows: [WordPoly; ROWS],
    first: usize,
    end: usize,
}

/// The multiplicity at the origin in characteristic 0, if the lowest terms show it and words suffice.
pub(super) fn multiplicity(curves: [&Poly2; 2]) -> Option<u64> {
    let [m, n] = [curves[0].order()?, curves[1].order()?];
    // The Newton polygons tell more where the cones are monomials, and the gaps where the terms are far apart.
    let is_sparse = |f: &&Poly2| f.degree() > 8 * f.terms().len() as u64;
    if m.max(n) > MAX_ORDER || curves.iter().any(is_sparse) || curves.iter().all(|f| f.lowest_form().len() == 1) {
        return None;
    }
    // The chart misses the direction x = 0.
    let is_turned = curves.iter().all(|f| f.lowest_form().iter().all(|term| term.i > 0));
    if is_turned && curves.iter().all(|f| f.terms()[0].j > 0) {
        return None;
    }
    let (mut f, mut g) = (&mut Transform::default(), &mut Transform::default());
    f.load(curves[0], m, is_turned)?;
    g.load(curves[1], n, is_turned)?;
    // Invariant: the multiplicity is `count`, plus the sum of those of f and g at all points of x = 0.
    let mut count = m * n;
    loop {
        let (ours, theirs) = (f.head()?.length, g.head()?.length);
        if ours == 1 || theirs == 1 {
            return Some(count);
        } else if theirs == 0 && ours as u64 > MAX_ORDER {
            // Curves that share so many tangents seldom part before they overflow.
            return None;
        } else if theirs == 0 {
            (count, g.first) = (count + ours as u64 - 1, g.first + 1);
        } else if theirs < ours {
            std::mem::swap(&mut f, &mut g);
        } else {
            g.cancel_by(f);
        }
    }
}

impl Transform {
    fn load(&mut self, f: &Poly2, order: u64, is_turned: bool) -> Option<()> {
        for term in f.terms().iter().take_while(|term| term.degree() < order + ROWS as u64) {
            let (row, j) = (&mut self.rows[(term.degree() - order) as usize], if is_turned { term.i } else { term.j });
            let c = term.c.as_int()?.to_i64()?;
            row.words[j as usize] = c.into();
            (row.length, row.bits) = (row.length.max(j as usize + 1), row.bits.max(bits(c.unsigned_abs().into())));
        }
        self.end = ROWS;
        Some(())
    }

    /// Where the curve meets the line, if that is known.
    fn head(&self) -> Option<&WordPoly> {
        self.rows[self.first..self.end].first()
    }

    /// Cancels the top of the head by a multiple of `f`, whose head is not longer. A row that would not fit is given up,
    /// with all after it.
    fn cancel_by(&mut self, f: &Self) {
        let (ours, theirs) = (&self.rows[self.first], &f.rows[f.first]);
        let (shift, mut a, mut b) =
            (ours.length - theirs.length, theirs.words[theirs.length - 1], ours.words[ours.length - 1]);
        if let (Ok(divisor), Ok(top)) = (i64::try_from(a), i64::try_from(b))
            && top.checked_rem(divisor) == Some(0)
        {
            (a, b) = (1, (top / divisor).into());
        }
        let (mut end, a_bits, b_bits) = (self.first, bits(a.unsigned_abs()), bits(b.unsigned_abs()));
        for (row, other) in self.rows[self.first..self.end].iter_mut().zip(&f.rows[f.first..f.end]) {
            if other.length + shift > WIDTH || (row.bits + a_bits).max(other.bits + b_bits) > 126 {
                break;
            }
            row.words[..row.length].iter_mut().for_each(|c| *c *= a);
            row.words[shift..].iter_mut().zip(&other.words[..other.length]).for_each(|(c, d)| *c -= b * d);
            let words = &row.words[..row.length.max(other.length + shift)];
            row.length = words.iter().rposition(|&c| c != 0).map_or(0, |top| top + 1);
            row.bits = bits(words.iter().fold(0, |union, c| union | c.unsigned_abs()));
            end += 1;
        }
        self.end = end;
    }
}

fn bits(size: u128) -> u32 {
    u128::BITS - size.leading_zeros()
}
