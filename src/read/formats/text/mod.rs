//! Plain text and Markdown: one text for each file, split into paragraphs, sentences and words.

mod front_matter;
mod gutenberg;
mod markdown;
mod metadata;
mod paragraphs;
mod prose;
pub(super) mod rows;

use std::ops::Range;

use super::type_cache::TypeCache;
use super::{lines, untagged};
use crate::corpus::{Batch, Text, provenance};
use crate::input::{Source, paths};
use crate::markup::{Fault, Parsed};
use crate::read::format::{Format, FormatReader, Input, Purpose};
use crate::text::hyphens::Hyphens;
use crate::text::words::letters;
use prose::Prose;

pub(super) struct PlainText;

impl Format for PlainText {
    fn recognises(&self, _: &Source, _: &str) -> bool {
        true
    }

    fn new_reader(&self) -> Box<dyn FormatReader> {
        Box::<PlainTextReader>::default()
    }
}

#[derive(Default)]
struct PlainTextReader {
    known_words: TypeCache,
}

impl FormatReader for PlainTextReader {
    fn read(
        &mut self,
        batch: &mut Batch,
        input: Input<'_>,
        faults: &mut Vec<Fault>,
    ) -> Parsed<Purpose> {
        lines::refuse_binary(input.text)?;
        let mut described = Text::default();
        let start = metadata::read(input.text, &mut described, faults)?;
        let bodies = gutenberg::bodies(input.text, start, &mut described, faults);
        self.read_text(batch, input, &bodies, described)?;
        Ok(Purpose::OwnTexts)
    }
}

impl PlainTextReader {
    /// Adds a text with the keys of `described` and the words of `bodies`, unless they have none.
    fn read_text(
        &mut self,
        batch: &mut Batch,
        input: Input<'_>,
        bodies: &[Range<usize>],
        mut described: Text,
    ) -> Parsed<()> {
        let mark = batch.mark();
        lines::derive_year(&mut described);
        let mut hyphens = Hyphens::default();
        let mut text = self.read_bodies(batch, input, bodies, &mut hyphens, described.clone())?;
        if hyphens.reconsider(|| untagged::spellings(batch, mark.tokens)) {
            batch.roll_back(mark);
            text = self.read_bodies(batch, input, bodies, &mut hyphens, described)?;
        }
        if batch.tokens.len() == mark.tokens {
            batch.roll_back(mark);
        } else {
            batch.push_text(text);
        }
        Ok(())
    }

    /// Adds the tokens and regions of the file's `bodies`, and returns `text` with their counts.
    fn read_bodies(
        &mut self,
        batch: &mut Batch,
        input: Input<'_>,
        bodies: &[Range<usize>],
        hyphens: &mut Hyphens,
        mut text: Text,
    ) -> Parsed<Text> {
        let own_language = text.metadata.get("language").unwrap_or("");
        let language = input.settings.language_of_next(batch, own_language);
        let mut prose = Prose::new(batch, &mut self.known_words, hyphens, language);
        for body in bodies {
            let content = &input.text[body.clone()];
            if paths::is_markdown(&input.source.origin.path) {
                let is_computed =
                    matches!(paths::ending(&input.source.origin.path).as_str(), "qmd" | "rmd");
                markdown::read(content, body.start, is_computed, &mut prose, &mut text)?;
            } else {
                paragraphs::read(content, body.start, &mut prose)?;
            }
        }
        prose.finish(&mut text)?;
        Ok(text)
    }
}

/// Records that the letters of `content`, which is `what`, are not in the index.
fn leave_out(text: &mut Text, what: &str, content: &str) {
    provenance::add(&mut text.provenance, provenance::LETTERS_LEFT_OUT, what, letters(content));
}
