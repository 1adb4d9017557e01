//! Rows of a result, before they have a format.

use std::ops::Range;

use crate::error::Result;

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Cell {
    Text(String),
    Count(u64),
    Number(f64),
    /// Headings, outermost first.
    Path(Vec<String>),
    /// Options of a concordance, by name.
    Options(Vec<(&'static str, String)>),
    Json(serde_json::Value),
    Missing,
}

pub(crate) type Row = Vec<Cell>;

impl From<&str> for Cell {
    fn from(text: &str) -> Cell {
        Cell::Text(text.into())
    }
}

impl From<String> for Cell {
    fn from(text: String) -> Cell {
        Cell::Text(text)
    }
}

impl From<bool> for Cell {
    fn from(value: bool) -> Cell {
        Cell::Json(value.into())
    }
}

impl From<u64> for Cell {
    fn from(count: u64) -> Self {
        Cell::Count(count)
    }
}

impl From<u32> for Cell {
    fn from(count: u32) -> Self {
        Cell::Count(count.into())
    }
}

impl From<f64> for Cell {
    fn from(number: f64) -> Self {
        Cell::Number(number)
    }
}

/// How a table shows a column. The other formats give every column as it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Look {
    Plain,
    /// What a row is about. It is the last to be cut short.
    Value,
    Hidden,
    /// Left out if it is empty in every row.
    IfAny,
    /// The three parts of a concordance line.
    Left,
    Match,
    Right,
    /// A number with a bar beside it.
    Bar,
    /// A list of numbers as a strip of shades.
    Strip,
}

#[derive(Clone, Debug)]
pub(crate) struct Column {
    pub name: String,
    pub look: Look,
}

impl Column {
    pub fn new(name: impl Into<String>, look: Look) -> Column {
        Column { name: name.into(), look }
    }

    pub fn plain<'a>(names: impl IntoIterator<Item = &'a str>) -> Vec<Column> {
        names.into_iter().map(|name| Column::new(name, Look::Plain)).collect()
    }
}

/// Takes the rows of one result.
pub(crate) trait Sink<R = Row> {
    fn columns(&mut self, columns: Vec<Column>) -> Result<()>;

    /// Takes the next `count` rows, which it may make in parallel.
    fn rows(&mut self, count: usize, row: &(dyn Fn(usize) -> Result<R> + Sync)) -> Result<()>;
}

/// The rows that are wanted of a result.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Page {
    pub limit: Option<u64>,
    pub offset: u64,
}

impl Page {
    /// The row after the last one wanted.
    pub fn end(self) -> u64 {
        self.offset.saturating_add(self.limit.unwrap_or(u64::MAX))
    }

    pub fn of(self, total: u64) -> Range<u64> {
        self.offset.min(total)..self.end().min(total)
    }
}
