//! TEI in all its generations: finds the texts of a document, and their headers.
//!
//! `body` walks a text's elements by their roles in `corpus/schemes/elements.rs`. Plain text waits
//! in a `stream` until the rules of `text/` can split it. Tagged tokens are read by `body/word.rs`,
//! or by `body/fast_path.rs` if they are plain.

mod body;
mod boundaries;
mod choice;
mod copies;
mod header;
mod links;
mod namespaces;
mod speakers;
mod stream;

use std::collections::BTreeMap;

pub(super) use body::Cache;
pub(super) use boundaries::Documents;

use super::token::AttributeLimit;
use super::{bnc2014, untagged};
use crate::corpus::schemes::elements::{self, Role};
use crate::corpus::{Batch, Checkpoint, Record, Text, provenance};
use crate::markup::{Event, Fault, Node, Parsed, Reader, Tag};
use crate::read::format::Input;
use crate::read::metadata::people::People;
use crate::read::treatments::Treatments;
use crate::text::hyphens::Hyphens;
use crate::text::language::Language;
use crate::text::words::letters;
use body::Body;
use header::{Description, Inherited};
use namespaces::Namespaces;

/// Whether an element outside any text is the start of one. A fragment may start lower than `text`.
pub(crate) fn starts_content(name: &str) -> bool {
    matches!(elements::plain_name(name), "text" | "group" | "front" | "body" | "back" | "div")
        || is_source(name)
}

/// Whether an element holds a transcription of a source, page by page.
fn is_source(name: &str) -> bool {
    matches!(name, "sourceDoc" | "surfaceGrp" | "surface")
}

/// Some files put their paragraphs or utterances beside the header, with no `text` around them.
fn is_content(name: &str) -> bool {
    starts_content(name) || name == "TEXT" || elements::listed_role(name) == Some(Role::Block)
}

/// Whether an element holds a header and a text, or more of its like. The last three are DeReKo's.
pub(crate) fn is_holder(name: &str) -> bool {
    matches!(
        name,
        "TEI" | "TEI.2" | "tei" | "teiCorpus" | "teiCorpus.2" | "idsCorpus" | "idsDoc" | "idsText"
    )
}

/// Returns whether the document names other files that hold its texts.
pub(super) fn read<'a>(
    mut reader: Reader<'a>,
    cache: &'a mut Cache,
    batch: &'a mut Batch,
    input: Input<'a>,
    treatments: &'a Treatments,
    faults: &'a mut Vec<Fault>,
) -> Parsed<bool> {
    let has_links = memchr::memmem::find(input.text.as_bytes(), b"linkGrp").is_some();
    let mut file = File {
        attribute_limit: AttributeLimit::new(&batch.types),
        start: batch.mark(),
        is_in_repeat: input.repeated > 0,
        cache,
        batch,
        input,
        treatments,
        faults,
        people: People::default(),
        hyphens: Hyphens::default(),
        namespaces: Namespaces::default(),
        sums: BTreeMap::new(),
        warned_of: Vec::new(),
        has_includes: false,
        has_links,
    };
    file.read_root(&mut reader)?;
    reader.finish().map(|()| file.has_includes)
}

/// What lasts from one text of a document to the next.
struct File<'a> {
    cache: &'a mut Cache,
    batch: &'a mut Batch,
    input: Input<'a>,
    treatments: &'a Treatments,
    /// The batch before this file.
    start: Checkpoint,
    /// Whether the reader is still in the headers that an earlier piece of the file has had.
    is_in_repeat: bool,
    faults: &'a mut Vec<Fault>,
    attribute_limit: AttributeLimit,
    people: People,
    hyphens: Hyphens,
    namespaces: Namespaces,
    /// The numbers for the provenance of the next text to end, by key and element.
    sums: BTreeMap<(&'static str, &'a str), u64>,
    warned_of: Vec<&'a str>,
    has_includes: bool,
    /// Whether the file may have dependency trees, for which its tokens' ids are needed.
    has_links: bool,
}

impl<'a> File<'a> {
    fn read_root(&mut self, reader: &mut Reader<'a>) -> Parsed<()> {
        match reader.next()? {
            Event::Start(root) => self.read_document(reader, &root, &Inherited::default())?,
            Event::End | Event::Text(_) => {
                return Fault::fail("not-markup", reader.offset(), "expected the root element");
            }
        }
        // What was left out after the last text is on that text's account.
        if let Some(last) = self.batch.texts[self.start.texts..].last_mut() {
            write_sums(&mut self.sums, &mut last.provenance);
        }
        Ok(())
    }

    /// Reads a holder, and once more if its own spellings show that a hyphen was wrongly dropped.
    fn read_document(
        &mut self,
        reader: &mut Reader<'a>,
        holder: &Tag<'a>,
        corpus: &Inherited,
    ) -> Parsed<()> {
        if self.is_in_repeat && holder.offset >= self.input.repeated {
            self.is_in_repeat = false;
            self.batch.roll_back(self.start);
            self.sums.clear();
        }
        let (start, mark, sums) = (reader.clone(), self.batch.mark(), self.sums.clone());
        let (faults, warnings) = (self.faults.len(), self.warned_of.len());
        let outer_hyphens = std::mem::take(&mut self.hyphens);
        self.read_holder(reader, holder, corpus)?;
        if self.hyphens.reconsider(|| untagged::spellings(self.batch, mark.tokens)) {
            *reader = start;
            self.batch.roll_back(mark);
            self.sums = sums;
            self.faults.truncate(faults);
            self.warned_of.truncate(warnings);
            self.is_in_repeat = holder.offset < self.input.repeated;
            self.read_holder(reader, holder, corpus)?;
        }
        self.hyphens = outer_hyphens;
        Ok(())
    }

    /// Reads the root, a `TEI` or a `teiCorpus`. Each that has content of its own is one text.
    fn read_holder(
        &mut self,
        reader: &mut Reader<'a>,
        holder: &Tag<'a>,
        corpus: &Inherited,
    ) -> Parsed<()> {
        let mut about = Description::new(holder.name(), corpus);
        reader.attributes(holder, &mut about.attributes)?;
        let depth = reader.depth();
        self.namespaces.enter(holder, &about.attributes, depth);
        let mut next = starts_content(holder.name()).then_some(*holder);
        about.content_start = Some(reader.clone());
        let mut has_content = false;
        while let Some(tag) = self.next_start(reader, next.take(), depth)? {
            match tag.name() {
                name if is_holder(name) => {
                    if std::mem::take(&mut has_content) {
                        self.finish(&about);
                    }
                    self.read_document(reader, &tag, &about.for_members())?;
                }
                _ if self.content_name(reader, &tag, &mut about)?.is_some() => {
                    has_content = true;
                    next = self.read_content(reader, &tag, depth, &mut about)?;
                }
                _ => self.read_beside_content(reader, &tag, &mut about)?,
            }
        }
        if has_content {
            self.finish(&about);
        }
        Ok(())
    }

    /// The name to read `tag` by, if it starts content of the holder that `about` describes.
    fn content_name(
        &self,
        reader: &mut Reader<'a>,
        tag: &Tag<'a>,
        about: &mut Description<'a>,
    ) -> Parsed<Option<&'a str>> {
        let name = self.treatments.element_for(reader, tag)?.unwrap_or(tag.name());
        // An edition may have its source beside its text, which would count each word twice.
        if is_source(name) && !is_source(about.root) {
            if let Some(start) = about.content_start.take() {
                about.has_edited_text = has_edited_text(start)?;
            }
            return Ok((!about.has_edited_text).then_some(name));
        }
        Ok(is_content(name).then_some(name))
    }

    fn read_beside_content(
        &mut self,
        reader: &mut Reader<'a>,
        tag: &Tag<'a>,
        about: &mut Description<'a>,
    ) -> Parsed<()> {
        match tag.name() {
            "teiHeader" | "idsHeader" | "header" | "HEADER" => {
                about.set_header(Node::read(reader, tag)?);
                self.people.learn(&about.header);
            }
            "standOff" => self.read_stand_off(reader, tag, about)?,
            name if is_source(name) || elements::listed_role(name) == Some(Role::Unread) => {
                self.leave_out(reader, tag)?
            }
            _ => {
                let mut attributes = Record::default();
                reader.attributes(tag, &mut attributes)?;
                self.namespaces.enter(tag, &attributes, reader.depth());
            }
        }
        Ok(())
    }

    /// The `waiting` start tag, or else the next one inside the element at `depth`.
    fn next_start(
        &mut self,
        reader: &mut Reader<'a>,
        waiting: Option<Tag<'a>>,
        depth: usize,
    ) -> Parsed<Option<Tag<'a>>> {
        while waiting.is_none() && reader.depth() >= depth {
            match reader.next()? {
                Event::Start(tag) => return Ok(Some(tag)),
                Event::Text(characters) => {
                    let mut stray = String::new();
                    reader.decode(characters, &mut stray)?;
                    self.tally(provenance::LETTERS_LEFT_OUT, "outside text", letters(&stray));
                }
                Event::End => {}
            }
        }
        Ok(waiting)
    }

    /// Reads `first` and the rest of its holder, or up to another holder, whose start tag it returns.
    fn read_content(
        &mut self,
        reader: &mut Reader<'a>,
        first: &Tag<'a>,
        depth: usize,
        about: &mut Description<'a>,
    ) -> Parsed<Option<Tag<'a>>> {
        reader.attributes(first, &mut about.text_attributes)?;
        let language = self.input.settings.language_of_next(self.batch, about.language().0);
        let language = Language::of_tag(language);
        let mut body = Body::new(self, language);
        let mut next = Some(*first);
        while let Some(tag) = next.filter(|tag| !is_holder(tag.name())) {
            if let Some(name) = body.file.content_name(reader, &tag, about)? {
                body.read(reader, &tag, name)?;
            } else {
                body.file.read_beside_content(reader, &tag, about)?;
            }
            next = body.file.next_start(reader, None, depth)?;
        }
        if let Some(header) = body.header.take() {
            body.file.people.learn(&header);
            about.set_header(header);
        }
        about.edition_language = body.edition_language.take().unwrap_or_default();
        body.finish()?;
        Ok(next)
    }

    /// Only its lists of events and persons are read: the rest may be larger than the text.
    fn read_stand_off(
        &mut self,
        reader: &mut Reader<'a>,
        tag: &Tag<'a>,
        about: &mut Description<'a>,
    ) -> Parsed<()> {
        reader.attributes(tag, &mut Record::default())?;
        let depth = reader.depth();
        while let Some(child) = self.next_start(reader, None, depth)? {
            let mut text = String::new();
            if matches!(child.name(), "listEvent" | "listPerson" | "listOrg") {
                let list = Node::read(reader, &child)?;
                list.append_all_text(&mut text);
                self.people.learn(&list);
                about.events.extend((child.name() == "listEvent").then_some(list));
            } else {
                reader.attributes(&child, &mut Record::default())?;
                reader.text_of(&mut text)?;
            }
            self.tally(provenance::LETTERS_LEFT_OUT, "standOff", letters(&text));
        }
        Ok(())
    }

    /// Passes the element that `tag` has just started, and puts its letters on the account.
    fn leave_out(&mut self, reader: &mut Reader<'a>, tag: &Tag<'a>) -> Parsed<()> {
        let mut attributes = Record::default();
        let mut text = String::new();
        reader.attributes(tag, &mut attributes)?;
        reader.text_of(&mut text)?;
        self.tally(provenance::LETTERS_LEFT_OUT, tag.name(), letters(&text));
        self.has_includes |= tag.name() == "include";
        let cause = match tag.name() {
            "include"
                if !self
                    .input
                    .settings
                    .neighbours
                    .has_file(attributes.get("href").unwrap_or("")) =>
            {
                "xi:include is not followed; index the file that it names as well"
            }
            "sourceDoc" => "<sourceDoc> is not read, since the document has a <text> too",
            _ => return Ok(()),
        };
        if !self.warned_of.contains(&tag.name()) {
            self.warned_of.push(tag.name());
            self.faults.push(Fault::warning("unread-element", tag.offset, cause));
        }
        Ok(())
    }

    fn tally(&mut self, key: &'static str, element: &'a str, number: u64) {
        if number > 0 {
            *self.sums.entry((key, element)).or_default() += number;
        }
    }

    fn finish(&mut self, about: &Description<'_>) {
        let mut text = Text { id: about.id(), ..Text::default() };
        if about.root == "text" {
            let speaking = self.batch.speaker_ids(self.batch.regions_of_next_text());
            bnc2014::describe(&mut text, &about.header, &speaking, self.input.source, self.faults);
        }
        about.describe(&mut text);
        if text.speakers.is_empty() {
            self.find_speakers(&mut text);
        }
        copies::note_copy(self.batch, &mut text);
        write_sums(&mut self.sums, &mut text.provenance);
        self.batch.push_text(text);
    }
}

/// Whether the holder that `reader` has just entered has a letter in content other than a source.
fn has_edited_text(mut reader: Reader<'_>) -> Parsed<bool> {
    let depth = reader.depth();
    let mut is_in_text = false;
    while reader.depth() >= depth {
        match reader.next()? {
            Event::Start(tag) if reader.depth() == depth + 1 => {
                is_in_text = is_content(tag.name()) && !is_source(tag.name());
            }
            Event::Text(text) if is_in_text && reader.depth() > depth && letters(text.raw) > 0 => {
                return Ok(true);
            }
            _ => {}
        }
    }
    Ok(false)
}

fn write_sums(sums: &mut BTreeMap<(&str, &str), u64>, provenance: &mut Record) {
    for ((key, element), number) in std::mem::take(sums) {
        provenance.push(&format!("{key}{element}"), &number.to_string());
    }
}
