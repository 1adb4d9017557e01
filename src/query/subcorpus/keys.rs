//! The keys that divide a corpus, and the value that each stretch of it has.

use std::borrow::Cow;
use std::collections::BTreeSet;

use foldhash::HashMap;

use crate::corpus::ids::{SegmentId, TextId};
use crate::corpus::record::{speaker_id, speakers_in};
use crate::corpus::schemes::elements::{ENTRIES, SPEECH};
use crate::corpus::{ASIDE, Span, record, several, span};
use crate::error::{Error, Result};
use crate::index::{Asides, Index, Regions, Segment, Tags, TextAt, Texts};
use crate::support::steps::count_step;
use crate::text::fold::{fold_case, to_nfc};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Key {
    Text(String),
    Speaker(String),
    /// An attribute of the innermost such element, or for a milestone of the last one.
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

/// A text's values of a key, as [several](crate::corpus::several) if they have another spelling. The
/// BNC's genre `W ac:medicine` is `W:ac:medicine` in CWB and BNCweb.
pub(crate) fn with_other_spelling<'v>(key: &str, values: &'v str) -> Cow<'v, str> {
    if key != "genre" || !values.starts_with("W ") && !values.starts_with("S ") {
        return values.into();
    }
    format!("{values}{}{}", crate::corpus::several::SEPARATOR, values.replace(' ', ":")).into()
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

    /// The value of `key` for the speaker `id`. A joint speech has that of each of its speakers.
    pub fn value<'v>(&mut self, text: TextId, id: &'v str, key: &str) -> Cow<'v, str>
    where
        'a: 'v,
    {
        if speakers_in(id).nth(1).is_none() {
            return self.value_of_one(text, id, key).into();
        }
        several::join(speakers_in(id).map(|one| self.value_of_one(text, one, key))).into()
    }

    fn value_of_one<'v>(&mut self, text: TextId, id: &'v str, key: &str) -> &'v str
    where
        'a: 'v,
    {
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
pub(crate) fn attributes_until<'a>(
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
        match Key::find(index, name)? {
            Some(key) => Ok(key),
            None => Err(Error::unknown("key", name, &Key::names_like(index, name)?)),
        }
    }

    /// The key with this name, in any case, or with the name that a query in CQL gives it.
    pub fn find(index: &Index, name: &str) -> Result<Option<Key>> {
        // Most keys are on every text, and then the others' metadata need not be read.
        if let Some(segment) = index.segments().first().filter(|segment| segment.text_count() > 0)
            && record::get(segment.texts()?.metadata(0), name).is_some()
        {
            return Ok(Some(Key::Text(name.into())));
        }
        let mut keys = Key::all(index)?;
        keys.extend(has_entries(index).then_some(Key::Entry));
        // A key of just this name comes before one that differs in case.
        keys.sort_by_key(|key| key.name() != name);
        if let Some(key) = keys.into_iter().find(|key| plain(&key.name()) == plain(name)) {
            return Ok(Some(key));
        }
        let Some((element, attribute)) = split_at_element(index, name) else {
            return published_key(index, name);
        };
        let known = attributes_until(index, element, attribute)?;
        let found = known
            .get(attribute)
            .or_else(|| known.iter().find(|known| plain(known) == plain(attribute)));
        Ok(found
            .map(|&attribute| Key::Element { name: element.into(), attribute: attribute.into() }))
    }

    /// The names to offer for an unknown one: the usual keys, and the attributes of the element that it names.
    pub fn names_like(index: &Index, unknown: &str) -> Result<Vec<String>> {
        let mut names: Vec<String> = Key::all(index)?.iter().map(Key::name).collect();
        names.extend(has_entries(index).then(|| Key::Entry.name()));
        if let Some((element, attribute)) = split_at_element(index, unknown) {
            let known = attributes_until(index, element, attribute)?;
            let own: Vec<String> = known
                .iter()
                .map(|attribute| format!("{element}.{attribute}"))
                .filter(|name| !names.contains(name))
                .collect();
            names.extend(own);
        }
        Ok(names)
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

    /// The values that a test of this key is tried on: see [`with_other_spelling`].
    pub fn with_other_spelling<'v>(&self, values: &'v str) -> Cow<'v, str> {
        match self {
            Key::Text(key) => with_other_spelling(key, values),
            _ => values.into(),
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
            Key::Speaker(key) => {
                let mut utterances = Utterances::new(stored, key)?;
                Ok((0..texts.len()).flat_map(|text| utterances.of(text)).collect())
            }
            _ => {
                let mut reader = self.reader(index, segment)?;
                let mut cuts = stored.text_bounds()?.to_vec();
                for regions in reader.dividers.iter().chain([&stored.asides()?.regions]) {
                    cuts.extend(
                        regions
                            .spans(0..regions.len())
                            .into_iter()
                            .flat_map(|span| [span.start, span.end]),
                    );
                }
                let unit = |span: Span| {
                    let text = texts.at(span.start);
                    Ok(Unit {
                        text,
                        span,
                        value: reader.at_token(text, span.start)?.unwrap_or_default(),
                    })
                };
                span::cut(Span::new(0, stored.token_count()), cuts).into_iter().map(unit).collect()
            }
        }
    }
}

/// One segment's utterances, with their speakers' values of one key.
pub(super) struct Utterances<'a> {
    texts: Texts<'a>,
    asides: Asides<'a>,
    kinds: Vec<(Regions<'a>, Tags<'a>)>,
    speakers: Speakers<'a>,
    key: String,
}

impl<'a> Utterances<'a> {
    pub fn new(segment: &'a Segment, key: &str) -> Result<Utterances<'a>> {
        let kind = |name| segment.regions(name).and_then(|regions| Ok((regions, regions.tags()?)));
        let texts = segment.texts()?;
        Ok(Utterances {
            texts,
            asides: segment.asides()?,
            kinds: SPEECH.into_iter().map(kind).collect::<Result<_>>()?,
            speakers: Speakers::new(texts),
            key: key.to_owned(),
        })
    }

    /// `around` are the regions that an event stands in, the innermost first.
    pub fn at_event(
        &mut self,
        text: TextId,
        around: impl Iterator<Item = (&'a str, usize)>,
    ) -> Option<Cow<'a, str>> {
        let mut speaker = None;
        for (name, region) in around {
            if name == ASIDE {
                return None;
            } else if let Some((_, tags)) =
                self.kinds.iter().find(|(regions, _)| regions.name() == name)
            {
                speaker = Some(speaker_id(tags.of(region)));
            }
        }
        Some(self.speakers.value(text, speaker?, &self.key))
    }

    /// Speech inside speech stays with the outer speaker, and speech inside an aside is nobody's.
    pub fn of(&mut self, text: TextId) -> Vec<Unit<'a>> {
        let mut units = Vec::new();
        for (regions, tags) in &self.kinds {
            let mut values = HashMap::default();
            let numbers = regions.starting_in(self.asides.running_text(self.texts.span(text)));
            for (region, span) in
                numbers.clone().zip(regions.spans(numbers)).filter(|(_, span)| !span.is_empty())
            {
                let look_up = || self.speakers.value(text, speaker_id(tags.of(region)), &self.key);
                let value = values.entry(tags.ids.get(region)).or_insert_with(look_up).clone();
                units.push(Unit { text, span, value });
            }
        }
        units.sort_by_key(|unit| unit.span.start);
        units.dedup_by(|next, kept| next.span.start < kept.span.end);
        units
    }
}

/// The key that CQP would call `text_KEY`, `u_KEY` or `ELEMENT_ATTRIBUTE`.
pub(crate) fn published_key(index: &Index, name: &str) -> Result<Option<Key>> {
    let among = |known: std::collections::BTreeSet<&str>, wanted: &str| {
        known
            .into_iter()
            .find(|key| key.replace(['.', ' ', ':'], "_").eq_ignore_ascii_case(wanted))
            .map(str::to_owned)
    };
    if let Some(wanted) = name.strip_prefix("text_") {
        return Ok(among(text_keys(index)?, wanted).map(Key::Text));
    }
    let elements = index.element_counts();
    for (at, _) in name.match_indices('_').filter(|&(at, _)| elements.contains_key(&name[..at])) {
        let (element, wanted) = (&name[..at], &name[at + 1..]);
        if let Some(attribute) = among(attributes_until(index, element, wanted)?, wanted) {
            return Ok(Some(Key::Element { name: element.to_owned(), attribute }));
        }
    }
    let of_speaker = ["u_", "sp_", "speaker_"].iter().find_map(|start| name.strip_prefix(start));
    Ok(match of_speaker {
        Some(wanted) => among(speaker_keys(index)?, wanted).map(Key::Speaker),
        None => None,
    })
}

/// A key's name as it is compared.
fn plain(name: &str) -> String {
    fold_case(&to_nfc(name)).replace(' ', "_")
}

/// The element and the attribute of a name such as `div.type`, if the index has that element.
fn split_at_element<'i, 'n>(index: &'i Index, name: &'n str) -> Option<(&'i str, &'n str)> {
    let (element, attribute) = name.split_once('.')?;
    Some((
        index.element_counts().into_keys().find(|known| plain(known) == plain(element))?,
        attribute,
    ))
}
