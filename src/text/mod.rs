//! The rules of written language. They need no file and no index, and every format shares them.
//!
//! Untagged text passes through them in this order:
//!
//! 1. [`mending`] joins the words that line ends break, and asks [`hyphens`] about each hyphen.
//! 2. [`sentences`] splits a paragraph, with the help of [`abbreviations`].
//! 3. [`words`] splits a sentence into tokens, by the elision rules of its [`language`].
//! 4. [`spelling`] gives each token the form that is stored.
//!
//! [`fold`] compares words without case or accents, and [`clitics`] splits them as the BNC does.

pub(crate) mod abbreviations;
pub(crate) mod clitics;
pub(crate) mod fold;
pub(crate) mod hyphens;
pub(crate) mod language;
pub(crate) mod mending;
pub(crate) mod months;
pub(crate) mod sentences;
pub(crate) mod spelling;
pub(crate) mod words;
