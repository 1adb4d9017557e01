//! Counts hits by the lexicon's integers, for every list that goes by token attributes alone.

use std::sync::{Arc, Mutex, PoisonError};

use super::Criteria;
use super::groups::types_in_part;
use super::keys::{Keys, PackedKeys};
use super::numbering::{KeyCounts, Numbering, PackedKey, add_up};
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
    let counts = match search.only_test() {
        Some(test) if slots.is_empty() => {
            count_tokens(index, search.subcorpus(), test, &numbering)?
        }
        _ => {
            let by_segment = index
                .map_segments(|segment_id, _| count_hits(search, segment_id, &numbering, &slots))?;
            let Some(by_segment) = by_segment.into_iter().collect::<Option<Vec<_>>>() else {
                return Ok(None);
            };
            add_up(by_segment.concat())
        }
    };
    let (keys, counts) = counts.into_iter().unzip();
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

/// The tokens of a subcorpus that pass a test, by their keys.
pub(super) fn count_tokens(
    index: &Index,
    subcorpus: &Subcorpus,
    test: &Test,
    numbering: &Numbering<'_>,
) -> Result<KeyCounts> {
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
        return Ok(add_up(by_segment.concat()));
    };
    // One attribute's counts are an array with an entry for each rank, which needs no sorting.
    let by_rank = if let Some(has_punctuation) = is_in_the_lexicon(subcorpus, test, numbering) {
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
    let mut counts = Vec::with_capacity(by_rank.len());
    let present = (0..).zip(by_rank).filter(|&(_, count)| count > 0);
    counts.extend(present.map(|(rank, count)| (numbering.pack(std::iter::once(rank)), count)));
    Ok(counts)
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
    let mut ranks: Vec<RankCache> =
        numbering.in_segment(segment_id)?.into_iter().map(RankCache::new).collect();
    let mut finder = SlotFinder::new(search, segment_id)?;
    let mut hits = search.hits_in(segment_id)?;
    let (mut keys, mut counts, mut row) = (Vec::new(), Vec::new(), Vec::new());
    while let Some((text, list)) = hits.next()? {
        for (hit, event) in list.with_events() {
            row.clear();
            if slots.is_empty() {
                if hit.len() > numbering.most_tokens() {
                    return Ok(None);
                }
                for type_id in tokens.view(hit)?.iter() {
                    row.extend(ranks.iter_mut().map(|ranks| ranks.get(type_id)));
                }
            }
            for (slot, ranks) in slots.iter().zip(&mut ranks) {
                // A slot that matched nothing has the empty value, whose rank is 0.
                row.push(match finder.position(slot, text, hit, event)? {
                    Some(position) => ranks.get(tokens.type_at(position)?),
                    None => 0,
                });
            }
            keys.push(numbering.pack(row.iter().copied()));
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
    keys.sort_unstable();
    counts.extend(keys.chunk_by(|a, b| a == b).map(|alike| (alike[0], alike.len() as u64)));
    keys.clear();
    if is_first { counts } else { add_up(counts) }
}
