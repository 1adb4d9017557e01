//! Rows of N words.

use super::drill_down::{self, DrillDown};
use super::notes::{on_missing_values, with_reasons};
use super::parameters::options;
use super::{NoteKind, Operation, Output, Summary, Tabulate};
use crate::analysis::measures::per_million;
use crate::analysis::{self, Grouping};
use crate::error::Result;
use crate::index::Index;
use crate::output::{Column, Row, counted, grouped};
use crate::query::{Query, check_ngram_length};

options! {
    /// Count the rows of N words
    pub struct Ngrams {
        /// The words in each, from 2 to 6
        pub n: u32 = 2 => positional("N").required(),
        /// The attribute to count by
        pub by: String = "word".into() => value("ATTR"),
        /// Keep the case of `word`
        pub case: bool = false,
        /// Leave out what is seen less often
        pub min_count: u64 = 1 => value("N").alias("min"),
        /// Add a column `open`: the options that make a concordance list the row's hits
        pub(crate) with_open: bool = false,
        /// The hits that an n-gram must hold one of
        pub query: Query = Query::default(),
    }
}

/// One row of [`Ngrams`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct NgramRow {
    /// Its values, with spaces between them.
    pub ngram: String,
    /// How often it is seen.
    pub count: u64,
    /// Per million words searched.
    pub per_million: f64,
    open: DrillDown,
}

impl Operation for Ngrams {
    type Row = NgramRow;
}

impl Tabulate<NgramRow> for Ngrams {
    fn tabulate(&self, index: &Index, out: &mut Output<'_, NgramRow>) -> Result<Summary> {
        check_ngram_length(self.n)?;
        let search = index.search(&self.query)?;
        let grouping = Grouping::new(index, &[&self.by], self.case)?;
        let ngrams =
            analysis::Ngrams::count(&search, &grouping, self.n, self.min_count, out.page.end())?;
        let words = search.words_searched()?;
        let mut columns = Column::plain(["ngram", "count", "per_million"]);
        columns.extend(DrillDown::column(self.with_open));
        let summary = out.list(columns, ngrams.rows as usize, |row| {
            let (key, count) = ngrams.row(row);
            Ok(NgramRow {
                ngram: grouping.value(&key, 0).into_owned(),
                count,
                per_million: per_million(count, words),
                open: DrillDown::new(self.with_open, || {
                    vec![("ngram", self.n.to_string()), ("match", grouping.cql(&key))]
                }),
            })
        })?;
        let sentence = format!(
            "{} listed, of {} seen in the {} searched",
            counted(ngrams.rows, "n-gram"),
            grouped(ngrams.occurrences),
            counted(words, "word")
        );
        let hits = if ngrams.occurrences == 0 { search.count()? } else { ngrams.occurrences };
        let too_long = (ngrams.occurrences == 0 && hits > 0).then(|| {
            format!("no {}-gram holds a whole hit. None crosses a sentence, or without the option `punctuation` a mark", self.n)
        });
        let summary =
            summary.saying(sentence).fact("count", ngrams.occurrences).fact("words", words);
        let summary = summary
            .noting(NoteKind::Caution, on_missing_values(index, &[&self.by])?)
            .noting(NoteKind::NothingFound, too_long);
        with_reasons(summary, &search, hits)
    }

    fn cells(&self, row: NgramRow) -> Row {
        drill_down::cells(vec![row.ngram], [row.count.into(), row.per_million.into()], row.open)
    }
}
