//! From the points of the plane curve to the places of its smooth model, and to its zeta function.

use super::extension::size;
use super::points::{Points, equation};
use crate::arithmetic::circuit::EXACT;
use crate::arithmetic::field::Field;
use crate::curve::{Curve, Expanded, Point};
use crate::error::{Error, Result};
use crate::germs::resolution::embedded::Embedded;
use crate::limits::{Limit, dense_length};
use crate::options::Options;
use crate::plane::{Orbit, genus, singular_points};

/// An absolutely irreducible curve over a finite field, with what sets it apart from its smooth model.
pub(crate) struct SmoothModel<'a> {
    curve: &'a Curve,
    genus: u64,
    is_singular: bool,
    options: Options,
    k: Field,
}

/// An orbit of singular points with several branches: its degree, and those of the places above it.
struct Crossing {
    degree: u64,
    places: Vec<u64>,
}

impl<'a> SmoothModel<'a> {
    pub(crate) fn new(curve: &'a Curve, options: &Options) -> Result<Self> {
        let k = curve.field.with_context(options.start());
        size(&k, 1)?;
        let found = genus(curve, &options.until(k.context().deadline))?;
        if !found.is_absolutely_irreducible() {
            let count = found.component_count();
            let how = if found.components().len() > 1 { "reducible" } else { "reducible over a larger field" };
            return Err(Error::Invalid(format!(
                "the curve is {how}, with {count} components over the algebraic closure, so it has no one smooth model; \
                 `number_of_points` takes any curve"
            )));
        }
        Ok(Self { curve, genus: found.genus() as u64, is_singular: found.delta() > 0, options: options.clone(), k })
    }

    pub(crate) fn genus(&self) -> u64 {
        self.genus
    }

    pub(crate) fn rational_places(&self) -> Result<u64> {
        Ok(self.counts(1)?[0])
    }

    pub(crate) fn l_polynomial(&self) -> Result<Vec<i128>> {
        size(&self.k, self.genus).or(Err(Limit::Zeta))?;
        from_counts(&self.counts(self.genus)?, size(&self.k, 1)?)
    }

    /// The numerator of the zeta function of the plane curve itself, and whether that is not the L-polynomial.
    /// A point of degree d has the factor 1/(1 − tᵈ) there, in place of those of its places.
    pub(crate) fn plane_numerator(&self) -> Result<(Vec<i128>, bool)> {
        let mut numerator = self.l_polynomial()?;
        for Crossing { degree, places } in self.crossings(&equation(self.curve, &self.k)?, u64::MAX)? {
            for d in places {
                self.k.check()?;
                numerator.resize(dense_length(numerator.len() as u64 + d)?, 0);
                for n in (d as usize..numerator.len()).rev() {
                    numerator[n] = numerator[n].checked_sub(numerator[n - d as usize]).ok_or(Limit::Answer)?;
                }
            }
            // The division is exact, since the degree of a point divides those of its places.
            numerator.truncate(numerator.len() - degree as usize);
            for n in degree as usize..numerator.len() {
                numerator[n] = numerator[n].checked_add(numerator[n - degree as usize]).ok_or(Limit::Answer)?;
            }
        }
        let differs = numerator.len() as u64 > 2 * self.genus + 1;
        Ok((numerator, differs))
    }

    /// The points of the smooth model over the extensions of degree 1 to `most`.
    pub(super) fn counts(&self, most: u64) -> Result<Vec<u64>> {
        let (f, k) = (equation(self.curve, &self.k)?, &self.k);
        let crossings = self.crossings(&f, most)?;
        let count = |n: u64| {
            let rational = |&degree: &u64| if n.is_multiple_of(degree) { degree } else { 0 };
            let places: u64 = crossings.iter().flat_map(|crossing| &crossing.places).map(rational).sum();
            let points: u64 = crossings.iter().map(|crossing| rational(&crossing.degree)).sum();
            let (count, size) = ((Points::in_extension(&f, n, k)?.total() + places).wrapping_sub(points), size(k, n)?);
            check_weil(i128::from(size) + 1 - i128::from(count), size.into(), self.genus).map(|()| count)
        };
        // The largest field comes first, so that a refusal comes at once.
        let counts = (1..=most).rev().map(count).collect::<Result<Vec<_>>>()?;
        Ok(counts.into_iter().rev().collect())
    }

    /// Those up to degree `most`. A point with one branch is as good as its place.
    fn crossings(&self, f: &Expanded, most: u64) -> Result<Vec<Crossing>> {
        if !self.is_singular || most == 0 {
            return Ok(Vec::new());
        }
        let found = singular_points(self.curve, &self.options.until(self.k.context().deadline))?;
        let wanted = found.orbits().iter().filter(|(orbit, _)| orbit.degree() as u64 <= most);
        wanted.filter(|(_, point)| point.branches() > Some(1)).map(|(orbit, _)| self.crossing(f, orbit)).collect()
    }

    fn crossing(&self, f: &Expanded, orbit: &Orbit) -> Result<Crossing> {
        let (k, degree) = (&orbit.field().with_context(self.k.context().clone()), orbit.degree() as u64);
        let (chart, at) = Point { field: k.clone(), ..orbit.point().clone() }.in_chart()?;
        let (local, mut places) = (f.in_chart(chart), Vec::new());
        let resolution = Embedded::new(&local, EXACT, &at, &[], k)?;
        for (index, exit) in &resolution.exits {
            let node = &resolution.tree.nodes[*index];
            let tangents = exit.points(node.field())?;
            places.extend(tangents.iter().map(|tangent| degree * node.position.conjugates * tangent.conjugates));
        }
        Ok(Crossing { degree, places })
    }
}

/// Weil's bound on the trace of Frobenius over a field of this size.
fn check_weil(trace: i128, size: i128, genus: u64) -> Result<()> {
    let bound = (2 * i128::from(genus)).saturating_pow(2).saturating_mul(size);
    if trace.saturating_mul(trace) <= bound {
        return Ok(());
    }
    Err(Error::Internal(format!("a trace of {trace} breaks Weil's bound for genus {genus} and {size} elements")))
}

/// The L-polynomial over GF(q) of a curve whose genus is the number of counts.
///
/// Newton's identities link its coefficients with the traces qⁿ + 1 − Nₙ. They give the lower half, the functional
/// equation gives the rest, and then they give later traces, which must meet Weil's bound too. Up to degree 3g, the
/// limit on q^g keeps all of this within 128 bits.
pub(super) fn from_counts(counts: &[u64], q: u64) -> Result<Vec<i128>> {
    let (g, size) = (counts.len(), |n: usize| i128::from(q).pow(n as u32));
    let (mut coefficients, mut traces) = (vec![1], Vec::<i128>::new());
    for n in 1..=3 * g {
        let known: i128 = coefficients[1..].iter().zip(traces.iter().rev()).map(|(a, trace)| a * trace).sum();
        let (trace, coefficient) = match counts.get(n - 1) {
            Some(&count) => {
                let trace = size(n) + 1 - i128::from(count);
                if (known + trace) % n as i128 != 0 {
                    return Err(Error::Internal("the counts of places give no L-polynomial over the integers".into()));
                }
                (trace, -(known + trace) / n as i128)
            }
            None => {
                let coefficient = if n <= 2 * g { size(n - g) * coefficients[2 * g - n] } else { 0 };
                (-known - n as i128 * coefficient, coefficient)
            }
        };
        check_weil(trace, size(n), g as u64)?;
        traces.push(trace);
        coefficients.push(coefficient);
    }
    coefficients.truncate(2 * g + 1);
    Ok(coefficients)
}
