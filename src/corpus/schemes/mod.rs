//! Fixed vocabularies: the C5 tagset, the BNC's classification codes, and the roles of TEI's elements.

pub(crate) mod c5;
pub(crate) mod classification;
pub(crate) mod cwb;
pub(crate) mod elements;
