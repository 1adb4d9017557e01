//! Counts hits by the lexicon's integers, for every list that goes by token attributes alone.

use std::sync::{Arc, Mutex, PoisonError};

use super::Criteria;
use super::groups::types_in_part;
use super::keys::{Keys, PackedKeys};
use super::numbering::{KeyCounts, Numbering, PackedKey, add_up, add_up_lists};
use crate::corpus::ids::SegmentId;
use crate::error::Result;
use crate::index::{Index, RankCache, Segment};
use crate::query::{Field, Search, Slot, SlotFinder, Subcorpus, Test, type_set};

/// The keys of a search's hits, and the count of each. Returns `None` if the keys cannot be packed:
/// the criteria have metadata or codes, or some hit is too long.
pub(super) fn count<'a>(
    search: &Search<'a>,
    criteria: &Criteria,
) -> Result<Option<(Keys<'a>, Vec<u64>)>> {
    let index = search.index();
    let mut slots = Vec::new();
    let mut is_lowered = Vec::new();
    let numbering = match criteria {
        Criteria::Tokens(grouping) => Numbering::new(index, grouping.columns())?,
        Criteria::Fields(fields) => {
            let mut columns = Vec::new();
            for field in fields {
                let Field::Tokens { slot: Some(slot), attribute, is_lowered: lowers } = field
                else {
                    return Ok(None);
                };
                slots.push(slot);
                is_lowered.push(*lowers);
                columns.push((attribute.column.as_str(), *lowers));
            }
            Numbering::new(index, columns.into_iter())?
        }
    };
    let Some(numbering) = numbering else { return Ok(None) };
    let (keys, counts) = match search.only_test() {
        Some(test) if slots.is_empty() => {
            count_tokens(index, search.subcorpus(), test, &numbering)?
        }
        _ => {
            let by_segment = index
                .map_segments(|segment_id, _| count_hits(search, segment_id, &numbering, &slots))?;
            let Some(by_segment) = by_segment.into_iter().collect::<Option<Vec<_>>>() else {
                return Ok(None);
            };
            add_up_lists(&by_segment)
        }
    };
    Ok(Some((Keys::Packed(PackedKeys::new(Arc::new(numbering), keys, is_lowered)), counts)))
}

/// If the lexicon's own counts are those of `test` in `subcorpus`: whether they include punctuation.
pub(super) fn is_in_the_lexicon(
    subcorpus: &Subcorpus,
    test: &Test,
    numbering: &Numbering<'_>,
) -> Option<bool> {
    if numbering.columns.len() > 1 || !subcorpus.is_whole() {
        return None;
    }
    match test {
        Test::Any => Some(true),
        Test::Not(inner) if **inner == Test::Punctuation => Some(false),
        _ => None,
    }
}

/// The sorted keys of the tokens of a subcorpus that pass a test, and the count of each.
pub(super) fn count_tokens(
    index: &Index,
    subcorpus: &Subcorpus,
    test: &Test,
    numbering: &Numbering<'_>,
) -> Result<(Vec<PackedKey>, Vec<u64>)> {
    let type_counts = |segment_id, segment: &Segment| {
        let mut counts = types_in_part(segment, segment_id, subcorpus)?;
        for (count, passes) in counts.iter_mut().zip(type_set(segment, test)?) {
            *count *= u32::from(passes);
        }
        Result::Ok(counts)
    };
    let [column] = &numbering.columns[..] else {
        let by_segment = index.map_segments(|segment_id, segment| {
            let ranks = numbering.in_segment(segment_id)?;
            let present =
                (0..).zip(type_counts(segment_id, segment)?).filter(|&(_, count)| count > 0);
            Ok(add_up(
                present
                    .map(|(type_id, count)| (numbering.of_type(&ranks, type_id), count.into()))
                    .collect(),
            ))
        })?;
        return Ok(add_up_lists(&by_segment));
    };
    // One attribute's counts are an array with an entry for each rank, which needs no sorting.
    let mut by_rank = if let Some(has_punctuation) = is_in_the_lexicon(subcorpus, test, numbering) {
        column.counts(has_punctuation)?
    } else {
        let by_rank = Mutex::new(vec![0u64; column.len()]);
        index.map_segments(|segment_id, segment| {
            let sums = column.in_segment(segment_id)?.sum(&type_counts(segment_id, segment)?);
            let mut by_rank = by_rank.lock().unwrap_or_else(PoisonError::into_inner);
            for (rank, count) in sums {
                by_rank[rank as usize] += u64::from(count);
            }
            Ok(())
        })?;
        by_rank.into_inner().unwrap_or_else(PoisonError::into_inner)
    };
    let mut keys = Vec::with_capacity(by_rank.iter().filter(|&&count| count > 0).count());
    let place = numbering.placer(0);
    keys.extend((0..).zip(&by_rank).filter(|&(_, &count)| count > 0).map(|(rank, _)| place(rank)));
    by_rank.retain(|&count| count > 0);
    Ok((keys, by_rank))
}

/// One segment's hits by their keys: those of all their tokens, or of one token for each of `slots`.
/// Returns `None` if a hit is too long for a key.
fn count_hits(
    search: &Search<'_>,
    segment_id: SegmentId,
    numbering: &Numbering<'_>,
    slots: &[&Slot],
) -> Result<Option<KeyCounts>> {
    /// Keys are sorted and counted when there are this many, which bounds their memory.
    const KEYS_HELD: usize = 1 << 20;
    let segment = &search.index().segments()[segment_id];
    let tokens = segment.tokens()?;
    let mut caches: Vec<RankCache> = Vec::new();
    // Slots that go by one attribute, as in `a.hw,b.hw`, share its cache.
    let mut cache_of_column = Vec::new();
    for (number, column) in numbering.columns.iter().enumerate() {
        match numbering.columns[..number].iter().position(|earlier| earlier.is_same_as(column)) {
            Some(earlier) if !slots.is_empty() => cache_of_column.push(cache_of_column[earlier]),
            _ => {
                cache_of_column.push(caches.len());
                caches.push(RankCache::new(column.in_segment(segment_id)?));
            }
        }
    }
    let mut finder = SlotFinder::new(search, segment_id)?;
    let mut hits = search.hits_in(segment_id)?;
    let (mut keys, mut counts, mut row) = (Vec::new(), Vec::new(), Vec::new());
    let mut positions: Vec<Vec<Option<u32>>> = vec![Vec::new(); slots.len()];
    while let Some((text, list)) = hits.next()? {
        if slots.is_empty() {
            for &hit in list.iter() {
                if hit.len() > numbering.most_tokens() {
                    return Ok(None);
                }
                row.clear();
                for type_id in tokens.view(hit)?.iter() {
                    row.extend(caches.iter_mut().map(|ranks| ranks.get(type_id)));
                }
                keys.push(numbering.pack(row.iter().copied()));
            }
        } else {
            positions.iter_mut().for_each(Vec::clear);
            for (hit, event) in list.with_events() {
                for (slot, positions) in slots.iter().zip(&mut positions) {
                    positions.push(finder.position(slot, text, hit, event)?);
                }
            }
            let first = keys.len();
            keys.resize(first + list.len(), 0);
            // A column at a time, in short loops whose cache misses overlap.
            for (column, positions) in positions.iter().enumerate() {
                let (ranks, place) =
                    (&mut caches[cache_of_column[column]], numbering.placer(column));
                for (key, type_id) in keys[first..].iter_mut().zip(tokens.types_at(positions)?) {
                    // A slot that matched nothing has the empty value, whose rank is 0.
                    *key |= place(type_id.map_or(0, |type_id| ranks.get(type_id)));
                }
            }
        }
        if keys.len() >= KEYS_HELD {
            counts = with_keys(counts, &mut keys);
        }
    }
    Ok(Some(with_keys(counts, &mut keys)))
}

/// Adds one for each of `keys`, and empties that list.
fn with_keys(mut counts: KeyCounts, keys: &mut Vec<PackedKey>) -> KeyCounts {
    let is_first = counts.is_empty();
    // Most keys fit their upper half, and a sort of half the bytes is about twice as quick.
    if keys.iter().all(|&key| key as u64 == 0) {
        let mut halves = Vec::from_iter(keys.iter().map(|&key| (key >> 64) as u64));
        halves.sort_unstable();
        keys.clear();
        keys.extend(halves.into_iter().map(|half| PackedKey::from(half) << 64));
    } else {
        keys.sort_unstable();
    }
    counts.reserve(keys.chunk_by(|a, b| a == b).count());
    counts.extend(keys.chunk_by(|a, b| a == b).map(|alike| (alike[0], alike.len() as u64)));
    keys.clear();
    if is_first { counts } else { add_up(counts) }
}
