//! What an operation gives: its rows, and what it says about them as a whole.

use serde_json::{Map, Value};

use crate::analysis::measures::per_million;
use crate::error::Result;
use crate::note::{Note, NoteCode};
use crate::output::{Column, Page, Row, Sink, counted};
use crate::query::RateBase;

/// The answer to an [`Operation`](crate::ops::Operation).
#[derive(Clone, Debug, serde::Serialize)]
#[non_exhaustive]
pub struct Report<R> {
    /// The rows that were asked for: all of them, or one page.
    pub rows: Vec<R>,
    /// How many rows there are in all.
    pub total: u64,
    /// The hits that the rows are about, if they are about any.
    pub hits: Option<u64>,
    /// The words that rates are taken over, if there are any.
    pub words_searched: Option<u64>,
    /// The result in a sentence.
    pub summary: String,
    /// What one should know so as not to misread it.
    pub notes: Vec<Note>,
}

impl Report<()> {
    pub(super) fn with_rows<R>(self, rows: Vec<R>) -> Report<R> {
        let Report { total, hits, words_searched, summary, notes, .. } = self;
        Report { rows, total, hits, words_searched, summary, notes }
    }
}

/// Where an operation's rows go, and which of them are wanted.
pub(crate) struct Output<'s, R = Row> {
    pub sink: &'s mut dyn Sink<R>,
    pub page: Page,
    /// Whether a person reads them, who wants to see pauses and gaps in the text.
    pub is_for_reading: bool,
}

impl<R> Output<'_, R> {
    /// Gives the wanted ones of `total` rows.
    pub fn list(
        &mut self,
        columns: Vec<Column>,
        total: usize,
        row: impl Fn(usize) -> Result<R> + Sync,
    ) -> Result<Summary> {
        let wanted = self.page.of(total as u64);
        self.sink.columns(columns)?;
        self.sink
            .rows((wanted.end - wanted.start) as usize, &|at| row(wanted.start as usize + at))?;
        Ok(Summary::of_rows(total as u64))
    }
}

/// A [`Report`] whose rows have gone to a sink.
#[derive(Debug, Default)]
pub(crate) struct Summary {
    /// All the rows, on this page or not.
    pub total: u64,
    /// For people.
    pub sentence: String,
    pub notes: Vec<Note>,
    /// The figures of the sentence, for programs.
    pub facts: Map<String, Value>,
    /// The whole result, where it is no rows: a count, or a plan.
    pub answer: Option<String>,
}

impl Summary {
    pub fn of_rows(total: u64) -> Summary {
        Summary { total, ..Summary::default() }
    }

    pub fn of_count(count: u64) -> Summary {
        Summary { answer: Some(count.to_string()), ..Summary::of_rows(count) }
    }

    pub fn saying(self, sentence: String) -> Summary {
        Summary { sentence, ..self }
    }

    /// Adds the notes that it lacks.
    pub fn noting(mut self, notes: impl IntoIterator<Item = Note>) -> Summary {
        for note in notes {
            if !self.notes.contains(&note) {
                self.notes.push(note);
            }
        }
        self
    }

    pub fn has_note(&self, code: NoteCode) -> bool {
        self.notes.iter().any(|note| note.code == code)
    }

    #[cfg(any(feature = "serve", feature = "python"))]
    pub fn note_codes(&self) -> Vec<&'static str> {
        self.notes.iter().map(|note| note.code.name()).collect()
    }

    pub fn fact(mut self, name: &str, value: impl Into<Value>) -> Summary {
        self.facts.insert(name.to_owned(), value.into());
        self
    }

    /// Says how many hits there are, and their rate in the words that were searched.
    pub fn of_hits_per(self, hits: u64, texts: Option<u64>, words: u64, per: RateBase) -> Summary {
        let place =
            texts.map(|texts| format!(" in {}", counted(texts, "text"))).unwrap_or_default();
        let rate = per_million(hits, words);
        let sentence = format!(
            "{}{place}: {rate:.2} per million of the {} searched",
            counted(hits, "hit"),
            counted(words, per.noun())
        );
        let summary = self
            .saying(sentence)
            .fact("count", hits)
            .fact("words", words)
            .fact("per_million", rate);
        texts.into_iter().fold(summary, |summary, texts| summary.fact("texts", texts))
    }

    /// What a workbook records of where its rows came from. `rephrase` puts notes in the front's terms.
    pub fn provenance(
        &self,
        command: &str,
        rephrase: impl Fn(&str) -> String,
    ) -> Vec<(&'static str, String)> {
        let fact = |name| Some((name, self.facts.get(name)?.as_str()?.to_owned()));
        let mut facts = vec![("command", command.to_owned())];
        facts.extend(["fingerprint", "cql"].into_iter().filter_map(fact));
        facts.extend([
            ("bncx", env!("CARGO_PKG_VERSION").to_owned()),
            ("summary", self.sentence.clone()),
        ]);
        facts.extend(self.notes.iter().map(|note| ("note", rephrase(&note.message))));
        facts
    }

    /// The report, with no rows.
    pub fn into_report(self) -> Report<()> {
        let [hits, words_searched] =
            ["count", "words"].map(|name| self.facts.get(name).and_then(Value::as_u64));
        Report {
            rows: Vec::new(),
            total: self.total,
            hits,
            words_searched,
            summary: self.sentence,
            notes: self.notes,
        }
    }
}
