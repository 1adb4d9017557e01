//! The fast path for tagged TEI: a `w` or `pc` that holds only text is known by its bytes, less the
//! value of its id. A new one is read in place if nothing in it needs decoding. All else is left to
//! `word`, and a property test holds the two to one result.

use std::ops::Range;

use super::Body;
use crate::corpus::{Flags, TypeTable, WORD};
use crate::markup::{Parsed, PlainAttributes, Reader, is_space, plain_length, trimmed};
use crate::read::formats::type_cache::{Key, TypeCache};
use crate::read::formats::{features, token};
use crate::text::language::Language;
use crate::text::mending::CONTINUATION_SIGNS;
use crate::text::spelling::is_invisible;

/// Far within every limit on input, so none needs checking.
const MOST_BYTES: usize = 2048;
const MOST_ATTRIBUTES: usize = 16;
/// Tokens that are looked up together.
const MOST_AHEAD: usize = 32;
/// Where each token has its line's number, few come twice, and remembering them costs more than it
/// saves. So after this many lookups of which most failed, many more tokens are only parsed.
const TRIAL: u32 = 1 << 14;
const AFTER_FAILED_TRIAL: u32 = 1 << 18;

/// What the TEI reader remembers from file to file.
#[derive(Default)]
pub(crate) struct Cache {
    tokens: TypeCache,
    /// The words of plain text.
    pub(super) words: TypeCache,
    /// What stood before the last id that a token had.
    id_lead: Option<&'static str>,
    lookups: u32,
    misses: u32,
    tokens_to_only_parse: u32,
    /// How many tokens to look up together. It shrinks when a token is not plain, since those
    /// after it are then looked at again.
    lookahead: usize,
}

/// A token that lies ahead.
pub(super) struct Candidate<'a> {
    layout: usize,
    element: &'a str,
    /// With the bounds of the id that it leaves out.
    key: Option<(Key<'a>, Option<Range<usize>>)>,
}

/// A type's number, and below it two bits for how the token meets the next.
#[derive(Clone, Copy)]
struct KnownToken(u32);

const SPACE_AFTER: u32 = 1;
const JOINS_NEXT: u32 = 2;

struct NotPlain;

impl<'a> Body<'_, 'a> {
    /// Reads the plain tokens that come next, with the layout between them.
    pub(super) fn read_plain_tokens(&mut self, reader: &mut Reader<'a>) -> Parsed<()> {
        let is_possible = next_start(reader.rest().as_bytes()).is_some()
            && !self.file.input.settings.avoids_fast_path
            && !self.file.treatments.concern_tokens()
            && reader.can_start_element()
            && self.language != Language::Turkic
            && self.stream.is_between_tokens()
            && !self.file.namespaces.is_foreign_by_default(reader.depth() + 1);
        if !is_possible {
            return Ok(());
        }
        // A token that joins the next still does so once the waiting edges are placed.
        let joining = self.stream.pending.joining;
        self.flush()?;
        self.stream.pending.joining = joining;
        while self.read_candidates(reader)? {}
        Ok(())
    }

    /// Returns whether more may follow.
    fn read_candidates(&mut self, reader: &mut Reader<'a>) -> Parsed<bool> {
        let (cache, types) = (&mut *self.file.cache, &mut self.file.batch.types);
        let is_full = cache.look_ahead(reader.rest(), &mut self.candidates);
        for candidate in &self.candidates {
            let is_spaced = self.stream.has_space_before_next(candidate.layout > 0);
            let Ok(KnownToken(token)) = cache.token(candidate, is_spaced, types) else {
                cache.lookahead = 0;
                return Ok(false);
            };
            self.stream.push_token(token >> 2, token & SPACE_AFTER != 0, token & JOINS_NEXT != 0);
            if self.file.has_links {
                self.stream.name_last_token(id_of(candidate.element));
            }
            let start = reader.offset() + candidate.layout;
            self.file.attribute_limit.check(types, start)?;
            reader.advance_to(start + candidate.element.len());
        }
        Ok(is_full)
    }
}

/// The length of the layout that `markup` starts with, if a token follows, and that token's end tag.
#[inline]
fn next_start(markup: &[u8]) -> Option<(usize, &'static [u8])> {
    let layout = markup.iter().position(|&byte| !is_space(byte))?;
    match markup[layout..] {
        [b'<', b'w', b' ' | b'>', ..] => Some((layout, b"</w>")),
        [b'<', b'p', b'c', b' ' | b'>', ..] => Some((layout, b"</pc>")),
        _ => None,
    }
}

/// The same with the token's element, if the next tag in that is its end tag.
#[inline]
fn next_token(markup: &str) -> Option<(usize, &str)> {
    let bytes = markup.as_bytes();
    let (layout, end_tag) = next_start(bytes)?;
    let end = layout + 1 + memchr::memchr(b'<', &bytes[layout + 1..])?;
    let is_whole = matches!(
        (&bytes[end..], end_tag.len()),
        ([b'<', b'/', b'w', b'>', ..], 4) | ([b'<', b'/', b'p', b'c', b'>', ..], 5)
    );
    (is_whole && end - layout < MOST_BYTES).then(|| (layout, &markup[layout..end + end_tag.len()]))
}

impl Cache {
    /// Replaces `candidates` by the tokens that `markup` starts with. Returns whether it left some.
    fn look_ahead<'a>(&mut self, mut markup: &'a str, candidates: &mut Vec<Candidate<'a>>) -> bool {
        if self.lookups >= TRIAL {
            self.tokens_to_only_parse =
                if 4 * self.misses > 3 * self.lookups { AFTER_FAILED_TRIAL } else { 0 };
            (self.lookups, self.misses) = (0, 0);
        }
        self.lookahead = (2 * self.lookahead).clamp(1, MOST_AHEAD);
        candidates.clear();
        while candidates.len() < self.lookahead
            && let Some((layout, element)) = next_token(markup)
        {
            let key = (self.tokens_to_only_parse == 0).then(|| {
                let id = self.id_lead.and_then(|lead| value_after(element, lead));
                let parts = id
                    .as_ref()
                    .map_or([element, ""], |id| [&element[..id.start], &element[id.end..]]);
                (self.tokens.key(parts), id)
            });
            candidates.push(Candidate { layout, element, key });
            markup = &markup[layout + element.len()..];
        }
        let keys = candidates.iter().filter_map(|candidate| candidate.key.as_ref());
        keys.for_each(|(key, _)| self.tokens.prefetch_bytes(key));
        candidates.len() == self.lookahead
    }

    #[inline]
    fn token(
        &mut self,
        candidate: &Candidate<'_>,
        is_spaced: bool,
        types: &mut TypeTable,
    ) -> Result<KnownToken, NotPlain> {
        let Some((key, left_out)) = &candidate.key else {
            self.tokens_to_only_parse = self.tokens_to_only_parse.saturating_sub(1);
            return add_type(candidate.element, is_spaced, types, |_| true).ok_or(NotPlain);
        };
        self.lookups += 1;
        let parse = || {
            self.misses += 1;
            // What was left out of the key must be the id, and an id that was not makes a key of no use.
            let has_fitting_key = |id: Option<(&'static str, Range<usize>)>| {
                let (lead, value) = id.unzip();
                self.id_lead = lead.or(self.id_lead);
                value == *left_out
            };
            add_type(candidate.element, is_spaced, types, has_fitting_key)
                .map(|token| token.0)
                .ok_or(NotPlain)
        };
        self.tokens.get_or_parse(key, is_spaced, parse).map(KnownToken)
    }
}

/// The bounds of the value after the first `lead`, if it needs no decoding.
#[inline]
fn value_after(element: &str, lead: &str) -> Option<Range<usize>> {
    let name_end = if element.as_bytes()[1] == b'w' { 2 } else { 3 };
    let start = lead.len()
        + if element[name_end..].starts_with(lead) { name_end } else { element.find(lead)? };
    let end = start + plain_length(&element.as_bytes()[start..]);
    (element.as_bytes()[end] == b'"').then_some(start..end)
}

/// The id of a plain token.
fn id_of(element: &str) -> Option<&str> {
    let name_end = if element.as_bytes()[1] == b'w' { "<w" } else { "<pc" }.len();
    let mut attributes = PlainAttributes::new(element, name_end);
    let (_, bounds) = attributes.find(|(name, _)| matches!(*name, "xml:id" | "id"))?;
    Some(trimmed(&element[bounds]))
}

/// Parses a token that is plain, if `accepts` its id: what stands before that, and its bounds.
#[inline(never)]
fn add_type(
    element: &str,
    is_spaced: bool,
    types: &mut TypeTable,
    accepts: impl FnOnce(Option<(&'static str, Range<usize>)>) -> bool,
) -> Option<KnownToken> {
    let is_pc = element.as_bytes()[1] == b'p';
    let mut attributes = PlainAttributes::new(element, "<w".len() + usize::from(is_pc));
    let mut values = [(WORD, ""); MOST_ATTRIBUTES];
    let (mut count, mut id, mut join, mut is_mark) = (1, None, "", is_pc);
    for (name, bounds) in attributes.by_ref() {
        let value = trimmed(&element[bounds.clone()]);
        match name {
            // One with both `lemma` and `hw`, or with two ids, is rare enough for the general path.
            "xml:id" | "id" if id.is_some() => return None,
            "xml:id" => id = Some((" xml:id=\"", bounds)),
            "id" => id = Some((" id=\"", bounds)),
            _ if !token::is_kept(name) => return None,
            _ => {
                let name = if name == "lemma" { "hw" } else { name };
                if values[1..count].iter().any(|&(other, _)| other == name) {
                    return None;
                }
                join = if name == "join" { value } else { join };
                is_mark |= name == "class" && value == "STOP";
                *values.get_mut(count)? = (name, value);
                count += 1;
            }
        }
    }
    let content = attributes.rest().strip_prefix('>')?;
    let content = &content[..content.len() - "</w>".len() - usize::from(is_pc)];
    values[0].1 = trimmed(content);
    let values = &values[..count];
    let is_final = element.is_ascii()
        || !content.contains(|c| CONTINUATION_SIGNS.contains(&c) || is_invisible(c))
            && values.iter().all(|(_, value)| unicode_normalization::is_nfc(value));
    if !(is_final && content.bytes().all(|byte| byte >= b' ' && byte != b'&') && accepts(id)) {
        return None;
    }
    let (before, after) =
        if values[0].1.len() == content.len() { (false, false) } else { token::spacing(content) };
    let flags =
        Flags::new(is_mark, (is_spaced || before) && !matches!(join, "left" | "both"), false);
    let from_msd = features::from_msd(values.iter().copied());
    let type_id = types.add(flags, values.iter().copied().chain(from_msd.iter()));
    let joins_next = matches!(join, "right" | "both");
    Some(KnownToken(
        type_id << 2
            | if after { SPACE_AFTER } else { 0 }
            | if joins_next { JOINS_NEXT } else { 0 },
    ))
}
