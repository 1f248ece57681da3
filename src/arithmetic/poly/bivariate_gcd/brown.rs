//! Brown's algorithm modulo a prime: gcds in y at many values of x, interpolated.

use super::images::{Image, Reduced};
use crate::arithmetic::field::Field;
use crate::arithmetic::poly::modular::Algebra;
use crate::error::Result;

/// Polynomials in one variable: the coefficients of the powers of the other.
type Rows = Vec<Vec<u64>>;

/// A guess at the gcd, if it seems to have these degrees in x and y. The coordinates over the prime
/// field come row after row, x changing fastest, and the last coefficient that is not zero is 1.
pub(super) fn gcd(image: &Image, degrees: [u64; 2], k: &Field) -> Result<Option<Vec<u64>>> {
    let (algebra, n) = (&image.algebra, image.algebra.degree());
    let [width, height] = degrees.map(|degree| degree as usize + 1);
    let [f, g] = image.pair.each_ref().map(|f| columns(f, n));
    let [f_rows, g_rows] = [&f, &g].map(|columns| transposed(columns, algebra));
    if [&f_rows, &g_rows].iter().zip(&image.pair).any(|(rows, f)| rows.len() as u64 <= f.degrees[1]) {
        return Ok(None);
    }
    let Some(common) = content(f_rows.iter().chain(&g_rows), algebra, k)? else { return Ok(None) };
    let rows = if height == 1 {
        vec![common]
    } else {
        // The gcd's leading coefficient in y divides this one, which is forced on every image.
        let tops = [&f_rows, &g_rows].map(|rows| &rows[rows.len() - 1]);
        let Some(mut leading) = content(tops.into_iter(), algebra, k)? else { return Ok(None) };
        // Each degree costs a point, and no higher power of x than the gcd's own degree is of use.
        let power_of_x = leading.iter().take_while(|&&word| word == 0).count() / n;
        leading.drain(..power_of_x.saturating_sub(width - 1) * n);
        let count = width + leading.len() / n - 1;
        let Some(columns) = interpolate(image, [&f, &g], &leading, count, height, k)? else { return Ok(None) };
        let rows = transposed(&columns, algebra);
        let Some(excess) = content(rows.iter(), algebra, k)? else { return Ok(None) };
        rows.iter().map(|row| algebra.mul(&algebra.div_rem(row, &excess).0, &common)).collect()
    };
    if rows.len() != height || rows.iter().map(Vec::len).max() != Some(width * n) {
        return Ok(None);
    }
    // The coefficients lie in k, even if the points did not.
    let kept = k.degree();
    let mut words = vec![0; width * height * kept];
    for (row, target) in rows.iter().zip(words.chunks_mut(width * kept)) {
        row.chunks(n).zip(target.chunks_mut(kept)).for_each(|(c, target)| target.copy_from_slice(&c[..kept]));
    }
    Ok(Some(words))
}

/// The coefficients of the powers of x.
fn columns(f: &Reduced, n: usize) -> Rows {
    let mut columns = vec![Vec::new(); f.degrees[0] as usize + 1];
    for (term, c) in f.terms.iter().zip(f.words.chunks(n)).rev() {
        let (column, start) = (&mut columns[term.i as usize], term.j as usize * n);
        column.resize(column.len().max(start + n), 0);
        column[start..start + n].copy_from_slice(c);
    }
    columns
}

/// Exchanges the variables. The result has no zeros at the top, in either.
fn transposed(columns: &Rows, algebra: &Algebra) -> Rows {
    let n = algebra.degree();
    let mut rows = vec![Vec::new(); columns.iter().map(Vec::len).max().unwrap_or(0) / n];
    for (i, column) in columns.iter().enumerate().rev() {
        for (row, c) in rows.iter_mut().zip(column.chunks(n)).filter(|(_, c)| c.iter().any(|&word| word != 0)) {
            row.resize(row.len().max((i + 1) * n), 0);
            row[i * n..(i + 1) * n].copy_from_slice(c);
        }
    }
    while rows.last().is_some_and(Vec::is_empty) {
        rows.pop();
    }
    rows
}

/// The monic gcd of all rows.
fn content<'a>(rows: impl Iterator<Item = &'a Vec<u64>>, algebra: &Algebra, k: &Field) -> Result<Option<Vec<u64>>> {
    let mut content = Vec::new();
    for row in rows {
        let Some(gcd) = algebra.gcd(row.clone(), content, k.context())? else { return Ok(None) };
        content = gcd;
        if content.len() == algebra.degree() {
            break;
        }
    }
    Ok(Some(content))
}

/// Σ weights\[i\]·columns\[i\], padded to `length` words.
fn weighted_sum(weights: &[u64], columns: &Rows, length: usize, algebra: &Algebra) -> Vec<u64> {
    let mut sum = vec![0; length];
    for (weight, column) in weights.chunks(algebra.degree()).zip(columns) {
        algebra.add_scaled(&mut sum, weight, column);
    }
    sum
}

/// Newton's interpolation through `count` gcds with `height` coefficients, each scaled to `leading`.
fn interpolate(
    image: &Image,
    pair: [&Rows; 2],
    leading: &[u64],
    count: usize,
    height: usize,
    k: &Field,
) -> Result<Option<Rows>> {
    let (algebra, n) = (&image.algebra, image.algebra.degree());
    let mut columns = vec![vec![0; height * n]; count];
    // The product of x − a over the points so far.
    let mut vanishing = algebra.one();
    for number in 0..image.points.min(2 * count as u64 + 8) {
        k.check()?;
        let point = image.point((image.first_point + number) % image.points);
        let powers = algebra.powers(&point, count.max(pair[0].len()).max(pair[1].len()));
        let value = |a: &[u64]| algebra.dot(a, &powers);
        let scale = value(leading);
        if algebra.inv(&scale).is_none() {
            continue;
        }
        let [f, g] =
            [0, 1].map(|m| weighted_sum(&powers, pair[m], (image.pair[m].degrees[1] as usize + 1) * n, algebra));
        let Some(gcd) = algebra.gcd(f, g, k.context())? else { return Ok(None) };
        if gcd.len() < height * n {
            return Ok(None);
        }
        let Some(weight) = algebra.inv(&value(&vanishing)).filter(|_| gcd.len() == height * n) else { continue };
        let mut error = algebra.neg(&weighted_sum(&powers[..vanishing.len() - n], &columns, height * n, algebra));
        algebra.add_scaled(&mut error, &scale, &gcd);
        let error = algebra.scale(&weight, &error);
        columns.iter_mut().zip(vanishing.chunks(n)).for_each(|(column, c)| algebra.add_scaled(column, c, &error));
        if vanishing.len() == count * n {
            return Ok(Some(columns));
        }
        vanishing = algebra.mul(&[algebra.neg(&point), algebra.one()].concat(), &vanishing);
    }
    Ok(None)
}
