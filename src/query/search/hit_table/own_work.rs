//! Tells whether a file is a table of hits that a person has added columns to.

use std::collections::BTreeSet;
use std::path::Path;

use super::columns::{CITATIONS, CONCORDANCE, ColumnRole, is_always_blank, plain_name, slot_of};
use super::provenance::sheet_starts;
use super::{HitTable, LoadedTable, PLACE};
use crate::index::Index;
use crate::input::Bytes;

/// A header is looked for in this many bytes at the start of a file.
const HEAD_BYTES: usize = 1 << 16;

/// In a result of bncx's own shape, this many rows that cite a place are compared with the index.
const MOST_COMPARED: usize = 20_000;

/// What `heads`, `search` and `show` have beside a concordance's columns. Their rows can
/// be coded too.
const OTHER_RESULTS: [&[&str]; 3] = [
    &["head", "type", "of"],
    &["score", "snippet", "highlights"],
    &["element", "type", "starts_paragraph", "focus", "content"],
];

impl HitTable {
    /// Whether replacing the file would lose columns, values or sheets that bncx did not write. When in doubt, as with
    /// a table of hits that cannot be read, the answer is yes.
    pub(crate) fn has_own_columns(path: &Path, index: &Index) -> bool {
        let Ok(bytes) = Bytes::open(path) else { return false };
        let mut extract = None;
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
        } else if may_be_table_of_hits(&bytes) {
            extract = rows_to_compare(&bytes, index);
        } else {
            return false;
        }
        let Ok(mut loaded) = LoadedTable::parse(path, extract.as_deref().unwrap_or(&bytes)) else {
            return true;
        };
        let header = loaded.table.header.clone();
        let names = Vec::from_iter(header.cells.iter().map(String::as_str));
        let rows = &mut loaded.table.rows;
        let blank = blank_columns(&names, index);
        if rows.iter().any(|row| blank.iter().any(|&column| !row.cell(column).is_empty())) {
            return true;
        }
        // bncx writes `ref` and never `Ref`, and its `tokens` are JSON.
        let is_borrowed = |(column, &name): (usize, &&str)| match name {
            "tokens" | "turns" => rows.iter().any(|row| !row.cell(column).starts_with(['{', '['])),
            _ => !CONCORDANCE.contains(&name) && CONCORDANCE.contains(&&*plain_name(name)),
        };
        if names.iter().enumerate().any(is_borrowed) {
            return true;
        }
        if are_written_by_bncx(&names, index) {
            let cited = citation_columns(&names, index);
            rows.retain(|row| cited.iter().any(|&column| !row.cell(column).is_empty()));
            rows.truncate(MOST_COMPARED);
            if rows.is_empty() {
                return false;
            }
        }
        // A column with the name of a key or a citation is the index's only if it has the index's values.
        let Ok(saved) = loaded.bind(index, false, &mut Vec::new()) else { return true };
        saved.differs_from_index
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

/// A short cut for results of any size: the header, and the rows that must be compared with the index.
/// It needs CSV or TSV with only bncx's columns, no row that is wider than its header, and nothing
/// typed into a blank column.
fn rows_to_compare(bytes: &[u8], index: &Index) -> Option<Vec<u8>> {
    let is_tsv = bytes.starts_with(b"text\t");
    let mut reader = csv::ReaderBuilder::new()
        .delimiter(if is_tsv { b'\t' } else { b',' })
        .quoting(!is_tsv)
        .from_reader(bytes);
    let header = reader.headers().ok()?.clone();
    let names = Vec::from_iter(&header);
    if !are_written_by_bncx(&names, index) {
        return None;
    }
    let (blank, mut compared) = (blank_columns(&names, index), citation_columns(&names, index));
    compared.extend(names.iter().position(|name| ["tokens", "turns"].contains(name)));
    let mut start = reader.position().byte() as usize;
    let (mut extract, mut count) = (bytes[..start].to_vec(), 0);
    let mut record = csv::ByteRecord::new();
    while reader.read_byte_record(&mut record).ok()? {
        let has_value =
            |columns: &[usize]| columns.iter().any(|&column| !record[column].is_empty());
        if has_value(&blank) {
            return None;
        }
        let end = reader.position().byte() as usize;
        if count < MOST_COMPARED && has_value(&compared) {
            extract.extend_from_slice(&bytes[start..end]);
            count += 1;
        }
        start = end;
    }
    Some(extract)
}

/// The columns of a concordance that say where its hits are. Other results have none.
fn citation_columns(names: &[&str], index: &Index) -> Vec<usize> {
    if !other_names(names, index).is_empty() {
        return Vec::new();
    }
    (0..names.len()).filter(|&column| CITATIONS.contains(&names[column])).collect()
}

/// The columns in which any value is a person's own.
fn blank_columns(names: &[&str], index: &Index) -> Vec<usize> {
    (0..names.len()).filter(|&column| is_always_blank(index, &plain_name(names[column]))).collect()
}

/// The names that are neither a concordance's nor a slot's.
fn other_names<'n>(names: &[&'n str], index: &Index) -> Vec<&'n str> {
    let is_other = |name: &&str| !CONCORDANCE.contains(name) && slot_of(index, name).is_none();
    names.iter().copied().filter(is_other).collect()
}

fn are_written_by_bncx(names: &[&str], index: &Index) -> bool {
    let others = other_names(names, index);
    BTreeSet::from_iter(names).len() == names.len()
        && (others.is_empty() || OTHER_RESULTS.contains(&&others[..]))
}
