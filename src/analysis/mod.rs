//! From hits to tables. `docs/statistics.md` gives every formula.

mod cells;
mod collocates;
mod count;
mod criteria;
mod cross_table;
mod dispersion;
mod distribution;
mod diversity;
mod examples;
pub(crate) mod freq;
mod groups;
pub(crate) mod info;
mod keys;
mod keywords;
pub(crate) mod measures;
mod ngrams;
mod numbering;
mod packed_counts;
mod partition;
mod profile;
pub(crate) mod relations;

mod chi_squared;
mod speakers;
mod spread;
pub(crate) mod tagging;

pub(crate) use cells::{TableCell, WantedCells};
pub(crate) use chi_squared::ChiSquared;
pub use collocates::Collocate;
pub(crate) use collocates::{CollocateCounts, CollocateOptions, Neighbours};
pub(crate) use count::QueryCounts;
pub(crate) use criteria::Criteria;
pub(crate) use cross_table::{Axis, CrossTable};
pub(crate) use dispersion::strips;
pub(crate) use distribution::Share;
pub(crate) use diversity::{StretchSizes, ratio};
pub use freq::Frequency;
pub(crate) use freq::FrequencyList;
pub(crate) use groups::Grouping;
pub(crate) use info::survey;
pub(crate) use keywords::{Keyword, Keywords};
pub(crate) use ngrams::{NgramChoice, Ngrams};
pub(crate) use partition::Partition;
pub(crate) use profile::profiles;
pub(crate) use speakers::speakers;
pub(crate) use spread::Spreads;
