//! The names and values of the metadata keys that a user's columns give.

use std::borrow::Cow;

use foldhash::HashSet;

use crate::corpus::{limits, several};
use crate::error::Result;
use crate::input::table::{Table, fault};

/// Names that results already use for a text's own id and sizes.
pub(crate) const TAKEN: [&str; 4] = ["id", "text", "tokens", "words"];

/// The keys that may have several values, as they do in TEI. A cell parts them with semicolons.
const WITH_SEVERAL_VALUES: [&str; 2] = ["author", "genre"];

/// `name` as a condition can spell it. A name that is taken gets `origin` and a dot before it.
pub(crate) fn key_for(name: &str, origin: &str) -> String {
    let words = name.to_lowercase();
    let key = Vec::from_iter(words.split_whitespace()).join("_").replace(['=', ',', '!'], "_");
    if TAKEN.contains(&key.as_str()) { format!("{origin}.{key}") } else { key }
}

/// The key of each column of `table`, less `prefix` if its name starts so. It is empty for a
/// column with no name, and for those in `not_keys`.
pub(crate) fn keys_of_columns(
    table: &Table,
    not_keys: &[usize],
    prefix: &str,
) -> Result<Vec<String>> {
    let mut keys = Vec::new();
    let mut seen = HashSet::default();
    for (column, name) in table.header.cells.iter().enumerate() {
        if not_keys.contains(&column) {
            keys.push(String::new());
            continue;
        }
        let name = name.to_lowercase();
        let key = key_for(name.strip_prefix(prefix).unwrap_or(&name), "table");
        let refusal = |cause| Err(fault(&table.path, table.header.line, cause));
        if key.len() > limits::NAME_BYTES {
            let (number, limit) = (column + 1, limits::NAME_BYTES);
            return refusal(format!(
                "the name of column {number} is past the limit of {limit} bytes"
            ));
        }
        if !key.is_empty() && !seen.insert(key.clone()) {
            return refusal(format!("two columns are called `{key}`"));
        }
        keys.push(key);
    }
    Ok(keys)
}

/// A cell as the value of a text's key is stored.
pub(crate) fn stored_value<'c>(key: &str, cell: &'c str) -> Cow<'c, str> {
    if WITH_SEVERAL_VALUES.contains(&key) && cell.contains(';') {
        return several::join(cell.split(';').map(str::trim)).into();
    }
    cell.into()
}
