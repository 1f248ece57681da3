//! Factoring over Z: modulo a prime, then lifted and recombined.

use super::hensel::Lifting;
use super::knapsack::{Knapsack, column_bounds};
use super::residues::Residues;
use crate::arithmetic::factor::degrees::{Degrees, is_squarefree, primes_from};
use crate::arithmetic::factor::finite::Groups;
use crate::arithmetic::factor::sieve::{Sieved, sieve};
use crate::arithmetic::field::{Elem, Field, Int, Modular};
use crate::arithmetic::poly::{Poly, modular};
use crate::error::Result;

/// How many primes are compared. Their degree patterns together often prove irreducibility.
const PRIMES: usize = 5;
/// Below this degree, lifting costs less than more primes would save, and two will do.
const SMALL_DEGREE: usize = 12;

/// The irreducible factors of a primitive, squarefree `f` of positive degree. The field `k` is Q.
pub(super) fn factor(f: &Poly, k: &Field) -> Result<Vec<Poly>> {
    if f.degree() == 1 {
        return Ok(vec![f.clone()]);
    }
    local_factors(f, k)?.map_or_else(|| Ok(vec![f.clone()]), |(prime, local)| lifted(f, prime, &local, k))
}

/// The same, from its `local` factors modulo a prime that keeps its degree. They are monic, distinct and at least two.
pub(crate) fn lifted(f: &Poly, prime: Modular, local: &[Vec<u64>], k: &Field) -> Result<Vec<Poly>> {
    let mut lifting = Lifting::new(f, local, prime, k)?;
    let mut knapsack = Knapsack::new(local.len());
    let mut columns: Vec<_> = column_bounds(f).into_iter().zip(0..).collect();
    columns.sort_unstable();
    // No factor is accepted without a division, so the precision may start far below Mignotte's bound.
    let wanted = columns[columns.len().min(4) - 1].0 + knapsack.useful_bits() + 2 * local.len() as u64;
    let mut exponent = wanted.div_ceil(prime.p().ilog2().into()).max(2);
    loop {
        lifting.lift(exponent)?;
        if let Some(factors) = recombine(f, &lifting.factors(), &lifting.ring(), &columns, &mut knapsack)? {
            return Ok(factors);
        }
        exponent *= 2;
    }
}

/// A prime modulo which `f` keeps its degree and has few factors, all distinct, and those factors;
/// `None` if the degrees prove `f` irreducible.
fn local_factors(f: &Poly, k: &Field) -> Result<Option<(Modular, Vec<Vec<u64>>)>> {
    match sieve(f, k.context())? {
        Sieved::Irreducible => return Ok(None),
        Sieved::Factors(ring, factors) => return Ok(Some((ring, factors))),
        Sieved::Unknown => {}
    }
    let (mut degrees, mut candidates, mut misses) = (Degrees::new(f.degree()), Vec::new(), 0);
    // A prime well above the degree seldom divides the discriminant.
    for ring in primes_from(4 * f.degree() as u64) {
        k.check()?;
        let image = modular::image(f, ring).filter(|image| image.len() == f.len() && is_squarefree(image, ring));
        let Some(image) = image else {
            misses += 1;
            if misses == 64 && !f.is_coprime(&f.derivative(k), k)? {
                return Err(super::unsuitable());
            }
            continue;
        };
        let groups = Groups::modulo(&modular::monic(&image, ring), ring, k.context())?;
        let pattern = groups.degrees();
        degrees.intersect(&pattern);
        if degrees.only_trivial() {
            return Ok(None);
        }
        candidates.push((pattern.len(), ring, groups));
        if candidates.len() == if f.degree() < SMALL_DEGREE { 2 } else { PRIMES } {
            break;
        }
    }
    let (_, ring, groups) = candidates.into_iter().min_by_key(|candidate| candidate.0).ok_or_else(super::unsuitable)?;
    Ok(Some((ring, groups.split(k.context())?)))
}

/// Feeds the knapsack the `columns`, given as bound and index, that this precision can use, until its
/// classes are the factors.
fn recombine(
    f: &Poly,
    local: &[&Poly],
    ring: &Residues,
    columns: &[(u64, usize)],
    knapsack: &mut Knapsack,
) -> Result<Option<Vec<Poly>>> {
    let (k, modulus) = (ring.k, ring.modulus.to_big());
    let (mut tried, mut derivatives, mut columns) = (Vec::new(), Vec::new(), columns.iter());
    loop {
        if let Some(classes) = knapsack.classes().filter(|classes| *classes != tried) {
            if let Some(factors) = divide_by_classes(f, local, &classes, ring)? {
                return Ok(Some(factors));
            }
            tried = classes;
        }
        let Some(&(bits, j)) = columns.next().filter(|column| column.0 + knapsack.useful_bits() <= modulus.bits())
        else {
            return Ok(None);
        };
        if derivatives.is_empty() {
            let reduced = ring.reduce(f);
            for h in local {
                k.check()?;
                derivatives.push((ring.quotient(&reduced, h), h.derivative(k)));
            }
        }
        k.check()?;
        let value = |(cofactor, derivative): &(Poly, Poly)| {
            let mut sum = Int::ZERO;
            for (i, c) in derivative.coefficients().iter().enumerate().take(j + 1) {
                sum.add_mul(c.integer(), cofactor.coefficient(j - i).integer());
            }
            ring.reduce_integer(&sum).into_big()
        };
        knapsack.add_column(&derivatives.iter().map(value).collect::<Vec<_>>(), &modulus, bits, k.context())?;
    }
}

/// The factors of `f`, if each class gives one. No true factor cuts a class, so they are irreducible.
fn divide_by_classes(f: &Poly, local: &[&Poly], classes: &[Vec<usize>], ring: &Residues) -> Result<Option<Vec<Poly>>> {
    let mut classes: Vec<_> = classes.iter().collect();
    // The largest factor is what remains, so it never needs the precision that its coefficients would.
    classes.sort_by_key(|class| class.iter().map(|&i| local[i].degree()).sum::<usize>());
    classes.pop();
    let (mut rest, mut factors) = (f.clone(), Vec::new());
    for class in classes {
        ring.k.check()?;
        let lead = Poly::constant(rest.leading().clone());
        let candidate = class.iter().fold(lead, |product, &i| ring.mul(&product, local[i])).primitive(ring.k);
        let Some(quotient) = divide(&rest, &candidate) else { return Ok(None) };
        rest = quotient;
        factors.push(candidate);
    }
    factors.push(rest);
    Ok(Some(factors))
}

/// The quotient over Z, if there is one. A false divisor is found out early: a coefficient does not
/// divide, or passes Mignotte's bound.
fn divide(f: &Poly, divisor: &Poly) -> Option<Poly> {
    let most_bits = f.coefficients().iter().map(|c| c.integer().bits()).max()? + 2 * f.len() as u64;
    let mut rest: Vec<_> = f.coefficients().iter().map(|c| c.integer().clone()).collect();
    let mut quotient = vec![Elem::ZERO; f.len().checked_sub(divisor.degree())?];
    for (shift, slot) in quotient.iter_mut().enumerate().rev() {
        let (q, remainder) = rest.pop()?.div_rem(divisor.leading().integer());
        if !remainder.is_zero() || q.bits() > most_bits {
            return None;
        }
        rest[shift..].iter_mut().zip(divisor.coefficients()).for_each(|(c, d)| *c -= &(&q * d.integer()));
        *slot = Elem::Int(q);
    }
    rest.iter().all(Int::is_zero).then(|| Poly::new(quotient))
}
