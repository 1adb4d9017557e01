//! A hash of what an index holds, whatever its segments, paths and format version.

use xxhash_rust::xxh3::{Xxh3, xxh3_64};

use super::{Index, Segment, TextAt};
use crate::corpus::{FILLER, Flags, Head, Span, record};
use crate::error::Result;

impl Index {
    /// 32 hex digits that are the same for two indexes with the same texts in the same order:
    /// the same ids, metadata, tokens, spacing, trees and regions.
    pub fn fingerprint(&self) -> Result<String> {
        let mut whole = Xxh3::new();
        for texts in self.map_segments(|number, segment| self.text_hashes(number, segment))? {
            whole.update(bytemuck::cast_slice(&texts));
        }
        Ok(format!("{:032x}", whole.digest128()))
    }

    /// The stored ones, unless the segment has none or a text goes by another id than its own.
    fn text_hashes(&self, number: usize, segment: &Segment) -> Result<Vec<u128>> {
        let texts = segment.texts()?;
        let id = |text| self.text_id(TextAt { segment: number, text }, &texts);
        let (file, contents) = segment.columns();
        if let Some(stored) = contents
            .texts
            .hashes
            .filter(|_| (0..texts.len()).all(|text| id(text) == texts.own_id(text)))
        {
            return Ok(file
                .whole::<[u8; 16]>(stored)?
                .iter()
                .map(|&hash| u128::from_le_bytes(hash))
                .collect());
        }
        let passages = segment.passages()?;
        let mut hasher = TextHasher::new(passages.flags);
        for name in segment.column_names() {
            let attribute = segment.attribute(name)?;
            hasher.add_attribute(
                name,
                attribute.values.iter(),
                &attribute.by_type.map(|value| value),
            );
        }
        let heads = segment.heads()?;
        let text_hash = |text| {
            self.monitor().check()?;
            let span = texts.span(text);
            let regions = passages
                .marks(text)
                .into_iter()
                .map(|mark| (tag_hash(mark.name, mark.attributes), mark.span, mark.depth));
            Ok(hasher.hash(
                (id(text), texts.metadata(text), span),
                passages.tokens.view(span)?.iter(),
                &heads.of(span),
                texts.speakers(text),
                regions,
            ))
        };
        (0..segment.text_count()).map(text_hash).collect()
    }
}

/// Hashes the texts of one segment, as it is written or as it is read.
pub(super) struct TextHasher {
    types: Vec<u64>,
    parts: Vec<u64>,
}

/// That of a region's name and that of its attributes; none for a region that does not count.
pub(super) type TagHash = Option<[u64; 2]>;

impl TextHasher {
    pub fn new(flags: &[Flags]) -> TextHasher {
        TextHasher { types: flags.iter().map(|flags| flags.0.into()).collect(), parts: Vec::new() }
    }

    pub fn add_attribute<'v>(
        &mut self,
        name: &str,
        values: impl Iterator<Item = &'v str>,
        by_type: &[u32],
    ) {
        let values: Vec<u64> = values.map(|value| pair_hash(name, value)).collect();
        self.types
            .iter_mut()
            .zip(by_type)
            .for_each(|(hash, &value)| *hash = hash.wrapping_add(values[value as usize]));
    }

    /// `regions` are in document order, each with its span and depth.
    pub fn hash<'s>(
        &mut self,
        (id, metadata, span): (&str, &str, Span),
        tokens: impl Iterator<Item = u32>,
        heads: &[Head],
        speakers: impl Iterator<Item = &'s str>,
        regions: impl Iterator<Item = (TagHash, Span, u32)>,
    ) -> u128 {
        let TextHasher { types, parts } = self;
        parts.clear();
        parts.extend([pair_hash("id", id), record_hash(metadata), span.len().into()]);
        parts.extend(tokens.map(|type_id| types[type_id as usize]));
        let with_heads = (0u64..).zip(heads).filter(|&(_, &head)| head != Head::NONE);
        parts.extend(with_heads.map(|(token, head)| token << 32 | u64::from(head.0)));
        parts.extend(speakers.map(record_hash));
        for (tag, region, depth) in regions {
            if let Some([name, attributes]) = tag {
                parts.extend([
                    name,
                    attributes,
                    (region.start - span.start).into(),
                    region.len().into(),
                    depth.into(),
                ]);
            }
        }
        xxhash_rust::xxh3::xxh3_128(bytemuck::cast_slice(parts))
    }
}

pub(super) fn tag_hash(element: &str, attributes: &str) -> TagHash {
    // The BNC has stray spaces between elements, which any pretty-printer replaces.
    let is_layout =
        element == FILLER && record::pairs(attributes).all(|(_, text)| text.trim().is_empty());
    (!is_layout).then(|| [pair_hash("element", element), record_hash(attributes)])
}

/// Zero for an empty value, which is the same as none.
fn pair_hash(key: &str, value: &str) -> u64 {
    if value.is_empty() {
        return 0;
    }
    xxhash_rust::xxh3::xxh3_64_with_seed(value.as_bytes(), xxh3_64(key.as_bytes()))
}

/// A sum, so the order of attributes does not matter.
fn record_hash(packed: &str) -> u64 {
    record::pairs(packed).fold(0, |sum, (key, value)| sum.wrapping_add(pair_hash(key, value)))
}
