//! What can go wrong: a whole operation ([`Error`]) or one input file ([`Problem`]).

use std::fmt;
use std::io;
use std::path::{Path, PathBuf};

/// The result of an operation that can fail as a whole.
pub type Result<T> = std::result::Result<T, Error>;

/// Why an operation was not done.
///
/// A message may speak of "the option `min-count`" or "the operation `texts`". Those are the fields
/// and types of [`ops`](crate::ops), under the names that every front gives them.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A file or folder could not be read or written.
    #[error("{}: {source}", path.display())]
    #[non_exhaustive]
    Io {
        /// The file or folder.
        path: PathBuf,
        /// What the operating system said.
        source: io::Error,
    },
    /// The folder holds no index.
    #[error("there is no index in {}. Build one with the operation `index`, or name one with the option `index`", .0.display())]
    NoIndex(PathBuf),
    /// An index file is missing, cut off or altered.
    #[error(
        "{} is damaged: {cause}. Restore it from a copy, or run the operation `index` again",
        path.display()
    )]
    #[non_exhaustive]
    Damaged {
        /// The index file.
        path: PathBuf,
        /// What is wrong with it.
        cause: String,
    },
    /// The index was written by a later release.
    #[error(
        "{} has format version {found}, so a newer bncx wrote it; this one reads up to version \
         {supported}. Upgrade bncx, or index the corpus again",
        path.display()
    )]
    #[non_exhaustive]
    NewerFormat {
        /// The file that states the version.
        path: PathBuf,
        /// The index's format version.
        found: u64,
        /// The latest version that this release reads.
        supported: u64,
    },
    /// Another process is writing to the index.
    #[error("another bncx is at work on the index in {}. Try again when it has finished", .0.display())]
    Busy(PathBuf),
    /// A query could not be parsed.
    #[error("{message}")]
    #[non_exhaustive]
    Syntax {
        /// The query as it was given.
        query: String,
        /// The place of the error, in characters from the start of the query.
        position: usize,
        /// What was expected there.
        message: String,
    },
    /// Input files left nothing to commit.
    #[error("{message}")]
    #[non_exhaustive]
    Input {
        /// What was not done, and what to do about it.
        message: String,
        /// What is wrong with each file.
        problems: Vec<Problem>,
    },
    /// The request makes no sense for this index, or passes a stated limit.
    #[error("{0}")]
    Invalid(String),
    /// The work was stopped before its end.
    #[error("stopped before the end")]
    Stopped,
}

impl Error {
    /// For `map_err`: ties an I/O error to the path that it concerns.
    pub(crate) fn io(path: &Path) -> impl FnOnce(io::Error) -> Error {
        move |source| Error::Io { path: path.to_owned(), source }
    }

    pub(crate) fn damaged(path: &Path, cause: impl fmt::Display) -> Error {
        Error::Damaged { path: path.to_owned(), cause: cause.to_string() }
    }

    /// An unknown name, with the known ones.
    pub(crate) fn unknown<S: AsRef<str>>(kind: &str, name: &str, known: &[S]) -> Error {
        let known: Vec<&str> = known.iter().map(AsRef::as_ref).collect();
        let known = if known.is_empty() { "none".to_owned() } else { known.join(", ") };
        Error::Invalid(format!("unknown {kind} `{name}`. This index has: {known}"))
    }
}

/// Something wrong with one input file. It prints as `path:line:column: cause`.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Problem {
    /// The file.
    pub path: PathBuf,
    /// The line, from 1.
    pub line: u64,
    /// The column in characters, from 1.
    pub column: u64,
    /// True for an error, false for a warning.
    pub is_error: bool,
    /// The kind of problem, such as `unknown-entity`. The wording of `cause` may change between
    /// releases, but a code keeps its meaning.
    pub code: &'static str,
    /// What is wrong.
    pub cause: String,
}

impl Problem {
    /// An error that concerns the file as a whole.
    pub(crate) fn error(code: &'static str, path: &Path, cause: impl fmt::Display) -> Problem {
        Problem { is_error: true, ..Problem::warning(code, path, cause) }
    }

    /// A warning that concerns the file as a whole.
    pub(crate) fn warning(code: &'static str, path: &Path, cause: impl fmt::Display) -> Problem {
        let (path, cause) = (path.to_owned(), cause.to_string());
        Problem { path, line: 1, column: 1, is_error: false, code, cause }
    }

    pub(crate) fn severity(&self) -> &'static str {
        if self.is_error { "error" } else { "warning" }
    }
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Problem { path, line, column, cause, .. } = self;
        write!(f, "{}:{line}:{column}: {}: {cause}", path.display(), self.severity())
    }
}
