//! Splits text at its tags. It knows nothing of nesting.

use memchr::{memchr, memmem};

use super::{Fault, Parsed, PlainAttributes, Tag, name_length, skip_space};
use crate::corpus::limits;

#[derive(Clone, Copy, Debug)]
pub(super) enum Piece<'a> {
    Start(Tag<'a>),
    End(&'a str),
    /// Its references are still to be decoded.
    Text(&'a str),
    CData(&'a str),
    /// A comment or a processing instruction.
    Ignored,
}

#[derive(Clone)]
pub(super) struct Splitter<'a> {
    pub text: &'a str,
    pub at: usize,
    sgml: bool,
    /// In SGML, the offset of the first `<` that looked like a tag's start and was read as text.
    pub first_broken_tag: Option<usize>,
}

impl<'a> Splitter<'a> {
    pub fn new(text: &'a str, at: usize, sgml: bool) -> Splitter<'a> {
        Splitter { text, at, sgml, first_broken_tag: None }
    }

    #[inline]
    pub fn next(&mut self) -> Parsed<Option<Piece<'a>>> {
        let piece = match &self.text.as_bytes()[self.at..] {
            [] => return Ok(None),
            [b'<', b'/', ..] => self.end_tag()?,
            [b'<', b'!' | b'?', ..] => self.declaration()?,
            [b'<', rest @ ..] => match name_length(rest) {
                0 if self.sgml => self.characters(),
                0 if rest.is_empty() => return self.cut_off("a tag"),
                0 => {
                    return Fault::fail(
                        "stray-less-than",
                        self.at,
                        "a `<` that starts no tag; write it as &lt;",
                    );
                }
                length => self.start_tag(length)?,
            },
            _ => self.characters(),
        };
        Ok(Some(piece))
    }

    fn characters(&mut self) -> Piece<'a> {
        let rest = &self.text.as_bytes()[self.at + 1..];
        let length = match rest.first() {
            Some(b'<') => 0,
            _ => memchr(b'<', rest).unwrap_or(rest.len()),
        };
        Piece::Text(self.take(length + 1))
    }

    /// Reads a `<` that starts no whole tag as text, up to the next `<`.
    #[cold]
    fn broken_tag(&mut self) -> Piece<'a> {
        self.first_broken_tag.get_or_insert(self.at);
        self.characters()
    }

    fn start_tag(&mut self, name_length: usize) -> Parsed<Piece<'a>> {
        let (bytes, offset) = (self.text.as_bytes(), self.at);
        if name_length > limits::NAME_BYTES {
            return Fault::fail(
                "name-limit",
                offset,
                format!("a name is past the limit of {} bytes", limits::NAME_BYTES),
            );
        }
        let full_name = &self.text[offset + 1..offset + 1 + name_length];
        let mut plain = PlainAttributes::new(self.text, offset + 1 + name_length);
        plain.by_ref().for_each(drop);
        let (mut quote, mut previous) = (None, 0);
        for (at, &byte) in bytes.iter().enumerate().skip(bytes.len() - plain.rest().len()) {
            match (byte, quote) {
                (b'>', None) => {
                    return Ok(Piece::Start(Tag {
                        raw: self.take(at + 1 - offset),
                        full_name,
                        offset,
                    }));
                }
                (b'<', None) if self.sgml => return Ok(self.broken_tag()),
                (b'<', None) => {
                    return Fault::fail("bad-tag", offset, format!("<{full_name}> lacks its `>`"));
                }
                (b'<', Some(_)) if !self.sgml => {
                    let cause =
                        format!("a `<` in an attribute of <{full_name}>; is a quote missing?");
                    return Fault::fail("bad-attribute", at, cause);
                }
                (b'"' | b'\'', None) if previous == b'=' => quote = Some(byte),
                (_, Some(open)) if byte == open => quote = None,
                _ => {}
            }
            if byte > b' ' {
                previous = byte;
            }
        }
        self.cut_off(&format!("the tag <{full_name}>"))
    }

    fn end_tag(&mut self) -> Parsed<Piece<'a>> {
        let bytes = self.text.as_bytes();
        let name = self.at + 2..self.at + 2 + name_length(&bytes[self.at + 2..]);
        let end = skip_space(bytes, name.end);
        match bytes.get(end) {
            Some(b'>') if self.sgml || !name.is_empty() => {
                self.at = end + 1;
                Ok(Piece::End(&self.text[name]))
            }
            Some(_) if self.sgml => Ok(self.broken_tag()),
            Some(_) => Fault::fail("bad-tag", self.at, "an end tag holds a name and nothing else"),
            None => self.cut_off("an end tag"),
        }
    }

    #[cold]
    fn declaration(&mut self) -> Parsed<Piece<'a>> {
        let rest = &self.text[self.at..];
        if rest.starts_with("<!--") {
            self.between(4, "-->", "a comment")?;
        } else if rest.starts_with("<?") {
            self.pass_instruction(self.sgml)?;
        } else if rest.starts_with("<![CDATA[") {
            return self.between(9, "]]>", "a CDATA section").map(Piece::CData);
        } else if self.sgml && rest.starts_with("<!>") {
            self.at += 3;
        } else if "<![CDATA[".starts_with(rest) || "<!--".starts_with(rest) {
            return self.cut_off("a declaration");
        } else {
            return Fault::fail(
                "bad-declaration",
                self.at,
                "a declaration or marked section is not read here",
            );
        }
        Ok(Piece::Ignored)
    }

    /// SGML ends a processing instruction at `>`, and XML at `?>`. A file that may be either is
    /// taken to use XML's end, unless another instruction or an end tag comes before it.
    pub fn pass_instruction(&mut self, may_be_sgml: bool) -> Parsed<()> {
        let ends_as_xml = || {
            let rest = &self.text.as_bytes()[self.at + 2..];
            let first = rest.windows(2).find(|pair| matches!(*pair, b"?>" | b"<?" | b"</"));
            first == Some(b"?>")
        };
        let end = if !may_be_sgml || ends_as_xml() { "?>" } else { ">" };
        self.between(2, end, "a processing instruction").map(drop)
    }

    /// Passes an opening of `opening` bytes and all up to `closing`, and returns what lies between.
    pub fn between(&mut self, opening: usize, closing: &str, what: &str) -> Parsed<&'a str> {
        let rest = &self.text[self.at + opening..];
        let Some(length) = memmem::find(rest.as_bytes(), closing.as_bytes()) else {
            return self.cut_off(what);
        };
        self.at += opening + length + closing.len();
        Ok(&rest[..length])
    }

    fn take(&mut self, length: usize) -> &'a str {
        self.at += length;
        &self.text[self.at - length..self.at]
    }

    pub fn cut_off<T>(&self, what: &str) -> Parsed<T> {
        Fault::fail("cut-off", self.at, format!("the file ends inside {what}; it may be cut off"))
    }
}
