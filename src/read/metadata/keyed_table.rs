//! One of the user's tables of texts or of speakers, and which of its rows describes whom.

use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use foldhash::{HashMap, HashSet};
use serde::{Deserialize, Serialize};

use super::keys::keys_of_columns;
use crate::error::{Problem, Result};
use crate::input::file_stem;
use crate::input::paths::enclosing_paths;
use crate::input::table::{Row, Table, fault, names_ids};
use crate::support::words::counted;
use crate::text::fold::{fold_case, to_nfc};

/// What the name of a speaker's key starts with.
pub(super) const SPEAKER: &str = "speaker.";

/// What the rows of a table describe.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum TableRole {
    Texts,
    Speakers,
}

pub(crate) struct KeyedTable {
    pub(super) role: TableRole,
    /// The file's name.
    pub(super) name: String,
    table: Table,
    /// The key of each column. That of the first is empty.
    keys: Vec<String>,
    /// If there are any, the table describes only the texts in these paths.
    only_for: HashSet<String>,
    /// Each row's number by its id, as written and without case. The header counts as a row after
    /// the last, so that a table with no header is noticed.
    exact: HashMap<String, usize>,
    folded: HashMap<String, Option<usize>>,
    /// For each row, whether it has a text's id. It is then not taken as a file's name.
    is_claimed: Vec<bool>,
    /// For each row, whether it has a text's id in the same case too.
    is_claimed_exactly: Vec<bool>,
    is_used: Vec<AtomicBool>,
}

fn id_of(row: &Row) -> String {
    row.cell(0).trim_start_matches('#').replace('\\', "/")
}

impl KeyedTable {
    /// `path` names the table in messages, and `name` in the texts that it describes.
    pub fn parse(
        role: TableRole,
        (path, name): (&Path, &str),
        bytes: &[u8],
        only_for: &[String],
    ) -> Result<KeyedTable> {
        let mut table = Table::parse(path, bytes)?;
        drop_row_numbers(&mut table);
        if table.rows.is_empty() {
            let cause = "the table has no rows under its header";
            table.warnings.push(Problem::warning("empty-table", path, cause));
        }
        let prefix = if role == TableRole::Speakers { SPEAKER } else { "" };
        let keys = keys_of_columns(&table, &[0], prefix)?;
        super::table_values::normalise(&mut table, &keys)?;
        let mut exact = HashMap::default();
        let mut folded = HashMap::default();
        for (number, row) in table.rows.iter().chain([&table.header]).enumerate() {
            let id = id_of(row);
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
                let line = table.rows[first].line;
                let cause = format!("`{id}` has another row on line {line}, with other values");
                return Err(fault(path, row.line, cause));
            }
        }
        Ok(KeyedTable {
            role,
            name: name.to_owned(),
            only_for: only_for.iter().cloned().collect(),
            is_claimed: vec![false; table.rows.len() + 1],
            is_claimed_exactly: vec![false; table.rows.len() + 1],
            is_used: (0..=table.rows.len()).map(|_| AtomicBool::new(false)).collect(),
            table,
            keys,
            exact,
            folded,
        })
    }

    /// Whether the table describes the texts of the file at `path`.
    pub(super) fn covers(&self, path: &str) -> bool {
        self.only_for.is_empty() || enclosing_paths(path).any(|outer| self.only_for.contains(outer))
    }

    fn row_without_case(&self, name: &str) -> Option<usize> {
        *self.folded.get(fold_case(name).as_ref())?
    }

    pub(super) fn row_with_id(&self, id: &str) -> Option<usize> {
        self.exact.get(id).copied().or_else(|| self.row_without_case(id))
    }

    /// Reserves each row that has one of these ids for that text. `texts` are all of an index's
    /// ids, each with its file's path. Any earlier use of the rows is forgotten.
    pub(super) fn claim_rows(&mut self, texts: &[(&str, &str)]) {
        self.is_claimed.fill(false);
        self.is_claimed_exactly.fill(false);
        if self.role == TableRole::Texts {
            for &(id, path) in texts {
                if self.covers(path)
                    && let Some(row) = self.row_with_id(&to_nfc(id))
                {
                    self.is_claimed[row] = true;
                    self.is_claimed_exactly[row] |= self.exact.contains_key(&*to_nfc(id));
                }
            }
        }
        self.is_used = self.is_claimed.iter().map(|&is_claimed| is_claimed.into()).collect();
    }

    /// The row of the text that the index calls `id` and its file `own_id`.
    ///
    /// That is the row with its id, or else one with its file's name that is no other text's id.
    pub(super) fn row_of_text(&self, id: &str, own_id: &str, path: &str) -> Option<usize> {
        let (id, own_id, path) = (to_nfc(id), to_nfc(own_id), to_nfc(path));
        // The longest tail of the path comes first, since two folders may have files of one name.
        let tails = path.match_indices('/').map(|(slash, _)| &path[slash + 1..]);
        let other_names = [&*path].into_iter().chain(tails).chain([&*own_id, file_stem(&path)]);
        let is_free = |&row: &usize| !self.is_claimed[row];
        // Of two texts called `a` and `A`, only the first has the row `a`.
        let is_no_others = |&row: &usize| !self.is_claimed_exactly[row];
        (self.exact.get(&*id).copied())
            .or_else(|| {
                other_names.clone().filter_map(|name| self.exact.get(name).copied()).find(is_free)
            })
            .or_else(|| self.row_without_case(&id).filter(is_no_others))
            .or_else(|| other_names.filter_map(|name| self.row_without_case(name)).find(is_free))
    }

    /// The keys and values in a row. An empty cell gives none.
    pub(super) fn values(&self, row: usize) -> impl Iterator<Item = (&str, &str)> {
        self.is_used[row].store(true, Relaxed);
        let cells = self.table.rows.get(row).map_or(&[][..], |row| &row.cells);
        let pairs = self.keys.iter().zip(cells).map(|(key, value)| (key.as_str(), value.as_str()));
        pairs.filter(|(key, value)| !key.is_empty() && !value.is_empty())
    }

    /// The table's warnings, with one for each row that described no one. `shifting_ids` are the
    /// ids that go by the order of files, each with the path of the file that has it now.
    pub(super) fn problems(&self, shifting_ids: &[(String, String)]) -> Result<Vec<Problem>> {
        let kind = if self.role == TableRole::Texts { "text" } else { "speaker" };
        let Table { path, header, rows, warnings, .. } = &self.table;
        if self.is_used[rows.len()].load(Relaxed) && !names_ids(header.cell(0)) {
            let cause = format!(
                "`{}` is a {kind}, so the table seems to have no header. Put a row of names above it",
                header.cell(0)
            );
            return Err(fault(path, header.line, cause));
        }
        let mut problems = warnings.clone();
        for row in rows.iter().filter(|row| !self.is_used[self.exact[&id_of(row)]].load(Relaxed)) {
            let id = row.cell(0);
            let cause =
                format!("the row for `{id}` fits no {kind}; the first column must be the id");
            problems
                .push(Problem { line: row.line, ..Problem::warning("unused-row", path, cause) });
        }
        problems.extend(self.on_shifting_ids(shifting_ids));
        Ok(problems)
    }

    /// One warning for all the rows that would describe other texts if a namesake came or went.
    fn on_shifting_ids(&self, shifting_ids: &[(String, String)]) -> Option<Problem> {
        let mut rows = shifting_ids.iter().filter_map(|(id, path)| {
            let row = self.table.rows.get(self.row_with_id(&to_nfc(id))?)?;
            (self.role == TableRole::Texts && self.covers(path)).then_some((row, path))
        });
        let (row, path) = rows.next()?;
        let others = match rows.count() {
            0 => String::new(),
            count => format!(" (as for {})", counted(count as u64, "more row")),
        };
        let cause = format!(
            "the row for `{}` now gives its metadata to {path}, but texts that share an id are numbered in the order of their files, so adding or removing one moves the row to another text{others}. Key the rows by path, with the file's folder and name in the first column",
            row.cell(0)
        );
        Some(Problem {
            line: row.line,
            ..Problem::warning("row-of-repeated-id", &self.table.path, cause)
        })
    }
}

/// R and pandas write their row numbers as a first column with no name, before that of the ids.
fn drop_row_numbers(table: &mut Table) {
    let is_numbered = table.rows.iter().all(|row| row.cell(0).parse::<u64>().is_ok());
    if table.header.cell(0).is_empty() && names_ids(table.header.cell(1)) && is_numbered {
        for row in table.rows.iter_mut().chain([&mut table.header]) {
            row.cells.remove(0);
        }
    }
}
