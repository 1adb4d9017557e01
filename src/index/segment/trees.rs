//! What a segment has of a treebank: each token's head, and how contractions are written.

use super::Segment;
use crate::corpus::contraction::{SPELLING, as_written};
use crate::corpus::ids::TypeId;
use crate::corpus::{Head, Span, WORD};
use crate::error::Result;
use crate::index::Attribute;
use crate::index::store::BitpackedColumn;

#[derive(Clone, Copy)]
pub(crate) struct Heads<'a>(BitpackedColumn<'a>);

impl Heads<'_> {
    /// The head of each token of `span`.
    pub fn of(&self, span: Span) -> Vec<Head> {
        self.0.map_range(span.indices(), Head)
    }
}

/// What running text shows for each type. That is its word, but for the words of some contractions.
#[derive(Clone, Copy)]
pub(crate) struct WrittenForms<'a> {
    words: Attribute<'a>,
    spellings: Option<Attribute<'a>>,
}

impl<'a> WrittenForms<'a> {
    #[inline]
    pub fn of(&self, type_id: TypeId) -> &'a str {
        let word = self.words.of(type_id);
        self.spellings.as_ref().map_or(word, |spellings| as_written(word, spellings.of(type_id)))
    }

    /// The written forms of the first `count` types, or of all if they are fewer. This is quicker than
    /// asking for each.
    pub fn first(&self, count: usize) -> Vec<&'a str> {
        let Attribute { values, by_type } = self.words;
        let types = 0..by_type.len().min(count);
        match self.spellings {
            Some(_) => types.map(|type_id| self.of(type_id as TypeId)).collect(),
            None => by_type.map_range(types, |value| values.get(value as usize)),
        }
    }

    /// The word itself, for text in which each token stands apart with its tags.
    pub fn apart(&self, type_id: TypeId) -> &'a str {
        self.words.of(type_id)
    }
}

impl Segment {
    pub fn has_trees(&self) -> bool {
        self.contents.heads.is_some()
    }

    /// In a segment with no trees, every token's is [`Head::NONE`].
    pub fn heads(&self) -> Result<Heads<'_>> {
        let stored = self.contents.heads.map(|heads| self.file().numbers(heads)).transpose()?;
        Ok(Heads(stored.unwrap_or(BitpackedColumn::zeros(self.token_count() as usize))))
    }

    pub fn written_forms(&self) -> Result<WrittenForms<'_>> {
        let has_spellings = self.column_names().any(|name| name == SPELLING);
        let spellings = has_spellings.then(|| self.attribute(SPELLING)).transpose()?;
        Ok(WrittenForms { words: self.attribute(WORD)?, spellings })
    }
}
