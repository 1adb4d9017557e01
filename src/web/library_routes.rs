//! The routes under `/api/library`, which only `bncx app` has. They list and change the library.

use std::sync::Arc;

use axum::body::{Body, HttpBody};
use axum::http::header::CONTENT_TYPE;
use axum::http::request::Parts;
use axum::http::{Method, StatusCode};
use axum::response::{IntoResponse, Response};
use http_body_util::BodyExt;
use serde_json::{Value, json};
use tokio::time::timeout;

use super::refusal::{JSON, READING, Refusal};
use super::request::{Parameters, parameters_of, take};
use super::{Limits, ServerState};
use crate::error::Error;
use crate::library::{
    FileRole, IncomingFile, Library, LibraryError, LibraryResult, Stage, Upload, UploadOptions,
};
use crate::ops::framework::parameters::{self, Scalar};
use crate::output::{Term, rephrase};
use crate::read::InputOptions;

type Outcome<T> = Result<T, Refusal>;

/// `path` is what follows `/api/library`.
pub(super) async fn route(
    site: Arc<ServerState>,
    library: Arc<Library>,
    path: &str,
    http: &Parts,
    body: Body,
) -> Outcome<Response> {
    let parts = Vec::from_iter(path.split('/').skip(1));
    let allowed = match parts[..] {
        [] => READING,
        ["rename" | "delete" | "uploads"] | ["uploads", _, "build"] => "POST",
        ["uploads", _] => "DELETE, GET, HEAD",
        ["uploads", _, "texts" | "metadata"] => "PUT",
        _ => return Err(Refusal::new(StatusCode::NOT_FOUND, "the library has no such route")),
    };
    if !allowed.split(", ").any(|method| method == http.method) {
        return Err(Refusal::of_method(allowed));
    }
    let mut given = Given(parameters_of(&http.uri, &site.limits)?);
    let reply = match parts[..] {
        ["rename"] => {
            let (name, new_name) = (given.required("corpus")?, given.required("name")?);
            given.finish()?;
            blocking(move || library.rename(&name, &new_name).map(|()| listing(&library))).await?
        }
        ["delete"] => {
            let name = given.required("corpus")?;
            given.finish()?;
            let delete = move || {
                library.delete(&name, || site.corpora.follow(&library))?;
                Ok(listing(&library))
            };
            blocking(delete).await?
        }
        ["uploads"] => {
            let (bytes, files) = (given.optional("bytes")?, given.optional("files")?);
            let options = given.upload_options()?;
            library.limits.check(bytes.unwrap_or(0), files.unwrap_or(0))?;
            blocking(move || library.begin(options).map(|upload| status(&upload))).await?
        }
        ["uploads", id, role @ ("texts" | "metadata")] => {
            let role = if role == "texts" { FileRole::Texts } else { FileRole::Metadata };
            let (id, name, size) = (id.to_owned(), given.required("name")?, body.size_hint());
            given.finish()?;
            let file = blocking(move || library.upload(&id)?.receive(role, &name, size.lower()));
            json!({ "bytes": stream(body, file.await?, &site.limits).await? })
        }
        ["uploads", id, ..] => {
            given.finish()?;
            let (id, method) = (id.to_owned(), http.method.clone());
            let act = move || {
                let upload = library.upload(&id)?;
                match method {
                    Method::POST => library.start_build(&id)?,
                    Method::DELETE => upload.cancel(),
                    _ => {}
                }
                Ok(status(&upload))
            };
            blocking(act).await?
        }
        _ => {
            given.finish()?;
            blocking(move || Ok(listing(&library))).await?
        }
    };
    Ok(([(CONTENT_TYPE, JSON)], format!("{reply}\n")).into_response())
}

/// Keeps work on the disk off the thread that handles the connections.
async fn blocking<T: Send + 'static>(
    work: impl FnOnce() -> LibraryResult<T> + Send + 'static,
) -> Outcome<T> {
    let outcome = tokio::task::spawn_blocking(work).await.map_err(|_| {
        let cause = "bncx failed on this request; its terminal says where";
        Refusal::new(StatusCode::INTERNAL_SERVER_ERROR, cause)
    })?;
    Ok(outcome?)
}

/// Writes a body to its file piece by piece, and returns its size. If it breaks off, the file goes.
async fn stream(mut body: Body, mut file: IncomingFile, limits: &Limits) -> Outcome<usize> {
    let stalled = |_| Refusal::new(StatusCode::REQUEST_TIMEOUT, "the file stopped arriving");
    let mut size = 0;
    while let Some(frame) = timeout(limits.time, body.frame()).await.map_err(stalled)? {
        let frame = frame.map_err(|_| Refusal::bad_request("the file did not arrive whole"))?;
        if let Ok(piece) = frame.into_data() {
            size += piece.len();
            file = blocking(move || file.write(&piece).map(|()| file)).await?;
        }
    }
    file.finish();
    Ok(size)
}

fn listing(library: &Library) -> Value {
    let describe = |entry: &crate::library::Entry| {
        let mut description = entry.describe();
        description.error = description.error.as_deref().map(in_app_terms);
        description
    };
    json!({
        "folder": library.folder().to_string_lossy(),
        "upload_bytes": library.limits.bytes,
        "corpora": Vec::from_iter(library.entries().iter().map(describe)),
        "bnc": library.bnc().map(|entry| entry.record.name),
        "upload": library.latest_upload().map(|upload| status(&upload)),
    })
}

fn status(upload: &Upload) -> Value {
    let (stage, done, total) = upload.progress();
    let (stage, report) = match stage {
        Stage::Receiving => ("receiving", None),
        Stage::Learning => ("learning", None),
        Stage::Reading => ("reading", None),
        Stage::FindingRelations => ("relations", None),
        Stage::Done(report) => ("done", Some(report)),
        Stage::Failed(report) => ("failed", Some(report)),
        Stage::Cancelled => ("cancelled", None),
    };
    json!({
        "id": upload.id,
        "corpus": upload.corpus,
        "stage": stage,
        "done": done,
        "total": total,
        "report": report.map(|report| report.rephrased(in_app_terms)),
    })
}

/// A message of a build. The options that an upload lacks are named as the command line's.
fn in_app_terms(message: &str) -> String {
    rephrase(message, |term| match term {
        Term::Option { name, value } => {
            let value = value.map(|value| format!(" {value}")).unwrap_or_default();
            match name {
                "encoding" => format!("“Encoding{value}” under “More options”"),
                "text-column" => "“Column of texts” under “More options”".into(),
                _ => format!("the command `bncx index --{name}{value}`"),
            }
        }
        Term::Operation(name) => format!("the command `bncx {name}`"),
        Term::Query(query) => format!("`{query}`"),
    })
}

impl From<LibraryError> for Refusal {
    fn from(error: LibraryError) -> Refusal {
        let status = match error {
            LibraryError::PastLimit(_) => StatusCode::PAYLOAD_TOO_LARGE,
            LibraryError::Conflict(_) => StatusCode::CONFLICT,
            LibraryError::NoSuchUpload => StatusCode::NOT_FOUND,
            LibraryError::Other(Error::Invalid(_)) => StatusCode::BAD_REQUEST,
            // Whoever has the secret owns the library, and so may be told its paths.
            LibraryError::Other(_) => StatusCode::INTERNAL_SERVER_ERROR,
        };
        Refusal::new(status, in_app_terms(&error.to_string()))
    }
}

/// The parameters of a request that have not been read yet.
struct Given(Parameters);

impl Given {
    fn optional<T: Scalar>(&mut self, name: &str) -> Outcome<Option<T>> {
        take(&mut self.0, name, T::parse)
    }

    fn required(&mut self, name: &str) -> Outcome<String> {
        self.optional(name)?.ok_or_else(|| Refusal::bad_request(format!("`{name}` is missing")))
    }

    fn switch(&mut self, name: &str) -> Outcome<bool> {
        let parse = |text: &str| {
            let mut is_on = false;
            parameters::Value::set(&mut is_on, &[text]).map(|()| is_on)
        };
        Ok(take(&mut self.0, name, parse)?.unwrap_or(false))
    }

    fn upload_options(mut self) -> Outcome<UploadOptions> {
        let (corpus, is_addition) = match (self.optional("name")?, self.optional("add-to")?) {
            (Some(name), None) => (name, false),
            (None, Some(name)) => (name, true),
            _ => return Err(Refusal::bad_request("give either `name` or `add-to`")),
        };
        let options = UploadOptions {
            corpus,
            is_addition,
            is_sample: self.switch("sample")?,
            has_folder_keys: self.switch("subfolders")?,
            tags_as_bnc: self.switch("tag")?,
            input: InputOptions {
                encoding: self.optional("encoding")?,
                text_column: self.optional("text-column")?,
                ..InputOptions::default()
            },
        };
        self.finish().map(|()| options)
    }

    /// Refuses any parameter that is left.
    fn finish(self) -> Outcome<()> {
        match self.0.first() {
            Some((name, _)) => Err(Refusal::bad_request(format!("unknown parameter `{name}`"))),
            None => Ok(()),
        }
    }
}
