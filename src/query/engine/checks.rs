//! Constraints and guards as closures over one segment's columns.
//!
//! A constraint follows `::`, as in `a.hw = b.hw`. A *guard* is a token test that needs more than the
//! token's type, as in `[hw = a.hw]` or `[lbound(s)]`. A [`Binder`] looks up their columns once, and
//! the [`Check`] that it returns is then called for each partial match.

use std::borrow::Cow;

use super::automata::program::{Inst, Program, Register};
use super::types::values_by_type;
use super::{SegmentSearch, TEXT, type_set};
use crate::corpus::{Span, several};
use crate::error::Result;
use crate::index::TokenView;
use crate::query::keys::Key;
use crate::query::limits;
use crate::query::syntax::constraint::{
    Comparison, Constraint, MATCH_END, NEXT, Reference, Standing, THIS,
};
use crate::query::syntax::number::Number;
use crate::query::syntax::tree::Test;
use crate::support::bits;

/// What a partial match remembers: a labelled token's type or position, or a region's end. Each is
/// stored plus one, so that zero is an empty register.
pub(super) type Registers = [u32; limits::REGISTERS];

/// What a partial match knows when a check is made.
pub(crate) struct Situation<'s> {
    pub registers: &'s Registers,
    pub tokens: &'s TokenView<'s>,
    /// The position of the token being tested, or of the last one taken.
    pub position: u32,
}

pub(super) type Check<'a> = Box<dyn Fn(&Situation<'_>) -> bool + 'a>;
type Reader<'a> = Box<dyn Fn(&Situation<'_>, &mut dyn FnMut(&str) -> bool) -> Option<bool> + 'a>;

/// Where a label's token is found.
enum LabelSource<'a> {
    Current,
    /// The token after the current one, which may lie outside the tokens that the matcher has in view.
    Next(Box<NextToken<'a>>),
    TypeIn(usize),
    PositionIn(usize),
}

struct NextToken<'a> {
    tokens: TokenView<'a>,
    texts: crate::index::Texts<'a>,
    asides: crate::index::Asides<'a>,
}

type NumberReader<'a> = Box<dyn Fn(&Situation<'_>) -> Option<i64> + 'a>;

impl LabelSource<'_> {
    fn position(&self, at: &Situation<'_>) -> Option<u32> {
        match *self {
            LabelSource::Next(ref next) => {
                let NextToken { texts, asides, .. } = &**next;
                let stream = asides.stream_at(texts.span(texts.at(at.position)), at.position);
                Some(at.position + 1).filter(|&next| next < stream.end)
            }
            LabelSource::Current => Some(at.position),
            LabelSource::PositionIn(register) => at.registers[register].checked_sub(1),
            LabelSource::TypeIn(_) => None,
        }
    }

    fn type_id(&self, at: &Situation<'_>) -> Option<u32> {
        match *self {
            LabelSource::Next(ref next) => {
                self.position(at).map(|position| next.tokens.get(position))
            }
            LabelSource::TypeIn(register) => at.registers[register].checked_sub(1),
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
    let mut registers = Registers::default();
    let mut position = start;
    let note = |registers: &mut Registers, register: usize, position: u32| {
        let holds_position =
            matches!(program.registers[register], Register::Label { holds_position: true, .. });
        registers[register] = 1 + if holds_position { position } else { tokens.get(position) };
    };
    program.match_register.into_iter().for_each(|register| note(&mut registers, register, start));
    for inst in &program.insts {
        if let Inst::Token { guard, registers: labels, .. } = *inst {
            if guard.is_some_and(|guard| {
                !guards[guard](&Situation { registers: &registers, tokens, position })
            }) {
                return false;
            }
            bits::ones_of(labels.into())
                .for_each(|register| note(&mut registers, register, position));
            position += 1;
        }
    }
    check.is_none_or(|check| {
        check(&Situation { registers: &registers, tokens, position: position - 1 })
    })
}

#[derive(Clone, Copy)]
pub(crate) struct Binder<'a, 'p> {
    pub search: SegmentSearch<'a>,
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
                let passes = type_set(self.search.segment, test)?;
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
            Constraint::Matches { reference, is_negated, pattern } if reference.key.is_none() => {
                let source = self.source(&reference.label)?;
                let passes =
                    type_set(self.search.segment, &Test::value(&reference.attribute, pattern))?;
                Box::new(move |at| {
                    source
                        .type_id(at)
                        .is_some_and(|type_id| (passes[type_id as usize] != 0) != is_negated)
                })
            }
            Constraint::Matches { reference, is_negated, pattern } => {
                let read = self.reader(&reference)?;
                Box::new(move |at| {
                    read(at, &mut |value| pattern.matches(value)) == Some(!is_negated)
                })
            }
            Constraint::InRegion { label, element, standing } => {
                let source = self.source(&label)?;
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
            Constraint::Matched(label) => {
                let source = self.source(&label)?;
                Box::new(move |at| source.type_id(at).is_some())
            }
            Constraint::Compare { sides: [left, right], inequality } => {
                let (left, right) = (self.number(left)?, self.number(right)?);
                Box::new(move |at| {
                    left(at)
                        .zip(right(at))
                        .is_some_and(|(left, right)| inequality.holds(left, right))
                })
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
        let segment = self.search.segment;
        // Values of one attribute are equal just when their numbers are.
        if comparison == Comparison::default()
            && left.attribute == right.attribute
            && left.key.is_none()
            && segment.several_values(&left.attribute)?.is_none()
        {
            let by_type = segment.attribute(&left.attribute)?.by_type;
            let sources = [self.source(&left.label)?, self.source(&right.label)?];
            return Ok(Box::new(move |at| {
                let [left, right] = sources
                    .each_ref()
                    .map(|source| Some(by_type.get(source.type_id(at)? as usize)));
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

    /// A function that gives a number, or `None` if a label that it reads matched no token.
    fn number(self, number: Number<Reference>) -> Result<NumberReader<'a>> {
        let of_value = |reference: &Reference, measure: &dyn Fn(&str) -> i64| {
            let source = self.source(&reference.label)?;
            let attribute = self.search.segment.attribute(&reference.attribute)?;
            let by_value = Vec::from_iter(attribute.values.iter().map(measure));
            let value_of =
                move |type_id: u32| by_value[attribute.by_type.get(type_id as usize) as usize];
            Result::<NumberReader<'a>>::Ok(Box::new(move |at| source.type_id(at).map(&value_of)))
        };
        match number {
            Number::Constant(number) => Ok(Box::new(move |_| Some(number))),
            Number::Length(reference) => {
                of_value(&reference, &|value| value.chars().count() as i64)
            }
            Number::Frequency(reference, counts) => {
                of_value(&reference, &|value| counts.get(value).map_or(0, |&count| count as i64))
            }
            Number::Distance { labels: [from, to], is_absolute } => {
                let (from, to) = (self.source(&from)?, self.source(&to)?);
                Ok(Box::new(move |at| {
                    let distance = i64::from(to.position(at)?) - i64::from(from.position(at)?);
                    Some(if is_absolute { distance.abs() } else { distance })
                }))
            }
        }
    }

    fn source(self, label: &str) -> Result<LabelSource<'a>> {
        if label == NEXT {
            let segment = self.search.segment;
            let tokens = segment.tokens()?.view(Span::new(0, segment.token_count()))?;
            let (texts, asides) = (self.search.texts, segment.asides()?);
            return Ok(LabelSource::Next(Box::new(NextToken { tokens, texts, asides })));
        }
        Ok(
            match self
                .program
                .register_of(label)
                .filter(|_| ![self.current, THIS, MATCH_END].contains(&label))
            {
                Some(register)
                    if matches!(
                        self.program.registers[register],
                        Register::Label { holds_position: true, .. }
                    ) =>
                {
                    LabelSource::PositionIn(register)
                }
                Some(register) => LabelSource::TypeIn(register),
                None => LabelSource::Current,
            },
        )
    }

    /// A function that says whether any value of a reference such as `a.hw` passes a test. It gives
    /// `None` if the label matched no token, or that token is in no region that has the key.
    fn reader(self, reference: &Reference) -> Result<Reader<'a>> {
        let source = self.source(&reference.label)?;
        let Some(key) = &reference.key else {
            let values = values_by_type(self.search.segment, &reference.attribute)?;
            return Ok(Box::new(move |at, fits| Some(values(source.type_id(at)?).any(fits))));
        };
        let mut units = key.units(self.search.index, self.search.segment_id)?;
        for unit in &mut units {
            if let Cow::Owned(values) = key.with_other_spelling(&unit.value) {
                unit.value = values.into();
            }
        }
        if let Key::Element { name, .. } = key {
            let regions = self.search.segment.regions(name)?;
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
            let texts = self.search.texts;
            let asides = self.search.segment.asides()?;
            return Ok(Box::new(move |position| {
                Some(asides.running_text(texts.span(texts.at(position))))
            }));
        }
        let regions = self.search.segment.regions(element)?;
        Ok(Box::new(move |position| regions.holding(position).map(|region| regions.span(region))))
    }
}
