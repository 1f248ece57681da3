//! Between the user's curve and its resolution: what is refused, and what things are called.

use crate::arithmetic::context::Context;
use crate::arithmetic::field::Field;
use crate::curve::{Point, fresh_name};

/// The names of the two coordinates of the chart that holds the point.
pub(crate) fn chart_variables(variables: &[String], point: &Point) -> [String; 2] {
    let mut names = variables.to_vec();
    if point.coordinates.len() == 3 {
        if names.len() == 2 {
            names.push(fresh_name('z', &names, &point.field));
        }
        names.remove(point.chart());
    }
    [names[0].clone(), names[1].clone()]
}

/// The first of `choices`, or else of a1, a2, …, that names neither a variable nor a generator of `k`.
pub(crate) fn unused_name(choices: &[&str], variables: &[String], k: &Field) -> String {
    let is_free = |name: &String| !variables.contains(name) && k.levels().iter().all(|level| level.name != *name);
    let numbered = (1..).map(|n: u32| format!("a{n}"));
    choices.iter().map(|&name| name.to_owned()).chain(numbered).find(is_free).unwrap_or_default()
}

/// A field for a result. That outlives its call, so the call's deadline must not.
pub(crate) fn without_deadline(k: &Field) -> Field {
    k.with_context(Context { backend: k.context().backend.clone(), ..Context::default() })
}
