//! The files of an index, and the columns inside them.

mod attachment;
mod bitpacked;
mod bundle;
mod checked;
mod columns;
pub(super) mod contents;
mod files;
mod folder;
mod in_memory;
mod layout;
mod lazy_map;
mod litter;
pub(super) mod manifest;
mod planes;
pub(super) mod schema;
mod tokens;

pub(super) use attachment::Attachment;
pub(crate) use bitpacked::{BLOCK as NUMBERS_IN_A_BLOCK, BitpackedColumn};
pub(super) use checked::CheckedFile;
pub(super) use columns::ColumnWriter;
pub(crate) use columns::Strings;
pub(super) use files::{Kind, SegmentFile, SegmentFiles, SegmentWriter};
pub(super) use folder::Folder;
#[cfg(test)]
pub(super) use folder::SYNC_QUEUE;
pub(super) use layout::{LEXICON_EXTENSION, RECIPE_EXTENSION, RELATIONS_EXTENSION};
pub(super) use lazy_map::MapTime;
pub(crate) use planes::{ClassColumn, ClassSet, TOKENS_IN_A_BLOCK, WORDS_IN_A_BLOCK};
pub(in crate::index) use planes::{MOST_CLASSES, write_planes};
pub(super) use tokens::write_tokens;
pub(crate) use tokens::{ByteTable, TokenColumn, TokenView};
pub(crate) use tokens::{TypeMask, TypeTable};

pub(crate) use bundle::{Bundle, BundleReader, BundleWriter};
pub(in crate::index) use in_memory::{OwnedNumbers, OwnedStrings};
