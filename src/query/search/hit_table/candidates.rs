//! Finds the places in a changed text that read like saved lines.

use std::ops::Range;

use memchr::memmem;

use super::context::Wording;
use super::text_letters::{TextLetters, distinctive_length, searcher};
use crate::corpus::{Interner, Span};
use crate::error::Result;
use crate::support::monitor::Monitor;

/// A line whose intact side occurs more often than this is too common to be found by that side.
const MOST_HALF_MATCHES: usize = 32;
/// An edited side is compared by its runs of this many bytes.
const GRAM: usize = 4;
/// The bytes beside a match that tell it from another occurrence of the same word.
const NEIGHBOURHOOD: usize = 8;

/// The places that read like one saved line.
#[derive(Clone, Default)]
pub(super) struct Candidates {
    /// In order, and counted from the text's start.
    pub spans: Vec<Span>,
    /// Whether so much wording agrees that it would hardly do so by chance.
    pub is_distinctive: bool,
    /// Whether only one side is intact.
    pub is_edited: bool,
}

/// Returns the candidates of each line, which is given as its readings. Both sides of a place must
/// agree, or one must and the other have survived an edit. A place of the second kind is sought even where
/// there is one of the first: that may be only a copy of a line which was itself edited.
pub(super) fn find(
    text: &TextLetters<'_>,
    lines: &[Vec<Wording>],
    monitor: &Monitor,
) -> Result<Vec<Candidates>> {
    let enough = distinctive_length(text.letters.len() as u64);
    let mut found = vec![Candidates::default(); lines.len()];
    let readings: Vec<(usize, &Wording)> = (lines.iter().enumerate())
        .flat_map(|(line, readings)| readings.iter().map(move |reading| (line, reading)))
        .collect();

    let patterns: Vec<String> = readings.iter().map(|(_, reading)| reading.whole()).collect();
    for hit in searcher(&patterns)?.find_overlapping_iter(&text.letters) {
        monitor.check()?;
        let (line, reading) = readings[hit.pattern().as_usize()];
        let bytes = hit.start() + reading.left.len()..hit.end() - reading.right.len();
        found[line].add(text.spans(bytes, &reading.spelling), hit.len() >= enough);
    }

    let has_intact_place =
        Vec::from_iter(found.iter().map(|candidates| !candidates.spans.is_empty()));
    // Lines may share a half, and it is sought once for them all.
    let mut patterns = Interner::default();
    let mut halves = Vec::new();
    for &(line, reading) in &readings {
        let Wording { left, matched, right, .. } = reading;
        for (is_left_intact, half) in [(true, [left, matched]), (false, [matched, right])] {
            let half = format!("{}{}", half[0], half[1]);
            if 2 * half.len() >= enough && !left.is_empty() && !right.is_empty() {
                halves.push((line, reading, is_left_intact, patterns.intern(&half)));
            }
        }
    }
    let patterns =
        Vec::from_iter((0..patterns.len() as u32).map(|half| patterns.get(half).to_owned()));
    let mut occurrences = vec![Vec::new(); patterns.len()];
    for hit in searcher(&patterns)?.find_overlapping_iter(&text.letters) {
        monitor.check()?;
        let starts = &mut occurrences[hit.pattern().as_usize()];
        if starts.len() <= MOST_HALF_MATCHES {
            starts.push(hit.start());
        }
    }
    let mut half_matches = vec![0; lines.len()];
    for &(line, _, _, half) in &halves {
        half_matches[line] += occurrences[half as usize].len();
    }
    // Places that are not to be trusted alone, but that cast doubt on any other.
    let mut rivals = vec![Vec::new(); lines.len()];
    for (line, reading, is_left_intact, half) in halves {
        monitor.check()?;
        if half_matches[line] > MOST_HALF_MATCHES {
            continue;
        }
        for &start in &occurrences[half as usize] {
            let (start, edited) = match is_left_intact {
                true => (start + reading.left.len(), &reading.right),
                false => (start, &reading.left),
            };
            let bytes = start..start + reading.matched.len();
            let side = EditedSide::new(text, bytes.clone(), reading, is_left_intact);
            let (spans, is_kept) = (text.spans(bytes, &reading.spelling), side.is_mostly_kept());
            if has_intact_place[line] {
                rivals[line].extend(spans.into_iter().filter(|_| is_kept));
            } else if is_kept && !side.may_have_swapped_the_hit() {
                found[line].add(spans, patterns[half as usize].len() + edited.len() / 2 >= enough);
                found[line].is_edited = true;
            } else {
                rivals[line].extend(spans);
            }
        }
    }
    for (candidates, rivals) in found.iter_mut().zip(rivals) {
        if !candidates.spans.is_empty() {
            candidates.spans.extend(rivals);
        }
        candidates.spans.sort();
        candidates.spans.dedup();
    }
    Ok(found)
}

impl Candidates {
    fn add(&mut self, spans: Vec<Span>, is_distinctive: bool) {
        self.is_distinctive |= is_distinctive && !spans.is_empty();
        self.spans.extend(spans);
    }
}

/// The side of a match that is not intact, as it was saved and as it is. Everything is read outwards
/// from the hit, so that one test serves both sides.
struct EditedSide {
    matched: Vec<u8>,
    saved: Vec<u8>,
    present: Vec<u8>,
}

impl EditedSide {
    /// The match is at `bytes` of the text's letters.
    fn new(
        text: &TextLetters<'_>,
        bytes: Range<usize>,
        reading: &Wording,
        is_right: bool,
    ) -> EditedSide {
        let letters = text.letters.as_bytes();
        let (saved, present) = match is_right {
            true => (&reading.right, &letters[bytes.end..]),
            false => (&reading.left, &letters[..bytes.start]),
        };
        let reach = 2 * saved.len() + NEIGHBOURHOOD;
        let outwards = |bytes: &[u8], most: usize| -> Vec<u8> {
            match is_right {
                true => bytes.iter().take(most).copied().collect(),
                false => bytes.iter().rev().take(most).copied().collect(),
            }
        };
        EditedSide {
            matched: outwards(reading.matched.as_bytes(), usize::MAX),
            saved: outwards(saved.as_bytes(), reach),
            present: outwards(present, reach),
        }
    }

    fn is_mostly_kept(&self) -> bool {
        let grams = self.saved.windows(GRAM);
        let kept = grams.clone().filter(|gram| memmem::find(&self.present, gram).is_some()).count();
        kept > 0 && 2 * kept >= grams.len()
    }

    /// Whether the edit may have removed the hit itself, or added its twin.
    ///
    /// If *The storm broke.* is deleted from before *The rain fell*, the first *The* seems to have kept
    /// its left side and most of its right. But its saved right side holds *The rain*, so the *The*
    /// that is there now is that other one.
    fn may_have_swapped_the_hit(&self) -> bool {
        let EditedSide { matched, saved, present } = self;
        let holds_twin = |side: &[u8], other: &[u8]| {
            let twin = matched.iter().chain(other.iter().take(NEIGHBOURHOOD));
            // The twin may be cut off by the side's end, but must show some of its neighbourhood.
            let starts =
                usize::from(matched.is_empty())..side.len().saturating_sub(matched.len() + 1);
            starts
                .into_iter()
                .any(|start| side[start..].iter().zip(twin.clone()).all(|(a, b)| a == b))
        };
        holds_twin(saved, present) || holds_twin(present, saved)
    }
}
