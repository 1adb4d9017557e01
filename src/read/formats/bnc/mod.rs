//! The BNC's XML Edition and BNC Baby.

mod cache;
mod header;
mod key;
mod plain;

use std::iter::once;

pub(crate) use cache::Cache;
use cache::{CachedPiece, Lookahead};
use plain::PlainToken;

use super::token::{self, AttributeLimit};
use crate::corpus::schemes::elements::plain_name;
use crate::corpus::{Batch, Flags, Record, Text, WORD};
use crate::markup::{Event, Fault, Node, Parsed, Reader, Tag, is_blank};
use crate::text::fold::to_nfc;

/// Reads a `bncDoc`. Without a cache, every token takes the general path.
pub(crate) fn read(
    reader: &mut Reader<'_>,
    batch: &mut Batch,
    mut cache: Option<&mut Cache>,
    faults: &mut Vec<Fault>,
) -> Parsed<()> {
    let mut attributes = Record::default();
    let (mut header, mut kind) = (Node::default(), None);
    let mut text = Text::default();
    let attribute_limit = AttributeLimit::new(&batch.types);
    loop {
        match reader.next()? {
            Event::Start(tag) if reader.depth() == 1 => {
                reader.attributes(&tag, &mut attributes)?;
                text.id = attributes.get("xml:id").or(attributes.get("id")).unwrap_or("").into();
            }
            Event::Start(tag) if tag.name() == "teiHeader" => header = Node::read(reader, &tag)?,
            Event::Start(tag) => {
                reader.attributes(&tag, &mut attributes)?;
                kind.get_or_insert((tag.name(), attributes.clone()));
                Body::new(batch, cache.as_deref_mut(), attribute_limit).read(reader, &tag)?;
            }
            Event::Text(characters) => reader.decode(characters, &mut String::new())?,
            Event::End => break,
        }
    }
    let (element, attributes) = kind.unwrap_or_else(|| {
        faults.push(Fault::warning("no-text-element", 0, "the file has no <wtext> or <stext>"));
        Default::default()
    });
    text.metadata = header::metadata(&header, element, &attributes);
    text.speakers = header::speakers(&header);
    batch.push_text(text);
    Ok(())
}

struct Body<'b> {
    batch: &'b mut Batch,
    cache: Option<&'b mut Cache>,
    attribute_limit: AttributeLimit,
    open: Vec<usize>,
    attributes: Record,
    content: String,
}

impl<'b> Body<'b> {
    fn new(
        batch: &'b mut Batch,
        cache: Option<&'b mut Cache>,
        attribute_limit: AttributeLimit,
    ) -> Body<'b> {
        let (attributes, content) = Default::default();
        Body { batch, cache, attribute_limit, open: Vec::new(), attributes, content }
    }

    /// Reads the element that `outermost` has just started.
    fn read<'a>(mut self, reader: &mut Reader<'a>, outermost: &Tag<'a>) -> Parsed<()> {
        self.start(reader, outermost)?;
        let mut lookahead = Lookahead::default();
        while !self.open.is_empty() {
            if reader.can_start_element() && self.read_known(reader, &mut lookahead) {
                continue;
            }
            match reader.next()? {
                Event::Start(tag) => self.start(reader, &tag)?,
                Event::End => self.end(),
                // Words carry their own spaces, so a line break between them is only layout.
                Event::Text(layout)
                    if is_blank(layout.raw) && layout.raw.contains(['\n', '\r']) => {}
                Event::Text(characters) => {
                    self.content.clear();
                    reader.decode(characters, &mut self.content)?;
                    self.batch.push_filler(&to_nfc(&self.content), self.open.len());
                }
            }
        }
        Ok(())
    }

    /// The fast path: reads known tokens, and then one known tag or plain token.
    /// Returns false at anything else.
    #[inline]
    fn read_known(&mut self, reader: &mut Reader<'_>, lookahead: &mut Lookahead) -> bool {
        let Some(cache) = &mut self.cache else { return false };
        let (offset, mut meaning, mut length) = lookahead.read_tokens(
            cache,
            reader.document(),
            reader.offset(),
            &mut self.batch.tokens,
        );
        reader.advance_to(offset);
        if meaning == CachedPiece::Unknown {
            if reader.leave() {
                self.end();
                return true;
            }
            (meaning, length) = cache.get(&reader.document()[offset..]);
        }
        match meaning {
            CachedPiece::Token(type_id) => {
                self.batch.tokens.push(type_id);
                reader.advance_to(offset + length);
            }
            CachedPiece::Start(tag) => {
                self.open.push(self.batch.open_region(tag, self.open.len()));
                reader.enter(length);
            }
            CachedPiece::Unknown => {
                let Some(PlainToken { flags, values, length }) = PlainToken::read(reader.rest())
                else {
                    return false;
                };
                let (markup, types) = (reader.rest().as_bytes(), &mut self.batch.types);
                let type_id = cache.learn_token(markup, length, types, flags, values.into_iter());
                self.batch.tokens.push(type_id);
                reader.advance_to(offset + length);
            }
        }
        true
    }

    fn start<'a>(&mut self, reader: &mut Reader<'a>, tag: &Tag<'a>) -> Parsed<()> {
        let name = tag.name();
        if matches!(name, "w" | "c" | "pc") {
            return self.token(reader, tag);
        }
        let unresolved = reader.unresolved_uses();
        reader.attributes(tag, &mut self.attributes)?;
        let id = self.batch.intern_tag(plain_name(name), self.attributes.packed());
        if let Some(cache) = self.cache.as_mut().filter(|_| reader.unresolved_uses() == unresolved)
        {
            cache.insert(&reader.document()[tag.offset..], tag.raw.len(), CachedPiece::Start(id));
        }
        self.open.push(self.batch.open_region(id, self.open.len()));
        Ok(())
    }

    fn end(&mut self) {
        if let Some(innermost) = self.open.pop() {
            self.batch.close_region(innermost);
        }
    }

    /// The general path, for a new token that is not in the plain shape.
    fn token<'a>(&mut self, reader: &mut Reader<'a>, tag: &Tag<'a>) -> Parsed<()> {
        let unresolved = reader.unresolved_uses();
        reader.attributes(tag, &mut self.attributes)?;
        self.content.clear();
        reader.text_of(&mut self.content)?;
        let word = to_nfc(self.content.trim());
        token::check_lengths(&word, &self.attributes, tag.offset)?;

        let is_mark = tag.name() != "w";
        let (space_before, space_after) = token::spacing(&self.content);
        let flags = Flags::new(is_mark, space_before, space_after);
        let given = self.attributes.iter().filter(|&(name, _)| {
            token::is_kept(name) && !(is_mark && matches!(name, "hw" | "pos"))
        });
        let implied = [("hw", word.as_ref()), ("pos", "STOP")].into_iter().filter(|_| is_mark);
        let values = once((WORD, word.as_ref())).chain(given).chain(implied);

        // An unknown entity has to be met again in the next file, to be reported there too.
        let is_reusable = reader.unresolved_uses() == unresolved
            && self.attributes.iter().all(|(name, _)| token::is_kept(name));
        let (markup, types) = (&reader.document()[tag.offset..], &mut self.batch.types);
        let length = reader.offset() - tag.offset;
        let type_id = match self.cache.as_mut().filter(|_| is_reusable) {
            Some(cache) => cache.learn_token(markup, length, types, flags, values),
            None => types.intern(flags, values),
        };
        self.batch.tokens.push(type_id);
        self.attribute_limit.check(&self.batch.types, tag.offset)
    }
}
