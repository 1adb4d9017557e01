//! Tests many tokens at once, before any automaton visits a single token. There are two ways.
//!
//! The *bit scan* (`scanner.rs`) makes a row for each test, with a bit for each token of a text
//! (`masks.rs`), and combines the rows in `automata/bit_dfa.rs`. It finds where matches end, which
//! is often the whole answer.
//!
//! The *prefilter* (`prefilter.rs`) makes a byte for each token of a window, with a bit for each
//! test (`token_bytes.rs`). It finds where a match may start, and the lazy DFA or the Pike VM then
//! decides. It serves the windows around a rare token, and the patterns that a bit scan cannot do.

pub(crate) mod masks;
pub(crate) mod prefilter;
pub(crate) mod scanner;
pub(crate) mod token_bytes;
