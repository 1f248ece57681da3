//! From a query to the question that it asks.

use std::collections::HashSet;
use std::rc::Rc;

use crate::curve::{Curve, Point};
use crate::error::Error;
use crate::families::Family;
use crate::files::sage::meaning::{
    Element, Extent, Ideal, Order, Outcome, PlanePoint, Query, Scheme, Space, Subject, Unknown, common_plane,
};
use crate::files::{Entry, imperfect_field};
use crate::places::counting::over_extension;
use crate::quantities::{
    COLENGTH, GENUS, INTERSECTION_MULTIPLICITY, IS_IRREDUCIBLE, Kind, Place, Quantity, Question, TANGENT_CONE,
};

pub(super) fn entry(query: Query) -> Entry {
    let mut warnings = Vec::from_iter(query.warning.map(String::from));
    let question = query.subject.and_then(|subject| about(&subject, &mut warnings));
    let question = question.map_err(|cause| {
        let cause = cause.at(query.line);
        warnings.clear();
        if let Error::Limit(_) = *cause.cause {
            warnings.push(format!("the limit was reached on line {}", cause.line));
        }
        cause.error()
    });
    let call = query.call.as_deref().map(String::from);
    Entry { call, iteration: query.iteration, warnings, ..Entry::new(query.line, question) }
}

fn about(subject: &Subject, warnings: &mut Vec<String>) -> Outcome<Question> {
    let (stand_in, circuits, ring) = match subject {
        Subject::Ideal(ideal) => return colength(ideal, warnings),
        Subject::Curves { quantity, curves, point } => return about_curves(quantity, curves, point.as_deref()),
        Subject::Extended(subject, degree) => {
            let question = about(subject, warnings)?;
            return Ok(Question { curves: vec![over_extension(&question.curves[0], *degree)?], ..question });
        }
        Subject::Unexpanded(stand_in, circuits, ring) => (&**stand_in, circuits, ring),
    };
    let mut question = about(stand_in, warnings)?;
    let curves = circuits.iter().map(|f| Curve::from_circuit(f.clone(), &ring.names, None, ring.field()));
    question.curves = curves.collect::<Result<_, _>>()?;
    if let Subject::Ideal(_) = stand_in {
        question.quantity = colength_of(question.curves.len(), &question.place);
    }
    Ok(question)
}

pub(super) fn about_curves(
    quantity: &'static Quantity,
    curves: &[Rc<Scheme>],
    point: Option<&PlanePoint>,
) -> Outcome<Question> {
    let plane = common_plane(curves, point)?;
    let is_list = matches!(quantity.kind, Kind::Points | Kind::Curves) && *quantity != TANGENT_CONE;
    let (is_larger, has_parameters) =
        (plane.ring.base.extent == Extent::Larger, !plane.ring.base.parameters.is_empty());
    if (is_list || *quantity == IS_IRREDUCIBLE) && is_larger
        || quantity.counts_points() && (is_larger || has_parameters)
    {
        return Err(Unknown::because("the answer depends on the field, whose elements are not all read"));
    }
    let place = match point {
        // The genus and the places are those of the closure.
        None if plane.projective || quantity.kind == Kind::Integer || quantity.counts_places() => {
            Place::ProjectivePlane
        }
        None => Place::AffinePlane,
        Some(_) => Place::Point(Point::origin(plane.ring.field())),
    };
    let equations = curves.iter().map(|curve| curve.equation()).collect::<Outcome<Vec<_>>>()?;
    question(quantity, &plane, &equations, place, point.map_or(&[], |point| &point.coordinates))
}

/// With `coordinates`, the place is the point that has them.
fn question(
    quantity: &'static Quantity,
    plane: &Space,
    equations: &[&Element],
    place: Place,
    coordinates: &[Element],
) -> Outcome<Question> {
    let ring = &plane.ring;
    let all: Vec<_> = equations.iter().copied().chain(coordinates).map(|f| ring.convert(f)).collect::<Outcome<_>>()?;
    if matches!(place, Place::Point(_)) && all.iter().any(Element::has_parameters) {
        let mut curves = all.iter().map(Element::fraction).collect::<Outcome<Vec<_>>>()?;
        let point = curves.split_off(equations.len());
        let family = Family::new(ring.field(), &ring.names, &ring.base.parameters, curves, Some(point))?;
        return Ok(Question::of_family(quantity, family, place));
    }
    if let [f] = &all[..]
        && *quantity == GENUS
        && f.has_parameters()
    {
        if let Some(caveat) = imperfect_field(ring.field().characteristic(), f.degree()) {
            return Err(Unknown::because(caveat));
        }
        let family = Family::new(ring.field(), &ring.names, &ring.base.parameters, vec![f.fraction()?], None)?;
        return Ok(Question::of_family(quantity, family, place));
    }
    let place = if coordinates.is_empty() { place } else { Place::Point(plane.plane_point(coordinates)?) };
    let curves =
        all[..equations.len()].iter().map(|f| plane.plane_curve(f).map(Curve::from)).collect::<Outcome<Vec<_>>>()?;
    Ok(Question::new(quantity, curves, place))
}

/// The length of the quotient by `ideal`. For two curves at a point that is their intersection multiplicity.
fn length(ideal: &Ideal, place: Place) -> Outcome<Question> {
    let (plane, count) = (Space { ring: ideal.ring.clone(), projective: false }, ideal.ring.names.len());
    if count != 2 {
        return Err(Unknown::because(format!("the ring has {count} variables, and only plane curves are read")));
    }
    let mut distinct: Vec<&Element> = ideal.generators.iter().filter(|f| !f.poly.is_zero()).collect();
    let mut seen = HashSet::new();
    distinct.retain(|f| seen.insert(f.poly.terms()));
    let zero = ideal.ring.constant(Default::default());
    distinct.resize(distinct.len().max(2), &zero);
    question(colength_of(distinct.len(), &place), &plane, &distinct, place, &[])
}

/// What the length of the quotient by so many polynomials is called.
fn colength_of(count: usize, place: &Place) -> &'static Quantity {
    if count == 2 && matches!(place, Place::Point(_)) { &INTERSECTION_MULTIPLICITY } else { &COLENGTH }
}

pub(super) fn at_origin(ideal: &Ideal) -> Outcome<Question> {
    length(ideal, Place::Point(Point::origin(ideal.ring.field())))
}

/// What `vector_space_dimension` asks, which depends on the term order.
fn colength(ideal: &Ideal, warnings: &mut Vec<String>) -> Outcome<Question> {
    if ideal.ring.base.extent == Extent::Integers {
        return Err(Unknown::because("the ideal is over the integers, not over a field"));
    }
    match &ideal.ring.order {
        Order::Local => at_origin(ideal),
        Order::Global(name) => {
            warnings.push(format!(
                "the term order {name} is global, so vector_space_dimension() sums over the whole affine plane; \
                 order='negdegrevlex' counts at the origin alone"
            ));
            length(ideal, Place::AffinePlane)
        }
        Order::Other(unknown) => Err(unknown.clone()),
    }
}
