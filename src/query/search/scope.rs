//! Turns a [`Scope`] into the subcorpus that it names. Choosing by headings takes a search of its own.

use super::Search;
use crate::corpus::ids::SegmentId;
use crate::corpus::{Span, several, span};
use crate::error::Result;
use crate::index::Index;
use crate::note::{Note, NoteCode};
use crate::query::keys::Key;
use crate::query::subcorpus::condition::Condition;
use crate::query::subcorpus::events;
use crate::query::{Query, Scope, Subcorpus, Syntax};
use crate::text::fold::near_spellings;

impl Scope {
    pub(super) fn elements_within(&self) -> Vec<&str> {
        self.within.iter().map(|element| element.trim()).collect()
    }
}

impl Subcorpus {
    /// The part that a query which names no tokens searches.
    pub fn of(index: &Index, scope: &Scope, notes: &mut Vec<Note>) -> Result<Subcorpus> {
        Subcorpus::searchable(index, &scope.elements_within())?
            .without(index, &scope.without, notes)?
            .narrowed(index, scope, None, notes)
    }

    /// Where all the conditions hold, or an alternative, under all the headings. Adds a note on each that fits nothing.
    pub fn narrowed(
        self,
        index: &Index,
        scope: &Scope,
        syntax: Option<Syntax>,
        notes: &mut Vec<Note>,
    ) -> Result<Subcorpus> {
        let mut fitting = |text: &String| {
            let condition = Condition::parse(index, text)?;
            let fitting = Subcorpus::from_spans(
                index.map_segments(|segment_id, _| condition.spans(index, segment_id))?,
            );
            let is_of_events = || match &condition.key {
                Key::Element { name, .. } => events::is_event(index, name),
                _ => Ok(false),
            };
            if fitting.is_empty() && !is_of_events()? {
                notes.push(nothing_fits(index, text, &condition.key)?);
            }
            Result::Ok(fitting)
        };
        let all = scope.conditions.iter().map(&mut fitting).collect::<Result<Vec<_>>>()?;
        let mut options = Vec::from_iter(all.into_iter().reduce(|both, next| both.and(&next)));
        options.extend(scope.alternatives.iter().map(fitting).collect::<Result<Vec<_>>>()?);
        let mut subcorpus =
            options.into_iter().reduce(Subcorpus::or).iter().fold(self, Subcorpus::and);
        if !scope.within.is_empty() {
            subcorpus = subcorpus.and(&Subcorpus::of_elements(index, &scope.within, notes)?);
        }
        for heading in &scope.under {
            // A query in the other syntax is common here, so `syntax` only settles a doubt.
            let syntax = syntax.filter(|_| !heading.contains(['"', '{']));
            let search = index.search(&Query {
                text: Some(heading.clone()),
                syntax,
                lists: scope.lists.clone(),
                ..Query::default()
            })?;
            notes.extend_from_slice(search.reading_notes());
            let divisions = Subcorpus::under(&search)?;
            if divisions.is_empty() {
                notes.push(Note::new(
                    NoteCode::NothingFits,
                    format!("no division has a heading with `{heading}`"),
                ));
            }
            subcorpus = subcorpus.and(&divisions);
        }
        Ok(subcorpus)
    }

    /// The divisions with a hit in a heading, and the entries with one in their headword.
    fn under(search: &Search<'_>) -> Result<Subcorpus> {
        let heads = search.heads()?;
        let spans = search.index().map_segments(|segment_id, segment| {
            let outline = segment.outline()?;
            let mut divs: Vec<usize> =
                heads[segment_id].iter().filter_map(|&head| outline.div_of_head(head)).collect();
            divs.sort_unstable();
            let mut spans =
                segment.asides()?.extent(&outline.divs, |div| divs.binary_search(&div).is_ok())?;
            spans.extend(entries_with_hits(search, segment_id)?);
            spans.sort_by_key(|span| span.start);
            span::join_overlaps(&mut spans);
            Ok(spans)
        });
        spans.map(Subcorpus::from_spans)
    }
}

/// The extent of each entry of a segment whose headword holds a hit.
fn entries_with_hits(search: &Search<'_>, segment_id: SegmentId) -> Result<Vec<Span>> {
    let segment = &search.index().segments()[segment_id];
    let entries = segment.entries()?;
    let texts = segment.texts()?;
    if entries.kinds.iter().all(|kind| kind.len() == 0) {
        return Ok(Vec::new());
    }
    let mut chosen = foldhash::HashSet::default();
    let mut hits = search.hits_in(segment_id)?;
    while let Some((text, spans)) = hits.next()? {
        // The first reading rules made no sections of entries.
        for &hit in spans.iter().filter(|hit| !hit.is_empty() && texts.rules(text) > 1) {
            let has_hit = |&entry: &Span| {
                entries.headwords(entry).iter().any(|headword| headword.contains(hit))
            };
            chosen.extend(entries.at(hit.start)?.filter(has_hit));
        }
    }
    let extents = entries
        .kinds
        .iter()
        .map(|kind| segment.asides()?.extent(kind, |entry| chosen.contains(&kind.span(entry))));
    Ok(extents.collect::<Result<Vec<_>>>()?.concat())
}

fn nothing_fits(index: &Index, condition: &str, key: &Key) -> Result<Note> {
    let units = index.map_segments(|segment_id, _| key.units(index, segment_id))?;
    let values: std::collections::BTreeSet<&str> =
        units.iter().flatten().flat_map(|unit| several::split(&unit.value)).collect();
    let wanted = condition.split_once('=').map_or("", |(_, value)| value);
    let mut shown = near_spellings(wanted, values.iter().map(|&value| (value, 0)));
    if shown.is_empty() {
        shown.extend(values.iter().filter(|value| !value.is_empty()).take(8));
    }
    Ok(Note::new(
        NoteCode::NothingFits,
        format!(
            "nothing fits `{condition}`. Values of {} include: {}",
            key.name(),
            shown.join(", ")
        ),
    ))
}
