//! What code may do, found without running it.

use std::collections::BTreeSet;
use std::rc::Rc;

use super::trace::{is_query, may_name_query, place_of_name, queries_in};
use super::unseen::Printing;
use crate::files::sage::text::ast::{Action, Argument, Clause, Definition, Expr, Fragment, Name, Statement, Trailer};
use crate::files::sage::text::lines::{Tokens, is_letter};

/// Modules whose functions leave their arguments as they are.
const HARMLESS_MODULES: [&str; 10] =
    ["sage", "itertools", "math", "time", "json", "csv", "sys", "os", "copy", "pprint"];

pub(super) fn is_harmless_import(path: &str) -> bool {
    HARMLESS_MODULES.contains(&path.split('.').next().unwrap_or(path))
}

/// Functions of Sage and Python that may run any code, or set any name.
pub(super) fn function_changes_anything(name: &str) -> bool {
    matches!(name, "load" | "attach" | "exec" | "eval" | "execfile" | "globals" | "locals" | "vars" | "get_ipython")
        || matches!(name, "reset" | "restore" | "var" | "function" | "setattr" | "load_session" | "preparser")
        || matches!(name, "inject_variable" | "inject_on" | "runfile")
}

/// Methods that set names, or change in place an object that is otherwise constant.
pub(super) fn method_changes_anything(name: &str) -> bool {
    name.starts_with("inject_")
        || matches!(name, "scale_by" | "clear_denominators" | "normalize_coordinates" | "__dict__")
}

/// Whether `.name` without a call is taken for a query that is called later. One word, such as `genus`, is more
/// likely an attribute of the file's own.
pub(super) fn is_bound_query(name: &str) -> bool {
    name.contains('_') && is_query(name)
}

/// Methods and functions that change a container.
pub(super) fn is_mutator(name: &str) -> bool {
    matches!(name, "append" | "extend" | "insert" | "remove" | "pop" | "clear" | "sort" | "reverse" | "update")
        || matches!(name, "setdefault" | "popitem" | "shuffle" | "next" | "__setitem__" | "__delitem__" | "__iadd__")
}

/// The string with which an expression such as `"genus %s" % g` starts.
fn leading_text(expression: &Expr) -> Option<&str> {
    match expression {
        Expr::Text(text) => Some(text),
        Expr::Formatted(fragments) => {
            if let Fragment::Literal(text) = fragments.first()? {
                Some(text)
            } else {
                None
            }
        }
        Expr::Chain(first, _) => leading_text(first),
        Expr::Postfix { base, trailers, .. } if matches!(&trailers[..], [Trailer::Method(name, _)] if &**name == "format") => {
            leading_text(base)
        }
        _ => None,
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Effects {
    pub(super) assigned: BTreeSet<Name>,
    /// The names in `global` statements.
    pub(super) globals: BTreeSet<Name>,
    /// The variables that are read.
    pub(super) mentioned: BTreeSet<Name>,
    pub(super) methods: BTreeSet<Name>,
    pub(super) called: BTreeSet<Name>,
    /// Variables whose own container is changed.
    pub(super) mutated: BTreeSet<Name>,
    /// Whether a container is changed that no variable names.
    pub(super) mutates_unnamed: bool,
    /// Whether anything at all may change.
    pub(super) changes_anything: bool,
    pub(super) definitions: Vec<Rc<Definition>>,
    /// The line and the method of each query.
    pub(super) queries: Vec<(usize, Name)>,
    pub(super) printing: Printing,
    /// The strings that it holds.
    pub(super) texts: BTreeSet<Rc<str>>,
    pub(super) asserts: bool,
    pub(super) raises: bool,
    pub(super) returns: bool,
    pub(super) breaks: bool,
    pub(super) continues: bool,
    /// Whether it yields or rebinds the variables of an enclosing function, so that a call cannot be followed.
    pub(super) irregular: bool,
    /// For the effects of a call, the line of the definition.
    pub(super) origin: usize,
    /// The number of nodes visited.
    pub(super) size: u64,
}

impl Effects {
    pub(super) fn of(statements: &[Statement]) -> Self {
        Self::after(|effects| effects.block(statements))
    }

    pub(super) fn after(visit: impl FnOnce(&mut Self)) -> Self {
        let mut effects = Self::default();
        visit(&mut effects);
        effects
    }

    /// What a call may do, as its caller sees it.
    pub(super) fn of_call(definition: &Definition) -> Self {
        let mut inner = Self::of(&definition.body);
        // Each nested function is taken to be called, so that nesting costs no second visit.
        while let Some(nested) = inner.definitions.pop() {
            inner.assigned.extend(nested.parameters.iter().map(|(name, _)| name.clone()));
            inner.block(&nested.body);
        }
        inner.assigned.extend(definition.parameters.iter().map(|(name, _)| name.clone()));
        let locals = &inner.assigned - &inner.globals;
        Self {
            mutates_unnamed: inner.mutates_unnamed || !inner.mutated.is_disjoint(&locals),
            assigned: BTreeSet::new(),
            mentioned: &inner.mentioned - &locals,
            mutated: &inner.mutated - &locals,
            origin: definition.line,
            returns: false,
            breaks: false,
            continues: false,
            ..inner
        }
    }

    /// Whether a call may change anything outside itself.
    pub(super) fn reaches_out(&self) -> bool {
        self.changes_anything || self.mutates_unnamed || !self.globals.is_empty() || !self.mutated.is_empty()
    }

    pub(super) fn block(&mut self, statements: &[Statement]) {
        statements.iter().for_each(|statement| self.action(&statement.action, statement.line));
    }

    /// The body of a loop, which `break` and `continue` do not leave.
    pub(super) fn loop_body(&mut self, body: &[Statement]) {
        let outer = (self.breaks, self.continues);
        self.block(body);
        (self.breaks, self.continues) = outer;
    }

    pub(super) fn action(&mut self, action: &Action, line: usize) {
        self.size += 1;
        match action {
            Action::Evaluate(value) => self.expression(value),
            Action::Assert(value) => {
                self.asserts = true;
                self.expression(value);
            }
            Action::Assign(targets, value) => {
                targets.iter().for_each(|target| self.target(target));
                self.expression(value);
            }
            Action::Update(target, _, value) => {
                self.target(target);
                self.mutation(target, 0);
                self.expressions([target, value]);
            }
            Action::Generators { parent, names, value } => {
                self.assigned.extend(names.iter().chain([parent]).cloned());
                self.expression(value);
            }
            Action::Import(names) => self.assigned.extend(names.iter().map(|(name, _)| name.clone())),
            Action::ImportAll(_) => self.changes_anything = true,
            Action::If { branches, otherwise } => self.branches(branches, otherwise),
            Action::For { target, source, body, otherwise } => {
                self.target(target);
                self.expression(source);
                self.loop_body(body);
                self.block(otherwise);
            }
            Action::While { condition, body, otherwise } => {
                self.expression(condition);
                self.loop_body(body);
                self.block(otherwise);
            }
            Action::Try { body, handlers, finally } => {
                [body, handlers, finally].iter().for_each(|part| self.block(part))
            }
            Action::Define(definition) => {
                self.assigned.insert(definition.name.clone());
                self.expressions(definition.parameters.iter().filter_map(|(_, default)| default.as_ref()));
                self.definitions.push(definition.clone());
            }
            Action::Return(value) => {
                self.returns = true;
                self.expressions(value);
            }
            Action::Break => self.breaks = true,
            Action::Continue => self.continues = true,
            Action::Raise { .. } => self.raises = true,
            Action::Pass => {}
            Action::Global(names) => self.globals.extend(names.iter().cloned()),
            Action::Unread(_, body) => self.block(body),
            Action::Unparsed { text, body, .. } => {
                self.words(text, line);
                self.block(body);
            }
        }
    }

    pub(super) fn branches(&mut self, branches: &[(Expr, Vec<Statement>)], otherwise: &[Statement]) {
        for (condition, body) in branches {
            self.expression(condition);
            self.block(body);
        }
        self.block(otherwise);
    }

    pub(super) fn target(&mut self, target: &Expr) {
        match target {
            Expr::Name(name) => drop(self.assigned.insert(name.clone())),
            Expr::Tuple(parts) | Expr::List(parts) => parts.iter().for_each(|part| self.target(part)),
            Expr::Starred(inner) => self.target(inner),
            Expr::Postfix { base, trailers, .. } => match &trailers[..] {
                // `f(x, y) = ...` makes x and y symbolic.
                [Trailer::Call(arguments)] => {
                    self.target(base);
                    arguments.iter().for_each(|argument| self.target(&argument.value));
                }
                _ => {
                    self.mutation(base, trailers.len() - 1);
                    self.expression(target);
                }
            },
            _ => self.expression(target),
        }
    }

    /// Notes a change to the container that lies `steps` trailers past `base`.
    fn mutation(&mut self, base: &Expr, steps: usize) {
        match base {
            Expr::Name(name) if steps == 0 => drop(self.mutated.insert(name.clone())),
            _ => self.mutates_unnamed = true,
        }
    }

    pub(super) fn expressions<'a>(&mut self, all: impl IntoIterator<Item = &'a Expr>) {
        all.into_iter().for_each(|expression| self.expression(expression));
    }

    pub(super) fn expression(&mut self, expression: &Expr) {
        self.size += 1;
        match expression {
            Expr::Integer { .. } => {}
            Expr::Text(text) => drop(self.texts.insert(text.clone())),
            Expr::Name(name) => drop(self.mentioned.insert(name.clone())),
            Expr::Formatted(fragments) => {
                for fragment in fragments {
                    match fragment {
                        Fragment::Field(value, _) => self.expression(value),
                        Fragment::Literal(text) => drop(self.texts.insert(text.as_str().into())),
                    }
                }
            }
            Expr::Unary(_, inner) | Expr::Starred(inner) | Expr::Generator(inner) => self.expression(inner),
            Expr::Chain(first, rest) => self.expressions([&**first].into_iter().chain(rest.iter().map(|link| &link.1))),
            Expr::Postfix { line, base, trailers } => {
                self.expression(base);
                trailers.iter().enumerate().for_each(|(steps, trailer)| self.trailer(trailer, base, steps, *line));
            }
            Expr::Conditional(parts) => self.expressions(parts.iter()),
            Expr::Tuple(parts) | Expr::List(parts) | Expr::Range(parts) | Expr::Unread(_, parts) => {
                self.expressions(parts)
            }
            Expr::Dictionary(entries) => self.expressions(entries.iter().flat_map(|(key, value)| [key, value])),
            Expr::Comprehension(element, clauses) => self.comprehension(element, clauses),
            Expr::Lambda(definition) => {
                let returns = self.returns;
                self.with_locals(|effects| effects.block(&definition.body));
                self.returns = returns;
            }
        }
    }

    pub(super) fn comprehension(&mut self, element: &Expr, clauses: &[Clause]) {
        self.with_locals(|effects| {
            for clause in clauses {
                effects.expression(&clause.source);
                effects.expressions(&clause.conditions);
            }
            effects.expression(element);
        });
    }

    /// Visits code with variables of its own, any of which may be an alias.
    fn with_locals(&mut self, visit: impl FnOnce(&mut Self)) {
        let outer = std::mem::take(&mut self.mutated);
        visit(self);
        self.mutates_unnamed |= !std::mem::replace(&mut self.mutated, outer).is_empty();
    }

    fn trailer(&mut self, trailer: &Trailer, base: &Expr, steps: usize, line: usize) {
        let mut arguments: &[Argument] = &[];
        match trailer {
            Trailer::Attribute(name) | Trailer::Method(name, _) => {
                self.method(name, line, matches!(trailer, Trailer::Method(..)));
                if is_mutator(name) {
                    self.mutation(base, steps);
                }
                if let Trailer::Method(_, given) = trailer {
                    arguments = given;
                }
            }
            Trailer::Call(given) => {
                arguments = given;
                match base {
                    Expr::Name(name) if steps == 0 => drop(self.called.insert(name.clone())),
                    _ => self.mutates_unnamed = true,
                }
            }
            Trailer::Index(index) => self.expression(index),
            Trailer::Slice(ends) => self.expressions(ends.iter().flatten().map(|end| &**end)),
        }
        let callee = match (trailer, base) {
            (Trailer::Method(name, _), _) => Some(name),
            (Trailer::Call(_), Expr::Name(name)) if steps == 0 => Some(name),
            _ => None,
        };
        if let (Some(callee), Some(first)) = (callee, arguments.first()) {
            self.printing = self.printing.max(Printing::of_call(callee, leading_text(&first.value)));
        }
        if let Some((callee, named)) = callee.and_then(|name| Some((name, arguments.get(place_of_name(name)?)?))) {
            let name = if let Expr::Text(name) = &named.value { Some(name) } else { None };
            self.queries
                .extend(may_name_query(name.map(|name| &**name)).then(|| (line, name.unwrap_or(callee).clone())));
        }
        self.expressions(arguments.iter().map(|argument| &argument.value));
    }

    fn method(&mut self, name: &Name, line: usize, is_called: bool) {
        let asks = if is_called { is_query(name) } else { is_bound_query(name) };
        self.queries.extend(asks.then(|| (line, name.clone())));
        self.changes_anything |= method_changes_anything(name);
        self.asserts |= name.starts_with("assert");
        self.methods.insert(name.clone());
    }

    /// Text that does not parse may set any name before its last `=`, and any at all after a binding keyword.
    fn words(&mut self, text: &str, mut line: usize) {
        self.changes_anything |= text.starts_with('%');
        self.mutates_unnamed = true;
        let binders = ["for", "as", "del", "def", "class", "case"];
        let has_binder = Tokens::new(text).any(|token| binders.contains(&token.1));
        let targets_end = if has_binder { text.len() } else { text.rfind('=').unwrap_or(0) };
        let (mut tokens, mut previous, mut counted) = (Tokens::new(text).peekable(), "", 0);
        while let Some((at, token)) = tokens.next() {
            self.size += 1;
            line += text[counted..at].matches('\n').count();
            counted = at;
            let called = tokens.peek().is_some_and(|next| next.1 == "(") && previous != "def";
            match token {
                "assert" => self.asserts = true,
                "return" => self.returns = true,
                "break" => self.breaks = true,
                "continue" => self.continues = true,
                "yield" => self.irregular = true,
                "nonlocal" => (self.irregular, self.changes_anything) = (true, true),
                "global" | "import" => self.changes_anything = true,
                _ if token.starts_with(['"', '\'']) => {
                    let inside = queries_in(token).filter(|_| previous == "f");
                    self.queries.extend(inside.map(|name| (line, name.into())));
                    self.texts.insert(token.into());
                }
                _ if !token.starts_with(is_letter) => {}
                _ if previous == "." => self.method(&token.into(), line, called),
                _ => {
                    self.mentioned.insert(token.into());
                    self.printing = self.printing.max(Printing::of_call(token, None));
                    self.called.extend(called.then(|| token.into()));
                    self.assigned.extend((at < targets_end && (!called || !has_binder)).then(|| token.into()));
                }
            }
            previous = token;
        }
    }
}
