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
    pub(super) start: u32,
    pub(super) end: u32,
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

    /// Whether the token has a value by itself.
    pub(super) fn is_operand(self) -> bool {
        self.is_number() || matches!(self.rule, Rule::word | Rule::root_of | Rule::defined | Rule::argument)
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
        Self::within(text, without_dollars(text), dialect)
    }

    /// The tokens of `inner`, which is a slice of `text`.
    pub(super) fn within(text: &'a str, inner: &str, dialect: Dialect) -> Result<Self> {
        check_nesting(text)?;
        check_one_line(text)?;
        Self::of_part(text, inner, dialect)
    }

    /// The same for one of many parts, once the whole text has passed [`check_nesting`].
    pub(super) fn of_part(text: &'a str, inner: &str, dialect: Dialect) -> Result<Self> {
        let rule = if dialect == Dialect::Singular { Rule::singular_step } else { Rule::step };
        let (mut source, mut done) = (Self { text, tokens: Vec::new() }, offset_in(text, inner));
        let end = done + inner.len();
        loop {
            let pairs = Grammar::parse(rule, &text[done..end]).map_err(|error| {
                let (InputLocation::Pos(place) | InputLocation::Span((place, _))) = error.location;
                source.unexpected(done + place, end)
            })?;
            let offset = done;
            for pair in pairs {
                if pair.as_rule() == Rule::end {
                    source.check_brackets()?;
                    source.spell_out_calls()?;
                    source.spell_out_fractions()?;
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

    /// The index of the bracket that closes each opening one; 0 for other tokens.
    pub(super) fn partners(&self) -> Vec<usize> {
        let (mut partners, mut open) = (vec![0; self.tokens.len()], Vec::new());
        for (n, token) in self.tokens.iter().enumerate() {
            match token.rule {
                Rule::open => open.push(n),
                Rule::close => open.pop().into_iter().for_each(|opening| partners[opening] = n),
                _ => {}
            }
        }
        partners
    }

    fn unexpected(&self, place: usize, end: usize) -> SyntaxError {
        let Some(found) = self.text[place..end].chars().next() else {
            let message = if self.text.trim().is_empty() { "the text is empty" } else { "the text ends too early" };
            return self.error(message, place..place);
        };
        let span = place..place + found.len_utf8();
        let hint = match found {
            '\\' => "of LaTeX, braces, Greek letters, \\frac, \\sqrt, \\cdot, \\times, \\left and \\right are read",
            '<' | '>' | '≤' | '≥' => "a curve is given by a polynomial or an equation",
            '\'' | '"' | '`' => "leave out the quotation marks",
            '$' => "put one pair of $ signs around the whole text, or none",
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

/// The tokens up to the `=` of a definition, which is a slice of `text`.
pub(super) fn head_tokens(text: &str, definition: &str) -> Result<Vec<Token>, SyntaxError> {
    let offset = offset_in(text, definition);
    let pairs = Grammar::parse(Rule::head, definition).map_err(|_| {
        let head = definition.split(['=', '\n']).next().unwrap_or(definition).trim_end();
        SyntaxError::new("this is not the head of a definition", text, offset..offset + head.len())
    })?;
    let place = |at: usize| (offset + at) as u32;
    Ok(pairs
        .map(|pair| Token {
            rule: pair.as_rule(),
            start: place(pair.as_span().start()),
            end: place(pair.as_span().end()),
        })
        .collect())
}

/// Where `part`, which is a slice of `text`, starts in it.
pub(super) fn offset_in(text: &str, part: &str) -> usize {
    part.as_ptr().addr() - text.as_ptr().addr()
}

/// The text inside LaTeX's marks for a formula, less the punctuation of the sentence around it.
pub(super) fn without_dollars(text: &str) -> &str {
    let sentence = text.trim().trim_end_matches(['.', ',', ';']);
    let marks = [("$$", "$$"), ("$", "$"), ("\\(", "\\)"), ("\\[", "\\]")];
    let inside = marks.into_iter().find_map(|(open, close)| sentence.strip_prefix(open)?.strip_suffix(close));
    inside.map_or(text, |inside| inside.trim_end().trim_end_matches(['.', ',']))
}

/// Refuses a formula that is drawn on several lines, whose exponents would be read as terms.
pub(super) fn check_one_line(text: &str) -> Result<(), SyntaxError> {
    if !text.contains(['\n', '\r']) || text.contains('^') || text.contains("**") {
        return Ok(());
    }
    let lines = || text.split(['\n', '\r']).filter(|line| !line.trim().is_empty());
    let is_digits = |line: &str| line.chars().all(|c| c.is_ascii_digit() || c.is_whitespace());
    // No system starts a formula with +, but a long one may go on so, with its exponents in place.
    let carries = |above: &str, below: &str| {
        let column = above.chars().take_while(|c| c.is_whitespace()).count();
        let base = column.checked_sub(1).and_then(|n| below.chars().nth(n));
        !below.trim_start().starts_with(['+', '*', '/', '=', ')'])
            || base.is_some_and(|c| c.is_alphanumeric() || c == ')')
    };
    let Some((above, _)) =
        lines().zip(lines().skip(1)).find(|&(above, below)| is_digits(above) && carries(above, below))
    else {
        return Ok(());
    };
    let start = offset_in(text, above.trim());
    let message = "these digits may be exponents or numerators that belong to the line below";
    Err(SyntaxError::new(message, text, start..start + above.trim().len()).with_hint(
        "write the polynomial on one line with ^, as toString(f) does in Macaulay2, lprint(f) in Maple and str(f) in SymPy",
    ))
}

/// Refuses a text that is too deep, or too long for the places of its tokens.
pub(super) fn check_nesting(text: &str) -> Result<(), Limit> {
    u32::try_from(text.len()).map_err(|_| Limit::Expansion)?;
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

/// Whether the text is a word in its [normal](normalised) spelling.
pub(crate) fn is_plain_name(text: &str) -> bool {
    is_word(text) && normalised(text) == text
}

/// A word in one spelling: `x_{1}` and `x₁` become `x_1`, `\alpha` becomes `alpha`, and `\mathbb{V}` becomes `V`.
/// Magma's `$.1` becomes `x_1` too, which every system can read.
pub(super) fn normalised(word: &str) -> Cow<'_, str> {
    if let Some(digits) = word.strip_prefix("$.") {
        return format!("x_{digits}").into();
    }
    let word = match word.strip_prefix('\\') {
        Some(command) if command.starts_with("math") => command.split_once('{').map_or(command, |parts| parts.1),
        command => command.unwrap_or(word),
    };
    let subscript = |c: char| ('₀'..='₉').position(|digit| digit == c);
    if !word.contains(|c| c == '}' || subscript(c).is_some()) {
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
