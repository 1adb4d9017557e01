//! From paths to UTF-8 text: discovery, memory maps, archives and encodings.

mod archive;
mod discover;
mod download;
pub(crate) mod encoding;
pub(crate) mod list;
mod mapping;
pub(crate) mod paths;
mod source;
pub(crate) mod table;
pub(crate) mod workbook;

#[cfg(test)]
mod tests;

#[cfg(any(test, fuzzing))]
pub(crate) use discover::discover;
pub(crate) use discover::{Discovery, SGML_EDITION, discover_with_tables};
pub(crate) use download::plain_copies_of;
pub(crate) use mapping::{Bytes, exit_if_a_mapped_file_shrinks};
pub(crate) use paths::{compare_paths, file_stem};
pub(crate) use source::Source;
