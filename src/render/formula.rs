//! Lines that mix words and formulas, and their typesetting. A formula is text as the printers write it.

use crate::arithmetic::field::Field;
use crate::arithmetic::poly::Poly2;
use crate::syntax::poly2_text;

/// A run of digits longer than this loses its middle.
const LONGEST_NUMBER: usize = 20;
/// What stands for the part of a formula that is left out.
pub(crate) const ELLIPSIS: &str = "...";

/// A part of a [`Line`].
#[derive(Clone, Debug)]
pub(crate) enum Span {
    Words(String),
    Formula(String),
}

/// One line of a caption or a listing.
#[derive(Clone, Debug, Default)]
pub(crate) struct Line(pub(crate) Vec<Span>);

impl Line {
    pub(crate) fn words(mut self, words: impl Into<String>) -> Self {
        self.0.push(Span::Words(words.into()));
        self
    }

    pub(crate) fn formula(mut self, formula: impl Into<String>) -> Self {
        self.0.push(Span::Formula(formula.into()));
        self
    }

    pub(crate) fn then(mut self, other: Self) -> Self {
        self.0.extend(other.0);
        self
    }

    pub(crate) fn plain(&self) -> String {
        self.0.iter().map(|(Span::Words(text) | Span::Formula(text))| text.as_str()).collect()
    }

    /// A generous estimate of the width in a picture. The viewer's font is unknown, so this follows the widest that is
    /// common, DejaVu Serif.
    pub(crate) fn width(&self, size: f64) -> f64 {
        let width = |text: &str| text.chars().map(advance).sum::<f64>();
        let token = |token: &Token<'_>| match *token {
            Token::Name(name) => width(name),
            Token::Subscript(digits) | Token::Superscript(digits) => 0.7 * width(digits),
            Token::Galois => width("GF"),
            Token::Rationals | Token::Ellipsis => 1.0,
            Token::Gap => 0.2,
            Token::Symbol(c) => advance(c),
        };
        let span = |span: &Span| match span {
            Span::Words(words) => width(words),
            Span::Formula(formula) => tokens(formula).iter().map(token).sum(),
        };
        size * self.0.iter().map(span).sum::<f64>()
    }

    /// LaTeX in text mode. It needs `amssymb`, and is ASCII whatever the names are.
    pub(crate) fn latex(&self) -> String {
        let span = |span: &Span| match span {
            Span::Words(words) => words.clone(),
            Span::Formula(formula) => {
                format!("${}$", tokens(formula).iter().map(latex_token).collect::<String>().trim_end())
            }
        };
        self.0.iter().map(span).collect()
    }
}

/// The width of a character, as a fraction of the font's size.
fn advance(c: char) -> f64 {
    match c {
        ' ' | ',' | ':' | ';' | '.' | '·' | '/' | 'i' | 'j' | 'l' => 0.34,
        '(' | ')' | '[' | ']' | 't' | 'f' | 'I' => 0.41,
        'r' | 's' | 'c' | 'x' | 'y' | 'z' | 'v' | '_' => 0.57,
        'm' | 'w' | 'M' | 'W' => 1.03,
        'a'..='z' | '0'..='9' => 0.645,
        'A'..='Z' | '+' | '-' | '=' | '×' | '≈' | 'Α'..='ω' => 0.85,
        _ => 1.0,
    }
}

pub(crate) fn words(words: impl Into<String>) -> Line {
    Line::default().words(words)
}

pub(crate) fn formula(formula: impl Into<String>) -> Line {
    Line::default().formula(formula)
}

/// The terms of a polynomial, the lowest first, each after its sign.
pub(crate) fn rising_terms(f: &Poly2, variables: [&str; 2], k: &Field) -> impl Iterator<Item = String> {
    f.terms().iter().enumerate().map(move |(n, term)| {
        let term = poly2_text(&Poly2::from_distinct([term.clone()]), variables, k);
        match term.strip_prefix('-') {
            _ if n == 0 => term,
            Some(size) => format!(" - {size}"),
            None => format!(" + {term}"),
        }
    })
}

/// The lines for a quoted string of Graphviz, which reads backslashes and entities even there. Each gets the `ending`.
pub(crate) fn dot_label(lines: &[Line], ending: &str) -> String {
    let escaped = |line: &Line| line.plain().replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;");
    lines.iter().map(|line| escaped(line) + ending).collect()
}

/// A whole document around a `body` that needs these `packages`.
pub(crate) fn latex_document(packages: &str, body: &str) -> String {
    format!(
        "\\documentclass{{article}}\n\\usepackage{{{packages}}}\n\\usepackage[margin=25mm]{{geometry}}\n\
         \\setlength{{\\parindent}}{{0pt}}\n\\setlength{{\\parskip}}{{1.5ex}}\n\\begin{{document}}\n\\raggedright\n\n\
         {body}\n\n\\end{{document}}\n"
    )
}

/// The formula with its long numbers abridged, and cut after a whole term if it is still longer than `width`.
pub(crate) fn shortened(formula: &str, width: usize) -> String {
    let characters: Vec<_> = formula.chars().collect();
    let mut text = Vec::new();
    for run in characters.chunk_by(|a, b| a.is_ascii_digit() && b.is_ascii_digit()) {
        if run.len() > LONGEST_NUMBER {
            text.extend(run[..4].iter().copied().chain(ELLIPSIS.chars()).chain(run[run.len() - 4..].iter().copied()));
        } else {
            text.extend(run);
        }
    }
    if text.len() <= width {
        return text.into_iter().collect();
    }
    let is_sign = |&n: &usize| matches!(text[n], '+' | '-') && !matches!(text[n - 1], '(' | '=');
    // The printers put spaces around a sign between terms, and none within a coefficient.
    let ends_term = |n: &usize| is_sign(n) && text[n - 1] == ' ';
    let sign = (1..width).rfind(ends_term).or_else(|| (1..width).rfind(is_sign));
    let Some(sign) = sign.or_else(|| (width..text.len()).find(is_sign)) else {
        return text.into_iter().collect();
    };
    let mut cut: String = text[..=sign].iter().collect();
    let open = cut.matches('(').count().saturating_sub(cut.matches(')').count());
    cut.extend([if text[sign - 1] == ' ' { " " } else { "" }, ELLIPSIS, &")".repeat(open)]);
    if open > 0 && (sign..text.len()).any(|n| ends_term(&n)) {
        cut.extend([" ", ELLIPSIS]);
    }
    cut
}

/// A piece of a formula.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Token<'a> {
    /// The name of a variable, a point or a generator, without its index.
    Name(&'a str),
    Subscript(&'a str),
    Superscript(&'a str),
    Rationals,
    /// The `GF` of a finite field.
    Galois,
    /// The gap that stands for a product sign, where names of several letters would otherwise run together.
    Gap,
    Ellipsis,
    Symbol(char),
}

pub(crate) fn tokens(formula: &str) -> Vec<Token<'_>> {
    let (mut tokens, mut rest) = (Vec::new(), formula);
    let prefix = |text: &str, belongs: fn(char) -> bool| text.find(|c| !belongs(c)).unwrap_or(text.len());
    let is_name = |c: char| c.is_alphanumeric() || c == '_';
    while let Some(first) = rest.chars().next() {
        let mut length = first.len_utf8();
        if first.is_alphabetic() || first == '_' {
            length = prefix(rest, is_name);
            let stem = rest[..length].trim_end_matches(|c: char| c.is_ascii_digit());
            tokens.push(match (stem, stem.strip_suffix('_')) {
                ("QQ", _) if length == 2 => Token::Rationals,
                ("GF", _) if length == 2 => Token::Galois,
                (_, Some(name)) if stem.len() < length && !name.is_empty() => Token::Name(name),
                _ => Token::Name(stem),
            });
            tokens.extend((stem.len() < length).then(|| Token::Subscript(&rest[stem.len()..length])));
        } else if first == '^' {
            length += prefix(&rest[1..], |c| c.is_ascii_digit());
            tokens.push(Token::Superscript(&rest[1..length]));
        } else if rest.starts_with(ELLIPSIS) {
            length = ELLIPSIS.len();
            tokens.push(Token::Ellipsis);
        } else if first == '*' {
            let is_long = |name: &str| name.chars().count() > 1;
            let after_long_name = matches!(tokens.last(), Some(Token::Name(name)) if is_long(name));
            // Without the gap, 1/2*x would read as 1/(2x).
            let after_fraction = tokens.iter().rfind(|token| !matches!(token, Token::Symbol('0'..='9')));
            let after_fraction = after_fraction == Some(&Token::Symbol('/'));
            if after_long_name || after_fraction || is_long(&rest[1..=prefix(&rest[1..], char::is_alphabetic)]) {
                tokens.push(Token::Gap);
            }
        } else {
            tokens.push(Token::Symbol(first));
        }
        rest = &rest[length..];
    }
    tokens
}

fn latex_token(token: &Token<'_>) -> String {
    match *token {
        Token::Name(name) if name.chars().count() == 1 => name.chars().map(latex_character).collect(),
        Token::Name(name) => format!("\\mathit{{{}}}", name.chars().map(latex_character).collect::<String>()),
        Token::Subscript(digits) => format!("_{{{digits}}}"),
        Token::Superscript(digits) => format!("^{{{digits}}}"),
        Token::Rationals => "\\mathbb{Q}".into(),
        Token::Galois => "\\mathrm{GF}".into(),
        Token::Gap => "\\,".into(),
        Token::Ellipsis => "\\dots ".into(),
        Token::Symbol(c) => latex_character(c),
    }
}

fn latex_character(c: char) -> String {
    const GREEK: &str = "alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi mathit{o} pi rho \
                         varsigma sigma tau upsilon varphi chi psi omega";
    // The capitals that LaTeX has no command for look like Latin ones. U+03A2 is no letter.
    const CAPITALS: &str =
        "A B \\Gamma \\Delta E Z H \\Theta I K \\Lambda M N \\Xi O \\Pi P ? \\Sigma T \\Upsilon \\Phi X \\Psi \\Omega";
    match c {
        'Α'..='Ω' => {
            format!("\\mathrm{{{}}}", CAPITALS.split(' ').nth(c as usize - 'Α' as usize).unwrap_or_default())
        }
        '·' => "\\cdot ".into(),
        '×' => "\\times ".into(),
        '_' => "\\_".into(),
        'α'..='ω' => format!("\\{} ", GREEK.split(' ').nth(c as usize - 'α' as usize).unwrap_or_default()),
        _ if c.is_ascii_alphanumeric() || " +-=/()[],:.".contains(c) => c.into(),
        _ => format!("\\mathrm{{[U{:04X}]}}", u32::from(c)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn shortening_keeps_whole_terms_and_closes_brackets() {
        assert_eq!(shortened("x^2 + 3*x*y - y^3", 14), "x^2 + 3*x*y - ...");
        assert_eq!(shortened("(a^3+a^2+a+1)*x", 9), "(a^3+a^2+...)");
        assert_eq!(shortened("x + (a^3+a^2+a+1)*y", 12), "x + ...");
        assert_eq!(shortened("123456789012345678901234*x", 40), "1234...1234*x");
    }

    #[test]
    fn names_stay_text_in_latex() {
        assert_eq!(formula("x1^2*α - 1/2*a_b").latex(), r"$x_{1}^{2}\alpha  - 1/2\,\mathit{a\_b}$");
        assert_eq!(formula("x_1*y_12^3 + x_ + _1").latex(), r"$x_{1}y_{12}^{3} + \mathit{x\_} + \__{1}$");
        assert_eq!(formula("\\x%").latex(), r"$\mathrm{[U005C]}x\mathrm{[U0025]}$");
    }
}
