//! Methods and calls of rings, polynomials, spaces, subschemes, points and ideals.

use std::rc::Rc;

use super::algebra::{Element, Extent, Order, Ring};
use super::ast::Operator;
use super::containers::place;
use super::geometry::{Asked, Ideal, Scheme, Space};
use super::interpreter::Interpreter;
use super::memory::Shape;
use super::parse_expression::expression_in;
use super::value::{Arguments, Dialect, Outcome, Unknown, Value, required};
use crate::arithmetic::field::Int;

fn unread(receiver: &Value, name: &str) -> Unknown {
    Unknown::unread(format_args!("this use of `{name}` on {}", receiver.kind()))
}

fn values(elements: impl IntoIterator<Item = Element>) -> Vec<Value> {
    elements.into_iter().map(Value::Element).collect()
}

fn as_scheme(value: Option<&Value>) -> Outcome<&Rc<Scheme>> {
    match required(value)? {
        Value::Scheme(scheme) => Ok(scheme),
        other => Err(other.mismatch("a curve")),
    }
}

impl Interpreter {
    pub(super) fn query(&mut self, receiver: &Value, name: &str, arguments: &Arguments) -> Outcome<Asked> {
        self.spend(receiver.weight() + arguments.values().map(Value::weight).sum::<u64>())?;
        let mut warning = None;
        let (curve, other, point) = match (receiver, name) {
            (Value::Ideal(ideal), "vector_space_dimension") => {
                return arguments.bind([]).and_then(|[]| ideal.colength());
            }
            (_, "vector_space_dimension") => return Err(receiver.mismatch("an ideal")),
            (Value::Point(point), _) => {
                let curve =
                    point.scheme.as_ref().ok_or_else(|| Unknown::because("the point was not made on a curve"))?;
                (curve, as_scheme(arguments.bind(["X"])?[0])?, point.clone())
            }
            _ => {
                let (curve, [other, point]) = (as_scheme(Some(receiver))?, arguments.bind(["X", "P"])?);
                let other = as_scheme(other)?;
                let point = match required(point)? {
                    Value::Point(point) => point.clone(),
                    list @ Value::Container(_) => {
                        self.hazards += 1;
                        warning =
                            Some("Sage needs a point object here, such as A(0, 0); the list is read as one".into());
                        Rc::new(curve.space.point(&self.elements(std::slice::from_ref(list))?, None)?)
                    }
                    unknown => return Err(unknown.mismatch("a point")),
                };
                (curve, other, point)
            }
        };
        let question = curve.meeting(other, &point)?;
        if self.trying > 0 && !self.is_answered_by_sage([curve, other], &point).unwrap_or(false) {
            self.hazards += 1;
        }
        Ok((question, warning))
    }

    /// Sage raises an exception unless the point is on both curves and they share no component anywhere.
    fn is_answered_by_sage(&mut self, curves: [&Scheme; 2], point: &super::geometry::PlanePoint) -> Outcome<bool> {
        let (_, [f, g]) = curves[0].pair(curves[1], &point.space.ring)?;
        self.spend((f.degree + g.degree).saturating_pow(3) / 16)?;
        let on_both = curves[0].contains(point)? && curves[1].contains(point)?;
        let share_infinity = f.degree > f.affine.degree() && g.degree > g.affine.degree();
        Ok(on_both && !share_infinity && f.degree.min(g.degree) > 0 && f.affine.gcd(&g.affine, &f.field)?.degree() == 0)
    }

    /// What `parent.<a, b> = ...` binds.
    pub(super) fn generators(&self, parent: &Value) -> Outcome<Vec<Value>> {
        match parent {
            Value::Ring(ring) | Value::Space(Space { ring, .. }) => ring.generators().map(values),
            Value::Ideal(ideal) => Ok(values(ideal.generators.clone())),
            _ => Err(parent.mismatch("a ring or a space")),
        }
    }

    /// The integer that `ZZ(value)` gives.
    pub(super) fn lift(&self, value: &Value) -> Outcome<Int> {
        match value {
            Value::Element(number) if number.ring.is_prime_field() => Ok(number.as_constant()?.residue().into()),
            _ => value.as_int(),
        }
    }

    /// A call of something that is no function, as in `R(f)`, `f(1, 2)` or `A(0, 0)`.
    #[inline(never)]
    pub(super) fn apply(&mut self, callee: &Value, arguments: &Arguments) -> Outcome {
        self.spend(callee.weight())?;
        match (callee.known()?, &arguments.positional[..]) {
            (Value::Element(f), []) => self.substitute(f, arguments),
            _ if !arguments.keywords.iter().all(|keyword| &*keyword.0 == "check") => Err(Unknown::unread("this call")),
            (Value::Element(f), images) if !f.ring.symbolic => match self.elements(images)? {
                images if images.len() == f.ring.names.len() => self.compose(f, &images),
                _ => Err(Unknown::because(format!("the polynomial takes {} arguments", f.ring.names.len()))),
            },
            (Value::Ring(ring), [value]) => self.convert(ring, value),
            (Value::Ring(ring), [_, _]) if ring.names.is_empty() => {
                let pair = self.tuple(arguments.positional.clone());
                self.convert(ring, &pair)
            }
            (Value::Space(space), given) => self.point(space, given, None),
            (Value::Scheme(scheme), given) => self.point(&scheme.space, given, Some(scheme)),
            _ => Err(Unknown::unread(format_args!("this call of {}", callee.kind()))),
        }
    }

    fn point(&mut self, space: &Space, given: &[Value], scheme: Option<&Rc<Scheme>>) -> Outcome {
        let mut coordinates = Vec::new();
        for value in self.spread(given)? {
            let value =
                if let Value::Text(_) = value { self.read_in(&space.ring, &value.as_string()?)? } else { value };
            coordinates.push(self.element(&value)?);
        }
        let point = space.point(&coordinates, scheme.cloned())?;
        if self.trying > 0 && scheme.is_some_and(|scheme| !scheme.contains(&point).unwrap_or(false)) {
            self.hazards += 1;
        }
        Ok(Value::Point(Rc::new(point)))
    }

    fn convert(&mut self, ring: &Rc<Ring>, value: &Value) -> Outcome {
        let is_rational = ring.names.is_empty() && ring.field().characteristic() == 0 && ring.field().height() == 0;
        let value = match value {
            Value::Answer(_) if is_rational => return Ok(value.clone()),
            Value::Text(_) => self.read_in(ring, &value.as_string()?)?,
            Value::Container(id) if self.memory.shape(*id) == Shape::Dictionary && !ring.names.is_empty() => {
                let items = self.memory.items(*id)?.to_vec();
                self.polynomial_of_terms(ring, &items)?
            }
            Value::Container(id) if is_rational && self.memory.shape(*id) == Shape::Tuple => {
                match &self.sequence(value)?[..] {
                    [n, d] => self.binary(Operator::Divide, &Value::integer(n.as_int()?), d)?,
                    _ => return Err(Unknown::unread("this conversion")),
                }
            }
            _ => value.clone(),
        };
        if is_rational && ring.base.extent == Extent::Integers {
            return self.lift(&value).map(Value::integer);
        }
        self.spend(value.weight())?;
        Ok(Value::Element(ring.convert(&self.element(&value)?)?))
    }

    /// The value of `text`, in which the generators of `ring` and of its field are the only names.
    pub(super) fn read_in(&mut self, ring: &Rc<Ring>, text: &str) -> Outcome {
        self.spend(16 + text.len() as u64 + ring.names.len() as u64)?;
        let expression = expression_in(text, self.line).map_err(Unknown::because)?;
        let outer = (self.scope, self.dialect);
        (self.scope, self.dialect) = (self.memory.new_scope(None), Dialect::Sage);
        let (k, constants) = (ring.field(), Ring::new(ring.base.clone(), Vec::new()));
        for (level, height) in k.levels().iter().zip(1..) {
            let generator = constants.constant(k.subfield(height).generator());
            self.memory.set(self.scope, &level.name.as_str().into(), Value::Element(generator));
        }
        for (n, name) in ring.names.iter().enumerate() {
            self.memory.set(
                self.scope,
                &name.as_str().into(),
                Value::Element(ring.element(crate::arithmetic::poly::MultiPoly::variable(n))),
            );
        }
        let value = self.evaluate(&expression);
        (self.scope, self.dialect) = outer;
        value.known().cloned()
    }

    pub(super) fn method(&mut self, receiver: &Value, name: &str, arguments: &Arguments) -> Outcome {
        self.spend(receiver.weight())?;
        let given = &arguments.positional[..];
        let ring = match receiver {
            Value::Container(id) => return self.container_method(*id, name, arguments),
            Value::Text(_) => return self.string_method(receiver, name, arguments),
            Value::Ring(ring) | Value::Space(Space { ring, .. }) | Value::Element(Element { ring, .. }) => ring,
            Value::Scheme(scheme) => &scheme.space.ring,
            Value::Point(point) => &point.space.ring,
            Value::Ideal(ideal) => &ideal.ring,
            Value::Int { .. } => return Err(unread(receiver, name)),
            _ => return Err(receiver.mismatch("an object with methods")),
        };
        let bare = given.is_empty() && arguments.keywords.is_empty();
        let has_generators = matches!(receiver, Value::Ring(_) | Value::Space(_) | Value::Ideal(_));
        match (name, receiver) {
            ("gens", _) if bare && has_generators => {
                let shape = if let Value::Ideal(_) = receiver { Shape::List } else { Shape::Tuple };
                Ok(self.memory.container(shape, self.generators(receiver)?))
            }
            ("_first_ngens", _) if has_generators => {
                let count = required(given.first())?.as_i64()?.try_into().unwrap_or(0);
                Ok(self.tuple(self.generators(receiver)?.into_iter().take(count)))
            }
            ("gen", _) if has_generators => {
                let (mut all, [index]) = (self.generators(receiver)?, arguments.bind(["n|i"])?);
                Ok(all.swap_remove(place(index.unwrap_or(&Value::count(0)), all.len())?))
            }
            ("objgens" | "objgen", _) if bare && has_generators => {
                let all = self.generators(receiver)?;
                let second = if name == "objgens" { self.tuple(all) } else { required(all.first())?.clone() };
                Ok(self.tuple([receiver.clone(), second]))
            }
            ("inject_variables", Value::Ring(_) | Value::Space(_)) if given.is_empty() => {
                arguments.bind([])?;
                self.inject(ring)
            }
            ("base_ring", _) if bare && !ring.names.is_empty() && !ring.symbolic => {
                Ok(Value::Ring(Ring::new(ring.base.clone(), Vec::new())))
            }
            ("change_ring" | "base_extend", _) if !ring.names.is_empty() && !ring.symbolic => {
                self.change_ring(receiver, ring, arguments)
            }
            ("parent", Value::Element(_)) | ("ring", Value::Ideal(_)) | ("coordinate_ring", Value::Space(_))
                if bare && !ring.symbolic =>
            {
                Ok(Value::Ring(ring.clone()))
            }
            ("ideal", Value::Ring(_)) if arguments.keywords.is_empty() => self.ideal(Some(ring), given),
            ("groebner_basis", Value::Ideal(ideal)) if bare => Ok(Value::Basis(ideal.clone())),
            ("extension", Value::Ring(_)) => self.extension_field(Some(self.coefficients(receiver)?), arguments),
            ("zero" | "one", Value::Ring(_)) if bare => self.convert(ring, &Value::count(usize::from(name == "one"))),
            ("characteristic", Value::Ring(_)) if bare => Ok(Value::integer(ring.field().characteristic())),
            ("algebraic_closure", Value::Ring(_)) if bare && ring.names.is_empty() && ring.field().height() == 0 => {
                let base = super::constructors::larger(
                    ring.field().clone(),
                    Unknown::unread("a generator of an algebraic closure"),
                );
                Ok(Value::Ring(Ring::new(base, Vec::new())))
            }
            (_, Value::Element(f)) => self.polynomial_method(f, name, arguments)?.ok_or_else(|| unread(receiver, name)),
            _ => self.geometric_method(receiver, name, arguments)?.ok_or_else(|| unread(receiver, name)),
        }
    }

    /// The ideal of `ring`, or of the ring that its generators share.
    pub(super) fn ideal(&mut self, ring: Option<&Rc<Ring>>, given: &[Value]) -> Outcome {
        if let [Value::Basis(ideal)] = given {
            // A local basis generates the ideal only near the origin.
            let ring = ring.unwrap_or(&ideal.ring);
            return match (&ideal.ring.order, &ring.order) {
                (Order::Global(_), _) | (Order::Local, Order::Local) => {
                    Ok(Value::Ideal(Ideal::new(ring, &ideal.generators)?))
                }
                _ => Err(Unknown::unread("a standard basis that is moved to another order")),
            };
        }
        let generators = self.elements(given)?;
        let ring = ring.cloned().map_or_else(|| self.common_ring(&generators), Ok)?;
        Ok(Value::Ideal(Ideal::new(&ring, &generators)?))
    }

    fn inject(&mut self, ring: &Rc<Ring>) -> Outcome {
        let names = match ring.field().levels().last() {
            _ if !ring.names.is_empty() => ring.names.clone(),
            Some(level)
                if ring.base.generator.as_ref().is_ok_and(|generator| *generator == ring.field().generator()) =>
            {
                vec![level.name.clone()]
            }
            _ => return Err(Unknown::unread("the name of this generator")),
        };
        let root = self.memory.root(self.scope);
        for (name, generator) in names.iter().zip(ring.generators()?) {
            self.memory.set(root, &name.as_str().into(), Value::Element(generator));
        }
        self.output.push(super::output::Piece::Lines);
        Ok(Value::None)
    }

    fn change_ring(&mut self, receiver: &Value, old: &Rc<Ring>, arguments: &Arguments) -> Outcome {
        let [base, names, order] = arguments.bind(["base_ring|R", "names", "order"])?;
        if let (Value::Ideal(ideal), Some(ring)) = (receiver, base) {
            return Ok(Value::Ideal(Ideal::new(ring.as_ring()?, &ideal.generators)?));
        }
        let mut ring = base.map_or(Ok(old.clone()), |base| self.coefficients(base).map(|base| old.over(base)))?;
        if let Value::Ring(_) = receiver {
            if let Some(names) = names {
                ring = ring.with_names(self.names(std::slice::from_ref(names), Some(old.names.len()))?);
            }
            return Ok(Value::Ring(if order.is_some() { self.reordered(&ring, order) } else { ring }));
        }
        Ok(match receiver {
            _ if names.or(order).is_some() => return Err(unread(receiver, "change_ring")),
            Value::Element(f) => Value::Element(ring.convert(f)?),
            Value::Space(space) => Value::Space(Space { ring, ..*space }),
            Value::Scheme(scheme) => Value::Scheme(Space { ring, ..scheme.space }.subscheme(&scheme.equations)?),
            Value::Point(point) => {
                let space = Space { ring, ..point.space };
                let scheme = point.scheme.as_ref().map(|scheme| space.subscheme(&scheme.equations)).transpose()?;
                Value::Point(Rc::new(space.point(&point.elements(), scheme)?))
            }
            _ => return Err(unread(receiver, "change_ring")),
        })
    }

    fn geometric_method(&mut self, receiver: &Value, name: &str, arguments: &Arguments) -> Outcome<Option<Value>> {
        let given = &arguments.positional[..];
        let bare = given.is_empty() && arguments.keywords.is_empty();
        Ok(Some(match (receiver, name) {
            (Value::Space(space), "subscheme") => {
                let equations = self.elements(std::slice::from_ref(required(arguments.bind(["X"])?[0])?))?;
                Value::Scheme(space.subscheme(&equations)?)
            }
            (Value::Space(_), "curve") => {
                self.curve(&Arguments::of(vec![required(arguments.bind(["F"])?[0])?.clone(), receiver.clone()]))?
            }
            (Value::Space(space), "origin") if bare && !space.projective => {
                self.point(space, &vec![Value::count(0); space.dimension()], None)?
            }
            (Value::Space(_) | Value::Scheme(_), "point") if given.len() == 1 => self.apply(receiver, arguments)?,
            (Value::Space(_), "ambient_space") if bare => receiver.clone(),
            (Value::Scheme(scheme), "ambient_space") if bare => Value::Space(scheme.space.clone()),
            (Value::Scheme(scheme), "defining_polynomial") if bare => Value::Element(scheme.equation()?.clone()),
            (Value::Scheme(scheme), "defining_polynomials") if bare => self.tuple(values(scheme.equations.clone())),
            (Value::Scheme(scheme), "defining_ideal") if bare => {
                Value::Ideal(Ideal::new(&scheme.space.ring, &scheme.equations)?)
            }
            (Value::Scheme(scheme), "intersection" | "intersection_points") => {
                let other = as_scheme(arguments.bind(["other|C"])?[0])?;
                if other.space.ring.names != scheme.space.ring.names {
                    return Err(Unknown::because("the subschemes lie in different spaces"));
                }
                let meeting = scheme.space.subscheme(&[&scheme.equations[..], &other.equations].concat())?;
                if name == "intersection" { Value::Scheme(meeting) } else { self.rational_points(&meeting)? }
            }
            (Value::Scheme(scheme), "singular_points") if bare => self.singular_points(scheme)?,
            (Value::Scheme(scheme), "rational_points") if bare => self.rational_points(scheme)?,
            (Value::Scheme(scheme), "projective_closure" | "affine_patch") => {
                let [chart, space] = arguments.bind(["i", "PP|AA"])?;
                let space = match space {
                    Some(Value::Space(space)) => Some(space),
                    Some(other) => return Err(other.mismatch("a space")),
                    None => None,
                };
                // The default place of the new coordinate differs between curves and other subschemes.
                let chart = match chart {
                    None if scheme.is_curve => 0,
                    _ => place(required(chart)?, 3)?,
                };
                let image = if name == "affine_patch" {
                    scheme.affine_patch(chart, space)
                } else {
                    scheme.projective_closure(chart, space)
                };
                Value::Scheme(image?)
            }
            _ => return Ok(None),
        }))
    }
}
