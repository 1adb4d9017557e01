//! Every metadata key, with the size of each of its values.

use std::collections::BTreeMap;

use foldhash::HashMap;

use super::Share;
use super::distribution::Shares;
use crate::corpus::ids::{SegmentId, TextId};
use crate::corpus::{Span, record, several};
use crate::error::Result;
use crate::index::{Index, Segment};
use crate::query::keys::{Key, Speakers};
use crate::query::{Subcorpus, WordCounter};
use crate::support::steps::count_step;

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

/// The shares of all the keys of texts, or of speakers, from one pass over their records.
///
/// Asking each record for each key would take quadratic time where every text has keys of its own.
/// So only the values that are there are visited, and what lacks a key is found by subtraction.
#[derive(Default)]
struct RecordSurvey<'a> {
    by_key: HashMap<&'a str, KeySurvey>,
    words: u64,
    texts: u64,
}

#[derive(Default)]
struct KeySurvey {
    shares: Shares,
    /// The words that have the key, and the texts all of whose parts have it.
    words: u64,
    whole_texts: u64,
}

impl<'a> RecordSurvey<'a> {
    /// Adds the parts of a text, each with its packed records and its words. A joint speech has a
    /// record for each of its speakers. Texts must come in order.
    fn add_text(&mut self, text: TextId, parts: &[(Vec<&'a str>, u64)]) {
        self.texts += 1;
        let mut parts_with_key: HashMap<&str, usize> = HashMap::default();
        for (records, words) in parts {
            self.words += words;
            let pairs = records.iter().flat_map(|packed| record::pairs(packed));
            let mut pairs = Vec::from_iter(pairs.filter(|(_, value)| !value.is_empty()));
            pairs.sort_by_key(|&(key, _)| key);
            for of_key in pairs.chunk_by(|one, other| one.0 == other.0) {
                count_step();
                let (key, first_value) = of_key[0];
                let survey = self.by_key.entry(key).or_default();
                if records.len() == 1 {
                    survey.shares.add(first_value, Some(text), *words);
                } else {
                    let values = several::join(of_key.iter().map(|&(_, value)| value));
                    survey.shares.add(&values, Some(text), *words);
                }
                survey.words += words;
                let count = parts_with_key.entry(key).or_default();
                *count += 1;
                survey.whole_texts += u64::from(*count == parts.len());
            }
        }
    }

    fn take_shares(&mut self, key: &str) -> Shares {
        let KeySurvey { mut shares, words, whole_texts } =
            self.by_key.remove(key).unwrap_or_default();
        if whole_texts < self.texts {
            shares.add_unstated(self.texts - whole_texts, self.words - words);
        }
        shares
    }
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
    let mut of_texts = RecordSurvey::default();
    for text in 0..texts.len() {
        of_texts.add_text(text, &[(vec![texts.metadata(text)], texts.words(text).into())]);
    }
    let mut of_speakers = RecordSurvey::default();
    for in_text in Vec::from_iter(&spoken).chunk_by(|(one, _), (other, _)| one.0 == other.0) {
        let text = in_text[0].0.0;
        let mut by_id = HashMap::default();
        for speaker in texts.speakers(text) {
            by_id.entry(record::get(speaker, "id")).or_insert(speaker);
        }
        let parts = in_text.iter().map(|&((_, ids), &words)| {
            let records = record::speakers_in(ids).filter_map(|id| by_id.get(&Some(id)).copied());
            (records.collect(), words)
        });
        of_speakers.add_text(text, &Vec::from_iter(parts));
    }
    let divisions = segment
        .asides()?
        .is_empty()
        .then(|| words_by_division(segment, &mut counter))
        .transpose()?;
    let div_tags = segment.regions("div")?.tags()?;
    let survey_key = |key: &Key| {
        // The other keys have a value even where no record states one.
        match key {
            Key::Text(name) if name != "id" => return Ok(of_texts.take_shares(name)),
            Key::Speaker(name) if !matches!(name.as_str(), "id" | "sex" | "age_group") => {
                return Ok(of_speakers.take_shares(name));
            }
            _ => {}
        }
        let mut shares = Shares::default();
        if let Key::Speaker(name) = key {
            let mut speakers = Speakers::new(texts);
            for ((text, id), &words) in &spoken {
                shares.add(&speakers.value(*text, id, name), Some(*text), words);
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
