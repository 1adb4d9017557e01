//! A tagged token: a `w`, `pc` or `c`, with all that is inside it.

use std::iter::once;
use std::ops::Range;

use super::Body;
use super::levels::Levels;
use crate::corpus::schemes::elements::{Role, SPELLING_LEVELS};
use crate::corpus::{Flags, Record, WORD, contraction, provenance, several};
use crate::markup::{Event, Parsed, Reader, Tag, is_blank};
use crate::read::formats::tei::choice::Choice;
use crate::read::formats::untagged::cased;
use crate::read::formats::{features, token};
use crate::text::hyphens::HYPHENS;
use crate::text::mending::MendedText;
use crate::text::spelling;
use crate::text::words::letters;

/// Kept from token to token for the sake of its buffers.
#[derive(Default)]
pub(super) struct Word {
    content: MendedText,
    attributes: Record,
    /// The attributes of each `w` inside it.
    inner: Vec<Record>,
    /// Whether one of those has content, and so is a part of the word and no word of a contraction.
    has_spelt_parts: bool,
    /// The bounds in `content` of each `c` that is a mark, with its attributes.
    marks: Vec<(Range<usize>, Record)>,
    levels: Levels,
    /// The level of spelling that is being read into `content`.
    open_level: Option<&'static str>,
}

/// A token's attributes under their names in the index.
fn kept<'a>(
    attributes: impl Iterator<Item = (&'a str, &'a str)> + Clone,
) -> impl Iterator<Item = (&'a str, &'a str)> + Clone {
    let has_lemma = attributes.clone().any(|(name, _)| name == "lemma");
    attributes.filter_map(move |(name, value)| match name {
        _ if !token::is_kept(name) => None,
        "hw" if has_lemma => None,
        "lemma" => Some(("hw", value)),
        _ => Some((name, value)),
    })
}

/// Tokens within a word's content, each with its attributes.
type Marks<'w> = Vec<(Range<usize>, &'w Record)>;

impl Word {
    /// The marks at the start of the content, the bounds of the word itself, and the marks at the end.
    fn split_at_marks(&self) -> (Marks<'_>, Range<usize>, Marks<'_>) {
        let text = self.content.text.as_str();
        let (mut before, mut own, mut after) = (Vec::new(), 0..text.len(), Vec::new());
        if self.marks.is_empty() || is_mark(text) {
            return (before, own, after);
        }
        // A hyphen that was dropped at a line's end has left its bounds behind.
        let marks =
            self.marks.iter().filter(|(bounds, _)| text.get(bounds.clone()).is_some_and(is_mark));
        let is_space = |gap: Range<usize>| text.get(gap).is_some_and(|gap| gap.trim().is_empty());
        for (bounds, attributes) in marks.clone() {
            if !is_space(own.start..bounds.start) {
                break;
            }
            before.push((own.start..bounds.end, attributes));
            own.start = bounds.end;
        }
        for (bounds, attributes) in marks.rev() {
            if bounds.start < own.start || !is_space(bounds.end..own.end) {
                break;
            }
            after.push((bounds.start..own.end, attributes));
            own.end = bounds.start;
        }
        after.reverse();
        (before, own, after)
    }

    /// The values of the inner words that the outer one lacks.
    fn inherited(&self) -> Record {
        let mut values: Vec<(&str, Vec<&str>)> = Vec::new();
        let is_lacking = |name| {
            !kept(self.attributes.iter()).any(|(own, value)| own == name && !value.is_empty())
        };
        for (name, value) in self.inner.iter().flat_map(|inner| kept(inner.iter())) {
            match values.iter().position(|(known, _)| *known == name) {
                Some(at) => values[at].1.push(value),
                // One more than the limit, so that the limit is what refuses the file.
                None if name != "join"
                    && is_lacking(name)
                    && values.len() <= crate::corpus::limits::TOKEN_ATTRIBUTES =>
                {
                    values.push((name, vec![value]))
                }
                None => {}
            }
        }
        let mut inherited = Record::default();
        for (name, values) in values {
            let joined = several::join(values);
            inherited.push(name, &joined.replace(several::SEPARATOR, "|"));
            if joined.contains(several::SEPARATOR) {
                inherited.push(&several::column_for(name), &joined);
            }
        }
        inherited
    }
}

impl<'a> Body<'_, 'a> {
    /// Reads the token that `tag` has just started, and whose attributes are the current ones.
    /// `name` is `w`, `pc` or `c`.
    pub(super) fn read_token(
        &mut self,
        reader: &mut Reader<'a>,
        tag: &Tag<'a>,
        name: &'a str,
    ) -> Parsed<()> {
        let mut word = std::mem::take(&mut self.word);
        word.content.clear();
        word.inner.clear();
        word.has_spelt_parts = false;
        word.marks.clear();
        std::mem::swap(&mut word.attributes, &mut self.attributes);
        self.read_inside(reader, name, &mut word)?;
        if !word.levels.is_empty() {
            self.choose_level(&mut word);
        }
        if !self.take_as_characters(&word, name, tag) {
            self.push_with_marks(&word, name, tag.offset)?;
        }
        self.word = word;
        Ok(())
    }

    /// A `c` that is no mark, and a hyphen that may break a word, are only characters of the text.
    fn take_as_characters(&mut self, word: &Word, name: &str, tag: &Tag<'a>) -> bool {
        let content = word.content.text.as_str();
        let force = word.attributes.get("force");
        let is_letter = name == "c" && content.contains(char::is_alphanumeric);
        let is_space = name == "c" && content.trim().is_empty();
        let is_hyphen = name != "w"
            && self.stream.pending.ends_in_letter()
            && (force == Some("weak") || kept(word.attributes.iter()).next().is_none())
            && content.strip_prefix([HYPHENS[0], HYPHENS[1], HYPHENS[2], '¬', '\u{AD}'])
                == Some("");
        if !(is_letter || is_space || is_hyphen) {
            return false;
        }
        let region = is_letter.then(|| {
            self.stream.open(self.file.batch.intern_tag("c", word.attributes.packed()), true)
        });
        self.stream.push_text(content, tag.offset, &mut self.file.hyphens);
        self.stream.pending.has_weak_hyphen = is_hyphen && force == Some("weak");
        if let Some(region) = region {
            self.stream.close(region);
        }
        true
    }

    /// Makes the most edited level of spelling the word's content, and each level an attribute.
    fn choose_level(&mut self, word: &mut Word) {
        let levels = std::mem::take(&mut word.levels);
        let spellings = levels.spellings(&word.content.text);
        for (level, own) in levels.parts().filter(|&(level, _)| level != spellings[0].0) {
            self.file.tally(provenance::LETTERS_LEFT_OUT, level, letters(own));
        }
        if spellings.len() > 1 {
            for (level, spelling) in &spellings {
                word.attributes.offer(level, &spelling::of_tagged_token(spelling.trim()));
            }
        }
        word.content.text.clone_from(&spellings[0].1);
        word.marks.clear();
    }

    /// Adds the word, and each mark at its edges as a token of its own.
    fn push_with_marks(&mut self, word: &Word, name: &str, offset: usize) -> Parsed<()> {
        let content = word.content.text.as_str();
        let (before, own, after) = word.split_at_marks();
        let is_mark = name != "w";
        for (bounds, attributes) in before {
            self.push_token(&content[bounds], attributes, &Record::default(), true, offset)?;
        }
        if (2..=contraction::MOST_WORDS).contains(&word.inner.len()) && !word.has_spelt_parts {
            self.push_contraction(&content[own], word, offset)?;
        } else {
            let inherited =
                if word.inner.is_empty() { Record::default() } else { word.inherited() };
            self.push_token(&content[own], &word.attributes, &inherited, is_mark, offset)?;
        }
        for (bounds, attributes) in after {
            self.push_token(&content[bounds], attributes, &Record::default(), true, offset)?;
        }
        Ok(())
    }

    /// Adds the empty `w` elements inside `word` as tokens. Each also has what the outer one says of
    /// them all, and its form is its `norm`, or else its lemma.
    fn push_contraction(&mut self, content: &str, word: &Word, offset: usize) -> Parsed<()> {
        let written = spelling::of_tagged_token(content.trim());
        let form_of = |inner: &'_ Record| {
            ["norm", "orig", "lemma"]
                .iter()
                .find_map(|name| inner.get(name))
                .unwrap_or(&written)
                .trim()
                .to_owned()
        };
        let forms = Vec::from_iter(word.inner.iter().map(form_of));
        let added =
            contraction::attributes(&written, &Vec::from_iter(forms.iter().map(String::as_str)));
        let (has_space_before, has_space_after) = token::spacing(content);
        let join = word.attributes.get("join").unwrap_or("");
        for (at, inner) in word.inner.iter().enumerate() {
            let (is_first, is_last) = (at == 0, at + 1 == forms.len());
            let mut attributes = inner.clone();
            for (name, value) in word.attributes.iter().filter(|&(name, _)| token::is_kept(name)) {
                attributes.offer(name, value);
            }
            let joins_left = is_first && matches!(join, "left" | "both");
            let joins_right = is_last && matches!(join, "right" | "both");
            attributes.set(
                "join",
                if joins_left {
                    "left"
                } else if joins_right {
                    "right"
                } else {
                    ""
                },
            );
            let space = |is_due: bool| if is_due { " " } else { "" };
            let spaced = [
                space(is_first && has_space_before),
                &forms[at],
                space(is_last && has_space_after),
            ];
            self.push_token(&spaced.concat(), &attributes, &added[at], false, offset)?;
        }
        Ok(())
    }

    fn push_token(
        &mut self,
        content: &str,
        attributes: &Record,
        inherited: &Record,
        is_mark: bool,
        offset: usize,
    ) -> Parsed<()> {
        self.flush()?;
        let form = spelling::of_tagged_token(content.trim());
        token::check_lengths(&form, attributes, offset)?;
        token::check_lengths("", inherited, offset)?;
        let join = attributes.get("join");
        let (before, after) = token::spacing(content);
        let before = (self.stream.take_space() || before) && !matches!(join, Some("left" | "both"));
        // Spoken BNC2014 tags its punctuation as words.
        let is_mark = is_mark || attributes.get("class") == Some("STOP");
        let flags = [&form, attributes.get("lemma").unwrap_or("")]
            .iter()
            .fold(Flags::new(is_mark, before, false), |flags, text| {
                cased(flags, self.language, text)
            });
        let from_msd = features::from_msd(attributes.iter());
        let values = once((WORD, form.as_ref()))
            .chain(kept(attributes.iter()))
            .chain(inherited.iter())
            .chain(from_msd.iter().filter(|(name, _)| inherited.get(name).is_none()));
        let type_id = self.file.batch.types.intern(flags, values);
        self.stream.push_token(type_id, after, matches!(join, Some("right" | "both")));
        if self.file.has_links {
            self.stream.name_last_token(attributes.get("xml:id").or(attributes.get("id")));
        }
        self.file.attribute_limit.check(&self.file.batch.types, offset)
    }

    /// Reads to the end of an element called `name` that is, or is inside, the token.
    fn read_inside(
        &mut self,
        reader: &mut Reader<'a>,
        name: &'a str,
        word: &mut Word,
    ) -> Parsed<()> {
        let mut choice = Choice::ahead(reader, name, self.file.treatments)?;
        let has_only_elements = choice.is_some() || name == "subst";
        loop {
            match reader.next()? {
                Event::Start(child) => {
                    let known_as = self.identify(reader, &child)?;
                    let own = known_as.unwrap_or(child.name());
                    let is_taken = choice.as_mut().is_none_or(|choice| choice.takes(own));
                    let level = SPELLING_LEVELS.into_iter().find(|&level| level == own);
                    let may_be_level =
                        matches!(name, "w" | "pc" | "choice") && word.open_level.is_none();
                    match level {
                        Some(level)
                            if may_be_level
                                && (is_taken
                                    || choice.as_ref().is_some_and(Choice::is_of_levels)) =>
                        {
                            self.read_level(reader, level, word)?;
                        }
                        _ if is_taken => self.read_child(reader, &child, known_as, name, word)?,
                        _ => self.file.leave_out(reader, &child)?,
                    }
                }
                // Layout between the parts of a word is no part of it.
                Event::Text(layout)
                    if is_blank(layout.raw)
                        && (has_only_elements
                            || (layout.raw.contains(['\n', '\r']) && name != "c")) => {}
                Event::Text(characters) => {
                    self.characters.clear();
                    reader.decode(characters, &mut self.characters)?;
                    word.content.push(&self.characters, &mut self.file.hyphens);
                }
                Event::End => return Ok(()),
            }
        }
    }

    /// Reads one level's spelling of the word, or of a part of it, apart from the word's content.
    fn read_level(
        &mut self,
        reader: &mut Reader<'a>,
        level: &'static str,
        word: &mut Word,
    ) -> Parsed<()> {
        let shared = std::mem::take(&mut word.content);
        word.open_level = Some(level);
        self.read_inside(reader, level, word)?;
        word.open_level = None;
        let own = std::mem::replace(&mut word.content, shared);
        word.content.joining = own.joining;
        word.levels.add(level, word.content.text.len(), own.text);
        Ok(())
    }

    /// `name` is the TEI element that `child` is read as, unless it is foreign.
    fn read_child(
        &mut self,
        reader: &mut Reader<'a>,
        child: &Tag<'a>,
        name: Option<&'a str>,
        parent: &'a str,
        word: &mut Word,
    ) -> Parsed<()> {
        let Some(name) = name else { return self.read_inside(reader, child.name(), word) };
        // A level that copies the source has its abbreviation marks too.
        let is_copied = name == "am" && matches!(word.open_level, Some("facs" | "pal"));
        match self.role_of(name, parent) {
            role @ (Role::Aside | Role::UnsearchedAside) if !is_copied => {
                let depth = self.open_depth();
                self.open_element(reader, child, name, role, parent)?;
                return self.read_to_depth(reader, depth);
            }
            Role::Unread => return self.file.leave_out(reader, child),
            _ if super::is_inside_word(&self.attributes) => word.content.break_in_word(),
            Role::Break if !word.content.plain_break() => word.content.break_in_word(),
            _ if name == "w" => word.inner.push(self.attributes.clone()),
            _ => {}
        }
        let start = word.content.text.len();
        let character = (name == "c").then(|| self.attributes.clone());
        self.expansions += usize::from(name == "expan");
        self.read_inside(reader, name, word)?;
        self.expansions -= usize::from(name == "expan");
        word.has_spelt_parts |= name == "w" && word.content.text.len() > start;
        word.content.has_weak_hyphen |=
            name == "pc" && self.attributes.get("force") == Some("weak");
        if let Some(attributes) = character
            && word.content.text.get(start..).is_some_and(is_mark)
        {
            word.marks.push((start..word.content.text.len(), attributes));
        }
        Ok(())
    }
}

/// Whether `text` is punctuation, and neither a letter nor an accent.
fn is_mark(text: &str) -> bool {
    let is_in_word =
        |c: char| c.is_alphanumeric() || unicode_normalization::char::is_combining_mark(c);
    !text.trim().is_empty() && !text.contains(is_in_word)
}
