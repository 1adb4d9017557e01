//! The fast path for tagged TEI: a `w` or `pc` that holds only text is known by its bytes, less the
//! value of its id. A new one is read in place if nothing in it needs decoding. All else is left to
//! `word`, and a property test holds the two to one result.

use std::iter::once;
use std::ops::Range;

use super::body::Body;
use super::mending::CONTINUATION_SIGNS;
use crate::corpus::ids::TypeId;
use crate::corpus::language::Language;
use crate::corpus::{Flags, TypeTable, WORD};
use crate::dialect::token;
use crate::dialect::type_cache::TypeCache;
use crate::markup::{Parsed, Reader, is_space};

/// Far within every limit on input, so none needs checking.
const MOST_BYTES: usize = 2048;
const MOST_ATTRIBUTES: usize = 16;
const MOST_NAME_BYTES: usize = 64;

/// What the TEI reader remembers from file to file.
#[derive(Default)]
pub(in crate::dialect) struct Cache {
    tokens: TypeCache<KnownToken>,
    /// The words of plain text.
    pub(super) words: TypeCache,
    /// What stood before the last id that a token had.
    id_lead: Option<&'static str>,
    key: String,
    /// Makes every token take the general path.
    pub is_off: bool,
}

#[derive(Clone, Copy)]
struct KnownToken {
    type_id: TypeId,
    has_space_after: bool,
    joins_next: bool,
}

struct NotPlain;

impl<'a> Body<'_, 'a> {
    /// Reads the plain tokens that come next, with the layout between them.
    pub(super) fn read_plain_tokens(&mut self, reader: &mut Reader<'a>) -> Parsed<()> {
        let mut next = next_token(reader.rest());
        let is_possible = next.is_some()
            && !self.file.cache.is_off
            && reader.can_start_element()
            && self.language != Language::Turkic
            && self.stream.is_between_tokens()
            && !self.file.namespaces.is_foreign_by_default(reader.depth() + 1);
        if !is_possible {
            return Ok(());
        }
        self.flush_layout()?;
        while let Some((layout, element)) = next {
            let types = &mut self.file.batch.types;
            let type_count = types.len();
            let is_spaced = self.stream.has_space_before_next(layout > 0);
            let Ok(token) = self.file.cache.token(element, is_spaced, types) else { break };
            self.stream.push_token(token.type_id, token.has_space_after, token.joins_next);
            let start = reader.offset() + layout;
            if types.len() > type_count {
                self.file.attribute_limit.check(types, start)?;
            }
            reader.advance_to(start + element.len());
            next = next_token(reader.rest());
        }
        Ok(())
    }

    /// Places the waiting edges. A token that joins the next still does so afterwards.
    fn flush_layout(&mut self) -> Parsed<()> {
        let joining = self.stream.pending.joining;
        self.flush()?;
        self.stream.pending.joining = joining;
        Ok(())
    }
}

/// The length of the layout that `markup` starts with, and the token's element after it, if the
/// next tag in that is its end tag.
#[inline]
fn next_token(markup: &str) -> Option<(usize, &str)> {
    let bytes = markup.as_bytes();
    let layout = bytes.iter().position(|&byte| !is_space(byte))?;
    let end_tag: &[u8] = match bytes[layout..] {
        [b'<', b'w', b' ' | b'>', ..] => b"</w>",
        [b'<', b'p', b'c', b' ' | b'>', ..] => b"</pc>",
        _ => return None,
    };
    let end = layout + 1 + memchr::memchr(b'<', &bytes[layout + 1..])?;
    let is_whole = bytes[end..].starts_with(end_tag) && end - layout < MOST_BYTES;
    is_whole.then(|| (layout, &markup[layout..end + end_tag.len()]))
}

impl Cache {
    #[inline]
    fn token(
        &mut self,
        element: &str,
        is_spaced: bool,
        types: &mut TypeTable,
    ) -> Result<KnownToken, NotPlain> {
        let id = self.id_lead.and_then(|lead| value_after(element, lead));
        let key = match &id {
            Some(id) => {
                self.key.clear();
                self.key.push_str(&element[..id.start]);
                self.key.push_str(&element[id.end..]);
                &self.key
            }
            None => element,
        };
        self.tokens.get_or_parse(key, is_spaced, || {
            let token = PlainToken::parse(element).ok_or(NotPlain)?;
            self.id_lead = token.id.as_ref().map(|&(lead, _)| lead).or(self.id_lead);
            // What was left out of the key must be the id, and an id that was not makes a key of no use.
            if id != token.id.clone().map(|(_, value)| value) {
                return Err(NotPlain);
            }
            Ok(token.add_to(types, is_spaced))
        })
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

/// How many bytes stand for themselves, up to a double quote at most. The end tag is such a stop.
#[inline]
fn plain_length(bytes: &[u8]) -> usize {
    static IS_STOP: [bool; 256] = {
        let (mut table, mut byte) = ([false; 256], 0);
        while byte < 256 {
            table[byte] = matches!(byte as u8, ..b' ' | b'"' | b'&' | b'<');
            byte += 1;
        }
        table
    };
    bytes.iter().position(|&byte| IS_STOP[usize::from(byte)]).unwrap_or(bytes.len())
}

struct PlainToken<'a> {
    is_mark: bool,
    content: &'a str,
    attributes: [(&'a str, &'a str); MOST_ATTRIBUTES],
    count: usize,
    /// What stands before its id, and the bounds of that.
    id: Option<(&'static str, Range<usize>)>,
}

impl<'a> PlainToken<'a> {
    fn parse(element: &'a str) -> Option<PlainToken<'a>> {
        let bytes = element.as_bytes();
        let is_mark = bytes[1] == b'p';
        let mut token =
            PlainToken { is_mark, content: "", attributes: Default::default(), count: 0, id: None };
        let mut at = "<w".len() + usize::from(is_mark);
        while bytes[at] == b' ' {
            let length = crate::markup::name_length(&bytes[at + 1..]);
            let name = &element[at + 1..at + 1 + length];
            let start = at + length + " =\"".len();
            let is_repeated =
                token.attributes[..token.count].iter().any(|&(other, _)| other == name);
            if !(1..MOST_NAME_BYTES).contains(&length)
                || is_repeated
                || name.starts_with("xmlns")
                || bytes.get(start - 2..start)? != b"=\""
            {
                return None;
            }
            let end = start + plain_length(&bytes[start..]);
            if bytes[end] != b'"' {
                return None;
            }
            match name {
                "xml:id" => token.id = Some((" xml:id=\"", start..end)),
                "id" => token.id = token.id.or(Some((" id=\"", start..end))),
                _ => {}
            }
            *token.attributes.get_mut(token.count)? = (name, trimmed(&element[start..end]));
            token.count += 1;
            at = end + 1;
        }
        let content_end = element.len() - "</w>".len() - usize::from(is_mark);
        token.content = element.get(at + 1..content_end).filter(|_| bytes[at] == b'>')?;
        let is_plain = token.content.bytes().all(|byte| byte >= b' ' && byte != b'&');
        let is_composed = |text: &str| unicode_normalization::is_nfc(text);
        let is_final = element.is_ascii()
            || !token.content.contains(CONTINUATION_SIGNS)
                && is_composed(token.content.trim())
                && token.attributes[..token.count].iter().all(|(_, value)| is_composed(value));
        (is_plain && is_final).then_some(token)
    }

    fn add_to(&self, types: &mut TypeTable, is_spaced: bool) -> KnownToken {
        let attributes = self.attributes[..self.count].iter().copied();
        let get = |wanted: &str| {
            attributes.clone().find(|&(name, _)| name == wanted).map(|(_, value)| value)
        };
        let join = get("join");
        let (before, has_space_after) = token::spacing(self.content);
        let before = (is_spaced || before) && !matches!(join, Some("left" | "both"));
        let flags = Flags::new(self.is_mark || get("class") == Some("STOP"), before, false);
        let values = once((WORD, trimmed(self.content))).chain(super::word::kept(attributes));
        KnownToken {
            type_id: types.add(flags, values),
            has_space_after,
            joins_next: matches!(join, Some("right" | "both")),
        }
    }
}

/// `str::trim`, without decoding characters where both ends are plainly no space.
#[inline]
fn trimmed(text: &str) -> &str {
    let is_graphic = |byte: Option<&u8>| byte.is_some_and(u8::is_ascii_graphic);
    if is_graphic(text.as_bytes().first()) && is_graphic(text.as_bytes().last()) {
        text
    } else {
        text.trim()
    }
}
