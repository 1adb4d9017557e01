//! Decides what a plain hyphen at a line's end is, from how the document spells that word elsewhere.
//!
//! A first reading joins every such word, and notes it. Only if the rest of the document speaks against
//! one of them is it read again. Each `TEI` of a corpus is judged alone, as it would be in a file of its own.

use foldhash::HashMap;

use crate::corpus::TypeTable;
use crate::text::fold::fold_case;

/// Before one of these, a hyphen stands for the end of a later compound: *Ost- und Westküste*.
const CONJUNCTIONS: [&str; 9] =
    ["und", "oder", "bis", "noch", "sowie", "vnd", "och", "og", "eller"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Hyphen {
    /// It only breaks the word, and goes.
    Breaking,
    /// It is part of a compound, as in *sea-wall*.
    Compound,
    /// It ends a word, and a space follows.
    Suspended,
}

#[derive(Default)]
pub(super) struct Hyphens {
    /// How often each pair of parts, without case, was joined.
    joined: HashMap<(String, String), u32>,
    verdicts: HashMap<(String, String), Hyphen>,
}

impl Hyphens {
    pub fn between(&mut self, left: &str, right: &str) -> Hyphen {
        let parts = (fold_case(left).into_owned(), fold_case(right).into_owned());
        self.verdicts.get(&parts).copied().unwrap_or_else(|| {
            *self.joined.entry(parts).or_default() += 1;
            Hyphen::Breaking
        })
    }

    /// Weighs the joined words against the document's `tokens`. Returns whether one should not have been.
    pub fn reconsider(&mut self, tokens: &[u32], types: &TypeTable) -> bool {
        if self.joined.is_empty() {
            return false;
        }
        let mut type_counts: HashMap<u32, u32> = HashMap::default();
        for &type_id in tokens {
            *type_counts.entry(type_id).or_default() += 1;
        }
        let mut spellings: HashMap<String, u32> = HashMap::default();
        for (type_id, count) in type_counts {
            *spellings.entry(fold_case(types.word(type_id)).replace(HYPHENS, "-")).or_default() +=
                count;
        }
        let is_attached = |type_id: u32| !types.flags(type_id).space_before();
        for row in tokens.windows(3) {
            if is_attached(row[1])
                && is_attached(row[2])
                && types.word(row[1]).strip_prefix(HYPHENS) == Some("")
            {
                let compound = format!("{}-{}", types.word(row[0]), types.word(row[2]));
                *spellings.entry(fold_case(&compound).into_owned()).or_default() += 1;
            }
        }
        let count = |spelling: String| spellings.get(&spelling).copied().unwrap_or(0);
        for ((left, right), breaks) in self.joined.drain() {
            let whole = count(format!("{left}{right}")).saturating_sub(breaks);
            if count(format!("{left}-{right}")) > whole {
                self.verdicts.insert((left, right), Hyphen::Compound);
            } else if whole == 0 && left.len() > 2 && CONJUNCTIONS.contains(&right.as_str()) {
                self.verdicts.insert((left, right), Hyphen::Suspended);
            }
        }
        !self.verdicts.is_empty()
    }
}

/// The hyphen, its typographic twin, and the double one of Fraktur.
pub(super) const HYPHENS: [char; 3] = ['-', '\u{2010}', '\u{2E17}'];
