//! A word that is spelt on several levels, such as the scribe's spelling and a normalised one.
//!
//! The levels may differ in the whole word, or in parts of it. In
//! `<w><choice><orig>v</orig><reg>u</reg></choice>nd</w>` the levels share *nd*, and their
//! spellings are *vnd* and *und*.

use crate::corpus::schemes::elements::SPELLING_LEVELS;

#[derive(Default)]
pub(super) struct Levels(Vec<Part>);

struct Part {
    level: &'static str,
    /// Where it stands in the letters that all levels share.
    at: usize,
    text: String,
}

impl Levels {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn add(&mut self, level: &'static str, at: usize, text: String) {
        self.0.push(Part { level, at, text });
    }

    /// Each part's level and text.
    pub fn parts(&self) -> impl Iterator<Item = (&'static str, &str)> {
        self.0.iter().map(|part| (part.level, part.text.as_str()))
    }

    /// Each level with its whole spelling. The first is the most edited one that is not blank.
    pub fn spellings(&self, shared: &str) -> Vec<(&'static str, String)> {
        // Spaces between the levels are only layout.
        let shared = if shared.trim().is_empty() && self.0.len() > 1 { "" } else { shared };
        let mut spellings = Vec::new();
        for level in SPELLING_LEVELS {
            let mut parts = self.0.iter().filter(|part| part.level == level).peekable();
            if parts.peek().is_none() {
                continue;
            }
            let (mut spelling, mut from) = (String::new(), 0);
            for part in parts {
                let to = shared.floor_char_boundary(part.at).max(from);
                spelling.extend([&shared[from..to], &part.text]);
                from = to;
            }
            spellings.push((level, spelling + &shared[from..]));
        }
        spellings.sort_by_key(|(_, spelling)| spelling.trim().is_empty());
        spellings
    }
}
