//! `bncx serve` and `bncx app`: requests in, a page or the rows of a view out.
//!
//! One thread handles the connections. All work on the index runs in [`slots`].

mod answer;
mod assets;
mod bounded;
mod command;
mod corpora;
mod current;
mod guard;
mod library_routes;
mod limits;
mod posted_body;
mod posted_lists;
mod refusal;
mod request;
mod secret;
mod slots;
#[cfg(test)]
pub(crate) mod tests;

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
use crate::library::Library;
pub(crate) use corpora::Corpora;
use guard::Hosts;
pub(crate) use limits::Limits;
use posted_body::PostedBodies;
use refusal::{JSON, READING, Refusal};
use request::Request;
use secret::Secret;
use slots::{Slots, Weight};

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
    app: Option<App>,
    slots: Slots,
    bodies: PostedBodies,
}

/// What `bncx app` has beyond `bncx serve`, which only reads.
struct App {
    library: Arc<Library>,
    secret: Secret,
}

impl Server {
    /// `names` are hosts to answer to, beside those that `address` implies.
    pub fn bind(
        corpora: Corpora,
        address: SocketAddr,
        names: Vec<String>,
        limits: Limits,
    ) -> Result<Server> {
        Server::new(corpora, None, Server::listen(address)?, names, limits)
    }

    /// A server that also changes `library`, for those who have the secret in its [`Server::url`].
    pub fn for_library(
        library: Arc<Library>,
        listener: TcpListener,
        limits: Limits,
    ) -> Result<Server> {
        let app = App { library, secret: Secret::new()? };
        Server::new(Corpora::default(), Some(app), listener, Vec::new(), limits)
    }

    pub fn listen(address: SocketAddr) -> Result<TcpListener> {
        let listener = TcpListener::bind(address);
        listener.and_then(|listener| listener.set_nonblocking(true).map(|()| listener)).map_err(
            |error| {
                Error::Invalid(format!(
                    "cannot listen on {address}: {error}. --port 0 takes any free port"
                ))
            },
        )
    }

    fn new(
        corpora: Corpora,
        app: Option<App>,
        listener: TcpListener,
        names: Vec<String>,
        limits: Limits,
    ) -> Result<Server> {
        let address = listener
            .local_addr()
            .map_err(|error| Error::Invalid(format!("cannot listen: {error}")))?;
        let site = ServerState {
            hosts: Hosts::new(address.ip(), names),
            limits,
            corpora,
            app,
            slots: Slots::new(limits)?,
            bodies: PostedBodies::new(limits),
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
        let fragment = self.site.app.as_ref().map(|app| app.secret.fragment());
        format!("http://{address}/{}", fragment.unwrap_or_default())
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
    // The page's own files need no secret, since they are the same for everyone.
    if let (Some(app), Some(name)) = (&site.app, name) {
        app.secret.admit(http)?;
        if let Some(path) = name.strip_prefix("library")
            && (path.is_empty() || path.starts_with('/'))
        {
            let library = app.library.clone();
            return library_routes::route(site, library, path, http, body).await;
        }
        site.corpora.follow(&app.library);
    }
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
    let posted = if is_post { Some(site.bodies.read(body).await?) } else { None };
    let (table, _held) = posted.unzip();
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
    let mut listing = site.slots.run(Weight::Light, move |_| shared.corpora.listing()).await?;
    listing["has_library"] = site.app.is_some().into();
    Ok(([(CONTENT_TYPE, JSON)], format!("{listing}\n")).into_response())
}
