//! The readers, one for each kind of corpus file, and the helpers that several of them share.
//!
//! To add a format, implement [`Format`](super::format::Format), add a variant to `InputKind` and
//! to `InputKind::ALL`, and name the format in `table.rs`.

pub(super) mod bnc;
mod bnc2014;
mod conllu;
mod features;
mod lines;
pub(super) mod table;
pub(super) mod tei;
mod text;
mod token;
mod type_cache;
mod untagged;
mod vertical;
pub(super) mod xml;
