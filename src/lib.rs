//! An indexer and query tool for the British National Corpus and TEI texts.
//!
//! A [`Builder`] writes an index, [`Index::open`] maps it, and [`Index::search`] binds a [`Query`]
//! to it. The [`Search`] that results counts hits, lists them and analyses them.
//!
//! ```
//! use bncx::{Builder, Index, Query};
//!
//! # fn main() -> bncx::Result<()> {
//! # let folder = tempfile::tempdir().unwrap();
//! # let path = folder.path().join("index");
//! let report = Builder::new(&path).build(&["data-sample/bnc"])?;
//! assert_eq!(report.files_failed, 0);
//!
//! let index = Index::open(&path)?;
//! let search = index.search(&Query::cql(r#"[c5="AJ0"] [c5="NN1"]"#).filter("type=NEWS"))?;
//! for hit in search.concordance(0, 5)? {
//!     println!("{} [{}] {}", hit.left, hit.matched, hit.right);
//! }
//!
//! let pairs = search.frequencies(&["hw"])?;
//! assert_eq!(pairs.iter().map(|pair| pair.count).sum::<u64>(), search.count()?);
//! # Ok(())
//! # }
//! ```
//!
//! All work runs on the current [rayon](https://docs.rs/rayon) thread pool. Files are mapped into
//! memory, so no other program may shorten an index file or an input file while it is in use.

mod analysis;
mod cli;
mod corpus;
mod dialect;
mod disk;
mod error;
mod export;
#[cfg(fuzzing)]
#[doc(hidden)]
pub mod fuzzing;
mod generate;
mod index;
mod input;
mod intrinsics;
mod markup;
mod monitor;
mod query;
mod random;
mod steps;
mod views;
#[cfg(feature = "serve")]
mod web;

pub use analysis::{Collocate, Frequency};
#[doc(hidden)]
pub use cli::run_command_line;
pub use corpus::Account;
pub use error::{Error, Problem, Result};
pub use index::{BuildReport, Builder, Index};
pub use query::{Hit, Query, Search, Strategy};
