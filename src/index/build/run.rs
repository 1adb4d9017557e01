//! The build loop. Each worker takes the next job of the plan, fills a batch with its texts, and
//! writes the batch as a segment. Workers share nothing but the folder.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex, PoisonError};

use rayon::prelude::*;

use super::BuildReport;
use super::batch_builder::BatchBuilder;
use super::plan::{Item, Job, Stored};
use crate::dialect::{MetadataTables, Neighbours};
use crate::error::Result;
use crate::index::inverted::SpareArrays;
use crate::index::store::manifest::SegmentEntry;
use crate::index::store::{Folder, SegmentWriter};
use crate::index::write::write_segment;
use crate::support::monitor::Monitor;
use crate::support::timed;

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
            let mut builder = BatchBuilder::new(&self.context.neighbours, self.spare.take());
            timed("read a batch", || {
                while let Some(item) = items.next_if(|_| !builder.is_full()) {
                    builder.add(item, report)?;
                    self.context.monitor.advance(item.weight());
                    self.context.monitor.check()?;
                }
                Ok::<_, crate::Error>(())
            })?;
            let mut batch = builder.finish(report);
            (0..batch.texts.len()).for_each(|text| self.context.tables.apply(&mut batch, text));
            if !batch.texts.is_empty() {
                segments.push(timed("write a segment", || {
                    write_segment(batch, self.new_segment()?, &self.spare)
                })?);
            }
        }
        Ok(segments)
    }
}
