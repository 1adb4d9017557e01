//! The keys that divide a corpus, and the value that each stretch of it has.

use std::borrow::Cow;
use std::collections::BTreeSet;

use foldhash::HashMap;

use crate::corpus::{Span, record};
use crate::error::{Error, Result};
use crate::index::{Index, TextAt, Texts};
use crate::steps::count_step;

/// An utterance is a `u`, or in drama an `sp`.
pub(crate) const SPEECH: [&str; 2] = ["u", "sp"];

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Key {
    Text(String),
    Speaker(String),
    /// Of the innermost division.
    DivType,
    DivDepth,
}

/// Tokens that share a value: a text, an utterance or a section.
pub(crate) struct Unit<'a> {
    pub text: usize,
    pub span: Span,
    pub value: Cow<'a, str>,
}

pub(crate) fn text_value<'a>(
    index: &'a Index,
    at: TextAt,
    texts: &Texts<'a>,
    key: &str,
) -> &'a str {
    if key == "id" {
        index.text_id(at, texts)
    } else {
        record::get(texts.metadata(at.text), key).unwrap_or("")
    }
}

/// The speaker that the attributes of an utterance name.
pub(crate) fn speaker_id(attributes: &str) -> &str {
    record::get(attributes, "who").unwrap_or("").trim_start_matches('#')
}

/// Finds speakers by id. It indexes one text's at a time, so ask for texts in order.
pub(crate) struct Speakers<'a> {
    texts: Texts<'a>,
    text: Option<usize>,
    by_id: HashMap<&'a str, &'a str>,
}

impl<'a> Speakers<'a> {
    pub fn new(texts: Texts<'a>) -> Speakers<'a> {
        Speakers { texts, text: None, by_id: HashMap::default() }
    }

    pub fn value(&mut self, text: usize, id: &'a str, key: &str) -> &'a str {
        if key == "id" {
            return id;
        }
        if self.text.replace(text) != Some(text) {
            self.by_id = HashMap::default();
            for speaker in self.texts.speakers(text) {
                count_step();
                self.by_id.entry(record::get(speaker, "id").unwrap_or("\0")).or_insert(speaker);
            }
        }
        let unstated = if matches!(key, "sex" | "age_group") { "unknown" } else { "" };
        self.by_id.get(id).and_then(|speaker| record::get(speaker, key)).unwrap_or(unstated)
    }
}

pub(crate) fn text_keys(index: &Index) -> Result<BTreeSet<&str>> {
    keys_of(index, |texts, text| vec![texts.metadata(text)])
}

/// Without their `speaker.`; none if no one speaks.
pub(crate) fn speaker_keys(index: &Index) -> Result<BTreeSet<&str>> {
    if !SPEECH.iter().any(|name| index.element_counts().contains_key(name)) {
        return Ok(BTreeSet::new());
    }
    keys_of(index, |texts, text| texts.speakers(text).collect())
}

fn keys_of<'a>(
    index: &'a Index,
    records: impl Fn(&Texts<'a>, usize) -> Vec<&'a str>,
) -> Result<BTreeSet<&'a str>> {
    let mut keys = foldhash::HashSet::from_iter(["id"]);
    for segment in index.segments() {
        let texts = segment.texts()?;
        let records = (0..texts.len()).flat_map(|text| records(&texts, text));
        keys.extend(records.flat_map(record::pairs).map(|(key, _)| key));
    }
    Ok(keys.into_iter().collect())
}

impl Key {
    pub fn all(index: &Index) -> Result<Vec<Key>> {
        let mut keys: Vec<Key> =
            text_keys(index)?.into_iter().map(|key| Key::Text(key.into())).collect();
        keys.extend(speaker_keys(index)?.into_iter().map(|key| Key::Speaker(key.into())));
        if index.element_counts().contains_key("div") {
            keys.extend([Key::DivType, Key::DivDepth]);
        }
        Ok(keys)
    }

    /// The key of this name, or an error that lists the known ones.
    pub fn named(index: &Index, name: &str) -> Result<Key> {
        let keys = Key::all(index)?;
        let names: Vec<String> = keys.iter().map(Key::name).collect();
        match names.iter().position(|known| known.eq_ignore_ascii_case(name)) {
            Some(found) => Ok(keys[found].clone()),
            None => Err(Error::unknown("key", name, &names)),
        }
    }

    pub fn name(&self) -> String {
        match self {
            Key::Text(key) => key.clone(),
            Key::Speaker(key) => format!("speaker.{key}"),
            Key::DivType => "div.type".into(),
            Key::DivDepth => "div.depth".into(),
        }
    }

    /// One segment's units, in order. They do not overlap, and only a text may be empty.
    pub fn units<'a>(&self, index: &'a Index, segment: usize) -> Result<Vec<Unit<'a>>> {
        let stored = &index.segments()[segment];
        let texts = stored.texts()?;
        match self {
            Key::Text(key) => {
                let value = |text| text_value(index, TextAt { segment, text }, &texts, key).into();
                Ok((0..texts.len())
                    .map(|text| Unit { text, span: texts.span(text), value: value(text) })
                    .collect())
            }
            Key::Speaker(key) => utterances(index, segment, key),
            Key::DivType | Key::DivDepth => {
                let outline = stored.outline()?;
                let section = |bounds: &[u32]| {
                    let div = outline.innermost_at(bounds[0]);
                    let value = match self {
                        Key::DivType => div
                            .and_then(|div| outline.div_tags.value(div, "type"))
                            .unwrap_or("")
                            .into(),
                        _ => outline.outwards(div).count().to_string().into(),
                    };
                    Unit { text: texts.at(bounds[0]), span: Span::new(bounds[0], bounds[1]), value }
                };
                Ok(stored
                    .section_bounds()?
                    .windows(2)
                    .filter(|bounds| bounds[0] < bounds[1])
                    .map(section)
                    .collect())
            }
        }
    }
}

/// Speech inside speech stays with the outer speaker.
fn utterances<'a>(index: &'a Index, segment: usize, key: &str) -> Result<Vec<Unit<'a>>> {
    let stored = &index.segments()[segment];
    let (texts, mut units) = (stored.texts()?, Vec::new());
    let mut speakers = Speakers::new(texts);
    for name in SPEECH {
        let regions = stored.regions(name)?;
        let tags = regions.tags()?;
        for text in 0..texts.len() {
            let mut values = HashMap::default();
            for region in regions.starting_in(texts.span(text)) {
                let look_up = || speakers.value(text, speaker_id(tags.of(region)), key);
                let value = *values.entry(tags.ids.get(region)).or_insert_with(look_up);
                units.push(Unit { text, span: regions.span(region), value: Cow::Borrowed(value) });
            }
        }
    }
    units.retain(|unit| !unit.span.is_empty());
    units.sort_by_key(|unit| unit.span.start);
    units.dedup_by(|next, kept| next.span.start < kept.span.end);
    Ok(units)
}
