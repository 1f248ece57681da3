//! The command that shows where a value comes from.

use crate::curve::Curve;
use crate::files::quoted;
use crate::quantities::{MILNOR, Place, Question, Scope, TJURINA};

/// A line for a POSIX shell, if one command explains the answer to `question`.
pub(super) fn command(question: &Question) -> Option<String> {
    let (quantity, first) = (question.quantity, question.curves.first()?);
    let mut words = Some(quantity.command).filter(|words| !words.is_empty())?.to_owned();
    let mut curves = question.curves.clone();
    match (&question.place, quantity.scope) {
        (Place::Point(_), _) => {}
        (_, Scope::Additive) => {
            words = "colength --all".into();
            if *quantity == MILNOR || *quantity == TJURINA {
                curves.truncate(usize::from(*quantity == TJURINA));
                curves.extend(first.polars(2, &first.field).ok()?);
            }
        }
        (_, Scope::Either) => words += " --all",
        _ => {}
    }
    if words.starts_with("singularity") {
        curves.truncate(1);
    }
    let written = curves.iter().map(Curve::written).collect::<Option<Vec<_>>>()?;
    let mut arguments: Vec<_> = written.iter().map(|curve| curve.text.clone()).collect();
    if let Some(definitions) = written.iter().find_map(|curve| curve.definitions.as_deref()) {
        arguments.extend(["--let".into(), definitions.into()]);
    }
    if let Place::Point(point) = &question.place
        && !point.coordinates.iter().all(|c| c.is_zero())
    {
        arguments.extend(["--at".into(), point.to_string()]);
    }
    if first.field.characteristic() > 0 || first.field.degree() > 1 {
        arguments.extend(["--field".into(), first.field.to_string()]);
    }
    if first.variables != ["x", "y"] {
        arguments.extend(["--vars".into(), first.variables.join(",")]);
    }
    Some(arguments.iter().fold(format!("imult {words}"), |line, word| line + " " + &quoted(word)))
}
