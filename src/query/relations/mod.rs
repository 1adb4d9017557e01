//! Grammatical relations. A *relation* is a named edge from a head token to a dependent token.
//!
//! A text's edges come from its dependency trees if it has any, and otherwise from a *grammar* of
//! queries. Arrows, sketches and the thesaurus only ask an [`EdgeReader`] for them.
//!
//! | part | job |
//! | --- | --- |
//! | `source.rs` | decides where an index's edges come from, and reads them |
//! | `grammar.rs` | reads a grammar in Sketch Engine's file format; `english.grammar` is our own |
//! | `rule.rs` | compiles one of its queries to a position automaton |
//! | `finder.rs` | runs all the rules at once over a sentence |
//! | `stored.rs` | packs the edges that were found, for an index that stores them |

mod edge;
mod finder;
mod grammar;
mod rule;
mod source;
mod stored;

pub(crate) use edge::{Converse, Edge, RelationName};
pub(crate) use source::{EdgeReader, Near, Relations};
