//! Holds each name in a query's tree to an index.

use std::collections::BTreeSet;

use super::published;
use crate::corpus::WORD;
use crate::error::{Error, Result};
use crate::index::roles::{LEMMA, Role};
use crate::index::{Index, NamedAttribute};
use crate::note::{Note, NoteCode};
use crate::query::engine::{Program, TEXT};
use crate::query::keys::{self, Key};
use crate::query::syntax::constraint::{Constraint, Reference, THIS};
use crate::query::syntax::number::Number;
use crate::query::syntax::tree::{Element, Expr, Extent, Node, Reach, Relation, Test, TreePattern};
use crate::query::syntax::{hints, split_form};
use crate::query::{Syntax, ValuePattern, WordList};
use crate::text::fold::APOSTROPHES;
use crate::text::spelling;

pub(crate) struct Names<'a> {
    pub index: &'a Index,
    pub query: &'a str,
    /// The syntax whose published names are read. With none, each name means just itself.
    pub published: Option<Syntax>,
    pub prefers_c5: bool,
    pub lists: &'a [WordList],
    pub notes: Vec<Note>,
    /// Whether a value of `pos` was read as a word class, and fits C5 tags too.
    pub also_fits_c5: bool,
    /// The token attributes that the query has named so far.
    pub attributes: Vec<NamedAttribute>,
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
            Node::Arrows(pattern) => self.arrows(pattern),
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

    fn arrows(&mut self, pattern: &mut TreePattern) -> Result<()> {
        self.expr(&mut pattern.token)?;
        pattern.arrows.iter_mut().try_for_each(|arrow| self.arrows(&mut arrow.dependent))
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
                self.fill_list(pattern)?;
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
            Test::Equal { attributes: [left, right], comparison } => {
                let is_attribute = |name: &str| self.index.attribute_named(name).is_ok();
                if is_attribute(left) && !is_attribute(right) {
                    return Err(Error::Invalid(hints::missing_quotes(self.query, is_attribute)));
                }
                for side in [left, right] {
                    let attribute = self.attribute(side)?;
                    comparison.ignores_case |= attribute.is_lowered;
                    *side = attribute.column;
                }
                Ok(())
            }
            Test::Context(constraint) => self.constraint(constraint),
            Test::Not(inner) => self.test(inner),
            Test::And(tests) | Test::Or(tests) => {
                tests.iter_mut().try_for_each(|test| self.test(test))
            }
        }
    }

    /// Gives a pattern such as `$week` the items of its list.
    fn fill_list(&mut self, pattern: &mut ValuePattern) -> Result<()> {
        let Some(mut used) = pattern.list.clone() else { return Ok(()) };
        let name = used.name.clone();
        let mut given = self.lists.iter().filter(|list| list.name == name);
        let list = match (given.next(), given.next()) {
            (Some(list), None) => list,
            (Some(_), Some(_)) => {
                return Err(Error::Invalid(format!("the list `{name}` is given twice")));
            }
            (None, _) => {
                return Err(Error::Invalid(format!(
                    "there is no list `${name}`. Give it with the option `list={name}=FILE`"
                )));
            }
        };
        used.items = list.values(&mut self.notes)?.into();
        *pattern = ValuePattern::of_list(used, pattern.ignores_case, pattern.ignores_accents)
            .map_err(|cause| Error::Invalid(format!("the list `{name}`: {cause}")))?
            .taking_values_as_one(pattern.takes_values_as_one);
        Ok(())
    }

    fn number(&mut self, number: &mut Number<Reference>) -> Result<()> {
        if let Number::Length(reference) | Number::Frequency(reference, _) = number {
            reference.attribute = self.attribute(&reference.attribute)?.column;
        }
        if let Number::Frequency(reference, counts) = number {
            let counts = std::sync::Arc::make_mut(counts);
            for segment in self.index.segments() {
                self.index.monitor().check()?;
                let attribute = segment.attribute(&reference.attribute)?;
                let mut by_value = vec![0; attribute.values.len()];
                let values = attribute.by_type.map(|value| value as usize);
                for (value, count) in values.into_iter().zip(segment.type_counts()?.map(u64::from))
                {
                    by_value[value] += count;
                }
                for (value, count) in attribute.values.iter().zip(by_value) {
                    *counts.entry(value.to_owned()).or_default() += count;
                }
            }
        }
        Ok(())
    }

    /// What `name="pattern"` means here.
    fn value(&mut self, name: &str, pattern: &ValuePattern) -> Result<Test> {
        let attribute = self.attribute(name)?;
        if let Some(list) = pattern.list.as_ref().filter(|list| !list.has_regexes)
            && let Some(phrase) = self.item_of_several_tokens(&attribute.column, &list.items)
        {
            self.note(Note::new(NoteCode::NoSuchToken, format!(
        "an item of a list is one token, and no token is `{phrase}`. The operation `count` counts phrases"
    )));
        }
        if self.published == Some(Syntax::Cql) {
            let reading = published::read_test(self.index, &attribute, pattern, self.prefers_c5)?;
            self.also_fits_c5 |= reading.also_fits_c5;
            if let Some(test) = reading.test {
                // A lemma with its word class is only another spelling, but this is a guess.
                if name == Role::Pos.name() {
                    let written = Test::value(name, pattern.clone());
                    self.note(Note::new(
                        NoteCode::ReadOtherwise,
                        format!("[{written}] is read as [{test}]"),
                    ));
                }
                return Ok(test);
            }
        }
        let pattern = if attribute.is_lowered { pattern.in_any_case() } else { pattern.clone() };
        let respelt = self.as_stored(&attribute.column, &pattern)?;
        if let Some(stored) = &respelt {
            let [written, read] =
                [&pattern, stored].map(|pattern| Test::value(name, pattern.clone()));
            self.note(Note::new(
                NoteCode::ReadOtherwise,
                format!("[{written}] is read as [{read}]"),
            ));
        }
        Ok(Test::value(&attribute.column, respelt.unwrap_or(pattern)))
    }

    /// An item that no token has, and that is a phrase or a form such as *didn't*, which the corpus splits.
    fn item_of_several_tokens<'i>(&self, column: &str, items: &'i [String]) -> Option<&'i String> {
        /// Each item that is tried is looked up in every segment.
        const MOST_TRIED: usize = 20;
        let is_known = |part: &str| super::has_form(self.index, part);
        let is_split = |item: &str| {
            [WORD, LEMMA].contains(&column)
                && !is_known(item)
                && split_form(item, &is_known).is_some()
        };
        let suspects = items.iter().filter(|item| item.contains(' ') || item.contains(APOSTROPHES));
        suspects.take(MOST_TRIED).find(|item| {
            !super::has_value(self.index, column, item) && (item.contains(' ') || is_split(item))
        })
    }

    /// A word that was pasted from its source may have a curly apostrophe or a ligature, which bncx does not
    /// store where it split the text. Returns the stored spelling, if only that matches something.
    fn as_stored(&self, column: &str, pattern: &ValuePattern) -> Result<Option<ValuePattern>> {
        let source = spelling::of_split_token(&pattern.source);
        if self.published.is_none()
            || pattern.list.is_some()
            || ![WORD, LEMMA].contains(&column)
            || source == pattern.source
            || published::has_match(self.index, column, pattern)?
        {
            return Ok(None);
        }
        let Ok(stored) = ValuePattern::new(&source, pattern.ignores_case, pattern.ignores_accents)
        else {
            return Ok(None);
        };
        Ok(published::has_match(self.index, column, &stored)?.then_some(stored))
    }

    fn attribute(&mut self, name: &str) -> Result<NamedAttribute> {
        let Some(attribute) = self.index.find_attribute(name)? else {
            // The simple syntax names no attribute, so its user is told what the index lacks.
            return Err(match (self.published, Role::named(name)) {
                (Some(Syntax::Simple), Some(Role::Tag)) => self.index.lacks("part-of-speech tags"),
                (Some(Syntax::Simple), Some(_)) => self.index.lacks("word classes"),
                (Some(Syntax::Simple), None) => self.index.lacks("lemmas"),
                _ => Error::unknown("attribute", name, &self.index.attribute_names()),
            });
        };
        if !self.attributes.contains(&attribute) {
            self.attributes.push(attribute.clone());
        }
        Ok(attribute)
    }

    /// Sets the reference's key, if its name is that of a key and of no token attribute.
    fn read_as_key(&mut self, reference: &mut Reference) -> Result<bool> {
        let name = &reference.attribute;
        if !name.contains('_') || self.index.attribute_named(name).is_ok() {
            return Ok(false);
        }
        let Some(key) = keys::published_key(self.index, name)? else {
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
            Constraint::Equal { sides, comparison, .. } => {
                for side in sides {
                    if !self.read_as_key(side)? {
                        let attribute = self.attribute(&side.attribute)?;
                        comparison.ignores_case |= attribute.is_lowered;
                        side.attribute = attribute.column;
                    }
                }
                Ok(())
            }
            Constraint::Matches { reference, is_negated, pattern } => {
                self.fill_list(pattern)?;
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
            Constraint::Matched(_) => Ok(()),
            Constraint::Compare { sides, .. } => {
                sides.iter_mut().try_for_each(|side| self.number(side))
            }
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
                if self.is_element(element) && keys::published_key(self.index, name)?.is_some() =>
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
        element.tests.iter_mut().try_for_each(|test| self.fill_list(&mut test.pattern))?;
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
