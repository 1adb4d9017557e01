//! The rows of a workbook's table: which sheet has it, and what its merged cells hold.

use std::collections::BTreeSet;
use std::path::Path;

use super::row::{HIT_COLUMNS, Row, TableUse, check_density, fault, usual_width};
use crate::error::{Problem, Result};
use crate::input::workbook::{self, Area, Doubt, MOST_TEXT_BYTES, Sheet};

/// The rows of one sheet. Columns with no value at all are left out, so a note far to the right of
/// a table costs no more than one beside it.
#[derive(Default)]
pub(super) struct SheetRows {
    pub rows: Vec<Row>,
    pub layout: SheetLayout,
    pub warnings: Vec<Problem>,
}

#[derive(Default)]
pub(super) struct SheetLayout {
    /// The place in the sheet, from 0, of each column of the rows.
    pub columns: Vec<u32>,
    merged: Vec<Area>,
}

/// The sheet that has the columns of texts or of a concordance, or else the first with a table. A
/// hidden sheet, and the one in which bncx says where saved rows came from, are the last resort.
pub(super) fn choose(path: &Path, bytes: &[u8], table_use: TableUse<'_>) -> Result<SheetRows> {
    let wanted = match &table_use {
        TableUse::Texts(name) => std::slice::from_ref(name),
        TableUse::Values => &HIT_COLUMNS,
    };
    let mut candidates = Vec::new();
    for sheet in workbook::sheets(bytes).map_err(|cause| fault(path, 1, cause))? {
        let (name, is_hidden) = (sheet.name.clone(), sheet.is_hidden);
        let table = SheetRows::of(path, sheet, table_use)?;
        let is_header = |row: &Row| wanted.iter().all(|name| row.position_of(name).is_some());
        let is_wanted = table.rows.iter().any(is_header);
        if is_wanted || usual_width(&table.rows).0 > 0 {
            candidates.push(((!is_wanted, is_hidden, name == "about"), name, table));
        }
    }
    candidates.sort_by_key(|&(rank, ..)| rank);
    let alike = candidates.iter().filter(|other| other.0 == candidates[0].0).count();
    let ((_, is_hidden, _), name, mut table) = candidates.into_iter().next().unwrap_or_default();
    if alike > 1 {
        let cause = format!("of {alike} sheets with a table, only `{name}` is read");
        table.warnings.push(Problem::warning("several-sheets", path, cause));
    } else if is_hidden {
        let cause =
            format!("the sheet `{name}` is read though it is hidden, as no other has the table");
        table.warnings.push(Problem::warning("hidden-sheet", path, cause));
    }
    Ok(table)
}

impl SheetRows {
    fn of(path: &Path, sheet: Sheet, table_use: TableUse<'_>) -> Result<SheetRows> {
        let Sheet { mut cells, merged, doubts, .. } = sheet;
        cells.sort_by_key(|cell| (cell.row, cell.column));
        let columns = Vec::from_iter(BTreeSet::from_iter(cells.iter().map(|cell| cell.column)));
        let place = |column: u32| columns.partition_point(|&other| other < column);
        let by_row = || cells.chunk_by(|one, other| one.row == other.row);
        let width = |row: &[workbook::Cell]| row.last().map_or(0, |last| place(last.column) + 1);
        check_density(by_row().map(width).sum(), cells.len())
            .map_err(|cause| fault(path, 1, cause))?;
        let mut rows = Vec::new();
        for row in by_row() {
            let mut texts = vec![""; width(row)];
            for cell in row {
                texts[place(cell.column)] = &cell.text;
            }
            rows.extend(Row::new(u64::from(row[0].row) + 1, texts, table_use));
        }
        let warnings = doubts.into_iter().map(|Doubt { code, first, count }| {
            let mut cause = format!("the cell {} {}", first.name(), first.text);
            if count > 1 {
                cause += &format!(" ({count} such cells; this is the first)");
            }
            Problem { line: u64::from(first.row) + 1, ..Problem::warning(code, path, cause) }
        });
        Ok(SheetRows {
            rows,
            layout: SheetLayout { columns, merged },
            warnings: warnings.collect(),
        })
    }
}

impl SheetLayout {
    /// A sheet stores a merged cell's value only in its top left corner. This gives it to each of
    /// `rows`, and each column, that the cell covers. The error is the cause.
    pub fn fill_merged_cells(&self, rows: &mut [Row]) -> std::result::Result<(), String> {
        let filled: usize = rows.iter().map(|row| row.cells.len()).sum();
        let (mut added_cells, mut added_bytes) = (0, 0);
        for area in &self.merged {
            let first_row = rows.partition_point(|row| row.line <= u64::from(area.top));
            let end_row = rows.partition_point(|row| row.line <= u64::from(area.bottom) + 1);
            let Ok(first_column) = self.columns.binary_search(&area.left) else { continue };
            let end_column = self.columns.partition_point(|&column| column <= area.right);
            let Some(covered @ [_, ..]) = rows.get_mut(first_row..end_row) else { continue };
            let value = covered[0].cell(first_column).to_owned();
            if covered[0].line != u64::from(area.top) + 1 || value.is_empty() {
                continue;
            }
            for row in covered {
                added_cells += end_column.saturating_sub(first_column.min(row.cells.len()));
                added_bytes += value.len() * end_column.saturating_sub(first_column);
                check_density(added_cells, filled)?;
                if added_bytes > MOST_TEXT_BYTES {
                    return Err("its merged cells are past the limit of 1 GiB of text".to_owned());
                }
                row.cells.resize(row.cells.len().max(end_column), String::new());
                for cell in row.cells.iter_mut().take(end_column).skip(first_column) {
                    cell.clone_from(&value);
                }
            }
        }
        Ok(())
    }
}
