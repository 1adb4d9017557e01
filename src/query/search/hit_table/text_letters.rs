//! A whole text as one string of letters, in which a saved wording can be searched for.

use std::ops::Range;

use aho_corasick::{AhoCorasick, AhoCorasickKind};

use super::context::push_letters;
use crate::corpus::ids::TextId;
use crate::corpus::{FILLER, Span, record};
use crate::error::{Error, Result};
use crate::index::Passages;

/// A hit with no letters is not sought in a longer run of punctuation than this.
const LONGEST_RUN_OF_MARKS: usize = 64;

pub(super) struct TextLetters<'a> {
    pub letters: String,
    tokens: Vec<Token<'a>>,
}

struct Token<'a> {
    word: &'a str,
    /// Its bytes in [`TextLetters::letters`]; empty for punctuation.
    bytes: Range<usize>,
}

/// An automaton that finds all of `patterns` in one pass over a text.
pub(super) fn searcher(patterns: &[String]) -> Result<AhoCorasick> {
    // This kind is the quickest to build, and most texts are short.
    let built =
        AhoCorasick::builder().kind(Some(AhoCorasickKind::NoncontiguousNFA)).build(patterns);
    built.map_err(|error| Error::Invalid(format!("the table is too large to search for: {error}")))
}

/// How many bytes of letters make a wording unlikely to occur twice by chance among `letters`.
/// That is 11 in a text of one sentence, and 40, or about nine words, in a novel.
pub(super) fn distinctive_length(letters: u64) -> usize {
    2 * letters.max(1).ilog2() as usize + 3
}

fn is_mark(c: char) -> bool {
    !c.is_alphanumeric()
}

impl<'a> TextLetters<'a> {
    pub fn new(passages: &Passages<'a>, text: TextId) -> Result<TextLetters<'a>> {
        let whole = passages.texts.span(text);
        let mut stream = passages.stream(text, None);
        stream.regions = passages.texts.regions(text);
        // Text between the tokens shows in a concordance too.
        let mut fillers =
            passages.marks_in(&stream, whole, |name| name == FILLER).into_iter().peekable();
        let (mut letters, mut tokens) = (String::new(), Vec::with_capacity(whole.len() as usize));
        for (position, type_id) in whole.positions().zip(passages.tokens.view(whole)?.iter()) {
            while let Some(filler) = fillers.next_if(|filler| filler.span.start <= position) {
                push_letters(&mut letters, record::get(filler.attributes, "text").unwrap_or(""));
            }
            let (word, start) = (passages.words.of(type_id), letters.len());
            push_letters(&mut letters, word);
            tokens.push(Token { word, bytes: start..letters.len() });
        }
        for filler in fillers {
            push_letters(&mut letters, record::get(filler.attributes, "text").unwrap_or(""));
        }
        Ok(TextLetters { letters, tokens })
    }

    /// The runs of whole tokens that have just the letters `bytes`, and the punctuation of
    /// `spelling` around them. With an empty spelling, these are the empty spans where an event
    /// could stand. Positions count from the text's start.
    pub fn spans(&self, bytes: Range<usize>, spelling: &str) -> Vec<Span> {
        let span = |start: usize, end: usize| Span::new(start as u32, end as u32);
        if !bytes.is_empty() {
            return Vec::from_iter(self.words(bytes, spelling).map(|run| span(run.start, run.end)));
        }
        let first = self.tokens.partition_point(|token| token.bytes.start < bytes.start);
        let end = self.tokens.partition_point(|token| token.bytes.end <= bytes.start);
        if end > first + LONGEST_RUN_OF_MARKS {
            return Vec::new();
        }
        let spelt = |start: usize| {
            let count = marks_spelt(self.tokens[start..end].iter(), spelling, str::strip_prefix)?;
            Some(span(start, start + count))
        };
        (first..=end).filter_map(spelt).collect()
    }

    fn words(&self, bytes: Range<usize>, spelling: &str) -> Option<Range<usize>> {
        let first = self.tokens.partition_point(|token| token.bytes.end <= bytes.start);
        let end = self.tokens.partition_point(|token| token.bytes.start < bytes.end);
        let run = self.tokens.get(first..end)?;
        let (head, tail) = (run.first()?, run.last()?);
        if head.bytes.start != bytes.start || tail.bytes.end != bytes.end {
            return None;
        }
        // Punctuation at the match's ends is either part of its words, or tokens beside them.
        let before = leading_marks(spelling).strip_suffix(leading_marks(head.word)).unwrap_or("");
        let after = trailing_marks(spelling).strip_prefix(trailing_marks(tail.word)).unwrap_or("");
        let before = marks_spelt(self.tokens[..first].iter().rev(), before, str::strip_suffix)?;
        let after = marks_spelt(self.tokens[end..].iter(), after, str::strip_prefix)?;
        Some(first - before..end + after)
    }
}

fn leading_marks(text: &str) -> &str {
    &text[..text.len() - text.trim_start_matches(is_mark).len()]
}

fn trailing_marks(text: &str) -> &str {
    &text[text.trim_end_matches(is_mark).len()..]
}

/// How many of `tokens` it takes to spell `marks`, as `strip` takes each from one end of them.
fn marks_spelt<'m, 't, 'a: 't>(
    mut tokens: impl Iterator<Item = &'t Token<'a>>,
    mut marks: &'m str,
    strip: fn(&'m str, &'a str) -> Option<&'m str>,
) -> Option<usize> {
    let mut count = 0;
    while !marks.is_empty() {
        marks = strip(marks, tokens.next()?.word)?;
        count += 1;
    }
    Some(count)
}
