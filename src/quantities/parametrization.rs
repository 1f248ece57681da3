//! A parametrisation as the answer to a script's question. There are many, so a claimed one is tested, not compared.

use super::question::{Kind, Quantity, Question, Solution};
use super::value::Value;
use crate::arithmetic::field::Field;
use crate::arithmetic::poly::{Poly, Poly2, Term};
use crate::error::{Error, Result};
use crate::options::Options;
use crate::places::rational::{check_is_rational, is_birational, parametrize};
use crate::syntax::{Dialect, Parser};

/// What Sage's `rational_parameterization` gives. Only a script asks for it, so it is not in the table.
///
/// The value lists the coordinates as Sage writes them, in t for an affine curve and in s and t for a projective one. The
/// field follows them if it is not Q.
pub(crate) static PARAMETRIZATION: Quantity =
    Quantity { command: "parametrize", ..Quantity::of_one_curve("parametrization", Kind::Lists, compute) };

fn compute(question: &Question, options: &Options) -> Result<Solution> {
    let (f, deadline) = (&question.curves[0], options.start().deadline);
    if let Some(claim @ Value::List(parts)) = &question.claim
        && holds(question, &parts.iter().map(Value::to_string).collect::<Vec<_>>(), options)?
    {
        return check_is_rational(f, &options.until(deadline)).map(|()| claim.clone().into());
    }
    let found = parametrize(f, &options.until(deadline))?;
    let field = (found.field() != f.field()).then(|| found.field().to_string());
    let note =
        question.claim.as_ref().map(|_| "the file's map does not satisfy the equation, or is not birational".into());
    Ok(Solution { note, ..Value::List(found.coordinates().into_iter().chain(field).map(Value::Text).collect()).into() })
}

/// Whether the texts parametrise the curve, if that is irreducible.
fn holds(question: &Question, texts: &[String], options: &Options) -> Result<bool> {
    let (f, unread) = (&question.curves[0], || Error::Unsupported("the parametrisation cannot be read".into()));
    let (coordinates, field) = texts.split_at_checked(f.variables.len()).ok_or_else(unread)?;
    let k = &field.first().map_or(Ok(Field::rationals()), |field| field.parse())?.with_context(options.start());
    let parser = Parser::new(k).dialect(Dialect::Sage).options(options).variables(["t", "s"])?;
    let read = |text: &str| Some(parser.curve(text)?.expanded(k)?).filter(|g| g.field == *k).ok_or_else(unread);
    let curve = Some(f.expanded(&f.field.with_context(options.start()))?);
    let curve = curve.filter(|f| f.field == Field::rationals() && f.affine.degree() > 0).ok_or_else(unread)?;
    let forms: Vec<_> = match coordinates {
        [x, y] => [quotient(x), quotient(y)].concat().into_iter().map(|text| Ok(read(text)?.affine)).collect(),
        _ => [0, 2, 1, 2].into_iter().map(|n| Ok(read(&coordinates[n])?.affine)).collect::<Result<_>>(),
    }?;
    let mut terms = forms.iter().flat_map(Poly2::terms).peekable();
    let degree = terms.peek().map(|term| term.degree());
    if !terms.all(|term| if coordinates.len() == 2 { term.j == 0 } else { Some(term.degree()) == degree }) {
        return Ok(false);
    }
    let in_t = |form: &Poly2| -> Result<Poly> {
        let terms = form.terms().iter().map(|term| Term { j: 0, ..term.clone() });
        Ok(Poly2::from_distinct(terms).rows()?.pop().unwrap_or_default())
    };
    let forms = forms.iter().map(in_t).collect::<Result<Vec<_>>>()?;
    let [x, y] = [[&forms[0], &forms[1]], [&forms[2], &forms[3]]];
    Ok(!x[1].is_zero() && !y[1].is_zero() && is_birational(&curve.affine, [x, y], k)?)
}

/// The numerator and the denominator of a rational function as Sage prints it. Any other text is its own numerator.
fn quotient(text: &str) -> [&str; 2] {
    let (mut depth, mut slash) = (0_i64, None);
    for (at, c) in text.char_indices() {
        depth += i64::from(c == '(') - i64::from(c == ')');
        match c {
            '/' if depth == 0 && slash.is_none() && text[at + 1..].starts_with(['(', 't']) => slash = Some(at),
            '/' | '*' if depth == 0 && slash.is_some() => return [text, "1"],
            '+' | '-' if depth == 0 && at > 0 => return [text, "1"],
            _ => {}
        }
    }
    slash.map_or([text, "1"], |at| [&text[..at], &text[at + 1..]])
}
