//! A text as lines to read: its sentences, or its paragraphs where it has no sentences.

use super::metadata::{SPEECH, speaker_id};
use crate::corpus::{FILLER, Span, record};
use crate::index::{Event, Mark, Passages};

/// Elements that start and end a line, unless they are inside a sentence.
#[rustfmt::skip]
const HOLDERS: &[&str] = &[
    "div", "head", "p", "ab", "u", "sp", "speaker", "stage", "l", "lg", "list", "item", "label",
    "row", "trailer", "byline", "dateline", "salute", "signed", "figure", "entry", "sense",
    "castItem", "titlePart", "front", "body", "back",
];

pub(crate) struct Block<'a> {
    pub span: Span,
    /// The `n` of the sentence that it is.
    pub sentence: &'a str,
    /// The innermost paragraph, head, utterance or the like around it.
    pub holder: Option<Mark<'a>>,
    /// Whether a holder has started or ended since the line before.
    pub starts_paragraph: bool,
    pub speaker: &'a str,
    /// The innermost division around it.
    pub div: Option<usize>,
    /// Its regions that hold no token.
    pub marks: Vec<Mark<'a>>,
}

#[derive(Default)]
struct Cutter<'a> {
    blocks: Vec<Block<'a>>,
    holders: Vec<Mark<'a>>,
    sentence: Option<Mark<'a>>,
    is_in_block: bool,
    is_in_paragraph: bool,
}

/// Every token is in one block. A block may hold only marks, as an utterance that is a laugh does.
pub(crate) fn blocks<'a>(passages: &Passages<'a>, text: usize) -> Vec<Block<'a>> {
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

impl<'a> Cutter<'a> {
    fn open(&mut self, mark: Mark<'a>) {
        if self.sentence.is_none() && mark.name == "s" {
            (self.sentence, self.is_in_block) = (Some(mark), false);
        } else if self.sentence.is_none() && HOLDERS.contains(&mark.name) {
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

    fn close(&mut self, mark: Mark<'a>) {
        if self.sentence.take_if(|sentence| *sentence == mark).is_some() {
            self.is_in_block = false;
        } else if self.holders.pop_if(|holder| *holder == mark).is_some() {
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
                speaker: innermost(&SPEECH).map_or("", |speech| speaker_id(speech.attributes)),
                div: innermost(&["div"]).map(|div| div.number),
                starts_paragraph: !std::mem::replace(&mut self.is_in_paragraph, true),
                marks: Vec::new(),
            });
        }
        let last = self.blocks.len() - 1;
        &mut self.blocks[last]
    }
}
