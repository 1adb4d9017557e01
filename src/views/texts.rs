//! `bncx texts`

use serde_json::{Map, Value};

use super::{Cell, Column, Look, Output, PartOptions, Summary, counted, grouped};
use crate::corpus::{provenance, record, several};
use crate::error::Result;
use crate::index::{Index, TextAt, Texts};
use crate::query::metadata::{text_keys, text_value};

pub(super) const EXAMPLES: &str = "\
Examples:
  bncx texts
  bncx texts --where mode=spoken --format csv";

/// The keys that a table has room for.
const MAIN_KEYS: [&str; 5] = ["type", "genre", "year", "author", "title"];

#[derive(clap::Args)]
pub(crate) struct TextsOptions {
    #[command(flatten)]
    part: PartOptions,
}

impl TextsOptions {
    pub(super) fn run(&self, index: &Index, out: &mut Output<'_>) -> Result<Summary> {
        let (part, notes) = self.part.choose(index)?;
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
            let sizes = [
                id.into(),
                (u64::from(texts.span(at.text).len()) - unsearched).into(),
                texts.words(at.text).into(),
            ];
            Ok(sizes
                .into_iter()
                .chain(
                    keys.iter()
                        .map(|key| Cell::Text(several::shown(text_value(index, at, texts, key)))),
                )
                .collect())
        })?;
        let words: u64 =
            listed.iter().map(|(_, at)| u64::from(texts[at.segment].words(at.text))).sum();
        let mut sentence =
            format!("{} with {}", counted(listed.len() as u64, "text"), counted(words, "word"));
        let in_part = part.words(index)?;
        if in_part < words {
            sentence += &format!(", {} of them in the part", grouped(in_part));
        }
        Ok(summary.saying(sentence).fact("words", words).noting(&notes))
    }
}

/// Adds a text's id, metadata and speakers to the summary of a view of it.
pub(super) fn describe(summary: Summary, index: &Index, at: TextAt, texts: &Texts<'_>) -> Summary {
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
