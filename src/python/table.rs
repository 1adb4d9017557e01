//! A result's rows, kept by column.

use std::sync::Arc;

use pyo3::IntoPyObjectExt;
use pyo3::exceptions::PyIndexError;
use pyo3::prelude::*;
use pyo3::types::PyCapsule;
use rayon::prelude::*;
use serde_json::Value;

use crate::error::Result;
use crate::output::{Cell, Column, Look, Row, Sink};
use crate::support::monitor::Monitor;

const ROWS_IN_A_ROUND: usize = 16_384;

/// A column's type is that of its cells. Where they differ, it is the later of these.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Kind {
    #[default]
    Unknown,
    Bool,
    Integer,
    Real,
    /// This and the next are kept as JSON.
    Texts,
    Json,
    Text,
}

/// Only the vector that suits the kind is filled.
#[derive(Default)]
pub(super) struct Values {
    pub name: String,
    pub kind: Kind,
    is_hidden: bool,
    pub is_present: Vec<bool>,
    pub integers: Vec<i64>,
    pub reals: Vec<f64>,
    text: String,
    ends: Vec<usize>,
}

fn kind_of(cell: &Cell) -> Kind {
    match cell {
        Cell::Missing | Cell::Json(Value::Null) => Kind::Unknown,
        Cell::Json(Value::Bool(_)) => Kind::Bool,
        Cell::Count(_) => Kind::Integer,
        Cell::Number(_) => Kind::Real,
        Cell::Path(_) => Kind::Texts,
        Cell::Text(_) => Kind::Text,
        _ => Kind::Json,
    }
}

/// A column with no value cannot show its type, so it goes by its name.
fn usual_kind(name: &str) -> Kind {
    match name {
        "against_count" | "column" | "corpus_count" | "count" | "depth" | "end" | "line"
        | "range" | "start" | "texts" | "tokens" | "words" => Kind::Integer,
        "against_per_million"
        | "dp"
        | "expected"
        | "juilland_d"
        | "ll"
        | "log_dice"
        | "log_ratio"
        | "mi"
        | "mi3"
        | "per_million"
        | "score"
        | "t"
        | "z" => Kind::Real,
        "focus" | "starts_paragraph" => Kind::Bool,
        "headings" => Kind::Texts,
        _ => Kind::Text,
    }
}

impl Values {
    pub fn text(&self, row: usize) -> Option<&str> {
        let start = row.checked_sub(1).map_or(0, |before| self.ends[before]);
        self.is_present[row].then(|| &self.text[start..self.ends[row]])
    }

    fn push(&mut self, cell: &Cell) {
        let kind = kind_of(cell);
        if kind > self.kind {
            self.widen(kind);
        }
        self.is_present.push(kind != Kind::Unknown);
        match (self.kind, cell) {
            (Kind::Unknown, _) => {}
            (Kind::Bool | Kind::Integer, &Cell::Count(count)) => self.integers.push(count as i64),
            (Kind::Bool | Kind::Integer, _) => self.integers.push((*cell == true.into()).into()),
            (Kind::Real, &Cell::Number(number)) => self.reals.push(number),
            (Kind::Real, &Cell::Count(count)) => self.reals.push(count as f64),
            (Kind::Real, _) => self.reals.push(f64::NAN),
            (Kind::Text, _) => self.push_text(&cell.as_text()),
            _ => self.push_text(&serde_json::to_string(cell).unwrap_or_default()),
        }
    }

    fn push_text(&mut self, text: &str) {
        self.text.push_str(text);
        self.ends.push(self.text.len());
    }

    fn cell(&self, row: usize) -> Cell {
        match self.kind {
            _ if !self.is_present[row] => Cell::Missing,
            Kind::Bool => (self.integers[row] != 0).into(),
            Kind::Integer => Cell::Count(self.integers[row] as u64),
            Kind::Real => Cell::Number(self.reals[row]),
            Kind::Text => self.text(row).unwrap_or("").into(),
            _ => Cell::Json(self.text(row).and_then(|json| json.parse().ok()).unwrap_or_default()),
        }
    }

    fn widen(&mut self, kind: Kind) {
        let name = std::mem::take(&mut self.name);
        let mut wider = Values { name, kind, is_hidden: self.is_hidden, ..Values::default() };
        (0..self.is_present.len()).for_each(|row| wider.push(&self.cell(row)));
        *self = wider;
    }
}

pub(super) struct Collector<'a> {
    columns: Vec<Values>,
    monitor: &'a Monitor,
}

impl Collector<'_> {
    pub fn new(monitor: &Monitor) -> Collector<'_> {
        Collector { columns: Vec::new(), monitor }
    }

    pub fn finish(mut self) -> Table {
        for column in self.columns.iter_mut().filter(|column| column.kind == Kind::Unknown) {
            column.widen(usual_kind(&column.name));
        }
        Table(Arc::new(self.columns))
    }
}

impl Sink for Collector<'_> {
    fn columns(&mut self, columns: Vec<Column>) -> Result<()> {
        let empty = |Column { name, look, .. }| Values {
            name,
            is_hidden: look == Look::Hidden,
            ..Values::default()
        };
        self.columns = columns.into_iter().map(empty).collect();
        Ok(())
    }

    fn rows(&mut self, count: usize, row: &(dyn Fn(usize) -> Result<Row> + Sync)) -> Result<()> {
        for start in (0..count).step_by(ROWS_IN_A_ROUND) {
            self.monitor.check()?;
            let round = start..count.min(start + ROWS_IN_A_ROUND);
            let rows: Vec<Row> = round.into_par_iter().map(row).collect::<Result<_>>()?;
            self.columns.par_iter_mut().enumerate().for_each(|(at, column)| {
                rows.iter().for_each(|row| column.push(row.get(at).unwrap_or(&Cell::Missing)));
            });
        }
        Ok(())
    }
}

#[pyclass(frozen, module = "bncx._native")]
pub(super) struct Table(Arc<Vec<Values>>);

#[pymethods]
impl Table {
    fn __len__(&self) -> usize {
        self.0.first().map_or(0, |column| column.is_present.len())
    }

    /// Each column's name, whether its values are JSON, and whether it is left out of a display.
    fn columns(&self) -> Vec<(&str, bool, bool)> {
        let is_json = |column: &Values| matches!(column.kind, Kind::Texts | Kind::Json);
        self.0.iter().map(|column| (&*column.name, is_json(column), column.is_hidden)).collect()
    }

    fn values(
        &self,
        py: Python<'_>,
        column: usize,
        start: usize,
        end: usize,
    ) -> PyResult<Vec<Py<PyAny>>> {
        let column = self.0.get(column).ok_or_else(|| PyIndexError::new_err("no such column"))?;
        let value = |row: usize| match column.kind {
            _ if !column.is_present[row] => Ok(py.None()),
            Kind::Bool => (column.integers[row] != 0).into_py_any(py),
            Kind::Integer => column.integers[row].into_py_any(py),
            Kind::Real => column.reals[row].into_py_any(py),
            _ => column.text(row).into_py_any(py),
        };
        (start..end.min(self.__len__())).map(value).collect()
    }

    fn arrow_stream<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyCapsule>> {
        let stream = super::arrow::stream(self.0.clone(), self.__len__());
        PyCapsule::new_with_value(py, stream, c"arrow_array_stream")
    }
}
