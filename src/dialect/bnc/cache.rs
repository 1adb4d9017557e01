//! The fast path: markup that has been parsed once is afterwards known by its bytes.

use std::hash::{BuildHasher, Hasher};

use foldhash::fast::RandomState;
use hashbrown::HashTable;
use memchr::memchr;

/// Maps a whole token element to its type, and any other start tag to its number in the batch.
#[derive(Default)]
pub(in crate::dialect) struct Cache {
    table: HashTable<Entry>,
    keys: Vec<u8>,
    hasher: RandomState,
}

struct Entry {
    start: u32,
    length: u32,
    id: u32,
}

impl Cache {
    pub fn get(&self, key: &[u8]) -> Option<u32> {
        let same =
            |entry: &Entry| &self.keys[entry.start as usize..][..entry.length as usize] == key;
        self.table.find(hash(&self.hasher, key), same).map(|entry| entry.id)
    }

    pub fn insert(&mut self, key: &[u8], id: u32) {
        let entry = Entry { start: self.keys.len() as u32, length: key.len() as u32, id };
        self.keys.extend_from_slice(key);
        let rehash =
            |e: &Entry| hash(&self.hasher, &self.keys[e.start as usize..][..e.length as usize]);
        self.table.insert_unique(hash(&self.hasher, key), entry, rehash);
    }

    /// Appends the known tokens that `markup` starts with, and returns their length in bytes.
    pub fn read_known_tokens(&self, markup: &[u8], tokens: &mut Vec<u32>) -> usize {
        let mut at = 0;
        while let Some(element) = plain_token(&markup[at..]) {
            let Some(type_id) = self.get(element) else { break };
            tokens.push(type_id);
            at += element.len();
        }
        at
    }
}

fn hash(state: &RandomState, key: &[u8]) -> u64 {
    let mut hasher = state.build_hasher();
    hasher.write(key);
    hasher.finish()
}

/// What `markup` starts with, if it looks like `<w …>text</w>` or `<c …>text</c>`.
pub(super) fn plain_token(markup: &[u8]) -> Option<&[u8]> {
    let [b'<', b'w' | b'c', b' ', rest @ ..] = markup else { return None };
    markup.get(..3 + memchr(b'<', rest)? + "</w>".len())
}
