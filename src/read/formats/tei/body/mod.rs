//! The content of a TEI text: its elements, by their roles, into streams of tokens.

mod fast_path;
mod word;

use std::collections::VecDeque;

pub(crate) use fast_path::Cache;

use super::File;
use super::choice::Choice;
use super::stream::Stream;
use crate::corpus::schemes::elements::{self, Role, plain_name};
use crate::corpus::{ANCHOR, ASIDE, Record, Region, Span, provenance};
use crate::markup::{Event, Node, Parsed, Reader, Tag, is_blank};
use crate::text::language::Language;
use crate::text::mending::Joining;
use crate::text::spelling::WORD_BREAK;
use fast_path::Candidate;
use word::Word;

pub(super) struct Body<'b, 'a> {
    pub file: &'b mut File<'a>,
    /// The running text, or the innermost aside that is open.
    stream: Stream,
    language: Language,
    /// The attributes of the last start tag.
    attributes: Record,
    characters: String,
    word: Word,
    candidates: Vec<Candidate<'a>>,
    /// A header that stood inside the text, as Spoken BNC2014's does.
    pub header: Option<Node<'a>>,
    open: Vec<Open<'a>>,
    /// The streams that open asides have interrupted, each with that aside.
    interrupted: Vec<(Stream, Aside<'a>)>,
    finished: Vec<Option<(Stream, Aside<'a>)>>,
}

struct Open<'a> {
    name: &'a str,
    role: Role,
    region: usize,
    choice: Option<Choice>,
    outer_language: Language,
    /// The `who` of the `annotationBlock` that it is.
    speaker: Option<String>,
}

struct Aside<'a> {
    element: &'a str,
    /// The elements that a query must name one of. Empty if it is always searched.
    found_by: String,
    /// The element that keeps it from being searched: its own, or one around it.
    hidden_by: &'a str,
}

/// Whether the attributes of a break say that it parts no word.
fn is_inside_word(attributes: &Record) -> bool {
    attributes.iter().any(|pair| matches!(pair, ("break", "no") | ("type", "inWord" | "worddiv")))
}

impl<'b, 'a> Body<'b, 'a> {
    pub fn new(file: &'b mut File<'a>, language: Language) -> Body<'b, 'a> {
        Body {
            file,
            stream: Stream::default(),
            language,
            attributes: Record::default(),
            characters: String::new(),
            word: Word::default(),
            candidates: Vec::new(),
            header: None,
            open: Vec::new(),
            interrupted: Vec::new(),
            finished: Vec::new(),
        }
    }

    /// Reads the element that `outermost` has just started.
    pub fn read(&mut self, reader: &mut Reader<'a>, outermost: &Tag<'a>) -> Parsed<()> {
        reader.attributes(outermost, &mut self.attributes)?;
        self.file.namespaces.enter(outermost, &self.attributes, reader.depth());
        self.open_element(reader, outermost, Role::Block, "")?;
        self.read_to_depth(reader, 0)
    }

    fn open_depth(&self) -> usize {
        self.open.len()
    }

    /// Reads until only `depth` elements are open.
    fn read_to_depth(&mut self, reader: &mut Reader<'a>, depth: usize) -> Parsed<()> {
        while let Some(innermost) = self.open[depth..].last() {
            let parent = innermost.name;
            let has_only_elements =
                innermost.choice.is_some() || matches!(parent, "subst" | "ruby");
            if !has_only_elements {
                self.read_plain_tokens(reader)?;
            }
            let choice = self.open.last_mut().and_then(|innermost| innermost.choice.as_mut());
            match reader.next()? {
                Event::Start(tag) if choice.is_some_and(|choice| !choice.takes(tag.name())) => {
                    self.file.leave_out(reader, &tag)?;
                }
                Event::Start(tag) => self.start(reader, &tag, parent)?,
                Event::Text(layout) if has_only_elements && is_blank(layout.raw) => {}
                Event::Text(layout) if layout.raw.starts_with('\n') && is_blank(layout.raw) => {
                    self.stream.push_layout(layout.offset);
                }
                Event::Text(characters) => {
                    self.characters.clear();
                    reader.decode(characters, &mut self.characters)?;
                    self.stream.push_text(
                        &self.characters,
                        characters.offset,
                        &mut self.file.hyphens,
                    );
                }
                Event::End => self.close_element()?,
            }
        }
        Ok(())
    }

    fn start(&mut self, reader: &mut Reader<'a>, tag: &Tag<'a>, parent: &'a str) -> Parsed<()> {
        reader.attributes(tag, &mut self.attributes)?;
        let is_foreign = self.file.namespaces.enter(tag, &self.attributes, reader.depth());
        match plain_name(tag.name()) {
            "include" => self.file.leave_out(reader, tag),
            _ if is_foreign => self.open_foreign(tag),
            "w" | "pc" | "c" => self.read_token(reader, tag),
            // Deeper down, it is an example that the text quotes.
            "header" | "teiHeader" if self.open.len() == 1 => {
                self.header = Some(Node::read(reader, tag)?);
                Ok(())
            }
            name => match elements::role(name, parent) {
                Role::Unread => self.file.leave_out(reader, tag),
                role => self.open_element(reader, tag, role, parent),
            },
        }
    }

    /// It keeps a prefix where its name alone would be taken for one of TEI's.
    fn open_foreign(&mut self, tag: &Tag<'a>) -> Parsed<()> {
        let own = tag.name();
        let name = match elements::listed_role(plain_name(own)).is_some()
            || matches!(own, "s" | "w" | "pc" | "text")
        {
            true if own == tag.full_name => format!("other:{own}"),
            true => tag.full_name.to_owned(),
            false => own.to_owned(),
        };
        self.meet("", Role::Spaced)?;
        let region =
            self.stream.open(self.file.batch.intern_tag(&name, self.attributes.packed()), false);
        self.open.push(Open {
            name: "",
            role: Role::Spaced,
            region,
            choice: None,
            outer_language: self.language,
            speaker: None,
        });
        Ok(())
    }

    fn open_element(
        &mut self,
        reader: &Reader<'a>,
        tag: &Tag<'a>,
        role: Role,
        parent: &'a str,
    ) -> Parsed<()> {
        let name = plain_name(tag.name());
        let role = match role {
            Role::Aside | Role::UnsearchedAside => {
                self.interrupt(name, role, parent);
                role
            }
            _ if (role == Role::Break || tag.is_empty()) && is_inside_word(&self.attributes) => {
                self.stream.break_line(true);
                Role::Inline
            }
            Role::Break => {
                self.stream.break_line(false);
                Role::Inline
            }
            _ => role,
        };
        self.meet(name, role)?;
        let outer_language = self.language;
        if tag.raw.contains("lang")
            && let Some(language) = self.attributes.get("xml:lang").or(self.attributes.get("lang"))
        {
            self.change_language(Language::of_tag(language))?;
        }
        // In ISO transcripts, the block around an utterance names its speaker.
        if name == "u"
            && let Some(who) = self.open.iter().rev().find_map(|open| open.speaker.as_deref())
        {
            self.attributes.offer("who", who);
        }
        let speaker = (name == "annotationBlock")
            .then(|| self.attributes.get("who"))
            .flatten()
            .map(str::to_owned);
        let tag = self.file.batch.intern_tag(name, self.attributes.packed());
        let region = self.stream.open(tag, matches!(role, Role::Inline | Role::Phrase));
        self.open.push(Open {
            name,
            role,
            region,
            choice: Choice::ahead(reader, name)?,
            outer_language,
            speaker,
        });
        Ok(())
    }

    fn close_element(&mut self) -> Parsed<()> {
        let Some(Open { name, role, region, outer_language, .. }) = self.open.pop() else {
            return Ok(());
        };
        self.stream.close(region);
        if matches!(role, Role::Aside | Role::UnsearchedAside) {
            self.flush()?;
            self.language = outer_language;
            self.resume();
            return Ok(());
        }
        self.meet(name, role)?;
        self.change_language(outer_language)
    }

    /// Does what the start or end of an element does to the text around it.
    fn meet(&mut self, name: &str, role: Role) -> Parsed<()> {
        match role {
            Role::Phrase => self.stream.pending.separate(WORD_BREAK),
            Role::Spaced | Role::VerseLine => self.stream.pending.separate(' '),
            Role::Field | Role::Block => {
                // Some files start a new paragraph on each page, and a figure may stand at its top.
                let word_goes_on = match self.stream.pending.joining {
                    Joining::Stated { .. } => matches!(name, "p" | "ab" | "lg" | "figure"),
                    Joining::AfterHyphen => name == "figure",
                    _ => false,
                };
                if !word_goes_on {
                    self.flush()?;
                    self.stream.pending.separate(' ');
                }
            }
            _ => {}
        }
        Ok(())
    }

    fn change_language(&mut self, language: Language) -> Parsed<()> {
        if language != self.language && !self.stream.pending.is_in_broken_word() {
            self.flush()?;
        }
        self.language = language;
        Ok(())
    }

    fn flush(&mut self) -> Parsed<()> {
        self.stream.flush(&mut self.file.batch.types, &mut self.file.cache.words, self.language)
    }

    fn interrupt(&mut self, element: &'a str, role: Role, parent: &str) {
        let (found_by, hidden_by) = match (role, element) {
            (Role::UnsearchedAside, "desc") => (format!("desc {parent}"), element),
            (Role::UnsearchedAside, _) => (element.to_owned(), element),
            _ => self
                .interrupted
                .last()
                .map(|(_, outer)| (outer.found_by.clone(), outer.hidden_by))
                .unwrap_or_default(),
        };
        self.interrupted
            .push((std::mem::take(&mut self.stream), Aside { element, found_by, hidden_by }));
        self.stream.pending.separate(' ');
    }

    fn resume(&mut self) {
        let Some((outer, aside)) = self.interrupted.pop() else { return };
        let mut stream = std::mem::replace(&mut self.stream, outer);
        if stream.tokens.is_empty() {
            return self.stream.absorb(stream);
        }
        let anchor = self.stream.open(self.file.batch.intern_tag(ANCHOR, ""), true);
        self.stream.close(anchor);
        self.stream.asides.push(self.finished.len());
        stream.shrink();
        self.finished.push(Some((stream, aside)));
    }

    /// Adds the running text to the batch, and then the asides, in the order of their anchors.
    pub fn finish(mut self) -> Parsed<()> {
        self.flush()?;
        let running_text = std::mem::take(&mut self.stream);
        self.append(&running_text, 0);
        self.file.tally(provenance::UNTAGGED_WORDS, "", running_text.untagged_words);
        let mut waiting = VecDeque::from(running_text.asides);
        while let Some((stream, aside)) =
            waiting.pop_front().and_then(|number| self.finished[number].take())
        {
            self.attributes.clear();
            self.attributes.push("element", aside.element);
            self.attributes.offer("found_by", &aside.found_by);
            let batch = &mut *self.file.batch;
            let tag = batch.intern_tag(ASIDE, self.attributes.packed());
            let span = Span::new(batch.position(), batch.position() + stream.tokens.len() as u32);
            batch.regions.push(Region { span, tag, depth: 0 });
            let words = stream
                .tokens
                .iter()
                .filter(|&&type_id| !batch.types.flags(type_id).is_punctuation())
                .count() as u64;
            self.append(&stream, 1);
            if aside.found_by.is_empty() {
                self.file.tally(provenance::ASIDE_WORDS, aside.element, words);
                self.file.tally(provenance::UNTAGGED_WORDS, "", stream.untagged_words);
            } else {
                self.file.tally(provenance::UNSEARCHED_WORDS, aside.hidden_by, words);
                self.file.tally(provenance::UNSEARCHED_TOKENS, "", span.len().into());
            }
            waiting.extend(stream.asides);
        }
        Ok(())
    }

    fn append(&mut self, stream: &Stream, depth: u32) {
        let batch = &mut *self.file.batch;
        let start = batch.position();
        batch.tokens.extend(&stream.tokens);
        batch.regions.extend(stream.regions.iter().map(|region| Region {
            span: Span::new(start + region.span.start, start + region.span.end),
            tag: region.tag,
            depth: depth + region.depth,
        }));
    }
}
