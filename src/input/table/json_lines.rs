//! JSON Lines as a table: each line is an object, and each of its keys is a column.

use std::collections::HashMap;
use std::path::Path;
use std::sync::LazyLock;

use regex::{Captures, Regex};
use serde_json::{Map, Value};

use super::row::{Row, TableUse, check_density, clean, fault};
use crate::corpus::several;
use crate::error::Result;

/// The header, with the keys in the order in which they first appear, and the rows.
pub(super) fn read(path: &Path, text: &str, table_use: TableUse<'_>) -> Result<(Row, Vec<Row>)> {
    let mut header = Row { line: 1, cells: Vec::new() };
    let mut columns: HashMap<String, usize> = HashMap::new();
    let mut rows = Vec::new();
    let (mut cell_count, mut filled) = (0, 0);
    for (line, content) in (1..).zip(text.lines()).filter(|(_, content)| !content.trim().is_empty())
    {
        let object = parse_object(content).map_err(|error| {
            let cause =
                format!("expected one JSON object on each line; see column {}", error.column());
            fault(path, line, cause)
        })?;
        let mut values = Vec::new();
        flatten("", object, table_use, &mut values);
        filled += values.len();
        let mut cells = Vec::new();
        for (name, value) in values {
            let column = *columns.entry(name).or_insert_with_key(|name| {
                header.cells.push(clean(name, TableUse::Values));
                header.cells.len() - 1
            });
            if column >= cells.len() {
                cells.resize(column + 1, String::new());
            }
            cells[column] = value;
        }
        cell_count += cells.len();
        check_density(cell_count, filled).map_err(|cause| fault(path, line, cause))?;
        rows.push(Row { line, cells });
    }
    Ok((header, rows))
}

/// Python writes a missing number as `NaN`, which is no JSON. It is read as `null`.
fn parse_object(line: &str) -> serde_json::Result<Map<String, Value>> {
    static STRING_OR_NAN: LazyLock<Regex> =
        LazyLock::new(|| Regex::new(r#"("(?:[^"\\]|\\.)*")|NaN"#).expect("the pattern is valid"));
    serde_json::from_str(line).or_else(|error| {
        let kept_or_null =
            |found: &Captures<'_>| found.get(1).map_or("null", |text| text.as_str()).to_owned();
        serde_json::from_str(&STRING_OR_NAN.replace_all(line, kept_or_null)).map_err(|_| error)
    })
}

/// A key inside another is called `outer.inner`, and a list gives several values.
fn flatten(
    prefix: &str,
    object: Map<String, Value>,
    table_use: TableUse<'_>,
    values: &mut Vec<(String, String)>,
) {
    let as_text = |value: &Value| match value {
        Value::Null => String::new(),
        Value::String(text) => clean(text, table_use),
        other => clean(&other.to_string(), table_use),
    };
    for (key, value) in object {
        // A name past the limit for keys is refused later. It is not repeated in each inner key.
        let name = format!("{}{key}", &prefix[..prefix.floor_char_boundary(512)]);
        match value {
            Value::Object(inner) => flatten(&format!("{name}."), inner, table_use, values),
            Value::Array(items) => values.push((name, several::join(items.iter().map(as_text)))),
            other => values.push((name, as_text(&other))),
        }
    }
}
