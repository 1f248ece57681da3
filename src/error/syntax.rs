//! Mistakes in text, with their place.

use std::fmt;
use std::ops::Range;

/// A mistake in the text of a curve, a field or a point.
///
/// It prints as one line with the place, the message and the hint.
///
/// ```
/// use imult::{Error, Field, Parser};
///
/// let Err(Error::Syntax(error)) = Parser::new(&Field::rationals()).curve("y^2 - (x^3") else { panic!() };
/// assert_eq!(&error.text()[error.span()], "(");
/// assert_eq!(error.message(), "this bracket is never closed");
/// ```
#[derive(Clone, Debug, thiserror::Error)]
pub struct SyntaxError {
    message: String,
    text: String,
    span: Range<usize>,
    hint: Option<String>,
}

impl SyntaxError {
    /// `span` lies on character boundaries of `text`.
    pub(crate) fn new(message: impl Into<String>, text: &str, span: Range<usize>) -> Self {
        Self { message: message.into(), text: text.to_owned(), span, hint: None }
    }

    pub(crate) fn with_hint(self, hint: impl Into<String>) -> Self {
        Self { hint: Some(hint.into()), ..self }
    }

    /// The same mistake in a longer `text`, where the present one starts at `offset`.
    pub(crate) fn within(self, text: &str, offset: usize) -> Self {
        Self { text: text.to_owned(), span: self.span.start + offset..self.span.end + offset, ..self }
    }

    /// What is wrong.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// The whole text that was read.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The bytes of [`text`](Self::text) that are at fault. It is empty where something is missing at the end.
    pub fn span(&self) -> Range<usize> {
        self.span.clone()
    }

    /// What to write instead, if that can be said.
    pub fn hint(&self) -> Option<&str> {
        self.hint.as_deref()
    }
}

impl fmt::Display for SyntaxError {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        if !self.text.trim().is_empty() {
            let place = self.text[..self.span.start].chars().count() + 1;
            write!(out, "at character {place} of `{}`: ", excerpt(&self.text))?;
        }
        out.write_str(&self.message)?;
        self.hint.iter().try_for_each(|hint| write!(out, "; {hint}"))
    }
}

/// The start of a user's text, short and on one line, to be quoted in a message.
pub(crate) fn excerpt(text: &str) -> String {
    let mut characters = text.trim_end().chars().map(|c| if c.is_control() { ' ' } else { c });
    let start: String = characters.by_ref().take(40).collect();
    if characters.next().is_some() { start + "..." } else { start }
}
