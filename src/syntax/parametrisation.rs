//! Curves that are given by a parametrisation: `(t^2, t^3)`, `(x, y) = (t^2, t^3)` or `x = t^2, y = t^3`.

use super::Dialect;
use super::definitions::Definitions;
use super::evaluate::{Evaluated, Memory, evaluate_curve};
use super::reading::Rules;
use super::roots::Roots;
use super::scope::Scope;
use super::tokens::{Rule, Source, Token, normalised};
use super::value::Expansion;
use super::variables::variable_names;
use crate::arithmetic::poly::{Monomial, MultiPoly};
use crate::classical::{Image, image};
use crate::curve::Expanded;
use crate::error::{Error, Result, excerpt};
use crate::families::Fraction;
use crate::limits::Limit;

/// The tokens on the two sides of a comma.
type Pair<'a> = [&'a [Token]; 2];

pub(super) struct Parametrisation<'a> {
    coordinates: [Source<'a>; 2],
    /// The variables that the text sets, if it names them.
    targets: Option<[String; 2]>,
    pub(super) letter: String,
}

impl Rules {
    /// If `source` is a parametrisation, this leaves in it only the variables that it sets.
    ///
    /// A bare pair is one only if its letter cannot be a coordinate. So `(x^2, x^3)`, which may be an ideal, stays a mistake.
    pub(super) fn parametrisation<'a>(
        &self,
        source: &mut Source<'a>,
        definitions: &Definitions,
        bodies: &[Source<'a>],
    ) -> Result<Option<Parametrisation<'a>>> {
        let Some((words, pair)) = split(source) else { return Ok(None) };
        let targets = words.map(|words| words.map(|word| normalised(source.text_of(word)).into_owned()));
        let coordinates = pair.map(|tokens| Source { text: source.text, tokens: tokens.to_vec() });
        let known: Vec<_> = self.ground.names().chain(self.scope(0).imaginary.iter().copied()).collect();
        let used = bodies.iter().zip(definitions.needed_by(coordinates.iter(), bodies)).filter(|body| body.1);
        let copy = |source: &Source<'a>| Source { text: source.text, tokens: source.tokens.clone() };
        let texts: Vec<_> = coordinates.iter().chain(used.map(|body| body.0)).map(copy).collect();
        let letters = variable_names(&texts, &known, &self.ground.parameters, self.dialect, &mut Vec::new())?;
        let is_coordinate = |name: &String| match self.variables.as_deref().or(targets.as_ref().map(|pair| &pair[..])) {
            Some(variables) => variables.contains(name),
            None => ["x", "y", "z", "X", "Y", "Z"].contains(&name.as_str()),
        };
        let problem = match &letters[..] {
            [_, _, ..] if targets.is_none() && letters.iter().any(is_coordinate) => return Ok(None),
            [letter] if !is_coordinate(letter) => {
                source.tokens = words.into_iter().flatten().collect();
                return Ok(Some(Parametrisation { coordinates, targets, letter: letter.clone() }));
            }
            [] => "this has no letter to run along a curve".into(),
            _ => format!("this is no parametrisation, since it depends on {}", excerpt(&letters.join(" and "))),
        };
        let hint = "a parametrisation has one letter that is neither a coordinate nor a parameter, as in (t^2, t^3)";
        Err(source.error(problem, 0..source.text.len()).with_hint(hint).into())
    }
}

/// The variables that the text sets, if it names them, and the tokens of the two coordinates.
fn split<'a>(source: &'a Source<'_>) -> Option<(Option<[Token; 2]>, Pair<'a>)> {
    use Rule::{close, colon, comma, equals, open, word};
    let all = &source.tokens[..];
    let tokens = after(all, &[word, colon]).unwrap_or(all);
    if !source.text.contains([',', '\n']) {
        return None;
    }
    // What stands inside round brackets that enclose all the `last` tokens.
    let inside = |last: &[Token]| {
        let (start, end) = (all.len() - last.len(), all.len().checked_sub(1)?);
        let is_round = matches!(source.text_of(*last.first()?), "(" | "\\left(");
        (is_round && source.partners()[start] == end).then(|| &all[start + 1..end])
    };
    let found = if let Some(rest) = after(tokens, &[open, word, comma, word, close, equals]) {
        (Some([tokens[1], tokens[3]]), at_comma(inside(rest)?)?)
    } else if let Some([x, y]) = at_comma(inside(tokens).unwrap_or(tokens)).or_else(|| at_line_break(source, tokens))
        && let (Some(first), Some(second)) = (after_name(x), after_name(y))
    {
        (Some([x[0], y[0]]), [first, second])
    } else {
        (None, at_comma(inside(after_name(tokens).unwrap_or(tokens))?)?)
    };
    found.1.iter().all(|side| !side.is_empty() && side.iter().all(|token| token.rule != equals)).then_some(found)
}

/// The rest of the tokens, if they start with `x =`, `x(t) =`, `x :=` or `C:`.
fn after_name(tokens: &[Token]) -> Option<&[Token]> {
    let rest = after(tokens, &[Rule::word])?;
    let rest = after(rest, &[Rule::open, Rule::word, Rule::close]).unwrap_or(rest);
    [Rule::equals, Rule::define, Rule::colon].into_iter().find_map(|sign| after(rest, &[sign]))
}

fn after<'a>(tokens: &'a [Token], rules: &[Rule]) -> Option<&'a [Token]> {
    let (head, rest) = tokens.split_at_checked(rules.len())?;
    head.iter().map(|token| &token.rule).eq(rules).then_some(rest)
}

/// The tokens before and after the only comma outside all brackets.
fn at_comma(tokens: &[Token]) -> Option<Pair<'_>> {
    let mut depth = 0;
    let separates = |token: &Token| {
        depth += i64::from(token.rule == Rule::open) - i64::from(token.rule == Rule::close);
        depth == 0 && token.rule == Rule::comma
    };
    tokens.split(separates).collect::<Vec<_>>().try_into().ok()
}

/// The tokens before and from a line that starts with `y =` and continues no formula, as `parametrize` prints it.
fn at_line_break<'a>(source: &Source<'_>, tokens: &'a [Token]) -> Option<Pair<'a>> {
    let starts_line = |&n: &usize| {
        let (last, gap) = (tokens[n - 1], tokens[n - 1].span().end..tokens[n].span().start);
        (last.is_operand() || last.is_power() || last.rule == Rule::close)
            && source.text.get(gap).is_some_and(|gap| gap.contains('\n'))
            && after_name(&tokens[n..]).is_some()
    };
    (1..tokens.len()).find(starts_line).map(|n| tokens.split_at(n).into())
}

impl<'a> Parametrisation<'a> {
    /// The equation of the image, in the plane of `scope`. `is_named` tells that the user gave the order of its variables.
    pub(super) fn equation(
        &'a self,
        scope: &Scope<'_>,
        is_named: bool,
        memory: &mut Memory<'a>,
        roots: &mut Roots,
        warnings: &mut Vec<String>,
    ) -> Result<Fraction> {
        let is_swapped = self.is_swapped_in(scope.variables, is_named)?;
        let letter = std::slice::from_ref(&self.letter);
        let has_denominators = scope.dialect != Dialect::Singular;
        let own = Scope { variables: letter, first_parameter: 1, has_denominators, ..*scope };
        let mut sides = Vec::new();
        for source in &self.coordinates {
            let Evaluated::Terms(value, _) = evaluate_curve(source, &own, memory, roots, warnings, Expansion::Always)?
            else {
                return Err(Limit::Expansion.into());
            };
            for side in [value.numerator(), value.denominator()] {
                let refusal = || Error::Unsupported("a parametrisation takes no parameter: give the equation".into());
                sides.push(side.to_univariate(0)?.ok_or_else(refusal)?);
            }
        }
        sides.rotate_left(if is_swapped { 2 } else { 0 });
        let k = &roots.field;
        let Image { equation, degree } = image([[&sides[0], &sides[1]], [&sides[2], &sides[3]]], k)?;
        if degree > 1 {
            let curve = Expanded::affine(k.clone(), [0, 1].map(|n| scope.variables[n].clone()), equation.clone());
            warnings.push(format!(
                "the parametrisation is not birational: it has degree {degree} onto the curve {} = 0, which is taken once",
                excerpt(&curve.to_string())
            ));
        }
        let rest = |degree| if scope.variables.len() == 3 { equation.degree() - degree } else { 0 };
        let terms = equation.terms().iter().map(|t| Ok((Monomial::new([t.i, t.j, rest(t.degree())])?, t.c.clone())));
        Ok(MultiPoly::new(terms.collect::<Result<_>>()?, k).into())
    }

    /// Whether the text gives the second of the `variables` first. It fails unless it is clear which they are.
    fn is_swapped_in(&self, variables: &[String], is_named: bool) -> Result<bool> {
        let (x, y) = (&variables[0], &variables[1]);
        match &self.targets {
            _ if variables.contains(&self.letter) => {}
            Some([first, second]) if (first, second) == (x, y) => return Ok(false),
            Some([first, second]) if (first, second) == (y, x) => return Ok(true),
            None if is_named || [x.as_str(), y].concat().eq_ignore_ascii_case("xy") => return Ok(false),
            _ => {}
        }
        let source = &self.coordinates[0];
        let message = format!("it is not clear that this parametrisation gives {x} and {y}");
        Err(source.error(message, 0..source.text.len()).with_hint("name the two variables with --vars").into())
    }
}
