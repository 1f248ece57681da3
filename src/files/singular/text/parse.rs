//! From the text of a statement to its tree.

use std::rc::Rc;

use pest::Parser;
use pest::error::InputLocation;
use pest::iterators::Pair;

use super::ast::{Action, Expression, Ground, Operator, Proc, Reference, RingSpec, Statement, Step, Target, Type};
use super::split::{Source, Splitter, tokens};
use crate::error::Error;
use crate::files::invalid;
use crate::limits::{Limit, MAX_NESTING};

/// The deepest nesting of blocks. Each level is split once more, so this also bounds the work.
const MAX_BLOCKS: usize = 50;

#[derive(pest_derive::Parser)]
#[grammar = "grammar/singular.pest"]
struct Grammar;

type Node<'a> = Pair<'a, Rule>;

pub(crate) fn statement(source: Source) -> Statement {
    nested_statement(source, 0)
}

fn nested_statement(source: Source, depth: usize) -> Statement {
    let line = source.line;
    let action = action(&source, depth).unwrap_or_else(|why| Action::Unread(source, why));
    Statement { line, action }
}

fn action(source: &Source, depth: usize) -> Result<Action, Error> {
    if source.nesting > MAX_NESTING {
        return Err(Limit::Nesting.into());
    }
    if depth > MAX_BLOCKS {
        return Err(Limit::SingularDepth.into());
    }
    let text = &source.text;
    if !text.ends_with([';', '}']) {
        return Err(invalid("the statement has no end"));
    }
    let mut nodes = Grammar::parse(Rule::statement, text).map_err(|error| {
        let (InputLocation::Pos(at) | InputLocation::Span((at, _))) = error.location;
        let near: String = text[at..].chars().take_while(|&c| c != '\n').take(20).collect();
        invalid(format!("the statement is not read, from `{}` on", near.escape_debug()))
    })?;
    let mut builder = Builder { text, position: 0, line: source.line, depth };
    let (Some(first), Some(next)) = (nodes.next(), nodes.next()) else { return Ok(Action::Nothing) };
    if next.as_rule() != Rule::brace {
        return Ok(builder.simple(first));
    }
    let start = next.as_span().end();
    let body = text[start..].strip_suffix('}').ok_or_else(|| invalid("the block has no end"))?;
    Ok(builder.compound(first, start, body))
}

/// Builds trees from nodes, which it visits from left to right so as to count lines once.
struct Builder<'a> {
    text: &'a str,
    position: usize,
    line: usize,
    depth: usize,
}

/// The grammar decides which children a node has.
fn required<T>(child: Option<T>) -> T {
    child.expect("the grammar requires this part")
}

fn only_child(node: Node<'_>) -> Node<'_> {
    required(node.into_inner().next())
}

impl Builder<'_> {
    fn line_at(&mut self, position: usize) -> usize {
        self.line += self.text[self.position..position].matches('\n').count();
        self.position = position;
        self.line
    }

    fn block(&mut self, start: usize, body: &str) -> Vec<Statement> {
        let sources = Splitter::split(body, self.line_at(start));
        sources.into_iter().map(|source| nested_statement(source, self.depth + 1)).collect()
    }

    fn clause(&mut self, node: Node<'_>) -> Statement {
        Statement { line: self.line_at(node.as_span().start()), action: self.simple(node) }
    }

    fn compound(&mut self, head: Node<'_>, start: usize, body: &str) -> Action {
        let rule = head.as_rule();
        let mut parts = head.into_inner();
        let mut next = || required(parts.next());
        match rule {
            Rule::for_head => {
                let (first, condition, step) = (self.clause(next()), self.expression(next()), self.clause(next()));
                let mut body = self.block(start, body);
                body.push(step);
                Action::Loop(Some(Box::new(first)), condition, body)
            }
            Rule::while_head => Action::Loop(None, self.expression(next()), self.block(start, body)),
            Rule::if_head => Action::If(self.expression(next()), self.block(start, body)),
            Rule::else_head => Action::Else(self.block(start, body)),
            Rule::proc_head => {
                let name = next().as_str().to_owned();
                // Without a list of parameters, a procedure takes any arguments.
                let listed = parts.find(|part| part.as_rule() == Rule::parameters);
                let parameters = listed
                    .map_or_else(|| vec![(Type::List, "#".into())], |list| list.into_inner().map(parameter).collect());
                let neighbours = tokens(body).zip(tokens(body).skip(1));
                let calls = neighbours.filter(|(_, next)| next.0 == "(").map(|(name, _)| name.0.to_owned()).collect();
                Action::Proc(Rc::new(Proc { name, parameters, body: self.block(start, body), calls }))
            }
            _ => Action::Nothing,
        }
    }

    fn simple(&mut self, node: Node<'_>) -> Action {
        let (rule, text) = (node.as_rule(), node.as_str());
        let mut parts = node.into_inner();
        let mut next = || required(parts.next());
        match rule {
            Rule::ring => {
                let name = self.target(next());
                Action::Ring(name, parts.next().map(|coefficients| self.ring(coefficients, parts)))
            }
            Rule::library => Action::Library(unquote(next().as_str())),
            Rule::help => Action::Help,
            Rule::setring => Action::SetRing(self.expression(next())),
            Rule::kill => Action::Kill(self.expressions(next())),
            Rule::lost_minpoly => Action::LostMinpoly,
            Rule::break_if => {
                Action::If(self.expression(next()), vec![Statement { line: self.line, action: Action::Break }])
            }
            Rule::return_values => Action::Return(self.optional_expressions(parts.next())),
            Rule::jump => match text.trim_end() {
                "break" => Action::Break,
                "continue" => Action::Continue,
                "quit" | "exit" => Action::Quit,
                _ => Action::EndOfDump,
            },
            Rule::declaration => {
                let (kind, targets) = (required(Type::named(next().as_str())), self.targets(next()));
                Action::Declare(kind, targets, self.optional_expressions(parts.next()))
            }
            Rule::plain => {
                let (line, left) = (self.line, self.expressions(next()));
                let Some(right) = parts.next() else { return Action::Print(left) };
                let targets: Option<Vec<_>> = left.into_iter().map(Expression::into_target).collect();
                match (targets, right.as_rule(), right.as_str()) {
                    (Some(targets), Rule::step, "++") if targets.len() == 1 => {
                        Action::Increment(targets, Operator::Add)
                    }
                    (Some(targets), Rule::step, _) if targets.len() == 1 => {
                        Action::Increment(targets, Operator::Subtract)
                    }
                    (Some(targets), Rule::expressions, _) => Action::Assign(targets, self.expressions(right)),
                    _ => Action::Unread(
                        Source { line, text: text.into(), nesting: 0 },
                        invalid("only a name can be assigned"),
                    ),
                }
            }
            _ => Action::Nothing,
        }
    }

    fn ring<'n>(&mut self, coefficients: Node<'n>, mut rest: impl Iterator<Item = Node<'n>>) -> RingSpec {
        let mut parts = coefficients.into_inner();
        let first = required(parts.next());
        let ground = match (first.as_rule(), first.as_str().trim_end()) {
            (Rule::rationals, _) => Ground::Rationals,
            (Rule::residues, _) => Ground::Residues(self.expression(only_child(first))),
            (_, "real" | "complex" | "integer" | "ZZ") => Ground::Other,
            _ => Ground::Characteristic(self.expression(first)),
        };
        let parameters = parts.filter(|part| part.as_rule() == Rule::target).map(|part| self.target(part)).collect();
        let mut list = || rest.next().map_or_else(Vec::new, |node| self.targets(node));
        RingSpec { ground, parameters, variables: list(), ordering: list() }
    }

    fn targets(&mut self, node: Node<'_>) -> Vec<Target> {
        match node.as_rule() {
            Rule::target => vec![self.target(node)],
            _ => node.into_inner().flat_map(|child| self.targets(child)).collect(),
        }
    }

    fn target(&mut self, node: Node<'_>) -> Target {
        let mut parts = node.into_inner();
        let reference = self.reference(required(parts.next()));
        Target { reference, indices: parts.map(|index| self.expressions(only_child(index))).collect() }
    }

    fn reference(&mut self, node: Node<'_>) -> Reference {
        let line = self.line_at(node.as_span().start());
        let mut parts = node.into_inner();
        let name = required(parts.next()).as_str().into();
        Reference {
            name,
            line,
            arguments: parts.map(|list| self.optional_expressions(list.into_inner().next())).collect(),
        }
    }

    fn optional_expressions(&mut self, node: Option<Node<'_>>) -> Vec<Expression> {
        node.map_or_else(Vec::new, |node| self.expressions(node))
    }

    fn expressions(&mut self, node: Node<'_>) -> Vec<Expression> {
        node.into_inner().map(|child| self.expression(child)).collect()
    }

    /// Dijkstra's shunting yard. Every operator of Singular groups from the left, `^` included.
    fn expression(&mut self, node: Node<'_>) -> Expression {
        let (mut steps, mut waiting) = (Vec::new(), Vec::<(Step, u8)>::new());
        for part in node.into_inner() {
            let text = part.as_str();
            let step = match part.as_rule() {
                Rule::prefix => {
                    waiting.push((if text == "-" { Step::Negate } else { Step::Not }, PREFIX_PRECEDENCE));
                    continue;
                }
                Rule::infix => {
                    let (operator, precedence) = infix(text);
                    while let Some((step, _)) = waiting.pop_if(|(_, earlier)| *earlier >= precedence) {
                        steps.push(step);
                    }
                    waiting.push((Step::Binary(operator), precedence));
                    continue;
                }
                Rule::integer => Step::Integer(text.into()),
                Rule::monomial => Step::Monomial(text.into()),
                Rule::decimal => Step::Decimal,
                Rule::string => Step::String(unquote(text)),
                Rule::reference => Step::Reference(self.reference(part)),
                Rule::group => Step::Group(self.expressions(only_child(part))),
                Rule::vector => Step::Vector(self.expressions(only_child(part))),
                _ => Step::Index(self.expressions(only_child(part))),
            };
            steps.push(step);
        }
        steps.extend(waiting.into_iter().rev().map(|(step, _)| step));
        Expression(steps)
    }
}

const PREFIX_PRECEDENCE: u8 = 7;

fn infix(text: &str) -> (Operator, u8) {
    match text {
        "and" | "&&" => (Operator::And, 1),
        "or" | "||" => (Operator::Or, 1),
        "==" => (Operator::Equal, 2),
        "!=" | "<>" => (Operator::Unequal, 2),
        "<" => (Operator::Less, 3),
        "<=" => (Operator::AtMost, 3),
        ">" => (Operator::Greater, 3),
        ">=" => (Operator::AtLeast, 3),
        ".." => (Operator::Range, 4),
        ":" => (Operator::Colon, 5),
        "+" => (Operator::Add, 5),
        "-" => (Operator::Subtract, 5),
        "*" => (Operator::Multiply, 6),
        "/" => (Operator::Divide, 6),
        "div" => (Operator::Div, 6),
        "mod" | "%" => (Operator::Mod, 6),
        _ => (Operator::Power, 8),
    }
}

fn parameter(node: Node<'_>) -> (Type, String) {
    let mut parts = node.into_inner().rev().map(|part| part.as_str());
    let name = required(parts.next()).to_owned();
    (parts.next().and_then(Type::named).unwrap_or(Type::Any), name)
}

/// The text of a string. A backslash keeps the next character, whatever it is.
fn unquote(string: &str) -> String {
    let mut characters = string[1..string.len() - 1].chars();
    std::iter::from_fn(|| characters.next().and_then(|c| if c == '\\' { characters.next() } else { Some(c) })).collect()
}
