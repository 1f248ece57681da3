//! Taylor shifts.

use super::{Poly, Poly2};
use crate::error::Result;
use crate::field::{Elem, Field};

impl Poly {
    /// The polynomial p(t + c).
    pub(crate) fn shifted(&self, c: &Elem, k: &Field) -> Self {
        let mut a = self.coefficients().to_vec();
        for low in 0..a.len() {
            for n in (low + 1..a.len()).rev() {
                let (head, tail) = a.split_at_mut(n);
                k.add_mul(&mut head[n - 1], &tail[0], c);
            }
        }
        Self::new(a)
    }
}

impl Poly2 {
    /// The polynomial f(x + a, y + b), in full.
    pub(crate) fn translated(&self, [a, b]: &[Elem; 2], k: &Field) -> Result<Self> {
        let along_y = |f: &Self, c: &Elem| -> Result<Self> {
            if c.is_zero() {
                return Ok(f.clone());
            }
            let rows = f
                .transposed()
                .rows()?
                .iter()
                .map(|row| k.check().map(|()| row.shifted(c, k)))
                .collect::<Result<Vec<_>>>()?;
            Ok(Self::from_rows(rows).transposed())
        };
        along_y(&along_y(&self.transposed(), a)?.transposed(), b)
    }
}
