//! Validates files without indexing them.

use std::collections::HashMap;
use std::path::Path;
use std::sync::{Arc, Mutex, PoisonError};

use rayon::prelude::*;

use crate::corpus::Account;
use crate::dialect::{Neighbours, check_source};
use crate::error::{Error, Problem, Result};
use crate::input::{Source, discover};
use crate::support::monitor::Monitor;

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
    let found = discover(paths);
    let mut problems = found.problems;
    if found.sources.is_empty() {
        let message =
            "found no file to check. Name BNC or TEI files, or a folder or zip that holds them"
                .into();
        return Err(Error::Input { message, problems });
    }
    let neighbours = Arc::new(Neighbours::new(&found.sources));
    let account = Mutex::new(Account::default());
    monitor.expect(found.sources.iter().map(Source::weight).sum());
    let check_one = |source: &Source| {
        monitor.check()?;
        let (problems, batch) = check_source(source, &neighbours);
        monitor.advance(source.weight());
        account.lock().unwrap_or_else(PoisonError::into_inner).add_batch(&batch);
        Ok((problems, Vec::from_iter(batch.texts.into_iter().map(|text| text.id))))
    };
    let checked = found.sources.par_iter().map(check_one).collect::<Result<Vec<_>>>()?;
    let mut owners = HashMap::new();
    for (source, (own, ids)) in found.sources.iter().zip(checked) {
        problems.extend(own);
        for id in ids {
            if let Some(earlier) = owners.insert(id.clone(), &source.path) {
                problems.push(Problem::warning(
                    &source.path,
                    format!("the text id `{id}` is also that of {}", earlier.display()),
                ));
            }
        }
    }
    let account = account.into_inner().unwrap_or_else(PoisonError::into_inner);
    Ok(CheckReport { files: found.sources.len() as u64, problems, account })
}
