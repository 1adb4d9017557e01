//! Makes a [`Search`]: reads the query, chooses the part, and thins the hits.

use std::sync::Arc;

use super::hit_table::SavedHits;
use super::steps::{BoundStep, row_of_tests};
use crate::error::{Error, Result};
use crate::index::{Index, TextAt};
use crate::note::{Note, NoteCode};
use crate::query::engine::Tuning;
use crate::query::relations::Relations;
use crate::query::subcorpus::condition::{Values, key_name};
use crate::query::subcorpus::events::{EventPart, is_event};
use crate::query::syntax::tree::{Expr, Node, Test, joined};
use crate::query::{Found, Order, Query, Scope, Search, Step, Subcorpus, resolve};
use crate::support::timed;
use crate::support::words::counted;

impl Index {
    /// Reads `query`, and checks it against this index.
    pub fn search(&self, query: &Query) -> Result<Search<'_>> {
        self.search_beside(query, None)
    }

    /// `sibling` is a search with the same scope, whose subcorpus need not be worked out again.
    fn search_beside(&self, query: &Query, sibling: Option<&Search<'_>>) -> Result<Search<'_>> {
        if query.around.is_some() && query.ngram.is_some() {
            return Err(Error::Invalid(
                "give the option `around` or the option `ngram`, not both".into(),
            ));
        }
        let resolve::Resolved { node, strategy, mut notes, also_fits_c5, attributes } =
            resolve::tree(self, query)?;
        let has_pattern = node.is_some();
        let node = node.map_or_else(|| every_token(self, query), Ok)?;
        log::debug!("query: {node}");
        let saved = query
            .hits
            .as_ref()
            .map(|table| table.bind(self, query.skips_lost, &mut notes))
            .transpose()?;
        let (scope, coded) = match &saved {
            Some(saved) => choose_by_codes(saved, &query.scope, &mut notes)
                .map(|(scope, hits)| (scope, Some(hits)))?,
            None => (query.scope.clone(), None),
        };
        let scope = Scope { lists: query.lists.clone(), ..scope };
        let sought = node.elements_sought();
        let streams = match sibling {
            Some(sibling) if sought.is_empty() => sibling.streams.clone(),
            _ => Subcorpus::searchable(self, &[sought, scope.elements_within()].concat())?,
        };
        let (unnarrowed, subcorpus) = match sibling {
            Some(sibling) if sibling.streams.has_the_spans_of(&streams) => {
                (sibling.unnarrowed.clone(), sibling.subcorpus.clone())
            }
            _ => {
                let unnarrowed = streams.clone().without(self, &scope.without, &mut notes)?;
                let subcorpus = timed("choose the subcorpus", || {
                    unnarrowed.clone().narrowed(self, &scope, query.syntax, &mut notes)
                })?;
                (unnarrowed, subcorpus)
            }
        };
        let relations = Relations::for_arrows(self, &node.arrow_names(), &mut notes)?;
        let events = events_sought(self, &node)?;
        let has_events = match saved.as_ref().filter(|_| !has_pattern) {
            Some(saved) => saved.hits.iter().any(|found| found.event.is_some()),
            None => {
                node.elements_listed().iter().any(|name| events.iter().any(|event| event == name))
            }
        };
        let mut search = Search {
            index: self,
            query: query.clone(),
            strategy: strategy.unwrap_or(query.strategy),
            node,
            has_own_hits: has_pattern || saved.is_none(),
            also_fits_c5,
            attributes,
            event_part: has_events.then(|| EventPart::new(self, &scope, &streams)).transpose()?,
            events,
            streams,
            unnarrowed,
            subcorpus,
            cut_after: None,
            saved: saved.map(Arc::new),
            listed: None,
            steps: Vec::new(),
            unthinned: None,
            sampled_from: None,
            notes,
            relations: relations.map(Arc::new),
            tuning: Tuning::default(),
        };
        search.find_cut()?;
        coded.into_iter().try_for_each(|hits| search.keep_only(hits))?;
        search.with_steps(&query.steps())
    }
}

/// The tree for a query that names no tokens. Those that will be kept narrow it from the start.
fn every_token(index: &Index, query: &Query) -> Result<Node> {
    let counted = if query.has_punctuation { Test::Any } else { Test::Punctuation.negated() };
    let wanted = query
        .matching
        .as_deref()
        .map(|row| row_of_tests(index, row))
        .transpose()?
        .unwrap_or_default();
    if wanted.len() != query.ngram.unwrap_or(1) as usize
        || query.around.is_some()
        || query.per_text.is_some()
    {
        return Ok(Node::pattern(Expr::token(counted)));
    }
    let token = |test: Test| Expr::token(Test::And(vec![test, counted.clone()]));
    Ok(Node::pattern(joined(wanted.into_iter().map(token).collect(), Expr::Sequence)))
}

/// The elements whose empty regions the tree lists, as its hits or beside them.
fn events_sought(index: &Index, node: &Node) -> Result<Vec<String>> {
    let mut events = Vec::new();
    match node {
        Node::Regions(element) if is_event(index, &element.name)? => {
            events.push(element.name.clone())
        }
        // Nothing lies within an event, so that need not be asked.
        Node::Related { other, relation, .. }
            if *relation != crate::query::syntax::tree::Relation::Within =>
        {
            events = events_sought(index, other)?
        }
        _ => {}
    }
    for source in node.sources() {
        events.extend(events_sought(index, source)?);
    }
    Ok(events)
}

/// The scope without its conditions on the table's own columns, and the hits for which those hold.
fn choose_by_codes(
    saved: &SavedHits,
    scope: &Scope,
    notes: &mut Vec<Note>,
) -> Result<(Scope, Vec<Found>)> {
    let mut rest = Scope { conditions: Vec::new(), ..scope.clone() };
    let mut rows: Vec<usize> = (0..saved.hits.len()).collect();
    for text in scope.conditions.iter().chain(&scope.alternatives) {
        let Some(column) = saved.column(key_name(text)?) else {
            rest.conditions.extend(scope.conditions.contains(text).then(|| text.clone()));
            continue;
        };
        let (name, codes) = (&saved.columns[column].name, &saved.columns[column].cells);
        if !scope.alternatives.is_empty() {
            return Err(Error::Invalid(format!(
                "the option `or-where` joins subcorpora, and `{name}` is a column of the table. List its values, as in {name}=A,B"
            )));
        }
        let fits_some = |values: &Values| Ok(codes.iter().any(|code| values.hold_for(code, None)));
        let values = Values::parse(text, fits_some)?;
        if !fits_some(&values)? {
            let known = std::collections::BTreeSet::from_iter(
                codes.iter().map(String::as_str).filter(|code| !code.is_empty()),
            );
            notes.push(Note::new(
                NoteCode::NothingFits,
                format!(
                    "nothing fits `{text}`. Values of {name} include: {}",
                    Vec::from_iter(known.into_iter().take(8)).join(", ")
                ),
            ));
        }
        rows.retain(|&row| values.hold_for(&codes[row], None));
    }
    Ok((rest, rows.into_iter().map(|row| saved.hits[row]).collect()))
}

impl<'a> Search<'a> {
    /// The search for another query's text, with the same options. This one must have no table of hits.
    pub(crate) fn for_query(&self, text: &str) -> Result<Search<'a>> {
        let query = Query { text: Some(text.to_owned()), ..self.query.clone() };
        self.index.search_beside(&query, Some(self))
    }

    /// Finds the last hit that the query's `cut` keeps.
    fn find_cut(&mut self) -> Result<()> {
        let Some((inner, mut wanted)) = self.node.cut() else { return Ok(()) };
        let uncut = Search { node: inner.clone(), ..self.clone() };
        for segment in 0..self.index.segments().len() {
            let mut hits = uncut.hits_in(segment)?;
            while let Some((text, list)) = hits.next()? {
                if let Some((span, event)) = list.with_events().nth(wanted as usize - 1) {
                    self.cut_after = Some(Found { at: TextAt { segment, text }, span, event });
                    return Ok(());
                }
                wanted -= list.len() as u64;
            }
        }
        Ok(())
    }

    /// Takes `hits` for its own, less any that its query does not find.
    fn keep_only(&mut self, mut hits: Vec<Found>) -> Result<()> {
        if self.has_own_hits {
            let by_segment = self.index.map_segments(|segment_id, _| {
                let mut found = self.hits_in(segment_id)?;
                let mut kept = Vec::new();
                for wanted in hits
                    .chunk_by(|a, b| a.at == b.at)
                    .filter(|wanted| wanted[0].at.segment == segment_id)
                {
                    let at = wanted[0].at;
                    let own = found.in_text(at.text)?.with_events().map(|(span, event)| Found {
                        at,
                        span,
                        event,
                    });
                    kept.extend(own.filter(|found| wanted.binary_search(found).is_ok()));
                }
                Ok(kept)
            })?;
            let all = std::mem::replace(&mut hits, by_segment.concat()).len();
            if hits.len() < all {
                self.notes.push(Note::new(NoteCode::RowsNotMatched, format!("the query does not find the hit in {} of the table here, so those are left out", counted((all - hits.len()) as u64, "row"))));
            }
        }
        self.listed = Some(Arc::new(hits));
        Ok(())
    }

    /// The search with these steps, of which it has none yet.
    fn with_steps(self, steps: &[Step]) -> Result<Search<'a>> {
        if steps.is_empty() {
            return Ok(self);
        }
        let first = Search { unthinned: Some(Arc::new(self.clone())), ..self };
        steps.iter().try_fold(first, |search, step| {
            BoundStep::new(&search, step).and_then(|step| search.followed_by(step))
        })
    }

    pub(crate) fn followed_by(mut self, step: BoundStep<'a>) -> Result<Search<'a>> {
        if let BoundStep::Near(nearby) = &step {
            self.notes.extend(nearby.notes()?);
        }
        self.has_own_hits &= !step.replaces_hits();
        self.sampled_from = None;
        let BoundStep::Sample { size, seed } = step else {
            self.steps.push(step);
            return Ok(self);
        };
        let tally = self.tally()?;
        if size < tally.hits() {
            let mut drawn = Vec::new();
            self.list(
                &tally,
                &Order { keys: Vec::new(), sample: Some((size, seed)) },
                0..size,
                |found| {
                    drawn.extend_from_slice(found);
                    Ok(())
                },
            )?;
            drawn.sort();
            self.listed = Some(Arc::new(drawn));
            self.steps.clear();
            self.sampled_from = Some((tally, seed));
        }
        Ok(self)
    }

    /// The same search in all that its conditions leave out.
    pub(crate) fn in_the_rest(&self) -> Result<Search<'a>> {
        if self.saved.is_some() {
            let unnarrowed =
                Scope { without: self.query.scope.without.clone(), ..Scope::default() };
            let mut rest = self
                .index
                .search(&Query { scope: unnarrowed, ..self.query.clone() }.without_steps())?;
            let own = self.unthinned.as_deref().unwrap_or(self).all_hits()?;
            let mut others = rest.all_hits()?;
            others.retain(|found| own.binary_search(found).is_err());
            rest.listed = Some(Arc::new(others));
            return rest.with_steps(&self.query.steps());
        }
        let mut rest = self
            .unthinned
            .as_deref()
            .unwrap_or(self)
            .in_subcorpus(self.unnarrowed.less(self.index, &self.subcorpus)?);
        rest.event_part = self.event_part.as_ref().map(EventPart::rest);
        rest.cut_after = None;
        rest.find_cut()?;
        rest.with_steps(&self.query.steps())
    }

    fn all_hits(&self) -> Result<Vec<Found>> {
        let mut all = Vec::new();
        self.list(&self.tally()?, &Order::default(), 0..u64::MAX, |found| {
            all.extend_from_slice(found);
            Ok(())
        })?;
        all.sort();
        Ok(all)
    }

    /// The search for the hits that its own stand near or in, if a step has taken those in their
    /// place. Otherwise it is the search for the neighbour that the last `near` step asks for.
    pub(crate) fn nodes(&self) -> Result<Option<Search<'a>>> {
        let steps = self.query.steps();
        let last = steps.iter().rposition(|step| matches!(step, Step::Around(_) | Step::Slot(_)));
        if last.is_none() {
            let neighbour = steps.iter().rev().find_map(|step| match step {
                Step::Near(neighbour) if !neighbour.is_negated => Some(neighbour),
                _ => None,
            });
            return neighbour.map(|neighbour| self.for_neighbour(neighbour)).transpose();
        }
        last.zip(self.unthinned.as_deref())
            .map(|(last, unthinned)| unthinned.clone().with_steps(&steps[..last]))
            .transpose()
    }
}
