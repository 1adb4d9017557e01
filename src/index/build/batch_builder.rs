//! Fills one batch with texts: read from their files, or copied from a stored segment.

use std::collections::HashMap;
use std::sync::Arc;

use super::BuildReport;
use super::plan::{Item, Stored};
use crate::corpus::ids::{TextId, TypeId};
use crate::corpus::{Batch, Region, Span, Text, limits};
use crate::dialect::{FileOutcome, MetadataTables, Neighbours, TextReader};
use crate::error::{Problem, Result};
use crate::index::{Attribute, Passages, Segment};

/// Untagged text has seven times the tokens for its bytes, so a batch is also ended by these.
const MOST_TOKENS: usize = 12_000_000;
const MOST_TYPES: usize = 2_000_000;

/// Fills one batch, from files and from stored segments.
pub(super) struct BatchBuilder<'a> {
    reader: TextReader,
    copiers: HashMap<*const Segment, Copier<'a>>,
}

impl<'a> BatchBuilder<'a> {
    pub fn is_full(&self) -> bool {
        let batch = &self.reader.batch;
        batch.tokens.len() + batch.regions.len() > MOST_TOKENS
            || batch.types.len() + batch.tag_count() > MOST_TYPES
            || batch.types.attributes().len() > limits::TOKEN_ATTRIBUTES
    }

    /// `tokens` is an array to reuse.
    pub fn new(neighbours: &Arc<Neighbours>, mut tokens: Vec<TypeId>) -> BatchBuilder<'a> {
        let mut reader = TextReader::among(neighbours);
        tokens.clear();
        reader.batch.tokens = tokens;
        BatchBuilder { reader, copiers: HashMap::new() }
    }

    pub fn finish(self, report: &mut BuildReport) -> Batch {
        report.bytes_read += self.reader.bytes_read;
        self.reader.batch
    }

    pub fn add(&mut self, item: &Item<'a>, report: &mut BuildReport) -> Result<()> {
        let (source, before) = match item {
            Item::Stored(file) => return self.copy(file),
            Item::File { source, before } => (source, before),
        };
        let first_token = self.reader.batch.position();
        let first_text = self.reader.batch.texts.len();
        match self.reader.read(source, &mut report.problems) {
            FileOutcome::Read => {
                report.files_read += 1;
                self.carry_over_table_keys(before, first_text);
                report.tokens_read += u64::from(self.reader.batch.position() - first_token);
                return Ok(());
            }
            FileOutcome::PassedOver if before.is_empty() => report.files_passed_over += 1,
            // A file that held a text and now holds none has had an accident.
            FileOutcome::PassedOver | FileOutcome::Failed => report.files_failed += 1,
        }
        for file in before {
            let cause =
                "the index keeps the text as it was before; the operation `remove` drops it";
            report.problems.push(Problem::warning(&source.path, cause));
            self.copy(file)?;
        }
        Ok(())
    }

    fn carry_over_table_keys(&mut self, before: &[Stored<'a>], first_text: usize) {
        let old =
            before.iter().flat_map(|file| file.numbers.iter().map(|&number| file.text(number)));
        let old: HashMap<String, Text> = old.map(|text| (text.id.clone(), text)).collect();
        let batch = &mut self.reader.batch;
        for number in first_text..batch.texts.len() {
            if let Some(old) = old.get(&batch.texts[number].id) {
                MetadataTables::carry_over(batch, number, old);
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
