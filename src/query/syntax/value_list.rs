//! The values of a list such as `$week`, as a set.

use std::borrow::Cow;
use std::sync::Arc;

use foldhash::HashSet;

use crate::text::fold::{APOSTROPHES, fold_case, strip_accents};

/// A use of a list in a query: `$name`, or `RE($name)` if its items are regular expressions.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct ListUse {
    pub name: String,
    pub has_regexes: bool,
    /// Its items as they were given. There are none until the query's names have been resolved.
    pub items: Arc<Vec<String>>,
}

/// Values that are compared as a whole, perhaps without their case or their accents.
#[derive(Clone, Debug)]
pub(super) struct ValueSet {
    values: Arc<HashSet<String>>,
    ignores_case: bool,
}

impl ValueSet {
    pub fn new<'v>(
        values: impl Iterator<Item = &'v str>,
        ignores_case: bool,
        ignores_accents: bool,
    ) -> ValueSet {
        let plain = |value: &str| {
            let value = if ignores_accents { strip_accents(value) } else { Cow::from(value) };
            if ignores_case { fold_case(&value).into_owned() } else { value.into_owned() }
        };
        ValueSet { values: Arc::new(values.map(plain).collect()), ignores_case }
    }

    /// `value` has already lost its accents, if those are ignored.
    pub fn contains(&self, value: &str) -> bool {
        if self.ignores_case {
            self.values.contains(&*fold_case(value))
        } else {
            self.values.contains(value)
        }
    }
}

/// Whether an item of `RE($name)` has no sign of a regular expression, and so stands for itself.
pub(super) fn is_literal(item: &str) -> bool {
    item.chars().all(|c| c.is_alphanumeric() || " -_".contains(c) || APOSTROPHES.contains(&c))
}

/// Whether a list may have this name.
pub(crate) fn is_list_name(name: &str) -> bool {
    name.starts_with(char::is_alphabetic) && name.chars().all(is_in_list_name)
}

pub(super) fn is_in_list_name(c: char) -> bool {
    c.is_alphanumeric() || c == '_' || c == '-'
}
