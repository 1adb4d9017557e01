//! Runs a request's view, and makes a reply of its rows and summary.

use std::cell::Cell;
use std::io::{self, Write};

use axum::http::HeaderValue;
use axum::http::header::{CONTENT_DISPOSITION, CONTENT_TYPE};
use axum::response::{IntoResponse, Response};
use serde_json::{Map, Value};

use super::current::STALE;
use super::refusal::{JSON, in_api_terms};
use super::request::Subject;
use super::{Current, Limits, Request};
use crate::error::{Error, Result};
use crate::index::Index;
use crate::ops::{AnyOperation, NoteKind, Output, Summary};
use crate::output::{Column, Encoder, Format, Row, Sink, grouped};
use crate::support::monitor::Monitor;

pub(super) fn to(
    request: &Request,
    current: &Current,
    limits: &Limits,
    monitor: &Monitor,
) -> Result<Response> {
    let (snapshot, is_stale) = current.snapshot();
    let mut response = match &request.subject {
        Subject::Info if request.format != Format::Json => {
            Err(Error::Invalid("`info` comes only as JSON".into()))
        }
        Subject::Info => {
            Ok(([(CONTENT_TYPE, JSON)], snapshot.info(monitor)?.to_owned()).into_response())
        }
        Subject::Tags(options) => with_rows(request, limits, monitor, |out| options.tabulate(out)),
        Subject::Operation(operation) => {
            let index = snapshot.index.watched_by(monitor);
            check_phrases(&**operation, &index, limits)?;
            let warning = is_stale.then(|| STALE.to_owned());
            with_rows(request, limits, monitor, |out| {
                Ok(operation.run(&index, out)?.noting(NoteKind::Caution, warning))
            })
        }
    }?;
    if is_stale {
        response.headers_mut().insert("x-bncx-warning", HeaderValue::from_static(STALE));
    }
    Ok(response)
}

fn check_phrases(operation: &dyn AnyOperation, index: &Index, limits: &Limits) -> Result<()> {
    match super::cost::phrase_tokens_held(operation, index)? {
        tokens if tokens > limits.phrase_tokens => Err(Error::Invalid(format!(
            "these hits hold {} tokens, and the server counts or sorts phrases up to {}. Narrow \
             the query, or use the command line",
            grouped(tokens),
            grouped(limits.phrase_tokens)
        ))),
        _ => Ok(()),
    }
}

fn with_rows(
    request: &Request,
    limits: &Limits,
    monitor: &Monitor,
    view: impl FnOnce(&mut Output<'_>) -> Result<Summary>,
) -> Result<Response> {
    let size = Cell::new(0);
    let encoder = Encoder::new(Counted { bytes: Vec::new(), size: &size }, request.format, false);
    let mut sink = Bounded { encoder, size: &size, most_bytes: limits.reply_bytes, monitor };
    let mut out = Output { sink: &mut sink, page: request.page, is_for_reading: false };
    let summary = out.in_order(request.order.as_ref(), view)?.fact("command", &*request.command);
    let rows = match &summary.answer {
        Some(_) => None,
        None => Some(sink.encoder.finish()?.bytes),
    };
    if request.format == Format::Json {
        let key = if request.name == "query" { "hits" } else { "rows" };
        return Ok(([(CONTENT_TYPE, JSON)], as_json(summary, key, rows)).into_response());
    }
    if request.must_be_whole && rows.is_some() && summary.total > request.page.end() {
        return Err(Error::Invalid(format!(
            "there are {} rows, and a download holds up to {}. Give `limit` for the first ones, \
             or use the command line",
            grouped(summary.total),
            grouped(limits.download_rows)
        )));
    }
    let (kind, extension) = match request.format {
        Format::Csv => ("text/csv; charset=utf-8", "csv"),
        _ => ("text/tab-separated-values; charset=utf-8", "tsv"),
    };
    let disposition = format!("attachment; filename=\"bncx-{}.{extension}\"", request.name);
    let body = rows.unwrap_or_else(|| format!("{}\n", summary.answer.unwrap_or_default()).into());
    let headers = [(CONTENT_TYPE, kind.to_owned()), (CONTENT_DISPOSITION, disposition)];
    Ok((headers, [("x-total-count", summary.total.to_string())], body).into_response())
}

/// The summary as an object, with the rows, which are JSON already, as its last member.
fn as_json(summary: Summary, key: &str, rows: Option<Vec<u8>>) -> Vec<u8> {
    let mut members = Map::from_iter([("total".to_owned(), summary.total.into())]);
    members.extend(summary.facts);
    members.insert("sentence".into(), summary.sentence.into());
    members.insert(
        "notes".into(),
        summary.notes.iter().map(|note| in_api_terms(&note.message)).collect(),
    );
    let mut json = Value::Object(members).to_string().into_bytes();
    if let Some(rows) = rows {
        json.pop();
        json.extend(format!(",\"{key}\":").bytes());
        json.extend_from_slice(rows.trim_ascii_end());
        json.push(b'}');
    }
    json.push(b'\n');
    json
}

/// Takes rows one at a time, since one hit can be as long as a text.
struct Bounded<'a> {
    encoder: Encoder<Counted<'a>>,
    size: &'a Cell<usize>,
    most_bytes: usize,
    monitor: &'a Monitor,
}

impl Sink for Bounded<'_> {
    fn columns(&mut self, columns: Vec<Column>) -> Result<()> {
        self.encoder.columns(columns)
    }

    fn rows(&mut self, count: usize, row: &(dyn Fn(usize) -> Result<Row> + Sync)) -> Result<()> {
        for at in 0..count {
            self.monitor.check()?;
            self.encoder.rows(1, &|_| row(at))?;
            if self.size.get() > self.most_bytes {
                return Err(Error::Invalid(format!(
                    "the reply is past the limit of {} bytes. Ask for fewer rows or less context",
                    grouped(self.most_bytes as u64)
                )));
            }
        }
        Ok(())
    }
}

/// A buffer whose size can be read while an encoder owns it.
struct Counted<'a> {
    bytes: Vec<u8>,
    size: &'a Cell<usize>,
}

impl Write for Counted<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.bytes.extend_from_slice(bytes);
        self.size.set(self.bytes.len());
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
