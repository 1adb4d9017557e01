//! Rewrites TEI's SGML as XML: end tags restored, values quoted, names in their usual case.

mod rules;

use std::borrow::Cow;
use std::collections::{HashMap, HashSet};

use super::entities::{Entities, reference_name};
use super::reader::{check_trailing, mismatch, too_deep, unclosed};
use super::splitter::{Piece, Splitter};
use super::{Fault, Outcome, Prolog, Rewritten, Tag};
use crate::corpus::limits;

type Name = Cow<'static, str>;

pub(crate) fn to_xml(text: &str, prolog: &Prolog<'_>) -> Outcome<Rewritten> {
    // A document that closes all its elements means just what it says.
    Converter::run(text, prolog, HashSet::new())
        .or_else(|_| Converter::run(text, prolog, names_left_open(text, prolog)))
}

/// The elements that have more start tags than end tags. No other end is guessed, since many an
/// element may either nest or follow its like, and only its end tags can tell which.
fn names_left_open(text: &str, prolog: &Prolog<'_>) -> HashSet<Name> {
    let mut balance: HashMap<Name, i64> = HashMap::new();
    let mut splitter = Splitter::new(text, prolog.root.offset, true);
    while let Ok(Some(piece)) = splitter.next() {
        let (name, change) = match piece {
            Piece::Start(tag) if !tag.is_empty() => (tag.full_name, 1),
            Piece::End(name) => (name, -1),
            _ => continue,
        };
        *balance.entry(rules::usual_case(name)).or_default() += change;
    }
    balance.into_iter().filter(|&(_, unclosed)| unclosed > 0).map(|(name, _)| name).collect()
}

struct Converter<'a> {
    entities: &'a Entities<'a>,
    left_open: HashSet<Name>,
    open: Vec<Name>,
    out: Rewritten,
}

impl<'a> Converter<'a> {
    fn run(text: &'a str, prolog: &'a Prolog<'a>, left_open: HashSet<Name>) -> Outcome<Rewritten> {
        let (entities, out) = (&prolog.entities, Rewritten::default());
        let mut converter = Converter { entities, left_open, open: Vec::new(), out };
        converter.out.push(0, &[&text[..prolog.root.offset]]);
        let mut splitter = Splitter::new(text, prolog.root.offset, true);
        loop {
            let offset = splitter.at;
            match splitter.next()? {
                Some(Piece::Start(tag)) => converter.start(&tag)?,
                Some(Piece::End(name)) => converter.end(name, offset)?,
                Some(Piece::Text(characters)) => converter.characters(characters, offset),
                Some(Piece::CData(_)) => converter.out.push(offset, &[&text[offset..splitter.at]]),
                Some(Piece::Ignored) => {}
                None => return unclosed(text, converter.open.first().map(AsRef::as_ref)),
            }
            if converter.open.is_empty() {
                return check_trailing(&mut splitter).map(|()| converter.out);
            }
        }
    }

    fn start(&mut self, tag: &Tag<'a>) -> Outcome<()> {
        let name = rules::usual_case(tag.full_name);
        self.close_to(rules::depth_for(&name, &self.open).max(self.firm_depth()), tag.offset);
        if self.open.len() >= limits::NESTING {
            return too_deep(tag.offset);
        }
        self.out.push(tag.offset, &["<", &name]);
        tag.for_each_attribute(true, |attribute| {
            self.out.text.extend([" ", &rules::usual_case(attribute.name), "=\""]);
            self.characters(attribute.value, attribute.offset);
            self.out.text.push('"');
            Ok(())
        })?;
        if tag.is_empty() || (self.left_open.contains(&name) && rules::is_empty(&name)) {
            self.out.text.push_str("/>");
        } else {
            self.out.text.push('>');
            self.open.push(name);
        }
        Ok(())
    }

    fn end(&mut self, name: &str, offset: usize) -> Outcome<()> {
        let name = rules::usual_case(name);
        // `</>` closes whatever is open.
        match self.open.iter().rposition(|open| *open == name || name.is_empty()) {
            Some(depth) if depth + 1 >= self.firm_depth() => self.close_to(depth, offset),
            None if self.left_open.contains(&name) && rules::is_empty(&name) => {}
            None => {
                return Fault::fail(offset, format!("found </{name}>, but no <{name}> is open"));
            }
            Some(_) => return mismatch(offset, &name, self.open.last().map(AsRef::as_ref)),
        }
        Ok(())
    }

    /// How many of the open elements only an end tag of their own can close.
    fn firm_depth(&self) -> usize {
        self.open.iter().rposition(|open| !self.left_open.contains(open)).map_or(0, |at| at + 1)
    }

    fn close_to(&mut self, depth: usize, offset: usize) {
        for name in self.open.drain(depth..).rev() {
            self.out.push(offset, &["</", &name, ">"]);
        }
    }

    /// In SGML a lone `<` or `&` is a character, and a reference may do without its `;`.
    fn characters(&mut self, text: &str, offset: usize) {
        let mut from = 0;
        for (at, special) in text.match_indices(['&', '<', '"']) {
            self.out.push(offset + from, &[&text[from..at]]);
            from = at + 1;
            let name = if special == "&" { self.reference(&text[at..]) } else { None };
            match (special, name) {
                (_, Some(name)) => {
                    self.out.text.extend(["&", name, ";"]);
                    from += name.len();
                    from += usize::from(text[from..].starts_with(';'));
                }
                ("&", None) => self.out.text.push_str("&#38;"),
                ("<", None) => self.out.text.push_str("&#60;"),
                _ => self.out.text.push_str("&#34;"),
            }
        }
        self.out.push(offset + from, &[&text[from..]]);
    }

    fn reference<'t>(&self, text: &'t str) -> Option<&'t str> {
        let name = reference_name(text)?;
        let is_number = name.strip_prefix('#').is_some_and(|digits| digits.parse::<u32>().is_ok());
        let is_closed = text[1 + name.len()..].starts_with(';');
        (is_closed || is_number || self.entities.is_known(name)).then_some(name)
    }
}
