//! Many queries at once.

use std::collections::HashMap;

use rayon::prelude::*;
use serde::Serialize;

use super::distribution::on_edges;
use super::framework::drill_down::{self, DrillDown, Opening};
use super::framework::option_groups::OptionGroup;
use super::framework::parameters::options;
use super::framework::unit::UnitKey;
use super::framework::{as_object, example};
use super::{Cost, Operation, Output, Summary, Tabulate};
use crate::analysis::QueryCounts;
use crate::analysis::measures::{per_million, zipf};
use crate::error::{Error, Result};
use crate::index::Index;
use crate::note::{Note, NoteCode};
use crate::output::{Cell, Column, Look, Page, Row, counted, grouped};
use crate::query::keys::Key;
use crate::query::{
    ListedQueries, ListedQuery, Query, QueryList, RateBase, Scope, Search, Strategy, Syntax,
    WordList,
};

options! {
    /// Count each of many queries, such as a list of words or of grammatical features
    ///
    /// It fails if the list cannot be read, or a key is unknown. A bad query is named by its line.
    ///
    #[doc = example!(r#"
let queries = bncx::QueryList::new(["storm", "_AJ0 {storm}", "zyzzyva"]);
let counts = index.run(&ops::Count::new().queries(queries))?;
assert!(matches!(&counts.rows[2], ops::CountRow::Query(row) if row.count == 0));
"#)]
    pub struct Count {
        /// A file with one query on each line, or a table with the column `query` and optionally `name`
        pub queries: Option<QueryList> = None => positional("FILE").required(),
        /// Give a row for each query and each value of these metadata keys, such as genre
        pub by: Vec<String> = Vec::new() => list("KEYS"),
        /// Give a row for each value of the keys, with a column of counts for each query
        pub wide: bool = false,
        /// Take the range over the values of this metadata key, such as speaker.id, in place of texts
        pub unit: Option<String> = None => value("KEY"),
        /// Read a list of values from a file, one on each line, for use as $NAME in a query
        pub list: Vec<WordList> = Vec::new() => value("NAME=FILE").under(OptionGroup::Reading),
        /// The syntax of the queries [default: recognised from each query]
        syntax: Option<Syntax> = None => value("SYNTAX").under(OptionGroup::Reading),
        /// Which of several overlapping matches count as hits
        pub strategy: Strategy = Strategy::Standard => value("STRATEGY").under(OptionGroup::Reading),
        /// Give rates per million words, or per million tokens including punctuation
        pub per: RateBase = RateBase::Words => value("UNIT").under(OptionGroup::Reading),
        /// Add a column `open`, with the options that show each row's concordance
        pub with_open: bool = false => under(OptionGroup::Opening),
        /// The subcorpus
        pub scope: Scope = Scope::default(),
    }
}

/// One row of [`Count`].
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(untagged)]
#[non_exhaustive]
pub enum CountRow {
    /// One query's figures, which every row has unless `wide` is set.
    Query(QueryCount),
    /// A row of the matrix that `wide` gives.
    Wide(WideCounts),
}

/// The figures of one query, for one value of each key.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct QueryCount {
    /// The name that the list gives it, or else the query.
    pub name: String,
    /// One for each of `by`.
    pub values: Vec<String>,
    /// The hits.
    pub count: u64,
    /// The words searched that have these values.
    pub words: u64,
    /// Per million of those.
    pub per_million: f64,
    /// The texts, or the values of `unit`, that have a hit.
    pub range: u64,
    /// The decimal logarithm of the rate per billion words, or 0 with no hit.
    pub zipf: f64,
    /// The table's other columns, by name.
    #[serde(serialize_with = "as_object")]
    pub columns: Vec<(String, String)>,
    /// The way to the row's hits, if `with_open` is set.
    #[serde(skip_serializing_if = "DrillDown::is_absent")]
    pub open: DrillDown,
}

/// The hits of every query, for one value of each key.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct WideCounts {
    /// One for each of `by`.
    pub values: Vec<String>,
    /// The words searched that have these values.
    pub words: u64,
    /// One for each query, in the list's order.
    pub counts: Vec<u64>,
}

impl Operation for Count {
    type Row = CountRow;
}

/// The bad queries that an error names, and the notes on single queries that a result gives.
const MOST_NAMED: usize = 5;

impl Tabulate<CountRow> for Count {
    fn tabulate(&self, index: &Index, out: &mut Output<'_, CountRow>) -> Result<Summary> {
        let Some(file) = &self.queries else {
            return Err(Error::Invalid("the parameter `queries` is missing".into()));
        };
        let list = file.read()?;
        let by = self.by.iter().map(|name| Key::named(index, name.trim()));
        let by = by.collect::<Result<Vec<_>>>()?;
        let unit = UnitKey::new(index, self.unit.as_deref())?;
        let every_word = index.search(&unit.narrow(&Query {
            lists: self.list.iter().map(WordList::loaded).collect::<Result<_>>()?,
            syntax: self.syntax,
            strategy: self.strategy,
            per: self.per,
            scope: self.scope.clone(),
            ..Query::default()
        })?)?;
        let searches = search_each(&every_word, file, &list.rows)?;
        let columns = self.columns(file, &list, &by)?;
        let counts = QueryCounts::count(&every_word, &searches, &by, unit.key())?;
        let cells = &counts.partition.cells;
        let summary = if self.wide {
            out.list(columns, cells.len(), |cell| {
                Ok(CountRow::Wide(WideCounts {
                    values: cells[cell].values.clone(),
                    words: cells[cell].words,
                    counts: (0..searches.len()).map(|query| counts.hits(query, cell)).collect(),
                }))
            })?
        } else {
            out.list(columns, searches.len() * cells.len(), |row| {
                let (query, cell) = (row / cells.len(), row % cells.len());
                let listed = &list.rows[query];
                let (count, words) = (counts.hits(query, cell), cells[cell].words);
                let values = cells[cell].values.clone();
                let open = DrillDown::new(self.with_open, || {
                    let mut options: Opening = vec![("query", listed.text.clone())];
                    options.extend(unit.opening());
                    for (key, value) in by.iter().zip(&values) {
                        options.push(drill_down::by_key(&searches[query], &key.name(), value));
                    }
                    options
                });
                Ok(CountRow::Query(QueryCount {
                    name: listed.name.clone(),
                    values,
                    count,
                    words,
                    per_million: per_million(count, words),
                    range: counts.range(query, cell),
                    zipf: zipf(count, words),
                    columns: list.columns.iter().cloned().zip(listed.cells.clone()).collect(),
                    open,
                }))
            })?
        };
        let has_no_hit =
            |&query: &usize| (0..cells.len()).all(|cell| counts.hits(query, cell) == 0);
        let without_hits = (0..searches.len()).filter(has_no_hit).count() as u64;
        let words = counts.partition.words;
        let sentence = format!(
            "{} {} in the {} searched; {} with no hit",
            grouped(searches.len() as u64),
            if searches.len() == 1 { "query" } else { "queries" },
            counted(words, self.per.noun()),
            grouped(without_hits)
        );
        let longest = searches.iter().find(|search| search.only_test().is_none());
        let edges = by.iter().filter_map(|key| on_edges(longest.unwrap_or(&every_word), key));
        let several = counts.partition.has_several_values.then(|| {
            Note::new(
                NoteCode::SeveralValues,
                "a text or speaker with several values of a key counts in the row of each value",
            )
        });
        let mut summary = summary.saying(sentence).fact("words", words).noting(edges);
        if !summary.has_note(NoteCode::OnlySpeech) {
            summary = summary.noting(unit.note());
        }
        let on_queries = on_queries(&list.rows, &searches)?;
        let notes = every_word.reading_notes().iter().cloned().chain(list.notes).chain(several);
        Ok(summary.noting(notes).noting(on_queries))
    }

    fn cost(&self, _: Page) -> Cost {
        Cost { is_heavy: true, ..Cost::default() }
    }

    fn cells(&self, row: CountRow) -> Row {
        match row {
            CountRow::Wide(row) => {
                let figures = [row.words].into_iter().chain(row.counts).map(Cell::from);
                drill_down::cells(row.values, figures, DrillDown::default())
            }
            CountRow::Query(row) => {
                let figures = [
                    row.count.into(),
                    row.words.into(),
                    row.per_million.into(),
                    row.range.into(),
                    row.zipf.into(),
                ];
                let copied = row.columns.into_iter().map(|(_, value)| value.into());
                let values = [row.name].into_iter().chain(row.values).collect();
                drill_down::cells(values, figures.into_iter().chain(copied), row.open)
            }
        }
    }
}

impl Count {
    /// A column whose name is taken by a figure gets a prefix, as in `query.words`.
    fn columns(&self, file: &QueryList, list: &ListedQueries, by: &[Key]) -> Result<Vec<Column>> {
        let figures: &[&str] = match self.wide {
            true => &[self.per.plural()],
            false => &["count", self.per.plural(), "per_million", "range", "zipf"],
        };
        let mut taken = foldhash::HashSet::from_iter(figures.iter().map(|&name| name.to_owned()));
        let mut columns = Vec::new();
        if !self.wide {
            taken.extend(["name".into(), "open".into()]);
            columns.push(Column::new("name", Look::Value));
        }
        let mut column = |prefix: &str, name: &str, look| {
            let mut name = name.to_owned();
            while !taken.insert(name.clone()) {
                name = format!("{prefix}.{name}");
            }
            Column::new(name, look)
        };
        columns.extend(by.iter().map(|key| column("key", &key.name(), Look::Value)));
        columns.extend(Column::plain(figures.iter().copied()));
        if !self.wide {
            columns.extend(list.columns.iter().map(|name| column("file", name, Look::Plain)));
            columns.extend(DrillDown::column(self.with_open));
            return Ok(columns);
        }
        if self.with_open {
            let cause = "a row of the option `wide` has many counts, so it cannot be opened";
            return Err(Error::Invalid(cause.into()));
        }
        let mut lines = HashMap::new();
        for query in &list.rows {
            if let Some(earlier) = lines.insert(&query.name, query.line) {
                return Err(Error::Invalid(format!(
                    "{}: lines {earlier} and {} both have the name `{}`, and the option `wide` needs a column for each",
                    file.path().display(),
                    query.line,
                    query.name
                )));
            }
            columns.push(column("query", &query.name, Look::Plain));
        }
        Ok(columns)
    }
}

/// The search for each query, or an error that names the first few bad ones.
fn search_each<'a>(
    every_word: &Search<'a>,
    file: &QueryList,
    queries: &[ListedQuery],
) -> Result<Vec<Search<'a>>> {
    let search = |query: &ListedQuery| {
        every_word.index().monitor().check()?;
        every_word.for_query(&query.text)
    };
    let outcomes: Vec<Result<Search<'a>>> = queries.par_iter().map(search).collect();
    let mut searches = Vec::with_capacity(queries.len());
    let mut faults = Vec::new();
    for (query, outcome) in queries.iter().zip(outcomes) {
        match outcome {
            Ok(search) => searches.push(search),
            Err(error @ (Error::Syntax { .. } | Error::Invalid(_))) => {
                let name = String::from_iter(query.name.chars().take(60));
                faults.push(format!("line {} (`{name}`): {error}", query.line));
            }
            Err(error) => return Err(error),
        }
    }
    if faults.is_empty() {
        return Ok(searches);
    }
    let mut message = faults[..faults.len().min(MOST_NAMED)].join("; ");
    if faults.len() > MOST_NAMED {
        message += &format!("; and {} more", counted((faults.len() - MOST_NAMED) as u64, "line"));
    }
    Err(Error::Invalid(format!("{}, {message}", file.path().display())))
}

/// The first few notes on single queries. A plain word with no hit needs none, since its row says so.
fn on_queries(queries: &[ListedQuery], searches: &[Search<'_>]) -> Result<Vec<Note>> {
    let of_query = |(query, search): (&ListedQuery, &Search<'_>)| {
        let mut notes = search.reading_notes().to_vec();
        let is_plain = query.text.chars().all(|c| c.is_alphanumeric() || " {}-'".contains(c));
        notes.extend(search.on_other_syntaxes());
        if !is_plain {
            notes.extend(search.on_unfit_tests()?);
            notes.extend(search.on_likely_mistakes()?);
            notes.extend(search.on_rate_within()?);
        }
        let named = |note: Note| Note::new(note.code, format!("line {}: {note}", query.line));
        Ok(notes.into_iter().map(named).collect())
    };
    let notes: Vec<Vec<Note>> =
        queries.par_iter().zip(searches).map(of_query).collect::<Result<_>>()?;
    let mut notes = notes.concat();
    // A note on how a query was read matters less than one on what it misses.
    notes.sort_by_key(|note| matches!(note.code, NoteCode::FormSplit | NoteCode::ReadAsKey));
    if let Some(first_left_out) = notes.get(MOST_NAMED) {
        let more = counted((notes.len() - MOST_NAMED) as u64, "more note");
        let message =
            format!("the queries have {more}, which the operation `query` gives for each");
        let last = Note::new(first_left_out.code, message);
        notes.truncate(MOST_NAMED);
        notes.push(last);
    }
    Ok(notes)
}
