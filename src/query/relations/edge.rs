//! An edge, and the names of relations.

use foldhash::HashMap;
use serde::{Deserialize, Serialize};

use crate::corpus::Span;

/// One relation between two tokens of a segment. The root of a tree is its own head.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Edge {
    pub head: u32,
    pub dependent: u32,
    /// Its number among the [`RelationNames`] of the reader that gave it.
    pub relation: u32,
}

impl Edge {
    pub fn is_root(self) -> bool {
        self.head == self.dependent
    }

    /// From its first token to its last.
    pub fn span(self) -> Span {
        Span::new(self.head.min(self.dependent), self.head.max(self.dependent) + 1)
    }

    pub fn reversed(self) -> Edge {
        Edge { head: self.dependent, dependent: self.head, ..self }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub(crate) struct RelationName {
    /// The name from the head's side, which arrows use.
    pub name: String,
    pub converse: Converse,
}

/// What a relation is called from the dependent's side.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub(crate) enum Converse {
    /// The dependent's sketch does not list it.
    Unnamed,
    Named(String),
    /// It has the same name. Each of its two tokens is the head of the other.
    Symmetric,
}

/// Numbers the relations as they are met.
#[derive(Default)]
pub(crate) struct RelationNames {
    list: Vec<RelationName>,
    numbers: HashMap<RelationName, u32>,
}

impl RelationNames {
    pub fn intern(&mut self, name: RelationName) -> u32 {
        *self.numbers.entry(name).or_insert_with_key(|name| {
            self.list.push(name.clone());
            self.list.len() as u32 - 1
        })
    }
}

impl std::ops::Deref for RelationNames {
    type Target = [RelationName];

    fn deref(&self) -> &[RelationName] {
        &self.list
    }
}
