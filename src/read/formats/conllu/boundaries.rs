//! Finds the starts of documents in a large CoNLL-U file.

use regex::bytes::Regex;

use super::Comment;
use crate::read::format::{Boundaries, CutContext};
use crate::read::formats::lines::{after_last_line_end, line_around};

pub(crate) struct Documents {
    candidates: Regex,
    /// The last `global.columns`, as a line.
    columns: Vec<u8>,
    id: String,
    /// The `newdoc` and `meta::` lines of the document that is open.
    description: Vec<u8>,
}

impl Default for Documents {
    fn default() -> Documents {
        Documents {
            candidates: Regex::new(r"newdoc|global\.columns|meta::").expect("the pattern is valid"),
            columns: Vec::new(),
            id: String::new(),
            description: Vec::new(),
        }
    }
}

/// The start of the comments that stand right before the line at `start`, and belong to its sentence.
fn start_of_comments(bytes: &[u8], mut start: usize) -> usize {
    loop {
        let before = &bytes[..start];
        let before = before.strip_suffix(b"\n").unwrap_or(before);
        let before = before.strip_suffix(b"\r").unwrap_or(before);
        let previous = after_last_line_end(before);
        if !before[previous..].starts_with(b"#") || before[previous..].contains(&b'\t') {
            return start;
        }
        start = previous;
    }
}

impl Boundaries for Documents {
    fn next_text(&mut self, bytes: &[u8], at: &mut usize) -> Option<usize> {
        loop {
            let candidate = self.candidates.find_at(bytes, *at);
            let Some(bounds) = candidate.and_then(|found| line_around(bytes, found.start())) else {
                *at += after_last_line_end(&bytes[*at..]);
                return None;
            };
            *at = bounds.end + 1;
            let line = [&bytes[bounds.clone()], b"\n"].concat();
            match Comment::of(String::from_utf8_lossy(&line).trim_start_matches('\u{FEFF}')) {
                Some(Comment::Columns(_)) => self.columns = line,
                // Some files repeat these at each sentence.
                Some(Comment::Metadata(..)) if self.description.len() < 1 << 16 => {
                    self.description.extend(line);
                }
                Some(Comment::Document(id)) if id.is_empty() || id != self.id => {
                    self.id = id.to_owned();
                    self.description = line;
                    return Some(start_of_comments(bytes, bounds.start));
                }
                _ => {}
            }
        }
    }

    fn context(&self) -> CutContext {
        CutContext { opening: self.columns.clone(), closing: Vec::new() }
    }

    fn cut_within(&self, text: &[u8]) -> Option<(usize, CutContext)> {
        let after = |gap: &str| Some(memchr::memmem::rfind(text, gap.as_bytes())? + gap.len());
        let end = ["\n\n", "\n\r\n", "\r\r"].into_iter().find_map(after)?;
        let opening = [&self.columns[..], &self.description].concat();
        Some((end, CutContext { opening, closing: Vec::new() }))
    }
}
