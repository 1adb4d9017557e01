//! Remembers what a token's bytes in a file came to, so that each distinct token is parsed once.

use crate::corpus::Interner;
use crate::corpus::ids::TypeId;
use crate::markup::Parsed;

#[derive(Default)]
pub(super) struct TypeCache {
    /// All else that the meaning of the bytes hangs on, such as the names of their columns.
    context: String,
    keys: Interner,
    /// For each key, its type without and with a space.
    types: Vec<[Option<TypeId>; 2]>,
}

impl TypeCache {
    /// Forgets all, unless it was learnt in this context.
    pub fn enter(&mut self, context: String) {
        if self.context != context {
            *self = TypeCache { context, ..TypeCache::default() };
        }
    }

    #[inline]
    pub fn get_or_parse(
        &mut self,
        key: &str,
        is_spaced: bool,
        parse: impl FnOnce() -> Parsed<TypeId>,
    ) -> Parsed<TypeId> {
        let key = self.keys.intern(key) as usize;
        if key == self.types.len() {
            self.types.push([None; 2]);
        }
        match &mut self.types[key][usize::from(is_spaced)] {
            Some(known) => Ok(*known),
            unknown => Ok(*unknown.insert(parse()?)),
        }
    }
}
