//! What one part has more of than another.

use std::path::PathBuf;

use rayon::prelude::*;
use serde::Serialize;

use super::framework::drill_down::{self, DrillDown};
use super::framework::example;
use super::framework::multiwords;
use super::framework::option_groups::OptionGroup;
use super::framework::parameters::{choices, options};
use super::framework::significance::Significance;
use super::framework::unit::UnitKey;
use super::notes::fairness::{on_overlap, on_speech, on_tagsets};
use super::notes::keywords::{LEADING_ROWS, on_headwords, on_placeholders};
use super::notes::{on_missing_values, with_reasons};
use super::{Cost, Operation, Output, Summary, Tabulate};
use crate::analysis::measures::per_million;
use crate::analysis::{self, Criteria, FrequencyList, Keyword};
use crate::error::{Error, Result};
use crate::index::Index;
use crate::note::{Note, NoteCode};
use crate::output::{Column, Page, Row, counted};
use crate::query::{Query, Scope, Search};

options! {
    /// List the words that are more frequent in a subcorpus than in a reference corpus
    ///
    /// It fails if there is nothing to compare with, or either side is empty.
    ///
    #[doc = example!(r#"
let news = Query::every_word().filter("type=NEWS");
let keywords = index.run(&ops::Keywords::new().query(news).against(["type=FICTION"]))?;
assert!(keywords.rows[0].per_million > keywords.rows[0].against_per_million);
"#)]
    pub struct Keywords {
        /// The attributes or slots to count by, such as lemma, word,c5 or target.hw
        pub by: Vec<String> = vec!["word".into()] => list("NAMES"),
        /// Keep the case of word forms, which are otherwise counted in lower case
        pub case: bool = false,
        /// Take the subcorpus that this condition selects as the reference [default: the rest of the corpus]
        pub against: Vec<String> = Vec::new() => value("CONDITION"),
        /// Compare the hits of the query with the hits of this one
        pub against_query: Option<String> = None => value("QUERY"),
        /// Take another index as the reference, or the subcorpus of it that the option `against` selects
        pub against_index: Option<PathBuf> = None => value("DIR"),
        /// Leave out types that occur fewer than N times on the two sides together
        pub min_count: u64 = 1 => value("N").alias("min").under(OptionGroup::Cutoffs),
        /// Leave out types that occur in fewer than N texts, on the side where their rate is higher
        pub min_range: u64 = 1 => value("N").under(OptionGroup::Cutoffs),
        /// Take the ranges over the values of this metadata key, such as speaker.id, in place of texts
        pub unit: Option<String> = None => value("KEY").under(OptionGroup::Cutoffs),
        /// Count each of the BNC's multiwords, such as "of course", as one word with its own tag
        pub multiwords: bool = false,
        /// Keep only the rows whose log-likelihood is significant at this level, such as 0.001
        pub max_p: Option<f64> = None => value("P").under(OptionGroup::Cutoffs),
        /// The measure to sort by, highest first
        pub sort: KeywordMeasure = KeywordMeasure::LogLikelihood => value("MEASURE"),
        /// Add a column `open`, with the options that show each row's concordance
        pub with_open: bool = false => under(OptionGroup::Opening),
        /// The study corpus, and the hits to compare if they are not all words
        pub query: Query = Query::default(),
    }
}

/// A field of [`KeywordRow`] to sort by.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[expect(missing_docs, reason = "each is the field of its name")]
pub enum KeywordMeasure {
    Count,
    LogLikelihood,
    LogRatio,
}

choices!(KeywordMeasure { "count" => Count, "ll" => LogLikelihood, "log_ratio" => LogRatio });

/// One row of [`Keywords`].
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct KeywordRow {
    /// One for each of `by`.
    pub values: Vec<String>,
    /// In the part that is studied.
    pub count: u64,
    /// Per million of that part's size.
    pub per_million: f64,
    /// In what it is compared with.
    pub against_count: u64,
    /// Per million of that side's size.
    pub against_per_million: f64,
    /// Negative where the studied part has the lower rate.
    pub log_likelihood: f64,
    /// The binary logarithm of the ratio of the rates.
    pub log_ratio: f64,
    /// The texts, or the values of `unit`, that have it in the part that is studied.
    pub range: u64,
    /// The same in what it is compared with.
    pub against_range: u64,
    /// The way to the row's hits, if `with_open` is set.
    #[serde(skip_serializing_if = "DrillDown::is_absent")]
    pub open: DrillDown,
}

impl Operation for Keywords {
    type Row = KeywordRow;
}

impl Tabulate<KeywordRow> for Keywords {
    fn tabulate(&self, index: &Index, out: &mut Output<'_, KeywordRow>) -> Result<Summary> {
        let unit = UnitKey::new(index, self.unit.as_deref())?;
        let (query, joining) = multiwords::joined(index, self.query.clone(), self.multiwords)?;
        let study = index.search(&unit.narrow(&query)?)?;
        let criteria = Criteria::new(&study, &self.by, self.case)?;
        let significance = Significance::new(self.max_p)?;
        let other = self
            .against_index
            .as_ref()
            .map(|path| Index::open(path).map(|other| other.watched_by(index.monitor())))
            .transpose()?;
        let other_index = other.as_ref().unwrap_or(index);
        multiwords::joined(other_index, Query::every_word(), self.multiwords)?;
        let units = [&unit, &UnitKey::new(other_index, self.unit.as_deref())?];
        let reference = units[1].narrow_search(self.reference(query, &study, other.as_ref())?)?;
        let sides =
            [(&study, &criteria), (&reference, &Criteria::new(&reference, &self.by, self.case)?)];
        // Hits that were thinned or picked by hand have no rate in the words around them.
        let is_sized_by_hits =
            self.against_query.is_some() || study.is_thinned() || self.query.hits.is_some();
        let analysis::Keywords { keys, rows, sizes: [words, reference_words] } =
            analysis::Keywords::compare(sides, is_sized_by_hits)?;
        let score = |Keyword { table, .. }: &Keyword| match self.sort {
            KeywordMeasure::Count => table.count as f64,
            KeywordMeasure::LogLikelihood => table.log_likelihood(),
            KeywordMeasure::LogRatio => table.log_ratio(),
        };
        let often_enough = rows.par_iter().filter(|row| {
            row.table.count + row.table.other_count >= self.min_count
                && significance.keeps(row.table)
        });
        let mut rows: Vec<(f64, &Keyword)> = often_enough.map(|row| (score(row), row)).collect();
        // Unless a range chooses the rows, only those up to the page's end are sorted, and only the page's are measured.
        let page = out.page.of(rows.len() as u64);
        let sorted = if self.min_range > 1 {
            rows.len()
        } else {
            (page.end as usize).max(LEADING_ROWS).min(rows.len())
        };
        // Rows that tie keep the order of their keys, which is their order in memory.
        let by_score = |left: &(f64, &Keyword), right: &(f64, &Keyword)| {
            right
                .0
                .total_cmp(&left.0)
                .then(std::ptr::from_ref(left.1).cmp(&std::ptr::from_ref(right.1)))
        };
        if sorted < rows.len() {
            rows.select_nth_unstable_by(sorted, by_score);
        }
        rows[..sorted].par_sort_unstable_by(by_score);
        let measured =
            if self.min_range > 1 { 0..rows.len() } else { page.start as usize..page.end as usize };
        let mut ranges = vec![[0; 2]; measured.len()];
        for (side, (search, criteria)) in sides.into_iter().enumerate() {
            let list = FrequencyList::of_rows(rows[measured.clone()].iter().map(|(_, row)| {
                (keys.get(row.group), [row.table.count, row.table.other_count][side])
            }));
            let spreads = units[side].spreads(search, criteria, (&self.by, self.case), &list)?;
            for (row, ranges) in (0..).zip(&mut ranges) {
                ranges[side] = spreads.range(row);
            }
        }
        if self.min_range > 1 {
            let is_widespread = |((_, row), ranges): &((f64, &Keyword), [u64; 2])| {
                ranges[usize::from(row.table.log_likelihood() < 0.0)] >= self.min_range
            };
            (rows, ranges) = rows.into_iter().zip(ranges).filter(is_widespread).unzip();
        }
        let figures =
            ["count", "per_million", "against_count", "against_per_million", "ll", "log_ratio"];
        let mut columns = drill_down::columns(&self.by, &figures);
        columns.extend(DrillDown::column(self.with_open));
        columns.extend(Column::plain(["range", "against_range"]));
        let first_options = [unit.opening(), joining].concat();
        let summary = out.list(columns, rows.len(), |row| {
            let Keyword { group, table } = rows[row].1;
            Ok(KeywordRow {
                values: keys.values(*group, &criteria),
                count: table.count,
                per_million: per_million(table.count, words),
                against_count: table.other_count,
                against_per_million: per_million(table.other_count, reference_words),
                log_likelihood: table.log_likelihood(),
                log_ratio: table.log_ratio(),
                range: ranges[row - measured.start][0],
                against_range: ranges[row - measured.start][1],
                open: DrillDown::new(self.with_open, || {
                    drill_down::by_group(
                        &study,
                        &criteria,
                        (&self.by, self.case),
                        &keys.get(*group),
                    )
                })
                .after(&first_options),
            })
        })?;
        let (noun, facts) = if is_sized_by_hits {
            ("hit", ["count", "against_count"])
        } else {
            (study.rate_base().noun(), ["words", "against_words"])
        };
        let sentence =
            format!("{} against {}", counted(words, noun), counted(reference_words, noun));
        let mut cautions = self.cautions(&study, &reference, &criteria.attributes())?;
        cautions.extend(unit.note());
        cautions.extend(on_headwords([&study, &reference], &criteria.attributes())?);
        let leading = rows.iter().take(LEADING_ROWS);
        cautions.extend(on_placeholders(
            leading.flat_map(|(_, row)| criteria.values(&keys.get(row.group))),
        ));
        cautions.extend(significance.advice(self.sort == KeywordMeasure::LogRatio));
        let summary =
            summary.saying(sentence).fact(facts[0], words).fact(facts[1], reference_words);
        let summary = summary.noting(cautions).noting(reference.reading_notes().to_vec());
        with_reasons(summary, &study, keys.len() as u64)
    }

    fn cost(&self, _: Page) -> Cost {
        // The reference may be all the rest of the corpus.
        let everywhere = Query { scope: Scope::default(), ..self.query.clone() };
        Cost { phrases: Some(everywhere), ..Cost::of_hits(&self.query) }
    }

    fn cells(&self, row: KeywordRow) -> Row {
        let figures = [
            row.count.into(),
            row.per_million.into(),
            row.against_count.into(),
            row.against_per_million.into(),
            row.log_likelihood.into(),
            row.log_ratio.into(),
        ];
        let mut cells = drill_down::cells(row.values, figures, row.open);
        cells.extend([row.range.into(), row.against_range.into()]);
        cells
    }
}

impl Keywords {
    fn cautions(
        &self,
        study: &Search<'_>,
        reference: &Search<'_>,
        by: &[&str],
    ) -> Result<Vec<Note>> {
        let mut cautions = on_missing_values(study.index(), by)?;
        let is_one_index = self.against_index.is_none();
        let has_own_part = !is_one_index || !self.against.is_empty();
        if !is_one_index {
            let mut names = study.attributes();
            names.extend(by);
            cautions.extend(on_tagsets([study.index(), reference.index()], &names)?);
            names.retain(|name| reference.index().attribute_named(name).is_ok());
            cautions.extend(on_missing_values(reference.index(), &names)?.iter().map(|note| {
                Note::new(NoteCode::MissingValues, format!("in the other index: {note}"))
            }));
        }
        if self.query.hits.is_some() {
            return Ok(cautions);
        }
        if has_own_part && self.against_query.is_none() {
            cautions.extend(on_overlap(study, reference, is_one_index)?);
        }
        if has_own_part || self.against_query.is_none() {
            cautions.extend(on_speech(study, reference, !has_own_part)?);
        }
        Ok(cautions)
    }

    /// `query` is that of `study`, before a speaker's key kept it to speech.
    fn reference<'a>(
        &self,
        mut query: Query,
        study: &Search<'a>,
        other: Option<&'a Index>,
    ) -> Result<Search<'a>> {
        if let Some(text) = &self.against_query {
            if !query.names_tokens() {
                return Err(Error::Invalid(
                    "the option `against-query` compares two queries; give the first one too"
                        .into(),
                ));
            }
            let token = Query::default();
            query = Query {
                text: Some(text.clone()),
                hw: Vec::new(),
                word: Vec::new(),
                c5: Vec::new(),
                pos: Vec::new(),
                hits: None,
                ambiguity: token.ambiguity,
                ..query
            };
        }
        if other.is_some() || !self.against.is_empty() {
            query.scope = Scope {
                conditions: self.against.clone(),
                without: self.query.scope.without.clone(),
                ..Scope::default()
            };
        }
        if other.is_some() || !self.against.is_empty() || self.against_query.is_some() {
            return other.unwrap_or(study.index()).search(&query);
        }
        if query.scope.is_everything() {
            return Err(Error::Invalid("keywords need two sides to compare. Choose a subcorpus with the option `where` or the option `under`, name a reference corpus with the option `against-index`, or name a second query with the option `against-query`".into()));
        }
        study.in_the_rest()
    }
}
