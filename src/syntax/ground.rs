//! The text of a field, with the roots and parameters that it may adjoin: `Q(sqrt(2))`, `(0,t)`, `Frac(QQ['t'])`.
//!
//! These wrap or follow the text of any other field, so they are taken off by matching brackets from the end.

use std::str::FromStr;

use super::Dialect;
use super::brackets::{assignment, last_group, split};
use super::construct::{constant_names, example_extension};
use super::evaluate::evaluate;
use super::field::tower;
use super::roots::Roots;
use super::scope::Scope;
use super::tokens::{Source, is_word, normalised, offset_in, without_dollars};
use crate::arithmetic::context::Context;
use crate::arithmetic::field::Field;
use crate::error::{Error, Result, SyntaxError, excerpt};
use crate::families::MAX_PARAMETERS;
use crate::limits::Limit;

/// How many wrappers and brackets are taken off, each by one call.
const MAX_DEPTH: usize = 64;

/// What the coefficients of curves are made of.
#[derive(Clone, Debug)]
pub(super) struct Ground {
    pub(super) field: Field,
    pub(super) parameters: Vec<String>,
    /// Whether `i` means √−1, as `I` does.
    pub(super) has_small_i: bool,
    /// Whether the field stands for its algebraic closure.
    pub(super) is_closed: bool,
    /// Whether the text gives the generator a complex value, which need not be the one that roots are found by.
    pub(super) has_own_embedding: bool,
    /// Whether the user chose the field. If not, the text of a curve may name one.
    pub(super) is_chosen: bool,
}

/// Reads `QQ`, `GF(7)`, `GF(9)`, `Q(sqrt(2))`, `QQ[a]/(a^2+1)`, towers of such extensions, and the spellings of
/// other systems. A modulus is proved irreducible. [`Parser::over`](crate::Parser::over) also reads fields with
/// parameters, and takes a backend and a timeout.
///
/// ```
/// use imult::Field;
///
/// assert_eq!("GF(9)".parse::<Field>()?.to_string(), "GF(3)[a]/(a^2+2*a+2)");
/// assert_eq!("Q(sqrt(2), sqrt(3), sqrt(6))".parse::<Field>()?.degree(), 4);
/// assert!("QQ[a]/(a^2-1)".parse::<Field>().is_err());
/// # Ok::<(), imult::Error>(())
/// ```
impl FromStr for Field {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let ground = Ground::read(text, &Context::default())?;
        let Some(name) = ground.parameters.first() else { return Ok(ground.field) };
        let error =
            SyntaxError::new(format!("{name} is a parameter, which a `Field` cannot hold"), text, 0..text.len());
        Err(error.with_hint("read the text with `Parser::over`").into())
    }
}

impl Ground {
    pub(super) fn new(field: Field) -> Self {
        Self {
            field,
            parameters: Vec::new(),
            has_small_i: false,
            is_closed: false,
            has_own_embedding: false,
            is_chosen: true,
        }
    }

    /// Reads with the backend and the deadline of `context`, which the result does not keep.
    pub(super) fn read(text: &str, context: &Context) -> Result<Self> {
        let inner = without_dollars(text).trim().trim_end_matches(';');
        let inner = inner.strip_suffix("considered as a field").unwrap_or(inner);
        let (assigned, inner) = assignment(inner).unwrap_or((Vec::new(), inner));
        let ground = Reader { whole: text, context }.assigned(inner, &assigned)?;
        Ok(Self { field: ground.field.with_context(Context::default()), ..ground })
    }

    /// The names of the field's constants and of the parameters.
    pub(super) fn names(&self) -> impl Iterator<Item = &str> {
        constant_names(&self.field).chain(self.parameters.iter().map(String::as_str))
    }

    /// Declares a parameter, unless it is one already. The error is what is wrong with the name.
    pub(super) fn add_parameter(&mut self, written: &str) -> Result<(), String> {
        let name = normalised(written);
        let problem = if !is_word(written) {
            "is not a name".into()
        } else if constant_names(&self.field).any(|generator| generator == name) {
            "is a generator of the field".into()
        } else if self.parameters.iter().any(|known| *known == name) {
            return Ok(());
        } else if self.parameters.len() == MAX_PARAMETERS {
            format!("is one more than the {MAX_PARAMETERS} that a family may have")
        } else {
            self.parameters.push(name.into_owned());
            return Ok(());
        };
        Err(format!("the parameter `{}` {problem}", excerpt(written)))
    }
}

/// Reads slices of one text.
struct Reader<'a> {
    whole: &'a str,
    context: &'a Context,
}

impl<'a> Reader<'a> {
    /// The field to whose generators an assignment gives these `names`.
    fn assigned(&self, text: &'a str, names: &[&str]) -> Result<Ground> {
        if let Some(("FunctionField" | "RationalFunctionField", '(', arguments)) = last_group(text)
            && let [base, count @ ..] = &split(arguments)[..]
            && count.first().map_or(Ok(1), |count| count.parse()) == Ok(names.len())
        {
            return self.with_parameters(self.field(base, 1)?, names);
        }
        match names {
            [name] => self.tower_with(text, Some(name)).or_else(|_| self.field(text, 0)),
            _ => self.field(text, 0),
        }
    }

    fn field(&self, text: &'a str, depth: usize) -> Result<Ground> {
        if depth > MAX_DEPTH {
            return Err(Limit::Nesting.into());
        }
        let text = text.trim();
        if let Some((base, names)) = fraction_field(text) {
            return self.with_parameters(self.field(base, depth + 1)?, &names);
        }
        if let Some(roots) = text.strip_prefix("Extension").and_then(|rest| rest.trim_start().strip_prefix("->")) {
            return self.with_items(self.rationals(), '[', roots.trim().trim_matches(['{', '}']));
        }
        match last_group(text).filter(|group| !text.starts_with("Number Field") && !group.2.is_empty()) {
            Some(("toField", '(', inside)) => return self.field(inside, depth + 1),
            Some(("RootOf" | "Root", ..)) => return self.with_items(self.rationals(), '[', text),
            // In Singular's (9,a), where 9 names no field, a is a generator.
            Some(("", '(', inside)) => {
                if let [base, names @ ..] = &split(inside)[..]
                    && let (false, Ok(base)) = (names.is_empty(), self.tower(base))
                {
                    return self.with_parameters(base, names);
                }
            }
            Some((base, bracket, inside)) if base.ends_with([')', ']', '>']) => {
                return self.with_items(self.field(base, depth + 1)?, bracket, inside);
            }
            Some((base, bracket, inside)) => {
                if let Ok(base) = self.tower(base) {
                    return self.with_items(base, bracket, inside);
                }
            }
            None => {}
        }
        self.tower(text)
    }

    fn rationals(&self) -> Ground {
        Ground::new(Field::rationals().with_context(self.context.clone()))
    }

    fn tower(&self, text: &str) -> Result<Ground> {
        self.tower_with(text, None)
    }

    fn tower_with(&self, text: &str, generator: Option<&str>) -> Result<Ground> {
        let (field, is_closed) = tower(text, generator, self.context).map_err(|error| self.placed(error, text))?;
        let has_own_embedding = text.starts_with("Number Field") && text.contains('=');
        Ok(Ground { has_small_i: is_closed, is_closed, has_own_embedding, ..Ground::new(field) })
    }

    fn with_parameters(&self, mut ground: Ground, names: &[&str]) -> Result<Ground> {
        for name in names {
            ground.add_parameter(name).map_err(|message| self.error(message, name))?;
        }
        Ok(ground)
    }

    /// Adjoins what stands in the brackets after a field: roots, and in round brackets also parameters.
    fn with_items(&self, mut ground: Ground, bracket: char, inside: &'a str) -> Result<Ground> {
        for item in split(inside) {
            let name = unquoted(item);
            let stem = name.trim_start_matches('\\').trim_end_matches(|c: char| !c.is_alphabetic());
            let numbered = name.contains(|c: char| c.is_ascii_digit()) && !name.ends_with([')', ']']);
            if !is_word(name) || ["sqrt", "Sqrt", "cbrt"].contains(&stem) || matches!(item, "i" | "I") {
                ground = self.with_roots(ground, item).map_err(|error| self.placed(error, item))?;
            } else if ["zeta", "ζ"].contains(&stem) && numbered {
                let order: String = name.chars().filter(char::is_ascii_digit).collect();
                let error = self.error(format!("{} may be a root of unity or a parameter", excerpt(name)), item);
                return Err(error.with_hint(format!("write CyclotomicField({order}), or --parameters {name}")).into());
            } else if bracket == '(' {
                ground = self.with_parameters(ground, &[name])?;
            } else {
                let (name, k) = (excerpt(name), &ground.field);
                let hint = format!(
                    "write {k}({name}) for a parameter, or give its minimal polynomial, as in {}",
                    example_extension(k, &name)
                );
                return Err(self
                    .error(format!("this is a ring of polynomials in {name}, not a field"), item)
                    .with_hint(hint)
                    .into());
            }
        }
        Ok(ground)
    }

    fn with_roots(&self, ground: Ground, item: &str) -> Result<Ground> {
        let (source, mut roots) = (Source::new(item, Dialect::Auto)?, Roots::new(ground.field.clone()));
        roots.taken.clone_from(&ground.parameters);
        let scope = Scope { imaginary: &["I", "i"], ..Scope::plain(&ground.field, &[]) };
        evaluate(&source, &source.tokens, &scope, &mut roots, &mut Vec::new())?;
        Ok(Ground { field: roots.field, has_small_i: ground.has_small_i || matches!(item, "i" | "I"), ..ground })
    }

    fn error(&self, message: String, part: &str) -> SyntaxError {
        let start = offset_in(self.whole, part);
        SyntaxError::new(message, self.whole, start..start + part.len())
    }

    /// An error in `part`, as one in the whole text.
    fn placed(&self, error: Error, part: &str) -> Error {
        match error {
            Error::Syntax(error) => error.within(self.whole, offset_in(self.whole, part)).into(),
            other => other,
        }
    }
}

/// The base and the names of a field of rational functions, as Sage, Macaulay2 or OSCAR writes it.
fn fraction_field(text: &str) -> Option<(&str, Vec<&str>)> {
    let printed = [
        "Fraction Field of Univariate Polynomial Ring in",
        "Fraction Field of Multivariate Polynomial Ring in",
        "Rational function field in",
    ];
    if let Some(rest) = printed.iter().find_map(|start| text.strip_prefix(start)) {
        let (list, base) = rest.split_once(" over ")?;
        return Some((base.split(" (using ").next()?, names(list)));
    }
    let ring = match (text.strip_suffix(".fraction_field()").or(text.strip_prefix("frac ")), last_group(text)?) {
        (Some(ring), _) | (_, ("Frac" | "FractionField" | "frac", '(', ring)) => ring,
        (_, ("FunctionField" | "rational_function_field", '(', _)) => text,
        _ => return None,
    };
    match last_group(ring.trim())? {
        (base, '[', list) => Some((base, names(list))),
        ("PolynomialRing" | "FunctionField" | "rational_function_field", '(', arguments) => {
            let arguments = split(arguments);
            let (base, rest) = arguments.split_first()?;
            let count = rest.iter().find_map(|argument| argument.parse::<usize>().ok());
            let lists = rest.iter().filter(|argument| argument.parse::<usize>().is_err());
            let names: Vec<_> = lists.flat_map(|list| names(list.strip_prefix("names=").unwrap_or(list))).collect();
            (!names.is_empty() && count.is_none_or(|count| count == names.len())).then_some((base, names))
        }
        _ => None,
    }
}

/// The names in `'a,b'`, `'a','b'` or `['a', 'b']`.
fn names(list: &str) -> Vec<&str> {
    list.split(',').map(|name| unquoted(name.trim().trim_matches(['[', ']', '(', ')']))).collect()
}

fn unquoted(name: &str) -> &str {
    name.trim().trim_matches(['\'', '"', ':']).trim()
}
