//! The members of a family that are like the generic one, and the few that may not be.

use std::sync::Arc;

use super::condition::{Condition, irreducible_factors};
use super::equation::Equation;
use super::family::{Family, Member};
use super::proof::{Method, Proof, Structure};
use super::ring::Coefficient;
use super::values::Values;
use crate::arithmetic::field::Field;
use crate::arithmetic::poly::Poly;
use crate::curve::{Curve, Point};
use crate::error::{Error, Result};
use crate::options::Options;
use crate::plane;

/// So many members are tried, for one that is smooth.
const TRIES_FOR_A_SMOOTH_MEMBER: u32 = 2;

/// The members that have the [`Structure`] of the generic one.
#[derive(Debug)]
pub(crate) struct Stratum {
    family: Arc<Family>,
    structure: Structure,
    /// One of them. Whatever the structure determines has its generic value here.
    pub(crate) general: Member,
    /// Absent if the general member was found without one.
    proof: Option<Proof>,
}

/// All members outside a [`Stratum`], and perhaps some inside.
#[derive(Debug)]
pub(crate) struct Boundary {
    /// With one parameter: the member at a root of each irreducible polynomial.
    pub(crate) special: Option<Vec<Special>>,
    /// With several: coprime polynomials off whose zeros all members exist and lie in the stratum.
    pub(crate) conditions: Vec<Condition>,
    /// Where there is no member.
    pub(crate) undefined: Vec<Condition>,
}

#[derive(Debug)]
pub(crate) struct Special {
    pub(crate) condition: Condition,
    pub(crate) member: Member,
    pub(crate) reduction: Option<Reduction>,
}

/// A member over a number field, modulo a large prime.
#[derive(Debug)]
pub(crate) enum Reduction {
    /// It is proved to have the structure of the member.
    Faithful(Member),
    /// It is at least as special as the member. So if it is like the generic one, the member is too.
    Bound(Member),
}

impl Stratum {
    /// The family has as many curves as the structure takes, and a point if it needs one.
    pub(crate) fn new(family: &Arc<Family>, structure: Structure, options: &Options) -> Result<Self> {
        let deadline = options.start().deadline;
        let k = &family.field.with_context(options.start());
        let stratum = |general, proof| Self { family: family.clone(), structure, general, proof };
        if family.parameters.is_empty() {
            return Ok(stratum(family.member(&Values::new(Vec::new(), k.clone()))?, None));
        }
        if structure == Structure::Curve
            && let Some(member) = smooth_member(family, k, &options.until(deadline))?
        {
            return Ok(stratum(member, None));
        }
        let (proof, values) = Proof::new(family, structure, &options.until(deadline))?;
        Ok(stratum(family.member(&values)?, Some(proof)))
    }

    /// False if the generic member has a repeated component, and the proof shows no more than that.
    pub(crate) fn is_reduced(&self) -> bool {
        self.proof.as_ref().is_none_or(|proof| !matches!(proof.method, Method::Degenerate))
    }

    pub(crate) fn boundary(&self, options: &Options) -> Result<Boundary> {
        let (family, deadline) = (&*self.family, options.start().deadline);
        let k = &family.field.with_context(options.start());
        if family.parameters.is_empty() {
            return Ok(Boundary { special: Some(Vec::new()), conditions: Vec::new(), undefined: Vec::new() });
        }
        let proof = match &self.proof {
            Some(proof) => proof,
            None => &Proof::new(family, self.structure, &options.until(deadline))?.0,
        };
        let [assumed, collisions] = proof.complement(&options.until(deadline), k)?;
        let lists = [&family.denominators, &proof.frame, &assumed, &collisions];
        if family.parameters.len() > 1 {
            let all = lists.into_iter().flatten().cloned().collect();
            return Ok(Boundary {
                special: None,
                conditions: family.conditions(all, k)?,
                undefined: family.conditions(lists[0].clone(), k)?,
            });
        }
        let (mut special, mut undefined) = (Vec::new(), Vec::new());
        for (p, source) in irreducible_factors(&lists, k)? {
            let (condition, root) = (family.condition(p.to_sparse(k)?), Values::root(&p, k));
            if source == 0 {
                undefined.push(condition);
                continue;
            }
            let reduction = match (source > 1).then(|| reduction(family, proof, (&p, source == 3), &root, k)) {
                Some(Err(Error::Unsupported(_))) | None => None,
                Some(found) => found?,
            };
            special.push(Special { condition, member: family.member(&root)?, reduction });
        }
        Ok(Boundary { special: Some(special), conditions: Vec::new(), undefined })
    }
}

/// A smooth member of the full degree, if one is quickly found. The generic member is then smooth too.
fn smooth_member(family: &Family, k: &Field, options: &Options) -> Result<Option<Member>> {
    let (deadline, frame) = (options.start().deadline, family.top_forms(k)?);
    for attempt in 0..TRIES_FOR_A_SMOOTH_MEMBER {
        let values = Values::drawn(family.parameters.len(), attempt, k)?;
        if values.avoid(family.denominators.iter().chain(&frame))? {
            let member = family.member(&values)?;
            match plane::genus(&member.curves[0], &options.until(deadline)) {
                Ok(found) if found.delta() == 0 => return Ok(Some(member)),
                Ok(_) | Err(Error::Invalid(_)) => {}
                Err(error) => return Err(error),
            }
        }
    }
    Ok(None)
}

/// The member at a `root` of `p` modulo a prime, where that tells something. The flag says whether `p` marks a collision.
fn reduction(
    family: &Family,
    proof: &Proof,
    (p, is_collision): (&Poly, bool),
    root: &Values,
    k: &Field,
) -> Result<Option<Reduction>> {
    if !matches!(proof.method, Method::Cover(_) | Method::Shadows(_) | Method::Local(_) | Method::Finite(_)) {
        return Ok(None);
    }
    let Some(values) = root.reduced(k)? else { return Ok(None) };
    if let Method::Local(centred) = &proof.method {
        let field = values.field.with_context(Default::default());
        let curve =
            |f: &Equation| Ok(Curve::affine(field.clone(), ["x", "y"].map(String::from), f.specialised(&values)?));
        let curves = centred.iter().map(curve).collect::<Result<_>>()?;
        return Ok(Some(Reduction::Bound(Member { curves, point: Point::origin(&field) })));
    }
    let Some(member) = family.member_of_full_degree(&values)? else { return Ok(None) };
    Ok(match &proof.method {
        Method::Cover(cover) => {
            (is_collision && cover.reduces_well(p, &values, k)?).then_some(Reduction::Faithful(member))
        }
        Method::Shadows(views) if is_collision && views.len() == 1 && views[0].reduces_well(p, &values, k)? => {
            Some(Reduction::Faithful(member))
        }
        Method::Finite(leading) if !values.avoid(leading)? => None,
        _ => Some(Reduction::Bound(member)),
    })
}
