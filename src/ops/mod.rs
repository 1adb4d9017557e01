//! Everything that can be asked of an index.
//!
//! An operation is a struct of options. Start from its `new`, call a setter for each option that you
//! need, and give it to [`Index::run`], which returns a [`Report`] with typed rows. The command line,
//! the web API and Python offer the same operations and options under the same names.
//!
//! [`Index::for_each_row`] streams the rows, and [`Index::write_table`] writes them as the command
//! line does. Rows also implement `serde::Serialize`, with their fields' names as keys.
//!
//! Every operation fails if its query cannot be read or names something that the index lacks, if
//! the index is damaged, or if its [`Monitor`](crate::Monitor) stops it.
//!
//! [`Index::info`], [`Index::export`], [`check`] and [`Tags::list`] have results of other shapes.

mod check;
mod collocates;
mod concordance;
mod count;
mod dispersion;
mod distribution;
mod export;
pub(crate) mod framework;
mod freq;
mod heads;
mod headword;
mod info;
mod keywords;
mod ngrams;
mod notes;
mod outline;
mod profile;
mod ranked_search;
mod recipe_info;
mod show;
mod sketch;
mod speakers;
mod tagger;
mod tags;
mod texts;
mod thesaurus;

pub use check::{CheckReport, check, check_watched_by, check_with};
pub use collocates::{CollocateMeasure, CollocateRow, Collocates};
pub use concordance::Concordance;
pub use count::{Count, CountRow, QueryCount, WideCounts};
pub use dispersion::{Dispersion, DispersionRow};
pub use distribution::{Distribution, DistributionOrder, DistributionRow};
pub use export::Export;
pub(crate) use framework::catalog::{AnyOperation, CATALOG};
pub(crate) use framework::column_order::ColumnOrder;
pub(crate) use framework::cost::Cost;
pub use framework::drill_down::DrillDown;
pub use framework::report::Report;
pub(crate) use framework::report::{Output, Summary};
pub use framework::running::{TableFormat, TableOptions};
pub use freq::{Association, Freq, FreqOrder, FreqRow, Spread};
pub use heads::{HeadRow, Heads};
pub use info::{Info, KeyValue};
pub use keywords::{KeywordMeasure, KeywordRow, Keywords};
pub use ngrams::{NgramRow, Ngrams};
pub use outline::{DivisionRow, Outline};
pub use profile::{Profile, ProfileRow};
pub use ranked_search::{RankedSearch, SectionRow};
pub use recipe_info::{InputInfo, RecipeInfo, StoredFileInfo};
pub use show::{LineRow, Show};
pub use sketch::{Sketch, SketchRow};
pub use speakers::{SpeakerRow, Speakers};
pub use tagger::{AgreementRow, TestTagger, TrainTagger, TrainedTagger};
pub use tags::{TagRow, Tags};
pub use texts::{TextRow, Texts};
pub use thesaurus::{Thesaurus, ThesaurusRow};

pub use crate::export::{ExportFormat, Exported, RecordUnit};
pub use crate::note::{Note, NoteCode, NoteKind};

use crate::error::Result;
use crate::index::Index;
use crate::output::{Page, Row};

/// A question whose answer is rows. Only this crate's own types implement it.
#[expect(private_bounds, reason = "the private trait seals this one")]
pub trait Operation: Tabulate<<Self as Operation>::Row> {
    /// One row of its answer.
    type Row: Send + serde::Serialize;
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
