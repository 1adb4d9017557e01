//! What the targets in `fuzz/` call. Each panics where it finds a fault.

use crate::query::{Syntax, round_trip};

/// Reads a file as `bncx index` does, and as `bncx check` does.
pub fn readers(file: &[u8]) {
    crate::read::soundness::assert_read_soundly(file);
}

/// Parses, compiles and prints a query in CQL.
pub fn cql(query: &str) {
    round_trip::assert_prints_as_itself(query, Syntax::Cql);
}

/// Parses, compiles and prints a query in the simple syntax.
pub fn simple(query: &str) {
    round_trip::assert_prints_as_itself(query, Syntax::Simple);
}
