//! What a build of an upload read, what it left out, and why.

use std::path::MAIN_SEPARATOR;

use serde::Serialize;

use super::layout::{CorpusFolder, TABLES, TEXTS, folders_with_ids};
use crate::error::Problem;

/// The files that a group names. It counts them all.
const MOST_NAMED: usize = 100;

/// Its messages name options as [`Error`](crate::Error) describes.
#[derive(Clone, Debug, Default, Serialize)]
pub(crate) struct Report {
    /// Why nothing was added.
    pub error: Option<String>,
    /// The size of the whole corpus.
    pub texts: u64,
    pub words: u64,
    pub texts_added: u64,
    pub files_read: u64,
    pub seconds: f64,
    /// The files that gave no text: first those that have a fault.
    pub left_out: Vec<ProblemGroup>,
    pub warnings: Vec<ProblemGroup>,
    pub notes: Vec<String>,
}

/// The problems that share a code.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct ProblemGroup {
    pub code: &'static str,
    pub is_error: bool,
    pub count: u64,
    pub files: Vec<FileProblem>,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct FileProblem {
    /// As it was uploaded. It is empty for a problem of the whole upload.
    pub name: String,
    pub line: u64,
    pub cause: String,
}

impl Report {
    pub(super) fn of_error(error: String) -> Report {
        Report { error: Some(error), ..Report::default() }
    }

    /// Puts every message in a front's own terms.
    pub fn rephrased(mut self, in_terms: impl Fn(&str) -> String) -> Report {
        let groups = self.left_out.iter_mut().chain(&mut self.warnings);
        let causes = groups.flat_map(|group| &mut group.files).map(|file| &mut file.cause);
        for message in causes.chain(&mut self.notes).chain(&mut self.error) {
            *message = in_terms(message);
        }
        self
    }
}

/// Gives files the names that they were uploaded under, by taking the library's folders off them.
pub(super) struct UploadedNames(Vec<String>);

impl UploadedNames {
    pub fn in_corpus(corpus: &CorpusFolder) -> UploadedNames {
        let uploads = folders_with_ids(&corpus.uploads()).unwrap_or_default();
        let folders = uploads.iter().flat_map(|(_, path)| [path.join(TEXTS), path.join(TABLES)]);
        let folders = folders.chain([corpus.index()]).map(|path| path.display().to_string());
        // An index records a path with slashes, and a message may have the system's separators.
        let spellings = folders.flat_map(|path| [path.replace(MAIN_SEPARATOR, "/"), path]);
        let prefixes = |path| [format!("{path}/"), format!("{path}{MAIN_SEPARATOR}"), path];
        UploadedNames(spellings.flat_map(prefixes).collect())
    }

    pub fn shorten(&self, message: &str) -> String {
        self.0.iter().fold(message.to_owned(), |message, prefix| message.replace(prefix, ""))
    }

    /// Groups problems by their codes, in the order in which those first come.
    pub fn grouped<'p>(&self, problems: impl Iterator<Item = &'p Problem>) -> Vec<ProblemGroup> {
        let mut groups: Vec<ProblemGroup> = Vec::new();
        for &Problem { ref path, line, is_error, code, ref cause, .. } in problems {
            let place = groups.iter().position(|group| group.code == code).unwrap_or(groups.len());
            if place == groups.len() {
                groups.push(ProblemGroup { code, is_error, count: 0, files: Vec::new() });
            }
            let group = &mut groups[place];
            group.count += 1;
            if group.files.len() < MOST_NAMED {
                let name = self.shorten(&path.to_string_lossy()).replace(MAIN_SEPARATOR, "/");
                group.files.push(FileProblem { name, line, cause: self.shorten(cause) });
            }
        }
        groups
    }
}
