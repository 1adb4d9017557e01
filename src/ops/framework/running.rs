//! The ways in which a caller of the library runs an operation: for its rows, as a stream, or as a table.

use std::io::Write;
use std::path::Path;

use rayon::prelude::*;

use super::catalog::AnyOperation;
use super::column_order::ColumnOrder;
use super::example;
use super::parameters::Scalar;
use crate::error::{Error, Result};
use crate::index::Index;
use crate::ops::{Operation, Output, Report};
use crate::output::{Column, Encoder, Format, Page, Sink, Workbook};
use crate::support::timed;

/// A format in which [`Index::write_table`] writes rows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum TableFormat {
    /// Tab-separated values, with a header.
    Tsv,
    /// Comma-separated values, with a header.
    Csv,
    /// One array, with an object for each row.
    Json,
    /// An object for each row, on a line of its own.
    Jsonl,
    /// An Excel workbook.
    Xlsx,
}

/// Which rows [`Index::write_table`] writes, and how.
#[derive(Clone, Debug)]
pub struct TableOptions {
    format: TableFormat,
    order_by: Option<String>,
    page: Page,
}

impl TableOptions {
    /// All rows, in the operation's own order.
    pub fn new(format: TableFormat) -> TableOptions {
        TableOptions { format, order_by: None, page: Page::default() }
    }

    /// Sorts the rows by a column. `COLUMN:desc` puts the highest first.
    #[must_use]
    pub fn order_by(self, column: impl Into<String>) -> TableOptions {
        TableOptions { order_by: Some(column.into()), ..self }
    }

    /// Writes up to `limit` rows after the first `offset`.
    #[must_use]
    pub fn page(self, offset: u64, limit: u64) -> TableOptions {
        TableOptions { page: Page { limit: Some(limit), offset }, ..self }
    }
}

impl Index {
    /// Runs an operation, and returns all its rows.
    pub fn run<O: Operation>(&self, operation: &O) -> Result<Report<O::Row>> {
        self.run_page(operation, 0, u64::MAX)
    }

    /// Runs an operation, and returns up to `limit` rows after the first `offset`.
    pub fn run_page<O: Operation>(
        &self,
        operation: &O,
        offset: u64,
        limit: u64,
    ) -> Result<Report<O::Row>> {
        let mut rows = Vec::new();
        let page = Page { limit: Some(limit), offset };
        let report = self.stream(operation, page, &mut |row| {
            rows.push(row);
            Ok(())
        })?;
        Ok(report.with_rows(rows))
    }

    /// Runs an operation, and gives its rows to `take` in order, without holding them all. The
    /// report has no rows. An error from `take` ends the work, and is returned.
    ///
    #[doc = example!(r#"
let mut longest = 0;
let lines = ops::Concordance::new().query(Query::cql("<s/>"));
index.for_each_row(&lines, |sentence| {
    longest = longest.max(sentence.end - sentence.start);
    Ok(())
})?;
assert!(longest > 10);
"#)]
    pub fn for_each_row<O: Operation>(
        &self,
        operation: &O,
        mut take: impl FnMut(O::Row) -> Result<()>,
    ) -> Result<Report<()>> {
        self.stream(operation, Page::default(), &mut take)
    }

    /// Runs an operation, and writes its rows to `out` with the columns that its command gives. The
    /// report has no rows.
    ///
    /// It also fails if `out` does, or if the operation has no column to sort by of that name.
    ///
    #[doc = example!(r#"
let mut csv = Vec::new();
let options = ops::TableOptions::new(ops::TableFormat::Csv).order_by("words:desc").page(0, 2);
index.write_table(&ops::Texts::new(), &options, &mut csv)?;
assert!(csv.starts_with(b"text,tokens,words,"));
"#)]
    pub fn write_table<O>(
        &self,
        operation: &O,
        options: &TableOptions,
        mut out: impl Write,
    ) -> Result<Report<()>>
    where
        O: Operation + Send + Sync + 'static,
    {
        let order = options
            .order_by
            .as_deref()
            .map(ColumnOrder::parse)
            .transpose()
            .map_err(Error::Invalid)?;
        let fill = |sink: &mut dyn Sink, is_for_reading| {
            let mut output = Output { sink, page: options.page, is_for_reading };
            output.in_order(order.as_ref(), |output| operation.run(self, output))
        };
        let format = match options.format {
            TableFormat::Tsv => Format::Tsv,
            TableFormat::Csv => Format::Csv,
            TableFormat::Json => Format::Json,
            TableFormat::Jsonl => Format::Jsonl,
            TableFormat::Xlsx => {
                let mut workbook = Workbook::default();
                let summary = fill(&mut workbook, true)?.fact("fingerprint", self.fingerprint()?);
                let bytes = workbook.finish(&summary.provenance("", str::to_owned))?;
                out.write_all(&bytes)
                    .and_then(|()| out.flush())
                    .map_err(Error::io(Path::new("the output")))?;
                return Ok(summary.into_report());
            }
        };
        let mut encoder = Encoder::new(out, format, false);
        let summary = fill(&mut encoder, false)?;
        encoder.finish()?;
        Ok(summary.into_report())
    }

    fn stream<O: Operation>(
        &self,
        operation: &O,
        page: Page,
        take: &mut dyn FnMut(O::Row) -> Result<()>,
    ) -> Result<Report<()>> {
        let mut out = Output { sink: &mut EachRow(take), page, is_for_reading: false };
        Ok(timed("run the operation", || operation.tabulate(self, &mut out))?.into_report())
    }
}

/// Makes rows in parallel, a batch at a time, and hands them on in order.
struct EachRow<'t, R>(&'t mut dyn FnMut(R) -> Result<()>);

impl<R: Send> Sink<R> for EachRow<'_, R> {
    fn columns(&mut self, _: Vec<Column>) -> Result<()> {
        Ok(())
    }

    fn rows(&mut self, count: usize, row: &(dyn Fn(usize) -> Result<R> + Sync)) -> Result<()> {
        const BATCH: usize = 16_384;
        for start in (0..count).step_by(BATCH) {
            let batch = (start..count.min(start + BATCH)).into_par_iter().map(row);
            batch.collect::<Result<Vec<R>>>()?.into_iter().try_for_each(&mut self.0)?;
        }
        Ok(())
    }
}

#[cfg(test)]
impl<R: Send> Sink<R> for Vec<R> {
    fn columns(&mut self, _: Vec<Column>) -> Result<()> {
        Ok(())
    }

    fn rows(&mut self, count: usize, row: &(dyn Fn(usize) -> Result<R> + Sync)) -> Result<()> {
        self.extend((0..count).map(row).collect::<Result<Vec<R>>>()?);
        Ok(())
    }
}
