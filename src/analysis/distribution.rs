//! Texts and words for each value of a metadata key.

use std::cmp::Ordering;

use foldhash::HashMap;

use crate::corpus::several;
use crate::text::fold::fold_case;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Share {
    /// Empty where the key has none.
    pub value: String,

    pub words: u64,

    pub texts: u64,
}

/// Values that differ only in case are one, as they are to `--where`.
#[derive(Default)]
pub(super) struct Shares {
    /// Each with the last text that was counted.
    by_value: HashMap<String, (Share, Option<usize>)>,
}

impl Shares {
    /// `text` is the one to count for the value, if any. Texts must come in order.
    /// Where there are several values, each gets it all.
    pub fn add(&mut self, values: &str, text: Option<usize>, words: u64) {
        several::split(values).for_each(|value| self.add_one(value, text, words));
    }

    /// Counts texts and words that have no value.
    pub fn add_unstated(&mut self, texts: u64, words: u64) {
        let (share, _) = self.by_value.entry(String::new()).or_default();
        share.texts += texts;
        share.words += words;
    }

    fn add_one(&mut self, value: &str, text: Option<usize>, words: u64) {
        let folded = fold_case(value);
        if !self.by_value.contains_key(folded.as_ref()) {
            self.by_value.insert(
                folded.to_string(),
                (Share { value: value.to_owned(), ..Share::default() }, None),
            );
        }
        if let Some((share, last_text)) = self.by_value.get_mut(folded.as_ref()) {
            share.words += words;
            share.texts +=
                u64::from(text.is_some_and(|text| last_text.replace(text) != Some(text)));
        }
    }

    /// Joins those of all segments. Numbers sort as numbers, and the empty value comes last.
    pub fn join(segments: impl IntoIterator<Item = Shares>) -> Vec<Share> {
        let mut all: HashMap<String, Share> = HashMap::default();
        for (folded, (share, _)) in segments.into_iter().flat_map(|shares| shares.by_value) {
            let sum = all.entry(folded).or_insert(Share { value: share.value, ..Share::default() });
            sum.words += share.words;
            sum.texts += share.texts;
        }
        let mut shares: Vec<(String, Share)> = all.into_iter().collect();
        shares.sort_unstable_by(|(left, _), (right, _)| compare_values(left, right));
        shares.into_iter().map(|(_, share)| share).collect()
    }
}

pub(super) fn compare_values(left: &str, right: &str) -> Ordering {
    let rank = |value: &str| {
        let digits = &value[..value.bytes().take_while(u8::is_ascii_digit).count()];
        (value.is_empty(), digits.parse().unwrap_or(u64::MAX))
    };
    (rank(left), left).cmp(&(rank(right), right))
}
