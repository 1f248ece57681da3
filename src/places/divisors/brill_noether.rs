//! Functions as adjoints over one adjoint, after Brill and Noether.

use super::adjoints::Model;
use super::divisor::Support;
use super::forms::Forms;
use super::kernel::kernel;
use super::multiples::Residues;
use super::system::System;
use super::vectors::{Vector, check_size, combination};
use crate::arithmetic::field::{Elem, Field};
use crate::arithmetic::poly::Poly2;
use crate::arithmetic::random::Random;
use crate::error::Result;
use crate::germs::branches::place::Place;
use crate::limits::MAX_BASIS_MONOMIALS;

/// A basis of polynomials reads best. It is chosen unless its degree is more than so many times that of another.
const POLYNOMIAL_EXCESS: u64 = 3;
/// Over GF(2) a random adjoint misses a given point half the time, so as many as this never all meet one.
const MAX_ROUNDS: u32 = 200;

/// The functions whose poles the positive part of a divisor bounds. The denominator has the degree of the numerators.
pub(super) struct Quotients {
    numerators: System,
    denominator: Poly2,
}

impl Quotients {
    fn over_one(numerators: System) -> Self {
        Self { numerators, denominator: Poly2::monomial(Elem::ONE, 0, 0) }
    }

    pub(super) fn constants() -> Result<Self> {
        Ok(Self::over_one(System::complete(Forms::all(0)?)))
    }

    /// The functions with these poles, if they are polynomials of a moderate degree. They are polynomials if all
    /// poles and singular points are at infinity. Then a power of z is an adjoint through the poles, and its zeros are known.
    pub(super) fn polynomials(model: &Model, support: &mut Support, poles: u64) -> Result<Option<Self>> {
        if model.affine_delta() > 0 || support.places().any(|(place, times)| times > 0 && !place.is_at_infinity()) {
            return Ok(None);
        }
        support.add_infinity(model)?;
        let mut places = Vec::new();
        for (place, times) in support.places().filter(|(place, _)| place.is_at_infinity()) {
            places.push((place, times.max(0) as u64, place.order_of(&Poly2::monomial(Elem::ONE, 0, 0), 1)?));
        }
        let degree = places.iter().map(|(place, pole, z)| (place.conductor + pole).div_ceil(*z)).max().unwrap_or(0);
        // Several places need long series, which in characteristic 0 cost far more than principal parts do.
        let is_costly = model.k.characteristic() == 0 && !matches!(places[..], [(place, ..)] if place.field == model.k);
        if is_costly || degree > POLYNOMIAL_EXCESS * least_degree(model, poles + 2) {
            return Ok(None);
        }
        let all = System::complete(Forms::modulo(&model.curve.affine, degree)?);
        let mut numerators =
            all.vanishing(places.iter().map(|&(place, pole, z)| (place, 0..degree * z - pole)), &model.k)?;
        // The orders of the poles rise, as far as the terms show them.
        if let Some((place, _, z)) = places.iter().find(|(_, pole, _)| *pole > 0) {
            let order = place.monomial_orders(degree, degree * z + 1)?;
            let least = |member: &Vector| member.iter().map(|(index, _)| order(all.forms.monomials[*index])).min();
            numerators.basis.sort_by_cached_key(|member| std::cmp::Reverse(least(member)));
        }
        Ok(Some(Self::over_one(numerators)))
    }

    /// The `dimension` functions with these poles, over an adjoint H through them of the least degree.
    ///
    /// Their numerators G are adjoints. The other zeros of H are never found: if S is another adjoint through the poles, then
    /// G·S/H is an adjoint too, which is a linear condition on G. It says all once the S have no further zero in common with
    /// H, and from an ample degree on there are such S.
    pub(super) fn new(model: &Model, support: &Support, poles: u64, dimension: usize) -> Result<Self> {
        let [least, ample] = [poles + 2, poles + model.genus + 1].map(|count| least_degree(model, count));
        let (f, k, random) = (&model.curve.affine, &model.k, &mut Random::new(1));
        let systems = |degree: u64| -> Result<[System; 2]> {
            let forms = Forms::modulo(f, degree)?;
            check_size(2 * forms.len(), 2 * forms.len())?;
            let adjoints = model.adjoints_among(forms)?;
            Ok([through_poles(&adjoints, support, model)?, adjoints])
        };
        let [mut through, mut adjoints] = systems(least)?;
        let (h, mut numerators) = (&through.basis[0].clone(), adjoints.clone());
        for round in 0..MAX_ROUNDS {
            if numerators.dimension() <= dimension {
                break;
            }
            if round > 0 && round % 2 == 0 && through.forms.degree < ample {
                [through, adjoints] = systems(ample.min(2 * through.forms.degree))?;
            }
            // Coefficients from a subfield keep all the work there.
            let level = through.basis.iter().flatten().map(|(_, c)| c.level()).max().unwrap_or(0);
            let field = k.subfield(if k.characteristic() == 0 { 0 } else { level });
            let coordinates: Vec<_> = (0..through.dimension()).map(|n| (n, field.random(random, 9))).collect();
            let s = combination(&through.basis, &coordinates[usize::from(through.forms.degree == least)..], k);
            if s.is_empty() {
                continue;
            }
            let residues = Residues::new(f, least + through.forms.degree, k)?;
            let (known, width) = (adjoints.dimension(), adjoints.dimension() + numerators.dimension());
            check_size(residues.len(), width)?;
            let mut rows: Vec<_> = (0..residues.len()).map(|_| Vec::with_capacity(width)).collect();
            for column in residues.multiples(h, &adjoints)?.into_iter().chain(residues.multiples(&s, &numerators)?) {
                rows.iter_mut().zip(column).for_each(|(row, c)| row.push(c));
            }
            let of_numerators = |solution: Vector| -> Vector {
                solution.into_iter().filter_map(|(index, c)| Some((index.checked_sub(known)?, c))).collect()
            };
            numerators = numerators.spanned_by(kernel(rows, width, k)?.into_iter().map(of_numerators).collect(), k)?;
        }
        // The function 1 takes the place of the one whose numerator ends as H does, and comes first.
        let end = |member: &Vector| member[member.len() - 1].0;
        numerators.basis.retain(|member| end(member) != end(h));
        numerators.basis.insert(0, h.clone());
        Ok(Self { denominator: numerators.forms.polynomial(h), numerators })
    }

    pub(super) fn dimension(&self) -> usize {
        self.numerators.dimension()
    }

    /// A basis, in lowest terms, of the functions that vanish so often at these places.
    pub(super) fn vanishing(self, zeros: &[(&Place, u64)], k: &Field) -> Result<Vec<[Poly2; 2]>> {
        let (Self { mut numerators, denominator }, mut orders) = (self, Vec::new());
        for &(place, further) in zeros {
            let order = place.order_of(&denominator, numerators.forms.degree)?;
            orders.push((place, order..order + further));
        }
        if !orders.is_empty() {
            numerators = numerators.vanishing(orders, k)?;
        }
        let lowest_terms = |numerator: Poly2| {
            let common = numerator.gcd(&denominator, k)?;
            Ok(match common.degree() {
                0 => [numerator, denominator.clone()],
                _ => [numerator.exact_quotient(&common, k)?, denominator.exact_quotient(&common, k)?],
            })
        };
        numerators.polynomials().map(lowest_terms).collect()
    }
}

/// Those of the `adjoints` that vanish on the positive part of the divisor, beyond the conductor.
pub(super) fn through_poles(adjoints: &System, support: &Support, model: &Model) -> Result<System> {
    let poles = support.places().filter(|(_, times)| *times > 0);
    adjoints.vanishing(poles.map(|(place, times)| (place, place.conductor..place.conductor + times as u64)), &model.k)
}

/// The least degree in which a count of conditions shows so many adjoints that are independent modulo the curve.
fn least_degree(model: &Model, count: u64) -> u64 {
    let (mut degree, mut forms) = (0, 1);
    while forms < model.delta + count && forms <= MAX_BASIS_MONOMIALS {
        degree += 1;
        forms += model.curve.degree.min(degree + 1);
    }
    degree
}
