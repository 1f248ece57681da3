//! Expressions, from pest's flat pairs to the tree.

use std::iter::Peekable;
use std::rc::Rc;

use pest::Parser;
use pest::error::InputLocation;

use super::ast::{Action, Argument, Clause, Comparison, Definition, Expr, Name, Operator, Statement, Trailer, Unary};
use super::lines::{Code, MAX_BRACKETS, logical_lines};

#[derive(pest_derive::Parser)]
#[grammar = "grammar/sage.pest"]
pub(super) struct Grammar;

pub(super) type Pair<'a> = pest::iterators::Pair<'a, Rule>;
/// A tree, or why there is none.
pub(crate) type Parsed<T> = Result<T, String>;

/// The deepest tree: each bracket may hold a sum of products.
const MAX_DEPTH: usize = 3 * MAX_BRACKETS;
const TOO_DEEP: &str = "the expression is nested too deeply";

/// The nodes under `pair`, without its keywords.
pub(super) fn children(pair: Pair<'_>) -> impl Iterator<Item = Pair<'_>> {
    pair.into_inner().filter(|child| !matches!(child.as_rule(), Rule::reserved | Rule::old_print_word))
}

/// The next node, which the grammar guarantees.
pub(super) fn next<'a>(pairs: &mut impl Iterator<Item = Pair<'a>>) -> Parsed<Pair<'a>> {
    pairs.next().ok_or_else(|| "the statement is incomplete".into())
}

pub(super) fn parse(rule: Rule, text: &str, nesting: usize) -> Parsed<pest::iterators::Pairs<'_, Rule>> {
    if nesting > MAX_BRACKETS {
        return Err(format!("brackets are nested more than {MAX_BRACKETS} deep"));
    }
    Grammar::parse(rule, text).map_err(|error| {
        let (InputLocation::Pos(at) | InputLocation::Span((at, _))) = error.location;
        let near: String = text[at..].chars().take_while(|&c| c != '\n').take(20).collect();
        if near.is_empty() {
            "the statement is incomplete".into()
        } else {
            format!("the syntax at `{near}` is not read")
        }
    })
}

/// Reads text that holds one expression and stands on `line`.
pub(crate) fn expression_in(text: &str, line: usize) -> Parsed<Expr> {
    Builder::new(&Code::default(), 0).embedded(text, line)
}

/// Builds the trees of one logical line.
pub(super) struct Builder<'a> {
    code: &'a Code,
    offset: usize,
    depth: usize,
}

impl<'a> Builder<'a> {
    pub(super) fn new(code: &'a Code, offset: usize) -> Self {
        Self { code, offset, depth: 0 }
    }

    pub(super) fn line(&self, pair: &Pair) -> usize {
        self.code.line_at(self.offset + pair.as_span().start())
    }

    /// Builds an expression that stands in a string on `line`.
    pub(super) fn embedded(&self, text: &str, line: usize) -> Parsed<Expr> {
        let mut code = Code::default();
        code.push("", line);
        let nesting = logical_lines(text).iter().map(|line| line.nesting).max().unwrap_or(0);
        let mut builder = Builder { code: &code, offset: 0, depth: self.depth + 1 };
        builder.expression(next(&mut parse(Rule::lone_expression, text, nesting)?)?)
    }

    /// Builds an `expression`, an `operation`, a `list` or `targets`.
    pub(super) fn expression(&mut self, pair: Pair) -> Parsed<Expr> {
        match pair.as_rule() {
            Rule::starred => Ok(Expr::Starred(Box::new(self.expression(next(&mut children(pair))?)?))),
            Rule::list | Rule::targets => self.list(pair),
            _ => {
                let mut pairs = children(pair).peekable();
                let value = self.operation(&mut pairs, 0)?;
                pairs.next().map_or(Ok(None), |rest| self.conditional(rest).map(Some)).map(|rest| match rest {
                    Some([condition, otherwise]) => Expr::Conditional(Box::new([condition, value, otherwise])),
                    None => value,
                })
            }
        }
    }

    fn conditional(&mut self, pair: Pair) -> Parsed<[Expr; 2]> {
        let mut parts = children(pair);
        self.depth += 1;
        let both = [self.expression(next(&mut parts)?)?, self.expression(next(&mut parts)?)?];
        self.depth -= 1;
        Ok(both)
    }

    fn list(&mut self, pair: Pair) -> Parsed<Expr> {
        let flat = pair.as_rule() == Rule::targets;
        let (mut pairs, mut items, mut tuple) = (children(pair).peekable(), Vec::new(), false);
        while pairs.peek().is_some() {
            items.push(if flat { self.primary(&mut pairs)? } else { self.expression(next(&mut pairs)?)? });
            tuple |= pairs.next().is_some();
        }
        Ok(if tuple { Expr::Tuple(items) } else { items.pop().unwrap_or(Expr::Tuple(items)) })
    }

    /// Precedence climbing: reads the operators that bind at least as tightly as `floor`.
    fn operation<'p>(&mut self, pairs: &mut Peekable<impl Iterator<Item = Pair<'p>>>, floor: u8) -> Parsed<Expr> {
        self.depth += 1;
        if self.depth > MAX_DEPTH {
            return Err(TOO_DEEP.into());
        }
        let mut left = match pairs.peek().and_then(|pair| unary(pair.as_rule())) {
            Some(operator) => {
                pairs.next();
                let floor = if operator == Unary::Not { COMPARISON } else { POWER };
                Expr::Unary(operator, Box::new(self.operation(pairs, floor)?))
            }
            None => self.primary(pairs)?,
        };
        while let Some(level) = pairs.peek().and_then(operator).map(precedence).filter(|&level| level >= floor) {
            let mut rest = Vec::with_capacity(1);
            while let Some(operator) = pairs.peek().and_then(operator).filter(|&next| precedence(next) == level) {
                pairs.next();
                rest.push((operator, self.operation(pairs, POWER.min(level + 1))?));
            }
            left = Expr::Chain(Box::new(left), rest);
        }
        self.depth -= 1;
        Ok(left)
    }

    fn primary<'p>(&mut self, pairs: &mut Peekable<impl Iterator<Item = Pair<'p>>>) -> Parsed<Expr> {
        let atom = next(pairs)?;
        let start = self.offset + atom.as_span().start();
        let base = self.atom(atom)?;
        let mut trailers = Vec::new();
        let is_trailer =
            |pair: &Pair| matches!(pair.as_rule(), Rule::call | Rule::index | Rule::attribute | Rule::numbered);
        while let Some(pair) = pairs.next_if(is_trailer) {
            self.trailer(pair, &mut trailers)?;
        }
        if trailers.is_empty() {
            return Ok(base);
        }
        Ok(Expr::Postfix { line: self.code.line_at(start), base: Box::new(base), trailers })
    }

    fn trailer(&mut self, pair: Pair, trailers: &mut Vec<Trailer>) -> Parsed<()> {
        let trailer = match pair.as_rule() {
            Rule::attribute => Trailer::Attribute(next(&mut children(pair))?.as_str().into()),
            Rule::numbered => {
                let value = integer(next(&mut children(pair))?.as_str());
                Trailer::Method("gen".into(), vec![Argument { keyword: None, value }])
            }
            Rule::call => {
                let arguments = children(pair).map(|pair| self.argument(pair)).collect::<Parsed<_>>()?;
                match trailers.pop_if(|last| matches!(last, Trailer::Attribute(_))) {
                    Some(Trailer::Attribute(name)) => Trailer::Method(name, arguments),
                    _ => Trailer::Call(arguments),
                }
            }
            _ => self.index(pair)?,
        };
        trailers.push(trailer);
        Ok(())
    }

    fn argument(&mut self, pair: Pair) -> Parsed<Argument> {
        let mut parts = children(pair).peekable();
        let keyword = parts.next_if(|part| part.as_rule() == Rule::keyword_name);
        let keyword = keyword.and_then(|part| children(part).next()).map(|name| name.as_str().into());
        let stars = parts.next_if(|part| part.as_rule() == Rule::stars).map(|stars| stars.as_str());
        let value = self.expression(next(&mut parts)?)?;
        let value = match (stars, parts.peek().map(Pair::as_rule)) {
            (Some("*"), None) => Expr::Starred(Box::new(value)),
            (Some(_), None) => Expr::Starred(Box::new(Expr::Unread("`**` arguments", vec![value]))),
            (_, Some(Rule::dots)) => Expr::Range(vec![value, self.expression(next(&mut parts.skip(1))?)?]),
            (_, Some(_)) => Expr::Generator(Box::new(self.comprehension(value, parts)?)),
            (None, None) => value,
        };
        Ok(Argument { keyword, value })
    }

    fn index(&mut self, pair: Pair) -> Parsed<Trailer> {
        let (mut shape, mut items) = (String::new(), Vec::new());
        for part in children(pair) {
            if part.as_rule() == Rule::expression {
                shape.push('e');
                items.push(self.expression(part)?);
            } else {
                shape.push_str(part.as_str());
            }
        }
        Ok(match shape.as_str() {
            "e" => Trailer::Index(items.remove(0)),
            ":" | "e:" | ":e" | "e:e" => {
                let end = if shape.ends_with('e') { items.pop() } else { None };
                Trailer::Slice([items.pop().map(Box::new), end.map(Box::new)])
            }
            _ if shape.contains(':') || shape.contains("ee") => Trailer::Index(Expr::Unread("this slice", items)),
            _ => Trailer::Index(Expr::Tuple(items)),
        })
    }

    fn atom(&mut self, pair: Pair) -> Parsed<Expr> {
        match pair.as_rule() {
            Rule::integer => Ok(integer(pair.as_str())),
            Rule::name => Ok(Expr::Name(pair.as_str().into())),
            Rule::strings => self.strings(pair),
            Rule::round | Rule::square => self.brackets(pair),
            Rule::curly => self.braces(pair),
            Rule::lambda => self.lambda(pair),
            _ => Ok(Expr::Unread("a floating-point number", Vec::new())),
        }
    }

    fn brackets(&mut self, pair: Pair) -> Parsed<Expr> {
        let round = pair.as_rule() == Rule::round;
        let (mut parts, mut items, mut commas, mut dots) = (children(pair).peekable(), Vec::new(), false, Vec::new());
        while let Some(part) = parts.next_if(|part| part.as_rule() != Rule::clause) {
            match part.as_rule() {
                Rule::comma => commas = true,
                Rule::dots => dots.push(items.len()),
                _ => items.push(self.expression(part)?),
            }
        }
        if parts.peek().is_some() {
            let whole = self.comprehension(items.remove(0), parts)?;
            return Ok(if round { Expr::Generator(Box::new(whole)) } else { whole });
        }
        Ok(match (&dots[..], items.len()) {
            ([1], 2) | ([2], 3) => Expr::Range(items),
            ([_, ..], _) => Expr::Unread("this range", items),
            _ if !round => Expr::List(items),
            (_, 1) if !commas => items.remove(0),
            _ => Expr::Tuple(items),
        })
    }

    fn braces(&mut self, pair: Pair) -> Parsed<Expr> {
        let (mut parts, mut entries, mut others) = (children(pair).peekable(), Vec::new(), Vec::new());
        while let Some(entry) = parts.next_if(|part| part.as_rule() == Rule::entry) {
            let sides = children(entry).filter(|side| side.as_rule() == Rule::expression);
            let sides: Vec<_> = sides.map(|side| self.expression(side)).collect::<Parsed<_>>()?;
            match <[Expr; 2]>::try_from(sides) {
                Ok([key, value]) => entries.push((key, value)),
                Err(sides) => others.extend(sides),
            }
        }
        if others.is_empty() && parts.peek().is_none() {
            return Ok(Expr::Dictionary(entries));
        }
        let keyed = others.is_empty();
        others.extend(entries.into_iter().flat_map(<[Expr; 2]>::from));
        let items = match parts.peek() {
            Some(_) => self.comprehension(Expr::Tuple(others), parts)?,
            None => Expr::List(others),
        };
        let trailers = vec![Trailer::Call(vec![Argument { keyword: None, value: items }])];
        let base = Box::new(Expr::Name(if keyed { "dict" } else { "set" }.into()));
        Ok(Expr::Postfix { line: self.code.line_at(self.offset), base, trailers })
    }

    fn comprehension<'p>(&mut self, element: Expr, pairs: impl Iterator<Item = Pair<'p>>) -> Parsed<Expr> {
        let mut clauses = Vec::new();
        for pair in pairs {
            let mut parts = children(pair);
            let (target, source) = (self.expression(next(&mut parts)?)?, self.expression(next(&mut parts)?)?);
            clauses.push(Clause {
                target,
                source,
                conditions: parts.map(|part| self.expression(part)).collect::<Parsed<_>>()?,
            });
        }
        Ok(Expr::Comprehension(Box::new(element), clauses))
    }

    fn lambda(&mut self, pair: Pair) -> Parsed<Expr> {
        let line = self.line(&pair);
        let mut parts = children(pair);
        let mut definition = self.signature("lambda".into(), next(&mut parts)?)?;
        definition.body.push(Statement { line, action: Action::Return(Some(self.expression(next(&mut parts)?)?)) });
        Ok(Expr::Lambda(Rc::new(definition)))
    }

    /// A function with these parameters and, as yet, no body.
    pub(super) fn signature(&mut self, name: Name, parameters: Pair) -> Parsed<Definition> {
        let mut definition = Definition {
            name,
            line: self.line(&parameters),
            parameters: Vec::new(),
            body: Vec::new(),
            plain: true,
            class: false,
        };
        for parameter in children(parameters) {
            let (mut name, mut default) = ("", None);
            for part in children(parameter) {
                match part.as_rule() {
                    Rule::stars => definition.plain = false,
                    Rule::name => name = part.as_str(),
                    Rule::expression => default = Some(self.expression(part)?),
                    _ => {}
                }
            }
            definition.parameters.push((name.into(), default));
        }
        Ok(definition)
    }
}

pub(super) fn integer(text: &str) -> Expr {
    let digits = text.trim_end_matches('r');
    match crate::syntax::natural(&digits.replace('_', "")) {
        Ok(value) => Expr::Integer { value, native: digits.len() < text.len() },
        Err(_) => Expr::Unread("a number past the constant limit", Vec::new()),
    }
}

const COMPARISON: u8 = 3;
const POWER: u8 = 7;

fn precedence(operator: Operator) -> u8 {
    match operator {
        Operator::Or => 1,
        Operator::And => 2,
        Operator::Compare(_) => COMPARISON,
        Operator::Bitwise => 4,
        Operator::Add | Operator::Subtract => 5,
        Operator::Multiply | Operator::Divide | Operator::Floor | Operator::Modulo => 6,
        Operator::Power | Operator::Caret => POWER,
    }
}

fn unary(rule: Rule) -> Option<Unary> {
    Some(match rule {
        Rule::negate => Unary::Minus,
        Rule::positive => Unary::Plus,
        Rule::invert => Unary::Invert,
        Rule::not => Unary::Not,
        _ => return None,
    })
}

pub(super) fn operator(pair: &Pair) -> Option<Operator> {
    Some(match pair.as_rule() {
        Rule::plus => Operator::Add,
        Rule::minus => Operator::Subtract,
        Rule::times => Operator::Multiply,
        Rule::over => Operator::Divide,
        Rule::floor => Operator::Floor,
        Rule::modulo => Operator::Modulo,
        Rule::power if pair.as_str() == "^" => Operator::Caret,
        Rule::power => Operator::Power,
        Rule::bitwise => Operator::Bitwise,
        Rule::and => Operator::And,
        Rule::or => Operator::Or,
        Rule::comparison => Operator::Compare(match pair.as_str() {
            "==" => Comparison::Equal,
            "!=" => Comparison::Unequal,
            "<" => Comparison::Less,
            "<=" => Comparison::AtMost,
            ">" => Comparison::Greater,
            ">=" => Comparison::AtLeast,
            "in" => Comparison::In,
            "is" => Comparison::Is,
            words if words.starts_with("is") => Comparison::IsNot,
            _ => Comparison::NotIn,
        }),
        _ => return None,
    })
}
