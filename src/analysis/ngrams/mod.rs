//! Exact n-gram counts in bounded memory.
//!
//! Values are numbered in sorted order, and an n-gram is their numbers packed into a few words.
//! N-grams are dealt into buckets by their first value, and each bucket is sorted and counted.
//! Where all the buckets would not fit in memory, the corpus is read once for each share of them.

mod frames;
mod packing;
mod pairs;
mod sieve;
mod vocabulary;

use std::ops::Range;

use rayon::prelude::*;

use super::{Grouping, Spreads};
use crate::corpus::ids::{SegmentId, TextId};
use crate::error::Result;
use crate::index::{TypeTable, Unit};
use crate::query::{Search, SearchedSentences};
use packing::Packing;
use sieve::Sieve;
use vocabulary::{BREAK, Vocabulary};

const PASS_BYTES: u64 = 800 << 20;

/// The most frequent first, then in the order of their values.
pub(crate) struct Ngrams<'a> {
    vocabulary: Vocabulary<'a>,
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

impl<'s> Ngrams<'s> {
    pub fn count(
        search: &Search<'s>,
        grouping: &Grouping,
        length: u32,
        choice: NgramChoice,
    ) -> Result<Ngrams<'s>> {
        Ngrams::count_in_passes(search, grouping, length, choice, PASS_BYTES)
    }

    fn count_in_passes(
        search: &Search<'s>,
        grouping: &Grouping,
        length: u32,
        limits: NgramChoice,
        pass_bytes: u64,
    ) -> Result<Ngrams<'s>> {
        let vocabulary = Vocabulary::new(search, grouping)?;
        let bits = vocabulary.len().max(2).next_power_of_two().ilog2() as usize;
        let packing = Packing { length: length as usize, bits, per_word: 64 / bits };
        assert!(packing.words() <= 3, "an n-gram has at most six values, of 32 bits each");
        let (repeated, single, ranked) = Default::default();
        let mut ngrams =
            Ngrams { vocabulary, packing, repeated, single, ranked, rows: 0, occurrences: 0 };
        let index = search.index();
        let bytes_for_pairs = 4 * index.stored_token_count()
            + 8 * (index.segments().len() * ngrams.vocabulary.len()) as u64;
        let mut passes = ngrams.vocabulary.passes(pass_bytes / (8 * packing.words() as u64));
        if length == 2 && !search.picks_hits() && bytes_for_pairs <= pass_bytes.min(PASS_BYTES) {
            passes.clear();
            pairs::count(search, &ngrams.vocabulary)?
                .into_iter()
                .for_each(|pairs| ngrams.keep_pairs(&pairs, limits));
        }
        let mut sieve = None;
        if !passes.is_empty() && !search.picks_hits() && limits.least >= Sieve::LEAST_WORTH_IT {
            let counted =
                crate::support::timed("sieve n-grams", || ngrams.sieve(search, limits.least))?;
            ngrams.occurrences = counted.dropped;
            if counted.kept * 8 * packing.words() as u64 <= pass_bytes {
                passes = Vec::from_iter(Some(0..ngrams.vocabulary.bucket_sizes.len()));
            }
            sieve = Some(counted);
        }
        for pass in passes {
            match packing.words() {
                1 => ngrams.count_buckets::<1>(search, pass, limits, sieve.as_ref())?,
                2 => ngrams.count_buckets::<2>(search, pass, limits, sieve.as_ref())?,
                _ => ngrams.count_buckets::<3>(search, pass, limits, sieve.as_ref())?,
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

    /// Reads every n-gram once, to find those that cannot be seen `least` times.
    fn sieve(&self, search: &Search<'_>, least: u64) -> Result<Sieve> {
        Sieve::count(search.index(), least, |segment_id, counters| {
            self.visit_texts(search, segment_id, |_, values, starts| {
                counters.add(values, starts, self.packing.length)
            })
        })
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
        sieve: Option<&Sieve>,
    ) -> Result<()> {
        let by_segment = search
            .index()
            .map_segments(|segment_id, _| self.deal::<WORDS>(search, segment_id, &pass, sieve))?;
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
        sieve: Option<&Sieve>,
    ) -> Result<Vec<Vec<[u64; WORDS]>>> {
        let segment = &search.index().segments()[segment_id];
        let is_everything =
            !search.subcorpus().is_chosen() && !search.picks_hits() && sieve.is_none();
        let share = if is_everything {
            f64::from(segment.token_count()) / search.index().stored_token_count().max(1) as f64
        } else {
            0.0
        };
        let with_room = |&size: &u64| Vec::with_capacity((size as f64 * share) as usize);
        let mut buckets: Vec<_> =
            self.vocabulary.bucket_sizes[pass.clone()].iter().map(with_room).collect();
        let length = self.packing.length;
        self.visit_texts(search, segment_id, |_, values, starts| {
            if let Some(sieve) = sieve {
                sieve.retain(values, starts, length);
            }
            for ngram in starts.iter().map(|&start| &values[start as usize..][..length]) {
                let bucket = self.vocabulary.bucket_of[ngram[0] as usize] as usize;
                if let Some(bucket) = buckets.get_mut(bucket.wrapping_sub(pass.start)) {
                    bucket.push(self.packing.pack(ngram));
                }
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
        let length = self.packing.length;
        self.visit_texts(search, segment_id, |text, values, starts| {
            for &start in starts.iter() {
                take(text, &values[start as usize..][..length]);
            }
        })
    }

    /// Hands on each text of one segment, with some values and the places among them at which its n-grams start.
    fn visit_texts(
        &self,
        search: &Search<'_>,
        segment_id: SegmentId,
        mut take: impl FnMut(TextId, &[u32], &mut Vec<u32>),
    ) -> Result<()> {
        let segment = &search.index().segments()[segment_id];
        let length = self.packing.length;
        let texts = segment.texts()?;
        let tokens = segment.tokens()?;
        let of_type = self.vocabulary.of_types(search, segment_id, BREAK)?;
        let (mut values, mut starts) = (Vec::new(), Vec::new());
        if search.picks_hits() {
            let search = search.as_ngrams(length as u32)?;
            let mut hits = search.hits_in(segment_id)?;
            while let Some((text, spans)) = hits.next()? {
                values.clear();
                starts.clear();
                for &span in spans.iter() {
                    starts.push(values.len() as u32);
                    values
                        .extend(tokens.view(span)?.iter().map(|type_id| of_type[type_id as usize]));
                }
                take(text, &values, &mut starts);
            }
            return Ok(());
        }
        let mut table = TypeTable::new(of_type);
        let sentences =
            SearchedSentences::new(segment, segment_id, search.subcorpus(), Unit::Cooccurrence)?;
        for text in (0..texts.len())
            .filter(|&text| search.subcorpus().touches(segment_id, texts.span(text)))
        {
            search.index().monitor().check()?;
            let whole = texts.span(text);
            values.resize(whole.len() as usize, 0);
            tokens.view(whole)?.look_up(whole, &mut table, &mut values);
            starts.resize(values.len(), 0);
            let mut count = 0;
            for sentence in sentences.of(whole) {
                // `run` is the number of words in a row that end here. There is no branch, since
                // one would be mispredicted at each punctuation mark.
                let mut run = 0;
                for at in sentence.start - whole.start..sentence.end - whole.start {
                    run = (run + 1) * usize::from(values[at as usize] != BREAK);
                    starts[count] = (at + 1).wrapping_sub(length as u32);
                    count += usize::from(run >= length);
                }
            }
            starts.truncate(count);
            take(text, &values, &mut starts);
        }
        Ok(())
    }

    /// Whatever their case and accents.
    pub fn sort_alphabetically(&self, rows: &mut [u32]) {
        let mut values: Vec<u32> = (0..self.vocabulary.len() as u32).collect();
        values.par_sort_by_cached_key(|&value| {
            let mut key = String::new();
            self.vocabulary.push_key(value as usize, &mut key);
            crate::text::fold::collation_key(&key)
        });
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
        // With room for most n-grams, since growing a string takes a lock that the threads share.
        let mut key = String::with_capacity(16 * self.packing.length);
        for value in self.packing.unpack(words) {
            self.vocabulary.push_key(value, &mut key);
        }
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
    fn the_sieve_drops_no_row_and_no_occurrence() {
        let folder = tempfile::tempdir().unwrap();
        crate::generate::generate(&folder.path().join("corpus"), 30_000, 2).unwrap();
        Builder::new(folder.path().join("index"))
            .segment_bytes(300_000)
            .build(&[folder.path().join("corpus")])
            .unwrap();
        let index = Index::open(folder.path().join("index")).unwrap();
        let search = index.search(&Query::every_word()).unwrap();
        for (attribute, length, least) in [("word", 3, 4), ("c5", 4, 20), ("c5", 3, 300)] {
            let grouping = Grouping::new(&index, &[attribute], false).unwrap();
            let [all, sieved] = [1, least].map(|least| {
                Ngrams::count(
                    &search,
                    &grouping,
                    length,
                    NgramChoice { least, most: u64::MAX, wanted: u64::MAX },
                )
                .unwrap()
            });
            let rows = |ngrams: &Ngrams| {
                Vec::from_iter(
                    (0..ngrams.rows as u32)
                        .map(|row| ngrams.row(row))
                        .filter(|(_, count)| *count >= least),
                )
            };
            assert!(sieved.rows > 0, "{attribute} {length}");
            assert_eq!((rows(&sieved), sieved.occurrences), (rows(&all), all.occurrences));
        }
    }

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
