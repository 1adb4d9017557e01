//! Running text as JSON Lines, for training models: a record for each sentence, paragraph,
//! utterance, division or text, with its metadata.

use std::io::{self, Write};
use std::ops::Range;

use serde_json::{Map, Value, json};

use super::{Format, Source, push_on_one_line, write_all};
use crate::corpus::ids::TextId;
use crate::corpus::schemes::elements::SPEECH;
use crate::corpus::{FILLER, record, several};
use crate::error::Result;
use crate::index::{Outline, Regions, Segment};
use crate::render::{Block, Renderer, Style, blocks_for_export};

/// The empty elements that stand where words of the source are missing.
const GAPS: [&str; 3] = ["gap", "unclear", "anon"];

/// What each record of [`ExportFormat::Jsonl`](super::ExportFormat::Jsonl) holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum RecordUnit {
    /// One sentence.
    Sentence,
    /// A paragraph, heading, list item, utterance or other block.
    Paragraph,
    /// One utterance. Text outside speech is left out.
    Utterance,
    /// A stretch of one division that no other division interrupts.
    Division,
    /// One text.
    Text,
}

pub(super) struct JsonLines(pub RecordUnit);

pub(super) struct Structure<'a> {
    outline: Outline<'a>,
    speeches: Vec<Regions<'a>>,
    /// Writes a gap as `<gap>`.
    renderer: Renderer<'a>,
}

/// The sentences of one record so far.
struct Record<'a> {
    /// The number of its sentence, paragraph, utterance or division.
    unit: (usize, usize),
    content: String,
    sentence: &'a str,
    /// `None` once its sentences differ in this.
    speaker: Option<&'a str>,
    div: Option<Option<usize>>,
    element: Option<&'a str>,
    has_tokens: bool,
}

impl Format for JsonLines {
    type Columns<'a> = Structure<'a>;
    type Rendered = String;

    fn open<'a>(&self, segment: &'a Segment) -> Result<Structure<'a>> {
        Ok(Structure {
            outline: segment.outline()?,
            speeches: SPEECH.iter().map(|name| segment.regions(name)).collect::<Result<_>>()?,
            renderer: Renderer::new(segment, &Style { has_signs: true, ..Style::default() })?,
        })
    }

    fn render(
        &self,
        source: &Source<'_>,
        structure: &Structure<'_>,
        texts: Range<usize>,
    ) -> Result<String> {
        let mut out = String::new();
        for text in texts
            .filter(|&text| source.subcorpus.touches(source.segment_id, source.texts.span(text)))
        {
            let records = self.records(source, structure, text)?;
            let metadata = as_object(source.texts.metadata(text));
            for record in records.into_iter().filter(|record| record.has_tokens) {
                let mut line = json!({
                    "id": source.id(text),
                    "n": record.sentence,
                    "element": record.element,
                    "headings": structure.outline.titles(record.div.flatten()),
                    "speaker": record.speaker.filter(|id| !id.is_empty()).map(|id| speaker(source, text, id)),
                    "keys": metadata,
                });
                line["text"] = record.content.into();
                out += &line.to_string();
                out.push('\n');
            }
        }
        Ok(out)
    }

    fn write(
        &self,
        out: &mut (dyn Write + Send),
        groups: impl Iterator<Item = String>,
    ) -> io::Result<()> {
        write_all(out, groups)
    }
}

impl JsonLines {
    fn records<'a>(
        &self,
        source: &Source<'a>,
        structure: &Structure<'_>,
        text: TextId,
    ) -> Result<Vec<Record<'a>>> {
        let mut records: Vec<Record<'a>> = Vec::new();
        // An aside's lines follow the line that it stands in. Except in a text or a division, they
        // wait here until the record of that line is whole.
        let mut asides = Vec::new();
        let mut paragraphs = [0, 0];
        let is_large = matches!(self.0, RecordUnit::Division | RecordUnit::Text);
        for (number, block) in blocks_for_export(&source.writer.passages, text).iter().enumerate() {
            let is_apart = block.aside.is_some() && !is_large;
            let paragraph = &mut paragraphs[usize::from(is_apart)];
            *paragraph += usize::from(block.starts_paragraph);
            let unit = match self.0 {
                RecordUnit::Sentence => Some((0, number)),
                RecordUnit::Paragraph => Some((0, *paragraph)),
                RecordUnit::Utterance if block.aside.is_some() || block.span.is_empty() => None,
                RecordUnit::Utterance => {
                    (0..).zip(&structure.speeches).find_map(|(kind, regions)| {
                        regions.holding(block.span.start).map(|region| (kind, region))
                    })
                }
                RecordUnit::Division => Some((0, block.div.map_or(0, |div| div + 1))),
                RecordUnit::Text => Some((0, 0)),
            };
            let (Some(unit), line) = (unit, line(source, structure, block)?) else { continue };
            if line.is_empty() {
                continue;
            }
            if !is_apart && records.last().is_none_or(|last| last.unit != unit) {
                records.append(&mut asides);
                records.push(Record::new(unit, block));
            } else if is_apart && asides.last().is_none_or(|last: &Record<'_>| last.unit != unit) {
                asides.push(Record::new(unit, block));
            }
            if let Some(record) = if is_apart { asides.last_mut() } else { records.last_mut() } {
                record.add(block, &line);
            }
        }
        records.append(&mut asides);
        Ok(records)
    }
}

impl<'a> Record<'a> {
    fn new(unit: (usize, usize), block: &Block<'a>) -> Record<'a> {
        Record {
            unit,
            content: String::new(),
            sentence: block.sentence,
            speaker: Some(block.speaker),
            div: Some(block.div),
            element: block.holder.map(|holder| holder.name),
            has_tokens: false,
        }
    }

    fn add(&mut self, block: &Block<'a>, line: &str) {
        if !self.content.is_empty() {
            self.content.push(if block.starts_paragraph { '\n' } else { ' ' });
        }
        self.content += line;
        self.has_tokens |= !block.span.is_empty();
        self.speaker.take_if(|speaker| *speaker != block.speaker && block.aside.is_none());
        self.div.take_if(|div| *div != block.div);
        self.element.take_if(|element| Some(*element) != block.holder.map(|holder| holder.name));
    }
}

/// What is exported of a sentence, with its gaps.
fn line(source: &Source<'_>, structure: &Structure<'_>, block: &Block<'_>) -> Result<String> {
    let mut spans = source.exported(block.span);
    // A gap between two sentences is exported if the token before it is.
    let before = crate::corpus::Span::new(block.span.start.saturating_sub(1), block.span.start);
    if block.span.is_empty() && source.subcorpus.touches(source.segment_id, before) {
        spans.push(block.span);
    }
    let mut written = String::new();
    for span in spans {
        let marks = block.marks.iter().filter(|mark| {
            span.contains(mark.span) && (mark.name == FILLER || GAPS.contains(&mark.name))
        });
        written += &structure.renderer.write(span, &Vec::from_iter(marks.copied()))?.text;
        written.push(' ');
    }
    let mut line = String::new();
    push_on_one_line(&mut line, &written);
    Ok(line)
}

fn speaker(source: &Source<'_>, text: TextId, id: &str) -> Map<String, Value> {
    let described = source.texts.speakers(text).find(|own| record::get(own, "id") == Some(id));
    let mut keys = as_object(described.unwrap_or(""));
    keys.insert("id".into(), Vec::from_iter(record::speakers_in(id)).join(" ").into());
    keys
}

fn as_object(packed: &str) -> Map<String, Value> {
    let pair =
        |(key, values): (&str, &str)| (key.to_owned(), several::shown(values).as_ref().into());
    record::pairs(packed).map(pair).collect()
}
