//! The lists that a user gives beside a query: of values for `$NAME`, and of queries to count.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::error::{Error, Result};
use crate::input::table::{Row, Table, fault};
use crate::input::{Bytes, list};
use crate::note::{Note, NoteCode};
use crate::text::fold::to_nfc;

#[derive(Clone, Debug)]
enum ListSource {
    File(PathBuf),
    Loaded(Arc<Table>),
}

impl ListSource {
    fn of_items(name: &str, header: &[&str], rows: impl Iterator<Item = Vec<String>>) -> Self {
        let header = Row { line: 0, cells: header.iter().map(|&name| name.into()).collect() };
        let rows = (1..).zip(rows).map(|(line, cells)| Row { line, cells }).collect();
        let table = Table { path: name.into(), header, rows, warnings: Vec::new() };
        ListSource::Loaded(Arc::new(table))
    }

    fn path(&self) -> &Path {
        match self {
            ListSource::File(path) => path,
            ListSource::Loaded(table) => &table.path,
        }
    }

    fn read(&self, parse: impl Fn(&Path, &[u8]) -> Result<Table>) -> Result<Arc<Table>> {
        match self {
            ListSource::File(path) => {
                parse(path, &Bytes::open(path).map_err(Error::io(path))?).map(Arc::new)
            }
            ListSource::Loaded(table) => Ok(table.clone()),
        }
    }
}

fn warnings(table: &Table) -> impl Iterator<Item = Note> {
    table.warnings.iter().map(|warning| Note::new(NoteCode::TableWarning, warning.to_string()))
}

/// A named list of values, which a query uses as in `[hw=$NAME]`.
#[derive(Clone, Debug)]
pub struct WordList {
    pub(crate) name: String,
    source: ListSource,
}

impl WordList {
    /// A list of these values.
    pub fn new(name: &str, values: impl IntoIterator<Item = impl AsRef<str>>) -> WordList {
        let rows = values.into_iter().map(|value| vec![to_nfc(value.as_ref()).into_owned()]);
        WordList { name: name.into(), source: ListSource::of_items(name, &[], rows) }
    }

    /// The list in a file with one value to a line, which is read each time that it is used.
    pub fn file(name: &str, path: impl Into<PathBuf>) -> WordList {
        WordList { name: name.into(), source: ListSource::File(path.into()) }
    }

    pub(crate) fn path(&self) -> &Path {
        self.source.path()
    }

    /// Takes `bytes` for the content of its file.
    #[cfg(feature = "serve")]
    pub(crate) fn set_content(&mut self, bytes: &[u8]) -> Result<()> {
        self.source = ListSource::Loaded(Arc::new(list::items(self.path(), bytes)?));
        Ok(())
    }

    /// The same list, with its file read.
    pub(crate) fn loaded(&self) -> Result<WordList> {
        let source = ListSource::Loaded(self.source.read(list::items)?);
        Ok(WordList { name: self.name.clone(), source })
    }

    pub(crate) fn values(&self, notes: &mut Vec<Note>) -> Result<Vec<String>> {
        let table = self.source.read(list::items)?;
        if table.rows.is_empty() {
            return Err(Error::Invalid(format!("the list `{}` is empty", self.name)));
        }
        notes.extend(warnings(&table));
        Ok(table.rows.iter().map(|row| row.cell(0).to_owned()).collect())
    }
}

/// The queries that [`Count`](crate::ops::Count) counts, in either syntax.
#[derive(Clone, Debug)]
pub struct QueryList(ListSource);

/// A [`QueryList`] that has been read.
pub(crate) struct ListedQueries {
    /// The names of the columns that are copied to the result.
    pub columns: Vec<String>,
    pub rows: Vec<ListedQuery>,
    pub notes: Vec<Note>,
}

pub(crate) struct ListedQuery {
    pub line: u64,
    pub name: String,
    pub text: String,
    /// One for each column that is copied.
    pub cells: Vec<String>,
}

const QUERY: &str = "query";
const NAME: &str = "name";

fn parse_queries(path: &Path, bytes: &[u8]) -> Result<Table> {
    list::queries(path, bytes, QUERY)
}

impl QueryList {
    /// These queries, each of which is its own name.
    pub fn new(queries: impl IntoIterator<Item = impl Into<String>>) -> QueryList {
        let rows = queries.into_iter().map(|query| vec![query.into()]);
        QueryList(ListSource::of_items("the queries", &[QUERY], rows))
    }

    /// Pairs of a name and a query.
    pub fn named(
        queries: impl IntoIterator<Item = (impl Into<String>, impl Into<String>)>,
    ) -> QueryList {
        let rows = queries.into_iter().map(|(name, query)| vec![name.into(), query.into()]);
        QueryList(ListSource::of_items("the queries", &[NAME, QUERY], rows))
    }

    /// A file with one query to a line, or a table with the column `query` and perhaps `name`.
    pub fn file(path: impl Into<PathBuf>) -> QueryList {
        QueryList(ListSource::File(path.into()))
    }

    pub(crate) fn path(&self) -> &Path {
        self.0.path()
    }

    /// Takes `bytes` for the content of its file.
    #[cfg(feature = "serve")]
    pub(crate) fn set_content(&mut self, bytes: &[u8]) -> Result<()> {
        self.0 = ListSource::Loaded(Arc::new(parse_queries(self.path(), bytes)?));
        Ok(())
    }

    pub(crate) fn read(&self) -> Result<ListedQueries> {
        let table = self.0.read(parse_queries)?;
        let header = &table.header.cells;
        let column =
            |wanted: &str| header.iter().position(|name| name.eq_ignore_ascii_case(wanted));
        let (query, name) = (column(QUERY).unwrap_or(0), column(NAME));
        // The query is copied too, if the rows have names of their own.
        let is_copied = |&at: &usize| at != name.unwrap_or(query) && !header[at].is_empty();
        let copied = Vec::from_iter((0..header.len()).filter(is_copied));
        let mut rows = Vec::new();
        for row in &table.rows {
            let text = row.cell(query);
            if text.is_empty() {
                return Err(fault(&table.path, row.line, "this row has no query"));
            }
            let own_name = name.map(|name| row.cell(name)).filter(|name| !name.is_empty());
            rows.push(ListedQuery {
                line: row.line,
                name: own_name.unwrap_or(text).to_owned(),
                text: text.to_owned(),
                cells: copied.iter().map(|&at| row.cell(at).to_owned()).collect(),
            });
        }
        if rows.is_empty() {
            return Err(Error::Invalid(format!("{}: there is no query", table.path.display())));
        }
        let columns = copied.iter().map(|&at| header[at].clone()).collect();
        Ok(ListedQueries { columns, rows, notes: warnings(&table).collect() })
    }
}
