//! The keys that divide a corpus, and the value that each stretch of it has.

use std::borrow::Cow;
use std::collections::BTreeSet;

use foldhash::HashMap;

use crate::corpus::elements::{ENTRIES, SPEECH};
use crate::corpus::fold::{fold_case, to_nfc};
use crate::corpus::ids::{SegmentId, TextId};
use crate::corpus::record::speaker_id;
use crate::corpus::{Span, record, span};
use crate::error::{Error, Result};
use crate::index::{Index, Regions, Segment, TextAt, Texts};
use crate::render::{Renderer, Style};
use crate::support::steps::count_step;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Key {
    Text(String),
    Speaker(String),
    /// An attribute of the innermost such element.
    Element {
        name: String,
        attribute: String,
    },
    DivDepth,
    /// The headword of the innermost entry.
    Entry,
}

/// Tokens that share a value: a text, an utterance, or a stretch between an element's edges.
pub(crate) struct Unit<'a> {
    pub text: TextId,
    pub span: Span,
    /// There may be [several](crate::corpus::several).
    pub value: Cow<'a, str>,
}

/// There may be [several](crate::corpus::several).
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

    pub fn value(&mut self, text: TextId, id: &'a str, key: &str) -> &'a str {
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

/// The attributes that an element has: all of them, or as far as `wanted`.
pub(in crate::query) fn attributes_until<'a>(
    index: &'a Index,
    element: &str,
    wanted: &str,
) -> Result<BTreeSet<&'a str>> {
    let mut known = BTreeSet::new();
    for segment in index.segments() {
        for tag in segment.regions(element)?.tags()?.distinct.iter() {
            known.extend(record::pairs(tag).map(|(name, _)| name));
            if known.contains(wanted) {
                return Ok(known);
            }
        }
    }
    Ok(known)
}

pub(crate) fn has_entries(index: &Index) -> bool {
    ENTRIES.iter().any(|name| index.element_counts().contains_key(name))
}

impl Key {
    /// Those that `info` lists. Other attributes of elements, and `entry`, have too many values.
    pub fn all(index: &Index) -> Result<Vec<Key>> {
        let mut keys: Vec<Key> =
            text_keys(index)?.into_iter().map(|key| Key::Text(key.into())).collect();
        keys.extend(speaker_keys(index)?.into_iter().map(|key| Key::Speaker(key.into())));
        if index.element_counts().contains_key("div") {
            keys.extend([
                Key::Element { name: "div".into(), attribute: "type".into() },
                Key::DivDepth,
            ]);
        }
        Ok(keys)
    }

    /// The key of this name, or an error that lists the known ones.
    pub fn named(index: &Index, name: &str) -> Result<Key> {
        let plain = |name: &str| fold_case(&to_nfc(name)).replace(' ', "_");
        let mut keys = Key::all(index)?;
        keys.extend(has_entries(index).then_some(Key::Entry));
        let names: Vec<String> = keys.iter().map(Key::name).collect();
        if let Some(found) = names.iter().position(|known| plain(known) == plain(name)) {
            return Ok(keys.swap_remove(found));
        }
        let element = name.split_once('.').and_then(|(element, attribute)| {
            Some((
                index.element_counts().into_keys().find(|known| plain(known) == plain(element))?,
                attribute,
            ))
        });
        let Some((element, attribute)) = element else {
            return Err(Error::unknown("key", name, &names));
        };
        let known = attributes_until(index, element, attribute)?;
        match known
            .get(attribute)
            .or_else(|| known.iter().find(|known| plain(known) == plain(attribute)))
        {
            Some(&attribute) => {
                Ok(Key::Element { name: element.into(), attribute: attribute.into() })
            }
            None => {
                let own = known
                    .iter()
                    .map(|attribute| format!("{element}.{attribute}"))
                    .filter(|key| !names.contains(key));
                Err(Error::unknown("key", name, &[names.clone(), own.collect()].concat()))
            }
        }
    }

    pub fn name(&self) -> String {
        match self {
            Key::Text(key) => key.clone(),
            Key::Speaker(key) => format!("speaker.{key}"),
            Key::Element { name, attribute } => format!("{name}.{attribute}"),
            Key::DivDepth => "div.depth".into(),
            Key::Entry => "entry".into(),
        }
    }

    /// One segment's units, in order. They do not overlap, and only a text may be empty.
    pub fn units<'a>(&self, index: &'a Index, segment: SegmentId) -> Result<Vec<Unit<'a>>> {
        let stored = &index.segments()[segment];
        let texts = stored.texts()?;
        match self {
            Key::Text(key) => {
                let value = |text| text_value(index, TextAt { segment, text }, &texts, key).into();
                Ok((0..texts.len())
                    .map(|text| Unit { text, span: texts.span(text), value: value(text) })
                    .collect())
            }
            Key::Speaker(key) => utterances(stored, key),
            Key::Element { name, attribute } => {
                let regions = stored.regions(name)?;
                let asides = stored.asides()?;
                let tags = regions.tags()?;
                between_edges(stored, &[regions], |position| {
                    // An aside is nobody's speech.
                    let region = if SPEECH.contains(&name.as_str()) {
                        regions.holding(position)
                    } else {
                        asides.innermost(&regions, position)?
                    };
                    Ok(region.and_then(|region| tags.value(region, attribute)).unwrap_or("").into())
                })
            }
            Key::DivDepth => {
                let outline = stored.outline()?;
                between_edges(stored, &[outline.divs], |position| {
                    Ok(outline.outwards(outline.innermost_at(position)?).count().to_string().into())
                })
            }
            Key::Entry => {
                let entries = stored.entries()?;
                let writer = Renderer::new(stored, &Style::default())?;
                between_edges(stored, &entries.kinds, |position| {
                    Ok(writer.headword(&entries, position)?.into())
                })
            }
        }
    }
}

/// The segment, cut at the edges of `elements`, texts and asides. `value` is given each piece's start.
fn between_edges<'a>(
    segment: &'a Segment,
    elements: &[Regions<'_>],
    value: impl Fn(u32) -> Result<Cow<'a, str>>,
) -> Result<Vec<Unit<'a>>> {
    let texts = segment.texts()?;
    let mut cuts = segment.text_bounds()?.to_vec();
    for regions in elements.iter().chain([&segment.asides()?.regions]) {
        cuts.extend(
            regions.spans(0..regions.len()).into_iter().flat_map(|span| [span.start, span.end]),
        );
    }
    let pieces = span::cut(Span::new(0, segment.token_count()), cuts).into_iter();
    pieces
        .map(|span| Ok(Unit { text: texts.at(span.start), span, value: value(span.start)? }))
        .collect()
}

/// Speech inside speech stays with the outer speaker, and speech inside an aside is nobody's.
fn utterances<'a>(segment: &'a Segment, key: &str) -> Result<Vec<Unit<'a>>> {
    let texts = segment.texts()?;
    let asides = segment.asides()?;
    let mut speakers = Speakers::new(texts);
    let mut units = Vec::new();
    for name in SPEECH {
        let regions = segment.regions(name)?;
        let tags = regions.tags()?;
        for text in 0..texts.len() {
            let mut values = HashMap::default();
            for region in regions.starting_in(asides.running_text(texts.span(text))) {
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
