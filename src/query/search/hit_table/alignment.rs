//! Chooses among the candidates of a changed text's rows, by the order of the rows.
//!
//! This follows patience diff. Rows that have one candidate, and keep their order, are *anchors*.
//! A row with a distinctive wording and one candidate needs no more. Any other row must be the only
//! candidate between the anchors on either side of it, and have moved about as far as one of them.
//!
//! For example, rows were saved at 10, 50 and 90, and the second is in a refrain. The first and the
//! third are found at 13 and 93. The refrain is at 53 and at 200, so the second row is at 53.

use super::candidates::Candidates;
use crate::corpus::Span;

/// One row of a text.
pub(super) struct Claim<'c> {
    /// Where its hit started when it was saved.
    pub start: u32,
    pub candidates: &'c Candidates,
    /// Whether a row that was saved at another place has the same wording.
    pub has_twin: bool,
}

/// A position before the text changed, and after.
#[derive(Clone, Copy)]
struct Move {
    from: u32,
    to: u32,
}

const TEXT_START: Move = Move { from: 0, to: 0 };

impl Move {
    fn shift(self) -> i64 {
        i64::from(self.to) - i64::from(self.from)
    }

    /// Splitting a text into tokens another way changes distances by less than a tenth.
    fn keeps_pace_with(self, other: Move) -> bool {
        self.shift().abs_diff(other.shift()) <= u64::from(self.from.abs_diff(other.from) / 10)
    }
}

/// Returns each row's place, if it has a sure one. `claims` are in the order of their starts.
pub(super) fn choose(claims: &[Claim<'_>]) -> Vec<Option<Span>> {
    let only = |claim: &Claim<'_>| match claim.candidates.spans[..] {
        [span] if !claim.has_twin => Some(span),
        _ => None,
    };
    let unique: Vec<(Move, bool)> = claims
        .iter()
        .filter_map(|claim| {
            let to = only(claim)?.start;
            Some((Move { from: claim.start, to }, claim.candidates.is_distinctive))
        })
        .collect();
    let chain = longest_rising(&unique, |(moved, _)| moved.to);
    let mut anchors = vec![TEXT_START];
    for (at, &(moved, is_distinctive)) in chain.iter().enumerate() {
        let before = at.checked_sub(1).map_or(TEXT_START, |before| chain[before].0);
        let mut neighbours = [before].into_iter().chain(chain.get(at + 1).map(|next| next.0));
        if is_distinctive || neighbours.any(|other| moved.keeps_pace_with(other)) {
            anchors.push(moved);
        }
    }
    let place = |claim: &Claim<'_>| match only(claim) {
        Some(span) if claim.candidates.is_distinctive => Some(span),
        _ => between_anchors(claim, &anchors),
    };
    claims.iter().map(place).collect()
}

fn between_anchors(claim: &Claim<'_>, anchors: &[Move]) -> Option<Span> {
    let next = anchors.partition_point(|anchor| anchor.from <= claim.start);
    let (before, after) = (anchors[next - 1], anchors.get(next).copied());
    let spans = &claim.candidates.spans;
    let spans = &spans[spans.partition_point(|span| span.start < before.to)..];
    let spans = &spans[..spans.partition_point(|span| after.is_none_or(|it| span.start <= it.to))];
    if let [span] = *spans {
        let moved = Move { from: claim.start, to: span.start };
        let mut neighbours = [before].into_iter().chain(after);
        return neighbours.any(|anchor| moved.keeps_pace_with(anchor)).then_some(span);
    }
    // If both anchors moved equally far, so did all that lies between them.
    if after?.shift() != before.shift() {
        return None;
    }
    let start = before.to + (claim.start - before.from);
    spans
        .get(spans.partition_point(|span| span.start < start))
        .copied()
        .filter(|span| span.start == start)
}

/// A longest subsequence of `items` in which `key` never falls, by patience sorting.
fn longest_rising<T: Copy>(items: &[T], key: impl Fn(T) -> u32) -> Vec<T> {
    // `tops[n]` is the item with the least key that ends a subsequence of length `n + 1`.
    let mut tops: Vec<usize> = Vec::new();
    let mut previous = Vec::with_capacity(items.len());
    for (at, &item) in items.iter().enumerate() {
        let pile = tops.partition_point(|&top| key(items[top]) <= key(item));
        previous.push(pile.checked_sub(1).map(|lower| tops[lower]));
        match tops.get_mut(pile) {
            Some(top) => *top = at,
            None => tops.push(at),
        }
    }
    let backwards = std::iter::successors(tops.last().copied(), |&at| previous[at]);
    let mut chain: Vec<T> = backwards.map(|at| items[at]).collect();
    chain.reverse();
    chain
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Each row is its saved start, its candidates, and whether its wording is distinctive.
    fn chosen(rows: &[(u32, &[u32], bool)]) -> Vec<Option<u32>> {
        let candidates =
            Vec::from_iter(rows.iter().map(|&(_, starts, is_distinctive)| Candidates {
                spans: starts.iter().map(|&start| Span::new(start, start + 1)).collect(),
                is_distinctive,
                is_edited: false,
            }));
        let claims = rows.iter().zip(&candidates);
        let claims =
            claims.map(|(row, candidates)| Claim { start: row.0, candidates, has_twin: false });
        choose(&Vec::from_iter(claims)).into_iter().map(|span| Some(span?.start)).collect()
    }

    #[test]
    fn a_refrain_is_placed_by_its_neighbours_or_not_at_all() {
        let middle = |starts: &[u32], last: u32| {
            chosen(&[(10, &[13], true), (50, starts, true), (90, &[last], true)])[1]
        };
        assert_eq!(middle(&[53, 200], 93), Some(53));
        assert_eq!(middle(&[33, 53, 73], 93), Some(53));
        assert_eq!(middle(&[33, 53, 73], 113), None);
        assert_eq!(middle(&[200, 300], 93), None);
    }

    #[test]
    fn a_short_wording_does_not_jump_and_a_distinctive_one_may() {
        let jump = |is_distinctive| {
            chosen(&[(10, &[13], true), (50, &[400], is_distinctive), (90, &[93], true)])[1]
        };
        assert_eq!((jump(false), jump(true)), (None, Some(400)));
    }
}
