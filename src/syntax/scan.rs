//! The short way for an expanded polynomial such as `3*x^2*y - 1/2*y^3`, which is most input.
//!
//! Anything else is declined and goes to the grammar, so the scanner never reports an error.

use super::number::natural;
use super::tokens::check_one_line;
use crate::arithmetic::field::{Elem, Field, Int};
use crate::arithmetic::poly::{Poly2, Term};
use crate::limits::{MAX_EXPONENT, MAX_TERMS};

/// Longer numbers are left to the grammar, which applies the limits.
const MAX_DIGITS: usize = 10_000;

/// The value of a sum of terms `n/d*x^i*y^j`, and which of the two names occur in it.
pub(super) fn scan(text: &str, names: [&str; 2], k: &Field) -> Option<(Poly2, [bool; 2])> {
    if memchr::memchr2(b'\n', b'\r', text.as_bytes()).is_some() {
        check_one_line(text).ok()?;
    }
    let mut scanner = Scanner { text, place: 0, names, occurs: [false; 2] };
    let mut terms = Vec::with_capacity((text.len() / 5).min(1 << 16) + 1);
    scanner.skip_spaces();
    let mut negative = scanner.eat(b'-');
    loop {
        scanner.skip_spaces();
        terms.push(scanner.term(negative, k)?);
        scanner.skip_spaces();
        negative = match scanner.peek() {
            Some(sign @ (b'+' | b'-')) if terms.len() < MAX_TERMS => sign == b'-',
            Some(_) => return None,
            None => break,
        };
        scanner.place += 1;
    }
    // Most systems print the highest degree first, which is the slowest order to sort.
    if terms[0].degree() > terms[terms.len() - 1].degree() {
        terms.reverse();
    }
    Some((Poly2::new(terms, k), scanner.occurs))
}

struct Scanner<'a> {
    text: &'a str,
    place: usize,
    names: [&'a str; 2],
    occurs: [bool; 2],
}

impl Scanner<'_> {
    #[inline]
    fn peek(&self) -> Option<u8> {
        self.text.as_bytes().get(self.place).copied()
    }

    #[inline]
    fn eat(&mut self, byte: u8) -> bool {
        let found = self.peek() == Some(byte);
        self.place += usize::from(found);
        found
    }

    #[inline]
    fn skip_spaces(&mut self) {
        while matches!(self.peek(), Some(b' ' | b'\n' | b'\r' | b'\t')) {
            self.place += 1;
        }
    }

    #[inline]
    fn term(&mut self, negative: bool, k: &Field) -> Option<Term> {
        let mut exponents = [0; 2];
        let (c, mut more) = if self.peek()?.is_ascii_digit() {
            (self.coefficient(negative, k)?, self.eat(b'*'))
        } else {
            (k.integer(if negative { -1_i64 } else { 1 }), true)
        };
        while more {
            let variable = self.variable()?;
            let exponent = if self.eat(b'^') { self.natural()?.to_u64()? } else { 1 };
            exponents[variable] = exponent.checked_add(exponents[variable]).filter(|&sum| sum <= MAX_EXPONENT)?;
            more = self.eat(b'*');
        }
        Some(Term { i: exponents[0], j: exponents[1], c })
    }

    #[inline]
    fn coefficient(&mut self, negative: bool, k: &Field) -> Option<Elem> {
        let size = self.natural()?;
        let numerator = k.integer(if negative { -&size } else { size });
        if !self.eat(b'/') {
            return Some(numerator);
        }
        let denominator = k.integer(self.natural()?);
        (!denominator.is_zero()).then(|| k.div(&numerator, &denominator))
    }

    #[inline]
    fn variable(&mut self) -> Option<usize> {
        let start = self.place;
        while self.peek().is_some_and(|byte| byte.is_ascii_alphanumeric() || byte == b'_') {
            self.place += 1;
        }
        let word = &self.text.as_bytes()[start..self.place];
        let variable = self.names.iter().position(|name| name.bytes().eq(word.iter().copied()))?;
        self.occurs[variable] = true;
        Some(variable)
    }

    #[inline]
    fn natural(&mut self) -> Option<Int> {
        let (start, mut value) = (self.place, 0_u64);
        while let Some(digit) = self.peek().filter(u8::is_ascii_digit) {
            value = value.wrapping_mul(10).wrapping_add(u64::from(digit - b'0'));
            self.place += 1;
        }
        match self.place - start {
            1..=19 => Some(value.into()),
            20..=MAX_DIGITS => natural(&self.text[start..self.place]).ok(),
            _ => None,
        }
    }
}
