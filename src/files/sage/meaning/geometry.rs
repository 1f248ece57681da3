//! Spaces, subschemes, points and ideals.

use std::rc::Rc;

use super::algebra::{Element, Extent, Order, Ring, join_bases};
use super::unknown::{Outcome, Unknown};
use crate::arithmetic::field::Elem;
use crate::curve::{Expanded, Point};
use crate::error::Error;

/// An affine or projective space, by its coordinate ring.
#[derive(Clone, Debug)]
pub(crate) struct Space {
    pub(crate) ring: Rc<Ring>,
    pub(crate) projective: bool,
}

#[derive(Debug)]
pub(crate) struct Scheme {
    pub(crate) space: Space,
    pub(crate) equations: Vec<Element>,
    /// Whether `Curve` made it.
    pub(super) is_curve: bool,
}

#[derive(Debug)]
pub(crate) struct PlanePoint {
    pub(crate) space: Space,
    /// The last that is not zero is 1, if the point is projective over a field.
    pub(crate) coordinates: Vec<Element>,
    /// The subscheme that the point was made on.
    pub(super) scheme: Option<Rc<Scheme>>,
}

#[derive(Debug)]
pub(crate) struct Ideal {
    pub(crate) ring: Rc<Ring>,
    pub(crate) generators: Vec<Element>,
    /// False if Sage has other generators for it, such as a Gröbner basis.
    pub(super) is_as_given: bool,
}

fn invalid(reason: impl Into<String>) -> Unknown {
    Error::Invalid(reason.into()).into()
}

impl Space {
    pub(super) fn dimension(&self) -> usize {
        self.ring.names.len() - usize::from(self.projective)
    }

    pub(crate) fn subscheme(&self, equations: &[Element]) -> Outcome<Rc<Scheme>> {
        let equations = equations.iter().map(|f| self.ring.convert(f)).collect::<Outcome<_>>()?;
        Ok(Rc::new(Scheme { space: self.clone(), equations, is_curve: false }))
    }

    pub(super) fn curve(&self, equations: &[Element]) -> Outcome<Rc<Scheme>> {
        let equations = self.subscheme(equations)?.equations.clone();
        Ok(Rc::new(Scheme { space: self.clone(), equations, is_curve: true }))
    }

    pub(crate) fn plane_curve(&self, f: &Element) -> Outcome<Expanded> {
        let f = self.ring.convert(f)?;
        if f.has_parameters() {
            return Err(Unknown::because("this is not computed for a curve that depends on a parameter"));
        }
        Ok(Expanded::new(Rc::unwrap_or_clone(f.poly), &self.ring.names, self.ring.field())?)
    }

    pub(crate) fn plane_point(&self, coordinates: &[Element]) -> Outcome<Point> {
        let coordinates =
            self.point(coordinates, None)?.coordinates.iter().map(Element::as_constant).collect::<Outcome<_>>()?;
        Ok(Point { field: self.ring.field().clone(), coordinates })
    }

    pub(crate) fn point(&self, coordinates: &[Element], scheme: Option<Rc<Scheme>>) -> Outcome<PlanePoint> {
        let (constants, k) = (Ring::new(self.ring.base.clone(), Vec::new()), self.ring.field());
        if coordinates.iter().any(|c| c.degree() > 0 && !constants.covers(&c.ring)) {
            return Err(Unknown::because("a number was expected, not a polynomial"));
        }
        let mut coordinates: Vec<_> = coordinates.iter().map(|c| constants.convert(c)).collect::<Outcome<_>>()?;
        if self.projective && coordinates.len() == self.dimension() {
            coordinates.push(constants.constant(Elem::ONE));
        }
        if coordinates.len() != self.ring.names.len() {
            return Err(invalid(format!("the point needs {} coordinates", self.ring.names.len())));
        }
        if self.projective && self.ring.base.extent != Extent::Integers {
            let last =
                coordinates.iter().rfind(|c| !c.poly.is_zero()).ok_or_else(|| invalid("(0:0:0) is not a point"))?;
            let last = last.fraction()?;
            coordinates =
                coordinates.iter().map(|c| constants.quotient(c.fraction()?.div(&last, k)?)).collect::<Outcome<_>>()?;
        }
        Ok(PlanePoint { space: self.clone(), coordinates, scheme })
    }
}

impl PlanePoint {
    /// Whether both lie in one space over a field, so that they are equal just if their coordinates are.
    pub(super) fn is_beside(&self, other: &Self) -> bool {
        let (ours, theirs) = (&self.space, &other.space);
        ours.projective == theirs.projective
            && ours.ring.base.parameters == theirs.ring.base.parameters
            && ours.ring.is_same(&theirs.ring)
            && ours.ring.base.extent != Extent::Integers
    }
}

/// The plane of `curves`, over a field that holds their coefficients and the coordinates of `point`.
pub(crate) fn common_plane(curves: &[Rc<Scheme>], point: Option<&PlanePoint>) -> Outcome<Space> {
    let first = &curves[0].space;
    let mut base = &first.ring.base;
    for curve in curves {
        let ring = &curve.equation()?.ring;
        if ring.names != first.ring.names {
            let (ours, theirs) = (first.ring.names.join(", "), ring.names.join(", "));
            return Err(invalid(format!("the curves lie in different planes, one in {ours} and one in {theirs}")));
        }
        base = join_bases(base, &ring.base)?;
    }
    if let Some(point) = point {
        base = join_bases(base, &point.space.ring.base)?;
        if point.space.projective != first.projective {
            return Err(invalid("of the point and the curves, one is affine and the other projective"));
        }
    }
    if base.extent == Extent::Integers {
        return Err(Unknown::because("the curves are over the integers, not over a field"));
    }
    Ok(Space { ring: first.ring.over(base), ..*first })
}

impl Scheme {
    /// The equation of a plane curve.
    pub(crate) fn equation(&self) -> Outcome<&Element> {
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
        self.equations.iter().try_fold(true, |all, f| Ok(all && f.at(&point.coordinates)?.poly.is_zero()))
    }

    /// The curve of one of the equations.
    pub(super) fn part(&self, f: &Element) -> Outcome<Rc<Self>> {
        self.space.curve(std::slice::from_ref(f))
    }

    /// What `Curve` makes of `equations` in `space` if this is a curve, and otherwise the subscheme.
    fn alike(&self, space: &Space, equations: &[Element]) -> Outcome<Rc<Self>> {
        if self.is_curve { space.curve(equations) } else { space.subscheme(equations) }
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
        // Sage homogenises the reduced Gröbner basis.
        self.alike(&space, &[space.ring.import(&f.monic()?, &places)?.homogenized(chart)?])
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
        self.alike(&space, &[f.at(&images)?])
    }
}

impl Ideal {
    pub(crate) fn new(ring: &Rc<Ring>, generators: &[Element]) -> Outcome<Rc<Self>> {
        if ring.symbolic || ring.names.is_empty() {
            return Err(Unknown::unread("an ideal outside a polynomial ring"));
        }
        let generators = generators.iter().map(|f| ring.convert(f)).collect::<Outcome<_>>()?;
        Ok(Rc::new(Self { ring: ring.clone(), generators, is_as_given: true }))
    }

    /// The generators as Sage has them.
    pub(super) fn given_generators(&self) -> Outcome<Vec<Element>> {
        let unknown = || Unknown::because("the generators that Sage has for this ideal are not known");
        self.is_as_given.then(|| self.generators.clone()).ok_or_else(unknown)
    }

    /// The same ideal with other generators, which are not known.
    pub(super) fn regenerated(&self) -> Rc<Self> {
        Rc::new(Self { ring: self.ring.clone(), generators: self.generators.clone(), is_as_given: false })
    }

    /// The ideal that the same generators give in `ring`.
    pub(super) fn moved(&self, ring: &Rc<Ring>) -> Outcome<Rc<Self>> {
        // Other generators give the same ideal only over the same field, and a local basis only near the origin.
        let keeps_order = matches!(self.ring.order, Order::Global(_)) || self.ring.order.counts_like(&ring.order);
        let keeps_field = self.ring.field().characteristic() == ring.field().characteristic();
        if self.is_as_given || !(keeps_order && keeps_field && self.ring.names == ring.names) {
            return Self::new(ring, &self.given_generators()?);
        }
        Ok(Self::new(ring, &self.generators)?.regenerated())
    }
}
