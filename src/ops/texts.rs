//! The texts, with their metadata.

use serde::Serialize;
use serde_json::{Map, Value};

use super::framework::example;
use super::framework::parameters::options;
use super::{Cost, Operation, Output, Summary, Tabulate};
use crate::corpus::{provenance, record, several};
use crate::error::Result;
use crate::index::{self, Index, TextAt};
use crate::output::{Cell, Column, Look, Page, Row, counted, grouped};
use crate::query::keys::text_keys;
use crate::query::{Scope, Subcorpus};

/// The keys that a table has room for.
const MAIN_KEYS: [&str; 5] = ["type", "genre", "year", "author", "title"];

options! {
    /// List the texts with their metadata
    ///
    #[doc = example!(r#"
let texts = index.run(&ops::Texts::new())?;
assert_eq!(texts.rows.iter().map(|row| row.words).sum::<u64>(), index.word_count());
"#)]
    pub struct Texts {
        /// The subcorpus that a text must overlap
        pub scope: Scope = Scope::default(),
    }
}

/// One row of [`Texts`].
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct TextRow {
    /// Its id.
    pub text: String,
    /// Its words and punctuation.
    pub tokens: u64,
    /// Its words.
    pub words: u64,
    /// Each key of the index with this text's value, which may be empty.
    #[serde(serialize_with = "super::framework::as_object")]
    pub metadata: Vec<(String, String)>,
}

impl Operation for Texts {
    type Row = TextRow;
}

impl Tabulate<TextRow> for Texts {
    fn cost(&self, _: Page) -> Cost {
        Cost::default()
    }

    fn cells(&self, row: TextRow) -> Row {
        let values = row.metadata.into_iter().map(|(_, value)| Cell::from(value));
        [row.text.into(), row.tokens.into(), row.words.into()].into_iter().chain(values).collect()
    }

    fn tabulate(&self, index: &Index, out: &mut Output<'_, TextRow>) -> Result<Summary> {
        let mut notes = Vec::new();
        let part = Subcorpus::of(index, &self.scope, &mut notes)?;
        let texts = index.map_segments(|_, segment| segment.texts())?;
        let mut listed = index.text_ids()?;
        listed.retain(|(_, at)| {
            !part.is_chosen() || part.touches(at.segment, texts[at.segment].span(at.text))
        });
        let other_keys =
            text_keys(index)?.into_iter().filter(|key| *key != "id" && !MAIN_KEYS.contains(key));
        let keys: Vec<&str> = MAIN_KEYS.into_iter().chain(other_keys).collect();
        let mut columns = vec![
            Column::new("text", Look::Plain),
            Column::new("tokens", Look::Hidden),
            Column::new("words", Look::Plain),
        ];
        columns.extend(keys.iter().map(|&key| {
            Column::new(key, if MAIN_KEYS.contains(&key) { Look::IfAny } else { Look::Hidden })
        }));
        let summary = out.list(columns, listed.len(), |row| {
            let (id, at) = listed[row];
            let texts = &texts[at.segment];
            let unsearched =
                provenance::total(texts.provenance(at.text), provenance::UNSEARCHED_TOKENS);
            // Looking each key up in the packed record would take the square of their number.
            let own: foldhash::HashMap<&str, &str> = record::pairs(texts.metadata(at.text))
                .collect::<Vec<_>>()
                .into_iter()
                .rev()
                .collect();
            Ok(TextRow {
                text: id.into(),
                tokens: u64::from(texts.span(at.text).len()) - unsearched,
                words: texts.words(at.text).into(),
                metadata: keys
                    .iter()
                    .map(|&key| (key.into(), several::shown(own.get(key).unwrap_or(&"")).into()))
                    .collect(),
            })
        })?;
        let words: u64 =
            listed.iter().map(|(_, at)| u64::from(texts[at.segment].words(at.text))).sum();
        let mut sentence =
            format!("{} with {}", counted(listed.len() as u64, "text"), counted(words, "word"));
        let in_part = part.words(index)?;
        if in_part < words {
            sentence += &format!(", {} of them in the subcorpus", grouped(in_part));
        }
        Ok(summary.saying(sentence).fact("words", words).noting(notes))
    }
}

/// Adds a text's id, metadata and speakers to the summary of a view of it.
pub(super) fn describe(
    summary: Summary,
    index: &Index,
    at: TextAt,
    texts: &index::Texts<'_>,
) -> Summary {
    let object = |packed| {
        record::pairs(packed)
            .map(|(key, value)| (key.to_owned(), several::shown(value).into()))
            .collect::<Map<String, Value>>()
    };
    summary
        .fact("text", index.text_id(at, texts))
        .fact("metadata", object(texts.metadata(at.text)))
        .fact("speakers", texts.speakers(at.text).map(object).collect::<Vec<_>>())
}
