//! Lattices of small rank with long entries, which keep the coefficients of a parametrisation short. All is in integers.

use super::binary::padded;
use super::matrix::{Matrix, independent};
use crate::arithmetic::field::{Elem, Field, Int};
use crate::arithmetic::poly::Poly;
use crate::error::Result;

/// Over a number field of a higher degree, no lattice is reduced.
pub(super) const MAX_FIELD_DEGREE: usize = 8;
/// Longer coefficients are not shortened over a number field: that would take far longer than finding them did.
const MAX_BITS: u64 = 1 << 13;

pub(super) type Rows = Vec<Vec<Int>>;

pub(super) fn identity(n: usize) -> Rows {
    (0..n).map(|i| (0..n).map(|j| u64::from(i == j).into()).collect()).collect()
}

pub(super) fn dot(a: &[Int], b: &[Int]) -> Int {
    let mut sum = Int::ZERO;
    a.iter().zip(b).for_each(|(a, b)| sum.add_mul(a, b));
    sum
}

/// The vectors with these coordinates in a basis.
pub(super) fn combined(rows: &Rows, basis: &Rows) -> Rows {
    let column = |j: usize| basis.iter().map(|row| row[j].clone()).collect();
    let columns: Rows = (0..basis[0].len()).map(column).collect();
    rows.iter().map(|row| columns.iter().map(|column| dot(row, column)).collect()).collect()
}

/// The vectors over `k` with these coordinates over Q.
pub(super) fn vectors(rows: &Rows, k: &Field) -> Matrix {
    rows.iter().map(|row| k.elements(row.iter().cloned().map(Elem::Int).collect())).collect()
}

/// These rows over Q, times their common denominator.
pub(super) fn cleared(rows: &Matrix, k: &Field) -> (Rows, Int) {
    let common = k.common_denominator(rows.iter().flatten());
    (rows.iter().map(|row| row.iter().map(|c| c.cleared(&common).integer().clone()).collect()).collect(), common)
}

/// The integer nearest to a/b.
fn nearest(a: &Int, b: &Int) -> Int {
    let (quotient, rest) = a.div_rem(b);
    &quotient + &(&rest + &rest).div_rem(b).0
}

fn subtract(rows: &mut [Vec<Int>], i: usize, multiple: &Int, j: usize) {
    let (mut row, negated) = (std::mem::take(&mut rows[i]), -multiple);
    row.iter_mut().zip(&rows[j]).for_each(|(a, b)| a.add_mul(&negated, b));
    rows[i] = row;
}

/// Euclid's algorithm on a basis, after which a linear function with these values is zero on all rows but the last.
/// Returns the value there.
pub(super) fn isolate(rows: &mut [Vec<Int>], mut values: Vec<Int>, k: &Field) -> Result<Int> {
    let last = rows.len() - 1;
    while values[..last].iter().any(|value| !value.is_zero()) {
        k.check()?;
        let least = (0..=last).filter(|&i| !values[i].is_zero()).min_by_key(|&i| values[i].abs()).unwrap_or(last);
        rows.swap(least, last);
        values.swap(least, last);
        for i in 0..last {
            let quotient = nearest(&values[i], &values[last]);
            values[i] = &values[i] - &(&quotient * &values[last]);
            subtract(rows, i, &quotient, last);
        }
    }
    Ok(values.swap_remove(last))
}

/// Passes to the sublattice on which a linear function is divisible by n.
pub(super) fn restrict(rows: &mut Rows, function: impl Fn(&[Int]) -> Int, n: &Int, k: &Field) -> Result<()> {
    let values = rows.iter().map(|row| function(row).div_rem(n).1).collect();
    let index = n.div_exact(&isolate(rows, values, k)?.gcd(n));
    rows.last_mut().into_iter().flatten().for_each(|c| *c = &*c * &index);
    Ok(())
}

/// Reduces a basis by the algorithm of Lenstra, Lenstra and Lovász, in de Weger's form without fractions.
///
/// The symmetric `product` may be indefinite (Simon). Then this stops as soon as it is degenerate on the first few rows.
pub(super) fn reduce(rows: &mut Rows, product: impl Fn(&[Int], &[Int]) -> Int, k: &Field) -> Result<()> {
    // The minor of the first i rows is d[i], and l[i][j]/d[j + 1] is a coefficient of Gram and Schmidt.
    let (mut d, mut l, mut i) = (vec![Int::ONE], Rows::new(), 0);
    while i < rows.len() {
        k.check()?;
        if i == l.len() {
            l.push(Vec::new());
            for j in 0..=i {
                let step = |u: Int, n: usize| (&(&d[n + 1] * &u) - &(&l[i][n] * &l[j][n])).div_exact(&d[n]);
                let entry = (0..j).fold(product(&rows[i], &rows[j]), step);
                if j < i { l[i].push(entry) } else { d.push(entry) }
            }
        }
        if d.iter().any(Int::is_zero) {
            return Ok(());
        }
        for j in (0..i).rev() {
            let quotient = nearest(&l[i][j], &d[j + 1]);
            if !quotient.is_zero() {
                subtract(rows, i, &quotient, j);
                subtract(&mut l, i, &quotient, j);
                l[i][j] = &l[i][j] - &(&quotient * &d[j + 1]);
            }
        }
        let Some(m) = l[i].last().cloned() else {
            i += 1;
            continue;
        };
        let swapped = (&(&d[i - 1] * &d[i + 1]) + &(&m * &m)).div_exact(&d[i]);
        if &swapped.abs() * &Int::new(100) >= &d[i].abs() * &Int::new(99) {
            i += 1;
            continue;
        }
        rows.swap(i - 1, i);
        l[i].pop();
        l.swap(i - 1, i);
        l[i].push(m.clone());
        for row in &mut l[i + 1..] {
            let old = row[i].clone();
            row[i] = (&(&d[i + 1] * &row[i - 1]) - &(&m * &old)).div_exact(&d[i]);
            row[i - 1] = (&(&swapped * &old) + &(&m * &row[i])).div_exact(&d[i + 1]);
        }
        (d[i], i) = (swapped, i - 1);
    }
    Ok(())
}

/// Short vectors with integer coordinates that span the same space over `k` as the rows of a reduced echelon form.
pub(super) fn short_basis(echelon: &Matrix, k: &Field) -> Result<Matrix> {
    if k.degree() > MAX_FIELD_DEGREE {
        return Ok(echelon.clone());
    }
    let monomials = k.basis();
    let multiple = |row: &[Elem], c: &Elem| row.iter().flat_map(|e| k.coordinates(&k.mul(e, c))).collect::<Vec<_>>();
    let rational: Matrix = echelon.iter().flat_map(|row| monomials.iter().map(|c| multiple(row, c))).collect();
    // These rows have the identity among their columns, so their lattice holds each integer vector of the space.
    let (mut rows, common) = cleared(&rational, k);
    for column in 0..rows[0].len() {
        restrict(&mut rows, |row| row[column].clone(), &common, k)?;
    }
    rows.iter_mut().flatten().for_each(|c| *c = c.div_exact(&common));
    reduce(&mut rows, dot, k)?;
    independent(&vectors(&rows, k), k)
}

/// A multiple of a matrix of three rows with short entries. They are rational if their ratios are.
pub(super) fn short_multiple(matrix: &Matrix, k: &Field) -> Result<Matrix> {
    let [entries] = shortened([Poly::new(matrix.concat())], k)?;
    Ok((0..3).map(|i| padded(&entries, 8).skip(3 * i).take(3).collect()).collect())
}

/// A common multiple of some polynomials with short coefficients. Over Q the last has a positive leading coefficient, and
/// over a finite field it is monic.
pub(super) fn shortened<const N: usize>(forms: [Poly; N], k: &Field) -> Result<[Poly; N]> {
    let Some(last) = forms.iter().rfind(|form| !form.is_zero()) else { return Ok(forms) };
    let (inverse, is_polynomial) = (k.try_inv(last.leading())?, last.is_constant());
    let forms = forms.map(|form| form.scale(&inverse, k));
    let scale = k.primitive_scale(forms.iter().flat_map(Poly::coefficients));
    let k = &k.subfield(forms.iter().flat_map(Poly::coefficients).map(Elem::level).max().unwrap_or(0));
    if k.characteristic() > 0 || k.height() == 0 || scale.is_one() || is_polynomial {
        return Ok(forms.map(|form| form.scale(&scale, k)));
    }
    let n = forms.iter().map(Poly::degree).max().unwrap_or(0);
    let plain = forms.each_ref().map(|form| form.scale(&scale, k));
    let bits = |elements: &mut dyn Iterator<Item = &Elem>| elements.map(Elem::bits).max();
    if bits(&mut plain.iter().flat_map(Poly::coefficients)) > Some(MAX_BITS) {
        return Ok(plain);
    }
    let row = short_basis(&vec![forms.iter().flat_map(|form| padded(form, n)).collect()], k)?.swap_remove(0);
    // A rational leading coefficient reads better.
    if bits(&mut plain.iter().flat_map(Poly::coefficients)) <= bits(&mut row.iter()) {
        return Ok(plain);
    }
    Ok(std::array::from_fn(|i| Poly::new(row[i * (n + 1)..][..=n].to_vec())))
}
