//! The user's own tables of texts and of speakers, whose columns add or replace metadata keys.

use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use foldhash::HashMap;

use crate::corpus::period::year_of;
use crate::corpus::schemes::classification;
use crate::corpus::{Batch, Record, Text, provenance, record, several};
use crate::error::{Problem, Result};
use crate::input::file_stem;
use crate::input::table::{Table, fault};
use crate::text::fold::{fold_case, to_nfc};

/// What the provenance of a key from a table starts with.
const FROM_TABLE: &str = "the table ";
const SPEAKER: &str = "speaker.";
/// What a column of ids is called.
const ID_COLUMNS: [&str; 8] =
    ["id", "text", "text_id", "doc_id", "file", "filename", "speaker", "speaker.id"];
/// Names that results already use for a text's own id and sizes.
pub(crate) const TAKEN: [&str; 4] = ["id", "text", "tokens", "words"];

#[derive(Default)]
pub(crate) struct MetadataTables {
    of_texts: Vec<KeyedTable>,
    of_speakers: Vec<KeyedTable>,
}

struct KeyedTable {
    table: Table,
    /// The key of each column. That of the first is not used.
    keys: Vec<String>,
    /// Each row's number by its id, as written and without case. The header is after the last row.
    exact: HashMap<String, usize>,
    folded: HashMap<String, Option<usize>>,
    is_used: Vec<AtomicBool>,
    source: String,
}

impl KeyedTable {
    fn read(path: &Path, of_speakers: bool) -> Result<KeyedTable> {
        let mut table = Table::read(path)?;
        drop_row_numbers(&mut table);
        if table.rows.is_empty() {
            table.warnings.push(Problem::warning(
                "empty-table",
                path,
                "the table has no rows under its header",
            ));
        }
        let mut keys = vec![String::new()];
        for name in &table.header.cells[1..] {
            let key = name
                .to_lowercase()
                .split_whitespace()
                .collect::<Vec<_>>()
                .join("_")
                .replace(['=', ',', '!'], "_");
            let key = if of_speakers { key.trim_start_matches(SPEAKER) } else { &key };
            let key = if TAKEN.contains(&key) { format!("table.{key}") } else { key.to_owned() };
            if !key.is_empty() && keys.contains(&key) {
                return Err(fault(
                    path,
                    table.header.line,
                    format!("two columns are called `{key}`"),
                ));
            }
            keys.push(key);
        }
        super::table_values::normalise(&mut table, &keys)?;
        let mut exact = HashMap::default();
        let mut folded = HashMap::default();
        for (number, row) in table.rows.iter().chain([&table.header]).enumerate() {
            let id = row.cell(0).trim_start_matches('#').replace('\\', "/");
            let first = *exact.entry(id.clone()).or_insert(number);
            if first == number {
                folded
                    .entry(fold_case(&id).into_owned())
                    .and_modify(|only| *only = None)
                    .or_insert(Some(number));
            } else if number < table.rows.len()
                && !id.is_empty()
                && table.rows[first].cells != row.cells
            {
                return Err(fault(
                    path,
                    row.line,
                    format!(
                        "`{id}` has another row on line {}, with other values",
                        table.rows[first].line
                    ),
                ));
            }
        }
        let is_used = (0..=table.rows.len()).map(|_| AtomicBool::new(false)).collect();
        let source = format!("{FROM_TABLE}{}", path.file_name().unwrap_or_default().display());
        Ok(KeyedTable { table, keys, exact, folded, is_used, source })
    }

    /// The keys and values of the row for the first of `names` that has one.
    fn values(&self, names: &[&str]) -> Vec<(&str, &str)> {
        let exact = names.iter().find_map(|name| self.exact.get(*name).copied());
        let Some(number) = exact.or_else(|| {
            names.iter().find_map(|name| *self.folded.get(fold_case(name).as_ref())?)
        }) else {
            return Vec::new();
        };
        self.is_used[number].store(true, Relaxed);
        let cells = self.table.rows.get(number).map_or(&[][..], |row| &row.cells);
        let pairs = self.keys.iter().zip(cells).skip(1).filter(|(_, value)| !value.is_empty());
        pairs.map(|(key, value)| (key.as_str(), value.as_str())).collect()
    }

    fn problems(&self, kind: &str) -> Result<Vec<Problem>> {
        let Table { path, header, rows, warnings } = &self.table;
        if self.is_used[rows.len()].load(Relaxed) {
            let cause = format!(
                "`{}` is a {kind}, so the table seems to have no header. Put a row of names above it",
                header.cell(0)
            );
            return Err(fault(path, header.line, cause));
        }
        let is_unused = |row: &&crate::input::table::Row| {
            !self
                .exact
                .get(&row.cell(0).trim_start_matches('#').replace('\\', "/"))
                .is_some_and(|&first| self.is_used[first].load(Relaxed))
        };
        let unused = rows.iter().filter(is_unused).map(|row| Problem {
            line: row.line,
            ..Problem::warning(
                "unused-row",
                path,
                format!(
                    "the row for `{}` fits no {kind}; the first column must be the id",
                    row.cell(0)
                ),
            )
        });
        Ok(warnings.iter().cloned().chain(unused).collect())
    }
}

/// R and pandas write their row numbers as a first column with no name, before that of the ids.
fn drop_row_numbers(table: &mut Table) {
    let names_ids = ID_COLUMNS.iter().any(|name| table.header.cell(1).eq_ignore_ascii_case(name));
    let is_numbered = table.rows.iter().all(|row| row.cell(0).parse::<u64>().is_ok());
    if table.header.cell(0).is_empty() && names_ids && is_numbered {
        for row in table.rows.iter_mut().chain([&mut table.header]) {
            row.cells.remove(0);
        }
    }
}

impl MetadataTables {
    pub fn read(
        of_texts: &[impl AsRef<Path>],
        of_speakers: &[impl AsRef<Path>],
    ) -> Result<MetadataTables> {
        Ok(MetadataTables {
            of_texts: of_texts
                .iter()
                .map(|path| KeyedTable::read(path.as_ref(), false))
                .collect::<Result<_>>()?,
            of_speakers: of_speakers
                .iter()
                .map(|path| KeyedTable::read(path.as_ref(), true))
                .collect::<Result<_>>()?,
        })
    }

    pub fn is_empty(&self) -> bool {
        self.of_texts.is_empty() && self.of_speakers.is_empty()
    }

    /// Gives a text of the batch, and its speakers, the keys of their rows.
    pub fn apply(&self, batch: &mut Batch, number: usize) {
        for table in &self.of_texts {
            let text = &mut batch.texts[number];
            let path = to_nfc(&text.origin.path).into_owned();
            let id = text.id.clone();
            // The longest tail of the path comes first, since two folders may have files of one name.
            let tails = path.match_indices('/').map(|(slash, _)| &path[slash + 1..]);
            let names: Vec<&str> =
                [id.as_str(), &path].into_iter().chain(tails).chain([file_stem(&path)]).collect();
            let values = table.values(&names);
            let year = values
                .iter()
                .find(|(key, _)| *key == "date")
                .and_then(|(_, date)| year_of(date))
                .map(|year| year.to_string());
            for (key, value) in year.as_deref().map(|year| ("year", year)).into_iter().chain(values)
            {
                text.metadata.set(key, value);
                text.provenance.set(&format!("{}{key}", provenance::SOURCE), &table.source);
            }
        }
        for table in &self.of_speakers {
            let mut sources = std::collections::BTreeSet::new();
            edit_speakers(batch, number, |id, speaker| {
                for (key, value) in table.values(&[id]) {
                    let sex = Some(classification::sex(value))
                        .filter(|&sex| key == "sex" && sex != "unknown");
                    speaker.set(key, sex.unwrap_or(value));
                    sources.insert(key);
                }
            });
            for key in sources {
                batch.texts[number]
                    .provenance
                    .set(&format!("{}{SPEAKER}{key}", provenance::SOURCE), &table.source);
            }
        }
    }

    /// Gives a text that was read anew the keys that tables gave its `old` self.
    pub fn carry_over(batch: &mut Batch, number: usize, old: &Text) {
        let from_tables =
            old.provenance.iter().filter(|(_, source)| source.starts_with(FROM_TABLE));
        for (stated, source) in from_tables {
            let Some(key) = stated.strip_prefix(provenance::SOURCE) else { continue };
            batch.texts[number].provenance.set(stated, source);
            let Some(key) = key.strip_prefix(SPEAKER) else {
                batch.texts[number].metadata.set(key, old.metadata.get(key).unwrap_or(""));
                continue;
            };
            let values: HashMap<&str, &str> = old
                .speakers
                .iter()
                .filter_map(|speaker| speaker.get("id").zip(speaker.get(key)))
                .collect();
            edit_speakers(batch, number, |id, speaker| {
                values.get(id).into_iter().for_each(|value| speaker.set(key, value))
            });
        }
    }

    /// Warnings on rows that fitted nothing, once every text has been offered its row.
    pub fn problems(&self) -> Result<Vec<Problem>> {
        let of_texts = self.of_texts.iter().map(|table| table.problems("text"));
        let all = of_texts.chain(self.of_speakers.iter().map(|table| table.problems("speaker")));
        Ok(all.collect::<Result<Vec<_>>>()?.concat())
    }
}

/// Calls `edit` on each speaker's record. One who has none gets one, if `edit` gives it a key.
fn edit_speakers(batch: &mut Batch, number: usize, mut edit: impl FnMut(&str, &mut Record)) {
    for id in without_record(batch, number) {
        let mut speaker = Record::default();
        edit(&id, &mut speaker);
        if !speaker.packed().is_empty() {
            speaker.push("id", &id);
            batch.texts[number].speakers.push(speaker);
        }
    }
    for speaker in &mut batch.texts[number].speakers {
        let id = record::get(speaker.packed(), "id").unwrap_or("").to_owned();
        edit(&id, speaker);
    }
    note_speakers_without_record(batch, number);
}

fn without_record(batch: &Batch, number: usize) -> Vec<String> {
    let text = &batch.texts[number];
    let mut ids = batch.speaker_ids(text.regions.start as usize..text.regions.end as usize);
    for id in text.speakers.iter().filter_map(|speaker| speaker.get("id")) {
        ids.remove(id);
    }
    ids.into_iter().map(str::to_owned).collect()
}

pub(crate) fn note_speakers_without_record(batch: &mut Batch, number: usize) {
    let ids = several::join(without_record(batch, number));
    batch.texts[number].provenance.set(provenance::NO_RECORD, &ids);
}
