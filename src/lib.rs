//! An indexer and query tool for the British National Corpus and TEI texts.
//!
//! A [`Builder`] writes an index, [`Index::open`] maps it, and [`Index::search`] binds a [`Query`]
//! to it. The [`Search`] that results counts hits and lists them. [`Index::run`] runs any of the
//! [operations](ops) that the command line has.
//!
//! ```
//! use bncx::{Builder, Index, Query, ops};
//!
//! # fn main() -> bncx::Result<()> {
//! # let folder = tempfile::tempdir().unwrap();
//! # let path = folder.path().join("index");
//! let report = Builder::new(&path).build(&["data-sample/bnc"])?;
//! assert_eq!(report.files_failed, 0);
//!
//! let index = Index::open(&path)?;
//! let query = Query::cql(r#"[c5="AJ0"] [c5="NN1"]"#).filter("type=NEWS");
//! let search = index.search(&query)?;
//! for hit in search.hits().take(5) {
//!     let hit = hit?;
//!     println!("{} [{}] {}", hit.left, hit.matched, hit.right);
//! }
//!
//! let pairs = index.run(&ops::Freq::new().query(query).by(["hw"]))?.rows;
//! assert_eq!(pairs.iter().map(|pair| pair.count).sum::<u64>(), search.count()?);
//! # Ok(())
//! # }
//! ```
//!
//! All work runs on the current [rayon](https://docs.rs/rayon) thread pool, and tells its plans and
//! times to [log](https://docs.rs/log). Files are mapped into memory, so no other program may
//! shorten an index file or an input file while it is in use.

mod analysis;
mod cli;
mod corpus;
mod error;
mod export;
#[cfg(fuzzing)]
#[doc(hidden)]
pub mod fuzzing;
mod generate;
mod index;
mod input;
#[cfg(feature = "serve")]
mod library;
mod markup;
mod note;
pub mod ops;
mod output;
#[cfg(feature = "python")]
mod python;
mod query;
mod ranking;
mod read;
mod render;
mod support;
mod tagger;
#[cfg(test)]
mod tests;
mod text;
#[cfg(feature = "serve")]
mod web;

pub use crate::read::{InputKind, InputOptions};
pub use analysis::{Collocate, Frequency};
#[doc(hidden)]
pub use cli::run_command_line;
pub use corpus::Account;
pub use error::{Error, Problem, Result};
pub use index::{BuildReport, Builder, Index};
pub use query::{
    Ambiguity, Context, Hit, HitTable, Query, QueryList, RateBase, Scope, Search, Strategy, Window,
    WordList,
};
pub use support::monitor::Monitor;
