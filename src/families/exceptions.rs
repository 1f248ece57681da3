//! Where a generic value fails.

use super::condition::{Condition, irreducible_factors};
use super::generic::Generic;
use super::resultant::common_root;
use super::ring::Coefficient;
use super::values::Values;
use crate::arithmetic::field::{Elem, Field};
use crate::arithmetic::poly::Poly;
use crate::error::Result;
use crate::germs::blowup;
use crate::multiplicity::Multiplicity;
use crate::options::Options;

/// The values of the parameters at which a generic value fails. It prints as one line, such as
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
pub struct Exceptions<T = Multiplicity> {
    jumps: Option<Vec<(Condition, T)>>,
    undefined: Vec<Condition>,
    conditions: Vec<Condition>,
}

impl<T> Exceptions<T> {
    /// The complete list, for one parameter.
    pub(crate) fn listed(jumps: Vec<(Condition, T)>, undefined: Vec<Condition>) -> Self {
        let conditions = jumps.iter().map(|jump| &jump.0).chain(&undefined).cloned().collect();
        Self { jumps: Some(jumps), undefined, conditions }
    }

    /// For several parameters: all exceptions are among the zeros of the `conditions`.
    pub(crate) fn within(conditions: Vec<Condition>, undefined: Vec<Condition>) -> Self {
        Self { jumps: None, undefined, conditions }
    }

    /// The same with other values, if each has an image.
    pub(crate) fn converted<U>(&self, image: impl Fn(&T) -> Option<U>) -> Option<Exceptions<U>> {
        let jump = |(condition, value): &(Condition, T)| Some((condition.clone(), image(value)?));
        let jumps = match &self.jumps {
            Some(jumps) => Some(jumps.iter().map(jump).collect::<Option<_>>()?),
            None => None,
        };
        Some(Exceptions { jumps, undefined: self.undefined.clone(), conditions: self.conditions.clone() })
    }

    /// With one parameter: every irreducible polynomial at whose roots the value differs, and the value there.
    /// `None` with several.
    pub fn jumps(&self) -> Option<&[(Condition, T)]> {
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
        let condition = |polynomial| family.condition(polynomial);
        let lists = [&family.denominators, &self.frame, &self.assumed.steps, &self.assumed.ends];
        if family.parameters.len() > 1 {
            let mut all: Vec<_> = lists.into_iter().flatten().cloned().collect();
            for pair in &self.assumed.coprime {
                all.extend(common_root(pair, family.parameters.len(), k)?);
            }
            return Ok(Exceptions::within(family.conditions(all, k)?, family.conditions(lists[0].clone(), k)?));
        }
        let (mut jumps, mut undefined) = (Vec::new(), Vec::new());
        for (p, source) in irreducible_factors(&lists, k)? {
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
        Ok(Exceptions::listed(jumps, undefined))
    }

    /// The value at the roots of the irreducible `p`, where the centred curves meet `least` times or more.
    fn value_at_roots(&self, p: &Poly, least: Option<u64>, k: &Field) -> Result<Multiplicity> {
        let root = Values::root(p, k);
        // Reducing two curves modulo a prime never makes them meet less often.
        if let (Some(least), Some(pair)) = (least.map(Multiplicity::Finite), &self.pair)
            && let Some(small) = root.reduced(k)?
            && let (Ok(f), Ok(g)) = (pair[0].specialised(&small), pair[1].specialised(&small))
            && blowup::multiplicity(&f, &g, &[Elem::ZERO, Elem::ZERO], &small.field)? <= least
        {
            return Ok(least);
        }
        self.family.value_at(self.invariant, &root)
    }
}
