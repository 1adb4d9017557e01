//! Reads one file into a batch, in the format that its content shows.

use std::sync::Arc;

use super::format::{FORMATS, Purpose};
use super::{Neighbours, bnc, tables};
use crate::corpus::fold::to_nfc;
use crate::corpus::{Batch, READING_RULES};
use crate::error::Problem;
use crate::input::{Source, encoding, file_stem};
use crate::markup::{self, Fault};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum FileOutcome {
    Read,
    /// Markup, but no text of a corpus.
    PassedOver,
    Failed,
}

/// A batch, with what its readers remember from file to file.
#[derive(Default)]
pub(crate) struct TextReader {
    pub batch: Batch,
    pub(super) cache: bnc::Cache,
    pub(super) neighbours: Arc<Neighbours>,
    /// Also holds each file to the rules that `bncx check` applies.
    pub(super) is_checking: bool,
    pub bytes_read: u64,
}

impl TextReader {
    pub fn among(neighbours: &Arc<Neighbours>) -> TextReader {
        TextReader { neighbours: neighbours.clone(), ..TextReader::default() }
    }

    /// Adds the file's texts to the batch: all of them, or none.
    pub fn read(&mut self, source: &Source, problems: &mut Vec<Problem>) -> FileOutcome {
        let bytes = match source.load() {
            Ok(bytes) => bytes,
            Err(error) => {
                problems.push(Problem::error(&source.path, error));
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
        let decoded = encoding::decode(bytes);
        let mark = self.batch.mark();
        let mut faults = Vec::new();
        let outcome = match decoded.error {
            Some((offset, cause)) => Fault::fail(offset, cause),
            None => match FORMATS.iter().find(|format| format.recognises(source, &decoded.text)) {
                Some(format) => format.read(self, source, &decoded.text, &mut faults),
                None => Ok(Purpose::Unknown),
            },
        };
        let result = match outcome {
            Ok(_) if self.batch.texts.len() > mark.texts => FileOutcome::Read,
            Ok(Purpose::ServesOtherTexts) => FileOutcome::PassedOver,
            Ok(Purpose::Unknown) => {
                let cause = "this is no BNC or TEI text, so it is passed over";
                faults.push(Fault { is_error: source.named, ..Fault::warning(0, cause) });
                if source.named { FileOutcome::Failed } else { FileOutcome::PassedOver }
            }
            Err(fault) => {
                self.batch.roll_back(mark);
                faults = vec![*fault];
                FileOutcome::Failed
            }
        };
        if result == FileOutcome::Read {
            faults.extend(decoded.warning.map(|(offset, cause)| Fault::warning(offset, cause)));
        }
        let texts = &mut self.batch.texts[mark.texts..];
        let is_alone = texts.len() == 1;
        for (number, text) in (1..).zip(texts) {
            text.origin = source.origin.clone();
            text.rules = READING_RULES;
            if text.id.is_empty() {
                let stem = to_nfc(file_stem(&source.origin.path));
                text.id = if is_alone { stem.into_owned() } else { format!("{stem}-{number}") };
            }
        }
        (mark.texts..self.batch.texts.len())
            .for_each(|text| tables::note_speakers_without_record(&mut self.batch, text));
        problems.extend(markup::locate(&source.path, &decoded.text, faults));
        result
    }
}
