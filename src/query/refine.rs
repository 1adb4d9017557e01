//! Turns hits into what a statistic counts, so that each of its rows opens as a concordance.

use super::syntax::tree::{Expr, Node, Test};
use super::{Query, Subcorpus, type_set};
use crate::corpus::elements::{self, SPEECH};
use crate::corpus::ids::SegmentId;
use crate::corpus::{Flags, Span, span};
use crate::error::{Error, Result};
use crate::index::{Regions, Segment, Texts, TokenColumn};

/// How many tokens to the left and to the right of a hit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Window {
    pub(crate) left: u32,
    pub(crate) right: u32,
}

impl Window {
    /// The most tokens on one side.
    pub(crate) const WIDEST: u32 = 1000;

    /// One side may be 0.
    pub fn new(left: u32, right: u32) -> Window {
        Window { left, right }
    }

    pub(crate) fn check(self) -> Result<()> {
        if self.left.max(self.right) == 0 || self.left.max(self.right) > Window::WIDEST {
            return Err(Error::Invalid(format!(
                "a window has up to {} tokens on each side, and not 0 on both",
                Window::WIDEST
            )));
        }
        Ok(())
    }

    /// The tokens around `hits` that are in their sentences and in no hit. All lists are in order.
    pub(crate) fn around(self, hits: &[Span], sentences: &[Span]) -> Vec<Span> {
        let holding = |position: u32| {
            sentences.get(sentences.partition_point(|sentence| sentence.end <= position))
        };
        let reach = |hit: &Span| {
            let bounds = Span::new(holding(hit.start)?.start, holding(hit.end - 1)?.end);
            Some(hit.widened(self.left, self.right).clipped(bounds))
        };
        let mut windows = hits.iter().filter_map(reach).collect();
        let mut taken = hits.to_vec();
        span::join_overlaps(&mut windows);
        span::join_overlaps(&mut taken);
        span::subtract(&windows, &taken)
    }
}

/// Cuts texts at the edges of their sentences, utterances, paragraphs and headings.
pub(crate) struct Sentences<'a> {
    sentences_and_speech: Vec<Regions<'a>>,
    blocks: Vec<Regions<'a>>,
    texts: Texts<'a>,
    /// For each text, whether its blocks cut it. The BNC's sentences already do, and the first
    /// reading rules ran on through them.
    is_cut_by_blocks: Vec<bool>,
    subcorpus: &'a Subcorpus,
    segment_id: SegmentId,
}

impl<'a> Sentences<'a> {
    pub fn new(
        segment: &'a Segment,
        segment_id: SegmentId,
        subcorpus: &'a Subcorpus,
    ) -> Result<Sentences<'a>> {
        let texts = segment.texts()?;
        let all = segment.elements().map(|(name, _)| name);
        let is_cut = |text| Ok(texts.rules(text) > 1 && !segment.is_bnc(&texts, text)?);
        let is_cut_by_blocks: Vec<bool> = (0..texts.len()).map(is_cut).collect::<Result<_>>()?;
        let blocks =
            all.filter(|name| is_cut_by_blocks.contains(&true) && elements::ends_ngrams(name));
        Ok(Sentences {
            sentences_and_speech: ["s"]
                .iter()
                .chain(&SPEECH)
                .map(|name| segment.regions(name))
                .collect::<Result<_>>()?,
            blocks: blocks.map(|name| segment.regions(name)).collect::<Result<_>>()?,
            texts,
            is_cut_by_blocks,
            subcorpus,
            segment_id,
        })
    }

    /// The pieces of a text, which is not empty, that are in the part.
    pub fn of(&self, text: Span) -> Vec<Span> {
        let mut cuts = Vec::new();
        let blocks =
            self.blocks.iter().filter(|_| self.is_cut_by_blocks[self.texts.at(text.start)]);
        for regions in self.sentences_and_speech.iter().chain(blocks) {
            let spans = regions.spans(regions.starting_in(text)).into_iter();
            cuts.extend(
                spans.filter(|span| !span.is_empty()).flat_map(|span| [span.start, span.end]),
            );
        }
        let pieces = span::cut(text, cuts);
        if self.subcorpus.has_all_of(self.segment_id) {
            pieces
        } else {
            span::intersect(&pieces, &self.subcorpus.inside(self.segment_id, text))
        }
    }
}

pub(crate) fn check_ngram_length(length: u32) -> Result<()> {
    match length {
        2..=6 => Ok(()),
        _ => Err(Error::Invalid(format!("an n-gram has 2 to 6 tokens, not {length}"))),
    }
}

/// The tests of a query that is a plain row of tokens.
pub(super) fn row_of_tests(node: &Node) -> Result<Vec<Test>> {
    let items = match node {
        Node::Pattern { expr: Expr::Sequence(items), constraint: None } => items.as_slice(),
        Node::Pattern { expr, constraint: None } => std::slice::from_ref(expr),
        _ => &[],
    };
    let test =
        |item: &Expr| if let Expr::Token { test, .. } = item { Some(test.clone()) } else { None };
    let tests =
        items.iter().map(test).collect::<Option<Vec<_>>>().filter(|tests| !tests.is_empty());
    tests.ok_or_else(|| {
        Error::Invalid(
            "the option `match` takes a plain row of tokens, such as [hw=\"a\"] [hw=\"lot\"]"
                .into(),
        )
    })
}

/// What a query does to one segment's hits once they are found.
pub(super) struct Refiner<'a> {
    query: &'a Query,
    sentences: Sentences<'a>,
    tokens: TokenColumn<'a>,
    flags: &'a [Flags],
    /// For each token of a hit to keep, the types that pass.
    wanted: Vec<Vec<u8>>,
}

impl<'a> Refiner<'a> {
    pub fn new(
        segment: &'a Segment,
        segment_id: SegmentId,
        query: &'a Query,
        subcorpus: &'a Subcorpus,
        wanted: &[Test],
    ) -> Result<Self> {
        Ok(Refiner {
            query,
            sentences: Sentences::new(segment, segment_id, subcorpus)?,
            tokens: segment.tokens()?,
            flags: segment.type_flags()?,
            wanted: wanted.iter().map(|test| type_set(segment, test)).collect::<Result<_>>()?,
        })
    }

    pub fn apply(&self, text: Span, hits: &mut Vec<Span>) -> Result<()> {
        let tokens = self.tokens.view(text)?;
        let is_word = |position| !self.flags[tokens.get(position) as usize].is_punctuation();
        let counts = |span: &Span| self.query.has_punctuation || span.positions().all(is_word);
        if let Some(window) = self.query.around {
            let positions =
                window.around(hits, &self.sentences.of(text)).into_iter().flat_map(Span::positions);
            *hits = positions
                .map(|position| Span::new(position, position + 1))
                .filter(counts)
                .collect();
        }
        if let Some(length) = self.query.ngram {
            *hits = ngrams_holding(hits, length, &self.sentences.of(text));
            hits.retain(counts);
        }
        if !self.wanted.is_empty() {
            let passes = |(position, set): (u32, &Vec<u8>)| set[tokens.get(position) as usize] != 0;
            hits.retain(|hit| {
                hit.len() as usize == self.wanted.len()
                    && hit.positions().zip(&self.wanted).all(passes)
            });
        }
        Ok(())
    }
}

fn ngrams_holding(hits: &[Span], length: u32, sentences: &[Span]) -> Vec<Span> {
    let mut ngrams = Vec::new();
    for hit in hits {
        let Some(sentence) =
            sentences.get(sentences.partition_point(|sentence| sentence.end <= hit.start))
        else {
            break;
        };
        let spans = (hit.end.saturating_sub(length)..=hit.start)
            .map(|start| Span::new(start, start + length));
        ngrams.extend(spans.filter(|&ngram| sentence.contains(ngram)));
    }
    ngrams.sort();
    ngrams.dedup();
    ngrams
}
