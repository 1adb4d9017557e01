//! A table as a spreadsheet or a person saves it: in any encoding, with any usual separator, and
//! perhaps with a title above its header and empty rows in it.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use super::{Bytes, encoding, workbook};
use crate::error::{Error, Problem, Result};
use crate::text::fold::to_nfc;

const SEPARATORS: [u8; 4] = [b'\t', b';', b',', b'|'];

#[derive(Clone, Debug)]
pub(crate) struct Table {
    pub path: PathBuf,
    /// Its cells are the columns' names. One may be empty only if its whole column is, or is the first.
    pub header: Row,
    /// None is empty, or longer than the header.
    pub rows: Vec<Row>,
    pub warnings: Vec<Problem>,
}

#[derive(Clone, Debug)]
pub(crate) struct Row {
    /// Its line in the file, from 1.
    pub line: u64,
    /// Trimmed and in NFC, without the empty ones at the end.
    pub cells: Vec<String>,
}

impl Row {
    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", String::as_str)
    }

    fn new<'c>(line: u64, cells: impl Iterator<Item = &'c str>) -> Option<Row> {
        let clean = |cell: &str| to_nfc(cell.replace(char::is_control, " ").trim()).into_owned();
        let mut cells: Vec<String> = cells.map(clean).collect();
        while cells.pop_if(|cell| cell.is_empty()).is_some() {}
        (!cells.is_empty()).then_some(Row { line, cells })
    }
}

/// An error at a line of a table.
pub(crate) fn fault(path: &Path, line: u64, cause: impl std::fmt::Display) -> Error {
    let problem = Problem { line, ..Problem::error("bad-table", path, cause) };
    Error::Input {
        message: "the table cannot be used, so nothing was done".into(),
        problems: vec![problem],
    }
}

impl Table {
    pub fn read(path: &Path) -> Result<Table> {
        Table::parse(path, &Bytes::open(path).map_err(Error::io(path))?)
    }

    /// `path` only names the table in messages.
    pub fn parse(path: &Path, bytes: &[u8]) -> Result<Table> {
        if workbook::is_workbook(bytes) {
            return Table::of_workbook(path, bytes);
        }
        let decoded = encoding::decode(bytes);
        if let Some((_, cause)) = decoded.error {
            return Err(fault(path, 1, cause));
        }
        let guess = "bytes that are not UTF-8 are read as Windows-1252; save the table as UTF-8 if it is in another encoding";
        let warnings = Vec::from_iter(
            decoded.warning.map(|_| Problem::warning("guessed-table-encoding", path, guess)),
        );
        Table::of_rows(
            path,
            split(path, &decoded.text.replace("\r\n", "\n").replace('\r', "\n"))?,
            warnings,
        )
    }

    /// The table on the sheet that has a concordance's columns, or else on the first that has one.
    fn of_workbook(path: &Path, bytes: &[u8]) -> Result<Table> {
        let mut tables = Vec::new();
        for (name, sheet) in workbook::sheets(bytes).map_err(|cause| fault(path, 1, cause))? {
            let rows: Vec<Row> = sheet
                .iter()
                .filter_map(|(&line, cells)| Row::new(line, cells.iter().map(String::as_str)))
                .collect();
            let has_places = |row: &Row| {
                ["text", "start", "end"]
                    .iter()
                    .all(|name| row.cells.iter().any(|cell| cell.eq_ignore_ascii_case(name)))
            };
            // bncx's own second sheet says where the rows came from.
            if name != "about" && usual_width(&rows).0 > 0 {
                tables.push((!rows.iter().any(has_places), name, rows));
            }
        }
        tables.sort_by_key(|&(lacks_places, ..)| lacks_places);
        let alike = tables.iter().filter(|table| table.0 == tables[0].0).count();
        let (_, name, rows) = tables.into_iter().next().unwrap_or_default();
        let choice = (alike > 1).then(|| {
            Problem::warning(
                "several-sheets",
                path,
                format!("of {alike} sheets with a table, only `{name}` is read"),
            )
        });
        Table::of_rows(path, rows, Vec::from_iter(choice))
    }

    /// The header is the first row that is as wide as most. Rows above it are a title.
    fn of_rows(path: &Path, mut rows: Vec<Row>, warnings: Vec<Problem>) -> Result<Table> {
        // A table need not start in a sheet's first column.
        let empty_cells = |row: &Row| row.cells.iter().take_while(|cell| cell.is_empty()).count();
        let margin =
            rows.iter().filter(|row| row.cells.len() >= 2).map(empty_cells).min().unwrap_or(0);
        for row in &mut rows {
            row.cells.drain(..margin.min(empty_cells(row)));
        }
        let width = usual_width(&rows).0;
        let is_header = |row: &Row| {
            row.cells.len() >= width.max(2)
                && row.cells.iter().filter(|cell| !cell.is_empty()).count() >= 2
        };
        let Some(at) = rows.iter().position(is_header) else {
            return Err(fault(
                path,
                1,
                "expected a header row and two columns or more, parted by commas, semicolons or tabs",
            ));
        };
        let header = rows.drain(..=at).next_back().expect("the range is not empty");
        rows.retain(|row| row.cells != header.cells);
        for row in &rows {
            let unnamed = (1..row.cells.len())
                .find(|&column| header.cell(column).is_empty() && !row.cell(column).is_empty());
            if let Some(column) = unnamed {
                let cause = format!(
                    "`{}` is in column {}, which the header on line {} does not name. Name the column, or put quotes around a value that holds the separator",
                    row.cell(column),
                    column + 1,
                    header.line
                );
                return Err(fault(path, row.line, cause));
            }
        }
        Ok(Table { path: path.to_owned(), header, rows, warnings })
    }
}

/// The commonest width of the rows that have two cells or more, and how many have it.
fn usual_width(rows: &[Row]) -> (usize, usize) {
    let mut counts: HashMap<usize, usize> = HashMap::new();
    for row in rows.iter().filter(|row| row.cells.len() >= 2) {
        *counts.entry(row.cells.len()).or_default() += 1;
    }
    counts.into_iter().max_by_key(|&(width, count)| (count, width)).unwrap_or_default()
}

/// The rows by the separator that Excel's `sep=` line names, or else that parts the most rows.
fn split(path: &Path, text: &str) -> Result<Vec<Row>> {
    let stated =
        text.trim_start_matches('"').strip_prefix("sep=").and_then(|rest| rest.bytes().next());
    let rows_by = |separator: u8| {
        let mut reader = csv::ReaderBuilder::new();
        // bncx's own TSV has no quoting, and a cell of it may start with a quotation mark.
        let is_quoted = separator != b'\t'
            || text.split(['\t', '\n']).all(|cell| cell.matches('"').count() % 2 == 0);
        reader.has_headers(false).flexible(true).delimiter(separator).quoting(is_quoted);
        let records = reader
            .from_reader(text.as_bytes())
            .into_records()
            .flatten()
            .skip(usize::from(stated.is_some()));
        // The reader's position is before any empty lines.
        let line_of = |position: &csv::Position| {
            position.line()
                + text[position.byte() as usize..].bytes().take_while(|&byte| byte == b'\n').count()
                    as u64
        };
        Vec::from_iter(
            records
                .filter_map(|record| Row::new(record.position().map_or(1, line_of), record.iter())),
        )
    };
    if let Some(separator) = stated {
        return Ok(rows_by(separator));
    }
    let parted = |rows: &[Row]| rows.iter().filter(|row| row.cells.len() >= 2).count();
    let mut readings: Vec<(u8, Vec<Row>)> =
        SEPARATORS.iter().map(|&separator| (separator, rows_by(separator))).collect();
    let score = |(separator, rows): &(u8, Vec<Row>)| {
        (parted(rows) + usize::from(*separator == b'\t' && parted(rows) > 1), usual_width(rows).1)
    };
    readings.sort_by_key(|reading| std::cmp::Reverse(score(reading)));
    if parted(&readings[0].1) > 0
        && score(&readings[0]) == score(&readings[1])
        && usual_width(&readings[0].1) == usual_width(&readings[1].1)
    {
        let [one, other] = [0, 1].map(|at| char::from(readings[at].0).escape_default());
        return Err(fault(
            path,
            1,
            format!(
                "the separator may be `{one}` or `{other}`. Say which in a first line such as `sep=;`"
            ),
        ));
    }
    let rows = readings.swap_remove(0).1;
    // An open quote would take in every row after it.
    let has_more_lines = |row: &&Row| {
        text.lines().skip(row.line as usize).any(|line| line.contains(char::is_alphanumeric))
    };
    match rows.last().filter(|_| text.matches('"').count() % 2 == 1).filter(has_more_lines) {
        Some(row) => Err(fault(path, row.line, "a quotation mark here is never closed")),
        None => Ok(rows),
    }
}
