//! Curves and projective maps, for the tests of intersections and of singular points.

use crate::arithmetic::field::{Elem, Field};
use crate::arithmetic::poly::Poly2;
use crate::arithmetic::random::Random;
use crate::curve::{Curve, Expanded};

/// A curve that keeps its formula however small it is, as one does that is made of defined names.
pub(crate) fn with_its_formula(text: &str, k: &Field) -> Curve {
    crate::Parser::new(k).definitions("u = x; v = y").curve(&text.replace('x', "u").replace('y', "v")).unwrap()
}

pub(crate) fn curve(f: Poly2, k: &Field) -> Expanded {
    Expanded::affine(k.clone(), ["x".into(), "y".into()], f)
}

/// Three independent linear forms, with z set to 1.
pub(crate) fn random_projectivity(k: &Field, random: &mut Random) -> [Poly2; 3] {
    let mut forms = [(1, 0), (0, 1), (0, 0)].map(|(i, j)| Poly2::monomial(Elem::ONE, i, j));
    for n in 0..6 {
        forms[n % 3] = forms[n % 3].add(&forms[(n + 1) % 3].scale(&k.random(random, 1), k), k);
    }
    forms.rotate_left(random.below(3) as usize);
    forms
}

/// The homogeneous equation of `f`, with `forms` for its variables.
pub(crate) fn projective_image(f: &Expanded, forms: &[Poly2; 3]) -> Expanded {
    let k = &f.field;
    let affine = f.affine.terms().iter().fold(Poly2::ZERO, |sum, term| {
        let powers = forms.iter().zip([term.i, term.j, f.degree - term.degree()]);
        let factors = powers.flat_map(|(form, exponent)| std::iter::repeat_n(form, exponent as usize));
        sum.add(&factors.fold(Poly2::monomial(term.c.clone(), 0, 0), |product, form| product.mul(form, k).unwrap()), k)
    });
    Expanded { field: k.clone(), variables: vec!["x".into(), "y".into(), "z".into()], affine, degree: f.degree }
}
