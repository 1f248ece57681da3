//! Iterators and views of dictionaries. As in Python, they read their sources only when an item is wanted.

use super::interpreter::Interpreter;
use super::memory::{Shape, View, Walk};
use super::value::{Outcome, Unknown, Value};

impl Interpreter {
    pub(super) fn lazy(&mut self, walk: Walk, sources: Vec<Value>) -> Value {
        self.memory.container(Shape::Iterator(walk), sources)
    }

    /// An iterator over items that nothing can change.
    pub(super) fn iterator_of(&mut self, items: Vec<Value>) -> Value {
        let source = self.tuple(items);
        self.lazy(Walk::Forward, vec![source])
    }

    /// `iter(value)`
    pub(super) fn iterator(&mut self, value: &Value) -> Outcome {
        Ok(match value {
            Value::Container(id) if self.memory.is_iterator(*id) => value.clone(),
            Value::Container(_) => self.lazy(Walk::Forward, vec![value.clone()]),
            _ => self.sequence(value).map(|items| self.iterator_of(items))?,
        })
    }

    /// `len` of a container.
    pub(super) fn length(&self, id: usize) -> Outcome<usize> {
        match (self.memory.shape(id), self.memory.items(id)?) {
            (Shape::List | Shape::Tuple, items) => Ok(items.len()),
            (Shape::Dictionary, items) => Ok(items.len() / 2),
            (Shape::View(_), [Value::Container(dictionary)]) => self.length(*dictionary),
            _ => Err(Unknown::because("an iterator has no length")),
        }
    }

    /// What a loop over a container that is no iterator yields in pass `n`.
    fn item(&mut self, id: usize, n: usize) -> Outcome<Option<Value>> {
        Ok(match (self.memory.shape(id), self.memory.items(id)?) {
            (Shape::Dictionary, items) => items.get(2 * n).cloned(),
            (Shape::View(view), [Value::Container(dictionary)]) => {
                let pair = self.memory.items(*dictionary)?.get(2 * n..2 * n + 2).map(<[Value]>::to_vec);
                pair.map(|mut pair| match view {
                    View::Keys => pair.remove(0),
                    View::Values => pair.remove(1),
                    View::Items => self.tuple(pair),
                })
            }
            (_, items) => items.get(n).cloned(),
        })
    }

    /// `next(iterator)`, or `None` at its end.
    pub(super) fn next(&mut self, iterator: &Value) -> Outcome<Option<Value>> {
        let &Value::Container(id) = iterator else { return Err(iterator.mismatch("an iterator")) };
        let Shape::Iterator(walk) = self.memory.shape(id) else { return Err(iterator.mismatch("an iterator")) };
        let sources = self.memory.items(id)?.to_vec();
        self.spend(sources.len() as u64)?;
        let Some(n) = self.memory.position(id).take() else { return Ok(None) };
        let item = match (walk, &sources[..]) {
            (Walk::Forward, [Value::Container(source)]) => self.item(*source, n),
            (Walk::Backward(length), [Value::Container(source)]) => {
                length.checked_sub(n + 1).map_or(Ok(None), |n| self.item(*source, n))
            }
            _ => self.row(walk, &sources, n),
        };
        match &item {
            Ok(item) => *self.memory.position(id) = item.as_ref().map(|_| n + 1),
            Err(cause) => self.memory.lose(id, cause),
        }
        item
    }

    /// The next tuple of `zip` or `enumerate`.
    fn row(&mut self, walk: Walk, sources: &[Value], n: usize) -> Outcome<Option<Value>> {
        let mut row = Vec::new();
        if let Walk::Enumerate(start) = walk {
            row.push(Value::Int {
                value: crate::arithmetic::field::Int::new(i128::from(start) + n as i128),
                native: true,
            });
        }
        for source in sources {
            let Some(item) = self.nested(|this| this.next(source))?? else { return Ok(None) };
            row.push(item);
        }
        Ok(Some(self.tuple(row)))
    }

    /// All that is left of an iterator or a view.
    pub(super) fn drain(&mut self, value: &Value) -> Outcome<Vec<Value>> {
        let iterator = self.iterator(value)?;
        let items = std::iter::from_fn(|| self.next(&iterator).transpose()).collect::<Outcome<_>>()?;
        if let Value::Container(id) = iterator {
            // Sage may have stopped early, as `all` and `in` do.
            self.memory.exhaust(id, Unknown::because("an iterator is read twice"));
        }
        Ok(items)
    }
}
