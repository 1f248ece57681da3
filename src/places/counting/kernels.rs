//! The choice of an arithmetic for the field, and the count in each, compiled for each set of vector instructions.

use std::ops::Range;

use super::extension::Extension;
use super::lanes::Coordinates;
use super::lines::{Kernel, Layout, Lines, zeros_in_torus};
use super::words::{Bits, Residues, Tables};
use crate::arithmetic::field::Field;
use crate::arithmetic::words::vector::vectorised;
use crate::error::Result;

/// A field up to this size gets tables of logarithms, which take 8 bytes for each element.
const TABULATED_SIZE: u64 = 1 << 22;

macro_rules! kernels {
    ($($name:ident: $field:ty, $words:literal;)*) => {$(
        vectorised! {
            fn $name(lines: &Lines<'_, $field, $words>, range: Range<u64>) -> Result<u64> {
                lines.zeros(range)
            }
        }
    )*};
}

kernels! {
    in_bits: Bits, 1;
    in_residues: Residues, 1;
    in_few_coordinates: Coordinates, 4;
    // The limit on the size leaves no odd characteristic a higher degree.
    in_many_coordinates: Coordinates, 19;
}

/// The zeros of each polynomial in the torus, in the quickest arithmetic that the field has.
pub(super) fn zeros(layouts: &[Layout], extension: &Extension, k: &Field) -> Result<Vec<u64>> {
    match (extension.prime.p(), extension.degree()) {
        (2, _) => zeros_in_torus(layouts, (extension, &Bits::new(extension), in_bits), k),
        (_, 1) => zeros_in_torus(layouts, (extension, &Residues::new(extension), in_residues), k),
        (_, 4..) if extension.units < TABULATED_SIZE => {
            let kernel: Kernel<Tables, 1> = |lines, range| lines.zeros(range);
            zeros_in_torus(layouts, (extension, &Tables::new(extension, || k.check())?, kernel), k)
        }
        _ => by_coordinates(layouts, extension, k),
    }
}

pub(super) fn by_coordinates(layouts: &[Layout], extension: &Extension, k: &Field) -> Result<Vec<u64>> {
    let field = &Coordinates::new(extension);
    match extension.degree() {
        ..=4 => zeros_in_torus(layouts, (extension, field, in_few_coordinates), k),
        _ => zeros_in_torus(layouts, (extension, field, in_many_coordinates), k),
    }
}
