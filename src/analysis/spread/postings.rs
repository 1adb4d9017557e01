//! The spread of a page of single words, from their postings and with no scan of the tokens.
//!
//! A term's postings count its tokens in each text, whatever their case and whether or not they are
//! hits. So they give an upper bound for a row's hits in each text. If those bounds add up to the row's
//! count, every one of them is exact. If any row's do not, the tokens are scanned after all.

use super::{Spreads, Sums};
use crate::analysis::{Criteria, FrequencyList};
use crate::error::Result;
use crate::query::Search;
use crate::text::fold::fold_case;

/// For more rows than these, one scan of the tokens is quicker.
const MOST_ROWS: usize = 500;

impl<'a> Spreads<'a> {
    pub(super) fn from_postings(
        search: &Search<'_>,
        criteria: &Criteria,
        list: &'a FrequencyList,
    ) -> Result<Option<Spreads<'a>>> {
        let index = search.index();
        let Criteria::Tokens(grouping) = criteria else { return Ok(None) };
        let [(column, _)] = Vec::from_iter(grouping.columns())[..] else { return Ok(None) };
        let keys = Vec::from_iter(
            (0..list.keys.len().min(MOST_ROWS + 1) as u32).map(|row| list.keys.get(row)),
        );
        let terms = Vec::from_iter(keys.iter().map(|key| fold_case(key.trim_end_matches('\0'))));
        // The empty value has no postings, and Turkish case is folded by other rules than theirs.
        if search.only_test().is_none()
            || terms.len() > MOST_ROWS
            || terms.iter().any(|term| term.is_empty())
            || index.segments().iter().any(|segment| segment.has_turkic_case())
        {
            return Ok(None);
        }
        let text_words = search.words_by_text()?;
        let words: u64 = text_words.iter().flatten().map(|&words| u64::from(words)).sum();
        let by_segment = index.map_segments(|segment_id, segment| {
            let Some(values) = segment.value_counts(column) else { return Ok(None) };
            let texts = segment.texts()?;
            let searched = Vec::from_iter(
                (0..texts.len())
                    .filter(|&text| search.subcorpus().touches(segment_id, texts.span(text))),
            );
            let mut rows = Vec::new();
            for (term, &all_hits) in terms.iter().zip(&list.counts) {
                let first_spelling = Vec::from_iter(values.starting_with(term, true)?.take(1));
                let Some(by_text) = segment.term_counts_by_text(column, &first_spelling)? else {
                    return Ok(None);
                };
                let (mut tokens, mut sums) = (0, Sums::default());
                for &text in searched.iter().filter(|&&text| by_text[text] > 0) {
                    let hits = u64::from(by_text[text]);
                    tokens += hits;
                    sums.add(Sums::of_unit(
                        [hits, all_hits],
                        [text_words[segment_id][text].into(), words],
                    ));
                }
                rows.push((tokens, sums));
            }
            Ok(Some(rows))
        })?;
        let (mut tokens, mut sums) = (vec![0; terms.len()], vec![Sums::default(); terms.len()]);
        for rows in by_segment {
            let Some(rows) = rows else { return Ok(None) };
            for (row, (own_tokens, own_sums)) in rows.into_iter().enumerate() {
                tokens[row] += own_tokens;
                sums[row].add(own_sums);
            }
        }
        let texts = text_words.iter().flatten().filter(|&&words| words > 0).count() as u64;
        Ok((tokens == list.counts).then(|| Spreads {
            counts: list.counts[..].into(),
            sums,
            words,
            texts,
        }))
    }
}
