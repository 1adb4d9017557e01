//! A pattern as an automaton, and the three machines that run it.

pub(crate) mod bit_dfa;
pub(crate) mod lazy_dfa;
pub(crate) mod pike_vm;
pub(crate) mod program;
pub(crate) mod runs;
