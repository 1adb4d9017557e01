//! The operations by name. A front that walks this list has each of them.

use std::any::Any;

use super::parameters::Options;
use crate::error::Result;
use crate::index::Index;
use crate::ops::{Cost, Tabulate};
use crate::ops::{Operation, Output, Summary};
use crate::output::Page;
use crate::output::{Column, Row, Sink};
use crate::support::timed;

type New = fn() -> Box<dyn AnyOperation>;

pub(crate) const CATALOG: &[(&str, New)] = &[
    ("query", new::<crate::ops::Concordance>),
    ("search", new::<crate::ops::RankedSearch>),
    ("heads", new::<crate::ops::Heads>),
    ("outline", new::<crate::ops::Outline>),
    ("show", new::<crate::ops::Show>),
    ("texts", new::<crate::ops::Texts>),
    ("speakers", new::<crate::ops::Speakers>),
    ("freq", new::<crate::ops::Freq>),
    ("count", new::<crate::ops::Count>),
    ("profile", new::<crate::ops::Profile>),
    ("ngrams", new::<crate::ops::Ngrams>),
    ("collocates", new::<crate::ops::Collocates>),
    ("sketch", new::<crate::ops::Sketch>),
    ("thesaurus", new::<crate::ops::Thesaurus>),
    ("keywords", new::<crate::ops::Keywords>),
    ("distribution", new::<crate::ops::Distribution>),
    ("dispersion", new::<crate::ops::Dispersion>),
];

fn new<O: AnyOperation + Default>() -> Box<dyn AnyOperation> {
    Box::<O>::default()
}

/// An operation whose rows come as cells.
pub(crate) trait AnyOperation: Options + Any + Send + Sync {
    fn run(&self, index: &Index, out: &mut Output<'_>) -> Result<Summary>;

    #[cfg_attr(not(feature = "serve"), expect(dead_code, reason = "only the server has limits"))]
    fn cost(&self, page: Page) -> Cost;
}

impl<O: Operation + Any + Send + Sync> AnyOperation for O {
    fn run(&self, index: &Index, out: &mut Output<'_>) -> Result<Summary> {
        let sink = &mut AsCells { operation: self, sink: out.sink };
        let out = &mut Output { sink, page: out.page, is_for_reading: out.is_for_reading };
        timed("run the operation", || self.tabulate(index, out))
    }

    fn cost(&self, page: Page) -> Cost {
        Tabulate::cost(self, page)
    }
}

struct AsCells<'a, O> {
    operation: &'a O,
    sink: &'a mut dyn Sink<Row>,
}

impl<O: Operation + Sync> Sink<O::Row> for AsCells<'_, O> {
    fn columns(&mut self, columns: Vec<Column>) -> Result<()> {
        self.sink.columns(columns)
    }

    fn rows(&mut self, count: usize, row: &(dyn Fn(usize) -> Result<O::Row> + Sync)) -> Result<()> {
        let operation = self.operation;
        timed("make and write rows", || {
            self.sink.rows(count, &|at| row(at).map(|row| operation.cells(row)))
        })
    }
}
