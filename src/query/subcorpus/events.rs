//! Which events are in a part. They have no token, so its spans cannot say.

use super::Subcorpus;
use super::condition::Condition;
use super::key_reader::KeyReader;
use super::keys::Key;
use crate::corpus::Span;
use crate::corpus::ids::{SegmentId, TextId};
use crate::corpus::schemes::elements;
use crate::corpus::schemes::elements::Role;
use crate::error::Result;
use crate::index::{Index, Segment, Texts};
use crate::query::{EventId, Scope};

/// Whether the empty regions of an element are hits. They are if it stands for something that is
/// no text, or if it never holds a token.
pub(crate) fn is_event(index: &Index, element: &str) -> Result<bool> {
    if elements::EVENTS.contains(&element) || elements::listed_role(element) == Some(Role::Break) {
        return Ok(true);
    }
    for segment in index.segments() {
        let regions = segment.regions(element)?;
        if (0..regions.len()).any(|region| !regions.span(region).is_empty()) {
            return Ok(false);
        }
    }
    Ok(index.element_counts().contains_key(element))
}

#[derive(Clone)]
pub(crate) struct EventPart {
    all: Vec<Condition>,
    any: Vec<Condition>,
    /// Whether `any` alone chooses.
    has_only_alternatives: bool,
    without: Vec<String>,
    within: Vec<String>,
    streams: Subcorpus,
    under: Option<Subcorpus>,
    is_inverted: bool,
}

impl EventPart {
    pub fn new(index: &Index, scope: &Scope, streams: &Subcorpus) -> Result<EventPart> {
        let parse = |texts: &[String]| {
            texts.iter().map(|text| Condition::parse(index, text)).collect::<Result<Vec<_>>>()
        };
        let headings =
            Scope { under: scope.under.clone(), lists: scope.lists.clone(), ..Scope::default() };
        let under = || Subcorpus::default().narrowed(index, &headings, None, &mut Vec::new());
        Ok(EventPart {
            all: parse(&scope.conditions)?,
            any: parse(&scope.alternatives)?,
            has_only_alternatives: scope.conditions.is_empty() && !scope.alternatives.is_empty(),
            without: scope.without.clone(),
            within: scope.within.clone(),
            streams: streams.clone(),
            under: (!scope.under.is_empty()).then(under).transpose()?,
            is_inverted: false,
        })
    }

    /// All that its conditions and headings leave out.
    pub fn rest(&self) -> EventPart {
        EventPart { is_inverted: !self.is_inverted, ..self.clone() }
    }

    pub fn filter<'a>(
        &'a self,
        index: &'a Index,
        segment_id: SegmentId,
    ) -> Result<EventFilter<'a>> {
        let readers = self
            .all
            .iter()
            .chain(&self.any)
            .map(|condition| Ok((condition, condition.key.reader(index, segment_id)?)));
        let segment = &index.segments()[segment_id];
        Ok(EventFilter {
            part: self,
            segment_id,
            segment,
            texts: segment.texts()?,
            readers: readers.collect::<Result<_>>()?,
        })
    }
}

pub(crate) struct EventFilter<'a> {
    part: &'a EventPart,
    segment_id: SegmentId,
    segment: &'a Segment,
    texts: Texts<'a>,
    readers: Vec<(&'a Condition, KeyReader<'a>)>,
}

impl EventFilter<'_> {
    pub fn has(&mut self, text: TextId, position: u32, event: EventId) -> Result<bool> {
        let part = self.part;
        if self.readers.is_empty()
            && part.without.is_empty()
            && part.within.is_empty()
            && part.under.is_none()
            && part.streams.has_all_of(self.segment_id)
        {
            return Ok(!part.is_inverted);
        }
        let tree = self.segment.region_tree()?;
        let texts = self.texts;
        let token = tree.token_beside(event, position, texts.span(text))?;
        let has_token = |spans: &Subcorpus| {
            token.map(|token| spans.touches(self.segment_id, Span::new(token, token + 1)))
        };
        let is_left_out = |(name, _): (&str, usize)| {
            part.without.iter().any(|left| left.trim().eq_ignore_ascii_case(name))
        };
        if has_token(&part.streams) == Some(false)
            || tree.around(event).chain([tree.at(event)]).any(is_left_out)
        {
            return Ok(false);
        }
        let is_under = part.under.as_ref().is_none_or(|under| has_token(under) == Some(true));
        let stands_in = |wanted: &str| {
            let mut around = tree.around(event).chain([tree.at(event)]);
            around.any(|(name, _)| wanted.trim().eq_ignore_ascii_case(name))
        };
        let is_within = part.within.is_empty() || part.within.iter().any(|name| stands_in(name));
        let mut all_hold = !part.has_only_alternatives;
        let mut any_holds = false;
        for (number, (condition, reader)) in self.readers.iter_mut().enumerate() {
            let value = reader.at_hit(text, position, Some(event))?;
            let holds = match &condition.key {
                Key::Element { name, .. } if !stands_in(name) => condition.values.hold_outside(),
                key => value.is_some_and(|value| {
                    condition
                        .values
                        .hold_for(&key.with_other_spelling(&value), condition.period(&texts, text))
                }),
            };
            if number < part.all.len() { all_hold &= holds } else { any_holds |= holds }
        }
        Ok((is_under && is_within && (all_hold || any_holds)) != part.is_inverted)
    }
}
