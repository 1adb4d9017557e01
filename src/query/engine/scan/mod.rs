//! Tests many tokens at once, as bits or bytes, before any automaton visits a single token.

pub(crate) mod masks;
pub(crate) mod prefilter;
pub(crate) mod scanner;
pub(crate) mod token_bytes;
