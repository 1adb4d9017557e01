//! Fills one batch with texts: read from their files, or copied from a stored segment.

use std::collections::HashMap;

use super::BuildReport;
use super::context::Context;
use super::plan::{Item, Stored};
use crate::corpus::ids::{TextId, TypeId};
use crate::corpus::{Batch, Checkpoint, Region, Span, limits};
use crate::error::{Problem, Result};
use crate::index::{Attribute, Passages, Segment};
use crate::input::Source;
use crate::read::{FileOutcome, LargeFile, MetadataTables, Piece, Tagging, TextReader};

/// Untagged text has seven times the tokens for its bytes, so a batch is also ended by these.
const MOST_TOKENS: usize = 12_000_000;
const MOST_TYPES: usize = 2_000_000;

/// A reader with more types and tags than this starts afresh, since most of them will not come again.
const MOST_TYPES_KEPT: usize = 600_000;

/// Fills one batch, from files and from stored segments.
pub(super) struct BatchBuilder<'a> {
    reader: TextReader,
    tagging: Option<Tagging<'a>>,
    copiers: HashMap<*const Segment, Copier<'a>>,
    /// The stored texts of the file that is being read anew, by id.
    old_texts: (Option<&'a Source>, HashMap<&'a str, (&'a Stored<'a>, TextId)>),
}

impl<'a> BatchBuilder<'a> {
    pub fn is_full(&self) -> bool {
        let batch = &self.reader.batch;
        batch.tokens.len() + batch.regions.len() > MOST_TOKENS
            || batch.types.len() + batch.tag_count() > MOST_TYPES
            || batch.types.attributes().len() > limits::TOKEN_ATTRIBUTES
    }

    /// `reader` may have served an earlier batch, and `tokens` is an array to reuse.
    pub fn new(
        context: &Context<'a>,
        reader: Option<TextReader>,
        mut tokens: Vec<TypeId>,
    ) -> BatchBuilder<'a> {
        let mut reader =
            reader.unwrap_or_else(|| TextReader::new(&context.neighbours, context.options));
        tokens.clear();
        reader.batch.tokens = tokens;
        BatchBuilder {
            reader,
            tagging: context.model.map(Tagging::new),
            copiers: HashMap::new(),
            old_texts: Default::default(),
        }
    }

    pub fn finish(mut self, report: &mut BuildReport) -> TextReader {
        report.bytes_read += std::mem::take(&mut self.reader.bytes_read);
        self.reader
    }

    /// Empties a reader whose batch is written. It still knows its tokens, which most batches share.
    pub fn recycle(mut reader: TextReader) -> Option<TextReader> {
        let batch = &mut reader.batch;
        batch.roll_back(Checkpoint { tokens: 0, regions: 0, texts: 0 });
        let is_small = batch.types.len() + batch.tag_count() <= MOST_TYPES_KEPT
            && batch.types.attributes().len() <= limits::TOKEN_ATTRIBUTES / 4;
        is_small.then_some(reader)
    }

    pub fn add(&mut self, item: &'a Item<'a>, report: &mut BuildReport) -> Result<()> {
        let (source, before) = match item {
            Item::Stored(file) => return self.copy(file),
            Item::File { source, before } => (source, before),
        };
        let start = self.reader.batch.mark();
        match self.reader.read(source, &mut report.problems) {
            FileOutcome::Read => {
                report.files_read += 1;
                self.take_in(source, before, start, report);
                return Ok(());
            }
            FileOutcome::PassedOver if before.is_empty() => report.files_passed_over += 1,
            // A file that held a text and now holds none has had an accident.
            FileOutcome::PassedOver | FileOutcome::Failed => report.files_failed += 1,
        }
        report.problems.extend(note_kept(source, before));
        before.iter().try_for_each(|file| self.copy(file))
    }

    /// Returns whether the piece could be read.
    pub fn add_piece(
        &mut self,
        file: &LargeFile<'a>,
        piece: &Piece,
        before: &'a [Stored<'a>],
        report: &mut BuildReport,
    ) -> bool {
        let start = self.reader.batch.mark();
        let is_read = self.reader.read_piece(file, piece, &mut report.problems);
        self.take_in(file.source, before, start, report);
        is_read
    }

    /// Tags and counts the texts that were read since `start`, and gives them the keys that tables gave before.
    fn take_in(
        &mut self,
        source: &'a Source,
        before: &'a [Stored<'a>],
        start: Checkpoint,
        report: &mut BuildReport,
    ) {
        if let Some(tagging) = &mut self.tagging {
            report.problems.extend(tagging.apply(&mut self.reader, start, source));
        }
        let batch = &mut self.reader.batch;
        report.tokens_read += (batch.tokens.len() - start.tokens) as u64;
        let (known_file, old_texts) = &mut self.old_texts;
        if !known_file.replace(source).is_some_and(|known| std::ptr::eq(known, source)) {
            let texts =
                before.iter().flat_map(|file| file.numbers.iter().map(move |&text| (file, text)));
            *old_texts =
                texts.map(|(file, text)| (file.texts.own_id(text), (file, text))).collect();
        }
        for number in start.texts..batch.texts.len() {
            if let Some(&(file, old)) = old_texts.get(batch.texts[number].id.as_str()) {
                MetadataTables::carry_over(batch, number, &file.text(old));
            }
        }
    }

    fn copy(&mut self, file: &Stored<'a>) -> Result<()> {
        let copier = match self.copiers.entry(std::ptr::from_ref(file.segment)) {
            std::collections::hash_map::Entry::Occupied(known) => known.into_mut(),
            std::collections::hash_map::Entry::Vacant(new) => {
                new.insert(Copier::new(file.segment)?)
            }
        };
        file.numbers.iter().try_for_each(|&text| copier.copy(file, text, &mut self.reader.batch))
    }
}

/// The warning for a file that now gives no text, if the index has some of it.
pub(super) fn note_kept(source: &Source, before: &[Stored<'_>]) -> Option<Problem> {
    let cause = "the index keeps the text as it was before; the operation `remove` drops it";
    before.first().map(|_| Problem::warning("old-text-kept", &source.path, cause))
}

/// Copies texts from one segment into a batch.
struct Copier<'a> {
    passages: Passages<'a>,
    attributes: Vec<(&'a str, Attribute<'a>)>,
    /// The batch's number for each of the segment's types, once it has one.
    types: Vec<Option<u32>>,
}

impl<'a> Copier<'a> {
    fn new(segment: &'a Segment) -> Result<Copier<'a>> {
        let attributes = segment.column_names().map(|name| Ok((name, segment.attribute(name)?)));
        Ok(Copier {
            passages: segment.passages()?,
            attributes: attributes.collect::<Result<_>>()?,
            types: vec![None; segment.type_count()],
        })
    }

    fn copy(&mut self, file: &Stored<'a>, text: TextId, batch: &mut Batch) -> Result<()> {
        let texts = &file.texts;
        let start = batch.position();
        let span = texts.span(text);
        for stored in self.passages.tokens.view(span)?.iter() {
            let type_id = *self.types[stored as usize].get_or_insert_with(|| {
                let values =
                    self.attributes.iter().map(|(name, attribute)| (*name, attribute.of(stored)));
                batch.types.intern(self.passages.flags[stored as usize], values)
            });
            batch.tokens.push(type_id);
        }
        for mark in self.passages.marks(text) {
            let tag = batch.intern_tag(mark.name, mark.attributes);
            let moved =
                Span::new(mark.span.start - span.start + start, mark.span.end - span.start + start);
            batch.regions.push(Region { span: moved, tag, depth: mark.depth });
        }
        batch.push_text(file.text(text));
        Ok(())
    }
}
