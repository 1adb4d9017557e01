//! What stands before the root element: the XML declaration and the document type.

use std::borrow::Cow;
use std::collections::HashMap;

use super::entities::{Declared, Entities, character_named, reference_name};
use super::splitter::{Piece, Splitter};
use super::{Fault, Parsed, Tag, is_space, name_length};

pub(crate) struct Prolog<'a> {
    pub root: Tag<'a>,
    pub declares_xml: bool,
    pub(super) entities: Entities<'a>,
}

impl<'a> Prolog<'a> {
    pub fn parse(text: &'a str) -> Parsed<Prolog<'a>> {
        let mut splitter = Splitter::new(text, 0, true);
        let mut declared = HashMap::new();
        let mut declares_xml = false;
        loop {
            let rest = text[splitter.at..].trim_start_matches([' ', '\n', '\r', '\t', '\u{FEFF}']);
            splitter.at = text.len() - rest.len();
            let offset = splitter.at;
            declares_xml |= rest.starts_with("<?xml");
            if starts_with_keyword(rest, "<!DOCTYPE") {
                read_doctype(&mut splitter, &mut declared, !declares_xml)?;
            } else if declares_xml && rest.starts_with("<?") {
                splitter.pass_instruction(false)?;
            } else {
                match splitter.next()? {
                    Some(Piece::Start(root)) => {
                        let entities = Entities::new(declared, text.len());
                        return Ok(Prolog { root, declares_xml, entities });
                    }
                    Some(Piece::Ignored) => {}
                    Some(_) => {
                        return Fault::fail(
                            "not-markup",
                            offset,
                            "expected a tag; this is not XML or SGML",
                        );
                    }
                    None if text.is_empty() => {
                        return Fault::fail("empty-file", 0, "the file is empty");
                    }
                    None => return Fault::fail("not-markup", offset, "the file holds no element"),
                }
            }
        }
    }

    pub fn declares_entities(&self) -> bool {
        self.entities.any_declared()
    }

    /// Whether one of its own entities holds tags.
    pub fn declares_markup(&self) -> bool {
        self.entities.any_with_tags()
    }

    /// One warning for each entity that was left as it is written.
    pub fn unresolved_entities(&self) -> Vec<Fault> {
        self.entities.warnings()
    }
}

fn starts_with_keyword(text: &str, keyword: &str) -> bool {
    text.get(..keyword.len()).is_some_and(|start| start.eq_ignore_ascii_case(keyword))
}

fn read_doctype<'a>(
    splitter: &mut Splitter<'a>,
    declared: &mut HashMap<&'a str, Declared<'a>>,
    may_be_sgml: bool,
) -> Parsed<()> {
    splitter.at += 2;
    if read_words(splitter)?.1 == b'>' {
        return Ok(());
    }
    loop {
        let rest = &splitter.text[splitter.at..];
        match rest.chars().next() {
            None => return splitter.cut_off("the document type"),
            Some(']') => {
                splitter.at += 1;
                return read_words(splitter).map(drop);
            }
            _ if rest.starts_with("<!--") => _ = splitter.between(4, "-->", "a comment")?,
            _ if rest.starts_with("<![") => _ = splitter.between(3, "]]>", "a marked section")?,
            _ if rest.starts_with("<?") => splitter.pass_instruction(may_be_sgml)?,
            _ if rest.starts_with("<!") => {
                splitter.at += 2;
                if let Some((name, entity)) = entity(&read_words(splitter)?.0) {
                    // The first declaration is the one that binds.
                    declared.entry(name).or_insert(entity);
                }
            }
            Some(other) => splitter.at += other.len_utf8(),
        }
    }
}

/// The words of a declaration, literals with their opening quote, and the `>` or `[` after them.
fn read_words<'a>(splitter: &mut Splitter<'a>) -> Parsed<(Vec<&'a str>, u8)> {
    let mut words = Vec::new();
    // In a group of names, `--` is a name and starts no comment.
    let mut is_in_group = false;
    loop {
        let (text, start) = (splitter.text, splitter.at);
        let rest = &text.as_bytes()[start..];
        let word = match rest {
            [] => return splitter.cut_off("the document type"),
            [end @ (b'>' | b'['), ..] => {
                splitter.at += 1;
                return Ok((words, *end));
            }
            [b'-', b'-', ..] if !is_in_group => {
                splitter.between(2, "--", "a comment").map(|_| "")?
            }
            [b'"' | b'\'', ..] => {
                splitter.between(1, &text[start..=start], "a quoted value")?;
                &text[start..splitter.at - 1]
            }
            [first, ..] => {
                is_in_group = *first == b'(' || (is_in_group && *first != b')');
                splitter.at += name_length(rest).max(1);
                if is_space(*first) { "" } else { &text[start..splitter.at] }
            }
        };
        // An entity declaration says all that matters in its first four words.
        if !word.is_empty() && words.len() < 4 {
            words.push(word);
        }
    }
}

fn entity<'a>(words: &[&'a str]) -> Option<(&'a str, Declared<'a>)> {
    let &[keyword, name, third, ref rest @ ..] = words else { return None };
    if !keyword.eq_ignore_ascii_case("ENTITY") || ["%", "#", "lt", "gt", "amp"].contains(&name) {
        return None;
    }
    let literal = |word: &'a str| word.strip_prefix(['"', '\'']);
    let entity = match (literal(third), rest.first().copied().and_then(literal)) {
        (Some(value), _) => Declared::Markup(replacement_text(value)),
        (None, Some(value)) if third.eq_ignore_ascii_case("CDATA") => Declared::Characters(value),
        // Its value is meant for one system's printer; the standard name says more.
        (None, _) if third.eq_ignore_ascii_case("SDATA") => return None,
        (None, _) => Declared::External,
    };
    Some((name, entity))
}

/// XML expands an entity's character references where it is declared, so `&#38;#38;` is `&` and
/// `&#60;hi>` is a tag. That shows only where they make markup; the others wait for its use.
fn replacement_text(literal: &str) -> Cow<'_, str> {
    let mut text = String::new();
    let mut from = 0;
    for (at, _) in literal.match_indices("&#") {
        let Some(name) = reference_name(&literal[at..]) else { continue };
        let Some(after) = literal[at + 1 + name.len()..].strip_prefix(';') else { continue };
        // From the `;`, which stands where the `&` will.
        let as_reference = &literal[at + 1 + name.len()..];
        let makes_markup = match character_named(name) {
            Some('&') => reference_name(as_reference)
                .is_some_and(|next| after[next.len()..].starts_with(';')),
            Some('<') => after.starts_with(['/', '!', '?']) || name_length(after.as_bytes()) > 0,
            _ => false,
        };
        if makes_markup {
            text.push_str(&literal[from..at]);
            text.extend(character_named(name));
            from = literal.len() - after.len();
        }
    }
    if from == 0 { Cow::Borrowed(literal) } else { Cow::Owned(text + &literal[from..]) }
}
