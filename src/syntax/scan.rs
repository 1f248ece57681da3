//! The short way for an expanded polynomial or equation such as `3*x^2*y - 1/2*y^3`, which is most input.
//!
//! Anything else is declined and goes to the grammar, so the scanner never reports an error. What it accepts means
//! the same by the grammar: `tests.rs` compares the two.

use super::number::natural;
use super::tokens::check_one_line;
use crate::arithmetic::field::{Elem, Field, Int};
use crate::arithmetic::poly::{Poly2, Term};
use crate::limits::{MAX_EXPONENT, MAX_TERMS};

/// Longer numbers are left to the grammar, which applies the limits.
const MAX_DIGITS: usize = 10_000;

/// The names that a text may hold.
#[derive(Clone, Copy)]
pub(super) struct Alphabet<'a> {
    /// At most three.
    pub(super) names: &'a [&'a str],
    /// Whether products need no sign, as in `3x2y`. Each name is then one ASCII letter.
    pub(super) joins: bool,
}

/// A sum of terms.
#[derive(Clone, Debug)]
pub(super) struct Scanned {
    /// The sum, with a third variable set to 1.
    pub(super) affine: Poly2,
    /// The total degree, if all terms have the same.
    pub(super) degree: Option<u64>,
    /// Which of the names occur in the text.
    pub(super) occurs: [bool; 3],
    /// Whether digits follow a letter, as in `y2`. Beside other text, they may be an index.
    pub(super) has_short_powers: bool,
}

/// The value of a sum of terms, or of an equation between two.
pub(super) fn scan(text: &str, alphabet: Alphabet<'_>, k: &Field) -> Option<Scanned> {
    if memchr::memchr2(b'\n', b'\r', text.as_bytes()).is_some() {
        check_one_line(text).ok()?;
    }
    let mut scanner = Scanner { text, place: 0, alphabet, occurs: [false; 3], has_short_powers: false };
    let mut terms = Vec::with_capacity((text.len() / 4).min(1 << 16) + 1);
    let (mut negative, mut on_the_right, mut lowest, mut highest) = (false, false, u64::MAX, 0);
    loop {
        let (c, [i, j, l]) = scanner.term(negative, k)?;
        (lowest, highest) = (lowest.min(i + j + l), highest.max(i + j + l));
        terms.push(Term { i, j, c });
        scanner.skip_spaces();
        negative = match scanner.next() {
            Some(sign @ (b'+' | b'-')) if terms.len() < MAX_TERMS => (sign == b'-') != on_the_right,
            Some(b'=') if !on_the_right && terms.len() < MAX_TERMS => {
                scanner.eat(b'=');
                on_the_right = true;
                true
            }
            Some(_) => return None,
            None => break,
        };
    }
    // Most systems print the highest degree first, which is the slowest order to sort.
    if terms[0].degree() > terms[terms.len() - 1].degree() {
        terms.reverse();
    }
    let (Scanner { occurs, has_short_powers, .. }, degree) = (scanner, (lowest == highest).then_some(highest));
    Some(Scanned { affine: Poly2::new(terms, k), degree, occurs, has_short_powers })
}

struct Scanner<'a> {
    text: &'a str,
    place: usize,
    alphabet: Alphabet<'a>,
    occurs: [bool; 3],
    has_short_powers: bool,
}

impl Scanner<'_> {
    #[inline]
    fn peek(&self, ahead: usize) -> Option<u8> {
        self.text.as_bytes().get(self.place + ahead).copied()
    }

    #[inline]
    fn next(&mut self) -> Option<u8> {
        self.peek(0).inspect(|_| self.place += 1)
    }

    #[inline]
    fn eat(&mut self, byte: u8) -> bool {
        let found = self.peek(0) == Some(byte);
        self.place += usize::from(found);
        found
    }

    #[inline]
    fn skip_spaces(&mut self) {
        while matches!(self.peek(0), Some(b' ' | b'\n' | b'\r' | b'\t')) {
            self.place += 1;
        }
    }

    /// Passes over a sign, if there is one, and tells whether it is a minus.
    #[inline]
    fn sign(&mut self) -> bool {
        self.skip_spaces();
        let Some(sign @ (b'+' | b'-')) = self.peek(0) else { return false };
        self.place += 1;
        self.skip_spaces();
        sign == b'-'
    }

    /// The coefficient and the exponents of `3*x^2*y`, `(-1/2)*x`, `3x2y` or `3*x**2/4`.
    #[inline]
    fn term(&mut self, negative: bool, k: &Field) -> Option<(Elem, [u64; 3])> {
        let mut negative = negative != self.sign();
        let is_bracketed = self.eat(b'(');
        if is_bracketed {
            negative ^= self.sign();
        }
        let has_number = is_bracketed || self.peek(0)?.is_ascii_digit();
        let size = if has_number { self.natural()? } else { 1_u64.into() };
        let mut c = k.integer(if negative { -&size } else { size });
        if has_number {
            if self.eat(b'/') {
                c = self.divided(&c, k)?;
            }
            if is_bracketed && !self.eat(b')') {
                return None;
            }
            if !self.times() {
                return Some((c, [0; 3]));
            }
        }
        let exponents = self.monomial()?;
        if self.eat(b'/') {
            c = self.divided(&c, k)?;
        }
        Some((c, exponents))
    }

    /// `c` over the denominator that follows.
    fn divided(&mut self, c: &Elem, k: &Field) -> Option<Elem> {
        let denominator = k.integer(self.natural()?);
        (!denominator.is_zero()).then(|| k.div(c, &denominator))
    }

    /// Passes over what stands between two factors, and tells whether a second one follows. A line break or a tab
    /// is no product.
    #[inline]
    fn times(&mut self) -> bool {
        loop {
            match self.peek(0) {
                Some(b'*') => break,
                Some(b' ') => self.place += 1,
                next => return self.alphabet.joins && next.is_some_and(|byte| byte.is_ascii_alphabetic()),
            }
        }
        self.place += 1;
        while self.eat(b' ') {}
        true
    }

    #[inline]
    fn monomial(&mut self) -> Option<[u64; 3]> {
        let mut exponents = [0; 3];
        // Of the word so far: a bit for each of its letters, and whether it has digits.
        let (mut letters, mut has_digits) = (0_u8, false);
        loop {
            let n = self.variable()?;
            // `xx` and `x2y^3` have two readings, and `x1` and `x02` are names.
            if letters & 1 << n != 0 {
                return None;
            }
            letters |= 1 << n;
            let exponent = match (self.peek(0), self.peek(1)) {
                (Some(sign @ b'^'), _) | (Some(sign @ b'*'), Some(b'*')) if !has_digits => {
                    self.place += 1 + usize::from(sign == b'*');
                    letters = 0;
                    self.natural()?.to_u64()?
                }
                (Some(b'2'..=b'9'), _) | (Some(b'1'), Some(b'0'..=b'9')) => {
                    (has_digits, self.has_short_powers) = (true, true);
                    self.natural()?.to_u64()?
                }
                _ => 1,
            };
            exponents[n] = exponent.checked_add(exponents[n]).filter(|&sum| sum <= MAX_EXPONENT)?;
            let end = self.place;
            if !self.times() {
                return Some(exponents);
            }
            if self.place > end {
                (letters, has_digits) = (0, false);
            }
        }
    }

    #[inline]
    fn variable(&mut self) -> Option<usize> {
        let Alphabet { names, joins } = self.alphabet;
        let n = if joins {
            let letter = self.next()?;
            names.iter().position(|name| name.as_bytes() == [letter])?
        } else {
            let start = self.place;
            while self.peek(0).is_some_and(|byte| byte.is_ascii_alphanumeric() || byte == b'_') {
                self.place += 1;
            }
            let word = &self.text.as_bytes()[start..self.place];
            names.iter().position(|name| name.bytes().eq(word.iter().copied()))?
        };
        self.occurs[n] = true;
        Some(n)
    }

    #[inline]
    fn natural(&mut self) -> Option<Int> {
        let (start, mut value) = (self.place, 0_u64);
        while let Some(digit) = self.peek(0).filter(u8::is_ascii_digit) {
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
