//! The geometric genus, and the components over the algebraic closure (`docs/mathematics/plane.md`).

mod hensel;
mod polygon;
mod split;
#[cfg(test)]
mod tests;

use self::split::{Factor, split};
use crate::arithmetic::factor::factor;
use crate::arithmetic::field::Field;
use crate::arithmetic::poly::{Poly, Poly2};
use crate::curve::Curve;
use crate::error::{Error, Result};
use crate::options::Options;
use crate::plane::locus::{
    DeltaCount, Derivatives, Discriminant, Reduction, Tally, content, prefers_transposed, repeated_component,
    small_locus, split_content,
};
use crate::plane::points::check_degree;

/// The genus of a projective plane curve, and of its components. See [`genus`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Genus {
    components: Vec<Component>,
}

impl Genus {
    /// The arithmetic genus less the total delta. For r components over the algebraic closure it is the sum of
    /// their genera less r − 1, so it may be negative.
    pub fn genus(&self) -> i64 {
        1 + self.components.iter().map(|orbit| orbit.count as i64 * (orbit.genus as i64 - 1)).sum::<i64>()
    }

    /// (d − 1)(d − 2)/2 for the degree d.
    pub fn arithmetic_genus(&self) -> u64 {
        arithmetic_genus(self.degree())
    }

    /// The degree of the projective curve.
    pub fn degree(&self) -> u64 {
        self.components.iter().map(|orbit| orbit.count * orbit.degree).sum()
    }

    /// The sum of the delta invariants of all singular points, those at infinity included.
    pub fn delta(&self) -> u64 {
        (self.arithmetic_genus() as i64 - self.genus()) as u64
    }

    /// The orbits of conjugate components, by rising degree: one for each irreducible factor over the curve's field.
    pub fn components(&self) -> &[Component] {
        &self.components
    }

    /// Whether the curve has one component over the algebraic closure.
    pub fn is_absolutely_irreducible(&self) -> bool {
        matches!(self.components[..], [Component { count: 1, .. }])
    }

    /// The warning that goes with a curve of several components: it lists them. `None` for one component.
    pub fn warning(&self) -> Option<String> {
        let count: u64 = self.components.iter().map(Component::count).sum();
        let describe = |alike: &[Component]| {
            let (Component { count, degree, genus }, orbits) = (alike[0], alike.len());
            let how_many = match (orbits, count) {
                (_, 1) => orbits.to_string(),
                (1, _) => format!("{count} conjugates"),
                _ => format!("{orbits} sets of {count} conjugates"),
            };
            format!("{how_many} of degree {degree} and genus {genus}")
        };
        (count > 1).then(|| {
            let list: Vec<_> = self.components.chunk_by(|a, b| a == b).map(describe).collect();
            format!(
                "the curve has {count} components over the algebraic closure: {}; \
                 the genus given is the sum of their genera less {}",
                list.join(", "),
                count - 1
            )
        })
    }
}

/// The conjugates of one irreducible component over the algebraic closure.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Component {
    count: u64,
    degree: u64,
    genus: u64,
}

impl Component {
    /// The number of conjugates; 1 for a component that is defined over the curve's field.
    pub fn count(&self) -> u64 {
        self.count
    }

    /// The degree of each.
    pub fn degree(&self) -> u64 {
        self.degree
    }

    /// The geometric genus of each.
    pub fn genus(&self) -> u64 {
        self.genus
    }

    fn lines(count: usize) -> Self {
        Self { count: count as u64, degree: 1, genus: 0 }
    }

    /// The `count` conjugates that make up a curve of this degree and total delta.
    fn new(count: u64, degree: u64, delta: u64) -> Result<Self> {
        match (arithmetic_genus(degree) + count - 1).checked_sub(delta) {
            Some(sum) if sum.is_multiple_of(count) && degree.is_multiple_of(count) => {
                Ok(Self { count, degree: degree / count, genus: sum / count })
            }
            _ => Err(Error::Internal(format!("{count} conjugates cannot have degree {degree} and delta {delta}"))),
        }
    }
}

fn arithmetic_genus(degree: u64) -> u64 {
    degree.saturating_sub(1) * degree.saturating_sub(2) / 2
}

/// Returns the geometric genus of the projective closure of `f`, with its components over the algebraic closure.
///
/// ```
/// use imult::{Field, Options, Parser, genus};
///
/// let parser = Parser::new(&Field::rationals());
/// let found = genus(&parser.curve("y^2 = x^5 - 1")?, &Options::default())?;
/// assert_eq!((found.genus(), found.arithmetic_genus(), found.delta()), (2, 6, 4));
///
/// // Two conjugate lines.
/// let found = genus(&parser.curve("x^2 + y^2")?, &Options::default())?;
/// assert_eq!((found.genus(), found.components()[0].count()), (-1, 2));
/// # Ok::<(), imult::Error>(())
/// ```
///
/// # Errors
/// The polynomial must not be constant, or have a repeated factor. The work may reach a [`Limit`](crate::Limit).
pub fn genus(f: &Curve, options: &Options) -> Result<Genus> {
    let k = &f.field.with_context(options.start());
    let f = &f.with_low_powers(k)?;
    f.check_is_curve()?;
    if f.degree == 0 {
        return Err(Error::Invalid("the polynomial is a constant, so it defines no curve".into()));
    }
    check_degree(f.affine.degree())?;
    if let Some(repeated) = repeated_component(f, f.affine.repeated_part(k)?, k)? {
        return Err(Error::Invalid(format!(
            "the curve has the repeated component {repeated}, so it has no genus: give each factor once"
        )));
    }
    let mut components = vec![Component::lines(1); f.lines_at_infinity() as usize];
    let f = if prefers_transposed(&f.affine, k) { f.affine.transposed() } else { f.affine.clone() };
    let (vertical, f) = split_content(&f, k)?;
    components.extend(factor(&vertical, k)?.iter().map(|(p, _)| Component::lines(p.degree())));
    if f.degree() > 0 {
        components.extend(match k.characteristic() {
            0 => by_reduction(&f.primitive(k), k)?,
            _ => with_genera(&f, &DeltaCount::new(&f, k)?, k)?.into_iter().map(|(_, orbit)| orbit).collect(),
        });
    }
    components.sort_by_key(|orbit| (orbit.degree, orbit.genus, orbit.count));
    Ok(Genus { components })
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
