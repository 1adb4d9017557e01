//! Finds the text that a row names: by its id, or after a renaming by the row's wording.

use foldhash::HashMap;
use rayon::prelude::*;

use super::text_letters::{TextLetters, distinctive_length, searcher};
use super::wording::without_tsv_escapes;
use crate::error::Result;
use crate::index::{Index, TextAt};
use crate::text::fold::{fold_case, to_nfc};

/// A rough mean, for the number of letters in a corpus.
const LETTERS_IN_A_TOKEN: u64 = 4;

/// In the looser maps, a spelling that fits several texts has `None`.
pub(super) struct TextIds<'a> {
    exact: HashMap<&'a str, TextAt>,
    /// A spreadsheet makes a number of an id such as `007`. The key is the number's bits.
    numbers: HashMap<u64, Option<TextAt>>,
    folded: HashMap<String, Option<TextAt>>,
}

fn as_number(id: &str) -> Option<u64> {
    id.parse::<f64>().ok().map(f64::to_bits)
}

fn folded(id: &str) -> String {
    fold_case(&to_nfc(id)).into_owned()
}

impl<'a> TextIds<'a> {
    pub fn new(index: &'a Index) -> Result<TextIds<'a>> {
        let exact: HashMap<&str, TextAt> = index.text_ids()?.into_iter().collect();
        let (mut numbers, mut by_folded) = (HashMap::default(), HashMap::default());
        for (id, &at) in &exact {
            if let Some(number) = as_number(id) {
                numbers.entry(number).and_modify(|text| *text = None).or_insert(Some(at));
            }
            by_folded.entry(folded(id)).and_modify(|text| *text = None).or_insert(Some(at));
        }
        Ok(TextIds { exact, numbers, folded: by_folded })
    }

    pub fn get(&self, id: &str) -> Option<TextAt> {
        let exactly = |id: &str| self.exact.get(id).copied();
        exactly(id)
            .or_else(|| exactly(&without_tsv_escapes(id)))
            .or_else(|| *self.numbers.get(&as_number(id)?)?)
            .or_else(|| *self.folded.get(&folded(id))?)
    }
}

/// For each list of wordings, the texts that hold the most of them, if that is at least half of
/// them and more than chance would give. It reads the whole corpus once.
pub(super) fn texts_holding(index: &Index, lists: &[Vec<String>]) -> Result<Vec<Vec<TextAt>>> {
    let patterns = lists.concat();
    let owners: Vec<usize> = (lists.iter().enumerate())
        .flat_map(|(list, wordings)| std::iter::repeat_n(list, wordings.len()))
        .collect();
    let searcher = searcher(&patterns)?;
    let enough = distinctive_length(index.token_count() * LETTERS_IN_A_TOKEN);
    // For each list: the most wordings that one text holds, and the texts that hold so many.
    let mut best = vec![(0, Vec::new()); lists.len()];
    for (segment_id, segment) in index.segments().iter().enumerate() {
        let passages = segment.passages()?;
        let held_by = |text| -> Result<Vec<usize>> {
            index.monitor().check()?;
            let letters = TextLetters::new(&passages, text)?.letters;
            let hits = searcher.find_overlapping_iter(&letters);
            let held =
                std::collections::BTreeSet::from_iter(hits.map(|hit| hit.pattern().as_usize()));
            Ok(held.into_iter().collect())
        };
        let held: Vec<_> =
            (0..passages.texts.len()).into_par_iter().map(held_by).collect::<Result<_>>()?;
        for (text, held) in held.iter().enumerate() {
            for held in held.chunk_by(|&a, &b| owners[a] == owners[b]) {
                let list = owners[held[0]];
                let length: usize = held.iter().map(|&pattern| patterns[pattern].len()).sum();
                let (most, texts) = &mut best[list];
                if length < enough || 2 * held.len() < lists[list].len() || held.len() < *most {
                    continue;
                }
                if held.len() > *most {
                    *most = held.len();
                    texts.clear();
                }
                texts.push(TextAt { segment: segment_id, text });
            }
        }
    }
    Ok(best.into_iter().map(|(_, texts)| texts).collect())
}
