//! Methods and calls of rings, polynomials, spaces, subschemes, points and ideals.

use std::rc::Rc;

use super::algebra::{Element, Extent, Ring};
use super::constructors::{fraction_field, larger};
use super::containers::place;
use super::geometry::{Ideal, Scheme, Space};
use super::interpreter::Interpreter;
use super::memory::Shape;
use super::value::{Arguments, Outcome, Unknown, Value, required};
use crate::arithmetic::field::Int;
use crate::arithmetic::poly::MultiPoly;
use crate::files::sage::text::ast::{Dialect, Operator};
use crate::files::sage::text::expression_in;

fn unread(receiver: &Value, name: &str) -> Unknown {
    Unknown::unread(format_args!("this use of `{name}` on {}", receiver.kind()))
}

fn values(elements: impl IntoIterator<Item = Element>) -> Vec<Value> {
    elements.into_iter().map(Value::Element).collect()
}

impl Interpreter {
    /// What `parent.<a, b> = ...` binds.
    pub(super) fn generators(&self, parent: &Value) -> Outcome<Vec<Value>> {
        match parent {
            Value::Ring(ring) => ring.generators().map(values),
            Value::Space(space) => self.spaces.ring(space).generators().map(values),
            Value::Ideal(ideal) => ideal.given_generators().map(values),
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
            (Value::Unexpanded(curve), given) => {
                self.hazards += 1;
                self.point(&curve.stand_in.as_scheme().or(Err(callee.mismatch("a curve")))?.space, given, None)
            }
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
        let is_rational = ring.is_numbers() && ring.field().characteristic() == 0 && ring.field().height() == 0;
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
    pub(crate) fn read_in(&mut self, ring: &Rc<Ring>, text: &str) -> Outcome {
        self.spend(16 + text.len() as u64 + ring.names.len() as u64)?;
        let expression = expression_in(text, self.line).map_err(Unknown::because)?;
        let outer = (self.scope, self.dialect);
        (self.scope, self.dialect) = (self.memory.new_scope(None), Dialect::Sage);
        let (k, constants) = (ring.field(), Ring::new(ring.base.clone(), Vec::new()));
        for (level, height) in k.levels().iter().zip(1..) {
            let generator = constants.constant(k.subfield(height).generator());
            self.memory.set(self.scope, &level.name.as_str().into(), Value::Element(generator));
        }
        for (n, name) in ring.names.iter().chain(&ring.base.parameters).enumerate() {
            self.memory.set(self.scope, &name.as_str().into(), Value::Element(ring.element(MultiPoly::variable(n))));
        }
        let value = self.evaluate(&expression);
        (self.scope, self.dialect) = outer;
        value.known().cloned()
    }

    pub(crate) fn read_element(&mut self, ring: &Rc<Ring>, text: &str) -> Outcome<Element> {
        self.read_in(ring, text).and_then(|value| self.element(&value))
    }

    pub(super) fn method(&mut self, receiver: &Value, name: &str, arguments: &Arguments) -> Outcome {
        self.spend(receiver.weight())?;
        let given = &arguments.positional[..];
        let ring = &match receiver {
            Value::Container(id) => return self.container_method(*id, name, arguments),
            Value::Text(_) => return self.string_method(receiver, name, arguments),
            Value::Ring(ring) | Value::Element(Element { ring, .. }) => ring.clone(),
            Value::Space(space) => self.spaces.ring(space),
            Value::Scheme(scheme) => self.spaces.ring(&scheme.space),
            Value::Point(point) => point.space.ring.clone(),
            Value::Ideal(ideal) => ideal.ring.clone(),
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
            ("groebner_basis", Value::Ideal(ideal)) if bare => Ok(Value::Basis(ideal.regenerated())),
            ("extension", Value::Ring(_)) => self.extension_field(Some(self.coefficients(receiver)?), arguments),
            ("fraction_field", Value::Ring(_)) if bare => fraction_field(ring),
            ("zero" | "one", Value::Ring(_)) if bare => self.convert(ring, &Value::count(usize::from(name == "one"))),
            ("characteristic", Value::Ring(_)) if bare => Ok(Value::integer(ring.field().characteristic())),
            ("algebraic_closure", Value::Ring(_)) if bare && ring.is_numbers() && ring.field().height() == 0 => {
                let base = larger(ring.field().clone(), Unknown::unread("a generator of an algebraic closure"));
                Ok(Value::Ring(Ring::new(base, Vec::new())))
            }
            (_, Value::Element(f)) => self.polynomial_method(f, name, arguments)?.ok_or_else(|| unread(receiver, name)),
            _ => self.geometric_method((receiver, ring), name, arguments)?.ok_or_else(|| unread(receiver, name)),
        }
    }

    /// The ideal of `ring`, or of the ring that its generators share.
    pub(super) fn ideal(&mut self, ring: Option<&Rc<Ring>>, given: &[Value]) -> Outcome {
        if let [Value::Basis(ideal) | Value::Ideal(ideal)] = given {
            return ideal.moved(ring.unwrap_or(&ideal.ring)).map(Value::Ideal);
        }
        if let Some(ideal) = self.of_unexpanded(given, |this, parts| this.ideal(ring, &parts)) {
            return ideal;
        }
        let generators = self.elements(given)?;
        let ring = ring.cloned().map_or_else(|| self.common_ring(&generators), Ok)?;
        Ok(Value::Ideal(Ideal::new(&ring, &generators)?))
    }

    /// The sum, product or power of an ideal.
    pub(super) fn on_ideal(&mut self, operator: Operator, ideal: &Rc<Ideal>, right: &Value) -> Outcome {
        let (ring, mut generators) = (&ideal.ring, ideal.generators.clone());
        let (factors, other) = match (operator, right) {
            (Operator::Multiply, Value::Ring(other)) if ring.covers(other) => return Ok(Value::Ideal(ideal.clone())),
            (Operator::Power, _) if right.as_i64()? > 0 => (right.as_i64()? - 1, ideal.clone()),
            (Operator::Add | Operator::Multiply, Value::Ideal(other))
                if Rc::ptr_eq(ring, &other.ring) || ring.is_same(&other.ring) =>
            {
                (1, other.clone())
            }
            (Operator::Add | Operator::Multiply, Value::Element(_) | Value::Int { .. } | Value::Container(_)) => {
                let given = self.elements(std::slice::from_ref(right))?;
                if !given.iter().all(|f| ring.covers(&f.ring)) {
                    return Err(Unknown::unread("an ideal combined with a polynomial of another ring"));
                }
                (1, Ideal::new(ring, &given)?)
            }
            _ => return Err(right.known().err().unwrap_or_else(|| Unknown::unread("this operation on an ideal"))),
        };
        if operator == Operator::Add {
            let sum = Ideal::new(ring, &[&generators[..], &other.generators].concat())?;
            return Ok(Value::Ideal(if ideal.is_as_given && other.is_as_given { sum } else { sum.regenerated() }));
        }
        for _ in 0..factors {
            let mut products: Vec<Element> = Vec::new();
            self.spend(1)?;
            for (f, g) in generators.iter().flat_map(|f| other.generators.iter().map(move |g| (f, g))) {
                self.spend(products.len() as u64 + f.weight() + g.weight())?;
                let product = self.on_elements(Operator::Multiply, f, g)?;
                products.extend(products.iter().all(|known| known.poly != product.poly).then_some(product));
            }
            generators = products;
        }
        Ok(Value::Ideal(Ideal::new(ring, &generators)?.regenerated()))
    }

    fn inject(&mut self, ring: &Rc<Ring>) -> Outcome {
        let names = match ring.field().levels().last() {
            _ if !ring.names.is_empty() => ring.names.clone(),
            _ if !ring.is_numbers() => ring.base.parameters.clone(),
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
        self.trace.output.push(super::trace::Piece::Lines);
        Ok(Value::None)
    }

    fn change_ring(&mut self, receiver: &Value, old: &Rc<Ring>, arguments: &Arguments) -> Outcome {
        let [base, names, order] = arguments.bind(["base_ring|R", "names", "order"])?;
        if let (Value::Ideal(ideal), Some(ring)) = (receiver, base) {
            return ideal.moved(ring.as_ring()?).map(Value::Ideal);
        }
        let mut ring = base.map_or(Ok(old.clone()), |base| self.coefficients(base).map(|base| old.over(base)))?;
        if let Value::Ring(_) = receiver {
            if let Some(names) = names {
                ring = ring.with_names(self.names(std::slice::from_ref(names), Some(old.names.len()))?);
            }
            return Ok(Value::Ring(if order.is_some() { self.reordered(&ring, order) } else { ring }));
        }
        if !matches!(receiver, Value::Element(_)) {
            // A space is made anew from its names.
            ring = ring.with_order(Default::default());
        }
        Ok(match receiver {
            _ if names.or(order).is_some() => return Err(unread(receiver, "change_ring")),
            Value::Element(f) => Value::Element(ring.convert(f)?),
            Value::Space(space) => Value::Space(Space { ring, ..*space }),
            Value::Scheme(scheme) => Value::Scheme(Space { ring, ..scheme.space }.subscheme(&scheme.equations)?),
            Value::Point(point) => {
                let space = Space { ring, ..point.space };
                let scheme = point.scheme.as_ref().map(|scheme| space.subscheme(&scheme.equations)).transpose()?;
                Value::Point(Rc::new(space.point(&point.coordinates, scheme)?))
            }
            _ => return Err(unread(receiver, "change_ring")),
        })
    }

    fn geometric_method(
        &mut self,
        (receiver, ring): (&Value, &Rc<Ring>),
        name: &str,
        arguments: &Arguments,
    ) -> Outcome<Option<Value>> {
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
            (Value::Scheme(scheme), "function_field") if bare => {
                // Sage has none for a reducible curve.
                self.hazards += 1;
                Value::FunctionField(scheme.clone())
            }
            (Value::Scheme(scheme), "ambient_space") if bare => Value::Space(scheme.space.clone()),
            (Value::Scheme(scheme), "defining_polynomial") if bare => Value::Element(ring.convert(scheme.equation()?)?),
            (Value::Scheme(scheme), "defining_polynomials") if bare => {
                self.tuple(values(Ideal::new(ring, &scheme.equations)?.generators.clone()))
            }
            (Value::Scheme(scheme), "defining_ideal") if bare => Value::Ideal(Ideal::new(ring, &scheme.equations)?),
            (Value::Scheme(scheme), "degree")
                if bare && scheme.space.projective && scheme.space.ring.has_plain_degree() =>
            {
                let f = scheme.equation()?;
                return Ok((f.degree() > 0).then(|| Value::integer(f.degree())));
            }
            (Value::Scheme(scheme), "intersection") => {
                let other = required(arguments.bind(["other"])?[0])?.as_scheme()?;
                if other.space.ring.names != scheme.space.ring.names {
                    return Err(Unknown::because("the subschemes lie in different spaces"));
                }
                Value::Scheme(scheme.space.subscheme(&[&scheme.equations[..], &other.equations].concat())?)
            }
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
