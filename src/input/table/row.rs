//! One row of a table, and what all the readers of tables share.

use std::borrow::Cow;
use std::collections::HashMap;
use std::path::Path;

use crate::error::{Error, Problem};
use crate::text::fold::{fold_case, to_nfc};

/// What a column of ids is called.
const ID_COLUMNS: [&str; 8] =
    ["id", "text", "text_id", "doc_id", "file", "filename", "speaker", "speaker.id"];
/// The columns by which a saved concordance names its hits.
pub(super) const HIT_COLUMNS: [&str; 3] = ["text", "start", "end"];

#[derive(Clone, Debug)]
pub(crate) struct Row {
    /// Its line in the file, from 1.
    pub line: u64,
    /// Trimmed and in NFC, without the empty ones at the end.
    pub cells: Vec<String>,
}

/// What a table is read for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum TableUse<'a> {
    /// Each cell is a value on one line, and there are two columns or more.
    Values,
    /// The column with this name holds texts, so cells keep their line breaks.
    Texts(&'a str),
}

impl Row {
    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", String::as_str)
    }

    /// The first column whose cell is `name`, or else is `name` in another case.
    pub fn position_of(&self, name: &str) -> Option<usize> {
        let name = to_nfc(name.trim());
        let folded = fold_case(&name);
        (self.cells.iter().position(|cell| *cell == name))
            .or_else(|| self.cells.iter().position(|cell| fold_case(cell) == folded))
    }

    /// Returns `None` if every cell is blank.
    pub(super) fn new<S: AsRef<str>>(
        line: u64,
        cells: impl IntoIterator<Item = S>,
        table_use: TableUse<'_>,
    ) -> Option<Row> {
        let mut cells =
            Vec::from_iter(cells.into_iter().map(|cell| clean(cell.as_ref(), table_use)));
        while cells.pop_if(|cell| cell.is_empty()).is_some() {}
        (!cells.is_empty()).then_some(Row { line, cells })
    }
}

pub(crate) fn names_ids(name: &str) -> bool {
    ID_COLUMNS.iter().any(|known| name.eq_ignore_ascii_case(known))
}

/// A cell trimmed, in NFC, and with a space for each control character that it may not keep.
pub(super) fn clean(cell: &str, table_use: TableUse<'_>) -> String {
    let is_unwanted = |c: char| c.is_control() && (c != '\n' || table_use == TableUse::Values);
    let spaced: Cow<str> = if cell.contains(is_unwanted) {
        cell.replace(is_unwanted, " ").into()
    } else {
        cell.into()
    };
    to_nfc(spaced.trim()).into_owned()
}

/// The commonest width of the rows that have two cells or more, and how many have it.
pub(super) fn usual_width(rows: &[Row]) -> (usize, usize) {
    let mut counts: HashMap<usize, usize> = HashMap::new();
    for row in rows.iter().filter(|row| row.cells.len() >= 2) {
        *counts.entry(row.cells.len()).or_default() += 1;
    }
    counts.into_iter().max_by_key(|&(width, count)| (count, width)).unwrap_or_default()
}

/// A workbook or JSON file does not store its empty cells, but a row does. This refuses a table
/// that would have far more `cells` than the `filled` ones which its file pays for.
pub(super) fn check_density(cells: usize, filled: usize) -> Result<(), String> {
    const ALWAYS_ALLOWED: usize = 4_000_000;
    const MOST_FOR_EACH_FILLED: usize = 20;
    if cells <= ALWAYS_ALLOWED.max(MOST_FOR_EACH_FILLED * filled) {
        return Ok(());
    }
    Err(format!(
        "the table is past the limit of 4 million cells for one with fewer than 1 in \
         {MOST_FOR_EACH_FILLED} of them filled; save it as CSV"
    ))
}

/// An error at a line of a table.
pub(crate) fn fault(path: &Path, line: u64, cause: impl std::fmt::Display) -> Error {
    let problem = Problem { line, ..Problem::error("bad-table", path, cause) };
    Error::Input {
        message: "the table cannot be used, so nothing was done".into(),
        problems: vec![problem],
    }
}
