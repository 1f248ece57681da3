//! For each structure that members can share, the open set of parameter values on which it is that of the generic one.

use super::edge::Assumptions;
use super::equation::Equation;
use super::family::{Centred, Family};
use super::gcd::gcd_of_all;
use super::generic::Generic;
use super::open_set::OpenSet;
use super::projection::{Cover, Shadow};
use super::roots::Roots;
use super::values::Values;
use super::{polygon, standard_basis, view, wild};
use crate::arithmetic::field::Field;
use crate::arithmetic::poly::MultiPoly;
use crate::curve::whole_plane;
use crate::error::{Error, Result};
use crate::limits::Limit;
use crate::options::Options;
use crate::plane;

/// The later attempts draw from billions of values, so only an assumption that is zero could fail them all.
const MOST_ATTEMPTS: u32 = 64;
/// Blowups keep a sparse curve sparse, and assume less than a projection does. So in a small characteristic they have this
/// much work first: some tens of milliseconds.
const WORK_OF_QUICK_BLOWUPS: u64 = 1 << 25;

/// What the members of a family can have in common, over the algebraic closure.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Structure {
    /// The degrees of the curves.
    Degree,
    /// The resolution of one curve at the point.
    Germ,
    /// The degree of one projective curve, and the resolutions of all its singular points.
    Curve,
    /// How many points two projective curves have in common, and with what multiplicities.
    Intersections,
    /// The colength of an ideal at the point.
    LocalQuotient(Ideal),
    /// The colength of an ideal in the affine plane.
    AffineQuotient(Ideal),
}

/// The generators of an ideal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Ideal {
    Curves,
    /// The partial derivatives of the one curve.
    Jacobian,
    /// Those and the curve.
    Tjurina,
}

/// Where members have the generic structure: off the frame, in the open set, and where the method's roots stay apart.
#[derive(Debug)]
pub(super) struct Proof {
    /// Where one of these vanishes, the member lies in another chart, or has a lower degree.
    pub(super) frame: Vec<MultiPoly>,
    open: OpenSet,
    pub(super) method: Method,
}

#[derive(Debug)]
pub(super) enum Method {
    /// The open set says all.
    Plain,
    /// The generic member has a repeated or a common component, and so has every member in the frame.
    Degenerate,
    /// In characteristic 0, germs with the same Milnor number in a family are equisingular (Lê and Ramanujam).
    /// The polynomial vanishes where the multiplicity rises.
    Milnor(Box<Generic>, MultiPoly),
    /// A colength at the origin, from these curves. It can only rise in a special member.
    Local(Vec<Equation>),
    /// A colength in the affine plane. It can only rise in a special member, unless one of these polynomials vanishes.
    Finite([MultiPoly; 2]),
    Cover(Box<Cover>),
    /// One view in which all generic intersections look distinct, or else three.
    Shadows(Vec<Shadow>),
}

impl Proof {
    /// The proof, and values of the parameters for which it holds. There is at least one parameter.
    pub(super) fn new(family: &Family, structure: Structure, options: &Options) -> Result<(Self, Values)> {
        let (deadline, k) = (options.start().deadline, &family.field.with_context(options.start()));
        let mut open = OpenSet::new(family.parameters.len());
        let (frame, curves) = match structure {
            Structure::Germ | Structure::LocalQuotient(_) => {
                let Centred { curves, assumed } = family.centred(k)?;
                (assumed, curves)
            }
            Structure::AffineQuotient(_) => (Vec::new(), family.curves.iter().map(|f| f.0.clone()).collect()),
            _ => (family.top_forms(k)?, Vec::new()),
        };
        let method = match structure {
            Structure::Degree => Method::Plain,
            Structure::Germ => germ(family, &curves[0], &mut open, &options.until(deadline))?,
            Structure::Curve => curve(&family.curves[0], &mut open, k)?,
            Structure::Intersections => intersections(&family.curves, &mut open, k)?,
            Structure::LocalQuotient(ideal) => {
                let generators = ideal.generators(&curves, k)?;
                if common_component(&generators, k)?.order() == Some(0) {
                    standard_basis::keep_colength(&generators, true, &mut open, k)?;
                }
                Method::Local(curves)
            }
            Structure::AffineQuotient(ideal) => {
                let generators = ideal.generators(&curves, k)?;
                standard_basis::keep_colength(&generators, false, &mut open, k)?.map_or(Method::Plain, Method::Finite)
            }
        };
        let mut proof = Self { frame, open, method };
        let values = proof.general_values(family, k)?;
        if let Method::Shadows(views) = &mut proof.method {
            let curves = family.member(&values)?.curves;
            let found = plane::intersections(&curves[0], &curves[1], &options.until(deadline))?;
            let points: usize = found.orbits().iter().map(|(orbit, _)| orbit.degree()).sum();
            let counts = views.iter().map(|view| view.images.count(&values)).collect::<Result<Vec<_>>>()?;
            if let Some(n) = counts.iter().position(|&count| count == points) {
                *views = vec![views.swap_remove(n)];
            }
        }
        Ok((proof, values))
    }

    /// Polynomials in the parameters, off whose zeros and those of the frame the proof holds. The second list has
    /// those at which roots collide.
    pub(super) fn complement(&self, options: &Options, k: &Field) -> Result<[Vec<MultiPoly>; 2]> {
        if let Method::Milnor(milnor, witness) = &self.method {
            let jumps = milnor.exceptions(options)?;
            let list = jumps.conditions().iter().map(|jump| &jump.polynomial).chain([witness]);
            return Ok([list.cloned().collect(), Vec::new()]);
        }
        let collisions = self.roots().map(|roots| roots.apart.complement(k)).collect::<Result<Vec<_>>>()?;
        Ok([self.open.complement(k)?, collisions.concat()])
    }

    fn roots(&self) -> impl Iterator<Item = &Roots> {
        let list: Vec<_> = match &self.method {
            Method::Cover(cover) => vec![&cover.branch_points],
            Method::Shadows(views) => views.iter().map(|view| &view.images).collect(),
            _ => Vec::new(),
        };
        list.into_iter()
    }

    fn general_values(&self, family: &Family, k: &Field) -> Result<Values> {
        'attempts: for attempt in 0..MOST_ATTEMPTS {
            let values = Values::drawn(family.parameters.len(), attempt, k)?;
            for open in self.roots().map(|roots| &roots.apart).chain([&self.open]) {
                if !open.contains(&values)? {
                    continue 'attempts;
                }
            }
            if values.avoid(family.denominators.iter().chain(&self.frame))? {
                return Ok(values);
            }
        }
        Err(Error::Internal("no member of the family is general".into()))
    }
}

impl Ideal {
    fn generators(self, curves: &[Equation], k: &Field) -> Result<Vec<Equation>> {
        Ok(match self {
            Self::Curves => curves.to_vec(),
            Self::Jacobian => curves[0].partials(k)?.into(),
            Self::Tjurina => [&curves[..1], &curves[0].partials(k)?].concat(),
        })
    }
}

fn common_component(list: &[Equation], k: &Field) -> Result<Equation> {
    let list = list.iter().map(|f| f.expanded(k)).collect::<Result<Vec<_>>>()?;
    Equation::new(&gcd_of_all(&list, k)?, k)
}

/// Its components are the repeated ones of the generic member, over the algebraic closure.
pub(super) fn repeated_part(f: &Equation, k: &Field) -> Result<Equation> {
    common_component(&Ideal::Tjurina.generators(std::slice::from_ref(f), k)?, k)
}

fn germ(family: &Family, f: &Equation, open: &mut OpenSet, options: &Options) -> Result<Method> {
    let k = &family.field.with_context(options.start());
    let order = f.order().ok_or_else(whole_plane)?;
    let witness = family.witness(f.form(order), k)?;
    open.avoid(witness.clone());
    if order <= 1 {
        return Ok(Method::Plain);
    }
    if k.characteristic() == 0 {
        let milnor = family.milnor(options)?;
        assume(milnor.assumed.clone(), open);
        return Ok(Method::Milnor(Box::new(milnor), witness));
    }
    // Zariski's criterion, for a tame projection along an axis. That axis may be a component.
    for f in [f.clone(), f.map_exponents(|i, j| (j, i))] {
        let power = f.terms()[0].0;
        let g = f.map_exponents(|i, j| (i - power, j));
        let (_, degree, leading) = &g.terms()[0];
        if *degree < k.characteristic() {
            open.avoid(leading.clone());
            let [_, polar] = g.partials(k)?;
            if power <= 1 && *degree > 0 {
                assume(polygon::multiplicity(&[g, polar], open.x, k)?.1, open);
            }
            return Ok(Method::Plain);
        }
    }
    if repeated_part(f, k)?.order() == Some(0) {
        wild::keep_germ(f, open, k)?;
    }
    Ok(Method::Plain)
}

fn assume(assumed: Assumptions<MultiPoly>, open: &mut OpenSet) {
    assumed.steps.into_iter().chain(assumed.ends).for_each(|c| open.avoid(c));
    assumed.coprime.into_iter().for_each(|pair| open.keep_coprime(pair));
}

fn curve((f, degree): &(Equation, u64), open: &mut OpenSet, k: &Field) -> Result<Method> {
    f.order().ok_or_else(whole_plane)?;
    if *degree > f.degree() + 1 || repeated_part(f, k)?.degree() > 0 {
        return Ok(Method::Degenerate);
    }
    match view::of_low_degree(f, k) {
        Some(axis) => Ok(Method::Cover(Box::new(Cover::new(axis, *degree, open, k)?))),
        None => in_small_characteristic(f, *degree, open, k),
    }
}

/// For a reduced curve whose degrees in x and in y both reach the characteristic. Nothing is assumed in `open` yet.
fn in_small_characteristic(f: &Equation, degree: u64, open: &mut OpenSet, k: &Field) -> Result<Method> {
    let parameters = open.x;
    if parameters == 1 {
        if k.within_work(WORK_OF_QUICK_BLOWUPS, |k| wild::keep_curve(f, degree, open, k))?.is_some() {
            return Ok(Method::Plain);
        }
        // What an abandoned attempt has assumed is dropped.
        *open = OpenSet::new(parameters);
        if let Some(view) = view::of_low_contacts(f, degree, open, k)? {
            match Cover::new(view, degree, open, k) {
                Err(Error::Limit(Limit::Discriminant)) => *open = OpenSet::new(parameters),
                cover => return Ok(Method::Cover(Box::new(cover?))),
            }
        }
    }
    wild::keep_curve(f, degree, open, k).map(|()| Method::Plain)
}

fn intersections(pair: &[(Equation, u64)], open: &mut OpenSet, k: &Field) -> Result<Method> {
    let equations: Vec<_> = pair.iter().map(|f| f.0.clone()).collect();
    let is_degenerate = equations.iter().any(|f| f.order().is_none())
        || pair.iter().all(|(f, degree)| f.degree() < *degree)
        || common_component(&equations, k)?.degree() > 0;
    if is_degenerate { Ok(Method::Degenerate) } else { Shadow::three(pair, open, k).map(Method::Shadows) }
}
