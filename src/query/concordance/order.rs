//! Which hits are listed, and in what order: samples, sorting and pages.

use std::cmp::Ordering;
use std::ops::Range;

use rayon::prelude::*;

use super::lines::FEW_SEGMENTS;
use crate::corpus::ids::SegmentId;
use crate::corpus::{Span, WORD};
use crate::error::{Error, Result};
use crate::index::{Index, RankCache, TextAt, TokenView, ValueOrder};
use crate::query::{Found, Search, Tally};
use crate::support::random::Random;

/// Hits that are handed on at a time.
const CHUNK: usize = 16_384;

/// The tokens of context that `left` and `right` sort by.
const SORTED_CONTEXT: u32 = 5;

#[derive(Default)]
pub(crate) struct Order {
    pub keys: Vec<SortKey>,
    /// The size of a random sample, and its seed.
    pub sample: Option<(u64, u64)>,
}

pub(crate) struct SortKey {
    place: SortPosition,
    attribute: String,
}

enum SortPosition {
    Match,
    /// Distances from the hit, in which 0 is the nearest token.
    Left(Range<u32>),
    Right(Range<u32>),
}

impl SortKey {
    /// Reads `match`, `left`, `right`, `L2` or `R1`, each with an optional `:attribute`.
    pub fn parse(index: &Index, text: &str) -> Result<SortKey> {
        let (place, attribute) = SortKey::split(text).ok_or_else(|| Error::Invalid(format!(
"cannot sort by `{text}`. Give match, left, right, L1 to L9 or R1 to R9, and perhaps an attribute, as in right:hw"
)))?;
        Ok(SortKey { place, attribute: index.attribute_named(attribute)?.column })
    }

    /// Whether the key that is written as `text` sorts by the hit's own tokens.
    pub fn is_by_match(text: &str) -> bool {
        matches!(SortKey::split(text), Some((SortPosition::Match, _)))
    }

    fn split(text: &str) -> Option<(SortPosition, &str)> {
        let (place, attribute) = text.split_once(':').unwrap_or((text, WORD));
        let only = |digit: u8| u32::from(digit - b'1')..u32::from(digit - b'0');
        let place = match place.to_ascii_lowercase().as_bytes() {
            b"match" | b"hit" => SortPosition::Match,
            b"left" => SortPosition::Left(0..SORTED_CONTEXT),
            b"right" => SortPosition::Right(0..SORTED_CONTEXT),
            &[b'l', digit @ b'1'..=b'9'] => SortPosition::Left(only(digit)),
            &[b'r', digit @ b'1'..=b'9'] => SortPosition::Right(only(digit)),
            _ => return None,
        };
        Some((place, attribute))
    }

    /// Adds this key's part of a hit's sort key: each token's rank plus one, and then a zero. Stops and
    /// returns false as soon as the key is known to come after `bar`.
    #[inline]
    fn write(
        &self,
        ranks: &mut RankCache<'_>,
        tokens: &TokenView<'_>,
        stream: Span,
        hit: Span,
        key: &mut KeyDraft<'_>,
    ) -> bool {
        let add = |position: u32| key.push(ranks.get(tokens.get(position)) + 1);
        let fits = match &self.place {
            SortPosition::Match => hit.positions().all(add),
            SortPosition::Left(distances) => distances
                .clone()
                .take_while(|distance| stream.start + distance < hit.start)
                .map(|distance| hit.start - distance - 1)
                .all(add),
            SortPosition::Right(distances) => distances
                .clone()
                .map(|distance| hit.end + distance)
                .take_while(|&at| at < stream.end)
                .all(add),
        };
        fits && key.push(0)
    }
}

/// A sort key that is being written, and compared on the way with the worst key that can still be listed.
struct KeyDraft<'k> {
    ranks: &'k mut Vec<u32>,
    /// The worst key, for as long as this one starts as it does.
    bar: Option<&'k [u32]>,
}

impl KeyDraft<'_> {
    /// Returns false if the key now comes after the bar.
    #[inline]
    fn push(&mut self, rank: u32) -> bool {
        if let Some(bar) = self.bar {
            match rank.cmp(&bar[self.ranks.len()]) {
                Ordering::Greater => return false,
                Ordering::Less => self.bar = None,
                Ordering::Equal => {}
            }
        }
        self.ranks.push(rank);
        true
    }
}

impl Order {
    /// How many of `hits` are listed.
    pub fn rows(&self, hits: u64) -> u64 {
        self.sample.map_or(hits, |(size, _)| size.min(hits))
    }

    /// The places among all hits of those in the sample, in order. This is Floyd's algorithm.
    fn sampled(&self, hits: u64) -> Option<Vec<u64>> {
        let (size, seed) = self.sample.filter(|&(size, _)| size < hits)?;
        let mut random = Random::new(seed);
        let mut chosen = foldhash::HashSet::default();
        for last in hits - size..hits {
            if !chosen.insert(random.below(last + 1)) {
                chosen.insert(last);
            }
        }
        let mut places = Vec::from_iter(chosen);
        places.sort_unstable();
        Some(places)
    }
}

/// Places among all hits: a range, less those that a sample leaves out.
struct Wanted<'a> {
    range: Range<u64>,
    sample: Option<&'a [u64]>,
}

impl Wanted<'_> {
    fn is_among(&self, places: &Range<u64>) -> bool {
        self.among(places.start, places.end - places.start).next().is_some()
    }

    /// The wanted places among `count` hits from `first` on, counted from there.
    fn among(&self, first: u64, count: u64) -> impl Iterator<Item = usize> {
        let start = self.range.start.max(first);
        let end = self.range.end.min(first + count);
        let before = |place: u64| {
            self.sample
                .map_or(place, |sample| sample.partition_point(|&other| other < place) as u64)
        };
        (before(start)..before(end))
            .map(move |at| (self.sample.map_or(at, |sample| sample[at as usize]) - first) as usize)
    }
}

impl Search<'_> {
    /// Hands on the listed hits whose row is in `rows`, some at a time.
    pub(crate) fn list(
        &self,
        tally: &Tally,
        order: &Order,
        rows: Range<u64>,
        mut take: impl FnMut(&[Found]) -> Result<()>,
    ) -> Result<()> {
        let rows = rows.start..rows.end.min(order.rows(tally.hits()));
        if rows.is_empty() {
            return Ok(());
        }
        let sample = order.sampled(tally.hits());
        let sample = sample.as_deref();
        if !order.keys.is_empty() {
            let sorted = self.first_sorted(
                &self.places_by_segment(tally, u64::MAX)?,
                &order.keys,
                &Wanted { range: 0..u64::MAX, sample },
                rows.end as usize,
            )?;
            return sorted[rows.start as usize..].chunks(CHUNK).try_for_each(take);
        }
        let place = |row: u64| sample.map_or(row, |sample| sample[row as usize]);
        let wanted = Wanted { range: place(rows.start)..place(rows.end - 1) + 1, sample };
        let places = self.places_by_segment(tally, wanted.range.end)?;
        let searched = places.iter().filter(|own| wanted.is_among(own)).count();
        // A sample or a page may have a few hits in each of many segments, which are then searched at once.
        if rows.end - rows.start <= CHUNK as u64 && searched > FEW_SEGMENTS {
            let by_segment = self.index().map_segments(|segment, _| {
                let mut own = Vec::new();
                self.visit(&places, segment, &wanted, |found| {
                    own.push(found);
                    Ok(())
                })?;
                Ok(own)
            })?;
            return take(&by_segment.concat());
        }
        let mut chunk = Vec::new();
        for segment in 0..places.len() {
            self.visit(&places, segment, &wanted, |found| {
                chunk.push(found);
                if chunk.len() < CHUNK { Ok(()) } else { take(&std::mem::take(&mut chunk)) }
            })?;
        }
        take(&chunk)
    }

    /// Hands on the wanted hits of one segment. `places` are those of each segment's hits.
    fn visit(
        &self,
        places: &[Range<u64>],
        segment: SegmentId,
        wanted: &Wanted<'_>,
        mut take: impl FnMut(Found) -> Result<()>,
    ) -> Result<()> {
        let Some(own) = places.get(segment).filter(|own| wanted.is_among(own)) else {
            return Ok(());
        };
        let mut first = own.start;
        let mut hits = self.hits_in(segment)?;
        let asides = self.index().segments()[segment].asides()?;
        let skips_texts = wanted.sample.is_some() || wanted.range.start > first;
        while first < wanted.range.end
            && let Some(text) = hits.next_text()?
        {
            // A text with no wanted hit is only counted, where that is quicker than listing its hits.
            if skips_texts
                && let Some(count) = hits.count_quickly(text)?
                && wanted.among(first, count).next().is_none()
            {
                first += count;
                continue;
            }
            let spans = hits.in_text(text)?.in_reading_order(&asides)?;
            let found = |at: usize| Found {
                at: TextAt { segment, text },
                span: spans[at],
                event: spans.event(at),
            };
            wanted.among(first, spans.len() as u64).map(found).try_for_each(&mut take)?;
            first += spans.len() as u64;
        }
        Ok(())
    }

    /// Holds about twice `count` hits for each segment, however many there are.
    fn first_sorted(
        &self,
        places: &[Range<u64>],
        keys: &[SortKey],
        wanted: &Wanted<'_>,
        count: usize,
    ) -> Result<Vec<Found>> {
        let open = |key: &SortKey| self.index().value_ranks(&key.attribute, ValueOrder::Collated);
        let collations = keys.iter().map(open).collect::<Result<Vec<_>>>()?;
        let by_segment = self.index().map_segments(|segment_id, segment| {
            let mut kept = Vec::<(Box<[u32]>, Found)>::new();
            if places[segment_id].is_empty() {
                return Ok(kept);
            }
            let caches =
                collations.iter().map(|ranks| ranks.in_segment(segment_id).map(RankCache::new));
            let mut caches = caches.collect::<Result<Vec<_>>>()?;
            let texts = segment.texts()?;
            let tokens = segment.tokens()?;
            let asides = segment.asides()?;
            let mut ranks = Vec::new();
            let mut bar = None::<Box<[u32]>>;
            self.visit(places, segment_id, wanted, |found| {
                let mut stream = texts.span(found.at.text);
                if !asides.is_empty() {
                    let token = match found.event {
                        Some(event) => {
                            segment.region_tree()?.token_beside(event, found.span.start, stream)?
                        }
                        None => Some(found.span.start),
                    };
                    stream = token.map_or(stream, |token| asides.stream_at(stream, token));
                }
                let near = tokens.view(found.span.widened(9, 9).clipped(stream))?;
                ranks.clear();
                let mut key = KeyDraft { ranks: &mut ranks, bar: bar.as_deref() };
                let mut parts = keys.iter().zip(&mut caches);
                // A key that equals the bar is no better, since hits that tie stay in corpus order.
                if parts.all(|(sort, cache)| sort.write(cache, &near, stream, found.span, &mut key))
                    && key.bar.is_none()
                {
                    kept.push((ranks.as_slice().into(), found));
                }
                if kept.len() / 2 > count {
                    bar = Some(kept.select_nth_unstable(count).1.0.clone());
                    kept.truncate(count);
                }
                Ok(())
            })?;
            Ok(kept)
        })?;
        let mut all: Vec<_> = by_segment.into_iter().flatten().collect();
        all.par_sort_unstable();
        Ok(all.into_iter().take(count).map(|(_, found)| found).collect())
    }
}
