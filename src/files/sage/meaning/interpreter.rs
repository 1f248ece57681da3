//! The state of a session, and the statements that change it.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use super::algebra::{Ring, integers};
use super::effects::{Effects, is_harmless_import};
use super::memory::{Memory, Shape};
use super::spaces::Spaces;
use super::trace::Trace;
use super::value::{Function, Outcome, Unknown, Value};
use crate::arithmetic::context::Context;
use crate::files::sage::text::ast::{Action, Definition, Dialect, Expr, Name, Operator, Statement, Trailer};
use crate::limits::{Limit, MAX_SAGE_STEPS};

/// The deepest nesting of blocks, calls and expressions together.
const MAX_DEPTH: usize = 640;

/// How a statement ends.
pub(super) enum Flow {
    Next,
    Continue,
    Break,
    Return(Value),
    /// It may have gone on, or jumped: by `continue`, or as the flags say.
    Unsure {
        cause: Unknown,
        returns: bool,
        breaks: bool,
    },
}

/// One pass of a loop in progress.
pub(super) struct Pass {
    /// Counted from 1.
    pub(super) number: usize,
    pub(super) variables: Vec<(Name, Value)>,
}

pub(crate) struct Interpreter {
    pub(super) context: Context,
    pub(super) memory: Memory,
    pub(super) scope: usize,
    pub(super) dialect: Dialect,
    /// False after `preparser(False)`.
    pub(super) preparser: bool,
    /// Whether `^` has raised something that is no integer, which plain Python refuses.
    pub(crate) caret_was_power: bool,
    pub(super) integers: Rc<Ring>,
    pub(super) spaces: Spaces,
    pub(crate) trace: Trace,
    pub(super) loops: Vec<Pass>,
    /// Whether the value of an expression statement is printed.
    pub(super) echo: bool,
    /// The line of the statement in hand.
    pub(crate) line: usize,
    /// The line of the outermost call in progress, where the queries inside it are reported.
    pub(super) call_line: Option<usize>,
    /// What the functions and methods of each name may do.
    pub(super) definitions: HashMap<Name, Vec<Rc<Effects>>>,
    /// Functions with effects outside themselves, which unknown code may call at any time.
    pub(super) escaped: Vec<Rc<Effects>>,
    /// Functions that assert something about a query.
    pub(super) asserting: Vec<(Name, Rc<Effects>)>,
    /// The lines that define the functions that may have been called.
    pub(super) used: HashSet<usize>,
    /// Whether code that was not seen has run.
    pub(super) loaded: bool,
    /// How often Sage may have raised an exception so far.
    pub(super) hazards: usize,
    /// The number of `try` blocks in progress.
    pub(super) trying: usize,
    /// Whether the expression in hand is an operand of a condition that the code insists on.
    pub(super) is_claiming: bool,
    /// The query whose list the latest `len` has counted, if it was such a list.
    pub(super) last_counted: Option<usize>,
    depth: usize,
    work: u64,
    /// The work that the statement in hand must leave for the others.
    reserve: u64,
}

impl Interpreter {
    /// An interpreter for a file of `length` bytes.
    pub(crate) fn new(context: &Context, length: usize) -> Self {
        let mut memory = Memory::default();
        Self {
            context: context.clone(),
            scope: memory.new_scope(None),
            memory,
            dialect: Dialect::Sage,
            preparser: true,
            caret_was_power: false,
            integers: integers(context),
            spaces: Spaces::default(),
            trace: Trace::default(),
            loops: Vec::new(),
            echo: false,
            line: 1,
            call_line: None,
            definitions: HashMap::new(),
            escaped: Vec::new(),
            asserting: Vec::new(),
            used: HashSet::new(),
            loaded: false,
            hazards: 0,
            trying: 0,
            is_claiming: false,
            last_counted: None,
            depth: 0,
            work: 2 * MAX_SAGE_STEPS + 64 * length as u64,
            reserve: 0,
        }
    }

    pub(crate) fn rationals(&self) -> Rc<Ring> {
        self.integers.over_fractions()
    }

    pub(super) fn has_work(&self) -> bool {
        self.work > self.reserve
    }

    pub(super) fn charge(&mut self, steps: u64) {
        self.work = self.work.saturating_sub(steps).max(self.reserve);
    }

    /// Takes `steps` from the work that is left, or fails.
    pub(crate) fn spend(&mut self, steps: u64) -> Outcome<()> {
        let before = self.work;
        if steps >= before - self.reserve {
            // A large request costs nothing, since it is not carried out.
            self.charge(steps.min(1_000));
            return Err(Limit::SageSteps.into());
        }
        self.charge(steps);
        if before >> 12 != self.work >> 12 {
            self.context.check()?;
        }
        Ok(())
    }

    /// Runs `inner` one level deeper.
    pub(super) fn nested<T>(&mut self, inner: impl FnOnce(&mut Self) -> T) -> Outcome<T> {
        if self.depth >= MAX_DEPTH {
            return Err(Unknown::because("calls and expressions are nested too deeply"));
        }
        self.spend(1)?;
        self.depth += 1;
        let result = inner(self);
        self.depth -= 1;
        Ok(result)
    }

    /// Runs statements that are in no block. They may take half the work that is left.
    pub(super) fn run(&mut self, statements: &[Statement]) {
        self.reserve = self.work / 2;
        self.block(statements);
        self.reserve = 0;
    }

    pub(super) fn block(&mut self, statements: &[Statement]) -> Flow {
        for (n, statement) in statements.iter().enumerate() {
            self.line = statement.line;
            let flow = self.nested(|this| this.statement(&statement.action));
            match flow.unwrap_or_else(|cause| self.skip(&Effects::of(&statements[n..=n]), &cause)) {
                Flow::Next => {}
                Flow::Unsure { cause, returns, breaks } => {
                    let rest = Effects::of(&statements[n + 1..]);
                    self.skip(&rest, &cause);
                    return Flow::Unsure { cause, returns: returns || rest.returns, breaks: breaks || rest.breaks };
                }
                jump => return jump,
            }
        }
        Flow::Next
    }

    fn statement(&mut self, action: &Action) -> Flow {
        match action {
            Action::If { branches, otherwise } => return self.choose(branches, otherwise),
            Action::For { target, source, body, otherwise } => return self.for_loop(target, source, body, otherwise),
            Action::While { condition, body, otherwise } => return self.while_loop(condition, body, otherwise),
            Action::Try { body, handlers, finally } => return self.attempt(body, handlers, finally),
            Action::Return(value) => {
                return Flow::Return(value.as_ref().map_or(Value::None, |value| self.evaluate(value)));
            }
            Action::Break => return Flow::Break,
            Action::Continue => return Flow::Continue,
            Action::Unread(reason, body) => return self.skip(&Effects::of(body), &Unknown::because(reason)),
            Action::Unparsed { reason, .. } => {
                let effects = Effects::after(|effects| effects.action(action, self.line));
                return self.skip(&effects, &Unknown::because(reason));
            }
            _ => self.simple(action),
        }
        Flow::Next
    }

    /// A statement that goes on to the next. An exception ends the run, so what follows may assume there was none.
    #[inline(never)]
    fn simple(&mut self, action: &Action) {
        match action {
            Action::Evaluate(expression) => {
                let value = self.evaluate(expression);
                if self.echo && self.call_line.is_none() {
                    self.display(value);
                }
            }
            Action::Assign(targets, value) => self.assignment(targets, value),
            Action::Update(target, operator, value) => self.update(target, *operator, value),
            Action::Generators { parent, names, value } => {
                let value = self.evaluate(value);
                let generators = self.generators(&value).map_err(|cause| cause.at(self.line));
                self.bind(parent, value);
                for (n, name) in names.iter().enumerate() {
                    let missing = || Unknown::because(format!("there is no generator for `{name}`")).at(self.line);
                    let generator =
                        generators.as_ref().map_err(Clone::clone).and_then(|all| all.get(n).ok_or_else(missing));
                    self.bind(name, generator.cloned().unwrap_or_else(Value::Unknown));
                }
            }
            Action::Import(names) => names.iter().for_each(|(name, path)| self.bind(name, self.imported(path))),
            Action::ImportAll(module) => self.import_all(module),
            Action::Assert(test) => {
                let value = self.claimed(test);
                self.assert(&value, true);
            }
            Action::Define(definition) => {
                let function = self.define(definition);
                self.bind(&definition.name, function);
            }
            Action::Global(names) => names.iter().for_each(|name| self.memory.declare_global(self.scope, name)),
            Action::Raise { .. } => self.assert(&Value::Bool(false), true),
            _ => {}
        }
    }

    fn import_all(&mut self, module: &str) {
        let cause = Unknown::because(format!("`from {module} import *` may set any name")).at(self.line);
        if !is_harmless_import(module) {
            return self.sweep(&cause);
        }
        // Only a name that the file has set already can be misread.
        if self.memory.has_variables(self.scope) {
            self.memory.forget_everything(&cause);
        }
    }

    pub(super) fn define(&mut self, definition: &Rc<Definition>) -> Value {
        if self.call_line.is_none() {
            self.definitions.remove(&definition.name);
        }
        let effects = self.register(definition);
        let defaults =
            definition.parameters.iter().map(|(_, default)| default.as_ref().map(|value| self.evaluate(value)));
        let defaults = defaults.collect();
        if !definition.plain || effects.irregular {
            let kind = if definition.class { "class" } else { "kind of function" };
            return Value::Unknown(Unknown::unread(format_args!("the {kind} `{}`", definition.name)).at(self.line));
        }
        let (scope, dialect) = (self.scope, self.dialect);
        Value::Function(Rc::new(Function { definition: definition.clone(), defaults, scope, dialect, effects }))
    }

    pub(super) fn bind(&mut self, name: &Name, value: Value) {
        match &value {
            Value::Function(function) if function.definition.name != *name => self.remember(name, &function.effects),
            Value::Function(_) | Value::Unknown(_) => {}
            _ if self.call_line.is_none() && !self.definitions.is_empty() => drop(self.definitions.remove(name)),
            _ => {}
        }
        self.memory.set(self.scope, name, value);
    }

    fn assignment(&mut self, targets: &[Expr], value: &Expr) {
        if let ([Expr::Name(name)], Expr::Chain(first, rest)) = (targets, value)
            && let (Expr::Name(same), [(operator @ (Operator::Add | Operator::Subtract), addend)]) =
                (&**first, &rest[..])
            && same == name
            && self.grows_by(name, addend)
        {
            return self.accumulate(name, *operator, addend);
        }
        let mut targets: Vec<_> = targets.iter().collect();
        // `f(x, y) = ...` makes x and y symbolic first.
        if let [Expr::Postfix { base, trailers, .. }] = targets[..]
            && let [Trailer::Call(arguments)] = &trailers[..]
        {
            for argument in arguments {
                if let Expr::Name(name) = &argument.value {
                    self.declare_symbol(name);
                }
            }
            targets = vec![base];
        }
        let (value, counted) = (self.evaluate(value), self.counted_by(value));
        for target in targets {
            self.assign(target, value.clone());
            if let (Expr::Name(name), Some(query), Value::Int { .. }) = (target, counted, &value) {
                self.memory.set_counted(self.scope, name, query);
            }
        }
    }

    pub(super) fn assign(&mut self, target: &Expr, value: Value) {
        let done = match target {
            Expr::Name(name) => return self.bind(name, value),
            Expr::Tuple(targets) | Expr::List(targets) => self.unpack(targets, &value),
            Expr::Postfix { line, base, trailers } => match trailers.split_last() {
                Some((Trailer::Index(index), before)) => {
                    let container = self.postfix(*line, base, before);
                    let index = self.evaluate(index);
                    return self.store(&container, index, value);
                }
                _ => Err(Unknown::unread("this assignment")),
            },
            _ => Err(Unknown::unread("this assignment")),
        };
        if let Err(cause) = done {
            let cause = cause.at(self.line);
            self.hazards += 1;
            self.release([&value], &cause);
            self.forget(&Effects::after(|effects| effects.target(target)), &cause);
        }
    }

    fn unpack(&mut self, targets: &[Expr], value: &Value) -> Outcome<()> {
        let items = self.sequence(value)?;
        if items.len() != targets.len() || targets.iter().any(|target| matches!(target, Expr::Starred(_))) {
            return Err(Unknown::because(format!("{} values are unpacked into {} names", items.len(), targets.len())));
        }
        targets.iter().zip(items).for_each(|(target, item)| self.assign(target, item));
        Ok(())
    }

    /// Whether `name` is a polynomial that evaluating `addend` leaves as it is.
    fn grows_by(&mut self, name: &Name, addend: &Expr) -> bool {
        matches!(self.memory.peek(self.scope, name), Some(Value::Element(_))) && self.is_inert(addend)
    }

    /// `name += addend`, so that building a polynomial term by term takes linear time.
    fn accumulate(&mut self, name: &Name, operator: Operator, addend: &Expr) {
        let mut addend = self.evaluate(addend);
        if operator == Operator::Subtract {
            addend = self.operate(operator, Value::count(0), addend);
        }
        if self.spend(addend.weight()).is_err() || !self.memory.add_to(self.scope, name, &addend) {
            let old = self.lookup(name);
            let new = self.operate(Operator::Add, old, addend);
            self.bind(name, new);
        }
    }

    fn update(&mut self, target: &Expr, operator: Operator, value: &Expr) {
        // The target is read twice, which only a call in it could notice.
        if !matches!(target, Expr::Name(_)) {
            let reading = Effects::after(|effects| effects.expression(target));
            if !reading.called.is_empty() || !reading.methods.is_empty() {
                let effects = Effects::after(|effects| {
                    effects.target(target);
                    effects.expression(value);
                });
                self.skip(&effects, &Unknown::unread("this assignment"));
                return;
            }
        }
        let (old, change) = match (target, operator) {
            (Expr::Name(name), Operator::Add | Operator::Subtract) if self.grows_by(name, value) => {
                return self.accumulate(name, operator, value);
            }
            _ => (self.evaluate(target), self.evaluate(value)),
        };
        let new = match &old {
            Value::Container(id) if matches!(self.memory.shape(*id), Shape::List | Shape::Dictionary) => {
                let grown = if operator == Operator::Add {
                    self.extend(*id, &change)
                } else {
                    Err(Unknown::unread("this update"))
                };
                if let Err(cause) = grown {
                    self.release([&change], &cause);
                    self.memory.lose(*id, &cause.at(self.line));
                }
                old
            }
            Value::Unknown(cause) => {
                self.release([&change], cause);
                self.memory.lose_exposed(&cause.within("a list may have been changed through an alias"));
                old
            }
            _ => self.operate(operator, old, change),
        };
        self.assign(target, new);
    }
}
