//! What a caller asks for, before it meets an index.

use super::Window;

/// Which matches count as hits, where several overlap.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Strategy {
    /// The shortest match from each start; of those with one end, the earliest.
    #[default]
    Standard,
    /// The shortest match from each start, less any that contains another.
    Shortest,
    /// The longest match from each start, less any that lies inside another.
    Longest,
    /// Every distinct span.
    All,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Syntax {
    Cql,
    Simple,
}

/// Whether a C5 tag also finds the pairs of tags that it is part of.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Ambiguity {
    #[default]
    Exact,
    First,
    Any,
}

/// A choice of hits. [`Index::search`](crate::Index::search) reads it, and reports its errors.
#[derive(Clone, Debug, Default)]
pub struct Query {
    pub(crate) text: Option<String>,
    pub(crate) syntax: Option<Syntax>,
    /// Attributes of one token, each with a value that may have wildcards.
    pub(crate) token: Vec<(String, String)>,
    pub(crate) ambiguity: Ambiguity,
    pub(crate) strategy: Strategy,
    pub(crate) conditions: Vec<String>,
    pub(crate) under: Vec<String>,
    pub(crate) without: Vec<String>,
    /// Whether punctuation counts where no query names the tokens.
    pub(crate) has_punctuation: bool,
    /// Takes the tokens around the hits in their place.
    pub(crate) around: Option<Window>,
    /// Takes the n-grams that hold the hits in their place.
    pub(crate) ngram: Option<u32>,
    /// Keeps the hits that are just these tokens, in CQL.
    pub(crate) matching: Option<String>,
}

impl Query {
    /// A query in CQL, such as `[c5="AJ0"] [hw="plan"]`.
    pub fn cql(text: impl Into<String>) -> Query {
        Query { text: Some(text.into()), syntax: Some(Syntax::Cql), ..Query::default() }
    }

    /// A query in the simple syntax, such as `_AJ0 {plan}`.
    pub fn simple(text: impl Into<String>) -> Query {
        Query { text: Some(text.into()), syntax: Some(Syntax::Simple), ..Query::default() }
    }

    /// Every word, for a frequency list of the whole corpus or of a part. This is the default.
    pub fn every_word() -> Query {
        Query::default()
    }

    /// Searches only where a condition on metadata holds, written as for `--where`.
    #[must_use]
    pub fn filter(mut self, condition: impl Into<String>) -> Query {
        self.conditions.push(condition.into());
        self
    }

    /// Searches only divisions with a heading that holds a hit of `heading`, in either syntax.
    #[must_use]
    pub fn under(mut self, heading: impl Into<String>) -> Query {
        self.under.push(heading.into());
        self
    }

    /// Leaves an element, such as `note`, out of the hits and of the words searched.
    #[must_use]
    pub fn without(mut self, element: impl Into<String>) -> Query {
        self.without.push(element.into());
        self
    }

    /// Sets which of several overlapping matches count.
    #[must_use]
    pub fn strategy(self, strategy: Strategy) -> Query {
        Query { strategy, ..self }
    }

    /// Whether it asks for some tokens and not for all.
    pub(crate) fn names_tokens(&self) -> bool {
        self.text.is_some() || !self.token.is_empty() || self.matching.is_some()
    }
}
