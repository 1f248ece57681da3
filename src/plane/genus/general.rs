//! The components of any curve, from its discriminant modulo a prime (`docs/mathematics/plane.md`).

use num_integer::Integer;

use super::component::{Component, Genus, arithmetic_genus};
use super::split::{self, Factor, split};
use crate::arithmetic::factor::factor;
use crate::arithmetic::field::Field;
use crate::arithmetic::poly::{Poly, Poly2};
use crate::error::{Error, Result};
use crate::plane::locus::{
    DeltaCount, Derivatives, Discriminant, Reduction, Tally, content, prefers_transposed, small_locus, split_content,
};

/// The components of the reduced curve `f`.
pub(super) fn components(f: &Poly2, k: &Field) -> Result<Vec<Component>> {
    // The field of the coefficients is the cheaper one, and an extension of coprime degree splits no orbit.
    if f.level() < k.height() {
        let below = components(f, &k.subfield(f.level()))?;
        let index = (k.degree() / k.subfield(f.level()).degree()) as u64;
        if below.iter().all(|orbit| orbit.count.gcd(&index) == 1) {
            return Ok(below);
        }
    }
    let f = if prefers_transposed(f, k) { f.transposed() } else { f.clone() };
    let (vertical, f) = split_content(&f, k)?;
    let mut components: Vec<_> = factor(&vertical, k)?.iter().map(|(p, _)| Component::lines(p.degree())).collect();
    if f.degree() > 0 {
        components.extend(match k.characteristic() {
            0 => by_reduction(&f.primitive(k), k)?,
            _ => with_genera(&f, &DeltaCount::new(&f, k)?, k)?.into_iter().map(|(_, orbit)| orbit).collect(),
        });
    }
    Ok(components)
}

/// The irreducible factors over a finite field of `f`, which has no vertical line, each with its components.
fn with_genera(f: &Poly2, counted: &DeltaCount, k: &Field) -> Result<Vec<(Poly2, Component)>> {
    // Two components would meet in a point with two branches.
    let factors = if counted.total.crossings == 0 { vec![Factor::absolute(f)] } else { split(f, k)? };
    let (mut orbits, is_whole) = (Vec::new(), factors.len() == 1);
    for factor in factors {
        let delta = if is_whole { counted.total.delta } else { DeltaCount::new(&factor.polynomial, k)?.total.delta };
        let degree = factor.polynomial.degree();
        let count = factor.count(arithmetic_genus(degree) as i64 - delta as i64, k)?;
        orbits.push((factor.polynomial, Component::new(count, degree, delta)?));
    }
    let sum = Genus { components: orbits.iter().map(|(_, orbit)| *orbit).collect() };
    if sum.delta() != counted.total.delta {
        return Err(Error::Internal("the genera of the components do not add up to that of the curve".into()));
    }
    Ok(orbits)
}

/// The components in characteristic 0 of `f`, which has no vertical line.
fn by_reduction(f: &Poly2, k: &Field) -> Result<Vec<Component>> {
    let mut exact_roots = None;
    for (attempt, reduction) in Reduction::all(f, k).enumerate() {
        let reduction = reduction?;
        let (image, field) = (&reduction.f, &reduction.field);
        if !content(image, field)?.is_constant() {
            continue;
        }
        let counted = DeltaCount::new(image, field)?;
        let orbits = with_genera(image, &counted, field)?;
        // Components stay apart modulo p, so a curve is absolutely irreducible if its image is.
        let only = match orbits[..] {
            [(_, orbit @ Component { count: 1, .. })] => Some(orbit),
            _ => None,
        };
        if let (Some(only), 0) = (only, attempt)
            && meets_bound(f, &reduction, &counted, k)?
        {
            return Ok(vec![only]);
        }
        let exact = match exact_roots {
            Some(roots) => roots,
            None => *exact_roots.insert(discriminant_roots(f, k)?),
        };
        // No two branch points meet modulo p, so the components and their genera are those of the image.
        if counted.roots() == exact
            && let Some(components) = only.map_or_else(|| gathered(f, &reduction, &orbits, k), |c| Ok(Some(vec![c])))?
        {
            return Ok(components);
        }
    }
    Err(Error::Internal("the primes ended without an error".into()))
}

/// Whether the singular points that are easy to find exactly have the total delta of the reduction.
fn meets_bound(f: &Poly2, reduction: &Reduction, counted: &DeltaCount, k: &Field) -> Result<bool> {
    if counted.total.delta == 0 {
        return Ok(true);
    }
    let Some(lines) = small_locus(f, reduction, counted, k)? else { return Ok(false) };
    let (derivatives, mut found) = (Derivatives::new(f, k)?, Tally::at_infinity(f, k)?);
    for p in &lines {
        found += derivatives.tally(p, k)?;
    }
    Ok(found.delta == counted.total.delta)
}

/// As [`DeltaCount::roots`], in characteristic 0.
fn discriminant_roots(f: &Poly2, k: &Field) -> Result<[usize; 2]> {
    let resultant = Discriminant::new(f, k)?.resultant;
    Ok([resultant.degree(), resultant.degree() - resultant.gcd(&resultant.derivative(k), k)?.degree()])
}

/// The orbits over `k`, from those of a good reduction; `None` if its prime divides a denominator.
///
/// On a vertical line that the curve crosses transversally, a set of components is defined over `k` just when its
/// points are. So the orbits are the classes of components that conjugate points of that line link.
fn gathered(
    f: &Poly2,
    reduction: &Reduction,
    orbits: &[(Poly2, Component)],
    k: &Field,
) -> Result<Option<Vec<Component>>> {
    let field = &reduction.field;
    let on_line = |f: &Poly2, a: u64, k: &Field| -> Result<Poly> {
        Ok(f.rows()?.iter().map(|row| row.evaluate(&k.integer(a), k)).collect())
    };
    let mut a = 0;
    while !split::is_transversal(&on_line(&reduction.f, a, field)?, f, field)? {
        a += 1;
    }
    let points = orbits.iter().map(|(g, _)| on_line(g, a, field)).collect::<Result<Vec<_>>>()?;
    let mut classes: Vec<(Poly, Component)> = points.into_iter().zip(orbits.iter().map(|(_, orbit)| *orbit)).collect();
    for (conjugates, _) in factor(&on_line(f, a, k)?, k)? {
        let Some(image) = reduction.polynomial(&conjugates) else { return Ok(None) };
        let mut linked: Option<(Poly, Component)> = None;
        for (points, orbit) in std::mem::take(&mut classes) {
            match &mut linked {
                _ if points.is_coprime(&image, field)? => classes.push((points, orbit)),
                None => linked = Some((points, orbit)),
                Some((_, sum)) if (sum.degree, sum.genus) != (orbit.degree, orbit.genus) => {
                    return Err(Error::Internal("conjugate components differ in degree or genus".into()));
                }
                Some((all, sum)) => (*all, sum.count) = (all.mul(&points, field), sum.count + orbit.count),
            }
        }
        classes.extend(linked);
    }
    Ok(Some(classes.into_iter().map(|(_, orbit)| orbit).collect()))
}
