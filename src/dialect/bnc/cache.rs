//! The fast path: markup that has been parsed once is afterwards known by its bytes.

use std::hash::BuildHasher;

use foldhash::fast::RandomState;

use super::key::{Key, WINDOW};
use crate::intrinsics::prefetch;

/// Pieces that are looked up together, so that their waits for memory overlap.
const BATCH: usize = 128;
const MOST_ENTRIES: usize = 1 << 22;

/// What a piece of markup is, with its number in the batch.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Meaning {
    Unknown,
    Token(u32),
    Start(u32),
}

impl Meaning {
    fn packed(self) -> Option<u32> {
        match self {
            Meaning::Unknown => None,
            Meaning::Token(id) => id.checked_mul(4).map(|id| id + 1),
            Meaning::Start(id) => id.checked_mul(4).map(|id| id + 2),
        }
    }

    #[inline]
    fn unpack(value: u32) -> Meaning {
        match value % 4 {
            1 => Meaning::Token(value / 4),
            2 => Meaning::Start(value / 4),
            _ => Meaning::Unknown,
        }
    }
}

/// Entries lie in the order in which they were met, which keeps the common ones together.
pub(in crate::dialect) struct Cache {
    /// An open-addressed table of places in `entries`. Entry 0 means nothing, and marks a gap.
    slots: Vec<u32>,
    entries: Vec<Key>,
    seeds: [u64; 8],
}

impl Default for Cache {
    fn default() -> Cache {
        let random = RandomState::default();
        Cache {
            slots: vec![0; 1024],
            entries: vec![Key::default()],
            seeds: std::array::from_fn(|at| random.hash_one(at)),
        }
    }
}

impl Cache {
    #[inline]
    fn home(&self, key: &Key) -> usize {
        key.hash(&self.seeds) as usize & (self.slots.len() - 1)
    }

    /// The slot that has `key`, or the gap where it would go.
    fn slot_of(&self, key: &Key) -> usize {
        let mut slot = self.home(key);
        while self.slots[slot] != 0
            && self.entries[self.slots[slot] as usize].value_for(key).is_none()
        {
            slot = (slot + 1) & (self.slots.len() - 1);
        }
        slot
    }

    /// What `markup` starts with, and its length.
    pub(super) fn get(&self, markup: &[u8]) -> (Meaning, usize) {
        let Some((key, length)) = markup.first_chunk().map(Key::read) else {
            return (Meaning::Unknown, 0);
        };
        let value = self.entries[self.slots[self.slot_of(&key)] as usize].value_for(&key);
        (Meaning::unpack(value.unwrap_or(0)), length)
    }

    /// Remembers the first `length` bytes of `markup`, if they are one piece. Returns whether it did.
    pub(super) fn insert(&mut self, markup: &[u8], length: usize, meaning: Meaning) -> bool {
        let piece = markup
            .first_chunk()
            .map(Key::read)
            .filter(|(key, taken)| key.is_whole() && *taken == length);
        let Some(((key, _), value)) =
            piece.zip(meaning.packed()).filter(|_| self.entries.len() < MOST_ENTRIES)
        else {
            return false;
        };
        let slot = self.slot_of(&key);
        self.slots[slot] = self.entries.len() as u32;
        self.entries.push(key.with_value(value));
        if 2 * self.entries.len() >= self.slots.len() {
            self.grow();
        }
        true
    }

    fn grow(&mut self) {
        self.slots = vec![0; 4 * self.slots.len()];
        // Aligned memory moves only by copying, so it grows as seldom as the slots do.
        self.entries.reserve_exact(self.slots.len() / 2 - self.entries.len());
        for (number, entry) in (0..).zip(&self.entries).skip(1) {
            let mut slot = self.home(&entry.with_value(0));
            while self.slots[slot] != 0 {
                slot = (slot + 1) & (self.slots.len() - 1);
            }
            self.slots[slot] = number;
        }
    }
}

/// The next pieces of a document, looked up before the reader comes to them.
///
/// It splits at each `<`, also inside a comment. That does no harm, as a piece is used only if
/// the reader arrives exactly at its start.
pub(super) struct Lookahead {
    keys: Box<[Key; BATCH]>,
    /// Where each piece starts, and where the last one ends.
    bounds: [usize; BATCH + 1],
    /// For each piece, in turn: its slot, its entry, and its packed meaning.
    found: [u32; BATCH],
    count: usize,
    next: usize,
}

impl Default for Lookahead {
    fn default() -> Lookahead {
        Lookahead {
            keys: Box::new([Key::default(); BATCH]),
            bounds: [0; BATCH + 1],
            found: [0; BATCH],
            count: 0,
            next: 0,
        }
    }
}

impl Lookahead {
    /// Appends the known tokens from `offset` on. Returns where they end, and what follows them
    /// with its length. It may not know a piece that the cache does.
    #[inline]
    pub fn read_tokens(
        &mut self,
        cache: &Cache,
        document: &[u8],
        mut offset: usize,
        tokens: &mut Vec<u32>,
    ) -> (usize, Meaning, usize) {
        loop {
            while self.next < self.count && self.bounds[self.next] < offset {
                self.next += 1;
            }
            if self.next == self.count {
                self.fill(cache, document, offset);
            }
            if self.count == 0 || self.bounds[self.next] != offset {
                return (offset, Meaning::Unknown, 0);
            }
            for piece in self.next..self.count {
                match Meaning::unpack(self.found[piece]) {
                    Meaning::Token(type_id) => tokens.push(type_id),
                    other => {
                        self.next = piece;
                        return (
                            self.bounds[piece],
                            other,
                            self.bounds[piece + 1] - self.bounds[piece],
                        );
                    }
                }
            }
            (self.next, offset) = (self.count, self.bounds[self.count]);
        }
    }

    #[inline(never)]
    fn fill(&mut self, cache: &Cache, document: &[u8], mut offset: usize) {
        let mut count = 0;
        while count < BATCH
            && let Some(window) = document[offset..].first_chunk::<WINDOW>()
        {
            let (key, length) = Key::read(window);
            let slot = cache.home(&key);
            prefetch(&cache.slots[slot]);
            (self.keys[count], self.bounds[count], self.found[count]) = (key, offset, slot as u32);
            (count, offset) = (count + 1, offset + length);
        }
        (self.bounds[count], self.count, self.next) = (offset, count, 0);
        for found in &mut self.found[..count] {
            *found = cache.slots[*found as usize];
            prefetch(&cache.entries[*found as usize]);
        }
        for (found, key) in self.found[..count].iter_mut().zip(self.keys.iter()) {
            *found = cache.entries[*found as usize].value_for(key).unwrap_or(0);
        }
    }
}
