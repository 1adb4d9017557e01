//! A word, for a sketch, is a lemma with its word class.

use crate::corpus::Flags;
use crate::corpus::ids::TypeId;
use crate::error::Result;
use crate::index::roles::{LEMMA, Role};
use crate::index::{Attribute, Segment};
use crate::query::cql_test;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Word<'a> {
    pub lemma: &'a str,
    /// Empty if the token has none.
    pub class: &'a str,
}

impl<'a> Word<'a> {
    /// Stands for punctuation and for tokens with no lemma. Their edges add to the totals of the words
    /// at the other end, but they are no one's collocates.
    pub(super) const UNLISTED: Word<'static> = Word { lemma: "", class: "" };

    /// As one string. No value holds a NUL, so these sort as the words do.
    pub(super) fn packed(self) -> String {
        format!("{}\0{}", self.lemma, self.class)
    }

    pub(super) fn unpack(packed: &'a str) -> Word<'a> {
        let (lemma, class) = packed.split_once('\0').unwrap_or((packed, ""));
        Word { lemma, class }
    }

    /// The token that is this word, in CQL. `has_classes` says whether the index has word classes.
    pub fn cql(self, has_classes: bool) -> String {
        let test = |name, value: &str| cql_test(name, value, "%w");
        let class = if has_classes {
            format!(" & {}", test(Role::Class.name(), self.class))
        } else {
            String::new()
        };
        format!("[{}{class} & !punctuation]", test(LEMMA, self.lemma))
    }
}

/// The numbers of a word's lemma and class in one segment.
pub(super) type WordValues = (u32, u32);

/// The word of each of a segment's types.
pub(super) struct SegmentWords<'a> {
    lemmas: Attribute<'a>,
    classes: Attribute<'a>,
    flags: &'a [Flags],
}

impl<'a> SegmentWords<'a> {
    pub fn new(segment: &'a Segment) -> Result<SegmentWords<'a>> {
        Ok(SegmentWords {
            lemmas: segment.attribute(LEMMA)?,
            classes: segment.attribute(Role::Class.column())?,
            flags: segment.type_flags()?,
        })
    }

    /// Returns `None` for punctuation, and for a token with no lemma.
    #[inline]
    pub fn of(&self, type_id: TypeId) -> Option<WordValues> {
        let at = type_id as usize;
        let lemma = self.lemmas.by_type.get(at);
        (lemma != 0 && !self.flags[at].is_punctuation())
            .then(|| (lemma, self.classes.by_type.get(at)))
    }

    pub fn word(&self, (lemma, class): WordValues) -> Word<'a> {
        Word {
            lemma: self.lemmas.values.get(lemma as usize),
            class: self.classes.values.get(class as usize),
        }
    }
}
