//! Runs a request's view, and makes a reply of its rows and summary.

use std::sync::atomic::AtomicUsize;

use axum::http::HeaderValue;
use axum::http::header::{CONTENT_DISPOSITION, CONTENT_TYPE};
use axum::response::{IntoResponse, Response};
use serde_json::{Map, Value};

use super::bounded::{Bounded, Counted};
use super::current::{STALE, Snapshot};
use super::refusal::{JSON, in_api_terms};
use super::request::Subject;
use super::{Limits, Request};
use crate::error::{Error, Result};
use crate::index::Index;
use crate::note::{Note, NoteCode};
use crate::ops::{AnyOperation, Output, Summary};
use crate::output::{Encoder, Format, Page, Sink, Workbook, for_page, grouped};
use crate::support::monitor::Monitor;

pub(super) fn to(request: &Request, limits: &Limits, monitor: &Monitor) -> Result<Response> {
    let (snapshot, is_stale) = request.corpus.current.snapshot();
    let mut response = match &request.subject {
        Subject::Info if request.format != Format::Json => {
            let info = snapshot.index.watched_by(monitor).info_for_readers()?;
            with_rows(request, &snapshot, limits, monitor, |out| info.tabulate(out))
        }
        Subject::Info => {
            Ok(([(CONTENT_TYPE, JSON)], snapshot.info(monitor)?.to_owned()).into_response())
        }
        Subject::Tags(options) => {
            with_rows(request, &snapshot, limits, monitor, |out| options.tabulate(out))
        }
        Subject::Operation(operation) => {
            let index = snapshot.index.watched_by(monitor);
            check_phrases(&**operation, &index, limits)?;
            if let Some(reference) = &request.reference {
                let (other, _) = reference.current.snapshot();
                check_phrases(&**operation, &other.index.watched_by(monitor), limits)?;
            }
            let warning = is_stale.then(|| Note::new(NoteCode::StaleIndex, STALE));
            with_rows(request, &snapshot, limits, monitor, |out| {
                Ok(operation.run(&index, out)?.noting(warning))
            })
        }
    }?;
    if is_stale {
        response.headers_mut().insert("x-bncx-warning", HeaderValue::from_static(STALE));
    }
    Ok(response)
}

fn check_phrases(operation: &dyn AnyOperation, index: &Index, limits: &Limits) -> Result<()> {
    match operation.cost(Page::default()).phrase_tokens(index)? {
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
    snapshot: &Snapshot,
    limits: &Limits,
    monitor: &Monitor,
    view: impl FnOnce(&mut Output<'_>) -> Result<Summary>,
) -> Result<Response> {
    let size = &AtomicUsize::new(0);
    let most_bytes = limits.reply_bytes;
    let run = |sink: &mut dyn Sink| {
        let mut out = Output { sink, page: request.page, is_for_reading: false };
        out.in_order(request.order.as_ref(), view)
            .map(|summary| summary.fact("command", &*request.command))
    };
    let (summary, rows) = if request.format == Format::Xlsx {
        let sink = Counted { content: Workbook::default(), size };
        let mut bounded = Bounded { sink, size, most_bytes, monitor };
        let summary = run(&mut bounded)?;
        if summary.answer.is_some() {
            return Err(Error::Invalid("a count or a plan has no rows for a workbook".into()));
        }
        let summary = summary.fact("fingerprint", snapshot.fingerprint(monitor)?);
        let facts = summary.provenance(&request.command, in_api_terms);
        (summary, Some(bounded.sink.content.finish(&facts)?))
    } else {
        let sink = Encoder::new(Counted { content: Vec::new(), size }, request.format, false);
        let mut bounded = Bounded { sink, size, most_bytes, monitor };
        let summary = run(&mut bounded)?;
        let rows = summary.answer.is_none().then(|| bounded.sink.finish()).transpose()?;
        (summary, rows.map(|counted| counted.content))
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
        Format::Xlsx => {
            ("application/vnd.openxmlformats-officedocument.spreadsheetml.sheet", "xlsx")
        }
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
    let codes = summary.note_codes();
    members.extend(summary.facts);
    members.insert("sentence".into(), summary.sentence.into());
    members.insert(
        "notes".into(),
        summary.notes.iter().map(|note| in_api_terms(&note.message)).collect(),
    );
    members.insert("note_codes".into(), codes.into());
    if !summary.notes.is_empty() {
        let parts = summary.notes.iter().map(|note| for_page(note.plain_message()));
        members.insert("note_parts".into(), parts.collect());
    }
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
