//! Statistics of grammatical relations: word sketches, and the thesaurus.
//!
//! Both rest on *triples*. A triple is a head word, a relation and a dependent word, with the number
//! of edges that join them, and a *word* is a lemma with its word class.

mod sketch;
mod storing;
mod thesaurus;
mod totals;
mod triples;
mod words;

pub(crate) use sketch::{Collocation, CollocationKey};
pub(crate) use totals::{RelationCounts, Totals};
pub(crate) use words::Word;
