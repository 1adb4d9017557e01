//! Adds plain text to a batch: blocks of sentences of tokens, and code as asides.

use super::{add_to_account, count_as_untagged, count_words, sentences};

use crate::corpus::{ANCHOR, ASIDE, Batch, Record, Text, limits, provenance};
use crate::markup::{Fault, Parsed};
use crate::read::formats::tei::{split, word_type};
use crate::read::formats::type_cache::TypeCache;
use crate::text::language::Language;

const CODE: &str = "code";

pub(super) struct Prose<'a> {
    batch: &'a mut Batch,
    known_words: &'a mut TypeCache,
    language: Language,
    open: Vec<usize>,
    /// Each block of code with its offset. They go after the running text.
    asides: Vec<(String, usize)>,
}

impl<'a> Prose<'a> {
    pub fn new(batch: &'a mut Batch, known_words: &'a mut TypeCache, language: Language) -> Self {
        known_words.enter(format!("plain text {language:?}"));
        Prose { batch, known_words, language, open: Vec::new(), asides: Vec::new() }
    }

    pub fn depth(&self) -> usize {
        self.open.len()
    }

    pub fn open(&mut self, element: &str, offset: usize) -> Parsed<()> {
        if self.depth() >= limits::NESTING {
            let cause = format!("blocks nest past the depth limit of {}", limits::NESTING);
            return Fault::fail("uncoded", offset, cause);
        }
        let tag = self.batch.intern_tag(element, "");
        self.open.push(self.batch.open_region(tag, self.open.len()));
        Ok(())
    }

    pub fn close(&mut self) {
        if let Some(region) = self.open.pop() {
            self.batch.close_region(region);
        }
    }

    pub fn paragraph(&mut self, text: &str, offset: usize) -> Parsed<()> {
        self.open("p", offset)?;
        self.sentences(text, offset)?;
        self.close();
        Ok(())
    }

    pub fn sentences(&mut self, text: &str, offset: usize) -> Parsed<()> {
        for sentence in sentences::split(&as_read(text)) {
            self.open("s", offset)?;
            self.words(sentence, offset)?;
            self.close();
        }
        Ok(())
    }

    pub fn code(&mut self, code: &str, offset: usize) -> Parsed<()> {
        let code: String = code.chars().filter_map(as_shown).collect();
        if !code.trim().is_empty() {
            self.open(ANCHOR, offset)?;
            self.close();
            self.asides.push((code, offset));
        }
        Ok(())
    }

    fn words(&mut self, text: &str, offset: usize) -> Parsed<()> {
        let mut is_spaced = true;
        split::pieces(text, self.language, |piece| {
            let piece = &text[piece];
            let word = piece.trim_start();
            is_spaced |= word.len() < piece.len();
            if word.is_empty() {
                Ok(())
            } else {
                self.token(word.trim_end(), std::mem::take(&mut is_spaced), offset)
            }
        })
    }

    fn token(&mut self, word: &str, is_spaced: bool, offset: usize) -> Parsed<()> {
        let types = &mut self.batch.types;
        let parse = || word_type(types, word, is_spaced, self.language, offset);
        let type_id =
            self.known_words.get_or_parse(&self.known_words.key([word, ""]), is_spaced, parse)?;
        self.batch.tokens.push(type_id);
        Ok(())
    }

    pub fn finish(mut self, text: &mut Text) -> Parsed<()> {
        while self.depth() > 0 {
            self.close();
        }
        count_as_untagged(self.batch, text);
        let first = self.batch.tokens.len();
        let mut attributes = Record::default();
        attributes.push("element", CODE);
        attributes.push("found_by", CODE);
        for (code, offset) in std::mem::take(&mut self.asides) {
            let tag = self.batch.intern_tag(ASIDE, attributes.packed());
            self.open.push(self.batch.open_region(tag, 0));
            self.open(CODE, offset)?;
            self.words(&code, offset)?;
            self.close();
            self.close();
        }
        add_to_account(text, provenance::UNSEARCHED_WORDS, CODE, count_words(self.batch, first));
        add_to_account(text, provenance::UNSEARCHED_TOKENS, "", self.batch.tokens.len() - first);
        Ok(())
    }
}

/// What a reader sees of a character: nothing of a soft hyphen, and a space for a control.
fn as_shown(c: char) -> Option<char> {
    match c {
        '\u{AD}' | '\u{FEFF}' | '\u{2060}' => None,
        '\u{200B}' => Some(' '),
        _ if c.is_control() || c.is_whitespace() => Some(' '),
        _ => Some(c),
    }
}

/// The text without what is not seen, and without the underscores that mark emphasis.
fn as_read(text: &str) -> String {
    let mut read = String::with_capacity(text.len());
    let mut characters = text.chars().filter_map(as_shown).peekable();
    // Whether the word so far started with an underscore, as `_any_body` does.
    let mut is_emphasised = false;
    while let Some(c) = characters.next() {
        if c != '_' {
            is_emphasised &= c.is_alphanumeric();
            read.push(c);
            continue;
        }
        let count = 1 + std::iter::from_fn(|| characters.next_if_eq(&'_')).count();
        let sides =
            [read.chars().next_back(), characters.peek().copied()].map(|c| c.unwrap_or(' '));
        let is_in_word = sides.iter().all(|c| c.is_alphanumeric());
        let ends_emphasised = || {
            let mut rest = characters.clone().skip_while(|c| c.is_alphanumeric());
            rest.next() == Some('_') && rest.next().is_none_or(|c| !c.is_alphanumeric())
        };
        // Of `_snake_case_`, the first and last underscores are the pair.
        let is_in_name = is_in_word && is_emphasised == ends_emphasised();
        is_emphasised =
            if is_in_word { is_emphasised && is_in_name } else { sides[1].is_alphanumeric() };
        let is_blank_to_fill = sides.iter().all(|c| c.is_whitespace());
        if is_in_name || is_blank_to_fill {
            read.extend(std::iter::repeat_n('_', count));
        }
    }
    read
}
