//! The keys of a list's rows. A key holds the row's values in turn, each followed by a NUL.

use std::borrow::Cow;
use std::sync::{Arc, OnceLock};

use super::Criteria;
use super::numbering::{Numbering, PackedKey};
use crate::corpus::Interner;
use crate::text::fold::as_lower_case;

/// A row's key is known by its number, which is called its *group*.
pub(crate) enum Keys<'a> {
    /// In the order in which they were met. Metadata, codes and very long hits have such keys.
    Strings(Interner),
    Packed(PackedKeys<'a>),
}

/// Keys as integers of the lexicon, in sorted order. A key is spelt only when it is asked for.
pub(crate) struct PackedKeys<'a> {
    pub(super) numbering: Arc<Numbering<'a>>,
    pub(super) keys: Vec<PackedKey>,
    /// For each column, whether its values are spelt as lower case is written, and not only folded.
    pub(super) is_lowered: Vec<bool>,
    /// All the keys as strings, if one was looked up by its string.
    spelt: OnceLock<Interner>,
}

impl Default for Keys<'_> {
    fn default() -> Self {
        Keys::Strings(Interner::default())
    }
}

impl<'a> PackedKeys<'a> {
    pub(super) fn new(
        numbering: Arc<Numbering<'a>>,
        keys: Vec<PackedKey>,
        is_lowered: Vec<bool>,
    ) -> PackedKeys<'a> {
        PackedKeys { numbering, keys, is_lowered, spelt: OnceLock::new() }
    }

    fn get(&self, group: u32) -> String {
        let key = self.keys[group as usize];
        if !self.is_lowered.contains(&true) {
            return self.numbering.spell(key);
        }
        let mut text = String::with_capacity(32);
        for (column, value) in self.numbering.values(key) {
            text.push_str(&if self.is_lowered[column] {
                as_lower_case(&value)
            } else {
                Cow::from(&*value)
            });
            text.push('\0');
        }
        text
    }

    fn spell_all(&self) -> Interner {
        let mut strings = Interner::default();
        for group in 0..self.keys.len() as u32 {
            strings.intern(&self.get(group));
        }
        strings
    }
}

impl Keys<'_> {
    pub fn len(&self) -> usize {
        match self {
            Keys::Strings(strings) => strings.len(),
            Keys::Packed(packed) => packed.keys.len(),
        }
    }

    pub fn get(&self, group: u32) -> Cow<'_, str> {
        match self {
            Keys::Strings(strings) => strings.get(group).into(),
            Keys::Packed(packed) => packed.get(group).into(),
        }
    }

    /// What a row shows for each of the criteria that made these keys.
    pub fn values(&self, group: u32, criteria: &Criteria) -> Vec<String> {
        let Keys::Packed(packed) = self else { return criteria.values(&self.get(group)) };
        let columns = packed.numbering.columns.len();
        let mut values: Vec<String> = Vec::with_capacity(columns);
        for (column, value) in packed.numbering.values(packed.keys[group as usize]) {
            let shown = if criteria.is_lowered(column) {
                as_lower_case(&value)
            } else {
                Cow::from(&*value)
            };
            match values.get_mut(column) {
                Some(earlier) => earlier.extend([" ", &shown]),
                None => values.push(shown.into_owned()),
            }
        }
        values.resize(columns, String::new());
        values
    }

    pub fn find(&self, key: &str) -> Option<u32> {
        match self {
            Keys::Strings(strings) => strings.find(key),
            Keys::Packed(packed) => packed.spelt.get_or_init(|| packed.spell_all()).find(key),
        }
    }

    pub(super) fn into_strings(self) -> Interner {
        match self {
            Keys::Strings(strings) => strings,
            Keys::Packed(packed) => packed.spell_all(),
        }
    }
}
