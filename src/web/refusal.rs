//! Why a request got no result: a status, and the cause as JSON.

use std::io::Write;

use axum::http::{HeaderValue, StatusCode, header};
use axum::response::{IntoResponse, Response};
use serde_json::{Value, json};

use crate::error::Error;
use crate::output::{Term, escape_controls, for_page, rephrase};

pub(super) const JSON: &str = "application/json";
/// The methods of a route that takes no body, as the header `Allow` lists them.
pub(super) const READING: &str = "GET, HEAD";
const CAUSES_TOLD: usize = 5;

#[derive(Debug)]
pub(super) struct Refusal {
    pub status: StatusCode,
    body: Box<Value>,
    /// The methods that the route takes, if the request had another.
    allowed: Option<&'static str>,
}

impl Refusal {
    pub fn new(status: StatusCode, cause: impl Into<String>) -> Refusal {
        Refusal::with_facts(status, &cause.into(), json!({}))
    }

    /// `facts` is an object, whose members follow the cause.
    fn with_facts(status: StatusCode, cause: &str, facts: Value) -> Refusal {
        let mut body = json!({ "error": in_api_terms(cause) });
        for (name, value) in facts.as_object().into_iter().flatten() {
            body[name] = value.clone();
        }
        if body["error"] != cause {
            body["error_parts"] = for_page(cause);
        }
        Refusal { status, body: Box::new(body), allowed: None }
    }

    pub fn of_method(allowed: &'static str) -> Refusal {
        let cause = if allowed.starts_with(READING) {
            "this address only reads: use GET, or POST to give a table to an operation that takes `hits`".into()
        } else {
            format!("this address takes only {allowed}")
        };
        Refusal { allowed: Some(allowed), ..Refusal::new(StatusCode::METHOD_NOT_ALLOWED, cause) }
    }

    pub fn bad_request(cause: impl Into<String>) -> Refusal {
        Refusal::new(StatusCode::BAD_REQUEST, cause)
    }
}

impl From<Error> for Refusal {
    fn from(error: Error) -> Refusal {
        match error {
            Error::Syntax { query, position, message } => Refusal::with_facts(
                StatusCode::BAD_REQUEST,
                &message,
                json!({ "query": query, "position": position }),
            ),
            Error::Invalid(cause) => Refusal::bad_request(cause),
            // The only input that a request has is its own table.
            Error::Input { message, problems } => {
                let causes =
                    problems.iter().take(CAUSES_TOLD).map(|problem| problem.cause.as_str());
                let cause = Vec::from_iter([message.as_str()].into_iter().chain(causes)).join("\n");
                let rows = Vec::from_iter(problems.iter().map(|problem| problem.line));
                Refusal::with_facts(StatusCode::BAD_REQUEST, &cause, json!({ "rows": rows }))
            }
            Error::Stopped => Refusal::new(StatusCode::SERVICE_UNAVAILABLE, error.to_string()),
            // The others name files, which only the server's owner should see.
            _ => {
                let cause = error.to_string();
                let _ = writeln!(std::io::stderr(), "error: {}", escape_controls(&cause, ""));
                Refusal::new(
                    StatusCode::INTERNAL_SERVER_ERROR,
                    "the index cannot be read; the server's terminal says why",
                )
            }
        }
    }
}

impl IntoResponse for Refusal {
    fn into_response(self) -> Response {
        let mut response =
            (self.status, [(header::CONTENT_TYPE, JSON)], format!("{}\n", self.body))
                .into_response();
        let advice = match self.status {
            StatusCode::METHOD_NOT_ALLOWED => self.allowed.map(|methods| (header::ALLOW, methods)),
            StatusCode::UNAUTHORIZED => Some((header::WWW_AUTHENTICATE, "Bearer")),
            StatusCode::SERVICE_UNAVAILABLE => Some((header::RETRY_AFTER, "1")),
            _ => None,
        };
        response
            .headers_mut()
            .extend(advice.map(|(name, value)| (name, HeaderValue::from_static(value))));
        response
    }
}

/// A message of the library, with its options as parameters and its operations as routes.
pub(super) fn in_api_terms(message: &str) -> String {
    rephrase(message, |term| match term {
        Term::Option { name: "against-index", value: None } => "`against-corpus`".into(),
        Term::Option { name, value: None } => format!("`{name}`"),
        Term::Option { name, value: Some(value) } => format!("`{name}={value}`"),
        Term::Operation(name) => format!("`/api/{name}`"),
        Term::Query(query) => format!("`{query}`"),
    })
}
