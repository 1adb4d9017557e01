//! Rewrites TEI's SGML as XML: end tags restored, values quoted, names in their usual case.

mod rules;

use std::borrow::Cow;
use std::collections::{HashMap, HashSet};

use super::entities::{Entities, reference_name};
use super::reader::{check_trailing, mismatch, too_deep, unclosed};
use super::splitter::{Piece, Splitter};
use super::{Fault, Parsed, Prolog, Rewritten, Tag};
use crate::corpus::limits;

type Name = Cow<'static, str>;

/// The document as XML, and any warning, whose offset is in `text`.
pub(crate) fn to_xml(text: &str, prolog: &Prolog<'_>) -> Parsed<(Rewritten, Option<Fault>)> {
    Converter::run(text, prolog, explicitly_closed(text, prolog))
}

/// The offsets of the start tags that have an end tag: each end tag belongs to the last open element
/// of its name. No end is inferred for those, since many an element may either nest or follow its
/// like, and only its end tag can tell which.
fn explicitly_closed(text: &str, prolog: &Prolog<'_>) -> HashSet<usize> {
    let mut closed = HashSet::new();
    let mut open: Vec<(Name, usize)> = Vec::new();
    let mut open_counts: HashMap<Name, usize> = HashMap::new();
    let mut splitter = Splitter::new(text, prolog.root.offset, true);
    while let Ok(Some(piece)) = splitter.next() {
        match piece {
            Piece::Start(tag) if !tag.is_empty() => {
                let name = rules::usual_case(tag.full_name);
                *open_counts.entry(name.clone()).or_default() += 1;
                open.push((name, tag.offset));
            }
            Piece::End(name) => {
                let name = rules::usual_case(name);
                let mut is_open =
                    name.is_empty() || open_counts.get(&name).is_some_and(|&count| count > 0);
                while is_open && let Some((innermost, offset)) = open.pop() {
                    // `</>` closes whatever is open.
                    if innermost == name || (name.is_empty() && !rules::is_empty(&innermost)) {
                        closed.insert(offset);
                        is_open = false;
                    }
                    open_counts.entry(innermost).and_modify(|count| *count -= 1);
                }
            }
            _ => {}
        }
    }
    closed
}

struct Converter<'a> {
    entities: &'a Entities<'a>,
    explicitly_closed: HashSet<usize>,
    open: Vec<Name>,
    /// The depths of the open elements that only their own end tags can close.
    firm_depths: Vec<usize>,
    /// Whether a line group has started, and has had no line yet.
    is_group_empty: bool,
    out: Rewritten,
}

impl<'a> Converter<'a> {
    fn run(
        text: &'a str,
        prolog: &'a Prolog<'a>,
        explicitly_closed: HashSet<usize>,
    ) -> Parsed<(Rewritten, Option<Fault>)> {
        let (entities, out) = (&prolog.entities, Rewritten::default());
        let mut converter = Converter {
            entities,
            explicitly_closed,
            open: Vec::new(),
            firm_depths: Vec::new(),
            is_group_empty: false,
            out,
        };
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
                check_trailing(&mut splitter)?;
                let cause =
                    "this `<` starts no whole tag, so it is read as text, and so is any like it";
                let warning =
                    splitter.first_broken_tag.map(|at| Fault::warning("broken-tag", at, cause));
                return Ok((converter.out, warning));
            }
        }
    }

    fn start(&mut self, tag: &Tag<'a>) -> Parsed<()> {
        let name = rules::usual_case(tag.full_name);
        let mut kept = self.firm_depth();
        // A group with no line of its own is one of groups.
        if name == "lg" && self.is_group_empty {
            kept = kept.max(self.open.iter().rposition(|open| open == "lg").map_or(0, |at| at + 1));
        }
        self.is_group_empty = name == "lg" || (self.is_group_empty && !matches!(&*name, "l" | "p"));
        self.close_to(rules::depth_for(&name, &self.open).max(kept), tag.offset);
        let is_firm = self.explicitly_closed.contains(&tag.offset);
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
        if tag.is_empty() || (!is_firm && rules::is_empty(&name)) {
            self.out.text.push_str("/>");
        } else {
            self.out.text.push('>');
            self.open.push(name);
            self.firm_depths.extend(is_firm.then_some(self.open.len()));
        }
        Ok(())
    }

    fn end(&mut self, name: &str, offset: usize) -> Parsed<()> {
        let name = rules::usual_case(name);
        // `</>` closes whatever is open.
        match self.open.iter().rposition(|open| *open == name || name.is_empty()) {
            Some(depth) if depth + 1 >= self.firm_depth() => self.close_to(depth, offset),
            None if rules::is_empty(&name) => {}
            None => {
                return Fault::fail(
                    "mismatched-tag",
                    offset,
                    format!("found </{name}>, but no <{name}> is open"),
                );
            }
            Some(_) => return mismatch(offset, &name, self.open.last().map(AsRef::as_ref)),
        }
        Ok(())
    }

    /// How many of the open elements only an end tag of their own can close.
    fn firm_depth(&self) -> usize {
        self.firm_depths.last().copied().unwrap_or(0)
    }

    fn close_to(&mut self, depth: usize, offset: usize) {
        while self.firm_depths.pop_if(|firm| *firm > depth).is_some() {}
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
