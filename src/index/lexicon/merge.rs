//! Makes an attribute's lexicon from the segments' own sorted values.
//!
//! A k-way merge gives the distinct values. Each segment's values are then found among those, and
//! its column of ordinals is written and dropped. So the memory that this takes follows the size of
//! the vocabulary, and not the number of tokens or segments.

use std::cmp::{Ordering, Reverse};
use std::collections::BinaryHeap;
use std::collections::binary_heap::PeekMut;
use std::io;

use rayon::prelude::*;

use super::files::LexiconParts;
use crate::error::{Error, Result};
use crate::index::segment::DerivedColumn;
use crate::index::store::ColumnWriter;
use crate::index::store::contents::ColumnRef;
use crate::index::{Attribute, Index, Segment};
use crate::text::fold::{collation_key, compare_folded, fold_case};

/// A value, with a key that settles nearly all comparisons without a look at its bytes.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Value<'a> {
    /// The first 16 bytes of the value without its case, padded with zeros.
    prefix: [u64; 2],
    text: &'a str,
}

impl<'a> Value<'a> {
    #[inline]
    fn new(text: &'a str) -> Value<'a> {
        let folded;
        let bytes = if text.is_ascii() {
            text.as_bytes()
        } else {
            folded = fold_case(text);
            folded.as_bytes()
        };
        let mut start = padded::<16>(bytes);
        start.make_ascii_lowercase();
        let prefix = u128::from_be_bytes(start);
        Value { prefix: [(prefix >> 64) as u64, prefix as u64], text }
    }

    fn equals_without_case(&self, other: &Value<'_>) -> bool {
        // No value holds a NUL, so a last byte of zero means that the prefix is the whole value.
        self.prefix == other.prefix
            && (self.prefix[1] as u8 == 0 || compare_folded(self.text, other.text).is_eq())
    }
}

fn padded<const LENGTH: usize>(bytes: &[u8]) -> [u8; LENGTH] {
    let mut start = [0; LENGTH];
    let length = bytes.len().min(LENGTH);
    start[..length].copy_from_slice(&bytes[..length]);
    start
}

/// The order of a segment's values: without regard to case, and then with.
impl Ord for Value<'_> {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        self.prefix.cmp(&other.prefix).then_with(|| {
            if self.prefix[1] as u8 == 0 {
                self.text.cmp(other.text)
            } else {
                compare_folded(self.text, other.text).then_with(|| self.text.cmp(other.text))
            }
        })
    }
}

impl PartialOrd for Value<'_> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// One attribute's distinct values, with their ranks in the other orders.
struct Merged<'a> {
    by_segment: Vec<Attribute<'a>>,
    values: Vec<Value<'a>>,
    folded_ranks: Vec<u32>,
    by_folded_rank: Vec<u32>,
    by_byte_rank: Option<Vec<u32>>,
    collation_ranks: Vec<u32>,
}

/// Writes a lexicon for each of `attributes`. Each has its column's name, and either a derived
/// column for every segment or none.
pub(super) fn write(
    index: &Index,
    attributes: &[(&str, &[DerivedColumn])],
    out: &mut ColumnWriter<Vec<u8>>,
) -> Result<Vec<LexiconParts>> {
    let merge = |&(name, derived): &(&str, _)| {
        let derived: &[DerivedColumn] = derived;
        let open = |(number, segment)| {
            derived.get(number).map_or_else(
                || Segment::attribute(segment, name),
                |column: &DerivedColumn| Ok(column.as_attribute()),
            )
        };
        Ok(Merged::new(index.segments().iter().enumerate().map(open).collect::<Result<_>>()?))
    };
    let all = attributes.par_iter().with_max_len(1).map(merge).collect::<Result<Vec<_>>>()?;
    let mut contents = Vec::new();
    for (merged, (name, derived)) in all.into_iter().zip(attributes) {
        let mut counts = vec![[0u64; 2]; merged.values.len()];
        let mut ordinals = Vec::new();
        let mut text_counts = derived.is_empty().then(|| vec![0; merged.by_folded_rank.len()]);
        let segments = Vec::from_iter(index.segments().iter().zip(&merged.by_segment));
        for round in segments.chunks(rayon::current_num_threads()) {
            index.monitor().check()?;
            let locate = |&(segment, attribute)| {
                Ok((
                    find_each(attribute, &merged.values),
                    count_values(segment, attribute)?,
                    texts_by_value(segment, name, attribute)?,
                ))
            };
            for (own_ordinals, own_counts, own_texts) in
                round.par_iter().map(locate).collect::<Result<Vec<_>>>()?
            {
                for (&ordinal, [words, marks]) in own_ordinals.iter().zip(own_counts) {
                    counts[ordinal as usize][0] += u64::from(words);
                    counts[ordinal as usize][1] += u64::from(marks);
                }
                text_counts = text_counts.zip(own_texts).map(|(mut sums, own_texts)| {
                    for (&ordinal, texts) in own_ordinals.iter().zip(own_texts) {
                        sums[merged.folded_ranks[ordinal as usize] as usize] += texts;
                    }
                    sums
                });
                ordinals.push(out.numbers(&own_ordinals).map_err(Error::io(index.path()))?);
            }
        }
        contents.push(
            merged
                .write(name, &counts, text_counts, ordinals, out)
                .map_err(Error::io(index.path()))?,
        );
    }
    Ok(contents)
}

impl<'a> Merged<'a> {
    fn new(by_segment: Vec<Attribute<'a>>) -> Merged<'a> {
        let values = distinct_values(&by_segment);
        let mut folded_ranks = Vec::with_capacity(values.len());
        let mut by_folded_rank: Vec<u32> = Vec::new();
        for (ordinal, value) in values.iter().enumerate() {
            if ordinal == 0 || !value.equals_without_case(&values[ordinal - 1]) {
                by_folded_rank.push(ordinal as u32);
            }
            folded_ranks.push(by_folded_rank.len() as u32 - 1);
        }
        let (by_byte_rank, collation_ranks) =
            rayon::join(|| byte_order(&values), || collation_ranks(&values, &folded_ranks));
        Merged { by_segment, values, folded_ranks, by_folded_rank, by_byte_rank, collation_ranks }
    }

    fn write(
        &self,
        name: &str,
        counts: &[[u64; 2]],
        text_counts: Option<Vec<u32>>,
        ordinals: Vec<ColumnRef>,
        out: &mut ColumnWriter<Vec<u8>>,
    ) -> io::Result<LexiconParts> {
        let mut halves = |kind: usize| {
            let low = out.collect(counts.iter().map(|counts| counts[kind] as u32))?;
            io::Result::Ok([
                low,
                out.collect(counts.iter().map(|counts| (counts[kind] >> 32) as u32))?,
            ])
        };
        let (words, marks) = (halves(0)?, halves(1)?);
        let mut byte_order = None;
        if let Some(by_rank) = &self.by_byte_rank {
            let mut ranks = vec![0; by_rank.len()];
            for (rank, &ordinal) in (0..).zip(by_rank) {
                ranks[ordinal as usize] = rank;
            }
            byte_order = Some([out.numbers(&ranks)?, out.numbers(by_rank)?]);
        }
        Ok(LexiconParts {
            name: name.to_owned(),
            values: out.strings(self.values.iter().map(|value| value.text))?,
            words,
            marks,
            folded_ranks: out.numbers(&self.folded_ranks)?,
            by_folded_rank: out.numbers(&self.by_folded_rank)?,
            byte_order,
            collation_ranks: out.numbers(&self.collation_ranks)?,
            text_counts: text_counts.map(|counts| out.numbers(&counts)).transpose()?,
            ordinals,
        })
    }
}

fn distinct_values<'a>(by_segment: &[Attribute<'a>]) -> Vec<Value<'a>> {
    // Each entry is a segment's next value, the segment, and that value's number in it.
    let firsts = (0..by_segment.len())
        .map(|segment| Reverse((Value::new(by_segment[segment].values.get(0)), segment, 0)));
    let mut heads = BinaryHeap::from_iter(firsts);
    let mut values = vec![Value::new("")];
    let mut is_sorted = true;
    while let Some(mut head) = heads.peek_mut() {
        let Reverse((value, segment, number)) = *head;
        match value.cmp(&values[values.len() - 1]) {
            Ordering::Equal => {}
            order => {
                is_sorted &= order.is_gt();
                values.push(value);
            }
        }
        let own = &by_segment[segment].values;
        if number + 1 < own.len() {
            *head = Reverse((Value::new(own.get(number + 1)), segment, number + 1));
        } else {
            PeekMut::pop(head);
        }
    }
    // A segment may have been sorted by the case tables of an earlier version of Unicode.
    if !is_sorted {
        values.sort_unstable();
        values.dedup();
    }
    values
}

/// The ordinal of each of a segment's values. Each lies soon after the last, so the search gallops.
fn find_each(attribute: &Attribute<'_>, values: &[Value<'_>]) -> Vec<u32> {
    let mut next = 0;
    let find = |text| {
        let wanted = Value::new(text);
        let mut reach = 4;
        while next + reach < values.len() && values[next + reach].prefix < wanted.prefix {
            next += reach;
            reach *= 2;
        }
        let near = &values[next..values.len().min(next + reach)];
        next += near.partition_point(|value| value.prefix < wanted.prefix);
        let mut alike = values[next..].iter().take(8);
        let ordinal = match alike.position(|value| *value == wanted) {
            Some(distance) => next + distance,
            None => values.partition_point(|value| *value < wanted),
        };
        next = ordinal;
        ordinal as u32
    };
    attribute.values.iter().map(find).collect()
}

/// For each of a segment's values, its words and its punctuation marks.
fn count_values(segment: &Segment, attribute: &Attribute<'_>) -> Result<Vec<[u32; 2]>> {
    let mut counts = vec![[0; 2]; attribute.values.len()];
    let types = attribute
        .by_type
        .map(|value| value)
        .into_iter()
        .zip(segment.type_counts()?.map(|count| count));
    for ((value, count), flags) in types.zip(segment.type_flags()?) {
        counts[value as usize][usize::from(flags.is_punctuation())] += count;
    }
    Ok(counts)
}

/// For each of a segment's values, the stored number of texts that have its term. Returns `None` if
/// the segment has values and no such numbers.
fn texts_by_value(
    segment: &Segment,
    name: &str,
    attribute: &Attribute<'_>,
) -> Result<Option<Vec<u32>>> {
    let (file, contents) = segment.columns();
    let parts = contents.types.attributes.iter().find(|parts| parts.name == name);
    Ok(match parts.and_then(|parts| parts.text_counts) {
        Some(column) => Some(file.numbers(column)?.map(|texts| texts)),
        None => (attribute.values.len() == 1).then(Vec::new),
    })
}

/// The ordinals in the order of their values' bytes, unless they are in that order already.
fn byte_order(values: &[Value<'_>]) -> Option<Vec<u32>> {
    if values.is_sorted_by_key(|value| value.text) {
        return None;
    }
    let key = |(value, ordinal): (&Value<'_>, u32)| {
        (u64::from_be_bytes(padded(value.text.as_bytes())), ordinal)
    };
    let mut keys: Vec<(u64, u32)> = values.iter().zip(0..).map(key).collect();
    keys.sort_unstable();
    for alike in keys.chunk_by_mut(|left, right| left.0 == right.0) {
        alike.sort_by_key(|&(_, ordinal)| values[ordinal as usize].text);
    }
    Some(keys.into_iter().map(|(_, ordinal)| ordinal).collect())
}

/// Each value's rank by [`collation_key`]. The key of an ASCII value is that value in lower case, so
/// those are in order already. Only the other values are sorted, and the two lists are merged.
fn collation_ranks(values: &[Value<'_>], folded_ranks: &[u32]) -> Vec<u32> {
    let (plain, others): (Vec<usize>, Vec<usize>) =
        (0..values.len()).partition(|&at| values[at].text.is_ascii());
    let mut others: Vec<(String, usize)> =
        others.into_par_iter().map(|at| (collation_key(values[at].text), at)).collect();
    others.par_sort_unstable();
    let mut others = others.chunk_by(|left, right| left.0 == right.0).peekable();
    let mut ranks = vec![0; values.len()];
    let mut next_rank = 0;
    for alike in plain.chunk_by(|&left, &right| folded_ranks[left] == folded_ranks[right]) {
        let key = values[alike[0]].text.bytes().map(|byte| byte.to_ascii_lowercase());
        while let Some(earlier) = others.next_if(|other| other[0].0.bytes().le(key.clone())) {
            earlier.iter().for_each(|&(_, at)| ranks[at] = next_rank);
            next_rank += u32::from(earlier[0].0.bytes().ne(key.clone()));
        }
        alike.iter().for_each(|&at| ranks[at] = next_rank);
        next_rank += 1;
    }
    for (later, rank) in others.zip(next_rank..) {
        later.iter().for_each(|&(_, at)| ranks[at] = rank);
    }
    ranks
}
