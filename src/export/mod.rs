//! An index, or a part of it, in the formats of other tools.

mod conllu;
mod destination;
mod endings;
mod json_lines;
mod output_file;
mod parquet;
mod text;
mod vertical;

use std::io::{self, Write};
use std::ops::Range;
use std::path::Path;

use rayon::prelude::*;

use crate::corpus::Span;
use crate::corpus::ids::{SegmentId, TextId};
use crate::error::{Error, Result};
use crate::index::{Index, Segment, TextAt, Texts};
use crate::note::{Note, NoteCode};
use crate::query::Subcorpus;
use crate::render::{Block, RenderedText, Renderer, Style, blocks_for_export};
use destination::Destination;
pub(crate) use endings::{check_ending, format_named_by};
pub use json_lines::RecordUnit;
pub(crate) use output_file::{OutputFile, STANDARD_OUTPUT, refusal, refuse_if_read_by};

/// Texts are rendered in groups of about this many tokens, one group to a thread.
const GROUP_TOKENS: u32 = 500_000;

/// A format of another tool.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ExportFormat {
    /// Vertical text for cwb-encode
    Vrt,
    /// CoNLL-U, with the C5 tag as XPOS
    Conllu,
    /// A table with a row for each token
    Parquet,
    /// Plain text, a sentence to a line
    Text,
    /// Running text with its metadata, as a JSON object to a line
    Jsonl,
}

/// What an export wrote.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Exported {
    /// The texts that it has some of.
    pub texts: u64,
    /// Its tokens.
    pub tokens: u64,
    /// Its files.
    pub files: usize,
    /// The arguments that cwb-encode needs, for vertical text.
    pub declaration: Option<String>,
    /// What was left out, or could not be promised.
    pub notes: Vec<String>,
    /// The code of each of those notes.
    pub note_codes: Vec<NoteCode>,
}

/// One format: it renders groups of texts in parallel, and writes them in order.
trait Format: Sync {
    /// What is worked out once for a segment.
    type Columns<'a>: Sync;
    type Rendered: Send;

    fn open<'a>(&self, segment: &'a Segment) -> Result<Self::Columns<'a>>;

    fn render(
        &self,
        source: &Source<'_>,
        columns: &Self::Columns<'_>,
        texts: Range<usize>,
    ) -> Result<Self::Rendered>;

    /// Writes one whole file. Its errors are those of the output.
    fn write(
        &self,
        out: &mut (dyn Write + Send),
        groups: impl Iterator<Item = Self::Rendered>,
    ) -> io::Result<()>;
}

/// One segment, as far as it is exported.
struct Source<'a> {
    index: &'a Index,
    subcorpus: &'a Subcorpus,
    segment_id: SegmentId,
    texts: Texts<'a>,
    writer: Renderer<'a>,
}

impl<'a> Source<'a> {
    fn at(&self, text: TextId) -> TextAt {
        TextAt { segment: self.segment_id, text }
    }

    fn id(&self, text: TextId) -> &'a str {
        self.index.text_id(self.at(text), &self.texts)
    }

    fn exported(&self, span: Span) -> Vec<Span> {
        self.subcorpus.inside(self.segment_id, span)
    }

    /// Each sentence of a text, with each stretch of it that is exported.
    fn sentences(
        &self,
        text: TextId,
        mut take: impl FnMut(&Block<'a>, Span) -> Result<()>,
    ) -> Result<()> {
        if !self.subcorpus.touches(self.segment_id, self.texts.span(text)) {
            return Ok(());
        }
        let blocks = blocks_for_export(&self.writer.passages, text);
        blocks.iter().try_for_each(|block| {
            self.exported(block.span).into_iter().try_for_each(|span| take(block, span))
        })
    }

    /// The words of a stretch of a sentence, spaced as in the source.
    fn wording(&self, block: &Block<'_>, span: Span) -> Result<RenderedText> {
        let inside = block.marks.iter().filter(|mark| span.contains(mark.span));
        self.writer.write(span, &inside.copied().collect::<Vec<_>>())
    }
}

/// Writes to `output`, or to standard output. If it fails, no file is made or changed.
pub(crate) fn export(
    index: &Index,
    subcorpus: &Subcorpus,
    target: ExportFormat,
    each: RecordUnit,
    output: Option<&Path>,
    mut notes: Vec<Note>,
) -> Result<Exported> {
    let mut texts = 0;
    let mut tokens = 0;
    for (segment_id, segment) in index.segments().iter().enumerate() {
        let own = segment.texts()?;
        texts += (0..own.len())
            .filter(|&text| subcorpus.touches(segment_id, own.span(text)))
            .count() as u64;
        tokens +=
            subcorpus.spans(segment_id, &own).iter().map(|span| u64::from(span.len())).sum::<u64>();
    }
    if tokens == 0 {
        let reasons: String = notes.iter().map(|note| format!("; {note}")).collect();
        return Err(Error::Invalid(format!(
            "there is no token to export, so nothing was written{reasons}"
        )));
    }
    let mut destination = Destination::new(index, target, output)?;
    let mut declaration = None;
    let unsearched = index.account()?.unsearched_words;
    notes.extend((!unsearched.is_empty()).then(|| {
        Note::new(
            NoteCode::NotExported,
            format!(
                "asides that are not searched are left out: {}",
                Vec::from_iter(unsearched.into_keys()).join(", ")
            ),
        )
    }));
    let files = match target {
        ExportFormat::Vrt => {
            let format = vertical::Vertical::survey(index)?;
            declaration = Some(format.declaration());
            if !format.left_out.is_empty() {
                notes.push(Note::new(
                    NoteCode::NotExported,
                    format!(
                        "CWB takes 1,024 structural attributes, so these are left out: {}",
                        format.left_out.join(", ")
                    ),
                ));
            }
            let files = run(index, subcorpus, &format, &mut destination)?;
            notes.extend(format.note_on_shortened_values());
            files
        }
        ExportFormat::Conllu => {
            run(index, subcorpus, &conllu::Conllu::survey(index)?, &mut destination)?
        }
        ExportFormat::Parquet => {
            run(index, subcorpus, &parquet::Parquet::survey(index)?, &mut destination)?
        }
        ExportFormat::Jsonl => {
            run(index, subcorpus, &json_lines::JsonLines(each), &mut destination)?
        }
        ExportFormat::Text => run(index, subcorpus, &text::PlainText, &mut destination)?,
    };
    notes.extend(destination.commit()?);
    let (notes, note_codes) = crate::note::messages_and_codes(notes);
    Ok(Exported { texts, tokens, files, declaration, notes, note_codes })
}

fn run<F: Format>(
    index: &Index,
    subcorpus: &Subcorpus,
    format: &F,
    destination: &mut Destination<'_>,
) -> Result<usize> {
    index.monitor().expect(index.stored_token_count());
    let segments = index.segments();
    let has_tokens = |&segment_id: &usize| {
        subcorpus.touches(segment_id, Span::new(0, segments[segment_id].token_count()))
    };
    let segment_ids: Vec<usize> = (0..segments.len()).filter(has_tokens).collect();
    let files = segment_ids.chunks(if destination.is_folder() { 1 } else { segment_ids.len() });
    let count = files.len();
    for segment_ids in files {
        destination.write_file(|out| {
            // The writer has a thread of its own, so the next groups are rendered meanwhile.
            let (sender, receiver) = std::sync::mpsc::sync_channel(rayon::current_num_threads());
            std::thread::scope(|scope| {
                let writer = scope.spawn(move || format.write(out, receiver.into_iter()));
                let rendered = segment_ids.iter().try_for_each(move |&segment_id| {
                    render_segment(index, subcorpus, format, segment_id, &sender)
                });
                (rendered, writer.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
            })
        })?;
    }
    Ok(count)
}

fn render_segment<F: Format>(
    index: &Index,
    subcorpus: &Subcorpus,
    format: &F,
    segment_id: SegmentId,
    sender: &std::sync::mpsc::SyncSender<F::Rendered>,
) -> Result<()> {
    let segment = &index.segments()[segment_id];
    let source = Source {
        index,
        subcorpus,
        segment_id,
        texts: segment.texts()?,
        writer: Renderer::new(segment, &Style::default())?,
    };
    let columns = format.open(segment)?;
    let mut groups = Vec::<(Range<usize>, u32)>::new();
    for text in 0..source.texts.len() {
        let tokens = source.texts.span(text).len();
        match groups.last_mut().filter(|(_, size)| *size < GROUP_TOKENS) {
            Some((texts, size)) => (texts.end, *size) = (text + 1, *size + tokens),
            None => groups.push((text..text + 1, tokens)),
        }
    }
    for round in groups.chunks(rayon::current_num_threads()) {
        let render =
            |(texts, _): &(Range<usize>, u32)| format.render(&source, &columns, texts.clone());
        for rendered in round.par_iter().map(render).collect::<Result<Vec<_>>>()? {
            // The writer has failed, and its error is the one to report.
            sender.send(rendered).map_err(|_| Error::Stopped)?;
        }
        index.monitor().advance(round.iter().map(|&(_, tokens)| u64::from(tokens)).sum());
    }
    Ok(())
}

fn write_all(out: &mut dyn Write, mut groups: impl Iterator<Item = String>) -> io::Result<()> {
    groups.try_for_each(|group| out.write_all(group.as_bytes()))
}

/// Appends a value to a format of lines and tabs, with each run of white space as one space.
fn push_on_one_line(out: &mut String, value: &str) {
    for (number, word) in value.split_whitespace().enumerate() {
        out.extend([if number == 0 { "" } else { " " }, word]);
    }
}

/// Column names that other tools take: lower-case letters, digits and `_`, and no two alike.
#[derive(Default)]
struct Names {
    taken: std::collections::HashSet<String>,
    /// Whether letters outside ASCII stay.
    has_any_script: bool,
}

impl Names {
    fn in_any_script() -> Names {
        Names { has_any_script: true, ..Names::default() }
    }

    /// ASCII names, none of which is among the `reserved`.
    fn avoiding<'r>(reserved: impl Iterator<Item = &'r str>) -> Names {
        Names { taken: reserved.map(String::from).collect(), ..Names::default() }
    }

    fn claim(&mut self, wanted: &str) -> String {
        self.claim_with(wanted, &[])
    }

    /// Also takes the name with each of `suffixes`.
    fn claim_with(&mut self, wanted: &str, suffixes: &[String]) -> String {
        let is_letter =
            |c: char| c.is_alphanumeric() || unicode_normalization::char::is_combining_mark(c);
        let stays = |c: char| c.is_ascii_alphanumeric() || (self.has_any_script && is_letter(c));
        let plain = wanted.replace(|c| !stays(c), "_").to_lowercase();
        let mut name =
            if plain.starts_with(char::is_alphabetic) { plain } else { format!("x{plain}") };
        let family = |name: &str| {
            suffixes
                .iter()
                .map(|suffix| format!("{name}{suffix}"))
                .chain([name.to_owned()])
                .collect::<Vec<_>>()
        };
        while family(&name).iter().any(|member| self.taken.contains(member)) {
            name.push('_');
        }
        self.taken.extend(family(&name));
        name
    }
}
