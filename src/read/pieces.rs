//! Cuts one large file into pieces of whole texts, which any thread can read in little memory.
//!
//! One thread runs through the file and only looks for the starts of texts. A piece is read as a
//! small file of its own: the format says what must stand before and after it for that, such as the
//! header and end tag of a `teiCorpus`. Where the cuts fall depends on the file's bytes alone.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::ops::{ControlFlow, Range};
use std::sync::Arc;

use encoding_rs::Encoding;

use super::format::{self, Boundaries, CutContext, HEAD_BYTES};
use super::formats::table::{choose, format_of};
use super::metadata::neighbours::EarlierPeople;
use super::{InputKind, InputOptions};
use crate::corpus::limits;
use crate::error::Problem;
use crate::input::{Source, encoding};

#[derive(Clone, Copy, Debug)]
pub(crate) struct PieceSizes {
    /// A piece ends at the first text that starts after this many bytes.
    pub piece: usize,
    /// A longer text is cut, where its format allows.
    pub text: usize,
}

impl Default for PieceSizes {
    fn default() -> PieceSizes {
        PieceSizes { piece: 1 << 20, text: limits::TEXT_BYTES }
    }
}

pub(crate) struct LargeFile<'a> {
    pub source: &'a Source,
    pub(super) kind: InputKind,
    pub(super) head: String,
    pub(super) encoding: Option<&'static Encoding>,
    sizes: PieceSizes,
}

#[derive(Default)]
pub(crate) struct Piece {
    /// In the unpacked file.
    pub(super) range: Range<u64>,
    /// Its bytes, if the file is packed, and so cannot be read from the middle.
    unpacked: Option<Vec<u8>>,
    /// What the cut before the piece puts in front of it.
    pub(super) context: Arc<CutContext>,
    context_after: Arc<CutContext>,
    lines_before: u64,
    /// Characters before it on its first line.
    columns_before: u64,
    pub(super) texts_before: u64,
    /// Which part of a long text it starts with, from 1.
    pub(super) part: u32,
    pub(super) is_whole_file: bool,
    pub(super) earlier_people: Vec<Arc<EarlierPeople>>,
}

impl<'a> LargeFile<'a> {
    /// Cuts a file that would take much memory, or that would keep one thread busy long after the
    /// others have read the rest of `total_weight`.
    pub fn if_worth_cutting(
        source: &'a Source,
        options: &InputOptions,
        total_weight: u64,
        sizes: PieceSizes,
    ) -> Option<LargeFile<'a>> {
        let weight = source.weight();
        let is_much_of_all = weight > 16 * sizes.piece as u64 && weight > total_weight / 8;
        if weight <= sizes.text as u64 && !is_much_of_all {
            return None;
        }
        let start = source.first_bytes(HEAD_BYTES as u64).ok()?;
        let encoding = encoding::declared(&start).or(options.stated_encoding());
        // Texts are looked for in bytes, as ASCII spells their tags.
        if start.contains(&0) || encoding.is_some_and(|known| !known.is_ascii_compatible()) {
            return None;
        }
        let head = format::head_of(&encoding::decode_or(&start, encoding).text).to_owned();
        let kind = choose(source, &head, options);
        format_of(kind).boundaries(&head).map(|_| LargeFile { source, kind, head, encoding, sizes })
    }

    /// Gives `take` each piece in order, until it breaks off.
    pub fn cut(&self, mut take: impl FnMut(Piece) -> ControlFlow<()>) -> Result<(), Problem> {
        let Some(boundaries) = format_of(self.kind).boundaries(&self.head) else { return Ok(()) };
        let outcome = self.source.stream(|stream, is_packed| {
            let mut cutter = Cutter {
                boundaries,
                sizes: self.sizes,
                is_packed,
                bytes: Vec::new(),
                at: 0,
                text_start: 0,
                texts: 0,
                next: Piece { part: 1, ..Piece::default() },
            };
            while let Some((end, context, is_inside_text)) = cutter.next_cut(stream)? {
                if take(cutter.cut(end, context, is_inside_text)).is_break() {
                    return Ok(());
                }
            }
            let last = cutter.cut(cutter.bytes.len(), CutContext::default(), false);
            let _ = take(Piece { is_whole_file: last.range.start == 0, ..last });
            Ok(())
        });
        outcome.map_err(|error| Problem::error("unreadable-file", &self.source.path, error))
    }

    /// The piece's share of the source's weight, which for a packed file is only an estimate.
    pub fn weight_of(&self, piece: &Piece) -> u64 {
        let weight = self.source.weight();
        piece.range.end.min(weight) - piece.range.start.min(weight)
    }

    /// What its pieces had to say, as if it had been read whole: the first error, or each warning once.
    pub fn sum_up(&self, mut problems: Vec<Problem>, has_texts: bool) -> Vec<Problem> {
        if let Some(error) = problems.iter().find(|problem| problem.is_error) {
            return vec![error.clone()];
        }
        if !has_texts && self.kind != InputKind::Xml {
            let problem = Problem::warning(
                "empty-file",
                &self.source.path,
                "the file is empty or has no words, so it is passed over",
            );
            return vec![Problem { is_error: self.source.named, ..problem }];
        }
        let mut causes = std::collections::HashSet::new();
        problems.retain(|problem| causes.insert(problem.cause.clone()));
        problems
    }
}

struct Cutter {
    boundaries: Box<dyn Boundaries>,
    sizes: PieceSizes,
    is_packed: bool,
    /// From the start of the next piece.
    bytes: Vec<u8>,
    at: usize,
    text_start: usize,
    /// How many texts have started in the next piece.
    texts: u64,
    next: Piece,
}

impl Cutter {
    /// Where the next piece ends, and whether that is inside a text. `None` at the end of the file.
    fn next_cut(&mut self, stream: &mut dyn Read) -> io::Result<Option<(usize, CutContext, bool)>> {
        // A piece is read with its opening, which must stay a small part of it.
        let least = self.sizes.piece.max(32 * self.next.context.opening.len());
        loop {
            while let Some(start) = self.boundaries.next_text(&self.bytes, &mut self.at) {
                if start >= least && self.texts > 0 {
                    return Ok(Some((start, self.boundaries.context(), false)));
                }
                self.texts += 1;
                self.text_start = start;
            }
            if let Some(text) = self.bytes[self.text_start..self.at].get(..self.sizes.text)
                && let Some((length, context)) = self.boundaries.cut_within(text)
            {
                return Ok(Some((self.text_start + length, context, true)));
            }
            if self.bytes.len() as u64 > limits::FILE_BYTES {
                let limit = limits::FILE_BYTES >> 30;
                return Err(io::Error::other(format!("a text is past the limit of {limit} GiB")));
            }
            // A long line is looked at anew after each block, so the blocks grow with it.
            let block = (self.sizes.piece / 4).max(self.bytes.len() - self.at);
            if stream.take(block as u64).read_to_end(&mut self.bytes)? == 0 {
                return Ok(None);
            }
        }
    }

    fn cut(&mut self, end: usize, context: CutContext, is_inside_text: bool) -> Piece {
        let bytes = &self.bytes[..end];
        let this = &mut self.next;
        this.range.end = this.range.start + end as u64;
        this.unpacked = self.is_packed.then(|| bytes.to_vec());
        this.context_after =
            if context == *this.context { this.context.clone() } else { Arc::new(context) };
        let line_end = if memchr::memchr(b'\n', bytes).is_some() { b'\n' } else { b'\r' };
        let (last_line, columns_before) = match memchr::memrchr(line_end, bytes) {
            Some(at) => (&bytes[at + 1..], 0),
            None => (bytes, this.columns_before),
        };
        let is_character = |byte: &&u8| **byte & 0xC0 != 0x80;
        let continues_first = is_inside_text && self.text_start == 0;
        let mut earlier_people = this.earlier_people.clone();
        earlier_people.extend(self.boundaries.take_people().map(Arc::new));
        let next = Piece {
            range: this.range.end..this.range.end,
            context: this.context_after.clone(),
            lines_before: this.lines_before + memchr::memchr_iter(line_end, bytes).count() as u64,
            columns_before: columns_before + last_line.iter().filter(is_character).count() as u64,
            texts_before: this.texts_before + self.texts.max(1),
            part: if continues_first { this.part + 1 } else { 1 + u32::from(is_inside_text) },
            earlier_people,
            ..Piece::default()
        };
        self.bytes.drain(..end);
        self.at = self.at.saturating_sub(end);
        self.text_start = 0;
        self.texts = 1;
        std::mem::replace(&mut self.next, next)
    }
}

impl Piece {
    pub fn len(&self) -> u64 {
        self.range.end - self.range.start
    }

    /// The memory that it takes while it waits to be read.
    pub fn bytes_held(&self) -> u64 {
        self.unpacked.as_ref().map_or(0, |bytes| bytes.len() as u64)
    }

    /// Replaces `bytes` by the piece as a file of its own.
    pub(super) fn load(&self, source: &Source, bytes: &mut Vec<u8>) -> io::Result<()> {
        let (opening, closing) = (&self.context.opening, &self.context_after.closing);
        bytes.clear();
        bytes.reserve(opening.len() + self.len() as usize + closing.len());
        bytes.extend(opening);
        match &self.unpacked {
            Some(unpacked) => bytes.extend(unpacked),
            None => {
                let mut file = File::open(&source.path)?;
                file.seek(SeekFrom::Start(self.range.start))?;
                if (file.take(self.len()).read_to_end(bytes)? as u64) < self.len() {
                    return Err(io::Error::other("the file was cut short while it was being read"));
                }
            }
        }
        bytes.extend(closing);
        Ok(())
    }

    /// For a problem whose line and column count from the piece's start.
    pub(super) fn place_in_file(&self, problem: Problem) -> Problem {
        let column = problem.column + if problem.line == 1 { self.columns_before } else { 0 };
        Problem { line: problem.line + self.lines_before, column, ..problem }
    }
}
