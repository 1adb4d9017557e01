//! Finds the values that are spelt nearly like one that the corpus lacks.
//!
//! A small corpus has all its values tried. That would make a query with no hits slow in a large one, so
//! there only the common values are tried, and the rare ones that start with the same two letters.

use foldhash::HashMap;

use crate::error::Result;
use crate::index::{Index, Segment, ValueCounts};
use crate::text::fold::{fold_case, near_spellings};

/// A corpus with no more tokens than these is small.
const SMALL_CORPUS: u64 = 10_000_000;
/// The types of a large corpus's first segment that count as common.
const COMMON_TYPES: usize = 30_000;

pub(super) fn near_values<'a>(
    index: &'a Index,
    attribute: &str,
    wanted: &str,
) -> Result<Vec<&'a str>> {
    let may_be_near = nearness_test(wanted);
    let is_small = index.stored_token_count() <= SMALL_CORPUS;
    let (letters, types) = if is_small { (0, usize::MAX) } else { (2, COMMON_TYPES) };
    let beginning: String = fold_case(wanted).chars().take(letters).collect();
    let mut counts: HashMap<&str, u64> = HashMap::default();
    let mut add = |near: Vec<(&'a str, u64)>| {
        for (value, count) in near {
            *counts.entry(value).or_default() += count;
        }
    };
    match index.lexicon_entries(attribute)? {
        Some(entries) => add(among_values(entries.values, &beginning, &may_be_near)?),
        None => {
            let in_segment = |_, segment: &'a Segment| match segment.value_counts(attribute) {
                Some(values) => among_values(values, &beginning, &may_be_near),
                None => among_types(segment, attribute, types, &may_be_near),
            };
            index.map_segments(in_segment)?.into_iter().for_each(&mut add);
        }
    }
    if let Some(first) = index.segments().first().filter(|_| !is_small) {
        // The first segment stands for them all.
        let scale = index.stored_token_count() / u64::from(first.token_count().max(1));
        let mut common = among_types(first, attribute, COMMON_TYPES, &may_be_near)?;
        common.retain(|(value, _)| !counts.contains_key(value));
        for (value, count) in common {
            *counts.entry(value).or_default() += count * scale;
        }
    }
    Ok(near_spellings(wanted, counts))
}

/// The values that start with `beginning` and may be near, with their counts.
fn among_values<'a>(
    values: ValueCounts<'a>,
    beginning: &str,
    may_be_near: &impl Fn(&str) -> bool,
) -> Result<Vec<(&'a str, u64)>> {
    let mut near = Vec::new();
    let range = values.starting_with(beginning, false)?;
    values.visit(
        range,
        |_| true,
        |at, value| near.extend(may_be_near(value).then_some((value, at))),
    )?;
    near.into_iter().map(|(value, at)| Ok((value, values.count(at)?))).collect()
}

/// The value and the count of each of a segment's commonest types whose value may be near.
fn among_types<'a>(
    segment: &'a Segment,
    attribute: &str,
    types: usize,
    may_be_near: &impl Fn(&str) -> bool,
) -> Result<Vec<(&'a str, u64)>> {
    let (attribute, counts) = (segment.attribute(attribute)?, segment.type_counts()?);
    let values = attribute
        .by_type
        .map_range(0..types.min(counts.len()), |value| attribute.values.get(value as usize));
    let near = values.into_iter().enumerate().filter(|(_, value)| may_be_near(value));
    Ok(near.map(|(type_id, value)| (value, counts.get(type_id).into())).collect())
}

/// Two edits add at most two letters of the alphabet to a word and take at most two away, which rules
/// out most values at once. A letter outside ASCII may stand for any, once its accent is ignored.
fn nearness_test(wanted: &str) -> impl Fn(&str) -> bool + Sync + use<> {
    let letters = |text: &str| {
        text.bytes()
            .fold(0u32, |set, byte| set | u32::from(byte.is_ascii_alphabetic()) << (byte % 32))
    };
    let (is_ascii, own_letters, own_length) = (wanted.is_ascii(), letters(wanted), wanted.len());
    move |value| {
        if !is_ascii {
            return true;
        }
        let others = value.bytes().filter(|&byte| byte >= 0xC0).count() as u32;
        (others > 0 || own_length.abs_diff(value.len()) <= 2)
            && (letters(value) & !own_letters).count_ones() <= 2
            && (own_letters & !letters(value)).count_ones() <= 2 + others
    }
}
