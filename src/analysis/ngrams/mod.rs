//! Exact n-gram counts in bounded memory.
//!
//! Values are numbered in sorted order, and an n-gram is their numbers packed into a few words.
//! N-grams are dealt into buckets by their first value, and each bucket is sorted and counted.
//! Where all the buckets would not fit in memory, the corpus is read once for each share of them.

mod packing;
mod pairs;
mod vocabulary;

use std::ops::Range;

use rayon::prelude::*;

use super::{Grouping, Spreads};
use crate::corpus::ids::{SegmentId, TextId};
use crate::error::Result;
use crate::index::Unit;
use crate::query::{Search, SearchedSentences};
use packing::Packing;
use vocabulary::{BREAK, Vocabulary};

const PASS_BYTES: u64 = 800 << 20;

/// The most frequent first, then in the order of their values.
pub(crate) struct Ngrams {
    vocabulary: Vocabulary,
    packing: Packing,
    /// The words of the n-grams that were seen more than once, and of those seen once.
    repeated: Vec<u64>,
    single: Vec<u64>,
    /// Each repeated one's count, and its place in `repeated`.
    ranked: Vec<(u64, usize)>,
    /// How many were seen often enough, whether they are kept or not.
    pub rows: u64,
    pub occurrences: u64,
}

/// The rows to keep: at least the first `wanted` of those seen from `least` to `most` times.
#[derive(Clone, Copy)]
pub(crate) struct NgramChoice {
    pub least: u64,
    pub most: u64,
    pub wanted: u64,
}

impl Ngrams {
    pub fn count(
        search: &Search<'_>,
        grouping: &Grouping,
        length: u32,
        choice: NgramChoice,
    ) -> Result<Ngrams> {
        Ngrams::count_in_passes(search, grouping, length, choice, PASS_BYTES)
    }

    fn count_in_passes(
        search: &Search<'_>,
        grouping: &Grouping,
        length: u32,
        limits: NgramChoice,
        pass_bytes: u64,
    ) -> Result<Ngrams> {
        let vocabulary = Vocabulary::new(search, grouping)?;
        let bits = vocabulary.keys.len().max(2).next_power_of_two().ilog2() as usize;
        let packing = Packing { length: length as usize, bits, per_word: 64 / bits };
        assert!(packing.words() <= 3, "an n-gram has at most six values, of 32 bits each");
        let (repeated, single, ranked) = Default::default();
        let mut ngrams =
            Ngrams { vocabulary, packing, repeated, single, ranked, rows: 0, occurrences: 0 };
        let index = search.index();
        let bytes_for_pairs = 4 * index.stored_token_count()
            + 8 * (index.segments().len() * ngrams.vocabulary.keys.len()) as u64;
        let mut passes = ngrams.vocabulary.passes(pass_bytes / (8 * packing.words() as u64));
        if length == 2 && !search.picks_hits() && bytes_for_pairs <= pass_bytes.min(PASS_BYTES) {
            passes.clear();
            pairs::count(search, &ngrams.vocabulary)?
                .into_iter()
                .for_each(|pairs| ngrams.keep_pairs(&pairs, limits));
        }
        for pass in passes {
            match packing.words() {
                1 => ngrams.count_buckets::<1>(search, pass, limits)?,
                2 => ngrams.count_buckets::<2>(search, pass, limits)?,
                _ => ngrams.count_buckets::<3>(search, pass, limits)?,
            }
        }
        let order = |&(count, place): &(u64, usize)| (!count, place);
        if limits.wanted < ngrams.ranked.len() as u64 {
            ngrams.ranked.select_nth_unstable_by_key(limits.wanted as usize, order);
            ngrams.ranked.truncate(limits.wanted as usize);
        }
        ngrams.ranked.par_sort_unstable_by_key(order);
        Ok(ngrams)
    }

    fn keep_pairs(
        &mut self,
        pairs: &[pairs::Pair],
        NgramChoice { least, most, wanted }: NgramChoice,
    ) {
        for &(pair, count) in pairs {
            self.occurrences += count;
            if (least..=most).contains(&count) {
                self.rows += 1;
                let [packed] = self.packing.pack(&pair);
                if count > 1 {
                    self.ranked.push((count, self.repeated.len()));
                    self.repeated.push(packed);
                } else if ((self.ranked.len() + self.single.len()) as u64) < wanted {
                    self.single.push(packed);
                }
            }
        }
    }

    fn count_buckets<const WORDS: usize>(
        &mut self,
        search: &Search<'_>,
        pass: Range<usize>,
        NgramChoice { least, most, wanted }: NgramChoice,
    ) -> Result<()> {
        let by_segment = search
            .index()
            .map_segments(|segment_id, _| self.deal::<WORDS>(search, segment_id, &pass))?;
        let mut buckets: Vec<Vec<Vec<[u64; WORDS]>>> = vec![Vec::new(); pass.len()];
        by_segment.into_iter().for_each(|dealt| {
            buckets.iter_mut().zip(dealt).for_each(|(bucket, share)| bucket.push(share))
        });
        let count = |shares: Vec<Vec<[u64; WORDS]>>| {
            search.index().monitor().check()?;
            let mut all = shares.concat();
            drop(shares);
            if WORDS == 1 {
                all.as_flattened_mut().sort_unstable()
            } else {
                all.sort_unstable()
            }
            let mut repeated = Vec::new();
            let mut single = Vec::new();
            for alike in all
                .chunk_by(|a, b| a == b)
                .filter(|alike| (least..=most).contains(&(alike.len() as u64)))
            {
                if alike.len() == 1 {
                    single.push(alike[0])
                } else {
                    repeated.push((alike[0], alike.len() as u64))
                }
            }
            Ok((all.len() as u64, repeated, single))
        };
        // A few buckets at a time, so that their results are held twice only briefly.
        for round in buckets.chunks_mut(16 * rayon::current_num_threads()) {
            let counted: Result<Vec<_>> =
                round.par_iter_mut().map(std::mem::take).map(count).collect();
            for (occurrences, repeated, single) in counted? {
                self.occurrences += occurrences;
                self.rows += (repeated.len() + single.len()) as u64;
                for (ngram, count) in repeated {
                    self.ranked.push((count, self.repeated.len()));
                    self.repeated.extend(ngram);
                }
                if ((self.ranked.len() + self.single.len() / WORDS) as u64) < wanted {
                    self.single.extend(single.as_flattened());
                }
            }
        }
        Ok(())
    }

    /// One segment's n-grams, for each bucket of the pass.
    fn deal<const WORDS: usize>(
        &self,
        search: &Search<'_>,
        segment_id: SegmentId,
        pass: &Range<usize>,
    ) -> Result<Vec<Vec<[u64; WORDS]>>> {
        let segment = &search.index().segments()[segment_id];
        let is_everything = !search.subcorpus().is_chosen() && !search.picks_hits();
        let share = if is_everything {
            f64::from(segment.token_count()) / search.index().stored_token_count().max(1) as f64
        } else {
            0.0
        };
        let with_room = |&size: &u64| Vec::with_capacity((size as f64 * share) as usize);
        let mut buckets: Vec<_> =
            self.vocabulary.bucket_sizes[pass.clone()].iter().map(with_room).collect();
        self.visit(search, segment_id, |_, ngram| {
            let bucket = self.vocabulary.bucket_of[ngram[0] as usize] as usize;
            if let Some(bucket) = buckets.get_mut(bucket.wrapping_sub(pass.start)) {
                bucket.push(self.packing.pack(ngram));
            }
        })?;
        Ok(buckets)
    }

    /// Hands on each of one segment's n-grams, as its text and the numbers of its values.
    fn visit(
        &self,
        search: &Search<'_>,
        segment_id: SegmentId,
        mut take: impl FnMut(TextId, &[u32]),
    ) -> Result<()> {
        let segment = &search.index().segments()[segment_id];
        let length = self.packing.length;
        let texts = segment.texts()?;
        let tokens = segment.tokens()?;
        let of_type = &self.vocabulary.of_type[segment_id];
        let mut values = Vec::new();
        let read = |span, values: &mut Vec<u32>| {
            values.clear();
            tokens
                .view(span)
                .map(|view| values.extend(view.iter().map(|type_id| of_type[type_id as usize])))
        };
        if search.picks_hits() {
            let search = search.as_ngrams(length as u32)?;
            let mut hits = search.hits_in(segment_id)?;
            while let Some((text, spans)) = hits.next()? {
                spans
                    .iter()
                    .try_for_each(|&span| read(span, &mut values).map(|()| take(text, &values)))?;
            }
            return Ok(());
        }
        let sentences =
            SearchedSentences::new(segment, segment_id, search.subcorpus(), Unit::Cooccurrence)?;
        for text in (0..texts.len())
            .filter(|&text| search.subcorpus().touches(segment_id, texts.span(text)))
        {
            search.index().monitor().check()?;
            let whole = texts.span(text);
            read(whole, &mut values)?;
            for sentence in sentences.of(whole) {
                let own =
                    &values[(sentence.start - whole.start) as usize..][..sentence.len() as usize];
                own.split(|&value| value == BREAK)
                    .for_each(|run| run.windows(length).for_each(|ngram| take(text, ngram)));
            }
        }
        Ok(())
    }

    /// Whatever their case and accents.
    pub fn sort_alphabetically(&self, rows: &mut [u32]) {
        let keys = &self.vocabulary.keys;
        let mut values: Vec<u32> = (0..keys.len() as u32).collect();
        values.sort_by_cached_key(|&value| crate::text::fold::collation_key(keys.get(value)));
        let mut ranks = vec![0u32; values.len()];
        values.into_iter().zip(0..).for_each(|(value, rank)| ranks[value as usize] = rank);
        let ranked = |row: u32| self.packing.unpack(self.packed(row).0).map(|value| ranks[value]);
        rows.par_sort_unstable_by(|&left, &right| ranked(left).cmp(ranked(right)));
    }

    /// A row's packed values, and its count.
    pub fn packed(&self, row: u32) -> (&[u64], u64) {
        let width = self.packing.words();
        match self.ranked.get(row as usize) {
            Some(&(count, place)) => (&self.repeated[place..][..width], count),
            None => (&self.single[(row as usize - self.ranked.len()) * width..][..width], 1),
        }
    }

    /// The key and the count of a row.
    pub fn row(&self, row: u32) -> (String, u64) {
        let (words, count) = self.packed(row);
        let values =
            || self.packing.unpack(words).map(|value| self.vocabulary.keys.get(value as u32));
        // Growing a string takes a lock that the threads share.
        let mut key = String::with_capacity(values().map(str::len).sum());
        key.extend(values());
        (key, count)
    }

    /// The spread of each of `rows`, which have `counts`, by its place among them.
    pub fn spreads<'a>(
        &self,
        search: &Search<'_>,
        rows: &[u32],
        counts: &'a [u64],
    ) -> Result<Spreads<'a>> {
        let width = self.packing.words();
        let places: foldhash::HashMap<&[u64], u32> =
            rows.iter().map(|&row| self.packed(row).0).zip(0..).collect();
        Spreads::measure(search, counts, |segment_id, sums| {
            let mut group_of = foldhash::HashMap::default();
            let mut groups = Vec::new();
            let mut current = 0;
            self.visit(search, segment_id, |text, ngram| {
                if text != current {
                    sums.add_text(
                        std::mem::replace(&mut current, text),
                        &std::mem::take(&mut groups),
                    );
                }
                if let Some(&place) = places.get(&self.packing.pack::<3>(ngram)[..width]) {
                    groups.push(*group_of.entry(place).or_insert_with(|| {
                        sums.rows.push(place);
                        sums.rows.len() as u32 - 1
                    }));
                }
            })?;
            sums.add_text(current, &groups);
            Ok(())
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Builder, Index, Query};

    #[test]
    fn many_passes_give_what_one_does() {
        let folder = tempfile::tempdir().unwrap();
        let corpus = folder.path().join("corpus");
        let path = folder.path().join("index");
        crate::generate::generate(&corpus, 2 * vocabulary::BUCKET_SIZE, 1).unwrap();
        Builder::new(&path).build(&[corpus]).unwrap();
        let index = Index::open(path).unwrap();
        let search = index.search(&Query::every_word()).unwrap();
        let grouping = Grouping::new(&index, &["c5"], false).unwrap();
        let [one, many] = [u64::MAX, 1].map(|bytes| {
            Ngrams::count_in_passes(
                &search,
                &grouping,
                2,
                NgramChoice { least: 1, most: u64::MAX, wanted: u64::MAX },
                bytes,
            )
            .unwrap()
        });
        assert!(many.vocabulary.passes(1).len() > 1);
        assert_eq!(one.rows, many.rows);
        assert!((0..one.rows as u32).all(|row| one.row(row) == many.row(row)));
    }
}
