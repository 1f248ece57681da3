//! Where a generic value fails.

use super::gcd::{coprime_factors, value_at};
use super::generic::Generic;
use super::resultant::common_root;
use super::ring::Coefficient;
use crate::arithmetic::factor::factor;
use crate::arithmetic::field::{Elem, Field, Modular, is_prime};
use crate::arithmetic::poly::{MultiPoly, Poly, adjoin_root};
use crate::arithmetic::words;
use crate::error::{Error, Result};
use crate::germs::blowup;
use crate::multiplicity::Multiplicity;
use crate::options::Options;

/// From this degree on, a number field costs more than the search for a root modulo a prime.
const LEAST_DEGREE_BY_PRIMES: usize = 4;
/// Small enough to try every residue, and large enough that an accident is rare.
const PRIMES: std::ops::Range<u64> = 1_000..1_400;
/// After so many roots have given too high a bound, it is probably the true value.
const ROOTS_TRIED: usize = 2;

/// A polynomial in the parameters of a family, whose zeros are special. It prints as `t^2-7`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Condition {
    pub(crate) field: Field,
    pub(crate) parameters: Vec<String>,
    pub(crate) polynomial: MultiPoly,
}

impl Condition {
    /// The total degree. With one parameter, that is the number of roots.
    pub fn degree(&self) -> u64 {
        self.polynomial.degree()
    }
}

/// The values of the parameters at which a [`Generic`] value fails. It prints as one line, such as
/// `4 where t^2-7 = 0; undefined where t = 0`.
///
/// ```
/// use imult::{Multiplicity, Options, Parser};
///
/// let options = Options::default();
/// let family = Parser::over("QQ(t)", &options)?.family(&["y - (t^2 - 7)*x - x^3/t", "y"], None)?.0;
/// let exceptions = family.intersection_multiplicity(&options)?.exceptions(&options)?;
/// let (condition, value) = &exceptions.jumps().expect("there is one parameter")[0];
/// assert_eq!((condition.to_string().as_str(), *value), ("t^2-7", Multiplicity::Finite(3)));
/// assert_eq!(exceptions.undefined()[0].to_string(), "t");
/// # Ok::<(), imult::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Exceptions {
    jumps: Option<Vec<(Condition, Multiplicity)>>,
    undefined: Vec<Condition>,
    conditions: Vec<Condition>,
}

impl Exceptions {
    /// With one parameter: every irreducible polynomial at whose roots the value differs, and the value there.
    /// `None` with several.
    pub fn jumps(&self) -> Option<&[(Condition, Multiplicity)]> {
        self.jumps.as_deref()
    }

    /// The factors of the denominators, at whose zeros there is no curve or no point.
    pub fn undefined(&self) -> &[Condition] {
        &self.undefined
    }

    /// Coprime polynomials off whose zeros the generic value holds. With several parameters it may hold on some too.
    pub fn conditions(&self) -> &[Condition] {
        &self.conditions
    }

    /// Whether the generic value is known to hold for all values of the parameters.
    pub fn is_empty(&self) -> bool {
        self.conditions.is_empty()
    }
}

impl Generic {
    /// Returns where this value fails. That takes factoring, and often longer than the value took.
    ///
    /// # Errors
    /// The work may reach a [`Limit`](crate::Limit).
    pub fn exceptions(&self, options: &Options) -> Result<Exceptions> {
        let (family, k) = (&self.family, &self.family.field.with_context(options.start()));
        let condition =
            |polynomial| Condition { field: family.field.clone(), parameters: family.parameters.clone(), polynomial };
        let lists = [&family.denominators, &self.frame, &self.assumed.steps, &self.assumed.ends];
        if family.parameters.len() > 1 {
            let conditions =
                |list: Vec<_>| Ok::<_, Error>(coprime_factors(list, k)?.into_iter().map(condition).collect());
            let mut all: Vec<_> = lists.into_iter().flatten().cloned().collect();
            for pair in &self.assumed.coprime {
                all.extend(common_root(pair, family.parameters.len(), k)?);
            }
            return Ok(Exceptions {
                jumps: None,
                undefined: conditions(lists[0].clone())?,
                conditions: conditions(all)?,
            });
        }
        // Each irreducible factor, with the first list that has a multiple of it.
        let mut candidates: Vec<(Poly, usize)> = Vec::new();
        for (source, list) in lists.into_iter().enumerate() {
            for f in list.iter().filter(|f| f.width() > 0) {
                for (p, _) in factor(&Poly::from_sparse(f)?, k)? {
                    if candidates.iter().all(|known| known.0 != p) {
                        candidates.push((p, source));
                    }
                }
            }
        }
        candidates.sort_by_key(|candidate| candidate.0.degree());
        let (mut jumps, mut undefined) = (Vec::new(), Vec::new());
        for (p, source) in candidates {
            let value = match source {
                0 => None,
                1 => Some(self.value_at_roots(&p, None, k)?),
                _ => Some(self.value_at_roots(&p, self.value().finite().map(|n| n + u64::from(source == 3)), k)?),
            };
            match value {
                None => undefined.push(condition(p.to_sparse(k)?)),
                Some(value) if value != self.value() => jumps.push((condition(p.to_sparse(k)?), value)),
                Some(_) => {}
            }
        }
        let conditions = jumps.iter().map(|jump| &jump.0).chain(&undefined).cloned().collect();
        Ok(Exceptions { jumps: Some(jumps), undefined, conditions })
    }

    /// The value at the roots of the irreducible `p`, where the centred curves meet `least` times or more.
    fn value_at_roots(&self, p: &Poly, least: Option<u64>, k: &Field) -> Result<Multiplicity> {
        if let Some(least) = least.map(Multiplicity::Finite)
            && (k.characteristic(), k.height()) == (0, 0)
            && p.degree() >= LEAST_DEGREE_BY_PRIMES
            && self.is_at_most(least, p, k)?
        {
            return Ok(least);
        }
        let (extension, root) = adjoin_root(p, k);
        self.family.value_at(self.invariant, &[root], &extension)
    }

    /// Whether a root modulo a prime proves the bound for the roots of `p`, which has integer coefficients:
    /// reducing two curves never makes them meet less often.
    fn is_at_most(&self, bound: Multiplicity, p: &Poly, k: &Field) -> Result<bool> {
        let Some(pair) = &self.pair else { return Ok(false) };
        let elements = || pair.iter().flat_map(|f| f.terms()).flat_map(|term| term.2.elements());
        let primes = PRIMES.filter(|&l| is_prime(l) && elements().all(|c| c.denominator().rem_u64(l) != 0));
        let roots = primes.filter_map(|l| {
            let ring = Modular::new(l);
            let image: Vec<_> = p.coefficients().iter().map(|c| c.integer().residue(ring)).collect();
            Some((l, (0..l).find(|&root| words::evaluate(&image, root, ring) == 0)?))
        });
        for (l, root) in roots.take(ROOTS_TRIED) {
            let small = Field::prime(l).with_context(k.context().clone());
            let residue = |c: &Elem| match c.as_ratio() {
                Some((n, d)) => small.div(&small.integer(n.clone()), &small.integer(d.clone())),
                None => Elem::ZERO,
            };
            let image = |c: &MultiPoly| {
                let terms = c.terms().iter().map(|(monomial, c)| (monomial.clone(), residue(c))).collect();
                value_at(&MultiPoly::new(terms, &small), &[Elem::from_residue(root)], &small)
            };
            let (f, g) = (pair[0].map_coefficients(image)?, pair[1].map_coefficients(image)?);
            if blowup::multiplicity(&f, &g, &[Elem::ZERO, Elem::ZERO], &small)? <= bound {
                return Ok(true);
            }
        }
        Ok(false)
    }
}
