//! Inverts the token column, and writes tantivy's files for one segment.

use std::borrow::Cow;
use std::io::{self, BufWriter, Write};

use rayon::prelude::*;
use tantivy::TantivyDocument;
use tantivy::directory::footer::Footer;
use tantivy::directory::{AntiCallToken, CompositeWrite, TerminatingWrite, WritePtr};
use tantivy::fastfield::FastFieldsWriter;
use tantivy::store::{Compressor, StoreWriter};
use tantivy::tokenizer::TokenizerManager;

use super::SpareArrays;
use super::encode::{EncodedField, FieldEncoder, Places};
use super::term_directory::TermDirectory;
use super::{HEADING_FIELDS, TOKEN_FIELDS, field, schema};
use crate::corpus::Span;
use crate::error::{Error, Result};
use crate::index::store::{Kind, SegmentFile, SegmentWriter};
use crate::support::simd::{prefetch, prefetch_at};

/// One field's terms, and each type's term.
pub(in crate::index) struct Terms<'a> {
    /// The first is empty, and is not indexed.
    pub sorted: &'a [Cow<'a, str>],
    pub by_type: Vec<u32>,
}

impl Terms<'_> {
    pub fn none(type_count: usize) -> Terms<'static> {
        Terms { sorted: &[Cow::Borrowed("")], by_type: vec![0; type_count] }
    }
}

#[derive(Clone, Copy)]
pub(in crate::index) struct Documents<'a> {
    pub tokens: &'a [u32],
    /// Where each document starts, and where the last one ends.
    pub bounds: &'a [u32],
    /// The text of each document.
    pub texts: &'a [u32],
    pub type_counts: &'a [u32],
}

/// Returns the term directory of each of [`TOKEN_FIELDS`].
pub(in crate::index) fn write<'a>(
    writer: &SegmentWriter,
    sections: Documents<'_>,
    section_heads: &[Vec<Span>],
    terms: impl Fn(&str) -> Terms<'a> + Sync,
    spare: &SpareArrays,
) -> Result<Vec<TermDirectory>> {
    let (mut tokens, mut bounds) = (Vec::new(), vec![0]);
    for heads in section_heads {
        heads.iter().for_each(|head| tokens.extend(&sections.tokens[head.indices()]));
        bounds.push(tokens.len() as u32);
    }
    let mut type_counts = vec![0; sections.type_counts.len()];
    tokens.iter().for_each(|&type_id: &u32| type_counts[type_id as usize] += 1);
    let headings =
        Documents { tokens: &tokens, bounds: &bounds, type_counts: &type_counts, ..sections };

    let terms: Vec<Terms> = TOKEN_FIELDS.iter().map(|name| terms(name)).collect();
    let heading_jobs = terms[..HEADING_FIELDS.len()].iter().map(|terms| (headings, terms));
    let jobs: Vec<_> = terms.iter().map(|terms| (sections, terms)).chain(heading_jobs).collect();
    let encode = |(documents, terms)| {
        let mut positions = spare.take();
        let field = invert(documents, terms, &mut positions);
        spare.give(positions);
        field
    };
    let fields: io::Result<Vec<_>> = jobs.into_par_iter().map(encode).collect();

    let failed = || Error::io(writer.folder());
    let fields = fields.map_err(failed())?;
    type FieldFile = fn(&EncodedField) -> &[u8];
    let parts: [(Kind, FieldFile); 4] = [
        (Kind::Terms, |field| &field.dictionary),
        (Kind::Postings, |field| &field.postings),
        (Kind::Positions, |field| &field.positions),
        (Kind::FieldNorms, |field| &field.norms),
    ];
    for (kind, part) in parts {
        write_composite(create(writer, kind)?, fields.iter().map(part)).map_err(failed())?;
    }
    let (fast, store) = (create(writer, Kind::FastFields)?, create(writer, Kind::Store)?);
    write_blank_documents(fast, store, section_heads.len()).map_err(failed())?;
    // A composite file has its fields one after another.
    let mut starts = [0, 0];
    let directory = |field: EncodedField| {
        let own = starts;
        starts = [own[0] + field.postings.len() as u64, own[1] + field.positions.len() as u64];
        TermDirectory { starts: own, extents: field.extents }
    };
    Ok(fields.into_iter().take(TOKEN_FIELDS.len()).map(directory).collect())
}

/// A counting sort of the positions by term.
fn invert(
    documents: Documents<'_>,
    terms: &Terms<'_>,
    positions: &mut Vec<u32>,
) -> io::Result<EncodedField> {
    let places = Places::new(documents.bounds);
    let mut encoder = FieldEncoder::new(documents.bounds, documents.texts, &places);
    if terms.sorted.len() == 1 {
        return encoder.finish();
    }
    // Terms are laid out in the order of their commonest types, so the busy slots lie together.
    let (mut list_of_term, mut next) = (vec![u32::MAX; terms.sorted.len()], vec![0u32]);
    let mut list_of_type = Vec::with_capacity(terms.by_type.len());
    for (&term, &count) in terms.by_type.iter().zip(documents.type_counts) {
        let list = &mut list_of_term[term as usize];
        if *list == u32::MAX {
            *list = next.len() as u32;
            next.push(0);
        }
        next[*list as usize] += count;
        list_of_type.push(*list);
    }
    next.iter_mut().fold(0, |start, slot| start + std::mem::replace(slot, start));
    if positions.capacity() < documents.tokens.len() {
        // With room to spare, for a next segment that is a little larger.
        *positions = vec![0; documents.tokens.len() * 9 / 8];
    }
    positions.resize(positions.len().max(documents.tokens.len()), 0);
    if next.len() <= FEW_LISTS {
        scatter_to_few(documents, &places, &list_of_type, &mut next, positions);
    } else {
        scatter(documents, &places, &list_of_type, &mut next, positions);
    }
    let lists = list_of_term.iter().map(|&list| list as usize);
    let lists: Vec<_> = lists
        .map(|list| {
            next.get(list - 1..=list).map_or(0..0, |ends| ends[0] as usize..ends[1] as usize)
        })
        .collect();
    for (term, list) in lists.iter().enumerate().skip(1).filter(|(_, list)| !list.is_empty()) {
        lists
            .get(term + 4)
            .and_then(|later| positions.get(later.start))
            .inspect(|&place| prefetch(place));
        encoder.add_term(&terms.sorted[term], &mut positions[list.clone()]);
    }
    encoder.finish()
}

/// The ends of this many lists all stay in the nearest cache, as those of a tagset do.
const FEW_LISTS: usize = 256;

/// [`scatter`] for so few lists that nothing is gained by looking ahead.
#[inline(never)]
fn scatter_to_few(
    documents: Documents<'_>,
    places: &Places,
    list_of_type: &[u32],
    next: &mut [u32],
    positions: &mut [u32],
) {
    let list_of_type: Vec<u8> = list_of_type.iter().map(|&list| list as u8).collect();
    let mut slots = [0; FEW_LISTS];
    slots[..next.len()].copy_from_slice(next);
    for (bounds, &start) in documents.bounds.windows(2).zip(&places.starts) {
        let tokens = &documents.tokens[bounds[0] as usize..bounds[1] as usize];
        for (&type_id, place) in tokens.iter().zip(start..) {
            let slot = &mut slots[usize::from(list_of_type[type_id as usize])];
            positions[*slot as usize] = place;
            *slot += 1;
        }
    }
    next.copy_from_slice(&slots[..next.len()]);
}

/// Writes each token's place to the next slot of its term's list.
#[inline(never)]
fn scatter(
    documents: Documents<'_>,
    places: &Places,
    list_of_type: &[u32],
    next: &mut [u32],
    positions: &mut [u32],
) {
    // Each write waits this many tokens, while its slot comes into the cache. The first few are
    // blanks, which a real one overwrites.
    const DELAY: usize = 64;
    const RUN: usize = 256;
    let (mut waiting, tokens) = ([(0, 0); DELAY], documents.tokens);
    let mut lists = [0; RUN];
    for (bounds, &start) in documents.bounds.windows(2).zip(&places.starts) {
        let first = bounds[0] as usize;
        for (number, run) in tokens[first..bounds[1] as usize].chunks(RUN).enumerate() {
            // In a loop of their own, the waits for the lists of rare types overlap.
            for (list, &type_id) in lists.iter_mut().zip(run) {
                *list = list_of_type[type_id as usize];
                prefetch_at(next, *list as usize);
            }
            for (at, &list) in (number * RUN..).zip(&lists[..run.len()]) {
                let slot = &mut next[list as usize];
                prefetch_at(positions, *slot as usize);
                let (due, its_place) = std::mem::replace(
                    &mut waiting[(first + at) % DELAY],
                    (*slot, start + at as u32),
                );
                *slot += 1;
                positions[due as usize] = its_place;
            }
        }
    }
    waiting.iter().take(tokens.len()).for_each(|&(slot, place)| positions[slot as usize] = place);
}

fn write_composite<'a>(file: WritePtr, fields: impl Iterator<Item = &'a [u8]>) -> io::Result<()> {
    let mut composite = CompositeWrite::wrap(file);
    for (number, bytes) in fields.enumerate() {
        composite.for_field(field(number)).write_all(bytes)?;
    }
    composite.close()
}

/// Tantivy wants fast fields and a store even where, as here, they hold nothing.
fn write_blank_documents(
    mut fast_file: WritePtr,
    store_file: WritePtr,
    count: usize,
) -> io::Result<()> {
    let (schema, blank) = (schema(), TantivyDocument::default());
    let mut fast =
        FastFieldsWriter::from_schema_and_tokenizer_manager(&schema, TokenizerManager::default())
            .map_err(io::Error::other)?;
    let mut store = StoreWriter::new(store_file, Compressor::None, 1 << 14, false)?;
    for _ in 0..count {
        fast.add_document(&blank).map_err(io::Error::other)?;
        store.store(&blank, &schema)?;
    }
    fast.serialize(&mut fast_file, None)?;
    fast_file.terminate()?;
    store.close()
}

fn create(writer: &SegmentWriter, kind: Kind) -> Result<WritePtr> {
    Ok(BufWriter::new(Box::new(Footed {
        file: writer.create(kind)?,
        whole: crc32fast::Hasher::new(),
    })))
}

/// Ends a file with the footer that tantivy's own directory would add.
struct Footed {
    file: SegmentFile,
    whole: crc32fast::Hasher,
}

impl Write for Footed {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.whole.update(bytes);
        self.file.write_all(bytes).map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.file.flush()
    }
}

impl TerminatingWrite for Footed {
    fn terminate_ref(&mut self, _: AntiCallToken) -> io::Result<()> {
        const MAGIC: u32 = 1337;
        let footer =
            Footer { version: tantivy::version().clone(), crc: self.whole.clone().finalize() };
        let json = serde_json::to_vec(&footer)?;
        self.file.write_all(&json)?;
        self.file.write_all(bytemuck::cast_slice(&[json.len() as u32, MAGIC]))?;
        self.file.finish()
    }
}
