//! What the workbook library does not tell of an OpenDocument spreadsheet: its merged cells, its
//! formulas with no result, and how far its cells reach.

use std::io::Cursor;

use regex::Regex;

use super::sheet::{Area, Sheet};

/// The library holds the whole rectangle around a sheet's values in memory.
const MOST_CELLS: u64 = 10_000_000;

/// The start tag of a sheet, row or cell: its name, its attributes, and a `/` if it is empty.
const START_TAG: &str = r#"<table:(table|table-row|table-cell|covered-table-cell)((?:\s[^<>"'=]+=\s*(?:"[^"]*"|'[^']*'))*)\s*(/?)>"#;

/// A sheet without values for each one in the file. There are none if the file is no OpenDocument.
/// Faults in the XML are left for the library to report. The error is the cause.
pub(super) fn survey(bytes: &[u8]) -> Result<Vec<Sheet>, String> {
    let mut sheets: Vec<Sheet> = Vec::new();
    let Ok(mut archive) = zip::ZipArchive::new(Cursor::new(bytes)) else { return Ok(sheets) };
    let Ok(content) = archive.by_name("content.xml") else { return Ok(sheets) };
    let content = std::io::read_to_string(content).map_err(|error| error.to_string())?;
    let start_tag = Regex::new(START_TAG).expect("the pattern is valid");
    let (mut row, mut next_row, mut column) = (0u32, 0u32, 0u32);
    let (mut width, mut earlier_cells, mut own_cells) = (0u32, 0u64, 0u64);
    for found in start_tag.captures_iter(&content) {
        let (_, [name, tag, slash]) = found.extract();
        let count =
            |name| attribute(tag, name).and_then(|value| value.parse().ok()).unwrap_or(1u32);
        match (name, sheets.last_mut()) {
            ("table", _) => {
                sheets.push(Sheet::default());
                earlier_cells += std::mem::take(&mut own_cells);
                (next_row, width) = (0, 0);
            }
            ("table-row", _) => {
                (row, column) = (next_row, 0);
                next_row = row.saturating_add(count("table:number-rows-repeated"));
            }
            (_, Some(sheet)) => {
                let rows = count("table:number-rows-spanned");
                let columns = count("table:number-columns-spanned");
                if rows > 1 || columns > 1 {
                    let bottom = row.saturating_add(rows.saturating_sub(1));
                    let right = column.saturating_add(columns.saturating_sub(1));
                    sheet.merged.push(Area { top: row, bottom, left: column, right });
                }
                let has_value = attribute(tag, "office:value-type").is_some();
                let has_formula = attribute(tag, "table:formula").is_some();
                if has_formula && !has_value && !slash.is_empty() {
                    sheet.note_formula_without_result((row, column));
                }
                column = column.saturating_add(count("table:number-columns-repeated"));
                if has_value || has_formula {
                    width = width.max(column);
                    own_cells = u64::from(width) * u64::from(next_row);
                    if earlier_cells.saturating_add(own_cells) > MOST_CELLS {
                        return Err("its sheets are past the limit of 10 million cells, counting \
                            the empty ones among their values; save it as .xlsx or CSV"
                            .to_owned());
                    }
                }
            }
            _ => {}
        }
    }
    Ok(sheets)
}

/// The value of `name` among a start tag's attributes, with its entities as they are.
fn attribute<'t>(mut attributes: &'t str, name: &str) -> Option<&'t str> {
    loop {
        let (own_name, rest) = attributes.split_once('=')?;
        let (quote, rest) = rest.trim_start().split_at_checked(1)?;
        let (value, rest) = rest.split_once(quote)?;
        if own_name.trim() == name {
            return Some(value);
        }
        attributes = rest;
    }
}
