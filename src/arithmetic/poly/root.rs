//! Adjoining roots.

use super::Poly;
use crate::arithmetic::field::{Elem, Field};

/// One root of the irreducible polynomial `p`, in the least field that has one.
pub(crate) fn adjoin_root(p: &Poly, k: &Field) -> (Field, Elem) {
    if p.degree() == 1 {
        return (k.clone(), k.neg(&k.div(p.coefficient(0), p.leading())));
    }
    let extension = k.adjoin(&format!("a{}", k.height() + 1), p.coefficients());
    let root = extension.generator();
    (extension, root)
}
