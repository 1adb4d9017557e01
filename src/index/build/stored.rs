//! The files of an index as a write sees them: each with its texts, to be kept, copied or replaced.

use crate::corpus::ids::TextId;
use crate::corpus::{Origin, Record, Text, WORD};
use crate::error::Result;
use crate::index::store::manifest::SegmentEntry;
use crate::index::{Index, Segment, TextAt, Texts};
use crate::input::file_stem;

/// The texts of one file in one segment. A large file has them in several.
#[derive(Clone)]
pub(super) struct Stored<'a> {
    pub index: &'a Index,
    pub segment: &'a Segment,
    /// The segment's place in its index.
    pub number: usize,
    pub entry: &'a SegmentEntry,
    /// Whether the segment lies in another folder.
    pub is_foreign: bool,
    pub texts: Texts<'a>,
    pub origin: Origin,
    pub numbers: Vec<TextId>,
    /// Whether the keys that its texts have from tables or from their path must be written anew.
    pub has_stale_keys: bool,
}

impl<'a> Stored<'a> {
    /// The id by which its index knows one of its texts.
    pub fn id(&self, text: TextId) -> &'a str {
        self.index.text_id(TextAt { segment: self.number, text }, &self.texts)
    }

    /// Whether its texts were first written in format 1, which did not list the speakers who have
    /// no record.
    pub fn lacks_list_of_speakers(&self) -> bool {
        self.entry.format < 3 && self.texts.rules(self.numbers[0]) < 2
    }

    pub fn is_outdated(&self) -> Result<bool> {
        self.segment.is_outdated(&self.texts, self.numbers[0])
    }

    /// What its first text has on record of how it was read.
    pub fn provenance(&self, key: &str) -> &str {
        crate::corpus::record::get(self.texts.provenance(self.numbers[0]), key).unwrap_or("")
    }

    /// The number in an id such as `posts-7`, which a text gets from its place in a file of many that gives it none.
    pub fn place_in_id(&self, own_id: &str) -> Option<u64> {
        own_id.strip_prefix(file_stem(&self.origin.path))?.strip_prefix('-')?.parse().ok()
    }

    /// A hash of a text's letters and digits, which tagging the text again leaves as it is.
    pub fn wording(&self, text: TextId) -> Result<u64> {
        let words = self.segment.attribute(WORD)?;
        let tokens = self.segment.tokens()?.view(self.texts.span(text))?;
        let letters = tokens
            .iter()
            .flat_map(|type_id| words.of(type_id).chars())
            .filter(|c| c.is_alphanumeric());
        Ok(xxhash_rust::xxh3::xxh3_64(String::from_iter(letters).as_bytes()))
    }

    /// One of its texts, without its tokens and regions.
    pub fn text(&self, number: usize) -> Text {
        Text {
            id: self.texts.own_id(number).to_owned(),
            origin: self.origin.clone(),
            rules: self.texts.rules(number),
            provenance: Record::from_packed(self.texts.provenance(number)),
            metadata: Record::from_packed(self.texts.metadata(number)),
            speakers: self.texts.speakers(number).map(Record::from_packed).collect(),
            ..Text::default()
        }
    }
}

/// The files of an index, each with its texts.
pub(super) fn stored_files(index: &Index, is_foreign: bool) -> Result<Vec<Stored<'_>>> {
    let mut files = Vec::new();
    for (number, (segment, entry)) in
        index.segments().iter().zip(&index.manifest().segments).enumerate()
    {
        let texts = segment.texts()?;
        let first = files.len();
        for text in 0..texts.len() {
            let origin = texts.origin(text);
            match files[first..].last_mut() {
                Some(Stored { origin: last, numbers, .. }) if *last == origin => numbers.push(text),
                _ => files.push(Stored {
                    index,
                    segment,
                    number,
                    entry,
                    is_foreign,
                    texts,
                    origin,
                    numbers: vec![text],
                    has_stale_keys: false,
                }),
            }
        }
    }
    Ok(files)
}

/// Each file's parts, which follow one another in their segments.
pub(super) fn by_file(parts: Vec<Stored<'_>>) -> Vec<Vec<Stored<'_>>> {
    let mut files: Vec<Vec<Stored>> = Vec::new();
    for part in parts {
        let goes_on = |last: &Stored<'_>| {
            last.origin.path == part.origin.path
                && last.origin.size == part.origin.size
                && last.number != part.number
        };
        match files.last_mut() {
            Some(file) if file.last().is_some_and(goes_on) => file.push(part),
            _ => files.push(vec![part]),
        }
    }
    files
}

/// The ids of the texts of a file's parts.
pub(super) fn ids_of(parts: &[Stored<'_>]) -> Vec<String> {
    parts
        .iter()
        .flat_map(|part| part.numbers.iter().map(|&text| part.id(text).to_owned()))
        .collect()
}
