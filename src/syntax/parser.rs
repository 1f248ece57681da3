//! The public way from text to curves and points.

use std::borrow::Cow;
use std::fmt;
use std::str::FromStr;

use super::evaluate::evaluate;
use super::scan::scan;
use super::scope::{Scope, constant_names};
use super::tokens::{Rule, Source, Token, is_word, normalised};
use super::variables::variable_names;
use crate::arithmetic::field::{Elem, Field};
use crate::arithmetic::poly::{MultiPoly, Poly2};
use crate::curve::{Curve, Point};
use crate::error::excerpt;
use crate::error::{Error, Result};
use crate::options::Options;

/// The rules by which a polynomial is read.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Dialect {
    /// As a mathematician reads: `2x^2` is 2·x². It covers all that Singular and Sage print.
    #[default]
    Auto,
    /// As Singular reads: `2x^2` is (2x)², with a warning.
    Singular,
    /// As Sage reads: every product needs its `*`.
    Sage,
}

/// `auto`, `singular` or `sage`.
impl fmt::Display for Dialect {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(match self {
            Self::Auto => "auto",
            Self::Singular => "singular",
            Self::Sage => "sage",
        })
    }
}

impl FromStr for Dialect {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let found = [Self::Auto, Self::Singular, Self::Sage]
            .into_iter()
            .find(|dialect| dialect.to_string().eq_ignore_ascii_case(text));
        found
            .ok_or_else(|| Error::Invalid(format!("the dialects are auto, singular and sage, not `{}`", excerpt(text))))
    }
}

/// Curves that were read together.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Parsed<const N: usize> {
    /// The curves, all in the same variables.
    pub curves: [Curve; N],
    /// Where the text means something else than a reader might assume.
    pub warnings: Vec<String>,
}

/// Reads curves and points over one field. `docs/syntax.md` describes the text.
///
/// ```
/// use imult::{Field, Parser};
///
/// let field: Field = "QQ[i]/(i^2+1)".parse()?;
/// let parser = Parser::new(&field);
/// let [f, g] = parser.curves(["v^2 = u^3", "(v - i)(v + i)"])?.curves;
/// assert_eq!(f.variables(), ["u", "v"]);
/// assert_eq!(g.to_string(), "v^2 + 1");
/// assert_eq!(parser.point("i^2, 1/i")?.to_string(), "(-1, -i)");
/// # Ok::<(), imult::Error>(())
/// ```
///
/// # Errors
/// Every method that reads fails with [`Error::Syntax`] on a mistake or on two natural readings, and with
/// [`Error::Limit`] before it would expand a polynomial past the limits.
#[derive(Clone, Debug)]
pub struct Parser {
    field: Field,
    variables: Option<Vec<String>>,
    dialect: Dialect,
    options: Option<Options>,
}

impl Parser {
    /// A parser in the dialect [`Auto`](Dialect::Auto) that takes the variables from the curves.
    pub fn new(field: &Field) -> Self {
        Self { field: field.clone(), variables: None, dialect: Dialect::Auto, options: None }
    }

    /// Reads by the rules of `dialect`.
    #[must_use]
    pub fn dialect(self, dialect: Dialect) -> Self {
        Self { dialect, ..self }
    }

    /// Expands with the backend, the timeout and the cancel flag of `options`.
    #[must_use]
    pub fn options(self, options: &Options) -> Self {
        Self { options: Some(options.clone()), ..self }
    }

    /// Fixes the variables and their order: two, or three for homogeneous curves.
    ///
    /// # Errors
    /// They must be names that differ from each other and from the field's generators.
    pub fn variables(self, names: impl IntoIterator<Item = impl AsRef<str>>) -> Result<Self> {
        let mut variables: Vec<String> = Vec::new();
        for name in names {
            let written = name.as_ref().trim();
            let name = normalised(written);
            let problem = if !is_word(written) {
                "is not a name"
            } else if variables.iter().any(|known| *known == name) {
                "is listed twice"
            } else if constant_names(&self.field).any(|generator| generator == name) {
                "is a generator of the field"
            } else if variables.len() == 3 {
                "is a fourth, but a plane has two or three"
            } else {
                variables.push(name.into_owned());
                continue;
            };
            return Err(Error::Invalid(format!("the variable `{}` {problem}", excerpt(written))));
        }
        if variables.len() < 2 {
            return Err(Error::Invalid("a plane has two variables, or three if it is projective".into()));
        }
        Ok(Self { variables: Some(variables), ..self })
    }

    /// Reads one polynomial or equation, and drops any warnings.
    pub fn curve(&self, text: &str) -> Result<Curve> {
        self.curves([text]).map(|Parsed { curves: [curve], .. }| curve)
    }

    /// Reads polynomials or equations in one plane. Unless the [`variables`](Self::variables) are fixed,
    /// they are x, y (and z) where the names in all the texts fit those, or else those names in natural order.
    pub fn curves<const N: usize>(&self, texts: [&str; N]) -> Result<Parsed<N>> {
        self.read(texts, false)
    }

    /// As [`curves`](Self::curves), for use at `point`: if that is affine, `y - z` is a curve in y and z.
    pub fn curves_at<const N: usize>(&self, texts: [&str; N], point: &Point) -> Result<Parsed<N>> {
        self.read(texts, point.coordinates.len() == 2)
    }

    /// Reads a point: `1/2,3` or `(a, a^2+1)`, or projective `0:1:0`.
    pub fn point(&self, text: &str) -> Result<Point> {
        let inner = text.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')).unwrap_or(text);
        if let Some((Some(x), Some(y))) = inner.split_once(',').map(|(x, y)| (self.scan_number(x), self.scan_number(y)))
        {
            return Ok(Point { field: self.field.clone(), coordinates: vec![x, y] });
        }
        let source = Source::new(text, self.dialect)?;
        let tokens = without_outer_brackets(&source.tokens);
        let separates = |token: &Token| matches!(token.rule, Rule::comma | Rule::colon);
        let separators: Vec<_> = with_depths(tokens)
            .filter(|(token, _)| separates(token))
            .map(|(token, depth)| (token.rule, depth))
            .collect();
        if !matches!(
            separators[..],
            [(Rule::comma, 0)] | [(Rule::comma, 0), (Rule::comma, 0)] | [(Rule::colon, 0), (Rule::colon, 0)]
        ) {
            let error = source.error("a point has two coordinates, or three if it is projective", 0..text.len());
            return Err(error.with_hint("write it as 1/2,3 or as 0:1:0").into());
        }
        self.assemble(tokens.split(separates).map(|tokens| self.constant(&source, tokens)))
    }

    /// Reads a point from its coordinates: two, or three if it is projective.
    pub fn coordinates(&self, coordinates: impl IntoIterator<Item = impl AsRef<str>>) -> Result<Point> {
        self.assemble(coordinates.into_iter().map(|text| {
            if let Some(number) = self.scan_number(text.as_ref()) {
                return Ok(number);
            }
            let source = Source::new(text.as_ref(), self.dialect)?;
            self.constant(&source, &source.tokens)
        }))
    }

    fn scan_number(&self, text: &str) -> Option<Elem> {
        let (f, occurs) = scan(text, ["x", "y"], &self.field).filter(|_| self.dialect != Dialect::Singular)?;
        (occurs == [false; 2]).then(|| f.into_terms().pop().map_or(Elem::ZERO, |term| term.c))
    }

    fn assemble(&self, coordinates: impl Iterator<Item = Result<Elem>>) -> Result<Point> {
        let coordinates = coordinates.collect::<Result<Vec<_>>>()?;
        match &coordinates[..] {
            [x, y, z] if x.is_zero() && y.is_zero() && z.is_zero() => {
                Err(Error::Invalid("(0:0:0) is not a projective point".into()))
            }
            [_, _] | [_, _, _] => Ok(Point { field: self.field.clone(), coordinates }),
            _ => Err(Error::Invalid("a point has two coordinates, or three if it is projective".into())),
        }
    }

    fn constant(&self, source: &Source<'_>, tokens: &[Token]) -> Result<Elem> {
        if let Some(equals) = tokens.iter().find(|token| token.rule == Rule::equals) {
            return Err(source.error("a coordinate is a number, not an equation", equals.span()).into());
        }
        let (k, mut warnings) = (self.working_field(), Vec::new());
        let value = evaluate(source, tokens, &Scope { k: &k, variables: &[], dialect: self.dialect }, &mut warnings)?;
        // A point has nowhere to carry a warning, and must not be misread in silence.
        match warnings.pop() {
            Some(warning) => {
                Err(source.error(warning, 0..source.text.len()).with_hint("write the value you mean").into())
            }
            None => Ok(value.as_constant().unwrap_or_default()),
        }
    }

    fn working_field(&self) -> Cow<'_, Field> {
        self.options
            .as_ref()
            .map_or(Cow::Borrowed(&self.field), |options| Cow::Owned(self.field.with_context(options.start())))
    }

    fn read<const N: usize>(&self, texts: [&str; N], affine: bool) -> Result<Parsed<N>> {
        let names = match self.variables.as_deref() {
            _ if self.dialect == Dialect::Singular => None,
            Some([x, y]) => Some([x.as_str(), y.as_str()]),
            None if !constant_names(&self.field).any(|name| name == "x" || name == "y") => Some(["x", "y"]),
            _ => None,
        };
        let scanned = texts.map(|text| scan(text, names?, &self.field));
        let curve = |f: Poly2, names: [&str; 2]| Curve::affine(self.field.clone(), names.map(String::from), f);
        match names {
            Some(names) if scanned.iter().all(Option::is_some) => {
                Ok(Parsed { curves: scanned.map(|f| curve(f.unwrap_or_default().0, names)), warnings: Vec::new() })
            }
            _ => self.read_by_grammar(texts, scanned, affine),
        }
    }

    /// Reads the texts that were not `scanned`, and those too if the plane has other variables than x and y.
    pub(super) fn read_by_grammar<const N: usize>(
        &self,
        texts: [&str; N],
        scanned: [Option<(Poly2, [bool; 2])>; N],
        affine: bool,
    ) -> Result<Parsed<N>> {
        let (k, mut warnings) = (self.working_field(), Vec::new());
        // To settle the variables, a scanned text is as good as the names that occur in it.
        let outline = |occurs: [bool; 2]| ["1", "x", "y", "x*y"][usize::from(occurs[0]) + 2 * usize::from(occurs[1])];
        let outlines =
            texts.iter().zip(&scanned).map(|(text, scanned)| scanned.as_ref().map_or(*text, |f| outline(f.1)));
        let sources = outlines.map(|text| Source::new(text, self.dialect)).collect::<Result<Vec<_>>>()?;
        let mut variables = match &self.variables {
            Some(variables) => variables.clone(),
            None => self.plane(variable_names(&sources, &k, self.dialect, &mut warnings)?)?,
        };
        if self.variables.is_none() && variables != ["x", "y"] && scanned.iter().any(Option::is_some) {
            return self.read_by_grammar(texts, [const { None }; N], affine);
        }
        let scope = Scope { k: &k, variables: &variables, dialect: self.dialect };
        let values = sources.iter().zip(&scanned).map(|(source, scanned)| match scanned {
            Some(_) => Ok(MultiPoly::ZERO),
            None => evaluate(source, &source.tokens, &scope, &mut warnings),
        });
        let mut values = values.collect::<Result<Vec<_>>>()?;
        if self.variables.is_none() && variables.len() == 3 && (affine || !values.iter().all(MultiPoly::is_homogeneous))
        {
            drop_unused_variable(&mut variables, &mut values, &k)?;
        }
        let curves = values.into_iter().zip(scanned).map(|(value, scanned)| match scanned {
            Some((f, _)) => Ok(Curve::affine(self.field.clone(), [0, 1].map(|n| variables[n].clone()), f)),
            None => value.into_curve(&variables, &self.field),
        });
        let curves = curves.collect::<Result<Vec<_>>>()?.try_into();
        Ok(Parsed { curves: curves.map_err(|_| Error::Internal("a curve was lost".into()))?, warnings })
    }

    /// The variables of the plane in which these names occur.
    fn plane(&self, mut names: Vec<String>) -> Result<Vec<String>> {
        let is_free = |name: &&str| !constant_names(&self.field).any(|generator| generator == *name);
        for usual in [&["x", "y"][..], &["x", "y", "z"], &["X", "Y"], &["X", "Y", "Z"]] {
            if names.iter().all(|name| usual.contains(&name.as_str())) {
                if let Some(generator) = usual.iter().find(|name| !is_free(name) && names.len() < 2) {
                    return Err(Error::Invalid(format!(
                        "{generator} is a generator of the field: name the variables with --vars"
                    )));
                }
                if usual.iter().all(is_free) {
                    return Ok(usual.iter().map(|&name| name.into()).collect());
                }
            }
        }
        if let [only] = &names[..] {
            // Nothing may follow the index of a name such as x(2).
            let stem = only.split('(').next().unwrap_or(only);
            let second = (2..).map(|n| format!("{stem}_{n}")).find(|name| is_free(&name.as_str()));
            names.extend(second);
        }
        Ok(names)
    }
}

/// Leaves out x or y where curves in z and the other cannot be projective.
fn drop_unused_variable(variables: &mut Vec<String>, values: &mut [MultiPoly], k: &Field) -> Result<()> {
    let usual = variables.concat().eq_ignore_ascii_case("xyz");
    if let Some(unused) = (0..2).find(|&n| usual && values.iter().all(|value| value.degree_in(n) == 0)) {
        variables.remove(unused);
        let images = [0, 0, 1].map(MultiPoly::variable);
        for value in values {
            *value = value.substitute(&images, k)?;
        }
    }
    Ok(())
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
