//! A finding at a byte offset, and its translation to a line and column.

use std::path::Path;

use crate::error::Problem;

/// Boxed, so that the scanner's results stay small.
pub(crate) type Parsed<T> = Result<T, Box<Fault>>;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Fault {
    pub offset: usize,
    pub is_error: bool,
    /// See [`Problem::code`].
    pub code: &'static str,
    pub cause: String,
}

impl Fault {
    pub fn error(code: &'static str, offset: usize, cause: impl Into<String>) -> Fault {
        Fault { offset, is_error: true, code, cause: cause.into() }
    }

    pub fn warning(code: &'static str, offset: usize, cause: impl Into<String>) -> Fault {
        Fault { offset, is_error: false, code, cause: cause.into() }
    }

    #[cold]
    pub fn fail<T>(code: &'static str, offset: usize, cause: impl Into<String>) -> Parsed<T> {
        Err(Box::new(Fault::error(code, offset, cause)))
    }
}

/// The faults in order of place, found in one pass over `text`.
pub(crate) fn locate(path: &Path, text: &str, mut faults: Vec<Fault>) -> Vec<Problem> {
    faults.sort_by_key(|fault| fault.offset);
    let bytes = text.as_bytes();
    let (mut at, mut line, mut column) = (0, 1, 1);
    let place = |Fault { offset, is_error, code, cause }| {
        while at < offset.min(bytes.len()) {
            let lone_return = bytes[at] == b'\r' && bytes.get(at + 1) != Some(&b'\n');
            if bytes[at] == b'\n' || lone_return {
                (line, column) = (line + 1, 1);
            } else if text.is_char_boundary(at) {
                column += 1;
            }
            at += 1;
        }
        Problem { path: path.to_owned(), line, column, is_error, code, cause }
    };
    faults.into_iter().map(place).collect()
}
