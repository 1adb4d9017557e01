//! Frequency lists.

use serde::Serialize;

use super::framework::drill_down::{self, DrillDown};
use super::framework::example;
use super::framework::multiwords;
use super::framework::option_groups::OptionGroup;
use super::framework::parameters::{choices, options};
use super::framework::unit::UnitKey;
use super::notes::{on_counting, on_missing_values, with_reasons};
use super::{Cost, Operation, Output, Summary, Tabulate};
use crate::analysis::measures::per_million;
use crate::analysis::{Criteria, FrequencyList, Spreads};
use crate::error::{Error, Result};
use crate::index::Index;
use crate::output::{Cell, Page, Row, counted};
use crate::query::Query;
use crate::text::fold::collation_key;

options! {
    /// Make a frequency list of the corpus, or of the hits of a query
    ///
    /// It fails if a name in `by` is unknown, or `association` is set without just two of them.
    ///
    #[doc = example!(r#"
let lemmas = index.run(&ops::Freq::new().by(["lemma"]).min_count(5))?;
assert_eq!(lemmas.rows[0].values, ["the"]);
"#)]
    pub struct Freq {
        /// What to count: attributes, slots or metadata keys, such as lemma, word,c5 or target.hw,genre
        pub by: Vec<String> = vec!["word".into()] => list("NAMES"),
        /// Keep the case of word forms, which are otherwise counted in lower case
        pub case: bool = false,
        /// Leave out types that occur fewer than N times
        pub min_count: u64 = 1 => value("N").alias("min").under(OptionGroup::Cutoffs),
        /// Leave out types that occur more than N times; 1 gives the hapaxes
        pub max_count: Option<u64> = None => value("N").under(OptionGroup::Cutoffs),
        /// Leave out types that occur in fewer than N texts
        pub min_range: u64 = 1 => value("N").under(OptionGroup::Cutoffs),
        /// The order of the rows; value is alphabetical
        pub sort: FreqOrder = FreqOrder::Count => value("ORDER"),
        /// When counting by two things, add how strongly they are associated: expected frequency and log-likelihood
        pub association: bool = false => under(OptionGroup::Measures),
        /// Add each row's range (its number of texts), Gries's DP and Juilland's D
        pub dispersion: bool = false => under(OptionGroup::Measures),
        /// Take range and dispersion over the values of this metadata key, such as speaker.id, in place of texts
        pub unit: Option<String> = None => value("KEY").under(OptionGroup::Measures),
        /// Count each of the BNC's multiwords, such as "of course", as one word with its own tag
        pub multiwords: bool = false,
        /// Add a column `open`, with the options that show each row's concordance
        pub with_open: bool = false => under(OptionGroup::Opening),
        /// The hits
        pub query: Query = Query::default(),
    }
}

/// The order of a frequency list.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FreqOrder {
    /// The most frequent first.
    Count,
    /// Alphabetical, whatever the case and accents.
    Value,
    /// What the most texts have first.
    Range,
    /// The strongest association first.
    LogLikelihood,
}

choices!(FreqOrder { "count" => Count, "value" => Value, "range" => Range, "ll" => LogLikelihood } or { "alpha" => Value, "alphabetical" => Value, "word" => Value, "hw" => Value, "ngram" => Value });

/// How far a row's two values go together. `docs/statistics.md` has the formulas.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Association {
    /// The count that chance would give the pair.
    pub expected: f64,
    /// Negative where it is seen less than expected.
    pub log_likelihood: f64,
}

/// One row of [`Freq`].
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct FreqRow {
    /// One for each of `by`. Those of a hit's several tokens are joined by spaces.
    pub values: Vec<String>,
    /// The hits that have these values.
    pub count: u64,
    /// Per million words searched.
    pub per_million: f64,
    /// If it was asked for.
    pub spread: Option<Spread>,
    /// If it was asked for.
    pub association: Option<Association>,
    /// The way to the row's hits, if `with_open` is set.
    #[serde(skip_serializing_if = "DrillDown::is_absent")]
    pub open: DrillDown,
}

/// How evenly a row's hits are spread over the texts. `docs/statistics.md` has the formulas.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Spread {
    /// The texts that have a hit.
    pub range: u64,
    /// Gries's deviation of proportions; 0 for an even spread.
    pub dp: f64,
    /// 1 for an even spread.
    pub juilland_d: f64,
}

impl Spread {
    pub(super) const COLUMNS: [&str; 3] = ["range", "dp", "juilland_d"];

    pub(super) fn of(dispersion: &Spreads<'_>, group: u32) -> Spread {
        Spread {
            range: dispersion.range(group),
            dp: dispersion.dp(group),
            juilland_d: dispersion.juilland_d(group),
        }
    }

    pub(super) fn cells(spread: Option<Spread>) -> impl Iterator<Item = Cell> {
        spread
            .into_iter()
            .flat_map(|spread| [spread.range.into(), spread.dp.into(), spread.juilland_d.into()])
    }
}

impl Operation for Freq {
    type Row = FreqRow;
}

impl Tabulate<FreqRow> for Freq {
    fn tabulate(&self, index: &Index, out: &mut Output<'_, FreqRow>) -> Result<Summary> {
        let has_association = self.association || self.sort == FreqOrder::LogLikelihood;
        if has_association && self.by.len() != 2 {
            return Err(Error::Invalid("the option `association` needs exactly two things to count by, as in the option `by=a.hw,b.hw`".into()));
        }
        let unit = UnitKey::new(index, self.unit.as_deref())?;
        let (query, joining) =
            multiwords::joined(index, unit.narrow(&self.query)?, self.multiwords)?;
        let search = index.search(&query)?;
        let criteria = Criteria::new(&search, &self.by, self.case)?;
        let list = FrequencyList::count(&search, &criteria)?;
        let words = search.words_searched()?;
        let has_spread = self.dispersion || self.sort == FreqOrder::Range || self.unit.is_some();
        let by = (&self.by[..], self.case);
        let needs_ranges = self.sort == FreqOrder::Range || self.min_range > 1;
        let spreads =
            needs_ranges.then(|| unit.spreads(&search, &criteria, by, &list)).transpose()?;
        let range = |group: u32| spreads.as_ref().map_or(1, |spreads| spreads.range(group));
        let tables = if has_association { list.associations(&criteria) } else { Vec::new() };
        let mut ranked = list.ranked(self.min_count);
        if self.max_count.is_some() || self.min_range > 1 {
            ranked.retain(|&group| {
                self.max_count.is_none_or(|most| list.counts[group as usize] <= most)
                    && range(group) >= self.min_range
            });
        }
        match self.sort {
            FreqOrder::Count => {}
            FreqOrder::Value => {
                ranked.sort_by_cached_key(|&group| alphabetical(&list.keys.get(group)))
            }
            FreqOrder::Range => ranked.sort_by_key(|&group| std::cmp::Reverse(range(group))),
            FreqOrder::LogLikelihood => {
                let scores: Vec<f64> = tables.iter().map(|table| table.log_likelihood()).collect();
                ranked.sort_by(|&left, &right| {
                    scores[right as usize].total_cmp(&scores[left as usize])
                });
            }
        }
        // Where no range chooses or sorts the rows, only those of the page are measured.
        let page = out.page.of(ranked.len() as u64);
        let page = page.start as usize..page.end as usize;
        let shown = (has_spread && !needs_ranges).then(|| list.only(&ranked[page.clone()]));
        let shown_spreads =
            shown.as_ref().map(|shown| unit.spreads(&search, &criteria, by, shown)).transpose()?;
        let mut figures = vec!["count", "per_million"];
        figures.extend(Spread::COLUMNS.iter().filter(|_| has_spread));
        figures.extend(["expected", "ll"].iter().filter(|_| has_association));
        let mut columns = drill_down::columns(&self.by, &figures);
        columns.extend(DrillDown::column(self.with_open));
        let first_options = [unit.opening(), joining].concat();
        let summary = out.list(columns, ranked.len(), |row| {
            let group = ranked[row];

            let count = list.counts[group as usize];
            Ok(FreqRow {
                values: list.keys.values(group, &criteria),
                count,
                per_million: per_million(count, words),
                spread: match (&shown_spreads, &spreads) {
                    (Some(shown), _) => Some(Spread::of(shown, (row - page.start) as u32)),
                    (_, Some(all)) if has_spread => Some(Spread::of(all, group)),
                    _ => None,
                },
                association: tables.get(group as usize).map(|table| Association {
                    expected: table.expected(),
                    log_likelihood: table.log_likelihood(),
                }),
                open: DrillDown::new(self.with_open, || {
                    drill_down::by_group(&search, &criteria, by, &list.keys.get(group))
                })
                .after(&first_options),
            })
        })?;
        let mut summary = summary
            .of_hits_per(list.total(), None, words, search.rate_base())
            .noting(unit.note())
            .noting(on_counting(&search, &criteria));
        if !search.query().names_tokens() {
            summary.sentence = format!(
                "{} in the {} searched",
                counted(ranked.len() as u64, "type"),
                counted(words, search.rate_base().noun())
            );
        }
        with_reasons(
            summary.noting(on_missing_values(index, &criteria.attributes())?),
            &search,
            list.total(),
        )
    }

    fn cost(&self, _: Page) -> Cost {
        Cost { phrases: Some(self.query.clone()), ..Cost::of_hits(&self.query) }
    }

    fn cells(&self, row: FreqRow) -> Row {
        let mut cells = drill_down::cells(
            row.values,
            [row.count.into(), row.per_million.into()],
            DrillDown::default(),
        );
        if row.spread.is_some() {
            cells.extend(Spread::cells(row.spread));
        }
        if let Some(pair) = row.association {
            cells.extend([pair.expected.into(), pair.log_likelihood.into()]);
        }
        cells.extend(row.open.cell());
        cells
    }
}

/// Sorts a group's key value by value, and by its own letters where those tie.
fn alphabetical(key: &str) -> (Vec<String>, String) {
    (key.split_terminator('\0').map(collation_key).collect(), key.to_owned())
}
