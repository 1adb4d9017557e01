//! Stretches of token positions, and sorted lists of them.

use std::ops::Range;

/// Token positions within one segment; `end` is exclusive.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    pub fn new(start: u32, end: u32) -> Span {
        Span { start, end }
    }

    pub fn len(self) -> u32 {
        self.end - self.start
    }

    pub fn is_empty(self) -> bool {
        self.start >= self.end
    }

    pub fn positions(self) -> Range<u32> {
        self.start..self.end
    }

    pub fn indices(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    pub fn contains(self, other: Span) -> bool {
        self.start <= other.start && other.end <= self.end
    }

    pub fn widened(self, left: u32, right: u32) -> Span {
        Span::new(self.start.saturating_sub(left), self.end.saturating_add(right))
    }

    /// The part inside `bounds`, which may be empty.
    pub fn clipped(self, bounds: Span) -> Span {
        let start = self.start.max(bounds.start);
        Span::new(start, self.end.min(bounds.end).max(start))
    }
}

/// Joins the spans that overlap. They must be sorted by start; spans that only touch stay apart.
pub(crate) fn join_overlaps(spans: &mut Vec<Span>) {
    spans.dedup_by(|next, kept| {
        let overlaps = next.start < kept.end;
        if overlaps {
            kept.end = kept.end.max(next.end);
        }
        overlaps
    });
}

/// The overlaps of two lists, each sorted and without overlaps of its own.
pub(crate) fn intersect(left: &[Span], right: &[Span]) -> Vec<Span> {
    let mut common = Vec::new();
    let (mut l, mut r) = (0, 0);
    while let (Some(&a), Some(&b)) = (left.get(l), right.get(r)) {
        let overlap = a.clipped(b);
        if !overlap.is_empty() {
            common.push(overlap);
        }
        if a.end < b.end { l += 1 } else { r += 1 }
    }
    common
}

/// The parts of `spans` outside `holes`, both sorted and without overlaps of their own.
pub(crate) fn subtract(spans: &[Span], holes: &[Span]) -> Vec<Span> {
    let starts = std::iter::once(0).chain(holes.iter().map(|hole| hole.end));
    let ends = holes.iter().map(|hole| hole.start).chain([u32::MAX]);
    let between: Vec<Span> = starts.zip(ends).map(|(start, end)| Span::new(start, end)).collect();
    intersect(spans, &between)
}

/// `whole`, cut at each of `cuts` that falls inside it.
pub(crate) fn cut(whole: Span, mut cuts: Vec<u32>) -> Vec<Span> {
    cuts.retain(|&cut| whole.start < cut && cut < whole.end);
    cuts.insert(0, whole.start);
    cuts.push(whole.end);
    // The cuts come as a few sorted runs, which the stable sort merges in linear time.
    cuts.sort();
    cuts.dedup();
    cuts.windows(2).map(|pair| Span::new(pair[0], pair[1])).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn spans(pairs: &[(u32, u32)]) -> Vec<Span> {
        pairs.iter().map(|&(start, end)| Span::new(start, end)).collect()
    }

    #[test]
    fn touching_spans_stay_apart() {
        let mut list = spans(&[(0, 5), (1, 2), (4, 6), (6, 8)]);
        join_overlaps(&mut list);
        assert_eq!(list, spans(&[(0, 6), (6, 8)]));
    }

    #[test]
    fn set_operations_keep_the_boundaries_of_both_sides() {
        let (left, right) = (spans(&[(0, 4), (4, 9)]), spans(&[(2, 6), (8, 20)]));
        assert_eq!(intersect(&left, &right), spans(&[(2, 4), (4, 6), (8, 9)]));
        assert_eq!(subtract(&left, &right), spans(&[(0, 2), (6, 8)]));
        assert_eq!(cut(Span::new(2, 9), vec![9, 5, 1, 5]), spans(&[(2, 5), (5, 9)]));
    }
}
