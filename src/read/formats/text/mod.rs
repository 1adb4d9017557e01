//! Plain text and Markdown: one text for each file, split into paragraphs, sentences and words.

mod broken_words;
mod front_matter;
mod gutenberg;
mod markdown;
mod metadata;
mod paragraphs;
mod prose;
mod sentences;

use super::lines;
use crate::corpus::{Batch, Span, Text, provenance};
use crate::input::{Source, paths};
use crate::markup::{Fault, Parsed};
use crate::read::format::{Format, Input, Purpose};
use crate::read::{InputKind, TextReader};
use crate::text::language::Language;
use prose::Prose;

pub(crate) struct PlainText;

impl Format for PlainText {
    fn kind(&self) -> InputKind {
        InputKind::Text
    }

    fn recognises(&self, _: &Source, _: &str) -> bool {
        true
    }

    fn read(
        &self,
        reader: &mut TextReader,
        input: Input<'_>,
        _: &mut Vec<Fault>,
    ) -> Parsed<Purpose> {
        lines::refuse_binary(input.text)?;
        let mark = reader.batch.mark();
        let mut text = Text::default();
        let start = metadata::read(input.text, &mut text)?;
        let bodies = gutenberg::bodies(input.text, start, &mut text);
        lines::derive_year(&mut text);
        let language = language_named(text.metadata.get("language").unwrap_or(""));
        let mut prose = Prose::new(&mut reader.batch, &mut reader.known_lines, language);
        for body in bodies {
            let content = &input.text[body.clone()];
            match paths::ending(&input.source.origin.path).as_str() {
                "md" | "markdown" => markdown::read(content, body.start, &mut prose, &mut text)?,
                _ => paragraphs::read(content, body.start, &mut prose)?,
            }
        }
        prose.finish(&mut text)?;
        if reader.batch.tokens.len() == mark.tokens {
            reader.batch.roll_back(mark);
        } else {
            reader.batch.push_text(text);
        }
        Ok(Purpose::OwnTexts)
    }
}

/// From a tag, or from a name as Project Gutenberg gives it.
fn language_named(name: &str) -> Language {
    Language::of_tag(match name.to_ascii_lowercase().as_str() {
        "french" => "fr",
        "italian" => "it",
        "catalan" => "ca",
        "turkish" => "tr",
        _ => name,
    })
}

/// Puts the words since the batch's last text on the account of `text`, as untagged.
pub(crate) fn count_as_untagged(batch: &Batch, text: &mut Text) {
    let first = batch.texts.last().map_or(0, |last| last.tokens.end as usize);
    add_to_account(text, provenance::UNTAGGED_WORDS, "", count_words(batch, first));
}

/// The words from the token at `first` on.
fn count_words(batch: &Batch, first: usize) -> usize {
    batch.words_in(Span::new(first as u32, batch.position())) as usize
}

fn add_to_account(text: &mut Text, key: &str, element: &str, number: usize) {
    let key = format!("{key}{element}");
    let before = text.provenance.get(&key).and_then(|before| before.parse().ok()).unwrap_or(0);
    if number > 0 {
        text.provenance.set(&key, &(before + number).to_string());
    }
}

fn leave_out(text: &mut Text, what: &str, content: &str) {
    let letters = content.chars().filter(|c| c.is_alphabetic()).count();
    add_to_account(text, provenance::LETTERS_LEFT_OUT, what, letters);
}
