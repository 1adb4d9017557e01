//! Tells apart a table's columns: a concordance's own, the index's keys and slots, and the user's codes.

use std::borrow::Cow;
use std::collections::BTreeSet;

use foldhash::HashMap;

use super::provenance::Provenance;
use crate::corpus::schemes::elements::{ENTRIES, SPEECH};
use crate::corpus::{ASIDE, several};
use crate::error::Result;
use crate::index::{Index, Segment};
use crate::input::table::{Table, fault};
use crate::query::keys::Key;
use crate::query::{Found, Hit};
use crate::text::fold::fold_case;

/// The columns that every concordance has, in their order, and two that it may have.
#[rustfmt::skip]
pub(super) const CONCORDANCE: [&str; 15] = [
    "text", "s", "start", "end", "left", "match", "right", "headings", "speaker", "page",
    "tokens", "turns", "ref", "entry", "aside",
];

/// The columns of a concordance that say where a hit is. They are often empty, so people type codes there.
pub(super) const CITATIONS: [&str; 7] =
    ["s", "headings", "speaker", "page", "ref", "entry", "aside"];

/// With this many hits that share their unit with another, codes would hardly agree in all of them.
const TELLING_REPEATS: usize = 8;

/// One column of a table of hits.
pub(crate) struct SavedColumn {
    pub name: String,
    /// One for each hit.
    pub cells: Vec<String>,
    pub role: ColumnRole,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum ColumnRole {
    /// Every concordance has it.
    Concordance,
    /// It was saved from a key or a slot, whose values the index has.
    Index,
    /// Only the table has its values.
    Code,
}

/// The form in which names of columns are compared.
pub(super) fn plain_name(name: &str) -> String {
    fold_case(name).replace(' ', "_")
}

/// Whether every concordance of the index leaves this column of its own empty, so that whatever a table has
/// there was typed in.
pub(super) fn is_always_blank(index: &Index, name: &str) -> bool {
    let elements: &[&str] = match name {
        "headings" => &["head"],
        "speaker" => &SPEECH,
        "page" => &["pb"],
        "entry" => &ENTRIES,
        "aside" => &[ASIDE],
        _ => return false,
    };
    let has_one = |segment: &Segment| {
        elements.iter().any(|name| segment.regions(name).is_ok_and(|found| found.len() > 0))
    };
    !index.segments().iter().any(has_one)
}

/// What a concordance has for `hit` in the column `name`, if that is one of [`CITATIONS`].
pub(super) fn citation<'h>(hit: &'h Hit, name: &str) -> Option<Cow<'h, str>> {
    Some(match name {
        "s" => (&hit.sentence).into(),
        "headings" => hit.headings.join(" > ").into(),
        "speaker" => (&hit.speaker).into(),
        "page" => (&hit.page).into(),
        "ref" => (&hit.reference).into(),
        "entry" => (&hit.entry).into(),
        "aside" => (&hit.aside).into(),
        _ => return None,
    })
}

pub(super) fn refuse_repeated_names(table: &Table) -> Result<()> {
    let mut seen = HashMap::default();
    for (column, name) in table.header.cells.iter().enumerate() {
        if let Some(first) = seen.insert(plain_name(name), column).filter(|_| !name.is_empty()) {
            let cause = format!(
                "columns {} and {} are both called `{name}`. Rename or delete one of them",
                first + 1,
                column + 1
            );
            return Err(fault(&table.path, table.header.line, cause));
        }
    }
    Ok(())
}

/// The slot of a name such as `verb.hw`, if it ends in an attribute of the index.
pub(super) fn slot_of<'n>(index: &Index, name: &'n str) -> Option<&'n str> {
    let (slot, attribute) = name.rsplit_once('.')?;
    index.attribute_named(attribute).is_ok().then_some(slot)
}

/// Whether a slot can be read from a hit alone. One with a label needs the query too.
pub(super) fn is_positional(slot: &str) -> bool {
    matches!(slot.as_bytes(), [b'L' | b'R', b'1'..=b'9'])
        || ["match", "first", "last"].contains(&slot)
}

/// How a column that has the name of a key compares with that key.
pub(super) struct KeyComparison {
    /// The rows whose cell is not the key's present value.
    pub differences: usize,
    /// Whether the column is that key as it once was, and not codes that happen to have its name.
    pub is_saved_key: bool,
}

impl KeyComparison {
    /// `is_where_saved` says that only a concordance's own columns, keys and slots are before it.
    pub fn new(
        index: &Index,
        key: &Key,
        (hits, column): (&[Found], &SavedColumn),
        is_where_saved: bool,
        provenance: &Provenance,
    ) -> Result<KeyComparison> {
        let mut values = Vec::with_capacity(hits.len());
        for hits in hits.chunk_by(|a, b| a.at.segment == b.at.segment) {
            let mut reader = key.reader(index, hits[0].at.segment)?;
            for hit in hits {
                let value = reader.at_hit(hit.at.text, hit.span.start, hit.event)?;
                values.push(fold_case(&several::shown(&value.unwrap_or_default())).into_owned());
            }
        }
        let cells = Vec::from_iter(column.cells.iter().map(|cell| fold_case(cell)));
        let differences = cells.iter().zip(&values).filter(|(cell, value)| cell != value).count();

        // CSV does not say how it was saved. But a key has one value for all the hits in a unit,
        // such as a text, where codes vary from hit to hit.
        let mut by_unit = HashMap::default();
        let is_uniform = hits.iter().zip(&values).zip(&cells).all(|((hit, value), cell)| {
            *by_unit.entry((hit.at.segment, hit.at.text, value)).or_insert(cell) == cell
        });
        let known = BTreeSet::from_iter(values.iter().map(String::as_str));
        let has_known_value = cells.iter().any(|cell| !cell.is_empty() && known.contains(&**cell));
        let varies_by_unit_only = by_unit.len() + TELLING_REPEATS <= hits.len()
            && cells.iter().all(|cell| !cell.is_empty())
            && cells.iter().any(|cell| *cell != cells[0]);
        let is_saved_key = differences == 0
            || provenance.asked_for(&column.name) && is_uniform
            || is_where_saved && is_uniform && (has_known_value || varies_by_unit_only);
        Ok(KeyComparison { differences, is_saved_key })
    }
}
