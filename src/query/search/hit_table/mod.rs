//! A saved concordance as a choice of hits, with the codes that were added to it.

mod wording;

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use foldhash::HashMap;

use crate::corpus::{Span, several};
use crate::error::{Error, Problem, Result};
use crate::index::{Index, TextAt};
use crate::input::table::{Row, Table, fault};
use crate::note::{Note, NoteCode};
use crate::query::keys::Key;
use crate::query::{Concordancer, Context, Found};
use crate::render::Style;
use crate::support::words::counted;
use crate::text::fold::fold_case;

/// A concordance that was saved as a workbook, CSV or TSV, and perhaps thinned and coded since.
///
/// Its columns `text`, `start` and `end` name the hits, and the others are keys.
#[derive(Clone, Debug)]
pub struct HitTable(Source);

#[derive(Clone, Debug)]
enum Source {
    File(PathBuf),
    Read(Arc<Table>),
}

impl HitTable {
    /// The table in a file, which is read each time that it is used.
    pub fn file(path: impl Into<PathBuf>) -> HitTable {
        HitTable(Source::File(path.into()))
    }

    /// The table in `bytes`. Messages call it `name`.
    pub fn parse(name: &str, bytes: &[u8]) -> Result<HitTable> {
        Ok(HitTable(Source::Read(Arc::new(Table::parse(Path::new(name), bytes)?))))
    }

    pub(crate) fn path(&self) -> &Path {
        match &self.0 {
            Source::File(path) => path,
            Source::Read(table) => &table.path,
        }
    }

    /// Finds each row's hit in the index.
    pub(crate) fn bind(&self, index: &Index, notes: &mut Vec<Note>) -> Result<SavedHits> {
        match &self.0 {
            Source::File(path) => SavedHits::new(index, &Table::read(path)?, notes),
            Source::Read(table) => SavedHits::new(index, table, notes),
        }
    }
}

pub(crate) struct SavedHits {
    /// In order, and each once.
    pub hits: Vec<Found>,
    /// Each other column's name, and its value for each hit.
    pub columns: Vec<(String, Vec<String>)>,
}

const PLACE: [&str; 3] = ["text", "start", "end"];
/// What a concordance says of a hit. Two rows for one hit may differ in these.
const SHOWN: [&str; 5] = ["left", "match", "right", "tokens", "turns"];

fn column_of(table: &Table, name: &str) -> Option<usize> {
    table.header.cells.iter().position(|cell| cell.eq_ignore_ascii_case(name))
}

/// Without the apostrophe that keeps a cell of CSV from being a formula.
fn unguarded(cell: &str) -> &str {
    cell.strip_prefix('\'')
        .filter(|rest| rest.trim_start().starts_with(['=', '+', '-', '@']))
        .unwrap_or(cell)
}

impl SavedHits {
    fn new(index: &Index, table: &Table, notes: &mut Vec<Note>) -> Result<SavedHits> {
        notes.extend(table.warnings.iter().map(|warning| {
            Note::new(
                NoteCode::TableWarning,
                format!("{}: {}", table.path.display(), warning.cause),
            )
        }));
        let mut finder = RowFinder::new(index, table)?;
        let mut rows = Vec::new();
        let mut problems = Vec::new();
        for row in &table.rows {
            index.monitor().check()?;
            match finder.hit(row)? {
                Ok(found) => rows.push((found, row)),
                Err(cause) => problems.push(Problem {
                    line: row.line,
                    ..Problem::error("uncoded", &table.path, format!("row {}: {cause}", row.line))
                }),
            }
        }
        rows.sort_by_key(|&(found, _)| found);
        let names = table.header.cells.iter().enumerate();
        let is_among =
            |name: &str, names: &[&str]| names.iter().any(|known| known.eq_ignore_ascii_case(name));
        let names: Vec<_> =
            names.filter(|(_, name)| !name.is_empty() && !is_among(name, &PLACE[1..])).collect();
        let all = rows.len();
        rows.dedup_by(|(found, row), (kept, first)| {
            let differs = |&&(column, name): &&(usize, &String)| {
                !is_among(name, &SHOWN)
                    && fold_case(row.cell(column)) != fold_case(first.cell(column))
            };
            if let Some((_, name)) = names.iter().find(differs).filter(|_| found == kept) {
                let cause = format!(
                    "row {} is the same hit as row {}, with another `{name}`",
                    row.line, first.line
                );
                problems.push(Problem {
                    line: row.line,
                    ..Problem::error("uncoded", &table.path, cause)
                });
            }
            found == kept
        });
        if !problems.is_empty() {
            let message = format!(
                "{} of the table cannot be used, so nothing was counted. Mend or delete each; if the index has changed, use the one that the table was saved from",
                counted(problems.len() as u64, "row")
            );
            return Err(Error::Input { message, problems });
        }
        if rows.len() < all {
            notes.push(Note::new(
                NoteCode::RepeatedHits,
                format!(
                    "the table repeats a hit in {}; each hit counts once",
                    counted((all - rows.len()) as u64, "row")
                ),
            ));
        }
        let column = |(column, name): (usize, &String)| {
            // People type `Yes` and `yes` for one code, and a condition finds both.
            let mut spellings: HashMap<String, &str> = HashMap::default();
            let cells = rows.iter().map(|(_, row)| unguarded(row.cell(column)));
            let alike = cells.map(|cell| {
                (*spellings.entry(fold_case(cell).into_owned()).or_insert(cell)).to_owned()
            });
            (name.clone(), alike.collect())
        };
        Ok(SavedHits {
            columns: names.into_iter().map(column).collect(),
            hits: rows.iter().map(|&(found, _)| found).collect(),
        })
    }

    pub fn code(&self, hit: Found, column: usize) -> Option<&str> {
        Some(&self.columns[column].1[self.hits.binary_search(&hit).ok()?])
    }

    /// The column of this name. One that only repeats a key of the index is that key, which has words too.
    pub fn column(&self, index: &Index, name: &str) -> Result<Option<usize>> {
        let plain = |name: &str| fold_case(name).replace(' ', "_");
        let Some(column) = self.columns.iter().position(|(known, _)| plain(known) == plain(name))
        else {
            return Ok(None);
        };
        let Ok(key) = Key::named(index, name) else { return Ok(Some(column)) };
        let mut cells = self.columns[column].1.iter();
        for hits in self.hits.chunk_by(|a, b| a.at.segment == b.at.segment) {
            let mut reader = key.reader(index, hits[0].at.segment)?;
            for (hit, cell) in hits.iter().zip(&mut cells) {
                let value =
                    reader.at_hit(hit.at.text, hit.span.start, hit.event)?.unwrap_or_default();
                if fold_case(&several::shown(&value)) != fold_case(cell) {
                    return Ok(Some(column));
                }
            }
        }
        Ok(None)
    }
}

/// Why a row names no hit.
type Misfit = String;

struct RowFinder<'a> {
    index: &'a Index,
    place: [usize; 3],
    matched: Option<usize>,
    speaker: Option<usize>,
    texts: HashMap<&'a str, TextAt>,
    concordancer: Concordancer<'a>,
    events_taken: BTreeSet<Found>,
}

impl<'a> RowFinder<'a> {
    fn new(index: &'a Index, table: &Table) -> Result<RowFinder<'a>> {
        let mut place = [0; 3];
        for (column, name) in place.iter_mut().zip(PLACE) {
            *column = column_of(table, name).ok_or_else(|| {
                let cause = format!("the header has no column `{name}`. A table of hits keeps the columns text, start and end of a saved concordance");
                fault(&table.path, table.header.line, cause)
            })?;
        }
        Ok(RowFinder {
            index,
            place,
            matched: column_of(table, "match"),
            speaker: column_of(table, "speaker"),
            texts: index.text_ids()?.into_iter().collect(),
            concordancer: Concordancer::new(index, Style::default()),
            events_taken: BTreeSet::new(),
        })
    }

    fn hit(&mut self, row: &Row) -> Result<std::result::Result<Found, Misfit>> {
        let [id, start, end] = self.place.map(|column| unguarded(row.cell(column)));
        let Some((start, end)) = wording::whole_number(start)
            .zip(wording::whole_number(end))
            .filter(|(start, end)| start <= end)
        else {
            return Ok(Err(format!(
                "expected two positions in `start` and `end`, and found `{start}` and `{end}`"
            )));
        };
        let Some(at) = self.text(id) else { return Ok(Err(format!("no text has the id `{id}`"))) };
        let passages = self.concordancer.passages(at.segment)?;
        let text = passages.texts.span(at.text);
        let span = Span::new(text.start.saturating_add(start), text.start.saturating_add(end));
        if end > text.len()
            || start < end && !passages.asides.stream_at(text, span.start).contains(span)
        {
            return Ok(Err(format!(
                "{id} has no hit from {start} to {end}; it has {}",
                counted(text.len().into(), "token")
            )));
        }
        let mut candidates = vec![Found { at, span, event: None }];
        if span.is_empty() {
            candidates = passages
                .events_at(at.text, span.start)
                .into_iter()
                .map(|event| Found { at, span, event: Some(event) })
                .collect();
            // Like events may stand side by side, and each row takes the next.
            candidates.sort_by_key(|found| self.events_taken.contains(found));
        }
        let cell = |column: Option<usize>| {
            column.map(|column| unguarded(row.cell(column))).filter(|cell| !cell.is_empty())
        };
        let mut there = "no event".to_owned();
        for found in candidates {
            let Some(saved) = cell(self.matched).or(found.event.map(|_| "")) else {
                return Ok(Ok(found));
            };
            let line = self.concordancer.excerpt(found, Context::Tokens(0))?;
            let is_of_speaker = found.event.is_none()
                || cell(self.speaker).is_none_or(|speaker| speaker == line.speaker);
            let matched = line.into_hit().matched;
            if is_of_speaker && (saved.is_empty() || wording::fits(saved, &matched)) {
                self.events_taken.extend(found.event.map(|_| found));
                return Ok(Ok(found));
            }
            there = format!("`{matched}`");
        }
        Ok(Err(format!(
            "the match is `{}`, but {id} has {there} from {start} to {end}",
            cell(self.matched).unwrap_or("")
        )))
    }

    /// A spreadsheet may have made a number of an id such as `007`.
    fn text(&self, id: &str) -> Option<TextAt> {
        self.texts.get(id).copied().or_else(|| {
            let number = id.parse::<f64>().ok();
            let mut alike = self
                .texts
                .iter()
                .filter(|(known, _)| number.is_some() && known.parse().ok() == number)
                .map(|(_, &at)| at);
            alike
                .next()
                .filter(|_| alike.next().is_none())
                .or_else(|| self.index.find_texts(&[id]).ok()?.pop())
        })
    }
}
