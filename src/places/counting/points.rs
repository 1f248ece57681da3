//! The points of a plane curve: those in the torus, on the three coordinate lines, and at their corners.

use super::extension::{Extension, size};
use super::kernels::zeros;
use super::lines::Layout;
use crate::arithmetic::factor::extension;
use crate::arithmetic::field::Field;
use crate::arithmetic::poly::{Poly2, Term};
use crate::curve::{Curve, Expanded};
use crate::error::Result;
use crate::options::Options;

/// How many points a projective curve has over a finite field.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Points {
    pub(crate) affine: u64,
    pub(crate) at_infinity: u64,
}

impl Points {
    pub(crate) fn of(f: &Curve, options: &Options) -> Result<Self> {
        let k = &f.field.with_context(options.start());
        Self::in_extension(&equation(f, k)?, 1, k)
    }

    pub(crate) fn total(self) -> u64 {
        self.affine + self.at_infinity
    }

    /// The points over the extension of `k` of this degree.
    pub(super) fn in_extension(f: &Expanded, degree: u64, k: &Field) -> Result<Self> {
        let (extension, k) = (Extension::new(k, degree)?, &k.subfield(f.affine.level()));
        let part = |test: fn(&&Term) -> bool| Poly2::from_distinct(f.affine.terms().iter().filter(test).cloned());
        let at_infinity = f.form_at_infinity(0).map_exponents(|i, _| (i, 0));
        let parts = [&f.affine, &part(|term| term.i == 0), &part(|term| term.j == 0), &at_infinity];
        let zeros = zeros(&parts.map(|part| Layout::new(part, extension.units, k)), &extension, k)?;
        // A polynomial in one variable has a whole line of the torus for each root.
        let on_line = |n: usize| zeros[n] / extension.units;
        let corner = |i, j| u64::from(f.affine.terms().iter().all(|term| (term.i, term.j) != (i, j)));
        Ok(Self {
            affine: zeros[0] + on_line(1) + on_line(2) + corner(0, 0),
            at_infinity: on_line(3) + corner(f.degree, 0) + corner(0, f.degree),
        })
    }
}

/// A curve with the zeros of `f`, over the extension of its field of this degree, unless they cannot be counted there.
pub(crate) fn over_extension(f: &Curve, degree: u64) -> Result<Curve> {
    size(&f.field, degree)?;
    Ok(Expanded { field: extension(&f.field, degree as usize)?, ..equation(f, &f.field)? }.into())
}

/// An equation with the zeros of `f`, unless they cannot be counted.
pub(super) fn equation(f: &Curve, k: &Field) -> Result<Expanded> {
    size(k, 1)?;
    let f = f.with_low_powers(k)?;
    f.check_is_not_constant()?;
    Ok(f)
}
