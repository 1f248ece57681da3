//! The names that Sage and Python define, and calls of them.

use std::rc::Rc;

use super::algebra::{Element, Ring};
use super::answers;
use super::constructors::{fraction_field, larger};
use super::effects::function_changes_anything;
use super::interpreter::Interpreter;
use super::memory::{Shape, Walk};
use super::value::{Arguments, Outcome, Unknown, Value, required};
use crate::arithmetic::field::is_prime;
use crate::arithmetic::poly::MultiPoly;
use crate::files::sage::text::ast::{Name, Operator};
use crate::limits::Limit;
use crate::quantities::Operation;

/// Names that a loaded file is taken to leave alone.
const KNOWN: &str = "AA AffineSpace Conic Curve CyclotomicField False FiniteField Frac FractionField FunctionField GF HyperellipticCurve Ideal Infinity Integer IntegerModRing \
    Integers None NumberField PolynomialRing ProjectiveSpace QQ QQbar QuadraticField Rational RationalField TermOrder True ZZ \
    Zmod __name__ abs all any bool copy derivative dict diff enumerate expand factor ideal infinity int iter latex len list matrix max \
    min oo plot polygen polygens pretty_print primes print prod range repr reversed set show sorted srange str sum table \
    tuple zip";

pub(super) fn is_known(name: &str) -> bool {
    function_changes_anything(name) || KNOWN.split(' ').any(|known| known == name)
}

fn unread(name: &str) -> Unknown {
    Unknown::because(format!("`{name}` is not defined, or this use of it is outside the subset of Sage that is read"))
}

impl Interpreter {
    /// The value of a name that the file has not set.
    pub(super) fn predefined(&mut self, name: &Name) -> Value {
        match (&**name, self.memory.last_upheaval()) {
            (_, Some(cause)) if self.may_be_loaded(name) || matches!(&**name, "x" | "I" | "i") => {
                Value::Unknown(cause.clone())
            }
            ("x", _) => Value::Element(self.symbol("x")),
            ("I" | "i", _) => {
                let field = self.quadratic_field(&Arguments::of(vec![Value::integer(-1_i64), Value::text("I")]));
                let unit = field.and_then(|field| Ok(self.generators(&field)?.remove(0)));
                self.settle(unit, [])
            }
            _ => self.constant(name),
        }
    }

    fn constant(&self, name: &Name) -> Value {
        match &**name {
            "True" | "False" => Value::Bool(&**name == "True"),
            "None" => Value::None,
            "oo" | "infinity" | "Infinity" => Value::Infinity,
            "__name__" => Value::text("__main__"),
            "ZZ" => Value::Ring(self.integers.clone()),
            "QQ" => Value::Ring(self.integers.over_fractions()),
            "QQbar" | "AA" => {
                let base =
                    larger(self.integers.field().clone(), Unknown::unread(format_args!("a generator of {name}")));
                Value::Ring(Ring::new(base, Vec::new()))
            }
            _ => Value::Builtin(name.clone()),
        }
    }

    /// What an import binds. Sage's names mean the same from whichever of its modules they come.
    pub(super) fn imported(&self, path: &str) -> Value {
        match path.rsplit_once('.') {
            Some((module, name)) if module.split('.').next() == Some("sage") && is_known(name) && name != "all" => {
                self.constant(&name.into())
            }
            _ if path.len() > 256 => Value::Unknown(Unknown::unread("this name").at(self.line)),
            _ => Value::Imported(path.into()),
        }
    }

    fn symbol(&self, name: &str) -> Element {
        let ring = Ring { names: vec![name.into()], symbolic: true, ..(*self.integers.over_fractions()).clone() };
        Rc::new(ring).element(MultiPoly::variable(0))
    }

    pub(super) fn declare_symbol(&mut self, name: &Name) -> Value {
        let symbol = Value::Element(self.symbol(name));
        self.memory.set(self.memory.root(self.scope), name, symbol.clone());
        symbol
    }

    #[inline(never)]
    pub(crate) fn call_builtin(&mut self, name: &str, arguments: &Arguments) -> Outcome {
        match (name, &arguments.positional[..]) {
            ("print", _) => self.print(arguments),
            ("GF" | "FiniteField", _) => self.finite_field(arguments),
            ("Integers" | "IntegerModRing" | "Zmod", [modulus]) => self.residue_ring(&modulus.as_int()?),
            ("RationalField", []) => Ok(Value::Ring(self.integers.over_fractions())),
            ("NumberField", _) => self.extension_field(None, arguments),
            ("QuadraticField", _) => self.quadratic_field(arguments),
            ("CyclotomicField", _) => self.cyclotomic(arguments),
            ("Frac" | "FractionField", _) => fraction_field(required(arguments.bind(["R", "names"])?[0])?.as_ring()?),
            ("FunctionField", _) => fraction_field(self.polynomial_ring(arguments)?.as_ring()?),
            ("PolynomialRing", _) => self.polynomial_ring(arguments),
            ("AffineSpace" | "ProjectiveSpace", _) => self.space(arguments, name == "ProjectiveSpace"),
            ("Curve", _) => self.curve(arguments),
            ("HyperellipticCurve", _) => self.hyperelliptic_curve(arguments),
            ("polygen" | "polygens", _) => {
                let [base, names] = arguments.bind(["", "name|names"])?;
                let ring = self.index(required(base)?, names.unwrap_or(&Value::text("x")))?;
                let mut generators = self.generators(&ring)?;
                Ok(if generators.len() == 1 && name == "polygen" {
                    generators.remove(0)
                } else {
                    self.tuple(generators)
                })
            }
            ("enumerate", _) => {
                let [items, start] = arguments.bind(["", "start"])?;
                let (start, items) = (start.map_or(Ok(0), Value::as_i64)?, self.iterator(required(items)?)?);
                Ok(self.lazy(Walk::Enumerate(start), vec![items]))
            }
            // The order of the points or curves that answer a query is not compared. They come sorted, but not by text.
            ("sorted", &[Value::Container(id)]) if self.memory.query_of(id).is_some() => {
                let query = self.memory.query_of(id).ok_or_else(|| unread(name))?;
                let items = match arguments.bind(["", "key"])?[1] {
                    None => self.memory.items(id).map(<[Value]>::to_vec),
                    Some(Value::Builtin(key)) if matches!(&**key, "str" | "repr") => Err(unread(name).at(self.line)),
                    Some(_) => return Err(unread(name)),
                };
                Ok(self.memory.listing(query, items))
            }
            (_, positional) if arguments.keywords.is_empty() => self.call_positional(name, positional),
            _ => Err(unread(name)),
        }
    }

    fn call_positional(&mut self, name: &str, arguments: &[Value]) -> Outcome {
        match (name, arguments) {
            ("var", [_, ..]) => {
                let names =
                    self.spread(arguments)?.iter().map(Value::as_string).collect::<Outcome<Vec<_>>>()?.join(" ");
                self.spend(names.len() as u64)?;
                let names = names.split([' ', ',']).filter(|name| !name.is_empty());
                let mut symbols: Vec<_> = names.map(|name| self.declare_symbol(&name.into())).collect();
                Ok(if symbols.len() == 1 { symbols.remove(0) } else { self.tuple(symbols) })
            }
            ("preparser", [on]) => self.truth(on).map(|on| self.preparser = on).map(|()| Value::None),
            ("load", [file]) if file.as_string().is_ok_and(|file| file.ends_with(".sobj")) => {
                Ok(Value::Unknown(Unknown::because("a saved object is not read").at(self.line)))
            }
            ("TermOrder", [name @ Value::Text(_)] | [name @ Value::Text(_), Value::Int { .. }]) => Ok(name.clone()),
            ("ideal" | "Ideal", [Value::Ring(ring), rest @ ..]) => self.ideal(Some(ring), rest),
            ("ideal" | "Ideal", _) => self.ideal(None, arguments),
            // What the preparser makes of `[a..b]`.
            ("ellipsis_range" | "ellipsis_iter", [start @ .., Value::Builtin(dots), last]) if &**dots == "Ellipsis" => {
                let range = self.dotted_range(&[start, std::slice::from_ref(last)].concat())?;
                if name == "ellipsis_iter" { self.iterator(&range) } else { Ok(range) }
            }
            ("Conic", [f @ Value::Element(_)]) if self.element(f)?.ring.names.len() == 3 => {
                self.curve(&Arguments::of(vec![f.clone()]))
            }
            ("diff" | "derivative" | "expand", [f, rest @ ..]) => self.method(f, name, &Arguments::of(rest.to_vec())),
            ("int" | "Integer" | "Rational", [answer @ Value::Answer(_)]) => Ok(answer.clone()),
            ("int" | "Integer", [test @ Value::Test(_)]) => answers::combine(Operation::Add, test, &Value::count(0)),
            ("int" | "Integer", [number]) => Ok(Value::Int { value: self.lift(number)?, native: name == "int" }),
            ("Rational", [number]) => {
                self.apply(&Value::Ring(self.integers.over_fractions()), &Arguments::of(vec![number.clone()]))
            }
            ("abs", [Value::Int { value, native }]) => Ok(Value::Int { value: value.abs(), native: *native }),
            ("gcd", [Value::Int { value: a, .. }, Value::Int { value: b, .. }]) => {
                self.spend(arguments.iter().map(Value::weight).sum::<u64>().saturating_pow(2))?;
                Ok(Value::integer(a.gcd(b)))
            }
            ("str" | "repr", [value]) => Ok(Value::Text(self.pieces(value, name == "repr").into())),
            ("copy" | "copy.copy", [value]) => self.copy(value),
            ("range" | "xrange" | "srange" | "sxrange" | "xsrange" | "primes" | "prime_range", _) => {
                self.integer_range(name, arguments)
            }
            _ => self.call_on_lists(name, arguments),
        }
    }

    fn integer_range(&mut self, name: &str, arguments: &[Value]) -> Outcome {
        let numbers: Vec<i128> = arguments.iter().map(|one| one.as_i64().map(Into::into)).collect::<Outcome<_>>()?;
        let bounds = match numbers[..] {
            [stop] => [0, stop, 1],
            [start, stop] => [start, stop, 1],
            [start, stop, step] if !name.starts_with("prime") => [start, stop, step],
            _ => return Err(unread(name)),
        };
        let range = self.range(bounds, matches!(name, "range" | "xrange"))?;
        if !name.starts_with("prime") {
            return if matches!(name, "sxrange" | "xsrange") { self.iterator(&range) } else { Ok(range) };
        }
        let mut numbers = self.sequence(&range)?;
        numbers.retain(|n| n.as_int().is_ok_and(|n| n.to_u64().is_some_and(is_prime)));
        Ok(if name == "primes" { self.iterator_of(numbers) } else { self.list(numbers) })
    }

    fn rows(&mut self, rows: Vec<Vec<Value>>) -> Value {
        self.charge(rows.iter().map(|row| 2 + row.len() as u64).sum());
        let rows = rows.into_iter().map(|row| self.tuple(row)).collect();
        self.iterator_of(rows)
    }

    fn call_on_lists(&mut self, name: &str, arguments: &[Value]) -> Outcome {
        match (name, arguments) {
            ("len", &[Value::Container(id)]) => {
                self.last_counted = self.memory.query_of(id);
                if let Some(query) = self.last_counted.filter(|query| self.trace.counted.contains(query)) {
                    return answers::length(query);
                }
                match (self.length(id), self.last_counted) {
                    (Err(_), Some(query)) => answers::length(query),
                    (length, _) => length.map(Value::count),
                }
            }
            ("iter", [items]) => self.iterator(items),
            ("next", [items]) => self.next(items)?.ok_or_else(|| Unknown::because("the iterator has ended")),
            ("list", []) => Ok(self.list([])),
            ("dict", []) => self.dictionary(&[]),
            // The answer to a query is sorted already, and its copy is that answer too.
            ("list", &[Value::Container(id)]) if self.memory.query_of(id).is_some() => {
                self.call_builtin("sorted", &Arguments::of(arguments.to_vec()))
            }
            ("list", [items]) => self.sequence(items).map(|items| self.list(items)),
            ("tuple", [items]) => self.sequence(items).map(|items| self.tuple(items)),
            ("reversed", &[Value::Container(id)]) => {
                Ok(self.lazy(Walk::Backward(self.length(id)?), arguments.to_vec()))
            }
            ("dict", [Value::Container(id)]) if self.memory.shape(*id) != Shape::Dictionary => {
                let mut items = Vec::new();
                for pair in self.sequence(&arguments[0])? {
                    items.extend(<[Value; 2]>::try_from(self.sequence(&pair)?).map_err(|_| unread(name))?);
                }
                self.dictionary(&items)
            }
            ("all", [items]) => self.sequence(items).and_then(|items| self.all_of(&items)),
            ("any", [items]) => self.sequence(items).and_then(|items| self.any_of(&items)),
            ("bool", [value]) => self.condition(value),
            ("min" | "max", _) => {
                let items = self.spread(arguments)?;
                if let ("max", [first @ Value::Answer(_), rest @ ..]) = (name, &items[..]) {
                    return rest
                        .iter()
                        .try_fold(first.clone(), |most, item| answers::combine(Operation::Max, &most, item));
                }
                let mut keyed =
                    items.into_iter().map(|item| Ok((item.as_int()?, item))).collect::<Outcome<Vec<_>>>()?;
                keyed.sort_by(|a, b| if name == "min" { a.0.cmp(&b.0) } else { b.0.cmp(&a.0) });
                keyed.into_iter().next().map(|best| best.1).ok_or_else(|| unread(name))
            }
            ("sorted", [items]) => {
                let items = self.sequence(items)?;
                let key = |item: &Value| item.as_int().map(Ok).or_else(|_| item.as_string().map(Err));
                let mut keyed = items.into_iter().map(|item| Ok((key(&item)?, item))).collect::<Outcome<Vec<_>>>()?;
                keyed.sort_by(|a, b| a.0.cmp(&b.0));
                Ok(self.list(keyed.into_iter().map(|pair| pair.1)))
            }
            ("sum", [items]) => {
                let summands = self.sequence(items)?.into_iter().map(|item| (Operator::Add, item)).collect();
                Ok(self.add_all(Value::count(0), summands))
            }
            ("prod", [items]) => self
                .sequence(items)?
                .iter()
                .try_fold(Value::integer(1_i64), |product, item| self.binary(Operator::Multiply, &product, item)),
            ("zip", [_, ..]) => {
                let columns = arguments.iter().map(|column| self.iterator(column)).collect::<Outcome<_>>()?;
                Ok(self.lazy(Walk::Zip, columns))
            }
            ("itertools.product", [first, second]) => {
                let (first, second) = (self.sequence(first)?, self.sequence(second)?);
                self.spend((first.len() * second.len()) as u64)?;
                Ok(self.rows(first.iter().flat_map(|a| second.iter().map(|b| vec![a.clone(), b.clone()])).collect()))
            }
            ("itertools.combinations", [items, size]) if size.as_i64()? == 2 => {
                let items = self.sequence(items)?;
                self.spend(items.len().pow(2) as u64)?;
                let pairs = (0..items.len()).flat_map(|i| (i + 1..items.len()).map(move |j| [i, j]));
                Ok(self.rows(pairs.map(|pair| pair.map(|n| items[n].clone()).into()).collect()))
            }
            _ => Err(unread(name)),
        }
    }

    pub(super) fn common_ring(&self, elements: &[Element]) -> Outcome<Rc<Ring>> {
        elements.iter().try_fold(self.integers.clone(), |ring, element| ring.join(&element.ring))
    }

    pub(super) fn curve(&mut self, arguments: &Arguments) -> Outcome {
        let [given, space] = arguments.bind(["F", "A"])?;
        let given = required(given)?;
        if let (Value::Scheme(_), None) = (given, space) {
            return Ok(given.clone());
        }
        let with = |this: &mut Self, parts: Vec<Value>| match &parts[..] {
            [f @ Value::Element(_)] if given.is_unexpanded() => {
                this.curve(&Arguments::of([f].into_iter().chain(space).cloned().collect()))
            }
            _ => Err(Limit::Expansion.into()),
        };
        if let Some(curve) = self.of_unexpanded(std::slice::from_ref(given), with) {
            return curve;
        }
        let equations = self.elements(std::slice::from_ref(given))?;
        let space = match space {
            Some(Value::Space(space)) => space.clone(),
            Some(other) => return Err(other.mismatch("an affine or projective space")),
            None => {
                let ring = self.common_ring(&equations)?;
                if ring.symbolic || ring.names.is_empty() {
                    return Err(
                        Value::Element(ring.element(MultiPoly::ZERO)).mismatch("a polynomial of a polynomial ring")
                    );
                }
                let homogeneous = equations.iter().all(|f| f.is_homogeneous());
                let projective = if matches!(given, Value::Element(_)) {
                    ring.names.len() == 3
                } else {
                    homogeneous && ring.names.len() > 2
                };
                self.spaces.of(ring.over_fractions(), projective)
            }
        };
        // Sage refuses a constant, and a polynomial from another ring.
        self.hazards += equations.iter().filter(|f| f.degree() == 0 || f.ring.names != space.ring.names).count();
        Ok(Value::Scheme(space.curve(&equations)?))
    }
}
