//! A build that is shared among machines.
//!
//! Every machine finds the same files, and indexes its own share of them as a *part*. The last step
//! is a build like any other, except that it takes each file's texts from a part where one has
//! them. It reads whatever no part has, such as a file that failed or has changed since. So the
//! index, its recipe and its errors are those of a build on one machine.

use std::collections::{HashMap, HashSet};

use super::plan::Item;
use super::report::BuildReport;
use super::stored::{Stored, stored_files};
use crate::error::Result;
use crate::index::Index;
use crate::input::Source;

/// Where the texts of one run of a recipe come from.
#[derive(Clone, Copy)]
pub(super) enum Start<'a> {
    /// A build, which reads every file.
    Afresh,
    /// An update of this index.
    FromIndex(&'a Index),
    /// A build that reads only the files which these parts lack.
    #[cfg_attr(not(any(test, feature = "python")), expect(dead_code))]
    FromParts(&'a [Index]),
}

/// The `number`th of `count` runs of `sources` that have about the same weight.
#[cfg(any(test, feature = "python"))]
pub(super) fn share(sources: &[Source], number: u64, count: u64) -> Vec<Item<'_>> {
    let total: u128 = sources.iter().map(|source| u128::from(source.weight())).sum();
    let mut before = 0;
    let mut items = Vec::new();
    for source in sources {
        let middle = before + u128::from(source.weight() / 2);
        before += u128::from(source.weight());
        if middle * u128::from(count) / (total + 1) == u128::from(number) {
            items.push(Item::File { source, before: Vec::new() });
        }
    }
    items
}

/// Each of `sources`, from the first of `parts` that has the file as it now is, or else to be read.
pub(super) fn gather<'a>(
    sources: &'a [Source],
    parts: &'a [Index],
    report: &mut BuildReport,
) -> Result<Vec<Item<'a>>> {
    let mut stored: HashMap<String, Vec<Stored>> = HashMap::new();
    for part in parts {
        let mut own_paths = HashSet::new();
        for file in stored_files(part, true)? {
            let path = file.origin.path.clone();
            if !stored.contains_key(&path) || own_paths.contains(&path) {
                own_paths.insert(path.clone());
                stored.entry(path).or_default().push(file);
            }
        }
    }
    let mut items = Vec::new();
    for source in sources {
        match stored.remove(&source.origin.path) {
            Some(file) if file[0].origin == source.origin => {
                report.files_read += 1;
                items.extend(file.into_iter().map(Item::Stored));
            }
            _ => items.push(Item::File { source, before: Vec::new() }),
        }
    }
    Ok(items)
}
