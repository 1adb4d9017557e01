//! The cells of a workbook's sheets, as text.

use std::collections::BTreeMap;
use std::io::{Cursor, Read};

use calamine::{Data, Reader, Sheets};

/// What its parts may unpack to, and how far to the right a cell may stand.
const MOST_BYTES: u64 = 1 << 30;
const MOST_COLUMNS: u32 = 1024;

/// Each row that has a cell, by its number from 1.
pub(super) type Sheet = BTreeMap<u64, Vec<String>>;

pub(crate) fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"\xD0\xCF\x11\xE0")
}

/// Each sheet with its name. The error is the cause.
pub(super) fn sheets(bytes: &[u8]) -> Result<Vec<(String, Sheet)>, String> {
    check_size(bytes)?;
    // The reader is not proof against every damaged file.
    let read = std::panic::catch_unwind(|| read_sheets(bytes).map_err(|error| error.to_string()));
    read.unwrap_or(Err("it is damaged".into()))
        .map_err(|cause| format!("cannot read this as a workbook: {cause}"))
}

fn check_size(bytes: &[u8]) -> Result<(), String> {
    let Ok(mut archive) = zip::ZipArchive::new(Cursor::new(bytes)) else { return Ok(()) };
    let mut left = MOST_BYTES;
    for number in 0..archive.len() {
        let Ok(part) = archive.by_index(number) else { continue };
        left -= std::io::copy(&mut part.take(left), &mut std::io::sink()).unwrap_or(0);
        if left == 0 {
            return Err(format!(
                "the workbook unpacks to over {} GiB; save it as CSV",
                MOST_BYTES >> 30
            ));
        }
    }
    Ok(())
}

fn read_sheets(bytes: &[u8]) -> Result<Vec<(String, Sheet)>, calamine::Error> {
    let mut book = calamine::open_workbook_auto_from_rs(Cursor::new(bytes))?;
    let mut sheets = Vec::new();
    for name in book.sheet_names() {
        let mut sheet = Sheet::new();
        let mut put = |(row, column): (u32, u32), value: Data| {
            if value != Data::Empty && column < MOST_COLUMNS {
                let cells = sheet.entry(u64::from(row) + 1).or_default();
                cells.resize(cells.len().max(column as usize + 1), String::new());
                cells[column as usize] = text(&value);
            }
        };
        if let Sheets::Xlsx(book) = &mut book {
            // Cell by cell, since one stray cell far away would make a whole range huge. A chart has none.
            let Ok(mut cells) = book.worksheet_cells_reader(&name) else { continue };
            while let Some(cell) = cells.next_cell()? {
                put(cell.get_position(), cell.get_value().clone().into());
            }
        } else {
            let range = book.worksheet_range(&name)?;
            let (top, left) = range.start().unwrap_or_default();
            range.used_cells().for_each(|(row, column, value)| {
                put((top + row as u32, left + column as u32), value.clone())
            });
        }
        sheets.push((name, sheet));
    }
    Ok(sheets)
}

fn text(value: &Data) -> String {
    match value {
        Data::DateTime(date) if date.is_datetime() => {
            let (year, month, day, ..) = date.to_ymd_hms_milli();
            format!("{year:04}-{month:02}-{day:02}")
        }
        other => other.to_string(),
    }
}
