//! What a caller asks for, before it meets an index.

use super::{Ambiguity, HitTable, RateBase, Step, Strategy, Syntax, Window, WordList};
use crate::error::{Error, Result};

/// A part of the corpus. The default is all of it.
#[derive(Clone, Debug, Default)]
pub struct Scope {
    pub(crate) conditions: Vec<String>,
    pub(crate) alternatives: Vec<String>,
    pub(crate) under: Vec<String>,
    pub(crate) without: Vec<String>,
    pub(crate) within: Vec<String>,
    /// The lists of the query that it belongs to, for the queries in `under`.
    pub(crate) lists: Vec<WordList>,
}

impl Scope {
    /// Only where a condition such as `type=NEWS` or `speaker.sex=female` holds.
    #[must_use]
    pub fn filter(mut self, condition: impl Into<String>) -> Scope {
        self.conditions.push(condition.into());
        self
    }

    /// Also where this condition holds, whatever the others say.
    #[must_use]
    pub fn or_filter(mut self, condition: impl Into<String>) -> Scope {
        self.alternatives.push(condition.into());
        self
    }

    /// Only divisions with a heading that holds a hit of `heading`, in either syntax.
    #[must_use]
    pub fn under(mut self, heading: impl Into<String>) -> Scope {
        self.under.push(heading.into());
        self
    }

    /// Without an element, such as `note`.
    #[must_use]
    pub fn without(mut self, element: impl Into<String>) -> Scope {
        self.without.push(element.into());
        self
    }

    /// Only inside an element, such as `head`. Given again, it means any of the elements.
    #[must_use]
    pub fn within(mut self, element: impl Into<String>) -> Scope {
        self.within.push(element.into());
        self
    }

    pub(crate) fn is_everything(&self) -> bool {
        self.conditions.is_empty()
            && self.alternatives.is_empty()
            && self.under.is_empty()
            && self.within.is_empty()
    }
}

/// A choice of hits. [`Index::search`](crate::Index::search) reads it, and reports its errors.
#[derive(Clone, Debug, Default)]
pub struct Query {
    pub(crate) text: Option<String>,
    pub(crate) syntax: Option<Syntax>,
    /// The values that one token may have, with wildcards. An empty list allows any value.
    pub(crate) hw: Vec<String>,
    pub(crate) word: Vec<String>,
    pub(crate) c5: Vec<String>,
    pub(crate) pos: Vec<String>,

    pub(crate) ambiguity: Ambiguity,
    pub(crate) strategy: Strategy,
    pub(crate) scope: Scope,
    pub(crate) lists: Vec<WordList>,
    pub(crate) per: RateBase,
    /// Whether punctuation counts where no query names the tokens.
    pub(crate) has_punctuation: bool,
    /// Takes the tokens around the hits in their place.
    pub(crate) around: Option<Window>,
    /// Takes the n-grams that hold the hits in their place.
    pub(crate) ngram: Option<u32>,
    /// Keeps the hits that are just these tokens, in CQL.
    pub(crate) matching: Option<String>,
    pub(crate) hits: Option<HitTable>,
    pub(crate) skips_lost: bool,
    pub(crate) per_text: Option<u64>,
    pub(crate) sample: Option<u64>,
    pub(crate) seed: u64,
    /// Further steps, which come after all the options above.
    pub(crate) then: Vec<Step>,
    /// Whether a value of `pos` that fits both kinds of tag is taken for the finer.
    pub(crate) prefers_c5: bool,
}

impl Query {
    /// A query in either syntax. Its form tells which, as it does on the command line.
    pub fn new(text: impl Into<String>) -> Query {
        Query { text: Some(text.into()), ..Query::default() }
    }

    /// A query in CQL, such as `[c5="AJ0"] [hw="plan"]`.
    pub fn cql(text: impl Into<String>) -> Query {
        Query { text: Some(text.into()), syntax: Some(Syntax::Cql), ..Query::default() }
    }

    /// A query in the simple syntax, such as `_AJ0 {plan}`.
    pub fn simple(text: impl Into<String>) -> Query {
        Query { text: Some(text.into()), syntax: Some(Syntax::Simple), ..Query::default() }
    }

    /// One token, by its headword: in any case, and with `*` and `?` as wildcards.
    pub fn headword(value: impl Into<String>) -> Query {
        Query { hw: vec![value.into()], ..Query::default() }
    }

    /// One token, by its C5 tag.
    pub fn c5(tag: impl Into<String>, ambiguity: Ambiguity) -> Query {
        Query { c5: vec![tag.into()], ambiguity, ..Query::default() }
    }

    /// Every word, for a frequency list of the whole corpus or of a part. This is the default.
    pub fn every_word() -> Query {
        Query::default()
    }

    /// Asks for one token that has any of these lemmas: in any case, and with `*` and `?` as
    /// wildcards. Start from [`Query::every_word`], since a token cannot be added to a query's text.
    #[must_use]
    pub fn with_headwords(self, values: impl IntoIterator<Item = impl Into<String>>) -> Query {
        Query { hw: strings(values), ..self }
    }

    /// As [`Query::with_headwords`], for word forms.
    #[must_use]
    pub fn with_words(self, values: impl IntoIterator<Item = impl Into<String>>) -> Query {
        Query { word: strings(values), ..self }
    }

    /// As [`Query::with_headwords`], for C5 tags.
    #[must_use]
    pub fn with_c5_tags(
        self,
        tags: impl IntoIterator<Item = impl Into<String>>,
        ambiguity: Ambiguity,
    ) -> Query {
        Query { c5: strings(tags), ambiguity, ..self }
    }

    /// As [`Query::with_headwords`], for word classes such as `SUBST`.
    #[must_use]
    pub fn with_word_classes(self, values: impl IntoIterator<Item = impl Into<String>>) -> Query {
        Query { pos: strings(values), ..self }
    }

    /// Searches this subcorpus, in place of any that was chosen before.
    #[must_use]
    pub fn scope(self, scope: Scope) -> Query {
        Query { scope, ..self }
    }

    /// Takes the tokens around the hits in their place, as collocates are counted.
    #[must_use]
    pub fn around(self, window: Window) -> Query {
        Query { around: Some(window), ..self }
    }

    /// Takes the n-grams of this length that hold the hits in their place.
    #[must_use]
    pub fn ngram(self, length: u32) -> Query {
        Query { ngram: Some(length), ..self }
    }

    /// Keeps the hits that are just this row of tokens, in CQL.
    #[must_use]
    pub fn matching(self, cql: impl Into<String>) -> Query {
        Query { matching: Some(cql.into()), ..self }
    }

    /// Adds a step after all others, as the option `then` writes it: `sample=100,1`, `slot=R1` or
    /// `keep=genre=news`, for example. It fails if `step` has no such form.
    pub fn then(mut self, step: &str) -> Result<Query> {
        let unreadable = |expected| Error::Invalid(format!("cannot read `{step}`: {expected}"));
        self.then.push(step.parse().map_err(unreadable)?);
        Ok(self)
    }

    /// Searches only where a condition on metadata holds, such as `type=NEWS`.
    #[must_use]
    pub fn filter(self, condition: impl Into<String>) -> Query {
        Query { scope: self.scope.filter(condition), ..self }
    }

    /// Searches also where this condition holds, whatever the others say.
    #[must_use]
    pub fn or_filter(self, condition: impl Into<String>) -> Query {
        Query { scope: self.scope.or_filter(condition), ..self }
    }

    /// Keeps only the hits that a saved concordance lists. Its other columns become keys.
    #[must_use]
    pub fn hits(self, table: HitTable) -> Query {
        Query { hits: Some(table), ..self }
    }

    /// Leaves out, with a note, the rows of [`Query::hits`] that have no sure place in the index.
    /// Without this they are an error.
    #[must_use]
    pub fn skip_lost(self) -> Query {
        Query { skips_lost: true, ..self }
    }

    /// Keeps the first `count` hits of each text.
    #[must_use]
    pub fn per_text(self, count: u64) -> Query {
        Query { per_text: Some(count), ..self }
    }

    /// Keeps `size` hits, drawn at random. One seed gives one sample.
    #[must_use]
    pub fn sample(self, size: u64, seed: u64) -> Query {
        Query { sample: Some(size), seed, ..self }
    }

    /// Searches only divisions with a heading that holds a hit of `heading`, in either syntax.
    #[must_use]
    pub fn under(self, heading: impl Into<String>) -> Query {
        Query { scope: self.scope.under(heading), ..self }
    }

    /// Leaves an element, such as `note`, out of the hits and of the words searched.
    #[must_use]
    pub fn without(self, element: impl Into<String>) -> Query {
        Query { scope: self.scope.without(element), ..self }
    }

    /// Searches only inside an element, such as `head`, and takes rates over its words.
    #[must_use]
    pub fn within(self, element: impl Into<String>) -> Query {
        Query { scope: self.scope.within(element), ..self }
    }

    /// Adds a list of values, which the query's text uses as `$NAME`.
    #[must_use]
    pub fn list(mut self, list: WordList) -> Query {
        self.lists.push(list);
        self
    }

    /// Sets what rates are taken over.
    #[must_use]
    pub fn per(self, per: RateBase) -> Query {
        Query { per, ..self }
    }

    /// Counts punctuation too, where the query names no tokens.
    #[must_use]
    pub fn with_punctuation(self) -> Query {
        Query { has_punctuation: true, ..self }
    }

    /// Sets which of several overlapping matches count.
    #[must_use]
    pub fn strategy(self, strategy: Strategy) -> Query {
        Query { strategy, ..self }
    }

    /// The attributes and values of the one token that it describes, if it does.
    pub(crate) fn token(&self) -> Vec<(&'static str, &[String])> {
        let values = [("hw", &self.hw), ("word", &self.word), ("c5", &self.c5), ("pos", &self.pos)];
        values
            .into_iter()
            .filter(|(_, values)| !values.is_empty())
            .map(|(name, values)| (name, &values[..]))
            .collect()
    }

    /// Whether it asks for some tokens and not for all.
    pub(crate) fn names_tokens(&self) -> bool {
        self.text.is_some()
            || !self.token().is_empty()
            || self.matching.is_some()
            || self.hits.is_some()
    }

    pub(super) fn without_steps(self) -> Query {
        Query {
            per_text: None,
            sample: None,
            around: None,
            ngram: None,
            matching: None,
            then: Vec::new(),
            ..self
        }
    }

    /// Whether it does anything to its hits once they are found.
    pub(crate) fn has_steps(&self) -> bool {
        !self.steps().is_empty()
    }

    /// What is done to the hits once they are found, in the order in which it is done.
    pub(crate) fn steps(&self) -> Vec<Step> {
        let own = [
            self.per_text.map(Step::PerText),
            self.around.map(Step::Around),
            self.ngram.map(Step::Ngram),
            self.matching.clone().map(Step::Match),
            self.sample.map(|size| Step::Sample { size, seed: self.seed }),
        ];
        own.into_iter().flatten().chain(self.then.iter().cloned()).collect()
    }
}

fn strings(values: impl IntoIterator<Item = impl Into<String>>) -> Vec<String> {
    values.into_iter().map(Into::into).collect()
}
