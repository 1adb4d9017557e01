//! What a user should know beside a result, so as not to misread it.

pub(crate) mod fairness;
pub(crate) mod keywords;

use super::Summary;
use crate::analysis::Criteria;
use crate::error::{Error, Result};
use crate::index::{Index, NamedAttribute};
use crate::note::{Note, NoteCode};
use crate::output::grouped;
use crate::query::resolve::diagnose::attribute_noun;
use crate::query::{Ambiguity, Field, Query, Search, Test, ValuePattern, total_count};

impl Search<'_> {
    /// What one should know so as not to misread the hits: how the query was read, what it cannot
    /// find, and why it has no hits if it has none. These are the notes that a concordance gives.
    /// It counts the hits, and fails if that does.
    pub fn notes(&self) -> Result<Vec<Note>> {
        Ok(with_reasons(Summary::default(), self, self.count()?)?.notes)
    }
}

/// Adds the notes on how the query was read, on what it cannot find, and on why it has no hits.
pub(super) fn with_reasons(summary: Summary, search: &Search<'_>, hits: u64) -> Result<Summary> {
    let mut summary = summary
        .noting(search.reading_notes().to_vec())
        .noting(search.on_likely_mistakes()?)
        .noting(search.on_other_syntaxes())
        .noting(search.on_strategy()?)
        .noting(on_tag_or_class(search)?)
        .noting(on_ambiguity(search)?);
    if summary.answer.is_none() {
        let slots = search
            .slots()
            .into_iter()
            .map(|(cql, slot)| serde_json::json!({ "cql": cql, "slot": slot }));
        summary = summary.fact("slots", Vec::from_iter(slots)).fact("keys", search.code_names());
    }
    let is_said = summary.has_note(NoteCode::RandomSample);
    if summary.answer.is_none() && search.is_thinned() && !is_said {
        summary = summary.noting([Note::new(
            NoteCode::Thinned,
            "the hits are thinned, so counts and rates are of those that were kept",
        )]);
    }
    if summary.answer.is_none() {
        summary = summary.noting(on_missing_values(search.index(), &search.attributes())?);
        summary = summary.noting(search.on_rate_within()?);
    }
    let is_explained =
        summary.has_note(NoteCode::StrategyDropsHits) || summary.has_note(NoteCode::OtherSyntax);
    if hits == 0 && search.query().names_tokens() && !is_explained {
        summary = summary.noting(search.why_no_hits()?);
    }
    // A query with a single test that has hits cannot have a test that fits nothing.
    let has_one_test = matches!(search.only_test(), Some(Test::Value { pattern, .. }) if !pattern.source.contains('|'));
    if !has_one_test && !summary.has_note(NoteCode::NoSuchToken) {
        summary = summary.noting(search.on_unfit_tests()?);
    }
    Ok(summary)
}

/// BNCweb calls the C5 tag `pos`.
fn on_tag_or_class(search: &Search<'_>) -> Result<Option<Note>> {
    if !search.also_fits_c5 {
        return Ok(None);
    }
    let by_tag =
        search.index().search(&Query { prefers_c5: true, ..search.query().clone() })?.count()?;
    Ok(Some(Note::new(
        NoteCode::ClassOrTag,
        format!(
            "`pos` is read as the word class. Its value fits C5 tags too: with `c5` in its place, the count is {}",
            grouped(by_tag)
        ),
    )))
}

/// What a list by these criteria does not tell.
pub(super) fn on_counting(search: &Search<'_>, criteria: &Criteria) -> Option<Note> {
    let Criteria::Fields(fields) = criteria else { return None };
    if search.has_events()
        && fields.iter().any(|field| matches!(field, Field::Tokens { slot: None, .. }))
    {
        return Some(Note::new(
            NoteCode::EventHasNoWord,
            "an event has no word. Count by its attribute or by a slot, as in the option `by=vocal.desc` or the option `by=R1.word`",
        ));
    }
    let has_key = fields.iter().any(|field| matches!(field, Field::Key(_)));
    has_key.then(|| Note::new(NoteCode::RatesOverAllWords, "rates are over all the words searched. The operation `distribution` gives each value's rate over its own words"))
}

fn on_ambiguity(search: &Search<'_>) -> Result<Option<Note>> {
    let query = search.query();
    if query.ambiguity != Ambiguity::Exact || query.c5.is_empty() || query.sample.is_some() {
        return Ok(None);
    }
    let any = search.index().search(&Query { ambiguity: Ambiguity::Any, ..query.clone() })?;
    let more = any.count()?.saturating_sub(search.count()?);
    Ok((more > 0).then(|| {
        Note::new(
            NoteCode::AmbiguityTags,
            format!("the option `ambiguous=any` would give {} more hits", grouped(more)),
        )
    }))
}

/// Where tagged and untagged texts are mixed, a rate is over words that could never be hits.
pub(super) fn on_missing_values(
    index: &Index,
    attributes: &[impl AsRef<str>],
) -> Result<Vec<Note>> {
    // The BNC itself has a few empty tokens, which are not worth a note.
    const NEGLIGIBLE_SHARE: u64 = 100;
    let mut notes = Vec::new();
    for name in attributes {
        let NamedAttribute { name, column, .. } = index.attribute_named(name.as_ref().trim())?;
        let lacks =
            Test::value(&column, ValuePattern::new("", false, false).map_err(Error::Invalid)?);
        let (missing, all) = (total_count(index, &lacks)?, index.stored_token_count());
        if missing * NEGLIGIBLE_SHARE > all {
            let (missing, all) = (grouped(missing), grouped(all));
            let message = format!("{missing} of the index's {all} tokens have no `{name}`");
            let noun = attribute_noun(&column, &name);
            let plain = format!("{missing} of the corpus's {all} tokens have no {noun}");
            notes.push(Note::new(NoteCode::MissingValues, message).plainly(plain));
        }
    }
    Ok(notes)
}
