//! A text cut into tokens by `grammar/expression.pest`.

use std::borrow::Cow;
use std::ops::Range;

use pest::Parser as _;
use pest::error::InputLocation;

use super::Dialect;
use crate::error::Result;
use crate::error::SyntaxError;
use crate::limits::{Limit, MAX_NESTING};

#[derive(pest_derive::Parser)]
#[grammar = "../grammar/expression.pest"]
struct Grammar;

/// A match of one rule of the grammar.
#[derive(Clone, Copy, Debug)]
pub(super) struct Token {
    pub(super) rule: Rule,
    start: u32,
    end: u32,
}

impl Token {
    pub(super) fn span(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    /// Whether `next` follows without a space.
    pub(super) fn touches(self, next: Self) -> bool {
        self.end == next.start
    }

    pub(super) fn is_number(self) -> bool {
        matches!(self.rule, Rule::integer | Rule::decimal | Rule::fraction)
    }

    pub(super) fn is_power(self) -> bool {
        matches!(self.rule, Rule::power | Rule::superscript)
    }
}

/// Tokens that follow the grammar, and whose brackets match.
#[derive(Debug)]
pub(super) struct Source<'a> {
    pub(super) text: &'a str,
    pub(super) tokens: Vec<Token>,
}

impl<'a> Source<'a> {
    pub(super) fn new(text: &'a str, dialect: Dialect) -> Result<Self> {
        check_nesting(text)?;
        u32::try_from(text.len()).map_err(|_| Limit::Expansion)?;
        let rule = if dialect == Dialect::Singular { Rule::singular_step } else { Rule::step };
        let (mut source, mut done) = (Self { text, tokens: Vec::new() }, 0);
        loop {
            let pairs = Grammar::parse(rule, &text[done..]).map_err(|error| {
                let (InputLocation::Pos(place) | InputLocation::Span((place, _))) = error.location;
                source.unexpected(done + place)
            })?;
            let offset = done;
            for pair in pairs {
                if pair.as_rule() == Rule::end {
                    source.check_brackets()?;
                    return Ok(source);
                }
                done = offset + pair.as_span().end();
                let start = (offset + pair.as_span().start()) as u32;
                source.tokens.push(Token { rule: pair.as_rule(), start, end: done as u32 });
            }
        }
    }

    pub(super) fn text_of(&self, token: Token) -> &'a str {
        &self.text[token.span()]
    }

    pub(super) fn error(&self, message: impl Into<String>, span: Range<usize>) -> SyntaxError {
        SyntaxError::new(message, self.text, span)
    }

    fn unexpected(&self, place: usize) -> SyntaxError {
        let Some(found) = self.text[place..].chars().next() else {
            let message = if self.text.trim().is_empty() { "the text is empty" } else { "the text ends too early" };
            return self.error(message, place..place);
        };
        let span = place..place + found.len_utf8();
        let hint = match found {
            '/' if self.text[..place].ends_with('/') => "divide with a single /",
            '\\' => "of LaTeX, only braces, \\cdot, \\times, \\left and \\right are read",
            '√' => "adjoin the root to the field, as in --field 'QQ[a]/(a^2-2)'",
            '<' | '>' | '≤' | '≥' => "a curve is given by a polynomial or an equation",
            '\'' | '"' | '`' | '$' => "leave out the quotation marks",
            '*' | '/' | '^' | ')' | ']' | '}' | '=' | ',' | ':' => {
                return self.error(format!("expected a number, a name or a bracket before {found}"), span);
            }
            _ => return self.error(format!("unexpected character {found:?}"), span),
        };
        self.error(format!("unexpected character {found:?}"), span).with_hint(hint)
    }

    fn check_brackets(&self) -> Result<(), SyntaxError> {
        let mut open = Vec::new();
        for &token in &self.tokens {
            match token.rule {
                Rule::open => open.push(token),
                Rule::close => {
                    let opening =
                        open.pop().ok_or_else(|| self.error("this bracket was never opened", token.span()))?;
                    let [left, right] =
                        [opening, token].map(|token| self.text.as_bytes()[token.span().end - 1] as char);
                    if !matches!((left, right), ('(', ')') | ('[', ']') | ('{', '}')) {
                        return Err(self.error(format!("{left} is closed by {right}"), token.span()));
                    }
                }
                _ => {}
            }
        }
        open.pop().map_or(Ok(()), |token| Err(self.error("this bracket is never closed", token.span())))
    }
}

fn check_nesting(text: &str) -> Result<(), Limit> {
    let mut depth = 0_usize;
    for byte in text.bytes() {
        match byte {
            b'(' | b'[' | b'{' if depth == MAX_NESTING => return Err(Limit::Nesting),
            b'(' | b'[' | b'{' => depth += 1,
            b')' | b']' | b'}' => depth = depth.saturating_sub(1),
            _ => {}
        }
    }
    Ok(())
}

/// Whether the text is one word, and so can be the name of a variable.
pub(super) fn is_word(text: &str) -> bool {
    matches!(text.as_bytes(), [letter] if letter.is_ascii_alphabetic()) || Grammar::parse(Rule::name, text).is_ok()
}

/// A word with its subscripts in one spelling: `x_{1}` and `x₁` become `x_1`.
pub(super) fn normalised(word: &str) -> Cow<'_, str> {
    let subscript = |c: char| ('₀'..='₉').position(|digit| digit == c);
    if !word.contains(|c| c == '{' || subscript(c).is_some()) {
        return word.into();
    }
    let (mut plain, mut lowered) = (String::new(), false);
    for c in word.chars().filter(|c| !matches!(c, '{' | '}')) {
        match subscript(c) {
            Some(digit) => plain += &format!("{}{digit}", if lowered { "" } else { "_" }),
            None => plain.push(c),
        }
        lowered = subscript(c).is_some();
    }
    plain.into()
}

/// The ASCII digits for a superscript.
pub(super) fn superscript_digits(text: &str) -> String {
    let digits = || "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().zip('0'..='9');
    text.chars().filter_map(|c| digits().find(|pair| pair.0 == c)).map(|pair| pair.1).collect()
}
