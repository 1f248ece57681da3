//! The text of a divisor, such as `3*(0, 0) branch 2 - (0 : 1 : 0) + (a, 1) over QQ[a]/(a^2-2)`, and of a function.

use std::fmt;
use std::ops::RangeInclusive;

use super::Parser;
use super::ground::Ground;
use super::tokens::offset_in;
use crate::curve::{Curve, Point};
use crate::error::{Error, Result, SyntaxError};
use crate::places::divisors::{Divisor, RationalFunction};

const EXAMPLE: &str = "write a sum such as 3*(0, 1) - (0 : 1 : 0) + (0, 0) branch 2 + (a, 1) over QQ[a]/(a^2-2)";
const SIGNS: [char; 3] = ['+', '-', '−'];

impl Parser {
    /// Reads a divisor over the parser's field: `0`, or a sum of points in brackets with integer coefficients.
    ///
    /// After a point, `over FIELD` makes it stand for its conjugates too, and `branch 2` or `branches 3 to 5` names some
    /// of its [`branches`](crate::branches). Over `CC` or `QQbar`, a point without these words must have only one branch.
    ///
    /// ```
    /// use imult::{Field, Options, Parser, riemann_roch};
    ///
    /// let parser = Parser::new(&Field::rationals());
    /// let divisor = parser.divisor("2*(1, a) over QQ[a]/(a^2 - 2) - (0 : 1 : 0)")?;
    /// assert_eq!(riemann_roch(&parser.curve("y^2 = x^3 + 1")?, &divisor, &Options::default())?.len(), 3);
    /// # Ok::<(), imult::Error>(())
    /// ```
    pub fn divisor(&self, text: &str) -> Result<Divisor> {
        if text.trim() == "0" {
            return Ok(Divisor::default());
        }
        let reader = Reader { whole: text, parser: self };
        reader.terms()?.into_iter().try_fold(Divisor::default(), |sum, term| reader.add(sum, term))
    }
}

/// Reads slices of one text.
struct Reader<'a> {
    whole: &'a str,
    parser: &'a Parser,
}

impl<'a> Reader<'a> {
    /// The text, cut before each sign that stands outside all brackets and follows no other sign.
    fn terms(&self) -> Result<Vec<&'a str>> {
        let (text, mut open, mut terms, mut start) = (self.whole.trim(), Vec::new(), Vec::new(), 0);
        for (at, c) in text.char_indices() {
            match c {
                '(' | '[' => open.push(at),
                ')' | ']' if open.pop().is_none() => {
                    return Err(self.error("this bracket was never opened", &text[at..=at]).into());
                }
                _ if SIGNS.contains(&c) && open.is_empty() && at > 0 && !text[..at].trim_end().ends_with(SIGNS) => {
                    terms.push(&text[std::mem::replace(&mut start, at)..at])
                }
                _ => {}
            }
        }
        if let Some(at) = open.pop() {
            return Err(self.error("this bracket is never closed", &text[at..=at]).into());
        }
        terms.push(&text[start..]);
        Ok(terms)
    }

    fn add(&self, sum: Divisor, term: &'a str) -> Result<Divisor> {
        // Outermost brackets that hold no comma and no colon are no point, so before `*` they are the coefficient's.
        let is_coefficient = |&end: &usize| {
            let (before, after) = (&term[..end], term[end + 1..].trim_start());
            before.matches(['(', '[']).count() == 1 && !before.contains([',', ':']) && after.starts_with('*')
        };
        let skipped = term.find(')').filter(is_coefficient).unwrap_or(0);
        let Some(start) = term[skipped..].find(['(', '[']).map(|start| skipped + start) else {
            return Err(self.error("a point in brackets is missing here", term.trim_end()).with_hint(EXAMPLE).into());
        };
        let (before, rest) = term.split_at(start);
        let mut depth = 0;
        let end = rest.find(|c| {
            depth += isize::from(matches!(c, '(' | '[')) - isize::from(matches!(c, ')' | ']'));
            depth == 0
        });
        let (written, after) = rest.split_at(end.map_or(rest.len(), |end| end + 1));
        let (times, conjugates) = self.coefficient(before)?;
        let after = after.trim_start();
        let after = after.strip_prefix(", at infinity").unwrap_or(after);
        let (field, branches) = after.split_at(after.find("branch").unwrap_or(after.len()));
        let numbers = (!branches.is_empty()).then(|| self.numbers(branches.trim_end())).transpose()?;
        let point = self.point(written, field.trim().trim_end_matches(','))?;
        let count = point.field.degree() / self.parser.field().degree();
        if let Some(words) = conjugates.filter(|words| words.parse() != Ok(count)) {
            return Err(self.error(format!("the field of this point gives it {count} conjugates"), words).into());
        }
        Ok(match numbers {
            // Over a closed field, conjugate branches are several places. Naming the first alone fails if it has conjugates.
            None if self.parser.is_algebraically_closed() => {
                sum.with_point(times, &point).with_branches(0, &point, 1..=1)
            }
            None => sum.with_point(times, &point),
            Some(numbers) => sum.with_branches(times, &point, numbers),
        })
    }

    /// The signed number before a point, and the N of the words `N conjugate points` that `imult points` puts there.
    fn coefficient(&self, text: &'a str) -> Result<(i64, Option<&'a str>)> {
        let mut is_negative = false;
        let mut unsigned = |text: &'a str| {
            is_negative ^= text.starts_with(['-', '−']);
            text.strip_prefix(SIGNS).unwrap_or(text).trim()
        };
        let rest = unsigned(text);
        let words = rest.strip_suffix("at infinity").unwrap_or(rest).trim_end().strip_suffix("conjugate points");
        let (digits, conjugates) = match words.map(str::trim_end) {
            Some(words) => {
                let (digits, count) = words.split_at(words.trim_end_matches(|c: char| c.is_ascii_digit()).len());
                (digits.trim_end(), Some(count))
            }
            None => (rest, None),
        };
        // The coefficient may have a sign of its own, after the one that joins the terms.
        let factor = digits.strip_suffix('*').unwrap_or(digits).trim_end();
        let inside = factor.strip_prefix('(').and_then(|factor| factor.strip_suffix(')'));
        let times = match unsigned(inside.unwrap_or(factor).trim_start()) {
            "" if !digits.contains(['*', '(']) => 1,
            number if !number.is_empty() && number.bytes().all(|byte| byte.is_ascii_digit()) => {
                number.parse().map_err(|_| self.error("this coefficient is too large", number))?
            }
            _ => return Err(self.error("the coefficient of a point is an integer", digits).with_hint(EXAMPLE).into()),
        };
        Ok((if is_negative { -times } else { times }, conjugates))
    }

    /// The point, over the field that the words `after` it name if there are any.
    fn point(&self, written: &'a str, after: &'a str) -> Result<Point> {
        let mut parser = std::borrow::Cow::Borrowed(self.parser);
        if !after.is_empty() {
            let Some(field) = after.strip_prefix("over ") else {
                let message = "only `over` and a field, or `branch` and a number, may follow a point";
                return Err(self.error(message, after).with_hint(EXAMPLE).into());
            };
            let ground = Ground::read(field, &self.parser.context()).map_err(|error| self.placed(error, field))?;
            let (k, theirs) = (self.parser.field(), &ground.field);
            if !ground.parameters.is_empty() || theirs.height() < k.height() || theirs.subfield(k.height()) != *k {
                let error = self.error(format!("this is not written as a finite extension of {k}"), field);
                return Err(error.with_hint(format!("write {k}[b]/(...), with the minimal polynomial of b")).into());
            }
            parser.to_mut().rules.ground = ground;
        }
        let point = parser.point(written).map_err(|error| self.placed(error, written))?;
        if point.field != *parser.field() {
            let hint = format!(
                "for the one point, take {} as the field of the curve; for all its conjugates, write that after `over`",
                point.field
            );
            return Err(self
                .error(format!("this point is not over {}", parser.field()), written)
                .with_hint(hint)
                .into());
        }
        Ok(point)
    }

    /// The numbers in `branch 2`, `branches 2 and 3` or `branches 2 to 5`.
    fn numbers(&self, text: &'a str) -> Result<RangeInclusive<u64>> {
        let words: Vec<_> = text.split_whitespace().collect();
        let number = |word: &str| word.parse::<u64>().ok();
        let numbers = match words[..] {
            ["branch", n] => number(n).zip(number(n)),
            ["branches", m, "and", n] => number(m).zip(number(n)).filter(|&(m, n)| m.checked_add(1) == Some(n)),
            ["branches", m, "to", n] => number(m).zip(number(n)).filter(|(m, n)| m <= n),
            _ => None,
        };
        let hint = "write `branch 2`, or for neighbours `branches 2 and 3` or `branches 2 to 5`, after any field";
        let (first, last) = numbers.ok_or_else(|| self.error("these words name no branches", text).with_hint(hint))?;
        Ok(first..=last)
    }

    fn error(&self, message: impl Into<String>, part: &str) -> SyntaxError {
        let start = offset_in(self.whole, part);
        SyntaxError::new(message, self.whole, start..start + part.len())
    }

    /// An error in `part`, as one in the whole text.
    fn placed(&self, error: Error, part: &str) -> Error {
        match error {
            Error::Syntax(error) if error.text() == part => {
                error.within(self.whole, offset_in(self.whole, part)).into()
            }
            Error::Invalid(message) => self.error(message, part).into(),
            other => other,
        }
    }
}

/// `x^2`, `y/x` or `(y + 1)/(x*z)`.
impl fmt::Display for RationalFunction {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [numerator, denominator] = self.parts.each_ref().map(Curve::to_string);
        let enclosed = |text: String, signs: &[char]| if text.contains(signs) { format!("({text})") } else { text };
        match &*denominator {
            "1" => out.pad(&numerator),
            _ => out.pad(&format!("{}/{}", enclosed(numerator, &[' ']), enclosed(denominator, &[' ', '*']))),
        }
    }
}
