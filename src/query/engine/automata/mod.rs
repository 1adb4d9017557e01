//! A pattern as an automaton, and the three machines that run it.
//!
//! `program.rs` compiles a pattern to the instructions of a nondeterministic automaton, by Thompson's
//! construction. The machines differ in what they can match, and in how fast they are:
//!
//! | machine | matches | cost |
//! | --- | --- | --- |
//! | `bit_dfa.rs` | small patterns, from every token of a text at once; it gives only the ends of matches | a few operations for 64 tokens |
//! | `lazy_dfa.rs` | patterns with no element tags, and no constraint that reads a label | a table look-up for each token |
//! | `pike_vm.rs` | every pattern | an operation for each token and partial match |
//!
//! `runs.rs` drives the last two from the starts that the prefilter found, and applies the strategy.

pub(crate) mod bit_dfa;
pub(crate) mod lazy_dfa;
pub(crate) mod pike_vm;
pub(crate) mod program;
pub(crate) mod runs;
