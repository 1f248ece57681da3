//! Spaces, subschemes, points and ideals, and the questions that they make.

use std::rc::Rc;

use super::algebra::{Element, Extent, Order, Ring, divide, join_bases};
use super::value::{Outcome, Unknown};
use crate::arithmetic::field::Elem;
use crate::arithmetic::poly::MultiPoly;
use crate::curve::{Curve, Point};
use crate::error::Error;
use crate::quantities::{COLENGTH, INTERSECTION_MULTIPLICITY, Place, Question};

/// An affine or projective space, by its coordinate ring.
#[derive(Clone, Debug)]
pub(super) struct Space {
    pub(super) ring: Rc<Ring>,
    pub(super) projective: bool,
}

#[derive(Debug)]
pub(super) struct Scheme {
    pub(super) space: Space,
    pub(super) equations: Vec<Element>,
    /// Whether `Curve` made it.
    pub(super) is_curve: bool,
}

#[derive(Debug)]
pub(super) struct PlanePoint {
    pub(super) space: Space,
    /// The last that is not zero is 1, if the point is projective over a field.
    pub(super) coordinates: Vec<Elem>,
    /// The subscheme that the point was made on.
    pub(super) scheme: Option<Rc<Scheme>>,
}

#[derive(Debug)]
pub(super) struct Ideal {
    pub(super) ring: Rc<Ring>,
    pub(super) generators: Vec<Element>,
}

/// A question, with what its reader should be told.
pub(super) type Asked = (Question, Option<String>);

fn invalid(reason: impl Into<String>) -> Unknown {
    Error::Invalid(reason.into()).into()
}

impl Space {
    pub(super) fn dimension(&self) -> usize {
        self.ring.names.len() - usize::from(self.projective)
    }

    pub(super) fn subscheme(&self, equations: &[Element]) -> Outcome<Rc<Scheme>> {
        let equations = equations.iter().map(|f| self.ring.convert(f)).collect::<Outcome<_>>()?;
        Ok(Rc::new(Scheme { space: self.clone(), equations, is_curve: false }))
    }

    pub(super) fn curve(&self, equations: &[Element]) -> Outcome<Rc<Scheme>> {
        let equations = self.subscheme(equations)?.equations.clone();
        Ok(Rc::new(Scheme { space: self.clone(), equations, is_curve: true }))
    }

    pub(super) fn point(&self, coordinates: &[Element], scheme: Option<Rc<Scheme>>) -> Outcome<PlanePoint> {
        let coordinates = coordinates.iter().map(|c| self.ring.convert(c)?.as_constant());
        let mut coordinates: Vec<_> = coordinates.collect::<Outcome<_>>()?;
        if self.projective && coordinates.len() == self.dimension() {
            coordinates.push(Elem::ONE);
        }
        if coordinates.len() != self.ring.names.len() {
            return Err(invalid(format!("the point needs {} coordinates", self.ring.names.len())));
        }
        if self.projective && self.ring.base.extent != Extent::Integers {
            let last = coordinates.iter().rfind(|c| !c.is_zero()).ok_or_else(|| invalid("(0:0:0) is not a point"))?;
            coordinates = coordinates.iter().map(|c| divide(c, last, self.ring.field())).collect::<Outcome<_>>()?;
        }
        Ok(PlanePoint { space: self.clone(), coordinates, scheme })
    }
}

impl PlanePoint {
    pub(super) fn elements(&self) -> Vec<Element> {
        let constants = Ring::new(self.space.ring.base.clone(), Vec::new());
        self.coordinates.iter().map(|c| constants.constant(c.clone())).collect()
    }
}

/// The curve of `f` in the plane whose coordinate ring is `ring`.
fn curve(f: &Element, ring: &Rc<Ring>) -> Outcome<Curve> {
    Ok(Rc::unwrap_or_clone(ring.convert(f)?.poly).into_curve(&ring.names, ring.field())?)
}

impl Scheme {
    /// The equation of a plane curve.
    pub(super) fn equation(&self) -> Outcome<&Element> {
        match (self.space.dimension(), &self.equations[..]) {
            (2, [f]) => Ok(f),
            (2, all) => Err(Unknown::because(format!("a subscheme with {} equations is not a plane curve", all.len()))),
            (n, _) => Err(Unknown::because(format!("the space has dimension {n}, and only plane curves are read"))),
        }
    }

    pub(super) fn contains(&self, point: &PlanePoint) -> Outcome<bool> {
        if point.coordinates.len() != self.space.ring.names.len() {
            return Err(invalid("the point lies in another space"));
        }
        self.equations.iter().try_fold(true, |all, f| Ok(all && f.at(&point.elements())?.poly.is_zero()))
    }

    /// This curve and `other`, in the plane over a field that holds both and `ring`'s coefficients.
    pub(super) fn pair(&self, other: &Self, ring: &Ring) -> Outcome<(Space, [Curve; 2])> {
        let (f, g) = (self.equation()?, other.equation()?);
        if f.ring.names != g.ring.names {
            let (ours, theirs) = (f.ring.names.join(", "), g.ring.names.join(", "));
            return Err(invalid(format!("the curves lie in different planes, one in {ours} and one in {theirs}")));
        }
        let ring = f.ring.over(join_bases(join_bases(&f.ring.base, &g.ring.base)?, &ring.base)?);
        Ok((Space { ring: ring.clone(), ..self.space }, [curve(f, &ring)?, curve(g, &ring)?]))
    }

    pub(super) fn meeting(&self, other: &Self, at: &PlanePoint) -> Outcome<Question> {
        let (space, [f, g]) = self.pair(other, &at.space.ring)?;
        if at.space.projective != space.projective {
            return Err(invalid("of the point and the curves, one is affine and the other projective"));
        }
        if space.ring.base.extent == Extent::Integers {
            return Err(Unknown::because("the curves are over the integers, not over a field"));
        }
        let point = Point { field: f.field.clone(), coordinates: space.point(&at.elements(), None)?.coordinates };
        Ok(Question::new(&INTERSECTION_MULTIPLICITY, [f, g], Place::Point(point)))
    }

    /// The closure of a hypersurface, with the new coordinate at place `chart`.
    pub(super) fn projective_closure(&self, chart: usize, space: Option<&Space>) -> Outcome<Rc<Self>> {
        let f = self.equation()?;
        let standard = Ring::new(f.ring.base.clone(), (0..3).map(|n| format!("x{n}")).collect());
        let space = space.cloned().unwrap_or(Space { ring: standard, projective: true });
        if self.space.projective || !space.projective || space.dimension() != 2 || chart > 2 {
            return Err(Unknown::unread("this projective closure"));
        }
        let places = [0, 1].map(|n| Some(n + usize::from(n >= chart)));
        space.subscheme(&[space.ring.import(f, &places)?.homogenized(chart)?])
    }

    /// The part of a projective curve where coordinate `chart` is 1.
    pub(super) fn affine_patch(&self, chart: usize, space: Option<&Space>) -> Outcome<Rc<Self>> {
        let f = self.equation()?;
        let others = f.ring.names.iter().enumerate().filter(|name| name.0 != chart).map(|name| name.1.clone());
        let standard = Ring::new(f.ring.base.clone(), others.collect());
        let space = space.cloned().unwrap_or(Space { ring: standard, projective: false });
        if !self.space.projective || space.projective || space.dimension() != 2 || chart > 2 {
            return Err(Unknown::unread("this affine patch"));
        }
        let mut images = space.ring.generators()?;
        images.insert(chart, space.ring.constant(Elem::ONE));
        space.subscheme(&[f.at(&images)?])
    }
}

impl Ideal {
    pub(super) fn new(ring: &Rc<Ring>, generators: &[Element]) -> Outcome<Rc<Self>> {
        if ring.symbolic || ring.names.is_empty() {
            return Err(Unknown::unread("an ideal outside a polynomial ring"));
        }
        let generators = generators.iter().map(|f| ring.convert(f)).collect::<Outcome<_>>()?;
        Ok(Rc::new(Self { ring: ring.clone(), generators }))
    }

    /// The two curves that generate the ideal.
    pub(super) fn curves(&self) -> Outcome<[Curve; 2]> {
        if self.ring.names.len() != 2 {
            let count = self.ring.names.len();
            return Err(Unknown::because(format!("the ring has {count} variables, and only plane curves are read")));
        }
        let mut distinct: Vec<&Element> = Vec::new();
        for f in self.generators.iter().filter(|f| !f.poly.is_zero()) {
            if distinct.iter().all(|kept| kept.poly != f.poly) {
                distinct.push(f);
            }
            if distinct.len() > 2 {
                return Err(Unknown::because("the ideal has more than two generators, so it is not a pair of curves"));
            }
        }
        let zero = self.ring.element(MultiPoly::ZERO);
        let [f, g] = [0, 1].map(|n| curve(distinct.get(n).unwrap_or(&&zero), &self.ring));
        Ok([f?, g?])
    }

    /// What `vector_space_dimension` asks, which depends on the term order.
    pub(super) fn colength(&self) -> Outcome<Asked> {
        let [f, g] = self.curves()?;
        if self.ring.base.extent == Extent::Integers {
            return Err(Unknown::because("the ideal is over the integers, not over a field"));
        }
        match &self.ring.order {
            Order::Local => Ok((Question::at_origin(&INTERSECTION_MULTIPLICITY, [f, g]), None)),
            Order::Global(name) => {
                let warning = format!(
                    "the term order {name} is global, so vector_space_dimension() sums over the whole affine plane; \
                     order='negdegrevlex' counts at the origin alone"
                );
                Ok((Question::new(&COLENGTH, [f, g], Place::AffinePlane), Some(warning)))
            }
            Order::Other(unknown) => Err(unknown.clone()),
        }
    }
}
