//! The formats that the endings of file names promise.

use std::path::Path;

use super::output_file::refusal;
use crate::error::Result;
use crate::note::{Note, NoteCode};

/// Other spellings of a format's usual ending.
const SYNONYMS: [(&str, &str); 5] = [
    ("tab", "tsv"),
    ("ndjson", "jsonl"),
    ("vert", "vrt"),
    ("conllup", "conllu"),
    ("pq", "parquet"),
];
#[rustfmt::skip]
const TEXT_FORMATS: [&str; 15] = [
    "tsv", "csv", "json", "jsonl", "vrt", "conllu", "xml", "tei", "html", "htm", "md", "tex", "yaml",
    "yml", "svg",
];
#[rustfmt::skip]
const BINARY_FORMATS: [&str; 27] = [
    "xlsx", "parquet", "xls", "xlsm", "xlsb", "ods", "arrow", "feather", "orc", "sqlite", "db",
    "duckdb", "rds", "rdata", "sav", "dta", "pkl", "pdf", "doc", "docx", "odt", "png", "zip", "gz",
    "bz2", "xz", "zst",
];

/// The format that a path's ending names, as its usual ending. `.txt` and the like name none.
pub(crate) fn format_named_by(path: &Path) -> Option<&'static str> {
    let ending = path.extension()?.to_str()?.to_lowercase();
    let synonym = SYNONYMS.iter().find(|(other, _)| *other == ending).map(|&(_, usual)| usual);
    synonym.or(TEXT_FORMATS.into_iter().chain(BINARY_FORMATS).find(|format| *format == ending))
}

/// Checks a path against the `format` that was asked for. If the two differ and either is binary,
/// no program would open the file, so that is an error. Between formats of text it is a note.
pub(crate) fn check_ending(path: &Path, format: &str) -> Result<Option<Note>> {
    let Some(named) = format_named_by(path).filter(|&named| named != format) else {
        return Ok(None);
    };
    let cause = format!("its ending names the format {named}, and {format} was asked for");
    let is_text =
        |format: &str| format == "txt" || format == "table" || TEXT_FORMATS.contains(&format);
    if !is_text(named) || !is_text(format) {
        return Err(refusal(path, &cause));
    }
    Ok(Some(Note::new(NoteCode::EndingDiffers, format!("{}: {cause}", path.display()))))
}
