//! Reads a URL as an operation with its options.

use std::any::Any;
use std::path::PathBuf;
use std::sync::Arc;

use axum::http::{StatusCode, Uri};

use super::corpora::{Corpora, Corpus};
use super::posted_body::TABLE_NAME;
use super::posted_lists::PostedLists;
use super::refusal::READING;
use super::slots::Weight;
use super::{Limits, Refusal, command};
use crate::input::workbook::is_workbook;
use crate::ops::framework::parameters::{Options, Scalar};
use crate::ops::{AnyOperation, CATALOG, ColumnOrder, Tags};
use crate::output::{Format, Page, grouped};
use crate::query::HitTable;

/// The option that names another index by its path. A request says `against-corpus` for it.
const AGAINST_INDEX: &str = "against-index";

pub(super) enum Subject {
    Info,
    Tags(Tags),
    Operation(Box<dyn AnyOperation>),
}

pub(super) struct Request {
    pub name: &'static str,
    pub subject: Subject,
    pub corpus: Arc<Corpus>,
    /// The corpus that `against-corpus` names.
    pub reference: Option<Arc<Corpus>>,
    pub format: Format,
    /// Always has a limit.
    pub page: Page,
    /// A download that names no limit is whole, or refused: it is never cut short unasked.
    pub must_be_whole: bool,
    pub order: Option<ColumnOrder>,
    /// The same request, for a shell.
    pub command: String,
    /// If there are none, the body of a POST is a table of hits.
    lists: PostedLists,
}

pub(super) type Parameters = Vec<(String, String)>;

impl Request {
    /// If it `has_table`, [`Request::set_body`] must follow.
    pub fn parse(
        name: &str,
        uri: &Uri,
        has_table: bool,
        corpora: &Corpora,
        limits: &Limits,
    ) -> Result<Request, Refusal> {
        let (name, mut subject) = subject_named(name)?;
        let mut parameters = parameters_of(uri, limits)?;
        let format = take(&mut parameters, "format", parse_format)?.unwrap_or(Format::Json);
        let limit = take(&mut parameters, "limit", u64::parse)?;
        let offset = take(&mut parameters, "offset", u64::parse)?.unwrap_or(0);
        let order = take(&mut parameters, "order-by", ColumnOrder::parse)?;
        let corpus_name = take(&mut parameters, "corpus", String::parse)?;
        let corpus = corpora.find(corpus_name.as_deref())?;
        let mut options: Option<&mut dyn Options> = match (&mut subject, parameters.first()) {
            (Subject::Info, None) => None,
            (Subject::Info, Some((name, _))) => {
                return Err(Refusal::bad_request(format!(
                    "unknown parameter `{name}`. `info` takes none but `corpus`"
                )));
            }
            (Subject::Tags(tags), _) => Some(tags),
            (Subject::Operation(operation), _) => Some(&mut **operation),
        };

        let reference = match &mut options {
            Some(options) => take_reference(*options, &mut parameters, corpora)?,
            None => None,
        };
        let lists = match &mut options {
            Some(options) if has_table => PostedLists::take(*options, &mut parameters)?,
            _ => PostedLists::default(),
        };
        let has_hits = has_table && lists.is_empty();
        if has_hits && !options.as_mut().is_some_and(|options| takes(*options, "hits")) {
            return Err(Refusal::of_method(methods_of(name)));
        }
        let index = corpus_name.map(|_| corpus.folder_in_commands.as_str());
        let command = match options {
            Some(options) => {
                check(options, &parameters, limits)?;
                parameters.extend(lists.as_parameters());
                if name == "count"
                    && !has_table
                    && parameters.iter().all(|(given, _)| {
                        options.parameters().iter().any(|(known, _)| known.is_called(given))
                    })
                {
                    return Err(Refusal::bad_request("send the queries as the body of a POST"));
                }
                options.set_all(&parameters)?;
                parameters.extend(has_hits.then(|| ("hits".into(), TABLE_NAME.into())));
                if let Some(reference) = &reference {
                    parameters.push((AGAINST_INDEX.into(), reference.folder_in_commands.clone()));
                }
                command::line(name, &options.parameters(), &parameters, order.as_ref(), index)
            }
            None => command::line(name, &[], &[], None, index),
        };
        let page = within_limits(Page { limit, offset }, format, limits)?;
        if let Subject::Operation(operation) = &subject
            && rows_held(&**operation, page, order.is_some()) > limits.held_rows
        {
            return Err(Refusal::bad_request(format!(
                "a sample, sorted rows and n-grams go up to {} rows here, and the option `order-by` \
                 is not for n-grams or sorted hits; the command line has no limit",
                grouped(limits.held_rows)
            )));
        }
        Ok(Request {
            name,
            subject,
            corpus,
            reference,
            format,
            page,
            must_be_whole: format != Format::Json && limit.is_none(),
            order,
            command,
            lists,
        })
    }

    /// How much of the server it takes up. `table` is the body of a POST.
    pub fn weight(&self, table: Option<&[u8]>) -> Weight {
        let is_heavy = matches!(&self.subject, Subject::Operation(operation) if operation.cost(self.page).is_heavy);
        // A workbook may unpack to many times its size.
        if is_heavy || table.is_some_and(is_workbook) { Weight::Heavy } else { Weight::Light }
    }

    /// This unpacks and parses the table, which is work for a slot.
    pub fn set_body(&mut self, bytes: &[u8]) -> crate::Result<()> {
        if let Subject::Operation(operation) = &mut self.subject {
            if !self.lists.is_empty() {
                return self.lists.fill(&mut **operation, bytes);
            }
            operation.set_hits(&HitTable::parse(TABLE_NAME, bytes)?);
        }
        Ok(())
    }
}

pub(super) fn parameters_of(uri: &Uri, limits: &Limits) -> Result<Parameters, Refusal> {
    if uri.query().is_some_and(|query| query.len() > limits.parameter_bytes) {
        let cause = format!(
            "the parameters are past the limit of {} bytes",
            grouped(limits.parameter_bytes as u64)
        );
        return Err(Refusal::new(StatusCode::URI_TOO_LONG, cause));
    }
    let parameters = axum::extract::Query::<Parameters>::try_from_uri(uri);
    Ok(parameters.map_err(|rejection| Refusal::bad_request(rejection.body_text()))?.0)
}

/// The methods that the route `/api/NAME` takes, as the header `Allow` lists them.
pub(super) fn methods_of(name: &str) -> &'static str {
    if let Ok((_, Subject::Operation(mut operation))) = subject_named(name)
        && ["hits", "queries", "list"].iter().any(|option| takes(&mut *operation, option))
    {
        return "GET, HEAD, POST";
    }
    READING
}

fn takes(options: &mut dyn Options, name: &str) -> bool {
    options.parameters().iter().any(|(parameter, _)| parameter.is_called(name))
}

/// Takes out `against-corpus`, if the operation can compare two indexes, and sets its option for that.
fn take_reference(
    options: &mut dyn Options,
    parameters: &mut Parameters,
    corpora: &Corpora,
) -> Result<Option<Arc<Corpus>>, Refusal> {
    if !takes(options, AGAINST_INDEX) {
        return Ok(None);
    }
    let Some(name) = take(parameters, "against-corpus", String::parse)? else { return Ok(None) };
    let reference = corpora.find(Some(&name))?;
    options.visit(&mut |parameter, value| {
        if parameter.is_called(AGAINST_INDEX)
            && let Some(path) = (value as &mut dyn Any).downcast_mut::<Option<PathBuf>>()
        {
            *path = Some(reference.current.path());
        }
    });
    Ok(Some(reference))
}

fn rows_held(operation: &dyn AnyOperation, page: Page, is_ordered: bool) -> u64 {
    if is_ordered {
        // To sort by a column, the operation is asked for all its rows.
        operation.cost(Page::default()).holding(page.end()).rows_held
    } else {
        operation.cost(page).rows_held
    }
}

fn subject_named(name: &str) -> Result<(&'static str, Subject), Refusal> {
    match (name, CATALOG.iter().find(|(known, _)| *known == name)) {
        ("info", _) => Ok(("info", Subject::Info)),
        ("tags", _) => Ok(("tags", Subject::Tags(Tags::default()))),
        (_, Some((name, new))) => Ok((name, Subject::Operation(new()))),
        (_, None) => {
            let known: Vec<&str> = ["corpora", "info", "tags"]
                .into_iter()
                .chain(CATALOG.iter().map(|(name, _)| *name))
                .collect();
            Err(Refusal::new(
                StatusCode::NOT_FOUND,
                format!("there is no such view. The API has: {}", known.join(", ")),
            ))
        }
    }
}

fn parse_format(text: &str) -> Result<Format, String> {
    let format =
        Format::named(text).filter(|format| !matches!(format, Format::Table | Format::Jsonl));
    format.ok_or("expected json, csv, tsv or xlsx".into())
}

/// Takes out a parameter that is the server's own.
pub(super) fn take<T>(
    parameters: &mut Parameters,
    name: &str,
    parse: fn(&str) -> Result<T, String>,
) -> Result<Option<T>, Refusal> {
    let given: Parameters = parameters.extract_if(.., |(known, _)| known == name).collect();
    match &given[..] {
        [] => Ok(None),
        [(_, text)] => parse(text).map(Some).map_err(|expected| {
            Refusal::bad_request(format!("`{name}` cannot be `{text}`: {expected}"))
        }),
        _ => Err(Refusal::bad_request(format!("`{name}` can be given only once"))),
    }
}

/// Refuses paths, and lists that are too long.
fn check(options: &mut dyn Options, given: &Parameters, limits: &Limits) -> Result<(), Refusal> {
    for (parameter, signature) in options.parameters() {
        let name = parameter.name();
        let mut values =
            given.iter().filter(|(given, _)| parameter.is_called(given)).map(|(_, value)| value);
        // Told by the value's type, so that an option that is added later is covered too.
        if signature.is_path && values.next().is_some() {
            return Err(Refusal::bad_request(format!(
                "`{name}` names a path, so only the command line takes it{}",
                match name.as_str() {
                    "hits" | "queries" => ". Send the table as the body of a POST",
                    "list" => ". Send the list as the body of a POST, with list=NAME",
                    AGAINST_INDEX => ". Name one of the server's corpora with `against-corpus`",
                    _ => "",
                }
            )));
        }
        let most = if name == "columns" { limits.columns } else { limits.list_items };
        if parameter.is_list && values.flat_map(|value| value.split(',')).count() > most {
            return Err(Refusal::bad_request(format!("`{name}` takes up to {most} items")));
        }
    }
    Ok(())
}

fn within_limits(page: Page, format: Format, limits: &Limits) -> Result<Page, Refusal> {
    let (usual, most) = match format {
        Format::Json => (limits.usual_rows, limits.page_rows),
        _ => (limits.download_rows, limits.download_rows),
    };
    if page.limit.is_some_and(|limit| limit > most) {
        return Err(Refusal::bad_request(format!(
            "`limit` is at most {} for JSON, and {} for a download",
            grouped(limits.page_rows),
            grouped(limits.download_rows)
        )));
    }
    Ok(Page { limit: page.limit.or(Some(usual)), ..page })
}
