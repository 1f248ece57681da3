//! Reading the recorded calls. Starting a reader takes far longer than one call, so those that need the same statements
//! before them are read together, as the transcript of a session that makes them.

use std::collections::{BTreeMap, BTreeSet};

use rayon::prelude::*;

use super::library::PACKAGES;
use super::origins::Recipe;
use super::record::Call;
use crate::arithmetic::context::Context;
use crate::error::Error;
use crate::files::run::entry_for;
use crate::files::{Entry, singular};

/// The most calls in one session, so that a long record spreads over the threads.
const SESSION: usize = 1_000;

/// A call that is to be read, and the place of its entry.
pub(super) struct Query<'a, 'c> {
    pub(super) place: usize,
    pub(super) call: &'c Call<'a>,
    pub(super) recipe: Recipe,
}

/// The entry of each query, with its place. Once `context` says to stop, the rest are left out.
pub(super) fn read(queries: &[Query<'_, '_>], statements: &[String], context: &Context) -> Vec<(usize, Entry)> {
    let mut groups: BTreeMap<&BTreeSet<usize>, Vec<_>> = BTreeMap::new();
    queries.iter().for_each(|query| groups.entry(&query.recipe.statements).or_default().push(query));
    let sessions: Vec<_> = groups.values().flat_map(|group| group.chunks(SESSION)).collect();
    let read = |queries: &&[_]| context.check().map_or(Vec::new(), |()| session(queries, statements, context));
    if context.may_spread() && queries.len() > SESSION {
        sessions.par_iter().flat_map_iter(read).collect()
    } else {
        sessions.iter().flat_map(read).collect()
    }
}

fn session(queries: &[&Query<'_, '_>], statements: &[String], context: &Context) -> Vec<(usize, Entry)> {
    let mut text = String::from(">");
    text.extend(PACKAGES[1..].iter().map(|name| format!(" LIB \"{}.lib\";", name.to_lowercase())));
    text.extend(queries[0].recipe.statements.iter().flat_map(|&n| [" ", &statements[n]]));
    text.push('\n');
    let (mut lines, mut line) = (Vec::new(), 2);
    for Query { call, recipe, .. } in queries {
        text.extend(["> ", &recipe.expression, "\n", &call.printed]);
        lines.push(line);
        line += 1 + call.printed.lines().count();
    }
    let mut found = vec![None; queries.len()];
    for entry in singular::read(&text, context) {
        if let Ok(n) = lines.binary_search(&entry.line) {
            found[n] = Some(entry);
        }
    }
    let finished = |(query, entry): (&&Query<'_, '_>, _)| {
        let mut entry = entry_for(query.call.name, query.call.line, entry);
        // The call did give a result.
        entry.comparable &= entry.claim.is_some() || entry.question.is_err();
        let messages = entry.question.as_mut().err().and_then(|error| match error {
            Error::Invalid(message) | Error::Unsupported(message) => Some(message),
            _ => None,
        });
        entry.warnings.iter_mut().chain(messages).for_each(|message| move_to_line(message, query.call.line));
        (query.place, entry)
    };
    queries.iter().zip(found).map(finished).collect()
}

/// Makes a message that starts with a line of the transcript name that of the user's file.
fn move_to_line(message: &mut String, line: usize) {
    if let Some((number, cause)) = message.strip_prefix("line ").and_then(|rest| rest.split_once(": "))
        && number.parse::<usize>().is_ok()
    {
        *message = format!("line {line}: {cause}");
    }
}
