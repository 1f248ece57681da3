//! Polynomials and ideals with a power that is too large to expand.

use std::rc::Rc;

use super::{Data, Outcome, check_length};
use crate::arithmetic::circuit::Circuit;
use crate::arithmetic::field::Field;
use crate::arithmetic::poly::MultiPoly;
use crate::files::singular::text::ast::Type;

pub(in crate::files::singular::meaning) struct Unexpanded {
    /// One, for a polynomial.
    pub(in crate::files::singular::meaning) generators: Vec<Circuit>,
    /// [`Type::Poly`] or [`Type::Ideal`].
    pub(in crate::files::singular::meaning) kind: Type,
    /// Whether Singular would hold a standard basis.
    pub(in crate::files::singular::meaning) standard: bool,
}

impl Data {
    pub(in crate::files::singular::meaning) fn unexpanded(f: Circuit) -> Self {
        Self::Unexpanded(Rc::new(Unexpanded { generators: vec![f], kind: Type::Poly, standard: false }))
    }

    pub(in crate::files::singular::meaning) fn is_unexpanded(&self) -> bool {
        matches!(self, Self::Unexpanded(_))
    }

    pub(in crate::files::singular::meaning) fn to_circuit(&self, k: &Field) -> Outcome<Circuit> {
        match self {
            Self::Unexpanded(f) if f.kind == Type::Poly => Ok(f.generators[0].clone()),
            _ => Ok(Circuit::new(MultiPoly::clone(&*self.to_poly(k)?), k)),
        }
    }

    /// The ideal that polynomials and ideals generate together.
    pub(in crate::files::singular::meaning) fn unexpanded_ideal<'a>(
        parts: impl IntoIterator<Item = &'a Self>,
        standard: bool,
        k: &Field,
    ) -> Outcome {
        let generators = generators(parts, k)?;
        Ok(Self::Unexpanded(Rc::new(Unexpanded { generators, kind: Type::Ideal, standard })))
    }
}

pub(in crate::files::singular::meaning) fn generators<'a>(
    parts: impl IntoIterator<Item = &'a Data>,
    k: &Field,
) -> Outcome<Vec<Circuit>> {
    let mut all = Vec::new();
    for part in parts {
        match part {
            Data::Unexpanded(part) => all.extend_from_slice(&part.generators),
            _ => all.extend(part.to_ideal(k)?.generators.iter().map(|f| Circuit::new(MultiPoly::clone(f), k))),
        }
        check_length(all.len())?;
    }
    Ok(all)
}
