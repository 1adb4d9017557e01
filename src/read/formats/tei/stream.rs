//! The tokens and regions of one stream of text: a text's running text, or one of its asides.
//!
//! Plain text waits here until a token or a block ends it, since markup and line breaks may come in
//! the middle of a word. The edges of regions wait with it, and get their positions when it is split.

use super::links::Links;
use crate::corpus::{Region, Span, TypeTable};
use crate::markup::Parsed;
use crate::read::formats::type_cache::{Key, TypeCache};
use crate::read::formats::untagged::word_type;
use crate::text::hyphens::Hyphens;
use crate::text::language::Language;
use crate::text::mending::{Joining, MendedText};
use crate::text::words;

#[derive(Default)]
pub(super) struct Stream {
    pub tokens: Vec<u32>,
    /// Their positions and depths count from the stream's own start.
    pub regions: Vec<Region>,
    /// The asides that are anchored in it, in order, by their numbers in the body.
    pub asides: Vec<usize>,
    pub untagged_words: u64,
    /// Only a stream with dependency trees has them.
    pub links: Option<Box<Links>>,
    pub pending: MendedText,
    /// Where the pending text starts in the document.
    offset: usize,
    edges: Vec<Edge>,
    depth: u32,
    space_due: bool,
    /// No later region may start before this position.
    floor: u32,
}

/// The start or end of a region, at a place in the pending text.
struct Edge {
    at: usize,
    region: usize,
    kind: EdgeKind,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum EdgeKind {
    /// A region that starts inside a word has that word.
    StartInWord,
    /// A region that starts inside a word leaves it to the one before.
    StartAfterWord,
    End,
}

impl Stream {
    pub fn push_text(&mut self, characters: &str, offset: usize, hyphens: &mut Hyphens) {
        if self.pending.text.is_empty() {
            self.offset = offset;
        }
        self.pending.push(characters, hyphens);
        self.follow_shrinkage();
    }

    /// What [`Stream::push_text`] does with the one space that a line's end and its indent come to.
    pub fn push_layout(&mut self, offset: usize) {
        if self.pending.text.is_empty() {
            self.offset = offset;
        }
        if self.pending.joining == Joining::No {
            self.pending.text.push(' ');
        }
    }

    pub fn break_line(&mut self, is_in_word: bool) {
        if is_in_word {
            self.space_due &= !self.pending.text.trim().is_empty();
            self.pending.break_in_word();
        } else {
            self.pending.end_line();
        }
        self.follow_shrinkage();
    }

    fn follow_shrinkage(&mut self) {
        if let Some(length) = self.pending.take_shrinkage() {
            for edge in self.edges.iter_mut().rev().take_while(|edge| edge.at > length) {
                edge.at = length;
            }
        }
    }

    /// Starts a region here, and returns its place in `regions`.
    pub fn open(&mut self, tag: u32, shares_words: bool) -> usize {
        let region = self.regions.len();
        self.regions.push(Region { span: Span::default(), tag, depth: self.depth });
        self.depth += 1;
        let kind = if shares_words { EdgeKind::StartInWord } else { EdgeKind::StartAfterWord };
        self.edges.push(Edge { at: self.pending.text.len(), region, kind });
        region
    }

    pub fn close(&mut self, region: usize) {
        self.depth -= 1;
        let at = self.pending.text.len();
        let mut here = self.edges.iter_mut().rev().take_while(|edge| edge.at == at);
        // A region with no text has no part of a word, even from its middle. Placing its start
        // places its end too.
        match here.find(|edge| edge.region == region) {
            Some(start) => start.kind = EdgeKind::StartInWord,
            None => self.edges.push(Edge { at, region, kind: EdgeKind::End }),
        }
    }

    /// Takes in the regions of a stream that has no token, as empty ones.
    pub fn absorb(&mut self, empty: Stream) {
        for region in empty.regions {
            let at = self.open(region.tag, true);
            self.regions[at].depth += region.depth;
            self.close(at);
        }
        self.asides.extend(empty.asides);
    }

    /// Frees what a finished stream no longer needs. A text may have very many.
    pub fn shrink(&mut self) {
        self.pending = MendedText::default();
        self.edges = Vec::new();
        self.regions.shrink_to_fit();
    }

    /// Whether a space stands before the next token. Asking settles it.
    pub fn take_space(&mut self) -> bool {
        std::mem::take(&mut self.space_due)
    }

    /// Whether no word is waiting, whole or broken.
    pub fn is_between_tokens(&self) -> bool {
        !self.pending.is_in_broken_word() && self.pending.text.bytes().all(|byte| byte == b' ')
    }

    /// Whether a space would stand before a token that came next, with or without layout before it.
    pub fn has_space_before_next(&self, has_layout: bool) -> bool {
        self.space_due || (has_layout && self.pending.joining == Joining::No)
    }

    /// Adds a tagged token, once the pending text has been split.
    pub fn push_token(&mut self, type_id: u32, has_space_after: bool, joins_next: bool) {
        debug_assert!(self.edges.is_empty() && self.pending.text.is_empty());
        self.tokens.push(type_id);
        self.space_due = has_space_after && !joins_next;
        self.pending.joining = if joins_next { Joining::AfterToken } else { Joining::No };
    }

    /// Notes the id of the last token, for a link to name.
    pub fn name_last_token(&mut self, id: Option<&str>) {
        if let Some(id) = id {
            self.links.get_or_insert_default().note_token(id, self.tokens.len() - 1);
        }
    }

    /// Splits the pending text into tokens, and places the edges that wait in it.
    pub fn flush(
        &mut self,
        types: &mut TypeTable,
        known_words: &mut TypeCache,
        language: Language,
    ) -> Parsed<()> {
        let Stream {
            tokens,
            regions,
            pending,
            edges,
            space_due,
            floor,
            untagged_words,
            offset,
            ..
        } = self;
        let text = pending.text.as_str();
        let mut edges = edges.drain(..).peekable();
        let mut place = |edge: Edge, position: u32| {
            let span = &mut regions[edge.region].span;
            if edge.kind != EdgeKind::End {
                *floor = position.max(*floor);
                span.start = *floor;
            }
            span.end = position.max(*floor);
        };
        if text.bytes().all(|byte| byte == b' ') {
            *space_due |= !text.is_empty();
        } else {
            let mut waiting = WaitingWords {
                words: Vec::with_capacity(WORDS_AHEAD),
                known_words,
                types,
                language,
                offset: *offset,
            };
            words::pieces(text, language, |bounds| -> Parsed<()> {
                let (word, is_spaced) = words::token_in(&text[bounds.clone()]);
                while let Some(edge) = edges.next_if(|edge| edge.at < bounds.end) {
                    let is_after = edge.kind != EdgeKind::StartInWord
                        && edge.at > bounds.start
                        && !word.is_empty();
                    place(edge, (tokens.len() + waiting.words.len()) as u32 + u32::from(is_after));
                }
                *space_due |= is_spaced;
                if !word.is_empty() {
                    waiting.words.push((
                        waiting.known_words.key([word, ""]),
                        word,
                        std::mem::take(space_due),
                    ));
                }
                if waiting.words.len() == WORDS_AHEAD {
                    *untagged_words += waiting.resolve(tokens)?;
                }
                Ok(())
            })?;
            *untagged_words += waiting.resolve(tokens)?;
        }
        edges.for_each(|edge| place(edge, tokens.len() as u32));
        pending.clear();
        Ok(())
    }
}

/// Words that are looked up together, so that their waits for memory overlap.
const WORDS_AHEAD: usize = 48;

struct WaitingWords<'t, 'a> {
    /// Each with whether a space stands before it.
    words: Vec<(Key<'t>, &'t str, bool)>,
    known_words: &'a mut TypeCache,
    types: &'a mut TypeTable,
    language: Language,
    offset: usize,
}

impl WaitingWords<'_, '_> {
    /// Appends their types to `tokens`, and returns how many are no punctuation.
    #[inline(never)]
    fn resolve(&mut self, tokens: &mut Vec<u32>) -> Parsed<u64> {
        let mut count = 0;
        for (key, word, is_spaced) in &self.words {
            // The lowest bit says that it is a word, which spares a look at its type.
            let mut parse = || {
                let type_id = word_type(self.types, word, *is_spaced, self.language, self.offset);
                type_id.map(|type_id| {
                    type_id << 1 | u32::from(!self.types.flags(type_id).is_punctuation())
                })
            };
            let known = match self.language {
                Language::Turkic => parse()?,
                _ => self.known_words.get_or_parse(key, *is_spaced, parse)?,
            };
            tokens.push(known >> 1);
            count += u64::from(known & 1);
        }
        self.words.clear();
        Ok(count)
    }
}
