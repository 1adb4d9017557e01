//! Puts tokens together again with the spacing and the apostrophes of the source.

use std::borrow::Cow;

use super::Flags;

/// Running text, trimmed, with one space wherever the source had any.
#[derive(Default)]
pub(crate) struct Line {
    /// UTF-8. It is held as bytes, so that a [`ShortWord`] can be copied with its padding.
    text: Vec<u8>,
    space_due: bool,
}

/// A word that is copied in a fixed number of bytes, which takes no call and no branch.
#[derive(Clone, Copy)]
pub(crate) struct ShortWord {
    /// The word, and padding.
    bytes: [u8; ShortWord::LONGEST],
    length: u8,
    pub flags: Flags,
}

impl ShortWord {
    const LONGEST: usize = 13;

    /// Returns `None` if the word is empty or long, or is written with another apostrophe.
    pub fn new(word: &str, flags: Flags) -> Option<ShortWord> {
        if !(1..=ShortWord::LONGEST).contains(&word.len()) || flags.has_curly_apostrophe() {
            return None;
        }
        let mut bytes = [0; ShortWord::LONGEST];
        bytes[..word.len()].copy_from_slice(word.as_bytes());
        Some(ShortWord { bytes, length: word.len() as u8, flags })
    }
}

impl Line {
    /// Makes room for so many more tokens of a usual length.
    pub fn reserve(&mut self, tokens: usize) {
        self.text.reserve(8 * tokens);
    }

    pub fn space(&mut self) {
        self.space_due = true;
    }

    /// Adds a token, and returns where its word starts.
    pub fn token(&mut self, word: &str, flags: Flags) -> usize {
        let word: Cow<'_, str> = if flags.has_curly_apostrophe() {
            word.replace('\'', "’").into()
        } else {
            word.into()
        };
        self.space_due |= flags.space_before();
        if !word.is_empty() {
            if self.space_due && !self.text.is_empty() {
                self.text.push(b' ');
            }
            self.text.extend_from_slice(word.as_bytes());
            self.space_due = false;
        }
        self.space_due |= flags.space_after();
        self.text.len() - word.len()
    }

    /// As [`Line::token`].
    #[inline]
    pub fn short_token(&mut self, word: &ShortWord) -> usize {
        let has_space = (self.space_due | word.flags.space_before()) & !self.text.is_empty();
        self.text.push(b' ');
        let start = self.text.len() - usize::from(!has_space);
        self.text.truncate(start);
        self.text.extend_from_slice(&word.bytes);
        self.text.truncate(start + usize::from(word.length));
        self.space_due = word.flags.space_after();
        start
    }

    /// Adds text that is no token, spaced by what it has at its ends.
    pub fn filler(&mut self, text: &str) -> usize {
        let (before, after) =
            (text.starts_with(char::is_whitespace), text.ends_with(char::is_whitespace));
        self.token(text.trim(), Flags::new(false, before, after))
    }

    pub fn len(&self) -> usize {
        self.text.len()
    }

    pub fn finish(self) -> String {
        String::from_utf8(self.text).expect("only whole strings are added")
    }
}
