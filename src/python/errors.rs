//! The library's errors and messages, in Python's terms.

use pyo3::{PyErr, import_exception};

use crate::error::{Error, Problem};
use crate::output::{Term, rephrase};

mod raised {
    use super::import_exception;

    import_exception!(bncx.errors, Error);
    import_exception!(bncx.errors, FileError);
    import_exception!(bncx.errors, IndexFormatError);
    import_exception!(bncx.errors, InputError);
    import_exception!(bncx.errors, MissingInputError);
    import_exception!(bncx.errors, NoIndexError);
    import_exception!(bncx.errors, QueryError);
    import_exception!(bncx.errors, UnreadableInputError);
    import_exception!(bncx.errors, UsageError);
}

/// An option's or an operation's name as a Python identifier.
pub(super) fn identifier(name: &str) -> String {
    let is_keyword = matches!(name, "as" | "class" | "from" | "in" | "is" | "not" | "with");
    name.replace(['-', ' '], "_") + if is_keyword { "_" } else { "" }
}

pub(super) fn in_python_terms(message: &str) -> String {
    rephrase(message, |term| match term {
        Term::Option { name, value: None } => format!("`{}=`", identifier(name)),
        Term::Option { name, value: Some(value) } => format!("`{}={value:?}`", identifier(name)),
        Term::Operation(name) => format!("`{}()`", identifier(name)),
        Term::Query(query) => format!("`query({query:?})`"),
    })
}

pub(super) fn described(problems: &[Problem]) -> Vec<String> {
    problems.iter().map(|problem| in_python_terms(&problem.to_string())).collect()
}

pub(super) fn internal(cause: &str) -> PyErr {
    raised::Error::new_err(format!("bncx has a fault of its own: {cause}"))
}

/// An input that the system could not give is an `OSError` too, as Python's own `open` would raise.
fn input_error(message: String, problems: &[Problem]) -> PyErr {
    let Some(unread) = problems.iter().find(|problem| problem.code == "unreadable-path") else {
        return raised::InputError::new_err((message, described(problems)));
    };
    let arguments = (message, described(problems), unread.path.clone().into_os_string());
    match unread.path.try_exists() {
        Ok(false) => raised::MissingInputError::new_err(arguments),
        _ => raised::UnreadableInputError::new_err(arguments),
    }
}

pub(super) fn exception(error: Error) -> PyErr {
    let message = in_python_terms(&error.to_string());
    match error {
        Error::Io { path, source } => {
            let errno = source.raw_os_error().filter(|_| cfg!(unix));
            raised::FileError::new_err((errno, source.to_string(), path.into_os_string()))
        }
        Error::NoIndex(_) => raised::NoIndexError::new_err(message),
        Error::Damaged { .. } | Error::NewerFormat { .. } => {
            raised::IndexFormatError::new_err(message)
        }
        Error::Syntax { query, position, .. } => {
            raised::QueryError::new_err((message, query, position))
        }
        Error::Input { problems, .. } => input_error(message, &problems),
        Error::Invalid(_) => raised::UsageError::new_err(message),
        _ => raised::Error::new_err(message),
    }
}
