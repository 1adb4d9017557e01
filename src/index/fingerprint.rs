//! A hash of what an index holds, whatever its segments, paths and format version.

use xxhash_rust::xxh3::{Xxh3, xxh3_64};

use super::{Index, Segment, StoredRegion, TextAt};
use crate::corpus::{FILLER, record};
use crate::error::Result;

impl Index {
    /// 32 hex digits that are the same for two indexes with the same texts in the same order:
    /// the same ids, metadata, tokens, spacing and regions.
    pub fn fingerprint(&self) -> Result<String> {
        let mut whole = Xxh3::new();
        for texts in self.map_segments(|number, segment| self.text_hashes(number, segment))? {
            whole.update(bytemuck::cast_slice(&texts));
        }
        Ok(format!("{:032x}", whole.digest128()))
    }

    fn text_hashes(&self, number: usize, segment: &Segment) -> Result<Vec<u128>> {
        let passages = segment.passages()?;
        let mut types: Vec<u64> = passages.flags.iter().map(|flags| flags.0.into()).collect();
        for name in segment.column_names() {
            let attribute = segment.attribute(name)?;
            let values: Vec<u64> =
                attribute.values.iter().map(|value| pair_hash(name, value)).collect();
            for (type_id, hash) in types.iter_mut().enumerate() {
                *hash = hash.wrapping_add(values[attribute.by_type.get(type_id) as usize]);
            }
        }
        let text_hash = |text| {
            self.monitor().check()?;
            let (texts, span) = (&passages.texts, passages.texts.span(text));
            let id = self.text_id(TextAt { segment: number, text }, texts);
            let mut parts =
                vec![pair_hash("id", id), record_hash(texts.metadata(text)), span.len().into()];
            parts.extend(passages.tokens.view(span)?.iter().map(|type_id| types[type_id as usize]));
            parts.extend(texts.speakers(text).map(record_hash));
            for mark in passages.marks(text).iter().filter(|mark| !is_layout(mark)) {
                let place =
                    [mark.span.start - span.start, mark.span.len(), mark.depth].map(u64::from);
                parts.extend(
                    [pair_hash("element", mark.name), record_hash(mark.attributes)]
                        .iter()
                        .chain(&place),
                );
            }
            Ok(xxhash_rust::xxh3::xxh3_128(bytemuck::cast_slice(&parts)))
        };
        (0..segment.text_count()).map(text_hash).collect()
    }
}

/// The BNC has stray spaces between elements, which any pretty-printer replaces.
fn is_layout(mark: &StoredRegion<'_>) -> bool {
    mark.name == FILLER && record::pairs(mark.attributes).all(|(_, text)| text.trim().is_empty())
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
