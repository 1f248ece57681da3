//! Curves whose coefficients lie in a subfield are examined there, where the work is far less. Their orbits are then split.

use super::generator::Presentation;
use super::{Orbit, Root, Zero};
use crate::arithmetic::factor::factors_above;
use crate::arithmetic::field::{Elem, Field};
use crate::arithmetic::poly::{Poly, Poly2};
use crate::error::Result;

/// Curves that meet less often than this are as quickly examined over their own field.
const DESCENDING_TOTAL: u64 = 37;

/// The field of the coefficients of two curves, if it is smaller than `k` and they are large enough to gain from that.
pub(crate) fn smaller_field([f, g]: [&Poly2; 2], k: &Field) -> Option<Field> {
    let level = f.level().max(g.level());
    (level < k.height() && f.degree().saturating_mul(g.degree()) >= DESCENDING_TOTAL).then(|| k.subfield(level))
}

impl Orbit {
    /// The orbits over `k` that make up this one over the subfield `below`, each with the image in its field of the
    /// polynomial `attached`, whose coefficients are in the field of this one.
    pub(crate) fn split(
        &self,
        attached: &Poly2,
        variables: &[String],
        below: &Field,
        k: &Field,
    ) -> Result<Vec<(Self, Poly2)>> {
        let modulus = match self.field().levels().get(below.height() as usize) {
            Some(level) => Poly::new(level.modulus.clone()).normalised(below),
            None => Poly::one().raised(1),
        };
        let written = |c: &Elem| Poly::new(c.coefficients(below.height() + 1).to_vec());
        let coordinates = [0, 1, 2].map(|n| written(&self.point.coordinates[n]));
        let part = |p: Poly| {
            k.check()?;
            let root = Root::new(&p, k);
            let zero = || {
                let coordinates = coordinates.each_ref().map(|c| root.value(c));
                Zero { field: root.field.clone(), coordinates, multiplicity: None }
            };
            let orbit = match p.degree() {
                1 => Self::new(zero(), variables, k)?,
                n if n < self.degree() => Self::keeping_generator(zero(), variables, k),
                _ => {
                    Self::presented(Presentation { modulus: p.clone(), coordinates: coordinates.clone() }, variables, k)
                }
            };
            Ok((orbit, attached.map_coefficients(|c| root.value(&written(c)))))
        };
        factors_above(modulus, below, k)?.into_iter().map(part).collect()
    }
}
