//! A script cut into tokens and statements, each of which knows its place.

use crate::files::singular::{first_word, is_name_part, string_length};

/// A word, a string or another character, outside comments.
#[derive(Clone, Copy)]
pub(super) struct Token<'a> {
    pub(super) text: &'a str,
    pub(super) start: usize,
    pub(super) line: usize,
}

impl Token<'_> {
    pub(super) fn end(self) -> usize {
        self.start + self.text.len()
    }
}

/// The tokens of `code`, which stands at this offset and line of the script.
pub(super) fn tokens(code: &str, offset: usize, mut line: usize) -> Vec<Token<'_>> {
    let (mut found, mut rest) = (Vec::new(), code);
    while let Some(first) = rest.chars().next() {
        let through = |end: &str, from: usize| rest[from..].find(end).map_or(rest.len(), |n| from + n + end.len());
        let (length, is_token) = match first {
            '/' if rest.starts_with("//") => (through("\n", 2), false),
            '/' if rest.starts_with("/*") => (through("*/", 2), false),
            '"' => (string_length(rest), true),
            c if is_name_part(c) => (first_word(rest).len(), true),
            c => (c.len_utf8(), !c.is_whitespace()),
        };
        let text = &rest[..length];
        found.extend(is_token.then_some(Token { text, start: offset + code.len() - rest.len(), line }));
        line += text.matches('\n').count();
        rest = &rest[length..];
    }
    found
}

/// A run of tokens that ends with a brace, or with a semicolon that is not in the head of a `for`.
pub(super) struct Statement<'a, 't> {
    pub(super) tokens: &'t [Token<'a>],
    /// For each opening bracket the position of its partner, and whether a comma stands directly between the two.
    brackets: Vec<Option<(usize, bool)>>,
}

pub(super) fn statements<'a, 't>(tokens: &'t [Token<'a>]) -> Vec<Statement<'a, 't>> {
    let mut in_for = false;
    let ends = |token: &Token<'_>| {
        in_for = token.text == "for" || in_for && token.text != "{";
        matches!(token.text, "{" | "}") || token.text == ";" && !in_for
    };
    tokens.split_inclusive(ends).map(Statement::new).collect()
}

impl<'a, 't> Statement<'a, 't> {
    fn new(tokens: &'t [Token<'a>]) -> Self {
        let (mut brackets, mut open) = (vec![None; tokens.len()], Vec::new());
        for (n, token) in tokens.iter().enumerate() {
            match token.text {
                "(" | "[" => open.push((n, false)),
                "," => open.last_mut().into_iter().for_each(|last| last.1 = true),
                ")" | "]" => open.pop().into_iter().for_each(|(start, comma)| brackets[start] = Some((n, comma))),
                _ => {}
            }
        }
        Self { tokens, brackets }
    }

    /// The token at `n`; empty past the end.
    pub(super) fn word(&self, n: usize) -> &'a str {
        self.tokens.get(n).map_or("", |token| token.text)
    }

    /// The token `back` places before that at `n`; empty before the start.
    pub(super) fn before(&self, n: usize, back: usize) -> &'a str {
        n.checked_sub(back).map_or("", |n| self.word(n))
    }

    pub(super) fn has(&self, word: &str) -> bool {
        self.tokens.iter().any(|token| token.text == word)
    }

    /// Where the bracket that opens at `n` closes, and whether it holds several expressions.
    pub(super) fn bracket(&self, n: usize) -> Option<(usize, bool)> {
        *self.brackets.get(n)?
    }

    /// Whether the token at `n` is the sign of an assignment, and no part of a comparison.
    pub(super) fn assigns_at(&self, n: usize) -> bool {
        self.word(n) == "=" && self.word(n + 1) != "=" && !matches!(self.before(n, 1), "=" | "<" | ">" | "!")
    }

    /// Whether the name at `n` is that of a member, as in `s.delta`, and not the end of a range.
    pub(super) fn is_member(&self, n: usize) -> bool {
        self.before(n, 1) == "." && self.before(n, 2) != "."
    }

    /// Whether it starts the definition of a procedure.
    pub(super) fn is_header(&self) -> bool {
        (self.word(0) == "proc" || self.word(1) == "proc") && self.before(self.tokens.len(), 1) == "{"
    }

    /// For an `execute`, the code in its strings.
    pub(super) fn executed(&self) -> Vec<Token<'a>> {
        let strings = self.tokens.iter().filter(|token| token.text.starts_with('"'));
        if self.word(0) != "execute" || strings.clone().any(|token| token.text.contains('\\')) {
            return Vec::new();
        }
        strings.flat_map(|token| tokens(token.text.trim_matches('"'), token.start + 1, token.line)).collect()
    }
}
