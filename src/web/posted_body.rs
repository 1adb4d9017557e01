//! Reads the table of hits that is the body of a POST.

use axum::body::{Body, Bytes, HttpBody, to_bytes};
use axum::http::StatusCode;
use tokio::sync::{Semaphore, SemaphorePermit};
use tokio::time::timeout;

use super::{Limits, Refusal};
use crate::output::grouped;

/// What messages and commands call the table.
pub(super) const TABLE_NAME: &str = "hits.csv";

/// Bounds the bodies that are in memory at once.
pub(super) struct PostedBodies {
    limits: Limits,
    places: Semaphore,
}

impl PostedBodies {
    pub fn new(limits: Limits) -> PostedBodies {
        PostedBodies { limits, places: Semaphore::new(limits.tables_held) }
    }

    /// The body counts as held until its permit is dropped.
    pub async fn read(&self, body: Body) -> Result<(Bytes, SemaphorePermit<'_>), Refusal> {
        let most = self.limits.table_bytes;
        let too_large = || {
            let cause = format!(
                "a table or a list is at most {} bytes here; the command line has no limit",
                grouped(most as u64)
            );
            Refusal::new(StatusCode::PAYLOAD_TOO_LARGE, cause)
        };
        if body.size_hint().lower() > most as u64 {
            return Err(too_large());
        }
        let read = async {
            let permit = self.places.acquire().await.expect("the semaphore is never closed");
            // It also fails if the client has left, who then reads no reply.
            Ok((to_bytes(body, most).await.map_err(|_| too_large())?, permit))
        };
        timeout(self.limits.time, read).await.map_err(|_| {
            Refusal::new(
                StatusCode::REQUEST_TIMEOUT,
                "the table was not read within the time limit",
            )
        })?
    }
}
