//! Finds the starts of texts in a large vertical file.

use memchr::memmem;
use regex::bytes::Regex;

use super::columns::declared_in;
use super::tag::{Line, Tag, TagKind};
use super::{element_name, text_element_named};
use crate::read::format::{Boundaries, CutContext};
use crate::read::formats::lines::{after_last_line_end, line_around};

pub(super) struct TextTags {
    candidates: Regex,
    text_element: Option<&'static str>,
    /// The lines that started the text that is open; empty if that text has no start tag.
    text: Option<Vec<u8>>,
    /// Whether that text has had no start tag, but only tags such as `<text_id A1>`.
    is_text_implied: bool,
    /// The names and lines of the start tags that are open around texts.
    around_texts: Vec<(String, Vec<u8>)>,
    /// The last comment that declared columns, as a line.
    declaration: Vec<u8>,
}

impl TextTags {
    pub fn new(text_element: Option<&'static str>) -> TextTags {
        TextTags {
            candidates: Regex::new("</?(?:text|doc)|<!--").expect("the pattern is valid"),
            text_element,
            text: None,
            is_text_implied: false,
            around_texts: Vec::new(),
            declaration: Vec::new(),
        }
    }

    /// Returns where in the line a text starts, if one does.
    fn read(&mut self, bytes: &[u8]) -> Option<usize> {
        let decoded = String::from_utf8_lossy(bytes);
        let decoded = decoded.trim_start_matches('\u{FEFF}');
        let line = Line::of(decoded);
        match &line {
            Line::Tag(tag) => return self.read_tag(tag, bytes).then_some(0),
            Line::Token if self.text.is_none() => {
                self.around_texts.clear();
                self.text = Some(Vec::new());
            }
            Line::Skipped if declared_in(decoded).is_some() => self.declaration = as_line(bytes),
            _ => {}
        }
        let mut text_start = None;
        let mut at = 0;
        for tag in line.tags() {
            at += memmem::find(&bytes[at..], tag.name.as_bytes()).unwrap_or(0);
            let alone = format!("<{}{}>", tag.name, tag.attributes);
            if self.read_tag(tag, alone.as_bytes()) {
                text_start = memchr::memrchr(b'<', &bytes[..at]);
            }
            at = (at + tag.name.len()).min(bytes.len());
        }
        text_start
    }

    /// Returns whether the tag, whose `bytes` are given too, starts a text.
    fn read_tag(&mut self, tag: &Tag<'_>, bytes: &[u8]) -> bool {
        if let Some(element) = text_element_named(tag.name, self.text_element) {
            self.text_element = Some(element);
            let is_started = std::mem::take(&mut self.is_text_implied) && self.text.is_some();
            self.text = (tag.kind == TagKind::Start).then(|| as_line(bytes));
            return tag.kind != TagKind::End && !is_started;
        }
        if let Some((element, _)) = tag.as_decoded_attribute()
            && text_element_named(element, self.text_element).is_some()
        {
            let starts_text = tag.kind == TagKind::Start && self.text.is_none();
            self.is_text_implied |= starts_text;
            match tag.kind {
                TagKind::Start => self.text.get_or_insert_default().extend(as_line(bytes)),
                TagKind::End if self.is_text_implied => self.text = None,
                _ => {}
            }
            return starts_text;
        }
        if self.text.is_none() && tag.kind != TagKind::Empty {
            let name = element_name(tag.name);
            self.around_texts.retain(|(open, _)| open != name);
            if tag.kind == TagKind::Start {
                self.around_texts.push((name.to_owned(), as_line(bytes)));
            }
        }
        false
    }
}

fn as_line(bytes: &[u8]) -> Vec<u8> {
    [bytes, b"\n"].concat()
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
            if let Some(start) = self.read(&bytes[line.clone()]) {
                return Some(line.start + start);
            }
        }
    }

    fn context(&self) -> CutContext {
        let around_texts = self.around_texts.iter().flat_map(|(_, line)| line);
        let opening = self.declaration.iter().chain(around_texts).copied().collect();
        CutContext { opening, closing: Vec::new() }
    }

    fn cut_within(&self, text: &[u8]) -> Option<(usize, CutContext)> {
        let half = text.len() / 2;
        // The largest unit that ends near the limit, so that few regions are cut.
        let units: [&[&str]; 3] =
            [&["\n</p>", "\n</paragraph>"], &["</s>", "</sentence>"], &["\n\n", "\n\r\n"]];
        let last = |end: &&str| memmem::rfind(&text[half..], end.as_bytes());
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
