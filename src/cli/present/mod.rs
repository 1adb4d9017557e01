//! Rows as a person reads them in a terminal.

mod prose;
mod screen;
mod table;

pub(super) use screen::Screen;

use crate::error::Result;
use crate::ops::Summary;
use crate::output::{Cell, Column, Row, Sink};

#[derive(Clone, Copy)]
pub(super) enum Shape {
    Table,
    /// A table that is never so long as to need pages.
    WholeTable,
    Tree,
    Prose,
    Snippets,
}

impl Shape {
    pub fn first_page(self) -> Option<u64> {
        match self {
            Shape::Table => Some(25),
            Shape::Snippets => Some(10),
            Shape::WholeTable | Shape::Tree | Shape::Prose => None,
        }
    }

    pub fn draw(self, rows: &Collected, summary: &Summary, screen: &Screen) -> String {
        match self {
            _ if rows.rows.is_empty() => String::new(),
            Shape::Table | Shape::WholeTable => table::draw(rows, screen),
            Shape::Tree => prose::title(summary, screen) + &prose::tree(rows, screen),
            Shape::Prose => prose::title(summary, screen) + &prose::text(rows, screen),
            Shape::Snippets => prose::snippets(rows, screen),
        }
    }
}

/// All the rows of a page, since a table is laid out as a whole.
#[derive(Default)]
pub(super) struct Collected {
    columns: Vec<Column>,
    rows: Vec<Row>,
}

impl Collected {
    fn cell(&self, row: usize, column: &str) -> &Cell {
        let found = self.columns.iter().position(|known| known.name == column);
        found.map_or(&Cell::Missing, |column| &self.rows[row][column])
    }
}

impl Sink for Collected {
    fn columns(&mut self, columns: Vec<Column>) -> Result<()> {
        self.columns = columns;
        Ok(())
    }

    fn rows(&mut self, count: usize, row: &(dyn Fn(usize) -> Result<Row> + Sync)) -> Result<()> {
        let own = |cell: Cell| match cell {
            Cell::Path(_) | Cell::Options(_) => cell.as_text().into_owned().into(),
            _ => cell,
        };
        (0..count).try_for_each(|at| {
            row(at).map(|cells| self.rows.push(cells.into_iter().map(own).collect()))
        })
    }
}
