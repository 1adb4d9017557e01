//! Writes to an index, and reads it back.
