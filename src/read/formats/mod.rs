//! The readers, one for each kind of corpus file, and the helpers that several of them share.

pub(crate) mod bnc;
pub(crate) mod bnc2014;
pub(crate) mod conllu;
pub(crate) mod lines;
pub(crate) mod tei;
pub(crate) mod text;
pub(crate) mod token;
pub(crate) mod type_cache;
pub(crate) mod vertical;
pub(crate) mod xml;
