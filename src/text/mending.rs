//! Text in which words that the source breaks over a line or page are whole again.

use super::hyphens::{HYPHENS, Hyphen, Hyphens};
use super::spelling::WORD_BREAK;

/// Signs that say nothing but that the word goes on.
pub(crate) const CONTINUATION_SIGNS: [char; 2] = ['¬', '\u{AD}'];
/// No word has more letters. The bound keeps a chain of breaks from being read again at each.
const LONGEST_WORD: usize = 64;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Joining {
    #[default]
    No,
    /// The file says that the word goes on. It may have had a hyphen, which has been dropped.
    Stated { had_hyphen: bool },
    /// The line ended in a hyphen. What follows decides.
    AfterHyphen,
    /// A token has said that no space follows it.
    AfterToken,
}

#[derive(Default)]
pub(crate) struct MendedText {
    pub text: String,
    /// How the next characters join the text. Unless this is `No`, white space before them is dropped.
    pub joining: Joining,
    /// Whether the file says that the last hyphen only breaks a word, as `force="weak"` does.
    pub has_weak_hyphen: bool,
    /// The least length that the text has had since this was last taken.
    shrunk_to: Option<usize>,
}

fn is_layout(c: char) -> bool {
    c.is_whitespace() || c == WORD_BREAK
}

/// A letter may be followed by its accents.
fn is_in_word(c: char) -> bool {
    c.is_alphabetic() || unicode_normalization::char::is_combining_mark(c)
}

impl MendedText {
    pub fn push(&mut self, mut characters: &str, hyphens: &mut Hyphens) {
        while !characters.is_empty() {
            if self.joining != Joining::No {
                characters = characters.trim_start();
                if characters.is_empty() {
                    return;
                }
                self.resume(characters, hyphens);
            }
            let sign = memchr::memchr_iter(0xC2, characters.as_bytes())
                .find(|&at| characters[at..].starts_with(CONTINUATION_SIGNS));
            let (before, rest) = characters.split_at(sign.unwrap_or(characters.len()));
            self.text.push_str(before);
            self.has_weak_hyphen = self.has_weak_hyphen && before.trim().is_empty();
            let mut rest = rest.chars();
            match rest.next() {
                Some(_) if self.ends_in_letter() => {
                    self.joining = Joining::Stated { had_hyphen: false }
                }
                Some('¬') => self.text.push('¬'),
                _ => {}
            }
            characters = rest.as_str();
        }
    }

    pub fn ends_in_letter(&self) -> bool {
        self.text.ends_with(is_in_word)
    }

    /// Settles a break, now that the `next` characters are known.
    fn resume(&mut self, next: &str, hyphens: &mut Hyphens) {
        match std::mem::take(&mut self.joining) {
            Joining::Stated { had_hyphen: true }
                if self.text.ends_with(char::is_lowercase)
                    && next.starts_with(char::is_uppercase) =>
            {
                self.text.push('-');
            }
            Joining::AfterHyphen => {
                let stem = self.text.trim_end_matches(HYPHENS);
                let letters = stem.char_indices().rev().take_while(|&(_, c)| is_in_word(c));
                let start = letters.take(LONGEST_WORD).last();
                let left = &stem[start.map_or(stem.len(), |(at, _)| at)..];
                let right = &next[..next.find(|c| !is_in_word(c)).unwrap_or(next.len())];
                let is_capitals =
                    |part: &str| part.chars().count() > 1 && part.chars().all(char::is_uppercase);
                // A capital starts the second part of a compound, as in *Anglo-French*.
                let may_be_one_word = right.starts_with(char::is_lowercase)
                    || (is_capitals(left) && is_capitals(right));
                if may_be_one_word && left.chars().count() < LONGEST_WORD {
                    match hyphens.between(left, right, &next[right.len()..]) {
                        Hyphen::Breaking => self.truncate(stem.len()),
                        Hyphen::Compound => {}
                        Hyphen::Suspended => self.text.push(' '),
                    }
                }
            }
            _ => {}
        }
    }

    /// The length of the text before the hyphen that it ends in, if that follows a letter.
    fn before_hyphen(&self) -> Option<usize> {
        let stem = self.text.trim_end_matches(is_layout).strip_suffix(HYPHENS)?;
        stem.trim_end_matches(WORD_BREAK)
            .ends_with(is_in_word)
            .then(|| stem.trim_end_matches(WORD_BREAK).len())
    }

    /// A break that the file says is inside a word.
    pub fn break_in_word(&mut self) {
        if matches!(self.joining, Joining::Stated { .. }) {
            return;
        }
        let stem = self.before_hyphen();
        self.truncate(stem.unwrap_or(self.text.trim_end_matches(is_layout).len()));
        self.joining = Joining::Stated { had_hyphen: stem.is_some() };
    }

    /// A break of which the file says nothing. Returns whether it may be inside a word.
    pub fn plain_break(&mut self) -> bool {
        if self.is_in_broken_word() {
            return true;
        }
        let Some(stem) = self.before_hyphen() else { return false };
        if self.has_weak_hyphen {
            self.break_in_word();
        } else {
            let hyphen = self.text[stem..].chars().find(|c| HYPHENS.contains(c));
            if self.text[stem..].starts_with(WORD_BREAK) {
                self.truncate(stem);
                self.text.extend(hyphen);
            }
            self.truncate(self.text.trim_end_matches(is_layout).len());
            self.joining = Joining::AfterHyphen;
        }
        true
    }

    /// The end of a line, which parts two words unless it breaks one.
    pub fn end_line(&mut self) {
        if !self.plain_break() {
            self.separate(' ');
        }
    }

    pub fn is_in_broken_word(&self) -> bool {
        matches!(self.joining, Joining::Stated { .. } | Joining::AfterHyphen)
    }

    /// Parts what came before from what follows, unless a broken word is waiting for its end.
    pub fn separate(&mut self, separator: char) {
        if self.is_in_broken_word() {
            return;
        }
        if separator != WORD_BREAK {
            self.joining = Joining::No;
        }
        if !self.text.ends_with([' ', separator]) {
            self.text.push(separator);
        }
    }

    fn truncate(&mut self, length: usize) {
        self.text.truncate(length);
        self.shrunk_to = Some(self.shrunk_to.map_or(length, |least| least.min(length)));
    }

    /// The least length that the text has had since the last call, if it has been shortened.
    pub fn take_shrinkage(&mut self) -> Option<usize> {
        self.shrunk_to.take()
    }

    pub fn clear(&mut self) {
        self.text.clear();
        self.joining = Joining::No;
        self.has_weak_hyphen = false;
        self.shrunk_to = None;
    }
}
