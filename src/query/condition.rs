//! One `--where`: a key, and the values that it must or must not have.

use super::metadata::Key;
use super::{ValuePattern, limits, value};
use crate::error::{Error, Result};
use crate::index::Index;

#[derive(Clone)]
pub(super) struct Condition {
    pub key: Key,
    is_negated: bool,
    values: ValuePattern,
    ranges: Vec<(i64, i64)>,
}

impl Condition {
    pub fn parse(index: &Index, text: &str) -> Result<Condition> {
        if text.chars().count() > limits::LENGTH {
            return Err(Error::Invalid(format!(
                "a condition is past the limit of {} characters",
                limits::LENGTH
            )));
        }
        let invalid =
            |cause: &str| Error::Invalid(format!("cannot read the condition `{text}`: {cause}"));
        let (name, list) = text
            .split_once('=')
            .ok_or_else(|| invalid("expected KEY=VALUE, as in type=FICTION"))?;
        let key = Key::named(index, name.trim_end_matches('!').trim())?;
        // The whole list may be one value, such as a title with a comma.
        let (mut sources, mut ranges) = (vec![value::from_glob(list.trim(), "*")], Vec::new());
        for item in items(list) {
            match range(item) {
                Some((low, high)) if low > high => {
                    return Err(invalid("expected the smaller number first"));
                }
                Some(range) => ranges.push(range),
                None => sources.push(value::from_glob(item, "*")),
            }
        }
        let values =
            ValuePattern::new(&sources.join("|"), true, false).map_err(|cause| invalid(&cause))?;
        Ok(Condition { key, is_negated: name.ends_with('!'), values, ranges })
    }

    pub fn holds(&self, value: &str) -> bool {
        let is_in_range = |&(low, high): &(i64, i64)| {
            value.parse().is_ok_and(|number: i64| low <= number && number <= high)
        };
        (self.ranges.iter().any(is_in_range) || self.values.matches(value)) != self.is_negated
    }
}

/// The pieces between commas that have no backslash.
fn items(list: &str) -> impl Iterator<Item = &str> {
    let mut is_escaped = false;
    let separates = move |c: char| {
        let was_escaped = is_escaped;
        is_escaped = c == '\\' && !was_escaped;
        c == ',' && !was_escaped
    };
    list.split(separates).map(str::trim)
}

/// `1985..1993`, `1985..` or `..1993`.
fn range(item: &str) -> Option<(i64, i64)> {
    let (low, high) = item.split_once("..").filter(|_| item != "..")?;
    let bound =
        |text: &str, open: i64| if text.is_empty() { Some(open) } else { text.trim().parse().ok() };
    bound(low, i64::MIN).zip(bound(high, i64::MAX))
}

/// The condition that holds for just this value.
pub(crate) fn exactly(key: &Key, value: &str) -> String {
    let plain =
        value.replace('\\', r"\\").replace(',', r"\,").replace('*', r"\*").replace("..", r"\.\.");
    format!("{}={plain}", key.name())
}
