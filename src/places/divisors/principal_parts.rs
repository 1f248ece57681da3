//! Functions from their principal parts, as partial fractions in x (`docs/mathematics/places.md`).
//!
//! A principal part acts on differentials through the residue, so it is a sum of *functionals*, each of which takes one
//! coefficient of a form's series. It belongs to a function just if it vanishes on all forms of degree d − 3. Its values on
//! the further xᵏ·yᵇ, its *moments*, then give the function. The matrix has a row for each such form only, however many
//! poles there are, and the coefficients are no longer than those of the series.

use std::ops::Range;

use super::adjoints::Model;
use super::divisor::Support;
use super::kernel::{first_relation, kernel};
use super::vectors::{Vector, check_size, combination, coordinates, integral};
use crate::arithmetic::field::{Elem, Field};
use crate::arithmetic::poly::{Poly, Poly2};
use crate::error::Result;
use crate::germs::branches::place::{Expansion, Place};
use crate::limits::dense_bits;

/// The functions whose poles the positive part of a divisor bounds, on a curve in which y occurs.
pub(super) struct PrincipalParts<'a> {
    model: &'a Model,
    /// The coefficients of 1, y, …, yⁿ in the equation.
    rows: Vec<Poly>,
    /// For each place, the powers of the minimal polynomial of its x; `None` where x has a pole.
    fibres: Vec<Option<Vec<Poly>>>,
    functionals: Vec<Functional>,
    /// Combinations of the functionals. The index after the last of them stands for the function 1.
    basis: Vec<Vector>,
}

struct Functional {
    place: usize,
    /// It vanishes on the multiples of this power of the minimal polynomial, or of 1/x.
    power: usize,
    /// For each b below n, its values on yᵇ times the powers of x, or of 1/x. The last b has the factor `rows[n]` too.
    moments: Vec<Vec<Elem>>,
}

impl<'a> PrincipalParts<'a> {
    pub(super) fn new(model: &'a Model, support: &Support) -> Result<Self> {
        let (k, rows) = (&model.k, model.curve.affine.primitive(&model.k).rows()?);
        let mut this = Self { model, rows, fibres: Vec::new(), functionals: Vec::new(), basis: Vec::new() };
        for point in &model.double_points {
            if point.coordinates[0].is_zero() && point.coordinates[2].is_zero() {
                let places = Place::all_at(&model.curve, point, k)?;
                places.iter().try_for_each(|place| this.add_place(place, 0..place.conductor, &model.below))?;
            } else {
                this.add(Expansion::at(point, k)?, 0..1, &model.below)?;
            }
        }
        model.places.iter().try_for_each(|place| this.add_place(place, 0..place.conductor, &model.below))?;
        let regular = this.functionals.len();
        for (place, times) in support.places().filter(|(_, times)| *times > 0) {
            // There are at least so many moments, which is known before any series is.
            check_size(times as usize, times as usize)?;
            this.add_place(place, place.conductor..place.conductor + times as u64, k)?;
        }
        let (mut conditions, count) = (Vec::new(), this.functionals.len());
        for b in 0..this.rows.len() - 2 {
            let end = (model.curve.degree as usize).saturating_sub(b + 2);
            check_size(conditions.len() + end, count)?;
            let moment = |functional: &Functional, a: usize| {
                let index = if this.fibres[functional.place].is_some() { a } else { end - 1 - a };
                functional.moments[b][index].clone()
            };
            conditions
                .extend((0..end).map(|a| this.functionals.iter().map(|functional| moment(functional, a)).collect()));
        }
        // The solutions within the conductor have no pole, and so are constants.
        let solutions =
            kernel(conditions, count, k)?.into_iter().filter(|vector| vector[vector.len() - 1].0 >= regular);
        this.basis = integral([vec![(count, Elem::ONE)]].into_iter().chain(solutions).collect(), k);
        Ok(this)
    }

    pub(super) fn dimension(&self) -> usize {
        self.basis.len()
    }

    fn add_place(&mut self, place: &Place, powers: Range<u64>, k: &Field) -> Result<()> {
        // At (0 : 1 : 0) both x and z vanish. Dividing by one of them costs terms, but the forms have d − n such factors.
        let order = place.monomial_orders(1, 1)?;
        let along = match order([1, 0]).min(order([0, 0])) {
            0 => place.expansion(powers.end),
            _ => {
                let factors = self.model.curve.degree + 1 - self.rows.len() as u64;
                place.expansion_for(powers.end + 2 * place.multiplicity, factors)
            }
        };
        self.add(along?, powers.start as usize..powers.end as usize, k)
    }

    /// Adds a functional for each of these `powers` of t and each coordinate over `k`.
    fn add(&mut self, mut along: Expansion, powers: Range<usize>, k: &Field) -> Result<()> {
        let (field, d, n) = (&along.field.clone(), self.model.curve.degree, self.rows.len() - 1);
        let (x, z) = (along.monomial([1, 0], 1)?, along.monomial([0, 0], 1)?);
        let is_finite = z.order().is_some_and(|order| x.order().is_none_or(|other| order <= other));
        let (above, below) = if is_finite { (x, z) } else { (z, x) };
        let square = below.mul_low(&below, along.precision, field);
        let mut forms = Vec::new();
        for b in 0..n as u64 - 1 {
            forms.push(along.monomial([if is_finite { 0 } else { d - 1 - b }, b], d - 1)?);
        }
        let last = Poly2::from_rows([self.rows[n].clone()]).map_exponents(|i, _| (i, n as u64 - 1));
        forms.push(along.form(&last, d - 1)?);
        let forms = forms.iter().map(|form| along.quotient(form, &square, powers.end)).collect::<Result<Vec<_>>>()?;
        let Some(start) = forms.iter().filter_map(Poly::order).min() else { return Ok(()) };
        let length = powers.end - start;
        let u = along.quotient(&above, &below, length)?;
        // The order of u − u(0) is the ramification index, unless that is past all the powers.
        let ramification = u.lowered(1).order().map_or(length, |order| order + 1);
        let index = field.degree() / k.degree();
        let minimal = minimal_polynomial(u.coefficient(0), field, k)?;
        let highest = length.div_ceil(ramification);
        let (count, first) = ((highest * minimal.degree()).max(d as usize), self.functionals.len());
        let powers = powers.start.max(start) - start..length;
        check_size(powers.len() * index, n * count)?;
        for power in powers.clone().flat_map(|power| std::iter::repeat_n(power / ramification + 1, index)) {
            let moments = (0..n).map(|_| Vec::with_capacity(count)).collect();
            self.functionals.push(Functional { place: self.fibres.len(), power, moments });
        }
        let (functionals, mut bits) = (&mut self.functionals[first..], 0);
        for (b, form) in forms.iter().enumerate() {
            let mut series = form.lowered(start);
            for _ in 0..count {
                k.check()?;
                for (functionals, power) in functionals.chunks_mut(index).zip(powers.clone()) {
                    let values = functionals.iter_mut().zip(coordinates(series.coefficient(power), field, k));
                    values.for_each(|(functional, c)| functional.moments[b].push(c));
                }
                bits += if k.characteristic() == 0 { series.coefficients().iter().map(Elem::bits).sum() } else { 0 };
                dense_bits(bits)?;
                series = series.mul_low(&u, length, field);
            }
        }
        for functional in functionals.iter_mut().filter(|_| k.characteristic() == 0) {
            k.check()?;
            let common = k.common_denominator(functional.moments.iter().flatten());
            functional.moments.iter_mut().flatten().for_each(|c| *c = c.cleared(&common));
        }
        let powers = std::iter::successors(Some(Poly::one()), |power| Some(power.mul(&minimal, k)));
        self.fibres.push(is_finite.then(|| powers.take(highest + 1).collect()));
        Ok(())
    }

    /// The numerator and the denominator of a member, which depends linearly on it.
    fn function(&self, member: &Vector) -> Result<(Vec<Poly>, Poly)> {
        let (k, d, n) = (&self.model.k, self.model.curve.degree as usize, self.rows.len() - 1);
        let (parts, constant) = member.split_at(member.partition_point(|(index, _)| *index < self.functionals.len()));
        // The traces to k(x) of the function times the yᵇ/(∂F/∂y), over a common denominator.
        let (mut traces, mut denominator) = (vec![Poly::ZERO; n], Poly::one());
        traces[n - 1] = constant.iter().map(|(_, c)| c.clone()).collect();
        for parts in parts.chunk_by(|a, b| self.functionals[a.0].place == self.functionals[b.0].place) {
            k.check()?;
            let Functional { place, power, .. } = self.functionals[parts[parts.len() - 1].0];
            let factor = self.fibres[place].as_ref().map(|powers| &powers[power]);
            for (b, trace) in traces.iter_mut().enumerate() {
                let mut moments = vec![Elem::ZERO; factor.map_or(power, Poly::degree)];
                for (index, c) in parts {
                    let pairs = moments.iter_mut().zip(&self.functionals[*index].moments[b]);
                    pairs.filter(|(_, moment)| !moment.is_zero()).for_each(|(sum, moment)| k.add_mul(sum, moment, c));
                }
                *trace = match factor {
                    // The fraction's expansion in 1/x has the moments as its coefficients.
                    Some(factor) => {
                        let numerator = factor.mul(&moments.into_iter().rev().collect(), k).lowered(factor.degree());
                        trace.mul(factor, k).add(&numerator.mul(&denominator, k), k)
                    }
                    None if b == n - 1 => trace.sub(&Poly::new(moments).raised(1).mul(&denominator, k), k),
                    None => trace.sub(&Poly::new(moments).lowered(d - 2 - b).mul(&denominator, k), k),
                };
            }
            denominator = factor.map_or_else(|| denominator.clone(), |factor| denominator.mul(factor, k));
        }
        let row = |j: usize| {
            let start = if j == 0 { traces[n - 1].clone() } else { Poly::ZERO };
            traces[..n - 1].iter().zip(&self.rows[j + 1..]).fold(start, |sum, (trace, f)| sum.add(&trace.mul(f, k), k))
        };
        Ok(((0..n).map(row).collect(), denominator))
    }

    /// A basis, in lowest terms, of the functions that vanish so often at these places.
    pub(super) fn vanishing(mut self, zeros: &[(&Place, u64)]) -> Result<Vec<[Poly2; 2]>> {
        let k = &self.model.k;
        if !zeros.is_empty() {
            let mut functions = Vec::new();
            for member in &self.basis {
                let (numerator, denominator) = self.function(member)?;
                functions.push([Poly2::from_rows(numerator), Poly2::from_rows([denominator])]);
            }
            let mut rows = Vec::new();
            for &(place, order) in zeros {
                rows.extend(values(&functions, place, order, k)?);
                check_size(rows.len(), functions.len())?;
            }
            let solutions = integral(kernel(rows, functions.len(), k)?, k);
            self.basis = solutions.iter().map(|solution| combination(&self.basis, solution, k)).collect();
        }
        let lowest_terms = |member: &Vector| {
            let (mut rows, mut denominator) = self.function(member)?;
            let mut common = denominator.clone();
            for row in rows.iter().rev() {
                common = if common.is_constant() { break } else { common.gcd(row, k)? };
            }
            if !common.is_constant() {
                rows.iter_mut().chain([&mut denominator]).for_each(|row| *row = row.div_exact(&common, k));
            }
            Ok([Poly2::from_rows(rows), Poly2::from_rows([denominator])])
        };
        self.basis.iter().map(lowest_terms).collect()
    }
}

/// That over `k` of an element of `field`, with integer coordinates in characteristic 0.
fn minimal_polynomial(c: &Elem, field: &Field, k: &Field) -> Result<Poly> {
    let powers = std::iter::successors(Some(Elem::ONE), |power| Some(field.mul(power, c)));
    let relation = first_relation(powers, field, k)?;
    let sum = relation.into_iter().fold(Poly::ZERO, |sum, (n, c)| sum.add_raised(&Poly::constant(c), n, k));
    Ok(sum.primitive(k))
}

/// A column for each of the functions, which have no pole at the place, and rows for the first `terms` of their series.
fn values(functions: &[[Poly2; 2]], place: &Place, terms: u64, k: &Field) -> Result<Vec<Vec<Elem>>> {
    let (field, mut along) = (&place.field, place.expansion(terms)?);
    let (terms, index) = (terms as usize, field.degree() / k.degree());
    check_size(terms * index, functions.len())?;
    let mut rows = vec![Vec::new(); terms * index];
    for [numerator, denominator] in functions {
        let degree = numerator.degree().max(denominator.degree());
        let below = loop {
            let below = along.form(denominator, degree)?;
            if below.order().is_some_and(|order| order + terms <= along.precision) {
                break below;
            }
            along = place.expansion(2 * along.precision as u64)?;
        };
        let above = along.form(numerator, degree)?;
        let series = along.quotient(&above, &below, terms)?;
        let column = (0..terms).flat_map(|power| coordinates(series.coefficient(power), field, k));
        rows.iter_mut().zip(column).for_each(|(row, c)| row.push(c));
    }
    Ok(rows)
}
