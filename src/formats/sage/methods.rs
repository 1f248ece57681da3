//! Methods and calls of rings, polynomials, spaces, subschemes, points and ideals.

use std::rc::Rc;

use super::algebra::{Element, Extent, MAX_VARIABLES, Ring};
use super::ast::Operator;
use super::containers::place;
use super::geometry::{Asked, Ideal, Scheme, Space};
use super::interpreter::Interpreter;
use super::memory::Shape;
use super::parse_expression::expression_in;
use super::value::{Arguments, Dialect, Outcome, Unknown, Value, required};
use crate::field::Int;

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
                Value::Element(ring.element(crate::poly::MultiPoly::variable(n))),
            );
        }
        let value = self.evaluate(&expression);
        (self.scope, self.dialect) = outer;
        value.known().cloned()
    }

    fn compose(&mut self, f: &Element, images: &[Element]) -> Outcome {
        let image = f.at(images).inspect_err(|_| self.charge(1 << 16))?;
        self.charge(image.weight().saturating_mul(f.poly.degree().min(f.weight())) / 4 + f.weight());
        Ok(Value::Element(image))
    }

    /// `f.subs(x=1)` and `f.subs({x: 1})`, which replace all at once.
    fn substitute(&mut self, f: &Element, arguments: &Arguments) -> Outcome {
        let mut changes: Vec<_> =
            arguments.keywords.iter().map(|(name, value)| (name.to_string(), value.clone())).collect();
        match &arguments.positional[..] {
            [] => {}
            [Value::Container(id)] if self.memory.shape(*id) == Shape::Dictionary && changes.is_empty() => {
                for pair in self.memory.items(*id)?.chunks(2) {
                    let variable = self.element(&pair[0])?;
                    let name = &variable.ring.names[variable.as_variable()?];
                    if !f.ring.symbolic && f.ring.position(name).is_none() {
                        return Err(Unknown::unread("a substitution for a variable of another ring"));
                    }
                    changes.push((name.clone(), pair[1].clone()));
                }
            }
            [other, ..] => return Err(other.mismatch("a dictionary")),
        }
        if f.ring.names.is_empty()
            || changes.iter().any(|(name, _)| f.ring.field().levels().iter().any(|level| level.name == *name))
        {
            return Err(Unknown::unread("a substitution in the coefficients"));
        }
        let mut images = f.ring.generators()?;
        for (name, value) in changes {
            if let Some(n) = f.ring.position(&name) {
                images[n] = self.element(&value)?;
            }
        }
        self.compose(f, &images)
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
            ("ideal", Value::Ring(_)) if arguments.keywords.is_empty() => {
                Ok(Value::Ideal(Ideal::new(ring, &self.elements(given)?)?))
            }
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

    fn polynomial_method(&mut self, f: &Element, name: &str, arguments: &Arguments) -> Outcome<Option<Value>> {
        let gradient = || (0..f.ring.names.len()).map(|n| f.derivative(n));
        let ordered = !f.ring.symbolic && !f.ring.names.is_empty();
        Ok(Some(match (name, &arguments.positional[..]) {
            ("subs" | "substitute", _) => self.substitute(f, arguments)?,
            ("homogenize", _) if ordered && f.ring.names.len() > 1 => {
                Value::Element(self.homogenize(f, arguments.bind(["var"])?[0])?)
            }
            _ if !arguments.keywords.is_empty() => return Ok(None),
            ("derivative" | "diff" | "differentiate", given) => Value::Element(self.differentiate(f, given)?),
            ("expand", []) => Value::Element(f.clone()),
            ("gradient", []) if ordered => {
                self.spend(f.weight() * f.ring.names.len() as u64)?;
                self.list(values(gradient()))
            }
            ("jacobian_ideal", []) if f.ring.names.len() <= 4 => {
                Value::Ideal(Ideal::new(&f.ring, &gradient().collect::<Vec<_>>())?)
            }
            ("degree" | "total_degree", []) if ordered && !f.poly.is_zero() && f.ring.has_plain_degree() => {
                Value::integer(f.poly.degree())
            }
            ("polynomial", [base @ Value::Ring(_)]) if f.ring.symbolic && f.ring.names.len() == 1 => {
                Value::Element(Ring::new(self.coefficients(base)?.clone(), f.ring.names.clone()).convert(f)?)
            }
            _ => return Ok(None),
        }))
    }

    /// The derivative by variables, each of which a count may follow.
    fn differentiate(&mut self, f: &Element, given: &[Value]) -> Outcome<Element> {
        let mut orders: Vec<(Option<usize>, i64)> = Vec::new();
        for value in self.spread(given)? {
            match (&value, orders.last_mut()) {
                (Value::Int { .. }, Some(last)) => last.1 = value.as_i64()?,
                _ => {
                    let variable = self.element(&value)?;
                    let place = f.ring.position(&variable.ring.names[variable.as_variable()?]);
                    if place.is_none() && !f.ring.symbolic {
                        return Err(Unknown::because(
                            "the variable of the derivative is not one of the polynomial's ring",
                        ));
                    }
                    orders.push((place, 1));
                }
            }
        }
        match (given, f.ring.names.len()) {
            ([], 1) => orders.push((Some(0), 1)),
            ([], _) => return Err(Unknown::because("the derivative needs a variable")),
            _ => {}
        }
        let mut result = f.clone();
        for (variable, count) in orders {
            for _ in 0..count {
                self.spend(1 + result.weight())?;
                result = result.derivative(variable.unwrap_or(f.ring.names.len()));
            }
        }
        Ok(result)
    }

    fn homogenize(&mut self, f: &Element, variable: Option<&Value>) -> Outcome<Element> {
        if !f.ring.has_plain_degree() || f.ring.names.len() >= MAX_VARIABLES {
            return Err(Unknown::unread("homogenizing under this term order"));
        }
        if f.poly.is_homogeneous() {
            return Ok(f.clone());
        }
        let name = self.names(&[variable.cloned().unwrap_or(Value::text("h"))], Some(1))?.remove(0);
        match f.ring.position(&name) {
            Some(n) => f.homogenized(n),
            None => {
                f.ring.with_names([&f.ring.names[..], &[name]].concat()).convert(f)?.homogenized(f.ring.names.len())
            }
        }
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
