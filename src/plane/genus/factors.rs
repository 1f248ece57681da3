//! The components of a curve from its formula: factor by factor, and through the substitutions that it shows.

use super::classes;
use super::component::Component;
use crate::arithmetic::circuit::Program;
use crate::arithmetic::field::Field;
use crate::arithmetic::poly::Poly2;
use crate::curve::{Curve, Expanded};
use crate::error::{Error, Result};
use crate::limits::MAX_EXPONENT;
use crate::plane::structure::{HIGHEST_DEGREE, Shape, Substituted, in_reach, straightened};

/// `None` if the formula shows nothing that its terms do not, or if a component may be repeated.
/// A factor that has no shape goes to `of_terms`.
pub(super) fn components(
    f: &Curve,
    of_terms: impl Fn(&Expanded) -> Result<Vec<Component>>,
    k: &Field,
) -> Result<Option<Vec<Component>>> {
    let Some(program) = f.affine_source(k)? else { return Ok(None) };
    let (factors, mut found) = (program.factors(program.outputs[0]), Vec::<(usize, Vec<Component>)>::new());
    let terms = |step: usize| Ok::<_, Error>(program.part(&[step]).expand(k)?.swap_remove(0).into_poly2());
    if factors.iter().any(|&(_, exponent)| exponent > 1) {
        return Ok(None);
    }
    for &(step, _) in &factors {
        let own = match in_reach(of_factor(&program, step, k))? {
            Some(own) => own,
            None if factors.len() == 1 => return Ok(None),
            None => match of_terms(&Expanded::affine(f.field.clone(), Default::default(), terms(step)?)) {
                // The whole curve has the better message.
                Err(Error::Invalid(_)) => return Ok(None),
                own => own?,
            },
        };
        for (other, theirs) in found.iter().filter(|(_, theirs)| theirs.iter().any(|orbit| own.contains(orbit))) {
            if !are_coprime([(&terms(step)?, &own), (&terms(*other)?, theirs)], k)? {
                return Ok(None);
            }
        }
        found.push((step, own));
    }
    let mut all: Vec<_> = found.into_iter().flat_map(|(_, own)| own).collect();
    let affine = degree(&all);
    let whole = if f.variables.len() == 3 { f.degree(k)?.into() } else { affine };
    all.extend((whole == affine + 1).then_some(Component::lines(1)));
    Ok(((1..=HIGHEST_DEGREE.into()).contains(&whole) && degree(&all) == whole).then_some(all))
}

fn degree(components: &[Component]) -> u128 {
    components.iter().map(|orbit| u128::from(orbit.count) * u128::from(orbit.degree)).sum()
}

fn are_coprime([(f, ours), (g, theirs)]: [(&Poly2, &Vec<Component>); 2], k: &Field) -> Result<bool> {
    // Irreducible polynomials need no gcd.
    if ours.len() + theirs.len() == 2 {
        Ok(f.unit_normal(k) != g.unit_normal(k))
    } else {
        Ok(f.gcd(g, k)?.degree() == 0)
    }
}

fn of_factor(program: &Program, step: usize, k: &Field) -> Result<Option<Vec<Component>>> {
    let Some(shape) = Shape::of(program, step, k)? else { return Ok(None) };
    let cyclic = |shape: &Shape| if shape.has_powers() { in_reach(classes::cyclic(shape, k)) } else { Ok(None) };
    if let Some(found) = cyclic(&shape)? {
        return Ok(Some(found));
    }
    // Terms that no expansion can hold are seen only here.
    let is_past_expansion = shape.has_terms_above(MAX_EXPONENT);
    let changed = straightened(&shape, k)?.or(is_past_expansion.then_some(Substituted { shape, is_linear: true }));
    let Some(Substituted { shape, is_linear }) = changed else { return Ok(None) };
    let Some(whole) = program.part(&[step]).degree(k)? else { return Ok(None) };
    let mut found = cyclic(&shape)?;
    if found.is_none()
        && let Some(f) = shape.expanded(k)?.filter(|f| f.degree() > 0)
    {
        found = classes::of_terms(&f, k)?;
    }
    Ok(match found.as_deref() {
        // A projective change may have sent a component to infinity.
        Some(all) if is_linear => (degree(all) == whole.into()).then(|| all.to_vec()),
        // Conjugates have one degree.
        Some(&[orbit]) => Some(vec![Component { degree: whole / orbit.count, ..orbit }]),
        _ => None,
    })
}
