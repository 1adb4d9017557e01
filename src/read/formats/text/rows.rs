//! A table with a text in each row: CSV, TSV, JSON Lines or a workbook.
//!
//! The cell in the column of texts is read as a file of plain text is. The other cells are the
//! text's keys, in the forms that a table of metadata gives them.

use super::PlainTextReader;
use crate::corpus::{Batch, Text};
use crate::error::{Error, Problem, Result};
use crate::input::paths::has_table_ending;
use crate::input::table::Table;
use crate::input::{Source, file_stem};
use crate::markup::{Fault, Parsed};
use crate::read::format::{Format, FormatReader, Input, Purpose};
use crate::read::formats::lines::{check_value, clean, describe_all, lines, refuse_binary};
use crate::read::metadata::keys::{keys_of_columns, stored_value};
use crate::read::metadata::table_values;

pub(in crate::read) struct TableRows;

impl Format for TableRows {
    fn recognises(&self, source: &Source, _: &str) -> bool {
        has_table_ending(&source.origin.path)
    }

    fn new_reader(&self) -> Box<dyn FormatReader> {
        Box::<RowReader>::default()
    }
}

#[derive(Default)]
struct RowReader(PlainTextReader);

/// A table, with the part that each of its columns plays.
struct TableOfTexts {
    table: Table,
    text_column: usize,
    id_column: Option<usize>,
    /// The key of each column. Those two have none.
    keys: Vec<String>,
}

impl TableOfTexts {
    fn parse(input: Input<'_>, column: &str) -> Result<TableOfTexts> {
        let path = &input.source.path;
        let mut table = match input.workbook {
            Some(bytes) => Table::of_texts_in_workbook(path, bytes, column)?,
            None => Table::of_texts(path, input.text, column)?,
        };
        let text_column = table.header.position_of(column).expect("the header was found by it");
        let id_column = table.header.position_of("id").filter(|&id| id != text_column);
        let not_keys = Vec::from_iter(id_column.into_iter().chain([text_column]));
        let keys = keys_of_columns(&table, &not_keys, "")?;
        table_values::normalise(&mut table, &keys)?;
        Ok(TableOfTexts { table, text_column, id_column, keys })
    }
}

/// Turns the number of a table's line into a place in the file.
struct Places {
    line_starts: Vec<usize>,
}

impl Places {
    /// The offset and the cause of a fault in a row. A workbook has no lines, so its row is named.
    fn of(&self, line: u64, cause: &str) -> (usize, String) {
        match self.line_starts.get(line as usize - 1) {
            Some(&offset) => (offset, cause.to_owned()),
            None if line == 1 => (0, cause.to_owned()),
            None => (0, format!("row {line}: {cause}")),
        }
    }

    fn warning(&self, code: &'static str, line: u64, cause: &str) -> Fault {
        let (offset, cause) = self.of(line, cause);
        Fault::warning(code, offset, cause)
    }

    fn fail<T>(&self, code: &'static str, line: u64, cause: &str) -> Parsed<T> {
        let (offset, cause) = self.of(line, cause);
        Fault::fail(code, offset, cause)
    }
}

impl FormatReader for RowReader {
    fn read(
        &mut self,
        batch: &mut Batch,
        input: Input<'_>,
        faults: &mut Vec<Fault>,
    ) -> Parsed<Purpose> {
        let Some(column) = &input.settings.options.text_column else {
            let cause = "name the table's column of texts with the option `text-column`";
            return Fault::fail("no-text-column", 0, cause);
        };
        refuse_binary(input.text)?;
        let places = Places { line_starts: lines(input.text).map(|(offset, _)| offset).collect() };
        let TableOfTexts { table, text_column, id_column, keys } =
            match TableOfTexts::parse(input, column) {
                Ok(parsed) => parsed,
                Err(Error::Input { problems, .. }) if !problems.is_empty() => {
                    let Problem { code, line, cause, .. } = &problems[0];
                    return places.fail(code, *line, cause);
                }
                Err(other) => return Fault::fail("bad-table", 0, other.to_string()),
            };
        for Problem { code, line, cause, .. } in &table.warnings {
            faults.push(places.warning(code, *line, cause));
        }
        let stem = clean(file_stem(&input.source.origin.path));
        for (number, row) in (1..).zip(table.rows) {
            let id = match id_column.map(|column| clean(row.cell(column))) {
                Some(id) if !id.is_empty() => id.into_owned(),
                _ => format!("{stem}-{number}"),
            };
            let texts_before = batch.texts.len();
            if let Err(fault) = self.read_row(batch, input, id, &keys, &row.cells, text_column) {
                return places.fail(fault.code, row.line, &fault.cause);
            }
            if batch.texts.len() == texts_before {
                let cause = format!("this row has no words in `{column}`, so it is left out");
                faults.push(places.warning("row-without-text", row.line, &cause));
            }
        }
        Ok(Purpose::OwnTexts)
    }
}

impl RowReader {
    fn read_row(
        &mut self,
        batch: &mut Batch,
        input: Input<'_>,
        id: String,
        keys: &[String],
        cells: &[String],
        text_column: usize,
    ) -> Parsed<()> {
        check_value("id", &id, 0)?;
        let mut values = Vec::new();
        for (key, cell) in keys.iter().zip(cells).filter(|(key, _)| !key.is_empty()) {
            check_value(key, cell, 0)?;
            values.push((key.into(), stored_value(key, cell)));
        }
        let mut described = Text { id, ..Text::default() };
        describe_all(&mut described, values, "a column of the file");
        let text = cells.get(text_column).map_or("", String::as_str);
        let whole = 0..text.len();
        self.0.read_text(batch, Input { text, ..input }, &[whole], described)
    }
}
