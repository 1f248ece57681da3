//! Text to fields without parameters, by `grammar/field.pest`.

use pest::Parser as _;
use pest::error::InputLocation;
use pest::iterators::Pair;

use super::construct::{
    any_galois_field, constant_names, conway_extension, cyclotomic_field, extension, prime_field, prime_power,
};
use super::number::natural;
use super::roots::Roots;
use super::scope::Scope;
use super::tokens::offset_in;
use crate::arithmetic::context::Context;
use crate::arithmetic::field::{Elem, Field, Int};
use crate::arithmetic::poly::Poly;
use crate::error::SyntaxError;
use crate::error::{Error, Result};
use crate::limits::{Limit, MAX_FIELD_DEGREE};

#[derive(pest_derive::Parser)]
#[grammar = "../grammar/field.pest"]
struct Grammar;

/// The field that `text` names, which works in `context`, and whether the text calls it algebraically closed.
/// `assigned` is the name of a generator that the text gives none.
pub(super) fn tower(text: &str, assigned: Option<&str>, context: &Context) -> Result<(Field, bool)> {
    let pairs = Grammar::parse(Rule::field, text).map_err(|error| {
        let (InputLocation::Pos(place) | InputLocation::Span((place, _))) = error.location;
        let error = SyntaxError::new("this is not a field that imult knows", text, place..text.len());
        error.with_hint("write QQ, CC, GF(7), GF(9), Q(sqrt(2)), QQ[a]/(a^2+1), GF(7)[a]/(a^2+1) or QQ(t)")
    })?;
    let is_closed = pairs.peek().is_some_and(|pair| pair.as_rule() == Rule::closed);
    let rationals = Field::rationals().with_context(context.clone());
    let field = pairs.filter(|pair| pair.as_rule() != Rule::EOI).try_fold(rationals, |k, pair| {
        let span = pair.as_span().start()..pair.as_span().start() + pair.as_str().trim_end().len();
        build(&k, &pair, assigned).map_err(|error| match error {
            Error::Invalid(message) => SyntaxError::new(message, text, span).into(),
            other => other,
        })
    })?;
    Ok((field, is_closed))
}

/// The field that one part of the text makes of `k`.
fn build(k: &Field, pair: &Pair<'_, Rule>, assigned: Option<&str>) -> Result<Field> {
    let part = |rule| pair.clone().into_inner().flatten().find(|part| part.as_rule() == rule);
    let variable =
        part(Rule::polynomial).and_then(|f| Scope::plain(k, &[]).free_names(f.as_str()).ok()).unwrap_or_default();
    let name = variable.first().map(String::as_str).or(part(Rule::name).map(|name| name.as_str()));
    let modulus = [Rule::modulus, Rule::argument, Rule::printed, Rule::coefficients].into_iter().find_map(part);
    let order = read_order(pair)?;
    let generator = name.or(assigned).unwrap_or(default_generator(pair));
    let in_context = |field: Field| field.with_context(k.context().clone());
    match (pair.as_rule(), modulus) {
        (Rule::rationals | Rule::closed, _) => Ok(k.clone()),
        (Rule::characteristic, _) if order.is_zero() => Ok(k.clone()),
        (Rule::characteristic | Rule::residues, _) if name.is_none() => prime_field(&order).map(in_context),
        (Rule::parameter | Rule::residues, _) if order.is_zero() || prime_power(&order)?.1 == 1 => {
            Err(Error::Invalid("parameters come after the algebraic numbers, as in QQ[a]/(a^2+1)(t)".into()))
        }
        (Rule::cyclotomic | Rule::printed_cyclotomic, _) => {
            let n = part(Rule::integer).and_then(|n| n.as_str().parse().ok()).ok_or(Limit::FieldDegree)?;
            let stem = if pair.as_str().contains("field") { "z_" } else { "zeta" };
            let name = name.or(assigned).map_or_else(|| format!("{stem}{n}"), String::from);
            Ok(in_context(named(&name, cyclotomic_field(n, &name)?)))
        }
        (Rule::quadratic, Some(square)) => {
            let square = read_polynomial(&square, square.as_str(), Some(&[]), k)?;
            adjoin(k, generator, &Poly::new(vec![k.neg(square.coefficient(0)), Elem::ZERO, Elem::ONE]))
        }
        (Rule::extension | Rule::magma_extension, _) if constant_names(k).any(|known| known == generator) => {
            Err(Error::Invalid(format!("the name {generator} is taken by an earlier generator")))
        }
        (Rule::extension, Some(modulus)) => {
            adjoin(k, generator, &read_polynomial(&modulus, modulus.as_str(), Some(&[generator.into()]), k)?)
        }
        (Rule::finite, Some(modulus)) => {
            let (p, n) = prime_power(&order)?;
            let k = in_context(Field::prime(p));
            match read_modulus(&modulus, &k)? {
                modulus if modulus.degree() == n as usize => adjoin(&k, generator, &modulus),
                _ => Err(Error::Invalid(format!("a modulus of GF({p}^{n}) has degree {n}"))),
            }
        }
        (_, Some(modulus)) => adjoin(k, generator, &read_modulus(&modulus, k)?),
        (_, None) => {
            let (p, n) = prime_power(&order)?;
            let k = in_context(Field::prime(p));
            let is_conway = pair.as_rule() != Rule::pari_finite || n == 1;
            match is_conway.then(|| conway_extension(&k, n, generator)) {
                None | Some(Err(Error::Unsupported(_))) => {
                    Ok(any_galois_field(&k, n, generator)?.with_alias(generator, None))
                }
                Some(found) => Ok(found?.0),
            }
        }
    }
}

/// The name that the system which wrote `pair` gives a generator: OSCAR has its own.
fn default_generator(pair: &Pair<'_, Rule>) -> &'static str {
    match pair.as_str() {
        text if ["number_field", "number field", "Number field"].iter().any(|start| text.starts_with(start)) => "_a",
        text if text.starts_with("finite_field") || text.contains("field of degree") => "o",
        _ => "a",
    }
}

/// The value of `q`, `p^n` or `p, n` in `pair`; 0 if it has none.
fn read_order(pair: &Pair<'_, Rule>) -> Result<Int> {
    let parts = |rule| pair.clone().into_inner().flatten().filter(move |part| part.as_rule() == rule);
    let Some(base) = parts(Rule::order).next().and_then(|order| order.into_inner().next()) else {
        return Ok(Int::ZERO);
    };
    parts(Rule::degree).try_fold(natural(base.as_str())?, |base, degree| {
        let exponent = natural(degree.as_str())?.to_u64().filter(|&n| n <= MAX_FIELD_DEGREE as u64);
        let exponent =
            exponent.filter(|n| base.bits() * n <= 63 * MAX_FIELD_DEGREE as u64).ok_or(Limit::FieldDegree)?;
        Ok(base.pow(exponent))
    })
}

fn adjoin(k: &Field, name: &str, modulus: &Poly) -> Result<Field> {
    Ok(named(name, extension(k, name, modulus)?))
}

/// A field that knows `name` for the root, even if its modulus was linear.
fn named(name: &str, (field, root): (Field, Elem)) -> Field {
    if field.levels().last().is_some_and(|level| level.name == name) {
        field
    } else {
        field.with_alias(name, Some(root))
    }
}

/// A polynomial in any one variable, or the list of its coefficients.
fn read_modulus(pair: &Pair<'_, Rule>, k: &Field) -> Result<Poly> {
    if pair.as_rule() != Rule::coefficients {
        return read_polynomial(pair, pair.as_str(), None, k);
    }
    let coefficient = |text| Ok(read_polynomial(pair, text, Some(&[]), k)?.coefficient(0).clone());
    pair.as_str().split(',').map(coefficient).collect()
}

/// Reads `text`, which lies in `pair`, in these variables or else in the one that occurs.
fn read_polynomial(pair: &Pair<'_, Rule>, text: &str, variables: Option<&[String]>, k: &Field) -> Result<Poly> {
    let (whole, mut roots) = (pair.get_input(), Roots::new(k.clone()));
    let f = Scope::plain(k, &[]).univariate(text, variables, &mut roots).map_err(|error| match error {
        Error::Syntax(error) => error.within(whole, offset_in(whole, text)).into(),
        other => other,
    })?;
    if roots.field.height() > k.height() {
        return Err(Error::Invalid("adjoin the root first, as in QQ[a]/(a^2-2)[b]/(b^2-a)".into()));
    }
    Ok(f)
}
