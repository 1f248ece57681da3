//! The text of a point, cut into coordinates.

use super::Dialect;
use super::evaluate::evaluate;
use super::labels::without_point_label;
use super::pasted::without_history_label;
use super::roots::Roots;
use super::scan::{Alphabet, scan};
use super::scope::Scope;
use super::tokens::{Rule, Source, Token, without_dollars};
use crate::arithmetic::field::{Elem, Field};
use crate::arithmetic::poly::MultiPoly;
use crate::error::{Error, Result};
use crate::families::Fraction;

/// A point whose coordinates may still need the field and the parameters.
pub(super) enum Coordinates<'a> {
    Known(Vec<Elem>),
    Written(Source<'a>),
    /// The caller keeps the point, and the origin stands in for it.
    Elsewhere {
        is_affine: bool,
    },
    /// The question is about all of one curve, and the origin stands in for the point.
    WholeCurve,
}

impl<'a> Coordinates<'a> {
    pub(super) fn origin() -> Self {
        Self::Known(vec![Elem::ZERO; 2])
    }

    pub(super) fn new(text: &'a str, k: &Field, dialect: Dialect) -> Result<Self> {
        // Many files spell out the origin in every record.
        if matches!(text, "0,0" | "(0, 0)") {
            return Ok(Self::origin());
        }
        let inner = text.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')).unwrap_or(text);
        if let Some([Some(x), Some(y)]) = inner.split_once(',').map(|(x, y)| [x, y].map(|c| scan_number(c, k, dialect)))
        {
            return Ok(Self::Known(vec![x, y]));
        }
        let mut source = Source::within(text, without_dollars(without_history_label(text)), dialect)?;
        source.tokens = without_outer_brackets(without_point_label(&source)).to_vec();
        let separators = with_depths(&source.tokens).filter(|(token, _)| separates(token));
        let separators: Vec<_> = separators.map(|(token, depth)| (token.rule, depth)).collect();
        if !matches!(
            separators[..],
            [(Rule::comma, 0)] | [(Rule::comma, 0), (Rule::comma, 0)] | [(Rule::colon, 0), (Rule::colon, 0)]
        ) {
            let error = source.error("a point has two coordinates, or three if it is projective", 0..text.len());
            return Err(error.with_hint("write it as 1/2,3 or as 0:1:0").into());
        }
        Ok(Self::Written(source))
    }

    pub(super) fn is_affine(&self) -> bool {
        match self {
            Self::Known(coordinates) => coordinates.len() == 2,
            Self::Elsewhere { is_affine } => *is_affine,
            Self::WholeCurve => false,
            Self::Written(source) => source.tokens.iter().filter(|token| separates(token)).count() == 1,
        }
    }

    pub(super) fn values(self, scope: &Scope<'_>, roots: &mut Roots) -> Result<Vec<Fraction>> {
        match self {
            Self::Known(coordinates) => Ok(coordinates.into_iter().map(|c| MultiPoly::constant(c).into()).collect()),
            Self::Elsewhere { .. } | Self::WholeCurve => Self::origin().values(scope, roots),
            Self::Written(mut source) => {
                source.join_numbers(scope);
                checked(source.tokens.split(separates).map(|tokens| coordinate(&source, tokens, scope, roots)))
            }
        }
    }
}

/// The coordinates, if they make a point.
pub(super) fn checked(coordinates: impl Iterator<Item = Result<Fraction>>) -> Result<Vec<Fraction>> {
    let coordinates = coordinates.collect::<Result<Vec<_>>>()?;
    match coordinates.len() {
        3 if coordinates.iter().all(|c| c.numerator().is_zero()) => {
            Err(Error::Invalid("(0:0:0) is not a projective point".into()))
        }
        2 | 3 => Ok(coordinates),
        _ => Err(Error::Invalid("a point has two coordinates, or three if it is projective".into())),
    }
}

pub(super) fn coordinate(
    source: &Source<'_>,
    tokens: &[Token],
    scope: &Scope<'_>,
    roots: &mut Roots,
) -> Result<Fraction> {
    if let Some(equals) = tokens.iter().find(|token| token.rule == Rule::equals) {
        let error = source.error("a coordinate is a number, not an equation", equals.span());
        return Err(error.with_hint("write only the values, as in 1/2,3").into());
    }
    let mut warnings = Vec::new();
    let value = evaluate(source, tokens, scope, roots, &mut warnings)?;
    // A point has nowhere to carry a warning, and must not be misread in silence.
    match warnings.pop() {
        Some(warning) => Err(source.error(warning, 0..source.text.len()).with_hint("write the value you mean").into()),
        None => Ok(value),
    }
}

fn scan_number(text: &str, k: &Field, dialect: Dialect) -> Option<Elem> {
    let is_scanned = dialect != Dialect::Singular && !text.contains('=');
    let number = scan(text, Alphabet { names: &[], joins: false }, k).filter(|_| is_scanned)?;
    Some(number.affine.into_terms().pop().map_or(Elem::ZERO, |term| term.c))
}

fn separates(token: &Token) -> bool {
    matches!(token.rule, Rule::comma | Rule::colon)
}

/// Each token, with the number of brackets that are open after it.
fn with_depths(tokens: &[Token]) -> impl Iterator<Item = (Token, usize)> {
    tokens.iter().scan(0, |depth, &token| {
        *depth = *depth + usize::from(token.rule == Rule::open) - usize::from(token.rule == Rule::close);
        Some((token, *depth))
    })
}

fn without_outer_brackets(tokens: &[Token]) -> &[Token] {
    let enclosed = tokens.len() > 2 && with_depths(&tokens[..tokens.len() - 1]).all(|(_, depth)| depth > 0);
    if enclosed { &tokens[1..tokens.len() - 1] } else { tokens }
}
