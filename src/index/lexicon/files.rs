//! What a file of lexicons holds, and the files that an open index has.

use std::sync::OnceLock;

use serde::{Deserialize, Serialize};

use crate::error::Result;
use crate::index::segment::DerivedColumn;
use crate::index::store::CheckedFile;
use crate::index::store::contents::{ColumnRef, StringsRef};

/// The columns of one attribute's lexicon. Unless a field says otherwise, it has an entry for each value.
#[derive(Debug, Serialize, Deserialize)]
pub(super) struct LexiconParts {
    pub(super) name: String,
    /// Sorted without regard to case, and then with. The first is empty.
    pub(super) values: StringsRef,
    /// The words that have the value, as the low and the high 32 bits of their number.
    pub(super) words: [ColumnRef; 2],
    /// The punctuation marks that have the value, likewise.
    pub(super) marks: [ColumnRef; 2],
    /// The value's rank when case is ignored. Values that differ only in case share a rank.
    pub(super) folded_ranks: ColumnRef,
    /// For each of those ranks, its first value.
    pub(super) by_folded_rank: ColumnRef,
    /// The value's rank by its bytes, and for each such rank its value. Absent if that is the stored order.
    pub(super) byte_order: Option<[ColumnRef; 2]>,
    /// The value's rank in alphabetical order, which ignores case and accents.
    pub(super) collation_ranks: ColumnRef,
    /// For each of the ranks without case, the number of texts that have it. Absent unless every
    /// segment has counted those.
    pub(super) text_counts: Option<ColumnRef>,
    /// For each segment, the ordinal of each of its own values.
    pub(super) ordinals: Vec<ColumnRef>,
}

/// One file of lexicons, on disk or in memory.
pub(super) struct LexiconFile {
    pub(super) file: CheckedFile,
    /// Read when it is first needed.
    contents: OnceLock<Vec<LexiconParts>>,
    /// For each segment, the column that was merged, if that is not one of the segment's own.
    pub(super) derived: Vec<DerivedColumn>,
}

impl LexiconFile {
    pub(super) fn new(file: CheckedFile, derived: Vec<DerivedColumn>) -> LexiconFile {
        LexiconFile { file, contents: OnceLock::new(), derived }
    }

    pub(super) fn find(&self, column: &str) -> Result<Option<&LexiconParts>> {
        let contents = crate::support::get_or_try_init(&self.contents, || self.file.contents())?;
        Ok(contents.iter().find(|parts| parts.name == column))
    }
}

/// The lexicons of an open index.
pub(in crate::index) struct Lexicons {
    pub(super) stored: Option<LexiconFile>,
    /// A place for each column that may be merged in memory: as it is, and with Turkish case folded.
    pub(super) merged: OnceLock<Vec<(String, [OnceLock<LexiconFile>; 2])>>,
}

impl Lexicons {
    pub fn new(stored: Option<CheckedFile>) -> Lexicons {
        Lexicons {
            stored: stored.map(|file| LexiconFile::new(file, Vec::new())),
            merged: OnceLock::new(),
        }
    }
}
