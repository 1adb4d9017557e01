//! The build loop. One thread hands out the jobs of the plan, and cuts large files as it goes. Each
//! worker takes the next task, fills a batch with its texts, and writes the batch as a segment.
//! Workers share nothing but the folder, and the memory that finished batches leave.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, PoisonError};

use super::batch_builder::{BatchBuilder, note_kept};
use super::context::Context;
use super::plan::{Item, Job};
use super::report::BuildReport;
use super::stored::Stored;
use crate::error::{Problem, Result};
use crate::index::inverted::SpareArrays;
use crate::index::store::manifest::SegmentEntry;
use crate::index::store::{Folder, SegmentWriter};
use crate::index::write::write_segment;
use crate::read::{LargeFile, Piece, TextReader};
use crate::support::queue::map_in_turns;
use crate::support::timed;

/// The unpacked bytes that wait in memory for one worker.
const MOST_BYTES_HELD: u64 = 96 << 20;

enum Task<'a> {
    Whole,
    Pieces(&'a LargeFile<'a>, Vec<Piece>),
    /// A large file could not be read to its end.
    Unreadable(Problem),
}

#[derive(Default)]
struct Written {
    segments: Vec<SegmentEntry>,
    report: BuildReport,
}

impl Written {
    fn add(&mut self, other: Written) {
        self.segments.extend(other.segments);
        self.report.add(other.report);
    }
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
        faulty_job: AtomicUsize::new(usize::MAX),
        spare: SpareArrays::default(),
        idle_readers: Mutex::default(),
    };
    let outcomes = map_in_turns(
        |give| {
            let mut jobs = jobs.iter().enumerate().take_while(|_| !shared.has_failed.load(Relaxed));
            let _ = jobs.try_for_each(|(number, job)| {
                shared.hand_out(number, job, |task| give((number, task)))
            });
        },
        |(number, task)| {
            let written = shared.run(number, &jobs[number], task);
            shared.has_failed.fetch_or(written.is_err(), Relaxed);
            written.map(|written| (number, written))
        },
    );
    let mut by_job: Vec<Written> = jobs.iter().map(|_| Written::default()).collect();
    for outcome in outcomes {
        let (number, written) = outcome?;
        by_job[number].add(written);
    }
    let mut all = Written::default();
    for (job, written) in jobs.iter().zip(by_job) {
        all.add(match &job.large_file {
            Some((file, _)) => shared.settle(file, job.items[0].before(), written)?,
            None => written,
        });
    }
    report.add(all.report);
    Ok(all.segments)
}

struct Shared<'a> {
    folder: Mutex<&'a mut Folder>,
    context: &'a Context<'a>,
    has_failed: AtomicBool,
    /// The last large file in which an error was met, and which need not be cut further.
    faulty_job: AtomicUsize,
    spare: SpareArrays,
    idle_readers: Mutex<Vec<TextReader>>,
}

impl Shared<'_> {
    fn hand_out<'j>(
        &self,
        number: usize,
        job: &'j Job<'j>,
        mut give: impl FnMut(Task<'j>) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        let Some((file, task_bytes)) = &job.large_file else { return give(Task::Whole) };
        let mut pieces = Vec::new();
        let (mut bytes, mut bytes_held) = (0, 0);
        let outcome = file.cut(|piece| {
            if self.has_failed.load(Relaxed) || self.faulty_job.load(Relaxed) == number {
                return ControlFlow::Break(());
            }
            bytes += piece.len();
            bytes_held += piece.bytes_held();
            pieces.push(piece);
            if bytes < *task_bytes && bytes_held < MOST_BYTES_HELD {
                return ControlFlow::Continue(());
            }
            (bytes, bytes_held) = (0, 0);
            give(Task::Pieces(file, std::mem::take(&mut pieces)))
        });
        give(outcome.map_or_else(Task::Unreadable, |()| Task::Pieces(file, pieces)))
    }

    fn run(&self, number: usize, job: &Job<'_>, task: Task<'_>) -> Result<Written> {
        match task {
            Task::Whole => self.keep_or_write(job),
            Task::Pieces(file, pieces) => self.write(pieces, |builder, piece, report| {
                if report.files_failed == 0
                    && !builder.add_piece(file, &piece, job.items[0].before(), report)
                {
                    report.files_failed = 1;
                    self.faulty_job.store(number, Relaxed);
                }
                Ok(file.weight_of(&piece))
            }),
            Task::Unreadable(problem) => {
                let report = BuildReport { problems: vec![problem], ..BuildReport::default() };
                Ok(Written { segments: Vec::new(), report })
            }
        }
    }

    /// A large file gives all its texts or none, like any other. Its segments hold nothing else.
    fn settle(
        &self,
        file: &LargeFile<'_>,
        before: &[Stored<'_>],
        parts: Written,
    ) -> Result<Written> {
        let Written { segments, mut report } = parts;
        report.problems = file.sum_up(report.problems, !segments.is_empty());
        let has_failed = report.problems.iter().any(|problem| problem.is_error);
        if !has_failed && !segments.is_empty() {
            return Ok(Written { segments, report: BuildReport { files_read: 1, ..report } });
        }
        report.tokens_read = 0;
        report.files_failed = u64::from(has_failed || !before.is_empty());
        report.files_passed_over = 1 - report.files_failed;
        note_kept(file.source, before, &mut report);
        let mut kept = Written { segments: Vec::new(), report };
        for stored in before {
            let mut job = Job::new(vec![Item::Stored(stored.clone())]);
            job.is_whole_segment &= self.context.may_keep(&job);
            kept.add(self.keep_or_write(&job)?);
        }
        Ok(kept)
    }

    fn new_segment(&self) -> Result<SegmentWriter> {
        self.folder.lock().unwrap_or_else(PoisonError::into_inner).new_segment()
    }

    fn keep_or_write(&self, job: &Job<'_>) -> Result<Written> {
        let Some(file) = job.items[0].stored().filter(|_| job.is_whole_segment) else {
            return self.write(&job.items, |builder, item, report| {
                builder.add(item, report).map(|()| item.weight())
            });
        };
        let entry = match file.is_foreign {
            true => file.segment.files().copy_to(self.new_segment()?, file.entry)?,
            false => file.entry.clone(),
        };
        Ok(Written { segments: vec![entry], ..Written::default() })
    }

    /// Writes as many segments as `parts` fill. `add` puts one in a batch, and returns its weight.
    fn write<'j, Part>(
        &'j self,
        parts: impl IntoIterator<Item = Part>,
        add: impl Fn(&mut BatchBuilder<'j>, Part, &mut BuildReport) -> Result<u64>,
    ) -> Result<Written> {
        let monitor = self.context.monitor;
        let mut written = Written::default();
        let idle_readers = || self.idle_readers.lock().unwrap_or_else(PoisonError::into_inner);
        let mut parts = parts.into_iter().peekable();
        while parts.peek().is_some() {
            let reader = idle_readers().pop();
            let mut builder = BatchBuilder::new(self.context, reader, self.spare.take());
            timed("read a batch", || {
                while let Some(part) = parts.next_if(|_| !builder.is_full()) {
                    monitor.advance(add(&mut builder, part, &mut written.report)?);
                    monitor.check()?;
                }
                Ok::<_, crate::Error>(())
            })?;
            let mut reader = builder.finish(&mut written.report);
            let batch = &mut reader.batch;
            if !batch.texts.is_empty() {
                written.segments.push(timed("write a segment", || {
                    write_segment(batch, self.new_segment()?, &self.spare)
                })?);
            }
            let reader = BatchBuilder::recycle(reader);
            idle_readers().extend(reader);
        }
        Ok(written)
    }
}
