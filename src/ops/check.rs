//! Validates files without indexing them.

use std::collections::{HashMap, HashSet};
use std::path::Path;
use std::sync::{Arc, Mutex, PoisonError};

use crate::corpus::Account;
use crate::error::{Error, Problem, Result};
use crate::input::Source;
use crate::read::{
    InputOptions, LargeFile, Neighbours, Piece, PieceSizes, TextReader, find_sources,
};
use crate::support::monitor::Monitor;
use crate::support::queue::map_in_turns;

/// What [`check`] found.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct CheckReport {
    /// The files that were read.
    pub files: u64,
    /// Errors and warnings, file by file.
    pub problems: Vec<Problem>,
    /// What an index of the files would hold and leave out.
    pub account: Account,
}

/// Reads files, folders and zips as a build would, holds them to stricter rules, and writes nothing.
pub fn check(paths: &[impl AsRef<Path>]) -> Result<CheckReport> {
    check_watched_by(paths, &Monitor::default())
}

/// The same as [`check`], with the bytes done reported to `monitor`, which can stop it.
pub fn check_watched_by(paths: &[impl AsRef<Path>], monitor: &Monitor) -> Result<CheckReport> {
    check_with(paths, &InputOptions::default(), monitor)
}

enum Task<'a> {
    Whole,
    Piece(&'a LargeFile<'a>, Piece),
    Unreadable(Problem),
}

/// The same as [`check_watched_by`], for files that need `options` to be read.
pub fn check_with(
    paths: &[impl AsRef<Path>],
    options: &InputOptions,
    monitor: &Monitor,
) -> Result<CheckReport> {
    let roots = Vec::from_iter(paths.iter().map(|path| (path.as_ref(), options)));
    let found = find_sources(&roots, &HashSet::new())?;
    let mut problems = found.problems;
    if found.sources.is_empty() {
        let message = "found no file to check. Name files of BNC XML, TEI, plain text, vertical text or CoNLL-U, or a folder or zip that holds them".into();
        return Err(Error::Input { message, problems });
    }
    let neighbours = Arc::new(Neighbours::new(&found.sources));
    let account = Mutex::new(Account::default());
    let weight = found.sources.iter().map(Source::weight).sum();
    monitor.expect(weight);
    let cut = |source| LargeFile::if_worth_cutting(source, options, weight, PieceSizes::default());
    let large_files: Vec<_> = found.sources.iter().map(cut).collect();
    let check_one = |(number, task): (usize, Task<'_>)| {
        monitor.check()?;
        let source: &Source = &found.sources[number];
        let mut reader = TextReader::new(&neighbours, options).checking();
        let mut problems = Vec::new();
        match task {
            Task::Whole => {
                reader.read(source, &mut problems);
                monitor.advance(source.weight());
            }
            Task::Piece(file, piece) => {
                reader.read_piece(file, &piece, &mut problems);
                monitor.advance(file.weight_of(&piece));
            }
            Task::Unreadable(problem) => problems.push(problem),
        }
        account.lock().unwrap_or_else(PoisonError::into_inner).add_batch(&reader.batch);
        Ok((number, problems, Vec::from_iter(reader.batch.texts.into_iter().map(|text| text.id))))
    };
    let hand_out = |give: &mut dyn FnMut(_) -> _| {
        for (number, file) in large_files.iter().enumerate().take_while(|_| monitor.check().is_ok())
        {
            let last = match file {
                Some(file) => file
                    .cut(|piece| give((number, Task::Piece(file, piece))))
                    .err()
                    .map(Task::Unreadable),
                None => Some(Task::Whole),
            };
            let _ = last.map(|task| give((number, task)));
        }
    };
    let mut by_file = vec![(Vec::new(), Vec::new()); found.sources.len()];
    for checked in map_in_turns(hand_out, check_one) {
        let (number, problems, ids): (usize, _, _) = checked?;
        by_file[number].0.extend(problems);
        by_file[number].1.extend(ids);
    }
    monitor.check()?;
    let mut owners = HashMap::new();
    for ((source, file), (own, ids)) in found.sources.iter().zip(&large_files).zip(by_file) {
        problems.extend(match file {
            Some(file) => file.sum_up(own, !ids.is_empty()),
            None => own,
        });
        for id in ids {
            if let Some(earlier) = owners.insert(id.clone(), &source.path) {
                problems.push(Problem::warning(
                    "repeated-text-id",
                    &source.path,
                    format!("the text id `{id}` is also that of {}", earlier.display()),
                ));
            }
        }
    }
    let account = account.into_inner().unwrap_or_else(PoisonError::into_inner);
    Ok(CheckReport { files: found.sources.len() as u64, problems, account })
}
