//! Remembers what a token's bytes in a file came to, so that each distinct token is parsed once.
//!
//! A lookup is mostly a wait for memory. So making a [`Key`] starts to fetch its slot, and a caller
//! that makes several before it asks for any waits for them all at once.

use std::hash::{BuildHasher, Hasher};

use foldhash::fast::RandomState;

use crate::support::simd::prefetch_at;

const UNKNOWN: u32 = u32::MAX;
/// A key has its length in the top byte of its second word, or else this.
const LONG: u64 = 0xFF << 56;

#[derive(Clone, Copy, Default)]
pub(crate) struct Key<'a> {
    /// Its bytes are these two, one after the other.
    parts: [&'a str; 2],
    /// Up to 15 bytes themselves; or the hash and the length of more.
    words: [u64; 2],
    hash: usize,
}

#[derive(Clone, Copy)]
struct Slot {
    words: [u64; 2],
    /// Where a long key's bytes are.
    start: usize,
    /// Without and with a space. A slot with neither is free.
    values: [u32; 2],
}

const FREE: Slot = Slot { words: [0; 2], start: 0, values: [UNKNOWN; 2] };

/// An open-addressed table, at most half full.
pub(crate) struct TypeCache {
    /// All else that the meaning of the bytes hangs on, such as the names of their columns.
    context: String,
    slots: Vec<Slot>,
    count: usize,
    long_keys: Vec<u8>,
    hasher: RandomState,
}

impl Default for TypeCache {
    fn default() -> TypeCache {
        let (context, long_keys, hasher) = Default::default();
        TypeCache { context, slots: vec![FREE; 256], count: 0, long_keys, hasher }
    }
}

impl TypeCache {
    /// Forgets all, unless it was learnt in this context.
    pub fn enter(&mut self, context: String) {
        if self.context != context {
            *self = TypeCache { context, ..TypeCache::default() };
        }
    }

    #[inline]
    pub fn key<'a>(&self, parts: [&'a str; 2]) -> Key<'a> {
        let short = if parts[1].is_empty() { packed(parts[0].as_bytes()) } else { None };
        let words = short.unwrap_or_else(|| {
            let mut hasher = self.hasher.build_hasher();
            parts.iter().for_each(|part| hasher.write(part.as_bytes()));
            [hasher.finish(), LONG | (parts[0].len() + parts[1].len()) as u64]
        });
        let hash = self.hash(words);
        prefetch_at(&self.slots, hash & (self.slots.len() - 1));
        Key { parts, words, hash }
    }

    /// Starts to fetch the bytes that a long key will be compared with.
    #[inline]
    pub fn prefetch_bytes(&self, key: &Key<'_>) {
        let start = self.slots[key.hash & (self.slots.len() - 1)].start;
        prefetch_at(&self.long_keys, start);
        prefetch_at(&self.long_keys, start + key.parts[0].len() + key.parts[1].len());
    }

    #[inline]
    pub fn get_or_parse<E>(
        &mut self,
        key: &Key<'_>,
        is_spaced: bool,
        parse: impl FnOnce() -> Result<u32, E>,
    ) -> Result<u32, E> {
        let mut at = key.hash & (self.slots.len() - 1);
        while !self.holds(&self.slots[at], key) && self.slots[at].values != FREE.values {
            at = (at + 1) & (self.slots.len() - 1);
        }
        match self.slots[at].values[usize::from(is_spaced)] {
            UNKNOWN => parse().inspect(|&value| self.insert(at, key, is_spaced, value)),
            known => Ok(known),
        }
    }

    #[inline]
    fn hash(&self, [first, second]: [u64; 2]) -> usize {
        self.hasher.hash_one(u128::from(first) << 64 | u128::from(second)) as usize
    }

    #[inline]
    fn holds(&self, slot: &Slot, key: &Key<'_>) -> bool {
        let has_bytes = || {
            let [first, second] = key.parts.map(str::as_bytes);
            let rest = self.long_keys[slot.start..].strip_prefix(first);
            rest.is_some_and(|rest| second.is_empty() || rest.starts_with(second))
        };
        slot.words == key.words && (key.words[1] < LONG || has_bytes())
    }

    #[inline(never)]
    fn insert(&mut self, at: usize, key: &Key<'_>, is_spaced: bool, value: u32) {
        if self.slots[at].values == FREE.values {
            self.count += 1;
            self.slots[at] = Slot { words: key.words, start: self.long_keys.len(), ..FREE };
            if key.words[1] >= LONG {
                key.parts.iter().for_each(|part| self.long_keys.extend(part.as_bytes()));
            }
        }
        self.slots[at].values[usize::from(is_spaced)] = value;
        if 2 * self.count > self.slots.len() {
            self.grow();
        }
    }

    fn grow(&mut self) {
        let mut slots = vec![FREE; 2 * self.slots.len()];
        for slot in self.slots.iter().filter(|slot| slot.values != FREE.values) {
            let mut at = self.hash(slot.words) & (slots.len() - 1);
            while slots[at].values != FREE.values {
                at = (at + 1) & (slots.len() - 1);
            }
            slots[at] = *slot;
        }
        self.slots = slots;
    }
}

/// A key of up to 15 bytes as two numbers: its first and last bytes, which may overlap, and its length.
#[inline]
fn packed(key: &[u8]) -> Option<[u64; 2]> {
    let (first, last) =
        match (key.first_chunk().zip(key.last_chunk()), key.first_chunk().zip(key.last_chunk())) {
            _ if key.len() > 15 => return None,
            (Some((&first, &last)), _) => {
                (u64::from_le_bytes(first), u64::from_le_bytes(last) >> 8)
            }
            (_, Some((&first, &last))) => {
                (u32::from_le_bytes(first).into(), u32::from_le_bytes(last).into())
            }
            _ if key.is_empty() => (0, 0),
            _ => {
                (u32::from_le_bytes([key[0], key[key.len() / 2], key[key.len() - 1], 0]).into(), 0)
            }
        };
    Some([first, last | (key.len() as u64) << 56])
}

#[cfg(test)]
mod tests {
    use super::TypeCache;

    #[test]
    fn keys_that_differ_in_one_byte_or_in_length_are_each_parsed_once() {
        let key = |length, changed| {
            String::from_iter((0..length).map(|at| if at == changed { 'a' } else { '\0' }))
        };
        let keys = Vec::from_iter(
            (0..40).flat_map(|length| (0..=length).map(move |changed| key(length, changed))),
        );
        let mut cache = TypeCache::default();
        for is_known in [false, true] {
            for (number, (text, is_spaced)) in
                (0..).zip(keys.iter().flat_map(|text| [(text, false), (text, true)]))
            {
                let parse = || if is_known { Err(()) } else { Ok(number) };
                assert_eq!(
                    cache.get_or_parse(&cache.key([text, ""]), is_spaced, parse),
                    Ok(number)
                );
            }
        }
    }
}
