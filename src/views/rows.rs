//! Rows of a result, before they have a format.

use std::borrow::Cow;
use std::ops::Range;

use super::Summary;
use crate::error::Result;

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Cell<'a> {
    Text(Cow<'a, str>),
    Count(u64),
    Number(f64),
    /// Headings, outermost first.
    Path(Vec<&'a str>),
    /// Options of `bncx query`, without their dashes.
    Options(Vec<(&'static str, String)>),
    Json(serde_json::Value),
    Missing,
}

pub(crate) type Row<'a> = Vec<Cell<'a>>;

impl<'a> From<&'a str> for Cell<'a> {
    fn from(text: &'a str) -> Cell<'a> {
        Cell::Text(text.into())
    }
}

impl From<String> for Cell<'_> {
    fn from(text: String) -> Self {
        Cell::Text(text.into())
    }
}

impl From<u64> for Cell<'_> {
    fn from(count: u64) -> Self {
        Cell::Count(count)
    }
}

impl From<u32> for Cell<'_> {
    fn from(count: u32) -> Self {
        Cell::Count(count.into())
    }
}

impl From<f64> for Cell<'_> {
    fn from(number: f64) -> Self {
        Cell::Number(number)
    }
}

/// How a table shows a column. The other formats give every column as it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Look {
    Plain,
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
pub(crate) trait Sink {
    fn columns(&mut self, columns: Vec<Column>) -> Result<()>;

    /// Takes the next `count` rows, which it may make in parallel.
    fn rows<'a>(
        &mut self,
        count: usize,
        row: &(dyn Fn(usize) -> Result<Row<'a>> + Sync),
    ) -> Result<()>;
}

#[derive(Clone, Copy, Debug, Default, clap::Args)]
pub(crate) struct Page {
    /// The most rows to give [default: a first page in a table, all in other formats]
    #[arg(long, global = true, value_name = "N", help_heading = "Everywhere")]
    pub limit: Option<u64>,
    /// The rows to pass over first
    #[arg(
        long,
        global = true,
        value_name = "N",
        default_value_t = 0,
        hide_default_value = true,
        help_heading = "Everywhere"
    )]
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

/// Where a view's rows go, and which of them are wanted.
pub(crate) struct Output<'s> {
    pub sink: &'s mut dyn Sink,
    pub page: Page,
    /// Whether a person reads them, who wants to see pauses and gaps in the text.
    pub is_for_reading: bool,
}

impl Output<'_> {
    /// Gives the wanted ones of `total` rows.
    pub fn list<'a>(
        &mut self,
        columns: Vec<Column>,
        total: usize,
        row: impl Fn(usize) -> Result<Row<'a>> + Sync,
    ) -> Result<Summary> {
        let wanted = self.page.of(total as u64);
        self.sink.columns(columns)?;
        self.sink
            .rows((wanted.end - wanted.start) as usize, &|at| row(wanted.start as usize + at))?;
        Ok(Summary::of_rows(total as u64))
    }
}
