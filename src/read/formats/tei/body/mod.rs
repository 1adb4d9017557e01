//! The content of a TEI text: its elements, by their roles, into streams of tokens.

mod asides;
mod fast_path;
mod levels;
mod word;

pub(crate) use fast_path::Cache;

use super::File;
use super::choice::Choice;
use super::header::stated_language;
use super::stream::Stream;
use crate::corpus::Record;
use crate::corpus::schemes::elements::{self, Role, SPEECH, plain_name};
use crate::markup::{Event, Node, Parsed, Reader, Tag, is_blank};
use crate::text::language::Language;
use crate::text::mending::Joining;
use crate::text::spelling::WORD_BREAK;
use asides::Aside;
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
    /// The language that the edition's division states, or else the `body`.
    pub edition_language: Option<String>,
    has_met_edition: bool,
    /// How many `expan` are open.
    expansions: usize,
    /// The unknown elements of the running text, each with its place among that stream's regions.
    unknown: Vec<(&'a str, usize)>,
    open: Vec<Open<'a>>,
    /// The streams that open asides have interrupted, each with that aside.
    interrupted: Vec<(Stream, Aside<'a>)>,
    finished: Vec<Option<(Stream, Aside<'a>)>>,
}

struct Open<'a> {
    /// The TEI element that it is read as; empty if it is foreign.
    name: &'a str,
    written_name: &'a str,
    /// Whether it is the division that holds a critical apparatus.
    is_apparatus: bool,
    role: Role,
    region: usize,
    choice: Option<Choice>,
    outer_language: Language,
    /// The `who` of the `annotationBlock` that it is.
    speaker: Option<String>,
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
            edition_language: None,
            has_met_edition: false,
            expansions: 0,
            unknown: Vec::new(),
            open: Vec::new(),
            interrupted: Vec::new(),
            finished: Vec::new(),
        }
    }

    /// Reads the element that `outermost` has just started, as one called `name`.
    pub fn read(
        &mut self,
        reader: &mut Reader<'a>,
        outermost: &Tag<'a>,
        name: &'a str,
    ) -> Parsed<()> {
        reader.attributes(outermost, &mut self.attributes)?;
        self.file.namespaces.enter(outermost, &self.attributes, reader.depth());
        self.open_element(reader, outermost, plain_name(name), Role::Block, "")?;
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
            match reader.next()? {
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

    /// Reads the attributes of the tag that has just started. Returns the name of the TEI element
    /// that it is to be read as, or `None` if it is foreign.
    fn identify(&mut self, reader: &mut Reader<'a>, tag: &Tag<'a>) -> Parsed<Option<&'a str>> {
        let treated = self.file.treatments.element_for(reader, tag)?;
        reader.attributes(tag, &mut self.attributes)?;
        let is_foreign = self.file.namespaces.enter(tag, &self.attributes, reader.depth());
        Ok(treated.or((!is_foreign).then(|| plain_name(tag.name()))))
    }

    fn start(&mut self, reader: &mut Reader<'a>, tag: &Tag<'a>, parent: &'a str) -> Parsed<()> {
        let name = self.identify(reader, tag)?;
        let choice = self.open.last_mut().and_then(|innermost| innermost.choice.as_mut());
        if tag.name() == "include" || choice.is_some_and(|choice| !choice.takes(name.unwrap_or("")))
        {
            return self.file.leave_out(reader, tag);
        }
        let Some(name) = name else { return self.open_foreign(tag) };
        match name {
            "w" | "pc" | "c" => return self.read_token(reader, tag, name),
            // Deeper down, it is an example that the text quotes.
            "header" | "teiHeader" if self.open.len() == 1 => {
                self.header = Some(Node::read(reader, tag)?);
                return Ok(());
            }
            "linkGrp" => self.stream.links.get_or_insert_default().open_group(&self.attributes),
            "link" if parent == "linkGrp" => {
                self.stream.links.get_or_insert_default().add(&self.attributes, tag.offset)
            }
            // A list of the cast is part of the text, and also says who its speakers are.
            "listPerson" if self.open.iter().all(|open| open.name != name) => {
                self.file.people.learn(&Node::read(&mut reader.clone(), tag)?);
            }
            _ => {}
        }
        match self.role_of(name, parent) {
            Role::Unread => self.file.leave_out(reader, tag),
            role => self.open_element(reader, tag, name, role, parent),
        }
    }

    fn role_of(&self, name: &str, parent: &str) -> Role {
        // An abbreviation that nobody has expanded is its letters and its mark.
        if name == "am" && parent == "abbr" && self.expansions == 0 {
            return Role::Inline;
        }
        // A blank that the stone or the letter above forced on the scribe may be inside a word.
        let is_forced = |kind| matches!(kind, "ascender" | "descender" | "defect" | "binding-hole");
        if name == "space" && self.attributes.get("type").is_some_and(is_forced) {
            return Role::Inline;
        }
        elements::role(name, parent)
    }

    /// Whether the `app` that has just started stands apart from the words that it is about.
    fn points_into_text(&self) -> bool {
        let is_apart =
            |open: &Open<'_>| matches!(open.name, "back" | "listApp") || open.is_apparatus;
        self.attributes.get("from").is_some()
            || self.open.iter().any(|open| open.name == "listApp")
            || (self.attributes.get("loc").is_some() && self.open.iter().any(is_apart))
    }

    /// Notes that the region at `place` is that of an element which bncx does not know, unless one
    /// of the same name is open around it.
    fn note_unknown(&mut self, tag: &Tag<'a>, place: usize) {
        let is_in_running_text = self.interrupted.is_empty() && !tag.is_empty();
        if is_in_running_text && self.open.iter().all(|open| open.written_name != tag.full_name) {
            self.unknown.push((tag.full_name, place));
        }
    }

    /// Gives an utterance the speaker of the block around it, and a joint speech its usual form.
    fn complete_speaker(&mut self) {
        // In ISO transcripts, the block around an utterance names its speaker.
        if let Some(who) = self.open.iter().rev().find_map(|open| open.speaker.as_deref()) {
            self.attributes.offer("who", who);
        }
        if let Some(who) = self.attributes.get("who")
            && self.file.people.are_listed_in(who)
        {
            let pointers = Vec::from_iter(who.split_whitespace().map(|id| format!("#{id}")));
            self.attributes.set("who", &pointers.join(" "));
        }
    }

    /// Opens an element of another namespace. It keeps a prefix where its name alone would be taken for one of TEI's.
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
        self.note_unknown(tag, region);
        self.open.push(Open {
            name: "",
            written_name: tag.full_name,
            is_apparatus: false,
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
        name: &'a str,
        role: Role,
        parent: &'a str,
    ) -> Parsed<()> {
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
            && let Some(language) = stated_language(&self.attributes)
        {
            self.change_language(Language::of_tag(language))?;
        }
        if SPEECH.contains(&name) {
            self.complete_speaker();
        }
        let kind = if name == "div" { self.attributes.get("type").unwrap_or("") } else { "" };
        let is_edition = matches!(kind, "edition" | "transcription");
        if (is_edition || name == "body") && !self.has_met_edition {
            self.has_met_edition = is_edition;
            self.edition_language = stated_language(&self.attributes)
                .map(String::from)
                .or(self.edition_language.take());
        }
        let is_apparatus = kind == "apparatus";
        self.expansions += usize::from(name == "expan");
        let speaker = (name == "annotationBlock")
            .then(|| self.attributes.get("who"))
            .flatten()
            .map(str::to_owned);
        let stored = self.file.batch.intern_tag(name, self.attributes.packed());
        let region = self.stream.open(stored, matches!(role, Role::Inline | Role::Phrase));
        if role == Role::Spaced && name != "s" && !elements::is_known(name) {
            self.note_unknown(tag, region);
        }
        let choice = if name == "app" && self.points_into_text() {
            Some(Choice::of_none())
        } else {
            Choice::ahead(reader, name, self.file.treatments)?
        };
        self.open.push(Open {
            name,
            role,
            region,
            written_name: tag.full_name,
            is_apparatus,
            choice,
            outer_language,
            speaker,
        });
        Ok(())
    }

    fn close_element(&mut self) -> Parsed<()> {
        let Some(Open { name, role, region, outer_language, .. }) = self.open.pop() else {
            return Ok(());
        };
        self.expansions -= usize::from(name == "expan");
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
            // A line of a manuscript may end in the middle of a word.
            Role::VerseLine if name == "line" => self.stream.break_line(false),
            Role::Spaced | Role::VerseLine => self.stream.pending.separate(' '),
            Role::Field | Role::Block => {
                // Some files start a new paragraph on each page, and a figure may stand at its top.
                let word_goes_on = match self.stream.pending.joining {
                    Joining::Stated { .. } => {
                        matches!(name, "p" | "ab" | "lg" | "figure" | "zone" | "surface")
                    }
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
}
