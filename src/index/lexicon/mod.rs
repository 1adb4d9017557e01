//! The lexicon: each attribute's values in the whole index, numbered in sorted order.
//!
//! A segment numbers its own values, so *boat* may be 812 in one segment and 790 in the next. The
//! lexicon gives it one number, its *ordinal*, and has a column for each segment that leads from the
//! segment's numbers to the ordinals. These are Lucene's global ordinals. Statistics then add
//! integers and sorts compare integers, and strings are fetched only for the rows that are shown.
//!
//! ```text
//! segment 0 values   ""  a  boat       ordinals of segment 0   0 1 3
//! segment 1 values   ""  Boat  sail    ordinals of segment 1   0 2 4
//! lexicon            ""  a  Boat  boat  sail
//! rank without case  0   1  2     2     3
//! ```
//!
//! It is derived data. Each commit writes it for the attributes that most work goes by. For any
//! other attribute, and for an index of an earlier format, `merge.rs` makes the same bytes in memory
//! when they are first needed. Lists and sorts read it through `ranks.rs`, and
//! `lookup.rs` counts a word without a visit to any segment.

pub(super) mod files;
mod lookup;
mod merge;
mod ranks;

use super::Index;
use super::roles::{LEMMA, Role, TAGSETS};
use super::store::{CheckedFile, ColumnWriter};
use crate::corpus::WORD;
use crate::error::{Error, Result};
use files::{LexiconFile, LexiconParts};
pub(crate) use lookup::LexiconEntries;
pub(crate) use ranks::{RankCache, TypeRanks, ValueOrder, ValueRanks};

impl Index {
    /// The bytes of the file that holds the lexicons of the words, the lemmas and the tags.
    pub(super) fn lexicon_bytes(&self) -> Result<Vec<u8>> {
        let mut columns = vec![WORD, LEMMA];
        columns.extend(TAGSETS);
        columns.retain(|column| self.has_attribute(column));
        let mut out = ColumnWriter(Vec::new());
        let attributes = columns.iter().map(|&name| (name, &[][..])).collect::<Vec<_>>();
        let contents = merge::write(self, &attributes, &mut out)?;
        out.finish_attachment(&contents).map_err(Error::io(self.path()))
    }

    /// The file that has the lexicon of `column`, and the lexicon's place in it. If it
    /// `folds_turkic_case`, the values are first put in lower case by each token's own language.
    fn lexicon(
        &self,
        column: &str,
        folds_turkic_case: bool,
    ) -> Result<(&LexiconFile, &LexiconParts)> {
        let lexicons = self.lexicons();
        if let Some(stored) = lexicons.stored.as_ref().filter(|_| !folds_turkic_case)
            && let Some(parts) = stored.find(column)?
        {
            return Ok((stored, parts));
        }
        let places = lexicons.merged.get_or_init(|| {
            let columns = self.attribute_names().into_iter().chain(Role::ALL.map(Role::column));
            columns.map(|name| (name.to_owned(), Default::default())).collect()
        });
        let unknown = || Error::unknown("attribute", column, &self.attribute_names());
        let (_, place) = places.iter().find(|(name, _)| name == column).ok_or_else(unknown)?;
        let file = crate::support::get_or_try_init(&place[usize::from(folds_turkic_case)], || {
            crate::support::timed("merge a lexicon in memory", || {
                self.merge_in_memory(column, folds_turkic_case)
            })
        })?;
        Ok((file, file.find(column)?.ok_or_else(unknown)?))
    }

    fn merge_in_memory(&self, column: &str, folds_turkic_case: bool) -> Result<LexiconFile> {
        let mut derived = Vec::new();
        if folds_turkic_case {
            derived = self.map_segments(|_, segment| segment.folded_by_language(column))?;
        }
        let mut out = ColumnWriter(Vec::new());
        let contents = merge::write(self, &[(column, &derived)], &mut out)?;
        out.write_contents(&contents).map_err(Error::io(self.path()))?;
        Ok(LexiconFile::new(CheckedFile::in_memory(out.0), derived))
    }
}
