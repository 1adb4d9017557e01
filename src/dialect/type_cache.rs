//! Remembers what a token's bytes in a file came to, so that each distinct token is parsed once.

use foldhash::HashMap;

use crate::corpus::Interner;
use crate::corpus::ids::TypeId;

/// For each key, what it is without and with a space.
pub(super) struct TypeCache<T = TypeId> {
    /// All else that the meaning of the bytes hangs on, such as the names of their columns.
    context: String,
    /// A short key lies in its slot, so finding it follows no pointer.
    short: HashMap<(u64, u64), [Option<T>; 2]>,
    long_keys: Interner,
    long: Vec<[Option<T>; 2]>,
}

impl<T> Default for TypeCache<T> {
    fn default() -> Self {
        let (context, short, long_keys, long) = Default::default();
        TypeCache { context, short, long_keys, long }
    }
}

impl<T: Copy> TypeCache<T> {
    /// Forgets all, unless it was learnt in this context.
    pub fn enter(&mut self, context: String) {
        if self.context != context {
            *self = TypeCache { context, ..TypeCache::default() };
        }
    }

    #[inline]
    pub fn get_or_parse<E>(
        &mut self,
        key: &str,
        is_spaced: bool,
        parse: impl FnOnce() -> Result<T, E>,
    ) -> Result<T, E> {
        let both = match packed(key.as_bytes()) {
            Some(short) => self.short.entry(short).or_insert([None; 2]),
            None => {
                let key = self.long_keys.intern(key) as usize;
                if key == self.long.len() {
                    self.long.push([None; 2]);
                }
                &mut self.long[key]
            }
        };
        match &mut both[usize::from(is_spaced)] {
            Some(known) => Ok(*known),
            unknown => Ok(*unknown.insert(parse()?)),
        }
    }
}

/// A key of up to 15 bytes as two numbers: its first and last bytes, which may overlap, and its length.
#[inline]
fn packed(key: &[u8]) -> Option<(u64, u64)> {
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
    Some((first, last | (key.len() as u64) << 56))
}

#[cfg(test)]
mod tests {
    #[test]
    fn each_byte_and_the_length_of_a_short_key_count() {
        let mut seen = std::collections::HashSet::new();
        for length in 0..=15 {
            for changed in 0..=length {
                let key = Vec::from_iter((0..length).map(|at| u8::from(at == changed)));
                assert!(seen.insert(super::packed(&key).unwrap()), "{key:?}");
            }
        }
    }
}
