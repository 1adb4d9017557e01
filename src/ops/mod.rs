//! Everything that can be asked of an index.
//!
//! An operation is a struct of options. Take its [`Default`], set some fields, and give it to
//! [`Index::run`], which returns a [`Report`] with typed rows. The command line, the web API and
//! Python offer the same operations and options under the same names.
//!
//! [`Index::info`], [`Index::export`], [`check`] and [`Tags::list`] have results of other shapes.

mod check;
mod collocates;
mod concordance;
mod dispersion;
mod distribution;
mod export;
pub(crate) mod framework;
mod freq;
mod heads;
mod info;
mod keywords;
mod ngrams;
mod notes;
mod outline;
mod ranked_search;
mod show;
mod speakers;
mod tagger;
mod tags;
mod texts;

pub use check::{CheckReport, check, check_watched_by, check_with};
pub use collocates::{CollocateMeasure, CollocateRow, Collocates};
pub use concordance::Concordance;
pub use dispersion::{Dispersion, DispersionRow};
pub use distribution::{Distribution, DistributionOrder, DistributionRow};
pub use export::Export;
pub(crate) use framework::catalog::{AnyOperation, CATALOG};
pub(crate) use framework::column_order::ColumnOrder;
pub(crate) use framework::cost::Cost;
pub use framework::report::Report;
pub(crate) use framework::report::{Output, Summary};
pub use freq::{Association, Freq, FreqOrder, FreqRow, Spread};
pub use heads::{HeadRow, Heads};
pub use info::{Info, KeyValue};
pub use keywords::{KeywordMeasure, KeywordRow, Keywords};
pub use ngrams::{NgramRow, Ngrams};
pub use outline::{DivisionRow, Outline};
pub use ranked_search::{RankedSearch, SectionRow};
pub use show::{LineRow, Show};
pub use speakers::{SpeakerRow, Speakers};
pub use tagger::{AgreementRow, TestTagger, TrainTagger, TrainedTagger};
pub use tags::{TagRow, Tags};
pub use texts::{TextRow, Texts};

pub use crate::export::{ExportFormat, Exported};
pub use crate::note::{Note, NoteCode, NoteKind};

use crate::error::Result;
use crate::index::Index;
use crate::output::{Column, Page, Row, Sink};
use crate::support::timed;

/// A question whose answer is rows. Only this crate's own types implement it.
#[expect(private_bounds, reason = "the private trait seals this one")]
pub trait Operation: Tabulate<<Self as Operation>::Row> {
    /// One row of its answer.
    type Row: Send;
}

/// What an operation does.
pub(crate) trait Tabulate<R>: framework::parameters::Options {
    /// Gives `out` its columns and the wanted rows.
    fn tabulate(&self, index: &Index, out: &mut Output<'_, R>) -> Result<Summary>;

    /// A row as a front shows it: one cell for each column.
    fn cells(&self, row: R) -> Row;

    /// What it would hold in memory to give `page`.
    fn cost(&self, page: Page) -> Cost;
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
        let mut out = Output {
            sink: &mut rows,
            page: Page { limit: Some(limit), offset },
            is_for_reading: false,
        };
        let summary = timed("run the operation", || operation.tabulate(self, &mut out))?;
        Ok(summary.into_report(rows))
    }
}

impl<R: Send> Sink<R> for Vec<R> {
    fn columns(&mut self, _: Vec<Column>) -> Result<()> {
        Ok(())
    }

    fn rows(&mut self, count: usize, row: &(dyn Fn(usize) -> Result<R> + Sync)) -> Result<()> {
        use rayon::prelude::*;
        self.extend((0..count).into_par_iter().map(row).collect::<Result<Vec<R>>>()?);
        Ok(())
    }
}
