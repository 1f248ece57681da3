//! A parametrisation in characteristic 0, from those modulo primes. Each step is a guess until the last one proves it.

use super::binary::padded;
use super::conic::Conic;
use super::covariants::{self, Frame, combined};
use super::images::{Image, Images};
use super::lattice::{short_basis, short_multiple};
use super::map::{Map, unproved};
use super::matrix::{Matrix, inverse, is_regular, multiplied, transposed};
use super::reason::Reason;
use super::reduce::reduced;
use super::residues::Residues;
use crate::arithmetic::field::{Elem, Field};
use crate::arithmetic::poly::Poly;
use crate::curve::Expanded;
use crate::error::{Error, Result};
use crate::limits::Limit;
use crate::options::Options;

/// A proved parametrisation, its field, and why that is not the curve's.
type Found = (Map, Field, Option<Reason>);

/// Fails unless the curve, which is no line, is absolutely irreducible and has genus 0.
pub(super) fn parametrize(curve: &Expanded, options: &Options, k: &Field) -> Result<Found> {
    let affine = curve.affine.unit_normal(k);
    let curve = &Expanded { field: k.subfield(affine.level()), affine, ..curve.clone() };
    if let Some(matrix) = as_conic(curve)? {
        let mut conic = Conic::new(matrix, k)?;
        let (point, field, reason) = match conic.evident_point(&curve.field)? {
            Some(point) => (point, k.clone(), None),
            None => conic.point(&curve.variables, k)?,
        };
        let columns = transposed(&conic.parametrisation(&point, &field)?);
        let map = Map { forms: [0, 1, 2].map(|n| Poly::new(columns[n].clone())) };
        return Ok((reduced(map, &field)?.proved(curve, &field)?, field, reason));
    }
    let mut images = Images::new(curve, options);
    loop {
        match attempt(curve, &mut images, k) {
            Ok(Some(found)) => return Ok(found),
            Ok(None) => images.doubt()?,
            Err(limit @ Error::Limit(Limit::Factoring)) => return images.check_is_rational().and(Err(limit)),
            Err(other) => return Err(other),
        }
    }
}

/// The matrix of a smooth conic.
fn as_conic(curve: &Expanded) -> Result<Option<Matrix>> {
    if curve.degree != 2 {
        return Ok(None);
    }
    let (k, mut matrix) = (&curve.field, vec![vec![Elem::ZERO; 3]; 3]);
    for term in curve.affine.terms() {
        let [a, b] = [0, 1].map(|n| usize::from(term.i <= n) + usize::from(term.degree() <= n));
        k.add_assign(&mut matrix[a][b], &term.c);
        k.add_assign(&mut matrix[b][a], &term.c);
    }
    Ok(is_regular(&matrix, k)?.then_some(matrix))
}

/// The result is `None` if a guess turns out wrong.
fn attempt(curve: &Expanded, images: &mut Images<'_>, k: &Field) -> Result<Option<Found>> {
    let (below, (first, residues)) = (&curve.field, images.first()?);
    let frame = Frame::new(&first, &residues)?;
    let Some(entries) = lift_ratios(images, below, |at, map| frame.conic(map, &at.field).map(Image::Values))? else {
        return Ok(None);
    };
    let Some(coordinates) = images.lift(below, |at, map| Ok(frame.coordinates(map, &at.field)?.into()))? else {
        return Ok(None);
    };
    // In the basis where all covariants have small integer coordinates, the conic has few primes that the curve does not.
    let basis = inverse(&transposed(&short_basis(&in_rows(&coordinates), below)?)[..3], below)?.ok_or_else(unproved)?;
    let matrix = multiplied(&multiplied(&basis, &in_rows(&entries), below), &transposed(&basis), below);
    if !is_regular(&matrix, below)? {
        return Ok(None);
    }
    let mut conic = Conic::new(short_multiple(&matrix, below)?, below)?;
    let quadratics = |rows: &Matrix, at: &Residues, map: &Map| -> Result<Option<Vec<Poly>>> {
        let Some(rows) = rows.iter().map(|row| at.all(row)).collect::<Option<Matrix>>() else { return Ok(None) };
        Ok(Some(combined(&rows, &frame.basis(map, &at.field)?, &at.field)))
    };
    let (point, field, reason) = match conic.evident_point(below)? {
        Some(point) => (point, k.clone(), None),
        None if curve.degree % 2 == 1 => {
            // The first prime that gives a basis chooses the path.
            let (rows, path) = (multiplied(&conic.basis, &basis, below), std::cell::RefCell::new(Vec::new()));
            let point = lift_ratios(images, below, |at, map| {
                let Some(basis) = quadratics(&rows, at, map)? else { return Ok(Image::Unlucky) };
                let mut continued = path.borrow().clone();
                let point = covariants::point(map, &basis, &mut continued, &at.field)?;
                Ok(point.inspect(|_| *path.borrow_mut() = continued).into())
            })?;
            let Some(point) = point.filter(|point| conic.contains(point, below)) else { return Ok(None) };
            (point, k.clone(), None)
        }
        None => conic.point(&curve.variables, k)?,
    };
    let rows = multiplied(&conic.parametrisation(&point, &field)?, &basis, &field);
    let least = field.subfield(rows.iter().flatten().map(Elem::level).fold(below.height(), u32::max));
    let coefficients = lift_ratios(images, &least, |at, map| match quadratics(&rows, at, map)? {
        Some(squares) => in_parameter(map, &squares, &at.field),
        None => Ok(Image::Unlucky),
    })?;
    let Some(coefficients) = coefficients else { return Ok(None) };
    let forms = in_rows(&coefficients);
    let map = Map { forms: [0, 1, 2].map(|n| Poly::new(forms[n].clone())) };
    if map.degree() as u64 != curve.degree {
        return Ok(None);
    }
    let map = reduced(map, &least)?;
    // The curve is irreducible, since an image is. A reason rests on the conic, which the map now gives exactly.
    let is_conic = || Ok::<_, Error>(are_proportional(&frame.conic(&map, &least)?, &entries, &least));
    Ok((map.parametrises(curve, &least)? && (reason.is_none() || is_conic()?)).then_some((map, field, reason)))
}

/// The coefficients of the map in the parameter t for which Σ tⁿ·`squares`\[n\] is the square of a linear form.
fn in_parameter(map: &Map, squares: &[Poly], k: &Field) -> Result<Image> {
    let rows: Matrix = squares.iter().map(|q| padded(q, 2).collect()).collect();
    if !is_regular(&rows, k)? {
        return Ok(Image::Unlucky);
    }
    let columns = transposed(&rows);
    let [c, b, a] = [0, 1, 2].map(|n| Poly::new(columns[n].clone()));
    let twice = a.scale(&k.integer(2_u64), k);
    if b.mul(&b, k) != twice.mul(&c.add(&c, k), k) {
        return Ok(Image::Contradiction);
    }
    let common = a.gcd(&b, k)?;
    let map = map.at(&[Poly::ZERO.sub(&b, k), twice].map(|f| f.div_exact(&common, k)), k)?;
    Ok(Image::Values(map.forms.iter().flat_map(|form| padded(form, map.degree())).collect()))
}

/// As [`Images::lift`], for elements that are known up to a common factor.
fn lift_ratios(
    images: &mut Images<'_>,
    k: &Field,
    at: impl Fn(&Residues, &Map) -> Result<Image>,
) -> Result<Option<Vec<Elem>>> {
    let unit = std::cell::Cell::new(None);
    images.lift(k, |residues, map| {
        let (image, k) = (at(residues, map)?, &residues.field);
        let Image::Values(values) = image else { return Ok(image) };
        unit.set(unit.get().or_else(|| values.iter().rposition(|c| !c.is_zero())));
        let inverse = unit.get().map(|n| &values[n]).filter(|c| !c.is_zero()).map(|c| k.inv(c));
        Ok(inverse.map(|inverse| values.iter().map(|c| k.mul(c, &inverse)).collect()).into())
    })
}

fn in_rows(entries: &[Elem]) -> Matrix {
    entries.chunks(entries.len() / 3).map(<[Elem]>::to_vec).collect()
}

fn are_proportional(a: &[Elem], b: &[Elem], k: &Field) -> bool {
    let Some(n) = a.iter().position(|c| !c.is_zero()) else { return false };
    a.iter().zip(b).all(|(c, d)| k.mul(c, &b[n]) == k.mul(d, &a[n]))
}
