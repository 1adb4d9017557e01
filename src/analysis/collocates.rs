//! The tokens that stand near hits more often than chance would have them.

use super::Grouping;
use super::groups::{count_types, entry, merge_keys, types_in_part};
use super::measures::Contingency;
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

/// Tokens in the window, and tokens outside hits.
type Counts = [u64; 2];

impl Search<'_> {
    /// The values of `attribute` that are seen 5 times or more within `left` and `right` tokens of
    /// the hits, in their sentences. The highest log-likelihood comes first.
    pub fn collocates(&self, attribute: &str, left: u32, right: u32) -> Result<Vec<Collocate>> {
        let grouping = &Grouping::new(self.index(), &[attribute], false)?;
        let (window, filter) = (Window { left, right }, Test::Punctuation.negated());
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
                "say what to find the collocates of, as in `bncx collocates --hw tea`".into(),
            ));
        }
        let by_segment = self.index().map_segments(|number, segment| {
            let (hits, in_window, in_hits) = self.types_near_hits(number, options.window)?;
            let (in_part, passes) =
                (types_in_part(segment, number, self.part())?, type_set(segment, &options.filter)?);
            let (mut grouper, mut counts, mut sizes) =
                (options.grouping.grouper(segment)?, Vec::new(), Counts::default());
            let groups =
                grouper.of_each_type(|type_id| in_part[type_id] > 0 && passes[type_id] != 0);
            for type_id in (0..in_part.len()).filter(|&type_id| in_part[type_id] > 0) {
                let own = [in_window[type_id], in_part[type_id] - in_hits[type_id]].map(u64::from);
                add(&mut sizes, own);
                if passes[type_id] != 0 {
                    add(entry(&mut counts, groups[type_id]), own);
                }
            }
            Ok((hits, sizes, grouper.keys, counts))
        })?;
        let (mut hits, mut sizes, mut keys, mut counts) =
            (0, Counts::default(), Interner::default(), Vec::new());
        for (own_hits, own_sizes, own_keys, own_counts) in by_segment {
            hits += own_hits;
            add(&mut sizes, own_sizes);
            merge_keys(&mut keys, &own_keys)
                .into_iter()
                .zip(own_counts)
                .for_each(|(group, own)| add(entry(&mut counts, group), own));
        }
        let row = |(group, [count, all]): (u32, Counts)| {
            let table = Contingency {
                count,
                size: sizes[0],
                other_count: all - count,
                other_size: sizes[1] - sizes[0],
            };
            (count >= options.least.max(1)).then(|| (keys.get(group).to_owned(), table))
        };
        let mut rows: Vec<_> = (0..).zip(counts).filter_map(row).collect();
        rows.sort_unstable_by(|(left, _), (right, _)| left.cmp(right));
        Ok(Collocation { hits, window_tokens: sizes[0], rows })
    }

    /// One segment's hits, and how often each type is in their window and in them.
    fn types_near_hits(&self, number: usize, window: Window) -> Result<(u64, Vec<u32>, Vec<u32>)> {
        let segment = &self.index().segments()[number];
        let (texts, sentences) = (segment.texts()?, Sentences::new(segment, number, self.part())?);
        let (mut count, mut in_window, mut in_hits) =
            (0, vec![0; segment.type_count()], vec![0; segment.type_count()]);
        let mut hits = self.hits_in(number)?;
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

fn add(sum: &mut Counts, more: Counts) {
    *sum = [sum[0] + more[0], sum[1] + more[1]];
}
