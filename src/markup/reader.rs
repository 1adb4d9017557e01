//! Reads XML as a stream of events, and holds it to being well formed.

use super::entities::{Entities, forbidden};
use super::splitter::{Piece, Splitter};
use super::{Fault, Parsed, PlainAttributes, Prolog, Tag, is_space, name_length, trimmed};
use crate::corpus::{Record, limits};
use crate::text::fold::to_nfc;

#[derive(Clone, Copy, Debug)]
pub(crate) enum Event<'a> {
    Start(Tag<'a>),
    /// Also follows the start of an empty element.
    End,
    Text(Characters<'a>),
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Characters<'a> {
    pub raw: &'a str,
    pub offset: usize,
    is_cdata: bool,
}

/// A clone reads on from the same place, which is how dialects look ahead.
///
/// Attributes and references are checked when they are decoded, so a caller decodes or skips all.
#[derive(Clone)]
pub(crate) struct Reader<'a> {
    splitter: Splitter<'a>,
    entities: &'a Entities<'a>,
    open: Vec<&'a str>,
    end_due: bool,
    value: String,
}

impl<'a> Reader<'a> {
    /// A reader whose first event is the start of the root.
    pub fn new(text: &'a str, prolog: &'a Prolog<'a>) -> Reader<'a> {
        let splitter = Splitter::new(text, prolog.root.offset, false);
        let entities = &prolog.entities;
        Reader { splitter, entities, open: Vec::new(), end_due: false, value: String::new() }
    }

    /// How many elements are open.
    pub fn depth(&self) -> usize {
        self.open.len()
    }

    pub fn offset(&self) -> usize {
        self.splitter.at
    }

    pub fn document(&self) -> &'a [u8] {
        self.splitter.text.as_bytes()
    }

    pub fn rest(&self) -> &'a str {
        &self.splitter.text[self.splitter.at..]
    }

    /// Whether an element may start here. If so, the next three methods may be used.
    pub fn can_start_element(&self) -> bool {
        !self.end_due && self.open.len() < limits::NESTING
    }

    /// Passes over whole elements that the caller has recognised.
    pub fn advance_to(&mut self, offset: usize) {
        self.splitter.at = offset;
    }

    /// Passes a start tag of `length` bytes that the caller knows to be well formed.
    #[inline]
    pub fn enter(&mut self, length: usize) {
        let tag = &self.splitter.text[self.splitter.at..][..length];
        self.open.push(&tag[1..1 + name_length(&tag.as_bytes()[1..])]);
        self.end_due = tag.ends_with("/>");
        self.splitter.at += length;
    }

    /// Passes the end tag that is due if it comes next in its usual form, and a lone line feed
    /// after it. Returns whether it did.
    #[inline]
    pub fn leave(&mut self) -> bool {
        let (Some(name), [b'<', b'/', rest @ ..]) =
            (self.open.last(), &self.document()[self.splitter.at..])
        else {
            return false;
        };
        let layout = match rest.split_at_checked(name.len()) {
            Some((found, _)) if !found.iter().copied().eq(name.bytes()) => return false,
            Some((_, [b'>', b'\n', b'<', ..])) => 1,
            Some((_, [b'>', ..])) => 0,
            _ => return false,
        };
        self.splitter.at += "</>".len() + name.len() + layout;
        self.open.pop();
        true
    }

    pub fn unresolved_uses(&self) -> usize {
        self.entities.unresolved_uses()
    }

    #[inline]
    pub fn next(&mut self) -> Parsed<Event<'a>> {
        if std::mem::take(&mut self.end_due) {
            self.open.pop();
            return Ok(Event::End);
        }
        loop {
            let offset = self.splitter.at;
            let text = |raw, is_cdata| Ok(Event::Text(Characters { raw, offset, is_cdata }));
            match self.splitter.next()? {
                Some(Piece::Start(tag)) => {
                    if self.open.len() >= limits::NESTING {
                        return too_deep(offset);
                    }
                    self.open.push(tag.full_name);
                    self.end_due = tag.is_empty();
                    return Ok(Event::Start(tag));
                }
                Some(Piece::End(name)) => {
                    return match self.open.pop() {
                        Some(open) if open == name => Ok(Event::End),
                        open => mismatch(offset, name, open),
                    };
                }
                Some(Piece::Text(raw)) => return text(raw, false),
                Some(Piece::CData(raw)) => return text(raw, true),
                Some(Piece::Ignored) => {}
                None => return unclosed(self.splitter.text, self.open.last().copied()),
            }
        }
    }

    /// After the root's end: only comments and the like may follow.
    pub fn finish(mut self) -> Parsed<()> {
        check_trailing(&mut self.splitter)
    }

    /// Replaces `into` by the tag's attributes: decoded, trimmed and in NFC.
    pub fn attributes(&mut self, tag: &Tag<'a>, into: &mut Record) -> Parsed<()> {
        if plain_attributes(tag, into).is_some() {
            return Ok(());
        }
        into.clear();
        let mut count = 0;

        let mut seen = 0u64;
        tag.for_each_attribute(false, |attribute| {
            let (name, offset) = (attribute.name, attribute.offset);
            count += 1;
            let bit = name_bit(name);
            if seen & bit != 0 && into.get(name).is_some() {
                return Fault::fail(
                    "repeated-attribute",
                    offset,
                    format!("the attribute `{name}` is given twice"),
                );
            }
            seen |= bit;
            if count > limits::ATTRIBUTES_IN_TAG {
                let limit = limits::ATTRIBUTES_IN_TAG;
                return Fault::fail(
                    "attribute-limit",
                    offset,
                    format!("a tag is past the limit of {limit} attributes"),
                );
            }
            self.value.clear();
            // In a value, a tab is a space unless it is written as a reference.
            let untabbed = attribute
                .value
                .bytes()
                .any(|byte| byte == b'\t')
                .then(|| attribute.value.replace('\t', " "));
            self.entities.decode(
                untabbed.as_deref().unwrap_or(attribute.value),
                offset,
                &mut self.value,
            )?;
            if self.value.len() > limits::ATTRIBUTE_BYTES || name.len() > limits::NAME_BYTES {
                let (value, name) = (limits::ATTRIBUTE_BYTES >> 20, limits::NAME_BYTES);
                let cause = format!(
                    "an attribute is past the limit of {value} MiB, or {name} bytes of name"
                );
                return Fault::fail("value-limit", offset, cause);
            }
            into.push(name, &to_nfc(self.value.trim()));
            Ok(())
        })
    }

    pub fn decode(&self, characters: Characters<'a>, out: &mut String) -> Parsed<()> {
        let Characters { raw, offset, is_cdata } = characters;
        if !is_cdata {
            return self.entities.decode(raw, offset, out);
        }
        match raw.bytes().find(|&byte| byte < b' ' && !is_space(byte)) {
            Some(control) => forbidden(control.into(), offset),
            None => {
                out.push_str(&raw.replace("\r\n", " ").replace(['\n', '\r'], " "));
                Ok(())
            }
        }
    }

    /// Reads to the end of the innermost open element, and appends its text to `out`.
    pub fn text_of(&mut self, out: &mut String) -> Parsed<()> {
        let depth = self.depth();
        while self.depth() >= depth {
            match self.next()? {
                Event::Start(tag) => self.attributes(&tag, &mut Record::default())?,
                Event::Text(characters) => self.decode(characters, out)?,
                Event::End => {}
            }
        }
        Ok(())
    }
}

/// What [`Reader::attributes`] does, for a short tag in which nothing needs decoding or can be wrong.
#[inline]
fn plain_attributes(tag: &Tag<'_>, into: &mut Record) -> Option<()> {
    // No more than the limit on attributes fit in this.
    if tag.raw.len() > " a=\"\"".len() * limits::ATTRIBUTES_IN_TAG {
        return None;
    }
    into.clear();
    let is_ascii = tag.raw.is_ascii();
    let mut attributes = PlainAttributes::new(tag.raw, 1 + tag.full_name.len());
    let mut seen = 0;
    for (name, value) in attributes.by_ref() {
        let value = trimmed(&tag.raw[value]);
        let is_repeated = seen & name_bit(name) != 0 && into.get(name).is_some();
        if is_repeated || !(is_ascii || unicode_normalization::is_nfc(value)) {
            return None;
        }
        seen |= name_bit(name);
        into.push(name, value);
    }
    matches!(attributes.rest(), ">" | "/>").then_some(())
}

/// One bit for each kind of name: most tags then need no search for a repeated one.
fn name_bit(name: &str) -> u64 {
    1 << ((name.len() + 5 * usize::from(name.as_bytes()[0])) % 64)
}

pub(super) fn check_trailing(splitter: &mut Splitter<'_>) -> Parsed<()> {
    loop {
        let offset = splitter.at;
        match splitter.next()? {
            None => return Ok(()),
            Some(Piece::Ignored) => {}
            // DOS ended its files with Ctrl-Z.
            Some(Piece::Text(text)) if text.bytes().all(|b| is_space(b) || b == 0x1A) => {}
            Some(_) => {
                return Fault::fail(
                    "after-root",
                    offset,
                    "there is more after the end of the root element",
                );
            }
        }
    }
}

pub(super) fn too_deep<T>(offset: usize) -> Parsed<T> {
    Fault::fail(
        "depth-limit",
        offset,
        format!("elements nest past the depth limit of {}", limits::NESTING),
    )
}

pub(super) fn mismatch<T>(offset: usize, found: &str, open: Option<&str>) -> Parsed<T> {
    Fault::fail(
        "mismatched-tag",
        offset,
        format!("found </{found}> where </{}> was expected", open.unwrap_or("")),
    )
}

pub(super) fn unclosed<T>(text: &str, open: Option<&str>) -> Parsed<T> {
    let cause = format!("the file ends inside <{}>; it may be cut off", open.unwrap_or(""));
    Fault::fail("cut-off", text.trim_end().len(), cause)
}
