//! A table as a spreadsheet or a person saves it: a workbook, or text in any encoding with any usual
//! separator, perhaps with a title above its header and empty rows in it.
//!
//! Tables of metadata, saved hits and tables of texts are all read here.

mod delimited;
mod json_lines;
mod row;
mod sheets;
#[cfg(test)]
mod tests;

use std::borrow::Cow;
use std::path::{Path, PathBuf};

use super::{encoding, workbook};
use crate::error::{Error, Problem, Result};
use row::{HIT_COLUMNS, TableUse, usual_width};
pub(crate) use row::{Row, fault, names_ids};
use sheets::{SheetLayout, SheetRows};

/// A title has at most this many rows that are as wide as the table.
const MOST_TITLE_ROWS: usize = 10;

#[derive(Clone, Debug)]
pub(crate) struct Table {
    pub path: PathBuf,
    /// Its cells are the columns' names. One may be empty only if its whole column is, or is the first.
    pub header: Row,
    /// None is longer than the header.
    pub rows: Vec<Row>,
    pub warnings: Vec<Problem>,
}

impl Table {
    /// `path` only names the table in messages.
    pub fn parse(path: &Path, bytes: &[u8]) -> Result<Table> {
        if workbook::is_workbook(bytes) {
            return Table::of_workbook(path, bytes, TableUse::Values);
        }
        let decoded = encoding::decode(bytes);
        if let Some((_, cause)) = decoded.error {
            return Err(fault(path, 1, cause));
        }
        let mut table = Table::of_delimited(path, &decoded.text, TableUse::Values)?;
        if decoded.warning.is_some() {
            let cause = "bytes that are not UTF-8 are read as Windows-1252; save the table as UTF-8 \
                if it is in another encoding";
            table.warnings.push(Problem::warning("guessed-table-encoding", path, cause));
        }
        Ok(table)
    }

    /// A workbook whose `column` holds texts. Its cells keep their line breaks.
    pub fn of_texts_in_workbook(path: &Path, bytes: &[u8], column: &str) -> Result<Table> {
        Table::of_workbook(path, bytes, TableUse::Texts(column))
    }

    /// Parses a table with a text in each row, from CSV, TSV or JSON Lines that is already decoded.
    pub fn of_texts(path: &Path, text: &str, column: &str) -> Result<Table> {
        let start = text.trim_start();
        if start.strip_prefix('[').is_some_and(|rest| rest.trim_start().starts_with('{')) {
            return Err(fault(
                path,
                1,
                "this is a JSON array; save it as JSON Lines, with an object on each line",
            ));
        }
        if !start.starts_with('{') {
            return Table::of_delimited(path, text, TableUse::Texts(column));
        }
        let (header, rows) = json_lines::read(path, &with_lf(text), TableUse::Texts(column))?;
        if header.position_of(column).is_none() {
            return Err(no_such_column(path, column, Some(&header)));
        }
        Ok(Table { path: path.to_owned(), header, rows, warnings: Vec::new() })
    }

    fn of_workbook(path: &Path, bytes: &[u8], table_use: TableUse<'_>) -> Result<Table> {
        let SheetRows { rows, layout, warnings } = sheets::choose(path, bytes, table_use)?;
        let mut table = Table::of_rows(path, rows, &layout, table_use)?;
        table.warnings.extend(warnings);
        Ok(table)
    }

    fn of_delimited(path: &Path, text: &str, table_use: TableUse<'_>) -> Result<Table> {
        let rows = delimited::rows(path, &with_lf(text), table_use)?;
        Table::of_rows(path, rows, &SheetLayout::default(), table_use)
    }

    fn of_rows(
        path: &Path,
        mut rows: Vec<Row>,
        layout: &SheetLayout,
        table_use: TableUse<'_>,
    ) -> Result<Table> {
        rows.drain(..find_header(path, &rows, table_use)?);
        layout.fill_merged_cells(&mut rows[1..]).map_err(|cause| fault(path, 1, cause))?;
        // A table need not start in a sheet's first column.
        let empty_cells = |row: &Row| row.cells.iter().take_while(|cell| cell.is_empty()).count();
        let wide_rows = rows.iter().filter(|row| row.cells.len() >= 2);
        let margin = wide_rows.map(empty_cells).min().unwrap_or(0).min(empty_cells(&rows[0]));
        for row in &mut rows {
            row.cells.drain(..margin.min(empty_cells(row)));
        }
        let header = rows.remove(0);
        rows.retain(|row| row.cells != header.cells);
        for row in &rows {
            let unnamed = (1..row.cells.len())
                .find(|&column| header.cell(column).is_empty() && !row.cell(column).is_empty());
            if let Some(column) = unnamed {
                let place = margin + column;
                let cause = format!(
                    "`{}` is in column {}, which the header on line {} does not name. Name the column, or put quotes around a value that holds the separator",
                    String::from_iter(row.cell(column).chars().take(60)),
                    layout.columns.get(place).map_or(place, |&in_sheet| in_sheet as usize) + 1,
                    header.line
                );
                return Err(fault(path, row.line, cause));
            }
        }
        let mut warnings = Vec::new();
        if let [first, second, ..] = &rows[..]
            && table_use == TableUse::Values
            && !header.cells.iter().any(|name| names_ids(name) || name == "query")
            && has_gap(&header, first)
            && !has_gap(first, second)
        {
            let cause = "this row is read as the header, though an empty row follows it; if it is a title, delete it";
            warnings.push(Problem {
                line: header.line,
                ..Problem::warning("unclear-header", path, cause)
            });
        }
        Ok(Table { path: path.to_owned(), header, rows, warnings })
    }
}

fn has_gap(above: &Row, below: &Row) -> bool {
    below.line > above.line + 1
}

/// `text` with LF at the end of each line, in place of CRLF or CR.
fn with_lf(text: &str) -> Cow<'_, str> {
    if text.contains('\r') {
        text.replace("\r\n", "\n").replace('\r', "\n").into()
    } else {
        text.into()
    }
}

/// The header is the first row that names the column of texts, or those of saved hits. Otherwise it
/// is the first that is as wide as most, unless that is a wide title. Rows above it are a title.
fn find_header(path: &Path, rows: &[Row], table_use: TableUse<'_>) -> Result<usize> {
    let width = usual_width(rows).0.max(2);
    let is_wide = |row: &Row| {
        row.cells.len() >= width && row.cells.iter().filter(|cell| !cell.is_empty()).count() >= 2
    };
    let first_wide = rows.iter().position(is_wide);
    let wide = first_wide.unwrap_or(rows.len());
    let title_end = rows.len().min(wide + MOST_TITLE_ROWS + 1);
    // A wide row is a title if names follow it after an empty row, or if it has a number in place of a name.
    let below_wide_title = |is_header: &dyn Fn(&Row) -> bool| {
        let has_number = || rows[wide].cells.iter().any(|cell| cell.parse::<u32>().is_ok());
        (wide + 1..title_end).find(|&place| {
            let is_apart =
                has_gap(&rows[place - 1], &rows[place]) || place == wide + 1 && has_number();
            is_apart && is_wide(&rows[place]) && is_header(&rows[place])
        })
    };
    match table_use {
        TableUse::Texts(column) => {
            // Further down, a cell that has the column's name is only a value.
            let top = &rows[..first_wide.map_or(rows.len(), |place| place + 1)];
            let is_header = |row: &Row| row.position_of(column).is_some();
            let header = top.iter().position(is_header).or_else(|| below_wide_title(&is_header));
            header.ok_or_else(|| no_such_column(path, column, rows.get(first_wide.unwrap_or(0))))
        }
        TableUse::Values => {
            let names_hits =
                |row: &Row| HIT_COLUMNS.iter().all(|name| row.position_of(name).is_some());
            let starts_with_ids = |row: &Row| {
                row.cells.iter().find(|cell| !cell.is_empty()).is_some_and(|name| names_ids(name))
            };
            let header = rows[..title_end].iter().position(names_hits).or_else(|| {
                let is_sure = starts_with_ids(rows.get(wide)?);
                below_wide_title(&starts_with_ids).filter(|_| !is_sure).or(first_wide)
            });
            let cause = "expected a header row and two columns or more, parted by commas, \
                semicolons or tabs";
            header.ok_or_else(|| fault(path, 1, cause))
        }
    }
}

fn no_such_column(path: &Path, column: &str, header: Option<&Row>) -> Error {
    let Some(header) = header else { return fault(path, 1, "the table is empty") };
    let names = Vec::from_iter(header.cells.iter().take(30).map(String::as_str)).join(", ");
    let names = String::from_iter(names.chars().take(400));
    fault(path, header.line, format!("no column is called `{column}`. The table has: {names}"))
}
