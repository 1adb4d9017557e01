//! Sinks that stop when a reply passes its limit, or its client has left.

use std::io::{self, Write};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use crate::error::{Error, Result};
use crate::output::{Column, Row, Sink, Workbook, grouped};
use crate::support::monitor::Monitor;

/// Takes rows one at a time, since one hit can be as long as a text.
pub(super) struct Bounded<'a, S> {
    pub sink: S,
    /// The bytes that `sink` has taken.
    pub size: &'a AtomicUsize,
    pub most_bytes: usize,
    pub monitor: &'a Monitor,
}

impl<S: Sink> Sink for Bounded<'_, S> {
    fn columns(&mut self, columns: Vec<Column>) -> Result<()> {
        self.sink.columns(columns)
    }

    fn rows(&mut self, count: usize, row: &(dyn Fn(usize) -> Result<Row> + Sync)) -> Result<()> {
        for at in 0..count {
            self.monitor.check()?;
            self.sink.rows(1, &|_| row(at))?;
            if self.size.load(Relaxed) > self.most_bytes {
                return Err(Error::Invalid(format!(
                    "the reply is past the limit of {} bytes. Ask for fewer rows or less context",
                    grouped(self.most_bytes as u64)
                )));
            }
        }
        Ok(())
    }
}

/// What is being written, with a size that can be read while a sink owns it.
pub(super) struct Counted<'a, T> {
    pub content: T,
    pub size: &'a AtomicUsize,
}

impl Write for Counted<'_, Vec<u8>> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.content.extend_from_slice(bytes);
        self.size.store(self.content.len(), Relaxed);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// A workbook is packed at its end, so it counts as the text of its cells.
impl Sink for Counted<'_, Workbook> {
    fn columns(&mut self, columns: Vec<Column>) -> Result<()> {
        self.content.columns(columns)
    }

    fn rows(&mut self, count: usize, row: &(dyn Fn(usize) -> Result<Row> + Sync)) -> Result<()> {
        let size = self.size;
        self.content.rows(count, &|at| {
            let cells = row(at)?;
            size.fetch_add(cells.iter().map(|cell| cell.as_text().len() + 1).sum(), Relaxed);
            Ok(cells)
        })
    }
}
