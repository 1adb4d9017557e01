//! Fills one batch with texts: read from their files, or copied from a stored segment.

use std::collections::HashMap;

use super::context::{Context, STATED_LANGUAGE};
use super::plan::Item;
use super::report::{BuildReport, named_texts};
use super::stored::{Stored, ids_of};
use crate::corpus::ids::{TextId, TypeId};
use crate::corpus::{Batch, Checkpoint, Region, Span, limits};
use crate::error::{Problem, Result};
use crate::index::{Attribute, Passages, Segment};
use crate::input::Source;
use crate::read::{
    FileOutcome, InputOptions, LargeFile, Piece, Tagging, TextReader, note_speakers_without_record,
};

/// Untagged text has seven times the tokens for its bytes, so a batch is also ended by these.
const MOST_TOKENS: usize = 12_000_000;
const MOST_TYPES: usize = 2_000_000;

/// A reader with more types and tags than this starts afresh, since most of them will not come again.
const MOST_TYPES_KEPT: usize = 600_000;

/// Fills one batch, from files and from stored segments.
pub(super) struct BatchBuilder<'a> {
    context: &'a Context<'a>,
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
        context: &'a Context<'a>,
        reader: Option<TextReader>,
        mut tokens: Vec<TypeId>,
    ) -> BatchBuilder<'a> {
        let mut reader = reader
            .unwrap_or_else(|| TextReader::new(&context.neighbours, &InputOptions::default()));
        tokens.clear();
        reader.batch.tokens = tokens;
        BatchBuilder {
            context,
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
        match self.take_in(source, before, report, |reader, problems| reader.read(source, problems))
        {
            FileOutcome::Read => {
                report.files_read += 1;
                return Ok(());
            }
            FileOutcome::PassedOver if before.is_empty() => report.files_passed_over += 1,
            // A file that held a text and now holds none has had an accident.
            FileOutcome::PassedOver | FileOutcome::Failed => report.files_failed += 1,
        }
        note_kept(source, before, report);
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
        self.take_in(file.source, before, report, |reader, problems| {
            reader.read_piece(file, piece, problems)
        })
    }

    /// Has `read` add texts of `source` to the batch, and then describes, tags and counts them.
    ///
    /// A table or a path may state a text's language, which decides how its words are split. But
    /// the row is found by the text's id, which only reading gives. Such texts are read twice.
    fn take_in<Outcome>(
        &mut self,
        source: &'a Source,
        before: &'a [Stored<'a>],
        report: &mut BuildReport,
        read: impl Fn(&mut TextReader, &mut Vec<Problem>) -> Outcome,
    ) -> Outcome {
        self.reader.use_options(self.context.recipe.options_for(&source.origin.path));
        let start = self.reader.batch.mark();
        let (problem_count, bytes_read) = (report.problems.len(), self.reader.bytes_read);
        let mut outcome = read(&mut self.reader, &mut report.problems);
        let languages = self.describe(source, before, start);
        if !languages.is_empty() && source.can_be_read_twice() {
            self.reader.batch.roll_back(start);
            self.reader.bytes_read = bytes_read;
            report.problems.truncate(problem_count);
            self.reader.state_languages(languages);
            outcome = read(&mut self.reader, &mut report.problems);
            self.reader.state_languages(HashMap::new());
            for (number, language) in self.describe(source, before, start) {
                self.reader.batch.texts[number].provenance.push(STATED_LANGUAGE, &language);
            }
        } else if !languages.is_empty() {
            let cause = "a pipe is read once, before its rows are known, so its words are split \
                without regard to the language in its table";
            report.problems.push(Problem::warning("language-of-pipe", &source.path, cause));
        }
        if let Some(tagging) = &mut self.tagging {
            report.problems.extend(tagging.apply(&mut self.reader, start, source));
        }
        report.tokens_read += (self.reader.batch.tokens.len() - start.tokens) as u64;
        outcome
    }

    /// Gives the texts since `start` their keys from outside their file. Returns the languages that
    /// those state, by the texts' numbers.
    fn describe(
        &mut self,
        source: &'a Source,
        before: &'a [Stored<'a>],
        start: Checkpoint,
    ) -> HashMap<usize, String> {
        let context = self.context;
        if context.overlay.has_lost_tables() {
            self.carry_over(source, before, start);
        }
        let mut languages = HashMap::new();
        if context.has_overlay() {
            for (number, text) in self.reader.batch.texts.iter_mut().enumerate().skip(start.texts) {
                if let Some(language) = context.describe(text, &context.likely_id(text)) {
                    languages.insert(number, language);
                }
            }
        }
        languages
    }

    /// Gives the texts since `start` the keys that their stored selves have from lost tables.
    fn carry_over(&mut self, source: &'a Source, before: &'a [Stored<'a>], start: Checkpoint) {
        let (known_file, old_texts) = &mut self.old_texts;
        if !known_file.replace(source).is_some_and(|known| std::ptr::eq(known, source)) {
            let texts =
                before.iter().flat_map(|file| file.numbers.iter().map(move |&text| (file, text)));
            *old_texts =
                texts.map(|(file, text)| (file.texts.own_id(text), (file, text))).collect();
        }
        let new_texts = &mut self.reader.batch.texts[start.texts..];
        // A file's only text is the same text under any id.
        let is_only_text = new_texts.len() == 1 && old_texts.len() == 1;
        for text in new_texts {
            let old = if is_only_text {
                old_texts.values().next()
            } else {
                old_texts.get(text.id.as_str())
            };
            if let Some(&(file, old)) = old {
                self.context.overlay.carry_over(text, file.text(old));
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
        let batch = &mut self.reader.batch;
        for &text in &file.numbers {
            copier.copy(file, text, batch)?;
            let number = batch.texts.len() - 1;
            if file.lacks_list_of_speakers() {
                note_speakers_without_record(batch, number);
            }
            self.context.describe(&mut batch.texts[number], file.id(text));
        }
        Ok(())
    }
}

/// Reports what the index keeps of a file that now gives no text.
pub(super) fn note_kept(source: &Source, before: &[Stored<'_>], report: &mut BuildReport) {
    let ids = ids_of(before);
    if !ids.is_empty() {
        let texts = named_texts(&ids);
        let cause =
            format!("the index keeps {texts} as before; the operation `remove` drops a text");
        report.problems.push(Problem::warning("old-text-kept", &source.path, cause));
        report.texts_kept.extend(ids);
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
        if file.segment.has_trees() {
            for (token, head) in (start..).zip(file.segment.heads()?.of(span)) {
                batch.set_head(token, head);
            }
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
