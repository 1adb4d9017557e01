//! Whole texts in memory, on their way from a reader to one segment.

use std::collections::BTreeSet;
use std::ops::Range;

use super::record::{speaker_id, speakers_in};
use super::schemes::elements::SPEECH;

use super::{Head, Interner, Record, Span, TypeTable, provenance};

/// The element name given to text that is shown but is no token. Its `text` attribute holds it.
pub(crate) const FILLER: &str = "#text";

/// The element around each aside. Asides are stored after the running text, so that they part no
/// phrase. Its `element` attribute names the aside, and `found_by` the elements that a query must
/// name one of, if it is unsearched. It always holds a token.
pub(crate) const ASIDE: &str = "#aside";
/// The empty element where an aside stood. A segment's nth anchor is that of its nth aside.
pub(crate) const ANCHOR: &str = "#anchor";

/// The version of the rules that say what counts as the text. It rises when a count changes.
pub(crate) const READING_RULES: u32 = 3;

#[derive(Default)]
pub(crate) struct Batch {
    pub types: TypeTable,
    /// The type of each token.
    pub tokens: Vec<u32>,
    /// The head of each token. It stops after the last token that has one.
    pub heads: Vec<Head>,
    /// In the order of their start tags.
    pub regions: Vec<Region>,
    pub texts: Vec<Text>,
    pub elements: Interner,
    /// Distinct start tags, each an element name, a NUL, and its attributes as a record.
    tags: Interner,
    element_of_tag: Vec<u32>,
    scratch: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Region {
    pub span: Span,
    pub tag: u32,
    /// How many regions enclose it. With the order, this gives the tree, empty regions included.
    pub depth: u32,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Text {
    /// The id that the file gives, which another text may have too.
    pub id: String,
    pub origin: Origin,
    /// The version of the reading rules that made it.
    pub rules: u32,
    /// Its share of the [`Account`](super::Account).
    pub provenance: Record,
    pub metadata: Record,
    pub speakers: Vec<Record>,
    pub tokens: Span,
    pub regions: Range<u32>,
}

/// The file that a text came from.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Origin {
    /// Absolute; a file in a zip has the zip's path before its own.
    pub path: String,
    pub size: u64,
    /// Differs whenever the file may have changed.
    pub stamp: u64,
}

/// A state of a batch to return to.
#[derive(Clone, Copy)]
pub(crate) struct Checkpoint {
    pub tokens: usize,
    pub regions: usize,
    pub texts: usize,
}

impl Batch {
    /// The position of the next token.
    pub fn position(&self) -> u32 {
        self.tokens.len() as u32
    }

    /// Gives a token its head. Tokens get theirs in order.
    pub fn set_head(&mut self, token: u32, head: Head) {
        if head != Head::NONE {
            self.heads.resize(token as usize, Head::NONE);
            self.heads.push(head);
        }
    }

    /// The heads of the tokens of `span`, less some at its end that have none.
    pub fn heads_in(&self, span: Span) -> &[Head] {
        let stored = self.heads.len();
        &self.heads[stored.min(span.start as usize)..stored.min(span.end as usize)]
    }

    pub fn intern_tag(&mut self, element: &str, packed_attributes: &str) -> u32 {
        self.scratch.clear();
        self.scratch.extend([element, "\0", packed_attributes]);
        let tag = match packed_attributes.starts_with("xml:id\0") {
            true => self.tags.push_unique(&self.scratch),
            false => self.tags.intern(&self.scratch),
        };
        if tag as usize == self.element_of_tag.len() {
            self.element_of_tag.push(self.elements.intern(element));
        }
        tag
    }

    pub fn tag_count(&self) -> usize {
        self.tags.len()
    }

    /// The number that `elements` gives to the tag's element name.
    pub fn element_of(&self, tag: u32) -> u32 {
        self.element_of_tag[tag as usize]
    }

    pub fn name_of(&self, tag: u32) -> &str {
        self.elements.get(self.element_of(tag))
    }

    pub fn attributes_of(&self, tag: u32) -> &str {
        &self.tags.get(tag)[self.name_of(tag).len() + 1..]
    }

    /// Starts a region at the next token, and returns its place in `regions`.
    pub fn open_region(&mut self, tag: u32, depth: usize) -> usize {
        let span = Span::new(self.position(), self.position());
        self.regions.push(Region { span, tag, depth: depth as u32 });
        self.regions.len() - 1
    }

    pub fn close_region(&mut self, region: usize) {
        self.regions[region].span.end = self.position();
    }

    pub fn push_filler(&mut self, text: &str, depth: usize) {
        let mut attributes = Record::default();
        attributes.push("text", text);
        let tag = self.intern_tag(FILLER, attributes.packed());
        self.open_region(tag, depth);
    }

    /// Ends a text, which gets every token and region since the text before it.
    pub fn push_text(&mut self, mut text: Text) {
        let last = self.texts.last();
        text.tokens = Span::new(last.map_or(0, |last| last.tokens.end), self.position());
        text.regions = last.map_or(0, |last| last.regions.end)..self.regions.len() as u32;
        self.texts.push(text);
    }

    /// The places in `regions` of those that no finished text has.
    pub fn regions_of_next_text(&self) -> Range<usize> {
        self.texts.last().map_or(0, |last| last.regions.end as usize)..self.regions.len()
    }

    pub fn words_in(&self, span: Span) -> u64 {
        let is_word = |&&type_id: &&u32| !self.types.flags(type_id).is_punctuation();
        self.tokens[span.indices()].iter().filter(is_word).count() as u64
    }

    /// The words of one of its texts, less those in asides that are not searched.
    pub fn searched_words(&self, text: &Text) -> u64 {
        self.words_in(text.tokens)
            - provenance::total(text.provenance.packed(), provenance::UNSEARCHED_WORDS)
    }

    /// The speakers that the utterances among `regions` name, each once.
    pub fn speaker_ids(&self, regions: Range<usize>) -> BTreeSet<&str> {
        let speech = SPEECH.map(|name| self.elements.find(name));
        let utterances = self.regions[regions]
            .iter()
            .filter(|region| speech.contains(&Some(self.element_of(region.tag))));
        let ids: foldhash::HashSet<&str> =
            utterances.map(|region| speaker_id(self.attributes_of(region.tag))).collect();
        ids.into_iter().flat_map(speakers_in).collect()
    }

    pub fn mark(&self) -> Checkpoint {
        Checkpoint {
            tokens: self.tokens.len(),
            regions: self.regions.len(),
            texts: self.texts.len(),
        }
    }

    /// Types and tags stay behind; those that nothing uses are dropped on writing.
    pub fn roll_back(&mut self, mark: Checkpoint) {
        self.tokens.truncate(mark.tokens);
        self.heads.truncate(mark.tokens);
        self.regions.truncate(mark.regions);
        self.texts.truncate(mark.texts);
    }
}
