//! A word in its context, as features. A change here or in `profile` needs a new model version.

use super::Tag;
use super::profile::{FAMILIAR, Profile};

pub(super) type Feature = u64;
pub(super) const MOST_FEATURES: usize = 38;
/// The last features are of spelling, which adds nothing to what is known of a familiar word.
const OF_SPELLING: usize = 8;

/// The tags so far, as numbers from 1. Zero is the sentence's edge.
#[derive(Default)]
struct History {
    previous: u32,
    before_that: u32,
    /// The tag before any adverbs, so that `has not yet been` looks like `has been`.
    before_adverbs: u32,
    /// The last verb, which tells a past tense from a participle, also after `and`.
    last_verb: u32,
}

impl History {
    fn push(&mut self, tag: Tag) {
        let number = u32::from(tag.number()) + 1;
        self.before_that = self.previous;
        self.previous = number;
        if !matches!(tag.name(), "AV0" | "XX0") {
            self.before_adverbs = number;
        }
        if tag.name().starts_with('V') {
            self.last_verb = number;
        }
    }
}

/// Tags a sentence from left to right. `choose` is asked about each word whose tag is in doubt.
pub(super) fn tag_greedily(
    sentence: &[&Profile],
    mut choose: impl FnMut(usize, &[Feature]) -> Tag,
) -> Vec<Tag> {
    let mut history = History::default();
    let tag = |at: usize| {
        let word = sentence[at];
        let count = MOST_FEATURES - if word.familiarity == FAMILIAR { OF_SPELLING } else { 0 };
        let tag =
            word.certain.unwrap_or_else(|| choose(at, &features(sentence, at, &history)[..count]));
        history.push(tag);
        tag
    };
    (0..sentence.len()).map(tag).collect()
}

fn features(sentence: &[&Profile], at: usize, history: &History) -> [Feature; MOST_FEATURES] {
    let edge = Profile { class: 1, commonest: u32::MAX, ..Profile::default() };
    let near = |offset| at.checked_add_signed(offset).and_then(|at| sentence.get(at).copied());
    let [left2, left, this, right, right2, right3] =
        [-2, -1, 0, 1, 2, 3].map(|offset| near(offset).unwrap_or(&edge));
    let &History { previous, before_that, before_adverbs, last_verb } = history;
    let templates = [
        // The word.
        [this.word, this.shape, 0],
        [this.class, 0, 0],
        [this.commonest, this.familiarity, 0],
        [this.class_in_any_case, this.shape, 0],
        // What came before.
        [previous, before_that, 0],
        [previous, this.word, 0],
        [previous, this.class, 0],
        [previous, this.shape, this.familiarity],
        [previous, before_that, this.commonest],
        [before_adverbs, this.suffixes[1], 0],
        [last_verb, before_adverbs, 0],
        [last_verb, this.class, 0],
        [left.word, 0, 0],
        [left.word, this.word, 0],
        [left.suffixes[2], 0, 0],
        [left2.word, previous, 0],
        // What comes after.
        [right.word, 0, 0],
        [right.word, this.word, 0],
        [right.suffixes[2], 0, 0],
        [right.class, 0, 0],
        [right.commonest, this.word, 0],
        [right.commonest, this.class, 0],
        [right2.word, 0, 0],
        [right2.class, 0, 0],
        [right.commonest, right2.commonest, right3.commonest],
        [right.commonest, right2.commonest, this.class],
        // Both sides.
        [previous, right.commonest, 0],
        [previous, right.commonest, this.class],
        [previous, right.word, 0],
        [left.shape, this.shape, right.shape],
        // Its spelling.
        [this.word, 0, 0],
        [this.prefixes[0], 0, 0],
        [this.prefixes[1], 0, 0],
        [this.suffixes[0], this.shape, 0],
        [this.suffixes[1], 0, 0],
        [this.suffixes[2], 0, 0],
        [this.suffixes[3], 0, 0],
        [this.stem_class, this.familiarity, 0],
    ];
    std::array::from_fn(|template| combine(template as u32, templates[template]))
}

fn combine(template: u32, [a, b, c]: [u32; 3]) -> Feature {
    let pair = |high: u32, low: u32| u64::from(high) << 32 | u64::from(low);
    let mixed = pair(a, b).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    let mixed = (mixed ^ mixed >> 29 ^ pair(template, c)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    mixed ^ mixed >> 32
}
