//! Writes BNC elements, and counts them for the header's `tagUsage`.

use std::collections::BTreeMap;

/// How a word is written, given its dictionary spelling.
#[derive(Clone, Copy)]
pub(super) enum Case {
    Unchanged,
    Capitalised,
    Upper,
}

pub(super) struct Token<'a> {
    pub(super) word: &'a str,
    pub(super) headword: &'a str,
    pub(super) tag: &'a str,
    pub(super) case: Case,
    pub(super) space_after: bool,
}

#[derive(Default)]
pub(super) struct Markup {
    pub(super) xml: String,
    elements: BTreeMap<&'static str, u64>,
    // Tokens are too many to count through the map.
    words: u64,
    marks: u64,
}

impl Markup {
    pub(super) fn tokens(&self) -> u64 {
        self.words + self.marks
    }

    /// Each element that was written, with its count.
    pub(super) fn usage(&self) -> BTreeMap<&'static str, u64> {
        let mut usage = self.elements.clone();
        usage.extend([("c", self.marks), ("w", self.words)]);
        usage.retain(|_, count| *count > 0);
        usage
    }

    pub(super) fn open(&mut self, name: &'static str, attributes: &[(&str, &str)]) {
        self.start_tag(name, attributes, ">");
    }

    pub(super) fn empty(&mut self, name: &'static str, attributes: &[(&str, &str)]) {
        self.start_tag(name, attributes, "/>");
    }

    pub(super) fn close(&mut self, name: &str) {
        self.xml.extend(["</", name, ">"]);
    }

    fn start_tag(&mut self, name: &'static str, attributes: &[(&str, &str)], ending: &str) {
        *self.elements.entry(name).or_default() += 1;
        self.xml.extend(["<", name]);
        for &(key, value) in attributes {
            self.xml.extend([" ", key, "=\"", value, "\""]);
        }
        self.xml.push_str(ending);
    }

    pub(super) fn token(&mut self, token: &Token) {
        let Token { word, headword, tag, .. } = *token;
        let space = if token.space_after { " " } else { "" };
        if is_punctuation(tag) {
            self.marks += 1;
            return self.xml.extend(["<c c5=\"", tag, "\">", word, space, "</c>"]);
        }
        self.words += 1;
        let pos = word_class(tag);
        self.xml.extend(["<w c5=\"", tag, "\" hw=\"", headword, "\" pos=\"", pos, "\">"]);
        let start = self.xml.len();
        self.xml.push_str(word);
        let raised = match token.case {
            // An entity's name must keep its case.
            Case::Upper if !word.starts_with('&') => self.xml.get_mut(start..),
            Case::Capitalised => self.xml.get_mut(start..start + 1),
            _ => None,
        };
        if let Some(letters) = raised {
            letters.make_ascii_uppercase();
        }
        self.xml.extend([space, "</w>"]);
    }
}

pub(super) fn is_punctuation(tag: &str) -> bool {
    tag.starts_with("PU")
}

/// The BNC's `pos` value for a C5 tag.
fn word_class(tag: &str) -> &'static str {
    match tag.as_bytes() {
        [b'N' | b'Z', ..] => "SUBST",
        [b'V', ..] => "VERB",
        [b'A', b'T', ..] => "ART",
        [b'A', b'V', ..] | [b'X', ..] => "ADV",
        [b'A', b'J', ..] | b"CRD" | b"ORD" | b"DT0" => "ADJ",
        [b'P', b'R', ..] | b"TO0" => "PREP",
        [b'P', b'N', ..] | b"DPS" | b"DTQ" | b"EX0" => "PRON",
        [b'C', b'J', ..] => "CONJ",
        b"ITJ" => "INTERJ",
        _ => "UNC",
    }
}
