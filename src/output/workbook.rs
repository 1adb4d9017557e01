//! Rows as an Excel workbook. Each cell has a type, so no text becomes a formula, a number or a date.

use rayon::prelude::*;
use rust_xlsxwriter::{Format, FormatAlign, Worksheet, XlsxError};

use super::{Cell, Column, Look, Row, Sink, grouped};
use crate::error::{Error, Result};

/// What a sheet and a cell can hold.
const MOST_ROWS: usize = 1_048_575;
const MOST_CHARACTERS: usize = 32_767;
const ROWS_IN_A_ROUND: usize = 16_384;

#[derive(Default)]
pub(crate) struct Workbook {
    sheet: Worksheet,
    /// Each column's, for its cells of text.
    formats: Vec<Format>,
    rows: usize,
}

fn unwritable(error: XlsxError) -> Error {
    Error::Invalid(format!("cannot write the workbook: {error}"))
}

impl Workbook {
    /// The file's bytes. A second sheet has `facts`, which say where the rows came from.
    pub fn finish(mut self, facts: &[(&str, String)]) -> Result<Vec<u8>> {
        let mut write = || {
            self.sheet.set_name("results")?.set_freeze_panes(1, 0)?;
            self.sheet.autofilter(
                0,
                0,
                self.rows as u32,
                self.formats.len().saturating_sub(1) as u16,
            )?;
            let mut about = Worksheet::new();
            about.set_name("about")?.set_column_width(0, 14)?.set_column_width(1, 100)?;
            for (row, (name, value)) in (0..).zip(facts) {
                about.write_string_with_format(row, 0, *name, &Format::new().set_bold())?;
                about.write_string(
                    row,
                    1,
                    String::from_iter(value.chars().take(MOST_CHARACTERS)),
                )?;
            }
            let mut file = rust_xlsxwriter::Workbook::new();
            file.push_worksheet(std::mem::take(&mut self.sheet));
            file.push_worksheet(about);
            file.save_to_buffer()
        };
        write().map_err(unwritable)
    }

    fn write(&mut self, cells: Row) -> Result<()> {
        self.rows += 1;
        let row = self.rows as u32;
        for ((column, cell), format) in (0..).zip(cells).zip(&self.formats) {
            let written = match cell {
                Cell::Count(count) => self.sheet.write_number(row, column, count as f64),
                Cell::Number(number) => self.sheet.write_number(row, column, number),
                Cell::Json(serde_json::Value::Bool(value)) => {
                    self.sheet.write_boolean(row, column, value)
                }
                Cell::Missing => continue,
                _ => self.sheet.write_string_with_format(row, column, cell.as_text(), format),
            };
            match written {
                Err(XlsxError::MaxStringLengthExceeded) => {
                    let most = grouped(MOST_CHARACTERS as u64);
                    return Err(Error::Invalid(format!(
                        "row {row} has a cell past the {most} characters that a workbook holds. Give the option `format=csv`"
                    )));
                }
                other => other.map_err(unwritable)?,
            };
        }
        Ok(())
    }
}

impl Sink for Workbook {
    fn columns(&mut self, columns: Vec<Column>) -> Result<()> {
        for (at, column) in (0..).zip(columns) {
            // The format `@` keeps a cell text when someone edits it.
            let text = Format::new().set_num_format("@");
            let (width, format) = match column.look {
                Look::Left => (55, text.set_align(FormatAlign::Right)),
                Look::Match => (20, text.set_bold()),
                Look::Right => (55, text),
                Look::Value => (24, text),
                _ => (column.name.len().max(9) as u32 + 3, text),
            };
            self.formats.push(format);
            self.sheet.set_column_width(at, width).map_err(unwritable)?;
            self.sheet
                .write_string_with_format(0, at, column.name, &Format::new().set_bold())
                .map_err(unwritable)?;
        }
        Ok(())
    }

    fn rows(&mut self, count: usize, row: &(dyn Fn(usize) -> Result<Row> + Sync)) -> Result<()> {
        if self.rows + count > MOST_ROWS {
            return Err(Error::Invalid(format!(
                "the result has more than the {} rows that a sheet holds. Keep fewer with the option `sample` or the option `limit`, or give the option `format=csv`",
                grouped(MOST_ROWS as u64)
            )));
        }
        for first in (0..count).step_by(ROWS_IN_A_ROUND) {
            let round: Vec<Row> = (first..count.min(first + ROWS_IN_A_ROUND))
                .into_par_iter()
                .map(row)
                .collect::<Result<_>>()?;
            round.into_iter().try_for_each(|cells| self.write(cells))?;
        }
        Ok(())
    }
}
