//! Divides the files of an index into segments to keep and batches to write.

use super::stored::Stored;
use crate::index::recipe::Recipe;
use crate::input::{Source, compare_paths};
use crate::read::{LargeFile, PieceSizes};

/// The markup that goes into one segment. Larger segments build fewer term dictionaries and are
/// quicker to query; smaller ones are quicker to update.
const SEGMENT_BYTES: u64 = 384 << 20;
/// What a token of the BNC takes as XML.
const BYTES_PER_TOKEN: u64 = 42;

#[expect(clippy::large_enum_variant, reason = "there is one for each file, so size is no concern")]
pub(super) enum Item<'a> {
    /// `before` is what the index has of the file, which stays if the file now fails.
    File {
        source: &'a Source,
        before: Vec<Stored<'a>>,
    },
    Stored(Stored<'a>),
}

impl<'a> Item<'a> {
    /// What the index has of a file that is to be read.
    pub fn before(&self) -> &[Stored<'a>] {
        match self {
            Item::File { before, .. } => before,
            Item::Stored(_) => &[],
        }
    }
    pub fn path(&self) -> &str {
        match self {
            Item::File { source, .. } => &source.origin.path,
            Item::Stored(stored) => &stored.origin.path,
        }
    }

    pub fn weight(&self) -> u64 {
        match self {
            Item::File { source, .. } => source.weight(),
            Item::Stored(Stored { texts, numbers, .. }) => numbers
                .iter()
                .map(|&text| u64::from(texts.span(text).len() + 1) * BYTES_PER_TOKEN)
                .sum(),
        }
    }

    pub fn stored(&self) -> Option<&Stored<'_>> {
        match self {
            Item::File { .. } => None,
            Item::Stored(stored) => Some(stored),
        }
    }
}

pub(super) fn in_path_order(mut items: Vec<Item<'_>>) -> Vec<Item<'_>> {
    items.sort_by(|left, right| compare_paths(left.path(), right.path()));
    items
}

/// Files that follow one another, and become one segment.
pub(super) struct Job<'a> {
    pub items: Vec<Item<'a>>,
    pub weight: u64,
    /// The items are all of one stored segment, which needs no writing.
    pub is_whole_segment: bool,
    /// The one item is a file to cut into pieces, of which each worker gets this many bytes at a time.
    pub large_file: Option<(LargeFile<'a>, u64)>,
}

impl<'a> Job<'a> {
    pub fn new(items: Vec<Item<'a>>) -> Job<'a> {
        let stored = || items.iter().filter_map(Item::stored);
        let text_count: usize = stored().map(|file| file.numbers.len()).sum();
        let is_as_stored = |file: &Stored<'_>| !file.has_stale_keys;
        let is_whole_segment =
            stored().next().is_some_and(|file| file.segment.text_count() == text_count)
                && stored().all(is_as_stored);
        Job {
            weight: items.iter().map(Item::weight).sum(),
            is_whole_segment,
            items,
            large_file: None,
        }
    }

    fn absorb(&mut self, next: Job<'a>) {
        self.items.extend(next.items);
        self.weight += next.weight;
        self.is_whole_segment = false;
    }

    /// Whether this job and its neighbour are better written as one.
    fn takes(&self, neighbour: &Job<'_>, segment_bytes: u64) -> bool {
        let are_both_small = self.weight.max(neighbour.weight) <= segment_bytes / 16;
        if self.is_whole_segment {
            return are_both_small && self.items[0].stored().is_some_and(|file| file.is_foreign);
        }
        // New texts join a neighbour of about their size, as digits carry in a counter. So any
        // number of small updates leaves few segments, at little cost for each.
        let carries = || {
            let fits = self.weight + neighbour.weight <= segment_bytes;
            fits && 2 * neighbour.weight <= 3 * self.weight && self.items.iter().any(is_new)
        };
        !neighbour.is_whole_segment || are_both_small || carries()
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Sizes {
    pub segment: u64,
    pub pieces: PieceSizes,
}

impl Default for Sizes {
    fn default() -> Sizes {
        Sizes { segment: SEGMENT_BYTES, pieces: PieceSizes::default() }
    }
}

pub(super) fn plan<'a>(
    items: Vec<Item<'a>>,
    recipe: &Recipe,
    sizes: Sizes,
    threads: usize,
) -> Vec<Job<'a>> {
    let to_read = items.iter().filter(|item| item.stored().is_none()).map(Item::weight).sum();
    let mut jobs = Vec::new();
    let mut small_files = Vec::new();
    for item in items {
        let large_file = match item {
            Item::File { source, .. } => {
                let options = recipe.options_for(&source.origin.path);
                LargeFile::if_worth_cutting(source, options, to_read, sizes.pieces)
            }
            Item::Stored(_) => None,
        };
        let Some(file) = large_file else {
            small_files.push(item);
            continue;
        };
        jobs.extend(group(std::mem::take(&mut small_files), sizes.segment, threads));
        let job = Job::new(vec![item]);
        // A worker waits until its part is cut, so a file of several segments has two parts for each.
        let shares = threads as u64 * if job.weight > sizes.segment { 2 } else { 1 };
        let task_bytes = job.weight.div_ceil(part_count(&job, sizes.segment, shares));
        jobs.push(Job { large_file: Some((file, task_bytes)), ..job });
    }
    jobs.extend(group(small_files, sizes.segment, threads));
    jobs
}

fn group(items: Vec<Item<'_>>, segment_bytes: u64, threads: usize) -> Vec<Job<'_>> {
    let mut jobs: Vec<Job> = Vec::new();
    for mut job in runs(items) {
        while let Some(mut last) =
            jobs.pop_if(|last| last.takes(&job, segment_bytes) || job.takes(last, segment_bytes))
        {
            last.absorb(job);
            job = last;
        }
        jobs.push(job);
    }
    jobs.into_iter().flat_map(|job| split(job, segment_bytes, threads as u64)).collect()
}

fn is_new(item: &Item<'_>) -> bool {
    matches!(item, Item::File { before, .. } if before.is_empty())
}

/// Runs of files that are all to be read, or all in one stored segment.
fn runs(items: Vec<Item<'_>>) -> Vec<Job<'_>> {
    let home = |item: &Item| item.stored().map(|file| std::ptr::from_ref(file.segment));
    let mut runs: Vec<Vec<Item>> = Vec::new();
    for item in items {
        match runs.last_mut() {
            Some(run) if home(&run[0]) == home(&item) => run.push(item),
            _ => runs.push(vec![item]),
        }
    }
    runs.into_iter().map(Job::new).collect()
}

/// As many for each thread, so that no core idles at the end.
fn part_count(job: &Job<'_>, segment_bytes: u64, threads: u64) -> u64 {
    let to_read: u64 =
        job.items.iter().filter(|item| item.stored().is_none()).map(Item::weight).sum();
    // A stored segment is weighed by an estimate, which must not split it at its first update.
    let limit = if 2 * to_read > job.weight { segment_bytes } else { segment_bytes * 5 / 4 };
    let needed = job.weight.div_ceil(limit).max(1);
    // A full segment is written anew as two halves at once. Halves are not halved again.
    let halves = if 5 * job.weight > 3 * segment_bytes { 2 } else { 1 };
    let worthwhile = (to_read / (segment_bytes / 48).max(1)).max(halves);
    needed.next_multiple_of(threads).min(worthwhile).max(needed)
}

/// Into parts of equal weight.
fn split(job: Job<'_>, segment_bytes: u64, threads: u64) -> Vec<Job<'_>> {
    if job.is_whole_segment {
        return vec![job];
    }
    let parts = part_count(&job, segment_bytes, threads);
    let mut jobs: Vec<Job> = Vec::new();
    let mut done = 0;
    let mut last_part = None;
    for item in job.items {
        let weight = item.weight();
        let part = (u128::from(done + weight / 2) * u128::from(parts)) / u128::from(job.weight + 1);
        done += weight;
        let next = Job { items: vec![item], weight, is_whole_segment: false, large_file: None };
        match jobs.last_mut() {
            Some(last) if last_part == Some(part) => last.absorb(next),
            _ => jobs.push(next),
        }
        last_part = Some(part);
    }
    jobs
}
