//! A result's rows, kept by column.

use std::sync::Arc;

use pyo3::IntoPyObjectExt;
use pyo3::exceptions::{PyIndexError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{PyCapsule, PyType};
use rayon::prelude::*;

use super::column::{Kind, Values, usual_kind};
use crate::error::Result;
use crate::output::{Cell, Column, Look, Row, Sink};
use crate::support::monitor::Monitor;

const ROWS_IN_A_ROUND: usize = 16_384;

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
        let empty = |Column { name, look, .. }| Values::new(name, look == Look::Hidden);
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

/// A column in a pickle: its name, its kind, whether it is hidden, and its values.
type PickledColumn = (String, String, bool, Vec<Py<PyAny>>);

fn unpickled(py: Python<'_>, (name, kind, is_hidden, values): PickledColumn) -> PyResult<Values> {
    let known = Kind::NAMES.iter().find(|(known, _)| *known == kind);
    let &(_, kind) = known.ok_or_else(|| PyValueError::new_err("no such kind of column"))?;
    let mut column = Values::new(name, is_hidden);
    column.widen(kind);
    for value in values.iter().map(|value| value.bind(py)) {
        let not_json = |error: serde_json::Error| PyValueError::new_err(error.to_string());
        column.push(&match kind {
            _ if value.is_none() => Cell::Missing,
            Kind::Bool => value.extract::<bool>()?.into(),
            Kind::Integer => Cell::Count(value.extract()?),
            Kind::Real => Cell::Number(value.extract()?),
            Kind::Texts => Cell::Path(serde_json::from_str(value.extract()?).map_err(not_json)?),
            Kind::Json => Cell::Json(serde_json::from_str(value.extract()?).map_err(not_json)?),
            Kind::Text | Kind::Unknown => value.extract::<String>()?.into(),
        });
    }
    Ok(column)
}

#[pymethods]
impl Table {
    /// Makes a table again from what `__reduce__` gave.
    #[new]
    fn new(py: Python<'_>, columns: Vec<PickledColumn>) -> PyResult<Table> {
        if columns.iter().any(|column| column.3.len() != columns[0].3.len()) {
            return Err(PyValueError::new_err("the columns differ in length"));
        }
        let columns = columns.into_iter().map(|column| unpickled(py, column));
        Ok(Table(Arc::new(columns.collect::<PyResult<_>>()?)))
    }

    fn __reduce__<'py>(
        &self,
        py: Python<'py>,
    ) -> PyResult<(Bound<'py, PyType>, (Vec<PickledColumn>,))> {
        let mut columns = Vec::new();
        for (number, column) in self.0.iter().enumerate() {
            let kind = Kind::NAMES.iter().find(|&&(_, kind)| kind == column.kind);
            let kind = kind.map_or("text", |&(name, _)| name).to_owned();
            let values = self.values(py, number, 0, usize::MAX)?;
            columns.push((column.name.clone(), kind, column.is_hidden, values));
        }
        Ok((py.get_type::<Table>(), (columns,)))
    }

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
