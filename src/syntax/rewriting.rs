//! Spellings that are turned into plain tokens before evaluation: `\frac{1}{2}`, `Mod(1, 7)` and `1e-05`.

use std::collections::BTreeSet;

use super::Dialect;
use super::scope::Scope;
use super::tokens::{Rule, Source, Token};
use crate::error::SyntaxError;

impl Source<'_> {
    /// Rewrites `\frac{a}{b}` as `({a}/{b})`, and `\frac12` as `(1/2)`. `\binom` has its own operator.
    pub(super) fn spell_out_fractions(&mut self) -> Result<(), SyntaxError> {
        if !self.tokens.iter().any(|token| token.rule == Rule::frac) {
            return Ok(());
        }
        let (tokens, partners) = (&self.tokens, self.partners());
        let group = |n: usize| tokens.get(n).filter(|&&token| self.text_of(token) == "{").map(|_| partners[n]);
        let is = |n: usize, rule| tokens.get(n).is_some_and(|token| token.rule == rule);
        let (mut spelled, mut followers) = (Vec::new(), vec![None; tokens.len()]);
        for (n, &token) in tokens.iter().enumerate() {
            let Token { rule, start, end } = token;
            if rule == Rule::frac {
                let bar = if self.text_of(token).ends_with("binom") { Rule::binomial } else { Rule::over };
                let short = is(n + 1, Rule::integer) && tokens[n + 1].span().len() == 2;
                let ends = group(n + 1).and_then(|first| Some([first, group(first + 1)?]));
                let numeric =
                    short || ends == Some([n + 3, n + 6]) && is(n + 2, Rule::integer) && is(n + 5, Rule::integer);
                if numeric
                    && bar == Rule::over
                    && n > 0
                    && is(n - 1, Rule::integer)
                    && !(n > 1 && is(n - 2, Rule::power))
                {
                    let error =
                        self.error("a number before a fraction may be added to it or multiply it", token.span());
                    return Err(error.with_hint("write + or \\cdot between them"));
                }
                match ends {
                    Some([first, second]) => [followers[first], followers[second]] = [bar, Rule::close].map(Some),
                    None if short && bar == Rule::over => followers[n + 1] = Some(Rule::close),
                    None => {
                        let error = self.error("this fraction lacks a part", token.span());
                        return Err(error.with_hint("put both parts in braces, as in \\frac{1}{2}"));
                    }
                }
                spelled.push(Token { rule: Rule::open, ..token });
            } else if rule == Rule::integer && followers[n].is_some() {
                let middle = start + 1;
                let bar = Token { rule: Rule::over, start: middle, end: middle };
                spelled.extend([Token { end: middle, ..token }, bar, Token { start: middle, ..token }]);
            } else {
                spelled.push(token);
            }
            spelled.extend(followers[n].map(|rule| Token { rule, start: end, end }));
        }
        self.tokens = spelled;
        Ok(())
    }

    /// Makes an operator of the comma in `Mod(a, b)` and `binomial(a, b)`, whose names are part of the bracket.
    pub(super) fn spell_out_calls(&mut self) -> Result<(), SyntaxError> {
        // For each open bracket, the operator that still lacks its comma.
        let mut open = Vec::new();
        for n in 0..self.tokens.len() {
            let token = self.tokens[n];
            match token.rule {
                Rule::open => open.push(match self.text_of(token).as_bytes()[0] {
                    b'M' => Some(Rule::residue),
                    b'b' | b'B' => Some(Rule::binomial),
                    _ => None,
                }),
                Rule::comma => self.tokens[n].rule = open.last_mut().and_then(Option::take).unwrap_or(Rule::comma),
                Rule::close if open.pop().flatten().is_some() => {
                    return Err(self.error("a second argument is missing before this bracket", token.span()));
                }
                _ => {}
            }
        }
        Ok(())
    }

    /// How many tokens, from the `n`-th on, spell `2e5` or `2e-05`.
    fn scientific_length(&self, n: usize) -> Option<usize> {
        let part = |m: usize, rules: &[Rule]| {
            let token = self.tokens.get(n + m).filter(|token| rules.contains(&token.rule))?;
            (m == 0 || self.tokens[n + m - 1].touches(*token)).then(|| self.text_of(*token))
        };
        part(0, &[Rule::integer]).filter(|_| n == 0 || self.tokens[n - 1].rule != Rule::power)?;
        match part(1, &[Rule::word])?.strip_prefix(['e', 'E'])? {
            "" => part(2, &[Rule::plus, Rule::minus])
                .filter(|sign| sign.is_ascii())
                .and(part(3, &[Rule::integer]))
                .and(Some(4)),
            digits => digits.bytes().all(|byte| byte.is_ascii_digit()).then_some(2),
        }
    }

    /// Makes a decimal of each `2e5` and `2e-05`, unless a name of `scope` gives it another reading.
    pub(super) fn join_numbers(&mut self, scope: &Scope<'_>) {
        if scope.dialect == Dialect::Auto && !scope.has_e() {
            self.join_scientific(|_, _| true);
        }
    }

    /// Makes a decimal of each `2e5` and `2e-05` that `is_number` accepts, by the digits before and the text after
    /// its `e`.
    fn join_scientific(&mut self, is_number: impl Fn(&str, &str) -> bool) {
        let (mut spelled, mut n) = (Vec::with_capacity(self.tokens.len()), 0);
        while let Some(&token) = self.tokens.get(n) {
            let joined = self.scientific_length(n).map(|length| (length, self.tokens[n + length - 1].end));
            let joined = joined
                .filter(|&(_, end)| is_number(self.text_of(token), &self.text[token.span().end + 1..end as usize]));
            spelled.push(joined.map_or(token, |(_, end)| Token { rule: Rule::decimal, end, ..token }));
            n += joined.map_or(1, |joined| joined.0);
        }
        self.tokens = spelled;
    }
}

/// Reads numbers as Python writes them, in curves whose variables are yet to be found. `2e5` and `2e-3` are left
/// alone, since they are also how a polynomial in e is written.
pub(super) fn join_python_floats(sources: &mut [Source<'_>]) {
    let (mut letters, mut any) = (BTreeSet::new(), false);
    for source in sources.iter() {
        for (n, &token) in source.tokens.iter().enumerate().filter(|(_, token)| token.rule == Rule::word) {
            match n.checked_sub(1).and_then(|number| source.scientific_length(number)) {
                Some(_) => any = true,
                None => letters.extend(source.text_of(token).chars().filter(|c| c.is_alphabetic())),
            }
        }
    }
    if !any || letters.contains(&'e') || letters.contains(&'E') {
        return;
    }
    for source in sources {
        source.join_scientific(|mantissa, exponent| {
            let Some(digits) = exponent.strip_prefix(['+', '-']) else { return false };
            mantissa == "1" || digits.len() > 1 && (digits.starts_with('0') || letters.len() > 1)
        });
    }
}
