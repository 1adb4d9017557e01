//! Vertical text for `cwb-encode`: a token to a line, and tags on lines of their own.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};
use std::io::{self, Write};
use std::ops::Range;
use std::sync::{Mutex, PoisonError};

use super::{Format, Names, Source, push_on_one_line, write_all};
use crate::corpus::ids::{TextId, TypeId};
use crate::corpus::schemes::cwb;
use crate::corpus::{record, several};
use crate::error::Result;
use crate::index::{Event, Index, Regions, Segment, StoredRegion};
use crate::note::{Note, NoteCode};
use crate::query::keys::text_keys;

/// How CWB itself writes a missing value. An empty line would be no token.
const NO_VALUE: &str = "__UNDEF__";
const TEXT: &str = "text";
/// CWB's limit on structural attributes. It counts each element and each of its attributes, once
/// for each depth of nesting.
const MOST_STRUCTURES: usize = 1024;

/// The bytes of a line that are kept free for each later column.
const LEAST_ROOM: usize = 64;

pub(super) struct Vertical {
    /// Each token attribute's name here, and in CWB.
    attributes: Vec<(String, String)>,
    elements: BTreeMap<String, Element>,
    /// What CWB has no room for, as `ELEMENT` or `ELEMENT.ATTRIBUTE`.
    pub left_out: Vec<String>,
    /// The attributes of which a value has been cut to fit CWB's limits.
    shortened: Mutex<BTreeSet<String>>,
}

struct Element {
    name: String,
    /// How many of them may lie around another.
    nesting: usize,
    /// Each attribute's name in CWB.
    attributes: BTreeMap<String, String>,
}

impl Vertical {
    pub fn survey(index: &Index) -> Result<Vertical> {
        let by_segment = index.map_segments(|_, segment| {
            let survey = |(name, _)| {
                survey_element(&segment.regions(name)?).map(|found| Some(name).zip(found))
            };
            segment.elements().map(survey).collect::<Result<Vec<_>>>()
        })?;
        let mut found: BTreeMap<&str, (usize, BTreeSet<&str>)> = BTreeMap::new();
        for (name, (nesting, attributes)) in by_segment.into_iter().flatten().flatten() {
            let all = found.entry(name).or_default();
            all.0 = all.0.max(nesting);
            all.1.extend(attributes);
        }
        found.insert(TEXT, (0, text_keys(index)?));
        let left_out = fit_within_limit(&mut found, &index.element_counts());
        let (_, text_keys) = found.remove(TEXT).unwrap_or_default();

        let mut names = Names::avoiding(cwb::RESERVED_NAMES.split(' '));
        let mut elements =
            BTreeMap::from([(TEXT.to_owned(), Element::new(TEXT, 0, text_keys, &mut names))]);
        let attributes = index
            .attribute_names()
            .into_iter()
            .map(|name| (name.to_owned(), names.claim(name)))
            .collect();
        for (name, (nesting, attributes)) in found {
            elements.insert(name.to_owned(), Element::new(name, nesting, attributes, &mut names));
        }
        Ok(Vertical { attributes, elements, left_out, shortened: Mutex::default() })
    }

    pub fn declaration(&self) -> String {
        let positional = self.attributes[1..].iter().map(|(_, name)| format!(" -P {name}"));
        let structural = self.elements.values().map(|Element { name, nesting, attributes }| {
            attributes.values().fold(format!(" -S {name}:{nesting}"), |declared, attribute| {
                declared + "+" + attribute
            })
        });
        format!("-xsB -c utf8{}", positional.chain(structural).collect::<String>())
    }

    /// Names the attributes whose values were cut, once the export has been written.
    pub fn note_on_shortened_values(self) -> Option<Note> {
        let names =
            Vec::from_iter(self.shortened.into_inner().unwrap_or_else(PoisonError::into_inner));
        let message = format!(
            "CWB takes 4,095 bytes in a value and 64 KiB in a line, so longer values of these are cut: {}",
            names.join(", ")
        );
        (!names.is_empty()).then(|| Note::new(NoteCode::NotExported, message))
    }

    fn note_shortened(&self, name: String) {
        self.shortened.lock().unwrap_or_else(PoisonError::into_inner).insert(name);
    }

    fn start_tag<'a>(
        &self,
        element: &Element,
        attributes: impl Iterator<Item = (&'a str, &'a str)>,
        out: &mut String,
    ) {
        let last_end = out.len() + cwb::LINE_BYTES - "\">".len();
        out.extend(["<", &element.name]);
        for (own, value) in attributes {
            let Some(name) = element.attributes.get(own) else { continue };
            let mut is_whole = out.len() + name.len() + " =\"".len() < last_end;
            if is_whole {
                out.extend([" ", name, "=\""]);
                is_whole = push_value(out, &several::shown(value), last_end);
                out.push('"');
            }
            if !is_whole {
                self.note_shortened(format!("{}.{own}", element.name));
            }
        }
        out.push_str(">\n");
    }

    /// TEI's own `text` element gives way to the one that has the metadata.
    fn element_of(&self, mark: &StoredRegion<'_>) -> Option<&Element> {
        self.elements.get(mark.name).filter(|_| mark.name != TEXT)
    }

    fn render_text(
        &self,
        source: &Source<'_>,
        lines: &[String],
        text: TextId,
        out: &mut String,
    ) -> Result<()> {
        let whole = source.texts.span(text);
        let tokens = source.writer.passages.tokens.view(whole)?;
        let metadata = record::pairs(source.texts.metadata(text)).filter(|&(key, _)| key != "id");
        self.start_tag(
            &self.elements[TEXT],
            [("id", source.id(text))].into_iter().chain(metadata),
            out,
        );
        // A tag is written once a token inside it is, since CWB has no empty regions.
        let mut open = Vec::<StoredRegion>::new();
        let mut written = 0;
        for event in source.writer.passages.events(text) {
            match event {
                Event::Open(mark) => open.push(mark),
                Event::Close(mark) => {
                    open.pop();
                    if let Some(element) = self.element_of(&mark).filter(|_| written > open.len()) {
                        out.extend(["</", &element.name, ">\n"]);
                    }
                    written = written.min(open.len());
                }
                Event::Tokens(span) => {
                    for span in source.exported(span) {
                        for mark in &open[std::mem::replace(&mut written, open.len())..] {
                            if let Some(element) = self.element_of(mark) {
                                self.start_tag(element, record::pairs(mark.attributes), out);
                            }
                        }
                        out.extend(
                            span.positions()
                                .map(|position| lines[tokens.get(position) as usize].as_str()),
                        );
                    }
                }
            }
        }
        out.push_str("</text>\n");
        Ok(())
    }
}

/// Drops what CWB has no room for, and returns its names. Texts and their ids have the first claim,
/// then the commonest elements, and then their attributes in the same order.
fn fit_within_limit(
    elements: &mut BTreeMap<&str, (usize, BTreeSet<&str>)>,
    counts: &BTreeMap<&str, u64>,
) -> Vec<String> {
    let mut names: Vec<&str> = elements.keys().copied().collect();
    names.sort_by_key(|&name| (name != TEXT, Reverse(counts.get(name))));
    let mut room = MOST_STRUCTURES - 1;
    let mut left_out = Vec::new();
    let mut claim = |name: String, nesting: usize| {
        let fits = nesting < room;
        if fits {
            room -= nesting + 1
        } else {
            left_out.push(name)
        }
        fits
    };
    names.retain(|&name| claim(name.to_owned(), elements[name].0));
    let kept: BTreeSet<&str> = names.iter().copied().collect();
    elements.retain(|name, _| kept.contains(name));
    for name in names {
        if let Some((nesting, attributes)) = elements.get_mut(name) {
            attributes.retain(|&own| {
                (name, own) == (TEXT, "id") || claim(format!("{name}.{own}"), *nesting)
            });
        }
    }
    left_out
}

/// The deepest nesting and the attributes, if some region holds a token.
fn survey_element<'a>(regions: &Regions<'a>) -> Result<Option<(usize, BTreeSet<&'a str>)>> {
    let mut ends = Vec::new();
    let mut deepest = 0;
    for span in
        (0..regions.len()).map(|region| regions.span(region)).filter(|span| !span.is_empty())
    {
        while ends.pop_if(|end| *end <= span.start).is_some() {}
        ends.push(span.end);
        deepest = deepest.max(ends.len());
    }
    let attributes =
        regions.tags()?.distinct.iter().flat_map(record::pairs).map(|(name, _)| name).collect();
    Ok(deepest.checked_sub(1).map(|nesting| (nesting, attributes)))
}

impl Element {
    /// CWB makes further names from this one, such as `div1` and `div_type1`, and those are taken too.
    fn new(name: &str, nesting: usize, attributes: BTreeSet<&str>, names: &mut Names) -> Element {
        let mut inner = Names::default();
        let attributes: BTreeMap<String, String> =
            attributes.into_iter().map(|own| (own.to_owned(), inner.claim(own))).collect();
        let stems =
            attributes.values().map(|attribute| format!("_{attribute}")).chain([String::new()]);
        let with_depths = |stem: String| {
            (0..=nesting)
                .map(move |depth| if depth == 0 { stem.clone() } else { format!("{stem}{depth}") })
        };
        Element {
            name: names.claim_with(name, &stems.flat_map(with_depths).collect::<Vec<_>>()),
            nesting,
            attributes,
        }
    }
}

/// Appends as much of `value` as CWB takes, and as keeps `out` within `most` bytes. Returns whether
/// that was all of it.
fn push_value(out: &mut String, value: &str, most: usize) -> bool {
    let start = out.len();
    push_escaped(out, value);
    let limit = most.clamp(start, start + cwb::VALUE_BYTES);
    if out.len() <= limit {
        return true;
    }
    out.truncate(out.floor_char_boundary(limit));
    // The cut must not leave half of an entity.
    if let Some(entity) = out[start..].rfind('&').filter(|&at| !out[start + at..].contains(';')) {
        out.truncate(start + entity);
    }
    false
}

fn push_escaped(out: &mut String, value: &str) {
    if !value.contains(['&', '<', '>', '"']) {
        return push_on_one_line(out, value);
    }
    push_on_one_line(
        out,
        &value
            .replace('&', "&amp;")
            .replace('<', "&lt;")
            .replace('>', "&gt;")
            .replace('"', "&quot;"),
    );
}

impl Format for Vertical {
    /// Each type's line.
    type Columns<'a> = Vec<String>;
    type Rendered = String;

    fn open(&self, segment: &Segment) -> Result<Vec<String>> {
        let attributes = self
            .attributes
            .iter()
            .map(|(name, _)| segment.attribute(name))
            .collect::<Result<Vec<_>>>()?;
        let line = |type_id: TypeId| {
            let mut line = String::new();
            for (number, attribute) in attributes.iter().enumerate() {
                let value = attribute.of(type_id);
                let value = if value.trim().is_empty() { NO_VALUE } else { value };
                let kept_free = (attributes.len() - number - 1) * LEAST_ROOM;
                if !push_value(&mut line, value, cwb::LINE_BYTES.saturating_sub(kept_free)) {
                    self.note_shortened(self.attributes[number].0.clone());
                }
                line.push('\t');
            }
            line.pop();
            line + "\n"
        };
        Ok((0..segment.type_count() as u32).map(line).collect())
    }

    fn render(
        &self,
        source: &Source<'_>,
        lines: &Vec<String>,
        texts: Range<usize>,
    ) -> Result<String> {
        let mut out = String::new();
        for text in texts
            .filter(|&text| source.subcorpus.touches(source.segment_id, source.texts.span(text)))
        {
            self.render_text(source, lines, text, &mut out)?;
        }
        Ok(out)
    }

    fn write(
        &self,
        out: &mut (dyn Write + Send),
        groups: impl Iterator<Item = String>,
    ) -> io::Result<()> {
        writeln!(out, "<!-- cwb-encode {} -->", self.declaration())?;
        write_all(out, groups)
    }
}
