//! Sorts any operation's rows by one of their columns, for a front that gives them a page at a time.

use std::cmp::Ordering;

use rayon::prelude::*;

use super::parameters::Scalar;
use crate::error::{Error, Result};
use crate::ops::{Output, Summary};
use crate::output::{Cell, Column, Page, Row, Sink};
use crate::text::fold::collation_key;

/// Rows that are made at a time, before those that cannot reach the page are let go.
const ROWS_IN_A_ROUND: usize = 16_384;

/// `COLUMN`, or `COLUMN:desc` for the highest first.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct ColumnOrder {
    column: String,
    is_descending: bool,
}

impl Scalar for ColumnOrder {
    fn parse(text: &str) -> std::result::Result<ColumnOrder, String> {
        let (column, is_descending) = match text.strip_suffix(":desc") {
            Some(column) => (column, true),
            None => (text.strip_suffix(":asc").unwrap_or(text), false),
        };
        Ok(ColumnOrder { column: column.into(), is_descending })
    }

    fn show(&self) -> String {
        format!("{}{}", self.column, if self.is_descending { ":desc" } else { "" })
    }
}

impl Output<'_> {
    /// Runs `view`, and takes the page from its rows in `order`. Ties keep the view's own order.
    pub fn in_order(
        &mut self,
        order: Option<&ColumnOrder>,
        view: impl FnOnce(&mut Output<'_>) -> Result<Summary>,
    ) -> Result<Summary> {
        let Some(order) = order else { return view(self) };
        let wanted = usize::try_from(self.page.end()).unwrap_or(usize::MAX);
        let mut first =
            FirstRows { order, wanted, columns: Vec::new(), column: 0, rows: Vec::new() };
        let is_for_reading = self.is_for_reading;
        let summary =
            view(&mut Output { sink: &mut first, page: Page::default(), is_for_reading })?;
        if summary.answer.is_none() {
            first.sort_and_cut();
            self.list(first.columns, first.rows.len(), |at| Ok(first.rows[at].1.clone()))?;
        }
        Ok(summary)
    }
}

/// Numbers come before text, also those that are written as text, such as a year.
#[derive(PartialEq, PartialOrd)]
enum SortValue {
    Number(f64),
    Text(String),
}

impl SortValue {
    fn of(cell: &Cell) -> Option<SortValue> {
        match cell {
            Cell::Count(count) => Some(SortValue::Number(*count as f64)),
            Cell::Number(number) => (!number.is_nan()).then_some(SortValue::Number(*number)),
            _ => {
                let text = cell.as_text();
                match text.parse::<f64>() {
                    Ok(number) if number.is_finite() => Some(SortValue::Number(number)),
                    _ => (!text.is_empty()).then(|| SortValue::Text(collation_key(&text))),
                }
            }
        }
    }
}

/// Keeps the first `wanted` rows in the order.
struct FirstRows<'a> {
    order: &'a ColumnOrder,
    wanted: usize,
    columns: Vec<Column>,
    column: usize,
    rows: Vec<(Option<SortValue>, Row)>,
}

impl FirstRows<'_> {
    /// Empty cells come last in both directions.
    fn sort_and_cut(&mut self) {
        let is_descending = self.order.is_descending;
        self.rows.par_sort_by(|(left, _), (right, _)| match (left, right) {
            (Some(left), Some(right)) => {
                let rising = left.partial_cmp(right).unwrap_or(Ordering::Equal);
                if is_descending { rising.reverse() } else { rising }
            }
            _ => left.is_none().cmp(&right.is_none()),
        });
        self.rows.truncate(self.wanted);
    }
}

impl Sink for FirstRows<'_> {
    fn columns(&mut self, columns: Vec<Column>) -> Result<()> {
        let names: Vec<&str> = columns.iter().map(|column| column.name.as_str()).collect();
        let found = names.iter().position(|name| *name == self.order.column);
        self.column = found.ok_or_else(|| Error::unknown("column", &self.order.column, &names))?;
        self.columns = columns;
        Ok(())
    }

    fn rows(&mut self, count: usize, row: &(dyn Fn(usize) -> Result<Row> + Sync)) -> Result<()> {
        let column = self.column;
        for start in (0..count).step_by(ROWS_IN_A_ROUND) {
            let round = (start..count.min(start + ROWS_IN_A_ROUND)).into_par_iter();
            let rows = round.map(|at| row(at).map(|row| (SortValue::of(&row[column]), row)));
            self.rows.extend(rows.collect::<Result<Vec<_>>>()?);
            if self.rows.len() / 2 > self.wanted {
                self.sort_and_cut();
            }
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn ordered(order: &str, page: Page, cells: &[Cell]) -> Result<Vec<u64>> {
        let mut rows: Vec<Row> = Vec::new();
        let mut out = Output { sink: &mut rows, page, is_for_reading: false };
        let summary = out.in_order(ColumnOrder::parse(order).ok().as_ref(), |out| {
            let row = |at: usize| Ok(vec![cells[at].clone(), (at as u64).into()]);
            out.list(Column::plain(["x", "place"]), cells.len(), row)
        })?;
        assert_eq!(summary.total, cells.len() as u64);
        Ok(rows.iter().map(|row| row[1].as_text().parse().unwrap()).collect())
    }

    #[test]
    fn numbers_sort_as_numbers_and_empty_cells_come_last() {
        let cells = ["b", "", "10", "Éa", "9", "B"].map(Cell::from);
        assert_eq!(ordered("x", Page::default(), &cells).unwrap(), [4, 2, 0, 5, 3, 1]);
        assert_eq!(ordered("x:desc", Page::default(), &cells).unwrap(), [3, 0, 5, 2, 4, 1]);
    }

    #[test]
    fn a_page_is_taken_from_all_the_rows_and_ties_keep_their_order() {
        let cells: Vec<Cell> = (0..50_000u64).map(|at| (at % 20_000).into()).collect();
        let page = Page { limit: Some(3), offset: 1 };
        assert_eq!(ordered("x:desc", page, &cells).unwrap(), [39_999, 19_998, 39_998]);
    }

    #[test]
    fn an_unknown_column_is_named() {
        let error = ordered("y", Page::default(), &[]).unwrap_err().to_string();
        assert!(error.contains("`y`") && error.contains("place"), "{error}");
    }
}
