//! Every metadata key, with the size of each of its values.

use super::Share;
use super::distribution::Shares;
use crate::corpus::ids::SegmentId;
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
    let mut spoken = std::collections::BTreeMap::<_, u64>::new();
    for unit in Key::Speaker("id".into()).units(index, segment_id)? {
        *spoken.entry((unit.text, unit.value)).or_default() +=
            u64::from(counter.count(unit.text, unit.span)?);
    }
    let survey_key = |key: &Key| {
        let mut shares = Shares::default();
        if let Key::Speaker(name) = key {
            let mut speakers = Speakers::new(texts);
            for ((text, id), &words) in &spoken {
                shares.add(speakers.value(*text, id, name), Some(*text), words);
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
