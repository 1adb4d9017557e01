//! A word's sketch: the words that it is related to, with their counts and scores.
//!
//! It is counted from the edges at the word's own tokens, which also give each row its wording.

use foldhash::HashMap;

use super::totals::{RelationCounts, Side, Totals, log_dice};
use super::triples::is_counted;
use super::words::{SegmentWords, Word, WordValues};
use crate::corpus::ids::SegmentId;
use crate::corpus::{Line, Span};
use crate::error::Result;
use crate::index::roles::Role;
use crate::index::{Index, WrittenForms};
use crate::query::relations::{Converse, Near};
use crate::query::{Query, escape_regex};
use crate::support::timed;

/// A row of a sketch, as two sketches share it.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct CollocationKey<'a> {
    /// The relation's name from the side of the sketch's word.
    pub relation: String,
    pub collocate: Word<'a>,
    /// Its name in an arrow, and whether the collocate is the head.
    arrow: (String, bool),
}

pub(crate) struct Collocation<'a> {
    pub key: CollocationKey<'a>,
    pub log_dice: f64,
    /// From the first token of each edge to its last.
    places: Vec<(SegmentId, Span)>,
}

impl CollocationKey<'_> {
    /// The query for the edges of this row in the sketch of `word`.
    pub fn cql(&self, word: Word<'_>, has_classes: bool) -> String {
        let (name, is_head) = &self.arrow;
        let [head, dependent] =
            if *is_head { [self.collocate, word] } else { [word, self.collocate] };
        let name = escape_regex(name).replace('>', r"\x3E");
        format!("{} -{name}-> {}", head.cql(has_classes), dependent.cql(has_classes))
    }
}

impl Collocation<'_> {
    pub fn count(&self) -> u64 {
        self.places.len() as u64
    }

    /// The commonest run of words from one end of an edge to the other, whatever its case. Of
    /// several, it is the shortest. It is spelt as it most often is.
    /// `forms` are the written forms of each segment's types.
    pub fn wording(&self, index: &Index, forms: &[WrittenForms<'_>]) -> Result<String> {
        let mut spellings: HashMap<String, u64> = HashMap::default();
        for places in self.places.chunk_by(|a, b| a.0 == b.0) {
            let segment = &index.segments()[places[0].0];
            let (tokens, flags, forms) =
                (segment.tokens()?, segment.type_flags()?, &forms[places[0].0]);
            let mut runs: HashMap<Vec<u32>, u64> = HashMap::default();
            for &(_, span) in places {
                *runs.entry(tokens.view(span)?.iter().collect()).or_default() += 1;
            }
            for (run, count) in runs {
                let mut line = Line::default();
                for type_id in run {
                    line.token(forms.of(type_id), flags[type_id as usize]);
                }
                *spellings.entry(line.finish()).or_default() += count;
            }
        }
        let mut in_any_case: HashMap<String, u64> = HashMap::default();
        for (spelling, count) in &spellings {
            *in_any_case.entry(spelling.to_lowercase()).or_default() += count;
        }
        let rank = |(spelling, count): &(String, u64)| {
            (
                in_any_case[&spelling.to_lowercase()],
                std::cmp::Reverse(spelling.len()),
                *count,
                spelling.clone(),
            )
        };
        Ok(spellings.into_iter().max_by_key(rank).map(|(spelling, _)| spelling).unwrap_or_default())
    }
}

impl<'a> RelationCounts<'a> {
    /// Every collocation of `word`, in no order.
    pub fn sketch(&self, totals: &Totals<'_>, word: Word<'_>) -> Result<Vec<Collocation<'a>>> {
        let Some(number) = totals.number_of(word) else { return Ok(Vec::new()) };
        let index = self.search.index();
        let token = word.cql(index.column_of(Role::Class)?.is_some());
        let scope = self.search.query().scope.clone();
        let search = index.search(&Query { scope, ..Query::cql(token) })?;
        let of_segment = |segment_id, segment| {
            let mut hits = search.hits_in(segment_id)?;
            let texts = hits.texts;
            let words = SegmentWords::new(segment)?;
            let tokens = segment.tokens()?;
            let mut reader = self.relations.reader(index, segment_id)?;
            let mut places: HashMap<(Side, WordValues), Vec<Span>> = HashMap::default();
            let mut is_own = Vec::new();
            while let Some((text, own)) = hits.next()? {
                let whole = texts.span(text);
                is_own.clear();
                is_own.resize(whole.len() as usize, false);
                for token in own.iter() {
                    is_own[(token.start - whole.start) as usize] = true;
                }
                let (edges, names) = reader.read(text, Some(Near { tokens: own, hops: 1 }))?;
                for &edge in edges.iter() {
                    let ends =
                        [edge.head, edge.dependent].map(|end| is_own[(end - whole.start) as usize]);
                    let name = &names[edge.relation as usize];
                    if ends == [false; 2]
                        || !is_counted(edge, ends == [true; 2], name)
                        || !search.subcorpus().holds(segment_id, edge.span())
                    {
                        continue;
                    }
                    let is_dual = matches!(name.converse, Converse::Named(_));
                    for (is_listed, is_dependent, other) in
                        [(ends[0], false, edge.dependent), (ends[1] && is_dual, true, edge.head)]
                    {
                        if is_listed
                            && let Some(collocate) =
                                words.of(tokens.view(Span::new(other, other + 1))?.get(other))
                        {
                            let side = Side::new(edge.relation, is_dependent);
                            places.entry((side, collocate)).or_default().push(edge.span());
                        }
                    }
                }
            }
            let numbers = Vec::from_iter(
                reader.names().iter().map(|name| totals.relations.binary_search(name).ok()),
            );
            let in_index = |((side, collocate), spans): ((Side, WordValues), Vec<Span>)| {
                let relation = numbers[side.relation()]? as u32;
                Some(((Side::new(relation, side.is_dependent()), words.word(collocate)), spans))
            };
            Ok(Vec::from_iter(places.into_iter().filter_map(in_index)))
        };
        let mut rows: HashMap<(Side, Word<'a>), Vec<(SegmentId, Span)>> = HashMap::default();
        for (segment_id, own) in timed("read the word's edges", || index.map_segments(of_segment))?
            .into_iter()
            .enumerate()
        {
            for (key, spans) in own {
                rows.entry(key)
                    .or_default()
                    .extend(spans.into_iter().map(|span| (segment_id, span)));
            }
        }
        let collocation = |((side, collocate), places): ((Side, Word<'a>), Vec<_>)| {
            let both = [
                totals.total(number, side),
                totals.total(totals.number_of(collocate)?, side.opposite()),
            ];
            let arrow = (totals.relations[side.relation()].name.clone(), side.is_dependent());
            let key =
                CollocationKey { relation: totals.name_of(side)?.to_owned(), collocate, arrow };
            Some(Collocation { key, log_dice: log_dice(places.len() as u32, both), places })
        };
        Ok(timed("score the collocates", || rows.into_iter().filter_map(collocation).collect()))
    }
}
