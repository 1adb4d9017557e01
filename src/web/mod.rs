//! `bncx serve`: requests in, a page or the rows of a view out.
//!
//! One thread handles the connections. All work on the index runs in [`slots`].

mod answer;
mod assets;
mod bounded;
mod command;
mod corpora;
mod current;
mod guard;
mod limits;
mod posted_lists;
mod refusal;
mod request;
mod slots;
#[cfg(test)]
pub(crate) mod tests;
mod upload;

use std::net::{Ipv4Addr, Ipv6Addr, SocketAddr, TcpListener};
use std::sync::{Arc, Mutex, PoisonError};

use axum::body::Body;
use axum::extract::State;
use axum::http::header::CONTENT_TYPE;
use axum::http::request::Parts;
use axum::http::{Method, StatusCode};
use axum::response::{IntoResponse, Response};
use axum::serve::ListenerExt;

use crate::error::{Error, Result};
pub(crate) use corpora::Corpora;
use guard::Hosts;
pub(crate) use limits::Limits;
use refusal::{JSON, READING, Refusal};
use request::Request;
use slots::{Slots, Weight};
use upload::Uploads;

pub(crate) struct Server {
    listener: TcpListener,
    address: SocketAddr,
    site: Arc<ServerState>,
}

/// What all requests share.
struct ServerState {
    hosts: Hosts,
    limits: Limits,
    corpora: Corpora,
    slots: Slots,
    uploads: Uploads,
}

impl Server {
    /// `names` are hosts to answer to, beside those that `address` implies.
    pub fn bind(
        corpora: Corpora,
        address: SocketAddr,
        names: Vec<String>,
        limits: Limits,
    ) -> Result<Server> {
        let cannot_listen = |error| {
            Error::Invalid(format!(
                "cannot listen on {address}: {error}. --port 0 takes any free port"
            ))
        };
        let listener = TcpListener::bind(address).map_err(cannot_listen)?;
        listener.set_nonblocking(true).map_err(cannot_listen)?;
        let address = listener.local_addr().map_err(cannot_listen)?;
        let site = ServerState {
            hosts: Hosts::new(address.ip(), names),
            limits,
            corpora,
            slots: Slots::new(limits)?,
            uploads: Uploads::new(limits),
        };
        Ok(Server { listener, address, site: Arc::new(site) })
    }

    /// Where a browser on this machine finds the page.
    pub fn url(&self) -> String {
        let mut address = self.address;
        if address.ip().is_unspecified() {
            address.set_ip(match address {
                SocketAddr::V4(_) => Ipv4Addr::LOCALHOST.into(),
                SocketAddr::V6(_) => Ipv6Addr::LOCALHOST.into(),
            });
        }
        format!("http://{address}/")
    }

    /// Answers requests until `end` is ready.
    pub fn run(self, end: impl Future<Output = ()>) -> Result<()> {
        let router = axum::Router::new().fallback(respond).with_state(self.site);
        let serve = async {
            let listener = tokio::net::TcpListener::from_std(self.listener)?.tap_io(|stream| {
                // Without it a reply is only slower.
                let _ = stream.set_nodelay(true);
            });
            tokio::select! {
                result = axum::serve(listener, router) => result,
                () = end => Ok(()),
            }
        };
        let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build();
        runtime
            .and_then(|runtime| runtime.block_on(serve))
            .map_err(|error| Error::Invalid(format!("cannot serve: {error}")))
    }
}

async fn respond(State(site): State<Arc<ServerState>>, request: Parts, body: Body) -> Response {
    guard::with_policy(route(site, &request, body).await.into_response())
}

async fn route(
    site: Arc<ServerState>,
    http: &Parts,
    body: Body,
) -> std::result::Result<Response, Refusal> {
    guard::admit(&site.hosts, http)?;
    let is_post = http.method == Method::POST;
    let name = http.uri.path().strip_prefix("/api/");
    if !is_post && ![Method::GET, Method::HEAD].contains(&http.method) {
        return Err(Refusal::of_method(name.map_or(READING, request::methods_of)));
    }
    let Some(name) = name else {
        let asset = assets::find(http.uri.path())
            .ok_or_else(|| Refusal::new(StatusCode::NOT_FOUND, "there is no such page"))?;
        return if is_post { Err(Refusal::of_method(READING)) } else { Ok(asset) };
    };
    if name == "corpora" {
        return list_corpora(site, http).await;
    }
    let request = Request::parse(name, &http.uri, is_post, &site.corpora, &site.limits)?;
    let upload = if is_post { Some(site.uploads.read(body).await?) } else { None };
    let (table, _held) = upload.unzip();
    let weight = request.weight(table.as_deref());
    let shared = site.clone();
    let request = Mutex::new(request);
    let work = move |monitor: &_| {
        let mut request = request.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(bytes) = &table {
            request.set_body(bytes)?;
        }
        answer::to(&request, &shared.limits, monitor)
    };
    Ok(site.slots.run(weight, work).await??)
}

async fn list_corpora(
    site: Arc<ServerState>,
    http: &Parts,
) -> std::result::Result<Response, Refusal> {
    if http.method == Method::POST {
        return Err(Refusal::of_method(READING));
    }
    if http.uri.query().is_some_and(|query| !query.is_empty()) {
        return Err(Refusal::bad_request("unknown parameter. `corpora` takes none"));
    }
    let shared = site.clone();
    let listing = site.slots.run(Weight::Light, move |_| shared.corpora.listing()).await?;
    Ok(([(CONTENT_TYPE, JSON)], format!("{listing}\n")).into_response())
}
