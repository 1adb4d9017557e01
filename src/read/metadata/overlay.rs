//! Lays keys from outside over a text's own: those from its path, then those from the user's tables.
//!
//! An index stores only the result, so a text that gets such keys also keeps its own metadata in its
//! provenance. That lets the overlay be taken off and laid again without the text's file, and so
//! what is deleted from a table goes, and a value that it had replaced comes back.
//!
//! Index format 2 kept no such copy. There, a table's keys count as the text's own, and are carried
//! over when its file is read again, until the table is given again or forgotten.

use std::borrow::Cow;
use std::collections::BTreeSet;

use foldhash::{HashMap, HashSet};
use serde::{Deserialize, Serialize};

use super::keyed_table::{KeyedTable, SPEAKER, TableRole};
use super::keys::stored_value;
use super::path_keys::PathPattern;
use crate::corpus::period::year_of;
use crate::corpus::schemes::classification;
use crate::corpus::{Batch, Record, Text, provenance, record, several};
use crate::error::{Problem, Result};

/// The source that a text records for a key from a table is this and the table's name.
const FROM_TABLE: &str = "the table ";
const FROM_PATH: &str = "the file's path";
/// The key of a provenance that holds the text's [`OwnMetadata`], as JSON.
const OWN_METADATA: &str = "own_metadata";

/// What a text had before the overlay. Each string is a packed record.
#[derive(Serialize, Deserialize)]
struct OwnMetadata {
    keys: String,
    speakers: Vec<String>,
    /// The entries of its provenance that an overlay can change.
    provenance: String,
}

fn is_about_metadata(provenance_key: &str) -> bool {
    provenance_key.starts_with(provenance::SOURCE) || provenance_key == provenance::NO_RECORD
}

/// Keys with their values and their source.
type Layer<'a> = (Vec<(&'a str, Cow<'a, str>)>, String);

pub(crate) struct Overlay {
    tables: Vec<KeyedTable>,
    /// The tables that are known only by the keys that they gave in index format 2.
    lost_tables: Vec<(TableRole, String)>,
}

impl Overlay {
    pub fn new(tables: Vec<KeyedTable>, lost_tables: Vec<(TableRole, String)>) -> Overlay {
        Overlay { tables, lost_tables }
    }

    pub fn has_tables(&self, role: TableRole) -> bool {
        self.tables.iter().any(|table| table.role == role)
    }

    /// Whether an earlier overlay has changed the text with this provenance.
    pub fn has_marked(provenance: &str) -> bool {
        record::pairs(provenance)
            .any(|(key, source)| key == OWN_METADATA || source.starts_with(FROM_TABLE))
    }

    /// Whether a table has a row with this id, for a text in the file at `path`.
    pub fn has_row_for(&self, id: &str, path: &str) -> bool {
        self.covering(TableRole::Texts, path).any(|table| table.row_with_id(id).is_some())
    }

    /// Tells the tables all the ids of an index, each with its file's path.
    pub fn claim_rows(&mut self, texts: &[(&str, &str)]) {
        for table in &mut self.tables {
            table.claim_rows(texts);
        }
    }

    /// The tables' warnings, once every text has been offered its rows. `shifting_ids` are the ids
    /// that go by the order of files, each with its file's path.
    pub fn problems(&self, shifting_ids: &[(String, String)]) -> Result<Vec<Problem>> {
        let problems = self.tables.iter().map(|table| table.problems(shifting_ids));
        Ok(problems.collect::<Result<Vec<_>>>()?.concat())
    }

    fn covering(&self, role: TableRole, path: &str) -> impl Iterator<Item = &KeyedTable> {
        self.tables.iter().filter(move |table| table.role == role && table.covers(path))
    }

    /// Replaces any earlier overlay of `text`, which the index calls `id`, with this one. Returns
    /// the text's language if that is now another than its own.
    pub fn apply(
        &self,
        text: &mut Text,
        id: &str,
        pattern: Option<&PathPattern>,
    ) -> Option<String> {
        take_off(text);
        self.drop_superseded_keys(text);
        let path = text.origin.path.clone();
        let mut layers: Vec<Layer> = Vec::new();
        if let Some(values) = pattern.and_then(|pattern| pattern.values(&path)) {
            let values = values.into_iter().map(|(key, value)| (key, value.into()));
            layers.push((values.collect(), FROM_PATH.to_owned()));
        }
        for table in self.covering(TableRole::Texts, &path) {
            if let Some(row) = table.row_of_text(id, &text.id, &path) {
                let values = table.values(row).map(|(key, cell)| (key, stored_value(key, cell)));
                layers.push((values.collect(), format!("{FROM_TABLE}{}", table.name)));
            }
        }
        let mut speaker_tables = self.covering(TableRole::Speakers, &path).peekable();
        if layers.is_empty() && speaker_tables.peek().is_none() {
            return None;
        }
        let own = text.clone();
        for layer in layers {
            describe_text(text, layer);
        }
        for table in speaker_tables {
            describe_speakers(text, &format!("{FROM_TABLE}{}", table.name), |id| {
                let row = table.row_with_id(id);
                row.map_or(Vec::new(), |row| table.values(row).collect())
            });
        }
        if *text != own {
            text.provenance.push(OWN_METADATA, &own_metadata_as_json(&own));
        }
        let language = text.metadata.get("language");
        language.filter(|_| language != own.metadata.get("language")).map(str::to_owned)
    }

    /// The keys that a text of index format 2 got from tables. `is_lost` chooses those whose table
    /// is still known only by its name, or else the others. Each comes with its table's role.
    fn keys_of_format_2<'t>(
        &self,
        text: &'t Text,
        is_lost: bool,
    ) -> impl Iterator<Item = (TableRole, &'t str, &'t str)> {
        table_keys(text.provenance.packed()).filter(move |&(role, _, table)| {
            is_lost
                == self.lost_tables.iter().any(|lost| (lost.0, lost.1.as_str()) == (role, table))
        })
    }

    /// Whether the text has keys of index format 2 that are to go. The values that those replaced
    /// are only in its file.
    pub fn has_superseded_keys(&self, mut text: Text) -> bool {
        take_off(&mut text);
        self.keys_of_format_2(&text, false).next().is_some()
    }

    fn drop_superseded_keys(&self, text: &mut Text) {
        let superseded = self.keys_of_format_2(text, false);
        let superseded = Vec::from_iter(superseded.map(|(role, key, _)| (role, key.to_owned())));
        for role in [TableRole::Texts, TableRole::Speakers] {
            let keys = superseded.iter().filter(|entry| entry.0 == role);
            let blanks = Vec::from_iter(keys.map(|(_, key)| (key.as_str(), "")));
            note_source(text, role, blanks.iter().map(|&(key, _)| key), "");
            match role {
                TableRole::Texts => overwrite(&mut text.metadata, &blanks),
                TableRole::Speakers => {
                    for speaker in &mut text.speakers {
                        overwrite(speaker, &blanks);
                    }
                }
            }
        }
    }

    pub fn has_lost_tables(&self) -> bool {
        !self.lost_tables.is_empty()
    }

    /// Gives a text that was read anew the keys that lost tables gave its `old` self.
    pub fn carry_over(&self, text: &mut Text, mut old: Text) {
        take_off(&mut old);
        let old_values: HashMap<&str, &str> = old.metadata.iter().collect();
        let old_speakers: HashMap<&str, &Record> =
            old.speakers.iter().filter_map(|speaker| Some((speaker.get("id")?, speaker))).collect();
        let carried = Vec::from_iter(self.keys_of_format_2(&old, true));
        for same_table in carried.chunk_by(|a, b| (a.0, a.2) == (b.0, b.2)) {
            let (role, _, table) = same_table[0];
            let source = format!("{FROM_TABLE}{table}");
            let keys = || same_table.iter().map(|&(_, key, _)| key);
            if role == TableRole::Texts {
                let values = keys().filter_map(|key| Some((key, (*old_values.get(key)?).into())));
                describe_text(text, (values.collect(), source));
            } else {
                describe_speakers(text, &source, |id| {
                    let value = |key| Some((key, old_speakers.get(id)?.get(key)?));
                    keys().filter_map(value).collect()
                });
            }
        }
    }
}

/// The role, key and table of each key that a provenance says came from a table.
fn table_keys(provenance: &str) -> impl Iterator<Item = (TableRole, &str, &str)> {
    record::pairs(provenance).filter_map(|(entry, source)| {
        let (key, table) =
            (entry.strip_prefix(provenance::SOURCE)?, source.strip_prefix(FROM_TABLE)?);
        Some(match key.strip_prefix(SPEAKER) {
            Some(key) => (TableRole::Speakers, key, table),
            None => (TableRole::Texts, key, table),
        })
    })
}

/// The role and name of each table that gave a key to the text with this provenance.
pub(crate) fn tables_recorded_in(provenance: &str) -> impl Iterator<Item = (TableRole, &str)> {
    table_keys(provenance).map(|(role, _, table)| (role, table))
}

fn filtered(record: &Record, keeps: impl Fn(&str) -> bool) -> Record {
    let mut kept = Record::default();
    for (key, value) in record.iter().filter(|(key, _)| keeps(key)) {
        kept.push(key, value);
    }
    kept
}

fn own_metadata_as_json(text: &Text) -> String {
    let own = OwnMetadata {
        keys: text.metadata.packed().to_owned(),
        speakers: text.speakers.iter().map(|speaker| speaker.packed().to_owned()).collect(),
        provenance: filtered(&text.provenance, is_about_metadata).packed().to_owned(),
    };
    serde_json::to_string(&own).expect("strings can be written as JSON")
}

/// Gives a text back the metadata that it had before any overlay.
fn take_off(text: &mut Text) {
    let stored = text.provenance.get(OWN_METADATA);
    let Some(own) = stored.and_then(|json| serde_json::from_str::<OwnMetadata>(json).ok()) else {
        return;
    };
    text.metadata = Record::from_packed(&own.keys);
    text.speakers = own.speakers.iter().map(|speaker| Record::from_packed(speaker)).collect();
    text.provenance =
        filtered(&text.provenance, |key| key != OWN_METADATA && !is_about_metadata(key));
    for (key, value) in record::pairs(&own.provenance) {
        text.provenance.push(key, value);
    }
}

/// Sets many keys in one pass over the record. An empty value removes its key.
fn overwrite(record: &mut Record, values: &[(impl AsRef<str>, impl AsRef<str>)]) {
    if values.is_empty() {
        return;
    }
    let replaced: HashSet<&str> = values.iter().map(|(key, _)| key.as_ref()).collect();
    *record = filtered(record, |key| !replaced.contains(key));
    for (key, value) in values.iter().filter(|(_, value)| !value.as_ref().is_empty()) {
        record.push(key.as_ref(), value.as_ref());
    }
}

fn note_source<'k>(
    text: &mut Text,
    role: TableRole,
    keys: impl Iterator<Item = &'k str>,
    source: &str,
) {
    let prefix = if role == TableRole::Speakers { SPEAKER } else { "" };
    let entries = keys.map(|key| (format!("{}{prefix}{key}", provenance::SOURCE), source));
    overwrite(&mut text.provenance, &Vec::from_iter(entries));
}

/// A `date` also sets `year`, unless the layer has one.
fn describe_text(text: &mut Text, (mut values, source): Layer<'_>) {
    let value_of = |wanted: &str| values.iter().find(|(key, _)| *key == wanted);
    if value_of("year").is_none()
        && let Some(year) = value_of("date").and_then(|(_, date)| year_of(date))
    {
        values.insert(0, ("year", year.to_string().into()));
    }
    overwrite(&mut text.metadata, &values);
    note_source(text, TableRole::Texts, values.iter().map(|&(key, _)| key), &source);
}

/// Gives each speaker the keys that `values_of` has for their id. One who has no record gets one.
fn describe_speakers<'v>(
    text: &mut Text,
    source: &str,
    values_of: impl Fn(&str) -> Vec<(&'v str, &'v str)>,
) {
    let without_record = text.provenance.get(provenance::NO_RECORD).unwrap_or("").to_owned();
    let mut still_without = Vec::new();
    for id in several::split(&without_record).filter(|id| !id.is_empty()) {
        if values_of(id).is_empty() {
            still_without.push(id);
        } else {
            let mut speaker = Record::default();
            speaker.push("id", id);
            text.speakers.push(speaker);
        }
    }
    let still_without = several::join(still_without);
    if still_without != without_record {
        text.provenance.set(provenance::NO_RECORD, &still_without);
    }
    let mut keys = BTreeSet::new();
    for speaker in &mut text.speakers {
        let mut values = values_of(speaker.get("id").unwrap_or(""));
        for (key, value) in &mut values {
            if *key == "sex" && classification::sex(value) != "unknown" {
                *value = classification::sex(value);
            }
            keys.insert(*key);
        }
        overwrite(speaker, &values);
    }
    note_source(text, TableRole::Speakers, keys.into_iter(), source);
}

/// Lists in a text's provenance the speakers whom its utterances name, and who have no record.
pub(crate) fn note_speakers_without_record(batch: &mut Batch, number: usize) {
    let text = &batch.texts[number];
    let mut ids = batch.speaker_ids(text.regions.start as usize..text.regions.end as usize);
    for id in text.speakers.iter().filter_map(|speaker| speaker.get("id")) {
        ids.remove(id);
    }
    let ids = several::join(ids);
    batch.texts[number].provenance.set(provenance::NO_RECORD, &ids);
}

#[cfg(test)]
mod tests {
    use std::path::Path;

    use super::*;

    fn text_of_format_2() -> Text {
        Text {
            id: "a".into(),
            metadata: Record::from_packed("title\0Ebb\0level\0B1\0class\x007A\0"),
            speakers: vec![Record::from_packed("id\0p\0age\x009\0")],
            provenance: Record::from_packed(
                "source.level\0the table m.csv\0source.class\0the table m.csv\0\
                 source.speaker.age\0the table s.csv\0",
            ),
            ..Text::default()
        }
    }

    #[test]
    fn keys_of_format_2_outlast_their_file_until_their_table_is_given() {
        let lost =
            [(TableRole::Speakers, "s.csv".to_owned()), (TableRole::Texts, "m.csv".to_owned())];
        let old = text_of_format_2();
        let mut text = Text { id: "a".into(), ..Text::default() };
        text.metadata.push("title", "Ebb");
        text.provenance.push(provenance::NO_RECORD, "p");
        let overlay = Overlay::new(Vec::new(), lost.to_vec());
        overlay.carry_over(&mut text, old.clone());
        overlay.apply(&mut text, "a", None);
        assert_eq!((&text.metadata, &text.speakers), (&old.metadata, &old.speakers));
        assert!(!overlay.has_superseded_keys(text.clone()));

        let names = (Path::new("m.csv"), "m.csv");
        let table = KeyedTable::parse(TableRole::Texts, names, b"id,level\na,C2\n", &[]).unwrap();
        let overlay = Overlay::new(vec![table], lost[..1].to_vec());
        assert!(overlay.has_superseded_keys(text.clone()));
        overlay.apply(&mut text, "a", None);
        assert_eq!(Vec::from_iter(text.metadata.iter()), [("title", "Ebb"), ("level", "C2")]);
        assert_eq!(text.speakers, old.speakers);
    }
}
