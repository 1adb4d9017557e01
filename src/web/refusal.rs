//! Why a request got no result: a status, and the cause as JSON.

use std::io::Write;

use axum::http::{HeaderValue, StatusCode, header};
use axum::response::{IntoResponse, Response};
use serde_json::{Value, json};

use crate::error::Error;
use crate::output::{Term, escape_controls, rephrase};

pub(super) const JSON: &str = "application/json";
const CAUSES_TOLD: usize = 5;

#[derive(Debug)]
pub(super) struct Refusal {
    pub status: StatusCode,
    body: Box<Value>,
}

impl Refusal {
    pub fn new(status: StatusCode, cause: impl Into<String>) -> Refusal {
        Refusal { status, body: Box::new(json!({ "error": in_api_terms(&cause.into()) })) }
    }

    pub fn of_method() -> Refusal {
        let cause = "this server only reads: use GET, or POST to give a table to an operation that takes `hits`";
        Refusal::new(StatusCode::METHOD_NOT_ALLOWED, cause)
    }

    pub fn bad_request(cause: impl Into<String>) -> Refusal {
        Refusal::new(StatusCode::BAD_REQUEST, cause)
    }
}

impl From<Error> for Refusal {
    fn from(error: Error) -> Refusal {
        match error {
            Error::Syntax { query, position, message } => Refusal {
                status: StatusCode::BAD_REQUEST,
                body: Box::new(
                    json!({ "error": in_api_terms(&message), "query": query, "position": position }),
                ),
            },
            Error::Invalid(cause) => Refusal::bad_request(cause),
            // The only input that a request has is its own table.
            Error::Input { message, problems } => {
                let causes =
                    problems.iter().take(CAUSES_TOLD).map(|problem| problem.cause.as_str());
                let cause = in_api_terms(
                    &Vec::from_iter([message.as_str()].into_iter().chain(causes)).join("\n"),
                );
                let rows = Vec::from_iter(problems.iter().map(|problem| problem.line));
                Refusal {
                    status: StatusCode::BAD_REQUEST,
                    body: Box::new(json!({ "error": cause, "rows": rows })),
                }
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
            StatusCode::METHOD_NOT_ALLOWED => Some((header::ALLOW, "GET, HEAD")),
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
        Term::Option { name, value: None } => format!("`{name}`"),
        Term::Option { name, value: Some(value) } => format!("`{name}={value}`"),
        Term::Operation(name) => format!("`/api/{name}`"),
        Term::Query(query) => format!("`{query}`"),
    })
}
