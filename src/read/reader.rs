//! Reads one file, or one piece of a large file, into a batch, in the format that its content shows.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use super::format::{self, FormatReader, Input, Purpose, Settings};
use super::formats::table::{choose, format_of};
use super::metadata::overlay::note_speakers_without_record;
use super::pieces::{LargeFile, Piece};
use super::{InputKind, InputOptions, Neighbours};
use crate::corpus::{Batch, READING_RULES, Region, limits, provenance};
use crate::error::Problem;
use crate::input::encoding::{self, Decoded};
use crate::input::workbook::is_workbook;
use crate::input::{Source, file_stem};
use crate::markup::{self, Fault, Parsed};
use crate::text::fold::to_nfc;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum FileOutcome {
    Read,
    /// It can be read, but has no text of a corpus.
    PassedOver,
    Failed,
}

/// A batch, with what its readers remember from file to file.
#[derive(Default)]
pub(crate) struct TextReader {
    pub batch: Batch,
    /// A reader for each kind of file that has been met.
    readers: Vec<(InputKind, Box<dyn FormatReader>)>,
    settings: Arc<Settings>,
    pub bytes_read: u64,
    pub(super) last_kind: Option<InputKind>,
    /// The bytes of the last piece, kept for their memory.
    piece_bytes: Vec<u8>,
}

impl TextReader {
    pub fn new(neighbours: &Arc<Neighbours>, options: &InputOptions) -> TextReader {
        let (neighbours, options) = (neighbours.clone(), options.clone());
        TextReader::with_settings(Settings { neighbours, options, ..Settings::default() })
    }

    pub(super) fn with_settings(settings: Settings) -> TextReader {
        TextReader { settings: Arc::new(settings), ..TextReader::default() }
    }

    /// Makes the reader also hold each file to the rules that the operation `check` applies.
    pub fn checking(mut self) -> TextReader {
        Arc::make_mut(&mut self.settings).is_checking = true;
        self
    }

    /// Reads the next files with these options.
    pub fn use_options(&mut self, options: &InputOptions) {
        if self.settings.options != *options {
            Arc::make_mut(&mut self.settings).options = options.clone();
            // What a format remembers of its tokens may hold only for the options that it had.
            self.readers.clear();
        }
    }

    /// Reads the texts that will have these numbers in the batch in these languages, whatever their
    /// files say.
    pub fn state_languages(&mut self, languages: HashMap<usize, String>) {
        Arc::make_mut(&mut self.settings).stated_languages = languages;
    }

    /// Adds the file's texts to the batch: all of them, or none.
    pub fn read(&mut self, source: &Source, problems: &mut Vec<Problem>) -> FileOutcome {
        let bytes = match source.load() {
            Ok(bytes) => bytes,
            Err(error) => {
                problems.push(Problem::error("unreadable-file", &source.path, error));
                return FileOutcome::Failed;
            }
        };
        self.bytes_read += bytes.len() as u64;
        self.read_bytes(source, &bytes, problems)
    }

    pub fn read_bytes(
        &mut self,
        source: &Source,
        bytes: &[u8],
        problems: &mut Vec<Problem>,
    ) -> FileOutcome {
        let options = &self.settings.options;
        // A workbook is not text in any encoding, so its reader takes the bytes themselves.
        let is_binary = is_workbook(bytes) && choose(source, "", options) == InputKind::Table;
        let encoded = if is_binary { &[] } else { bytes };
        let decoded = encoding::decode_or(encoded, options.stated_encoding());
        let text = decoded.text.as_ref();
        let head = format::head_of(text);
        let settings = &self.settings.clone();
        let kind = choose(source, head, &self.settings.options);
        let input = Input {
            source,
            text,
            head,
            repeated: 0,
            starts_file: true,
            earlier_people: &[],
            workbook: is_binary.then_some(bytes),
            settings,
        };
        let first_text = self.batch.texts.len();
        let mut faults = Vec::new();
        let unread = match self.read_input(kind, input, &decoded, &mut faults) {
            _ if self.batch.texts.len() > first_text => Ok(FileOutcome::Read),
            None => Ok(FileOutcome::Failed),
            Some(Purpose::ServesOtherTexts) => Ok(FileOutcome::PassedOver),
            Some(Purpose::OwnTexts) if kind != InputKind::Xml => {
                Err(("empty-file", "the file is empty or has no words, so it is passed over"))
            }
            Some(_) => Err(("not-a-text", "this is not a BNC or TEI text, so it is passed over")),
        };
        let outcome = unread.unwrap_or_else(|(code, cause)| {
            faults.push(Fault { is_error: source.named, ..Fault::warning(code, 0, cause) });
            if source.named { FileOutcome::Failed } else { FileOutcome::PassedOver }
        });
        if outcome == FileOutcome::Read && is_table_read_whole(source, kind, &settings.options) {
            let cause =
                "this table is read as one text; the option `text-column` makes a text of each row";
            faults.push(Fault::warning("table-as-one-text", 0, cause));
        }
        let is_alone = self.batch.texts.len() == first_text + 1;
        self.name_texts(source, first_text, (!is_alone).then_some(1));
        problems.extend(markup::locate(&source.path, text, faults));
        outcome
    }

    /// Adds the piece's texts to the batch, or none of them. Returns whether it could be read.
    pub fn read_piece(
        &mut self,
        file: &LargeFile<'_>,
        piece: &Piece,
        problems: &mut Vec<Problem>,
    ) -> bool {
        let source = file.source;
        let mut bytes = std::mem::take(&mut self.piece_bytes);
        if let Err(error) = piece.load(source, &mut bytes) {
            problems.push(Problem::error("unreadable-file", &source.path, error));
            return false;
        }
        self.bytes_read += piece.len();
        let decoded = encoding::decode_or(&bytes, file.encoding);
        let repeated = match decoded.text.len() == bytes.len() {
            true => piece.context.opening.len(),
            false => encoding::decode_or(&piece.context.opening, file.encoding).text.len(),
        };
        let input = Input {
            source,
            text: &decoded.text,
            head: &file.head,
            repeated: decoded.text.floor_char_boundary(repeated),
            starts_file: piece.range.start == 0,
            earlier_people: &piece.earlier_people,
            workbook: None,
            settings: &self.settings.clone(),
        };
        let first_text = self.batch.texts.len();
        let mut faults = Vec::new();
        let is_read = self.read_input(file.kind, input, &decoded, &mut faults).is_some();
        faults.retain(|fault| fault.is_error || fault.offset >= input.repeated);
        if let Some(text) = self.batch.texts.get_mut(first_text).filter(|_| piece.part > 1) {
            if !text.id.is_empty() {
                text.id = format!("{}-{}", text.id, piece.part);
            }
            let cause = format!(
                "a text of over {} MiB is indexed as several, each ending at a sentence's end",
                limits::TEXT_BYTES >> 20
            );
            faults.push(Fault::warning("long-text-cut", input.repeated, cause));
        }
        let is_alone = piece.is_whole_file && self.batch.texts.len() == first_text + 1;
        self.name_texts(source, first_text, (!is_alone).then_some(piece.texts_before + 1));
        for fault in &mut faults {
            fault.offset = fault.offset.saturating_sub(input.repeated);
        }
        let found = markup::locate(&source.path, &input.text[input.repeated..], faults);
        problems.extend(found.into_iter().map(|problem| piece.place_in_file(problem)));
        drop(decoded);
        self.piece_bytes = bytes;
        is_read
    }

    /// Returns `None` after an error, which is then the only fault, and leaves the batch as it was.
    fn read_input(
        &mut self,
        kind: InputKind,
        input: Input<'_>,
        decoded: &Decoded<'_>,
        faults: &mut Vec<Fault>,
    ) -> Option<Purpose> {
        let mark = self.batch.mark();
        self.last_kind = Some(kind);
        let place =
            self.readers.iter().position(|(known, _)| *known == kind).unwrap_or_else(|| {
                self.readers.push((kind, format_of(kind).new_reader()));
                self.readers.len() - 1
            });
        let outcome = match &decoded.error {
            Some((offset, cause)) => Fault::fail("bad-encoding", *offset, cause),
            None => self.readers[place].1.read(&mut self.batch, input, faults),
        };
        let checked = outcome.and_then(|purpose| {
            check_element_names(&self.batch, &self.batch.regions[mark.regions..]).map(|()| purpose)
        });
        match checked {
            Ok(purpose) => {
                let warning =
                    decoded.warning.iter().filter(|_| self.batch.texts.len() > mark.texts);
                faults.extend(
                    warning
                        .map(|(offset, cause)| Fault::warning("guessed-encoding", *offset, cause)),
                );
                Some(purpose)
            }
            Err(fault) => {
                self.batch.roll_back(mark);
                *faults = vec![*fault];
                None
            }
        }
    }

    /// Ties the texts from `first` on to their file. Those with no id take its name, and a number.
    fn name_texts(&mut self, source: &Source, first: usize, first_number: Option<u64>) {
        let stem = to_nfc(file_stem(&source.origin.path));
        let signature = self.settings.options.signature();
        for (later, number) in (0..).zip(first..self.batch.texts.len()) {
            let text = &mut self.batch.texts[number];
            text.origin = source.origin.clone();
            text.rules = READING_RULES;
            text.provenance.offer(provenance::OPTIONS, &signature);
            if text.id.is_empty() {
                text.id = first_number
                    .map_or(stem.to_string(), |first| format!("{stem}-{}", first + later));
            }
            note_speakers_without_record(&mut self.batch, number);
        }
    }
}

/// Whether a file that is named as a table was read as something that the user did not ask for.
fn is_table_read_whole(source: &Source, kind: InputKind, options: &InputOptions) -> bool {
    matches!(kind, InputKind::Text | InputKind::Vertical)
        && InputKind::by_ending(&source.origin.path) == Some(InputKind::Table)
        && options.read_as.is_none()
        && options.attributes.is_empty()
}

fn check_element_names(batch: &Batch, regions: &[Region]) -> Parsed<()> {
    let limit = limits::ELEMENT_NAMES;
    let names = regions.iter().map(|region| batch.element_of(region.tag));
    if batch.elements.len() > limit && names.collect::<HashSet<_>>().len() > limit {
        return Fault::fail(
            "element-name-limit",
            0,
            format!("the file is past the limit of {limit} element names"),
        );
    }
    Ok(())
}
