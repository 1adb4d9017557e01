//! Carries out a plan: one worker for each batch, and nothing shared between them.

use std::collections::HashMap;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex, PoisonError};

use rayon::prelude::*;

use super::BuildReport;
use super::plan::{Item, Job, Stored};
use crate::corpus::{Batch, Region, Span, Text, limits};
use crate::dialect::{Fate, MetadataTables, Neighbours, TextReader};
use crate::error::{Problem, Result};
use crate::index::store::manifest::SegmentEntry;
use crate::index::store::{Folder, SegmentWriter};
use crate::index::write::{SpareArrays, write_segment};
use crate::index::{Attribute, Passages, Segment};
use crate::monitor::Monitor;

/// Untagged text has seven times the tokens for its bytes, so a batch is also ended by these.
const MOST_TOKENS: usize = 12_000_000;
const MOST_TYPES: usize = 2_000_000;

/// What every batch of one build needs.
pub(super) struct Context<'a> {
    pub neighbours: Arc<Neighbours>,
    pub tables: MetadataTables,
    pub monitor: &'a Monitor,
}

pub(super) fn run(
    jobs: &[Job<'_>],
    folder: &mut Folder,
    context: &Context<'_>,
    report: &mut BuildReport,
) -> Result<Vec<SegmentEntry>> {
    context
        .monitor
        .expect(jobs.iter().filter(|job| !job.is_whole_segment).map(|job| job.weight).sum());
    let shared = Shared {
        folder: Mutex::new(folder),
        context,
        has_failed: AtomicBool::new(false),
        spare: SpareArrays::default(),
    };
    // A queue, not a parallel iterator: a worker that waits inside one batch would else take up
    // a second, and hold both in memory.
    let next = AtomicUsize::new(0);
    let work = |_| {
        let taken = std::iter::from_fn(|| {
            let number = next.fetch_add(1, Relaxed);
            Some((number, jobs.get(number).filter(|_| !shared.has_failed.load(Relaxed))?))
        });
        taken.map(|(number, job)| (number, shared.run(job))).collect::<Vec<_>>()
    };
    let workers = (0..rayon::current_num_threads()).into_par_iter().with_max_len(1);
    let mut outcomes: Vec<_> = workers.flat_map_iter(work).collect();
    outcomes.sort_by_key(|&(number, _)| number);

    let mut segments = Vec::new();
    for (_, outcome) in outcomes {
        let (written, part) = outcome?;
        segments.extend(written);
        report.files_read += part.files_read;
        report.files_failed += part.files_failed;
        report.files_passed_over += part.files_passed_over;
        report.bytes_read += part.bytes_read;
        report.tokens_read += part.tokens_read;
        report.problems.extend(part.problems);
    }
    Ok(segments)
}

struct Shared<'a> {
    folder: Mutex<&'a mut Folder>,
    context: &'a Context<'a>,
    has_failed: AtomicBool,
    spare: SpareArrays,
}

impl Shared<'_> {
    fn new_segment(&self) -> Result<SegmentWriter> {
        self.folder.lock().unwrap_or_else(PoisonError::into_inner).new_segment()
    }

    fn run(&self, job: &Job<'_>) -> Result<(Vec<SegmentEntry>, BuildReport)> {
        let mut report = BuildReport::default();
        let segments = match job.items[0].stored().filter(|_| job.is_whole_segment) {
            Some(file) => self.keep(file).map(|entry| vec![entry]),
            None => self.write(&job.items, &mut report),
        };
        self.has_failed.fetch_or(segments.is_err(), Relaxed);
        Ok((segments?, report))
    }

    fn keep(&self, file: &Stored<'_>) -> Result<SegmentEntry> {
        if !file.is_foreign {
            return Ok(file.entry.clone());
        }
        file.segment.files().copy_to(self.new_segment()?, file.entry)
    }

    fn write(&self, items: &[Item<'_>], report: &mut BuildReport) -> Result<Vec<SegmentEntry>> {
        let mut segments = Vec::new();
        let mut items = items.iter().peekable();
        while items.peek().is_some() {
            let mut filler = Filler {
                reader: TextReader::among(&self.context.neighbours),
                copiers: HashMap::new(),
            };
            filler.reader.batch.tokens = self.spare.take();
            filler.reader.batch.tokens.clear();
            while let Some(item) = items.next_if(|_| !filler.is_full()) {
                filler.add(item, report)?;
                self.context.monitor.advance(item.weight());
                self.context.monitor.check()?;
            }
            report.bytes_read += filler.reader.bytes_read;
            let mut batch = filler.finish();
            (0..batch.texts.len()).for_each(|text| self.context.tables.apply(&mut batch, text));
            if !batch.texts.is_empty() {
                segments.push(write_segment(batch, self.new_segment()?, &self.spare)?);
            }
        }
        Ok(segments)
    }
}

/// Fills one batch, from files and from stored segments.
struct Filler<'a> {
    reader: TextReader,
    copiers: HashMap<*const Segment, Copier<'a>>,
}

impl<'a> Filler<'a> {
    fn is_full(&self) -> bool {
        let batch = &self.reader.batch;
        batch.tokens.len() + batch.regions.len() > MOST_TOKENS
            || batch.types.len() + batch.tag_count() > MOST_TYPES
            || batch.types.attributes().len() > limits::TOKEN_ATTRIBUTES
    }

    fn finish(self) -> Batch {
        self.reader.batch
    }

    fn add(&mut self, item: &Item<'a>, report: &mut BuildReport) -> Result<()> {
        let (source, before) = match item {
            Item::Stored(file) => return self.copy(file),
            Item::File { source, before } => (source, before),
        };
        let first_token = self.reader.batch.position();
        let first_text = self.reader.batch.texts.len();
        match self.reader.read(source, &mut report.problems) {
            Fate::Read => {
                report.files_read += 1;
                self.carry_over_table_keys(before, first_text);
                report.tokens_read += u64::from(self.reader.batch.position() - first_token);
                return Ok(());
            }
            Fate::PassedOver if before.is_empty() => report.files_passed_over += 1,
            // A file that held a text and now holds none has had an accident.
            Fate::PassedOver | Fate::Failed => report.files_failed += 1,
        }
        for file in before {
            let cause = "the index keeps the text as it was before; `bncx remove` drops it";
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

    fn copy(&mut self, file: &Stored<'a>, text: usize, batch: &mut Batch) -> Result<()> {
        let (texts, start) = (&file.texts, batch.position());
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
