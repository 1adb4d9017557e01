//! Tests of the program as a user runs it.

mod asking;
mod compatibility;
#[cfg(unix)]
mod crashes;
mod editions;
mod export;
mod indexing;
mod statistics;
mod tables;
mod workdir;
