//! Constraints, and token tests that need context, bound to one segment's columns.

use super::automata::program::{Program, Slot, Step};
use super::types::values_by_type;
use super::{SegmentSearch, TEXT, type_set};
use crate::corpus::{Span, several};
use crate::error::Result;
use crate::index::TokenView;
use crate::query::keys::Key;
use crate::query::limits;
use crate::query::syntax::constraint::{
    Comparison, Constraint, MATCH_END, Reference, Standing, THIS,
};
use crate::query::syntax::tree::Test;
use crate::support::bits;

/// A label's type or position, or a region's end, plus one. Zero is an empty slot.
pub(super) type Slots = [u32; limits::SLOTS];

/// What a partial match knows when a check is made.
pub(crate) struct Situation<'s> {
    pub slots: &'s Slots,
    pub tokens: &'s TokenView<'s>,
    /// That of the token being tested, or of the last one taken.
    pub position: u32,
}

pub(super) type Check<'a> = Box<dyn Fn(&Situation<'_>) -> bool + 'a>;
type Reader<'a> = Box<dyn Fn(&Situation<'_>, &mut dyn FnMut(&str) -> bool) -> Option<bool> + 'a>;

/// Where a label's token is found.
#[derive(Clone, Copy)]
enum Source {
    Current,
    TypeIn(usize),
    PositionIn(usize),
}

impl Source {
    fn position(self, at: &Situation<'_>) -> Option<u32> {
        match self {
            Source::Current => Some(at.position),
            Source::PositionIn(slot) => at.slots[slot].checked_sub(1),
            Source::TypeIn(_) => None,
        }
    }

    fn type_id(self, at: &Situation<'_>) -> Option<u32> {
        match self {
            Source::TypeIn(slot) => at.slots[slot].checked_sub(1),
            _ => self.position(at).map(|position| at.tokens.get(position)),
        }
    }
}

/// Whether the tokens from `start` on pass the checks of a program that has no choice or repetition,
/// given that they pass its tests.
#[inline]
pub(super) fn passes_straight(
    program: &Program,
    guards: &[Check<'_>],
    check: Option<&Check<'_>>,
    tokens: &TokenView<'_>,
    start: u32,
) -> bool {
    let mut slots = Slots::default();
    let mut position = start;
    let note = |slots: &mut Slots, slot: usize, position: u32| {
        let holds_position =
            matches!(program.slots[slot], Slot::Label { holds_position: true, .. });
        slots[slot] = 1 + if holds_position { position } else { tokens.get(position) };
    };
    program.match_slot.into_iter().for_each(|slot| note(&mut slots, slot, start));
    for step in &program.steps {
        if let Step::Token { guard, slots: labels, .. } = *step {
            if guard
                .is_some_and(|guard| !guards[guard](&Situation { slots: &slots, tokens, position }))
            {
                return false;
            }
            bits::ones_of(labels.into()).for_each(|slot| note(&mut slots, slot, position));
            position += 1;
        }
    }
    check.is_none_or(|check| check(&Situation { slots: &slots, tokens, position: position - 1 }))
}

#[derive(Clone, Copy)]
pub(crate) struct Binder<'a, 'p> {
    pub site: SegmentSearch<'a>,
    pub program: &'p Program,
    /// A label that names the current token for these checks.
    pub current: &'p str,
}

fn all_of<'a>(checks: Vec<Check<'a>>) -> Check<'a> {
    Box::new(move |at| checks.iter().all(|check| check(at)))
}

fn any_of<'a>(checks: Vec<Check<'a>>) -> Check<'a> {
    Box::new(move |at| checks.iter().any(|check| check(at)))
}

fn not<'a>(check: Check<'a>) -> Check<'a> {
    Box::new(move |at| !check(at))
}

impl<'a> Binder<'a, '_> {
    /// None if there is nothing to check.
    pub fn conjunction(self, parts: &[Constraint]) -> Result<Option<Check<'a>>> {
        let mut checks = self.each(parts)?;
        Ok(if checks.len() > 1 { Some(all_of(checks)) } else { checks.pop() })
    }

    pub fn test(self, test: &Test) -> Result<Check<'a>> {
        let each =
            |tests: &[Test]| tests.iter().map(|test| self.test(test)).collect::<Result<Vec<_>>>();
        Ok(match test {
            Test::Context(constraint) => self.constraint(constraint)?,
            Test::Not(inner) if test.needs_context() => not(self.test(inner)?),
            Test::And(tests) if test.needs_context() => all_of(each(tests)?),
            Test::Or(tests) if test.needs_context() => any_of(each(tests)?),
            _ => {
                let passes = type_set(self.site.segment, test)?;
                Box::new(move |at| passes[at.tokens.get(at.position) as usize] != 0)
            }
        })
    }

    fn each(self, parts: &[Constraint]) -> Result<Vec<Check<'a>>> {
        parts.iter().map(|part| self.constraint(part)).collect()
    }

    fn constraint(self, constraint: &Constraint) -> Result<Check<'a>> {
        Ok(match constraint.clone() {
            Constraint::Equal { sides, is_negated, comparison } => {
                self.equal(&sides, is_negated, comparison)?
            }
            Constraint::Matches { reference, is_negated, pattern } => {
                let read = self.reader(&reference)?;
                Box::new(move |at| {
                    read(at, &mut |value| pattern.matches(value)) == Some(!is_negated)
                })
            }
            Constraint::InRegion { label, element, standing } => {
                let source = self.source(&label);
                let region_at = self.innermost(&element)?;
                let stands = move |position: u32| {
                    region_at(position).is_some_and(|region| match standing {
                        Standing::First => region.start == position,
                        Standing::Last => region.end == position + 1,
                        Standing::Anywhere => true,
                    })
                };
                Box::new(move |at| source.position(at).is_some_and(&stands))
            }
            Constraint::Not(inner) => not(self.constraint(&inner)?),
            Constraint::And(parts) => all_of(self.each(&parts)?),
            Constraint::Or(parts) => any_of(self.each(&parts)?),
        })
    }

    fn equal(
        self,
        sides: &[Reference; 2],
        is_negated: bool,
        comparison: Comparison,
    ) -> Result<Check<'a>> {
        let [left, right] = sides;
        let segment = self.site.segment;
        // Values of one attribute are equal just when their numbers are.
        if comparison == Comparison::default()
            && left.attribute == right.attribute
            && left.key.is_none()
            && segment.several_values(&left.attribute)?.is_none()
        {
            let by_type = segment.attribute(&left.attribute)?.by_type;
            let sources = sides.each_ref().map(|side| self.source(&side.label));
            return Ok(Box::new(move |at| {
                let [left, right] =
                    sources.map(|source| Some(by_type.get(source.type_id(at)? as usize)));
                left.zip(right).is_some_and(|(left, right)| (left == right) != is_negated)
            }));
        }
        let left = self.reader(left)?;
        let right = self.reader(right)?;
        Ok(Box::new(move |at| {
            let mut is_equal = |a: &str| {
                right(at, &mut |b| comparison.plain(a) == comparison.plain(b)) == Some(true)
            };
            right(at, &mut |_| true).is_some() && left(at, &mut is_equal) == Some(!is_negated)
        }))
    }

    fn source(self, label: &str) -> Source {
        match self
            .program
            .slot_of(label)
            .filter(|_| ![self.current, THIS, MATCH_END].contains(&label))
        {
            Some(slot)
                if matches!(self.program.slots[slot], Slot::Label { holds_position: true, .. }) =>
            {
                Source::PositionIn(slot)
            }
            Some(slot) => Source::TypeIn(slot),
            None => Source::Current,
        }
    }

    /// Says whether one of the reference's values fits; nothing if its label or its region is absent.
    fn reader(self, reference: &Reference) -> Result<Reader<'a>> {
        let source = self.source(&reference.label);
        let Some(key) = &reference.key else {
            let values = values_by_type(self.site.segment, &reference.attribute)?;
            return Ok(Box::new(move |at, fits| Some(values(source.type_id(at)?).any(fits))));
        };
        let mut units = key.units(self.site.index, self.site.segment_id)?;
        if let Key::Element { name, .. } = key {
            let regions = self.site.segment.regions(name)?;
            units.retain(|unit| {
                !unit.value.is_empty() || regions.holding(unit.span.start).is_some()
            });
        }
        Ok(Box::new(move |at, fits| {
            let position = source.position(at)?;
            let unit = units.get(units.partition_point(|unit| unit.span.end <= position))?;
            (unit.span.start <= position).then(|| several::split(&unit.value).any(fits))
        }))
    }

    /// Gives the innermost region of an element that holds a token.
    fn innermost(self, element: &str) -> Result<Box<dyn Fn(u32) -> Option<Span> + 'a>> {
        if element == TEXT {
            let texts = self.site.texts;
            let asides = self.site.segment.asides()?;
            return Ok(Box::new(move |position| {
                Some(asides.running_text(texts.span(texts.at(position))))
            }));
        }
        let regions = self.site.segment.regions(element)?;
        Ok(Box::new(move |position| regions.holding(position).map(|region| regions.span(region))))
    }
}
