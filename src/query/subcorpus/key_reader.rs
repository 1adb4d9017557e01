//! The value that a key has at one token or event.

use std::borrow::Cow;

use super::keys::{Key, Unit, Utterances, text_value};
use crate::corpus::Span;
use crate::corpus::ids::{SegmentId, TextId};
use crate::corpus::schemes::elements::{MILESTONES, SPEECH};
use crate::error::Result;
use crate::index::{Asides, Entries, Index, Outline, Regions, Segment, Tags, TextAt, Texts};
use crate::query::EventId;
use crate::render::{Renderer, Style};

/// A key's value, which may be [several](crate::corpus::several). A speaker key has none outside speech.
pub(crate) type KeyValue<'a> = Option<Cow<'a, str>>;

pub(crate) struct KeyReader<'a> {
    index: &'a Index,
    segment_id: SegmentId,
    segment: &'a Segment,
    texts: Texts<'a>,
    asides: Asides<'a>,
    /// The regions at whose edges the value may change, beside texts and asides.
    pub(super) dividers: Vec<Regions<'a>>,
    source: Source<'a>,
}

enum Source<'a> {
    Text(String),
    /// With the last text that was asked for, and its utterances.
    Speaker(Box<Utterances<'a>>, Option<TextId>, Vec<Unit<'a>>),
    Element(String, Tags<'a>),
    DivDepth(Box<Outline<'a>>),
    Entry(Box<(Entries<'a>, Renderer<'a>)>),
}

impl Key {
    pub fn reader<'a>(&self, index: &'a Index, segment_id: SegmentId) -> Result<KeyReader<'a>> {
        let segment = &index.segments()[segment_id];
        let (dividers, source) = match self {
            Key::Text(key) => (Vec::new(), Source::Text(key.clone())),
            Key::Speaker(key) => (
                Vec::new(),
                Source::Speaker(Box::new(Utterances::new(segment, key)?), None, Vec::new()),
            ),
            Key::Element { name, attribute } => {
                let regions = segment.regions(name)?;
                (vec![regions], Source::Element(attribute.clone(), regions.tags()?))
            }
            Key::DivDepth => {
                (vec![segment.regions("div")?], Source::DivDepth(Box::new(segment.outline()?)))
            }
            Key::Entry => {
                let entries = segment.entries()?;
                (
                    entries.kinds.to_vec(),
                    Source::Entry(Box::new((entries, Renderer::new(segment, &Style::default())?))),
                )
            }
        };
        Ok(KeyReader {
            index,
            segment_id,
            segment,
            texts: segment.texts()?,
            asides: segment.asides()?,
            dividers,
            source,
        })
    }
}

impl<'a> KeyReader<'a> {
    pub fn at_token(&mut self, text: TextId, position: u32) -> Result<KeyValue<'a>> {
        Ok(Some(match &mut self.source {
            Source::Text(key) => {
                text_value(self.index, TextAt { segment: self.segment_id, text }, &self.texts, key)
                    .into()
            }
            Source::Speaker(utterances, known, units) => {
                if known.replace(text) != Some(text) {
                    *units = utterances.of(text);
                }
                let unit = units.get(units.partition_point(|unit| unit.span.end <= position));
                return Ok(unit
                    .filter(|unit| unit.span.start <= position)
                    .map(|unit| unit.value.clone()));
            }
            Source::Element(attribute, tags) => {
                let regions = &self.dividers[0];
                let region = if SPEECH.contains(&regions.name()) {
                    // An aside is nobody's speech.
                    regions.holding(position)
                } else if MILESTONES.contains(&regions.name()) {
                    last_milestone(regions, &self.texts, &self.asides, text, position)?
                } else {
                    self.asides.innermost(regions, position)?
                };
                region.and_then(|region| tags.value(region, attribute)).unwrap_or("").into()
            }
            Source::DivDepth(outline) => {
                outline.outwards(outline.innermost_at(position)?).count().to_string().into()
            }
            Source::Entry(both) => both.1.headword(&both.0, position)?.into(),
        }))
    }

    /// The tokens from `position` on that are sure to have the value just read there.
    pub fn stretch_from(&self, text: TextId, position: u32) -> Span {
        let mut end = self.texts.span(text).end;
        match &self.source {
            Source::Text(_) => {}
            Source::Speaker(_, _, units) => {
                let next = units.get(units.partition_point(|unit| unit.span.end <= position));
                end = next.map_or(end, |unit| {
                    if unit.span.start <= position { unit.span.end } else { unit.span.start }
                });
            }
            _ => {
                for regions in self.dividers.iter().chain([&self.asides.regions]) {
                    let next = Some(regions.starts.count_below(position + 1))
                        .filter(|&next| next < regions.len());
                    let own_end = regions.holding(position).map(|own| regions.span(own).end);
                    end = own_end
                        .into_iter()
                        .chain(next.map(|next| regions.starts.get(next)))
                        .fold(end, u32::min);
                }
            }
        }
        Span::new(position, end)
    }

    /// At the first token of a hit, or at its event.
    pub fn at_hit(
        &mut self,
        text: TextId,
        position: u32,
        event: Option<EventId>,
    ) -> Result<KeyValue<'a>> {
        let Some(event) = event.filter(|_| !matches!(self.source, Source::Text(_))) else {
            return self.at_token(text, position);
        };
        let tree = self.segment.region_tree()?;
        Ok(match &mut self.source {
            Source::Speaker(utterances, ..) => utterances.at_event(text, tree.around(event)),
            Source::Element(attribute, tags) => {
                let regions = &self.dividers[0];
                let mut holders = std::iter::once(tree.at(event)).chain(tree.around(event));
                let mut region =
                    holders.find(|&(name, _)| name == regions.name()).map(|(_, at)| at);
                if region.is_none()
                    && MILESTONES.contains(&regions.name())
                    && let Some(token) =
                        tree.token_beside(event, position, self.texts.span(text))?
                {
                    region = last_milestone(regions, &self.texts, &self.asides, text, token)?;
                }
                Some(region.and_then(|region| tags.value(region, attribute)).unwrap_or("").into())
            }
            Source::DivDepth(_) => Some(
                tree.around(event).filter(|&(name, _)| name == "div").count().to_string().into(),
            ),
            _ => match tree.token_beside(event, position, self.texts.span(text))? {
                Some(token) => self.at_token(text, token)?,
                None => Some("".into()),
            },
        })
    }
}

/// The milestone among `regions` that holds for the token at `position`: the last one before it in
/// its own aside, or else in the running text.
fn last_milestone(
    regions: &Regions<'_>,
    texts: &Texts<'_>,
    asides: &Asides<'_>,
    text: TextId,
    position: u32,
) -> Result<Option<usize>> {
    let own = regions.in_text(texts, text)?;
    let last_at = |position: u32| {
        let last =
            (own.start..own.end.min(regions.starts.count_below(position + 1))).next_back()?;
        // Vertical text may give a line or a page an end tag.
        let span = regions.span(last);
        (span.is_empty() || position < span.end).then_some(last)
    };
    let Some(aside) = asides.holding(position) else { return Ok(last_at(position)) };
    // A milestone at the very start of the aside may be the last of what is stored before it.
    let is_in_aside = |&last: &usize| regions.starts.get(last) > asides.regions.span(aside).start;
    let running_text = asides.running_text(texts.span(text));
    let anchor = asides.place_in_running_text(position)?;
    // An aside belongs with the word before it, unless it starts its text.
    let beside = anchor.saturating_sub(1).max(running_text.start);
    Ok(last_at(position).filter(is_in_aside).or_else(|| last_at(beside)))
}
