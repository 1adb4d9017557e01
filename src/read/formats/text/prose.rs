//! Adds plain text to a batch: blocks of sentences of tokens, and code as asides.

use crate::corpus::{ANCHOR, ASIDE, Batch, Record, Span, Text, limits, provenance};
use crate::markup::{Fault, Parsed};
use crate::read::formats::type_cache::TypeCache;
use crate::read::formats::untagged::{count_as_untagged, word_type};
use crate::text::hyphens::Hyphens;
use crate::text::language::Language;
use crate::text::mending::MendedText;
use crate::text::sentences::SentenceSplitter;
use crate::text::spelling::is_invisible;
use crate::text::words;

const CODE: &str = "code";

pub(super) struct Prose<'a> {
    batch: &'a mut Batch,
    known_words: &'a mut TypeCache,
    hyphens: &'a mut Hyphens,
    language: Language,
    splitter: SentenceSplitter,
    open: Vec<usize>,
    /// Each block of code with its offset. They go after the running text.
    asides: Vec<(String, usize)>,
}

impl<'a> Prose<'a> {
    /// `language` is a tag or an English name, and may be empty.
    pub fn new(
        batch: &'a mut Batch,
        known_words: &'a mut TypeCache,
        hyphens: &'a mut Hyphens,
        language: &str,
    ) -> Self {
        let (splitter, language) = (SentenceSplitter::new(language), Language::of_tag(language));
        known_words.enter(format!("{language:?}"));
        Prose {
            batch,
            known_words,
            hyphens,
            language,
            splitter,
            open: Vec::new(),
            asides: Vec::new(),
        }
    }

    pub fn depth(&self) -> usize {
        self.open.len()
    }

    pub fn open(&mut self, element: &str, offset: usize) -> Parsed<()> {
        if self.depth() >= limits::NESTING {
            let cause = format!("blocks nest past the depth limit of {}", limits::NESTING);
            return Fault::fail("depth-limit", offset, cause);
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
        if text.trim().is_empty() {
            return Ok(());
        }
        self.open("p", offset)?;
        self.sentences(text, offset)?;
        self.close();
        Ok(())
    }

    /// Adds the sentences of one block, whose lines are parted by `\n`.
    pub fn sentences(&mut self, text: &str, offset: usize) -> Parsed<()> {
        let mut mended = MendedText::default();
        for line in text.split('\n') {
            mended.push(line.trim(), self.hyphens);
            mended.end_line();
        }
        for sentence in self.splitter.split(&as_read(&mended.text)) {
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
        words::pieces(text, self.language, |piece| {
            let (word, has_space) = words::token_in(&text[piece]);
            is_spaced |= has_space;
            if word.is_empty() {
                return Ok(());
            }
            self.token(word, std::mem::take(&mut is_spaced), offset)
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
        let first = self.batch.position();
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
        let code = Span::new(first, self.batch.position());
        let words = self.batch.words_in(code);
        provenance::add(&mut text.provenance, provenance::UNSEARCHED_WORDS, CODE, words);
        provenance::add(&mut text.provenance, provenance::UNSEARCHED_TOKENS, "", code.len().into());
        Ok(())
    }
}

/// What a reader sees of a character: nothing of an invisible one, and a space for a control.
fn as_shown(c: char) -> Option<char> {
    match c {
        _ if is_invisible(c) => None,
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
