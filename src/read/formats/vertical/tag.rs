//! Tells tags from tokens, and reads tags as people write them, which is seldom well-formed XML.

use std::borrow::Cow;

use crate::corpus::{Record, limits, several};
use crate::markup::{Fault, Parsed, name_length};
use crate::read::formats::lines::{check_value, clean, is_blank};

pub(super) enum Line<'a> {
    Token,
    Tag(Tag<'a>),
    /// Two or more, as in `<p><s>`.
    Tags(Vec<Tag<'a>>),
    /// A blank line, a comment or a declaration.
    Skipped,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum TagKind {
    Start,
    End,
    Empty,
}

pub(super) struct Tag<'a> {
    pub name: &'a str,
    pub kind: TagKind,
    /// What stands after the name, as it is written.
    pub attributes: &'a str,
}

impl<'a> Line<'a> {
    #[inline]
    pub fn of(line: &'a str) -> Line<'a> {
        match line.as_bytes().first() {
            Some(b'!'..=b';' | b'='..=b'~') => Line::Token,
            _ => Line::of_any(line),
        }
    }

    /// Tabs before or after a tag are an editor's indentation, or a spreadsheet's empty cells.
    fn of_any(line: &'a str) -> Line<'a> {
        let inside = line.trim().strip_prefix('<').and_then(|rest| rest.strip_suffix('>'));
        let Some(inside) = inside.filter(|inside| !inside.contains('\t')) else {
            return if is_blank(line) { Line::Skipped } else { Line::Token };
        };
        let is_between =
            |start, end| inside.strip_prefix(start).is_some_and(|rest: &str| rest.ends_with(end));
        if is_between("!--", "--") || is_between("?", "?") || is_between("!DOCTYPE", "") {
            return Line::Skipped;
        }
        match Tag::parse(inside) {
            Some(tag) => Line::Tag(tag),
            None => several_tags(inside).map_or(Line::Token, Line::Tags),
        }
    }

    pub fn tags(&self) -> &[Tag<'a>] {
        match self {
            Line::Tag(tag) => std::slice::from_ref(tag),
            Line::Tags(tags) => tags,
            Line::Token | Line::Skipped => &[],
        }
    }
}

/// The tags of a line, given without its first `<` and its last `>`, if it holds nothing else.
fn several_tags(inside: &str) -> Option<Vec<Tag<'_>>> {
    let mut tags = Vec::new();
    let mut start = 0;
    for (end, _) in inside.match_indices('>') {
        if let Some(rest) = inside[end + 1..].trim_start().strip_prefix('<') {
            tags.push(Tag::parse(&inside[start..end])?);
            start = inside.len() - rest.len();
        }
    }
    tags.push(Tag::parse(&inside[start..])?);
    Some(tags)
}

impl<'a> Tag<'a> {
    /// The element and attribute that a tag such as `<text_id A1>` or `</text_id>` would stand for.
    /// That is how `cwb-decode` writes `<text id="A1">`.
    pub fn as_decoded_attribute(&self) -> Option<(&'a str, &'a str)> {
        let has_named_value = named_value(self.attributes.trim_start())
            .is_some_and(|(_, value)| value.starts_with(['"', '\'']));
        let parts = self.name.split_once('_').filter(|(_, attribute)| !attribute.is_empty())?;
        (!has_named_value).then_some(parts)
    }

    fn parse(inside: &'a str) -> Option<Tag<'a>> {
        let (kind, inside) = match (inside.strip_prefix('/'), inside.strip_suffix('/')) {
            (Some(rest), _) => (TagKind::End, rest),
            (_, Some(rest)) => (TagKind::Empty, rest),
            _ => (TagKind::Start, inside),
        };
        // A tag that was copied from a web page may have no-break spaces.
        let first_word = inside.split(char::is_whitespace).next().unwrap_or(inside);
        let (name, attributes) = inside.split_at(name_length(first_word.as_bytes()));
        let is_name = !name.is_empty() && !name.ends_with(':') && name.len() <= limits::NAME_BYTES;
        let is_whole = match kind {
            _ if attributes.trim().is_empty() => true,
            TagKind::End => false,
            _ => {
                attributes.starts_with(char::is_whitespace)
                    && pairs(attributes).all(|pair| pair.is_some())
            }
        };
        (is_name && is_whole).then_some(Tag { name, kind, attributes })
    }

    /// Where the file `has_sets`, a value such as `|a|b|` becomes several.
    pub fn decode_attributes(
        &self,
        into: &mut Record,
        has_sets: bool,
        offset: usize,
    ) -> Parsed<()> {
        into.clear();
        for (count, (name, value)) in pairs(self.attributes).flatten().enumerate() {
            if count == limits::ATTRIBUTES_IN_TAG {
                return Fault::fail(
                    "attribute-limit",
                    offset,
                    format!("a tag is past the limit of {count} attributes"),
                );
            }
            check_value(name, value, offset)?;
            into.offer(name, &decode_value(value, has_sets && name != "id"));
        }
        Ok(())
    }
}

/// An attribute's value as it is stored.
pub(super) fn decode_value(value: &str, may_be_set: bool) -> String {
    let decode = |one: &str| clean(&decode_references(one)).into_owned();
    let value = value.trim();
    if may_be_set && value.starts_with('|') && value.ends_with('|') {
        several::join(value.split('|').map(decode))
    } else {
        decode(value)
    }
}

/// Names and values, and `None` for what shows that this is not one tag. CWB lets a tag have one
/// value with no name, as in `<s 12>`, which is called `n` here.
fn pairs(mut rest: &str) -> impl Iterator<Item = Option<(&str, &str)>> {
    std::iter::from_fn(move || {
        let text = Some(std::mem::take(&mut rest).trim()).filter(|text| !text.is_empty())?;
        let (name, value) = named_value(text).unwrap_or(("n", text));
        let (value, after, is_quoted) = match value.chars().next() {
            Some(quote @ ('"' | '\'')) => {
                let value = &value[1..];
                let end = closing_quote(value, quote);
                (&value[..end], value.get(end + 1..).unwrap_or(""), end < value.len())
            }
            _ if value.len() == text.len() => (value, "", false),
            _ => value
                .split_once(char::is_whitespace)
                .map_or((value, "", false), |(own, after)| (own, after, false)),
        };
        rest = after;
        Some((is_quoted || !value.contains(['<', '>'])).then_some((name, value)))
    })
}

fn named_value(text: &str) -> Option<(&str, &str)> {
    let (name, rest) = text.split_at(name_length(text.as_bytes()));
    let name = name.trim_end();
    let value = rest.trim_start().strip_prefix('=').filter(|_| !name.is_empty())?;
    Some((name, value.trim_start()))
}

/// A title may have quotes of its own, so the closing one is that before the next attribute.
fn closing_quote(value: &str, quote: char) -> usize {
    let closes = |at: &usize| {
        let after = value[at + 1..].trim_start();
        let ends_tag = after.starts_with('>') && after.contains('<');
        after.is_empty() || ends_tag || named_value(after).is_some()
    };
    let mut quotes = value.match_indices(quote).map(|(at, _)| at);
    quotes.find(closes).or(value.find(quote)).unwrap_or(value.len())
}

/// Decodes XML's five entities and numeric references. Any other `&` stays.
pub(super) fn decode_references(text: &str) -> Cow<'_, str> {
    let Some((before, rest)) = text.split_once('&') else { return text.into() };
    let mut decoded = before.to_owned();
    for part in rest.split('&') {
        match part.split_once(';').and_then(|(name, after)| Some((character(name)?, after))) {
            Some((character, after)) => {
                decoded.push(character);
                decoded.push_str(after);
            }
            None => decoded.extend(["&", part]),
        }
    }
    decoded.into()
}

fn character(name: &str) -> Option<char> {
    match name {
        "amp" => Some('&'),
        "lt" => Some('<'),
        "gt" => Some('>'),
        "quot" => Some('"'),
        "apos" => Some('\''),
        _ => crate::markup::character_named(name).filter(|&c| c != '\0'),
    }
}
