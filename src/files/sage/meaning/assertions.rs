//! What code claims by failing otherwise: `assert`, and an `if` that only fails.

use super::answers::length;
use super::interpreter::Interpreter;
use super::value::Value;
use crate::files::sage::text::ast::{Action, Argument, Comparison, Expr, Operator, Statement, Trailer, Unary};

/// The name of the function, also of `sys`, that the expression calls, and its arguments.
fn call(expression: &Expr) -> Option<(&str, &[Argument])> {
    let Expr::Postfix { base, trailers, .. } = expression else { return None };
    match (&**base, &trailers[..]) {
        (Expr::Name(name), [Trailer::Call(arguments)]) => Some((name, arguments)),
        (Expr::Name(module), [Trailer::Method(name, arguments)]) if &**module == "sys" => Some((name, arguments)),
        _ => None,
    }
}

/// Whether the block ends in `raise`, `assert False` or `exit(1)`, and has only calls such as `print` before that.
pub(super) fn only_fails(body: &[Statement]) -> bool {
    for statement in body {
        match &statement.action {
            Action::Raise { is_failure } => return *is_failure,
            Action::Assert(test) => return matches!(test, Expr::Name(name) if &**name == "False"),
            Action::Evaluate(value) => match call(value) {
                Some(("exit", [Argument { value: Expr::Integer { value, .. }, .. }])) => return !value.is_zero(),
                Some(("exit", arguments)) => return matches!(arguments, [Argument { value: Expr::Text(_), .. }]),
                _ => {}
            },
            _ => break,
        }
    }
    false
}

/// Whether what is claimed of the expression is claimed of its parts. Elsewhere, as in an index, a number is needed.
pub(super) fn passes_claims(expression: &Expr) -> bool {
    matches!(expression, Expr::Chain(..) | Expr::Unary(..) | Expr::List(_) | Expr::Tuple(_) | Expr::Comprehension(..))
        || matches!(call(expression), Some(("all" | "any", _)))
}

impl Interpreter {
    /// The value of a condition that the code insists on. The reader lists the points of a query itself, to follow
    /// loops over them. Here their number stays an answer, so that a claim about it gets its verdict.
    pub(super) fn claimed(&mut self, condition: &Expr) -> Value {
        // Only the emptiness of a list is tested in `points == []`.
        if let Expr::Chain(list, rest) = condition
            && let [(test @ Operator::Compare(Comparison::Equal | Comparison::Unequal), Expr::List(items))] = &rest[..]
            && items.is_empty()
        {
            let list = self.evaluate(list);
            let (left, right) = self.length_of(&list).map_or_else(|| (list, self.list([])), |n| (n, Value::count(0)));
            return self.operate(*test, left, right);
        }
        if let Expr::Unary(Unary::Not, operand) = condition {
            let operand = self.nested(|this| this.claimed(operand)).unwrap_or_else(Value::Unknown);
            let negation = self.unary(Unary::Not, &operand);
            return self.settle(negation, [&operand]);
        }
        let outer = std::mem::replace(&mut self.is_claiming, true);
        let value = self.evaluate(condition);
        self.is_claiming = outer;
        self.length_of(&value).unwrap_or(value)
    }

    fn length_of(&self, value: &Value) -> Option<Value> {
        let &Value::Container(id) = value else { return None };
        length(self.memory.query_of(id)?).ok()
    }

    /// The query whose list is counted by `expression`, which has just been evaluated.
    pub(super) fn counted_by(&self, expression: &Expr) -> Option<usize> {
        match expression {
            Expr::Name(name) => self.memory.counted_by(self.scope, name),
            _ => self.last_counted.filter(|_| {
                matches!(call(expression), Some(("len", _))) && self.memory.peek(self.scope, "len").is_none()
            }),
        }
    }

    /// `assert value`, or `assert not value` unless it `holds`. Inside `try` it may be meant to fail, so there it
    /// claims nothing.
    pub(super) fn assert(&mut self, value: &Value, holds: bool) {
        self.hazards += 1;
        let line = self.call_line.unwrap_or(self.line);
        match self.condition(value) {
            Ok(Value::Bool(found)) if found == holds => {}
            Ok(Value::Test(tests)) if self.trying == 0 && holds => {
                self.trace.asserted.extend(tests.iter().map(|test| (line, test.clone(), true)));
            }
            Ok(Value::Test(tests)) if self.trying == 0 && super::conjunction(&tests).is_some() => {
                self.trace.asserted.extend(super::conjunction(&tests).map(|all| (line, all, false)));
            }
            Ok(Value::Bool(_)) => self.trace.tested.append(&mut self.memory.take_consulted()),
            _ => {
                self.memory.expose(value);
                self.unread_assertion();
            }
        }
    }

    /// The code tests something unknown, which may be made from any answer that has escaped.
    pub(super) fn unread_assertion(&mut self) {
        self.trace.tested.append(&mut self.memory.take_escaped());
    }
}
