//! What a piece of text looks like, short of parsing it: a number, a polynomial, a list.

/// The functions that may stand in a polynomial.
const FUNCTIONS: [&str; 6] = ["mod", "sqrt", "cbrt", "rootof", "root", "binomial"];
const GREEK: [&str; 8] = ["alpha", "beta", "gamma", "lambda", "omega", "sigma", "theta", "zeta"];

/// Whether the text is an integer, a fraction or a decimal.
pub(super) fn is_number(text: &str) -> bool {
    let digits = |part: &str| !part.is_empty() && part.bytes().all(|byte| byte.is_ascii_digit());
    let text = text.trim().trim_start_matches(['-', '+', '−']).trim_start();
    text.split_once("//").or(text.split_once(['/', '.'])).map_or(digits(text), |(a, b)| digits(a) && digits(b))
}

/// Each word that starts with a letter, and whether a bracket follows it. Magma's `$.1` is a word too.
pub(super) fn words(text: &str) -> impl Iterator<Item = (&str, bool)> {
    let mut rest = text;
    std::iter::from_fn(move || {
        rest = &rest[rest.find(|c: char| c.is_alphabetic() || c == '_' || c == '$')?..];
        let start = if rest.starts_with("$.") { 2 } else { usize::from(rest.starts_with('$')) };
        let length = rest[start..].find(|c: char| !c.is_alphabetic() && !c.is_ascii_digit() && c != '_');
        let word;
        (word, rest) = rest.split_at(length.map_or(rest.len(), |length| start + length));
        Some((word, rest.starts_with(['(', '['])))
    })
    .filter(|word| word.0 != "$")
}

/// The words of a polynomial that are not its functions.
pub(super) fn names(text: &str) -> impl Iterator<Item = &str> {
    let is_function = |word: &str| FUNCTIONS.iter().any(|name| word.eq_ignore_ascii_case(name));
    words(text).filter(move |&(word, is_called)| !(is_called && is_function(word))).map(|word| word.0)
}

/// Whether a word is made of the usual coordinates, as are `y` and Singular's `x2y`.
pub(super) fn is_coordinate(word: &str) -> bool {
    word.starts_with("$.") || !word.is_empty() && word.chars().all(|c| "xyzXYZ_".contains(c) || c.is_ascii_digit())
}

/// Whether a word may be a variable, or a few of them run together.
pub(super) fn may_be_variable(word: &str) -> bool {
    is_coordinate(word) || word.chars().filter(|c| c.is_alphabetic()).count() <= 2 || GREEK.contains(&word)
}

/// The one letter of a polynomial that has no other.
pub(super) fn only_letter(text: &str) -> Option<&str> {
    let mut names = names(text);
    let first = names.next().filter(|name| name.chars().count() == 1)?;
    names.all(|name| name == first).then_some(first)
}

/// Whether a cell is a polynomial, and not a label such as `11a1`, `X0(11)` or `A1+2A2`.
pub(super) fn is_polynomial(text: &str) -> bool {
    let has_operator = text.contains(['+', '-', '−', '=']);
    let has_power = text.contains(['^', '*', '²', '³']);
    let is_lower = |name: &str| is_coordinate(name) && !name.starts_with(['X', 'Y', 'Z']);
    let is_latex = text.contains('\\') && text.contains(['x', 'y']);
    names(text).next().is_some()
        && (is_latex || names(text).all(may_be_variable) || has_power && has_operator && names(text).any(is_lower))
        && (has_power || has_operator && names(text).any(is_coordinate) || names(text).all(is_lower))
}

/// Follows the brackets and double quotes that are open in a text.
#[derive(Clone, Copy, Default)]
pub(super) struct Nesting {
    pub(super) depth: isize,
    /// How many of Magma's `<` are open, as in a tuple. Another `<` is a comparison.
    angles: usize,
    quoted: bool,
    /// The last byte that is not blank.
    last: u8,
}

impl Nesting {
    pub(super) fn pass(&mut self, byte: u8) {
        match byte {
            b'"' => self.quoted ^= self.last != b'\\',
            b'\n' => self.quoted = false,
            _ if self.quoted => {}
            b'(' | b'[' | b'{' => self.depth += 1,
            b')' | b']' | b'}' => self.depth -= 1,
            b'<' if b"\0([{<,*|".contains(&self.last) => (self.depth, self.angles) = (self.depth + 1, self.angles + 1),
            b'>' if self.angles > 0 => (self.depth, self.angles) = (self.depth - 1, self.angles - 1),
            _ => {}
        }
        self.last = if byte.is_ascii_whitespace() { self.last } else { byte };
    }

    pub(super) fn is_quoted(&self) -> bool {
        self.quoted
    }

    pub(super) fn is_outside(&self) -> bool {
        self.depth == 0 && !self.quoted
    }
}

/// The length of a text up to its first separator outside all brackets and quotes, unless some stay open.
pub(super) fn first_part(text: &str, separators: &[char]) -> Option<usize> {
    let mut nesting = Nesting::default();
    let separates = |byte: u8| {
        nesting.pass(byte);
        nesting.is_outside() && separators.contains(&char::from(byte))
    };
    text.bytes().position(separates).or(nesting.is_outside().then_some(text.len()))
}

/// The parts of a text between the separators, which are ASCII, outside all brackets and quotes.
pub(super) fn cut<'a>(mut text: &'a str, separators: &[char]) -> Vec<&'a str> {
    let mut parts = Vec::new();
    while let Some(length) = first_part(text, separators).filter(|&length| length < text.len()) {
        parts.push(&text[..length]);
        text = &text[length + 1..];
    }
    parts.push(text);
    parts
}

/// The length of a text up to the bracket that closes the first one in it.
pub(super) fn closed_length(text: &str) -> Option<usize> {
    let (mut nesting, mut was_open) = (Nesting::default(), false);
    let closes = |byte| {
        nesting.pass(byte);
        was_open |= nesting.depth > 0;
        was_open && nesting.depth <= 0
    };
    text.bytes().position(closes).map(|place| place + 1)
}

/// How many more brackets the text opens than it closes.
pub(super) fn open_brackets(text: &str) -> isize {
    let mut nesting = Nesting::default();
    text.bytes().for_each(|byte| nesting.pass(byte));
    nesting.depth
}

/// What stands between the brackets that enclose the whole text, such as `[…]`, `{…}` or Magma's `[*…*]`.
pub(super) fn inside(text: &str) -> Option<&str> {
    let text = text.trim();
    let is_enclosed = text.starts_with(['(', '[', '{', '<']) && closed_length(text) == Some(text.len());
    is_enclosed.then(|| text[1..text.len() - 1].trim_matches(['*', '@']))
}

/// The items of a list. One expression in round brackets is no list.
pub(super) fn items(text: &str) -> Option<Vec<&str>> {
    let mut items = cut(inside(text)?, &[',']);
    if items.len() == 1 && text.trim_start().starts_with('(') {
        return None;
    }
    items.pop_if(|last| last.trim().is_empty());
    Some(items.into_iter().map(str::trim).collect())
}

/// The name and the arguments of a text that is one call, such as `GF(7)` or Magma's `ideal<P | f, g>`.
pub(super) fn call(text: &str) -> Option<(&str, Vec<&str>)> {
    let text = text.trim();
    let (name, rest) = text.split_at(text.find(|c: char| !c.is_alphanumeric() && c != '_')?);
    let arguments = inside(rest).filter(|_| name.starts_with(char::is_alphabetic) && !rest.starts_with('['))?;
    Some((name, cut(arguments, &[',', ';', '|']).into_iter().map(str::trim).filter(|part| !part.is_empty()).collect()))
}

/// The text of a string.
pub(super) fn unquoted(text: &str) -> Option<&str> {
    let between = |mark| text.trim().strip_prefix(mark)?.strip_suffix(mark).filter(|inner| !inner.contains(mark));
    between('"').or_else(|| between('\''))
}

/// A name in lower case and without its underscores, so that `polynomial_ring` is `PolynomialRing`.
pub(super) fn folded(name: &str) -> String {
    name.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

/// Whether a cell has only what the name of a column usually has.
pub(super) fn is_word(cell: &str) -> bool {
    cell.chars().all(|c| c.is_alphanumeric() || "_ #".contains(c))
}

/// Whether three letters stand in a row, other than coordinates.
pub(super) fn has_word(cell: &str) -> bool {
    cell.split(|c: char| !c.is_alphabetic() || "xyz".contains(c)).any(|word| word.chars().count() > 2)
}
