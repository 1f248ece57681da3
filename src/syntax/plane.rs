//! The plane that curves lie in when nobody has declared it.

use super::evaluate::Evaluated;
use super::reading::Rules;
use super::scope::parameter_hint;
use super::tokens::{Rule, Source, Token};
use super::variables::{are_coordinates, odd_names, variable_names};
use crate::arithmetic::circuit::Program;
use crate::arithmetic::field::Field;
use crate::error::{Error, Result};

impl Rules {
    /// The variables of the plane, if the curves are in Magma's `$.1`, `$.2` and `$.3` alone. Magma prints the same
    /// for the generator of a field, so any doubt is an error.
    pub(super) fn unnamed(&self, sources: &[Source<'_>]) -> Result<Option<Vec<String>>> {
        let words = || {
            sources.iter().flat_map(|source| {
                let is_word = |token: &&Token| token.rule == Rule::word;
                source.tokens.iter().filter(is_word).map(move |&token| (source, token, source.text_of(token)))
            })
        };
        let Some((source, token, _)) = words().find(|word| word.2.starts_with('$')) else { return Ok(None) };
        let mut others = words().map(|word| word.2).filter(|word| !word.starts_with('$'));
        let other = others.next();
        if self.ground.field.height() > 0 && words().any(|word| word.2 == "$.1")
            || other.is_some_and(|first| first == "x_1" || others.any(|word| word != first))
        {
            let error = source.error("this may be a variable or the generator of the field", token.span());
            return Err(error.with_hint("give each its own name, as AssignNames does").into());
        }
        let count = words().try_fold(2, |count, word| match word.2 {
            "$.1" | "$.2" => Some(count),
            "$.3" => Some(3),
            _ => None,
        });
        Ok(count.map(|count| (1..=count).map(|n| format!("x_{n}")).collect()))
    }

    /// The names of the variables that occur. `I` is √−1, unless it stands beside one unusual name, as in V − I².
    pub(super) fn occurring(
        &self,
        sources: &[Source<'_>],
        constants: &[&str],
        warnings: &mut Vec<String>,
    ) -> Result<Vec<String>> {
        let names = |known: &[&str], warnings: &mut _| {
            variable_names(sources, known, &self.ground.parameters, self.dialect, warnings)
        };
        let occurs = |name: &&str| {
            let holds = |source: &Source<'_>| {
                source.tokens.iter().any(|&token| token.rule == Rule::word && source.text_of(token).contains(name))
            };
            !constants.contains(name) && sources.iter().any(holds)
        };
        let imaginary: Vec<_> = self.scope(0).imaginary.iter().copied().filter(occurs).collect();
        if !imaginary.is_empty() {
            let mut theirs = Vec::new();
            match names(&[constants, &imaginary].concat(), &mut theirs) {
                Ok(others) if others.len() != 1 || "xyzXYZ".contains(&others[0]) || self.ground.has_small_i => {
                    warnings.append(&mut theirs);
                    return Ok(others);
                }
                Ok(_) => {}
                // Names such as I1 and I2 are indexed variables.
                Err(error) => return Ok(names(constants, warnings).map_err(|_| error)?),
            }
        }
        let found = names(constants, warnings)?;
        if imaginary.contains(&"I") && found.iter().any(|name| name == "I") {
            warnings.push("I is read as a variable; write sqrt(-1) for the number".into());
        }
        Ok(found)
    }

    /// The variables of the plane in which these names occur.
    pub(super) fn plane(&self, mut names: Vec<String>) -> Result<Vec<String>> {
        let is_free = |name: &&str| !self.ground.names().any(|generator| generator == *name);
        for usual in [&["x", "y"][..], &["x", "y", "z"], &["X", "Y"], &["X", "Y", "Z"]] {
            if names.iter().all(|name| usual.contains(&name.as_str())) {
                if let Some(name) = usual.iter().find(|name| !is_free(name) && names.len() < 2) {
                    let is_parameter = self.ground.parameters.iter().any(|parameter| parameter == name);
                    let role = if is_parameter { "parameter" } else { "generator of the field" };
                    return Err(Error::Invalid(format!("{name} is a {role}: name the variables with --vars")));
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

    /// Decides what three names mean that nobody has declared: homogeneous coordinates, a mistake, or an affine plane
    /// without x or y. Then it returns the place of the name that is not used.
    pub(super) fn settle_third(
        &self,
        variables: &[String],
        values: &[Evaluated],
        affine: bool,
        k: &Field,
        warnings: &mut Vec<String>,
    ) -> Result<Option<usize>> {
        let (mut is_homogeneous, mut seems_homogeneous, mut is_used) = (true, true, [false; 2]);
        for value in values {
            match value {
                Evaluated::Terms(value, _) => {
                    let mut degrees =
                        value.numerator().terms().iter().map(|term| term.0.exponents().take(3).sum::<u64>());
                    is_homogeneous &= degrees.next().is_none_or(|first| degrees.all(|degree| degree == first));
                    is_used = [0, 1].map(|n| is_used[n] || value.numerator().degree_in(n) > 0);
                }
                // If all three variables occur, the curve itself will see to its degrees.
                Evaluated::Formula(f) => {
                    let program = Program::new(&[f], k)?;
                    seems_homogeneous &= f.is_plainly_homogeneous(k)?;
                    is_used = [0, 1].map(|n| is_used[n] || program.has_variable(n));
                }
            }
        }
        let unused = (0..2).find(|&n| variables.concat().eq_ignore_ascii_case("xyz") && !is_used[n]);
        if unused.is_some() && (affine || !is_homogeneous || !seems_homogeneous) {
            return Ok(unused);
        }
        let (list, hint) = (variables.join(", "), parameter_hint(&odd_names(variables), &self.ground.parameters));
        if !is_homogeneous {
            return Err(Error::Invalid(format!("a curve in the three variables {list} must be homogeneous; {hint}")));
        }
        if !are_coordinates(variables) {
            let order = variables.join(",");
            warnings.push(format!("{list} are read as homogeneous coordinates, which --vars {order} confirms; {hint}"));
        }
        Ok(None)
    }
}
