//! The classical constructions: flexes, the dual curve, and the image of a parametrisation (`docs/classical.md`).

mod contact;
mod dual;
mod elimination;
mod flexes;
mod image;
#[cfg(test)]
mod tests;

pub use dual::{Dual, dual};
pub use flexes::{Flex, Flexes, flexes};
pub(crate) use image::{Image, image};
