//! Writes a batch of texts as one segment.

mod classes;
mod sections;
mod values;

mod structure;

use std::io;

use rayon::prelude::*;

use super::fingerprint::{TextHasher, tag_hash};
use super::inverted::{self, Documents, SpareArrays, Terms};
use super::store::contents::{AttributeParts, ColumnRef, Contents, TextParts, TypeParts};
use super::store::manifest::SegmentEntry;
use super::store::schema::TOKEN_FIELDS;
use super::store::{ColumnWriter, Kind, SegmentWriter, write_tokens};
use crate::corpus::{Batch, Flags, Head, READING_RULES, Text, provenance};
use crate::error::{Error, Result};
use values::SortedValues;

use structure::Structure;

pub(super) fn write_segment(
    batch: &mut Batch,
    writer: SegmentWriter,
    spare: &SpareArrays,
) -> Result<SegmentEntry> {
    let mut tokens = std::mem::take(&mut batch.tokens);
    let batch = &*batch;
    let types = RankedTypes::rank(&mut tokens, batch.types.len());
    let sorted_values: Vec<SortedValues> = (batch.types.attributes().par_iter())
        .map(|attribute| SortedValues::sort(attribute, &types))
        .collect();
    let structure = Structure::derive(batch, &tokens, &types.unranked);

    let mut columns = ColumnWriter(writer.create(Kind::Columns)?);
    let terms = |name: &str| {
        let sorted = sorted_values.iter().find(|sorted| sorted.name == name);
        sorted.map_or_else(|| Terms::none(types.counts.len()), SortedValues::terms)
    };
    let text_at =
        |&start: &u32| batch.texts.partition_point(|text| text.tokens.end <= start) as u32;
    let sections = Documents {
        texts: &Vec::from_iter(structure.section_bounds.iter().map(text_at)),
        tokens: &tokens,
        bounds: &structure.section_bounds,
        type_counts: &types.counts,
    };
    let (contents, directories) = rayon::join(
        || write_columns(&mut columns, batch, &tokens, &types, &sorted_values, &structure),
        || inverted::write(&writer, sections, &structure.section_heads, terms, spare),
    );
    spare.give(tokens);
    let mut contents = contents.map_err(Error::io(writer.folder()))?;
    for (name, directory) in TOKEN_FIELDS.into_iter().zip(directories?) {
        let parts = contents.types.attributes.iter_mut().find(|parts| parts.name == name);
        if let Some((parts, sorted)) =
            parts.zip(sorted_values.iter().find(|sorted| sorted.name == name))
        {
            directory
                .write(&sorted.term_of_value, &mut columns, parts)
                .map_err(Error::io(writer.folder()))?;
        }
    }
    columns.finish(&contents).map_err(Error::io(writer.folder()))?;
    let rules = batch.texts.iter().map(|text| text.rules).min().unwrap_or(READING_RULES);
    writer.finish(structure.section_bounds.len() as u32 - 1, rules)
}

/// The types in use, the most frequent first: their codes are short, and they share cache lines.
struct RankedTypes {
    /// Each one's number in the batch.
    unranked: Vec<u32>,
    counts: Vec<u32>,
    /// For each type of the batch, its place here.
    ranks: Vec<u32>,
}

/// The rank of a type that only a failed file, or an earlier batch, had.
const UNUSED: u32 = u32::MAX;

impl RankedTypes {
    /// Also renumbers `tokens`.
    fn rank(tokens: &mut [u32], type_count: usize) -> RankedTypes {
        let mut counts = vec![0u32; type_count];
        tokens.iter().for_each(|&type_id| counts[type_id as usize] += 1);
        let used = (0u64..).zip(&counts).filter(|&(_, &count)| count > 0);
        let mut keys: Vec<u64> = used.map(|(id, &count)| u64::from(!count) << 32 | id).collect();
        keys.sort_unstable();
        let mut ranks = vec![UNUSED; type_count];
        (0..).zip(&keys).for_each(|(rank, &key)| ranks[key as u32 as usize] = rank);
        tokens.iter_mut().for_each(|type_id| *type_id = ranks[*type_id as usize]);
        RankedTypes {
            unranked: keys.iter().map(|&key| key as u32).collect(),
            counts: keys.iter().map(|&key| !((key >> 32) as u32)).collect(),
            ranks,
        }
    }
}

fn write_columns(
    writer: &mut ColumnWriter,
    batch: &Batch,
    tokens: &[u32],
    types: &RankedTypes,
    sorted_values: &[SortedValues<'_>],
    structure: &Structure,
) -> io::Result<Contents> {
    let flags: Vec<_> = types.unranked.iter().map(|&id| batch.types.flags(id)).collect();
    let count_words = |text: &Text| {
        let is_word = |&type_id: &u32| u32::from(!flags[type_id as usize].is_punctuation());
        let unsearched = provenance::total(text.provenance.packed(), provenance::UNSEARCHED_WORDS);
        tokens[text.tokens.indices()].iter().map(is_word).sum::<u32>() - unsearched as u32
    };
    let words: Vec<u32> = batch.texts.iter().map(count_words).collect();
    let mut attributes = Vec::new();
    for sorted in sorted_values.iter().filter(|sorted| sorted.values.len() > 1) {
        attributes.push(AttributeParts {
            name: sorted.name.to_owned(),
            values: writer.strings(sorted.values.iter())?,
            by_type: writer.numbers(&sorted.by_type)?,
            counts: Some(writer.numbers(&sorted.value_counts(&types.counts))?),
            terms: None,
            text_counts: None,
        });
    }
    Ok(Contents {
        words: words.iter().map(|&count| u64::from(count)).sum(),
        unsearched_tokens: batch
            .texts
            .iter()
            .map(|text| provenance::total(text.provenance.packed(), provenance::UNSEARCHED_TOKENS))
            .sum(),
        has_turkic_case: flags.iter().any(|flags| flags.has_turkic_case()),
        types: TypeParts {
            counts: writer.numbers(&types.counts)?,
            flags: writer.exact(&flags.iter().map(|flags| flags.0).collect::<Vec<_>>())?,
            attributes,
        },
        texts: write_texts(
            writer,
            &batch.texts,
            &words,
            &text_hashes(batch, tokens, &flags, sorted_values),
        )?,
        outline: structure.write_outline(writer, batch)?,
        heads: write_heads(writer, &batch.heads, tokens.len())?,
        section_bounds: writer.exact(&structure.section_bounds)?,
        elements: structure::write_regions(writer, batch)?,
        classes: Some(classes::write_classes(
            writer,
            tokens,
            &classes::Types { counts: &types.counts, flags: &flags, sorted_values },
        )?),
        tokens: write_tokens(writer, tokens)?,
    })
}

fn write_heads(
    writer: &mut ColumnWriter,
    heads: &[Head],
    token_count: usize,
) -> io::Result<Option<ColumnRef>> {
    if heads.iter().all(|&head| head == Head::NONE) {
        return Ok(None);
    }
    let codes = heads.iter().chain(std::iter::repeat(&Head::NONE)).map(|head| head.0);
    writer.collect(codes.take(token_count)).map(Some)
}

fn text_hashes(
    batch: &Batch,
    tokens: &[u32],
    flags: &[Flags],
    sorted_values: &[SortedValues<'_>],
) -> Vec<[u8; 16]> {
    let mut hasher = TextHasher::new(flags);
    for sorted in sorted_values {
        hasher.add_attribute(sorted.name, sorted.values.iter().copied(), &sorted.by_type);
    }
    let tag =
        |tag: u32| tag_hash(batch.elements.get(batch.element_of(tag)), batch.attributes_of(tag));
    let tags: Vec<_> = (0..batch.tag_count() as u32).map(tag).collect();
    let hash = |text: &Text| {
        let regions = batch.regions[text.regions.start as usize..text.regions.end as usize].iter();
        hasher.hash(
            (&text.id, text.metadata.packed(), text.tokens),
            tokens[text.tokens.indices()].iter().copied(),
            batch.heads_in(text.tokens),
            text.speakers.iter().map(|speaker| speaker.packed()),
            regions.map(|region| (tags[region.tag as usize], region.span, region.depth)),
        )
    };
    batch.texts.iter().map(hash).map(u128::to_le_bytes).collect()
}

fn write_texts(
    writer: &mut ColumnWriter,
    texts: &[Text],
    words: &[u32],
    hashes: &[[u8; 16]],
) -> io::Result<TextParts> {
    let stamps: Vec<u64> =
        texts.iter().flat_map(|text| [text.origin.size, text.origin.stamp]).collect();
    let bounds = |size: fn(&Text) -> usize| -> Vec<u32> {
        let ends = texts.iter().scan(0, |end, text| {
            *end += size(text) as u32;
            Some(*end)
        });
        std::iter::once(0).chain(ends).collect()
    };
    Ok(TextParts {
        ids: writer.strings(texts.iter().map(|text| &text.id))?,
        paths: writer.strings(texts.iter().map(|text| &text.origin.path))?,
        stamps: writer.exact(&stamps)?,
        metadata: writer.strings(texts.iter().map(|text| text.metadata.packed()))?,
        speakers: writer
            .strings(texts.iter().flat_map(|text| &text.speakers).map(|s| s.packed()))?,
        words: writer.numbers(words)?,
        hashes: Some(writer.exact(hashes)?),
        provenance: Some(writer.strings(texts.iter().map(|text| text.provenance.packed()))?),
        rules: Some(writer.collect(texts.iter().map(|text| text.rules))?),
        token_bounds: writer.exact(&bounds(|text| text.tokens.len() as usize))?,
        region_bounds: writer.numbers(&bounds(|text| text.regions.len()))?,
        speaker_bounds: writer.numbers(&bounds(|text| text.speakers.len()))?,
    })
}
