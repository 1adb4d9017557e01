//! The secret of one run of `bncx app`, without which its API neither reads nor writes.
//!
//! The opened address carries it in its fragment, which a browser sends to no server and puts in no
//! `Referer`. The page then sends it in the header `Authorization`. A cookie would not do, since a
//! browser sends a host's cookies to all of its ports.

use axum::http::request::Parts;
use axum::http::{StatusCode, header};

use super::guard::has_foreign_origin;
use super::refusal::Refusal;
use crate::library::random_id;

pub(super) struct Secret(String);

impl Secret {
    /// 128 random bits.
    pub fn new() -> crate::Result<Secret> {
        Ok(Secret(random_id()? + &random_id()?))
    }

    /// What follows the path in the page's address.
    pub fn fragment(&self) -> String {
        format!("#secret={}", self.0)
    }

    pub fn admit(&self, request: &Parts) -> Result<(), Refusal> {
        if has_foreign_origin(request) {
            return Err(Refusal::new(
                StatusCode::FORBIDDEN,
                "another site may not use this server",
            ));
        }
        let given = request.headers.get(header::AUTHORIZATION);
        let given = given.and_then(|value| value.as_bytes().strip_prefix(b"Bearer "));
        if given.is_some_and(|given| constant_time_eq::constant_time_eq(given, self.0.as_bytes())) {
            return Ok(());
        }
        let cause = "the request lacks this run's secret. Open the whole address that bncx printed";
        Err(Refusal::new(StatusCode::UNAUTHORIZED, cause))
    }
}
