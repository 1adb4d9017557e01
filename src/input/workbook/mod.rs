//! The cells of a workbook's sheets, as text.

mod ods;
mod sheet;
mod values;

use std::io::{Cursor, Read};

use calamine::{Data, DataRef, Reader, SheetType, SheetVisible, Sheets};

pub(super) use sheet::{Area, Cell, Doubt, MOST_TEXT_BYTES, Sheet};
use values::DayZero;

/// What a workbook's parts may unpack to.
const MOST_BYTES: u64 = 1 << 30;

pub(crate) fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"\xD0\xCF\x11\xE0")
}

/// The sheets in their order. The error is the cause.
pub(super) fn sheets(bytes: &[u8]) -> Result<Vec<Sheet>, String> {
    check_size(bytes)?;
    // The library is not proof against every damaged file.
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

type Failure = Box<dyn std::error::Error>;

fn read_sheets(bytes: &[u8]) -> Result<Vec<Sheet>, Failure> {
    let mut surveyed = ods::survey(bytes)?.into_iter();
    let mut book = calamine::open_workbook_auto_from_rs(Cursor::new(bytes))?;
    let mut sheets = Vec::new();
    let mut text_bytes = 0;
    let day_zero = DayZero::of(bytes);
    for about in book.sheets_metadata().to_vec() {
        let mut sheet = Sheet {
            name: about.name,
            is_hidden: about.visible != SheetVisible::Visible,
            ..surveyed.next().unwrap_or_default()
        };
        if about.typ == SheetType::WorkSheet {
            read_cells(&mut book, &mut sheet, day_zero, &mut text_bytes)?;
            sheets.push(sheet);
        }
    }
    Ok(sheets)
}

/// `text_bytes` sums the text of all the cells so far.
fn read_cells(
    book: &mut Sheets<Cursor<&[u8]>>,
    sheet: &mut Sheet,
    day_zero: DayZero,
    text_bytes: &mut usize,
) -> Result<(), Failure> {
    let name = sheet.name.clone();
    let mut put =
        |sheet: &mut Sheet, (row, column): (u32, u32), value: Data| -> Result<(), Failure> {
            match value {
                Data::Empty => {}
                Data::Error(error) => {
                    sheet.note("error-value", (row, column), || {
                        format!("holds the error {error}, so it counts as empty")
                    });
                }
                value => {
                    let is_old_date = values::is_before_day_zero(&value);
                    let text = values::text(value, day_zero);
                    if is_old_date {
                        let doubt =
                            "check the day, as programs count dates before 1900 a day apart";
                        let cause = || format!("is read as {text}; {doubt}");
                        sheet.note("date-before-1900", (row, column), cause);
                    }
                    *text_bytes += text.len();
                    sheet.cells.push(Cell { row, column, text });
                }
            }
            if *text_bytes > MOST_TEXT_BYTES {
                return Err("its cells are past the limit of 1 GiB of text".into());
            }
            Ok(())
        };
    // Cell by cell where the format allows it, since one stray cell far away makes a range huge.
    let merged = match book {
        Sheets::Xlsx(book) => {
            let mut cells = book.worksheet_cells_reader(&name)?;
            while let Some(cell) = cells.next_cell_with_formula_metadata()? {
                if cell.formula.is_some() && cell.value == DataRef::Empty {
                    sheet.note_formula_without_result(cell.pos);
                }
                put(sheet, cell.pos, cell.value.into())?;
            }
            drop(cells);
            book.merge_cells_by_sheet_name(&name)?
        }
        Sheets::Xlsb(book) => {
            let mut cells = book.worksheet_cells_reader(&name)?;
            while let Some(cell) = cells.next_cell()? {
                put(sheet, cell.get_position(), cell.get_value().clone().into())?;
            }
            drop(cells);
            book.merge_cells_by_sheet_name(&name)?
        }
        book => {
            let range = book.worksheet_range(&name)?;
            let (top, left) = range.start().unwrap_or_default();
            for (row, column, value) in range.used_cells() {
                put(sheet, (top + row as u32, left + column as u32), value.clone())?;
            }
            match book {
                Sheets::Xls(book) => book.merge_cells_by_sheet_name(&name)?,
                _ => Vec::new(),
            }
        }
    };
    for area in merged {
        let ((top, left), (bottom, right)) = (area.start, area.end);
        sheet.merged.push(Area { top, bottom, left, right });
    }
    Ok(())
}
