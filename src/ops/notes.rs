//! What a user should know beside a result, so as not to misread it.

use super::{NoteKind, Summary};
use crate::error::Result;
use crate::index::{Index, Segment};
use crate::output::grouped;
use crate::query::{Ambiguity, Query, Search, frequency};

/// Adds the notes on how the query was read, on what it cannot find, and on why it has no hits.
pub(super) fn with_reasons(summary: Summary, search: &Search<'_>, hits: u64) -> Result<Summary> {
    let mut summary = summary
        .noting(NoteKind::Reading, search.notes().to_vec())
        .noting(NoteKind::Caution, on_ambiguity(search)?);
    if summary.answer.is_none() {
        summary = summary
            .noting(NoteKind::Caution, on_missing_values(search.index(), &search.attributes())?);
    }
    if hits == 0 && search.query().names_tokens() {
        summary = summary.noting(NoteKind::NothingFound, search.why_no_hits()?);
    }
    Ok(summary)
}

fn on_ambiguity(search: &Search<'_>) -> Result<Option<String>> {
    let query = search.query();
    if query.ambiguity != Ambiguity::Exact || query.c5.is_none() {
        return Ok(None);
    }
    let any = search.index().search(&Query { ambiguity: Ambiguity::Any, ..query.clone() })?;
    let more = any.count()?.saturating_sub(search.count()?);
    Ok((more > 0)
        .then(|| format!("the option `ambiguous=any` would give {} more hits", grouped(more))))
}

/// Where tagged and untagged texts are mixed, a rate is over words that could never be hits.
pub(super) fn on_missing_values(
    index: &Index,
    attributes: &[impl AsRef<str>],
) -> Result<Vec<String>> {
    // The BNC itself has a few empty tokens, which are not worth a note.
    const NEGLIGIBLE_SHARE: u64 = 100;
    let mut notes = Vec::new();
    for name in attributes {
        let name = index.attribute_named(name.as_ref())?;
        let count =
            |_, segment: &Segment| frequency(segment, &segment.attribute(name)?.types_with(&[0]));
        let (missing, all) =
            (index.map_segments(count)?.into_iter().sum::<u64>(), index.stored_token_count());
        if missing * NEGLIGIBLE_SHARE > all {
            notes.push(format!(
                "{} of the index's {} tokens have no `{name}`",
                grouped(missing),
                grouped(all)
            ));
        }
    }
    Ok(notes)
}
