//! From hits to tables. `docs/statistics.md` gives every formula.

mod collocates;
mod dispersion;
mod distribution;
mod frequency;
mod groups;
mod keywords;
pub(crate) mod measures;
mod ngrams;
mod survey;
pub(crate) mod tagging;

pub use collocates::Collocate;
pub(crate) use collocates::CollocateOptions;
pub(crate) use dispersion::{Dispersion, strips};
pub(crate) use distribution::{Share, distribution};
pub use frequency::Frequency;
pub(crate) use frequency::FrequencyList;
pub(crate) use groups::Grouping;
pub(crate) use keywords::{Keyword, Keywords};
pub(crate) use ngrams::Ngrams;
pub(crate) use survey::survey;
