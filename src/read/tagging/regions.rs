//! Carries a text's regions over to its new tokens, and sets the tagger's sentences among them.

use super::is_block;
use crate::corpus::{Batch, Region, Span};

/// For each old position: the new ones at or before it, and at or after it. They differ where the
/// old position is now inside a token.
#[derive(Default)]
pub(super) struct Moves(Vec<(u32, u32)>);

impl Moves {
    pub fn push(&mut self, before: u32, after: u32) {
        self.0.push((before, after));
    }

    /// A region that has part of a token has all of it.
    fn of(&self, span: Span) -> Span {
        let start = self.0[span.start as usize].0;
        Span::new(start, if span.is_empty() { start } else { self.0[span.end as usize].1 })
    }
}

/// A region that later ones may lie in.
struct Open {
    /// `None` for a sentence.
    old_depth: Option<u32>,
    end: u32,
}

/// A sentence may overlap a verse line or a quotation. Neither is then the other's parent.
pub(super) fn append(batch: &mut Batch, old: &[Region], moves: &Moves, sentences: &[Span]) {
    let moved: Vec<Region> =
        old.iter().map(|region| Region { span: moves.of(region.span), ..*region }).collect();
    let sentence_tag = batch.intern_tag("s", "");
    let mut open: Vec<Open> = Vec::new();
    let mut rest = &moved[..];
    for &sentence in sentences {
        let (before, after) = rest.split_at(count_before(batch, rest, sentence));
        before.iter().for_each(|region| push_old(batch, region, &mut open));
        rest = after;
        while open.pop_if(|outer| outer.end < sentence.end).is_some() {}
        batch.regions.push(Region { span: sentence, tag: sentence_tag, depth: open.len() as u32 });
        open.push(Open { old_depth: None, end: sentence.end });
    }
    rest.iter().for_each(|region| push_old(batch, region, &mut open));
}

/// How many of `regions` start before `sentence`, or with it and not inside it.
fn count_before(batch: &Batch, regions: &[Region], sentence: Span) -> usize {
    let earlier = regions.iter().take_while(|region| region.span.start < sentence.start).count();
    let level =
        regions[earlier..].iter().take_while(|region| region.span.start == sentence.start).count();
    let level = &regions[earlier..earlier + level];
    let is_around = |region: &Region| {
        !region.span.is_empty()
            && (region.span.end > sentence.end || is_block(batch.name_of(region.tag)))
    };
    let around = level.iter().rposition(is_around).map_or(0, |last| last + 1);
    earlier + around + level[around..].iter().take_while(|region| region.span.is_empty()).count()
}

fn push_old(batch: &mut Batch, region: &Region, open: &mut Vec<Open>) {
    let ended = open.iter().position(|outer| outer.old_depth >= Some(region.depth));
    open.truncate(ended.unwrap_or(open.len()));
    open.pop_if(|outer| outer.old_depth.is_none() && outer.end < region.span.end);
    batch.regions.push(Region { depth: open.len() as u32, ..*region });
    open.push(Open { old_depth: Some(region.depth), end: region.span.end });
}
