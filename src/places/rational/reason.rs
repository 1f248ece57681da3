//! Why a parametrisation is not over the field of its curve.

use std::fmt;

use super::legendre::Obstruction;
use crate::arithmetic::factor::{Embedding, real_embeddings};
use crate::arithmetic::field::{Field, Int, Modular, is_prime};
use crate::error::Result;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Reason {
    /// The field is Q.
    Obstructed(Obstruction),
    /// By Springer's theorem, a conic gains no point in an extension of odd degree.
    OddDegree(Obstruction),
    /// The conic has no point in a completion of the field, which is real or lies above that prime.
    Local(Obstruction),
    Undecided,
}

impl Reason {
    /// What an obstruction over Q proves about the field `k`.
    pub(super) fn over(k: &Field, obstruction: Obstruction) -> Result<Self> {
        if k.degree() % 2 == 1 {
            return Ok(if k.degree() == 1 { Self::Obstructed(obstruction) } else { Self::OddDegree(obstruction) });
        }
        let is_embedded = match &obstruction {
            Obstruction::Real => real_embeddings(k)? > 0,
            Obstruction::Divisor(n) => match proved_prime(n).filter(|&p| p < 1 << 63) {
                Some(p) => !Embedding::all(k, Modular::new(p))?.is_empty(),
                None => false,
            },
        };
        Ok(if is_embedded { Self::Local(obstruction) } else { Self::Undecided })
    }
}

fn proved_prime(n: &Int) -> Option<u64> {
    n.to_u64().filter(|&p| is_prime(p))
}

impl fmt::Display for Reason {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let missing = |obstruction: &Obstruction| match obstruction {
            Obstruction::Real => "real point".into(),
            Obstruction::Divisor(n) if proved_prime(n).is_some() => format!("{n}-adic point"),
            Obstruction::Divisor(n) => format!("p-adic point for some prime p that divides {n}"),
        };
        let (field, conic) = match self {
            Self::Obstructed(at) => ("QQ", format!("with no {}", missing(at))),
            Self::OddDegree(at) => {
                ("its field", format!("over QQ with no {}, and the field has odd degree", missing(at)))
            }
            Self::Local(Obstruction::Real) => ("its field", "with no point in some real embedding".into()),
            Self::Local(Obstruction::Divisor(p)) => {
                ("its field", format!("with no point in the completion at some prime above {p}"))
            }
            Self::Undecided => {
                return out
                    .write_str("no place of degree 1 was found over the curve's own field, though there may be one");
            }
        };
        write!(out, "the curve has no place of degree 1 over {field}, since it is birational to a conic {conic}")
    }
}
