//! Lists, tuples and dictionaries.

use super::algebra::Element;
use super::interpreter::Interpreter;
use super::memory::{Shape, View};
use super::value::{Arguments, Outcome, Unknown, Value, required};
use crate::arithmetic::field::Elem;
use crate::error::Error;
use crate::files::sage::text::ast::Operator;

fn out_of_range() -> Unknown {
    Error::Invalid("the index is out of range".into()).into()
}

/// The place that a Python index names among `length` items.
pub(super) fn place(index: &Value, length: usize) -> Outcome<usize> {
    let index = index.as_i64()?;
    usize::try_from(if index < 0 { index + length as i64 } else { index })
        .ok()
        .filter(|&n| n < length)
        .ok_or_else(out_of_range)
}

impl Interpreter {
    fn is_sequence(&self, id: usize) -> bool {
        matches!(self.memory.shape(id), Shape::List | Shape::Tuple)
    }

    /// What a loop over `value` yields.
    pub(super) fn sequence(&mut self, value: &Value) -> Outcome<Vec<Value>> {
        match value {
            Value::Container(id) if self.is_sequence(*id) => {
                self.spend(self.memory.items(*id)?.len() as u64)?;
                self.memory.items(*id).map(<[Value]>::to_vec)
            }
            Value::Container(_) => self.drain(value),
            Value::Point(point) => Ok(point.coordinates.iter().cloned().map(Value::Element).collect()),
            Value::Text(_) => {
                self.spend(16 * value.weight())?;
                Ok(value.as_string()?.chars().map(|c| Value::text(&c.to_string())).collect())
            }
            // The elements of a prime field, which Sage lists by their residues.
            Value::Ring(ring) if ring.is_prime_field() => {
                let p = ring.field().characteristic();
                self.spend(p)?;
                Ok((0..p).map(|n| Value::Element(ring.constant(Elem::from_residue(n)))).collect())
            }
            _ => Err(value.mismatch("a list")),
        }
    }

    /// The arguments themselves, or the items of the only one.
    pub(super) fn spread(&mut self, arguments: &[Value]) -> Outcome<Vec<Value>> {
        match arguments {
            [only @ (Value::Container(_) | Value::Point(_))] => self.sequence(only),
            [Value::Ideal(ideal)] => Ok(ideal.given_generators()?.into_iter().map(Value::Element).collect()),
            _ => Ok(arguments.to_vec()),
        }
    }

    pub(super) fn elements(&mut self, arguments: &[Value]) -> Outcome<Vec<Element>> {
        let values = self.spread(arguments)?;
        self.spend(values.iter().map(Value::weight).sum())?;
        values.iter().map(|value| self.element(value)).collect()
    }

    pub(super) fn tuple(&mut self, items: impl IntoIterator<Item = Value>) -> Value {
        self.memory.container(Shape::Tuple, items.into_iter().collect())
    }

    pub(super) fn list(&mut self, items: impl IntoIterator<Item = Value>) -> Value {
        self.memory.container(Shape::List, items.into_iter().collect())
    }

    pub(super) fn position<'a>(
        &mut self,
        items: impl Iterator<Item = &'a Value>,
        wanted: &Value,
    ) -> Outcome<Option<usize>> {
        for (n, item) in items.enumerate() {
            if self.equal(item, wanted)? {
                return Ok(Some(n));
            }
        }
        Ok(None)
    }

    /// The dictionary of these keys and values, in turn.
    pub(super) fn dictionary(&mut self, items: &[Value]) -> Outcome {
        let id = self.memory.allocate(Shape::Dictionary, Vec::new());
        items.chunks_exact(2).try_for_each(|pair| self.set_item(id, &pair[0], &pair[1]))?;
        Ok(Value::Container(id))
    }

    /// The place of the value of `key`.
    fn find(&mut self, id: usize, key: &Value) -> Outcome<Option<usize>> {
        let keys: Vec<_> = self.memory.items(id)?.iter().step_by(2).cloned().collect();
        self.spend(keys.len() as u64)?;
        Ok(self.position(keys.iter(), key.known()?)?.map(|n| 2 * n + 1))
    }

    fn set_item(&mut self, id: usize, index: &Value, value: &Value) -> Outcome<()> {
        let at = match self.memory.shape(id) {
            Shape::Dictionary => self.find(id, index)?,
            Shape::List => Some(place(index, self.memory.items(id)?.len())?),
            _ => return Err(Unknown::because("a tuple cannot be changed")),
        };
        let items = self.memory.items_mut(id, &[index.clone(), value.clone()])?;
        match at {
            Some(at) => items[at] = value.clone(),
            None => items.extend([index.clone(), value.clone()]),
        }
        Ok(())
    }

    /// `container[index] = value`
    pub(super) fn store(&mut self, container: &Value, index: Value, value: Value) {
        let stored = match container {
            Value::Container(id) => self.set_item(*id, &index, &value),
            _ => Err(container.mismatch("a list")),
        };
        if let Err(cause) = stored.map_err(|cause| cause.at(self.line)) {
            self.hazards += 1;
            self.release([&index, &value], &cause);
            match container {
                Value::Container(id) => self.memory.lose(*id, &cause),
                _ => self
                    .memory
                    .lose_exposed(&Unknown::because("a list may have been changed through an alias").at(self.line)),
            }
        }
    }

    pub(super) fn index(&mut self, value: &Value, index: &Value) -> Outcome {
        match value {
            Value::Ring(ring) => self.bracket_ring(ring, index),
            Value::Container(id) => {
                let at = match self.memory.shape(*id) {
                    Shape::Dictionary => self.find(*id, index)?.ok_or_else(out_of_range)?,
                    Shape::List | Shape::Tuple => place(index, self.memory.items(*id)?.len())?,
                    _ => return Err(Unknown::because("an iterator or a view has no index")),
                };
                Ok(self.memory.items(*id)?[at].clone())
            }
            _ => self.sequence(value).and_then(|mut items| Ok(items.swap_remove(place(index, items.len())?))),
        }
    }

    fn sequence_shape(&self, value: &Value) -> Outcome<Shape> {
        match value {
            Value::Container(id) if self.is_sequence(*id) => Ok(self.memory.shape(*id)),
            _ => Err(value.mismatch("a list")),
        }
    }

    pub(super) fn slice(&mut self, value: &Value, ends: &[Option<Value>; 2]) -> Outcome {
        let shape = self.sequence_shape(value)?;
        let items = self.sequence(value)?;
        let length = items.len() as i64;
        let end = |end: &Option<Value>, default| -> Outcome<usize> {
            let at = end.as_ref().map_or(Ok(default), Value::as_i64)?;
            Ok(if at < 0 { at + length } else { at }.clamp(0, length) as usize)
        };
        let part = items.get(end(&ends[0], 0)?..end(&ends[1], length)?).unwrap_or_default();
        Ok(self.memory.container(shape, part.to_vec()))
    }

    pub(super) fn extend(&mut self, id: usize, more: &Value) -> Outcome<()> {
        if self.memory.shape(id) != Shape::List {
            return Err(Unknown::unread("this update"));
        }
        let more = self.sequence(more)?;
        self.memory.items_mut(id, &more).map(|items| items.extend(more))
    }

    /// Joins two lists, or repeats a list or a string.
    pub(super) fn combine(&mut self, operator: Operator, left: &Value, right: &Value) -> Outcome {
        let copies = |this: &mut Self, size: u64| {
            let count = right.as_i64()?.max(0).unsigned_abs();
            this.spend(count.saturating_mul(size + 1)).map(|()| count as usize)
        };
        match (operator, left) {
            (Operator::Multiply, Value::Text(_)) => {
                let text = left.as_string()?;
                Ok(Value::text(&text.repeat(copies(self, text.len() as u64)?)))
            }
            (_, Value::Container(_)) => {
                let (shape, mut items) = (self.sequence_shape(left)?, self.sequence(left)?);
                if operator == Operator::Add {
                    items.extend(self.sequence(right)?);
                } else {
                    items = std::iter::repeat_n(&items, copies(self, items.len() as u64)?).flatten().cloned().collect();
                }
                Ok(self.memory.container(shape, items))
            }
            _ => Err(Unknown::unread("this operator")),
        }
    }

    /// `start`, `start + step` and so on, short of `stop`.
    pub(super) fn range(&mut self, [start, stop, step]: [i128; 3], native: bool) -> Outcome {
        if step == 0 {
            return Err(Error::Invalid("the step of a range is zero".into()).into());
        }
        let count = ((stop - start + step - step.signum()) / step).max(0);
        self.spend(count.try_into().unwrap_or(u64::MAX))?;
        Ok(self.list(
            (0..count).map(|n| Value::Int { value: crate::arithmetic::field::Int::new(start + n * step), native }),
        ))
    }

    /// `[first..last]` or `[first, second..last]`.
    pub(super) fn dotted_range(&mut self, ends: &[Value]) -> Outcome {
        let numbers: Vec<i128> = ends.iter().map(|end| end.as_i64().map(Into::into)).collect::<Outcome<_>>()?;
        match numbers[..] {
            [first, last] => self.range([first, last + 1, 1], false),
            [first, second, last] => self.range([first, last + (second - first).signum(), second - first], false),
            _ => Err(Unknown::unread("this range")),
        }
    }

    pub(super) fn container_method(&mut self, id: usize, name: &str, arguments: &Arguments) -> Outcome {
        let [first, second] = arguments.bind(["", ""])?;
        match (self.memory.shape(id), name, second) {
            (Shape::List, "append", None) => {
                let item = [first.cloned().unwrap_or(Value::None)];
                self.memory.items_mut(id, &item)?.extend(item);
            }
            (Shape::List, "extend", None) => self.extend(id, required(first)?)?,
            (Shape::List, "pop", None) if first.is_none() => {
                return self.memory.items_mut(id, &[])?.pop().ok_or_else(out_of_range);
            }
            (Shape::List | Shape::Dictionary, "copy", None) => return self.copy(&Value::Container(id)),
            (Shape::Dictionary, "get", _) => {
                let at = self.find(id, required(first)?)?;
                return Ok(at.map_or(second, |at| self.memory.items(id).ok()?.get(at)).cloned().unwrap_or(Value::None));
            }
            (Shape::Dictionary, "keys" | "values" | "items", None) => {
                let view = match name {
                    "keys" => View::Keys,
                    "values" => View::Values,
                    _ => View::Items,
                };
                return Ok(self.memory.container(Shape::View(view), vec![Value::Container(id)]));
            }
            _ => return Err(Unknown::unread(format_args!("the method `{name}` of a list"))),
        }
        Ok(Value::None)
    }

    pub(super) fn copy(&mut self, value: &Value) -> Outcome {
        let Value::Container(id) = value else { return Ok(value.clone()) };
        if self.memory.is_iterator(*id) {
            return Err(Unknown::unread("a copy of an iterator"));
        }
        self.spend(self.memory.items(*id)?.len() as u64)?;
        Ok(self.memory.container(self.memory.shape(*id), self.memory.items(*id)?.to_vec()))
    }
}
