//! A small element tree, for headers.

use super::{Event, Parsed, Reader, Tag};
use crate::corpus::Record;
use crate::corpus::schemes::elements::PREFERRED_READINGS;
use crate::text::fold::to_nfc;

#[derive(Default)]
pub(crate) struct Node<'a> {
    pub name: &'a str,
    pub offset: usize,
    pub attributes: Record,
    content: Vec<Content<'a>>,
}

enum Content<'a> {
    Element(Node<'a>),
    Text(String),
}

impl<'a> Node<'a> {
    /// Reads the element that `tag` has just started. The reader's depth limit bounds the recursion.
    pub fn read(reader: &mut Reader<'a>, tag: &Tag<'a>) -> Parsed<Node<'a>> {
        let mut node = Node { name: tag.name(), offset: tag.offset, ..Node::default() };
        reader.attributes(tag, &mut node.attributes)?;
        loop {
            node.content.push(match reader.next()? {
                Event::Start(tag) => Content::Element(Node::read(reader, &tag)?),
                Event::Text(characters) => {
                    let mut text = String::new();
                    reader.decode(characters, &mut text)?;
                    Content::Text(text)
                }
                Event::End => return Ok(node),
            });
        }
    }

    pub fn children(&self) -> impl DoubleEndedIterator<Item = &Node<'a>> {
        self.content.iter().filter_map(|content| match content {
            Content::Element(node) => Some(node),
            Content::Text(_) => None,
        })
    }

    /// The elements called `name` at any depth, in document order. One inside another is part of
    /// that one, so that no text is gathered twice.
    pub fn all(&self, name: &str) -> impl Iterator<Item = &Node<'a>> {
        let mut pending: Vec<&Node> = self.children().rev().collect();
        std::iter::from_fn(move || {
            let node = pending.pop()?;
            crate::support::steps::count_step();
            if node.name != name {
                pending.extend(node.children().rev());
            }
            Some(node)
        })
        .filter(move |node| node.name == name)
    }

    /// The first element reached through `path`, each step at any depth.
    pub fn find(&self, path: &[&str]) -> Option<&Node<'a>> {
        let Some((name, rest)) = path.split_first() else { return Some(self) };
        self.all(name).find_map(|node| node.find(rest))
    }

    /// The attribute's value; empty if there is none.
    pub fn attribute(&self, name: &str) -> &str {
        self.attributes.get(name).unwrap_or("")
    }

    /// The text of the first element on `path`; empty if there is none.
    pub fn text_at(&self, path: &[&str]) -> String {
        self.find(path).map(Node::text).unwrap_or_default()
    }

    /// Its text as a name or title: with single spaces, one reading of each choice, and without
    /// notes and identifiers.
    pub fn text(&self) -> String {
        let mut text = String::new();
        self.append_text(&mut text);
        to_nfc(&text.split_whitespace().collect::<Vec<_>>().join(" ")).into_owned()
    }

    fn append_text(&self, out: &mut String) {
        if self.name == "choice" {
            let preferred = self.children().find(|child| PREFERRED_READINGS.contains(&child.name));
            return preferred
                .or(self.children().next())
                .into_iter()
                .for_each(|reading| reading.append_text(out));
        }
        let has_surname =
            self.name == "persName" && self.children().any(|child| child.name == "surname");
        for content in &self.content {
            match content {
                Content::Text(text) => out.push_str(text),
                Content::Element(node)
                    if matches!(node.name, "note" | "idno" | "del" | "email") => {}
                // Beside a surname, these are a person's other names.
                Content::Element(node) if node.name == "name" && has_surname => {}
                Content::Element(node) => {
                    // The parts of a name often have no space between their tags.
                    if matches!(
                        node.name,
                        "forename"
                            | "surname"
                            | "nameLink"
                            | "roleName"
                            | "addName"
                            | "genName"
                            | "lb"
                    ) {
                        out.push(' ');
                    }
                    node.append_text(out);
                }
            }
        }
    }

    /// Every character in it, as it stands.
    pub fn append_all_text(&self, out: &mut String) {
        for content in &self.content {
            match content {
                Content::Text(text) => out.push_str(text),
                Content::Element(node) => node.append_all_text(out),
            }
        }
    }
}
