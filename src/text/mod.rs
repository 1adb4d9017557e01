//! Rules of written language, which need no file and no index: case, accents, words and clitics.

pub(crate) mod clitics;
pub(crate) mod fold;
pub(crate) mod language;
