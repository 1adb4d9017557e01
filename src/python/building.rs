//! The operations that read corpus files or write an index. Each returns a record as JSON.

use std::path::PathBuf;

use pyo3::prelude::*;
use serde_json::json;

use super::errors::{described, in_python_terms};
use super::operations::collect;
use super::table::Table;
use super::work::Work;
use crate::error::{Error, Problem, Result};
use crate::ops::check_with;
use crate::output::{Column, Page};
use crate::{BuildReport, Builder, Index, InputOptions};

/// How to read files: `bncx._options.Reading`.
#[derive(FromPyObject)]
pub(super) struct Reading {
    kind: Option<String>,
    also: Vec<String>,
    encoding: Option<String>,
    attributes: Vec<String>,
    path_keys: Option<String>,
    text_column: Option<String>,
    treat: Vec<String>,
}

impl Reading {
    fn options(self) -> Result<InputOptions> {
        Ok(InputOptions {
            read_as: self.kind.map(|kind| kind.parse()).transpose()?,
            also: self.also.iter().map(|kind| kind.parse()).collect::<Result<_>>()?,
            encoding: self.encoding,
            attributes: self.attributes,
            path_keys: self.path_keys,
            text_column: self.text_column,
            treat: self.treat,
        })
    }
}

/// The other options of a build: `bncx._options.Build`.
#[derive(FromPyObject)]
pub(super) struct Build {
    update: bool,
    strict: bool,
    metadata: Vec<PathBuf>,
    speakers: Vec<PathBuf>,
    tagger: Option<PathBuf>,
    forget: Vec<String>,
    relations: bool,
    grammar: Option<PathBuf>,
}

impl Build {
    fn configure(&self, builder: Builder, reading: Reading) -> Result<Builder> {
        let builder = builder.strict(self.strict).input(reading.options()?);
        let builder = self.metadata.iter().fold(builder, Builder::metadata_table);
        let builder = self.speakers.iter().fold(builder, Builder::speaker_table);
        let builder = self.tagger.iter().fold(builder, Builder::tagger);
        let builder = self.grammar.iter().fold(builder.relations(self.relations), Builder::grammar);
        Ok(self.forget.iter().fold(builder, Builder::forget))
    }
}

fn write(
    index: PathBuf,
    work: &Work<'_>,
    change: impl FnOnce(Builder) -> Result<BuildReport> + Send,
) -> PyResult<String> {
    let report = work.run(|monitor| change(Builder::new(index).watched_by(monitor)))?;
    let record = json!({
        "files_read": report.files_read,
        "files_failed": report.files_failed,
        "files_passed_over": report.files_passed_over,
        "files_unchanged": report.files_unchanged,
        "bytes_read": report.bytes_read,
        "tokens_read": report.tokens_read,
        "texts_kept": report.texts_kept,
        "texts_removed": report.texts_removed,
        "texts_dropped": report.texts_dropped,
        "seconds": report.elapsed.as_secs_f64(),
        "problems": described(&report.problems),
        "notes": crate::output::folded(&report.problems, in_python_terms),
    });
    Ok(record.to_string())
}

#[pyfunction]
pub(super) fn build(
    index: PathBuf,
    paths: Vec<PathBuf>,
    options: Build,
    reading: Reading,
    work: Work<'_>,
) -> PyResult<String> {
    write(index, &work, |builder| {
        let builder = options.configure(builder, reading)?;
        if options.update { builder.update(&paths) } else { builder.build(&paths) }
    })
}

#[pyfunction]
pub(super) fn count_parts(
    paths: Vec<PathBuf>,
    options: Build,
    reading: Reading,
    work: Work<'_>,
) -> PyResult<u64> {
    work.run(|_| options.configure(Builder::new(""), reading)?.count_parts(&paths))
}

/// `share` is the part's number, and how many parts there are.
#[pyfunction]
pub(super) fn build_part(
    index: PathBuf,
    paths: Vec<PathBuf>,
    options: Build,
    reading: Reading,
    share: (u64, u64),
    work: Work<'_>,
) -> PyResult<String> {
    write(index, &work, |builder| {
        options.configure(builder, reading)?.build_part(&paths, share.0, share.1)
    })
}

#[pyfunction]
pub(super) fn build_from_parts(
    index: PathBuf,
    paths: Vec<PathBuf>,
    options: Build,
    reading: Reading,
    parts: Vec<PathBuf>,
    work: Work<'_>,
) -> PyResult<String> {
    write(index, &work, |builder| {
        options.configure(builder, reading)?.build_from_parts(&paths, &parts)
    })
}

#[pyfunction]
pub(super) fn remove(index: PathBuf, texts: Vec<String>, work: Work<'_>) -> PyResult<String> {
    write(index, &work, |builder| builder.remove(&texts))
}

#[pyfunction]
pub(super) fn merge(index: PathBuf, others: Vec<PathBuf>, work: Work<'_>) -> PyResult<String> {
    write(index, &work, |builder| builder.merge(&others))
}

#[pyfunction]
pub(super) fn upgrade(index: PathBuf, work: Work<'_>) -> PyResult<String> {
    write(index, &work, |builder| builder.upgrade())
}

/// What is wrong with each damaged file.
#[pyfunction]
pub(super) fn verify(index: PathBuf, work: Work<'_>) -> PyResult<Vec<String>> {
    let damage = work.run(|_| Index::verify(&index))?;
    Ok(damage.iter().map(|error| in_python_terms(&error.to_string())).collect())
}

#[pyfunction]
pub(super) fn check(
    paths: Vec<PathBuf>,
    reading: Reading,
    work: Work<'_>,
) -> PyResult<(Table, String)> {
    work.run(|monitor| {
        let report = check_with(&paths, &reading.options()?, monitor)?;
        let row = |problem @ Problem { path, line, column, cause, .. }: &Problem| {
            let place = [path.display().to_string().into(), (*line).into(), (*column).into()];
            Vec::from_iter(
                place.into_iter().chain([problem.severity().into(), in_python_terms(cause).into()]),
            )
        };
        collect(Page::default(), monitor, |out| {
            let columns = Column::plain(["path", "line", "column", "severity", "cause"]);
            let summary =
                out.list(columns, report.problems.len(), |at| Ok(row(&report.problems[at])))?;
            Ok(summary.fact("files", report.files).fact("account", json!(report.account)))
        })
    })
}

#[pyfunction]
pub(super) fn generate(
    folder: PathBuf,
    tokens: u64,
    seed: u64,
    work: Work<'_>,
) -> PyResult<String> {
    let made =
        work.run(|_| crate::generate::generate(&folder, tokens, seed).map_err(Error::io(&folder)))?;
    Ok(json!({ "texts": made.texts, "tokens": made.tokens, "bytes": made.bytes }).to_string())
}
