//! Fields, numbers, points and curves that a program builds without text.

mod fields;
mod number;
mod polynomial;

pub use number::Number;
pub use polynomial::Polynomial;
