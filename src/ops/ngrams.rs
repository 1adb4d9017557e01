//! Rows of N words.

use serde::Serialize;

use super::framework::drill_down::{self, DrillDown};
use super::framework::example;
use super::framework::option_groups::OptionGroup;
use super::framework::parameters::options;
use super::framework::unit::UnitKey;
use super::notes::{on_missing_values, with_reasons};
use super::{Cost, FreqOrder, Operation, Output, Spread, Summary, Tabulate};
use crate::analysis::measures::per_million;
use crate::analysis::{self, Grouping, NgramChoice, Spreads};
use crate::error::{Error, Result};
use crate::index::Index;
use crate::note::{Note, NoteCode};
use crate::output::{Cell, Page, Row, counted, grouped};
use crate::query::{Query, Search, Step, check_ngram_length};

options! {
    /// Count n-grams: sequences of N words
    ///
    /// It fails if `n` is not from 2 to 6, or the attribute is unknown.
    ///
    #[doc = example!(r#"
let bigrams = index.run(&ops::Ngrams::new().n(2).min_count(3))?;
assert!(bigrams.rows.iter().any(|row| row.ngram == "of the"));
"#)]
    pub struct Ngrams {
        /// The number of words in each n-gram, from 2 to 6
        pub n: u32 = 2 => positional("N").required(),
        /// The attribute to count by, such as lemma or tag
        pub by: String = "word".into() => value("ATTR"),
        /// Keep the case of word forms, which are otherwise counted in lower case
        pub case: bool = false,
        /// Leave out n-grams that occur fewer than N times
        pub min_count: u64 = 1 => value("N").alias("min").under(OptionGroup::Cutoffs),
        /// Leave out n-grams that occur more than N times
        pub max_count: Option<u64> = None => value("N").under(OptionGroup::Cutoffs),
        /// Leave out n-grams that occur in fewer than N texts, as for lexical bundles
        pub min_range: u64 = 1 => value("N").under(OptionGroup::Cutoffs),
        /// The order of the rows: count, range, or value for alphabetical order; ll is only for `freq`
        pub sort: FreqOrder = FreqOrder::Count => value("ORDER"),
        /// Add each row's range (its number of texts), Gries's DP and Juilland's D
        pub dispersion: bool = false => under(OptionGroup::Measures),
        /// Take range and dispersion over the values of this metadata key, such as speaker.id, in place of texts
        pub unit: Option<String> = None => value("KEY").under(OptionGroup::Measures),
        /// Count phrase-frames, such as "in the * of", which have a gap at one inner position
        pub frames: bool = false,
        /// Add a column `open`, with the options that show each row's concordance
        pub with_open: bool = false => under(OptionGroup::Opening),
        /// The hits, of which an n-gram must contain one
        pub query: Query = Query::default(),
    }
}

/// One row of [`Ngrams`].
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct NgramRow {
    /// Its values, with spaces between them. A frame has `*` for its gap.
    pub ngram: String,
    /// How often it is seen.
    pub count: u64,
    /// Per million words searched.
    pub per_million: f64,
    /// If it was asked for.
    pub spread: Option<Spread>,
    /// The distinct values that fill its gap, if it is a frame.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub variants: Option<u64>,
    /// The way to the row's hits, if `with_open` is set.
    #[serde(skip_serializing_if = "DrillDown::is_absent")]
    pub open: DrillDown,
}

impl Operation for Ngrams {
    type Row = NgramRow;
}

impl Tabulate<NgramRow> for Ngrams {
    fn tabulate(&self, index: &Index, out: &mut Output<'_, NgramRow>) -> Result<Summary> {
        check_ngram_length(self.n)?;
        let unit = UnitKey::new(index, self.unit.as_deref())?;
        let search = index.search(&unit.narrow(&self.query)?)?;
        let grouping = Grouping::new(index, &[&self.by], self.case)?;
        if self.sort == FreqOrder::LogLikelihood {
            return Err(Error::Invalid("n-grams are sorted by count, value or range".into()));
        }
        if self.frames {
            return self.tabulate_frames(&search, &grouping, out);
        }
        let needs_ranges = self.min_range > 1 || self.sort == FreqOrder::Range;
        let needs_all = needs_ranges || self.sort != FreqOrder::Count;
        let wanted = if needs_all { u64::MAX } else { out.page.end() };
        let choice = NgramChoice {
            least: self.min_count.max(self.min_range),
            most: self.max_count.unwrap_or(u64::MAX),
            wanted,
        };
        let ngrams = analysis::Ngrams::count(&search, &grouping, self.n, choice)?;
        let mut rows: Vec<u32> = (0..ngrams.rows.min(wanted) as u32).collect();
        if self.sort == FreqOrder::Value {
            ngrams.sort_alphabetically(&mut rows);
        }
        if !needs_ranges {
            rows.truncate(out.page.end().try_into().unwrap_or(usize::MAX));
        }
        let has_spread = self.dispersion || self.sort == FreqOrder::Range || self.unit.is_some();
        let is_measured = has_spread || needs_ranges;
        let counts: Vec<u64> =
            rows.iter().filter(|_| is_measured).map(|&row| ngrams.packed(row).1).collect();
        let spreads = match unit.key() {
            Some(key) => {
                let fields = [search.field(&self.by, self.case)?];
                let values = rows
                    .iter()
                    .map(|&row| vec![grouping.value(&ngrams.row(row).0, 0).into_owned()]);
                Some(Spreads::of_units(&search.as_ngrams(self.n)?, key, &fields, values)?)
            }
            None => is_measured.then(|| ngrams.spreads(&search, &rows, &counts)).transpose()?,
        };
        let range = |place: u32| spreads.as_ref().map_or(1, |spreads| spreads.range(place));
        let mut places: Vec<u32> =
            (0..rows.len() as u32).filter(|&place| range(place) >= self.min_range).collect();
        if self.sort == FreqOrder::Range {
            places.sort_by_key(|&place| std::cmp::Reverse(range(place)));
        }
        let total = if needs_ranges { places.len() as u64 } else { ngrams.rows };
        let words = search.words_searched()?;
        let mut figures = vec!["count", "per_million"];
        figures.extend(Spread::COLUMNS.iter().filter(|_| has_spread));
        let mut columns = drill_down::columns(&["ngram".into()], &figures);
        columns.extend(DrillDown::column(self.with_open));
        let summary = out.list(columns, total as usize, |row| {
            let (key, count) = ngrams.row(rows[places[row] as usize]);
            Ok(NgramRow {
                ngram: grouping.value(&key, 0).into_owned(),
                count,
                per_million: per_million(count, words),
                spread: spreads
                    .as_ref()
                    .filter(|_| has_spread)
                    .map(|spreads| Spread::of(spreads, places[row])),
                open: DrillDown::new(self.with_open, || {
                    drill_down::by_steps(
                        &search,
                        vec![Step::Ngram(self.n), Step::Match(grouping.cql(&key))],
                    )
                })
                .after(&unit.opening()),
                variants: None,
            })
        })?;
        let sentence = format!(
            "{} listed, of {} seen in the {} searched",
            counted(total, "n-gram"),
            grouped(ngrams.occurrences),
            counted(words, search.rate_base().noun())
        );
        let hits = if ngrams.occurrences == 0 { search.count()? } else { ngrams.occurrences };
        let too_long = (ngrams.occurrences == 0 && hits > 0).then(|| {
            Note::new(NoteCode::HitsTooLong, format!("no {}-gram contains a whole hit. An n-gram never crosses the end of a sentence, and crosses punctuation only with the option `punctuation`", self.n))
        });
        let summary =
            summary.saying(sentence).fact("count", ngrams.occurrences).fact("words", words);
        let summary = summary
            .noting(on_missing_values(index, &[&self.by])?)
            .noting(too_long)
            .noting(unit.note());
        with_reasons(summary, &search, hits)
    }

    fn cost(&self, page: Page) -> Cost {
        Cost { is_heavy: true, ..Cost::of_hits(&self.query) }.holding(page.end())
    }

    fn cells(&self, row: NgramRow) -> Row {
        let figures = [row.count.into(), row.per_million.into()]
            .into_iter()
            .chain(Spread::cells(row.spread))
            .chain(row.variants.map(Cell::from));
        drill_down::cells(vec![row.ngram], figures, row.open)
    }
}

impl Ngrams {
    fn tabulate_frames(
        &self,
        search: &Search<'_>,
        grouping: &Grouping,
        out: &mut Output<'_, NgramRow>,
    ) -> Result<Summary> {
        if self.n < 3 {
            return Err(Error::Invalid(
                "a frame has its gap between two words, so N must be 3 or more".into(),
            ));
        }
        if self.dispersion
            || self.min_range > 1
            || self.unit.is_some()
            || self.sort != FreqOrder::Count
        {
            return Err(Error::Invalid(
                "frames are sorted by count, and have no range or dispersion. The option `order-by` sorts them by any column".into(),
            ));
        }
        let all = NgramChoice { least: 1, most: u64::MAX, wanted: u64::MAX };
        let ngrams = analysis::Ngrams::count(search, grouping, self.n, all)?;
        let most = self.max_count.unwrap_or(u64::MAX);
        let choice = NgramChoice { least: self.min_count, most, wanted: out.page.end() };
        let (frames, total) = ngrams.frames(choice, search.index().monitor())?;
        let words = search.words_searched()?;
        let mut columns =
            drill_down::columns(&["frame".into()], &["count", "per_million", "variants"]);
        columns.extend(DrillDown::column(self.with_open));
        let summary = out.list(columns, total as usize, |row| {
            let frame = &frames[row];
            let (key, _) = ngrams.row(frame.example);
            let written = |gap: &str, write: &dyn Fn(&str) -> String| {
                let tokens = key.split_inclusive('\0').enumerate();
                let each = tokens
                    .map(|(at, token)| if at == frame.gap() { gap.into() } else { write(token) });
                Vec::from_iter(each).join(" ")
            };
            Ok(NgramRow {
                ngram: written("*", &|token| grouping.value(token, 0).into_owned()),
                count: frame.count,
                per_million: per_million(frame.count, words),
                spread: None,
                variants: Some(frame.variants),
                open: DrillDown::new(self.with_open, || {
                    let cql = written("[]", &|token| grouping.cql(token));
                    drill_down::by_steps(search, vec![Step::Ngram(self.n), Step::Match(cql)])
                }),
            })
        })?;
        let sentence = format!(
            "{} listed, of {} in the {} searched",
            counted(total, "frame"),
            counted(ngrams.occurrences, "n-gram"),
            counted(words, search.rate_base().noun())
        );
        let hits = if ngrams.occurrences == 0 { search.count()? } else { ngrams.occurrences };
        let summary =
            summary.saying(sentence).fact("count", ngrams.occurrences).fact("words", words);
        with_reasons(summary.noting(on_missing_values(search.index(), &[&self.by])?), search, hits)
    }
}
