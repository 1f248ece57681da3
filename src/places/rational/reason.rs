//! Why a parametrisation is not over the field of its curve.

use std::fmt;

use super::legendre::Obstruction;
use crate::arithmetic::factor::Embedding;
use crate::arithmetic::field::{Field, Int, Modular, is_prime};
use crate::error::Result;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Reason {
    /// The field is Q.
    Obstructed(Obstruction),
    /// By Springer's theorem, a conic gains no point in an extension of odd degree.
    OddDegree(Obstruction),
    /// The field lies in the completion of Q that has no point.
    Embedded(Obstruction),
    Undecided,
}

impl Reason {
    /// What an obstruction over Q proves about the field `k`.
    pub(super) fn over(k: &Field, obstruction: Obstruction) -> Result<Self> {
        if k.degree() % 2 == 1 {
            return Ok(if k.degree() == 1 { Self::Obstructed(obstruction) } else { Self::OddDegree(obstruction) });
        }
        let is_embedded = match (&obstruction, k.levels()) {
            (Obstruction::Real, [level]) => {
                // The modulus is monic, so it has a real root if it is negative somewhere, as at the mean of its roots.
                let mean = k.div(&level.modulus[level.degree() - 1], &k.integer(-(level.degree() as i64)));
                let value = level.modulus.iter().rev().fold(k.integer(0_u64), |sum, c| k.add(&k.mul(&sum, &mean), c));
                value.as_ratio().is_some_and(|(numerator, _)| numerator.is_negative())
            }
            (Obstruction::Divisor(n), _) => match proved_prime(n).filter(|&p| p < 1 << 63) {
                Some(p) => !Embedding::all(k, Modular::new(p))?.is_empty(),
                None => false,
            },
            _ => false,
        };
        Ok(if is_embedded { Self::Embedded(obstruction) } else { Self::Undecided })
    }
}

fn proved_prime(n: &Int) -> Option<u64> {
    n.to_u64().filter(|&p| is_prime(p))
}

impl fmt::Display for Reason {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (Self::Obstructed(obstruction) | Self::OddDegree(obstruction) | Self::Embedded(obstruction)) = self else {
            return out.write_str("no place of degree 1 was found over the curve's own field, though there may be one");
        };
        let (completion, prime) = match obstruction {
            Obstruction::Real => ("real".into(), String::new()),
            Obstruction::Divisor(n) if proved_prime(n).is_some() => (format!("{n}-adic"), String::new()),
            Obstruction::Divisor(n) => ("p-adic".into(), format!(" for some prime p that divides {n}")),
        };
        let (field, conic) = if let Self::Obstructed(_) = self { ("QQ", "") } else { ("its field", " over QQ") };
        write!(out, "the curve has no place of degree 1 over {field}, since it is birational to a conic{conic} ")?;
        write!(out, "with no {completion} point{prime}")?;
        match self {
            Self::OddDegree(_) => out.write_str(", and the field has odd degree"),
            Self::Embedded(_) => write!(out, ", and the field has a {completion} embedding"),
            _ => Ok(()),
        }
    }
}
