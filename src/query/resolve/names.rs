//! Holds each name in a query's tree to an index.

use std::collections::BTreeSet;

use super::published;
use crate::error::{Error, Result};
use crate::index::Index;
use crate::note::{Note, NoteCode};
use crate::query::engine::{Program, TEXT};
use crate::query::keys::{self, Key};
use crate::query::syntax::constraint::{Constraint, Reference, THIS};
use crate::query::syntax::slips;
use crate::query::syntax::tree::{Element, Expr, Extent, Node, Reach, Relation, Test};
use crate::query::{Syntax, ValuePattern};

pub(crate) struct Names<'a> {
    pub index: &'a Index,
    pub query: &'a str,
    /// The syntax whose published names are read. With none, each name means just itself.
    pub published: Option<Syntax>,
    pub prefers_c5: bool,
    pub notes: Vec<Note>,
    /// Whether a value of `pos` was read as a word class, and fits C5 tags too.
    pub also_fits_c5: bool,
}

impl Names<'_> {
    pub fn node(&mut self, node: &mut Node) -> Result<()> {
        match node {
            Node::Pattern { expr, constraint } => {
                Program::compile(expr, None)?;
                self.expr(expr)?;
                constraint.iter_mut().try_for_each(|constraint| self.constraint(constraint))?;
                Program::compile(expr, constraint.as_deref()).map(drop)
            }
            Node::Regions(element) => self.element(element),
            Node::Related { hits, relation, other, .. } => {
                if let Relation::Near(Reach::Region(element)) = relation {
                    self.element(element)?;
                }
                self.node(hits)?;
                self.node(other)
            }
            Node::Bounded { hits, extent: Extent { element, .. } }
            | Node::Expanded { hits, extent: Extent { element, .. }, .. } => {
                element.iter_mut().try_for_each(|element| self.element(element))?;
                self.node(hits)
            }
            Node::Cut { hits, .. } => self.node(hits),
            Node::Union(both) => both.iter_mut().try_for_each(|node| self.node(node)),
        }
    }

    fn expr(&mut self, expr: &mut Expr) -> Result<()> {
        match expr {
            Expr::Token { test, .. } => self.test(test),
            Expr::Open(element) => self.element(element),
            Expr::Close(name) => self.element_name(name),
            Expr::Sequence(items) | Expr::Choice(items) => {
                items.iter_mut().try_for_each(|item| self.expr(item))
            }
            Expr::Repeat { inner, .. } => self.expr(inner),
        }
    }

    fn note(&mut self, note: Note) {
        if !self.notes.contains(&note) {
            self.notes.push(note);
        }
    }

    fn test(&mut self, test: &mut Test) -> Result<()> {
        match test {
            Test::Any | Test::Punctuation => Ok(()),
            Test::Value { attribute, pattern } => {
                let mut reference = Reference::new(THIS, attribute);
                *test = match self.read_as_key(&mut reference)? {
                    true => Test::Context(Box::new(Constraint::Matches {
                        reference,
                        is_negated: false,
                        pattern: pattern.clone(),
                    })),
                    false => self.value(attribute, pattern)?,
                };
                Ok(())
            }
            Test::Equal { attributes: [left, right], .. } => {
                self.attribute(left)?;
                self.attribute(right).map_err(|_| {
                    Error::Invalid(slips::missing_quotes(self.query, |name| {
                        self.index.attribute_named(name).is_ok()
                    }))
                })
            }
            Test::Context(constraint) => self.constraint(constraint),
            Test::Not(inner) => self.test(inner),
            Test::And(tests) | Test::Or(tests) => {
                tests.iter_mut().try_for_each(|test| self.test(test))
            }
        }
    }

    /// What `name="pattern"` means here.
    fn value(&mut self, name: &str, pattern: &ValuePattern) -> Result<Test> {
        let written = Test::value(name, pattern.clone());
        let mut test = match self.published {
            Some(Syntax::Cql) => {
                let reading = published::read_test(self.index, name, pattern, self.prefers_c5)?;
                self.also_fits_c5 |= reading.also_fits_c5;
                reading.test
            }
            Some(Syntax::Simple) if name == "c5" => published::read_simple_tag(self.index, pattern),
            _ => written.clone(),
        };
        if test != written {
            self.note(Note::new(
                NoteCode::ReadOtherwise,
                format!("[{written}] is read as [{test}]"),
            ));
        }
        if let Test::Value { attribute, .. } = &mut test {
            self.attribute(attribute)?;
        }
        Ok(test)
    }

    fn attribute(&mut self, name: &mut String) -> Result<()> {
        let stored = self.index.attribute_named(name)?.to_owned();
        if stored != *name && name != "lemma" {
            self.note(Note::new(
                NoteCode::ReadOtherwise,
                format!("`{name}` is read as `{stored}`"),
            ));
        }
        *name = stored;
        Ok(())
    }

    /// Sets the reference's key, if its name is that of a key and of no token attribute.
    fn read_as_key(&mut self, reference: &mut Reference) -> Result<bool> {
        let name = &reference.attribute;
        if !name.contains('_') || self.index.attribute_named(name).is_ok() {
            return Ok(false);
        }
        let Some(key) = published::read_key(self.index, name)? else {
            if !["text_", "u_"].iter().any(|start| name.starts_with(start)) {
                return Ok(false);
            }
            let published_name = |key: &Key| match key {
                Key::Text(key) => Some(format!("text_{}", key.replace('.', "_"))),
                Key::Speaker(key) => Some(format!("u_{key}")),
                _ => None,
            };
            return Err(Error::unknown(
                "key",
                name,
                &Vec::from_iter(Key::all(self.index)?.iter().filter_map(published_name)),
            ));
        };
        self.note(Note::new(
            NoteCode::ReadAsKey,
            format!("`{name}` is read as the key {}", key.name()),
        ));
        reference.key = Some(key);
        Ok(true)
    }

    fn constraint(&mut self, constraint: &mut Constraint) -> Result<()> {
        match constraint {
            Constraint::Equal { sides, comparison, .. } => sides.iter_mut().try_for_each(|side| {
                comparison.ignores_case |= matches!(side.attribute.as_str(), "lc" | "lemma_lc")
                    && !self.index.has_attribute(&side.attribute);
                if self.read_as_key(side)? { Ok(()) } else { self.attribute(&mut side.attribute) }
            }),
            Constraint::Matches { reference, is_negated, pattern } => {
                if !self.read_as_key(reference)? {
                    *constraint = of_label(
                        &self.value(&reference.attribute, pattern)?,
                        &reference.label,
                        *is_negated,
                    );
                }
                Ok(())
            }
            Constraint::InRegion { element, .. }
                if self.index.has_attribute(element) && !self.is_element(element) =>
            {
                Err(Error::Invalid(format!(
                    "expected `=` and a value after `{element}`, as in [{element}=\"value\"]"
                )))
            }
            Constraint::InRegion { element, .. } => self.element_name(element),
            Constraint::Not(inner) => self.constraint(inner),
            Constraint::And(parts) | Constraint::Or(parts) => {
                parts.iter_mut().try_for_each(|part| self.constraint(part))
            }
        }
    }

    fn is_element(&self, name: &str) -> bool {
        name == TEXT || self.index.element_counts().contains_key(name)
    }

    /// CQP has each attribute of an element as a region too, as in `</s_n>` and `within text_id`.
    fn element_name(&mut self, name: &mut String) -> Result<()> {
        if self.is_element(name) {
            return Ok(());
        }
        match name.split_once('_') {
            Some((element, _))
                if self.is_element(element) && published::read_key(self.index, name)?.is_some() =>
            {
                *name = element.to_owned();
                Ok(())
            }
            _ => {
                let known: BTreeSet<&str> =
                    self.index.element_counts().into_keys().chain([TEXT]).collect();
                Err(Error::unknown("element", name, &Vec::from_iter(known)))
            }
        }
    }

    fn element(&mut self, element: &mut Element) -> Result<()> {
        self.element_name(&mut element.name)?;
        let name = element.name.as_str();
        for wanted in element.tests.iter_mut().map(|test| &mut test.attribute) {
            let known = if name == TEXT {
                keys::text_keys(self.index)?
            } else {
                keys::attributes_until(self.index, name, wanted)?
            };
            match known
                .get(wanted.as_str())
                .or_else(|| known.iter().find(|key| key.replace('.', "_") == *wanted))
            {
                Some(found) => *wanted = (*found).to_owned(),
                None => {
                    return Err(Error::unknown(
                        &format!("attribute of <{name}>,"),
                        wanted,
                        &Vec::from_iter(known),
                    ));
                }
            }
        }
        Ok(())
    }
}

/// A test of values as a constraint. Negation moves inwards, so that an absent label fails it either way.
fn of_label(test: &Test, label: &str, is_negated: bool) -> Constraint {
    let each =
        |tests: &[Test]| tests.iter().map(|test| of_label(test, label, is_negated)).collect();
    match test {
        Test::Value { attribute, pattern } => Constraint::Matches {
            reference: Reference::new(label, attribute),
            is_negated,
            pattern: pattern.clone(),
        },
        Test::Not(inner) => of_label(inner, label, !is_negated),
        Test::And(tests) | Test::Or(tests) if matches!(test, Test::And(_)) != is_negated => {
            Constraint::And(each(tests))
        }
        Test::And(tests) | Test::Or(tests) => Constraint::Or(each(tests)),
        _ => unreachable!("a published name is read as tests of values"),
    }
}
