//! An open index, and the library's operations by name.

use std::path::PathBuf;

use pyo3::prelude::*;
use serde_json::{Value, json};

use super::errors::{exception, identifier, in_python_terms};
use super::stream::Stream;
use super::table::{Collector, Table};
use super::work::Work;
use crate::error::{Error, Result};
use crate::ops::framework::parameters::{Arity, Options, Parameter, Scalar, Signature};
use crate::ops::{
    AnyOperation, CATALOG, ColumnOrder, Export, Output, Summary, Tags, TestTagger, TrainTagger,
};
use crate::output::Page;
use crate::support::monitor::Monitor;

/// Options by name, as text.
pub(super) type Given = Vec<(String, String)>;

/// Every operation whose answer is rows.
fn tabulating() -> impl Iterator<Item = (&'static str, Box<dyn AnyOperation>)> {
    let test: Box<dyn AnyOperation> = Box::<TestTagger>::default();
    CATALOG.iter().map(|(name, new)| (*name, new())).chain([("tagger_test", test)])
}

/// The operations on an index, with their options, as JSON.
#[pyfunction]
pub(super) fn catalog() -> String {
    let mut all: Vec<Value> =
        tabulating().map(|(name, mut options)| describe(name, &mut *options, true)).collect();
    all.push(describe("export", &mut Export::default(), false));
    all.push(describe("tagger_train", &mut TrainTagger::default(), false));
    Value::Array(all).to_string()
}

fn describe(name: &str, options: &mut dyn Options, has_rows: bool) -> Value {
    let option = |(parameter, signature): (Parameter, Signature)| {
        json!({
            "name": parameter.name(),
            "keyword": identifier(&parameter.name()),
            "alias": parameter.alias.map(identifier),
            "help": in_python_terms(parameter.help),
            "kind": match signature.arity {
                Arity::Switch => "switch",
                _ if signature.is_path => "path",
                _ => signature.kind,
            },
            "choices": signature.choices,
            "default": signature.default.filter(|_| !parameter.is_required),
            "is_many": signature.arity == Arity::Many,
            "is_any_of": parameter.is_any_of,
            "is_positional": parameter.is_positional,
            // Standard output is no place for a corpus here.
            "is_required": parameter.is_required || parameter.name() == "output",
        })
    };
    let parameters: Vec<Value> = options.parameters().into_iter().map(option).collect();
    json!({ "name": name, "about": options.about(), "has_rows": has_rows, "options": parameters })
}

fn filled<O: Options + Default>(given: &Given) -> Result<O> {
    let mut options = O::default();
    options.set_all(given).map(|()| options)
}

fn translated<S: AsRef<str>>(notes: impl IntoIterator<Item = S>) -> Vec<String> {
    notes.into_iter().map(|note| in_python_terms(note.as_ref())).collect()
}

/// The rows that `view` gives, and its summary as JSON.
pub(super) fn collect(
    page: Page,
    monitor: &Monitor,
    view: impl FnOnce(&mut Output<'_>) -> Result<Summary>,
) -> Result<(Table, String)> {
    let mut collector = Collector::new(monitor);
    let summary = view(&mut Output { sink: &mut collector, page, is_for_reading: false })?;
    let record = json!({
        "total": summary.total,
        "summary": summary.sentence,
        "facts": summary.facts,
        "answer": summary.answer,
        "notes": translated(summary.notes.iter().map(|note| &note.message)),
    "note_codes": summary.note_codes(),
    });
    Ok((collector.finish(), record.to_string()))
}

#[pyfunction]
pub(super) fn tags(tag: Option<String>, work: Work<'_>) -> PyResult<(Table, String)> {
    work.run(|monitor| collect(Page::default(), monitor, |out| Tags { tag }.tabulate(out)))
}

#[pyclass(frozen, module = "bncx._native")]
pub(super) struct Index(crate::Index);

#[pymethods]
impl Index {
    #[new]
    fn open(path: PathBuf, work: Work<'_>) -> PyResult<Index> {
        work.run(|_| crate::Index::open(&path).map(Index))
    }

    /// Its texts, tokens and words.
    fn sizes(&self) -> (u64, u64, u64) {
        (self.0.text_count(), self.0.token_count(), self.0.word_count())
    }

    fn fingerprint(&self, work: Work<'_>) -> PyResult<String> {
        work.run(|monitor| self.0.watched_by(monitor).fingerprint())
    }

    fn text_ids(&self) -> PyResult<Vec<&str>> {
        Ok(self.0.text_ids().map_err(exception)?.into_iter().map(|(id, _)| id).collect())
    }

    fn info(&self, work: Work<'_>) -> PyResult<String> {
        work.run(|monitor| Ok(json!(self.0.watched_by(monitor).info()?).to_string()))
    }

    fn tabulate(
        &self,
        name: &str,
        given: Given,
        rows: (Option<u64>, u64, Option<String>),
        work: Work<'_>,
    ) -> PyResult<(Table, String)> {
        let (limit, offset, order_by) = rows;
        work.run(|monitor| {
            let found = tabulating().find(|(known, _)| *known == name);
            let (_, mut operation) =
                found.ok_or_else(|| Error::Invalid(format!("there is no operation `{name}`")))?;
            operation.set_all(&given)?;
            let index = self.0.watched_by(monitor);
            let order =
                order_by.as_deref().map(ColumnOrder::parse).transpose().map_err(Error::Invalid)?;
            collect(Page { limit, offset }, monitor, |out| {
                out.in_order(order.as_ref(), |out| operation.run(&index, out))
            })
        })
    }

    fn export(&self, given: Given, work: Work<'_>) -> PyResult<String> {
        let done = work.run(|monitor| self.0.watched_by(monitor).export(&filled(&given)?))?;
        let record = json!({
            "texts": done.texts,
            "tokens": done.tokens,
            "files": done.files,
            "declaration": done.declaration,
            "notes": translated(done.notes),
            "note_codes": done.note_codes,
        });
        Ok(record.to_string())
    }

    fn tagger_train(&self, given: Given, work: Work<'_>) -> PyResult<String> {
        let done = work.run(|monitor| self.0.watched_by(monitor).train_tagger(&filled(&given)?))?;
        let record = json!({
            "id": done.id,
            "texts": done.texts,
            "tokens": done.tokens,
            "bytes": done.bytes,
            "notes": translated(done.notes),
            "note_codes": done.note_codes,
        });
        Ok(record.to_string())
    }

    /// The tokens of these texts, or of all, where the conditions hold; and the notes on those.
    fn stream(
        &self,
        texts: Option<Vec<String>>,
        conditions: Vec<String>,
        work: Work<'_>,
    ) -> PyResult<(Stream, Vec<String>)> {
        let mut notes = Vec::new();
        let stream = work.run(|monitor| {
            Stream::plan(self.0.watched_by(monitor), texts.as_deref(), conditions, &mut notes)
        })?;
        Ok((stream, translated(notes.iter().map(|note| &note.message))))
    }
}
