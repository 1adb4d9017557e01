//! A tagged token: a `w`, `pc` or `c`, with all that is inside it.

use std::iter::once;

use super::Body;
use crate::corpus::schemes::elements::{self, Role};
use crate::corpus::{Flags, Record, WORD, several};
use crate::markup::{Event, Parsed, Reader, Tag, is_blank};
use crate::read::formats::tei::choice::Choice;
use crate::read::formats::token;
use crate::read::formats::untagged::cased;
use crate::text::hyphens::HYPHENS;
use crate::text::mending::MendedText;
use crate::text::spelling;

/// Kept from token to token for the sake of its buffers.
#[derive(Default)]
pub(super) struct Word {
    content: MendedText,
    attributes: Record,
    /// The attributes of each `w` inside it.
    inner: Vec<Record>,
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

impl Word {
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
    pub(super) fn read_token(&mut self, reader: &mut Reader<'a>, tag: &Tag<'a>) -> Parsed<()> {
        let mut word = std::mem::take(&mut self.word);
        word.content.clear();
        word.inner.clear();
        std::mem::swap(&mut word.attributes, &mut self.attributes);
        self.read_inside(reader, tag.name(), &mut word)?;
        if !self.take_as_characters(&word, tag) {
            self.push_token(&word, tag)?;
        }
        self.word = word;
        Ok(())
    }

    /// A `c` that is no mark, and a hyphen that may break a word, are only characters of the text.
    fn take_as_characters(&mut self, word: &Word, tag: &Tag<'a>) -> bool {
        let content = word.content.text.as_str();
        let force = word.attributes.get("force");
        let is_letter = tag.name() == "c" && content.contains(char::is_alphanumeric);
        let is_space = tag.name() == "c" && content.trim().is_empty();
        let is_hyphen = tag.name() != "w"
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

    fn push_token(&mut self, word: &Word, tag: &Tag<'a>) -> Parsed<()> {
        self.flush()?;
        let form = spelling::of_tagged_token(word.content.text.trim());
        let inherited = if word.inner.is_empty() { Record::default() } else { word.inherited() };
        token::check_lengths(&form, &word.attributes, tag.offset)?;
        token::check_lengths("", &inherited, tag.offset)?;
        let join = word.attributes.get("join");
        let (before, after) = token::spacing(&word.content.text);
        let before = (self.stream.take_space() || before) && !matches!(join, Some("left" | "both"));
        // Spoken BNC2014 tags its punctuation as words.
        let is_mark = tag.name() != "w" || word.attributes.get("class") == Some("STOP");
        let flags = [&form, word.attributes.get("lemma").unwrap_or("")]
            .iter()
            .fold(Flags::new(is_mark, before, false), |flags, text| {
                cased(flags, self.language, text)
            });
        let values =
            once((WORD, form.as_ref())).chain(kept(word.attributes.iter())).chain(inherited.iter());
        let type_id = self.file.batch.types.intern(flags, values);
        self.stream.push_token(type_id, after, matches!(join, Some("right" | "both")));
        self.file.attribute_limit.check(&self.file.batch.types, tag.offset)
    }

    /// Reads to the end of an element called `name` that is, or is inside, the token.
    fn read_inside(
        &mut self,
        reader: &mut Reader<'a>,
        name: &'a str,
        word: &mut Word,
    ) -> Parsed<()> {
        let mut choice = Choice::ahead(reader, name)?;
        let has_only_elements = choice.is_some() || name == "subst";
        loop {
            match reader.next()? {
                Event::Start(child)
                    if choice.as_mut().is_some_and(|choice| !choice.takes(child.name())) =>
                {
                    self.file.leave_out(reader, &child)?;
                }
                Event::Start(child) => self.read_child(reader, &child, name, word)?,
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

    fn read_child(
        &mut self,
        reader: &mut Reader<'a>,
        child: &Tag<'a>,
        parent: &'a str,
        word: &mut Word,
    ) -> Parsed<()> {
        reader.attributes(child, &mut self.attributes)?;
        let is_foreign = self.file.namespaces.enter(child, &self.attributes, reader.depth());
        match elements::role(child.name(), parent) {
            _ if is_foreign => {}
            role @ (Role::Aside | Role::UnsearchedAside) => {
                let depth = self.open_depth();
                self.open_element(reader, child, role, parent)?;
                return self.read_to_depth(reader, depth);
            }
            Role::Unread => return self.file.leave_out(reader, child),
            _ if super::is_inside_word(&self.attributes) => word.content.break_in_word(),
            Role::Break if !word.content.plain_break() => word.content.break_in_word(),
            _ if child.name() == "w" => word.inner.push(self.attributes.clone()),
            _ => {}
        }
        self.read_inside(reader, child.name(), word)?;
        word.content.has_weak_hyphen |=
            child.name() == "pc" && self.attributes.get("force") == Some("weak");
        Ok(())
    }
}
