//! A saved concordance as a choice of hits, with the codes that were added to it.
//!
//! `placing.rs` finds each row's hit, also after its text has changed, and `columns.rs` tells the
//! user's codes from what the index has itself. This file joins the two, and reports on both.

mod alignment;
mod candidates;
mod columns;
mod context;
mod own_work;
mod placing;
mod provenance;
mod text_ids;
mod text_letters;
mod typed_values;
mod wording;

use std::borrow::Cow;
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use foldhash::HashMap;

use crate::corpus::Span;
use crate::error::{Error, Problem, Result};
use crate::index::Index;
use crate::input::Bytes;
use crate::input::table::{Row, Table, fault};
use crate::note::{Note, NoteCode};
use crate::query::keys::Key;
use crate::query::{Context, Found, Hit};
use crate::support::words::{counted, grouped};
use crate::text::fold::fold_case;
use columns::{CONCORDANCE, ColumnRole, KeyComparison, SavedColumn, plain_name};
use context::SavedLine;
use placing::{Placer, SavedRow};
use provenance::Provenance;
use text_ids::TextIds;
use wording::{unguarded, whole_number};

const PLACE: [&str; 3] = ["text", "start", "end"];
/// How a concordance words a hit. Two rows for one hit may differ in these.
const SHOWN: [&str; 5] = ["left", "match", "right", "tokens", "turns"];
/// A note lists this many rows or texts, and counts the rest.
const MOST_LISTED: usize = 10;

/// A concordance that was saved as a workbook, CSV or TSV, and perhaps thinned and coded since.
///
/// Its columns `text`, `start` and `end` name the hits, and the others are keys. Where it has
/// `left`, `match` and `right`, each row is checked against them, and a hit that has moved is found
/// again by that wording.
#[derive(Clone, Debug)]
pub struct HitTable(TableSource);

#[derive(Clone, Debug)]
enum TableSource {
    File(PathBuf),
    Loaded(Arc<LoadedTable>),
}

#[derive(Debug)]
struct LoadedTable {
    table: Table,
    provenance: Provenance,
}

impl HitTable {
    /// The table in a file, which is read each time that it is used.
    pub fn file(path: impl Into<PathBuf>) -> HitTable {
        HitTable(TableSource::File(path.into()))
    }

    /// The table in `bytes`. Messages call it `name`.
    pub fn parse(name: &str, bytes: &[u8]) -> Result<HitTable> {
        Ok(HitTable(TableSource::Loaded(Arc::new(LoadedTable::parse(Path::new(name), bytes)?))))
    }

    pub(crate) fn path(&self) -> &Path {
        match &self.0 {
            TableSource::File(path) => path,
            TableSource::Loaded(loaded) => &loaded.table.path,
        }
    }

    /// Finds each row's hit in the index. A row with no sure place is an error, unless `skips_lost`.
    pub(crate) fn bind(
        &self,
        index: &Index,
        skips_lost: bool,
        notes: &mut Vec<Note>,
    ) -> Result<SavedHits> {
        match &self.0 {
            TableSource::File(path) => {
                let bytes = Bytes::open(path).map_err(Error::io(path))?;
                LoadedTable::parse(path, &bytes)?.bind(index, skips_lost, notes)
            }
            TableSource::Loaded(loaded) => loaded.bind(index, skips_lost, notes),
        }
    }
}

pub(crate) struct SavedHits {
    /// In order, and each once.
    pub hits: Vec<Found>,
    /// All but `start` and `end`.
    pub columns: Vec<SavedColumn>,
    /// Whether a concordance's own column, or one that was saved from a key, differs from the index.
    differs_from_index: bool,
}

impl SavedHits {
    pub fn code(&self, hit: Found, column: usize) -> Option<&str> {
        Some(&self.columns[column].cells[self.hits.binary_search(&hit).ok()?])
    }

    /// The column of this name, unless it was saved from a key or a slot, which the index answers for.
    pub fn column(&self, name: &str) -> Option<usize> {
        let name = plain_name(name);
        self.columns
            .iter()
            .position(|column| column.role != ColumnRole::Index && plain_name(&column.name) == name)
    }

    /// The names of the columns that the table has beyond a concordance's own, less any of `named`.
    pub fn added_columns(&self, named: &[String]) -> Vec<String> {
        let named = BTreeSet::from_iter(named.iter().map(|name| plain_name(name)));
        let added = self.columns.iter().filter(|column| {
            column.role != ColumnRole::Concordance && !named.contains(&plain_name(&column.name))
        });
        added.map(|column| column.name.clone()).collect()
    }
}

/// A row that has its hit.
struct PlacedRow<'t> {
    found: Found,
    row: &'t Row,
    /// The hit's present line, if it is no longer where the row says.
    moved: Option<Box<Hit>>,
}

impl LoadedTable {
    fn parse(path: &Path, bytes: &[u8]) -> Result<LoadedTable> {
        Ok(LoadedTable { table: Table::parse(path, bytes)?, provenance: Provenance::of(bytes) })
    }

    fn bind(&self, index: &Index, skips_lost: bool, notes: &mut Vec<Note>) -> Result<SavedHits> {
        let table = &self.table;
        let name = table.path.display();
        for warning in &table.warnings {
            notes.push(Note::new(NoteCode::TableWarning, format!("{name}: {}", warning.cause)));
        }
        columns::refuse_repeated_names(table)?;
        let mut problems = Vec::new();
        let mut rows = self.place_rows(index, skips_lost, &mut problems, notes)?;
        self.drop_repeats(&mut rows, &mut problems, notes);
        problems.sort_by_key(|problem| problem.line);
        if !problems.is_empty() {
            let count = counted(problems.len() as u64, "row");
            if !skips_lost {
                let message = format!(
                    "{count} of the table cannot be used, so nothing was counted. Mend or delete each, or leave them out with the option `skip-lost`"
                );
                return Err(Error::Input { message, problems });
            }
            let lines = listed(problems.iter().map(|problem| problem.line.to_string()));
            let message = format!(
                "left out because their hits could not be found again: {count} of the table ({lines})"
            );
            notes.push(Note::new(NoteCode::HitsLost, message));
        }
        if table.rows.is_empty() {
            notes.push(Note::new(NoteCode::EmptyTable, format!("{name} has a header but no rows")));
        }
        if let Some(fingerprint) = &self.provenance.fingerprint
            && *fingerprint != index.fingerprint()?
        {
            let message = format!(
                "the index has changed since {name} was saved, so rates may be over texts that were never searched"
            );
            notes.push(Note::new(NoteCode::IndexChanged, message));
        }
        self.with_columns(index, &rows, notes)
    }

    fn problem(&self, code: &'static str, row: &Row, cause: String) -> Problem {
        Problem { line: row.line, ..Problem::error(code, &self.table.path, cause) }
    }

    /// The rows that have a place, in the order of their hits. The others go to `problems`.
    fn place_rows(
        &self,
        index: &Index,
        skips_lost: bool,
        problems: &mut Vec<Problem>,
        notes: &mut Vec<Note>,
    ) -> Result<Vec<PlacedRow<'_>>> {
        let (rows, saved) = self.saved_rows(problems)?;
        let (placer, ids) = (Placer::new(index, skips_lost), TextIds::new(index)?);
        let mut placed = Vec::new();
        let mut renamings = BTreeSet::new();
        for ((row, saved), placement) in
            rows.into_iter().zip(&saved).zip(placer.place(&saved, &ids)?)
        {
            let found = match placement {
                Ok(found) => found,
                Err(misfit) => {
                    let cause = format!("row {}: {}", row.line, misfit.cause(saved));
                    problems.push(self.problem(misfit.code(), row, cause));
                    continue;
                }
            };
            let text = placer.concordancer.passages(found.at.segment)?.texts.span(found.at.text);
            let span = Span::new(found.span.start - text.start, found.span.end - text.start);
            let is_renamed = ids.get(saved.id) != Some(found.at);
            let mut moved = None;
            if is_renamed || span != saved.span {
                let hit = placer.concordancer.excerpt(found, Context::Tokens(0))?.into_hit();
                if is_renamed {
                    renamings.insert(format!("{} is now {}", saved.id, hit.text));
                }
                moved = Some(Box::new(hit));
            }
            placed.push(PlacedRow { found, row, moved });
        }
        let moved = placed.iter().filter(|row| row.moved.is_some()).count() as u64;
        if moved > 0 {
            let mut message = format!(
                "the corpus has changed, and hits that moved were found again by their wording: {} of {}",
                grouped(moved),
                counted(self.table.rows.len() as u64, "row")
            );
            if !renamings.is_empty() {
                message += &format!(" ({})", listed(renamings.into_iter()));
            }
            notes.push(Note::new(NoteCode::HitsMoved, message));
        }
        placed.sort_by_key(|row| row.found);
        Ok(placed)
    }

    /// The rows that have two positions, and what each says of its hit.
    fn saved_rows(&self, problems: &mut Vec<Problem>) -> Result<(Vec<&Row>, Vec<SavedRow<'_>>)> {
        let table = &self.table;
        if let Some(name) = PLACE.iter().find(|name| table.header.position_of(name).is_none()) {
            let cause = format!(
                "the header has no column `{name}`. A table of hits keeps the columns text, start and end of a saved concordance"
            );
            return Err(fault(&table.path, table.header.line, cause));
        }
        let columns = ["text", "start", "end", "left", "match", "right", "speaker"]
            .map(|name| table.header.position_of(name));
        let (mut rows, mut saved) = (Vec::new(), Vec::new());
        for row in &table.rows {
            let [id, start, end, left, matched, right, speaker] =
                columns.map(|column| column.map_or("", |column| unguarded(row.cell(column))));
            match (whole_number(start), whole_number(end)) {
                (Some(start), Some(end)) if start <= end => {
                    let [left, right] = [left, right].map(wording::unless_rewritten);
                    let line = SavedLine { left, matched, right };
                    rows.push(row);
                    saved.push(SavedRow { id, span: Span::new(start, end), line, speaker });
                }
                _ => {
                    let cause = format!(
                        "row {}: expected two positions in `start` and `end`, and found `{start}` and `{end}`",
                        row.line
                    );
                    problems.push(self.problem("hit-without-position", row, cause));
                }
            }
        }
        Ok((rows, saved))
    }

    /// Keeps one row for each hit. If a hit's rows disagree in a code, none of them is kept.
    fn drop_repeats(
        &self,
        rows: &mut Vec<PlacedRow<'_>>,
        problems: &mut Vec<Problem>,
        notes: &mut Vec<Note>,
    ) {
        let compared: Vec<(usize, &String)> = (self.table.header.cells.iter().enumerate())
            .filter(|(_, name)| {
                let name = plain_name(name);
                !name.is_empty() && !PLACE.contains(&&*name) && !SHOWN.contains(&&*name)
            })
            .collect();
        let (mut repeats, mut disputed) = (0, BTreeSet::new());
        rows.dedup_by(|later, first| {
            if later.found != first.found {
                return false;
            }
            let (row, other) = (later.row, first.row);
            let differs =
                |column: usize| fold_case(row.cell(column)) != fold_case(other.cell(column));
            if let Some((_, name)) = compared.iter().find(|(column, _)| differs(*column)) {
                let cause = format!(
                    "row {} is the same hit as row {}, with another `{name}`",
                    row.line, other.line
                );
                problems.push(self.problem("hit-coded-twice", row, cause));
                disputed.insert(first.found);
            } else {
                repeats += 1;
            }
            true
        });
        rows.retain(|row| !disputed.contains(&row.found));
        if repeats > 0 {
            let message = format!(
                "the table repeats a hit in {}; each hit counts once",
                counted(repeats, "row")
            );
            notes.push(Note::new(NoteCode::RepeatedHits, message));
        }
    }

    fn with_columns(
        &self,
        index: &Index,
        rows: &[PlacedRow<'_>],
        notes: &mut Vec<Note>,
    ) -> Result<SavedHits> {
        let hits: Vec<Found> = rows.iter().map(|row| row.found).collect();
        let typed = typed_values::columns_with_typed_values(index, &self.table.header, rows)?;
        let mut saved =
            SavedHits { hits, columns: Vec::new(), differs_from_index: !typed.is_empty() };
        // The option `columns` puts keys straight after a concordance's own columns.
        let mut is_where_saved = self.table.header.position_of("headings").is_some();
        for (number, name) in self.table.header.cells.iter().enumerate() {
            let plain = plain_name(name);
            if name.is_empty() || PLACE[1..].contains(&&*plain) {
                continue;
            }
            let is_typed = typed.contains(&number);
            let cells = self.cells(rows, number, (!is_typed).then_some(&plain));
            let mut column = SavedColumn { name: name.clone(), cells, role: ColumnRole::Code };
            let slot = columns::slot_of(index, name);
            let is_of_concordance = CONCORDANCE.contains(&&*plain);
            if is_of_concordance {
                column.role = ColumnRole::Concordance;
                if is_typed {
                    let message = format!(
                        "the table has values in `{name}`, which differ from what a concordance of this index has there. If they are your codes, rename that column, or saving the hits again will drop them"
                    );
                    notes.push(Note::new(NoteCode::TableWarning, message));
                }
            } else if slot.is_some_and(columns::is_positional) {
                column.role = ColumnRole::Index;
            } else if let Ok(key) = Key::named(index, name) {
                let KeyComparison { differences, is_saved_key } = KeyComparison::new(
                    index,
                    &key,
                    (&saved.hits, &column),
                    is_where_saved,
                    &self.provenance,
                )?;
                if is_saved_key {
                    column.role = ColumnRole::Index;
                    saved.differs_from_index |= differences > 0;
                }
                notes.extend(key_note(name, differences, is_saved_key));
            }
            is_where_saved &= column.role != ColumnRole::Code || slot.is_some();
            saved.columns.push(column);
        }
        Ok(saved)
    }

    /// One column's cell for each row. If the column gives a hit's place, under the name `place`,
    /// it is brought up to date for a hit that has moved.
    fn cells(&self, rows: &[PlacedRow<'_>], column: usize, place: Option<&str>) -> Vec<String> {
        let is_tsv = self.table.path.extension().is_some_and(|ending| ending == "tsv");
        // People type `Yes` and `yes` for one code, and a condition finds both.
        let mut spellings: HashMap<String, String> = HashMap::default();
        let cell = |placed: &PlacedRow<'_>| {
            let cell = unguarded(placed.row.cell(column));
            let present = placed.moved.as_deref().zip(place).and_then(|(hit, name)| match name {
                "text" => Some(Cow::from(&hit.text)),
                _ => columns::citation(hit, name),
            });
            let cell: Cow<'_, str> = match present {
                Some(present) => present,
                _ if is_tsv && cell.contains(r"\\") => wording::without_tsv_escapes(cell).into(),
                _ => cell.into(),
            };
            spellings
                .entry(fold_case(&cell).into_owned())
                .or_insert_with(|| cell.to_string())
                .clone()
        };
        rows.iter().map(cell).collect()
    }
}

/// Says which of the two is used, where a column and the key of its name differ.
fn key_note(name: &str, differences: usize, is_saved_key: bool) -> Option<Note> {
    let rows = counted(differences as u64, "row");
    match (differences, is_saved_key) {
        (0, _) => None,
        (_, true) => Some(Note::new(
            NoteCode::KeyChanged,
            format!(
                "the key `{name}` has changed for {rows} of the table, and the index's values are used. If the column holds your own codes, rename it"
            ),
        )),
        (_, false) => Some(Note::new(
            NoteCode::CodeHidesKey,
            format!(
                "the table's column `{name}` is read as your own codes, in place of the index's key of that name. To use the key, rename or delete the column"
            ),
        )),
    }
}

fn listed(items: impl ExactSizeIterator<Item = String>) -> String {
    let rest = items.len().saturating_sub(MOST_LISTED) as u64;
    let list = Vec::from_iter(items.take(MOST_LISTED)).join(", ");
    if rest > 0 { format!("{list} and {} more", grouped(rest)) } else { list }
}
