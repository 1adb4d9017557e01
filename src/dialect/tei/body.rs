//! The content of a TEI text, tagged or not.

use std::iter::once;

use super::plain::Pending;
use super::{element_name, note_unread};
use crate::corpus::fold::to_nfc;
use crate::corpus::{Batch, Flags, Record, WORD};
use crate::dialect::token::{self, AttributeLimit};
use crate::markup::{Event, Fault, Node, Outcome, Reader, Tag, is_blank};

/// Elements that may start or end in the middle of a word.
#[rustfmt::skip]
const INLINE: &[&str] = &[
    "hi", "emph", "g", "supplied", "unclear", "damage", "add", "subst", "surplus", "restore",
    "choice", "corr", "sic", "reg", "orig", "expan", "abbr", "ex", "am", "app", "lem", "rdg",
    "anchor", "handShift", "m",
];

/// Elements around words, which part them but add no space that the source lacks.
#[rustfmt::skip]
const PHRASES: &[&str] = &[
    "name", "persName", "placeName", "orgName", "rs", "seg", "span", "foreign", "title", "term",
    "q", "quote", "said", "ref", "date", "num", "mentioned", "soCalled", "distinct", "phr", "cl",
    "ruby", "rb", "rt", "trunc", "mw", "gloss", "del",
];

const PREFERRED_READINGS: &[&str] = &["corr", "reg", "expan", "lem"];

pub(super) struct Body<'b> {
    batch: &'b mut Batch,
    faults: &'b mut Vec<Fault>,
    attribute_limit: AttributeLimit,
    is_tagged: bool,
    open: Vec<Open>,
    pending: Pending,
    space_due: bool,
    /// Layout is dropped up to the next character or token.
    is_joining: bool,
    attributes: Record,
}

struct Open {
    region: usize,
    joint: Joint,
    choice: Option<Choice>,
}

/// What an element's start and end do to the text around them.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Joint {
    Inline,
    Phrase,
    Block,
}

/// Picks one of the alternatives in a `choice` or `app`.
struct Choice {
    children_to_skip: Option<usize>,
}

impl Choice {
    fn ahead(reader: &Reader<'_>, name: &str) -> Outcome<Option<Choice>> {
        if !matches!(name, "choice" | "app") {
            return Ok(None);
        }
        let (mut ahead, mut children) = (reader.clone(), 0);
        while ahead.depth() >= reader.depth() {
            if let Event::Start(child) = ahead.next()?
                && ahead.depth() == reader.depth() + 1
            {
                if PREFERRED_READINGS.contains(&child.name()) {
                    return Ok(Some(Choice { children_to_skip: Some(children) }));
                }
                children += 1;
            }
        }
        Ok(Some(Choice { children_to_skip: Some(0) }))
    }

    /// Called for each child in turn.
    fn takes_next(&mut self) -> bool {
        let is_taken = self.children_to_skip == Some(0);
        self.children_to_skip = self.children_to_skip.and_then(|left| left.checked_sub(1));
        is_taken
    }
}

impl<'b> Body<'b> {
    pub fn new(
        batch: &'b mut Batch,
        faults: &'b mut Vec<Fault>,
        attribute_limit: AttributeLimit,
        is_tagged: bool,
    ) -> Body<'b> {
        let (open, pending, attributes) = Default::default();
        let (space_due, is_joining) = (false, false);
        Body {
            batch,
            faults,
            attribute_limit,
            is_tagged,
            open,
            pending,
            space_due,
            is_joining,
            attributes,
        }
    }

    /// Reads the element that `outermost` has just started. False if an untagged text has a `w`.
    pub fn read<'a>(
        mut self,
        reader: &mut Reader<'a>,
        outermost: &Tag<'a>,
        header: &mut Node<'a>,
    ) -> Outcome<bool> {
        self.open_element(reader, outermost)?;
        while let Some(innermost) = self.open.last_mut() {
            match reader.next()? {
                Event::Start(tag) => match tag.name() {
                    _ if innermost.choice.as_mut().is_some_and(|choice| !choice.takes_next()) => {
                        reader.skip(&tag)?;
                    }
                    "w" if !self.is_tagged => return Ok(false),
                    "w" | "pc" | "c" => self.token(reader, &tag)?,
                    // Deeper down, it is an example that the text quotes.
                    "header" | "teiHeader" if self.open.len() == 1 => {
                        *header = Node::read(reader, &tag)?;
                    }
                    "binaryObject" | "include" => {
                        note_unread(&tag, self.faults);
                        reader.skip(&tag)?;
                    }
                    _ => self.open_element(reader, &tag)?,
                },
                Event::Text(layout) if innermost.choice.is_some() && is_blank(layout.raw) => {}
                Event::Text(characters) => {
                    let known = self.pending.text.len();
                    if known == 0 {
                        self.pending.offset = characters.offset;
                    }
                    reader.decode(characters, &mut self.pending.text)?;
                    self.take_characters(known);
                }
                Event::End => self.close_element()?,
            }
        }
        self.flush()?;
        Ok(true)
    }

    /// Deals with the pending text from `known` on.
    fn take_characters(&mut self, known: usize) {
        let text = &mut self.pending.text;
        if self.is_joining {
            let layout = text[known..].len() - text[known..].trim_start().len();
            text.drain(known..known + layout);
            self.is_joining = text.len() == known;
        }
        if self.is_tagged {
            if text.trim().is_empty() {
                self.space_due |= !text.is_empty();
            } else {
                let space = if std::mem::take(&mut self.space_due) { " " } else { "" };
                self.batch.push_filler(&format!("{space}{}", to_nfc(text)), self.open.len());
            }
            text.clear();
        }
    }

    fn flush(&mut self) -> Outcome<()> {
        self.pending.flush(self.batch, &mut self.space_due)
    }

    fn meet(&mut self, joint: Joint) -> Outcome<()> {
        if joint != Joint::Inline {
            self.flush()?;
        }
        self.space_due |= joint == Joint::Block;
        Ok(())
    }

    fn open_element<'a>(&mut self, reader: &mut Reader<'a>, tag: &Tag<'a>) -> Outcome<()> {
        let name = element_name(tag.name());
        reader.attributes(tag, &mut self.attributes)?;
        let joint = match name {
            _ if self.attributes.get("break") == Some("no") => {
                self.pending.trim_end();
                self.is_joining = true;
                Joint::Inline
            }
            _ if INLINE.contains(&name) => Joint::Inline,
            _ if PHRASES.contains(&name) => Joint::Phrase,
            _ => Joint::Block,
        };
        self.meet(joint)?;
        let id = self.batch.intern_tag(name, self.attributes.packed());
        let region = self.batch.open_region(id, self.open.len());
        if joint == Joint::Inline && !self.is_tagged {
            self.pending.mark_edge(region, true);
        }
        self.open.push(Open { region, joint, choice: Choice::ahead(reader, name)? });
        Ok(())
    }

    fn close_element(&mut self) -> Outcome<()> {
        let Some(Open { region, joint, .. }) = self.open.pop() else { return Ok(()) };
        self.meet(joint)?;
        if joint == Joint::Inline && !self.is_tagged {
            self.pending.mark_edge(region, false);
        } else {
            self.batch.close_region(region);
        }
        Ok(())
    }

    fn token<'a>(&mut self, reader: &mut Reader<'a>, tag: &Tag<'a>) -> Outcome<()> {
        self.flush()?;
        reader.attributes(tag, &mut self.attributes)?;
        let mut content = String::new();
        read_word(reader, tag, &mut content)?;
        let word = to_nfc(content.trim());
        if tag.name() == "c" && word.is_empty() && !content.is_empty() {
            self.space_due = true;
            return Ok(());
        }
        token::check_lengths(&word, &self.attributes, tag.offset)?;

        let join = self.attributes.get("join");
        let (before, after) = token::spacing(&content);
        let before = (self.space_due || before) && !matches!(join, Some("left" | "both"));
        self.is_joining = matches!(join, Some("right" | "both"));
        self.space_due = after && !self.is_joining;
        // Spoken BNC2014 tags its punctuation as words.
        let is_mark = tag.name() != "w" || self.attributes.get("class") == Some("STOP");
        let has_lemma = self.attributes.get("lemma").is_some();
        let given = self.attributes.iter().filter_map(|(name, value)| match name {
            _ if !self.is_tagged || !token::is_kept(name) => None,
            "hw" if has_lemma => None,
            "lemma" => Some(("hw", value)),
            _ => Some((name, value)),
        });
        let values = once((WORD, word.as_ref())).chain(given);
        let type_id = self.batch.types.intern(Flags::new(is_mark, before, false), values);
        self.batch.tokens.push(type_id);
        self.attribute_limit.check(&self.batch.types, tag.offset)
    }
}

/// Appends the text of the element that `tag` has just started, with one reading of each choice.
fn read_word<'a>(reader: &mut Reader<'a>, tag: &Tag<'a>, out: &mut String) -> Outcome<()> {
    let mut choice = Choice::ahead(reader, tag.name())?;
    let mut attributes = Record::default();
    loop {
        match reader.next()? {
            Event::Start(child) if choice.as_mut().is_some_and(|choice| !choice.takes_next()) => {
                reader.skip(&child)?;
            }
            Event::Start(child) => {
                reader.attributes(&child, &mut attributes)?;
                if attributes.get("break") == Some("no") {
                    out.truncate(out.trim_end().len());
                }
                read_word(reader, &child, out)?;
            }
            // Layout between the parts of a word is no part of it.
            Event::Text(layout)
                if is_blank(layout.raw)
                    && layout.raw.contains(['\n', '\r'])
                    && tag.name() != "c" => {}
            Event::Text(characters) if attributes.get("break") == Some("no") => {
                let mut rest = String::new();
                reader.decode(characters, &mut rest)?;
                out.push_str(rest.trim_start());
            }
            Event::Text(characters) => reader.decode(characters, out)?,
            Event::End => return Ok(()),
        }
    }
}
