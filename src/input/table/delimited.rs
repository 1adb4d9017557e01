//! The rows of CSV, TSV and the like: which separator parts their cells, and whether quotation marks
//! enclose cells or are only text.

use std::cmp::Reverse;
use std::path::Path;

use super::row::{Row, TableUse, fault, usual_width};
use crate::error::Result;

const SEPARATORS: [u8; 4] = [b'\t', b';', b',', b'|'];
/// The rows that are enough to show the separator.
const SAMPLE_ROWS: usize = 2000;

/// `text` has only LF between its lines.
pub(super) fn rows(path: &Path, text: &str, table_use: TableUse<'_>) -> Result<Vec<Row>> {
    let stated =
        text.trim_start_matches('"').strip_prefix("sep=").and_then(|rest| rest.bytes().next());
    let (separator, text, lines_before) = match stated {
        Some(separator) => (separator, text.split_once('\n').map_or("", |(_, rest)| rest), 1),
        None => (likeliest_separator(path, text, table_use)?, text, 0),
    };
    if separator != b'\t'
        && let Some(at) = Quotes::of(text, separator).never_closed
    {
        let line = lines_before + 1 + text[..at].matches('\n').count() as u64;
        return Err(fault(path, line, "a quotation mark here is never closed"));
    }
    let rows = split(text, separator, table_use);
    Ok(rows.map(|row| Row { line: row.line + lines_before, ..row }).collect())
}

fn split(text: &str, separator: u8, table_use: TableUse<'_>) -> impl Iterator<Item = Row> {
    let mut reader = csv::ReaderBuilder::new();
    let is_quoted = separator != b'\t' || is_quoted_tsv(text);
    reader.has_headers(false).flexible(true).delimiter(separator).quoting(is_quoted);
    // The reader's position is before any empty lines.
    let line_of = |position: &csv::Position| {
        let rest = &text.as_bytes()[position.byte() as usize..];
        position.line() + rest.iter().take_while(|&&byte| byte == b'\n').count() as u64
    };
    let records = reader.from_reader(text.as_bytes()).into_records().flatten();
    records.filter_map(move |record| {
        Row::new(record.position().map_or(1, line_of), &record, table_use)
    })
}

/// The separator that parts the most rows. For a table of texts, whose prose is full of commas, it
/// is the one that gives the widest header with the column of texts in it.
fn likeliest_separator(path: &Path, text: &str, table_use: TableUse<'_>) -> Result<u8> {
    let score = |separator: u8| {
        let rows = Vec::from_iter(split(text, separator, table_use).take(SAMPLE_ROWS));
        let header_width = match table_use {
            TableUse::Texts(name) => {
                let header = rows.iter().find(|row| row.position_of(name).is_some());
                header.map(|header| (Reverse(header.line), header.cells.len()))
            }
            TableUse::Values => None,
        };
        if header_width.is_some_and(|(_, width)| width == 1) {
            // With one column, only a comma can have made the writer put quotes around a text.
            return (header_width, usize::from(separator == b','), 0, 0);
        }
        let parted = rows.iter().filter(|row| row.cells.len() >= 2).count();
        let (width, rows_of_that_width) = usual_width(&rows);
        let is_likelier = separator == b'\t' && parted > 1;
        (header_width, parted + usize::from(is_likelier), rows_of_that_width, width)
    };
    let mut scores = SEPARATORS.map(|separator| (separator, score(separator)));
    scores.sort_by_key(|&(_, (header, parted, regular, _))| Reverse((header, parted, regular)));
    let [(best, best_score), (second, second_score), ..] = scores;
    if best_score == second_score && best_score.1 > 0 {
        let [one, other] = [best, second].map(|byte| char::from(byte).escape_default());
        let cause = format!(
            "the separator may be `{one}` or `{other}`. Say which in a first line such as `sep=;`"
        );
        return Err(fault(path, 1, cause));
    }
    Ok(best)
}

/// Spreadsheets put quotes around a cell of TSV that has a line break. Other programs, and bncx
/// itself, quote nothing, so a cell of theirs may start with a quotation mark that is only text.
fn is_quoted_tsv(text: &str) -> bool {
    let quotes = Quotes::of(text, b'\t');
    if quotes.never_closed.is_some() || quotes.has_text_after_a_cell {
        return false;
    }
    // Two such marks may happen to pair up, but then every line is a whole row as it stands.
    let lines = text.lines().filter(|line| line.contains(|c: char| !c.is_whitespace()));
    let mut tab_counts = lines.map(|line| line.matches('\t').count()).skip_while(|&tabs| tabs == 0);
    let first = tab_counts.next();
    !quotes.encloses_a_break || tab_counts.any(|tabs| Some(tabs) != first)
}

/// How the cells that start with a quotation mark end. The CSV reader accepts them all in silence.
#[derive(Default)]
struct Quotes {
    /// The offset of the first mark that would take in the rest of the file, or the rows up to some
    /// other stray mark.
    never_closed: Option<usize>,
    /// Whether a cell goes on after its closing mark, as in `"Yes" she said`.
    has_text_after_a_cell: bool,
    /// Whether a quoted cell holds a line break or the separator.
    encloses_a_break: bool,
}

impl Quotes {
    fn of(text: &str, separator: u8) -> Quotes {
        let bytes = text.as_bytes();
        let is_break = |byte: u8| byte == separator || byte == b'\n';
        let mut quotes = Quotes::default();
        let mut marks = memchr::memchr_iter(b'"', bytes).peekable();
        while let Some(opening) = marks.next() {
            if opening > 0 && !is_break(bytes[opening - 1]) {
                continue;
            }
            let closing = loop {
                let Some(mark) = marks.next() else {
                    return Quotes { never_closed: Some(opening), ..quotes };
                };
                // Two marks together stand for one.
                if marks.next_if_eq(&(mark + 1)).is_none() {
                    break mark;
                }
            };
            let cell = &bytes[opening..closing];
            quotes.encloses_a_break |= memchr::memchr2(separator, b'\n', cell).is_some();
            let next = bytes[closing + 1..].iter().find(|&&byte| byte != b' ');
            if next.is_some_and(|&byte| !is_break(byte)) {
                if cell.contains(&b'\n') {
                    return Quotes { never_closed: Some(opening), ..quotes };
                }
                quotes.has_text_after_a_cell = true;
            }
        }
        quotes
    }
}
