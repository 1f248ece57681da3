//! The tally of `--tally`, as it is printed and as a checkpoint keeps it.

use serde_json::{Value as Json, json};

use super::style::{Style, value_cell};
use crate::checking::{Combination, Tally};
use crate::cli::answer::Object;
use crate::cli::failure::printable;
use crate::quantities::Value;

/// A longer value shifts the rest of its own line, and not of all.
const WIDEST: usize = 60;

/// A line for each combination, with its count and a column for each quantity.
pub(super) fn text(tally: &Tally, style: Style) -> String {
    let combinations = tally.combinations();
    if style == Style::Jsonl {
        return combinations.iter().map(object).collect();
    }
    let mut names = Vec::new();
    for (name, _) in combinations.iter().flat_map(Combination::values) {
        names.extend((!names.contains(&name)).then_some(name));
    }
    let mut lines = vec![["count"].iter().chain(&names).map(|name| printable(name).into_owned()).collect::<Vec<_>>()];
    for combination in &combinations {
        let cell = |name: &&str| match combination.values().find(|value| value.0 == *name) {
            Some((_, value)) => value.map_or_else(|| "error".into(), Value::to_string),
            None if combination.values.is_empty() => "other".into(),
            None => String::from(if style == Style::Csv { "" } else { "-" }),
        };
        lines.push([combination.count().to_string()].into_iter().chain(names.iter().map(cell)).collect());
    }
    let width = |n: usize| lines.iter().map(|cells| cells[n].chars().count()).max().unwrap_or(0);
    let widths: Vec<_> = (0..=names.len()).map(|n| width(n).min(WIDEST)).collect();
    let line = |cells: &Vec<String>| match style {
        Style::Csv => cells.iter().map(|cell| value_cell(cell)).collect::<Vec<_>>().join(","),
        _ => cells.iter().zip(&widths).map(|(cell, &width)| format!("{cell:>width$}")).collect::<Vec<_>>().join("  "),
    };
    lines.iter().map(|cells| line(cells) + "\n").collect()
}

fn object(combination: &Combination) -> String {
    let mut values = Object::new();
    for (n, (name, value)) in combination.values().enumerate() {
        // A record with two claims about one quantity has its value twice.
        if combination.values().take(n).all(|earlier| earlier.0 != name) {
            values.add(name, value.map_or_else(|| "\"error\"".into(), Value::json));
        }
    }
    values.add("count", combination.count());
    values.finish()
}

/// Each combination as its count, followed by its quantities. A value is kept as its text in JSON, which may have more
/// digits than a number there.
pub(super) fn saved(tally: &Tally) -> Json {
    let entry = |combination: Combination| {
        let values = combination.values().map(|(name, value)| json!([name, value.map(Value::json)]));
        json!({ "count": combination.count(), "values": values.collect::<Json>() })
    };
    tally.combinations().into_iter().map(entry).collect()
}

pub(super) fn restored(saved: &Json) -> Option<Tally> {
    let pair = |pair: &Json| {
        let value =
            pair[1].as_str().map(|text| text.parse().map(Value::Integer).ok().or_else(|| value(&text.parse().ok()?)));
        (value != Some(None)).then_some((pair[0].as_str()?.to_owned().into(), value.flatten()))
    };
    let mut tally = Tally::default();
    for entry in saved.as_array()? {
        let values = entry["values"].as_array()?.iter().map(pair).collect::<Option<_>>()?;
        tally.extend([Combination { values, count: entry["count"].as_u64().filter(|&count| count < 1 << 40)? }]);
    }
    Some(tally)
}

/// The inverse of [`Value::json`].
fn value(json: &Json) -> Option<Value> {
    Some(match json {
        Json::Null => Value::Undefined,
        Json::Bool(truth) => Value::Truth(*truth),
        Json::Number(number) => Value::Integer(number.as_i128()?),
        Json::String(text) if text == "infinity" => Value::Infinity,
        Json::String(text) => Value::Text(text.clone()),
        Json::Array(items) => Value::List(items.iter().map(value).collect::<Option<_>>()?),
        Json::Object(_) => return None,
    })
}
