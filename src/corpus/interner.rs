//! Gives each distinct string a number, counting from 0.

use std::hash::{BuildHasher, Hasher};

use foldhash::fast::RandomState;
use hashbrown::HashTable;

#[derive(Default)]
pub(crate) struct Interner {
    text: String,
    ends: Vec<usize>,
    /// Holds each string's hash beside its number, so that growing reads no strings.
    table: HashTable<(u32, u32)>,
    hasher: RandomState,
}

impl Interner {
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    #[inline]
    pub fn get(&self, id: u32) -> &str {
        let id = id as usize;
        let start = if id == 0 { 0 } else { self.ends[id - 1] };
        &self.text[start..self.ends[id]]
    }

    pub fn find(&self, value: &str) -> Option<u32> {
        self.find_hashed(value, self.hash(value))
    }

    fn hash(&self, value: &str) -> u32 {
        let mut hasher = self.hasher.build_hasher();
        hasher.write(value.as_bytes());
        hasher.finish() as u32
    }

    fn find_hashed(&self, value: &str, hash: u32) -> Option<u32> {
        let same = |&(other, id): &(u32, u32)| other == hash && self.get(id) == value;
        self.table.find(spread(hash), same).map(|&(_, id)| id)
    }

    /// Numbers a string that will not come again, and so need not be found.
    pub fn push_unique(&mut self, value: &str) -> u32 {
        self.text.push_str(value);
        self.ends.push(self.text.len());
        self.ends.len() as u32 - 1
    }

    pub fn intern(&mut self, value: &str) -> u32 {
        let hash = self.hash(value);
        if let Some(id) = self.find_hashed(value, hash) {
            return id;
        }
        let id = self.push_unique(value);
        self.table.insert_unique(spread(hash), (hash, id), |&(hash, _)| spread(hash));
        id
    }
}

/// The table uses both ends of a 64-bit hash.
fn spread(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}
