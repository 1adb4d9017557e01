//! Reads the positions of terms, and asks tantivy for BM25 scores.

use rayon::prelude::*;
use tantivy::postings::Postings;
use tantivy::query::{EnableScoring, PhraseQuery, Query, Scorer, TermQuery};
use tantivy::schema::IndexRecordOption;
use tantivy::{DocSet, ReloadPolicy, SegmentReader, TERMINATED, TantivyError, Term};

use super::directory::Snapshot;
use super::term_directory::read_term;
use super::{Inverted, TOKEN_FIELDS, field};
use crate::error::{Error, Result};
use crate::index::Index;
use crate::text::fold::fold_case;

/// A heading's words count this much more, on top of counting as text.
const HEADING_WEIGHT: f32 = 2.0;

/// A term or phrase of a ranked search.
pub(crate) struct Clause {
    /// 0 for `word` and 1 for `hw`, as in [`TOKEN_FIELDS`].
    pub field: usize,
    /// Without their case.
    pub terms: Vec<String>,
    pub is_required: bool,
}

impl Index {
    /// The positions in a segment of some terms of a field, in order. Each term is given as the first of its
    /// spellings among the attribute's values, and none is the empty one.
    pub(crate) fn positions(
        &self,
        segment_id: usize,
        field_number: usize,
        values: &[usize],
    ) -> Result<Vec<u32>> {
        let (segment, name) = (&self.segments()[segment_id], TOKEN_FIELDS[field_number]);
        let Some(directory) = segment.term_directory(name) else {
            let spellings = segment.attribute(name)?.values;
            let terms = Vec::from_iter(
                values.iter().map(|&value| fold_case(spellings.get(value)).into_owned()),
            );
            return self.positions_by_tantivy(segment_id, field_number, &terms);
        };
        let mut positions = Vec::new();
        for &value in values {
            read_term(segment, directory, value, &mut positions)?;
        }
        if values.len() > 1 {
            positions.sort();
        }
        Ok(positions)
    }

    /// The positions in a segment of `terms`, which have no case, in order. It goes through tantivy's
    /// term dictionary, and so serves a segment that has no term directory.
    pub(in crate::index) fn positions_by_tantivy(
        &self,
        segment: usize,
        field_number: usize,
        terms: &[String],
    ) -> Result<Vec<u32>> {
        let starts = self.segments()[segment].section_bounds()?;
        let read = || -> tantivy::Result<Vec<u32>> {
            let reader = SegmentReader::open(&self.inverted()?.segments[segment])?;
            let inverted = reader.inverted_index(field(field_number))?;
            let mut positions = Vec::new();
            for term in terms {
                let term = Term::from_field_text(field(field_number), term);
                let option = IndexRecordOption::WithFreqsAndPositions;
                let Some(mut postings) = inverted.read_postings(&term, option)? else { continue };
                while postings.doc() != TERMINATED {
                    postings.append_positions_with_offset(
                        starts[postings.doc() as usize],
                        &mut positions,
                    );
                    postings.advance();
                }
            }
            positions.sort();
            Ok(positions)
        };
        read().map_err(|error| self.explain(error))
    }

    /// For each segment, the sections that match and their scores.
    pub(crate) fn scores(&self, clauses: &[Clause]) -> Result<Vec<Vec<(u32, f32)>>> {
        self.score_sections(clauses).map_err(|error| self.explain(error))
    }

    fn score_sections(&self, clauses: &[Clause]) -> tantivy::Result<Vec<Vec<(u32, f32)>>> {
        let builder = self.inverted()?.index.reader_builder().reload_policy(ReloadPolicy::Manual);
        let searcher = builder.try_into().map(|reader: tantivy::IndexReader| reader.searcher())?;
        let mut weights = Vec::new();
        for clause in clauses {
            for (offset, boost) in [(0, 1.0), (TOKEN_FIELDS.len(), HEADING_WEIGHT)] {
                let query = query(clause.field + offset, &clause.terms);
                let weight = query.weight(EnableScoring::enabled_from_searcher(&searcher))?;
                weights.push((weight, boost, clause.is_required && offset == 0));
            }
        }
        let required = clauses.iter().filter(|clause| clause.is_required).count();
        // Clauses are summed in one fixed order, so a score does not depend on the segments.
        let score = |reader: &SegmentReader| {
            let mut sections = vec![(0.0, 0); reader.max_doc() as usize];
            for (weight, boost, is_required) in &weights {
                let mut scorer = weight.scorer(reader, *boost)?;
                while scorer.doc() != TERMINATED {
                    let (score, found) = &mut sections[scorer.doc() as usize];
                    *score += scorer.score();
                    *found += usize::from(*is_required);
                    scorer.advance();
                }
            }
            let matching =
                (0..).zip(sections).filter(|&(_, (score, found))| score > 0.0 && found == required);
            Ok(matching.map(|(section, (score, _))| (section, score)).collect())
        };
        searcher.segment_readers().par_iter().map(score).collect()
    }

    fn inverted(&self) -> tantivy::Result<&Inverted> {
        let open = || {
            let files = self.segments().iter().flat_map(|segment| segment.files().all());
            let index = tantivy::Index::open(Snapshot::new(self.manifest().to_bytes(), files))?;
            Ok(Inverted { segments: index.searchable_segments()?, index })
        };
        self.inverted_cell().get_or_init(open).as_ref().map_err(Clone::clone)
    }

    /// Tantivy wraps the error that names a damaged file beyond recovery, so it is found again.
    fn explain(&self, error: TantivyError) -> Error {
        let damage = self.segments().iter().find_map(|segment| segment.files().first_damage());
        damage.unwrap_or_else(|| Error::damaged(self.path(), error))
    }
}

fn query(field_number: usize, terms: &[String]) -> Box<dyn Query> {
    let term = |text: &String| Term::from_field_text(field(field_number), text);
    match terms {
        [] => Box::new(tantivy::query::EmptyQuery),
        [only] => Box::new(TermQuery::new(term(only), IndexRecordOption::WithFreqs)),
        _ => Box::new(PhraseQuery::new(terms.iter().map(term).collect())),
    }
}
