//! YAML front matter. Scalars stay as they are written, so `007` and `no` are not changed.

use std::rc::Rc;

use foldhash::{HashMap, HashSet};
use yaml_rust2::parser::{Event, Parser};
use yaml_rust2::scanner::TScalarStyle;

use super::{Failure, Field, Fields, nested_key};
use crate::corpus::limits;

/// Lists and tables may nest this deep, also through aliases.
const MOST_DEPTH: usize = 32;
/// The key whose value is a table, or a list of tables, of defaults.
const MERGE_KEY: &str = "<<";

/// An alias shares its anchor's node, so only flattening can multiply the size.
enum Node {
    Scalar(String),
    Sequence(Vec<Rc<Node>>),
    /// Keys and values in turn.
    Mapping(Vec<Rc<Node>>),
}

/// Every field gets `offset` as its place.
pub(super) fn parse(source: &str, offset: usize) -> Result<Vec<Field>, Failure> {
    let mut tree = TreeReader { parser: Parser::new_from_str(source), anchors: HashMap::default() };
    let root = tree.next_node(0)?;
    // Reading on to the end finds any error after the root.
    while tree.next_node(0)?.is_some() {}
    let Some(root @ Node::Mapping(_)) = root.as_deref() else {
        return Err(Failure::Invalid { line: 0, cause: "it is not a list of keys".into() });
    };
    let budget = 2 * source.len() + limits::ALIAS_BYTES;
    let mut flattener = Flattener { fields: Fields::default(), offset, budget };
    flattener.flatten("", root, 0, &mut HashSet::default())?;
    Ok(flattener.fields.list)
}

fn check_depth(depth: usize) -> Result<(), Failure> {
    if depth > MOST_DEPTH {
        let cause = format!("the front matter nests past the depth limit of {MOST_DEPTH}");
        return Err(Failure::PastLimit(cause));
    }
    Ok(())
}

struct TreeReader<'a> {
    parser: Parser<std::str::Chars<'a>>,
    anchors: HashMap<usize, Rc<Node>>,
}

impl TreeReader<'_> {
    /// `None` at the end of a sequence, a mapping or the block.
    fn next_node(&mut self, depth: usize) -> Result<Option<Rc<Node>>, Failure> {
        check_depth(depth)?;
        let (node, anchor) = loop {
            let (event, _) = self.parser.next_token().map_err(|error| Failure::Invalid {
                line: error.marker().line().saturating_sub(1),
                cause: error.info().to_owned(),
            })?;
            match event {
                Event::Scalar(value, style, anchor, _) => {
                    let is_null = style == TScalarStyle::Plain
                        && matches!(value.as_str(), "~" | "null" | "Null" | "NULL");
                    break (Node::Scalar(if is_null { String::new() } else { value }), anchor);
                }
                Event::SequenceStart(anchor, _) => {
                    break (Node::Sequence(self.children(depth)?), anchor);
                }
                Event::MappingStart(anchor, _) => {
                    break (Node::Mapping(self.children(depth)?), anchor);
                }
                // An alias inside its own anchor has no value yet.
                Event::Alias(anchor) => match self.anchors.get(&anchor) {
                    Some(node) => return Ok(Some(node.clone())),
                    None => break (Node::Scalar(String::new()), 0),
                },
                Event::SequenceEnd | Event::MappingEnd | Event::StreamEnd => return Ok(None),
                _ => {}
            }
        };
        let node = Rc::new(node);
        self.anchors.insert(anchor, node.clone());
        Ok(Some(node))
    }

    fn children(&mut self, depth: usize) -> Result<Vec<Rc<Node>>, Failure> {
        std::iter::from_fn(|| self.next_node(depth + 1).transpose()).collect()
    }
}

struct Flattener {
    fields: Fields,
    offset: usize,
    /// How many more bytes of keys and values may be produced. Each node costs at least one.
    budget: usize,
}

impl Flattener {
    /// `taken` are the keys that the table being flattened has already, which a merge must not set.
    fn flatten<'n>(
        &mut self,
        key: &str,
        node: &'n Node,
        depth: usize,
        taken: &mut HashSet<&'n str>,
    ) -> Result<(), Failure> {
        check_depth(depth)?;
        self.spend(1 + key.len())?;
        match node {
            Node::Scalar(value) => {
                self.spend(value.len())?;
                self.fields.add(key, value, self.offset);
            }
            Node::Sequence(items) => {
                for item in items {
                    self.flatten(key, item, depth + 1, &mut HashSet::default())?;
                }
            }
            Node::Mapping(entries) => {
                let mut defaults = Vec::new();
                for [inner, value] in entries.as_chunks().0 {
                    self.spend(1)?;
                    let Node::Scalar(inner) = &**inner else { continue };
                    match &**value {
                        Node::Sequence(tables) if inner == MERGE_KEY => defaults.extend(tables),
                        _ if inner == MERGE_KEY => defaults.push(value),
                        value if taken.insert(inner) => {
                            let key = nested_key(key, inner);
                            self.flatten(&key, value, depth + 1, &mut HashSet::default())?;
                        }
                        _ => {}
                    }
                }
                for table in defaults {
                    self.flatten(key, table, depth + 1, taken)?;
                }
            }
        }
        Ok(())
    }

    fn spend(&mut self, bytes: usize) -> Result<(), Failure> {
        self.budget = self.budget.checked_sub(bytes).ok_or_else(|| {
            let limit = limits::ALIAS_BYTES >> 20;
            Failure::PastLimit(format!(
                "the front matter's aliases expand past the limit of {limit} MiB"
            ))
        })?;
        Ok(())
    }
}
