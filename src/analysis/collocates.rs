//! The tokens that stand near hits more often than chance would have them.

use serde::Serialize;

use super::Grouping;
use super::groups::{count_types, entry, merge_keys, types_in_part};
use super::measures::Contingency;
use crate::corpus::ids::SegmentId;
use crate::corpus::{Interner, Span, span};
use crate::error::{Error, Result};
use crate::index::Unit;
use crate::query::{Search, SearchedSentences, Slot, SlotFinder, Test, Window, type_set};

/// A value that is seen near the hits. `docs/statistics.md` defines the measures.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Collocate {
    /// Its value of the attribute.
    pub value: String,
    /// How often it is in the window.
    pub count: u64,
    /// How often chance would have it there.
    pub expected: f64,
    /// Mutual information.
    pub mi: f64,
    /// The t-score.
    pub t: f64,
    /// Log-likelihood; negative where it is seen less than expected.
    pub log_likelihood: f64,
    /// logDice.
    pub log_dice: f64,
}

/// Where collocates are looked for.
pub(crate) enum Neighbours {
    /// The hits' own tokens are then no part of what they are compared with.
    Window(Window),
    Slot(Slot),
}

pub(crate) struct CollocateOptions<'a> {
    pub grouping: &'a Grouping,
    pub neighbours: Neighbours,
    /// Only the tokens that pass are collocates, but all fill the window.
    pub filter: Test,
    pub least: u64,
}

pub(crate) struct Collocation {
    pub hits: u64,
    pub window_tokens: u64,
    pub rows: Vec<CollocateCounts>,
}

pub(crate) struct CollocateCounts {
    pub key: String,
    /// In the window and outside it.
    pub table: Contingency,
    /// The texts that have it in the window.
    pub range: u64,
    /// In the whole part, hits and all.
    pub corpus_count: u64,
}

/// What one segment has near its hits.
struct Near {
    hits: u64,
    window_tokens: u64,
    tokens_outside_hits: u64,
    keys: Interner,
    /// For each key, its tokens in the window and the texts that they are in.
    counts: Vec<[u64; 2]>,
    /// For each type that may be a collocate, outside hits and in all.
    in_part: Vec<[u32; 2]>,
}

impl Search<'_> {
    /// The values of `attribute` that are seen 5 times or more within `left` and `right` tokens of
    /// the hits, in their sentences. The highest log-likelihood comes first.
    pub fn collocates(&self, attribute: &str, left: u32, right: u32) -> Result<Vec<Collocate>> {
        let grouping = &Grouping::new(self.index(), &[attribute], false)?;
        let neighbours = Neighbours::Window(Window { left, right });
        let filter = Test::Punctuation.negated();

        let Collocation { hits, rows, .. } =
            self.collocation(&CollocateOptions { grouping, neighbours, filter, least: 5 })?;
        let row = |CollocateCounts { key, table, .. }| Collocate {
            value: grouping.value(&key, 0).into_owned(),
            count: table.count,
            expected: table.expected(),
            mi: table.mi(),
            t: table.t(),
            log_likelihood: table.log_likelihood(),
            log_dice: table.log_dice(hits),
        };
        let mut collocates: Vec<Collocate> = rows.into_iter().map(row).collect();
        collocates.sort_by(|left, right| right.log_likelihood.total_cmp(&left.log_likelihood));
        Ok(collocates)
    }

    /// The rows are in the order of their keys.
    pub(crate) fn collocation(&self, options: &CollocateOptions<'_>) -> Result<Collocation> {
        if !self.query().names_tokens() {
            return Err(Error::Invalid(
                "say what to find the collocates of, such as the query `{tea}`".into(),
            ));
        }

        let mut by_segment =
            self.index().map_segments(|segment_id, _| self.count_near_hits(segment_id, options))?;
        let mut keys = Interner::default();
        let mut counts = Vec::<[u64; 2]>::new();
        for near in &mut by_segment {
            for (group, own) in
                merge_keys(&mut keys, &std::mem::take(&mut near.keys)).into_iter().zip(&near.counts)
            {
                add(entry(&mut counts, group), *own);
            }
        }
        let seen = (0..).zip(counts).filter(|&(_, [count, _])| count >= options.least.max(1));
        let mut listed: Vec<(&str, [u64; 2])> =
            seen.map(|(group, counts)| (keys.get(group), counts)).collect();
        listed.sort_unstable();

        let sum = |figure: fn(&Near) -> u64| by_segment.iter().map(figure).sum::<u64>();
        let size = sum(|near| near.window_tokens);
        let outside_hits = sum(|near| near.tokens_outside_hits);
        let everywhere = self.count_listed(&listed, &by_segment, options.grouping)?;
        let row =
            |(&(key, [count, range]), [compared, corpus_count]): (&(&str, [u64; 2]), [u64; 2])| {
                CollocateCounts {
                    key: key.to_owned(),
                    table: Contingency {
                        count,
                        size,
                        other_count: compared - count,
                        other_size: outside_hits - size,
                    },
                    range,
                    corpus_count,
                }
            };
        Ok(Collocation {
            hits: sum(|near| near.hits),
            window_tokens: size,
            rows: listed.iter().zip(everywhere).map(row).collect(),
        })
    }

    fn count_near_hits(
        &self,
        segment_id: SegmentId,
        options: &CollocateOptions<'_>,
    ) -> Result<Near> {
        let segment = &self.index().segments()[segment_id];
        let texts = segment.texts()?;
        let tokens = segment.tokens()?;
        let sentences =
            SearchedSentences::new(segment, segment_id, self.subcorpus(), Unit::Cooccurrence)?;
        let mut slots = SlotFinder::new(self, segment_id)?;
        let passes = type_set(segment, &options.filter)?;
        let mut grouper = options.grouping.grouper(segment)?;
        let (mut hit_count, mut window_tokens) = (0, 0);
        let mut counts = Vec::<[u64; 2]>::new();
        let mut last_text = Vec::<Option<usize>>::new();
        let mut in_hits = vec![0; segment.type_count()];
        // A slot beside a hit may lie outside the part, and must then be among what it is compared with.
        let mut beyond = vec![0; segment.type_count()];
        let mut hits = self.hits_in(segment_id)?;
        while let Some((text, list)) = hits.next()? {
            hit_count += list.len() as u64;
            let window = match &options.neighbours {
                Neighbours::Window(window) => {
                    let mut taken: Vec<Span> =
                        list.iter().copied().filter(|hit| !hit.is_empty()).collect();
                    span::join_overlaps(&mut taken);
                    count_types(segment, &taken, &mut in_hits)?;
                    sentences.around(texts.span(text), list, *window)?
                }
                Neighbours::Slot(slot) => {
                    let window = slots.tokens(slot, text, list)?;
                    let outside: Vec<Span> = window
                        .iter()
                        .copied()
                        .filter(|&token| !self.subcorpus().holds(segment_id, token))
                        .collect();
                    count_types(segment, &outside, &mut beyond)?;
                    window
                }
            };
            for span in window {
                window_tokens += u64::from(span.len());
                for type_id in
                    tokens.view(span)?.iter().filter(|&type_id| passes[type_id as usize] != 0)
                {
                    let group = grouper.of_type(type_id);
                    let is_new_text = entry(&mut last_text, group).replace(text) != Some(text);
                    add(entry(&mut counts, group), [1, is_new_text.into()]);
                }
            }
        }
        let mut tokens_outside_hits = 0;
        let in_part = types_in_part(segment, segment_id, self.subcorpus())?
            .into_iter()
            .enumerate()
            .map(|(type_id, all)| {
                let outside_hits = (all + beyond[type_id]).saturating_sub(in_hits[type_id]);
                tokens_outside_hits += u64::from(outside_hits);
                [outside_hits, all].map(|count| count * u32::from(passes[type_id]))
            });
        let in_part = in_part.collect();
        Ok(Near {
            hits: hit_count,
            window_tokens,
            tokens_outside_hits,
            keys: grouper.keys,
            counts,
            in_part,
        })
    }

    /// How often each of the listed keys is outside hits, and in all. They are few, beside all the corpus has.
    fn count_listed(
        &self,
        listed: &[(&str, [u64; 2])],
        by_segment: &[Near],
        grouping: &Grouping,
    ) -> Result<Vec<[u64; 2]>> {
        let mut rows = Interner::default();
        for (key, _) in listed {
            rows.intern(key);
        }
        let by_segment = self.index().map_segments(|segment_id, segment| {
            let by_type = &by_segment[segment_id].in_part;
            let mut counts = vec![[0; 2]; listed.len()];
            let row_of_type = grouping
                .grouper(segment)?
                .map_keys(|type_id| by_type[type_id] != [0; 2], |key| rows.find(key));
            for (row, own) in row_of_type.into_iter().zip(by_type) {
                row.into_iter().for_each(|row| add(&mut counts[row as usize], own.map(u64::from)));
            }
            Ok(counts)
        })?;
        Ok((0..listed.len())
            .map(|row| [0, 1].map(|side| by_segment.iter().map(|counts| counts[row][side]).sum()))
            .collect())
    }
}

fn add(sums: &mut [u64; 2], counts: [u64; 2]) {
    sums[0] += counts[0];
    sums[1] += counts[1];
}
