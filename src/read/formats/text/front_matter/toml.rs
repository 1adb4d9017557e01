//! TOML front matter.

use ::toml::de::{DeTable, DeValue};

use super::{Failure, Field, Fields, nested_key};

/// Every field gets `offset` as its place.
pub(super) fn parse(source: &str, offset: usize) -> Result<Vec<Field>, Failure> {
    let table = DeTable::parse(source).map_err(|error| {
        let before = error.span().map_or(0, |span| span.start.min(source.len()));
        let line = memchr::memchr_iter(b'\n', &source.as_bytes()[..before]).count();
        Failure::Invalid { line, cause: error.message().to_owned() }
    })?;
    let mut fields = Fields::default();
    flatten("", &DeValue::Table(table.into_inner()), offset, &mut fields);
    Ok(fields.list)
}

/// The parser's own depth limit bounds the recursion.
fn flatten(key: &str, value: &DeValue<'_>, offset: usize, fields: &mut Fields) {
    let text = match value {
        DeValue::String(text) => text.to_string(),
        DeValue::Integer(number) => number.to_string(),
        DeValue::Float(number) => number.to_string(),
        DeValue::Boolean(truth) => truth.to_string(),
        DeValue::Datetime(time) => time.to_string(),
        DeValue::Array(items) => {
            for item in items.iter() {
                flatten(key, item.get_ref(), offset, fields);
            }
            return;
        }
        DeValue::Table(table) => {
            let mut entries = Vec::from_iter(table.iter());
            entries.sort_by_key(|(inner, _)| inner.span().start);
            for (inner, value) in entries {
                flatten(&nested_key(key, inner.get_ref()), value.get_ref(), offset, fields);
            }
            return;
        }
    };
    fields.add(key, &text, offset);
}
