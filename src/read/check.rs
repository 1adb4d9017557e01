//! The rules that `bncx check` applies on top of being readable.

use std::collections::{BTreeMap, HashSet};

use crate::corpus::Record;
use crate::corpus::schemes::c5;
use crate::markup::{Event, Fault, Node, Parsed, Reader, Tag, is_blank};

/// Elements that may stand anywhere in a division, as the BNC's schema has it.
const ANYWHERE: &[&str] =
    &["pb", "gap", "note", "pause", "vocal", "event", "shift", "align", "unclear"];

#[derive(Default)]
struct Open<'a> {
    name: &'a str,
    has_body: bool,
    has_subdivision: bool,
}

#[derive(Default)]
struct Rules<'a> {
    faults: Vec<Fault>,
    open: Vec<Open<'a>>,
    ids: HashSet<String>,
    unknown_tags: HashSet<String>,
    counts: BTreeMap<&'a str, u64>,
}

pub(super) fn apply_rules(
    reader: &mut Reader<'_>,
    is_bnc: bool,
    faults: &mut Vec<Fault>,
) -> Parsed<()> {
    let mut rules = Rules::default();
    let mut header = Node::default();
    let mut attributes = Record::default();
    loop {
        match reader.next()? {
            Event::Start(tag) if is_bnc && tag.name() == "teiHeader" => {
                Node::read(&mut reader.clone(), &tag).map(|node| header = node)?;
                rules.open.push(Open { name: tag.name(), ..Open::default() });
            }
            Event::Start(tag) => {
                reader.attributes(&tag, &mut attributes)?;
                rules.check_id(&tag, &attributes);
                if is_bnc && rules.open.get(1).is_some_and(|part| part.name != "teiHeader") {
                    rules.check_bnc_element(&tag, &attributes);
                }
                rules.open.push(Open { name: tag.name(), ..Open::default() });
            }
            Event::Text(text) => {
                if is_bnc
                    && !is_blank(text.raw)
                    && rules.open.last().is_some_and(|open| open.name == "head")
                {
                    rules.faults.push(Fault::error(
                        "text-outside-sentence",
                        text.offset,
                        "a <head> holds text outside its <s>",
                    ));
                }
            }
            Event::End if reader.depth() == 0 => break,
            Event::End => drop(rules.open.pop()),
        }
    }
    rules.check_usage(&header);
    faults.append(&mut rules.faults);
    Ok(())
}

impl<'a> Rules<'a> {
    fn check_id(&mut self, tag: &Tag<'a>, attributes: &Record) {
        if let Some(id) = attributes.get("xml:id").or(attributes.get("id"))
            && !self.ids.insert(id.to_owned())
        {
            self.faults.push(Fault::warning(
                "repeated-id",
                tag.offset,
                format!("the id `{id}` is repeated"),
            ));
        }
    }

    fn check_bnc_element(&mut self, tag: &Tag<'a>, attributes: &Record) {
        let name = tag.name();
        *self.counts.entry(name).or_default() += 1;
        let depth = 1 + self.open.iter().filter(|open| open.name == "div").count();
        let mut error = |cause: String| {
            self.faults.push(Fault::error("bad-attribute-value", tag.offset, cause))
        };
        match (name, attributes.get("type"), attributes.get("level")) {
            ("head", Some(kind), _) if !["MAIN", "SUB", "BYLINE"].contains(&kind) => {
                error(format!("the head type `{kind}` is none of MAIN, SUB and BYLINE"));
            }
            ("div", _, Some(level)) => match level.parse::<usize>() {
                Ok(level @ 1..=4) if level == depth => {}
                Ok(level @ 1..=4) => {
                    let cause = format!("a <div> has level {level} but lies at depth {depth}");
                    self.faults.push(Fault::warning("wrong-division-level", tag.offset, cause));
                }
                _ => error(format!("the level `{level}` of a <div> is not from 1 to 4")),
            },
            _ => {}
        }
        if let Some(c5) = attributes.get("c5")
            && !c5::is_known(c5)
            && self.unknown_tags.insert(c5.to_owned())
        {
            self.faults.push(Fault::warning(
                "unknown-c5-tag",
                tag.offset,
                format!("`{c5}` is not a C5 tag"),
            ));
        }
        self.check_place(tag);
    }

    fn check_place(&mut self, tag: &Tag<'a>) {
        let (name, Some(parent)) = (tag.name(), self.open.last_mut()) else { return };
        let cause = match (parent.name, name) {
            ("head", "s" | "gap" | "pb") => return,
            ("head", _) => format!("a <head> holds only <s>, <gap> and <pb>, not <{name}>"),
            ("div", "div") => return parent.has_subdivision = true,
            ("div", _) if ANYWHERE.contains(&name) => return,
            ("div", _) if parent.has_subdivision => {
                format!("<{name}> follows a subdivision; subdivisions come last in a <div>")
            }
            ("div", "head") if parent.has_body => {
                "a <head> follows the text of its <div>; heads come first".into()
            }
            ("div", _) => return parent.has_body |= name != "head",
            _ => return,
        };
        self.faults.push(Fault::error("misplaced-element", tag.offset, cause));
    }

    fn check_usage(&mut self, header: &Node<'_>) {
        for usage in header.all("tagUsage") {
            let (name, declared) = (usage.attribute("gi"), usage.attribute("occurs"));
            let found = self.counts.get(name).copied().unwrap_or(0);
            if declared.parse() != Ok(found) {
                let cause = format!(
                    "the header's tagUsage declares {declared} <{name}>, and the text has {found}"
                );
                self.faults.push(Fault::warning("tag-usage-differs", usage.offset, cause));
            }
        }
    }
}
