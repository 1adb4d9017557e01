//! The Python package's native module, `bncx._native`. `python/bncx` is the API that users see.
//!
//! Options cross as pairs of text, rows as a [`table::Table`], and any other record as JSON.

mod arrow;
mod building;
mod column;
mod errors;
#[path = "../huge_pages.rs"]
mod huge_pages;
mod operations;
mod stream;
mod table;
mod work;

use std::ffi::OsString;
use std::process::ExitCode;

use pyo3::prelude::*;

#[global_allocator]
static ALLOCATOR: huge_pages::HugePages = huge_pages::HugePages;

/// Runs the `bncx` program, and returns its exit status.
#[pyfunction]
fn run_program(py: Python<'_>, arguments: Vec<OsString>) -> u8 {
    let status = py.detach(|| crate::cli::run_with(arguments));
    (0..2).find(|&code| ExitCode::from(code) == status).unwrap_or(2)
}

#[pymodule]
mod _native {
    #[pymodule_export]
    use super::building::{
        build, build_from_parts, build_part, check, count_parts, generate, merge, remove, upgrade,
        verify,
    };
    #[pymodule_export]
    use super::operations::{Index, catalog, tags};
    #[pymodule_export]
    use super::run_program;
    #[pymodule_export]
    use super::stream::Stream;
    #[pymodule_export]
    use super::table::Table;

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
