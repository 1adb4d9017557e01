//! A text as lines to read, one for each [sentence](crate::index::Sentences), with the markup that
//! stands in and around it.

use foldhash::HashMap;

use crate::corpus::ids::TextId;
use crate::corpus::record::speaker_id;
use crate::corpus::schemes::elements::SPEECH;
use crate::corpus::{ANCHOR, ASIDE, FILLER, Span, record};
use crate::index::{Event, Passages, StoredRegion, ends_a_sentence};

pub(crate) struct Block<'a> {
    pub span: Span,
    /// The `n` of the sentence that it is.
    pub sentence: &'a str,
    /// The innermost paragraph, head, utterance or the like around it.
    pub holder: Option<StoredRegion<'a>>,
    /// Whether a holder has started or ended since the line before.
    pub starts_paragraph: bool,
    pub speaker: &'a str,
    /// The innermost division around it.
    pub div: Option<usize>,
    /// Its regions that hold no token.
    pub marks: Vec<StoredRegion<'a>>,
    /// The aside that it is part of.
    pub aside: Option<usize>,
}

#[derive(Default)]
struct Cutter<'a> {
    blocks: Vec<Block<'a>>,
    holders: Vec<StoredRegion<'a>>,
    sentence: Option<StoredRegion<'a>>,
    is_in_block: bool,
    is_in_paragraph: bool,
    aside: Option<StoredRegion<'a>>,
}

/// A text's lines, with each aside's after the line that it stands in. Every token is in one. A
/// block may hold only marks, as an utterance that is a laugh does.
pub(crate) fn blocks_for_export<'a>(passages: &Passages<'a>, text: TextId) -> Vec<Block<'a>> {
    arrange(cut(passages, text), |_, _| true)
}

/// A text's lines. An aside has its own only if it is searched and stands between lines; the others
/// are shown inside theirs.
pub(crate) fn blocks_for_reading<'a>(passages: &Passages<'a>, text: TextId) -> Vec<Block<'a>> {
    arrange(cut(passages, text), |host, aside| {
        host.span.is_empty() && passages.asides.is_searched(aside, &[])
    })
}

/// The lines in stored order, which has the asides last.
fn cut<'a>(passages: &Passages<'a>, text: TextId) -> Vec<Block<'a>> {
    let mut cutter = Cutter::default();
    for event in passages.events(text) {
        match event {
            Event::Tokens(span) => cutter.current(span.start).span.end = span.end,
            Event::Open(mark) => cutter.open(mark),
            Event::Close(mark) => cutter.close(mark),
        }
    }
    cutter.blocks
}

/// The running text's lines, each followed by those of its asides that `has_own_lines`.
fn arrange<'a>(
    mut blocks: Vec<Block<'a>>,
    has_own_lines: impl Fn(&Block<'a>, usize) -> bool,
) -> Vec<Block<'a>> {
    let mut of_asides: HashMap<usize, Vec<Block>> = HashMap::default();
    for block in blocks.split_off(blocks.partition_point(|block| block.aside.is_none())) {
        of_asides.entry(block.aside.unwrap_or_default()).or_default().push(block);
    }
    let mut arranged = Vec::with_capacity(blocks.len());
    blocks.reverse();
    while let Some(mut block) = blocks.pop() {
        let mut marks = std::mem::take(&mut block.marks);
        let moved: Vec<StoredRegion> = marks
            .extract_if(.., |mark| mark.name == ANCHOR && has_own_lines(&block, mark.number))
            .collect();
        for anchor in moved.iter().rev() {
            let own = of_asides.remove(&anchor.number).unwrap_or_default().into_iter().rev();
            blocks.extend(own.map(|own| Block { div: own.div.or(block.div), ..own }));
        }
        arranged.push(Block { marks, ..block });
    }
    arranged
}

impl<'a> Cutter<'a> {
    fn open(&mut self, mark: StoredRegion<'a>) {
        if mark.name == ASIDE {
            self.aside = Some(mark);
        } else if self.sentence.is_none() && mark.name == "s" {
            (self.sentence, self.is_in_block) = (Some(mark), false);
        } else if self.sentence.is_none()
            && (ends_a_sentence(mark.name) || (self.aside.is_some() && mark.depth == 1))
        {
            self.holders.push(mark);
            (self.is_in_block, self.is_in_paragraph) = (false, false);
        } else if mark.span.is_empty() {
            let is_space = mark.name == FILLER
                && record::get(mark.attributes, "text").is_none_or(|text| text.trim().is_empty());
            if self.is_in_block || !is_space {
                self.current(mark.span.start).marks.push(mark);
            }
        }
    }

    fn close(&mut self, mark: StoredRegion<'a>) {
        if self.sentence.take_if(|sentence| sentence.order == mark.order).is_some() {
            self.is_in_block = false;
        } else if self.holders.pop_if(|holder| holder.order == mark.order).is_some() {
            (self.is_in_block, self.is_in_paragraph) = (false, false);
        }
    }

    fn current(&mut self, position: u32) -> &mut Block<'a> {
        if !std::mem::replace(&mut self.is_in_block, true) {
            let innermost =
                |names: &[&str]| self.holders.iter().rfind(|holder| names.contains(&holder.name));
            self.blocks.push(Block {
                span: Span::new(position, position),
                sentence: self
                    .sentence
                    .and_then(|sentence| record::get(sentence.attributes, "n"))
                    .unwrap_or(""),
                holder: self.holders.last().copied(),
                aside: self.aside.map(|aside| aside.number),
                speaker: innermost(&SPEECH)
                    .filter(|_| self.aside.is_none())
                    .map_or("", |speech| speaker_id(speech.attributes)),
                div: innermost(&["div"]).map(|div| div.number),
                starts_paragraph: !std::mem::replace(&mut self.is_in_paragraph, true),
                marks: Vec::new(),
            });
        }
        let last = self.blocks.len() - 1;
        &mut self.blocks[last]
    }
}
