//! Eliminating one variable from three, by the resultant in two.

use crate::arithmetic::field::Field;
use crate::arithmetic::poly::{Poly, Poly2, Term};
use crate::error::Result;
use crate::limits::{Limit, MAX_DISCRIMINANT_DEGREE};

/// The most products of coefficients, roughly, that the resultant may take modulo one prime.
const MOST_PRODUCTS: u64 = 1 << 33;

/// Refuses a resultant with these degrees in x and y, of polynomials with these degrees in t.
pub(super) fn check_size([x, y]: [u64; 2], [m, n]: [u64; 2]) -> Result<(), Limit> {
    let length = x.saturating_add(1).saturating_mul(y.saturating_add(1));
    let fits = length <= MAX_DISCRIMINANT_DEGREE && length.saturating_mul(m).saturating_mul(n) <= MOST_PRODUCTS;
    if fits { Ok(()) } else { Err(Limit::Elimination) }
}

/// The resultant of two polynomials in t, given by their coefficients of 1, t, t², …, which are polynomials in x and y.
///
/// Neither it nor a coefficient has a degree above `degree_x` in x. So with the next power of x in the place of y, no two
/// terms merge (Kronecker).
pub(super) fn resultant(pair: [&[Poly2]; 2], degree_x: u64, k: &Field) -> Result<Poly2> {
    let width = degree_x + 1;
    let [f, g] = pair.map(|rows| {
        let terms = (0..).zip(rows).flat_map(|(j, row)| row.terms().iter().map(move |term| (j, term)));
        Poly2::from_distinct(terms.map(|(j, term)| Term { i: term.i + width * term.j, j, c: term.c.clone() }))
    });
    let packed = f.resultant(&g, &k.subfield(f.level().max(g.level())))?;
    Ok(Poly2::from_rows([packed]).map_exponents(|n, _| (n % width, n / width)))
}

/// The coefficients of 1, t, t², … in a(t)·x + b(t)·y + c(t).
pub(super) fn linear([a, b, c]: [&Poly; 3]) -> Vec<Poly2> {
    let row = |n| [(a, 1, 0), (b, 0, 1), (c, 0, 0)].map(|(p, i, j)| Term { i, j, c: p.coefficient(n).clone() });
    (0..a.len().max(b.len()).max(c.len())).map(|n| Poly2::from_distinct(row(n))).collect()
}
