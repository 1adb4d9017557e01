//! Every metadata key, with the size of each of its values.

use std::collections::BTreeMap;

use super::Share;
use super::distribution::Shares;
use crate::corpus::ids::{SegmentId, TextId};
use crate::corpus::{Span, record};
use crate::error::Result;
use crate::index::{Index, Segment};
use crate::query::keys::{Key, Speakers};
use crate::query::{Subcorpus, WordCounter};

pub(crate) fn survey(index: &Index) -> Result<Vec<(Key, Vec<Share>)>> {
    let keys = Key::all(index)?;
    let searchable = Subcorpus::searchable(index, &[])?;
    let mut by_segment = index.map_segments(|segment_id, segment| {
        survey_segment(index, segment_id, segment, &keys, &searchable).map(Vec::into_iter)
    })?;
    Ok(keys
        .iter()
        .map(|key| (key.clone(), Shares::join(by_segment.iter_mut().filter_map(Iterator::next))))
        .collect())
}

fn survey_segment(
    index: &Index,
    segment_id: SegmentId,
    segment: &Segment,
    keys: &[Key],
    searchable: &Subcorpus,
) -> Result<Vec<Shares>> {
    let texts = segment.texts()?;
    let mut counter = WordCounter::new(segment)?;
    // Each speaker's words are counted once, and serve all the speaker keys.
    let mut spoken = BTreeMap::<_, u64>::new();
    for unit in Key::Speaker("id".into()).units(index, segment_id)? {
        *spoken.entry((unit.text, unit.value)).or_default() +=
            u64::from(counter.count(unit.text, unit.span)?);
    }
    let divisions = segment
        .asides()?
        .is_empty()
        .then(|| words_by_division(segment, &mut counter))
        .transpose()?;
    let div_tags = segment.regions("div")?.tags()?;
    let survey_key = |key: &Key| {
        let mut shares = Shares::default();
        if let Key::Speaker(name) = key {
            let mut speakers = Speakers::new(texts);
            for ((text, id), &words) in &spoken {
                shares.add(speakers.value(*text, id, name), Some(*text), words);
            }
        } else if let (Some(divisions), Key::DivDepth | Key::Element { .. }) = (&divisions, key) {
            for (&(text, depth, tag), &words) in divisions {
                let value = match key {
                    Key::Element { attribute, .. } => tag
                        .and_then(|tag| record::get(div_tags.distinct.get(tag as usize), attribute))
                        .unwrap_or("")
                        .to_owned(),
                    _ => depth.to_string(),
                };
                shares.add(&value, Some(text), words);
            }
        } else {
            for unit in key.units(index, segment_id)? {
                let words = match key {
                    Key::Text(_) => texts.words(unit.text),
                    _ if searchable.touches(segment_id, unit.span) => {
                        counter.count(unit.text, unit.span)?
                    }
                    _ => continue,
                };
                shares.add(&unit.value, Some(unit.text), words.into());
            }
        }
        Ok(shares)
    };
    keys.iter().map(survey_key).collect()
}

/// A text, a depth of divisions, and the start tag of the innermost.
type Division = (TextId, usize, Option<u32>);

/// One sweep serves both keys of divisions, in a segment that has no asides.
fn words_by_division(
    segment: &Segment,
    counter: &mut WordCounter<'_>,
) -> Result<BTreeMap<Division, u64>> {
    let texts = segment.texts()?;
    let divs = segment.regions("div")?;
    let tags = divs.tags()?.ids;
    let mut words = BTreeMap::new();
    for text in 0..texts.len() {
        let whole = texts.span(text);
        let numbers = divs.starting_in(whole);
        let own = divs.spans(numbers.clone()).into_iter().zip(tags.map_range(numbers, Some));
        let mut open: Vec<(u32, Option<u32>)> = Vec::new();
        let mut position = whole.start;
        for (span, tag) in own
            .filter(|(span, _)| !span.is_empty())
            .chain([(Span::new(whole.end, whole.end), None)])
        {
            loop {
                while open.pop_if(|(end, _)| *end <= position).is_some() {}
                if position == span.start {
                    break;
                }
                let (end, tag) = open
                    .last()
                    .map_or((span.start, None), |&(end, tag)| (end.min(span.start), tag));
                *words.entry((text, open.len(), tag)).or_default() +=
                    u64::from(counter.count(text, Span::new(position, end))?);
                position = end;
            }
            open.push((span.end, tag));
        }
    }
    Ok(words)
}
