//! From the name of a token attribute, as a user writes it, to the column that holds its values.
//!
//! Queries, lists, sorts and displays all come here, so a name means the same in each of them. In an
//! index of one dialect a [role](super::roles) is simply a stored column: `tag` is `c5` in the BNC.
//! Where dialects are mixed, it is a column that each segment derives when it is first read.

use std::collections::{BTreeMap, BTreeSet};

use super::Index;
use super::roles::{C5, LEMMA, Role, written_name};
use super::segment::Segment;
use crate::corpus::WORD;
use crate::error::{Error, Result};

/// A token attribute that a user has named.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct NamedAttribute {
    /// The name as it was written. Messages use this one.
    pub name: String,
    /// The name that [`Segment::attribute`] takes.
    pub column: String,
    /// Whether the name asks for values in lower case, as Sketch Engine's `lc` does.
    pub is_lowered: bool,
}

impl Index {
    /// The stored attributes: the BNC's four first, and then the others in alphabetical order.
    pub(crate) fn attribute_names(&self) -> Vec<&str> {
        let present = self.segments().iter().flat_map(Segment::attribute_names);
        let mut names: Vec<&str> =
            present.chain([WORD]).collect::<BTreeSet<_>>().into_iter().collect();
        names.sort_by_key(|name| {
            [WORD, LEMMA, C5, "pos"].iter().position(|usual| usual == name).unwrap_or(4)
        });
        names
    }

    /// Whether some token has a stored attribute of just this name.
    pub(crate) fn has_attribute(&self, name: &str) -> bool {
        name == WORD
            || self.segments().iter().any(|segment| segment.attribute_names().any(|n| n == name))
    }

    /// The attribute that a user means by `name`, or an error that lists the known ones.
    pub(crate) fn attribute_named(&self, name: &str) -> Result<NamedAttribute> {
        self.find_attribute(name)?
            .ok_or_else(|| Error::unknown("attribute", name, &self.attribute_names()))
    }

    pub(crate) fn find_attribute(&self, name: &str) -> Result<Option<NamedAttribute>> {
        let (column, is_lowered) = match (Role::named(name), name) {
            (Some(role), _) => (self.column_of(role)?, false),
            (None, _) if self.has_attribute(name) => (Some(name), false),
            (None, "lc") => (Some(WORD), true),
            (None, "lemma" | "lemma_lc") => {
                (self.has_attribute(LEMMA).then_some(LEMMA), name == "lemma_lc")
            }
            (None, _) => (None, false),
        };
        Ok(column.map(|column| NamedAttribute {
            name: name.to_owned(),
            column: column.to_owned(),
            is_lowered,
        }))
    }

    /// The column of a role, or `None` if no token has a value for it.
    pub(crate) fn column_of(&self, role: Role) -> Result<Option<&'static str>> {
        let mut columns = BTreeSet::new();
        for segment in self.segments() {
            columns.extend(segment.column_of(role)?);
        }
        Ok(if columns.len() > 1 { Some(role.column()) } else { columns.pop_first() })
    }

    /// For each of `lemma`, `tag` and `class` that the tokens have, the name of its attribute.
    pub(crate) fn roles(&self) -> Result<BTreeMap<String, String>> {
        let mut roles = BTreeMap::new();
        if self.has_attribute(LEMMA) {
            roles.insert("lemma".to_owned(), LEMMA.to_owned());
        }
        for role in [Role::Tag, Role::Class] {
            if let Some(column) = self.column_of(role)? {
                roles.insert(role.name().to_owned(), written_name(column).to_owned());
            }
        }
        Ok(roles)
    }

    /// The tag, for the options that ask for it without naming an attribute.
    pub(crate) fn tag_attribute(&self) -> Result<NamedAttribute> {
        self.find_attribute(Role::Tag.name())?.ok_or_else(|| self.lacks("part-of-speech tags"))
    }

    /// The error for a request that needs an annotation, such as "lemmas", which no token has.
    pub(crate) fn lacks(&self, annotation: &str) -> Error {
        Error::Invalid(format!(
            "this index has no {annotation}. Its tokens have: {}",
            self.attribute_names().join(", ")
        ))
    }
}
