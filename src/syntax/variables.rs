//! The variables of curves that come without a list of them.
//!
//! `y2-x3` is y² − x³ and `x1^2-x2^3` has two indexed variables, so the choice needs every word of every curve.

use std::collections::{BTreeSet, HashSet};
use std::ops::Range;

use super::Dialect;
use super::scope::{function_hint, parameter_hint};
use super::tokens::{Rule, Source, normalised};
use crate::error::SyntaxError;
use crate::error::excerpt;
use crate::families::MAX_PARAMETERS;

const GREEK: [&str; 24] = [
    "alpha",
    "beta",
    "gamma",
    "delta",
    "epsilon",
    "zeta",
    "eta",
    "theta",
    "iota",
    "kappa",
    "lambda",
    "mu",
    "nu",
    "xi",
    "rho",
    "sigma",
    "tau",
    "upsilon",
    "phi",
    "chi",
    "psi",
    "omega",
    "varepsilon",
    "varphi",
];
const DECLARE: &str = "name the variables with --vars, or choose a --dialect";

/// The first place where a word occurs, raised to a power or not.
struct Word<'a> {
    text: String,
    raised: bool,
    source: &'a Source<'a>,
    span: Range<usize>,
}

impl Word<'_> {
    fn error(&self, message: String, hint: &str) -> SyntaxError {
        self.source.error(message, self.span.clone()).with_hint(hint)
    }

    fn letters(&self) -> impl Iterator<Item = char> {
        self.text.chars().filter(|c| c.is_alphabetic())
    }

    /// The letters before any digit or index.
    fn stem(&self) -> &str {
        self.text.split(|c: char| !c.is_alphabetic()).next().unwrap_or_default()
    }
}

/// A name that may be a variable. Digits after a letter may be its exponent or part of the name.
struct Piece<'a> {
    name: &'a str,
    digits: &'a str,
    word: &'a Word<'a>,
}

impl Piece<'_> {
    fn spelled(&self) -> String {
        [self.name, self.digits].concat()
    }

    /// Nobody writes the exponents 0 and 1 in a short monomial.
    fn is_index(&self) -> bool {
        self.digits == "1" || self.digits.starts_with('0')
    }
}

/// Among `names`, those that are likelier to be parameters than coordinates; none if that cannot be told.
pub(super) fn odd_names(names: &[String]) -> Vec<&str> {
    let is = |name: &str, letters: &[&str]| letters.iter().any(|letter| name.eq_ignore_ascii_case(letter));
    let others = |usual| names.iter().map(String::as_str).filter(|name| !is(name, usual)).collect::<Vec<_>>();
    match others(&["x", "y", "z"]) {
        _ if !names.iter().any(|name| is(name, &["x", "y"])) => Vec::new(),
        odd if odd.is_empty() => others(&["x", "y"]),
        odd => odd,
    }
}

/// Whether three names, in natural order, look like homogeneous coordinates: x, y, z or u, v, w or x0, x1, x2.
pub(super) fn are_coordinates(names: &[String]) -> bool {
    let stems: Vec<_> = names.iter().map(|name| name.split(|c: char| !c.is_alphabetic()).next()).collect();
    let follows = |pair: &[String]| matches!((pair[0].as_bytes(), pair[1].as_bytes()), ([a], [b]) if a + 1 == *b);
    stems.iter().all(|stem| *stem == stems[0]) || names.windows(2).all(follows) && !names[0].eq_ignore_ascii_case("w")
}

/// The names that stand for variables, in natural order; there are at most three. The `known` names are none of
/// them, and `parameters` are among the known.
pub(super) fn variable_names(
    sources: &[Source<'_>],
    known: &[&str],
    parameters: &[String],
    dialect: Dialect,
    warnings: &mut Vec<String>,
) -> Result<Vec<String>, SyntaxError> {
    let words = words(sources, known, dialect)?;
    let mut pieces = Vec::new();
    let short = ShortNames::of(&words, known);
    for word in &words {
        if let Some(hint) = function_hint(&word.text).filter(|_| !known.contains(&word.stem())) {
            return Err(word.error(format!("{} has no place in a polynomial", word.stem()), &hint));
        }
        if dialect == Dialect::Sage || short.is_one_name(word, known, warnings)? {
            pieces.push(Piece { name: &word.text, digits: "", word });
        } else {
            split(word, known, &mut pieces)?;
        }
    }
    let indexed = digits_are_indices(&pieces, dialect)?;
    let (mut names, mut fourth) = (Vec::new(), None);
    for piece in &pieces {
        let name = if indexed { piece.spelled() } else { piece.name.to_owned() };
        if names.len() < MAX_PARAMETERS && !names.contains(&name) {
            fourth = fourth.or((names.len() == 3).then_some(piece));
            names.push(name);
        }
    }
    if let Some(piece) = fourth {
        let message = format!("too many variables for a plane curve: {}", excerpt(&names.join(", ")));
        return Err(piece.word.error(message, &parameter_hint(&odd_names(&names), parameters)));
    }
    // Beside a plain variable, x(2) may as well be a product.
    if let Some(piece) = pieces.iter().find(|piece| piece.name.ends_with([')', ']']))
        && (dialect == Dialect::Sage
            || dialect == Dialect::Auto && names.iter().any(|name| !name.ends_with([')', ']'])))
    {
        let (name, product) = (excerpt(piece.name), excerpt(&piece.name.replace('(', "*(").replace('[', "*[")));
        return Err(piece.word.error(format!("{name} may be the variable {name} or the product {product}"), DECLARE));
    }
    names.sort_by_cached_key(|name| natural_key(name));
    Ok(names)
}

/// The distinct words, but for the field's constants.
fn words<'a>(sources: &'a [Source<'a>], known: &[&str], dialect: Dialect) -> Result<Vec<Word<'a>>, SyntaxError> {
    let (mut words, mut seen) = (Vec::new(), HashSet::new());
    for source in sources {
        for (place, &token) in source.tokens.iter().enumerate().filter(|(_, token)| token.rule == Rule::word) {
            let text = source.text_of(token);
            if dialect == Dialect::Auto && !known.iter().copied().any(|name| name.eq_ignore_ascii_case("e")) {
                check_scientific(source, place)?;
            }
            let raised = source.tokens.get(place + 1).is_some_and(|next| next.is_power());
            if !known.contains(&&*normalised(text)) && seen.insert((text, raised)) {
                words.push(Word { text: normalised(text).into_owned(), raised, source, span: token.span() });
            }
        }
    }
    Ok(words)
}

/// Refuses `2e3` and `2e-3`, where the word at `place` is the `e`.
fn check_scientific(source: &Source<'_>, place: usize) -> Result<(), SyntaxError> {
    let token = source.tokens[place];
    let number = source.tokens[..place].last().filter(|before| before.is_number() && before.touches(token));
    let (Some(number), Some(rest)) = (number, source.text[token.span().start..].strip_prefix(['e', 'E'])) else {
        return Ok(());
    };
    let unsigned = rest.strip_prefix(['+', '-']).unwrap_or(rest);
    let digits = unsigned.bytes().take_while(u8::is_ascii_digit).count();
    if digits == 0 {
        return Ok(());
    }
    let span = number.span().start..source.text.len() - unsigned.len() + digits;
    let message = format!("{} may be a number or a term in the variable e", excerpt(&source.text[span.clone()]));
    Err(source.error(message, span).with_hint(format!("write the number with a point, as in 2.0e3, or {DECLARE}")))
}

/// What tells a product such as `xy` from a long name such as `lat`.
struct ShortNames {
    /// Whether all words together have few enough letters to be products.
    few: bool,
    /// The letters that are names by themselves.
    letters: BTreeSet<char>,
}

impl ShortNames {
    fn of(words: &[Word<'_>], known: &[&str]) -> Self {
        let without_constants =
            |word: &Word<'_>| known.iter().copied().fold(word.text.clone(), |text, name| text.replace(name, ""));
        let texts: String = words.iter().map(without_constants).collect();
        let all: BTreeSet<_> = texts.chars().filter(|c| c.is_alphabetic()).collect();
        let alone = words.iter().filter(|word| word.letters().count() == 1).flat_map(Word::letters);
        Self {
            few: all.len() <= 3,
            letters: alone.chain("xyz".chars()).chain(known.iter().copied().flat_map(str::chars)).collect(),
        }
    }

    fn is_one_name(&self, word: &Word<'_>, known: &[&str], warnings: &mut Vec<String>) -> Result<bool, SyntaxError> {
        let is_product = word.letters().all(|letter| self.letters.contains(&letter));
        let named = word.text.split('_').skip(1).any(|rest| !rest.starts_with(|c: char| c.is_ascii_digit()));
        let greek = GREEK.contains(&word.stem()) && !is_product;
        if named || greek && word.stem().len() > 2 {
            return Ok(true);
        }
        let text = excerpt(&word.text);
        let stem = known
            .iter()
            .copied()
            .filter(|name| name.len() > 1)
            .fold(word.stem().to_owned(), |stem, name| stem.replace(name, ""));
        let repeats = stem.chars().collect::<BTreeSet<_>>().len() < stem.chars().count();
        if greek || !is_product && stem.chars().count() > 2 && (repeats || !self.few) {
            let warning = format!("{text} is read as one variable, not as a product");
            if warnings.len() < 3 && !warnings.contains(&warning) {
                warnings.push(warning);
            }
            return Ok(true);
        }
        if repeats {
            let product = excerpt(&stem.chars().map(String::from).collect::<Vec<_>>().join("*"));
            return Err(word.error(format!("{text} may be one variable or the product {product}"), DECLARE));
        }
        Ok(false)
    }
}

/// Cuts a word into letters with their digits or indices, and drops the field's constants.
fn split<'a>(word: &'a Word<'a>, known: &[&str], pieces: &mut Vec<Piece<'a>>) -> Result<(), SyntaxError> {
    let mut rest = word.text.as_str();
    while let Some(letter) = rest.chars().next() {
        if let Some(name) =
            known.iter().copied().filter(|name| name.len() > letter.len_utf8()).find(|name| rest.starts_with(name))
        {
            rest = rest[name.len()..].trim_start_matches(|c: char| !c.is_alphabetic());
            continue;
        }
        let suffix = rest[letter.len_utf8()..].split(char::is_alphabetic).next().unwrap_or_default();
        let digits = if suffix.bytes().all(|byte| byte.is_ascii_digit()) { suffix } else { "" };
        let length = letter.len_utf8() + suffix.len();
        let piece = Piece { name: &rest[..length - digits.len()], digits, word };
        if !known.contains(&piece.name) {
            pieces.push(piece);
        } else if piece.is_index() {
            return Err(two_readings(&piece));
        }
        rest = &rest[length..];
    }
    Ok(())
}

/// Whether `x2` is a name rather than x².
fn digits_are_indices(pieces: &[Piece<'_>], dialect: Dialect) -> Result<bool, SyntaxError> {
    let numbered = || pieces.iter().filter(|piece| !piece.digits.is_empty());
    let Some(first) = numbered().next() else { return Ok(false) };
    let spellings: BTreeSet<_> = pieces.iter().map(Piece::spelled).collect();
    let plausible = spellings.len() <= 3 && numbered().all(|piece| !spellings.contains(piece.name));
    if let Some(piece) = numbered().find(|piece| piece.is_index()) {
        return if plausible || dialect == Dialect::Singular { Ok(plausible) } else { Err(two_readings(piece)) };
    }
    if !plausible || dialect == Dialect::Singular {
        return Ok(false);
    }
    // With exponents, curves in one letter would not be plane curves, and x2^3 would be an odd way to write x⁶.
    let one_letter = spellings.len() > 1 && pieces.iter().all(|piece| piece.name == first.name);
    match (numbered().find(|piece| piece.word.raised && piece.word.text == piece.spelled()), one_letter) {
        (Some(_), true) => Ok(true),
        (Some(piece), false) => Err(two_readings(piece)),
        (None, true) => Err(two_readings(first)),
        (None, false) => Ok(false),
    }
}

fn two_readings(piece: &Piece<'_>) -> SyntaxError {
    let (spelled, name, digits) = (excerpt(&piece.spelled()), piece.name, excerpt(piece.digits));
    piece.word.error(format!("{spelled} may be the variable {spelled} or the power {name}^{digits}"), DECLARE)
}

/// Puts x2 before x10.
fn natural_key(name: &str) -> Vec<(usize, Vec<u8>)> {
    let runs = name.as_bytes().chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit());
    runs.map(|run| (if run[0].is_ascii_digit() { run.len() } else { 0 }, run.to_vec())).collect()
}
