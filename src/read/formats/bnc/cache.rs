//! The BNC's fast path: markup that has been parsed once is afterwards known by its bytes.
//!
//! Only about one token in thirty of a batch is new. So the reader cuts the document into *pieces*,
//! each from one `<` to the next, and looks each piece up before it parses anything. Three types
//! share that work:
//!
//! - A [`Key`] is a piece copied into one cache line and padded with zeros, so that it can be hashed
//!   and compared without a branch. A following `</w>` or `</c>` counts as part of the piece.
//! - The [`Cache`] is a hash table from keys to what they mean in the batch: a token's type, or a
//!   start tag. Its slots are four bytes, and point into an array of keys.
//! - The [`Lookahead`] looks up the next 128 pieces in three passes: it hashes them all and
//!   prefetches their slots, reads the slots and prefetches their entries, and then compares the
//!   keys. The cache misses of one pass overlap, where a lookup at a time would wait for each.
//!
//! # Example
//!
//! ```text
//! <s n="1"><w c5="ITJ" hw="no" pos="INTERJ">no </w><w c5="ITJ" hw="no" pos="INTERJ">no </w></s>
//! ```
//!
//! With an empty cache, the lookahead reports all four pieces as unknown. The general parser reads
//! `<s n="1">`, which is then cached as `Start(0)`. The first `<w>` is parsed, becomes type 0, and is
//! cached as `Token(0)`. The lookahead's answer for the second `<w>` is out of date, so the reader
//! asks [`Cache::get`], finds `Token(0)`, and parses nothing. End tags are never cached: the reader
//! compares `</s>` with the open element. In any later batch of 128, the lookahead itself knows
//! this token, and its whole cost is one lookup and one push of the number 0.
//!
//! A piece of over 59 bytes does not fit a key, and is parsed each time.

use std::hash::BuildHasher;

use foldhash::fast::RandomState;

use super::key::{Key, WINDOW};
use crate::corpus::{Flags, TypeTable};
use crate::support::simd::prefetch;

/// Pieces that are looked up together, so that their waits for memory overlap.
const BATCH: usize = 128;
const MOST_ENTRIES: usize = 1 << 22;
/// The bits of a slot that hold an index into `entries`. The other bits hold part of that entry's
/// hash, so that most mismatches are seen without loading the entry.
const PLACE: u32 = MOST_ENTRIES as u32 - 1;

/// What a piece of markup is, with its number in the batch.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum CachedPiece {
    Unknown,
    Token(u32),
    Start(u32),
}

impl CachedPiece {
    fn packed(self) -> Option<u32> {
        match self {
            CachedPiece::Unknown => None,
            CachedPiece::Token(id) => id.checked_mul(4).map(|id| id + 1),
            CachedPiece::Start(id) => id.checked_mul(4).map(|id| id + 2),
        }
    }

    #[inline]
    fn unpack(value: u32) -> CachedPiece {
        match value % 4 {
            1 => CachedPiece::Token(value / 4),
            2 => CachedPiece::Start(value / 4),
            _ => CachedPiece::Unknown,
        }
    }
}

/// Entries lie in the order in which they were met, which keeps the common ones together.
pub(crate) struct Cache {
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
    fn home(&self, hash: u32) -> usize {
        hash as usize & (self.slots.len() - 1)
    }

    /// The slot that has `key`, or the gap where it would go.
    fn slot_of(&self, key: &Key, hash: u32) -> usize {
        let has_key = |slot: u32| {
            (slot ^ hash) & !PLACE == 0
                && self.entries[(slot & PLACE) as usize].value_for(key).is_some()
        };
        let mut at = self.home(hash);
        while self.slots[at] != 0 && !has_key(self.slots[at]) {
            at = (at + 1) & (self.slots.len() - 1);
        }
        at
    }

    /// What `markup` starts with, and its length.
    pub(crate) fn get(&self, markup: &[u8]) -> (CachedPiece, usize) {
        let Some((key, length)) = markup.first_chunk().map(Key::read) else {
            return (CachedPiece::Unknown, 0);
        };
        let slot = self.slots[self.slot_of(&key, key.hash(&self.seeds))];
        let value = self.entries[(slot & PLACE) as usize].value_for(&key);
        (CachedPiece::unpack(value.unwrap_or(0)), length)
    }

    /// Remembers the first `length` bytes of `markup`, if they are one piece. Returns whether it did.
    pub(crate) fn insert(&mut self, markup: &[u8], length: usize, meaning: CachedPiece) -> bool {
        let piece = markup
            .first_chunk()
            .map(Key::read)
            .filter(|(key, taken)| key.is_whole() && *taken == length);
        let Some(((key, _), value)) =
            piece.zip(meaning.packed()).filter(|_| self.entries.len() < MOST_ENTRIES)
        else {
            return false;
        };
        let hash = key.hash(&self.seeds);
        let slot = self.slot_of(&key, hash);
        self.slots[slot] = hash & !PLACE | self.entries.len() as u32;
        self.entries.push(key.with_value(value));
        if 2 * self.entries.len() >= self.slots.len() {
            self.grow();
        }
        true
    }

    /// The type of a token that the cache lacks, and that is the first `length` bytes of `markup`.
    #[inline]
    pub(crate) fn learn_token<'a>(
        &mut self,
        markup: &[u8],
        length: usize,
        types: &mut TypeTable,
        flags: Flags,
        values: impl Iterator<Item = (&'a str, &'a str)> + Clone,
    ) -> u32 {
        // A token that the cache cannot hold will be parsed again, so its type must be findable by
        // its values.
        let is_remembered = self.insert(markup, length, CachedPiece::Token(types.next_id()));
        if is_remembered { types.add(flags, values) } else { types.intern(flags, values) }
    }

    fn grow(&mut self) {
        self.slots = vec![0; 4 * self.slots.len()];
        // Aligned memory moves only by copying, so it grows as seldom as the slots do.
        self.entries.reserve_exact(self.slots.len() / 2 - self.entries.len());
        for (number, entry) in (0..).zip(&self.entries).skip(1) {
            let hash = entry.hash(&self.seeds);
            let mut slot = self.home(hash);
            while self.slots[slot] != 0 {
                slot = (slot + 1) & (self.slots.len() - 1);
            }
            self.slots[slot] = hash & !PLACE | number;
        }
    }
}

/// The next pieces of a document, looked up before the reader comes to them.
///
/// It splits at each `<`, also inside a comment. That does no harm, as a piece is used only if
/// the reader arrives exactly at its start.
pub(crate) struct Lookahead {
    keys: Box<[Key; BATCH]>,
    /// Where each piece starts, and where the last one ends.
    bounds: [usize; BATCH + 1],
    /// For each piece, in turn: its hash, its entry, and its packed meaning.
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
    ) -> (usize, CachedPiece, usize) {
        loop {
            while self.next < self.count && self.bounds[self.next] < offset {
                self.next += 1;
            }
            if self.next == self.count {
                self.fill(cache, document, offset);
            }
            if self.count == 0 || self.bounds[self.next] != offset {
                return (offset, CachedPiece::Unknown, 0);
            }
            for piece in self.next..self.count {
                match CachedPiece::unpack(self.found[piece]) {
                    CachedPiece::Token(type_id) => tokens.push(type_id),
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
    fn fill(&mut self, cache: &Cache, document: &[u8], offset: usize) {
        #[cfg(target_arch = "x86_64")]
        if is_x86_feature_detected!("avx2") && is_x86_feature_detected!("bmi1") {
            // SAFETY: the processor has the instructions that the function is compiled for.
            return unsafe { self.fill_with_avx2(cache, document, offset) };
        }
        self.fill_by(cache, document, offset, |window, key| {
            let length;
            (*key, length) = Key::read(window);
            (length, key.hash(&cache.seeds))
        });
    }

    #[cfg(target_arch = "x86_64")]
    #[target_feature(enable = "avx2,bmi1")]
    fn fill_with_avx2(&mut self, cache: &Cache, document: &[u8], offset: usize) {
        let seeds = cache.seeds;
        self.fill_by(cache, document, offset, |window, key| {
            Key::read_with_avx2(window, &seeds, key)
        });
    }

    /// `read` sets the key of the piece that a window starts with, and returns its length and hash.
    #[inline(always)]
    fn fill_by(
        &mut self,
        cache: &Cache,
        document: &[u8],
        mut offset: usize,
        read: impl Fn(&[u8; WINDOW], &mut Key) -> (usize, u32),
    ) {
        let slots = &cache.slots[..];
        let last_slot = slots.len() - 1;
        let keys = &mut *self.keys;
        let mut count = 0;
        while count < BATCH
            && let Some(window) = document[offset..].first_chunk::<WINDOW>()
        {
            let (length, hash) = read(window, &mut keys[count]);
            prefetch(&slots[hash as usize & last_slot]);
            (self.bounds[count], self.found[count]) = (offset, hash);
            (count, offset) = (count + 1, offset + length);
        }
        (self.bounds[count], self.count, self.next) = (offset, count, 0);

        for found in &mut self.found[..count] {
            // Only the key's home slot and the next are tried, to avoid a loop that would be
            // mispredicted. A key that lies further on is left for `Cache::get` to find.
            let home = *found as usize & last_slot;
            let [own, next] = [home, (home + 1) & last_slot].map(|at| slots[at]);
            *found =
                std::hint::select_unpredictable((own ^ *found) & !PLACE == 0, own, next) & PLACE;
            prefetch(&cache.entries[*found as usize]);
        }
        for (found, key) in self.found[..count].iter_mut().zip(self.keys.iter()) {
            *found = cache.entries[*found as usize].value_for(key).unwrap_or(0);
        }
    }
}
