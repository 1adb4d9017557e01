//! What a format must provide to be read. The formats themselves, and the table that lists them,
//! are in `formats/`.

use std::collections::HashMap;
use std::sync::Arc;

use super::InputOptions;
use super::metadata::neighbours::{EarlierPeople, Neighbours};
use crate::corpus::Batch;
use crate::input::Source;
use crate::markup::{Fault, Parsed};

/// How much of a file's start tells its kind and its columns.
pub(super) const HEAD_BYTES: usize = 64 << 10;

/// A decoded file, or a [piece](super::pieces) of a large one, with all that bears on its reading.
#[derive(Clone, Copy)]
pub(super) struct Input<'a> {
    pub source: &'a Source,
    pub text: &'a str,
    /// The start of the file.
    pub head: &'a str,
    /// How many bytes at the start of `text` repeat what an earlier piece had.
    pub repeated: usize,
    pub starts_file: bool,
    /// The persons that earlier pieces of the file declared.
    pub earlier_people: &'a [Arc<EarlierPeople>],
    /// The file's bytes if it is a workbook, whose `text` is then empty.
    pub workbook: Option<&'a [u8]>,
    pub settings: &'a Settings,
}

/// What is the same for all the files of a run.
#[derive(Clone, Default)]
pub(super) struct Settings {
    pub options: InputOptions,
    pub neighbours: Arc<Neighbours>,
    /// Also holds each file to the rules that the operation `check` applies.
    pub is_checking: bool,
    /// Makes every token of tagged TEI take the general path, so that tests can compare the two.
    pub avoids_fast_path: bool,
    /// The languages that tables or paths give to texts, by the texts' numbers in the batch.
    pub stated_languages: HashMap<usize, String>,
}

impl Settings {
    /// The language in which to read the batch's next text, whose file says that it is in `own`.
    pub fn language_of_next<'s>(&'s self, batch: &Batch, own: &'s str) -> &'s str {
        self.stated_languages.get(&batch.texts.len()).map_or(own, String::as_str)
    }
}

/// A kind of file that holds texts.
pub(super) trait Format: Sync {
    /// Whether a file that starts with `head` is of this kind.
    fn recognises(&self, source: &Source, head: &str) -> bool;

    /// A reader for one batch.
    fn new_reader(&self) -> Box<dyn FormatReader>;

    /// Where a large file that starts with `head` can be cut into pieces, if anywhere.
    fn boundaries(&self, _head: &str) -> Option<Box<dyn Boundaries>> {
        None
    }
}

/// Reads files of one format. It is always given the same batch, so it may remember that batch's
/// types from file to file.
pub(super) trait FormatReader: Send {
    /// Adds the input's texts to the batch. After an error the caller takes them out again.
    /// The offsets of `faults` are in the input's text.
    fn read(
        &mut self,
        batch: &mut Batch,
        input: Input<'_>,
        faults: &mut Vec<Fault>,
    ) -> Parsed<Purpose>;
}

/// What a file is for, which says why it gave no text if it gave none.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Purpose {
    OwnTexts,
    /// Markup that is neither the BNC nor TEI.
    OtherMarkup,
    /// A corpus's root, or a list of its persons, organisations or categories.
    ServesOtherTexts,
}

/// Finds the places where a format's texts start. It is shown each byte of a file once, in order.
pub(super) trait Boundaries {
    /// Where the next text starts in `bytes`, which begin with the current piece. It looks from `at`
    /// on, and moves that past all that it has seen. `None` asks for more bytes.
    fn next_text(&mut self, bytes: &[u8], at: &mut usize) -> Option<usize>;

    /// What surrounds the place that was found last.
    fn context(&self) -> CutContext;

    /// The last place where a text that is too long may be cut, and what surrounds it.
    fn cut_within(&self, _text: &[u8]) -> Option<(usize, CutContext)> {
        None
    }

    /// The persons declared in texts since this was last asked.
    fn take_people(&mut self) -> Option<EarlierPeople> {
        None
    }
}

/// What makes whole files of the pieces on both sides of a cut.
#[derive(Default, PartialEq, Eq)]
pub(super) struct CutContext {
    /// Goes after the piece before the cut.
    pub closing: Vec<u8>,
    /// Goes before the piece after it.
    pub opening: Vec<u8>,
}

/// The whole lines among the first bytes of `text`, or all those bytes if they are one line.
pub(super) fn head_of(text: &str) -> &str {
    // A little less than was read, since a byte-order mark may have gone.
    let head = &text[..text.floor_char_boundary(HEAD_BYTES - 8)];
    match head.rfind(['\n', '\r']) {
        Some(end) if head.len() < text.len() && end > head.len() / 2 => &head[..=end],
        _ => head,
    }
}
