//! What a view says about its rows as a whole.

use serde_json::{Map, Value};

use crate::analysis::measures::per_million;

#[derive(Debug, Default)]
pub(crate) struct Summary {
    /// All the rows, on this page or not.
    pub total: u64,
    /// For people.
    pub sentence: String,
    pub notes: Vec<String>,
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

    pub fn noting(mut self, notes: &[String]) -> Summary {
        self.notes.extend_from_slice(notes);
        self
    }

    pub fn fact(mut self, name: &str, value: impl Into<Value>) -> Summary {
        self.facts.insert(name.to_owned(), value.into());
        self
    }

    /// Says how many hits there are, and their rate in the words that were searched.
    pub fn of_hits(self, hits: u64, texts: Option<u64>, words: u64) -> Summary {
        let place =
            texts.map(|texts| format!(" in {}", counted(texts, "text"))).unwrap_or_default();
        let rate = per_million(hits, words);
        let sentence = format!(
            "{}{place}: {rate:.2} per million of the {} searched",
            counted(hits, "hit"),
            counted(words, "word")
        );
        let summary = self
            .saying(sentence)
            .fact("count", hits)
            .fact("words", words)
            .fact("per_million", rate);
        texts.into_iter().fold(summary, |summary, texts| summary.fact("texts", texts))
    }
}

/// `1,234,567`
pub(crate) fn grouped(number: u64) -> String {
    match number {
        ..1000 => number.to_string(),
        _ => format!("{},{:03}", grouped(number / 1000), number % 1000),
    }
}

/// `1 text`, `2 texts`
pub(crate) fn counted(count: u64, noun: &str) -> String {
    format!("{} {noun}{}", grouped(count), if count == 1 { "" } else { "s" })
}
