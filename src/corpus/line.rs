//! Puts tokens together again with the spacing and the apostrophes of the source.

use std::borrow::Cow;

use super::Flags;

/// Running text, trimmed, with one space wherever the source had any.
#[derive(Default)]
pub(crate) struct Line {
    text: String,
    space_due: bool,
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
                self.text.push(' ');
            }
            self.text.push_str(&word);
            self.space_due = false;
        }
        self.space_due |= flags.space_after();
        self.text.len() - word.len()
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
        self.text
    }
}
