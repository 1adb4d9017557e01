//! The tokens that stand near hits more often than chance would have them.

use super::Grouping;
use super::groups::{count_types, entry, merge_keys, types_in_part};
use super::measures::Contingency;
use crate::corpus::ids::SegmentId;
use crate::corpus::{Interner, span};
use crate::error::{Error, Result};
use crate::query::{Search, Sentences, Test, Window, type_set};

/// A value that is seen near the hits. `docs/statistics.md` defines the measures.
#[derive(Clone, Debug, PartialEq)]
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

pub(crate) struct CollocateOptions<'a> {
    pub grouping: &'a Grouping,
    pub window: Window,
    /// Only the tokens that pass are collocates, but all fill the window.
    pub filter: Test,
    pub least: u64,
}

pub(crate) struct Collocation {
    pub hits: u64,
    pub window_tokens: u64,
    /// Each collocate's key, with its counts in the window and outside it.
    pub rows: Vec<(String, Contingency)>,
}

/// What one segment has near its hits.
struct Near {
    hits: u64,
    window_tokens: u64,
    tokens_outside_hits: u64,
    keys: Interner,
    /// For each key, in the window.
    counts: Vec<u64>,
    /// For each type that may be a collocate.
    outside_hits: Vec<u32>,
}

impl Search<'_> {
    /// The values of `attribute` that are seen 5 times or more within `left` and `right` tokens of
    /// the hits, in their sentences. The highest log-likelihood comes first.
    pub fn collocates(&self, attribute: &str, left: u32, right: u32) -> Result<Vec<Collocate>> {
        let grouping = &Grouping::new(self.index(), &[attribute], false)?;
        let window = Window { left, right };
        let filter = Test::Punctuation.negated();

        let Collocation { hits, rows, .. } =
            self.collocation(&CollocateOptions { grouping, window, filter, least: 5 })?;
        let row = |(key, table): (String, Contingency)| Collocate {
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
        let mut counts = Vec::<u64>::new();
        for near in &mut by_segment {
            for (group, count) in
                merge_keys(&mut keys, &std::mem::take(&mut near.keys)).into_iter().zip(&near.counts)
            {
                *entry(&mut counts, group) += count;
            }
        }
        let seen = (0..).zip(counts).filter(|&(_, count)| count >= options.least.max(1));
        let mut listed: Vec<(&str, u64)> =
            seen.map(|(group, count)| (keys.get(group), count)).collect();
        listed.sort_unstable();

        let sum = |figure: fn(&Near) -> u64| by_segment.iter().map(figure).sum::<u64>();
        let size = sum(|near| near.window_tokens);
        let outside_hits = sum(|near| near.tokens_outside_hits);
        let everywhere = self.count_listed(&listed, &by_segment, options.grouping)?;
        let row = |(&(key, count), all): (&(&str, u64), u64)| {
            (
                key.to_owned(),
                Contingency {
                    count,
                    size,
                    other_count: all - count,
                    other_size: outside_hits - size,
                },
            )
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
        let (hits, in_window, in_hits) = self.types_near_hits(segment_id, options.window)?;
        let mut outside_hits = types_in_part(segment, segment_id, self.subcorpus())?;
        let passes = type_set(segment, &options.filter)?;
        outside_hits.iter_mut().zip(in_hits).for_each(|(count, in_hits)| *count -= in_hits);
        let total = |counts: &[u32]| counts.iter().map(|&count| u64::from(count)).sum();
        let window_tokens = total(&in_window);
        let tokens_outside_hits = total(&outside_hits);
        outside_hits
            .iter_mut()
            .zip(&passes)
            .for_each(|(count, &passes)| *count *= u32::from(passes));

        let mut grouper = options.grouping.grouper(segment)?;
        let counts = grouper.sum_by_group(&in_window, &passes);
        Ok(Near {
            hits,
            window_tokens,
            tokens_outside_hits,
            keys: grouper.keys,
            counts,
            outside_hits,
        })
    }

    /// How often each of the listed keys is outside hits. They are few, beside all the corpus has.
    fn count_listed(
        &self,
        listed: &[(&str, u64)],
        by_segment: &[Near],
        grouping: &Grouping,
    ) -> Result<Vec<u64>> {
        let mut rows = Interner::default();
        for (key, _) in listed {
            rows.intern(key);
        }
        let by_segment = self.index().map_segments(|segment_id, segment| {
            let by_type = &by_segment[segment_id].outside_hits;
            let mut counts = vec![0; listed.len()];
            let row_of_type = grouping
                .grouper(segment)?
                .map_keys(|type_id| by_type[type_id] > 0, |key| rows.find(key));
            for (row, &count) in row_of_type.into_iter().zip(by_type) {
                row.into_iter().for_each(|row| counts[row as usize] += u64::from(count));
            }
            Ok(counts)
        })?;
        Ok((0..listed.len()).map(|row| by_segment.iter().map(|counts| counts[row]).sum()).collect())
    }

    /// One segment's hits, and how often each type is in their window and in them.
    fn types_near_hits(
        &self,
        segment_id: SegmentId,
        window: Window,
    ) -> Result<(u64, Vec<u32>, Vec<u32>)> {
        let segment = &self.index().segments()[segment_id];
        let texts = segment.texts()?;
        let sentences = Sentences::new(segment, segment_id, self.subcorpus())?;
        let mut count = 0;
        let mut in_window = vec![0; segment.type_count()];
        let mut in_hits = vec![0; segment.type_count()];
        let mut hits = self.hits_in(segment_id)?;
        while let Some((text, spans)) = hits.next()? {
            count += spans.len() as u64;
            count_types(
                segment,
                &window.around(spans, &sentences.of(texts.span(text))),
                &mut in_window,
            )?;
            let mut taken = spans.to_vec();
            span::join_overlaps(&mut taken);
            count_types(segment, &taken, &mut in_hits)?;
        }
        Ok((count, in_window, in_hits))
    }
}
