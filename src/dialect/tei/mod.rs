//! TEI in all its generations: finds the texts of a document, and their headers.

mod body;
mod header;
mod plain;

pub(super) use header::year_in;

use super::bnc2014;
use super::token::AttributeLimit;
use crate::corpus::{Batch, Record, Text};
use crate::input::Source;
use crate::markup::{Event, Fault, Node, Outcome, Reader, Tag};
use body::Body;

/// Whether an element outside any text is the start of one. A fragment may start lower than `text`.
pub(super) fn starts_content(name: &str) -> bool {
    matches!(element_name(name), "text" | "group" | "front" | "body" | "back" | "div")
}

/// Numbered divisions are all `div`.
pub(super) fn element_name(name: &str) -> &str {
    match name.as_bytes() {
        [b'd', b'i', b'v', b'0'..=b'7'] => "div",
        _ => name,
    }
}

pub(super) fn read<'a>(
    reader: &mut Reader<'a>,
    batch: &mut Batch,
    source: &Source,
    faults: &mut Vec<Fault>,
) -> Outcome<()> {
    let attribute_limit = AttributeLimit::new(&batch.types);
    let mut document =
        Document { batch, source, faults, attribute_limit, people: Default::default() };
    match reader.next()? {
        Event::Start(root) => document.read_holder(reader, &root, &Record::default()),
        Event::End | Event::Text(_) => Fault::fail(reader.offset(), "expected the root element"),
    }
}

struct Document<'d> {
    batch: &'d mut Batch,
    source: &'d Source,
    faults: &'d mut Vec<Fault>,
    attribute_limit: AttributeLimit,
    people: header::People,
}

impl Document<'_> {
    /// Reads the root, a `TEI` or a `teiCorpus`. Each that has content of its own is one text.
    fn read_holder<'a>(
        &mut self,
        reader: &mut Reader<'a>,
        holder: &Tag<'a>,
        inherited: &Record,
    ) -> Outcome<()> {
        let mut attributes = Record::default();
        reader.attributes(holder, &mut attributes)?;
        let id = attributes.get("xml:id").or(attributes.get("id")).unwrap_or("");
        let mut text = Text { id: id.to_owned(), ..Text::default() };
        let mut header = Node::default();
        let mut heritage = header::heritage(&header, &attributes, inherited);
        let mut has_content = false;
        let depth = reader.depth();
        if starts_content(holder.name()) {
            has_content = true;
            self.read_content(reader, holder, &mut header)?;
        }
        while reader.depth() >= depth {
            let tag = match reader.next()? {
                Event::Start(tag) => tag,
                Event::Text(characters) => {
                    reader.decode(characters, &mut String::new())?;
                    continue;
                }
                Event::End => continue,
            };
            match tag.name() {
                "teiHeader" | "header" | "HEADER" => {
                    header = Node::read(reader, &tag)?;
                    self.people.learn(&header);
                    heritage = header::heritage(&header, &attributes, inherited);
                }
                "TEI" | "TEI.2" | "tei" | "teiCorpus" | "teiCorpus.2" => {
                    if std::mem::take(&mut has_content) {
                        self.finish(std::mem::take(&mut text), &header, &attributes, inherited);
                    }
                    self.read_holder(reader, &tag, &heritage)?;
                }
                name if starts_content(name) || name == "TEXT" => {
                    has_content = true;
                    self.read_content(reader, &tag, &mut header)?;
                }
                "facsimile" | "standOff" | "sourceDoc" | "include" => {
                    note_unread(&tag, self.faults);
                    reader.skip(&tag)?;
                }
                _ => reader.attributes(&tag, &mut Record::default())?,
            }
        }
        if has_content {
            if holder.name() == "text" {
                bnc2014::describe(&mut text, &header, self.source, self.faults);
            }
            self.finish(text, &header, &attributes, inherited);
        }
        Ok(())
    }

    fn read_content<'a>(
        &mut self,
        reader: &mut Reader<'a>,
        tag: &Tag<'a>,
        header: &mut Node<'a>,
    ) -> Outcome<()> {
        // A text is taken to be untagged until its first `w`, and then read again.
        let (start, mark) = (reader.clone(), self.batch.mark());
        for is_tagged in [false, true] {
            let body = Body::new(self.batch, self.faults, self.attribute_limit, is_tagged);
            if body.read(reader, tag, header)? {
                break;
            }
            *reader = start.clone();
            self.batch.roll_back(mark);
        }
        Ok(())
    }

    fn finish(
        &mut self,
        mut text: Text,
        header: &Node<'_>,
        attributes: &Record,
        inherited: &Record,
    ) {
        header::describe(&mut text.metadata, header, attributes, inherited);
        if text.speakers.is_empty() {
            text.speakers = self.people.speaking_in(self.batch);
        }
        self.batch.push_text(text);
    }
}

/// Warns, once for each kind, of an element whose text the user may expect to find.
fn note_unread(tag: &Tag<'_>, faults: &mut Vec<Fault>) {
    let cause = match tag.name() {
        "include" => "xi:include is not followed; index the file that it names as well",
        "sourceDoc" => "<sourceDoc> is not read; only <text> is",
        _ => return,
    };
    if !faults.iter().any(|fault| fault.cause == cause) {
        faults.push(Fault::warning(tag.offset, cause));
    }
}
