//! Tells whether a file is a table of hits that a person has added columns to.

use std::path::Path;

use super::columns::{CONCORDANCE, ColumnRole, is_always_blank, plain_name, slot_of};
use super::provenance::sheet_starts;
use super::{HitTable, LoadedTable, PLACE};
use crate::index::Index;
use crate::input::Bytes;

/// A header is looked for in this many bytes at the start of a file.
const HEAD_BYTES: usize = 1 << 16;

/// What `heads`, `search` and `show` have beside a concordance's columns. Their rows can
/// be coded too.
const OTHER_RESULTS: [&[&str]; 3] = [
    &["head", "type", "of"],
    &["score", "snippet", "highlights"],
    &["element", "type", "starts_paragraph", "focus", "content"],
];

impl HitTable {
    /// Whether replacing the file would lose columns or sheets that bncx did not write. When in doubt, as with
    /// a table of hits that cannot be read, the answer is yes.
    pub(crate) fn has_own_columns(path: &Path, index: &Index) -> bool {
        let Ok(bytes) = Bytes::open(path) else { return false };
        if bytes.starts_with(b"PK") {
            let sheets = sheet_starts(&bytes);
            let has_places = |cells: &[String]| {
                PLACE.iter().all(|name| cells.iter().any(|cell| cell.eq_ignore_ascii_case(name)))
            };
            if !sheets.iter().any(|(_, cells)| has_places(cells)) {
                return false;
            }
            if sheets.iter().any(|(name, _)| name != "results" && name != "about") {
                return true;
            }
        } else if !may_be_table_of_hits(&bytes) || is_as_written(&bytes, index) {
            return false;
        }
        let Ok(loaded) = LoadedTable::parse(path, &bytes) else { return true };
        let table = &loaded.table;
        let names = Vec::from_iter(table.header.cells.iter().map(String::as_str));
        let blank = blank_columns(&names, index);
        if table.rows.iter().any(|row| blank.iter().any(|&column| !row.cell(column).is_empty())) {
            return true;
        }
        if are_written_by_bncx(&names, index) {
            return false;
        }
        // A column with a key's name is the index's only if it still has the key's values.
        let Ok(saved) = loaded.bind(index, false, &mut Vec::new()) else { return true };
        saved.has_outdated_keys
            || saved.columns.iter().any(|column| {
                column.role == ColumnRole::Code && slot_of(index, &column.name).is_none()
            })
    }
}

/// Whether a text file names the columns of a place near its start. It may be in UTF-16.
fn may_be_table_of_hits(bytes: &[u8]) -> bool {
    let head = bytes.iter().take(HEAD_BYTES).filter(|&&byte| byte != 0);
    let head = String::from_iter(head.map(|&byte| char::from(byte.to_ascii_lowercase())));
    let is_json = head.starts_with("{\"") || head.starts_with("[\n{");
    let is_header = |line: &str| {
        let cells = || {
            line.split([',', ';', '\t', '|'])
                .map(|cell| cell.trim_matches(|c: char| !c.is_ascii_alphabetic()))
        };
        PLACE.iter().all(|name| cells().any(|cell| cell == *name))
    };
    !is_json && head.split(['\n', '\r']).any(is_header)
}

/// A short cut for results of any size: CSV or TSV with only bncx's columns, no row that is
/// wider than its header, and nothing typed into a blank column.
fn is_as_written(bytes: &[u8], index: &Index) -> bool {
    let is_tsv = bytes.starts_with(b"text\t");
    let mut reader = csv::ReaderBuilder::new()
        .delimiter(if is_tsv { b'\t' } else { b',' })
        .quoting(!is_tsv)
        .from_reader(bytes);
    let Ok(header) = reader.headers() else { return false };
    let names = Vec::from_iter(header);
    if !are_written_by_bncx(&names, index) {
        return false;
    }
    let blank = blank_columns(&names, index);
    let mut record = csv::ByteRecord::new();
    loop {
        match reader.read_byte_record(&mut record) {
            Ok(true) if blank.iter().all(|&column| record[column].is_empty()) => {}
            outcome => return matches!(outcome, Ok(false)),
        }
    }
}

/// The columns in which any value is a person's own.
fn blank_columns(names: &[&str], index: &Index) -> Vec<usize> {
    (0..names.len()).filter(|&column| is_always_blank(index, &plain_name(names[column]))).collect()
}

fn are_written_by_bncx(names: &[&str], index: &Index) -> bool {
    let others: Vec<&str> = (names.iter().copied())
        .filter(|name| !CONCORDANCE.contains(&&*plain_name(name)) && slot_of(index, name).is_none())
        .collect();
    others.is_empty() || OTHER_RESULTS.contains(&&others[..])
}
