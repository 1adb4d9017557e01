//! Several values in one: the authors of a text, or the headwords of a contraction.
//!
//! They are joined by a control character that no input may hold. Metadata is stored that way. A
//! token attribute is stored as it is shown, `de|el`, and a second column has the joined form, since
//! a `|` may be part of one value too.

use std::borrow::Cow;

pub(crate) const SEPARATOR: &str = "\u{1F}";
const COLUMN_SUFFIX: &str = "#values";

pub(crate) fn split(joined: &str) -> std::str::Split<'_, char> {
    joined.split('\u{1F}')
}

/// Leaves out empty values and repeats.
pub(crate) fn join<S: AsRef<str>>(values: impl IntoIterator<Item = S>) -> String {
    let mut seen = foldhash::HashSet::default();
    let mut joined = String::new();
    for value in values {
        let value = value.as_ref();
        if !value.is_empty() && seen.insert(value.to_owned()) {
            joined.extend([if joined.is_empty() { "" } else { SEPARATOR }, value]);
        }
    }
    joined
}

/// Metadata as it is shown: `First Author; Second Author`.
pub(crate) fn shown(joined: &str) -> Cow<'_, str> {
    if joined.contains(SEPARATOR) { joined.replace(SEPARATOR, "; ").into() } else { joined.into() }
}

/// The name of the second column of a token attribute. No XML name holds a `#`.
pub(crate) fn column_for(attribute: &str) -> String {
    format!("{attribute}{COLUMN_SUFFIX}")
}

/// Whether a stored column is no attribute of its own, as a second column is not.
pub(crate) fn is_column(name: &str) -> bool {
    name.contains('#')
}
