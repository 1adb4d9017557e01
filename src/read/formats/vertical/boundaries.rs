//! Finds the starts of texts in a large vertical file.

use regex::bytes::Regex;

use super::tag::{Line, TagKind};
use super::{element_name, text_element_named};
use crate::read::format::{Boundaries, CutContext};
use crate::read::formats::lines::{after_last_line_end, line_around};

pub(super) struct TextTags {
    candidates: Regex,
    text_element: Option<&'static str>,
    /// The start tag of the text that is open, as a line; empty if that text has none.
    text: Option<Vec<u8>>,
    /// The names and lines of the start tags that are open around texts.
    around_texts: Vec<(String, Vec<u8>)>,
}

impl TextTags {
    pub fn new(text_element: Option<&'static str>) -> TextTags {
        let candidates = Regex::new("</?(?:text|doc)").expect("the pattern is valid");
        TextTags { candidates, text_element, text: None, around_texts: Vec::new() }
    }

    /// Returns whether the line starts a text.
    fn read(&mut self, line: &[u8]) -> bool {
        let decoded = String::from_utf8_lossy(line);
        let tag = match Line::of(decoded.trim_start_matches('\u{FEFF}')) {
            Line::Tag(tag) => tag,
            Line::Token if self.text.is_none() => {
                self.around_texts.clear();
                self.text = Some(Vec::new());
                return false;
            }
            Line::Token | Line::Skipped => return false,
        };
        let whole_line = || [line, b"\n"].concat();
        if let Some(element) = text_element_named(tag.name, self.text_element) {
            self.text_element = Some(element);
            self.text = (tag.kind == TagKind::Start).then(whole_line);
            return tag.kind != TagKind::End;
        }
        if self.text.is_none() && tag.kind != TagKind::Empty {
            let name = element_name(tag.name);
            self.around_texts.retain(|(open, _)| open != name);
            self.around_texts
                .extend((tag.kind == TagKind::Start).then(|| (name.to_owned(), whole_line())));
        }
        false
    }
}

impl Boundaries for TextTags {
    fn next_text(&mut self, bytes: &[u8], at: &mut usize) -> Option<usize> {
        loop {
            // Between texts each line counts. Within one, only a line that may end it.
            let candidate = match self.text {
                Some(_) => self.candidates.find_at(bytes, *at).map(|found| found.start()),
                None => Some(*at),
            };
            let Some(line) = candidate.and_then(|candidate| line_around(bytes, candidate)) else {
                *at += after_last_line_end(&bytes[*at..]);
                return None;
            };
            *at = line.end + 1;
            if self.read(&bytes[line.clone()]) {
                return Some(line.start);
            }
        }
    }

    fn context(&self) -> CutContext {
        let opening = self.around_texts.iter().flat_map(|(_, line)| line).copied().collect();
        CutContext { opening, closing: Vec::new() }
    }

    fn cut_within(&self, text: &[u8]) -> Option<(usize, CutContext)> {
        let half = text.len() / 2;
        // The largest unit that ends near the limit, so that few regions are cut.
        let units: [&[&str]; 3] =
            [&["\n</p>", "\n</paragraph>"], &["</s>", "</sentence>"], &["\n\n", "\n\r\n"]];
        let last = |end: &&str| memchr::memmem::rfind(&text[half..], end.as_bytes());
        let unit_end = units.iter().find_map(|ends| ends.iter().filter_map(last).max());
        let next_line = unit_end.and_then(|at| {
            memchr::memchr(b'\n', &text[half + at + 1..]).map(|end| half + at + end + 2)
        });
        let end = next_line.or(memchr::memrchr(b'\n', text).map(|end| end + 1));
        let mut context = self.context();
        context.opening.extend(self.text.as_ref()?);
        Some((end.unwrap_or(after_last_line_end(text)), context)).filter(|&(end, _)| end > 0)
    }
}
