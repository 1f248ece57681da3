//! Calls that ask for a quantity: what they are about, what they give back, and whether Sage may refuse them.

use std::rc::Rc;

use super::algebra::{Extent, Order, join_bases};
use super::answers::test;
use super::geometry::{PlanePoint, Scheme, Space, common_plane};
use super::interpreter::{Interpreter, Pass};
use super::trace::{Query, Subject};
use super::unexpanded::unexpanded_subject;
use super::value::{Arguments, Outcome, Unknown, Value, required};
use crate::files::sage::text::ast::Name;
use crate::quantities::Formula;
use crate::quantities::{self as table, Arity, Kind, Quantity, Scope};

/// The longest text of a value that names a pass of a loop.
const MAX_LABEL: usize = 30;

const LIST_AS_POINT: &str = "Sage needs a point object here, such as A(0, 0); the list is read as one";

/// The quantity that `receiver.method(...)` asks for.
pub(super) fn quantity_of(receiver: &Value, method: &str) -> Option<&'static Quantity> {
    match (receiver.stand_in(), method) {
        (Value::Scheme(scheme), "rational_points") if scheme.equations.len() == 2 => Some(&table::INTERSECTION_POINTS),
        (Value::Scheme(scheme), "rational_points") if scheme.equations.len() == 1 => Some(&table::RATIONAL_POINTS),
        (_, "rational_parameterization") => Some(&table::PARAMETRIZATION),
        // A polynomial in one variable has this method too.
        (Value::Element(_), "is_irreducible") => None,
        _ => Quantity::in_sage(method),
    }
}

impl Interpreter {
    /// Records a query, and returns its number.
    fn ask(
        &mut self,
        line: usize,
        call: Option<&str>,
        subject: Outcome<Subject>,
        warning: Option<&'static str>,
    ) -> usize {
        let line = self.call_line.unwrap_or(line);
        self.charge(64 + 4 * self.loops.len() as u64);
        let (subject, iteration) = (subject.map_err(|cause| cause.at(line)), self.iteration());
        self.trace.queries.push(Query { line, call: call.map(Name::from), iteration, subject, warning });
        self.trace.count += 1;
        self.trace.count - 1
    }

    /// Records a query that cannot be read.
    pub(crate) fn refuse(&mut self, line: usize, call: Option<&str>, cause: &Unknown) {
        self.ask(line, call, Err(cause.clone()), None);
    }

    /// The values of the variables of the loops in progress, or the number of the pass where they are long.
    fn iteration(&self) -> Option<String> {
        let name = |pass: &Pass| {
            let named = |(name, value): &(Name, Value)| {
                Some(format!("{name} = {}", self.label(value).filter(|text| text.len() <= MAX_LABEL)?))
            };
            let mut parts: Vec<_> = pass.variables.iter().filter_map(named).collect();
            parts.extend((parts.len() < pass.variables.len().max(1)).then(|| format!("pass {}", pass.number)));
            parts
        };
        (!self.loops.is_empty()).then(|| self.loops.iter().flat_map(name).collect::<Vec<_>>().join(", "))
    }

    /// A call of `method`, which gives `quantity`.
    pub(super) fn query(
        &mut self,
        quantity: &'static Quantity,
        (receiver, method): (&Value, &str),
        arguments: &Outcome<Arguments>,
        line: usize,
    ) -> Value {
        let mut warning = None;
        let given = arguments.as_ref().map_err(Clone::clone);
        let subject = given.and_then(|given| {
            let mut subject =
                |receiver: &Value, given: &Arguments| self.subject(quantity, (receiver, method), given, &mut warning);
            match given.values().chain([receiver]).any(Value::is_unexpanded) {
                true => unexpanded_subject(receiver, given, subject),
                false => subject(receiver, given),
            }
        });
        let is_answered =
            subject.as_ref().ok().filter(|_| self.trying > 0).and_then(|subject| self.is_answered(subject));
        self.hazards += usize::from(is_answered != Some(true) || warning.is_some());
        let items = match &subject {
            Ok(Subject::Curves { curves, .. }) if *quantity == table::RATIONAL_POINTS => self.all_points(&curves[0]),
            Ok(Subject::Curves { curves, .. }) if quantity.kind == Kind::Points => self.rational_points(curves),
            Ok(_) => Err(Unknown::because("it depends on the answer to another query")),
            Err(cause) => {
                self.release(arguments.iter().flat_map(Arguments::values).chain([receiver]), cause);
                if receiver.known().is_err() {
                    // It may be a method of a class in the file.
                    self.skip_use_of(&method.into(), cause);
                }
                Err(cause.clone())
            }
        };
        let query = self.ask(line, Some(method), subject, warning);
        self.trace.counted.extend((*quantity == table::RATIONAL_POINTS).then_some(query));
        match quantity.kind {
            _ if is_answered == Some(false) => Value::Unknown(Unknown::because("Sage refuses the query").at(line)),
            _ if *quantity == table::PARAMETRIZATION => Value::Parametrization(query),
            Kind::Truth => test(Formula::answer(query)),
            Kind::Points | Kind::Curves => self.memory.listing(query, items.map_err(|cause| cause.at(line))),
            _ => Value::Answer(Formula::answer(query)),
        }
    }

    fn subject(
        &mut self,
        mut quantity: &'static Quantity,
        (receiver, method): (&Value, &str),
        arguments: &Arguments,
        warning: &mut Option<&'static str>,
    ) -> Outcome<Subject> {
        self.spend(receiver.weight() + arguments.values().map(Value::weight).sum::<u64>())?;
        let (curve, own_point) = match receiver {
            Value::Ideal(ideal) if *quantity == table::COLENGTH => {
                return arguments.bind([]).map(|[]| Subject::Ideal(ideal.clone()));
            }
            _ if *quantity == table::COLENGTH => return Err(receiver.mismatch("an ideal")),
            Value::Point(point) if quantity.scope != Scope::Global => {
                let curve =
                    point.scheme.as_ref().ok_or_else(|| Unknown::because("the point was not made on a curve"))?;
                (curve.clone(), Some(receiver))
            }
            Value::Ideal(ideal) if *quantity == table::GENUS => {
                let space = Space { ring: ideal.ring.clone(), projective: ideal.ring.names.len() == 3 };
                (space.subscheme(&ideal.given_generators()?)?, None)
            }
            Value::Model(model) if *quantity == table::GENUS => (model.clone(), None),
            Value::Model(_) => {
                return Err(Unknown::because("of a hyperelliptic curve, only the genus and `count_points` are read"));
            }
            Value::FunctionField(_) => {
                return Err(Unknown::because("of a function field, only the counts of places are read"));
            }
            _ => (receiver.as_scheme()?.clone(), None),
        };
        let is_pair = quantity.arity == Arity::Two && method != "rational_points";
        let [other, point, option] = match (is_pair, quantity.scope == Scope::Global || own_point.is_some()) {
            (true, false) => arguments.bind(["X|C", "P"]).map(|[other, point]| [other, point, None]),
            (true, true) => arguments.bind(["X|C|D", "F"]).map(|[other, field]| [other, own_point, field]),
            (false, false) => arguments.bind(["P|point", "factor"]).map(|[point, factor]| [None, point, factor]),
            (false, true) => arguments.bind(["F"]).map(|[field]| [None, own_point, field]),
        }?;
        let mut curves = match &curve.equations[..] {
            [f, g] if method == "rational_points" => vec![curve.part(f)?, curve.part(g)?],
            _ => vec![curve.clone()],
        };
        curves.extend(is_pair.then(|| required(other)?.as_scheme().cloned()).transpose()?);
        match option {
            Some(Value::Ring(field)) if quantity.kind == Kind::Points && field.names.is_empty() => {
                let ring = curve.space.ring.over(join_bases(&field.base, &curve.space.ring.base)?);
                let space = Space { ring, ..curve.space };
                curves = curves.iter().map(|curve| space.curve(&curve.equations)).collect::<Outcome<_>>()?;
            }
            Some(factor) if *quantity == table::TANGENTS && own_point.is_none() => {
                quantity = if self.truth(factor)? { quantity } else { &table::TANGENT_CONE };
            }
            Some(other) => return Err(other.mismatch("no further argument")),
            None => {}
        }
        let point = match point {
            Some(Value::Point(point)) => Some(point.clone()),
            Some(list @ Value::Container(_)) => {
                *warning = (*quantity == table::INTERSECTION_MULTIPLICITY).then_some(LIST_AS_POINT);
                self.hazards += 1;
                Some(Rc::new(curve.space.point(&self.elements(std::slice::from_ref(list))?, None)?))
            }
            Some(other) => return Err(other.mismatch("a point")),
            None if quantity.scope == Scope::Local => return Err(Unknown::because("the point is missing")),
            None => None,
        };
        self.check_order(quantity, &curves)?;
        Ok(Subject::Curves { quantity, curves, point })
    }

    /// Sage finds some quantities by a Gröbner basis in the ring of the space. Under a local order that sees only the
    /// origin, so the call asks something else.
    fn check_order(&self, quantity: &Quantity, curves: &[Rc<Scheme>]) -> Outcome<()> {
        if quantity.scope == Scope::Local && *quantity != table::IS_TRANSVERSE {
            return Ok(());
        }
        curves.iter().try_for_each(|curve| match &self.spaces.ring(&curve.space).order {
            Order::Global(_) => Ok(()),
            Order::Local => {
                Err(Unknown::because("the curve's ring has a local term order, under which Sage sees only the origin"))
            }
            Order::Other(cause) => Err(cause.clone()),
        })
    }

    /// Whether Sage gives an answer and raises no exception, if that is known.
    fn is_answered(&mut self, subject: &Subject) -> Option<bool> {
        let (quantity, curves, point) = match subject {
            Subject::Ideal(ideal) => return (ideal.ring.base.extent != Extent::Integers).then_some(true),
            Subject::Unexpanded(..) | Subject::Extended(..) => return None,
            Subject::Curves { quantity, curves, point } => (*quantity, curves, point.as_deref()?),
        };
        let plane = common_plane(curves, Some(point)).ok()?;
        if *quantity == table::INTERSECTS_AT {
            return None;
        }
        for curve in curves {
            if !curve.contains(point).ok()? {
                return Some(false);
            }
        }
        match &curves[..] {
            [f, g] if *quantity == table::INTERSECTION_MULTIPLICITY => self.meet_properly(&plane, [f, g], point),
            _ => (*quantity == table::MULTIPLICITY).then_some(true),
        }
    }

    /// Sage refuses a component that is shared anywhere in the affine chart of the point.
    fn meet_properly(&mut self, plane: &Space, curves: [&Scheme; 2], point: &PlanePoint) -> Option<bool> {
        let [f, g] = curves.map(|curve| plane.plane_curve(curve.equation().ok()?).ok());
        let (f, g) = (f?, g?);
        self.spend((f.degree + g.degree).saturating_pow(3) / 16).ok()?;
        let chart = if plane.projective { point.coordinates.iter().position(|c| !c.poly.is_zero())? } else { 2 };
        let common = f.in_chart(chart).gcd(&g.in_chart(chart), &f.field).ok()?;
        Some(f.degree.min(g.degree) > 0 && common.degree() == 0)
    }
}
