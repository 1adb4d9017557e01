//! The kinds of file that hold texts. To add one, implement [`Format`] and list it in [`FORMATS`].

use std::sync::Arc;

use super::formats::conllu::Conllu;
use super::formats::tei::EarlierPeople;
use super::formats::text::PlainText;
use super::formats::vertical::Vertical;
use super::formats::xml::Xml;
use super::pieces::Boundaries;
use super::{InputKind, InputOptions, TextReader};
use crate::input::Source;
use crate::markup::{Fault, Parsed};

/// How much of a file's start tells its kind and its columns.
pub(super) const HEAD_BYTES: usize = 64 << 10;

/// A decoded file, or a [piece](super::pieces) of a large one.
#[derive(Clone, Copy)]
pub(crate) struct Input<'a> {
    pub source: &'a Source,
    pub text: &'a str,
    /// The start of the file.
    pub head: &'a str,
    /// How many bytes at the start of `text` repeat what an earlier piece had.
    pub repeated: usize,
    pub starts_file: bool,
    pub earlier_people: &'a [Arc<EarlierPeople>],
}

pub(super) trait Format: Sync {
    fn kind(&self) -> InputKind;

    /// Whether a file that starts with `head` is of this kind.
    fn recognises(&self, source: &Source, head: &str) -> bool;

    /// Adds the input's texts to the reader's batch. After an error the caller takes them out again.
    /// The offsets of `faults` are in the input's text.
    fn read(
        &self,
        reader: &mut TextReader,
        input: Input<'_>,
        faults: &mut Vec<Fault>,
    ) -> Parsed<Purpose>;

    /// Where a large file that starts with `head` can be cut into pieces, if anywhere.
    fn boundaries(&self, _head: &str) -> Option<Box<dyn Boundaries>> {
        None
    }
}

/// The first that recognises a file reads it. Vertical text may start as a TEI fragment does.
const FORMATS: &[&dyn Format] = &[&Conllu, &Vertical, &Xml, &PlainText];

pub(super) fn choose(source: &Source, head: &str, options: &InputOptions) -> &'static dyn Format {
    let fits = |format: &&dyn Format| match options.read_as {
        Some(kind) => format.kind() == kind,
        None => format.recognises(source, head),
    };
    FORMATS.iter().copied().find(fits).unwrap_or(&PlainText)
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

/// What a file is for, which says why it gave no text if it gave none.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Purpose {
    OwnTexts,
    /// Markup that is neither the BNC nor TEI.
    OtherMarkup,
    /// A corpus's root, or a list of its persons, organisations or categories.
    ServesOtherTexts,
}
