//! JSON: what `solve --json` prints, the same with objects for vectors, or values alone.

use anyhow::{Context, Result, bail, ensure};
use serde_json::Value;

use super::draft::{Draft, Part};
use lpbench_console::text::quoted;

/// A name in a name-value file may open with a bracket too, but then a number ends the text.
pub(super) fn is_json(text: &str) -> bool {
    let text = text.trim();
    let inside = text.strip_prefix(['{', '[']).map(str::trim_start);
    inside.is_some_and(|inside| inside.starts_with('"') || text.ends_with(['}', ']']))
}

pub(super) fn read(draft: &mut Draft<'_>, text: &str) -> Result<()> {
    let whole: Value = serde_json::from_str(text)?;
    let has_status = whole["status"].is_string();
    if !has_status && !whole["x"].is_array() && !whole["x"].is_object() {
        return vector(draft, Part::Values, &whole, &Value::Null);
    }
    if let Some(status) = whole["status"].as_str() {
        draft.set_status(status);
    }
    if !whole["objective"].is_null() {
        draft.objective = Some(number(&whole["objective"]).context("in `objective`")?);
    }
    let ray_names = if whole["status"] == "infeasible" { "row_names" } else { "column_names" };
    for (part, field, names) in [
        (Part::Values, "x", "column_names"),
        (Part::Duals, "y", "row_names"),
        (Part::Ray, "ray", ray_names),
    ] {
        vector(draft, part, &whole[field], &whole[names])
            .with_context(|| format!("in `{field}`"))?;
    }
    Ok(())
}

fn vector(draft: &mut Draft<'_>, part: Part, entries: &Value, names: &Value) -> Result<()> {
    match (entries, names) {
        (Value::Null, _) => Ok(()),
        (Value::Array(entries), _) if entries.is_empty() => Ok(()),
        (Value::Array(entries), Value::Array(names)) => {
            let (found, expected) = (entries.len(), names.len());
            ensure!(found == expected, "there are {found} numbers for {expected} names");
            names.iter().zip(entries).try_for_each(|(name, entry)| {
                draft.set(part, name.as_str().context("a name is not a string")?, number(entry)?)
            })
        }
        (Value::Array(entries), _) => {
            draft.set_all(part, &entries.iter().map(number).collect::<Result<Vec<_>>>()?)
        }
        (Value::Object(entries), _) => entries.iter().try_for_each(|(name, entry)| {
            draft.set(part, name, number(entry).with_context(|| format!("at {}", quoted(name)))?)
        }),
        _ => bail!("expected an array, or an object of names and numbers"),
    }
}

fn number(entry: &Value) -> Result<f64> {
    entry.as_f64().with_context(|| format!("{} is not a number", quoted(&entry.to_string())))
}
